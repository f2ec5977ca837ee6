// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: from CS# falling to a command's data phase, and the trace. */

#include "../command.h"
#include "avalanche.h"

#define AV_ADDR_BYTES		3

/* How each mode takes an opcode, before it knows the command */
static const char *const av_opcode_protocols[AV_NR_MODES] = { "1S-0-0", "2S-0-0", "4S-0-0" };

static void av_use_protocol(struct av_op *op, const char *protocol)
{
	op->protocol = protocol;
	sim_parse_protocol(protocol, &op->cmd_format, &op->addr_format, &op->data_format);
}

/* Return whether the transaction starts a command of the current mode. */
static bool av_recv_opcode(struct av_op *op)
{
	const char *protocol;

	if (!av_imply_opcode(op) && !sim_wire_recv(op->wire, op->cmd_format, &op->opcode, 1))
		return false;

	op->command = &av_commands[op->opcode];
	protocol = op->command->protocols[op->av->mode];
	if (!protocol) {
		op->remark = "ignored: no such command in this mode";
		return false;
	}

	av_use_protocol(op, protocol);

	return true;
}

static bool av_recv_addr(struct av_op *op)
{
	u8 bytes[AV_ADDR_BYTES];

	if (!op->addr_format.lanes)
		return true;
	if (sim_wire_recv(op->wire, op->addr_format, bytes, AV_ADDR_BYTES) < AV_ADDR_BYTES)
		return false;

	op->addr = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
	op->addr_bytes = AV_ADDR_BYTES;

	return true;
}

/* Return false if CS# rises before the data. The chip's state stays as it is. */
static bool av_recv_header(struct av_op *op)
{
	u64 bits;

	if (!op->data_format.lanes)
		return true;

	if (av_recv_addr(op) && av_recv_mode_byte(op)) {
		op->dummy = av_latency(op);
		sim_wire_skip(op->wire, op->dummy);
		bits = sim_wire_clocks_left(op->wire) * op->data_format.lanes;
		bits <<= op->data_format.dtr;
		op->len = bits / 8;

		/* A read may end on any bit, but only whole bytes go in. */
		if (op->command->action->output ? bits : op->len)
			return true;
	}

	op->remark = "cut short";

	return false;
}

void av_report_too_long(struct av_op *op, u64 clocks)
{
	sim_violation(op->chip, "command too long: %02x %s ran on for %llu clocks",
		      op->opcode, op->command->name, clocks);
}

/* Return false, and refuse @op, if clocks after a lone opcode cancel it. */
static bool av_check_end(struct av_op *op)
{
	u64 extra = sim_wire_clocks_left(op->wire);

	if (!extra || op->data_format.lanes)
		return true;

	if (!op->command->action->exact && !op->av->knobs.strict_length) {
		op->remark = "extra clocks";
		return true;
	}

	av_report_too_long(op, extra);
	op->remark = "ignored: too long";

	return false;
}

static void av_run(struct av_op *op)
{
	const struct av_action *action = op->command->action;

	if (!av_check_clock(op) && action->output) {
		sim_wire_skip(op->wire, 1);
		op->remark = "data a clock late";
	}
	if (av_check_end(op))
		action->run(op);
}

static void av_decode(struct av_op *op)
{
	bool whole = av_recv_opcode(op) && av_recv_header(op);

	av_deselect(op);
	if (!sim_check_ready(op->chip, &op->av->readiness, op->wire, &op->remark))
		return;

	if (op->av->asleep) {
		av_sleep_through(op, whole);
		return;
	}

	av_obey_mode_byte(op, whole);
	if (whole)
		av_run(op);
}

static const char *av_trace_name(const struct av_op *op)
{
	if (!op->command)
		return NULL;
	if (op->xip)
		return op->command->action->output ? "read-xip" : "write-xip";

	return op->command->name ?: "unknown";
}

void av_transact(struct sim_chip *chip, struct sim_wire *wire)
{
	struct av_state *av = chip->priv;
	struct av_op op = {
		.chip = chip,
		.av = av,
		.nv = chip->nv,
		.wire = wire,
		.reset_enabled = av->reset_enabled,
	};

	av->reset_enabled = false;
	sim_jesd252_clocked(&av->signal);
	av_use_protocol(&op, av_opcode_protocols[av->mode]);
	av_decode(&op);

	sim_trace_decoded(chip, wire, &(const struct sim_decoded) {
		.name = av_trace_name(&op),
		.opcode = op.xip ? NULL : &op.opcode,
		.protocol = op.protocol,
		.addr_bytes = op.addr_bytes,
		.addr = op.addr,
		.mode_byte = op.has_mode_byte ? &op.mode_byte : NULL,
		.dummy = op.dummy,
		.xip_change = op.xip_change,
		.len = op.len,
		.remark = op.remark,
	});
}
