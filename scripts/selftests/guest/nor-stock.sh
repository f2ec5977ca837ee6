#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: what a user of the stock driver has, and must not lose.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# kept BUS STATUS SETTING...: what a boot loader has set outlasts probe, I/O and a new setup.
kept()
{
	nor_board xm25lu64c "$1"
	scribble
	set_registers "${@:3}"
	attach
	equal "$(status)" "$2"
	echo 1 >"$chip/faults/fail_op"
	reads_noise
	equal "$(status) $(count 99)" "$2 0"
	clean
}

# The stored bits would protect the whole chip and themselves, but the boot loader has unlocked it.
stays_unlocked()
{
	nor_board xm25lu64c spi
	set_registers nv_sr1=0x9c sr1=0 wp_low=1
	attach
	flash_unlock /dev/mtd0
	store 0 4096
	stored 0 4096
	equal "$(status)" "00 00 20 9c 00 20"
}

lock_leaves_volatile_bits()
{
	nor_board xm25lu64c spi
	set_registers sr2=0x08 sr3=0x41
	attach
	flash_lock /dev/mtd0
	equal "$(status)" "1c 08 41 1c 00 20"
	brown_out
	equal "$(<"$guard")" none
	equal "$(status)" "1c 08 41 1c 00 20"
}

qe_spares_wp()
{
	nor_board xm25lu64c quad
	set_registers nv_sr1=0x9c sr1=0x9c
	scribble
	attach
	equal "$(nor_mode) $(reasons) $(<"$guard")" "3B 02 133 status-register-protection wp"
	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	equal "$(status)" "9c 00 20 9c 00 20"
}

# wp_later PART BUS FAST SLOW
wp_later()
{
	nor_board "$1" "$2"
	scribble
	attach
	flash_lock /dev/mtd0
	echo wp >"$guard"
	equal "$(nor_mode) $(reasons)" "$4 status-register-protection"
	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	cmp -n 4099 "$noise" /dev/mtd0

	attach
	equal "$(nor_mode) $(<"$guard")" "$4 wp"
	set_registers wp_low=0
	echo none >"$guard"
	equal "$(nor_mode) $(reasons)" "$3 "
	cmp -n 4099 "$noise" /dev/mtd0
	equal "$(<"$chip/violations")" ""
}

stored_qe_is_no_guard()
{
	nor_board xm25lu64c quad
	set_registers nv_sr2=2 sr2=2
	attach
	fails "not supported" put wp "$guard"
	equal "$(status)" "00 02 20 00 02 20"
	set_registers nv_sr1=0x80 sr1=0x80
	attach
	equal "$(<"$guard")" none
}

# With /WP low, the boot loader's protection could not be put back.
wp_needs_a_stored_range()
{
	nor_board xm25lu64c spi
	set_registers sr1=0x04 wp_low=1
	attach
	fails "not supported" put wp "$guard"
	equal "$(status)" "04 00 20 00 00 20"
}

# Neither of these may freeze the registers without what the boot loader has locked.
volatile_locks_are_not_frozen_out()
{
	nor_board xm25lu64c spi
	set_registers nv_sr1=0x80 nv_sr2=2 sr1=0x84 sr2=2 wp_low=1
	attach
	fails "not supported" put "off confirm" "$attrs/stored_quad_enable"
	equal "$(status)" "84 02 20 80 02 20"

	nor_board xm25lu64c spi
	set_registers sr2=0x08 wp_low=1
	attach
	fails "not supported" put wp "$guard"
	equal "$(status)" "00 08 20 00 00 20"
}

failed_probe()
{
	local nth failed=0

	nor_board xm25lu64c spi
	set_registers sr1=0x84 sr2=0x08 wp_low=1
	for nth in {1..14}; do
		echo "$nth" >"$chip/faults/fail_op"
		declare_device
		echo 0 >"$chip/faults/fail_op"
		equal "$(status)" "84 08 20 00 00 20"
		[[ -e /dev/mtd0 ]] || failed=$nth
		[[ ! -e /dev/mtd0 ]] || { detach; set_registers sr1=0x84 sr2=0x08; }
	done
	((failed > 4))
}

