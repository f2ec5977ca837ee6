#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# spi-mram's block protection and WP#, through mtd-utils, sysfs and mramctl.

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
	equal "$(field registers status) $(<"$attrs/hardware_write_protect")" "0xa4 1"

	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	fails "Operation not permitted" put 0 "$attrs/hardware_write_protect"
	fails "is WP# low" mramctl protect clear --yes
	fails "Operation not permitted" mramctl factory-init --yes
	equal "$(field registers status)" 0xa4
	store 0x10000 16

	set_registers wp_low=0
	flash_unlock /dev/mtd0
	equal "$(field registers status) $(<"$attrs/hardware_write_protect")" "0x00 0"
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

map_lock()
{
	board as3004204 spi
	attach
	flash_lock /dev/mtd0 0 2
	mramctl config set map-lock=on --persistent --yes
	fails "Operation not permitted" flash_unlock /dev/mtd0
	mramctl config set map-lock=off --persistent --yes

	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	fails "is WP# low" mramctl config set read-latency=8 --persistent --yes
	equal "$(field registers status)" 0xac

	set_registers wp_low=0
	attach wp-gpios
	flash_unlock /dev/mtd0
	mramctl config set read-latency=8 --persistent --yes
	equal "$(field registers status) $(field registers wp_low) $(field stats violations)" \
		"0x00 0x01 0"
}

check "flash_lock and flash_unlock" flash_lock_tool
check "the ranges in sysfs" ranges
check "WP# held low by the board" wp_strapped
check "WP# on a GPIO" wp_gpio
check "the map lock and WP#" map_lock
finish
