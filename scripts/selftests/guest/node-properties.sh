#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What a board says of its chip: a part number, read-only and nor-personality.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

mtd=/sys/class/mtd/mtd0

aliases()
{
	local compatible

	for compatible in everspin,em{004,008,016,032,064,128,256}lx{,o,q} \
		avalanche,as{1,3}{001,004,008,016}204; do
		equal "$(modprobe -R "spi:${compatible#*,}")" spi_mram
		equal "$(modprobe -R "of:NflashT(null)C$compatible")" spi_mram
	done
}

# named PART NAME PART-FOUND [WARNING]
named()
{
	board "$1" quad
	scribble
	device=$2 attrs=${attrs%/*}/spi-mram
	attach
	equal "$(<"$attrs/partname") $(<"$mtd/flags")" "$3 0x1c00"
	equal "$(<"$mtd/size")" "$(<"$chip/size")"
	equal "$(dmesg | sed -n 's/.*: \(found .*\); check the compatible/\1/p')" "${4-}"
	cmp -n 4096 "$noise" /dev/mtd0
	clean
}

# named_under_spi_nor NAME [WARNING]
named_under_spi_nor()
{
	nor_board em008lx quad
	device=$1
	declare_device
	echo spi0.0 >"$driver/unbind"
	echo spi-nor >/sys/bus/spi/devices/spi0.0/driver_override
	dmesg --clear
	echo spi0.0 >/sys/bus/spi/drivers/spi-nor/bind
	equal "$(<"$attrs/partname")" em008lx
	equal "$(dmesg | sed -n 's/.*: \(found .*, expected .*\)/\1/p')" "${2-}"
}

# read_only DRIVER PART BUS
read_only()
{
	local before

	managed "$@"
	scribble
	attach read-only
	before=$(cksum <"$chip/state")
	equal $(($(<"$mtd/flags") & 0x400)) 0
	fails "Permission denied" store 1 16
	fails "Permission denied" flash_erase /dev/mtd0 0 1
	cmp -n 4096 "$noise" /dev/mtd0

	if [[ $1 == spi-mram ]]; then
		fails "that range is read-only" mramctl selftest --length 4K --yes
		mramctl selftest
	fi
	equal "$(cksum <"$chip/state")" "$before"
}

# Only Everspin's initialisation erases the array.
read_only_factory_init()
{
	managed spi-mram em004lx quad
	scribble
	attach read-only
	fails "node has read-only" mramctl factory-init --yes
	stored 0 0x80000

	managed spi-mram as3004204 quad
	scribble
	attach read-only
	mramctl factory-init --yes
	stored 0 0x80000
}

# read_only_partitions DRIVER PART BUS
read_only_partitions()
{
	modprobe -r cmdlinepart
	modprobe cmdlinepart 'mtdparts=spi0.0:64k(boot),-(data)'
	trap 'detach; rmmod cmdlinepart' EXIT
	managed "$@" read-only
	equal "$(<"${mtd%0}1/name")" data
	fails "Permission denied" store 0 16 /dev/mtd1
}

# Print all that a tool could lay its data out by, for the chip and for an odd partition.
geometry()
{
	mtdpart add /dev/mtd0 odd 0x1000 0x1000
	cat "${mtd%0}"[01]/{name,type,flags,size,erasesize,writesize,subpagesize,oobsize} | xargs
}

# nor_personality PART
nor_personality()
{
	local under_spi_nor

	managed spi-nor "$1" quad
	under_spi_nor=$(geometry)
	managed spi-mram "$1" quad nor-personality
	equal "$(geometry)" "$under_spi_nor"
	random_io 10
	clean
}

avalanche_personality()
{
	managed spi-mram as3004204 quad nor-personality
	equal "$(<"$mtd/flags")" 0xc00
	random_io 10
	clean
}

check "each part number loads spi-mram" aliases
check "a node names its Everspin part" named em064lxq em064lxq em064lx
check "a node names its Avalanche part" named as3004204 as3004204 as3004204
check "a node names a second source" named as3004204 m3004204 as3004204
check "the ID overrules an Everspin name" named em008lx em064lxo em008lx \
	"found em008lx, expected em064lxo"
check "the ID overrules an Avalanche name" named as3004204 as1004204 as3004204 \
	"found as3004204, expected as1004204"
check "spi-nor takes the right name quietly" named_under_spi_nor em008lxq
for name in em064lx em064lxq; do
	check "spi-nor warns once of $name" named_under_spi_nor "$name" \
		"found em008lx, expected $name"
done
for each in "${managed[@]}"; do
	# shellcheck disable=SC2086
	check "read-only: $each" read_only $each
	# Debian's own kernel has no command-line partitions.
	if modinfo cmdlinepart &>/dev/null; then
		# shellcheck disable=SC2086
		check "read-only reaches partitions: $each" read_only_partitions $each
	fi
done
check "read-only and factory initialisation" read_only_factory_init
for part in em004lx em016lx em128lx; do
	check "nor-personality looks like spi-nor: $part" nor_personality "$part"
done
check "nor-personality on Avalanche" avalanche_personality
finish
