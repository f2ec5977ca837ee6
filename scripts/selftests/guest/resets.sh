#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# spi-mram and a chip that was reset: that it sees this, and what it then restores and reports.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

hush

# written PART BUS 'REGISTER=VALUE...' [PROPERTY...]: a chip with data, that has come up so.
written()
{
	local settings

	board "$1" "$2"
	scribble
	read -ra settings <<<"$3"
	set_registers "${settings[@]}"
	echo 1 >"$chip/power_cycle"
	attach "${@:4}"
	echo 1 >"$chip/quiet"

	# The first write is read back, which would hide what the others do.
	store 0x100 16
	scribble
}

# reads LENGTH: one read of that length gives the noise.
reads()
{
	dd if=/dev/mtd0 bs="$1" count=1 status=none | cmp -n "$1" - "$noise"
}

# With a fourth address byte, the first byte of the data would move the write.
address_length()
{
	written em128lx spi "" spi-max-frequency=50000000
	mramctl config set address-bytes=4 --persistent --yes
	brown_out
	head -c 2M "$chip/array" >/tmp/before
	store 0x1000 12
	stored 0x1000 12
	cmp -n $((0x1000)) /tmp/before "$chip/array"
	cmp -i $((0x1000 + 12)) -n 1M /tmp/before "$chip/array"
	reads 4096
	equal "$(field registers addr4)" 0x00
}

# The chip answers a read of the marker with register 1, which holds the marker's value.
shifted_marker()
{
	written em008lx spi "nvcr1=2" spi-max-frequency=50000000
	mramctl config set address-bytes=4
	brown_out
	reads 64
}

# In XIP, a read of the marker gives array data.
xip_boot()
{
	written em008lx spi "nvcr1=8 nvcr6=0xfc" spi-max-frequency=50000000
	printf '\2\2' | dd of="$chip/array" bs=2 seek=$((0x50000)) oflag=seek_bytes conv=notrunc \
		status=none
	brown_out
	reads 64
	equal "$(<"$attrs/recoveries")" 1
}

# idle_lanes PULLED-LOW FLOATING PART BUS 'REGISTER=VALUE...' [PROPERTY...]
idle_lanes()
{
	local length

	written "${@:3}"
	echo "$1" >"$chip/faults/pulled_low"
	echo "$2" >"$chip/faults/floating"
	for length in 1 512 4096; do
		reads "$length"
		brown_out
		reads "$length"
	done
}

# outage PART BUS 'REGISTER=VALUE...' [PROPERTY...]: it is over before the next command.
outage()
{
	local byte

	written "$@"
	set_registers power_up_percent=0
	echo 0 >"$chip/faults/brown_out_us"
	for byte in 40 90; do
		reads 1
		echo "$byte" >"$chip/faults/brown_out_byte"
		reads 128
		equal "$(<"$chip/faults/brown_out_byte")" 0

		echo "$byte" >"$chip/faults/brown_out_byte"
		! store $((byte << 8)) 128 || stored $((byte << 8)) 128
		equal "$(<"$chip/faults/brown_out_byte")" 0
	done
}

volatile_settings()
{
	grep -E '^(protocol|addr4|vcr[0-8]) ' "$chip/registers"
}

# settings_return FAULT: it hits each operation of the recovery in turn.
settings_return()
{
	local before nth=$((1 + seed % 3)) left=0

	board em008lx any
	scribble
	set_registers vcr3=0xfd vcr8=0xfd
	attach
	mramctl config set protocol=4S-4S-4S dummy-cycles=12 wrap=32 write-mode=nor address-bytes=4
	before=$(volatile_settings)
	contains "$before" "vcr3 0xfd"
	echo 1 >"$chip/quiet"

	for (( ; !left; nth += $(scale 11 2))); do
		echo "$nth" >"$chip/faults/$1"
		echo 1 >"$chip/faults/brown_out_op"
		reads 16 2>/dev/null || true
		left=$(<"$chip/faults/$1")
		echo 0 >"$chip/faults/$1"
		reads 16
		equal "$(volatile_settings)" "$before"
	done
	((nth > 40))
}

# The mode stops working for a while. The driver keeps it, and the settings.
settings_outlast_the_mode()
{
	written em008lx octal-dtr ""
	mramctl config set drive-strength=25 wrap=32
	echo 1 >"$chip/faults/garble_dtr_reads"
	fails "Input/output error" head -c 16 /dev/mtd0

	echo 0 >"$chip/faults/garble_dtr_reads"
	reads 4096
	equal "$(<"$attrs/read_protocol") $(field registers vcr3) $(field registers vcr7)" \
		"8D-8D-8D 0xfd 0xfd"
}

