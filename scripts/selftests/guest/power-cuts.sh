#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Power cuts at random bytes on the bus: under MTD calls, and under file systems.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# Each cut makes the drivers complain, and the console is slow. Real trouble gets through.
echo 1 >/proc/sys/kernel/panic_on_warn
dmesg --console-level 1
trap hush EXIT

# raw COUNT PART BUS [PROPERTY...]
raw()
{
	chip "${@:2}"
	scribble
	power-cuts "$1" "$seed"
	equal "$(<"$chip/violations")" ""
}

# file_system TYPE COUNT PART BUS
file_system()
{
	local number=0

	chip "${@:3}"
	modprobe "$1"
	if [[ $3 == xm* ]]; then
		# A small one, so that it fills up and has to collect its garbage.
		export AFTER_POWER_CYCLE="mtdpart add /dev/mtd0 small 0x100000 0x30000"
		$AFTER_POWER_CYCLE
		number=1
	fi
	if [[ $1 == ubifs ]]; then
		ubiformat -qy /dev/mtd0
		ubiattach -m 0
		ubimkvol /dev/ubi0 -N data -m
		ubidetach -m 0
	fi
	fs-power-cuts "$1" "$number" "$2" "$seed"
	equal "$(<"$chip/violations")" ""
}

count=$(scale 12 2000)
check "$count cuts on em004lx" raw "$count" em004lx quad
check "$count cuts on as3001204" raw "$count" as3001204 quad
count=$(scale 12 5000)
check "$count cuts on xm25lu64c" raw "$count" xm25lu64c quad
count=$(scale 4 350)
check "$count cuts across dies, in 8D" raw "$count" em128lx octal-dtr
if full; then
	check "$count cuts on as3001204, on one lane" raw "$count" as3001204 spi
	check "$count cuts on xm25lu64c, on one lane" raw "$count" xm25lu64c spi
fi

count=$(scale 2 50)
check "$count cuts under UBIFS on em004lx" file_system ubifs "$count" em004lx octal-dtr
check "$count cuts under JFFS2 on as3001204" file_system jffs2 "$count" as3001204 quad
check "$count cuts under JFFS2 on xm25lu64c" file_system jffs2 "$count" xm25lu64c any
! full || check "$count cuts under UBIFS on as3004204" file_system ubifs "$count" as3004204 any
finish