refused_lock_changes_nothing()
{
	nor_board xm25lu64c spi
	set_registers sr1=0xa4 wp_low=1
	attach
	fails "Operation not permitted" flash_lock /dev/mtd0
	flash_unlock /dev/mtd0 0x400000 1
	equal "$(status)" "a4 00 20 00 00 20"
}

no_wp()
{
	nor_board "$1" spi
	set_registers wp_low=1
	attach no-wp
	flash_lock /dev/mtd0
	fails "not supported" put wp "$guard"
	echo 1 >"$chip/power_cycle"
	flash_unlock /dev/mtd0
}

no_wp_allows_quad()
{
	nor_board xm25lu64c quad
	set_registers nv_sr1=0x80 sr1=0x80
	scribble
	attach no-wp
	equal "$(nor_mode)" "EB 32 133"
}

# fast_read PART WITHOUT WITH
fast_read()
{
	nor_board "$1" spi
	scribble
	attach spi-max-frequency=50000000
	equal "$(nor_mode)" "$2"
	attach spi-max-frequency=50000000 m25p,fast-read
	equal "$(nor_mode)" "$3"
	cmp -n 4099 "$noise" /dev/mtd0
}

# configured_unlock PART SETTING...: the kernel's option says whether a probe unlocks the chip.
configured_unlock()
{
	local expected="0x0 0x800000 wp"

	# No kernel of the rig has the option, so whoever builds with it has to say so.
	[[ -z ${CONFIG_MTD_SPI_NOR_SWP_DISABLE-} ]] || expected="0x0 0x0 none"
	nor_board "$1" spi
	set_registers "${@:2}"
	attach
	equal "$(<"$attrs/protected_range") $(<"$guard")" "$expected"
}

unbind_flushes()
{
	modprobe mtdblock
	nor_board "$1" quad
	attach
	exec 3<>/dev/mtdblock0
	head -c 8192 "$noise" >&3
	echo spi0.0 >/sys/bus/spi/drivers/spi-nor/unbind
	stored 0 8192
}

controller_is_held()
{
	local before

	nor_board xm25lu64c quad
	attach
	before=$(</sys/module/spi_mem_sim/refcnt)
	exec 3</dev/mtd0
	equal "$(</sys/module/spi_mem_sim/refcnt)" $((before + 1))
	detach
	exec 3<&-
	equal "$(</sys/module/spi_mem_sim/refcnt)" "$before"
}

# stays_awake PART RESETS [SETTING...]: firmware finds the chip in plain SPI, and protected.
stays_awake()
{
	local before

	nor_board "$1" octal-dtr
	set_registers "${@:3}"
	scribble
	attach
	before=$(<"$chip/registers")
	echo 0 >"$chip/trace"
	suspend_system
	equal "$(count b9) $(count 99)" "0 $2"
	equal "$(<"$chip/registers")" "$before"
	cmp -n 4099 "$noise" /dev/mtd0
	clean
}

