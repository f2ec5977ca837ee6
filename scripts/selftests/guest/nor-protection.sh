#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: block protection, and the guard on the status registers that hold it.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

locking()
{
	nor_board xm25lu64c quad
	attach
	equal "$(wc -l <"$attrs/protectable_ranges")" 39
	flash_lock /dev/mtd0 0 2
	equal "$(status)" "68 02 20 68 00 20"
	flash_lock /dev/mtd0 0 2
	fails "Invalid argument" flash_lock /dev/mtd0 0x2000 1
	fails "Invalid argument" put "0x1000 0x1000" "$attrs/protected_range"
	equal "$(field stats nonvolatile_register_writes)" 1

	fails "Read-only file system" store 0x1fff 2
	blank 0x1fff 2
	echo "0 0x7ff000" >"$attrs/protected_range"
	equal "$(status)" "44 42 20 44 40 20"
	echo 1 >"$chip/power_cycle"
	equal "$(<"$attrs/protected_range")" "0x0 0x7ff000"
	flash_unlock /dev/mtd0
	store 0 16
	stored 0 16
}

wp_strapped()
{
	nor_board xm25lu64c spi
	attach
	flash_lock /dev/mtd0 0 1
	equal "$(<"$guard") $(status)" "wp e4 00 20 e4 00 20"

	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	fails "Operation not permitted" put none "$guard"
	equal "$(field registers wel)" 0x00
	set_registers wp_low=0
	flash_unlock /dev/mtd0
	equal "$(status)" "00 00 20 00 00 20"
}

wp_gpio()
{
	nor_board xm25lu64c quad
	scribble
	attach wp-gpios
	equal "$(nor_mode)" "3B 02 133"
	echo wp >"$guard"
	flash_lock /dev/mtd0 0 1
	equal "$(status)" "e4 00 20 e4 00 20"
	equal "$(<"$chip/violations")" ""
}

frozen_without_qe()
{
	nor_board xm25lu64c quad
	set_registers nv_sr1=0x80 sr1=0x80 wp_low=1
	scribble
	attach
	equal "$(nor_mode)" "3B 02 133"
	random_io 4
	clean
}

# lock_down BUS STORED-SR1
lock_down()
{
	nor_board xm25lu64c "$1"
	set_registers nv_sr1="$2" sr1="$2"
	attach
	fails "Invalid argument" put permanent "$guard"
	echo lock-down >"$guard"
	fails "Operation not permitted" flash_lock /dev/mtd0
	fails "Operation not permitted" put none "$guard"
	fails "Operation not permitted" put 25 "$attrs/drive_strength_percent"

	detach
	[[ $1 == spi ]] || set_registers wrap=8
	attach
	equal "$(<"$guard")" lock-down
	store 5 300
	cmp -n 300 -i 0:5 "$noise" /dev/mtd0
	clean
	echo 1 >"$chip/power_cycle"
	flash_lock /dev/mtd0
	equal "$(field registers nv_sr2)" 0x00
}

keeps_volatile_protection()
{
	nor_board xm25lu64c quad
	set_registers sr1=0x04 sr3=0x63
	attach
	equal "$(status)" "04 02 63 00 00 20"
	flash_unlock /dev/mtd0
	clean
}

# The bits in force are the wanted ones already, but the stored ones cannot be made so.
refused_store()
{
	nor_board xm25lu64c spi
	set_registers sr1=0x84
	attach
	set_registers wp_low=1
	fails "Operation not permitted" put wp "$guard"
	fails "Operation not permitted" flash_lock /dev/mtd0 0x7e0000 32
}

everspin_wp()
{
	nor_board em008lx spi
	attach
	[[ ! -e $attrs/unique_id && ! -e $attrs/hold_reset_pin ]]
	flash_lock /dev/mtd0 0 12
	fails "not supported" put lock-down "$guard"
	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	equal "$(<"$guard") $(field registers status)" "wp 0xac"
}

check "locking is exact, and keeps QE out of the stored bits" locking
check "/WP freezes the protection" wp_strapped
check "wp-gpios is released for a status write" wp_gpio
check "frozen registers without QE leave two lanes" frozen_without_qe
check "lock-down lasts until a power cycle" lock_down quad 0x00
check "lock-down from /WP mode is not permanent" lock_down spi 0x80
check "a boot loader's volatile protection is kept" keeps_volatile_protection
check "a refused store is an error" refused_store
check "WP# freezes an Everspin's protection" everspin_wp
finish
