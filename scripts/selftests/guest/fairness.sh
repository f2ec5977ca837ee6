#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A short request gets the chip in the midst of a long one, and neither harms the other.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

timed=/sys/module/spi_mem_sim/parameters/timed
length=$((0x40000))

# slow_board PART: in timed mode, 256 KiB take over 2 s on this one.
slow_board()
{
	managed spi-mram "$1" spi spi-max-frequency=1000000
	store "$length" 256
	trap 'echo 0 >$timed; wait' EXIT
}

# overtakes COUNTER LONG SHORT: run SHORT once LONG moves data; it has to end first.
# A busy host can start it too late, so there are three tries.
overtakes()
{
	local before moved

	for _ in 1 2 3; do
		before=$(field stats "$1")
		echo 1 >"$timed"
		"$2" &
		until (($(field stats "$1") > before)); do
			kill -0 $!
		done
		"$3"
		moved=$(($(field stats "$1") - before))
		echo 0 >"$timed"
		wait $!
		((moved >= length)) || return 0
	done
	return 1
}

long_read()
{
	dd if=/dev/mtd0 of=/tmp/read bs="$length" count=1 status=none
}

short_write()
{
	store $((length + 0x1000)) 64
}

long_write()
{
	store 0 "$length"
}

short_read()
{
	dd if=/dev/mtd0 of=/tmp/read bs=64 count=1 skip=$((length / 64)) status=none
}

write_beside_read()
{
	slow_board "$@"
	dd if="$noise" of="$chip/array" bs="$length" count=1 conv=notrunc status=none
	overtakes bytes_read long_read short_write
	stored $((length + 0x1000)) 64
	cmp -n "$length" "$noise" /tmp/read
	clean
}

read_beside_write()
{
	slow_board "$@"
	overtakes bytes_written long_write short_read
	cmp -n 64 "$noise" /tmp/read
	stored 0 "$length"
	clean
}

parts=(em004lx)
! full || parts+=(as3004204)
for part in "${parts[@]}"; do
	check "a write beside a long read: $part" write_beside_read "$part"
	check "a read beside a long write: $part" read_beside_write "$part"
done
finish
