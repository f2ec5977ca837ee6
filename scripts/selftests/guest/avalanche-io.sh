#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Avalanche: I/O in each protocol, whatever settings the chip comes with.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# exercise PART BUS 'REGISTER=VALUE...' MODE [PROPERTY...]: MODE may be empty.
exercise()
{
	local state

	board "$1" "$2"
	read -ra state <<<"$3"
	set_registers "${state[@]}"
	scribble
	attach "${@:5}"
	[[ -z $4 ]] || equal "$(mode)" "$4"
	random_io 30
	clean
}

row()
{
	check "$1 on $2${3:+, $3}${5:+, ${*:5}}${4:+: $4}" exercise "$@"
}

# copy PART BUS [LATENCY]
copy()
{
	local writes=$((${3:-0} ? 1 : 0))

	board "$1" "$2"
	attach ${3:+"avalanche,read-latency-cycles=$3"}
	head -c "$(<"$chip/size")" /dev/urandom >/tmp/image
	flashcp /tmp/image /dev/mtd0
	cmp /tmp/image "$chip/array"
	random_io 100
	mramctl info
	mramctl regs

	# The opt-in is written once, not at each probe.
	echo 1 >"$chip/power_cycle"
	equal "$(field stats nonvolatile_register_writes) $(field stats violations)" "$writes 0"
}

# The lanes keep the last address bits, which must never read as Axh.
ends_in_a()
{
	local offset

	board as3016204 octal
	attach avalanche,read-latency-cycles=12
	store 0 4096
	store 0x1ff000 4096
	for offset in 0xa 0xaa 0x1ff00a 0x1ffffa; do
		cmp -n 6 -i $((offset % 4096)):$((offset)) "$noise" /dev/mtd0
		equal "$(field registers xip)" 0x00
	done
	equal "$(field stats violations)" 0
}

# Only data can show which lanes the mode byte of 1-1-4 takes.
mixed_unconfirmed()
{
	board as3004204 quad
	set_registers cr2=12 mode_byte_on_data_lanes=1
	echo 1 >"$chip/quiet"
	attach spi-tx-bus-width=1
	equal "$(<"$attrs/read_protocol")" 1S-1S-4S
	fails "Input/output error" store 0 4096

	mramctl reset
	equal "$(<"$attrs/read_protocol")" 1S-1S-1S
	random_io 10
}

tx1=spi-tx-bus-width=1
dual="spi-tx-bus-width=2 spi-rx-bus-width=2"
row as3004204  spi       ""       "1S-1S-1S@50 1S-1S-1S@50 0"
row as3004204  spi       "cr2=12" "1S-1S-1S@108 1S-1S-1S@108 12"
row as3004204s quad      ""       "1S-1S-1S@40 1S-4S-4S@40 0" spi-max-frequency=108000000
row as3004204  quad      "cr2=12" "1S-4S-4S@108 1S-4S-4S@108 12"
row as3004204  quad      "cr2=8"  "1S-2S-2S@108 1S-4S-4S@108 8"
row as3004204  quad      "cr2=15" "1S-1S-4S@108 1S-1S-1S@108 15" $tx1
row as3004204  quad      "cr2=9"  "2S-2S-2S@108 2S-2S-2S@108 9" "$dual" avalanche,dpi
row as3016204  octal     "cr2=13" "4S-4S-4S@108 4S-4S-4S@108 13" avalanche,qpi
row as3016204  octal     "cr2=12 cr3=0x71 cr4=0x04" "1S-4S-4S@108 1S-4S-4S@108 12"
row as1004204  octal-dtr "cr2=12 cr3=0x14 cr4=0x06" "1S-4S-4S@108 1S-4S-4S@108 12"
row as3004204  quad      "cr2=5 short_latency_hz=13000000" "1S-1S-1S@13 1S-4S-4S@13 5"
if ! kernel_is 6.1; then
	row as3004204  any ""       "1S-1S-1S@50 1S-4S-4S@108 0"
	row as3004204  any "cr2=12" "1S-4D-4D@54 1S-4D-4D@54 12" spi-max-frequency=54000000
	row as3004204s any "cr2=15" "4S-4D-4D@27 4S-4D-4D@27 15" spi-max-frequency=27000000 \
		avalanche,qpi
	row as3004204  any "cr2=9"  "1S-1D-1D@40 1S-1D-1D@40 9" spi-max-frequency=40000000 \
		$tx1 spi-rx-bus-width=1
fi

parts=(as3001204)
full && parts+=(as3004204 as3008204 as3016204 as1001204sp as1004204s as1008204p as1016204s)
for part in "${parts[@]}"; do
	for bus in "${buses[@]}"; do
		check "flashcp to $part on $bus" copy "$part" "$bus"
		check "flashcp to $part on $bus, with fast reads" copy "$part" "$bus" 12
	done
done
if full; then
	for latency in {8..15}; do
		for bus in "${buses[@]}"; do
			row as3016204 "$bus" "cr2=$latency" ""
			row as3016204 "$bus" "cr2=$latency cr3=0x70" "" $tx1 avalanche,qpi
		done
	done
fi
check "reads from addresses that end in Ah" ends_in_a
check "1S-1S-4S with another mode byte fails a write, until a reset" mixed_unconfirmed
finish
