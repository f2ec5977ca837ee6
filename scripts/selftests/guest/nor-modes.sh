#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups on boards and controllers that do not do what they claim.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

held_back=$attrs/held_back
all_lanes=controller-sends-all-lanes

# Keep a copy of the first MiB, which is all of an EM008LX.
snapshot()
{
	dd if="$chip/array" of=/tmp/expected bs=1M count=1 status=none
}

# works: reads and writes are right, and break no rule.
works()
{
	echo 0 >"$chip/violations"
	cmp -n 5003 -i 1 "$noise" /dev/mtd0
	store 0x90003 1001
	stored 0x90003 1001
	clean
}

# refused MESSAGE [PROPERTY...]
refused()
{
	declare_device "${@:2}"
	[[ ! -e /dev/mtd0 ]]
	contains "$(dmesg)" "$1"
}

healthy()
{
	nor_board "$1" octal-dtr
	scribble
	attach
	# The core of 6.1 logs the size as well, and that of 7.3 a missing vcc-supply.
	equal "$(dmesg | grep -vE "Kbytes|dummy regulator" | grep -c spi0.0) $(<"$held_back")" "1 "
}

# faulty PART FAULT=VALUE MODE FAILURE [PROPERTY...]
faulty()
{
	nor_board "$1" any
	echo "${2#*=}" >"$chip/faults/${2%=*}"
	scribble
	attach "${@:5}"
	equal "$(nor_mode)" "$3"
	contains "$(<"$held_back")" "failed: read $4"
	works
}

# settled PART BUS MODE REASONS: a blank chip gets a mode that data does not change.
settled()
{
	nor_board "$1" "$2"
	attach
	equal "$(nor_mode) $(reasons)" "$3 $4"
	store 0x40001 300
	cmp -n 300 -i 0:$((0x40001)) "$noise" /dev/mtd0
	equal "$(dmesg | grep -c 'reads with')" 1
	clean
}

# probe_only_reads PART
probe_only_reads()
{
	nor_unknown_board "$1"
	scribble
	attach
	equal "$(field stats bytes_written) $(field stats nonvolatile_register_writes)" "0 0"
}

# disturbed FAULT STRIDE PART MODE: a probe that meets the fault fails, or ends in the same mode.
disturbed()
{
	local nth=$((seed % $2)) left=0

	nor_board "$3" quad
	scribble
	echo 1 >"$chip/quiet"
	while ((!left)); do
		detach
		echo $((nth += $2)) >"$chip/faults/$1"
		declare_device
		left=$(<"$chip/faults/$1")
		echo 0 >"$chip/faults/$1"

		[[ -e /dev/mtd0 ]] || attach
		cmp -n 4096 "$noise" /dev/mtd0
		equal "$(nor_mode) $(<"$held_back")" "$4 "
	done
	((nth > 3 * $2))
}

# A blank chip hides that it has only four lanes, so the first write is read back.
blank_quad_only_part()
{
	nor_board em008lxq octal
	attach
	fails "Input/output error" store 0x1001 300
	contains "$(dmesg)" "does not read back; check the supply and the lanes"
	blank 0 0x100000
}

# An MRAM's writes are read back only until one has taken each lane to both levels.
checked_until_varied()
{
	nor_board em008lx octal
	attach
	echo 0 >"$chip/trace"
	dd if=/dev/zero of=/dev/mtd0 bs=64 count=1 status=none
	store 0x1000 64
	equal "$(count 'cc ')" 2
	store 0x2000 64
	equal "$(count 'cc ')" 2
}

# The controller is declared to send four lanes, and sends one.
garbled_program()
{
	nor_unknown_board xm25lu64c one_lane_writes=1
	attach "$all_lanes"
	fails "Input/output error" store 0x1110 100
}

# cut_spares_neighbours TRAIT=VALUE: the power goes in the first write after a probe.
cut_spares_neighbours()
{
	local byte

	nor_unknown_board em008lx "$1"
	echo 1 >"$chip/quiet"
	scribble
	for ((byte = 1 + seed % 7; byte < 400; byte += $(scale 97 7))); do
		snapshot
		attach
		echo "$byte" >"$chip/faults/power_cut_byte"
		store 0x20081 301 2>/dev/null || true
		echo 0 >"$chip/faults/power_cut_byte"
		echo 1 >"$chip/power_cycle"
		cmp -n $((0x20081)) /tmp/expected "$chip/array"
		cmp -i $((0x20081 + 301)) /tmp/expected "$chip/array"
	done
}

