#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: the XMC's security registers, as user OTP.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# otp PART SIZE
otp()
{
	nor_board "$1" quad
	attach
	equal "$(<"$attrs/partname")" "$1"
	equal "$(flash_otp_info -u /dev/mtd0 | grep -c "size = $2 bytes *.unlocked")" 3

	head -c $(($2 + 9)) "$noise" | flash_otp_write -u /dev/mtd0 $(($2 - 3))
	contains "$(flash_otp_dump -u /dev/mtd0 | cut -s -d: -f2 | xargs)" \
		"ff $(od -An -v -tx1 -N $(($2 + 9)) "$noise" | xargs) ff"
	fails "Input/output error" otp_write "$2" $'\xff\xff\xff\xff'
	fails "No space left" otp_write $((3 * $2 - 1)) ab

	flash_otp_erase -u /dev/mtd0 "$2" "$2"
	otp_write "$2" key
	flash_otp_lock -u /dev/mtd0 "$2" "$2" <<<y
	equal "$(status)" "00 12 20 00 10 20"
	fails "Read-only file system" otp_write $(($2 + 8)) x
	fails "Read-only file system" flash_otp_erase -u /dev/mtd0 "$2" "$2"
	contains "$(flash_otp_dump -u /dev/mtd0)" "6b 65 79 ff"
	equal "$(<"$chip/violations")" ""
}

check "the security registers" otp xm25lu64c 1024
check "the twin's security registers" otp xm25qu64c 256
finish
