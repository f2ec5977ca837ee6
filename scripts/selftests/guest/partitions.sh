#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Partitions, added at run time or on the command line.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

added_at_run_time()
{
	board em128lx octal-dtr
	attach
	mtdpart add /dev/mtd0 middle $((0x7f0000)) $((0x20000))
	head -c 131072 "$noise" >/tmp/image
	flashcp /tmp/image /dev/mtd1
	stored 0x7f0000 0x20000
	blank 0x7e0000 0x10000
	blank 0x810000 0x10000
	fails "No space left" store 0x20000 1 /dev/mtd1
	clean
}

from_the_command_line()
{
	board em008lx quad
	modprobe -r cmdlinepart
	modprobe cmdlinepart 'mtdparts=spi0.0:64k(boot)ro,-(data)'
	trap 'detach; rmmod cmdlinepart' EXIT
	attach
	equal "$(cat /sys/class/mtd/mtd[01]/name | xargs)" "boot data"
	fails "Permission denied" store 0 16 /dev/mtd0
	store 0 16 /dev/mtd1
	stored 0x10000 16
}

# small PART: no partition here holds a block, and flash_erase erases just that partition.
small()
{
	local block index=0 at length size

	chip "$1" quad
	block=$(</sys/class/mtd/mtd0/erasesize)
	while read -r at length size; do
		scribble
		mtdpart add /dev/mtd0 small "$at" "$length"
		index=$((index + 1))
		equal "$(<"/sys/class/mtd/mtd$index/erasesize")" "$size"
		flash_erase -q "/dev/mtd$index" 0 0
		blank "$at" "$length"
		stored 0 "$at"
		cmp -n 4096 -i $((at + length)) "$noise" "$chip/array"

		head -c $((length - 1)) "$noise" >/tmp/image
		flashcp /tmp/image "/dev/mtd$index"
		stored "$at" $((length - 1))
	done <<-EOF
	0x4000 0x1000 4096
	0x7000 0x3000 4096
	0xb001 1000 8
	0xc000 33 1
	EOF
	equal "$(</sys/class/mtd/mtd0/erasesize)" "$block"
	equal "$(dmesg | grep 'erase-size')" ""
	clean
}

# ragged PART: a partition that holds a block keeps the erase size, which is 16 KiB here.
ragged()
{
	chip "$1" quad
	mtdpart add /dev/mtd0 fits 0x1000 0x4000
	equal "$(dmesg | grep 'erase-size')" ""
	mtdpart add /dev/mtd0 more 0x8000 0x5000
	contains "$(dmesg)" '"more": erasing by blocks misses its last 4096 bytes; set erase-size to 4096'
	mtdpart add /dev/mtd0 odd 0x10000 $((0x4000 + 1000))
	contains "$(dmesg)" "last 1000 bytes; make its size a multiple of 256, and set erase-size"
	equal "$(cat /sys/class/mtd/mtd[123]/erasesize | xargs)" "16384 16384 16384"
}

# small_under_spi_nor PART
small_under_spi_nor()
{
	board "$1" quad
	modprobe spi-nor
	device=spi-nor attrs=${attrs%/*}/spi-nor
	attach
	mtdpart add /dev/mtd0 small 0x4000 0x800
	contains "$(dmesg)" "force read-only"
	fails "Permission denied" store 0 1 /dev/mtd1
	fails "Permission denied" flash_erase /dev/mtd1 0 0
}

check "a partition below the erase size, Everspin" small em008lx
check "a partition below the erase size, Avalanche" small as3004204
check "a partition with a block and a bit, Everspin" ragged em008lx
check "a partition with a block and a bit, Avalanche" ragged as3004204
check "a partition below the erase size, XMC" small_under_spi_nor xm25lu64c
check "a partition below the erase size, Everspin as NOR" small_under_spi_nor em008lx
check "a partition across the die boundary" added_at_run_time
# Debian's own kernel has no command-line partitions.
if modinfo cmdlinepart &>/dev/null; then
	check "partitions from the command line" from_the_command_line
fi
finish
