#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: protection, OTP, sysfs, power, and odd states at probe.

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
	echo wp >"$guard"
	equal "$(<"$guard") $(status)" "wp e4 00 20 e4 00 20"

	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	fails "Operation not permitted" put none "$guard"
	equal "$(field registers wel)" 0x00
	set_registers wp_low=0
	echo none >"$guard"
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

# otp PART SIZE
otp()
{
	nor_board "$1" quad
	attach
	equal "$(<"$attrs/partname")" "$1"
	equal "$(flash_otp_info -u /dev/mtd0 | grep -c "size = $2 bytes *.unlocked")" 3

	head -c $(($2 + 9)) "$noise" | flash_otp_write -u /dev/mtd0 $(($2 - 3))
	contains "$(flash_otp_dump -u /dev/mtd0 | cut -s -d: -f2 | xargs)" \
		"ff $(od -An -v -tx1 -N $(($2 + 9)) "$noise" | xargs) ff"
	fails "Input/output error" otp_write "$2" $'\xff\xff\xff\xff'
	fails "No space left" otp_write $((3 * $2 - 1)) ab

	flash_otp_erase -u /dev/mtd0 "$2" "$2"
	otp_write "$2" key
	flash_otp_lock -u /dev/mtd0 "$2" "$2" <<<y
	equal "$(status)" "00 12 20 00 10 20"
	fails "Read-only file system" otp_write $(($2 + 8)) x
	fails "Read-only file system" flash_otp_erase -u /dev/mtd0 "$2" "$2"
	contains "$(flash_otp_dump -u /dev/mtd0)" "6b 65 79 ff"
	equal "$(<"$chip/violations")" ""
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

# idle PART REGISTER
idle()
{
	nor_board "$1" any
	scribble
	declare_device
	equal "$(<"$attrs/../power/control")" on
	echo 0 >"$attrs/../power/autosuspend_delay_ms"
	echo auto >"$attrs/../power/control"
	sleep 0.1
	equal "$(field registers "$2")" 0x01
	cmp -n 999 "$noise" /dev/mtd0
	sleep 0.1
	equal "$(field registers "$2")" 0x01
	detach
	equal "$(field registers "$2")" 0x00
	clean
}

# suspend PART SLEEPS [PROPERTY...]
suspend()
{
	nor_board "$1" any
	attach "${@:3}"
	echo -1 >"$attrs/../power/autosuspend_delay_ms"
	echo auto >"$attrs/../power/control"
	suspend_system
	equal "$(count b9)" "$2"
	random_io 4
	clean
}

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

keeps_volatile_protection()
{
	nor_board xm25lu64c quad
	set_registers sr1=0x04 sr3=0x63
	attach
	equal "$(status)" "04 02 63 00 00 20"
	flash_unlock /dev/mtd0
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

# With QE stored, no status bit shows that the chip has been reset.
erase_cut_short()
{
	nor_board xm25lu64cq quad
	set_registers time_percent=2000
	scribble
	attach
	echo 20 >"$chip/faults/brown_out_op"
	fails "Input/output error" mtd_debug erase /dev/mtd0 0 0x10000
}

# set_up_again PART BUS
set_up_again()
{
	nor_board "$1" "$2"
	scribble
	attach
	brown_out
	cmp -n 999 "$noise" /dev/mtd0
	contains "$(dmesg)" "the chip has been reset"
	clean
}

# ignored PART BUS OPCODE: a command that gets lost is an error.
ignored()
{
	nor_board "$1" "$2"
	scribble
	attach
	echo "$3" >"$chip/faults/drop_opcode"
	fails "Input/output error" store 0x80000 10
	fails "Input/output error" mtd_debug erase /dev/mtd0 0 0x10000
	echo 0 >"$chip/faults/drop_opcode"
	store 0x80000 10
	stored 0x80000 10
}

# absent BUS PULL-DOWN
absent()
{
	nor_board xm25lu64c "$1"
	attach
	echo "$2" >"$chip/faults/pull_down"
	echo 1 >"$chip/faults/absent"
	fails "Input/output error" head -c 1 /dev/mtd0
	echo 0 >"$chip/faults/absent"
	head -c 1 /dev/mtd0 >/dev/null
}

everspin_wp()
{
	nor_board em008lx spi
	attach
	[[ ! -e $attrs/unique_id && ! -e $attrs/hold_reset_pin ]]
	flash_lock /dev/mtd0 0 12
	echo wp >"$guard"
	fails "not supported" put lock-down "$guard"
	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	equal "$(<"$guard") $(field registers status)" "wp 0xac"
}

unbind_while_open()
{
	nor_board xm25lu64c any
	attach
	exec 3<>/dev/mtd0
	echo 0 >"$sim/delete"
	fails "No such device" head -c 1 <&3
	fails "No such device" dd if="$noise" count=1 of=/dev/fd/3 conv=notrunc
	exec 3>&-
}

check "locking is exact, and keeps QE out of the stored bits" locking
check "/WP freezes the protection" wp_strapped
check "wp-gpios is released for a status write" wp_gpio
check "frozen registers without QE leave two lanes" frozen_without_qe
check "lock-down lasts until a power cycle" lock_down quad 0x00
check "lock-down from /WP mode is not permanent" lock_down spi 0x80
check "the security registers" otp xm25lu64c 1024
check "the twin's security registers" otp xm25qu64c 256
check "settings are volatile, and outlast a brown-out" settings
check "a boot loader's volatile protection is kept" keeps_volatile_protection
check "xm25lu64c sleeps when idle, if asked" idle xm25lu64c power_down
check "em008lx sleeps when idle, if asked" idle em008lx asleep
if can_suspend; then
	check "xm25lu64c sleeps in system suspend, if asked" suspend xm25lu64c 1
	check "em008lx sleeps in system suspend, if asked" suspend em008lx 1
	check "broken-flash-reset keeps it awake" suspend xm25lu64c 0 broken-flash-reset
fi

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

check "xm25lu64c is set up again after a brown-out" set_up_again xm25lu64c quad
check "em008lx is set up again after a brown-out" set_up_again em008lx octal-dtr
check "em008lx is set up again on one lane" set_up_again em008lx spi
check "frozen registers are lived with after a brown-out" frozen_after_brown_out
check "a refused store is an error" refused_store
check "an erase that a brown-out cuts short is an error" erase_cut_short
check "a lost write enable is an error on xm25lu64c" ignored xm25lu64c spi 0x06
check "a lost write enable is an error on em008lx" ignored em008lx quad 0x06
check "a chip that has gone is an error" absent quad 0
check "also when it reads as zeros" absent spi 1
check "WP# freezes an Everspin's protection" everspin_wp
check "an open device outlives its chip" unbind_while_open
finish
