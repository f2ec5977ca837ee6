#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# spi-mram's OTP areas: Everspin's, and Avalanche's augmented array.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# otp PART BUS [PROPERTY...]
otp()
{
	local nvmem

	board "$1" "$2"
	set_registers strict_dies=1
	scribble
	attach "${@:3}"
	contains "$(flash_otp_info -u /dev/mtd0)" "size = 256 bytes  [unlocked]"

	otp_write 0 "................"
	otp_write 3 "odd edges!"
	otp_write 255 z
	fails "No space left" otp_write 255 "yy"
	contains "$(flash_otp_dump -u /dev/mtd0)" "0x0000: 2e 2e 2e 6f 64 64 20 65 64 67 65 73 21 2e 2e 2e"
	nvmem=$(echo /sys/bus/nvmem/devices/*user-otp*/nvmem)
	equal "$(tail -c 1 "$nvmem")" z

	fails "Invalid argument" flash_otp_lock -u /dev/mtd0 0 128 <<<y
	flash_otp_lock -u /dev/mtd0 0 256 <<<y
	contains "$(flash_otp_info -u /dev/mtd0)" "[locked]"
	fails "Read-only file system" otp_write 0 new

	mramctl otp-override on --yes
	otp_write 0 new
	mramctl otp-override off
	fails "Read-only file system" otp_write 0 old
	equal "$(head -c 6 "$nvmem")" newodd

	random_io 10
	equal "$(field stats violations) $(field registers otp_lock)" "0 0xfe"
}

override_left_on()
{
	board em008lx any
	set_registers otp_lock=0xfe vcr8=0xfb
	attach
	equal "$(field registers vcr8)" 0xff
	fails "Read-only file system" otp_write 0 new
}

# augmented_array BUS LATENCY [PROPERTY...]
augmented_array()
{
	board as3001204 "$1"
	set_registers cr2="$2" cr3=0x70 cr4=0x04
	attach "${@:3}"
	otp_write 29 "across"
	flash_otp_lock -u /dev/mtd0 32 64 <<<y
	equal "$(field registers asp) $(flash_otp_info -u /dev/mtd0 | grep -c 'size = 32 .*\[locked')" \
		"0x06 2"
	fails "Read-only file system" otp_write 31 "no"
	otp_write 255 z

	mramctl config set otp-lock=on --persistent --yes
	fails "Read-only file system" otp_write 0 "no"
	mramctl otp-override on --yes
	otp_write 32 OSS
	equal "$(tr -d '\377' <"$(echo /sys/bus/nvmem/devices/*user-otp*/nvmem)")" acrOSSz
	random_io 5
	equal "$(field stats violations)" 0
}

check "OTP in 8D" otp em128lx octal-dtr
check "OTP with a dummy count that one lane cannot give" otp em008lx quad spi-tx-bus-width=2 \
	spi-rx-bus-width=2 spi-max-frequency=30000000
check "OTP beside mixed rates" otp em256lx any spi-tx-bus-width=1 spi-rx-bus-width=1 \
	spi-max-frequency=30000000
if full; then
	for bus in "${buses[@]}"; do
		check "OTP on $bus" otp em256lx "$bus"
	done
fi
check "an OTP override that was left on is ended" override_left_on
check "the augmented array at latency 0" augmented_array spi 0
check "the augmented array from QPI, at latency 12" augmented_array quad 12 avalanche,qpi
finish
