#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The recipes of Documentation/recipes.rst that need no file system and no oops.

# shellcheck source=scripts/selftests/lib/recipes.sh
. "${0%/*}/../lib/recipes.sh"

hush

# with_environment one-copy|two-copies PART BUS
with_environment()
{
	chip "${@:2}"
	partition 0x20000 0x20000
	# The guest's own is read-only.
	mount -t tmpfs tmpfs /etc
	trap 'umount /etc' EXIT
	follow "environment-$1"
	contains "$(follow environment-use)" "bootcmd=run update"
}

environment()
{
	with_environment "$@"
	fw_setenv bootdelay 1
	fw_setenv serial 42
	restart
	rm /etc/u-boot-initial-env
	equal "$(fw_printenv | xargs)" "bootcmd=run update bootdelay=1 serial=42"
	blank 0 0x20000
	blank 0x40000 0x10000
	equal "$(<"$chip/violations")" ""
}

# An Avalanche chip is erased by writing, so a cut after the reads comes within that.
cut_a_save()
{
	with_environment "$1" as3004204 quad
	cut_during 40000 fw_setenv bootcmd new
	restart
}

two_copies_survive()
{
	cut_a_save two-copies
	equal "$(fw_printenv bootcmd)" "bootcmd=run update"
}

one_copy_is_lost()
{
	cut_a_save one-copy
	rm /etc/u-boot-initial-env
	fails "Cannot read environment" fw_printenv
}

retain()
{
	local written

	chip "$@"
	written=$(retain-cuts "$(scale 23 1)" "$seed")
	page_says "takes 160 bytes of the chip, and a save writes $written bytes"
	blank 160 0x1000
	equal "$(<"$chip/violations")" ""
}

mapping()
{
	local before

	chip em004lx quad
	partition 0x20000 0x20000
	fails "mmap: No such device" update-file mmap /dev/mtd1 1

	modprobe mtdblock
	before=$(field stats bytes_written)
	update-file mmap /dev/mtdblock1 1
	equal $(($(field stats bytes_written) - before)) 4096
	fails "expected" blank 0x20000 64
	clean
}

# kunit/drivers/mac-address.c has the network core read this overlay's cell.
mac_node_is_the_tested_one()
{
	local overlay=$top/kunit/drivers/mac-board.dtso cell consumer

	overlay=$(sed 's|&{.*/mac-address@20}|\&mac|' "$overlay" | tr -d ' \t\n')
	cell=$("$top/scripts/rig/recipe" mac-cell | sed 's/ mac: //' | tr -d ' \n')
	consumer=$("$top/scripts/rig/recipe" mac-consumer | tr -d ' \n')
	contains "$overlay" "$cell"
	contains "$overlay" "$consumer"
}

mac_address()
{
	chip "$@"
	partition 0 0x4000 factory
	follow mac-store
	restart
	equal "$(od -An -tx1 -j 32 -N 6 /sys/bus/nvmem/devices/mtd1/nvmem)" " 02 00 00 12 34 56"
	clean
}

write_and_erase()
{
	chip "$@"
	partition 0x10000 0x10000
	cd /tmp
	head -c 64K "$noise" >image.bin
	follow flashrom-write
	stored 0x10000 0x10000

	if [[ $1 != xm* ]]; then
		fails "device does not support erasing" flashrom -p linux_mtd:dev=1 --erase
		stored 0x10000 0x10000
	fi
	follow erase
	blank 0x10000 0x10000
	clean
}

# shellcheck disable=SC2086
for each in "${chips[@]}"; do
	part=${each% *}
	check "$part: an environment in two copies" environment two-copies $each
	check "$part: a MAC address is stored" mac_address $each
	if full; then
		check "$part: an environment in one copy" environment one-copy $each
	fi
	if full || [[ $part == em* ]]; then
		check "$part: flashrom writes, and flash_erase erases" write_and_erase $each
	fi
done
check "two copies of the environment survive a cut" two_copies_survive
check "one copy of the environment does not" one_copy_is_lost
check "retain data on Everspin survives cuts" retain em004lx quad
if full; then
	check "retain data on Avalanche survives cuts" retain as3001204 quad
fi
check "mmap needs mtdblock" mapping
check "the MAC address's node is the one that KUnit tests" mac_node_is_the_tested_one
finish
