#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# guest.sh PLAN: in a timed VM, do the steps in the file PLAN, which
# bench.py has written. Each measurement prints "KEY VALUE OPS SLEEPS ALLOCATIONS",
# where VALUE is nanoseconds unless its comment names another unit.

set -eu

sim=/sys/kernel/debug/spi-mem-sim
chip=$sim/0
run=/sys/module/mtd_bench/parameters/run
spi=/sys/bus/spi/devices/spi0.0
tracing=/sys/kernel/tracing

# board PART BUS [REGISTER=VALUE...]
board()
{
	local setting

	[[ ! -d $chip ]] || echo 0 >$sim/delete
	echo "$1 $2" >$sim/new
	for setting in "${@:3}"; do
		echo "${setting/=/ }" >$chip/registers
	done
}

# device NAME [PROPERTY...]
device()
{
	echo "$*" >$chip/device
	[[ -e $spi/driver ]]
}

stay_awake()
{
	echo on >$spi/power/control
}

# nor ours|stock
nor()
{
	local folder=updates

	[[ $1 != "${loaded_nor-}" ]] || return 0
	loaded_nor=$1
	[[ ! -d $chip ]] || echo 0 >$sim/delete
	[[ $1 == ours ]] || folder=kernel/drivers/mtd/spi-nor
	[[ ! -d /sys/module/spi_nor ]] || rmmod spi-nor
	insmod "$modules/$folder/spi-nor.ko"
}

# preload FILE BYTES: put the start of FILE in the array, behind the driver's back.
preload()
{
	dd if="$1" of=$chip/array bs="$2" count=1 conv=notrunc status=none
}

# Double rate needs data to be checked on, so give the end of the array some data.
mark()
{
	dd if=/dev/urandom of=$chip/array bs=1K count=1 seek=$(($(<$chip/size) / 1024 - 1)) \
		conv=notrunc status=none
}

# Set $ops, $bus_ns, and $overrun to the time that only the emulator has taken.
read_stats()
{
	local name value

	while read -r name value; do
		[[ $name != ops ]] || ops=$value
		[[ $name != bus_ns ]] || bus_ns=$value
		[[ $name != overrun_ns ]] || overrun=$value
	done <<<"$(<$chip/stats)"
}

# call KEY WHAT LENGTH COUNT
call()
{
	local ops overrun bus_ns first_ops ns sleeps allocations

	read_stats
	first_ops=$ops
	echo "${*:2}" >$run
	read_stats
	read -r ns sleeps allocations <<<"$(<$run)"
	echo "$1 $ns $((ops - first_ops)) $sleeps $allocations"
}

# tool KEY COMMAND...: from start to exit.
tool()
{
	local ops overrun bus_ns first_ops first_overrun start us

	sleep 0.5
	read_stats
	first_ops=$ops first_overrun=$overrun start=${EPOCHREALTIME/./}
	"${@:2}" >/dev/null </dev/null
	us=$((${EPOCHREALTIME/./} - start))
	read_stats
	echo "$1 $((us * 1000 - (overrun - first_overrun))) $((ops - first_ops)) 0 0"
}

# bare KEY WAY DIRECTION START LENGTH COMMAND...: see bare-loop.c. Prints 0 if WAY is
# a mapping that the controller lacks, and fails unless the data has been moved, and that
# has taken at least its time on the bus.
bare()
{
	local ops overrun bus_ns first_ops first_bus_ns ns before=/tmp/image

	[[ $3 == read ]] || before=/tmp/blank
	preload $before $(($4 + $5))
	read_stats
	first_ops=$ops first_bus_ns=$bus_ns
	echo "${*:2}" >$spi/run
	read_stats
	ns=$(<$spi/run)
	if ((ns)); then
		cmp -n "$5" -i "$4:0" $chip/array /sys/kernel/debug/bare-loop >&2
		((ns >= bus_ns - first_bus_ns))
	fi
	[[ -z $(<$chip/violations) ]]
	echo "$1 $ns $((ops - first_ops)) 0 0"
}

# traced KEY STEP...: the clock in Hz and, at the end of the line, the opcode and protocol of
# the longest read that the chip sees during STEP, or write if STEP has that word. In
# place of OPS is the number of status reads that come between the last two of those.
traced()
{
	local name=^read

	echo >$chip/trace
	"$2" 0 "${@:3}" >/dev/null
	[[ $* != *' write '* ]] || name='^(write|program)'
	mawk -v key="$1" -v name="$name" '
		$2 ~ /^read-(any|flags|sr1|status)/ { polls++ }
		$2 ~ name && $2 !~ /any|flags|sr[1-3]|status|vcr/ && match($0, / len=[0-9]+ hz=[0-9]+/) {
			between = longest ? polls : 0
			polls = 0
			split(substr($0, RSTART, RLENGTH), field, /[ =]/)
			if (field[3] + 0 > longest) {
				longest = field[3] + 0
				hz = field[5]
				command = toupper($1) "h " $3
			}
		}
		END { if (!longest) exit 1; print key, hz, between, 0, 0, command }' $chip/trace
}

