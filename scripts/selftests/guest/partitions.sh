#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Partitions, and file systems on them.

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

# survives TYPE ATTACH SOURCE PART: a file is still there after a power cycle.
survives()
{
	board "$4" octal-dtr
	attach
	mkdir -p /tmp/mnt
	head -c 30001 "$noise" >/tmp/file

	"$2" format
	mount -t "$1" "$3" /tmp/mnt
	cp /tmp/file /tmp/mnt
	umount /tmp/mnt
	"$2" detach
	echo 1 >"$chip/power_cycle"

	"$2" attach
	mount -t "$1" "$3" /tmp/mnt
	cmp /tmp/file /tmp/mnt/file
	umount /tmp/mnt
	"$2" detach
	clean
}

jffs2()
{
	[[ $1 != format ]] || flash_erase -q -j /dev/mtd0 0 0
}

ubi()
{
	case $1 in
	format)
		modprobe ubi
		ubiformat -qy /dev/mtd0
		ubiattach -m 0
		ubimkvol /dev/ubi0 -m -N data ;;
	attach)
		ubiattach -m 0 ;;
	detach)
		ubidetach -m 0 ;;
	esac
}

check "a partition across the die boundary" added_at_run_time
# Debian's own kernel has no command-line partitions.
if modinfo cmdlinepart &>/dev/null; then
	check "partitions from the command line" from_the_command_line
fi
check "JFFS2 on the smallest part" survives jffs2 jffs2 mtd0 as3001204
check "UBIFS on the smallest Everspin part" survives ubifs ubi ubi0:data em004lx
if full; then
	check "JFFS2 on Everspin" survives jffs2 jffs2 mtd0 em004lx
	check "UBIFS on Avalanche" survives ubifs ubi ubi0:data as3004204
fi
finish
