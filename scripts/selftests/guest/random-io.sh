#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Seeded random reads, writes and erases against a plain byte array.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# exercise PART BUS COUNT [REGISTER=VALUE...]
exercise()
{
	board "$1" "$2"
	set_registers "${@:4}"
	scribble
	attach
	random_io "$3"
	clean
}

# The datasheet has two limits for 03h, and this clock lies between them.
above_03h()
{
	board em004lx spi
	scribble
	attach spi-max-frequency=64000000
	random_io 10
	clean
}

if full; then
	for part in em{004,008,016,032,064,128,256}lx{,q}; do
		for bus in "${buses[@]}"; do
			check "$part on $bus" exercise "$part" "$bus" 500
		done
	done
fi

for bus in "${buses[@]}"; do
	check "em128lx on $bus, with strict dies" exercise em128lx "$bus" 200 strict_dies=1
	check "em008lx on $bus" exercise em008lx "$bus" 100
done
for bus in spi quad octal-dtr; do
	check "em256lx on $bus, with strict dies" exercise em256lx $bus 100 strict_dies=1
done
check "a chip that is slow to finish writes" exercise em008lx any 50 write_busy_ns=300000
check "a clock just too fast for 03h" above_03h
finish
