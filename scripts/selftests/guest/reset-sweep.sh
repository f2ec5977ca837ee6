#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Resets of the chip alone, on seeded combinations of board, settings and calls; see
# ../programs/reset-sweep/main.c. A failure prints the variables that replay it.
#
# COMBINATION=N   run only that one
# COMBINATIONS=N  run so many of each family
# MAX_FAILURES=N  stop a family after so many have failed

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# The same at either level, so that a replay needs none.
rounds=4
totals=/tmp/reset-sweep-totals

modprobe spi-nor
hush
: >"$totals"

# sweep FAMILY QUICK-COUNT FULL-COUNT
sweep()
{
	local count=${COMBINATIONS:-$(scale "$2" "$3")} dir status=0

	[[ -z ${COMBINATION-} ]] || count=1
	for dir in "$sim"/[0-9]*; do
		[[ ! -d $dir ]] || echo "${dir##*/}" >"$sim/delete"
	done

	reset-sweep "$1" "$seed" "${COMBINATION:-0}" "$count" "$rounds" "${MAX_FAILURES:-5}" \
		>/tmp/reset-sweep-log || status=$?
	sed -n "/^$1: /s/^/# /p" /tmp/reset-sweep-log >>"$totals"
	cat /tmp/reset-sweep-log
	return "$status"
}

check "resets of everspin-mram" sweep everspin-mram 9 120
check "resets of everspin-nor" sweep everspin-nor 9 120
check "resets of avalanche-mram" sweep avalanche-mram 9 120
check "resets of xmc-nor" sweep xmc-nor 9 120

cat "$totals"
finish
