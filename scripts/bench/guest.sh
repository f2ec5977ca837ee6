#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# guest.sh PLAN: in a timed VM, do the steps in the file PLAN, which
# bench.py has written. Each measurement prints "KEY NS OPS SLEEPS ALLOCATIONS".

set -eu

sim=/sys/kernel/debug/spi-mem-sim
chip=$sim/0
run=/sys/module/mtd_bench/parameters/run

# board PART BUS [REGISTER VALUE]
board()
{
	[[ ! -d $chip ]] || echo 0 >$sim/delete
	echo "$1 $2" >$sim/new
	(($# == 2)) || echo "$3 $4" >$chip/registers
}

# device NAME [PROPERTY...]
device()
{
	echo "$*" >$chip/device
	[[ -e /sys/bus/spi/devices/spi0.0/driver ]]
	echo on >/sys/bus/spi/devices/spi0.0/power/control
}

# nor ours|stock
nor()
{
	local folder=updates

	[[ $1 == ours ]] || folder=kernel/drivers/mtd/spi-nor
	[[ ! -d /sys/module/spi_nor ]] || rmmod spi-nor
	insmod "$modules/$folder/spi-nor.ko"
}

# Put the image in the array, behind the driver's back.
preload()
{
	dd if=/tmp/image of=$chip/array bs=1M count=1 conv=notrunc status=none
}

# put_noise DEVICE KIB: so far before the end of the chip.
put_noise()
{
	dd if=/dev/urandom of="$1" bs=1K count=1 seek=$(($(<$chip/size) / 1024 - $2)) \
		conv=notrunc status=none
}

# A blank chip may be read on one lane, so give the end of the array some data.
mark()
{
	put_noise $chip/array 1
}

# The first writes in a mode are read back.
first_write()
{
	put_noise /dev/mtd0 2
}

# Set $ops, and $overrun to the time that only the emulator has taken.
read_stats()
{
	local name value

	while read -r name value; do
		[[ $name != ops ]] || ops=$value
		[[ $name != overrun_ns ]] || overrun=$value
	done <<<"$(<$chip/stats)"
}

# call KEY WHAT LENGTH COUNT
call()
{
	local ops overrun first_ops first_overrun ns sleeps allocations

	read_stats
	first_ops=$ops first_overrun=$overrun
	echo "${*:2}" >$run
	read_stats
	read -r ns sleeps allocations <<<"$(<$run)"
	[[ $2 == +* ]] || ns=$((ns - (overrun - first_overrun)))
	echo "$1 $ns $((ops - first_ops)) $sleeps $allocations"
}

# tool KEY COMMAND...: from start to exit.
tool()
{
	local ops overrun first_ops first_overrun start us

	sleep 0.5
	read_stats
	first_ops=$ops first_overrun=$overrun start=${EPOCHREALTIME/./}
	"${@:2}" >/dev/null </dev/null
	us=$((${EPOCHREALTIME/./} - start))
	read_stats
	echo "$1 $((us * 1000 - (overrun - first_overrun))) $((ops - first_ops)) 0 0"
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

	modprobe -a mtd-bench spi-mram at25
	echo 0 >/proc/sys/kernel/randomize_va_space

	mkdir -p $root/{bin,dev,proc,sys,tmp}
	for name in bash dd flash_erase flashcp insmod mawk mramctl mtd_debug rmmod sleep; do
		file=$(command -v "$name")
		cp "$file" $root/bin
		ldd "$file" | grep -o '/[^ ]*' | xargs cp -n --parents -t $root
	done
	cp --parents -t $root "$modules"/{updates,kernel/drivers/mtd/spi-nor}/spi-nor.ko
	cp "$0" $root/guest.sh
	cp "$1" $root/plan
	seq 1000000 | head -c 4M >$root/tmp/image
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
while read -ra step; do
	"${step[@]}"
done <"$1"
