#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# spi-mram under the other reading of each point that the datasheets leave open.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# stored_as PART BUS REGISTER=VALUE...: a chip with data, that has come up so.
stored_as()
{
	board "$1" "$2"
	scribble
	set_registers "${@:3}"
	echo 1 >"$chip/power_cycle"
}

# Only a read that ends at the zeros resets this chip. A write's read-back would fail for it.
seldom_low()
{
	board em008lxq quad
	printf '\x88\x99\xaa\xbb\xcc\xdd\xee\xff%.0s' {1..128} >/tmp/high
	dd if=/dev/zero of=/tmp/high bs=1 count=2 seek=500 conv=notrunc status=none
	dd if=/tmp/high of="$chip/array" conv=notrunc status=none
	set_registers dfn=1
	attach spi-tx-bus-width=1
	equal "$(field registers vcr8) $(<"$attrs/read_protocol")" "0xfd 1S-1S-4S"
	clean
}

# package DFN VCR8 MODE [PROPERTY...]: only a DFN has its reset pin turned off.
package()
{
	stored_as em008lxq quad dfn="$1"
	attach "${@:4}"
	random_io 40
	equal "$(field registers vcr8) $(<"$attrs/read_protocol")" "$2 $3"
	clean
}

# A blank chip is written on four lanes before any read has used them.
blank_dfn()
{
	board em008lxq quad
	set_registers dfn=1
	attach broken-flash-reset
	equal "$(<"$attrs/write_protocol")" 1S-4S-4S
	dd if=/dev/zero of=/dev/mtd0 bs=16 count=4 status=none
	cmp -n 64 /dev/zero "$chip/array"
}

# register_0_first LOAD-ALL: it names a protocol that the bus cannot reach.
register_0_first()
{
	stored_as em064lx spi load_all="$1" nvcr0=0xe7 nvcr1=13 nvcr5=0xfe nvcr7=0xfc
	echo >"$chip/trace"
	attach jedec-reset-gpios
	sed -n '/reset-jesd252/,$p' "$chip/trace" >/tmp/trace
	[[ $(grep -m 1 '^81 ' /tmp/trace) =~ addr=0x0+\  ]]
	random_io 10
	clean
}

load_all_after_b7h()
{
	stored_as em008lx quad load_all=1
	set_registers addr4=1
	attach
	random_io 10
	clean
}

# dies_differ BUS REGISTER=VALUE...: the same after a brown-out, which brings them back.
dies_differ()
{
	stored_as em128lx "$@"
	echo 1 >"$chip/quiet"
	attach
	store 0x7ffe00 1024
	echo chip >"$chip/power_cycle"
	sleep 0.01
	cmp -n 1024 -i 0:$((0x7ffe00)) "$noise" /dev/mtd0

	echo >"$chip/violations"
	store 0x800080 1024
	stored 0x800080 1024
	mtd_debug erase /dev/mtd0 0x800000 0x10000
	blank 0x800000 0x10000
	random_io 10
	clean
}

# dies_protect PER-DIE-WRITES
dies_protect()
{
	stored_as em128lx quad per_die_writes="$1" die1_status=0x50
	attach
	equal "$(<"$attrs/protected_range")" "0x800000 0x800000"
	fails "Read-only file system" store 0x7ffff0 32
	blank 0x7ffff0 32

	# Only die 0 takes the top sector for protected, and that is not its own.
	set_registers die0_status=0x04 die1_status=0
	equal "$(<"$attrs/protected_range")" "0x0 0x0"
	flash_lock /dev/mtd0 0xff0000 1
	equal "$(field registers die0_status) $(field registers die1_status)" "0x04 0x04"

	# Making the dies alike would free the bottom sector, which none of these names.
	set_registers die0_status=0x24 die1_status=0x0c
	fails "Invalid argument" flash_unlock /dev/mtd0 0x400000 1
	fails "Invalid argument" flash_lock /dev/mtd0 0xfc0000 1
	equal "$(field registers die0_status) $(field registers die1_status)" "0x24 0x0c"

	set_registers die0_status=0 die1_status=0x24
	flash_unlock /dev/mtd0
	equal "$(field registers die1_status) $(field stats violations)" "0x00 0"
}

# dies_store PER-DIE-WRITES: die 0 has the value already.
dies_store()
{
	stored_as em128lx spi per_die_writes="$1" die0_nvcr7=0xfd
	attach
	mramctl config set wrap=32 --persistent --yes
	equal "$(field registers die1_nvcr7) $(field stats nonvolatile_register_writes)" "0xfd 1"
}

while_busy()
{
	stored_as em128lx octal-dtr strict_busy=2
	attach
	echo >"$chip/trace"
	flash_lock /dev/mtd0 0xff0000 1
	equal "$(grep -A 1 '^01 ' "$chip/trace" | cut -c 1-2 | xargs)" "01 70"
	mramctl config set scratch=01020304 --persistent --yes
	otp_write 0 otp
	flash_unlock /dev/mtd0
	random_io 10
	equal "$(<"$chip/violations")" ""
}

