#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: the erase-size property, and the advice on partitions that names it.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

size=/sys/class/mtd/mtd0/erasesize

large_blocks()
{
	nor_board xm25lu64c quad
	scribble
	attach erase-size=65536
	equal "$(<"$size")" 65536

	flash_erase -q /dev/mtd0 0x10000 2
	equal "$(count 20) $(count 52) $(count d8)" "0 0 2"
	blank 0x10000 0x20000
	stored 0 0x10000
	cmp -n 4096 -i $((0x30000)) "$noise" "$chip/array"
	fails "Invalid argument" mtd_debug erase /dev/mtd0 0 0x1000

	head -c 5000 "$noise" >/tmp/image
	echo >"$chip/trace"
	flashcp -v /tmp/image /dev/mtd0 >/dev/null
	equal "$(count 20) $(count 52) $(count d8)" "0 0 1"
	stored 0 5000
	blank 5000 $((0x10000 - 5000))
	clean
}

# one_block PART DEFAULT SIZE: also for a size that no single command erases.
one_block()
{
	nor_board "$1" quad
	scribble
	attach
	equal "$(<"$size")" "$2"
	attach "erase-size=$3"
	equal "$(<"$size")" "$3"

	flash_erase -q /dev/mtd0 "$3" 1
	blank "$3" "$3"
	stored 0 "$3"
	cmp -n 4096 -i $((2 * $3)) "$noise" "$chip/array"
	clean
}

# refused PART CHIP-SIZE
refused()
{
	local bad

	nor_board "$1" quad
	for bad in =0 =2048 =12288 =$((2 * $2)) ""; do
		dmesg --clear
		declare_device "erase-size$bad"
		contains "$(dmesg)" "erase-size must be a power of two from 4096 to $2"
		[[ ! -e /dev/mtd0 ]]
	done
	attach "erase-size=$2"
	clean
}

generic_flash()
{
	nor_unknown_board xm25lu64c opcode_list
	attach erase-size=65536
	equal "$(<"$size")" 4096
	contains "$(dmesg)" "erase-size is ignored for a generic flash"
}

check "with blocks of 64 KiB, tools get the fast erase" large_blocks
check "xm25lu64c erases a block of 128 KiB" one_block xm25lu64c 4096 131072
check "em008lx erases a block of 8 KiB" one_block em008lx 16384 8192
check "xm25lu64c refuses a bad size" refused xm25lu64c 8388608
check "em008lx refuses a bad size" refused em008lx 1048576
check "a generic flash keeps its size" generic_flash
finish
