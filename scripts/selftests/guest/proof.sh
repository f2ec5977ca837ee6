#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# spi-mram on boards and controllers that may not do what they claim: it uses a mode only
# once that is proven.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

quad="spi-tx-bus-width=4 spi-rx-bus-width=4"

protocols()
{
	echo "$(<"$attrs/read_protocol") $(<"$attrs/write_protocol")"
}

# stores_only OFFSET LENGTH: the write succeeds, and no other byte changes.
stores_only()
{
	cat "$chip/array" >/tmp/expected
	store "$1" "$2" /tmp/expected
	store "$1" "$2"
	cmp /tmp/expected "$chip/array"
}

# moves_up write|read: the data is far from both ends.
moves_up()
{
	board as3004204 quad
	set_registers cr2=12
	[[ $1 == write ]] || store 0x30000 4096 "$chip/array"
	attach
	equal "$(protocols) $(reasons)" "1S-1S-1S 1S-4S-4S no-data"

	# Uniform data proves nothing.
	head -c 4096 /dev/zero >/dev/mtd0
	equal "$(protocols)" "1S-1S-1S 1S-4S-4S"

	[[ $1 == read ]] || store 0x30000 4096
	cmp -n 4096 -i 0:$((0x30000)) "$noise" /dev/mtd0
	equal "$(protocols) $(reasons)" "1S-4S-4S 1S-4S-4S "
	contains "$(dmesg | tail -n 1)" "reads 1S-4S-4S (108000 kHz requested)"
	clean
}

# IO3 is stuck high, and this data has only ones on it.
lanes_unexercised()
{
	board as3004204 quad
	set_registers cr2=12
	printf '\xee\xfe\xee' | dd of="$chip/array" conv=notrunc status=none
	echo 0x08 >"$chip/faults/stuck_high"
	attach
	equal "$(<"$attrs/read_protocol")" 1S-1S-1S

	store 0x1000 4096
	equal "$(<"$attrs/read_protocol") $(reasons)" "1S-2S-2S failed"
	random_io 5
}

# A fault at any point of moving up leaves a chip that reads right, and moves up next time.
disturbed_move_up()
{
	local nth

	board as3001204 quad
	set_registers cr2=12
	echo 1 >"$chip/quiet"
	for ((nth = 2 + seed % 2; nth < 40; nth += $(scale 9 1))); do
		detach
		dd if=/dev/zero of="$chip/array" bs=4K seek=4 count=1 conv=notrunc status=none
		attach
		store 0x4000 4096 "$chip/array"
		echo "$nth" >"$chip/faults/$1"
		! dd if=/dev/mtd0 of=/tmp/got bs=4K skip=4 count=1 status=none ||
			cmp -n 4096 "$noise" /tmp/got
		echo 0 >"$chip/faults/$1"
		cmp -n 4096 -i 0:$((0x4000)) "$noise" /dev/mtd0
		[[ $(<"$attrs/read_protocol") != 1S-1S-1S ]]
	done
}

# The same where there is no slower mode to fall back on
disturbed_plain_proof()
{
	local nth

	unknown_board as3001204
	for ((nth = 2; nth < 30; nth += $(scale 5 1))); do
		detach
		dd if=/dev/zero of="$chip/array" bs=4K seek=4 count=1 conv=notrunc status=none
		attach
		store 0x4000 4096 "$chip/array"
		echo "$nth" >"$chip/faults/fail_op"
		dd if=/dev/mtd0 of=/dev/null bs=4K skip=4 count=1 status=none || true
		echo 0 >"$chip/faults/fail_op"
		cmp -n 4096 -i 0:$((0x4000)) "$noise" /dev/mtd0
	done
}

# dtr_writes GARBLE LATENCY PROTOCOLS: wired as on the i.MX8M EVK.
dtr_writes()
{
	board as3016204 any
	set_registers cr2="$2"
	scribble
	echo "$1" >"$chip/faults/garble_dtr_reads"
	attach spi-tx-bus-width=1 spi-rx-bus-width=4 spi-max-frequency=80000000
	equal "$(protocols)" "$3"
	stores_only 0x123400 256
}

# overrun OFFSET LENGTH: the write goes on one lane, and so over four times its range.
overrun()
{
	unknown_board em004lx one_lane_writes
	scribble
	attach "$quad"
	equal "$(protocols)" "1S-1S-4S 1S-1S-4S"
	stores_only "$1" "$2"
	equal "$(protocols) $(<"$attrs/write_errors")" "1S-1S-4S 1S-1S-1S 2"
	contains "$(<"$attrs/held_back")" "failed: 1S-1S-4S: it writes wrong data"
}

# The last page of a die, on a chip whose writes wrap there
overrun_in_a_die()
{
	unknown_board em128lx one_lane_writes
	set_registers strict_dies=1
	scribble
	attach "$quad"
	store 0x7fff00 256
	stored 0x7fff00 256
	stored 0 4096
}

