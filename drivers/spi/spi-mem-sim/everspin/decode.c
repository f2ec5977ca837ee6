// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: from CS# falling to a command's data phase, and the trace. */

#include <linux/string.h>

#include "../command.h"
#include "everspin.h"

/* How each mode takes an opcode, before it knows the command */
static const char *const em_opcode_protocols[EM_NR_MODES] = {
	"1S-0-0", "2S-0-0", "4S-0-0", "4S-0-0", "8S-0-0", "8D-0-0",
};

static void em_use_protocol(struct em_op *op, const char *protocol)
{
	op->protocol = protocol;
	sim_parse_protocol(protocol, &op->cmd_format, &op->addr_format, &op->data_format);
}

static bool em_recv_opcode(struct em_op *op)
{
	struct sim_format format = op->cmd_format;
	u8 bytes[2] = {};
	size_t len = 1;

	/* Octal STR has 8D commands too, so keep the falling edge in both modes. */
	if (format.lanes == 8) {
		format.dtr = true;
		len = 2;
	}
	if (sim_wire_recv(op->wire, format, bytes, len) < len)
		return false;

	op->opcode = bytes[0];
	op->repeat = bytes[1];
	op->command = &em_commands[op->opcode];

	return true;
}

/* Return whether the opcode starts a command. */
static bool em_look_up(struct em_op *op)
{
	const char *protocol = op->command->protocols[op->mode];
	const struct em_part *part = op->chip->part->data;

	if (!protocol) {
		op->remark = "ignored: no such command in this mode";
		return false;
	}
	if (!part->octal && strchr(protocol, '8')) {
		op->remark = "ignored: quad-only part";
		return false;
	}

	em_use_protocol(op, protocol);

	return true;
}

static unsigned int em_addr_bytes(const struct em_op *op)
{
	if (op->command->addr_bytes == EM_ADDR_0)
		return 0;
	if (op->command->addr_bytes == EM_ADDR_4 || op->em->addr4 || em_is_8d(op->addr_format))
		return 4;

	return 3;
}

static unsigned int em_latency(const struct em_op *op)
{
	switch (op->command->latency) {
	case EM_DUMMY_0008:
		return op->mode >= EM_QUAD_DTR ? 8 : 0;
	case EM_DUMMY_4:
		return 4;
	case EM_DUMMY_8:
		return 8;
	case EM_DUMMY_DCC:
		return em_dummy_cycles(op->em);
	default:
		return 0;
	}
}

/* Take the address and the dummy cycles. Return false if CS# rises too soon. */
static bool em_recv_header(struct em_op *op)
{
	unsigned int len = em_addr_bytes(op), i;
	u8 bytes[4];
	u64 bits;

	if (len && sim_wire_recv(op->wire, op->addr_format, bytes, len) < len)
		return false;

	for (i = 0; i < len; i++)
		op->sent_addr = op->sent_addr << 8 | bytes[i];
	op->addr = op->sent_addr;
	op->addr_bytes = len;

	em_confirm_xip(op);
	op->dummy = em_latency(op);
	if (!sim_wire_skip(op->wire, op->dummy))
		return false;
	if (!op->data_format.lanes)
		return true;

	bits = sim_wire_clocks_left(op->wire) * op->data_format.lanes << op->data_format.dtr;
	op->len = bits / 8;

	if (op->command->action->recv_args)
		return op->command->action->recv_args(op);

	/* A read may end on any bit, but only whole bytes go in. */
	return op->command->action->output ? bits : op->len;
}

/*
 * The last clock is always completed, so the lanes cannot show that the
 * controller meant an odd number of bytes. This only feeds the violation log.
 */
static bool em_ends_mid_word(const struct sim_wire *wire)
{
	const struct sim_burst *last = &wire->bursts[wire->nr_bursts - 1];

	return em_is_8d(last->format) && last->len % 2;
}

