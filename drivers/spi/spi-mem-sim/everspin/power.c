// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: deep power-down (section 16), and the waits between power states. */

#include <linux/time64.h>

#include "everspin.h"

/**
 * struct em_transition - a change of power state, during which the chip hears nothing
 * @ns: how long it takes
 * @name: the datasheet's name for that time
 * @rest: what to call the remainder of it
 * @remark: for the trace
 */
struct em_transition {
	u32 ns;
	const char *name;
	const char *rest;
	const char *remark;
};

/* The AC table's figure; Table 27 has 300 us. */
static const struct em_transition em_powering_up = {
	350 * NSEC_PER_USEC, "tPU", "the rest of tPU", "ignored: powering up"
};

static const struct em_transition em_powering_down = {
	3 * NSEC_PER_USEC, "tDP", "the rest of tDP", "ignored: powering down"
};

static const struct em_transition em_waking_up = {
	350 * NSEC_PER_USEC, "tRDP", "the rest of tRDP", "ignored: waking up"
};

static void em_start_transition(struct sim_chip *chip, u64 from_ns,
				const struct em_transition *transition)
{
	struct em_state *em = chip->priv;

	em->transition = transition;
	em->ready_ns = from_ns + transition->ns;
	sim_hold_off(chip, transition->ns, transition->name);
}

void em_start_power_up(struct sim_chip *chip)
{
	em_start_transition(chip, chip->now_ns, &em_powering_up);
}

/* No shorter time is given for leaving deep power-down by a reset, so all ways take tRDP. */
void em_start_wake_up(struct sim_chip *chip, u64 from_ns)
{
	struct em_state *em = chip->priv;

	em->asleep = false;
	em_start_transition(chip, from_ns, &em_waking_up);
}

/* Return false, and refuse @op, if CS# fell during a transition. */
bool em_check_ready(struct em_op *op)
{
	const struct em_state *em = op->em;

	if (op->chip->now_ns >= em->ready_ns)
		return true;

	/* Every try within it is a violation, not just the first. */
	if (em_end_ns(op) < em->ready_ns)
		sim_hold_off(op->chip, em->ready_ns - em_end_ns(op), em->transition->rest);
	op->remark = em->transition->remark;

	return false;
}

/* Return false, and refuse @op, if the chip sleeps through it. */
bool em_check_awake(struct em_op *op)
{
	if (!op->em->asleep || op->command->action->even_asleep)
		return true;

	sim_violation(op->chip, "command while asleep: %02x %s", op->opcode, op->command->name);
	op->remark = "ignored: asleep";

	return false;
}

static void em_run_enter_power_down(struct em_op *op)
{
	op->em->asleep = true;
	em_start_transition(op->chip, em_end_ns(op), &em_powering_down);
}

const struct em_action em_enter_power_down = { .run = em_run_enter_power_down };

static void em_run_exit_power_down(struct em_op *op)
{
	if (op->em->asleep)
		em_start_wake_up(op->chip, em_end_ns(op));
	else
		op->remark = "ignored: awake";
}

const struct em_action em_exit_power_down = {
	.run = em_run_exit_power_down,
	.scope = EM_EVEN_IF_BUSY,
	.even_asleep = true,
};