# pattern SKEW MODE [HELD-BACK]: the strobe is wrong at 200 MHz, and right for the ID at 133.
pattern()
{
	nor_board em008lx octal-dtr
	set_registers skew_ps="$1"
	attach
	equal "$(nor_mode)" "$2"
	[[ -z ${3-} ]] || contains "$(<"$held_back")" "$3"
	(($(count f1) >= 2))
	store 1 300
	stored 1 300
	cmp -n 300 -i 0:1 "$noise" /dev/mtd0
}

# on_unknown PART TRAIT=VALUE MODE REASONS [PROPERTY...]
on_unknown()
{
	nor_unknown_board "$1" "$2"
	scribble
	attach "${@:5}"
	equal "$(nor_mode)" "$3"
	contains "$(reasons)" "$4"
	works
}

# IO3 is broken, and text cannot prove eight lanes.
no_wider_than_a_failed_read()
{
	nor_board em008lx octal
	head -c 1M /dev/zero >"$chip/array"
	dd if="$0" of="$chip/array" conv=notrunc status=none
	echo 8 >"$chip/faults/stuck_high"
	attach
	equal "$(nor_mode)" "3C 12 133"
}

left_to_the_core()
{
	nor_unknown_board xm25lu64c opcode_list=1
	scribble
	attach
	equal "$(dmesg | grep -c "cannot send opcode 35h")" 1
	contains "$(dmesg)" "driven as a generic flash"
	[[ ! -e $attrs/protected_range ]]
	works
}

# refusal PART TRAIT=VALUE MESSAGE [PROPERTY...]
refusal()
{
	nor_unknown_board "$1" "$2"
	refused "${@:3}"
}

# The first operation's clock stays, and the board allows more than the chip does.
sticky_clock()
{
	nor_unknown_board "$1" sticky_clock=1
	scribble
	attach spi-max-frequency=166000000
	equal "$(nor_mode)" "$2"
	clean
}

# The controller's own code for the error is one that user space does not know.
late_refusal()
{
	nor_unknown_board em008lx
	echo 1 >"$chip/quiet"
	scribble
	attach
	echo 0x10000 >"$chip/traits/window_fails"
	fails "Input/output error" dd if=/dev/mtd0 bs=1 skip=$((0x20000)) count=1
	fails "Input/output error" store 0x20000 16
	fails "Input/output error" mtd_debug erase /dev/mtd0 0x20000 0x4000
}

# A reset selects die 0, and the controller's own 06h hides that it has closed the latch.
reset_behind_own_write_enable()
{
	local nth=0 left=0 at

	nor_unknown_board em128lx split_writes=1
	set_registers strict_dies=1
	attach spi-rx-bus-width=1 spi-tx-bus-width=1 spi-max-frequency=50000000
	store 0 16
	while ((!left)); do
		head -c 1 /dev/mtd0 >/dev/null
		at=$((0x800000 + ++nth * 0x100))
		echo "$nth" >"$chip/faults/brown_out_op"
		! store "$at" 16 || stored "$at" 16
		left=$(<"$chip/faults/brown_out_op")
		echo 0 >"$chip/faults/brown_out_op"
	done
	((nth > 5))
}

unique_id_in_words()
{
	nor_unknown_board xm25lu64c split_reads=1
	attach
	fails "not supported" cat "$attrs/unique_id"
}

# held_by PART PROPERTY
held_by()
{
	nor_board "$1" octal-dtr
	scribble
	attach "$2"
	equal "$(reasons)" "$2"
}

# Many of these provoke errors, and the guest's console is slow.
dmesg --console-level 3

check "a healthy xm25lu64c logs one line, and nothing is held back" healthy xm25lu64c
check "the same of em008lx" healthy em008lx
kernel_is 6.1 || check "xm25lu64c leaves a double rate that is garbled" \
	faulty xm25lu64c garble_dtr_reads=1 "EB 32 50" "EDh on 4 lanes" spi-max-frequency=50000000
