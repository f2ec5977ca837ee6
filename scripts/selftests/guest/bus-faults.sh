#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A bus error, or a brown-out, at each operation of each thing that the drivers do.

# shellcheck source=scripts/selftests/lib/faults.sh
. "${0%/*}/../lib/faults.sh"

long=(lock unlock otp mode probe remove)
if can_suspend; then
	prepare_suspend
	long+=(suspend)
fi
hush

as_nor()
{
	modprobe spi-nor
	board em004lx octal-dtr
	device=spi-nor declare_device
	[[ $1 == fail_op ]] || echo 1 >"$chip/quiet"
	bus-faults "$1" 1 "$seed" "${short[@]}" lock unlock probe remove |
		sed "s/^/$1 nor /" >>/tmp/fault-counts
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

print_fault_counts
finish
