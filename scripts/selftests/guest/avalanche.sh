#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Avalanche: identity, locks, settings and recovery.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# identity PART EXPECTED
identity()
{
	board "$1" quad
	attach
	equal "$(cat "$attrs"/{partname,jedec_id,voltage_mv,temperature_grade_c,speed_grade_mhz} \
		/sys/class/mtd/mtd0/{size,erasesize} | xargs)" "$2"
	equal "$(dmesg | grep -c avalanche,read-latency-cycles)" 1
}

gen3()
{
	board as3016204 any
	set_registers id=0xe6212901
	declare_device
	[[ ! -e /dev/mtd0 ]]
	contains "$(dmesg)" "ID reads e6 21 29 01: this is an Avalanche Gen3 part"
}

numbers()
{
	board as3001204 quad
	set_registers uid_high=0x01234567 uid_low=0x89abcdef cr2=12
	attach avalanche,qpi
	equal "$(<"$attrs/unique_id")" 0123456789abcdef
	equal "$(od -An -tx1 /sys/bus/nvmem/devices/*factory-otp*/nvmem)" " 01 23 45 67 89 ab cd ef"

	echo 00112233AABBCCDD >"$attrs/serial_number"
	fails "Invalid argument" put 00112233aabbccddee "$attrs/serial_number"
	fails "Invalid argument" put 0011 "$attrs/serial_number"
	echo 1 >"$attrs/serial_number_lock"
	fails "Read-only file system" put 0000000000000000 "$attrs/serial_number"
	flash_lock /dev/mtd0
	equal "$(<"$attrs/serial_number") $(field registers status)" "00112233aabbccdd 0x5c"
	equal "$(field stats violations)" 0
}

# otp BUS LATENCY [PROPERTY...]
otp()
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

locks()
{
	board as3004204 spi
	attach
	flash_lock /dev/mtd0 0 2
	mramctl config set map-lock=on --persistent --yes
	fails "Operation not permitted" flash_unlock /dev/mtd0
	mramctl config set map-lock=off --persistent --yes

	echo 1 >"$attrs/hardware_write_protect"
	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	fails "is WP# low" mramctl config set read-latency=8 --persistent --yes
	equal "$(field registers status)" 0xac

	set_registers wp_low=0
	attach wp-gpios
	flash_unlock /dev/mtd0
	mramctl config set read-latency=8 --persistent --yes
	equal "$(field registers status) $(field registers wp_low) $(field stats violations)" \
		"0x80 0x01 0"
}

commands()
{
	board as3004204 quad
	scribble
	attach jedec-reset-gpios
	fails "only with --persistent" mramctl config set read-latency=12
	fails "cannot be 7 on this chip" mramctl config set read-latency=7 --persistent --yes
	mramctl config save /tmp/saved
	mramctl config set read-latency=12 wrap=128 write-enable=back-to-back drive-strength=20 \
		--persistent --yes
	equal "$(mode) $(<"$attrs/drive_strength_ohms")" "1S-4S-4S@108 1S-4S-4S@108 12 20"
	contains "$(mramctl regs)" "0xd3 wrap=128 drive-code=6"
	mramctl verify "$noise" --length 512K
	mramctl reset --method jedec
	mramctl protect set --length 8K --yes
	mramctl config restore /tmp/saved --yes
	equal "$(field registers cr2) $(field registers cr3) $(field registers cr4)" "0x00 0x60 0x05"

	fails "has no data strobe" mramctl tune
	fails "has no CRC engine" mramctl crc --method chip
	fails "lacks the setting xip" mramctl config get xip
	fails "Permission denied" put 20 "$attrs/drive_strength_ohms"
	equal "$(field stats violations)" 0
}

bad_latency()
{
	board as3001204 any
	declare_device avalanche,read-latency-cycles=16
	[[ ! -e /dev/mtd0 ]]
	contains "$(dmesg)" "must be 0, or 8 to 15"
	clean
}

# silent PULL-DOWN
silent()
{
	board as3001204 spi
	attach
	echo "$1" >"$chip/faults/pull_down"
	echo 1 >"$chip/faults/absent"
	fails "Input/output error" store 0 16
}

