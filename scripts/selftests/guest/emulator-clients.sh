#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Drivers and tools that were written for real chips accept the emulated ones.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

head -c 100001 "$noise" >/tmp/image

at25()
{
	local eeprom=/sys/bus/spi/devices/spi0.0/eeprom

	board em128lx spi
	modprobe at25
	scribble
	echo "at25 address-width=24 pagesize=4096 size=0x1000000 spi-max-frequency=60000000" \
		>"$chip/device"

	cmp -n 65536 "$noise" "$eeprom"
	head -c 20001 "$noise" | dd of="$eeprom" seek=$((0x7fe003)) oflag=seek_bytes status=none
	stored 0x7fe003 20001
	blank $((0x7fe003 + 20001)) 4096
	cmp -n 20001 -i 0:$((0x7fe003)) "$noise" "$eeprom"
	clean
}

stock_accepts()
{
	use_driver stock
	nor_board xm25lu64c quad
	attach
	equal "$(sha256sum <"$attrs/sfdp")" \
		"27ef209af54d6fef4f51f14300e50db95f13180024f3e1aa1c4202edb4914be5  -"
	flashcp /tmp/image /dev/mtd0
	stored 0 100001
	equal "$(<"$chip/violations")" ""
	detach
	use_driver ours
}

flashrom_accepts()
{
	local tool=(flashrom -p "linux_spi:dev=/dev/spidev0.0,spispeed=50000")

	nor_board xm25lu64c spi
	scribble
	modprobe spidev
	echo dh2228fv >"$chip/device"
	"${tool[@]}" -r /tmp/whole
	cmp /tmp/whole "$chip/array"
	"${tool[@]}" -E
	blank 0 0x800000
	"${tool[@]}" -w /tmp/whole
	"${tool[@]}" -v /tmp/whole
	cmp /tmp/whole "$chip/array"
	equal "$(<"$chip/violations")" ""
}

check "the kernel's at25 driver reads and writes both dies" at25
kernel_is 6.1 || check "the stock driver accepts the emulated flash" stock_accepts
! full || check "flashrom accepts the emulated flash" flashrom_accepts
finish
