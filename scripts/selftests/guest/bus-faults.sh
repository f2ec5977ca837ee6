#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A bus error, or a brown-out, at each operation of each thing that the drivers do.

# shellcheck source=scripts/selftests/board.sh
. "${0%/*}/../board.sh"

short=(read short-read write short-write erase crc doze)
long=(lock unlock otp mode probe remove)
if can_suspend; then
	prepare_suspend
	long+=(suspend)
fi
hush

# sweep FAULT STRIDE "SCENARIO..." PART BUS [PROPERTY...]
sweep()
{
	chip "${@:4}"
	# No driver can help addressing a chip that has just been reset in the wrong way.
	[[ $1 == fail_op ]] || echo 1 >"$chip/quiet"
	# shellcheck disable=SC2086
	bus-faults "$1" "$2" "$seed" $3 | sed "s/^/$1 $4 /" >>/tmp/fault-counts
}

as_nor()
{
	modprobe spi-nor
	board em004lx octal-dtr
	device=spi-nor declare_device
	[[ $1 == fail_op ]] || echo 1 >"$chip/quiet"
	bus-faults "$1" 1 "$seed" "${short[@]}" lock unlock probe remove |
		sed "s/^/$1 nor /" >>/tmp/fault-counts
}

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

configurations=("em004lx quad" "as3001204 quad avalanche,read-latency-cycles=12" "xm25lu64c quad")
! full || configurations+=("em128lx octal-dtr")
for fault in fail_op brown_out_op; do
	for each in "${configurations[@]}"; do
		# shellcheck disable=SC2086
		{
			check "$fault in I/O on ${each%% *}" sweep $fault "$(scale 2 1)" "${short[*]}" $each
			check "$fault in control on ${each%% *}" sweep $fault "$(scale 23 1)" "${long[*]}" \
				$each
		}
	done
	! full || check "$fault on em004lx as NOR" as_nor $fault
done

for each in "${chips[@]}"; do
	for level in 0 1; do
		# shellcheck disable=SC2086
		check "${each% *} absent, lanes pulled down: $level" absent $level $each
	done
done
check "em004lx stuck busy" stuck_busy write_busy_ns 300000000 1000 em004lx any
check "xm25lu64c stuck busy" stuck_busy stuck_busy 1 0 xm25lu64c quad

[[ ! -s /tmp/fault-counts ]] ||
	awk '{ n[$1] += $4 } END { for (k in n) print "# count:", k, n[k] }' /tmp/fault-counts
finish
