#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# mramctl factory-init: a chip goes back to its delivery state, or the command refuses.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# factory PART BUS IO-MODE [PROPERTY...]
factory()
{
	local delivered registers

	board "$1" "$2"
	delivered=$(cksum <"$chip/state")
	registers=$(<"$chip/registers")
	scribble
	store $(($(<"$chip/size") - 4096)) 4096 "$chip/array"
	set_registers status=0xdc nvcr0="$3" nvcr1=0x43 nvcr2=0x12 nvcr3=0x34 nvcr4=0x5e \
		nvcr5=0xfe nvcr6=0xfc nvcr7=0xfd nvcr8=0x28 nvcr9=1 nvcr12=2 otp_fill=7 \
		otp_lock=0xfe int_status=4
	echo 1 >"$chip/power_cycle"
	attach "${@:4}"

	fails "add --yes" mramctl factory-init
	fails "is in use" mramctl factory-init --yes </dev/mtd0
	mramctl factory-init --yes
	equal "$(cksum <"$chip/state")" "$delivered"
	random_io 10
	detach
	equal "$(<"$chip/registers")" "$registers"
	equal "$(field stats violations)" 0
}

# Its default dummy cycles allow this chip less than the controller's one clock.
factory_fixed_clock()
{
	unknown_board em004lx
	scribble
	attach spi-max-frequency=133000000
	mramctl factory-init --yes
	blank 0 4096
	equal "$(field stats violations)" 0
}

factory_wp_low()
{
	board em004lx spi
	set_registers wp_low=1
	scribble
	attach
	fails "Operation not permitted" mramctl factory-init --yes
	equal "$(<"$attrs/protected_range")" "0x0 0x0"
	stored 0 4096
}

factory_partition()
{
	board em004lx any
	attach
	mtdpart add /dev/mtd0 data 65536 65536
	fails "not a partition" mramctl factory-init mtd:data --yes
	fails "is in use" mramctl factory-init --yes </dev/mtd1
}

# factory_avalanche PART CR3
factory_avalanche()
{
	board "$1" quad
	scribble
	set_registers status=0xfc cr1=0x05 cr2=0x0b cr3=0xf6 cr4=0x03
	attach
	contains "$(dmesg)" "run mramctl factory-init"
	mramctl factory-init --yes
	equal "$(grep -E '^(status|cr.) ' "$chip/registers" | xargs)" \
		"status 0x00 cr1 0x00 cr2 0x00 cr3 $2 cr4 0x05"
	stored 0 131072
	equal "$(field stats violations)" 0
}

check "factory initialisation with WP# low protects nothing" factory_wp_low
check "factory initialisation of two dies, from 8D" factory em128lx octal-dtr 0xe7
check "factory initialisation with WP# and INT#" factory em004lx spi 0x5a wp-gpios interrupts
check "factory initialisation at a fixed clock" factory_fixed_clock
check "factory initialisation and partitions" factory_partition
check "factory initialisation at 3 V" factory_avalanche as3001204 0x60
full && check "factory initialisation at 1.8 V" factory_avalanche as1001204 0x00
finish
