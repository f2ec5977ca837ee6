#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# mramctl selftest, on sound boards and on faulty ones.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

fast=avalanche,read-latency-cycles=12

# healthy OFFSET PART BUS [PROPERTY...]
healthy()
{
	local before report

	chip "${@:2}"
	scribble
	before=$(cksum <"$chip/state")
	echo >"$chip/trace"
	report=$(mramctl selftest)
	if [[ $* == *broken-flash-reset* ]]; then
		contains "$report" "skip  sleep"
	else
		contains "$report" "pass  sleep"
	fi
	equal "$(field stats bytes_written)" 0

	report=$(mramctl selftest --offset "$1" --length 40K --yes --json)
	equal "$(jq -r '.passed, (.checks[] | select(.result == "pass").name)' <<<"$report" |
		grep -cE '^(true|link-with-pattern|write|odd-writes|restore|crc)$')" 6
	[[ $2 != em128lx ]] || contains "$report" "across the die boundary"
	(($(field stats bytes_written) > 16384))
	equal "$(cksum <"$chip/state")" "$before"
	equal "$(<"$chip/violations")" ""
}

# faulty before|after FILE VALUE CAUSE PART BUS [PROPERTY...]: the fault comes before or after probe.
faulty()
{
	local before report

	board "$5" "$6"
	[[ -n ${blank-} ]] || scribble
	[[ $1 == after ]] || echo "$3" >"$chip/$2"
	attach "${@:7}"
	[[ $1 == before ]] || echo "$3" >"$chip/$2"
	before=$(cksum <"$chip/array")

	report=$(status_of mramctl selftest --length 4K --yes)
	contains "$report" "$4"
	contains "$report" "exit 1"
	equal "$(cksum <"$chip/array")" "$before"
}

refusals()
{
	chip em004lx any
	fails "say where" mramctl selftest --yes
	fails "at least 64" mramctl selftest --length 10
	flash_lock /dev/mtd0
	contains "$(status_of mramctl selftest --length 4K --yes)" "Read-only file system"
	blank 0 4096
}

check "em128lx passes, across its dies" healthy 0x7fb001 em128lx octal-dtr
check "as3001204 passes" healthy 3 as3001204 quad "$fast"
if full; then
	for bus in "${buses[@]}"; do
		check "em004lx passes on $bus" healthy 0 em004lx "$bus"
		check "as1001204 passes on $bus" healthy 0 as1001204 "$bus"
	done
	check "with broken-flash-reset" healthy 0 em004lx any broken-flash-reset
fi

check "a lane stuck before probe" faulty before faults/stuck_high 0x20 "IO5 is stuck high" \
	em004lx octal-dtr
check "a lane stuck after probe" faulty after faults/stuck_low 0x04 "IO2 is stuck low" \
	em004lx quad
check "a lane stuck on an Avalanche" faulty after faults/stuck_high 0x08 "IO3 is stuck high" \
	as3001204 quad "$fast"
blank=1 check "a lane stuck on a blank chip" faulty before faults/stuck_high 0x08 \
	"IO3 is stuck high" as3001204 quad "$fast"
check "a skew beyond tuning" faulty before registers "skew_ps 2500" "timing: 8D-8D-8D" \
	em004lx octal-dtr
blank=1 check "a skew after probe, on a blank chip" faulty after registers "skew_ps 1200" \
	"timing: 8D-8D-8D" em004lx any
check "what it refuses" refusals
finish
