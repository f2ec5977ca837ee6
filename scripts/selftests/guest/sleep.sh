#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# spi-mram puts an idle chip into deep power-down, an Everspin chip only if asked, and
# wakes it for the next request.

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
	eventually 10 is_suspended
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

# by_default PART CONTROL ASLEEP
by_default()
{
	local power=/sys/bus/spi/devices/spi0.0/power

	board "$1" any
	declare_device
	equal "$(<"$power/control")" "$2"
	echo 0 >"$power/autosuspend_delay_ms"
	random_io 2
	# A chip that should stay awake has to have time to fall asleep.
	sleep 0.2
	eventually 2 register_is asleep "$3"

	# The next driver finds the device as the SPI core made it.
	echo spi0.0 >"$driver/unbind"
	equal "$(<"$power/control")" auto
	clean
}

check "dozing when idle" dozing
check "an Everspin chip stays awake by default" by_default em008lx on 0x00
check "an Avalanche chip sleeps by default" by_default as3001204 auto 0x01
finish
