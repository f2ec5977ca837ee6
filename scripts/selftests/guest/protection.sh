#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Block protection and the OTP area, through mtd-utils and sysfs.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

flash_lock_tool()
{
	board em128lx octal-dtr
	set_registers strict_dies=1
	attach
	flash_lock /dev/mtd0 0xfd0000 3
	equal "$(<"$attrs/protected_range")" "0xfd0000 0x30000"
	contains "$(flash_lock -i /dev/mtd0 0xfd0000 3)" "Lock status: locked"
	contains "$(flash_lock -i /dev/mtd0 0xfc0000 2)" "Lock status: unlocked"
	fails "Invalid argument" flash_lock /dev/mtd0 0 1

	echo 1 >"$chip/power_cycle"
	fails "Read-only file system" store 0xfd0000 1
	flash_unlock /dev/mtd0
	store 0xfd0000 1
	equal "$(field stats violations)" 0
}

ranges()
{
	local bad

	board em004lx any
	attach
	equal "$(wc -l <"$attrs/protectable_ranges")" 15
	contains "$(<"$attrs/protectable_ranges")" $'0x10000 0x70000\n0x0 0x80000\n0x0 0x10000\n'

	echo "0 0x30000" >"$attrs/protected_range"
	for bad in "0 0x30001" "1 0x10000" "0" "0 x" "0 0x10000 1" "-1 1" "0 0x100010000"; do
		fails "Invalid argument" put "$bad" "$attrs/protected_range"
	done
	equal "$(field registers status)" 0x2c
}

wp_strapped()
{
	board em008lx spi
	attach
	flash_lock /dev/mtd0 0 4
	echo 1 >"$attrs/hardware_write_protect"
	equal "$(field registers status)" 0xa4

	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	fails "Operation not permitted" put 0 "$attrs/hardware_write_protect"
	fails "is WP# low" mramctl protect clear --yes
	fails "Operation not permitted" mramctl factory-init --yes
	equal "$(field registers status)" 0xa4
	store 0x10000 16

	set_registers wp_low=0
	flash_unlock /dev/mtd0
	equal "$(field registers status) $(<"$attrs/hardware_write_protect")" "0x80 1"
}

wp_gpio()
{
	board em008lx quad
	set_registers status=0x80
	scribble
	attach wp-gpios
	equal "$(field registers wp_low) $(<"$attrs/read_protocol")" "0x01 1S-2S-2S"
	flash_lock /dev/mtd0 0 4
	equal "$(field registers status) $(field registers wp_low)" "0xa4 0x01"
}

# otp PART BUS [PROPERTY...]
otp()
{
	local nvmem

	board "$1" "$2"
	set_registers strict_dies=1
	scribble
	attach "${@:3}"
	contains "$(flash_otp_info -u /dev/mtd0)" "size = 256 bytes  [unlocked]"

	otp_write 0 "................"
	otp_write 3 "odd edges!"
	otp_write 255 z
	fails "No space left" otp_write 255 "yy"
	contains "$(flash_otp_dump -u /dev/mtd0)" "0x0000: 2e 2e 2e 6f 64 64 20 65 64 67 65 73 21 2e 2e 2e"
	nvmem=$(echo /sys/bus/nvmem/devices/*user-otp*/nvmem)
	equal "$(tail -c 1 "$nvmem")" z

	fails "Invalid argument" flash_otp_lock -u /dev/mtd0 0 128 <<<y
	flash_otp_lock -u /dev/mtd0 0 256 <<<y
	contains "$(flash_otp_info -u /dev/mtd0)" "[locked]"
	fails "Read-only file system" otp_write 0 new

	mramctl otp-override on --yes
	otp_write 0 new
	mramctl otp-override off
	fails "Read-only file system" otp_write 0 old
	equal "$(head -c 6 "$nvmem")" newodd

	random_io 10
	equal "$(field stats violations) $(field registers otp_lock)" "0 0xfe"
}

override_left_on()
{
	board em008lx any
	set_registers otp_lock=0xfe vcr8=0xfb
	attach
	equal "$(field registers vcr8)" 0xff
	fails "Read-only file system" otp_write 0 new
}

check "flash_lock and flash_unlock" flash_lock_tool
check "the ranges in sysfs" ranges
check "WP# held low by the board" wp_strapped
check "WP# on a GPIO" wp_gpio
check "OTP in 8D" otp em128lx octal-dtr
check "OTP with a dummy count that one lane cannot give" otp em008lx quad spi-tx-bus-width=2 \
	spi-rx-bus-width=2 spi-max-frequency=30000000
check "OTP beside mixed rates" otp em256lx any spi-tx-bus-width=1 spi-rx-bus-width=1 \
	spi-max-frequency=30000000
if full; then
	for bus in "${buses[@]}"; do
		check "OTP on $bus" otp em256lx "$bus"
	done
fi
check "an OTP override that was left on is ended" override_left_on
finish
