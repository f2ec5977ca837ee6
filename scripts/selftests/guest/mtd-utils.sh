#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Unmodified mtd-utils, on every bus.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# copy PART BUS
copy()
{
	local image=/tmp/image size

	board "$1" "$2"
	attach
	size=$(<"$chip/size")

	# The whole chip, or for speed one odd-sized piece of it.
	full || size=300001
	head -c "$size" /dev/urandom >"$image"
	scribble

	flashcp "$image" /dev/mtd0
	cmp -n "$size" "$image" "$chip/array"
	echo 1 >"$chip/power_cycle"
	cmp -n "$size" "$image" /dev/mtd0
	clean
}

# geometry PART ID SIZE ERASE-SIZE
geometry()
{
	local info

	board "$1" any
	attach
	equal "$(<"$attrs/manufacturer") $(<"$attrs/partname") $(<"$attrs/jedec_id")" "everspin $1 $2"
	equal "$(<"$attrs/../mtd/mtd0/erasesize")" $(($4 << 10))

	info=$(mtd_debug info /dev/mtd0)
	contains "$info" "mtd.type = MTD_NORFLASH"
	# MTD_WRITEABLE, MTD_BIT_WRITEABLE and MTD_NO_ERASE
	equal "$(</sys/class/mtd/mtd0/flags)" 0x1c00
	contains "$info" "mtd.size = $(($3 << 10)) "
	contains "$info" "mtd.writesize = 1 "
}

# erase BUS OPCODE: a sector is erased by OPCODE, which is quickest on BUS.
erase()
{
	board em128lx "$1"
	attach
	store 0x7e0000 0x40000
	echo >"$chip/trace"
	flash_erase -q /dev/mtd0 0x7f0000 2

	stored 0x7e0000 0x10000
	blank 0x7f0000 0x20000
	cmp -n 65536 -i $((0x30000)):$((0x810000)) "$noise" "$chip/array"
	equal "$(grep -oE '^(02|20|52|d8) ' "$chip/trace" | sort -u)" "$2 "
	clean
}

# Both go through the bounce buffer.
erase_after_write()
{
	board em004lx octal-dtr
	scribble
	attach
	store 1 2000
	mtd_debug erase /dev/mtd0 0x1000 0x100
	blank 0x1000 0x100

	# So does a read that starts within a word.
	mtd_debug read /dev/mtd0 1 100 /tmp/read
	mtd_debug erase /dev/mtd0 0x2000 0x100
	blank 0x2000 0x100
}

erase_size()
{
	local bad

	board em008lx any
	attach erase-size=4096
	equal "$(</sys/class/mtd/mtd0/erasesize)" 4096

	for bad in =0 =3000 =128 =0x200000 ""; do
		dmesg --clear
		declare_device "erase-size$bad"
		contains "$(dmesg)" "erase-size must be a power of two from 256 to 1048576"
		[[ ! -e /dev/mtd0 ]]
		equal "$(field registers protocol)" 1S-1S-1S
	done
}

for bus in "${buses[@]}"; do
	check "flashcp to em128lx on $bus" copy em128lx "$bus"
	check "flashcp to em008lx on $bus" copy em008lx "$bus"
done
check "em004lx geometry" geometry em004lx 6bbb13 512 16
check "em008lx geometry" geometry em008lx 6bbb14 1024 16
check "em016lx geometry" geometry em016lx 6bbb15 2048 32
check "em032lx geometry" geometry em032lx 6bbb16 4096 64
check "em064lx geometry" geometry em064lx 6bbb17 8192 64
check "em128lx geometry" geometry em128lx 6bbb18 16384 64
check "em256lx geometry" geometry em256lx 6bbb19 32768 64
check "flash_erase uses the erase command on a slow bus" erase spi d8
check "flash_erase writes FFh on a fast bus" erase octal-dtr 02
check "an erase straight after a write" erase_after_write
check "erase-size overrides the erase size, or is refused" erase_size
finish
