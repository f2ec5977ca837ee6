#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# On a controller that the drivers do not know, with any of its traits, each part either
# works or refuses to probe and says why. Tests are named "TRAIT[+TRAIT] with PART".

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# For each trait, a pattern for the message of a driver that gives up because of it
lanes='lane|bus.width'
clock='clock|frequency|Hz'
declare -A causes=(
	[clock_only_falls]=$clock
	[cs_per_byte]='chip.select|cs-gpios|unrecognized JEDEC id'
	[dtr_as_str]='double.rate|DTR'
	[dtr_in_all_phases]='double.rate|DTR'
	[dummy_4bit]='dummy|latency'
	[fixed_clock]=$clock
	[frame_limit]='length|too long|frame'
	[lanes_from_data]=$lanes
	[needs_dqs]='double.rate|DTR|strobe|DQS'
	[one_lane]=$lanes
	[one_lane_writes]=$lanes
	[one_setup]=$clock
	[opcode_list]='opcode|command|controller (cannot|does not)'
	[short_transfers]='length|short'
	[skip_opcode_00]='00h'
	[split_reads]='split'
	[split_writes]='split|page'
	[sticky_clock]=$clock
	[window_aliases]='window|address'
	[window_fails]='window|address'
)
mapfile -t traits < <(printf '%s\n' "${!causes[@]}" | sort)

# Those of the real controllers. Other traits are switches.
declare -A sizes=([frame_limit]=4096 [window_aliases]=0x8000000 [window_fails]=0x8000000)

parts=("emxxlx under spi-mram" "emxxlx under spi-nor" as3016204 "as3016204 at latency 12" xm25lu64c)
contents=(blank start ends)

# Lanes out, lanes in, and MHz; 0 is the part's fastest. The second is the i.MX8M EVK's.
wirings=("8 8 0" "1 4 80" "4 4 40" "1 1 50")

complaints=/tmp/complaints
refusals=/tmp/refusals
: >"$refusals"

# give TRAIT[+TRAIT]
give()
{
	local trait

	for trait in ${1//+/ }; do
		[[ $trait == none ]] || echo "${sizes[$trait]-1}" >"$chip/traits/$trait"
	done
}

# make_board TRAITS PART [EVERSPIN]: EVERSPIN is the density that stands for "emxxlx".
# Unlike "board" it starts no program, which would take as long as a whole case.
make_board()
{
	local name=${2%% *}

	[[ ! -d $chip ]] || echo 0 >"$sim/delete"
	echo "${name/emxxlx/${3-em008lx}} unknown" >"$sim/new"
	echo 1 >"$chip/quiet"
	give "$1"

	case $2 in
	*spi-mram)
		device=emxxlx ;;
	*spi-nor)
		device=spi-nor ;;
	as3016204)
		device=asxxxx204 ;;
	*latency*)
		device=asxxxx204
		set_registers cr2=12 ;;
	xm*)
		device=spi-nor
		set_registers time_percent=1 ;;
	esac
}

# try TRAITS PART CONTENTS TX RX MHZ EVERSPIN SEED: return what probe-and-use does.
try()
{
	local properties="spi-tx-bus-width=$4 spi-rx-bus-width=$5" unavoidable=

	(($6 == 0)) || properties+=" spi-max-frequency=${6}000000"

	# The controller's own write enable in 8D is 06h F9h, which no driver can see or stop.
	[[ $1 != *split_writes* ]] || unavoidable="opcode not repeated"

	make_board "$1" "$2" "$7"
	probe-and-use "$8" "$3" "$device $properties" "$unavoidable" >"$complaints"
}

# The stock driver stores QE and minds no clock limit, so only its data is judged.
stock_works()
{
	local status=0

	use_driver stock
	try "$@" >/dev/null 2>&1 || status=$?
	detach
	use_driver ours
	((status == 0 || status == 4))
}

