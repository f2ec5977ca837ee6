#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Tuning the delay of Everspin's data strobe, and stepping down where no delay works.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

tuned_at_probe()
{
	board em128lx octal-dtr
	set_registers skew_ps=1400
	attach
	contains "$(dmesg)" "tuned the data strobe's delay to 1100 ps"
	equal "$(<"$attrs/read_protocol") $(<"$attrs/strobe_delay_ps")" "8D-8D-8D 1100"

	# A delay that garbles data is not kept.
	fails "busy" put 0 "$attrs/strobe_delay_ps"
	echo 1300 >"$attrs/strobe_delay_ps"
	random_io 12
	clean
}

tuned_on_request()
{
	board em008lx any
	attach
	set_registers skew_ps=800
	contains "$(mramctl tune)" "0 ps [..#############.] 1500 ps"
	equal "$(field registers vcr4)" 0xf7
	random_io 12

	set_registers skew_ps=2500
	contains "$(status_of mramctl tune)" $'reading in 8D-8D-8D (133 MHz requested)\nexit 1'
	contains "$(dmesg)" "8D-8D-8D fails at 200000 kHz"
	random_io 12

	attach
	equal "$(<"$attrs/read_protocol") $(<"$attrs/requested_read_hz")" "8D-8D-8D 133000000"

	attach spi-tx-bus-width=1 spi-rx-bus-width=1 spi-max-frequency=50000000 broken-flash-reset
	fails "nothing to tune in 1S-" mramctl tune
	clean
}

# A bus error during the step down must not bring back the mode that was given up.
broken_step_down()
{
	local nth

	for nth in 1 3; do
		board em008lx octal-dtr
		scribble
		attach
		set_registers skew_ps=2500
		echo >"$chip/trace"
		fails "stepped down" mramctl tune
		nth=$(($(grep -n -m 1 '^66 ' "$chip/trace" | cut -d: -f1) + nth))

		set_registers skew_ps=0
		attach
		set_registers skew_ps=2500
		echo "$nth" >"$chip/faults/fail_op"
		fails "stepped down" mramctl tune
		cmp -n 4096 "$noise" /dev/mtd0
	done
}

check "tuning at probe" tuned_at_probe
check "tuning on request, and stepping down" tuned_on_request
check "a fault while stepping down" broken_step_down
finish
