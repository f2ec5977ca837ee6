#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# spi-mram puts an idle chip into deep power-down, and wakes it for the next request.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

dozing()
{
	local power=$attrs/../power powered_up

	board em008lx any
	powered_up=$(<"$chip/registers")
	attach
	echo 0 >"$power/autosuspend_delay_ms"
	echo auto >"$power/control"
	random_io 20
	for _ in {1..100}; do
		[[ $(<"$power/runtime_status") != suspended ]] || break
		sleep 0.1
	done
	equal "$(field registers asleep) $(<"$attrs/recoveries")" "0x01 0"

	# Waking up shows a brown-out.
	echo chip >"$chip/power_cycle"
	sleep 0.01
	random_io 5
	equal "$(<"$attrs/recoveries")" 1

	detach
	equal "$(<"$chip/registers")" "$powered_up"
	clean
}

check "dozing when idle" dozing
finish
