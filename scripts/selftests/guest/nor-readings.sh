#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups under each reading of what the datasheets leave open.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# works PART BUS MODE "SETTING..." [PROPERTY...]
works()
{
	nor_board "$1" "$2"
	scribble
	# shellcheck disable=SC2086
	set_registers $4
	attach "${@:5}"
	equal "$(nor_mode)" "$3"
	echo 0 >"$chip/trace"
	random_io "$(scale 6 20)"
	equal "$(count '.*reset-io3')" 0
	clean
}

# package DFN VCR8 MODE [PROPERTY...]: only a DFN has its reset pin turned off.
package()
{
	works em008lxq quad "$3" dfn="$1" "${@:4}"
	equal "$(field registers vcr8)" "$2"
}

# Four lanes are written before any read can be proven.
blank_dfn()
{
	nor_board em008lxq quad
	set_registers dfn=1
	attach
	echo 0 >"$chip/trace"
	head -c 4096 /dev/zero >/dev/mtd0
	cmp -n 4096 /dev/zero "$chip/array"
	equal "$(count '.*reset-io3')" 0
}

# both_dies MODE SETTING...: also after a reset
both_dies()
{
	works em128lx octal-dtr "$1" "${*:2}"
	echo 1 >"$chip/quiet"
	brown_out
	store 0x7ffe01 0x801
	stored 0x7ffe01 0x801
	cmp -n $((0x801)) -i 0:$((0x7ffe01)) "$noise" /dev/mtd0
	mtd_debug erase /dev/mtd0 0x7f0000 0x20000
	blank 0x7ffe01 0x801
}

# locks_both_dies SETTING...
locks_both_dies()
{
	nor_board em128lx quad
	set_registers "$@"
	attach
	flash_lock /dev/mtd0
	equal "$(field registers die0_status) $(field registers die1_status)" "0x54 0x54"
	flash_unlock /dev/mtd0
	equal "$(field registers die0_status) $(field registers die1_status)" "0x00 0x00"
	equal "$(<"$chip/violations")" ""
}

one_die_protected()
{
	nor_board em128lx quad
	set_registers die1_status=0x04 per_die_writes=2
	attach
	equal "$(<"$attrs/protected_range")" "0xff0000 0x10000"
	fails "Read-only file system" store 0xfefff0 32
	flash_unlock /dev/mtd0
	store 0xfefff0 32
	stored 0xfefff0 32
}

# wp_holds WP-IN-DUAL
wp_holds()
{
	nor_board em008lx quad
	set_registers wp_in_dual="$1" status=0x84 wp_low=1
	scribble
	attach spi-rx-bus-width=2 spi-tx-bus-width=2
	fails "Operation not permitted" flash_unlock /dev/mtd0
	equal "$(field registers status)" 0x84
}

# dummy_counts PART BUS [PROPERTY...]
dummy_counts()
{
	local counts=(9 31) count

	! full || counts+=(0 1 2 4 7 8 12 15 16 23 30 32)
	nor_board "$1" "$2"
	scribble
	for count in "${counts[@]}"; do
		echo "count $count"
		set_registers nvcr1="$count" vcr1="$count"
		attach broken-flash-reset "${@:3}"
		cmp -n 4099 -i 1 "$noise" /dev/mtd0
		detach
	done
	clean
}

# spi-fsl-qspi keeps its clock, and only 13h is left for a count that fills no whole bytes.
dummy_counts_at_one_clock()
{
	nor_board em008lx spi-fsl-qspi
	set_registers nvcr1=9 vcr1=9
	declare_device broken-flash-reset spi-max-frequency=100000000
	contains "$(dmesg)" "lower spi-max-frequency"

	nor_board em008lx spi-fsl-qspi
	scribble
	set_registers nvcr1=9 vcr1=9
	attach broken-flash-reset spi-max-frequency=60000000
	cmp -n 4099 -i 1 "$noise" /dev/mtd0
	clean
}

