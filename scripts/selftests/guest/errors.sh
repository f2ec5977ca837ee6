#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# spi-mram reports as an error what the chip refuses or flags, and what the bus loses.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# protected PART STATUS FIRST LAST: those bytes are protected, and no others.
protected()
{
	local first=$(($3)) last=$(($4))

	board "$1" any
	attach
	set_registers status="$2"

	fails "Read-only file system" store "$first" 1
	fails "Read-only file system" store "$last" 1
	if ((first)); then
		fails "Read-only file system" store $((first - 8)) 16
		blank $((first - 8)) 16
		store $((first - 1)) 1
		stored $((first - 1)) 1
	else
		store $((last + 1)) 1
		stored $((last + 1)) 1
	fi
	clean
}

protected_erase()
{
	board em128lx spi
	attach
	store 0x7f0000 0x20000
	set_registers status=0x50
	fails "Read-only file system" mtd_debug erase /dev/mtd0 0x7f0000 0x20000
	stored 0x7f0000 0x20000
}

lost_write_enable()
{
	board em008lx spi
	attach
	store 0 4096
	echo 0x06 >"$chip/faults/drop_opcode"
	fails "Input/output error" store 0x8000 16
	fails "Input/output error" mtd_debug erase /dev/mtd0 0 4096
	contains "$(dmesg)" "the chip refuses to write"
	stored 0 4096

	echo 0 >"$chip/faults/drop_opcode"
	store 0x8000 16
	stored 0x8000 16
}

# flagged FLAGS MESSAGE
flagged()
{
	board em128lx any
	attach
	set_registers flags1="$1"
	fails "$2" store 0x800000 16
	store 0x800000 16
}

# A chip that outstays its longest time looks like one that has been reset, and is searched for.
stuck_busy()
{
	board em008lx "$1"
	attach
	echo 1 >"$chip/quiet"
	set_registers write_busy_ns=1000000000
	fails "Connection timed out" store 0 16
	echo >"$chip/violations"
	set_registers write_busy_ns=1000 busy_ns0=100000000
	store 16 16
	stored 16 16
}

# write_after_brown_out PULL-DOWN
write_after_brown_out()
{
	board em008lx octal-dtr
	echo "$1" >"$chip/faults/pull_down"
	attach spi-max-frequency=133000000
	echo chip >"$chip/power_cycle"
	sleep 0.01
	store 0 16
	stored 0 16
	equal "$(field registers protocol) $(<"$attrs/recoveries")" "8D-8D-8D 1"
}

# unseen_reset BUS MHZ [NVCR=VALUE...]: the chip comes back in the same interface.
unseen_reset()
{
	board em008lx "$1"
	set_registers "${@:3}"
	echo 1 >"$chip/power_cycle"
	attach spi-tx-bus-width=1 "spi-max-frequency=${2}000000"
	echo chip >"$chip/power_cycle"
	sleep 0.01
	store 0 1024
	stored 0 1024
	equal "$(<"$attrs/recoveries")" 1
	random_io 10
}

power_on_error()
{
	board em008lx any
	set_registers int_status=4
	attach
	contains "$(dmesg)" "power-on error"
	equal "$(<"$attrs/power_on_error")" 1
	echo 0 >"$attrs/power_on_error"
	equal "$(<"$attrs/power_on_error") $(field registers int_status)" "0 0x00"
}

counters()
{
	board em008lx quad
	attach
	echo 1 >"$chip/faults/fail_op"
	fails "Input/output error" store 0 1
	store 0 1
	set_registers flags0=0x10
	fails "Input/output error" store 0 1
	store 0 1
	equal "$(cat "$attrs"/{bus_errors,write_errors,timeouts,recoveries} | xargs)" "1 1 0 2"
}

# silent PULL-DOWN
silent()
{
	board as3001204 spi
	attach
	echo "$1" >"$chip/faults/pull_down"
	echo 1 >"$chip/faults/absent"
	fails "Input/output error" store 0 16
}

# In plain SPI, these commands of QPI would spell A2h and 42h.
out_of_qpi()
{
	local before

	board as3016204 any
	set_registers cr2=12
	attach avalanche,qpi
	echo 1 >"$chip/faults/pull_down"
	store 0x100010 65536
	before=$(cksum <"$chip/state")

	set_registers lanes=1
	store 0x100010 65536
	mramctl regs
	set_registers lanes=1
	dd if=/dev/mtd0 bs=512 count=1 skip=16 iflag=skip_bytes | cmp -n 512 -i 0:16 - "$chip/array"
	equal "$(cksum <"$chip/state")" "$before"
	random_io 5
}

write_verify()
{
	board "$1" spi
	attach
	echo 1 >"$attrs/write_verify"
	random_io 20
	store 0 64
	echo 0x02 >"$chip/faults/drop_opcode"
	fails "Input/output error" store 1 64
	fails "Input/output error" mtd_debug erase /dev/mtd0 0 64
	equal "$(<"$attrs/write_errors")" 2
}

check "top sector protected" protected em128lx 0x04 0xff0000 0xffffff
check "top three sectors protected" protected em128lx 0x0c 0xfd0000 0xffffff
check "top die protected" protected em128lx 0x50 0x800000 0xffffff
check "bottom seven sectors protected" protected em008lx 0x3c 0 0x6ffff
check "bottom sixteen sectors protected" protected em016lx 0x64 0 0xfffff
check "an erase that reaches a protected die changes nothing" protected_erase
check "a lost write enable" lost_write_enable
check "the program error flag" flagged 0x10 "Input/output error"
check "the protection error flag" flagged 0x12 "Read-only file system"
check "a chip stuck busy, polled by the driver" stuck_busy quad
check "a chip stuck busy, polled by the controller" stuck_busy any
check "a write after a brown-out is repeated" write_after_brown_out 0
check "the same with lanes pulled down" write_after_brown_out 1
check "a brown-out that loses only the dummy count" unseen_reset quad 133
check "a brown-out that brings back NOR page mode" unseen_reset spi 50 nvcr8=0x7e
check "the power-on error" power_on_error
check "the error counters" counters
check "a write to a silent chip fails" silent 0
check "the same with lanes pulled down" silent 1
check "a chip that has dropped out of QPI is sent no I/O" out_of_qpi
check "write_verify on Avalanche" write_verify as3001204
check "write_verify on Everspin" write_verify em004lx
finish
