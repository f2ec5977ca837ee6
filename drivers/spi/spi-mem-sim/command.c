// SPDX-License-Identifier: GPL-2.0
/* How all models spell a command: in their tables, and in the trace. */

#include <linux/kernel.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/string.h>

#include "command.h"

/* Parse one phase of a protocol, such as "4D" or "0", and return the next. */
static const char *sim_parse_phase(const char *text, struct sim_format *format)
{
	format->lanes = text[0] - '0';
	format->dtr = text[1] == 'D';

	return text + (format->lanes ? 3 : 2);
}

/**
 * sim_parse_protocol() - split a protocol into the formats of its phases
 * @text: such as "1S-4D-4D" or "8D-0-0"; a phase that is "0" gets no lanes
 * @cmd: receives the opcode's format
 * @addr: receives the address's
 * @data: receives the data's
 */
void sim_parse_protocol(const char *text, struct sim_format *cmd, struct sim_format *addr,
			struct sim_format *data)
{
	text = sim_parse_phase(text, cmd);
	text = sim_parse_phase(text, addr);
	sim_parse_phase(text, data);
}

/* A line of the trace before it is text, which would take longer than a short command. */
struct sim_record {
	char zero;
	char protocol[sizeof("8D-8D-8D")];
	u8 opcode;
	u8 mode_byte;
	u32 hz;
	struct sim_decoded cmd;
};

static_assert(sizeof(struct sim_record) <= SIM_LOG_LINE_LEN);

static void sim_spell_record(char *line)
{
	const struct sim_record record = *(struct sim_record *)line;
	const struct sim_decoded *cmd = &record.cmd;
	const char *remark = cmd->remark;
	char fields[80] = "", opcode[3] = "--";
	size_t n = 0;

	if (cmd->name && cmd->opcode)
		hex_byte_pack(opcode, record.opcode);
	if (cmd->addr_bytes)
		n += scnprintf(fields, sizeof(fields), " addr=0x%0*x",
			       cmd->addr_bytes * 2, cmd->addr);
	if (cmd->mode_byte)
		n += scnprintf(fields + n, sizeof(fields) - n, " mode=0x%02x", record.mode_byte);
	if (cmd->dummy)
		n += scnprintf(fields + n, sizeof(fields) - n, " dummy=%u", cmd->dummy);
	if (cmd->xip_change)
		n += scnprintf(fields + n, sizeof(fields) - n, " xip=%s", cmd->xip_change);
	if (cmd->len)
		scnprintf(fields + n, sizeof(fields) - n, " len=%zu", cmd->len);

	snprintf(line, SIM_LOG_LINE_LEN, "%s %s %s%s hz=%u%s%s%s", opcode,
		 cmd->name ?: "incomplete", record.protocol, fields, record.hz,
		 remark ? " (" : "", remark ?: "", remark ? ")" : "");
}

/**
 * sim_trace_decoded() - add a transaction's line to the trace
 * @chip: the chip
 * @wire: the transaction
 * @cmd: what the chip made of it; its names and remarks are constants
 */
void sim_trace_decoded(struct sim_chip *chip, const struct sim_wire *wire,
		       const struct sim_decoded *cmd)
{
	struct sim_record *record = sim_log_next(&chip->trace);

	*record = (struct sim_record) {
		.opcode = cmd->opcode ? *cmd->opcode : 0,
		.mode_byte = cmd->mode_byte ? *cmd->mode_byte : 0,
		.hz = wire->hz,
		.cmd = *cmd,
	};
	strscpy(record->protocol, cmd->protocol, sizeof(record->protocol));
	chip->trace.spell = sim_spell_record;
}
