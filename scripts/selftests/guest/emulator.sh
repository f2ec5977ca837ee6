#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The emulator's debugfs interface.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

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

	# 1 + 2 + 13 + 256 clocks of 5 ns, 1 + 8 + 2 for the ID, and the controller's 2 us for each
	equal $(($(field stats ops) - ops)) 2
	equal $(($(field stats bus_ns) - bus_ns)) 5415
	equal "$(wc -l <"$chip/trace")" 2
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
	fails "No such file" put "die1_status 0" "$chip/registers"
	fails "out of range" put "strict_busy 3" "$chip/registers"
	fails "out of range" put "power_up_percent 101" "$chip/registers"
	fails "No space left" store 0x100000 1 "$chip/array"
	fails "busy" dd if="$chip/state" of="$chip/state" bs=2M

	equal "$(echo "$sim/"[0-9]*)" "$chip"
	equal "$(<"$chip/registers")" "$before"
	[[ -e /dev/mtd0 ]]
}

# Each fault's file, with the kernel's at25 driver as a client that recovers from nothing
faults()
{
	local eeprom=/sys/bus/spi/devices/spi0.0/eeprom name

	board em008lx spi
	modprobe at25
	printf '\x12\x34\x56\x78' | dd of="$chip/array" conv=notrunc status=none
	echo "at25 address-width=24 pagesize=4096 size=0x100000 spi-max-frequency=50000000" \
		>"$chip/device"
	first() { dd if="$eeprom" bs=4 count=1 status=none | od -An -tx1 | tr -d ' '; }

	echo 7 >"$chip/faults/brown_out_byte"
	equal "$(first)" 1234ffff
	echo 0x02 >"$chip/faults/floating"
	echo 7 >"$chip/faults/brown_out_byte"
	equal "$(first)" 12340000

	# With no time to start up, the chip misses the read that follows each brown-out.
	echo 0 >"$chip/faults/floating"
	echo 0x02 >"$chip/faults/pulled_low"
	echo 0 >"$chip/faults/brown_out_us"
	echo 3 >"$chip/faults/brown_out_again"
	echo 2 >"$chip/faults/fail_after_brown_out"
	echo 1 >"$chip/faults/brown_out_op"
	equal "$(first)" 00000000
	fails "Input/output error" dd if="$eeprom" of=/dev/null bs=4 count=1
	sleep 0.01
	equal "$(first)" 12345678
	equal "$(<"$chip/faults/brown_out_again")" 1
	equal "$(first)" 00000000

	# A counter that is written anew waits for the next brown-out.
	for name in brown_out_again fail_after_brown_out; do
		echo 5 >"$chip/faults/$name"
		echo 1 >"$chip/faults/brown_out_op"
		first
		echo 1 >"$chip/faults/$name"
		sleep 0.01
		equal "$(first)" 12345678
		echo 0 >"$chip/faults/$name"
		fails "out of range" put 0x100000000 "$chip/faults/$name"
	done
	clean
}

# modelled_lanes BUS: a write with a stray dummy byte stores what the idle IO0 was.
modelled_lanes()
{
	local op=/sys/bus/spi/devices/spi0.0/op

	board em008lx "$1"
	modprobe spi-mem-raw-op
	echo spi-mem-raw-op spi-max-frequency=25000000 >"$chip/device"
	set_registers wel0=1
	head -c 9 /dev/zero | dd of="$chip/array" conv=notrunc status=none
	echo 25000 1 02 3 0 1 w 1 >"$op"
	echo 0x01 >"$chip/faults/pulled_low"
	echo 25000 1 02 3 2 1 w 1 >"$op"
	echo 0x01 >"$chip/faults/floating"
	echo 25000 1 02 3 4 1 w 1 >"$op"
	echo 25000 1 02 3 7 1 w 1 >"$op"

	equal "$(od -An -tx1 -N 9 "$chip/array" | tr -d ' ')" ff550055005500ff55
	clean
}

unload()
{
	board em008lx any
	attach
	rmmod spi-mem-sim
	[[ ! -e /dev/mtd0 && ! -e $sim ]]
	modprobe spi-mem-sim
}

check "statistics and trace of one read" statistics
check "bad input changes nothing" bad_input
check "idle lanes and brown-outs" faults
for bus in spi-fsl-qspi spi-stm32-qspi; do
	! grep -qx "$bus" "$sim/buses" || check "idle lanes under $bus" modelled_lanes "$bus"
done
check "unloading removes the boards" unload
finish
