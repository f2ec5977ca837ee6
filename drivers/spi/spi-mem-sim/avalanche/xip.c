// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: the mode byte, and XIP for reads and writes (Table 28, note 2). */

#include "avalanche.h"

#define AV_MODE_MASK		0xf0
#define AV_MODE_ENTER		0xa0
#define AV_MODE_LEAVE		0xf0

/* Return whether a chip in @mode can be in XIP with @opcode. */
bool av_can_continue(u8 opcode, enum av_mode mode)
{
	return av_commands[opcode].protocols[mode] && av_commands[opcode].action->mode_byte;
}

/* Return whether the chip is in XIP, and so expects no opcode. */
bool av_imply_opcode(struct av_op *op)
{
	/* Only av_set() can make a chip sleep in XIP. It must still hear ABh. */
	if (!op->av->xip || op->av->asleep)
		return false;

	op->xip = true;
	op->opcode = op->av->xip;

	return true;
}

/* Take the mode byte, if the command has one. Return false if CS# rises too soon. */
bool av_recv_mode_byte(struct av_op *op)
{
	bool as_data = op->av->knobs.mode_byte_on_data_lanes;

	if (!op->command->action->mode_byte)
		return true;

	op->has_mode_byte = sim_wire_recv(op->wire, as_data ? op->data_format : op->addr_format,
					  &op->mode_byte, 1);

	return op->has_mode_byte;
}

/* The byte acts even if no data follows, which is how to leave XIP without a write. */
void av_obey_mode_byte(struct av_op *op, bool whole)
{
	u8 request = op->mode_byte & AV_MODE_MASK;
	bool xip = request == AV_MODE_ENTER;

	if (!op->has_mode_byte)
		return;

	if (!xip && request != AV_MODE_LEAVE) {
		if (whole)
			sim_violation(op->chip,
				      "reserved mode byte: %02x %s had %02x, not Axh or Fxh",
				      op->opcode, op->command->name, op->mode_byte);
		if (op->av->knobs.xip_sticky)
			return;
	}

	op->av->xip = xip ? op->opcode : 0;
	if (xip != op->xip)
		op->xip_change = xip ? "enter" : "leave";
}