otp_dump()
{
	dd if="$(echo /sys/bus/nvmem/devices/*user-otp*)/nvmem" bs=3072 count=1 status=none
}

full_security_registers()
{
	nor_board xm25lu64c quad
	attach
	otp_write 1280 far
	attach
	otp_write 2050 near
	equal "$(otp_dump | tr -d '\377') $(otp_dump | tail -c +1281 | head -c 3)" "farnear far"
}

# With IO0 pulled down and IO1 up, the mode byte of EBh asks for a continuous read.
idle_mode_byte()
{
	nor_board xm25lu64c quad
	scribble
	echo 1 >"$chip/faults/pulled_low"
	attach
	equal "$(nor_mode)" "6B 32 133"
	contains "$(<"$attrs/held_back")" "failed: read EBh"
	clean
}

quiet_after_resume()
{
	nor_board xm25lu64c any
	set_registers time_percent=300 resume_quiet_us=1000 suspended_erase=8
	scribble
	attach
	# Long enough for several readers to start, also on a busy host
	mtd_debug erase /dev/mtd0 0x40000 0x60000 &
	while kill -0 $! 2>/dev/null; do
		cmp -n 65536 "$noise" /dev/mtd0
	done
	wait $!
	(($(count 7a) > 1))
	clean
}

# What a JESD252 reset leaves: registers that read as stored, and do not act.
after_jesd252="vcr0=0xe7 vcr1=13 vcr5=0xfe vcr7=0xfc overridden=0x1e3"

dmesg --console-level 3
sample_if_quick
check "a DFN on four lanes" package 1 0xfd "EC 3E 133"
check "a DFN that is only read on four lanes" package 1 0xfd "6C 12 133" spi-tx-bus-width=1
check "a DFN with broken-flash-reset" package 1 0xfd "EC 3E 133" broken-flash-reset
check "a BGA keeps its RESET# on four lanes" package 0 0xff "EC 3E 133"
check "a blank DFN" blank_dfn
for load in 0 1; do
	check "after a JESD252 reset, load_all=$load" \
		works em008lx spi "0C 12 133" "load_all=$load $after_jesd252"
done
check "four address bytes by command, and load_all" works em008lx quad "EC 3E 133" "load_all=1 addr4=1"

differ=(die1_{nv,v}cr{1=5,5=0xfe,7=0xfc,8=0x7e})
check "dies that differ" both_dies "0C 12 200" "${differ[@]}" load_all=1 strict_dies=1
check "dies that differ, and are written one by one" \
	both_dies "CC 8E 133" "${differ[@]}" per_die_writes=1 strict_busy=2
check "dies that boot in different protocols" both_dies "0C 12 200" die1_nvcr0=0xfb
check "a DFN whose dies boot in quad, and are written one by one" \
	works em128lxq quad "EC 3E 133" "dfn=1 per_die_writes=1 nvcr0=0xfb vcr0=0xfb"
check "only status reads while a status write is under way" locks_both_dies strict_busy=2
check "a status write that reaches one die" locks_both_dies per_die_writes=2 strict_busy=1
check "protection on one die alone" one_die_protected
for dual in 0 1; do
	check "WP# holds on two lanes, wp_in_dual=$dual" wp_holds $dual
done

check "revision 3.2 allows 133 MHz with 16 dummy cycles" \
	works em064lx spi "0C 12 133" "" broken-flash-reset
check "revision 1.4 does not" works em128lx spi "0C 12 90" "" broken-flash-reset
check "any stored dummy count, revision 3.2" dummy_counts em008lx quad
check "any stored dummy count, revision 1.4" dummy_counts em004lx spi
! grep -qw spi-fsl-qspi "$sim/buses" ||
	check "an odd dummy count, at one clock" dummy_counts_at_one_clock

check "security registers of 1024 bytes" full_security_registers
check "idle lanes that spell a mode byte" idle_mode_byte
check "a millisecond of quiet after a resume" quiet_after_resume
finish
