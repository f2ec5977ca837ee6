#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Avalanche: probing a chip that others have left asleep, in XIP or in another protocol.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# found BUS REGISTER=VALUE...
found()
{
	local powered_up before

	board as3001204 "$1"
	scribble
	set_registers cr2=12 modes_persist=1
	powered_up=$(grep -v mode_byte "$chip/registers")
	set_registers "${@:2}"
	before=$(cksum <"$chip/state")
	attach avalanche,qpi
	equal "$(cksum <"$chip/state") $(field stats bytes_written)" "$before 0"
	detach
	equal "$(grep -v mode_byte "$chip/registers")" "$powered_up"
	clean
}

left()
{
	check "on $1, a chip left with ${*:2}" found "$@"
}

left quad lanes=4 asleep=2
left any lanes=2 asleep=1
left quad lanes=4 xip=0xde
left octal xip=0xd2
left octal-dtr xip=0x32 mode_byte_on_data_lanes=1
left spi xip=0xda
if full; then
	for bus in quad octal octal-dtr any; do
		for opcode in 0x{0b,0d,3b,6b,bb,bd,eb,ed,da,de,a2,32,31,a1,d2,d1}; do
			left $bus xip="$opcode"
		done
		for state in lanes={2,4}\ {wel=1,asleep=1,asleep=2,xip=0x{0b,0d,da,de}}; do
			left $bus "${state% *}" "${state#* }"
		done
	done
	for state in asleep={1,2} xip=0x{0b,0d,de}; do
		left spi "$state"
	done
fi
finish
