#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Chips that others have used, resets, dozing, and factory initialisation.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# found BUS 'REGISTER=VALUE...' [PROPERTY...]: it was left so, with writes enabled.
found()
{
	local before state

	board em128lx "$1"
	scribble
	read -ra state <<<"$2"
	set_registers status=0x80 wel0=1 wel1=1 "${state[@]}"
	before=$(head -c 600K "$chip/state" | cksum)
	attach "${@:3}"
	equal "$(head -c 600K "$chip/state" | cksum)" "$before"
	equal "$(field stats bytes_written) $(grep -cE '^(20|52|d8|c7|60) erase' "$chip/trace")" "0 0"
	random_io 15
	clean
}

left()
{
	check "on $1, a chip left with $2${3:+, and $3}" found "$@"
}

# reset METHOD TRACE
reset()
{
	board em008lx octal-dtr
	attach reset-gpios jedec-reset-gpios
	mramctl config set wrap=16 protocol=4S-4S-4S
	mramctl reset --method "$1"
	grep -q -- "^$2" "$chip/trace"
	equal "$(field registers protocol) $(field registers vcr7)" "8D-8D-8D 0xff"
	random_io 10
	clean
}

bad_link()
{
	board em008lx octal-dtr
	attach
	echo 1 >"$chip/faults/garble_dtr_reads"
	contains "$(mramctl reset)" "reading in 8S-8S-8S"
	random_io 10
}

# A bus error ends the step down; the mode that was given up must not come back.
broken_step_down()
{
	local nth

	for nth in 1 3; do
		board em008lx octal-dtr
		scribble
		attach
		set_registers skew_ps=2500
		echo >"$chip/trace"
		fails "stepped down" mramctl tune
		nth=$(($(grep -n -m 1 '^66 ' "$chip/trace" | cut -d: -f1) + nth))

		set_registers skew_ps=0
		attach
		set_registers skew_ps=2500
		echo "$nth" >"$chip/faults/fail_op"
		fails "cannot tune" mramctl tune
		cmp -n 4096 "$noise" /dev/mtd0
	done
}

# As a controller's own chip select would be
busy_gpios()
{
	board em008lx any
	attach jedec-reset-gpios
	echo 1 >"$chip/faults/gpios_busy"
	fails "busy" mramctl reset --method jedec
	mramctl regs
}

factory_wp_low()
{
	board em004lx spi
	set_registers wp_low=1
	scribble
	attach
	fails "Operation not permitted" mramctl factory-init --yes
	equal "$(<"$attrs/protected_range")" "0x0 0x0"
	stored 0 4096
}

dozing()
{
	local power=$attrs/../power powered_up

	board em008lx any
	powered_up=$(<"$chip/registers")
	attach
	echo 0 >"$power/autosuspend_delay_ms"
	echo auto >"$power/control"
	random_io 20
	for _ in {1..100}; do
		[[ $(<"$power/runtime_status") != suspended ]] || break
		sleep 0.1
	done
	equal "$(field registers asleep) $(<"$attrs/recoveries")" "0x01 0"

	# Waking up shows a brown-out.
	echo chip >"$chip/power_cycle"
	sleep 0.01
	random_io 5
	equal "$(<"$attrs/recoveries")" 1

	detach
	equal "$(<"$chip/registers")" "$powered_up"
	clean
}

power_on_error()
{
	board em008lx any
	set_registers int_status=4
	attach
	contains "$(dmesg)" "power-on error"
	equal "$(<"$attrs/power_on_error")" 1
	echo 0 >"$attrs/power_on_error"
	equal "$(<"$attrs/power_on_error") $(field registers int_status)" "0 0x00"
}

counters()
{
	board em008lx quad
	attach
	echo 1 >"$chip/faults/fail_op"
	fails "Input/output error" store 0 1
	store 0 1
	set_registers flags0=0x10
	fails "Input/output error" store 0 1
	store 0 1
	equal "$(cat "$attrs"/{bus_errors,write_errors,timeouts,recoveries} | xargs)" "1 1 0 2"
}

# factory PART BUS IO-MODE [PROPERTY...]
factory()
{
	local delivered registers

	board "$1" "$2"
	delivered=$(cksum <"$chip/state")
	registers=$(<"$chip/registers")
	scribble
	store $(($(<"$chip/size") - 4096)) 4096 "$chip/array"
	set_registers status=0xdc nvcr0="$3" nvcr1=0x43 nvcr2=0x12 nvcr3=0x34 nvcr4=0x5e \
		nvcr5=0xfe nvcr6=0xfc nvcr7=0xfd nvcr8=0x28 nvcr9=1 nvcr12=2 otp_fill=7 \
		otp_lock=0xfe int_status=4
	echo 1 >"$chip/power_cycle"
	attach "${@:4}"

	fails "add --yes" mramctl factory-init
	fails "is in use" mramctl factory-init --yes </dev/mtd0
	mramctl factory-init --yes
	equal "$(cksum <"$chip/state")" "$delivered"
	random_io 10
	detach
	equal "$(<"$chip/registers")" "$registers"
	equal "$(field stats violations)" 0
}

factory_partition()
{
	board em004lx any
	attach
	mtdpart add /dev/mtd0 data 65536 65536
	fails "not a partition" mramctl factory-init mtd:data --yes
	fails "is in use" mramctl factory-init --yes </dev/mtd1
}

odd="vcr7=0xfc vcr8=0x7e vcr5=0xfe vcr1=9 die=1"
modes=(spi:0xff quad:0xfd quad:0xfb octal:0xb7 octal-dtr:0xe7)
[[ $(uname -r) == 6.1.* ]] || modes+=(any:0xeb)
full && modes+=(any:0x{ff,fd,fb,b7,e7,df,c7} octal:0x{ff,fd,fb} octal-dtr:0x{ff,fb,b7})
for mode in "${modes[@]}"; do
	left "${mode%:*}" "vcr0=${mode#*:} vcr6=0xfe xip=1"
	left "${mode%:*}" "vcr0=${mode#*:} $odd asleep=1"
	if full; then
		left "${mode%:*}" "vcr0=${mode#*:}"
		left "${mode%:*}" "vcr0=${mode#*:} $odd vcr6=0xfe xip=1"
	fi
done
left octal-dtr "vcr0=0xe7 vcr4=0xf7 vcr5=0xfe addr4=0" spi-max-frequency=100000000
left spi "vcr0=0xe7" reset-gpios
left spi "nvcr0=0xe7 vcr0=0xe7 $odd" jedec-reset-gpios
for method in software:99 pin:"-- reset-pin" jedec:"-- reset-jesd252"; do
	check "mramctl reset --method ${method%%:*}" reset "${method%%:*}" "${method#*:}"
done
check "a reset rescues a link that has gone bad" bad_link
check "a JESD252 reset that cannot get its GPIOs" busy_gpios
check "a fault while stepping down" broken_step_down
check "factory initialisation with WP# low protects nothing" factory_wp_low
check "dozing when idle" dozing
check "the power-on error" power_on_error
check "the error counters" counters
check "factory initialisation of two dies, from 8D" factory em128lx octal-dtr 0xe7
check "factory initialisation with WP# and INT#" factory em004lx spi 0x5a wp-gpios interrupts
check "factory initialisation and partitions" factory_partition
finish
