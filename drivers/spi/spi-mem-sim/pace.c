// SPDX-License-Identifier: GPL-2.0
/* Timed mode: making transactions take as long as they would on a board. */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/moduleparam.h>
#include <linux/stringify.h>
#include <linux/timekeeping.h>

#include "board.h"
#include "pace.h"

/* The end of a wait is spun through, since waking up takes some of this. */
#define SIM_SPIN_NS		(30 * NSEC_PER_USEC)

/* A pause of this length separates one piece of work from the next. */
#define SIM_PAUSE_NS		(100 * NSEC_PER_USEC)

/* A host is spinning on a busy chip after this many transactions with less than such a gap. */
#define SIM_SPIN_POLLS		8
#define SIM_SPIN_GAP_NS		(5 * NSEC_PER_USEC)

/* A real controller driver needs up to this long for a poll, with its register accesses. */
#define SIM_SPIN_POLL_NS	(10 * NSEC_PER_USEC)

/* A spin has rows of so many no-ops, and at most so many rows between looks at the clock. */
#define SIM_NOPS		200
#define SIM_NOP_ROWS		8

bool sim_timed;
module_param_named(timed, sim_timed, bool, 0644);
MODULE_PARM_DESC(timed, "make each operation take as long as it would on a board");

/* The sum over all boards. Timed mode is meant for one CPU. */
static s64 sim_overrun_ns;

static void sim_pace_add_overrun(struct sim_pace *pace, s64 ns)
{
	pace->overrun_ns += ns;
	sim_overrun_ns += ns;
}

/**
 * sim_pace_clock_ns() - read a clock that leaves out the emulator's overrun
 *
 * Return: the monotonic time, less what transactions have not made up for.
 */
u64 sim_pace_clock_ns(void)
{
	return ktime_get_ns() - sim_overrun_ns;
}
EXPORT_SYMBOL_GPL(sim_pace_clock_ns);

/**
 * sim_pace_begin() - let the time pass that comes before a transaction
 * @board: the board, which the caller has locked and caught up
 * @delay_ns: the controller's share of it
 *
 * Emulating every poll of a host that spins through a long erase would take
 * minutes. Here one of them is held back until the chip is nearly done.
 */
void sim_pace_begin(struct sim_board *board, u64 delay_ns)
{
	struct sim_pace *pace = &board->pace;
	struct sim_chip *chip = board->chip;
	u64 gap_ns = chip->now_ns - chip->rise_ns, ready_ns;

	if (sim_timed) {
		ready_ns = chip->family->ready_ns ? chip->family->ready_ns(chip) : 0;
		if (gap_ns > SIM_PAUSE_NS)
			pace->debt_ns = 0;

		if (ready_ns < chip->now_ns + SIM_SPIN_NS || gap_ns + delay_ns > SIM_SPIN_POLL_NS)
			pace->polls = 0;
		else if (++pace->polls >= SIM_SPIN_POLLS)
			delay_ns = ready_ns - chip->now_ns - SIM_SPIN_GAP_NS;
	}

	pace->due_ns = board->idle_since_ns + delay_ns + board->wire.ns;
	sim_chip_idle(chip, delay_ns);
}

/*
 * Use up part of @ns, at 1 ns an instruction or less. QEMU counts no-ops without running them,
 * which takes the host far less time than looking at the clock again and again.
 */
static void sim_pace_spin(u64 ns)
{
	unsigned int row;

	/* The compiler does not see a row's length, which on ARM puts constants out of reach. */
	if (!IS_ENABLED(CONFIG_X86))
		return;

	for (row = 0; row < SIM_NOP_ROWS && ns > (row + 2) * SIM_NOPS; row++)
		asm volatile(".rept " __stringify(SIM_NOPS) "\n\tnop\n\t.endr");
}

/**
 * sim_pace_end() - wait until the transaction would be over
 * @board: the board, locked by the caller
 *
 * Where the emulator's own computing has taken longer than that, later
 * transactions make up for it if they can.
 */
void sim_pace_end(struct sim_board *board)
{
	struct sim_pace *pace = &board->pace;
	u64 deadline_ns = pace->due_ns - pace->debt_ns, now_ns = ktime_get_ns(), us;

	if (sim_timed) {
		if (now_ns + SIM_SPIN_NS + SIM_SPIN_NS / 2 < deadline_ns) {
			us = div_u64(deadline_ns - now_ns - SIM_SPIN_NS / 2, NSEC_PER_USEC);
			usleep_range(us - 1, us);
			now_ns = ktime_get_ns();
		}
		while (now_ns < deadline_ns) {
			sim_pace_spin(deadline_ns - now_ns);
			now_ns = ktime_get_ns();
		}

		sim_pace_add_overrun(pace, now_ns - pace->due_ns);
		pace->debt_ns = now_ns - deadline_ns;
	}
	board->idle_since_ns = now_ns;
}

/* Return the start of work that is the controller's, and so is covered by its stated cost. */
u64 sim_pace_mark(void)
{
	return sim_timed ? ktime_get_ns() : 0;
}

/* Have the next transaction make up for that work. */
void sim_pace_excuse(struct sim_board *board, u64 mark_ns)
{
	u64 first_ns, now_ns, ns;

	if (!sim_timed)
		return;

	/* The two looks at the clock take in all but the time of one. */
	first_ns = ktime_get_ns();
	now_ns = ktime_get_ns();
	ns = now_ns - mark_ns + (now_ns - first_ns);
	if (ns < SIM_SPIN_GAP_NS) {
		board->pace.debt_ns += ns;
		board->pace.hidden_ns += ns;
		sim_pace_add_overrun(&board->pace, ns);
	}
}
