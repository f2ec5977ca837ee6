// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the CRC command and the general purpose register (section 20). */

#include <linux/math64.h>
#include <linux/time64.h>

#include "everspin.h"

#define EM_CRC_POLYNOMIAL	0x42f0e1eba9ea3693ULL	/* ECMA-182 */
#define EM_CRC_BROKEN_BITS	0x0123456789abcdefULL
#define EM_CRC_NS_PER_64K	(2 * NSEC_PER_MSEC)

/* Tables 25 and 26, counted from the byte after the opcode */
#define EM_ARG_COMMAND		0
#define   EM_CRC_COMMAND	0x27
#define EM_ARG_OPTION		1
#define   EM_CRC_RANGE		0xfe
#define   EM_CRC_WHOLE		0xff
#define EM_ARG_EXPECTED		2
#define EM_ARG_START		10
#define EM_ARG_STOP		14

static u64 em_reflect(u64 value, unsigned int bits)
{
	u64 result = 0;

	for (; bits--; value >>= 1)
		result = result << 1 | (value & 1);

	return result;
}

void em_crc_init(struct em_state *em)
{
	unsigned int byte, i;
	u64 crc;

	for (byte = 0; byte < ARRAY_SIZE(em->crc_table); byte++) {
		crc = (u64)byte << 56;
		for (i = 0; i < 8; i++)
			crc = crc << 1 ^ (crc >> 63 ? EM_CRC_POLYNOMIAL : 0);

		em->crc_table[byte] = crc;
		em->crc_table_reflected[em_reflect(byte, 8)] = em_reflect(crc, 64);
	}
}

/* The plain CRC, whatever the knobs say */
u64 em_crc64(const struct em_state *em, const u8 *data, size_t len)
{
	u64 crc = 0;

	while (len--)
		crc = crc << 8 ^ em->crc_table[crc >> 56 ^ *data++];

	return crc;
}

static u64 em_crc64_in_order(const struct em_state *em, const u8 *data, size_t len)
{
	u64 crc = 0;

	if (em->knobs.crc_order == EM_CRC_MSB_FIRST)
		return em_crc64(em, data, len);

	while (len--)
		crc = crc >> 8 ^ em->crc_table_reflected[(crc & 0xff) ^ *data++];

	return em->knobs.crc_order == EM_CRC_REFLECTED ? crc : em_reflect(crc, 64);
}

/* Return the dies that are computing a CRC, as a mask. */
unsigned long em_crc_dies(const struct em_state *em)
{
	unsigned long dies = 0;
	unsigned int i;

	for (i = 0; i < EM_MAX_DIES; i++)
		if (em->dies[i].due_int & EM_INT_CRC_DONE)
			dies |= BIT(i);

	return dies;
}

static bool em_recv_crc_args(struct em_op *op)
{
	size_t rest = EM_MAX_ARGS - EM_ARG_START;

	if (em_recv(op, op->args, EM_ARG_START) < EM_ARG_START)
		return false;

	return op->args[EM_ARG_OPTION] != EM_CRC_RANGE ||
	       em_recv(op, op->args + EM_ARG_START, rest) == rest;
}

/* Numbers come least significant byte first. */
static u64 em_arg(const struct em_op *op, unsigned int offset, unsigned int len)
{
	u64 value = 0;

	while (len--)
		value = value << 8 | op->args[offset + len];

	return value;
}

/* Find the bytes to check within the die, or return false. */
static bool em_crc_range(struct em_op *op, u32 *start, u32 *len)
{
	u32 from = em_arg(op, EM_ARG_START, 3), to = em_arg(op, EM_ARG_STOP, 3);
	bool exclusive = op->em->knobs.crc_stop_exclusive;
	u32 mask = em_die_size(op->chip) - 1;
	u32 last = (to - exclusive) & mask;

	*start = from & mask;
	if (exclusive && from == to) {
		*len = 0;
		return true;
	}
	if (last < *start) {
		sim_violation(op->chip, "bad CRC command: the range from 0x%x stops at 0x%x",
			      from, to);
		return false;
	}
	*len = last - *start + 1;

	return true;
}

static bool em_crc_extent(struct em_op *op, u32 *start, u32 *len)
{
	u8 command = op->args[EM_ARG_COMMAND], option = op->args[EM_ARG_OPTION];

	if (command != EM_CRC_COMMAND || (option != EM_CRC_RANGE && option != EM_CRC_WHOLE)) {
		sim_violation(op->chip, "bad CRC command: 9b was followed by %02x %02x",
			      command, option);
		return false;
	}
	if (option == EM_CRC_RANGE)
		return em_crc_range(op, start, len);

	if (op->chip->part->size < EM_DIE_SIZE) {
		sim_violation(op->chip, "bad CRC command: %s takes a range only",
			      op->chip->part->name);
		return false;
	}
	*start = 0;
	*len = EM_DIE_SIZE;

	return true;
}

static void em_run_crc(struct em_op *op)
{
	struct em_die *die = em_selected_die(op);
	struct em_state *em = op->em;
	u32 start, len;
	u64 crc;

	if (!em_crc_extent(op, &start, &len)) {
		op->remark = "ignored: bad arguments";
		return;
	}

	crc = em_crc64_in_order(em, op->chip->array + em->die * EM_DIE_SIZE + start, len);
	if (em->knobs.crc_broken)
		crc ^= EM_CRC_BROKEN_BITS;

	/* The register is filled early, but a busy die refuses to read it out. */
	die->gpr = 0;
	if (crc != em_arg(op, EM_ARG_EXPECTED, 8)) {
		die->gpr = crc;
		die->due_errors = EM_FSR_CRC;
		op->remark = "mismatch";
	}
	die->due_int = EM_INT_CRC_DONE;
	em_start_busy(op, BIT(em->die), EM_CHECKING,
		      DIV_ROUND_UP_ULL((u64)len * EM_CRC_NS_PER_64K, SZ_64K));
}

const struct em_action em_crc = {
	.recv_args = em_recv_crc_args,
	.run = em_run_crc,
	.scope = EM_SELECTED_DIE,
};

/* Zeros follow its 64 bits. */
static void em_run_read_gpr(struct em_op *op)
{
	u64 rest = em_selected_die(op)->gpr;
	u8 value;

	do {
		value = rest;
		rest >>= 8;
	} while (em_send(op, &value, 1));
}

const struct em_action em_read_gpr = {
	.run = em_run_read_gpr,
	.scope = EM_SELECTED_DIE,
	.output = true,
};
