#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Races: all kinds of call at once, with each other and with the removal of the driver.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

hush

# meanwhile COMMAND...: repeat it in the background, until "all_done".
meanwhile()
{
	while [[ ! -e /tmp/stop ]]; do
		"$@" >/dev/null
	done &
	workers+=("$!")
}

# all_done: each of those has never failed.
all_done()
{
	local worker status=0

	touch /tmp/stop
	for worker in "${workers[@]}"; do
		wait "$worker" || status=1
	done
	rm /tmp/stop
	return "$status"
}

lock_top()
{
	local size

	size=$(<"$chip/size")
	echo "$((size / 2)) $((size / 2))" >"$attrs/protected_range"
	flash_unlock /dev/mtd0
}

doze()
{
	echo auto >"$attrs/../power/control"
	sleep 0.05
	echo on >"$attrs/../power/control"
}

nap()
{
	sleep 1
	# Freezing may fail while a process is in a long call.
	suspend_system || true
}

storm()
{
	local workers=() first status=0

	chip "$@"
	[[ $1 != xm* ]] || set_registers time_percent=20
	mtdpart add /dev/mtd0 first 0 0x20000
	mtdpart add /dev/mtd0 second 0x20000 0x20000
	echo 0 >"$attrs/../power/autosuspend_delay_ms"

	meanwhile lock_top
	meanwhile doze
	meanwhile grep -r '' "$attrs/"
	[[ $1 == xm* ]] || meanwhile mramctl crc /dev/mram0 --length 64K --method "$crc"
	! can_suspend || meanwhile nap

	mtd-random-io /dev/mtd1 "$chip/array" "$seed" "$(scale 25 150)" &
	first=$!
	mtd-random-io /dev/mtd2 "$chip/array" $((seed + 1)) "$(scale 25 150)" 0x20000 || status=1
	wait "$first" || status=1
	all_done
	equal "$status $(<"$chip/violations")" "0 "
}

# vanish HOW PART BUS: busy users get an error, and the next probe works.
vanish()
{
	local users=() user dir module

	chip "${@:2}"
	dir=$(realpath "$attrs/../driver")
	module=${dir##*/}
	mtdpart add /dev/mtd0 part 0 0x20000
	echo >"$chip/trace"

	exec 3<>/dev/mtd1
	mtd-random-io /dev/mtd1 "$chip/array" "$seed" 1000000 2>/tmp/error &
	users+=("$!")
	if [[ $2 != xm* ]]; then
		exec 4</dev/mram0
		while mramctl crc /dev/mram0; do :; done >/dev/null 2>&1 &
	fi
	until [[ $(<"$chip/trace") == *$'\n'*$'\n'* ]]; do
		kill -0 "${users[0]}"
	done
	sleep 0.5

	fails "in use" rmmod "$module"
	if [[ $1 == unbind ]]; then
		echo spi0.0 >"$dir/unbind"
	else
		echo 0 >"$sim/delete"
	fi
	for user in "${users[@]}"; do
		wait "$user" && return 1
	done
	wait
	contains "$(</tmp/error)" "No such device"
	fails "No such device" head -c 1 <&3
	exec 3>&- 4>&-

	rmmod "$module"
	modprobe "$module"
	chip "${@:2}"
	random_io 3
}

# one_bus BUS PART DEVICE
one_bus()
{
	local first

	chip em004lx "$1"
	modprobe spi-nor
	echo "$2 0" >"$sim/new"
	fails "Invalid argument" put "em004lx 0" "$sim/new"
	[[ $2 != xm* ]] || echo "time_percent 1" >"$sim/1/registers"
	echo "$3" >"$sim/1/device"
	equal "$(<"$sim/1/device")" spi0.1

	random_io "$(scale 15 200)" &
	first=$!
	seed=$((seed + 1)) random_io "$(scale 15 200)" 1
	wait "$first"
	equal "$(cat "$sim"/[01]/violations)" ""
}

for each in "${chips[@]}"; do
	crc=auto
	[[ $each != em* ]] || crc=chip
	# shellcheck disable=SC2086
	{
		check "everything at once on ${each% *}" storm $each
		check "${each% *} is unbound while busy" vanish unbind $each
		! full || check "the controller of ${each% *} goes while it is busy" vanish delete $each
	}
done
check "MRAM and flash on one quad bus" one_bus quad xm25lu64c spi-nor
check "two MRAMs on one plain bus" one_bus spi as3001204 asxxxx204
finish
