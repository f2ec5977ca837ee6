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

check "a partition across the die boundary" added_at_run_time
# Debian's own kernel has no command-line partitions.
if modinfo cmdlinepart &>/dev/null; then
	check "partitions from the command line" from_the_command_line
fi
finish
