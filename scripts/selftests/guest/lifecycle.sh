#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Binding and unbinding, and what the driver leaves behind.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# rebind BUS [NVCR=VALUE...]
rebind()
{
	local powered_up first

	board em128lx "$1"
	set_registers "${@:2}"
	echo 1 >"$chip/power_cycle"
	powered_up=$(<"$chip/registers")

	attach
	first=$(mode)
	store 0x7fffff 3
	echo spi0.0 >"$driver/unbind"
	equal "$(<"$chip/registers")" "$powered_up"

	echo spi0.0 >"$driver/bind"
	equal "$(mode)" "$first"
	cmp -n 3 -i 0:$((0x7fffff)) "$noise" /dev/mtd0
	rmmod spi-mram
	equal "$(<"$chip/registers")" "$powered_up"
	modprobe spi-mram
	clean
}

# bootable BUS [NVCR=VALUE...]: nothing that a read depends on ever changes.
bootable()
{
	local settings='^(protocol|addr4|asleep|vcr[0157]) ' powered_up

	board em256lx "$1"
	set_registers "${@:2}"
	echo 1 >"$chip/power_cycle"
	scribble
	powered_up=$(grep -E "$settings" "$chip/registers")

	set_registers vcr1=5
	attach broken-flash-reset
	random_io 10
	echo 0 >"$attrs/../power/autosuspend_delay_ms"
	echo auto >"$attrs/../power/control"
	equal "$(grep -E "$settings" "$chip/registers")" "$powered_up"
	clean
}

latch_closed()
{
	board em128lx any
	set_registers strict_dies=1
	attach
	equal "$(field registers wel0) $(field registers wel1)" "0x00 0x00"
	store 0x7ffff0 32
	equal "$(field registers wel0) $(field registers wel1)" "0x00 0x00"
}

# latch_after REGISTER=VALUE FAILING-OPERATION: Avalanche's latch is open even for a read.
latch_after()
{
	board as3001204 spi
	set_registers "$1"
	attach
	exec 3</dev/mtd0
	echo "$2" >"$chip/faults/fail_op"
	head -c 16 <&3 >/dev/null || (($2))
	[[ $1 != cr4=4 ]] || register_is wel 0x00
	eventually 3 register_is wel 0x00
	exec 3<&-
}

unbind_while_open()
{
	board em008lx any
	attach
	exec 3<>/dev/mtd0 4<>/dev/mram0
	echo 0 >"$sim/delete"
	fails "No such device" head -c 1 <&3
	mram-ioctls unbound <&4
	exec 3>&- 4>&-
}

unbind_flushes()
{
	modprobe mtdblock
	board em008lx quad
	attach
	exec 3<>/dev/mtdblock0
	head -c 8192 "$noise" >&3
	echo spi0.0 >"$driver/unbind"
	stored 0 8192
	exec 3>&-
}

holds_controller()
{
	local count=/sys/module/spi_mem_sim/refcnt before

	board em008lx quad
	attach
	before=$(<"$count")
	exec 3</dev/mtd0
	equal "$(<"$count")" $((before + 1))
	detach
	exec 3<&-
	equal "$(<"$count")" "$before"
}

several_chips()
{
	local i pids=()

	board em128lx octal-dtr
	echo "em008lx spi" >"$sim/new"
	echo "em016lxq quad" >"$sim/new"
	for i in 0 1 2; do
		echo emxxlx >"$sim/""$i"/device
	done
	equal "$(cat /sys/class/mtd/mtd[012]/device/spi-mram/partname | xargs)" \
		"em128lx em008lx em016lx"

	for i in 0 1 2; do
		seed=$((seed + i)) random_io 60 "$i" &
		pids+=($!)
	done
	for i in "${pids[@]}"; do
		wait "$i"
	done
}

for bus in "${buses[@]}"; do
	check "removal restores the power-on state on $bus" rebind "$bus"
done
check "removal restores a chip that boots in 8D" rebind octal-dtr nvcr0=0xe7 nvcr1=20
check "removal restores a chip that boots in quad, 4-byte" rebind any nvcr0=0xfb nvcr5=0xfe
check "broken-flash-reset keeps the default boot state" bootable any
check "broken-flash-reset keeps 8D boot, with wrap" bootable octal-dtr \
	nvcr0=0xe7 nvcr1=9 nvcr7=0xfe
check "the write latches are closed when idle" latch_closed
check "an idle latch is closed" latch_after cr4=5 0
check "also after an error" latch_after cr4=5 2
check "and at once, if each write closes it" latch_after cr4=4 0
check "an open device outlives its chip" unbind_while_open
check "an unbind flushes mtdblock" unbind_flushes
check "an open device holds the controller's module" holds_controller
check "several chips at once" several_chips
finish