/* Section 4: 8D moves words. None of these breaches stops the command. */
static void em_check_words(struct em_op *op)
{
	bool words = em_is_8d(op->data_format);

	if (em_is_8d(op->cmd_format) && op->repeat != op->opcode)
		sim_violation(op->chip, "opcode not repeated: %02x %s was followed by %02x",
			      op->opcode, op->command->name, op->repeat);

	if ((words || op->command->action->even_addr) && op->addr % 2) {
		sim_violation(op->chip, "odd address: %02x %s %s at 0x%x",
			      op->opcode, op->command->name, op->protocol, op->addr);
		op->addr--;
	}

	if (words && em_ends_mid_word(op->wire))
		sim_violation(op->chip, "odd length: %02x %s %s ended within a word",
			      op->opcode, op->command->name, op->protocol);
}

/* Sections 8 and 13: a command without data needs CS# to rise at its end. */
static bool em_check_end(struct em_op *op)
{
	u64 extra = sim_wire_clocks_left(op->wire);

	if (!extra || (op->data_format.lanes && !op->command->action->recv_args))
		return true;

	sim_violation(op->chip, "command too long: %02x %s ran on for %llu clocks",
		      op->opcode, op->command->name, extra);
	op->remark = "ignored: too long";

	return false;
}

/* Return the dies that @op needs idle, as a mask. */
unsigned long em_scope_dies(const struct em_op *op)
{
	switch (op->command->action->scope) {
	case EM_ADDRESSED_DIE:
		return BIT(op->addr % op->chip->part->size / EM_DIE_SIZE);
	case EM_SELECTED_DIE:
		return BIT(op->em->die);
	case EM_WEL_DIES:
		return op->em->knobs.strict_dies ? BIT(op->em->die) : em_all_dies(op->chip);
	case EM_VCR_READ_DIES:
		if (op->addr == EM_CR_INT_STATUS)
			return em_all_dies(op->chip) & ~em_crc_dies(op->em);
		return em_all_dies(op->chip);
	case EM_EVEN_IF_BUSY:
		return 0;
	default:
		return em_all_dies(op->chip);
	}
}

static void em_run(struct em_op *op)
{
	const struct em_action *action = op->command->action;
	bool in_time;

	em_deselect(op, action->output);
	if (!em_check_reset_pin(op) || !em_check_awake(op))
		return;

	in_time = em_check_clock(op);
	em_check_words(op);
	if (!em_check_end(op) || !em_check_idle(op, em_scope_dies(op)))
		return;

	if (action->output && em_misses_window(op)) {
		op->skewed = true;
		op->remark = "data skewed";
	}
	if (!in_time && action->output) {
		sim_wire_skip(op->wire, 1);
		op->remark = "data a clock late";
	}
	action->run(op);
}

static void em_decode(struct em_op *op)
{
	bool whole = em_imply_opcode(op) || em_recv_opcode(op);

	if (!sim_check_ready(op->chip, &op->em->readiness, op->wire, &op->remark))
		return;

	if (whole && !em_look_up(op)) {
		em_deselect(op, false);
	} else if (whole && em_recv_header(op)) {
		em_run(op);
	} else {
		sim_hold_off(op->chip, 60, "tSHSL1i");
		op->remark = "cut short";
	}
}

static void em_trace(const struct em_op *op)
{
	struct sim_decoded decoded = {
		.opcode = op->xip ? NULL : &op->opcode,
		.protocol = op->protocol,
		.addr_bytes = op->addr_bytes,
		.addr = op->sent_addr,
		.dummy = op->dummy,
		.xip_change = op->xip_change,
		.len = op->len,
	};

	if (op->command) {
		decoded.name = op->xip ? "read-xip" : op->command->name ?: "unknown";
		decoded.remark = op->remark;
	}
	sim_trace_decoded(op->chip, op->wire, &decoded);
}

void em_transact(struct sim_chip *chip, struct sim_wire *wire)
{
	struct em_state *em = chip->priv;
	struct em_op op = {
		.chip = chip,
		.em = em,
		.wire = wire,
		.mode = em_mode(chip),
		.reset_enabled = em->reset_enabled,
	};

	em_catch_up(chip);
	em->reset_enabled = false;
	em_use_protocol(&op, em_opcode_protocols[op.mode]);
	em_decode(&op);
	em_trace(&op);
	em_note_transaction(&op);
}
