# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Helpers for the tests of spi-nor, on top of those in board.sh.

# shellcheck source=scripts/selftests/lib/board.sh
. "${BASH_SOURCE[0]%/*}/board.sh"

attrs=/sys/class/mtd/mtd0/device/spi-nor
guard=$attrs/status_register_protection

# use_driver ours|stock
use_driver()
{
	local modules

	# The driver would otherwise probe the chip that the last test has left.
	[[ ! -d $chip ]] || detach
	modules=/lib/modules/$(uname -r)
	[[ ! -d /sys/module/spi_nor ]] || rmmod spi-nor
	if [[ $1 == stock ]]; then
		insmod "$modules/kernel/drivers/mtd/spi-nor/spi-nor.ko"
	else
		insmod "$modules/updates/spi-nor.ko"
	fi
}

# for_spi_nor PART: give the new board to spi-nor. A flash erases in a hundredth of its time.
for_spi_nor()
{
	device=spi-nor
	[[ $1 != xm* ]] || set_registers time_percent=1
}

# nor_board PART BUS
nor_board()
{
	board "$@"
	for_spi_nor "$1"
}

# nor_unknown_board PART [TRAIT=VALUE...]
nor_unknown_board()
{
	unknown_board "$@"
	for_spi_nor "$1"
}

# Each family under each driver that takes it, for "managed"
managed=("spi-mram em008lx quad" "spi-mram as3004204 spi" "spi-nor xm25lu64c quad"
	"spi-nor em004lx octal-dtr")

# managed DRIVER PART BUS [PROPERTY...]: a new board, with that driver attached.
managed()
{
	board "$2" "$3"
	attrs=${attrs%/*}/$1
	[[ $1 != spi-nor ]] || for_spi_nor "$2"
	attach "${@:4}"
}

# Print the opcodes of reads and writes and the MHz, from the line that probing logs.
nor_mode()
{
	dmesg | sed -n 's/.*reads with \(..\)h, writes with \(..\)h, \(.*\)000 kHz.*/\1 \2 \3/p' |
		tail -n 1
}

# count OPCODE: how often it is in the trace.
count()
{
	grep -ci "^$1" "$chip/trace" || true
}

# Print an XM25LU64C's three status registers in force, and then the stored ones.
status()
{
	sed -n 's/^sr[123] 0x//p; s/^nv_sr[123] 0x//p' "$chip/registers" | xargs
}

# The first read may be the one that finds a fault, and says so.
reads_noise()
{
	cmp -n 4099 "$noise" /dev/mtd0 2>/dev/null || cmp -n 4099 "$noise" /dev/mtd0
}

# At the quick level, run a seeded quarter of the tests that follow, unless a choice has been made.
sample_if_quick()
{
	full || [[ -n ${SELFTEST_ONLY-} ]] || ((${SELFTEST_SLICE:-1} > 1)) || SELFTEST_SLICE=4
}

use_driver ours
