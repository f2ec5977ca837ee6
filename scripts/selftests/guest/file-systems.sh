#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# JFFS2 and UBIFS on spi-mram keep a file through a power cycle.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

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

check "JFFS2 on the smallest part" survives jffs2 jffs2 mtd0 as3001204
check "UBIFS on the smallest Everspin part" survives ubifs ubi ubi0:data em004lx
if full; then
	check "JFFS2 on Everspin" survives jffs2 jffs2 mtd0 em004lx
	check "UBIFS on Avalanche" survives ubifs ubi ubi0:data as3004204
fi
finish
