#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The mode that spi-mram chooses at probe, on boards and controllers that may not do what they
# claim. It tests a mode by reading alone, and keeps it.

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

# reads_in COMMAND...: print how many bytes of the array the chip sends meanwhile.
reads_in()
{
	local before

	before=$(field stats bytes_read)
	"$@"
	echo $(($(field stats bytes_read) - before))
}

blank_chip()
{
	board as3004204 quad
	set_registers cr2=12
	attach
	equal "$(protocols) $(reasons)" "1S-4S-4S 1S-4S-4S "
	equal "$(field stats bytes_written)" 0

	# Writes are read back until one has had varied data.
	(($(reads_in dd if=/dev/zero of=/dev/mtd0 bs=512 count=1 status=none) >= 512))
	(($(reads_in store 0x30000 512) >= 512))
	equal "$(reads_in store 0x30000 512) $(protocols)" "0 1S-4S-4S 1S-4S-4S"
	clean
}

# IO3 is stuck high, and the stored data has only ones on it.
lanes_unexercised()
{
	board as3004204 quad
	set_registers cr2=12
	printf '\xee\xfe\xee' | dd of="$chip/array" conv=notrunc status=none
	attach
	echo 0x08 >"$chip/faults/stuck_high"
	echo 1 >"$chip/quiet"

	fails "Input/output error" store 0x1000 4096
	contains "$(dmesg)" "do not read back as written"
	equal "$(protocols)" "1S-4S-4S 1S-4S-4S"
}

# With data on the chip, the probe finds the stuck lane.
lane_stuck()
{
	board as3004204 quad
	set_registers cr2=12
	store $(($1)) 256 "$chip/array"
	echo 0x08 >"$chip/faults/stuck_high"
	echo 1 >"$chip/quiet"
	attach
	equal "$(protocols) $(reasons)" "1S-2S-2S 1S-2S-2S failed"
	random_io 5
}

# disturbed_probe FAULT: a fault at any point of the probe does not cost the mode.
disturbed_probe()
{
	local nth left=0

	for ((nth = 20 + seed % 7; !left; nth += $(scale 13 1))); do
		board as3001204 quad
		set_registers cr2=12
		scribble
		echo 1 >"$chip/quiet"
		echo "$nth" >"$chip/faults/$1"
		declare_device
		left=$(<"$chip/faults/$1")
		echo 0 >"$chip/faults/$1"
		[[ $(dmesg) != *"cannot read the ID"* ]] || continue
		equal "$(protocols)" "1S-4S-4S 1S-4S-4S"
		cmp -n 4096 "$noise" /dev/mtd0
	done
}

# dtr_writes LATENCY PROTOCOLS: wired as on the i.MX8M EVK.
dtr_writes()
{
	board as3016204 any
	set_registers cr2="$1"
	scribble
	attach spi-tx-bus-width=1 spi-rx-bus-width=4 spi-max-frequency=80000000
	equal "$(protocols)" "$2"
	stores_only 0x123400 256
}

# A write on four lanes would go on one, and so over four times its range.
one_lane_writes()
{
	unknown_board em004lx one_lane_writes
	scribble
	attach "$quad"
	equal "$(protocols) $(field stats bytes_written)" "1S-1S-4S 1S-1S-1S 0"
	contains "$(reasons)" controller-sends-all-lanes
	stores_only 0x1234 700
}

# The controller reads on one lane whatever it is asked for, which a blank chip cannot show.
blank_one_lane()
{
	unknown_board em004lx one_lane
	attach "$quad"
	fails "Input/output error" store 0x1000 400
	blank 0 0x1000
	blank $((0x1000 + 400)) 0x1000
}

# short_transfers [PROPERTY]: the controller reads one byte at a time, or a multiple of 16.
short_transfers()
{
	unknown_board em004lx short_transfers
	scribble
	attach spi-max-frequency=50000000 "$@"
	stores_only 0x1001 300
	(($#)) || otp_write 0 calibration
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

# not_stranded TRAIT...: 8D is entered only after eight lanes have been tested, and can be left.
not_stranded()
{
	local powered_up

	unknown_board em128lx "$@"
	powered_up=$(<"$chip/registers")
	scribble
	attach
	stores_only 0 4096
	stores_only 0x7ffffd 600
	[[ $(protocols) != *D* ]]
	detach
	equal "$(<"$chip/registers")" "$powered_up"
}

# long_reads MOST-OPERATIONS [TRAIT]: part of the latency is read as data. A controller that
# splits such a read repeats the latency, so it gets four bytes at a time.
long_reads()
{
	local ops

	unknown_board as3001204 "${@:2}"
	set_registers cr2=12
	scribble
	attach spi-tx-bus-width=1 spi-rx-bus-width=1
	ops=$(field stats ops)
	cmp -n 4096 "$noise" <(head -c 4096 /dev/mtd0)
	(($(field stats ops) - ops <= $1))
	stores_only 0x2001 300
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

check "a blank chip gets its fast mode at probe" blank_chip
check "a lane that no data has tested fails the first write" lanes_unexercised
for place in 0 0x30000 0x7ff00; do
	check "data at $place shows a stuck lane" lane_stuck $place
done
for fault in fail_op brown_out_op; do
	check "$fault in the probe" disturbed_probe $fault
done
check "no read can test double rate at latency 0" dtr_writes 0 "1S-1S-1S 1S-1S-1S"
if ! kernel_is 6.1; then
	check "writes get double rate only with reads" dtr_writes 12 "1S-1S-4S 1S-1S-1S"
fi
check "an unknown controller writes on one lane" one_lane_writes
check "lanes that are not sent fail a blank chip's first write" blank_one_lane
check "a controller with short transfers" short_transfers
check "the same, with 16 dummy cycles" short_transfers broken-flash-reset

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
check "long reads with an odd latency" long_reads 40
check "short ones, where the controller splits them" long_reads 6000 split_reads
check "a fixed clock, Avalanche" fixed_clock as3004204 50 "1S-1S-1S@50 1S-1S-1S@50 0"
check "a fixed clock that is too fast" refused "clock is fixed at 108000 kHz" as3004204 fixed_clock
check "a list of opcodes" refused "cannot send opcode" em004lx opcode_list
check "a chip select that drops" refused "try cs-gpios" as3004204 cs_per_byte
check "a controller's own error code becomes EIO" late_failure
check "an OTP error does not fail the probe" otp_error
finish
