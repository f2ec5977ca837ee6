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

# small PART
small()
{
	chip "$1" quad
	scribble
	mtdpart add /dev/mtd0 fits 0x10000 0x10000
	equal "$(dmesg | grep 'erase-size')" ""
	mtdpart add /dev/mtd0 small 0x4000 0x1000
	contains "$(dmesg)" '"small": erasing by blocks misses its last 4096 bytes; set erase-size to 4096'
	mtdpart add /dev/mtd0 odd 0x8000 1000
	contains "$(dmesg)" "last 1000 bytes; make its size a multiple of 256, and set erase-size"

	attach erase-size=4096
	mtdpart add /dev/mtd0 small 0x4000 0x1000
	flash_erase -q /dev/mtd1 0 0
	blank 0x4000 0x1000
	stored 0 0x4000
	cmp -n 4096 -i 0x5000 "$noise" "$chip/array"
}

# small_under_spi_nor PART REMEDY
small_under_spi_nor()
{
	board "$1" quad
	modprobe spi-nor
	device=spi-nor attrs=${attrs%/*}/spi-nor
	attach
	mtdpart add /dev/mtd0 fits 0x10000 0x10000
	equal "$(dmesg | grep 'cannot be written')" ""
	mtdpart add /dev/mtd0 small 0x4000 0x800
	contains "$(dmesg)" "\"small\" cannot be written or erased; make its offset and size multiples of $2"
	fails "Permission denied" store 0 1 /dev/mtd2
}

check "a partition below the erase size, Everspin" small em008lx
check "a partition below the erase size, Avalanche" small as3004204
check "a partition below the erase size, XMC" small_under_spi_nor xm25lu64c 4096
check "a partition below the erase size, Everspin as NOR" small_under_spi_nor em008lx \
	"16384, or use spi-mram"
check "a partition across the die boundary" added_at_run_time
# Debian's own kernel has no command-line partitions.
if modinfo cmdlinepart &>/dev/null; then
	check "partitions from the command line" from_the_command_line
fi
finish
