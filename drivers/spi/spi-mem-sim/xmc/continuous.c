// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: the mode byte, and continuous read mode (sections 7.2.11 to 7.2.15). */

#include <linux/string.h>

#include "xmc.h"

#define XM_MODE_MASK		GENMASK(5, 4)
#define XM_MODE_CONTINUE	0x20

/* Return whether the chip can be in continuous read mode with @opcode. */
bool xm_can_continue(const struct sim_chip *chip, u8 opcode, bool qpi)
{
	return xm_protocol(chip, opcode, qpi) && (xm_commands[opcode].action->flags & XM_CONTINUES);
}

/* Return whether the chip is in continuous read mode, and so expects no opcode. */
bool xm_imply_opcode(struct xm_op *op)
{
	/* Only xm_set() can make a chip sleep in this mode. It must still hear ABh. */
	if (!op->xm->continuous || op->xm->asleep)
		return false;

	op->continuous = true;
	op->opcode = op->xm->continuous;

	return true;
}

/* The byte acts even if no data follows, but a read that is refused starts nothing. */
void xm_obey_mode_byte(struct xm_op *op)
{
	bool go_on = (op->mode_byte & XM_MODE_MASK) == XM_MODE_CONTINUE;

	if (!op->has_mode_byte || !xm_has(op, XM_CONTINUES) || go_on == op->continuous ||
	    (go_on && !xm_would_listen(op)))
		return;

	op->xm->continuous = go_on ? op->opcode : 0;
	op->xip_change = go_on ? "enter" : "leave";
}

/*
 * Return whether @op has left the mode by nothing but ones. The datasheet
 * recommends runs of them that can reach into the data phase, so the chip is
 * taken to keep its outputs off.
 */
bool xm_is_mode_reset(const struct xm_op *op)
{
	const struct sim_burst *burst = op->wire->bursts;
	unsigned int i;

	if (!op->continuous || op->xm->continuous)
		return false;

	for (i = 0; i < op->wire->nr_bursts; i++)
		if (!burst[i].tx || memchr_inv(burst[i].tx, 0xff, burst[i].len))
			return false;

	return true;
}
