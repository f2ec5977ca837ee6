#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Resets after which nothing on the bus looks wrong: on one lane the chip still obeys, but with
# other settings. No command may then go astray, and no failure may pass for success.

# shellcheck source=scripts/selftests/lib/faults.sh
. "${0%/*}/../lib/faults.sh"

hush

# on_one_lane DEVICE REGISTER=VALUE...: here a chip that has been reset still obeys.
on_one_lane()
{
	modprobe spi-nor
	board em128lx spi
	set_registers "${@:2}"
	device=$1 declare_device spi-max-frequency=50000000
	echo on >/sys/bus/spi/devices/spi0.0/power/control
	echo 1 >"$chip/quiet"

	# The first write is read back, which would hide what the others do.
	store 0x100000 16
}

# upper_die DEVICE
upper_die()
{
	local scenarios=(write crc)

	! full || scenarios+=(read short-read short-write erase lock)
	on_one_lane "$1" strict_dies=1
	bus-faults brown_out_op 1 "$seed" "${scenarios[@]}" |
		sed "s/^/brown_out_op $1 /" >>/tmp/fault-counts
}

# each_brown_out TEST COMMAND...: TEST holds, whichever operation of COMMAND meets a reset.
# They find its number in $nth, and TEST finds COMMAND's status in $status.
each_brown_out()
{
	local nth=0 left=0 status

	while ((!left)); do
		head -c 2048 /dev/mtd0 >/dev/null || head -c 2048 /dev/mtd0 >/dev/null
		echo $((++nth)) >"$chip/faults/brown_out_op"
		status=0
		"${@:2}" || status=$?
		left=$(<"$chip/faults/brown_out_op")
		echo 0 >"$chip/faults/brown_out_op"
		$1
	done
	((nth > 4))
}

# no_write_wraps DEVICE
no_write_wraps()
{
	on_one_lane "$1" nvcr8=0xfe
	each_brown_out "blank 0x100 0x80" store 0x180 0x800
}

# A reset selects die 0.
lower_die_survives()
{
	on_one_lane spi-nor
	store 0 16
	each_brown_out "stored 0 16" mtd_debug erase /dev/mtd0 0x800000 0x1010
}

boots_in_spi()
{
	equal "$(field registers nvcr0)" 0xff
}

# With the wrong address length, a register's number becomes the value of register 0.
boot_protocol_survives()
{
	on_one_lane emxxlx vcr5=0xfe
	each_brown_out boots_in_spi mramctl config set drive-strength=35 --persistent --yes
}

otp_starts_with_a()
{
	contains "$(flash_otp_dump -u /dev/mtd0 || flash_otp_dump -u /dev/mtd0)" "0x0000: 41"
}

write_otp_byte()
{
	otp_write 1 $((nth % 2))
}

# The OTP area is written in pairs of bytes, and after a reset its reads are shifted.
otp_neighbour_survives()
{
	chip em004lx spi
	echo 1 >"$chip/quiet"
	otp_write 0 A
	each_brown_out otp_starts_with_a write_otp_byte
}

unlocked_or_failed()
{
	((status || ($(field registers status) & 0x5c) == 0))
	flash_lock /dev/mtd0 || flash_lock /dev/mtd0
}

# silence DEVICE: with its lanes pulled down, a chip that no longer answers shows no lock.
silence()
{
	modprobe spi-nor
	board em004lx octal-dtr
	device=$1 declare_device
	echo 1 >"$chip/quiet"
	echo 1 >"$chip/faults/pull_down"
	flash_lock /dev/mtd0
	each_brown_out unlocked_or_failed flash_unlock /dev/mtd0
}

for each in emxxlx spi-nor; do
	check "a reset that only selects die 0, for $each" upper_die $each
	check "a reset that only turns pages on, for $each" no_write_wraps $each
	check "a reset does not pass for an unlock, for $each" silence $each
done
for each in as3001204 xm25lu64c; do
	! full || check "a reset on one lane, for $each" sweep brown_out_op 1 "${short[*]}" $each spi
done
check "a reset does not send an erase astray" lower_die_survives
check "a reset does not send a stored setting astray" boot_protocol_survives
check "a reset does not spoil the neighbour of an OTP byte" otp_neighbour_survives

print_fault_counts
finish
