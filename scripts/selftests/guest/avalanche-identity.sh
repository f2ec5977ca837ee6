#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Avalanche: telling the parts apart, and the numbers that identify one chip.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# identity PART EXPECTED
identity()
{
	board "$1" quad
	attach
	equal "$(cat "$attrs"/{partname,jedec_id,voltage_mv,temperature_grade_c,speed_grade_mhz} \
		/sys/class/mtd/mtd0/{size,erasesize} | xargs)" "$2"
	equal "$(dmesg | grep -c avalanche,read-latency-cycles)" 1
}

gen3()
{
	board as3016204 any
	set_registers id=0xe6212901
	declare_device
	[[ ! -e /dev/mtd0 ]]
	contains "$(dmesg)" "ID reads e6 21 29 01: this is an Avalanche Gen3 part"
}

renesas()
{
	local name

	for name in m{1,3}0{04,08,16}204; do
		equal "$(modprobe -R "spi:$name")" spi_mram
		equal "$(modprobe -R "of:NflashT(null)Crenesas,$name")" spi_mram
	done

	board as3004204 quad
	device=m3004204
	attach
	equal "$(<"$attrs/partname")" as3004204

	board em004lx quad
	device=m3004204
	echo 1 >"$chip/quiet"
	declare_device
	[[ ! -e /dev/mtd0 ]]
}

numbers()
{
	board as3001204 quad
	set_registers uid_high=0x01234567 uid_low=0x89abcdef cr2=12
	attach avalanche,qpi
	equal "$(<"$attrs/unique_id")" 0123456789abcdef
	equal "$(od -An -tx1 /sys/bus/nvmem/devices/*factory-otp*/nvmem)" " 01 23 45 67 89 ab cd ef"

	echo 00112233AABBCCDD >"$attrs/serial_number"
	fails "Invalid argument" put 00112233aabbccddee "$attrs/serial_number"
	fails "Invalid argument" put 0011 "$attrs/serial_number"
	echo 1 >"$attrs/serial_number_lock"
	fails "Read-only file system" put 0000000000000000 "$attrs/serial_number"
	flash_lock /dev/mtd0
	equal "$(<"$attrs/serial_number") $(field registers status)" "00112233aabbccdd 0x5c"
	equal "$(field stats violations)" 0
}

check "as3016204" identity as3016204 "as3016204 e6010401 3000 85 108 2097152 32768"
check "as1001204sp" identity as1001204sp "as1001204 e6021102 1800 105 54 131072 8192"
check "a Gen3 part is refused by name" gen3
check "Renesas's names load the driver, for Avalanche's IDs only" renesas
check "unique ID and serial number" numbers
finish
