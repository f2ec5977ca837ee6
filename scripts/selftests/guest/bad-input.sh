#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Random ioctls, sysfs writes, device properties and mramctl arguments.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

hush
RANDOM=$seed

# Print a sum of all that the chip holds, and of its settings in force.
fingerprint()
{
	cksum <"$chip/state"
	grep -v '^die\|^int_' "$chip/registers"
	grep -r '' "$attrs/"
}

powerless()
{
	local before

	chip "$@"
	scribble
	before=$(fingerprint)
	fuzz ioctl powerless "$(scale 400 5000)" "$seed"
	fuzz sysfs powerless "$(scale 100 2000)" "$seed"
	fuzz ioctl read-only "$(scale 200 3000)" "$seed"
	diff <(echo "$before") <(fingerprint)
	clean
}

# Root may change much, but the chip stays usable and within its datasheet.
root()
{
	chip "$@"
	scribble
	fuzz ioctl write-only "$(scale 100 400)" "$seed"
	fuzz ioctl root "$(scale 200 1200)" "$seed"
	fuzz sysfs root "$(scale 100 800)" "$seed"
	cmp -n 4096 /dev/mtd0 "$chip/array"
	equal "$(<"$chip/violations")" ""
}

read_only_partition()
{
	board "$@"
	scribble
	[[ ! -d /sys/module/cmdlinepart ]] || rmmod cmdlinepart
	modprobe cmdlinepart mtdparts="spi0.0:64k(boot)ro,-(data)"
	[[ $1 != xm* ]] || { modprobe spi-nor; device=spi-nor; set_registers time_percent=1; }
	declare_device
	rmmod cmdlinepart

	fails "Permission denied" store 0 1
	fails "" flash_erase -q /dev/mtd0 0 1
	fails "" mtd_debug erase /dev/mtd1 0xffff0000 0x10000
	[[ $1 == xm* ]] || fails "Permission denied" mramctl selftest /dev/mram0 --length 4K --yes
	fuzz ioctl read-only 100 "$seed"
	mtd-random-io /dev/mtd1 "$chip/array" "$seed" 10 0x10000
	stored 0 0x10000
}

# Either the probe fails and says why, or the chip works.
properties()
{
	local count list name

	board "$@"
	[[ $1 != xm* ]] || { modprobe spi-nor; device=spi-nor; }
	scribble
	for ((count = $(scale 5 25); count; count--)); do
		list=()
		for name in erase-size avalanche,read-latency-cycles broken-flash-reset \
			avalanche,qpi avalanche,dpi label wp-gpios reset-gpios; do
			pick "" =0 =1 =8 =12 =16 =256 =4097 =0x8000 =0x80000000 =0xffffffff
			((RANDOM % 4)) || list+=("$name$picked")
		done
		pick 1000000 13000000 54000001 133000000
		list+=("spi-max-frequency=$picked")
		list+=("spi-rx-bus-width=$((1 << RANDOM % 3))" "spi-tx-bus-width=$((1 << RANDOM % 3))")

		echo "trying ${list[*]}"
		dmesg --clear
		declare_device "${list[@]}"
		if [[ -e /dev/mtd0 ]]; then
			cmp -n 999 "$noise" /dev/mtd0
		else
			contains "$(dmesg --level=err)" "spi0.0: "
		fi
	done
	stored 0 0x20000
}

# It ends with one of its three statuses, and without --yes it changes nothing lasting.
arguments()
{
	local count before status words

	chip "$@"
	scribble
	before=$(cksum <"$chip/state")
	for ((count = $(scale 12 100); count; count--)); do
		pick list info regs protect crc verify config tune reset otp-override factory-init \
			selftest ""
		words=("$picked")
		while ((RANDOM % 3)); do
			pick set get clear save restore on off /dev/mtd0 /dev/mram9 mtd: mtd:x /tmp \
				"$0" --offset={0,1,-1,4K,1G,0x,18446744073709551616} --json --persistent \
				--length={0,1,64,512K,513K,1e3} --expect={0,z} --method={chip,pin,} \
				wrap={16,3,} dummy-cycles=99 =1 protocol=8D-8D-8D scratch=1 -d -- "%n"
			words+=("$picked")
		done
		[[ ${words[*]} != *save* ]] || continue

		status=0
		mramctl "${words[@]}" </dev/null >/dev/null 2>/tmp/error || status=$?
		echo "mramctl ${words[*]}: $status"
		((status < 2)) || { ((status == 2)) && [[ -s /tmp/error ]]; }
	done
	equal "$(cksum <"$chip/state")" "$before"
}

# The kernel's cmdlinepart leaks when it is removed.
partitions=1
modinfo cmdlinepart &>/dev/null && [[ $(</proc/cmdline) != *kmemleak=on* ]] || partitions=0

for each in "${chips[@]}"; do
	part=${each% *}
	# shellcheck disable=SC2086
	{
		check "without the right, nothing changes on $part" powerless $each
		check "root's random arguments on $part" root $each
		((!partitions)) || check "a read-only partition on $part" read_only_partition $each
		check "random properties on $part" properties $each
		[[ $part == xm* ]] || check "random mramctl arguments on $part" arguments $each
	}
done
finish
