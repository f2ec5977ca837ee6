#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: noticing that the chip has been reset, and recovering.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# shaky PART BUS SETTING...: a chip with data, whose brown-outs take no time and lose no command.
shaky()
{
	nor_board "$1" "$2"
	scribble
	set_registers "${@:3}" power_up_percent=0
	echo 0 >"$chip/faults/brown_out_us"
	echo 1 >"$chip/quiet"
}

# faults NAME=VALUE...
faults()
{
	local fault

	for fault; do
		echo "${fault#*=}" >"$chip/faults/${fault%=*}"
	done
}

# each FAULT STRIDE COMMAND...: COMMAND holds wherever in it the fault comes. It finds that in $nth.
each()
{
	local nth=$((seed % $2)) left=0

	while ((!left)); do
		echo $((nth += $2)) >"$chip/faults/$1"
		"${@:3}"
		left=$(<"$chip/faults/$1")
		echo 0 >"$chip/faults/$1"
	done
	((nth > $2))
}

# read_is_right LENGTH: or it fails.
read_is_right()
{
	! dd if=/dev/mtd0 of=/tmp/read bs="$1" count=1 status=none 2>/dev/null ||
		cmp -n "$1" "$noise" /tmp/read
}

# The stored settings give another address length, and the write must not be shifted by it.
write_stays_put()
{
	shaky em128lx spi "$@"
	attach spi-max-frequency=50000000
	dd if="$chip/array" of=/tmp/before bs=2M count=1 status=none
	brown_out
	store 4096 12
	store 4096 12 /tmp/before
	cmp -n 2M /tmp/before "$chip/array"
}

# In XIP on eight lanes, 9Fh returns bit 1 of successive bytes. These spell a maker's code.
data_for_an_id()
{
	nor_board em008lx any
	printf '\2\0\0\0\0\0\0\0' >/tmp/pattern
	while (($(stat -c %s /tmp/pattern) < 1 << 20)); do
		cat /tmp/pattern /tmp/pattern >/tmp/longer
		mv /tmp/longer /tmp/pattern
	done
	dd if=/tmp/pattern of="$chip/array" bs=1M conv=notrunc status=none
	set_registers vcr0=0xb7 vcr1=4 vcr6=0xfe xip=1
	faults pulled_low=0xff
	echo 1 >"$chip/quiet"

	attach spi-max-frequency=10000000
	cmp -n 4096 /tmp/pattern /dev/mtd0
}

# idle_lanes PART BUS "SETTING..." FAULT...
idle_lanes()
{
	# shellcheck disable=SC2086
	shaky "$1" "$2" $3
	attach
	faults "${@:4}"
	brown_out
	SECONDS=0
	cmp -n 512 "$noise" /dev/mtd0
	((SECONDS < 30))

	faults absent=1
	fails "" head -c 512 /dev/mtd0
}

# cut_read PART BUS SETTING...
cut_read()
{
	shaky "$@"
	attach spi-max-frequency=50000000
	each brown_out_byte "$(scale 53 29)" read_is_right 200
}

# program_is_whole LENGTH: or it fails.
program_is_whole()
{
	local at=$((0x80000 + nth * 0x1000))

	! store "$at" "$1" 2>/dev/null || stored "$at" "$1"
}

# cut_program LENGTH SETTING...: a reset looks to a poll like the end of the program.
cut_program()
{
	shaky xm25lu64c any time_percent=400 "${@:2}"
	attach spi-rx-bus-width=1 spi-tx-bus-width=1
	each brown_out_op "$(($1 > 256 ? $(scale 4 2) : 1))" program_is_whole "$1"
}

erase_is_whole()
{
	store 0 4096 "$chip/array"
	! mtd_debug erase /dev/mtd0 0 4096 2>/dev/null || blank 0 4096
}

cut_erase()
{
	shaky xm25lu64c any time_percent=10 "$@"
	attach spi-rx-bus-width=1 spi-tx-bus-width=1
	each brown_out_op "$(scale 4 2)" erase_is_whole
}

settings_are_back()
{
	brown_out
	read_is_right 16
	left=$(<"$chip/faults/$1")
	faults "$1=0"
	reads_noise
	equal "$(grep -E "$pattern" "$chip/registers")" "$settings"
	echo "$left" >"$chip/faults/$1"
}

# interrupted FAULT PART BUS SETTING...: FAULT hits each operation of a recovery.
interrupted()
{
	local pattern='^(sr[123]|(die._)?vcr[348]) ' settings

	shaky "${@:2}"
	attach
	[[ $2 != xm* || $(<"$guard") != none ]] || echo 25 >"$attrs/drive_strength_percent"
	settings=$(grep -E "$pattern" "$chip/registers")
	[[ $2 == xm* ]] || contains "$settings" "vcr3 0xfd"
	each "$1" "$(scale 11 7)" settings_are_back "$1"
}

