#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A lock sets the WP# guard wherever the pin is WP#, and nowhere else; under both drivers.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

hush
parts=("spi-mram em008lx" "spi-mram as3004204" "spi-nor xm25lu64c" "spi-nor em008lx")

# guard_is STORED SHOWN: the chip's guard bit, and what sysfs says of it.
guard_is()
{
	local status shown

	status=$(field registers status || field registers nv_sr1)
	if [[ -e $guard ]]; then
		shown=$(sed 's/^wp$/1/; s/^none$/0/' "$guard")
	else
		shown=$(<"$attrs/hardware_write_protect")
	fi
	equal "$((status >> 7)) $shown" "$*"
}

set_guard()
{
	if [[ -e $guard ]]; then
		echo wp >"$guard"
	else
		echo 1 >"$attrs/hardware_write_protect"
	fi
}

# half OFFSET COMMAND: lock or unlock half of the chip.
half()
{
	local size

	size=$(<"$chip/size")
	"$2" /dev/mtd0 $(($1 * size / 2)) $((size / 2 / $(</sys/class/mtd/mtd0/erasesize)))
}

# guards DRIVER PART BUS [PROPERTY...]
guards()
{
	managed "$@"
	flash_lock /dev/mtd0
	guard_is 1 1
	half 1 flash_unlock
	guard_is 1 1
	half 0 flash_unlock
	guard_is 0 0
}

# flashrom unlocks all, locks the range, and then reports hardware protection.
with_flashrom()
{
	managed "$@" spi
	flashrom -p linux_mtd:dev=0 --wp-range "0,$(<"$chip/size")" --wp-enable
	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
	fails "Read-only file system" store 0 1
}

# no_guard DRIVER PART BUS [PROPERTY...]
no_guard()
{
	managed "$@"
	set_registers wp_low=1
	flash_lock /dev/mtd0
	guard_is 0 0
	flash_unlock /dev/mtd0
}

refuses_guard()
{
	no_guard "$@"
	fails "not supported" set_guard
	guard_is 0 0
}

# A guard that is stored has no effect on eight lanes, and is not shown there.
on_eight_lanes()
{
	refuses_guard spi-mram em128lx octal
	set_registers status=0x80
	guard_is 1 0
	echo 0 >"$attrs/hardware_write_protect"
	guard_is 0 0
}

# A boot loader on one lane still has the use of that guard.
save_on_eight_lanes()
{
	managed spi-mram em008lx octal
	set_registers status=0x84
	echo "/dev/mtd0 0xf0000 0x10000 0x10000" >/tmp/env.config
	echo bootdelay=3 >/tmp/env.default
	fw_setenv -c /tmp/env.config -f /tmp/env.default count 1
	register_is status 0x84
}

# The first data would move the chip to opcodes on eight lanes.
while_blank()
{
	board em008lx unknown
	attrs=${attrs%/*}/spi-mram
	attach
	contains "$(<"$attrs/held_back")" no-data
	fails "not supported" set_guard
}

# factory_init STATUS BUS [PROPERTY...]: WP# is low in plain SPI.
factory_init()
{
	board em004lx "$2"
	attrs=${attrs%/*}/spi-mram
	set_registers wp_low=1 status="$1"
	attach "${@:3}"
	mramctl factory-init --yes
	register_is status 0x00
}

for part in "${parts[@]}"; do
	read -ra words <<<"$part"
	check "a lock sets the guard, and the last unlock clears it: $part" guards "${words[@]}" spi
	check "so it is with wp-gpios on four lanes: $part" guards "${words[@]}" quad wp-gpios
	check "flashrom's hardware protection is real: $part" with_flashrom "${words[@]}"
	check "no guard where the pin carries data: $part" no_guard "${words[@]}" quad
	check "no guard with no-wp: $part" refuses_guard "${words[@]}" spi no-wp
	kernel_is 6.1 || check "no guard where the controller drives WP# low: $part" \
		refuses_guard "${words[@]}" spi-stm32-qspi spi-tx-bus-width=1 spi-rx-bus-width=1
done
check "no guard on eight lanes" on_eight_lanes
check "a save keeps a guard that is stored on eight lanes" save_on_eight_lanes
check "no guard on a blank chip that will leave plain SPI" while_blank
check "factory-init with no-wp" factory_init 0x00 spi no-wp
kernel_is 6.1 || check "factory-init clears a guard on STM32" factory_init 0x80 spi-stm32-qspi
finish
