#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# mramctl selftest finds out what an unknown controller can be trusted with.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

quad="spi-tx-bus-width=4 spi-rx-bus-width=4"

# trial EXPECTED-PROPERTIES PART LATENCY [TRAIT...]
trial()
{
	local before report properties

	unknown_board "$2" "${@:4}"
	[[ -z $3 ]] || set_registers cr2="$3"
	scribble
	attach "$quad"
	before=$(cksum <"$chip/state")
	report=$(mramctl selftest --offset 0x1000 --length 8K --yes --json)
	equal "$(cksum <"$chip/state")" "$before"
	properties=$(jq -r '.properties[]' <<<"$report" | tr -d ' <>;' | xargs)
	equal "${properties//controller-sends-/}" "$1"

	# What it has printed works.
	random_io 5
	attach "$quad $properties"
	random_io 15
	[[ $(reasons) != *failed* ]]
}

untested_wires()
{
	board em004lx quad
	attach
	contains "$(mramctl selftest)" "passed, but could not test the wires"
	equal "$(mramctl selftest --json | jq .wires_tested)" false
	equal "$(mramctl selftest --length 4K --yes | tail -n 1)" "The self-test passed."
}

# Many of these provoke errors, and the guest's console is slow.
dmesg --console-level 3

mixed=" mixed-rates"
! kernel_is 6.1 || mixed=
check "the self-test on a sound controller" trial "long-writes=3584 all-lanes mode-byte$mixed" \
	as3001204 12
check "on a window that aliases" trial "long-writes=3584 all-lanes$mixed" as3001204 12 \
	window_aliases=0x1000000
check "on a frame limit" trial "long-writes=2048 all-lanes wide-opcodes" em004lx "" \
	frame_limit=4096 needs_dqs
check "on writes that are cut at pages" trial "" as3004204 0 split_writes
check "a self-test that cannot test the wires says so" untested_wires
finish
