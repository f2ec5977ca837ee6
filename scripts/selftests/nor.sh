# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Helpers for the tests of spi-nor, on top of those in board.sh.

# shellcheck source=scripts/selftests/board.sh
. "${BASH_SOURCE[0]%/*}/board.sh"

attrs=/sys/class/mtd/mtd0/device/spi-nor

# use_driver ours|stock
use_driver()
{
	local modules

	modules=/lib/modules/$(uname -r)
	[[ ! -d /sys/module/spi_nor ]] || rmmod spi-nor
	if [[ $1 == stock ]]; then
		insmod "$modules/kernel/drivers/mtd/spi-nor/spi-nor.ko"
	else
		insmod "$modules/updates/spi-nor.ko"
	fi
}

# nor_board PART BUS: the same as "board", for spi-nor. A flash erases in a hundredth of its time.
nor_board()
{
	board "$@"
	device=spi-nor
	[[ $1 != xm* ]] || set_registers time_percent=1
}

# kernel_is SERIES
kernel_is()
{
	[[ $(uname -r) == "$1".* ]]
}

# Print the opcodes of reads and writes and the MHz, from the line that probing logs.
nor_mode()
{
	dmesg | sed -n 's/.*reads with \(..\)h, writes with \(..\)h, at \(.*\)000 kHz/\1 \2 \3/p' |
		tail -n 1
}

# count OPCODE: how often it is in the trace.
count()
{
	grep -ci "^$1" "$chip/trace" || true
}

use_driver ours
