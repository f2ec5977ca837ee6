#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# mtdoops stores a real oops on a chip of each family. scripts/vm fails on that,
# so this runs itself in a VM of its own.

if [[ ${1-} == guest ]]; then
	# shellcheck source=scripts/selftests/lib/board.sh
	. "${0%/*}/../lib/board.sh"

	store_oops()
	{
		chip "$@"
		mtdpart add /dev/mtd0 oops 0x10000 0x20000
		modprobe mtdoops mtddev=1
		sleep 1
		cat /sys/kernel/debug/provoke-oops || true
		sleep 1
		rmmod mtdoops
		grep -aq "provoke_oops" "$chip/array"
		clean
	}

	echo 0 >/proc/sys/kernel/panic_on_oops
	modprobe provoke-oops
	for each in "${chips[@]}"; do
		# shellcheck disable=SC2086
		check "mtdoops on ${each% *}" store_oops $each
	done
	finish
fi

log=$(mktemp)
trap 'rm "$log"' EXIT
scripts/vm --kernel debug --driver none --part em004lx --log "$log" -- "$0" guest 2>/dev/null

# Three oopses were asked for, and nothing else.
[[ $(grep -c ' Oops: ' "$log") == 3 ]] &&
	! grep -E 'WARNING: |BUG: |UBSAN: |violation' "$log"
