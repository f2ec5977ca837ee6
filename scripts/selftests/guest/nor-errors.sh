#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: a request that the chip has not carried out is an error.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# With QE stored, no status bit shows that the chip has been reset.
erase_cut_short()
{
	nor_board xm25lu64cq quad
	set_registers time_percent=2000
	scribble
	attach
	echo 20 >"$chip/faults/brown_out_op"
	fails "Input/output error" mtd_debug erase /dev/mtd0 0 0x10000
}

# ignored PART BUS OPCODE: a command that gets lost is an error.
ignored()
{
	nor_board "$1" "$2"
	scribble
	attach
	echo "$3" >"$chip/faults/drop_opcode"
	fails "Input/output error" store 0x80000 10
	fails "Input/output error" mtd_debug erase /dev/mtd0 0 0x10000
	echo 0 >"$chip/faults/drop_opcode"
	store 0x80000 10
	stored 0x80000 10
}

# absent BUS PULL-DOWN
absent()
{
	nor_board xm25lu64c "$1"
	attach
	echo "$2" >"$chip/faults/pull_down"
	echo 1 >"$chip/faults/absent"
	fails "Input/output error" head -c 1 /dev/mtd0
	echo 0 >"$chip/faults/absent"
	head -c 1 /dev/mtd0 >/dev/null
}

unbind_while_open()
{
	nor_board xm25lu64c any
	attach
	exec 3<>/dev/mtd0
	echo 0 >"$sim/delete"
	fails "No such device" head -c 1 <&3
	fails "No such device" dd if="$noise" count=1 of=/dev/fd/3 conv=notrunc
	exec 3>&-
}

check "an erase that a brown-out cuts short is an error" erase_cut_short
check "a lost write enable is an error on xm25lu64c" ignored xm25lu64c spi 0x06
check "a lost write enable is an error on em008lx" ignored em008lx quad 0x06
check "a chip that has gone is an error" absent quad 0
check "also when it reads as zeros" absent quad 1
check "an open device outlives its chip" unbind_while_open
finish
