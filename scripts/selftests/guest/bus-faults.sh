#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A bus error, or a brown-out, at each operation of each thing that the drivers do.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

short=(read short-read write short-write erase crc doze)
long=(lock unlock otp mode probe remove)
if can_suspend; then
	prepare_suspend
	long+=(suspend)
fi
hush

# sweep FAULT STRIDE "SCENARIO..." PART BUS [PROPERTY...]
sweep()
{
	chip "${@:4}"
	# No driver can help addressing a chip that has just been reset in the wrong way.
	[[ $1 == fail_op ]] || echo 1 >"$chip/quiet"
	# shellcheck disable=SC2086
	bus-faults "$1" "$2" "$seed" $3 | sed "s/^/$1 $4 /" >>/tmp/fault-counts
}

as_nor()
{
	modprobe spi-nor
	board em004lx octal-dtr
	device=spi-nor declare_device
	[[ $1 == fail_op ]] || echo 1 >"$chip/quiet"
	bus-faults "$1" 1 "$seed" "${short[@]}" lock unlock probe remove |
		sed "s/^/$1 nor /" >>/tmp/fault-counts
}

# on_one_lane DEVICE REGISTER=VALUE...: here a chip that has been reset still obeys.
on_one_lane()
{
	modprobe spi-nor
	board em128lx spi
	set_registers "${@:2}"
	device=$1 declare_device spi-max-frequency=50000000
	echo on >/sys/bus/spi/devices/spi0.0/power/control
	echo 1 >"$chip/quiet"

	# The first write is read back, which would hide what the others do.
	store 0x100000 16
}

# upper_die DEVICE
upper_die()
{
	local scenarios=(write crc)

	! full || scenarios+=(read short-read short-write erase lock)
	on_one_lane "$1" strict_dies=1
	bus-faults brown_out_op 1 "$seed" "${scenarios[@]}" |
		sed "s/^/brown_out_op $1 /" >>/tmp/fault-counts
}

# each_brown_out TEST COMMAND...: TEST holds, whichever operation of COMMAND meets a reset.
# They find its number in $nth, and TEST finds COMMAND's status in $status.
each_brown_out()
{
	local nth=0 left=0 status

	while ((!left)); do
		head -c 2048 /dev/mtd0 >/dev/null || head -c 2048 /dev/mtd0 >/dev/null
		echo $((++nth)) >"$chip/faults/brown_out_op"
		status=0
		"${@:2}" || status=$?
		left=$(<"$chip/faults/brown_out_op")
		echo 0 >"$chip/faults/brown_out_op"
		$1
	done
	((nth > 4))
}

# no_write_wraps DEVICE
no_write_wraps()
{
	on_one_lane "$1" nvcr8=0xfe
	each_brown_out "blank 0x100 0x80" store 0x180 0x800
}

# A die erase has no address.
lower_die_survives()
{
	on_one_lane spi-nor
	store 0 16
	each_brown_out "stored 0 16" mtd_debug erase /dev/mtd0 0x800000 0x800000
}

boots_in_spi()
{
	equal "$(field registers nvcr0)" 0xff
}

# With the wrong address length, a register's number becomes the value of register 0.
boot_protocol_survives()
{
	on_one_lane emxxlx vcr5=0xfe
	each_brown_out boots_in_spi mramctl config set drive-strength=35 --persistent --yes
}

otp_starts_with_a()
{
	contains "$(flash_otp_dump -u /dev/mtd0 || flash_otp_dump -u /dev/mtd0)" "0x0000: 41"
}

write_otp_byte()
{
	otp_write 1 $((nth % 2))
}

# The OTP area is written in pairs of bytes, and after a reset its reads are shifted.
otp_neighbour_survives()
{
	chip em004lx spi
	echo 1 >"$chip/quiet"
	otp_write 0 A
	each_brown_out otp_starts_with_a write_otp_byte
}

unlocked_or_failed()
{
	((status || ($(field registers status) & 0x5c) == 0))
	flash_lock /dev/mtd0 || flash_lock /dev/mtd0
}

# silence DEVICE: with its lanes pulled down, a chip that no longer answers shows no lock.
silence()
{
	modprobe spi-nor
	board em004lx octal-dtr
	device=$1 declare_device
	echo 1 >"$chip/quiet"
	echo 1 >"$chip/faults/pull_down"
	flash_lock /dev/mtd0
	each_brown_out unlocked_or_failed flash_unlock /dev/mtd0
}

# stuck_busy REGISTER ON OFF PART BUS
stuck_busy()
{
	chip "${@:4}"
	echo 1 >"$chip/quiet"
	store 0 16
	set_registers "$1=$2"
	fails "" store 0x1000 16
	contains "$(dmesg)" "check its supply"
	set_registers "$1=$3"
	store 0x2000 16 || store 0x2000 16
	stored 0x2000 16
}

# absent PULL-DOWN PART BUS
absent()
{
	chip "${@:2}"
	store 0 16
	echo "$1" >"$chip/faults/pull_down"
	echo 1 >"$chip/faults/absent"
	sleep 0.03
	fails "Input/output error" head -c 16 /dev/mtd0
	fails "Input/output error" store 0x1000 16
	fails "Input/output error" mtd_debug erase /dev/mtd0 0 0x4000
	echo 0 >"$chip/faults/absent"
	cmp -n 16 "$noise" /dev/mtd0
}

configurations=("em004lx quad" "as3001204 quad avalanche,read-latency-cycles=12" "xm25lu64c quad")
! full || configurations+=("em128lx octal-dtr")
for fault in fail_op brown_out_op; do
	for each in "${configurations[@]}"; do
		# shellcheck disable=SC2086
		{
			check "$fault in I/O on ${each%% *}" sweep $fault "$(scale 2 1)" "${short[*]}" $each
			check "$fault in control on ${each%% *}" sweep $fault "$(scale 23 1)" "${long[*]}" \
				$each
		}
	done
	! full || check "$fault on em004lx as NOR" as_nor $fault
done

for each in emxxlx spi-nor; do
	check "a reset that only selects die 0, for $each" upper_die $each
	check "a reset that only turns pages on, for $each" no_write_wraps $each
	check "a reset does not pass for an unlock, for $each" silence $each
done
for each in as3001204 xm25lu64c; do
	! full || check "a reset on one lane, for $each" sweep brown_out_op 1 "${short[*]}" $each spi
done
check "a reset does not send a die erase astray" lower_die_survives
check "a reset does not send a stored setting astray" boot_protocol_survives
check "a reset does not spoil the neighbour of an OTP byte" otp_neighbour_survives

for each in "${chips[@]}"; do
	for level in 0 1; do
		# shellcheck disable=SC2086
		check "${each% *} absent, lanes pulled down: $level" absent $level $each
	done
done
check "em004lx stuck busy" stuck_busy write_busy_ns 300000000 1000 em004lx any
check "xm25lu64c stuck busy" stuck_busy stuck_busy 1 0 xm25lu64c quad

[[ ! -s /tmp/fault-counts ]] ||
	awk '{ n[$1] += $4 } END { for (k in n) print "# count:", k, n[k] }' /tmp/fault-counts
finish
