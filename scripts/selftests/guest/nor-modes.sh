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

# expect OFFSET LENGTH: do to that what "store" does.
expect()
{
	store "$1" "$2" /tmp/expected
}

as_expected()
{
	cmp -n 1M /tmp/expected "$chip/array"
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

# moves_up_at_a_write PART BEFORE AFTER
moves_up_at_a_write()
{
	nor_board "$1" quad
	attach
	equal "$(nor_mode) $(reasons)" "$2 no-data"

	# Zeros on a blank chip read the same through any lanes and any dummy cycles.
	head -c 1024 /dev/zero | dd of=/dev/mtd0 bs=1024 seek=8 conv=notrunc status=none
	equal "$(nor_mode) $(reasons)" "$2 no-data"

	store 0x40001 300
	equal "$(nor_mode) $(reasons)" "$3 "
	cmp -n 300 -i 0:$((0x40001)) "$noise" /dev/mtd0
	clean
}

# The middle of the chip has data, which probing does not look at.
data_in_the_middle()
{
	nor_board "$@"
	store 0x40000 4096 "$chip/array"
	attach
}

read_the_middle()
{
	dd if=/dev/mtd0 of=/tmp/read bs=4096 skip=64 count=1 status=none
}

moves_up_at_a_read()
{
	data_in_the_middle xm25lu64c quad
	equal "$(nor_mode)" "0B 02 133"
	read_the_middle
	cmp -n 4096 "$noise" /tmp/read
	equal "$(nor_mode)" "EB 32 133"
	clean
}

# disturbed FAULT STRIDE PART MODE: wherever in the proof the fault comes, the end is the same.
disturbed()
{
	local nth=$((seed % $2)) left=0

	data_in_the_middle "$3" quad
	echo 1 >"$chip/quiet"
	while ((!left)); do
		echo $((nth += $2)) >"$chip/faults/$1"
		! read_the_middle || cmp -n 4096 "$noise" /tmp/read
		left=$(<"$chip/faults/$1")
		echo 0 >"$chip/faults/$1"

		read_the_middle
		cmp -n 4096 "$noise" /tmp/read
		equal "$(nor_mode) $(<"$held_back")" "$4 "
		attach
	done
	((nth > 3 * $2))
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

# The ID does not tell that a part ignores commands on eight lanes, and no read has yet.
blank_quad_only_part()
{
	nor_board em008lxq octal
	snapshot
	attach
	store 0x1001 300
	expect 0x1001 300
	as_expected
	equal "$(nor_mode)" "EC 3E 133"
	clean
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

# Eight lanes have not been seen to work, so nothing could get the chip out of 8D.
no_8d_unproven()
{
	nor_unknown_board em008lx "$1"
	[[ $2 == blank ]] || scribble
	attach
	equal "$(nor_mode) $(grep -c '^81.* 8D' "$chip/trace") $(field registers vcr0)" \
		"0C 12 133 0 0xff"
}

# garbled_write PART OFFSET MODE [PROPERTY...]: the neighbours are put back.
garbled_write()
{
	nor_unknown_board "$1" one_lane_writes=1
	scribble
	store $(($(<"$chip/size") - 4096)) 4096 "$chip/array"
	head -c 100 /dev/zero | tr '\0' '\377' |
		dd of="$chip/array" bs=100 seek=$(($2)) oflag=seek_bytes conv=notrunc status=none
	snapshot
	attach "${@:4}"

	store "$2" 100
	expect "$2" 100
	as_expected
	store 0x90000 300
	expect 0x90000 300
	as_expected
	equal "$(nor_mode)" "$3"
	contains "$(<"$held_back")" "failed: write"
}

# Ones over ones look right however they are sent, so the next write is still read back.
checked_until_varied()
{
	nor_unknown_board em008lx one_lane_writes=1
	scribble
	snapshot
	attach
	head -c 64 /dev/zero | tr '\0' '\377' |
		dd of=/dev/mtd0 bs=64 seek=$((0x90000 / 64)) conv=notrunc status=none
	equal "$(nor_mode)" "7C 84 133"
	store 0x1000 64
	expect 0x1000 64
	as_expected
}

# unchecked_after PART FILE BLOCK: once its start is stored, more of such data costs no read-back.
unchecked_after()
{
	nor_board "$1" octal
	scribble
	attach
	dd if="$2" of=/dev/mtd0 bs=4K count=1 seek=$(($3)) status=none
	echo 0 >"$chip/trace"
	dd if="$2" of=/dev/mtd0 bs=4K count=1 seek=$(($3 + 1)) status=none
	cmp -n 4096 -i 0:$((($3 + 1) * 4096)) "$2" "$chip/array"
	equal "$(count '\(cc\|eb\) ')" 0
}

disturbed_garbling()
{
	nor_unknown_board em004lx one_lane_writes=1
	scribble
	disturbed_write "$1" "$(scale 37 1)" 0x1234 100
}

# The byte that tests for a window is put back, and on flash its sector.
disturbed_window_test()
{
	nor_unknown_board "$2" window_aliases=0x40000
	store 0x1100 100 "$chip/array"
	disturbed_write "$1" "$(scale 29 1)" 0x41108 16
}

# IO3 is broken, and text cannot prove eight lanes.
no_wider_than_a_failed_read()
{
	nor_board em008lx octal
	head -c 1M /dev/zero >"$chip/array"
	dd if="$0" of="$chip/array" conv=notrunc status=none
	echo 8 >"$chip/faults/stuck_high"
	attach
	equal "$(nor_mode)" "BC 12 133"
}

# window_at_probe TRAIT PART: what lies within it works, as with the stock driver.
window_at_probe()
{
	nor_unknown_board "$2" "$1=0x40000"
	scribble
	attach
	contains "$(dmesg)" "addresses from 0x40000 are out of reach"
	snapshot
	fails "Input/output error" dd if=/dev/mtd0 bs=1 skip=$((0x40000)) count=1
	fails "Input/output error" store 0x90000 16
	as_expected
	cmp -n $((0x40000)) "$noise" /dev/mtd0
	mtd_debug erase /dev/mtd0 0x30000 0x10000
	store 0x3ff00 256
	stored 0x3ff00 256
}

# late_window PART COMMAND...: the chip looks blank at probe, and COMMAND is beyond the window.
late_window()
{
	nor_unknown_board "$1" window_aliases=0x40000
	store 0x1100 100 "$chip/array"
	snapshot
	attach
	fails "Input/output error" "${@:2}"
	as_expected
	contains "$(dmesg)" "addresses from 0x40000 are out of reach"
	fails "Input/output error" dd if=/dev/mtd0 bs=1 skip=$((0x41100)) count=1
	store 0x2000 100
	stored 0x2000 100
}

left_to_the_core()
{
	nor_unknown_board xm25lu64c opcode_list=1
	scribble
	attach
	equal "$(dmesg | grep -c "generic flash: the controller cannot send opcode 35h")" 1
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

# The clock is so slow that the controller may poll by itself.
hidden_timeout()
{
	nor_unknown_board em008lx poll_hides_timeout=1
	attach spi-max-frequency=10000000 spi-tx-bus-width=1
	set_registers write_busy_ns=4000000000
	fails "timed out" store 0x1000 16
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
	((nth > 8))
}

# MTD asks for the size of the OTP area as the very last step of a probe.
error_at_the_end_of_a_probe()
{
	nor_board xm25lu64c quad
	scribble
	attach
	field stats ops >/tmp/ops
	nor_board xm25lu64c quad
	scribble
	cat /tmp/ops >"$chip/faults/fail_op"
	attach
	equal "$(<"$chip/faults/fail_op") $(nor_mode)" "0 EB 32 133"
	contains "$(flash_otp_info -u /dev/mtd0)" "size = 1024"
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
	faulty xm25lu64c garble_dtr_reads=1 "EB 32 50" "EDh in 1S-4D-4D" spi-max-frequency=50000000
check "em008lx leaves a double rate that is garbled" \
	faulty em008lx garble_dtr_reads=1 "CC 8E 133" "0Ch in 8D-8D-8D"
check "a stuck lane leaves two" faulty xm25lu64c stuck_high=8 "3B 02 133" "6Bh in 1S-1S-4S"

check "a blank xm25lu64c moves up at a write" moves_up_at_a_write xm25lu64c "0B 02 133" "EB 32 133"
check "a blank em008lx moves up at a write" moves_up_at_a_write em008lx "0C 34 133" "EC 3E 133"
check "a chip moves up at a read" moves_up_at_a_read
check "a bus error in a proof" disturbed fail_op "$(scale 4 1)" xm25lu64c "EB 32 133"
check "a reset in a proof" disturbed brown_out_op "$(scale 9 1)" em004lx "EC 3E 133"
check "the tuning pattern proves 8D on a blank chip" pattern 0 "0C 12 200"
check "the tuning pattern slows 8D down" pattern 900 "0C 12 133" "slower-clock: read 0Ch in 8D"
check "a blank quad-only part on eight lanes" blank_quad_only_part

check "xm25lu64c on an unknown controller" on_unknown xm25lu64c one_lane=0 "EB 02 133" $all_lanes
check "em008lx on an unknown controller" on_unknown em008lx one_lane=0 "0C 12 133" \
	"controller-sends-long-writes controller-follows-clock"
kernel_is 6.1 || check "declared abilities are used" on_unknown xm25lu64c one_lane=0 "ED 32 80" "" \
	$all_lanes controller-sends-mixed-rates controller-follows-clock
check "lanes that are not sent" on_unknown xm25lu64c one_lane=1 "0B 02 133" failed
check "8D that is sent at single rate" on_unknown em008lx dtr_as_str=1 "CC 84 133" failed
check "8D without its lone opcodes" on_unknown em008lx lanes_from_data=1 "CC 84 133" failed
check "short transfers" on_unknown xm25lu64c short_transfers=1 "EB 02 133" ""
check "a refused clock is a fixed one" on_unknown em008lx one_setup=1 "0C 12 133" \
	controller-sends-long-writes spi-max-frequency=133000000 controller-follows-clock
kernel_is 6.1 || check "a mode that needs a slower clock is then left" on_unknown xm25lu64c \
	fixed_clock=1 "EB 02 133" fixed-clock controller-follows-clock controller-sends-mixed-rates
check "no 8D on a blank chip without known lanes" no_8d_unproven one_lane=0 blank
check "no 8D where eight lanes have failed" no_8d_unproven one_lane=1 written

check "a garbled write is repaired" garbled_write em008lx 0x1001 "7C 12 133"
check "also where it wraps round the chip" garbled_write em008lx 0xfff90 "7C 12 133"
check "a garbled program is repaired by an erase" garbled_write xm25lu64c 0x1110 "6B 02 133" \
	$all_lanes
check "no write is wider than a read that has failed" no_wider_than_a_failed_read
for fault in fail_op brown_out_op; do
	check "$fault around a garbled write" disturbed_garbling $fault
	check "$fault in the test for a window, em008lx" disturbed_window_test $fault em008lx
	check "$fault in the test for a window, xm25lu64c" disturbed_window_test $fault xm25lu64c
done
check "zeros are checked once" unchecked_after em008lx /dev/zero 1
check "so is text, which leaves IO7 low" unchecked_after em008lx "$0" 1
check "writes are checked until one is varied" checked_until_varied

check "a window that aliases is found at probe" window_at_probe window_aliases xm25lu64c
check "a window that fails is found at probe" window_at_probe window_fails em008lx
check "a write finds a window" late_window em008lx store 0x41100 200
check "a program finds a window" late_window xm25lu64c store 0x41100 200
check "an erase finds a window" late_window xm25lu64c mtd_debug erase /dev/mtd0 0x41000 0x1000

check "with a list of opcodes, xm25lu64c is left to the core" left_to_the_core
check "with a list of opcodes, em008lx is refused" refusal em008lx opcode_list=1 "opcode 70h"
check "a clock that stays too fast is named" refusal em008lx one_setup=1 "clock at 200000 kHz"
check "a clock too fast for a boot ROM's dummy cycles is named" \
	refusal em004lx one_lane=0 "lower spi-max-frequency" broken-flash-reset
check "dummy cycles that are not sent are named" refusal em008lx dummy_4bit=1 "16 dummy cycles" \
	broken-flash-reset spi-max-frequency=80000000
check "a chip select that drops is named" refusal xm25lu64c cs_per_byte=1 cs-gpios
check "xm25lu64c keeps to one clock" sticky_clock xm25lu64c "EB 02 133"
check "em008lx keeps to one clock" sticky_clock em008lx "0C 12 133"

check "a late refusal is EIO" late_refusal
check "a poll that hides its time-out" hidden_timeout
check "a reset behind the controller's own 06h" reset_behind_own_write_enable
check "a bus error at the end of a probe" error_at_the_end_of_a_probe
check "a unique ID that is read in words is refused" unique_id_in_words
check "wp-gpios holds lanes back" held_by xm25lu64c wp-gpios
check "broken-flash-reset holds 8D back" held_by em008lx broken-flash-reset
finish
