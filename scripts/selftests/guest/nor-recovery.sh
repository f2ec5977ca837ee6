#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: setting up a chip that is in another state than the driver needs,
# as a boot loader or a brown-out has left it.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# recover PART BUS SETTING...: only the core's first 9Fh may meet a chip that is not listening.
recover()
{
	nor_board "$1" "$2"
	scribble
	set_registers "${@:3}"
	echo 1 >"$chip/quiet"
	attach
	equal "$(<"$attrs/partname")" "$1"
	cmp -n 1001 "$noise" /dev/mtd0
	store 0xa0001 100
	stored 0xa0001 100
	[[ $* != *eras* ]] || blank 0x10000 0x10000
	equal "$(grep -viE '9fh?\b|^contention|: (e[bd7]|b[bd]) read' "$chip/violations")" ""
	equal "$(field stats nonvolatile_register_writes)" 0
}

# recover_named BUS SETTING...: a board that names the part spares it that.
recover_named()
{
	nor_board xm25lu64c "$1"
	scribble
	set_registers "${@:2}"
	echo xm25lu64c >"$chip/device"
	echo spi-nor >/sys/bus/spi/devices/spi0.0/driver_override
	echo spi0.0 >/sys/bus/spi/drivers/spi-nor/bind
	cmp -n 1001 "$noise" /dev/mtd0
	clean
}

# The core has taken the chip to SPI for its ID.
refusal_keeps_boot_protocol()
{
	nor_board em008lx any
	set_registers nvcr0=0xfb vcr0=0xfb
	echo 1 >"$chip/quiet"
	declare_device broken-flash-reset
	contains "$(dmesg)" "has to boot in plain SPI"
	equal "$(field registers vcr0)" 0xfb
}

# set_up_again PART BUS
set_up_again()
{
	nor_board "$1" "$2"
	scribble
	attach
	# The read that meets the reset chip is not one that it understands.
	echo 1 >"$chip/quiet"
	brown_out
	cmp -n 999 "$noise" /dev/mtd0
	contains "$(dmesg)" "the chip has been reset"
	echo 0 >"$chip/violations"
	cmp -n 999 "$noise" /dev/mtd0
	clean
}

# A volatile setting that cannot be put back must not cost the chip.
frozen_after_brown_out()
{
	nor_board xm25lu64c spi
	scribble
	attach
	echo 50 >"$attrs/drive_strength_percent"
	echo wp >"$guard"
	set_registers wp_low=1
	brown_out
	cmp -n 99 "$noise" /dev/mtd0
	equal "$(<"$attrs/drive_strength_percent")" 75
}

settings()
{
	nor_board xm25lu64c octal-dtr
	set_registers uid0=0x00112233 uid1=0x44556677 uid2=0x8899aabb uid3=0xccddeeff
	attach
	equal "$(<"$attrs/unique_id")" 00112233445566778899aabbccddeeff
	equal "$(cat "$attrs"/{drive_strength_percent,hold_reset_pin} "$guard" | xargs)" "75 hold none"
	echo 25 >"$attrs/drive_strength_percent"
	echo reset >"$attrs/hold_reset_pin"
	fails "Invalid argument" put 30 "$attrs/drive_strength_percent"
	flash_lock /dev/mtd0
	equal "$(status)" "1c 02 e0 1c 00 20"

	brown_out
	equal "$(<"$attrs/drive_strength_percent")" 25
	equal "$(status)" "1c 02 e0 1c 00 20"
}

states=(power_down=1 qpi=1 "qpi=1 power_down=1" "sr2=2 wrap=16" sr3=0x21 suspended_erase=2
	erasing=2 "qpi=1 suspended_erase=2" "qpi=1 erasing=2" continuous=0x{eb,ed,e7,bb,bd})
for state in "${states[@]}"; do
	# shellcheck disable=SC2086
	check "probe recovers from $state" recover xm25lu64c quad $state
	# shellcheck disable=SC2086
	check "a named part recovers from $state cleanly" recover_named any $state
done
check "one lane recovers from QPI" recover xm25lu64c spi qpi=1
for state in asleep=1 vcr0=0xe7 "vcr0=0xb7 asleep=1" "vcr0=0xfb addr4=1" "vcr7=0xfc vcr8=0x7e"; do
	# shellcheck disable=SC2086
	check "em008lx recovers from $state" recover em008lx any $state
done

check "a refused probe leaves the chip fit to boot" refusal_keeps_boot_protocol
check "xm25lu64c is set up again after a brown-out" set_up_again xm25lu64c quad
check "em008lx is set up again after a brown-out" set_up_again em008lx octal-dtr
check "em008lx is set up again on one lane" set_up_again em008lx spi
check "frozen registers are lived with after a brown-out" frozen_after_brown_out
check "settings are volatile, and outlast a brown-out" settings
finish
