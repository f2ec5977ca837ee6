#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Seeded chip states and properties, through the stock spi-nor.ko and through ours.
# Whatever reads, writes or stays protected under the stock one does under ours.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# Within each range that the states below protect, and outside
places=(0 0x400000 0x7ff000)

# register NAME FIXED-BITS VALUE...: a stored value, and half of the time another one in force.
register()
{
	pick "${@:3}"
	settings+=("nv_$1=$((picked | $2))")
	((RANDOM % 2)) || pick "${@:3}"
	settings+=("$1=$((picked | $2))")
}

# draw NUMBER: set $part, $bus, $settings and $properties.
draw()
{
	local fixed_qe=0 cmp=0x40 name

	RANDOM=$((seed * 1000 + $1))
	pick xm25lu64c xm25lu64c xm25lu64cds xm25lu64cq xm25qu64c
	part=$picked
	[[ $part != *cq ]] || fixed_qe=2
	pick "${buses[@]}" quad unknown
	bus=$picked

	settings=("wp_low=$((RANDOM % 2))")
	register sr1 0 0 0 0x04 0x24 0x44 0x1c 0x80 0x84 0x9c
	# With the datasheet's SFDP the stock driver clears CMP, which inverts the protection.
	[[ $part != *ds ]] || cmp=0
	register sr2 "$fixed_qe" 0 0 0 0x02 0x08 "$cmp" $((cmp | 2))
	register sr3 0 0x20 0x20 0x20 0x00 0x22 0xa0
	pick wel=0 wel=0 wel=0 wel=0 wel=0 wel=1 sr2=$((fixed_qe | 1)) \
		qpi=1 continuous=0xeb power_down=1 erasing=9 suspended_erase=9 wrap=16
	settings+=("$picked")

	pick 25000000 80000000 104000000
	properties=("spi-max-frequency=$picked")
	for name in no-wp m25p,fast-read broken-flash-reset spi-tx-bus-width=1 spi-rx-bus-width=1; do
		((RANDOM % 4)) || properties+=("$name")
	done
}

# Print the status bits in force that guard something.
guards()
{
	local sr1 sr2 bit

	read -r sr1 sr2 _ <<<"$(status)"
	((!(0x$sr2 & 1))) || echo "has a lock-down"
	((!(0x$sr1 & 0x80) || 0x$sr2 & 2)) || echo "relies on /WP"
	for bit in 8 16 32; do
		((!(0x$sr2 & bit))) || echo "has lock bit $bit"
	done
}

# Print a line for each thing that the driver achieves with the state that was drawn.
observe()
{
	local at

	nor_board "$part" "$bus"
	echo 1 >"$chip/quiet"
	for at in "${places[@]}"; do
		store "$at" 2048 "$chip/array"
	done
	set_registers "${settings[@]}"
	declare_device "${properties[@]}"
	[[ -e /dev/mtd0 ]] || return 0

	echo "probes with $(cat /sys/class/mtd/mtd0/{size,erasesize,writesize,flags} | xargs)"
	for at in "${places[@]}"; do
		! cmp -s -n 2048 -i 0:$((at)) "$noise" /dev/mtd0 || echo "reads $at"

		mtd_debug erase /dev/mtd0 "$at" 4096 &>/dev/null || true
		store $((at + 2049)) 300 2>/dev/null || true
		if stored "$at" 2048 >/dev/null; then
			echo "protects $at"
		elif stored $((at + 2049)) 300 >/dev/null; then
			echo "writes $at"
		fi
	done
	guards
}

# Loading a driver is slow, so the stock one meets all states first.
observe_stock()
{
	local number

	use_driver stock
	for ((number = 0; number < states; number++)); do
		draw "$number"
		observe >"/tmp/stock.$number"
	done
	detach
	use_driver ours

	# A stock driver that achieves nothing would be easy to match.
	cat /tmp/stock.* >/tmp/all
	grep -q ^reads /tmp/all
	grep -qE '^(writes|protects)' /tmp/all
}

# compare NUMBER
compare()
{
	draw "$1"
	echo "$part $bus ${settings[*]} ${properties[*]}"
	observe >/tmp/ours
	grep -q ^probes /tmp/ours
	equal "$(grep -c ^reads /tmp/ours)" ${#places[@]}
	equal "$(field stats nonvolatile_register_writes)" 0

	equal "$(grep -vxFf /tmp/ours "/tmp/stock.$1" || true)" ""
}

all_states()
{
	local number

	observe_stock
	for ((number = 0; number < states; number++)); do
		compare "$number"
	done
}

states=$(scale 3 40)
dmesg --console-level 2

if kernel_is 6.1; then
	echo "ok 1 the stock driver does not know the XM25LU64C # SKIP"
	ktap_count=1
else
	check "$states seeded states, under the stock driver and ours" all_states
fi
finish
