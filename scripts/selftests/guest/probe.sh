#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Probing: identification, and falling back.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

healthy()
{
	board em128lx any
	attach
	equal "$(dmesg --notime)" "spi-mram spi0.0: everspin em128lx (16384 KiB), reads 8D-8D-8D (200000 kHz requested), writes 8D-8D-8D (200000 kHz requested)"
}

# refused MESSAGE: probing fails with this one line.
refused()
{
	declare_device
	[[ ! -e /dev/mtd0 ]]
	equal "$(dmesg --notime)" "spi-mram spi0.0: ID reads $1"
}

# absent PULL-DOWN BYTES
absent()
{
	board em008lx any
	echo 1 >"$chip/faults/absent"
	echo "$1" >"$chip/faults/pull_down"
	refused "$2: no chip answers; check its supply, chip select, RESET# and wiring"
}

# unknown ID BYTES
unknown()
{
	local before

	board em008lx any
	set_registers id="$1"
	before=$(<"$chip/registers")
	refused "$2: unknown chip; check the compatible, SPI mode and spi-max-frequency"
	equal "$(<"$chip/registers")" "$before"
	clean
}

# quad_only BUS PULL-DOWN: the board has eight lanes, and the part four.
quad_only()
{
	board em128lxq "$1"
	echo "$2" >"$chip/faults/pull_down"
	attach spi-max-frequency=200000000
	contains "$(dmesg)" "not using 8S-8S-8S: no answer"
	contains "$(<"$attrs/read_protocol")" 4
	random_io 25
	clean
}

# bootable PART SCRIBBLE PROTOCOL: the board has eight lanes, but commands take only one.
bootable()
{
	board "$1" octal
	$2
	attach broken-flash-reset
	equal "$(<"$attrs/read_protocol") $(<"$attrs/write_protocol")" "$3 $3"
	random_io 25
	clean
}

bad_dtr()
{
	board em008lx octal-dtr
	echo 1 >"$chip/faults/garble_dtr_reads"
	attach
	contains "$(dmesg)" "not using 8D-8D-8D"
	equal "$(mode)" "8S-8S-8S@200 8S-8S-8S@200 13"
	random_io 25
	clean
}

check "a healthy probe logs one line" healthy
check "no chip, lanes pulled up" absent 0 "ff ff ff"
check "no chip, lanes pulled down" absent 1 "00 00 00"
check "another maker's chip" unknown 0xef4018 "ef 40 18"
check "an unknown density" unknown 0x6bbb1a "6b bb 1a"
for bus in octal octal-dtr any; do
	check "a quad-only part on $bus" quad_only $bus 0
done
check "a quad-only part, lanes pulled down" quad_only any 1
check "a blank chip that has to stay bootable gets eight lanes" bootable em008lx true 1S-8S-8S
check "a quad-only part is not sent 1S-8S-8S" bootable em008lxq scribble 1S-4S-4S
check "8D that reads wrong data gives way to 8S" bad_dtr
finish