# QE cannot be set again, since the stored bits protect themselves.
readable_without_qe()
{
	shaky xm25lu64c quad nv_sr1=0x80 sr1=0 sr3=0x22 wp_low=1
	attach
	equal "$(nor_mode)" "6B 32 133"
	brown_out
	cmp -n 4099 "$noise" /dev/mtd0
	equal "$(nor_mode)" "3B 02 133"
	contains "$(dmesg)" "volatile settings are lost"
}

power_on_error()
{
	shaky em064lx octal-dtr
	attach
	brown_out
	reads_noise
	equal "$(dmesg | grep -c 'power-on error')" 0

	set_registers int_status=4
	brown_out
	reads_noise
	equal "$(dmesg --read-clear | grep -c 'power-on error')" 1
	attach
	contains "$(dmesg --read-clear)" "power-on error"
	can_suspend || return 0
	suspend_system
	contains "$(dmesg)" "power-on error"
}

error_flag()
{
	shaky em128lx quad
	attach
	store 0x800000 16
	store 0x800000 16
	set_registers flags1=0x10
	fails "Input/output error" store 0x800010 16
	store 0x800020 16
}

# repeated PART BUS
repeated()
{
	shaky "$@"
	attach
	faults brown_out_byte=70000
	store 0x90000 0x18000
	stored 0x90000 0x18000
	contains "$(dmesg)" "the chip has been reset"
}

# A write that fails has stored nothing, as far as its caller is told.
torn_is_not_counted()
{
	local tracing=/sys/kernel/tracing

	shaky "$@"
	attach
	store 0x80000 4096
	echo >"$tracing/trace"
	echo 1 >"$tracing/events/spi_nor/spi_nor_write/enable"
	faults power_cut_byte=70000
	fails "Input/output error" store 0x90000 0x18000
	echo 0 >"$tracing/events/spi_nor/spi_nor_write/enable"
	contains "$(<"$tracing/trace")" "len=98304 done=0 ret=-5"
}

# read_costs OPERATIONS BUS SETTING...: a short read of the flash, which opens no write latch.
read_costs()
{
	shaky xm25lu64c "${@:2}"
	attach
	echo 0 >"$chip/trace"
	dd if=/dev/mtd0 of=/dev/null bs=64 count=1 status=none
	equal "$(wc -l <"$chip/trace") $(count 06)" "$1 0"
}

dmesg --console-level 3
sample_if_quick
check "a write stays put after a reset to four address bytes" write_stays_put nvcr5=0xfe
check "and to three" write_stays_put vcr5=0xfe addr4=1
check "8D, with pull-ups on IO2 and IO3 alone" idle_lanes em128lx octal-dtr "" pulled_low=0xf3
check "8D, on lanes that spell the marker" idle_lanes em008lx octal-dtr nvcr0=0xe7 pulled_low=0xfd
check "four lanes that spell a busy status" idle_lanes em008lx quad nvcr1=3 pulled_low=0x0c
check "eight lanes that do" idle_lanes em008lx octal "" pulled_low=0xfc
check "floating lanes, and a chip that boots in XIP" idle_lanes em008lx any nvcr6=0xfc floating=0xff
check "array data from a chip in XIP does not pass for an ID" data_for_an_id
check "xm25lu64c on floating lanes" idle_lanes xm25lu64c quad "" floating=0xff
check "a reset within a read of em008lx" cut_read em008lx spi
check "a reset within a quad read of xm25lu64c" cut_read xm25lu64c quad
check "also where a boot loader has set QE" cut_read xm25lu64c quad sr2=2
check "a reset within a short program" cut_program 200
check "a reset within a long program" cut_program 2048
check "also on a chip that is partly protected" cut_program 2048 nv_sr1=4 sr1=4
check "a reset within an erase" cut_erase
for fault in brown_out_op fail_op; do
	check "$fault in the recovery of xm25lu64c" \
		interrupted $fault xm25lu64c quad nv_sr1=0x80 sr1=0x04 sr2=0x48 sr3=0x22
	check "$fault in the recovery of em008lx" \
		interrupted $fault em008lx quad vcr3=0xfd vcr4=0xf7 nvcr5=0xfe nvcr8=0x7e
	! full || check "$fault in the recovery of em128lx" \
		interrupted $fault em128lx octal-dtr vcr3=0xfd nvcr0=0xfb nvcr7=0xfc
done
check "a chip that refuses QE after a reset is still read" readable_without_qe
check "a power-on error is logged after probe, recovery and resume" power_on_error
check "an error flag reaches the next writer, and no other" error_flag
check "a write that meets a reset is repeated on em008lx" repeated em008lx quad
check "and on xm25lu64c, where a lost QE shows the reset" repeated xm25lu64c quad
check "a torn write to em008lx is not counted" torn_is_not_counted em008lx quad
check "nor is one to xm25lu64c" torn_is_not_counted xm25lu64c any
check "a read on one lane is one operation" read_costs 1 spi
check "so is one with QE stored" read_costs 1 quad nv_sr2=2 sr2=2
check "a volatile QE is checked with one more" read_costs 2 quad
finish
