#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The emulator's debugfs interface, and a client that is not ours.

# shellcheck source=scripts/selftests/board.sh
. "${0%/*}/../board.sh"

at25()
{
	local eeprom=/sys/bus/spi/devices/spi0.0/eeprom

	board em128lx spi
	modprobe at25
	scribble
	echo "at25 address-width=24 pagesize=4096 size=0x1000000 spi-max-frequency=60000000" \
		>"$chip/device"

	cmp -n 65536 "$noise" "$eeprom"
	head -c 20001 "$noise" | dd of="$eeprom" seek=$((0x7fe003)) oflag=seek_bytes status=none
	stored 0x7fe003 20001
	blank $((0x7fe003 + 20001)) 4096
	cmp -n 20001 -i 0:$((0x7fe003)) "$noise" "$eeprom"
	clean
}

statistics()
{
	local ops bus_ns

	board em008lx octal-dtr
	attach
	echo data | dd of="$chip/array" bs=512 seek=8 conv=notrunc status=none
	ops=$(field stats ops)
	bus_ns=$(field stats bus_ns)
	echo >"$chip/trace"
	dd if=/dev/mtd0 of=/dev/null bs=512 skip=8 count=1 status=none

	# 1 + 2 + 13 + 256 clocks of 5 ns, and the controller's 2 us
	equal $(($(field stats ops) - ops)) 1
	equal $(($(field stats bus_ns) - bus_ns)) 3360
	equal "$(wc -l <"$chip/trace")" 1
	contains "$(<"$chip/trace")" " 8D-8D-8D addr=0x"
	contains "$(<"$chip/trace")" "1000 dummy=13 len=512 hz=200000000"
}

bad_input()
{
	local before

	board em008lx quad
	attach
	before=$(<"$chip/registers")

	fails "Invalid argument" put "em999lx quad" "$sim/new"
	fails "Invalid argument" put "em008lx hex" "$sim/new"
	fails "No such device" put 7 "$sim/delete"
	fails "Invalid argument" put "emxxlx spi-rx-bus-width=8" "$chip/device"
	fails "Invalid argument" put "emxxlx spi-tx-bus-width=3" "$chip/device"
	fails "Invalid argument" put "emxxlx spi-max-frequency=fast" "$chip/device"
	fails "Invalid argument" put "" "$chip/device"
	fails "Invalid argument" put 2 "$chip/power_cycle"
	fails "No such file" put "vcr99 1" "$chip/registers"
	fails "out of range" put "vcr1 256" "$chip/registers"
	fails "No space left" store 0x100000 1 "$chip/array"
	fails "busy" dd if="$chip/state" of="$chip/state" bs=2M

	equal "$(echo "$sim/"[0-9]*)" "$chip"
	equal "$(<"$chip/registers")" "$before"
	[[ -e /dev/mtd0 ]]
}

unload()
{
	board em008lx any
	attach
	rmmod spi-mem-sim
	[[ ! -e /dev/mtd0 && ! -e $sim ]]
	modprobe spi-mem-sim
}

check "the kernel's at25 driver reads and writes both dies" at25
check "statistics and trace of one read" statistics
check "bad input changes nothing" bad_input
check "unloading removes the boards" unload
finish
