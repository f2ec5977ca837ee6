// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: from CS# falling to a command's data phase, and the trace. */

#include "../command.h"
#include "xmc.h"

#define XM_ADDR_BYTES		3

static void xm_use_protocol(struct xm_op *op, const char *protocol)
{
	op->protocol = protocol;
	sim_parse_protocol(protocol, &op->cmd_format, &op->addr_format, &op->data_format);
}

/* Return whether the transaction starts a command of the current mode. */
static bool xm_recv_opcode(struct xm_op *op)
{
	const char *protocol;

	if (!xm_imply_opcode(op) && !sim_wire_recv(op->wire, op->cmd_format, &op->opcode, 1))
		return false;

	op->command = &xm_commands[op->opcode];
	protocol = xm_protocol(op->chip, op->opcode, op->xm->qpi);
	if (!protocol) {
		op->remark = "ignored: no such command in this mode";
		return false;
	}

	xm_use_protocol(op, protocol);

	return true;
}

static bool xm_recv_addr(struct xm_op *op)
{
	u8 bytes[XM_ADDR_BYTES];

	if (!op->addr_format.lanes)
		return true;
	if (sim_wire_recv(op->wire, op->addr_format, bytes, XM_ADDR_BYTES) < XM_ADDR_BYTES)
		return false;

	op->addr = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
	op->addr_bytes = XM_ADDR_BYTES;

	if (!xm_has(op, XM_MODE_BYTE))
		return true;

	op->has_mode_byte = sim_wire_recv(op->wire, op->addr_format, &op->mode_byte, 1);

	return op->has_mode_byte;
}

/* Return false if CS# rises before the command is whole. The chip's state stays as it is. */
static bool xm_recv_header(struct xm_op *op)
{
	struct sim_format format = op->data_format.lanes ? op->data_format : op->cmd_format;
	u64 bits;

	if (xm_recv_addr(op)) {
		op->dummy = xm_dummy_cycles(op);
		if (!sim_wire_skip(op->wire, op->dummy) && xm_has(op, XM_ANY_LENGTH))
			op->dummy = 0;
		bits = sim_wire_clocks_left(op->wire) * format.lanes << format.dtr;
		op->len = bits / 8;
		op->ragged = bits % 8;

		/* A read may end on any bit, but only whole bytes go in. */
		if (!op->data_format.lanes || xm_has(op, XM_ANY_LENGTH) || op->len ||
		    (op->ragged && xm_has(op, XM_OUTPUT)))
			return true;
	}

	op->remark = "cut short";

	return false;
}

static void xm_decode(struct xm_op *op)
{
	bool whole = xm_recv_opcode(op) && xm_recv_header(op);

	xm_deselect(op, whole);
	xm_check_quiet(op);
	if (!sim_check_ready(op->chip, &op->xm->readiness, op->wire, &op->remark) ||
	    !xm_check_io3(op, whole))
		return;

	xm_obey_mode_byte(op);
	if (xm_is_mode_reset(op)) {
		op->remark = "mode reset";
		return;
	}
	if (!whole || !xm_admit(op))
		return;

	if (!xm_check_clock(op) && xm_has(op, XM_OUTPUT)) {
		sim_wire_skip(op->wire, 1);
		op->remark = "data a clock late";
	}
	op->command->action->run(op);
}

static const char *xm_trace_name(const struct xm_op *op)
{
	if (!op->command)
		return NULL;

	return op->continuous ? "read-xip" : op->command->name ?: "unknown";
}

void xm_transact(struct sim_chip *chip, struct sim_wire *wire)
{
	struct xm_state *xm = chip->priv;
	struct xm_op op = {
		.chip = chip,
		.xm = xm,
		.nv = chip->nv,
		.wire = wire,
		.permit = xm->permit,
	};

	xm_catch_up(xm, chip->now_ns);
	xm->permit = XM_PERMIT_NOTHING;
	xm_use_protocol(&op, xm->qpi ? "4S-0-0" : "1S-0-0");
	xm_decode(&op);

	sim_trace_decoded(chip, wire, &(const struct sim_decoded) {
		.name = xm_trace_name(&op),
		.opcode = op.continuous ? NULL : &op.opcode,
		.protocol = op.protocol,
		.addr_bytes = op.addr_bytes,
		.addr = op.addr,
		.mode_byte = op.has_mode_byte ? &op.mode_byte : NULL,
		.dummy = op.dummy,
		.xip_change = op.xip_change,
		.len = op.len,
		.remark = op.remark,
	});
	xm_follow_reset_pin(chip, xm_end_ns(&op));
}
