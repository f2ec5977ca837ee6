#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Avalanche: changing the chip's settings, through mramctl and the latency property.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

commands()
{
	board as3004204 quad
	scribble
	attach jedec-reset-gpios
	fails "only with --persistent" mramctl config set read-latency=12
	fails "cannot be 7 on this chip" mramctl config set read-latency=7 --persistent --yes
	mramctl config save /tmp/saved
	mramctl config set read-latency=12 wrap=128 write-enable=back-to-back drive-strength=20 \
		--persistent --yes
	equal "$(mode) $(<"$attrs/drive_strength_ohms")" "1S-4S-4S@108 1S-4S-4S@108 12 20"
	contains "$(mramctl regs)" "0xd3 wrap=128 drive-code=6"
	mramctl verify "$noise" --length 512K
	mramctl reset --method jedec
	mramctl protect set --length 8K --yes
	mramctl config restore /tmp/saved --yes
	equal "$(field registers cr2) $(field registers cr3) $(field registers cr4)" "0x00 0x60 0x05"

	fails "has no data strobe" mramctl tune
	fails "has no CRC engine" mramctl crc --method chip
	fails "lacks the setting xip" mramctl config get xip
	fails "Permission denied" put 20 "$attrs/drive_strength_ohms"
	equal "$(field stats violations)" 0
}

bad_latency()
{
	board as3001204 any
	declare_device avalanche,read-latency-cycles=16
	[[ ! -e /dev/mtd0 ]]
	contains "$(dmesg)" "must be 0, or 8 to 15"
	clean
}

# Fail each operation in turn: the latency is as the result says, and reads work.
latency_faults()
{
	local nth expected

	board as3001204 spi
	scribble
	for nth in {6..16}; do
		set_registers cr2=0
		attach
		echo "$nth" >"$chip/faults/fail_op"
		expected=0x0c
		mramctl config set read-latency=12 --persistent --yes || expected=0x00
		echo 0 >"$chip/faults/fail_op"
		equal "$(field registers cr2)" "$expected"
		cmp -n 256 "$noise" /dev/mtd0
	done
}

reserved_values()
{
	board as3001204 spi
	set_registers cr3=0x77 cr4=0x07
	attach avalanche,read-latency-cycles=8
	mramctl config set wrap=16 write-enable=normal read-latency=0 --persistent --yes
	mramctl reset
	equal "$(field registers cr2) $(field registers cr3) $(field registers cr4)" "0x00 0x70 0x04"
}

check "every mramctl command" commands
check "a latency that the chip lacks is refused" bad_latency
check "a bus error leaves the latency as it was" latency_faults
check "settings replace reserved values, and outlast a reset" reserved_values
finish
