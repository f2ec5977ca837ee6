#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# MTD locks that the chip cannot hold exactly, under both drivers: refused, or else volatile.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

hush

# locks_are CHIP [VOLATILE...]: each is an offset and a length.
locks_are()
{
	equal "$(cat "$attrs"/{protected_range,volatile_ranges} | xargs)" "$*"
}

# unlock_sector OFFSET: 64 KiB, whatever the erase size
unlock_sector()
{
	flash_unlock /dev/mtd0 "$1" $((0x10000 / $(</sys/class/mtd/mtd0/erasesize)))
}

# hardware_protect on|off
hardware_protect()
{
	local -A bit=([on]=1 [off]=0) name=([on]=wp [off]=none)

	if [[ -e $attrs/hardware_write_protect ]]; then
		echo "${bit[$1]}" >"$attrs/hardware_write_protect"
	else
		echo "${name[$1]}" >"$guard"
	fi
}

# random_locks DRIVER PART BUS [volatile-locks]
random_locks()
{
	managed "$@"
	[[ $2 != em128lx ]] || set_registers strict_dies=1
	# A chip that is reset in the middle of a call sees commands that make no sense.
	echo 1 >"$chip/quiet"
	[[ -z ${4-} ]] || echo "0 $(<"$chip/size")" >"$attrs/protected_range"
	random-locks "$attrs" "$seed" "$(scale 120 2000)" ${4:+volatile}
}

# no_hole DRIVER PART BUS
no_hole()
{
	local size writes

	managed "$@"
	size=$(printf 0x%x "$(<"$chip/size")")
	flash_lock /dev/mtd0
	writes=$(field stats nonvolatile_register_writes)
	fails "Invalid argument" unlock_sector 0x30000
	contains "$(dmesg)" "cannot unlock just 0x30000-0x3ffff; the nearest that the chip can"
	equal "$(field stats nonvolatile_register_writes)" "$writes"

	echo 1 >"$chip/power_cycle"
	locks_are 0x0 "$size"
}

# An em008lx protects 1 to 8 of its 16 sectors at either end, or all.
hole()
{
	managed "$1" em008lx spi volatile-locks
	echo "0 0x100000" >"$attrs/protected_range"
	unlock_sector 0x30000
	locks_are 0x80000 0x80000 0x0 0x30000 0x40000 0x40000
	contains "$(dmesg)" "the locks in 0x0-0x7ffff would not outlast a power cut"
	contains "$(flash_lock -i /dev/mtd0 0x70000 8)" "Lock status: locked"
	fails "Read-only file system" store 0x3ffff 2
	blank 0x3ffff 2
	store 0x30000 0x10000
	stored 0x30000 0x10000

	# Only the first time is logged.
	unlock_sector 0x80000
	locks_are 0x90000 0x70000 0x0 0x30000 0x40000 0x40000
	equal "$(dmesg | grep -c 'power cut')" 1

	echo 1 >"$chip/power_cycle"
	locks_are 0x90000 0x70000
	store 0x40000 1
	equal "$(<"$chip/violations")" ""
}

# An updater unlocks and erases one block at a time, from the lowest.
block_by_block()
{
	local at

	managed spi-mram em008lx quad volatile-locks
	scribble
	echo "0 0x40000" >"$attrs/protected_range"
	for ((at = 0; at < 0x40000; at += 0x4000)); do
		fails "Read-only file system" mtd_debug erase /dev/mtd0 "$at" 0x4000
		flash_unlock /dev/mtd0 "$at" 1
		mtd_debug erase /dev/mtd0 "$at" 0x4000
	done
	blank 0 0x40000
	locks_are 0x0 0x0
}

# failed_unlock DRIVER PART BUS: whichever operation fails, only what was asked may come free.
failed_unlock()
{
	local nth=0 left=0

	managed "$@" volatile-locks
	echo 1 >"$chip/quiet"
	while ((!left)); do
		echo "0 0x40000" >"$attrs/protected_range"
		echo $((nth += $(scale 2 1))) >"$chip/faults/fail_op"
		flash_unlock /dev/mtd0 0 1 || true
		left=$(<"$chip/faults/fail_op")
		echo 0 >"$chip/faults/fail_op"
		fails "Read-only file system" store 0x3ffff 1
	done
	((nth > 6))
}

# exact DRIVER PART: sysfs and hardware write protection do not settle for less.
exact()
{
	local size

	managed "$1" "$2" spi volatile-locks
	size=$(printf 0x%x "$(<"$chip/size")")
	echo "0 $size" >"$attrs/protected_range"
	hardware_protect on
	fails "Invalid argument" flash_unlock /dev/mtd0 0x20000 1
	contains "$(dmesg)" "cannot unlock just 0x20000-"
	locks_are 0x0 "$size"

	hardware_protect off
	flash_unlock /dev/mtd0 0x20000 1
	fails "Invalid argument" put "0x20000 0x20000" "$attrs/protected_range"
	fails "Read-only file system" store 0x30000 1
	echo "0 0x20000" >"$attrs/protected_range"
	locks_are 0x0 0x20000
	store 0x30000 1
}

