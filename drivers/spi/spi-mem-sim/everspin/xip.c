// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: execute-in-place (section 12). */

#include "everspin.h"

/* Return whether the chip is in XIP, and so takes @op for a Read Fast. */
bool em_imply_opcode(struct em_op *op)
{
	/* Only em_set() can make a chip sleep in XIP. It must still hear ABh. */
	if (!op->die->xip || op->em->asleep)
		return false;

	op->xip = true;
	op->opcode = EM_OP_READ_FAST;
	op->repeat = EM_OP_READ_FAST;
	op->command = &em_commands[EM_OP_READ_FAST];

	return true;
}

/* A read that the chip is going to refuse starts nothing. */
static bool em_may_enter_xip(const struct em_op *op, const struct em_die *die)
{
	return die->config[EM_CR_XIP] == EM_XIP_ENABLED && !op->em->asleep &&
	       op->die->busy_until_ns <= op->chip->now_ns;
}

/* Call at the first dummy cycle, where IO0 carries the confirmation bit. */
void em_confirm_xip(struct em_op *op)
{
	struct em_state *em = op->em;
	struct em_die *die;
	bool leave;

	if (op->opcode != EM_OP_READ_FAST || em->pins.in_reset || !sim_wire_clocks_left(op->wire))
		return;

	leave = sim_wire_levels(op->wire) & BIT(0);
	em_for_each_die(die, em, op->dies) {
		if (op->xip && leave) {
			die->xip = false;
			em_set_vcr(die, EM_CR_XIP, die->vcr[EM_CR_XIP] | BIT(0));
			op->xip_change = "leave";
		} else if (!op->xip && !leave && em_may_enter_xip(op, die)) {
			die->xip = true;
			op->xip_change = "enter";
		}
	}
}