# no_erase_suspend [PROPERTY]
no_erase_suspend()
{
	nor_board xm25lu64c quad
	set_registers time_percent=1000
	scribble
	attach "$@"
	(($#)) || echo off >"$attrs/erase_suspend"
	equal "$(<"$attrs/erase_suspend")" off
	[[ $* != broken* ]] || fails "not supported" put on "$attrs/erase_suspend"

	mtd_debug erase /dev/mtd0 0x40000 0x10000 &
	until [[ $(field registers busy) == 0x01 ]]; do
		kill -0 $!
	done
	echo 0 >"$chip/trace"
	cmp -n 4099 "$noise" /dev/mtd0
	wait $!
	equal "$(count 75)" 0
	clean
}

stores_on_purpose()
{
	local quad=$attrs/stored_quad_enable drive=$attrs/stored_drive_strength_percent text

	nor_board xm25lu64c quad
	set_registers sr1=0x04 sr3=0x21
	scribble
	attach
	equal "$(<"$quad")" unknown
	for text in on "on yes" confirm " confirm" "on confirm x" "onward confirm"; do
		fails "Invalid argument" put "$text" "$quad"
	done
	fails "Operation not permitted" setpriv --bounding-set -sys_admin \
		tee "$quad" <<<"on confirm"

	echo reset >"$attrs/hold_reset_pin"
	echo "50 confirm" >"$drive"
	equal "$(status) $(<"$quad") $(<"$drive")" "04 02 c1 00 00 40 off 50"
	echo "on confirm" >"$quad"
	echo "reset confirm" >"$attrs/stored_hold_reset_pin"
	equal "$(status)" "04 02 c1 00 02 c0"

	attach
	echo "on confirm" >"$quad"
	echo "50 confirm" >"$drive"
	equal "$(field stats nonvolatile_register_writes)" 3
	echo "off confirm" >"$quad"
	equal "$(status)" "00 02 c0 00 00 c0"
	cmp -n 4099 "$noise" /dev/mtd0

	echo wp >"$guard"
	fails "not supported" put "on confirm" "$quad"
	equal "$(<"$chip/violations")" ""
}

factory_otp()
{
	nor_board xm25lu64c quad
	set_registers uid0=0x00112233 uid1=0x44556677 uid2=0x8899aabb uid3=0xccddeeff
	attach
	contains "$(flash_otp_info -f /dev/mtd0)" "size = 16 bytes"
	contains "$(flash_otp_dump -f /dev/mtd0)" "00 11 22 33 44 55 66 77 88 99 aa bb cc dd ee ff"
	equal "$(od -An -tx1 -j 14 /sys/bus/nvmem/devices/*factory-otp*/nvmem | xargs)" "ee ff"
}

hush
sample_if_quick
check "volatile protection outlasts a probe, behind /WP" \
	kept spi "9c 00 20 80 00 20" nv_sr1=0x80 sr1=0x9c wp_low=1
check "so does a volatile lock bit" kept spi "00 08 20 00 00 20" sr2=0x08
check "so does a volatile SRP0, on four lanes" kept quad "84 40 20 00 00 20" sr1=0x84 sr2=0x40
check "a boot loader's unlock outlasts a probe" stays_unlocked
check "a lock stores no volatile bit, and loses none" lock_leaves_volatile_bits
check "QE is not set where SRP0 relies on /WP" qe_spares_wp
check "xm25lu64c gives up lanes for /WP" wp_later xm25lu64c quad "EB 32 133" "3B 02 133"
check "em008lx gives up 8D for WP#" wp_later em008lx octal-dtr "0C 12 200" "CC 8E 133"
check "with QE stored, /WP guards nothing" stored_qe_is_no_guard
check "wp does not drop volatile protection" wp_needs_a_stored_range
check "nor does any other stored change drop a volatile lock" volatile_locks_are_not_frozen_out
check "a failed probe leaves the volatile protection" failed_probe
check "a refused lock does not make unlocks fail" refused_lock_changes_nothing
check "no-wp keeps SRP0 from being stored" no_wp xm25lu64c
check "no-wp on em008lx" no_wp em008lx
check "no-wp leaves the pin to be a lane" no_wp_allows_quad
check "m25p,fast-read on xm25lu64c" fast_read xm25lu64c "03 02 50" "0B 02 50"
check "m25p,fast-read on em008lx" fast_read em008lx "13 12 50" "0C 12 50"
check "the SWP options on xm25lu64c" configured_unlock xm25lu64c nv_sr1=0x9c sr1=0x9c
check "the SWP options on em064lx" configured_unlock em064lx status=0xdc
check "an unbind flushes mtdblock on xm25lu64c" unbind_flushes xm25lu64c
check "an unbind flushes mtdblock on em008lx" unbind_flushes em008lx
check "an open device holds the controller's module" controller_is_held
if can_suspend; then
	check "xm25lu64c stays awake in system suspend" stays_awake xm25lu64c 0 sr1=0x84 sr2=0x08
	check "em008lx leaves 8D for system suspend" stays_awake em008lx 1 vcr3=0xfd
fi
check "erase suspend can be turned off" no_erase_suspend
check "also by no-erase-suspend" no_erase_suspend no-erase-suspend
check "and by broken-flash-reset" no_erase_suspend broken-flash-reset
check "QE, drive strength and pin function are stored on purpose" stores_on_purpose
check "the unique ID is factory OTP" factory_otp
finish
