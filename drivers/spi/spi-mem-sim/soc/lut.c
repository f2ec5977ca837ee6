// SPDX-License-Identifier: GPL-2.0
/* What NXP's FlexSPI and QuadSPI share: a look-up table of sequences, and a read buffer. */

#include <linux/bitfield.h>
#include <linux/string.h>

#include "lut.h"

#define LUT_KEY			0x5af05af0
#define LUT_LOCK		1
#define LUT_UNLOCK		2

#define LUT_SEQ_LEN		(2 * SIM_LUT_SEQ_WORDS)
#define LUT_OPERAND		GENMASK(7, 0)
#define LUT_LOG2_LANES		GENMASK(9, 8)
#define LUT_OPCODE		GENMASK(15, 10)

struct sim_lut_instruction {
	enum sim_lut_action action;
	struct sim_format format;
	u8 operand;
};

/**
 * sim_lut_write_key() - take a write to the key register
 * @lut: the table
 * @value: what was written
 */
void sim_lut_write_key(struct sim_lut *lut, u32 value)
{
	lut->keyed = value == LUT_KEY;
}

/**
 * sim_lut_write_lock() - take a write to the lock register, which acts only after the key
 * @lut: the table
 * @value: what was written
 */
void sim_lut_write_lock(struct sim_lut *lut, u32 value)
{
	if (lut->keyed && (value == LUT_LOCK || value == LUT_UNLOCK))
		lut->locked = value == LUT_LOCK;
	lut->keyed = false;
}

/**
 * sim_lut_write() - take a write to the table
 * @soc: the controller
 * @lut: the table
 * @word: where
 * @value: what was written
 */
void sim_lut_write(struct sim_soc *soc, struct sim_lut *lut, unsigned int word, u32 value)
{
	if (lut->locked)
		sim_soc_misuse(soc, "a write to the LUT while it is locked");
	else
		lut->words[word] = value;
}

/* Return false at the end of the sequence. */
static bool sim_lut_decode(const struct sim_lut *lut, unsigned int id, unsigned int index,
			   struct sim_lut_instruction *instruction)
{
	const struct sim_lut_opcode *opcode;
	u16 bits;

	if (index == LUT_SEQ_LEN)
		return false;

	bits = lut->words[id * SIM_LUT_SEQ_WORDS + index / 2] >> (index % 2 * 16);
	opcode = &lut->opcodes[FIELD_GET(LUT_OPCODE, bits)];
	instruction->action = opcode->action;
	instruction->format.lanes = BIT(FIELD_GET(LUT_LOG2_LANES, bits));
	instruction->format.dtr = opcode->ddr;
	instruction->operand = FIELD_GET(LUT_OPERAND, bits);

	return opcode->action != SIM_LUT_STOP;
}

/**
 * sim_lut_summarise() - look through a sequence, as the hardware does before it runs one
 * @lut: the table
 * @id: the sequence
 *
 * Return: what it contains.
 */
struct sim_lut_summary sim_lut_summarise(const struct sim_lut *lut, unsigned int id)
{
	struct sim_lut_instruction instruction;
	struct sim_lut_summary summary = {};
	unsigned int i;

	for (i = 0; sim_lut_decode(lut, id, i, &instruction); i++) {
		bool ddr = instruction.format.dtr;

		summary.actions |= BIT(instruction.action);
		if (instruction.action == SIM_LUT_DUMMY) {
			summary.ddr_dummy |= ddr;
			summary.sdr_dummy |= !ddr;
		} else {
			summary.ddr |= ddr;
		}
		if (instruction.action == SIM_LUT_READ && ddr && instruction.format.lanes == 8)
			summary.octal_ddr_read = true;
	}

	return summary;
}

/**
 * sim_lut_lay_out() - turn a sequence into a transaction
 * @lut: the table
 * @command: the sequence, which must be valid, and its address and data
 * @seq: receives the phases
 */
void sim_lut_lay_out(const struct sim_lut *lut, const struct sim_lut_command *command,
		     struct sim_seq *seq)
{
	struct sim_lut_instruction instruction;
	unsigned int i;

	for (i = 0; sim_lut_decode(lut, command->id, i, &instruction); i++) {
		struct sim_format format = instruction.format;
		u8 operand = instruction.operand;

		switch (instruction.action) {
		case SIM_LUT_BYTE:
			sim_seq_put(seq, format, operand, 1);
			break;
		case SIM_LUT_ADDRESS:
			sim_seq_put(seq, format, command->addr, min(operand / 8, 4));
			break;
		case SIM_LUT_DUMMY:
			sim_seq_dummy(seq, format.lanes, DIV_ROUND_UP(operand, format.dtr + 1));
			break;
		case SIM_LUT_READ:
			sim_seq_read(seq, format, command->rx, command->len);
			break;
		case SIM_LUT_WRITE:
			sim_seq_write(seq, format, command->tx, command->len);
			break;
		default:
			sim_seq_dummy(seq, format.lanes, 1);
			break;
		}
	}
}

/**
 * sim_prefetch_read() - answer loads from the window
 * @soc: the controller
 * @prefetch: its buffer, which keeps what it has until it is reset or missed
 * @offset: of the first load
 * @buf: receives the bytes
 * @len: how many
 * @fetch: refills the buffer so that it holds an offset, or returns false
 */
void sim_prefetch_read(struct sim_soc *soc, struct sim_prefetch *prefetch, u32 offset, u8 *buf,
		       size_t len, bool (*fetch)(struct sim_soc *soc, u32 offset))
{
	size_t part;

	while (len) {
		if (offset - prefetch->start >= prefetch->len && !fetch(soc, offset)) {
			memset(buf, 0, len);
			return;
		}

		part = min_t(size_t, len, prefetch->start + prefetch->len - offset);
		memcpy(buf, prefetch->data + (offset - prefetch->start), part);
		offset += part;
		buf += part;
		len -= part;
	}
}
