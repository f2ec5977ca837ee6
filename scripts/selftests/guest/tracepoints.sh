#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Both drivers' trace events.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# tracepoints PART DEVICE SYSTEM
tracepoints()
{
	local tracing=/sys/kernel/tracing

	modprobe spi-nor
	board "$1" quad
	echo 1 >"$tracing/events/$3/enable"
	device=$2 declare_device
	mtd_debug erase /dev/mtd0 0x4000 0x4000
	store 0x4001 3
	dd if=/dev/mtd0 of=/dev/null bs=5 count=1 status=none
	echo 0 >"$tracing/events/$3/enable"

	contains "$(<"$tracing/trace")" "$3_mode: spi0.0 read="
	contains "$(<"$tracing/trace")" "$3_erase: spi0.0 addr=0x4000 len=16384 done=16384 ret=0"
	contains "$(<"$tracing/trace")" "$3_write: spi0.0 addr=0x4001 len=3 done=3 ret=0"
	contains "$(<"$tracing/trace")" "$3_read: spi0.0 addr=0x0 len=5 done=5 ret=0"
}

check "spi-mram's tracepoints" tracepoints em008lx emxxlx spi_mram
check "spi-nor's tracepoints" tracepoints em008lx spi-nor spi_nor
finish
