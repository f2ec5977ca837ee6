#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: deep power-down, when idle and in system suspend.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# idle PART REGISTER
idle()
{
	nor_board "$1" any
	scribble
	declare_device
	equal "$(<"$attrs/../power/control")" on
	echo 0 >"$attrs/../power/autosuspend_delay_ms"
	echo auto >"$attrs/../power/control"
	eventually 2 register_is "$2" 0x01
	cmp -n 999 "$noise" /dev/mtd0
	eventually 2 register_is "$2" 0x01
	detach
	equal "$(field registers "$2")" 0x00
	clean
}

# suspend PART SLEEPS [PROPERTY...]
suspend()
{
	nor_board "$1" any
	attach "${@:3}"
	echo -1 >"$attrs/../power/autosuspend_delay_ms"
	echo auto >"$attrs/../power/control"
	suspend_system
	equal "$(count b9)" "$2"
	random_io 4
	clean
}

check "xm25lu64c sleeps when idle, if asked" idle xm25lu64c power_down
check "em008lx sleeps when idle, if asked" idle em008lx asleep
if can_suspend; then
	check "xm25lu64c sleeps in system suspend, if asked" suspend xm25lu64c 1
	check "em008lx sleeps in system suspend, if asked" suspend em008lx 1
	check "broken-flash-reset keeps it awake" suspend xm25lu64c 0 broken-flash-reset
fi
finish