# The same arguments, after a driver has refused to probe.
refusal_is_fair()
{
	local lines line message trait named=

	mapfile -t lines <"$complaints"
	message=${lines[*]}
	for trait in ${1//+/ }; do
		for line in "${lines[@]}"; do
			[[ $trait == none || ! $line =~ ${causes[$trait]} ]] || named=$line
		done
	done

	if [[ $2 == xm* ]] && stock_works "$@"; then
		echo "refused where the stock driver works: ${message:-no message}"
		return 1
	fi
	if [[ -z $named ]]; then
		echo "refused without naming the cause: ${message:-no message}"
		return 1
	fi
	echo "$1 with $2: $named" >>"$refusals"
}

# works_or_refuses TRAITS PART 'CONTENTS TX RX MHZ EVERSPIN SEED'...: report each bad case.
works_or_refuses()
{
	local each status failed=0 case

	for each in "${@:3}"; do
		# A blank chip cannot show that its lanes are not sent, so a write fails; see modes.sh.
		[[ +$1+ != *+one_lane+* ]] || each=${each/#blank/start}
		read -ra case <<<"$each"
		status=0
		try "$1" "$2" "${case[@]}" || status=$?
		if ((status == 3)) && refusal_is_fair "$1" "$2" "${case[@]}"; then
			continue
		fi
		if ((status)); then
			echo "  in the case: $each"
			failed=1
		fi
	done

	return "$failed"
}

# add_case CONTENTS WIRING: one in eight has the Everspin with two dies, which is slower to check.
add_case()
{
	local everspin=em008lx

	((RANDOM % 8)) || everspin=em128lx
	cases+=("$1 $2 $everspin $RANDOM")
}

# check_traits TRAITS PART all|each|one|skip: every case, one for each of the contents, or one.
# A skipped case is drawn all the same, so that a seed gives the others whatever is picked.
check_traits()
{
	local cases=() content wiring

	case $3 in
	all)
		for content in "${contents[@]}"; do
			for wiring in "${wirings[@]:0:3}"; do
				add_case "$content" "$wiring"
			done
		done
		# One lane leaves a driver little to try.
		add_case "${contents[RANDOM % 3]}" "${wirings[3]}" ;;
	each)
		for content in "${contents[@]}"; do
			add_case "$content" "${wirings[RANDOM % ${#wirings[@]}]}"
		done ;;
	one|skip)
		add_case "${contents[RANDOM % 3]}" "${wirings[RANDOM % ${#wirings[@]}]}" ;;
	esac
	[[ $3 == skip ]] || check "$1 with $2" works_or_refuses "$1" "$2" "${cases[@]}"
}

files()
{
	board em004lx unknown
	equal "$(cd "$chip/traits" && echo *)" "${traits[*]}"
	fails "Invalid argument" put 2 "$chip/traits/one_lane"
	fails "Invalid argument" put yes "$chip/traits/one_lane"
	fails "Invalid argument" put 5000 "$chip/traits/frame_limit"
	contains "$(dmesg)" "frame_limit is 0, or a power of two from 128 to 1048576"

	echo "em004lx 0" >"$sim/new"
	echo 0x1000 >"$sim/1/traits/frame_limit"
	equal "$(<"$chip/traits/frame_limit")" 4096

	board em004lx any
	[[ ! -e $chip/traits ]]
}

# Otherwise no refusal would ever be held against ours.
stock_is_measured()
{
	stock_works none xm25lu64c ends 1 4 80 - "$seed"
	if stock_works cs_per_byte xm25lu64c ends 1 4 80 - "$seed"; then
		echo "it works without a chip select"
		return 1
	fi
}

# shared_clock PART: the clock changes under the chip, as the other is used or after a resume.
shared_clock()
{
	local round

	make_board sticky_clock "$1"
	scribble
	declare_device
	echo "em004lx 0" >"$sim/new"
	echo 1 >"$sim/1/quiet"
	echo emxxlx >"$sim/1/device"

	for round in 1 2 3; do
		store $((0x80000 + round * 0x1000)) 600
		stored $((0x80000 + round * 0x1000)) 600
		cmp -n 5000 "$noise" /dev/mtd0
		store $((round * 0x1000)) 600 /dev/mtd1
		cmp -n 600 -i 0:$((round * 0x1000)) "$noise" "$sim/1/array"
		cmp -n 5000 "$noise" /dev/mtd0
		cmp -n 600 -i 0:$((round * 0x1000)) "$noise" /dev/mtd1
		if ((round == 1)); then
			echo 0 >"$chip/violations"
		elif ((round == 2)) && can_suspend; then
			suspend_system
		fi
	done
	equal "$(<"$chip/violations")" ""
}

hush
RANDOM=$seed

check "the traits' files" files
kernel_is 6.1 || check "the stock driver is measured" stock_is_measured

# The quick level gives each trait to three of the five parts, unless tests were picked by name.
for trait in none "${traits[@]}"; do
	first=$((RANDOM % ${#parts[@]}))
	for i in "${!parts[@]}"; do
		if full; then
			check_traits "$trait" "${parts[i]}" all
		elif (((first + i) % ${#parts[@]} < 3)) || [[ -n ${SELFTEST_ONLY-} ]]; then
			check_traits "$trait" "${parts[i]}" one
		else
			check_traits "$trait" "${parts[i]}" skip
		fi
	done
done

for ((pairs = $(scale 2 25); pairs > 0; pairs--)); do
	first=$((RANDOM % ${#traits[@]}))
	second=$(((first + 1 + RANDOM % (${#traits[@]} - 1)) % ${#traits[@]}))
	for part in "${parts[@]}"; do
		if full; then
			check_traits "${traits[first]}+${traits[second]}" "$part" each
		else
			check_traits "${traits[first]}+${traits[second]}" "$part" one
		fi
	done
done

for part in "${parts[@]}"; do
	# Without a latency, the Avalanche reads at less than half the clock of its writes.
	if full || [[ $part == as3016204 ]]; then
		check "sticky_clock with $part, beside another chip" shared_clock "$part"
	fi
done

sort -u "$refusals" | sed 's/^/# refused: /'
finish