check "em008lx leaves a double rate that is garbled" \
	faulty em008lx garble_dtr_reads=1 "CC 8E 133" "0Ch on 8 lanes"
check "a stuck lane leaves two" faulty xm25lu64c stuck_high=8 "3B 02 133" "6Bh on 4 lanes"

check "a blank xm25lu64c keeps its mode" settled xm25lu64c quad "EB 32 133" ""
check "a blank em008lx keeps its mode" settled em008lx quad "EC 34 133" ""
kernel_is 6.1 || check "double rate needs data" settled xm25lu64c any "EB 32 133" no-data
check "a probe of xm25lu64c only reads" probe_only_reads xm25lu64c
check "a probe of em008lx only reads" probe_only_reads em008lx
check "a bus error in a probe" disturbed fail_op "$(scale 7 1)" xm25lu64c "EB 32 133"
check "a reset in a probe" disturbed brown_out_op "$(scale 19 1)" em004lx "EC 3E 133"
check "the tuning pattern proves 8D on a blank chip" pattern 0 "0C 12 200"
check "the tuning pattern slows 8D down" pattern 900 "0C 12 133" "0Ch failed above 133000 kHz"
check "a blank quad-only part on eight lanes" blank_quad_only_part

check "xm25lu64c on an unknown controller" on_unknown xm25lu64c one_lane=0 "EB 02 133" $all_lanes
check "em008lx on an unknown controller" on_unknown em008lx one_lane=0 "CC 12 133" \
	"$all_lanes controller-sends-long-writes"
check "8D where all lanes are declared" on_unknown em008lx one_lane=0 "0C 12 133" \
	"controller-sends-long-writes controller-follows-clock" $all_lanes
kernel_is 6.1 || check "declared abilities are used" on_unknown xm25lu64c one_lane=0 "ED 32 80" "" \
	$all_lanes controller-sends-mixed-rates controller-follows-clock
check "lanes that are not sent" on_unknown xm25lu64c one_lane=1 "0B 02 133" failed
check "short transfers" on_unknown xm25lu64c short_transfers=1 "EB 02 133" ""
check "a refused clock is a fixed one" on_unknown em008lx one_setup=1 "CC 12 133" \
	controller-sends-long-writes spi-max-frequency=133000000 controller-follows-clock
kernel_is 6.1 || check "a mode that needs a slower clock is then left" on_unknown xm25lu64c \
	fixed_clock=1 "EB 02 133" fixed-clock controller-follows-clock controller-sends-mixed-rates

check "no write is wider than a read that has failed" no_wider_than_a_failed_read
check "a garbled program is an error" garbled_program
for trait in one_lane one_lane_writes split_writes short_transfers lanes_from_data dtr_as_str; do
	check "a power cut spares the neighbours of a write, with $trait" \
		cut_spares_neighbours $trait=1
done
check "writes are checked until one is varied" checked_until_varied

check "with a list of opcodes, xm25lu64c is left to the core" left_to_the_core
check "with a list of opcodes, em008lx is refused" refusal em008lx opcode_list=1 "opcode 70h"
check "a clock that stays too fast is named" refusal em008lx one_setup=1 "clock at 200000 kHz"
check "a clock too fast for a boot ROM's dummy cycles is named" \
	refusal em004lx one_lane=0 "lower spi-max-frequency" broken-flash-reset
check "dummy cycles that are not sent are named" refusal em008lx dummy_4bit=1 "dummy cycles" \
	broken-flash-reset spi-max-frequency=80000000
check "a chip select that drops is named" refusal xm25lu64c cs_per_byte=1 cs-gpios
check "xm25lu64c keeps to one clock" sticky_clock xm25lu64c "EB 02 133"
check "em008lx keeps to one clock" sticky_clock em008lx "CC 12 133"

check "a late refusal is EIO" late_refusal
check "a reset behind the controller's own 06h" reset_behind_own_write_enable
check "a unique ID that is read in words is refused" unique_id_in_words
check "wp-gpios holds lanes back" held_by xm25lu64c wp-gpios
check "broken-flash-reset holds 8D back" held_by em008lx broken-flash-reset
finish
