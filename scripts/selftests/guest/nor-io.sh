#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: reads, writes and erases, in the mode that each board gets.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

head -c 100001 "$noise" >/tmp/image

# io PART BUS MODE [PROPERTY...]
io()
{
	local powered_up

	nor_board "$1" "$2"
	[[ $1 != em* ]] || set_registers strict_dies=1
	scribble
	powered_up=$(<"$chip/registers")
	attach "${@:4}"
	equal "$(nor_mode)" "$3"

	flashcp /tmp/image /dev/mtd0
	stored 0 100001
	random_io "$(full && echo 300 || echo 16)"
	detach
	equal "$(<"$chip/registers")" "$powered_up"
	clean
}

# mode_with SR3 BUS MODE [PROPERTY...]: the stored dummy cycle bits are left alone.
mode_with()
{
	nor_board xm25lu64c "$2"
	set_registers nv_sr3="$1"
	echo 1 >"$chip/power_cycle"
	scribble
	attach "${@:4}"
	equal "$(nor_mode)" "$3"
	cmp -n 4099 -i 3 "$noise" /dev/mtd0
	clean
}

erase_mix()
{
	nor_board xm25lu64c quad
	scribble
	attach
	equal "$(</sys/class/mtd/mtd0/erasesize)" 4096
	mtd_debug erase /dev/mtd0 0x7000 0x33000
	equal "$(count 20) $(count 52) $(count d8)" "3 2 2"
	blank 0x7000 0x33000
	cmp -n $((0x7000)) "$noise" "$chip/array"
	cmp -n 4096 -i $((0x3a000)) "$noise" "$chip/array"
	fails "Invalid argument" mtd_debug erase /dev/mtd0 0x800 0x1000

	mtd_debug erase /dev/mtd0 0 0x800000
	blank 0 0x80000
	clean
}

read_while_erasing()
{
	local eraser

	nor_board xm25lu64c any
	set_registers time_percent=300
	scribble
	attach
	mtd_debug erase /dev/mtd0 0x40000 0x30000 &
	eraser=$!
	while kill -0 "$eraser" 2>/dev/null; do
		cmp -n $((0x40000)) "$noise" /dev/mtd0
	done
	wait "$eraser"
	(($(count 75) > 3))
	blank 0x40000 0x30000
	clean
}

# A read of the very block that is being erased waits for it.
read_what_is_erased()
{
	nor_board xm25lu64c quad
	set_registers time_percent=2000
	scribble
	attach
	mtd_debug erase /dev/mtd0 0x10000 0x10000 &
	until [[ $(field registers busy) == 0x01 ]]; do
		kill -0 $!
	done
	dd if=/dev/mtd0 of=/tmp/read bs=128K count=1 status=none
	wait $!
	cmp -n 65536 "$noise" /tmp/read
	cmp -n $((0x20000)) /tmp/read "$chip/array"
	clean
}

# The erase gives the chip up between its commands.
lock_during_erase()
{
	nor_board xm25lu64c quad
	set_registers time_percent=500
	store 0x7e0000 4096 "$chip/array"
	attach
	fails "Read-only" mtd_debug erase /dev/mtd0 0x780000 0x80000 &
	until [[ $(field registers busy) == 0x01 ]]; do
		kill -0 $!
	done
	echo "0x7e0000 0x20000" >"$attrs/protected_range"
	wait $!
	stored 0x7e0000 4096
}

everspin_dies()
{
	nor_board em256lx octal-dtr
	set_registers strict_dies=1
	attach
	store 0x7ffffd 7
	stored 0x7ffffd 7
	store 0x1800000 9
	mtd_debug erase /dev/mtd0 0x800000 0x1800000
	stored 0x7ffffd 3
	blank 0x800000 4
	blank 0x1800000 9
	clean
}

# The rest of an odd edge is kept, and a write needs no erase.
everspin_replaces()
{
	nor_board em008lx octal-dtr
	scribble
	attach
	store 0x101 2
	stored 0x101 2
	cmp -n 257 "$noise" "$chip/array"
	cmp -n 9 -i $((0x103)) "$noise" "$chip/array"
}

# everspin_erases_any_range BUS
everspin_erases_any_range()
{
	nor_board em008lx "$1"
	scribble
	attach
	mtd_debug erase /dev/mtd0 0x6ffd 0x1a006
	equal "$(count 21) $(count 5c) $(count dc)" "2 1 1"
	blank 0x6ffd 0x1a006
	cmp -n $((0x6ffd)) "$noise" "$chip/array"
	cmp -n 4096 -i $((0x21003)) "$noise" "$chip/array"
	clean
}

# 6.1 cannot send a command with mixed rates.
dtr="ED 32 80"
! kernel_is 6.1 || dtr="EB 32 133"

check "xm25lu64c on spi" io xm25lu64c spi "0B 02 133"
check "xm25lu64c on quad" io xm25lu64c quad "EB 32 133"
check "xm25lu64c on octal" io xm25lu64c octal "EB 32 133"
check "xm25lu64c on octal-dtr" io xm25lu64c octal-dtr "EB 32 133"
check "xm25lu64c on any" io xm25lu64c any "$dtr"
check "xm25qu64c has no DTR" io xm25qu64c any "EB 32 133"
check "em128lx on spi" io em128lx spi "0C 12 133"
check "em128lx on quad" io em128lx quad "EC 3E 133"
check "em128lx on octal" io em128lx octal "CC 8E 133"
check "em128lx on octal-dtr" io em128lx octal-dtr "0C 12 200"
check "em128lx on any" io em128lx any "0C 12 200"
check "a quad-only part on eight lanes" io em008lxq any "EC 3E 133"
check "em004lx with broken-flash-reset" io em004lx any "CC 8E 133" broken-flash-reset
if full; then
	for part in em008lx em016lx em032lx em064lx em256lx; do
		check "$part on octal-dtr" io "$part" octal-dtr "0C 12 200"
	done
fi

check "one lane at 80 MHz" mode_with 0x20 spi "03 02 80" spi-max-frequency=80000000
check "two lanes" mode_with 0x20 quad "3B 02 133" spi-rx-bus-width=2 spi-tx-bus-width=2
check "four lanes in only" mode_with 0x20 quad "6B 02 133" spi-tx-bus-width=1
for dc in 1 2 3; do
	check "with DC at $dc, the address goes on one lane" mode_with 0x2$dc any "6B 32 133"
done
check "an erase takes the fastest mix" erase_mix
check "an erase ends under constant reads" read_while_erasing
check "a read waits for its block's erase" read_what_is_erased
check "a lock stops an erase that is under way" lock_during_erase
check "Everspin dies are written and erased apart" everspin_dies
check "an Everspin write replaces just its bytes" everspin_replaces
check "an Everspin erase takes any range" everspin_erases_any_range spi
check "also in 8D" everspin_erases_any_range octal-dtr
finish
