# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# For tests that install the project in a VM. On the host, in_vm boots the stock
# kernel and runs the calling script again. There, fresh_system makes the guest
# look like a user's machine. All its writes end in the guest's memory.

# debian_tools: print a folder with Debian's dkms package, and its udev unpacked.
# Neither belongs on the host: dkms hooks into its kernel upgrades.
debian_tools()
{
	cached "$cache/install-tools" fetch_tools
	echo "$cache/install-tools"
}

fetch_tools()
{
	# shellcheck source=scripts/rig/debian.sh
	. "$rig/debian.sh"
	(debian_update)
	debian_unpack "$cache/install-tools/udev" udev
	(cd "$cache/install-tools" && quietly apt-get "${apt_options[@]}" download dkms)
}

# in_vm FOLDER SECONDS: the guest's side gets FOLDER as $work.
in_vm()
{
	local work=$1 kernel tools script

	kernel=$("$rig/kernel-stock" 6.12)
	tools=$(debian_tools)
	script=$(realpath "$0")
	printf '%s=%q\n' work "$work" kernel "$kernel" tools "$tools" checkout "$top" \
		>"$work/settings"

	# The guest hides the checkout, and so runs a copy of the tests.
	cp -r "$top/scripts" "$work"
	cd "$work" || exit
	"$top/scripts/vm" --driver none --part em008lx --timeout "$2" -- \
		"$work${script#"$top"}" --guest "$work/settings"
}

# fresh_system SETTINGS: a writable root with the kernel's headers, its own MTD
# modules and udev, and nothing of this project but the loaded emulator.
fresh_system()
{
	if ! grep -q '^run /run/vm 9p ' /proc/mounts; then
		echo "--guest would wreck this machine: it is only for the rig's VM" >&2
		exit 1
	fi

	set -e
	# shellcheck source=/dev/null
	. "$1"
	release=$(uname -r)
	modules=/lib/modules/$release
	chip=/sys/kernel/debug/spi-mem-sim/0
	PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin

	mount -o remount,bind,rw /
	umount "$modules"
	# DKMS would also build for the host's kernels.
	mount -t tmpfs tmpfs /lib/modules
	mount -t tmpfs tmpfs /boot
	mount -t tmpfs tmpfs "$checkout"

	mkdir "$modules"
	(cd "$kernel$modules" && cp -r --parents modules.{order,builtin*} \
		kernel/drivers/mtd/{mtd.ko,spi-nor} "$modules")
	ln -s "$kernel/build" "$modules/build"
	depmod

	mkdir -p /lib/udev/rules.d
	cp "$tools/udev/lib/udev/rules.d/80-drivers.rules" /lib/udev/rules.d
	ln -sf "$tools/udev/bin/udevadm" /usr/bin/udevadm
	"$tools/udev/lib/systemd/systemd-udevd" --daemon --resolve-names=never 2>/dev/null

	# Debug information takes a quarter of the time to compile.
	export KCFLAGS=-g0
	set +e
}

# plug DEVICE: have the board announce a device, and udev deal with it.
plug()
{
	udevadm control --reload
	echo "$1" >"$chip/device"
	udevadm settle
}

# Nothing here loads the driver: udev has to.
use_chip()
{
	[[ ! -e /sys/module/spi_mram ]]
	plug emxxlx
	equal "$(realpath /dev/mtd/by-name/spi0.0)" /dev/mtd0
	equal "$(realpath /dev/mram/by-device/spi0.0)" /dev/mram0

	head -c 200000 /dev/urandom >/tmp/image
	flashcp /tmp/image /dev/mtd0
	cmp -n 200000 /tmp/image "$chip/array"
	mramctl info /dev/mram/by-device/spi0.0 >/tmp/info
	contains "$(</tmp/info)" em008lx
	mramctl verify /dev/mtd/by-name/spi0.0 /tmp/image

	echo none >"$chip/device"
	modprobe -r spi-mram
}

only_the_driver()
{
	equal "$(find "$modules/updates" -type f -printf '%f\n' | cut -d. -f1)" spi-mram
	equal "$(modinfo -n spi-nor)" "$modules/kernel/drivers/mtd/spi-nor/spi-nor.ko"
}

# Print all that an installation could leave behind.
system_state()
{
	find "$modules/" -type f -exec cksum {} + | sort
	find /usr/src /usr/local/{sbin,include} /var/lib/dkms -maxdepth 2 \
		\( -iname '*mram*' -o -name 'spi-nor-fixups*' \) 2>/dev/null || true
	compgen -G '/usr/sbin/mram*' || true
	find /usr{,/local}/{lib/udev,include/mtd,share/{man/man8,bash-completion}} \
		-name '*mram*' 2>/dev/null || true
}

# comment FILE: show a step's output in the log.
comment()
{
	[[ ! -f $1 ]] || sed 's/^/# /' "$1"
}
