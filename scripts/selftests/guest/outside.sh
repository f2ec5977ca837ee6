#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Software that was written without these drivers in mind, on a chip of each family.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

mkdir -p /tmp/mnt /tmp/tree
head -c 30001 "$noise" >/tmp/tree/file
hush

# small PART BUS: with 512 KiB as $mtd, which is number $n.
small()
{
	chip "$@"
	n=0
	if [[ $1 == xm* ]]; then
		mtdpart add /dev/mtd0 small 0x80000 0x80000
		n=1
	fi
	mtd=/dev/mtd$n
	erase_size=$(<"/sys/class/mtd/mtd$n/erasesize")
}

# kernel_test NAME [PARAMETER...]
kernel_test()
{
	dmesg --clear
	modprobe "mtd_$1" dev="$n" "${@:2}"
	rmmod "mtd_$1"
	contains "$(dmesg)" "mtd_$1: finished"
	equal "$(dmesg | grep -i 'error\|fail' || true)" ""
}

kernel_tests()
{
	small "$@"
	kernel_test readtest
	kernel_test speedtest count=8
	kernel_test stresstest count="$(scale 30 1000)"
	kernel_test torturetest eb=2 ebcnt=2 cycles_count="$(scale 2 40)"
	clean
}

utilities()
{
	small "$@"
	contains "$(mtdinfo "$mtd")" "Type:                           nor"
	flash_erase -q "$mtd" 0 0
	mtd_debug write "$mtd" 0x101 30001 /tmp/tree/file
	mtd_debug read "$mtd" 0x101 30001 /tmp/back
	cmp /tmp/tree/file /tmp/back
	flashcp /tmp/tree/file "$mtd"
	# In mtd-utils 2.1.5, this overruns its buffer with larger blocks.
	((erase_size > 10240)) || flashcp -p /tmp/tree/file "$mtd"
	nanddump -q -l "$erase_size" "$mtd" | cmp -n "$erase_size" /tmp/tree/file
	flash_erase -q "$mtd" 0 0
	head -c 100 "$noise" >/tmp/short
	nandwrite -q "$mtd" /tmp/short
	cmp -n 100 "$noise" "$mtd"
	nandtest -l $((2 * erase_size)) "$mtd"

	flash_lock /dev/mtd0
	fails "Read-only" flashcp /tmp/tree/file "$mtd"
	flash_unlock /dev/mtd0
	contains "$(flash_otp_info -u /dev/mtd0)" "[unlocked]"
	otp_write 0 ok
	contains "$(flash_otp_dump -u /dev/mtd0)" "6f 6b"
}

# mounts TYPE SOURCE: the image is whole, and takes more.
mounts()
{
	mount -t "$1" "$2" /tmp/mnt
	cmp /tmp/tree/file /tmp/mnt/file
	cp /tmp/tree/file /tmp/mnt/copy
	umount /tmp/mnt
	mount -t "$1" "$2" /tmp/mnt
	cmp /tmp/tree/file /tmp/mnt/copy
	umount /tmp/mnt
}

jffs2_image()
{
	small "$@"
	if ((erase_size >= 8192)); then
		mkfs.jffs2 -r /tmp/tree -e "$erase_size" -o /tmp/image
		flashcp /tmp/image "$mtd"
	else
		# mkfs.jffs2 cannot make smaller blocks.
		flash_erase -qj "$mtd" 0 0
		mount -t jffs2 "mtd$n" /tmp/mnt
		cp /tmp/tree/file /tmp/mnt
		umount /tmp/mnt
	fi
	mounts jffs2 "mtd$n"
	cat "$mtd" >/tmp/image
	contains "$(jffs2dump -c /tmp/image)" "name copy"
	clean
}

ubi()
{
	small "$@"
	modprobe ubi
	ubiformat -qy "$mtd"
	ubiattach -m "$n"
	ubimkvol /dev/ubi0 -N data -m

	# UBIFS needs blocks of 15 KiB.
	if ((erase_size >= 16384)); then
		mkfs.ubifs -r /tmp/tree /dev/ubi0_0
		mounts ubifs ubi0:data
	else
		ubiupdatevol /dev/ubi0_0 /tmp/tree/file
		ubidetach -m "$n"
		ubiattach -m "$n"
		cmp -n 30001 /tmp/tree/file /dev/ubi0_0
	fi
	contains "$(ubinfo /dev/ubi0_0)" "State:       OK"
	ubidetach -m "$n"
	clean
}

fat()
{
	small "$@"
	modprobe -a mtdblock vfat nls_cp437
	mkfs.vfat "/dev/mtdblock$n"
	mount -t vfat "/dev/mtdblock$n" /tmp/mnt
	cp /tmp/tree/file /tmp/mnt
	umount /tmp/mnt
	mounts vfat "/dev/mtdblock$n"
	fsck.vfat -n "/dev/mtdblock$n"
	rmmod mtdblock
	clean
}

flashrom_mtd()
{
	small "$@"
	head -c 512K "$noise" >/tmp/image
	flashrom -p "linux_mtd:dev=$n" -w /tmp/image
	tail -c 512K "$noise" >/tmp/image
	flashrom -p "linux_mtd:dev=$n" -w /tmp/image
	cmp /tmp/image "$mtd"
	clean
}

environment()
{
	local options=(-c /tmp/fw_env.config -f /tmp/defaults)

	small "$@"
	printf '%s 0x%x 0x4000 0x4000\n' "$mtd" 0x10000 "$mtd" 0x14000 >/tmp/fw_env.config
	echo bootdelay=3 >/tmp/defaults
	fw_setenv "${options[@]}" bootcmd first
	fw_setenv "${options[@]}" bootcmd second
	equal "$(fw_printenv "${options[@]}" | xargs)" "bootcmd=second bootdelay=3"
	equal "$(<"$chip/violations")" ""
}

for each in "${chips[@]}"; do
	for test in kernel_tests utilities jffs2_image ubi flashrom_mtd environment fat; do
		[[ $test != fat || $each != xm* ]] || continue
		[[ $test != kernel_tests ]] || modprobe -qn mtd_readtest || continue
		# shellcheck disable=SC2086
		check "${each% *}: ${test//_/ }" "$test" $each
	done
done
for bus in spi-cadence-quadspi spi-fsl-qspi spi-nxp-fspi spi-stm32-qspi; do
	grep -qw $bus "$sim/buses" || continue
	check "xm25lu64c on $bus: utilities" utilities xm25lu64c $bus
	! modprobe -qn mtd_readtest ||
		check "xm25lu64c on $bus: kernel tests" kernel_tests xm25lu64c $bus
done
finish
