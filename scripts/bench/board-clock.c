// SPDX-License-Identifier: GPL-2.0
/*
 * A clock source for the timed VM, which stands still while a register model computes.
 * Subtracting that time afterwards would not do: drivers look at the clock too.
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/clocksource.h>
#include <linux/cpumask.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/timekeeping.h>

#include "../../drivers/spi/spi-mem-sim/pace.h"

/* Above that of any hardware */
#define BOARD_CLOCK_RATING	499

/* The counter goes back after an access that was interrupted; a clock source must not. */
static u64 board_clock_read(struct clocksource *source)
{
	static u64 latest;
	u64 now = sim_pace_cycles();

	latest = max(latest, now);

	return latest;
}

static struct clocksource board_clock = {
	.name = "board-clock",
	.rating = BOARD_CLOCK_RATING,
	.read = board_clock_read,
	.mask = CLOCKSOURCE_MASK(64),
	.flags = CLOCK_SOURCE_IS_CONTINUOUS,
	.owner = THIS_MODULE,
};

/* With "-icount shift=0", a cycle is a nanosecond. */
static bool board_clock_counts_ns(void)
{
	s64 cycles = sim_pace_cycles();
	s64 ns = ktime_get_ns();

	msleep(20);
	cycles = sim_pace_cycles() - cycles;
	ns = ktime_get_ns() - ns;

	return abs(cycles - ns) * 1000 < ns;
}

static int __init board_clock_init(void)
{
	if (num_online_cpus() > 1 || !board_clock_counts_ns()) {
		pr_err("this is not a timed VM\n");
		return -ENODEV;
	}

	return clocksource_register_hz(&board_clock, NSEC_PER_SEC);
}
module_init(board_clock_init);

MODULE_DESCRIPTION("Keeps the register models' computing out of the benchmark's time");
MODULE_LICENSE("GPL");
