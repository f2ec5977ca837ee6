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
		grep -cE '^(true|link-with-pattern|(odd-|long-)?writes?|outside|restore|crc)$')" 8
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
	scribble
	[[ $1 == after ]] || echo "$3" >"$chip/$2"
	attach "${@:7}"
	[[ $1 == before ]] || echo "$3" >"$chip/$2"
	before=$(cksum <"$chip/array")

	report=$(status_of mramctl selftest --length 4K --yes)
	contains "$report" "$4"
	contains "$report" "exit 1"
	equal "$(cksum <"$chip/array")" "$before"
}

# Whichever check meets the stuck lane first, the test must not pass.
blank_and_faulty()
{
	board as3001204 quad
	echo 0x08 >"$chip/faults/stuck_high"
	attach "$fast"
	contains "$(status_of mramctl selftest --length 4K --yes)" "exit 1"
	blank 0 0x20000
}

untested_wires()
{
	chip em004lx quad
	contains "$(mramctl selftest)" "passed, but could not test the wires"
	equal "$(mramctl selftest --json | jq .wires_tested)" false
	equal "$(mramctl selftest --length 4K --yes | tail -n 1)" "The self-test passed."
}

# declaring PART [ABILITY...]: a chip with data, on a sound controller that the driver does not
# know. An ABILITY is a property without "controller-sends-", or with a "+" any other property.
declaring()
{
	local ability properties=(spi-tx-bus-width=4 spi-rx-bus-width=4)

	for ability in "${@:2}"; do
		[[ $ability == +* ]] || ability=controller-sends-$ability
		properties+=("${ability#+}")
	done
	unknown_board "$1"
	[[ $1 != as* ]] || set_registers cr2=12
	scribble
	attach "${properties[@]}"
}

# suggests PART ABILITY...: these are among the properties to try, and pass once declared.
suggests()
{
	local ability before report

	declaring "$1"
	report=$(mramctl selftest --json | jq -r '.properties_to_try[]')
	for ability in "${@:2}"; do
		contains "$report" "controller-sends-${ability%=*}"
	done
	[[ $report != *clock* ]]
	contains "$(mramctl selftest)" "controller-sends-long-writes = <32768>;"

	declaring "$@"
	before=$(cksum <"$chip/state")
	report=$(mramctl selftest --offset 0x1001 --length 32K --yes --json)
	equal "$(cksum <"$chip/state")" "$before"
	[[ $(jq -c .properties_to_try <<<"$report") != *long-writes* ]]
	random_io 15
}

# false_property CHECK TRAIT=VALUE PART ABILITY...: CHECK, a pattern, fails and blames the property.
# The controller goes wrong only once the driver is at work, so that the self-test has to notice.
false_property()
{
	local report status=0

	declaring "${@:3}"
	store 0 4096
	echo 1 >"$chip/quiet"
	echo "${2#*=}" >"$chip/traits/${2%=*}"

	report=$(mramctl selftest --offset 64K --length 32K --yes) || status=$?
	echo "$report"
	equal "$status" 1
	grep -qE "^FAIL  ($1) " <<<"$report"
	contains "$report" "drop the property"
	[[ $report != *"could make the chip faster"* ]]

	# Where page-sized writes still work, the contents are back.
	[[ $1 == link* ]] || cmp -n 128K "$noise" "$chip/array"
}

refusals()
{
	local report

	chip em004lx any
	fails "say where" mramctl selftest --yes
	fails "at least 64" mramctl selftest --length 10
	flash_lock /dev/mtd0
	report=$(status_of mramctl selftest --length 4K --yes)
	contains "$report" "Read-only file system"
	[[ $report != *"drop the property"* ]]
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

# Many of these provoke errors, and the guest's console is slow.
dmesg --console-level 3

while IFS='|' read -r -u 3 when file value cause setup; do
	# shellcheck disable=SC2086
	check "$cause, $when probe: $setup" faulty "$when" "$file" "$value" "$cause" $setup
done 3<<EOF
before|faults/stuck_high|0x20|IO5 is stuck high|em004lx octal-dtr
after|faults/stuck_low|0x04|IO2 is stuck low|em004lx quad
after|faults/stuck_high|0x08|IO3 is stuck high|as3001204 quad $fast
before|registers|skew_ps 2500|timing: 8D-8D-8D|em004lx octal-dtr
after|registers|skew_ps 1200|timing: 8D-8D-8D|em004lx any
EOF
check "a lane stuck on a blank chip" blank_and_faulty
check "a self-test that cannot test the wires says so" untested_wires

check "properties to try: as3001204" suggests as3001204 all-lanes long-writes=32768 mode-byte
check "properties to try: em004lx" suggests em004lx long-writes=32768 wide-opcodes

while read -r -u 3 failing trait setup; do
	# Linux 6.1 has no modes with mixed rates.
	[[ $setup != *mixed-rates* ]] || ! kernel_is 6.1 || continue
	# shellcheck disable=SC2086
	check "a false property: $trait, $setup" false_property "$failing" "$trait" $setup
done 3<<EOF
odd-writes       split_writes=1            em004lx long-writes=32768
long-writes      frame_limit=4096          em004lx long-writes=32768
outside          window_aliases=0x1000000  as3001204 mode-byte all-lanes
link|odd-writes  one_lane=1                em004lx all-lanes
link             dummy_4bit=1              em004lx long-dummy +broken-flash-reset
link|odd-writes  lanes_from_data=1         em004lx wide-opcodes all-lanes
link             dtr_as_str=1              em004lx mixed-rates all-lanes +spi-max-frequency=50000000
EOF
check "what it refuses" refusals
finish
