#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Everspin: changing the chip's settings, through mramctl and sysfs.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# follows BUS SETTING REGISTER VALUE: it reaches the chip, and I/O still works.
follows()
{
	board em008lx "$1"
	scribble
	attach
	mramctl config set "$2"
	equal "$(field registers "$3") $(mramctl config get "${2%=*}")" "$4 ${2#*=}"
	random_io 12

	# It also outlasts a recovery.
	echo chip >"$chip/power_cycle"
	sleep 0.01
	mramctl regs
	equal "$(field registers "$3")" "$4"
	clean
}

volatile()
{
	check "$2 on $1" follows "$@"
}

persistent()
{
	local i values=()

	board em128lx octal-dtr
	scribble
	attach
	fails "add --yes" mramctl config set wrap=32 --persistent
	mramctl config set --persistent --yes protocol=8d-8d-8d data-strobe=off dummy-cycles=20 \
		address-bytes=4 xip=boot wrap=32 write-mode=nor erase-value=0 reset-pin=off \
		drive-strength=25 strobe-delay=300 scratch=0xC0FFEE01
	for i in {0..12}; do
		values+=("$(field registers "nvcr$i")")
	done
	equal "${values[*]}" "0xc7 0x14 0xff 0xfd 0xfc 0xfe 0xfc 0xfd 0x7c 0xc0 0xff 0xee 0x01"

	echo 1 >"$chip/power_cycle"
	random_io 12
	equal "$(<"$attrs/scratch") $(<"$attrs/drive_strength_ohms")" "c0ffee01 25"
	equal "$(field stats violations)" 0
}

refused()
{
	local before

	board em008lx quad
	attach
	before=$(<"$chip/registers")
	fails "cannot use the chip with protocol=8D-8D-8D" \
		mramctl config set wrap=16 protocol=8D-8D-8D --persistent --yes
	fails "cannot use the chip with xip=on" mramctl config set xip=on
	fails "cannot be 32 on this chip" mramctl config set dummy-cycles=32
	fails "only with --persistent" mramctl config set scratch=00000000
	fails "wrap is given twice" mramctl config set wrap=16 wrap=32
	fails "out of range" put 40 "$attrs/drive_strength_ohms"
	fails "Invalid argument" put 123 "$attrs/scratch"
	equal "$(<"$chip/registers")" "$before"

	# In 4S, one dummy cycle allows no clock at all.
	mramctl config set protocol=4S-4S-4S
	before=$(<"$chip/registers")
	fails "cannot use the chip with dummy-cycles=1" mramctl config set wrap=16 dummy-cycles=1
	equal "$(<"$chip/registers")" "$before"

	attach broken-flash-reset
	fails "cannot use the chip" mramctl config set protocol=4S-4S-4S
	random_io 10
	clean

	fails "cannot use the chip with dummy-cycles=1" \
		mramctl config set protocol=4S-4S-4S dummy-cycles=1 --persistent --yes
	mramctl config set dummy-cycles=9 --persistent --yes
	echo 1 >"$chip/power_cycle"
	otp_write 1 otp
	random_io 10
	equal "$(field stats violations)" 0
}

# No mode passes its test after the change, which must not leave what a boot ROM cannot use.
taken_back()
{
	unknown_board em004lx window_fails=0x8000000
	attach
	echo 0x10000 >"$chip/traits/window_fails"
	fails "" mramctl config set address-bytes=4 --persistent --yes
	equal "$(field registers nvcr5) $(field stats nonvolatile_register_writes)" "0xff 2"
}

save_and_restore()
{
	local saved=/tmp/saved encoding quotes writes

	board em008lx any
	attach
	mramctl config set wrap=64 scratch=01020304 --persistent --yes
	mramctl config save "$saved"
	writes=$(field stats nonvolatile_register_writes)
	equal "$(mramctl config restore "$saved" --yes)" ""
	equal "$(field stats nonvolatile_register_writes)" "$writes"

	for encoding in UTF-8 UTF-16LE UTF-16BE; do
		set_registers nvcr7=0xff nvcr9=0
		{ printf '\xef\xbb\xbf'; sed 's/ = /\t=\xc2\xa0/; s/$/ \r/' "$saved"; } |
			iconv -f UTF-8 -t "$encoding" >/tmp/edited
		equal "$(mramctl config restore /tmp/edited --yes)" $'wrap = 64\nscratch = 01020304'
	done

	for quotes in '"\1"' "'\\1'" '“\1”' '" \1 " # a "comment"'; do
		set_registers nvcr7=0xff nvcr9=0
		sed "/^#/! s/= \(.*\)/= $quotes/" "$saved" >/tmp/edited
		equal "$(mramctl config restore /tmp/edited --yes)" $'wrap = 64\nscratch = 01020304'
	done

	writes=$(field stats nonvolatile_register_writes)
	fails "line 2: unbalanced quotes" mramctl config restore - --yes <<<$'dummy-cycles=8\nwrap="16'
	fails "line 3: there is no setting \"warp\"" \
		mramctl config restore - --yes <<<$'wrap=16\r\n\r\nwarp=1'
	fails "line 2: dummy-cycles cannot be 99" \
		mramctl config restore - --yes <<<$'wrap=16\ndummy-cycles=99'
	fails "has no settings" mramctl config restore /dev/null --yes
	equal "$(field stats nonvolatile_register_writes)" "$writes"
}

unlisted_io_mode()
{
	board em008lx octal-dtr
	set_registers nvcr0=0 vcr0=0
	attach
	equal "$(field registers vcr0) $(mramctl config get data-strobe --persistent)" "0xe7 on"
}

volatile octal-dtr protocol=8S-8S-8S vcr0 0xb7
volatile octal-dtr dummy-cycles=7 vcr1 0x07
volatile octal-dtr wrap=16 vcr7 0xfc
volatile quad address-bytes=4 addr4 0x01
volatile any write-mode=nor vcr8 0xfe
volatile spi erase-value=0x00 vcr8 0x7f
if full; then
	volatile any protocol=1S-1S-1S vcr0 0xff
	volatile any data-strobe=off vcr0 0xc7
	volatile any reset-pin=off vcr8 0xfd
	volatile octal drive-strength=18 vcr3 0xfc
fi
check "every persistent setting" persistent
check "what the driver cannot follow changes nothing" refused
check "a stored setting is taken back if no mode works" taken_back
check "save and restore, after an editor" save_and_restore
check "an unlisted I/O mode leaves the strobe on" unlisted_io_mode
finish
