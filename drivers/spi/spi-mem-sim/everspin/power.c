// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: deep power-down (section 16), and the waits between power states. */

#include "everspin.h"

/* The AC table's figure; Table 27 has 300 us. */
static const struct sim_transition em_powering_up = {
	350 * NSEC_PER_USEC, "tPU", "the rest of tPU", "ignored: powering up"
};

static const struct sim_transition em_powering_down = {
	3 * NSEC_PER_USEC, "tDP", "the rest of tDP", "ignored: powering down"
};

static const struct sim_transition em_waking_up = {
	350 * NSEC_PER_USEC, "tRDP", "the rest of tRDP", "ignored: waking up"
};

void em_start_power_up(struct sim_chip *chip)
{
	struct em_state *em = chip->priv;

	sim_start_power_up(chip, &em->readiness, &em_powering_up);
}

/* No shorter time is given for leaving deep power-down by a reset, so all ways take tRDP. */
void em_start_wake_up(struct sim_chip *chip, u64 from_ns)
{
	struct em_state *em = chip->priv;

	em->asleep = false;
	sim_start_transition(chip, &em->readiness, from_ns, &em_waking_up);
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
	sim_start_transition(op->chip, &op->em->readiness, em_end_ns(op), &em_powering_down);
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