boot_loader_drive()
{
	board em008lx quad
	set_registers vcr3=0xfc vcr1=5
	attach broken-flash-reset
	equal "$(field registers vcr3) $(field registers vcr1)" "0xfc 0xff"
}

# mode_outlasts_a_reset PROTOCOL PART BUS [PROPERTY...]: an outage in a probe's last reads
mode_outlasts_a_reset()
{
	local nth

	written "$2" "$3" "" "${@:4}"
	set_registers power_up_percent=0
	echo 0 >"$chip/faults/brown_out_us"

	# Each mode reads 2 KiB, the last one after the plain one.
	for nth in $(seq 3000 "$(scale 400 50)" 4200); do
		detach
		echo "$nth" >"$chip/faults/brown_out_byte"
		attach "${@:4}"
		equal "$(<"$chip/faults/brown_out_byte") $(<"$attrs/read_protocol")" "0 $1"
	done
}

# power_on_error COMMAND...
power_on_error()
{
	written em064lx octal-dtr ""
	dmesg --clear
	set_registers int_status=4
	"$@"
	reads 4096
	contains "$(dmesg)" "power-on error"
}

# Print the operations in the trace that enter and leave factory mode.
factory_mode_writes()
{
	grep -n '^81 .*addr=0x0*1e ' "$chip/trace" | cut -d: -f1
}

# The number of polls varies, so the last reset may come only after the mode has been left.
factory_mode_lost()
{
	local nth writes failures=0

	board em004lx spi
	attach
	echo >"$chip/trace"
	mramctl factory-init --yes
	mapfile -t writes < <(factory_mode_writes)
	equal "${#writes[@]}" 2

	echo 1 >"$chip/quiet"
	for nth in $(seq "${writes[1]}" -"$(scale 290 57)" "${writes[0]}"); do
		echo >"$chip/trace"
		echo "$nth" >"$chip/faults/brown_out_op"
		if mramctl factory-init --yes; then
			(($(factory_mode_writes | tail -n 1) < nth))
			echo 0 >"$chip/faults/brown_out_op"
		else
			((++failures))
			mramctl factory-init --yes
		fi
	done
	((failures > 2))
}

factory_starts_with_jesd252()
{
	board em004lx spi
	attach jedec-reset-gpios
	echo >"$chip/trace"
	mramctl factory-init --yes
	contains "$(grep -m 1 -E '^(-- reset|99 |81 |01 |b1 )' "$chip/trace")" reset-jesd252
	equal "$(field stats violations)" 0
}

check "a reset that changes the address length" address_length
check "a reset that puts another register in the marker's place" shifted_marker
check "a reset into XIP" xip_boot
for lanes in "0xf3 0" "0xfd 0" "0 0xff"; do
	# shellcheck disable=SC2086
	{
		check "idle lanes $lanes in 8D" idle_lanes $lanes em008lx octal-dtr ""
		check "idle lanes $lanes, booting in 8S" idle_lanes $lanes em008lx octal nvcr0=0xb7
	}
done
check "idle lanes 0x05 0 in QPI" idle_lanes 0x05 0 as3004204 quad cr2=12 avalanche,qpi
check "a short outage of an Everspin with no setting to lose" outage em008lx spi "" \
	spi-max-frequency=50000000
for cr4 in 4 5 6; do
	check "a short outage of an Avalanche with CR4 at $cr4" outage as3004204 quad cr4=$cr4
done
check "settings return despite a second reset" settings_return brown_out_again
check "settings return despite a bus error" settings_return fail_after_brown_out
check "settings outlast a mode that stops working" settings_outlast_the_mode
check "broken-flash-reset keeps a boot loader's drive strength" boot_loader_drive
check "a reset in a mode's test costs an Everspin no mode" mode_outlasts_a_reset 8D-8D-8D em008lx \
	octal-dtr
check "a reset in a mode's test costs an Avalanche no mode" mode_outlasts_a_reset 1S-4S-4S \
	as3004204 quad avalanche,read-latency-cycles=12
check "a power-on error is reported after a brown-out" power_on_error brown_out
! can_suspend || check "a power-on error is reported after a resume" power_on_error suspend_system
check "factory initialisation fails if a reset ends factory mode" factory_mode_lost
check "factory initialisation starts with the JESD252 reset" factory_starts_with_jesd252
finish