# refusal DRIVER PART OFFSET BLOCKS MESSAGE: beside 128 KiB that are locked at the bottom
refusal()
{
	managed "$1" "$2" quad
	fails "Invalid argument" flash_lock /dev/mtd0 0x10000 1
	contains "$(dmesg)" "the nearest that the chip can protect is nothing or 0x0-0x1ffff"

	echo "0 0x20000" >"$attrs/protected_range"
	fails "Invalid argument" flash_lock /dev/mtd0 "$3" "$4"
	contains "$(dmesg)" "$5"
	locks_are 0x0 0x20000
}

# volatile_locks DRIVER PART BUS
volatile_locks()
{
	local block

	managed "$@" volatile-locks
	block=$(printf 0x%x "$(</sys/class/mtd/mtd0/erasesize)")
	flash_lock /dev/mtd0 0x30000 1
	locks_are 0x0 0x0 0x30000 "$block"
	fails "Read-only file system" store 0x30000 1
	flash_lock /dev/mtd0
	flash_unlock /dev/mtd0
	clean

	# What has been stored on purpose stays, until it is itself unlocked.
	echo "0 0x20000" >"$attrs/protected_range"
	flash_lock /dev/mtd0 0x20000 1
	flash_unlock /dev/mtd0 0x20000 1
	equal "$(field stats nonvolatile_register_writes)" 1
	flash_unlock /dev/mtd0
	locks_are 0x0 0x0
}

# The flash's stored bits protect its bottom 512 KiB, and those in force nothing.
hidden_range()
{
	nor_board xm25lu64c quad
	set_registers nv_sr1=0x2c sr1=0
	attach
	fails "not supported" flash_lock /dev/mtd0 0x7e0000 32
	contains "$(dmesg)" "more protection is stored than is in force"
	register_is nv_sr1 0x2c
	flash_lock /dev/mtd0 0 256
	register_is nv_sr1 0x30
}

many_ranges()
{
	managed spi-mram em008lx quad erase-size=256 volatile-locks
	perl -e 'open(my $mtd, "+<", "/dev/mtd0") or die;
		 ioctl($mtd, 0x40084d05, my $range = pack("LL", 2 * $_, 1)) or die for 0..999'
	equal "$(sed -n '1p;127,$p' "$attrs/volatile_ranges" | xargs)" "0x0 0x1 0xfc 0x1 0xfe 0x6d1"
	store 1997 1
	fails "Read-only file system" store 1998 1
}

# The commands of mramctl that write to the array
other_writers()
{
	managed spi-mram em004lx quad volatile-locks
	flash_lock /dev/mtd0
	fails "Read-only file system" mramctl selftest --length 4K --yes

	mramctl factory-init --yes
	locks_are 0x0 0x0
}

survives_suspend()
{
	managed "$@" volatile-locks
	flash_lock /dev/mtd0 0x30000 1
	suspend_system
	fails "Read-only file system" store 0x30000 1
}

for setup in "${managed[@]}" "spi-mram em128lx octal-dtr"; do
	# shellcheck disable=SC2086
	check "random locks agree with a bitmap: $setup" random_locks $setup
done
for setup in "${managed[@]}"; do
	read -ra words <<<"$setup"
	check "an unlock leaves no hole: $setup" no_hole "${words[@]}"
	check "volatile-locks stores nothing: $setup" volatile_locks "${words[@]}"
	! full || check "random volatile locks agree with a bitmap: $setup" \
		random_locks "${words[@]}" volatile-locks
	check "a failed unlock frees nothing else: $setup" failed_unlock "${words[@]}"
	check "sysfs and hardware protection stay exact: $setup" exact "${words[@]::2}"
	! can_suspend || check "volatile locks outlast a suspend: $setup" survives_suspend "${words[@]}"
done
for name in spi-mram spi-nor; do
	check "with volatile-locks, $name keeps what the chip cannot" hole "$name"
done
check "with volatile-locks, an updater unlocks block by block" block_by_block
check "a refused lock names the nearest ranges: spi-mram" refusal spi-mram em008lx 0x20000 5 \
	"just 0x20000-0x33fff; the nearest that the chip can protect is 0x0-0x2ffff or 0x0-0x3ffff"
check "a refused lock names the nearest ranges: spi-nor" refusal spi-nor xm25lu64c 0x20000 1 \
	"just 0x20000-0x20fff; the nearest that the chip can protect is 0x0-0x1ffff or 0x0-0x3ffff"
check "a lock keeps a stored range that a boot loader has lifted" hidden_range
check "more volatile ranges than sysfs can list" many_ranges
check "the self-test heeds volatile locks, and factory-init ends them" other_writers
finish
