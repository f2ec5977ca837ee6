#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Each chip behind the kernel's own controller drivers, wired as on evaluation boards.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

hush
mtds=/sys/class/mtd
head -c 96K "$noise" | tr '\0-\377' '\1-\377\0' >/tmp/image

# "TX-LANES RX-LANES MHZ" of the SoC's boards in the kernel's tree, and then all that it has.
# A fourth number is a spare chip select.
declare -A wirings=(
	[spi-nxp-fspi]="1 4 80,4 4 166,8 8 200,8 8 200 3"	# i.MX8MM and i.MX8MP EVK; i.MX8MN EVK
	[spi-cadence-quadspi]="8 8 25,8 8 166"			# AM64 EVM and SK
	[spi-fsl-qspi]="1 4 29,4 4 66,4 4 133,4 4 133 3"	# i.MX6UL EVK; i.MX6SX SDB
	[spi-stm32-qspi]="1 4 108,4 4 133"			# STM32MP157C-EV1
)

# "PART DEVICE [REGISTER=VALUE]"
memories=("em128lx emxxlx" "em128lx spi-nor" "as3016204 asxxxx204" "as3016204 asxxxx204 cr2=12"
	"xm25lu64c spi-nor time_percent=1")

# solder NUMBER BUS blank|written WIRING MEMORY: BUS may be a board's number.
solder()
{
	local chip=$sim/$1 tx rx mhz spare part device register

	read -r tx rx mhz spare <<<"$4"
	read -r part device register <<<"$5"
	if (($1)); then
		echo "$part $2" >"$sim/new"
	else
		board "$part" "$2"
		read -r part device register <<<"$5"
	fi
	set_registers ${register:+"$register"}
	[[ $3 == blank ]] || scribble

	declare_device "spi-tx-bus-width=$tx spi-rx-bus-width=$rx spi-max-frequency=${mhz}000000" \
		${spare:+"controller-spare-chip-select=$spare"}
	[[ -e $mtds/mtd$1 ]] || { dmesg; return 1; }
}

# exercise NUMBER COUNT
exercise()
{
	local chip=$sim/$1

	flashcp /tmp/image "/dev/mtd$1"
	cmp -n 96K /tmp/image "$chip/array"
	random_io "$2" "$1"
	[[ ! -d $mtds/mtd$1/device/spi-mram ]] || flash_otp_dump -u "/dev/mtd$1" >/dev/null

	# No mode was even tried that does not work.
	equal "$(grep -c '^failed' "$mtds/mtd$1"/device/spi-*/held_back || true)" 0
	clean
}

# alone BUS blank|written WIRING MEMORY
alone()
{
	solder 0 "$@"
	exercise 0 "$(scale 8 40)"
}

# pair BUS WIRING MEMORY MEMORY: each finds the controller as the other has left it.
pair()
{
	local round

	solder 0 "$1" written "$2" "$3"
	solder 1 0 blank "$2" "$4"
	for ((round = $(scale 1 2); round; round--)); do
		exercise 1 4
		exercise 0 4
	done

	random_io 6 0 &
	random_io 6 1
	wait $!
	equal "$(cat "$sim"/[01]/violations)" ""
}

# suspended BUS WIRING MEMORY
suspended()
{
	solder 0 "$1" written "${@:2}"
	random_io 2
	suspend_system
	exercise 0 "$(scale 4 20)"
}

# wanted: everything is run at the full level, and otherwise one case in so many.
cases=$seed
wanted()
{
	full || ((++cases % $1 == 0))
}

for bus in spi-nxp-fspi spi-cadence-quadspi spi-fsl-qspi spi-stm32-qspi; do
	grep -qx $bus "$sim/buses" || continue
	IFS=, read -ra boards <<<"${wirings[$bus]}"

	for wiring in "${boards[@]}"; do
		for index in "${!memories[@]}"; do
			memory=${memories[index]} other=${memories[(index + 2) % ${#memories[@]}]}
			name="$memory on $bus, $wiring"

			for contents in blank written; do
				! wanted 7 || check "$name, $contents" alone $bus $contents "$wiring" "$memory"
			done
			! wanted 29 || check "$name, beside $other" pair $bus "$wiring" "$memory" "$other"
			! { wanted 7 && can_suspend; } ||
				check "$name, after a suspend" suspended $bus "$wiring" "$memory"
		done
	done
done
finish
