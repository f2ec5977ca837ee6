#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A chip that stops answering, or stays busy: calls fail, and work again once it is back.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

hush

# stuck_busy REGISTER ON OFF PART BUS
stuck_busy()
{
	chip "${@:4}"
	echo 1 >"$chip/quiet"
	store 0 16
	set_registers "$1=$2"
	fails "" store 0x1000 16
	contains "$(dmesg)" "check its supply"
	set_registers "$1=$3"
	store 0x2000 16 || store 0x2000 16
	stored 0x2000 16
}

# absent PULL-DOWN PART BUS
absent()
{
	chip "${@:2}"
	store 0 16
	echo "$1" >"$chip/faults/pull_down"
	echo 1 >"$chip/faults/absent"
	sleep 0.03
	fails "Input/output error" head -c 16 /dev/mtd0
	fails "Input/output error" store 0x1000 16
	fails "Input/output error" mtd_debug erase /dev/mtd0 0 0x4000
	echo 0 >"$chip/faults/absent"
	cmp -n 16 "$noise" /dev/mtd0
}

for each in "${chips[@]}"; do
	for level in 0 1; do
		# shellcheck disable=SC2086
		check "${each% *} absent, lanes pulled down: $level" absent $level $each
	done
done
check "em004lx stuck busy" stuck_busy write_busy_ns 300000000 1000 em004lx any
check "xm25lu64c stuck busy" stuck_busy stuck_busy 1 0 xm25lu64c quad
finish