# In plain SPI, these commands of QPI would spell A2h and 42h.
out_of_qpi()
{
	local before

	board as3016204 any
	set_registers cr2=12
	attach avalanche,qpi
	echo 1 >"$chip/faults/pull_down"
	before=$(cksum <"$chip/state")

	set_registers lanes=1
	fails "Input/output error" store 0x100010 65536
	mramctl regs
	set_registers lanes=1
	dd if=/dev/mtd0 bs=512 count=1 skip=16 iflag=skip_bytes | cmp -n 512 -i 0:16 - "$chip/array"
	equal "$(cksum <"$chip/state")" "$before"
	random_io 5
}

# Fail each operation in turn: the latency is as the result says, and reads work.
latency_faults()
{
	local nth expected

	board as3001204 spi
	scribble
	for nth in {6..16}; do
		set_registers cr2=0
		attach
		echo "$nth" >"$chip/faults/fail_op"
		expected=0x0c
		mramctl config set read-latency=12 --persistent --yes || expected=0x00
		echo 0 >"$chip/faults/fail_op"
		equal "$(field registers cr2)" "$expected"
		cmp -n 256 "$noise" /dev/mtd0
	done
}

reserved_values()
{
	board as3001204 spi
	set_registers cr3=0x77 cr4=0x07
	attach avalanche,read-latency-cycles=8
	mramctl config set wrap=16 write-enable=normal read-latency=0 --persistent --yes
	mramctl reset
	equal "$(field registers cr2) $(field registers cr3) $(field registers cr4)" "0x00 0x70 0x04"
}

# factory PART CR3
factory()
{
	board "$1" quad
	scribble
	set_registers status=0xfc cr1=0x05 cr2=0x0b cr3=0xf6 cr4=0x03
	attach
	contains "$(dmesg)" "run mramctl factory-init"
	mramctl factory-init --yes
	equal "$(grep -E '^(status|cr.) ' "$chip/registers" | xargs)" \
		"status 0x00 cr1 0x00 cr2 0x00 cr3 $2 cr4 0x05"
	stored 0 131072
	equal "$(field stats violations)" 0
}

# found BUS REGISTER=VALUE...
found()
{
	local powered_up before

	board as3001204 "$1"
	scribble
	set_registers cr2=12 modes_persist=1
	powered_up=$(grep -v mode_byte "$chip/registers")
	set_registers "${@:2}"
	before=$(cksum <"$chip/state")
	attach avalanche,qpi
	equal "$(cksum <"$chip/state") $(field stats bytes_written)" "$before 0"
	detach
	equal "$(grep -v mode_byte "$chip/registers")" "$powered_up"
	clean
}

left()
{
	check "on $1, a chip left with ${*:2}" found "$@"
}

check "as3016204" identity as3016204 "as3016204 e6010401 3000 85 108 2097152 32768"
check "as1001204sp" identity as1001204sp "as1001204 e6021102 1800 105 54 131072 8192"
check "a Gen3 part is refused by name" gen3
check "unique ID and serial number" numbers
check "the augmented array at latency 0" otp spi 0
check "the augmented array from QPI, at latency 12" otp quad 12 avalanche,qpi
check "the map lock and WP#" locks
check "every mramctl command" commands
check "a latency that the chip lacks is refused" bad_latency
check "a write to a silent chip fails" silent 0
check "the same with lanes pulled down" silent 1
check "a chip that has dropped out of QPI is sent no I/O" out_of_qpi
check "a bus error leaves the latency as it was" latency_faults
check "settings replace reserved values, and outlast a reset" reserved_values
check "factory initialisation at 3 V" factory as3001204 0x60
full && check "factory initialisation at 1.8 V" factory as1001204 0x00
left quad lanes=4 asleep=2
left any lanes=2 asleep=1
left quad lanes=4 xip=0xde
left octal xip=0xd2
left octal-dtr xip=0x32 mode_byte_on_data_lanes=1
left spi xip=0xda
if full; then
	for bus in quad octal octal-dtr any; do
		for opcode in 0x{0b,0d,3b,6b,bb,bd,eb,ed,da,de,a2,32,31,a1,d2,d1}; do
			left $bus xip="$opcode"
		done
		for state in lanes={2,4}\ {wel=1,asleep=1,asleep=2,xip=0x{0b,0d,da,de}}; do
			left $bus "${state% *}" "${state#* }"
		done
	done
	for state in asleep={1,2} xip=0x{0b,0d,de}; do
		left spi "$state"
	done
fi
finish
