#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The package of the replacement spi-nor.ko, from installation through kernel
# upgrades to removal, in a VM with the stock kernel. DKMS compiles once on the
# emulated CPU, which takes many minutes; the later builds reuse that module.
# shellcheck disable=SC2154

# shellcheck source=scripts/selftests/lib/installed.sh
. "${0%/*}/../lib/installed.sh"
# shellcheck source=scripts/selftests/lib/packages.sh
. "${0%/*}/../lib/packages.sh"

package=spi-nor-fixups-dkms
next=6.99.0-1-amd64

# image_package ROOT: a kernel of a series that has no source, with its headers' .config.
image_package()
{
	local dir=$1/lib/modules/$next

	mkdir -p "$dir/build" "$1"/{boot,DEBIAN}
	touch "$dir/modules.order"
	printf '%s\n' "# Linux/x86 6.99.1 Kernel Configuration" CONFIG_MTD_SPI_NOR=m |
		tee "$dir/build/.config" >"$1/boot/config-$next"
	mkdir "$dir/build/include"
	printf '#!/bin/sh\nrun-parts --exit-on-error --arg=%s /etc/kernel/postinst.d\n' $next \
		>"$1/DEBIAN/postinst"
	chmod 755 "$1/DEBIAN/postinst"
	make_package "$1" linux-image-$next 1
}

if [[ ${1-} != --guest ]]; then
	set -euo pipefail
	# shellcheck source=scripts/rig/lib.sh
	. "${0%/*}/../../rig/lib.sh"
	"$rig/install-packages" vm deb packaging
	source=$("$rig/kernel-source" 6.12)
	tmp=$(mktemp -d)
	trap 'rm -rf "$tmp"' EXIT
	"$top/scripts/package/deb" "$tmp" >/dev/null
	source_archive_of "$source" "$tmp/older-source/usr/src" 1
	make_package "$tmp/older-source" linux-source-6.12 1
	source_archive_of "$source" "$tmp/source/usr/src"
	make_package "$tmp/source" linux-source-6.12 2
	image_package "$tmp/image"
	in_vm "$tmp" 7200
	exit
fi

# shellcheck source=scripts/selftests/lib/ktap.sh
. "${0%/*}/../lib/ktap.sh"
fresh_system "$2"
stock=$modules/kernel/drivers/mtd/spi-nor/spi-nor.ko
ours=$modules/updates/dkms/spi-nor.ko
skip_list=/etc/dkms/spi-nor-fixups.skip
before=$(system_state)

# An initramfs that is only the name of the spi-nor.ko in it
echo "$stock" >"/boot/initrd.img-$release"
ln -s /bin/cat /usr/local/bin/lsinitramfs
# shellcheck disable=SC2016
printf '#!/bin/sh\nmodinfo -k "$3" -n spi-nor >"/boot/initrd.img-$3"\n' \
	>/usr/local/bin/update-initramfs
chmod +x /usr/local/bin/update-initramfs

# Indexing the host's manual pages would take longer than all the rest.
rm -f /var/lib/man-db/auto-update

# step NAME FUNCTION: a test, and what dpkg printed in it.
step()
{
	: >/tmp/log
	check "$@"
	comment /tmp/log
}

logged()
{
	"$@" 2>&1 | tee -a /tmp/log
}

# in_use FILE
in_use()
{
	equal "$(logged modinfo -n spi-nor)" "$1"
	equal "$(<"/boot/initrd.img-$release")" "$1"
}

# is PACKAGE STATUS
is()
{
	equal "$(dpkg-query -W -f '${db:Status-Status}' "$1")" "$2"
}

no_source()
{
	fails "is missing: install linux-source-6.12" \
		logged dpkg -i "$tools"/dkms_*.deb "$work/$package"_*.deb
	in_use "$stock"
}

older_source()
{
	logged dpkg -i "$work/older-source.deb"
	logged dpkg --configure -a
	contains "$(</tmp/log)" "warning: this is the spi-nor of Linux 6.12.1,"
	contains "$(logged dkms status)" "$release, x86_64: installed"
	in_use "$ours"
	equal "$(find "$modules/updates" -type f)" "$ours"
	equal "$(modinfo -F version spi-nor)" "$(dpkg-query -W -f '${Version}' "$package")"
}

use_flash()
{
	echo 0 >"${chip%/*}/delete"
	echo xm25lu64c quad >"${chip%/*}/new"
	plug xm25lu64c
	plug spi-nor
	equal "$(</sys/module/spi_nor/version)" "$(modinfo -F version "$ours")"
	equal "$(</sys/bus/spi/devices/spi0.0/spi-nor/partname)" xm25lu64c
	[[ -e /sys/bus/spi/devices/spi0.0/spi-nor/status_register_protection ]]

	head -c 200000 /dev/urandom >/tmp/image
	flashcp /tmp/image /dev/mtd0
	cmp -n 200000 /tmp/image "$chip/array"
	echo none >"$chip/device"
	modprobe -r spi-nor
}

# From here on a build unpacks and patches, but takes the module that is there.
stop_compiling()
{
	cp "$ours" /tmp/spi-nor.ko
	# shellcheck disable=SC2016
	echo 'MAKE[0]="${MAKE[0]%%&&*} && cp /tmp/spi-nor.ko drivers/mtd/spi-nor"' \
		>/etc/dkms/spi-nor-fixups.conf
}

own_source()
{
	stop_compiling
	contains "$(logged dpkg -i "$work/source.deb")" "building spi-nor.ko for $release"
	equal "$(grep warning /tmp/log)" ""
	in_use "$ours"
	equal "$(/usr/share/"$package"/update all 2>&1)" ""
}

new_series()
{
	fails "ERROR: Linux $next will use its own spi-nor" logged dpkg -i "$work/image.deb"
	contains "$(</tmp/log)" "install linux-source-6.99"
	is linux-image-"$next" installed
	in_use "$ours"

	echo "$next" >>"$skip_list"
	logged dpkg --configure -a
	is "$package" installed
	rm "$skip_list"
}

other_kernels()
{
	local update=(logged "/usr/share/$package/update" all)

	rm -r /lib/modules/"$next"/build
	fails "install linux-headers-$next" "${update[@]}"
	echo CONFIG_MTD_SPI_NOR=y >/boot/config-"$next"
	fails "has spi-nor built in" "${update[@]}"
	echo "# CONFIG_MTD_SPI_NOR is not set" >/boot/config-"$next"
	"${update[@]}"
	contains "$(</tmp/log)" "skipping $next, which has no spi-nor"

	mkdir /lib/modules/6.1.0-1-amd64
	touch /lib/modules/6.1.0-1-amd64/modules.order
	"${update[@]}"
	contains "$(</tmp/log)" "warning: Linux 6.1.0-1-amd64 will use its own spi-nor"
}

remove_package()
{
	logged dpkg --remove "$package"
	in_use "$stock"
	equal "$(system_state)" "$before"
	equal "$(dkms status)" ""
	equal "$(/etc/kernel/postinst.d/dkms-spi-nor-fixups "$release" 2>&1)" ""
	modprobe spi-nor
	[[ ! -e /sys/module/spi_nor/version ]]
}

step "without the kernel's source, the installation fails and says why" no_source
step "with that of an older point release, DKMS builds spi-nor.ko and warns" older_source
step "udev loads it, and it drives an XM25LU64C" use_flash
step "it is built again, once, when the kernel's own source arrives" own_source
step "a kernel with no source is installed, with an error that has a way out" new_series
step "kernels with no headers, with spi-nor built in or absent, and old ones" other_kernels
step "removing the package restores the stock state" remove_package
finish
