#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# mramctl reset, by each method.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# reset METHOD TRACE
reset()
{
	board em008lx octal-dtr
	attach reset-gpios jedec-reset-gpios
	mramctl config set wrap=16 protocol=4S-4S-4S
	mramctl reset --method "$1"
	grep -q -- "^$2" "$chip/trace"
	equal "$(field registers protocol) $(field registers vcr7)" "8D-8D-8D 0xff"
	random_io 10
	clean
}

bad_link()
{
	board em008lx octal-dtr
	attach
	echo 1 >"$chip/faults/garble_dtr_reads"
	contains "$(mramctl reset)" "reading in 8S-8S-8S"
	random_io 10
}

# As a controller's own chip select would be
busy_gpios()
{
	board em008lx any
	attach jedec-reset-gpios
	echo 1 >"$chip/faults/gpios_busy"
	fails "busy" mramctl reset --method jedec
	mramctl regs
}

for method in software:99 pin:"-- reset-pin" jedec:"-- reset-jesd252"; do
	check "mramctl reset --method ${method%%:*}" reset "${method%%:*}" "${method#*:}"
done
check "a reset rescues a link that has gone bad" bad_link
check "a JESD252 reset that cannot get its GPIOs" busy_gpios
finish