# erasing KEY COMMAND...: from the start of COMMAND to the end of its last erase. The
# word COUNT stands for the number of erase blocks in 4 MiB.
erasing()
{
	local count=$(((4 << 20) / $(</sys/class/mtd/mtd0/erasesize))) command=("${@:2}")

	trace_only spi_nor_erase
	echo start >$tracing/trace_marker
	"${command[@]/#COUNT/$count}" >/dev/null </dev/null
	mawk -v key="$1" '
		match($0, / [0-9]+\.[0-9]+: /) {
			last = substr($0, RSTART, RLENGTH - 2)
			if (!events++)
				first = last
		}
		END { if (events < 2) exit 1; printf "%s %.0f 0 0 0\n", key, (last - first) * 1e9 }
	' $tracing/trace
	trace_only
}

# trace_only [EVENT...]: start a new trace of just these events.
trace_only()
{
	echo "$*" >$tracing/set_event
	echo >$tracing/trace
}

# recover DRIVER: the chip loses its supply and an operation fails, so it is set up anew.
recover()
{
	trace_only "$1_mode"
	echo chip >$chip/power_cycle
	sleep 0.1
	echo 1 >$chip/faults/fail_op
	dd if=/dev/mtd0 of=/dev/null bs=4 count=1 status=none 2>/dev/null || true
	dd if=/dev/mtd0 of=/dev/null bs=4 count=1 status=none
	[[ $(<$tracing/trace) == *'_mode: '* ]]
	trace_only
}

# Take all devices through a system suspend, and straight back.
resume()
{
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	echo 0 >/sys/power/sync_on_suspend
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
}

# register KEY NAME: its value.
register()
{
	echo "$1 $(($(mawk -v name="$2" '$1 == name { print $2 }' $chip/registers))) 0 0 0"
}

# killed KEY COMMAND...: the time from SIGKILL to the end of COMMAND.
killed()
{
	local start

	"${@:2}" >/dev/null </dev/null &
	sleep 0.2
	start=${EPOCHREALTIME/./}
	kill -KILL $!
	wait $! 2>/dev/null || true
	echo "$1 $(((${EPOCHREALTIME/./} - start) * 1000)) 0 0 0"
}

# Print the free memory in bytes, with what each CPU keeps ready.
free_bytes()
{
	mawk '$1 == "count:" { n += $2 } $1 == "pages" && $2 == "free" { n += $3 }
	     END { printf "%.0f\n", n * 4096 }' /proc/zoneinfo
}

# memory KEY PART DEVICE DRIVER: the bytes that binding takes, as a mean over 16 devices.
memory()
{
	local before n

	[[ ! -d $chip ]] || echo 0 >$sim/delete
	echo 0 >/sys/bus/spi/drivers_autoprobe
	for n in {0..15}; do
		echo "$2 any" >$sim/new
		echo "$3" >"$sim/$n/device"
	done
	sleep 9
	before=$(free_bytes)
	for n in {0..15}; do
		echo "spi$n.0" >"/sys/bus/spi/drivers/$4/bind"
	done
	sleep 9
	echo "$1 $(((before - $(free_bytes)) / 16)) 0 0 0"
	echo 1 >/sys/bus/spi/drivers_autoprobe
	for n in {0..15}; do
		echo "$n" >$sim/delete
	done
}

# While the guest waits for the host's files, its clock jumps to the next timer. So
# the steps run with a root in memory, and what they print is held back.
run_in_memory()
{
	local root=/dev/shm/root name file

	modprobe -a mtd-bench bare-loop board-clock bench-keep-root spi-mram at25 \
		spi-mem-sim-{cadence-quadspi,fsl-qspi,nxp-fspi,stm32-qspi}
	mountpoint -q $tracing || mount -t tracefs none $tracing
	echo mono >$tracing/trace_clock
	grep -qx board-clock /sys/devices/system/clocksource/clocksource0/current_clocksource
	echo 0 >/proc/sys/kernel/randomize_va_space

	mkdir -p $root/{bin,dev,proc,sys,tmp}
	for name in bash cmp dd flash_erase flashcp insmod mawk mramctl mtd_debug rmmod sleep; do
		file=$(command -v "$name")
		cp "$file" $root/bin
		ldd "$file" | grep -o '/[^ ]*' | xargs cp -n --parents -t $root
	done
	cp --parents -t $root "$modules"/{updates,kernel/drivers/mtd/spi-nor}/spi-nor.ko
	cp "$0" $root/guest.sh
	cp "$1" $root/plan
	seq 1000000 | head -c 4M >$root/tmp/image
	head -c 2M /dev/zero | tr '\0' '\377' >$root/tmp/blank
	head -c 1M $root/tmp/image >$root/tmp/image-1m
	for name in dev proc sys; do
		mount --rbind "/$name" "$root/$name"
	done

	trap 'cat /dev/shm/results' EXIT
	LC_ALL=C PATH=/bin /usr/sbin/chroot $root bash /guest.sh /plan "$modules" >/dev/shm/results
}

if (($# == 1)); then
	modules=/lib/modules/$(uname -r)
	run_in_memory "$1"
	exit
fi

modules=$2
trap '(($? == 0)) || echo "bench: this step failed: ${step[*]}" >&2' EXIT
while read -ra step; do
	"${step[@]}"
done <"$1"
