// SPDX-License-Identifier: GPL-2.0
/* Timed mode: a clock that leaves out what the register models compute. */

#include <linux/export.h>
#include <linux/timex.h>

#include "board.h"
#include "pace.h"

/* See sim_pace_cycles(). */
#define SIM_MODEL_CREEP		64

/* The sum over all boards. Timed mode is meant for one CPU. */
static u64 sim_model_cycles;

/* The cycle at which a register model began to compute, or 0 */
static u64 sim_model_mark;

/* A register model starts computing, unless it is doing so already. */
void sim_pace_enter_model(void)
{
	if (sim_timed && !sim_model_mark)
		WRITE_ONCE(sim_model_mark, get_cycles());
}

/* Take what it has computed so far off sim_pace_cycles(). */
void sim_pace_settle_model(void)
{
	u64 now;

	if (!sim_model_mark)
		return;

	now = get_cycles();
	WRITE_ONCE(sim_model_cycles, sim_model_cycles + now - sim_model_mark);
	WRITE_ONCE(sim_model_mark, now);
}

/**
 * sim_pace_leave_model() - end a register model's computing, if there is any
 * @call_cycles: what getting in and out takes beyond the two looks at the counter
 *
 * That work can take far longer than the wire does, so later transactions cannot make up for it.
 */
void sim_pace_leave_model(u64 call_cycles)
{
	u64 cycles;

	if (!sim_model_mark)
		return;

	cycles = get_cycles() - sim_model_mark + call_cycles;
	WRITE_ONCE(sim_model_cycles, sim_model_cycles + cycles);
	WRITE_ONCE(sim_model_mark, 0);
}

/**
 * sim_pace_cycles() - read a cycle counter that leaves out the register models' computing
 *
 * To an interrupt within a model it only creeps. If it stood still, a timer that is nearly due
 * would fire for ever.
 *
 * Return: the count, which can go back a little.
 */
u64 sim_pace_cycles(void)
{
	u64 mark = READ_ONCE(sim_model_mark), now = get_cycles();

	if (mark)
		now = mark + (now - mark) / SIM_MODEL_CREEP;

	return now - READ_ONCE(sim_model_cycles);
}
EXPORT_SYMBOL_GPL(sim_pace_cycles);