disturbed_overrun()
{
	unknown_board em004lx one_lane_writes
	scribble
	disturbed_write "$1" "$(scale 37 1)" 0x1234 100 "$quad"
}

# An erase that changes nothing proves nothing, and one that runs on is undone.
erase_overrun()
{
	unknown_board em004lx one_lane_writes
	store 0 4096 "$chip/array"
	store 0x20000 0x400 "$chip/array"
	attach "$quad"
	mtd_debug erase /dev/mtd0 0x10000 0x100
	mtd_debug erase /dev/mtd0 0x20000 0x100
	blank 0x20000 0x100
	cmp -n $((0x300)) -i $((0x100)):$((0x20100)) "$noise" "$chip/array"
}

lost_write()
{
	board as3001204 quad
	attach
	flash_erase -q /dev/mtd0 0 1
	echo 0xd2 >"$chip/faults/drop_opcode"
	stores_only 0x100 1000
	equal "$(<"$attrs/write_protocol")" 1S-2S-2S
}

# lost_zeros blank|written: an erase, whether or not it changes the array, does not vouch for zeros.
lost_zeros()
{
	board as3001204 quad
	[[ $1 == blank ]] || store 0 0x2000 "$chip/array"
	attach
	flash_erase -q /dev/mtd0 0 1
	echo 0xd2 >"$chip/faults/drop_opcode"
	head -c 512 /dev/zero >/dev/mtd0
	cmp -n 512 /dev/zero "$chip/array"
}

# shapes PART LATENCY PROPERTIES MODE REASONS
shapes()
{
	unknown_board "$1"
	[[ -z $2 ]] || set_registers cr2="$2"
	scribble
	attach "$3"
	equal "$(mode)" "$4"
	equal "$(reasons)" "$5"
	equal "$(mramctl info --json | jq -r '.held_back[] | sub(":.*"; "")' | xargs)" "$5"
	equal "$(mramctl info | sed -n 's/^held back: *\([^:]*\).*/\1/p' | xargs)" "${5:-nothing}"
	random_io 10
	clean
}

nothing_unusual()
{
	unknown_board as3004204
	set_registers cr2=14
	scribble
	attach spi-tx-bus-width=1
	store 0x1080 0x1000
	cmp -n 4096 -i 0:$((0x1080)) "$noise" /dev/mtd0

	equal "$(grep -c '^00 ' "$chip/trace" || true)" 0
	equal "$(sed -n 's/^02 .* len=\([0-9]*\).*/\1/p' "$chip/trace" | sort -nu | xargs)" "128 256"
	equal "$(grep -o 'hz=[0-9]*' "$chip/trace" | sort -u)" hz=25000000
}

# not_stranded TRAIT...: 8D is entered only after eight lanes are proven, and can be left.
not_stranded()
{
	local powered_up

	unknown_board em128lx "$@"
	powered_up=$(<"$chip/registers")
	attach
	equal "$(protocols)" "1S-1S-1S 1S-1S-1S"
	stores_only 0 4096
	stores_only 0x7ffffd 600
	[[ $(protocols) != *D* ]]
	detach
	equal "$(<"$chip/registers")" "$powered_up"
}

# long_reads REASON [TRAIT]: part of the latency is read as data, which a new piece would repeat.
long_reads()
{
	unknown_board as3001204 "${@:2}"
	set_registers cr2=12
	printf '\xff\x12\xff\xff\x34\xff\xff\x56\xff\xff\x78' |
		dd of="$chip/array" bs=4K seek=1 conv=notrunc status=none
	attach spi-tx-bus-width=1 spi-rx-bus-width=1
	cmp -n 64 -i 4090 /dev/mtd0 "$chip/array"
	contains "$(<"$attrs/held_back")" "no-data: long reads"

	stores_only 0x2001 300
	cmp -n 300 -i 0:$((0x2001)) "$noise" /dev/mtd0
	equal "$(grep 'long reads' "$attrs/held_back" | cut -d: -f1)" "$1"
}

# fixed_clock PART MHZ MODE
fixed_clock()
{
	unknown_board "$1" fixed_clock
	echo 0 >"$chip/quiet"
	scribble
	attach "$quad spi-max-frequency=${2}000000"
	equal "$(mode)" "$3"
	contains "$(reasons)" fixed-clock
	random_io 10
	clean
}

# refused MESSAGE PART TRAIT [PROPERTY...]
refused()
{
	local before

	unknown_board "$2" "$3"
	scribble
	before=$(cksum <"$chip/state")
	declare_device "${@:4}"
	[[ ! -e /dev/mtd0 ]]
	contains "$(dmesg)" "$1"
	equal "$(cksum <"$chip/state")" "$before"
}

# These reads start early, and so can get past the end of a window.
alias_with_latency()
{
	unknown_board as3016204 window_aliases=0x100000
	set_registers cr2=12
	scribble
	declare_device
	[[ ! -e /dev/mtd0 ]]
	contains "$(dmesg)" "window is smaller"
}

