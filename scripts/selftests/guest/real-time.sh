#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A real-time writer lends its priority to the reader that has the chip.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

tracing=/sys/kernel/tracing
event=$tracing/events/sched/sched_pi_setprio/enable
timed=/sys/module/spi_mem_sim/parameters/timed

stop()
{
	echo 0 | tee "$timed" >"$event"
	kill "$reader"
	wait
}

# SCHED_FIFO at 90 is the kernel's priority 9, and nice 19 is 139.
reader_was_raised()
{
	chrt -f 90 dd if="$noise" of=/dev/mtd0 bs=64 count=20 seek=4096 conv=notrunc status=none
	grep -q "pid=$reader oldprio=139 newprio=9" "$tracing/trace"
}

# inherits PART BUS
inherits()
{
	managed spi-mram "$@" spi-max-frequency=1000000
	: >"$tracing/trace"
	echo 1 | tee "$timed" >"$event"
	# shellcheck disable=SC2016 # The variables are Perl's.
	nice -n 19 perl -e 'open(my $mtd, "<", "/dev/mtd0") or die;
			    sysseek($mtd, 0, 0) and sysread($mtd, $_, 65536) while 1' &
	reader=$!
	trap stop EXIT

	eventually 2 reader_was_raised
	stored 0x40000 1280
}

check "a reader inherits a writer's priority: Everspin" inherits em008lx quad
check "a reader inherits a writer's priority: Avalanche" inherits as3004204 spi
finish
