#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pstore writes its record of a shutdown after the devices have been shut down. Each chip stores it,
# and is in its power-on state all the same.

# shellcheck source=scripts/selftests/lib/ktap.sh
. "${0%/*}/../lib/ktap.sh"

tmp=$(mktemp -d)
trap 'rm -r "$tmp"' EXIT

# start_pstore [REGISTER VALUE]: print a guest's script that ends with pstore on the chip.
start_pstore()
{
	cat <<-EOF
	set -e
	${1:+echo $* >/sys/kernel/debug/spi-mem-sim/0/registers}
	mtdpart add /dev/mtd0 log 0x40000 0x40000
	flash_erase -q /dev/mtd1 0 0
	modprobe pstore_blk blkdev=log max_reason=4 kmsg_size=4
	modprobe mtdpstore dyndbg=+p
	mount -t pstore pstore /sys/fs/pstore
	dmesg --console-level 8
	EOF
}

# shut_down PART BUS [REGISTER VALUE]
shut_down()
{
	start_pstore "${@:3}" | scripts/vm --part "$1" --bus "$2" --driver "${driver-spi-mram}" \
		--log "$tmp/log"
	contains "$(<"$tmp/log")" "at shutdown the chip was in its power-on state"
}

# mtdpstore marks a zone only once the write has succeeded, and that is read back.
stores_record()
{
	shut_down "$@"
	contains "$(sed -n '/at shutdown the chip/,$p' "$tmp/log")" "mark zone 0 used"
}

# The boot ROM expects XIP, in which the driver cannot use the chip.
booting_comes_first()
{
	shut_down em016lx quad nvcr6 0xfc
	contains "$(<"$tmp/log")" "write failure"
}

check "the record of a shutdown on em128lx" stores_record em128lx octal-dtr
check "the record of a shutdown on as3016204" stores_record as3016204 quad
driver=spi-nor check "the record of a shutdown on xm25lu64c" stores_record xm25lu64c quad
driver=spi-nor check "the record of a shutdown on em016lx as NOR" stores_record em016lx octal-dtr
check "a chip that boots in XIP is left in XIP" booting_comes_first
finish