wp_gpio()
{
	board em064lx quad
	attach wp-gpios spi-max-frequency=50000000
	equal "$(field registers protocol)" 1S-1S-1S
}

# wp_strapped PART 'REGISTER=VALUE...' [PROPERTY...]: opcodes go on the two lanes that are wired.
wp_strapped()
{
	local settings

	read -ra settings <<<"$2"
	stored_as "$1" quad "${settings[@]}" status=0x84 wp_low=1
	attach spi-tx-bus-width=2 spi-rx-bus-width=2 spi-max-frequency=100000000 "${@:3}"
	equal "$(<"$attrs/read_protocol")" 2S-2S-2S
	fails "Operation not permitted" flash_unlock /dev/mtd0

	set_registers wp_low=0
	flash_unlock /dev/mtd0
	random_io 10
	equal "$(<"$attrs/recoveries") $(field stats violations)" "0 0"
}

id_order()
{
	local unique

	stored_as as3004204 quad
	attach
	unique=$(<"$attrs/unique_id")
	set_registers id_reversed=1
	attach
	equal "$(<"$attrs/unique_id")" "$unique"
	random_io 10
	clean
}

# write_closes_latch BUS: only the first write takes the closed latch for a reset.
write_closes_latch()
{
	stored_as as3004204 "$1" sram_clears_wel=1
	attach
	random_io 20
	equal "$(<"$attrs/recoveries")" 2
	clean
}

# dummy_counts PART BUS IO-MODE COUNT...: with broken-flash-reset, the driver has to use them.
dummy_counts()
{
	local count

	for count in "${@:4}"; do
		stored_as "$1" "$2" nvcr0="$3" nvcr1="$count"
		attach broken-flash-reset
		cmp -n 4096 "$noise" /dev/mtd0
		store 0x1001 300
		cmp -n 300 -i 0:$((0x1001)) "$noise" /dev/mtd0
		flash_otp_dump -u /dev/mtd0 >/dev/null
		clean
	done
}

# stays PART COUNT CYCLES MHZ
stays()
{
	stored_as "$1" quad nvcr0=0xfb nvcr1="$2"
	attach broken-flash-reset
	equal "$(mode)" "4S-4S-4S@$4 4S-4S-4S@$4 $3"
	contains "$(mramctl regs | grep '^nonvolatile 01h')" "dummy-cycles=$3"
	random_io 10
	clean
}

check "IO3 as RESET# in 1S-1S-4S" package 1 0xfd 1S-1S-4S spi-tx-bus-width=1
check "IO3 as RESET# is found with data that seldom takes it low" seldom_low
check "IO3 as RESET# in 1S-4S-4S" package 1 0xfd 1S-4S-4S broken-flash-reset
check "IO3 as RESET# does not matter in 4S-4S-4S" package 1 0xff 4S-4S-4S
check "a BGA keeps its RESET# in 1S-4S-4S" package 0 0xff 1S-4S-4S broken-flash-reset
check "IO3 as RESET# tears no write to a blank chip" blank_dfn
for knob in 0 1; do
	check "register 0 goes first after JESD252, load_all $knob" register_0_first $knob
done
check "load_all does not undo a boot loader's B7h" load_all_after_b7h
check "dies differ in their settings" dies_differ spi die1_nvcr1=3 die1_nvcr7=0xfc die1_nvcr8=0x7e
check "dies differ in their address length" dies_differ quad load_all=1 die1_nvcr5=0xfe
check "dies differ in their protocol" dies_differ octal-dtr die1_nvcr0=0xe7
check "dies differ, and take only their own writes" dies_differ quad per_die_writes=1 \
	strict_dies=1 die0_nvcr0=0xfb die1_nvcr8=0x7e
check "dies boot in dual, and take only their own writes" dies_differ quad per_die_writes=1 \
	nvcr0=0xfd
for knob in 0 1; do
	check "dies differ in their protection, per_die_writes $knob" dies_protect $knob
	check "a stored setting reaches each die, per_die_writes $knob" dies_store $knob
done
check "only the status is read during a store" while_busy
check "wp-gpios keeps opcodes on one lane" wp_gpio
check "a low WP# holds in Everspin's dual mode" wp_strapped em008lx wp_in_dual=0
check "a low WP# holds in Avalanche's DPI" wp_strapped as3004204 cr2=8 avalanche,dpi
check "Avalanche's IDs in the other byte order" id_order
for bus in quad unknown; do
	check "a write closes Avalanche's latch in SRAM mode, on $bus" write_closes_latch $bus
done

counts=(1 9 31)
! full || counts=({0..17} 23 30 31 32)
for each in spi:0xff quad:0xfd quad:0xfb octal:0xb7 octal-dtr:0xe7; do
	check "any stored dummy count, on ${each/:/ in I/O mode }" dummy_counts em008lx "${each%:*}" \
		"${each#*:}" "${counts[@]}"
done
check "nine stored dummy cycles are used" stays em064lxq 9 9 133
check "1Fh is 31 cycles at 133 MHz in revision 3.2" stays em008lx 31 31 133
check "1Fh is 16 cycles at 90 MHz in revision 1.4" stays em128lx 31 16 90
finish