# Only a write can show this, since all of the chip reads alike.
blank_alias()
{
	unknown_board as3016204 window_aliases=0x100000
	attach
	fails "Input/output error" store 0x180000 64
	blank 0 0x200000
	contains "$(dmesg)" "window is smaller than the chip"
	fails "Input/output error" head -c 1 /dev/mtd0
}

hidden_timeout()
{
	unknown_board em008lx poll_hides_timeout
	attach
	store 0 16
	set_registers write_busy_ns=1000000000
	fails "Connection timed out" store 16 16
}

# The window shrinks, and reads beyond it fail with the controller's own code.
late_failure()
{
	unknown_board as3016204 window_fails=0x8000000
	set_registers cr2=12
	scribble
	attach
	echo 0x10000 >"$chip/traits/window_fails"
	fails "Input/output error" dd if=/dev/mtd0 of=/dev/null bs=1K skip=128 count=1
}

# Once a probe has logged its mode, it reads the OTP areas. Fail each of those operations.
otp_error()
{
	local ops nth warnings=0

	board as3001204 spi
	attach
	ops=$(field stats ops)
	for ((nth = ops; ; nth--)); do
		board as3001204 spi
		echo "$nth" >"$chip/faults/fail_op"
		declare_device
		[[ $(dmesg) == *"reads 1S-1S-1S"* ]] || break
		[[ $(dmesg) != *"cannot read an OTP area"* ]] || ((++warnings))
		otp_write 0 A
	done
	((warnings >= 2))
}

bad_property()
{
	unknown_board em004lx
	declare_device controller-sends-long-writes
	[[ ! -e /dev/mtd0 ]]
	contains "$(dmesg)" "controller-sends-long-writes must be a number of bytes"
}

# Many of these provoke errors, and the guest's console is slow.
dmesg --console-level 3

check "a blank chip moves up once it is written" moves_up write
check "and once data is read from it" moves_up read
check "data has to have both levels on each lane" lanes_unexercised
for fault in fail_op brown_out_op; do
	check "$fault while moving up" disturbed_move_up $fault
	check "$fault around a write that runs on" disturbed_overrun $fault
done
check "fail_op while proving the only mode" disturbed_plain_proof
check "no read can prove double rate at latency 0" dtr_writes 0 0 "1S-1S-1S 1S-1S-1S"
if ! kernel_is 6.1; then
	check "a slower read proves double rate for writes" dtr_writes 0 12 "1S-1S-4S 1S-1D-1D"
	check "or disproves it" dtr_writes 1 12 "1S-1S-4S 1S-1S-1S"
fi
check "a first write that runs on is repaired" overrun 0x1234 700
check "also round the end of the array" overrun 0x7ffc0 64
check "and round the end of a die" overrun_in_a_die
check "an erase that runs on is repaired" erase_overrun
check "an erase does not prove the writes that follow" lost_write
check "nor uniform ones, on a blank chip" lost_zeros blank
check "nor on a written chip" lost_zeros written

can=controller-sends
check "an unknown controller, Avalanche" shapes as3004204 12 "$quad" "1S-4S-4S@25 1S-1S-1S@25 12" \
	"$can-all-lanes $can-long-writes $can-mode-byte controller-follows-clock"
check "an unknown controller, Everspin" shapes em004lx "" "" "8D-8D-8D@133 8D-8D-8D@133 9" \
	"$can-long-writes controller-follows-clock"
check "a board that vouches for its controller" shapes as3004204 12 \
	"$quad $can-all-lanes $can-long-writes=4096 $can-mode-byte controller-follows-clock" \
	"1S-4S-4S@108 1S-4S-4S@108 12" ""
check "an unknown controller gets nothing that spi-nor does not send" nothing_unusual
check "a property without its number is refused" bad_property

check "double rate that is not sent" not_stranded dtr_as_str
check "lanes that are not sent" not_stranded one_lane
check "lone opcodes that are not sent" not_stranded lanes_from_data
check "neither double rate nor lone opcodes" not_stranded dtr_as_str lanes_from_data
check "long reads wait for data that can prove them" long_reads ""
check "or disprove them" long_reads failed split_reads
check "a fixed clock, Avalanche" fixed_clock as3004204 50 "1S-1S-1S@50 1S-1S-1S@50 0"
check "a fixed clock that is too fast" refused "clock is fixed at 108000 kHz" as3004204 fixed_clock
check "a list of opcodes" refused "cannot send opcode" em004lx opcode_list
check "a chip select that drops" refused "try cs-gpios" as3004204 cs_per_byte
check "a small window" refused "window is smaller" as3016204 window_aliases=0x100000
check "a small window, with a latency" alias_with_latency
check "a small window on a blank chip" blank_alias
check "a poll that hides its time-out" hidden_timeout
check "a controller's own error code becomes EIO" late_failure
check "an OTP error does not fail the probe" otp_error
finish
