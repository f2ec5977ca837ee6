// SPDX-License-Identifier: GPL-2.0
/*
 * Managed parts: finding the fastest read that returns the right data.
 *
 * A controller's supports_op() is only a claim. So a sample of the array is read on
 * one lane, and a faster read is kept only if it gives the same.
 */

#include "managed.h"
#include "trace.h"

/* Controllers take another path for long reads, from some hundreds of bytes on. */
#define MNOR_BLOCK_SIZE		SZ_1K
#define MNOR_NR_BLOCKS		3

/* Odd, and longer than what any controller moves through a register */
#define MNOR_SHORT_LEN		37

static_assert((MNOR_NR_BLOCKS + 1) * MNOR_BLOCK_SIZE <= MNOR_SCRATCH_SIZE);

/**
 * struct mnor_sample - known data
 * @addrs: its blocks: both ends of the array, and where data was last seen. Their
 *	contents are at the start of &mnor.scratch.
 * @nr_blocks: their number
 * @lanes: how many lanes they can prove
 * @pattern: the chip's own pattern, if the blocks will not do
 * @pattern_lanes: how many lanes that can prove
 */
struct mnor_sample {
	u32 addrs[MNOR_NR_BLOCKS];
	unsigned int nr_blocks;
	unsigned int lanes;
	u8 pattern[MNOR_PATTERN_LEN];
	unsigned int pattern_lanes;
};

/* Could @read be used, if the data allowed a proof? */
static bool mnor_is_open(struct mnor *m, const struct mnor_mode *read)
{
	if (read->after && read->after->verdict == MNOR_FAILED)
		return false;

	return read->verdict != MNOR_FAILED && !mnor_bars(m, read);
}

static bool mnor_wants_pattern(struct mnor *m, const struct mnor_sample *sample)
{
	struct mnor_mode *read;

	for (read = m->modes.reads; read->opcode; read++)
		if (read->has_pattern && read->verdict == MNOR_UNTRIED && mnor_is_open(m, read) &&
		    mnor_lanes(read) > sample->lanes)
			return true;

	return false;
}

/* The plain read is in use. */
static int mnor_take_sample(struct mnor *m, struct mnor_sample *sample)
{
	u32 last = m->window - MNOR_BLOCK_SIZE;
	struct mnor_modes *modes = &m->modes;
	struct mnor_levels levels = { };
	unsigned int i;
	u8 *block;
	int ret;

	*sample = (struct mnor_sample) { { 0, last, modes->data_addr }, MNOR_NR_BLOCKS };
	if (!modes->data_addr || modes->data_addr == last)
		sample->nr_blocks--;

	for (i = 0; i < sample->nr_blocks; i++) {
		block = m->scratch + i * MNOR_BLOCK_SIZE;
		ret = mnor_read_all(m, sample->addrs[i], MNOR_BLOCK_SIZE, block);
		if (ret)
			return ret;

		mnor_lanes_shown(&levels, block, MNOR_BLOCK_SIZE);
		if (sample->addrs[i] == last)
			modes->at_ends = levels;
	}

	/* Any block that is not uniform counts, with the levels of all. */
	for (i = 0; i < sample->nr_blocks; i++) {
		block = m->scratch + i * MNOR_BLOCK_SIZE;
		sample->lanes = max(sample->lanes,
				    mnor_lanes_shown(&levels, block, MNOR_BLOCK_SIZE));
	}

	if (mnor_wants_pattern(m, sample)) {
		ret = m->ops->read_pattern(m, sample->pattern);
		if (ret)
			return ret;

		levels = (struct mnor_levels) { };
		sample->pattern_lanes = mnor_lanes_shown(&levels, sample->pattern,
							 MNOR_PATTERN_LEN);
	}

	return m->ops->check(m, false);
}

/* Return -EILSEQ unless a range reads as @known. */
static int mnor_compare(struct mnor *m, u32 addr, u32 len, const u8 *known)
{
	u8 *found = m->scratch + MNOR_NR_BLOCKS * MNOR_BLOCK_SIZE;
	int ret;
	u32 i;

	/* A controller that stores nothing must not pass on what the last read left. */
	for (i = 0; i < len; i++)
		found[i] = ~known[i];

	ret = mnor_read_all(m, addr, len, found);
	if (ret)
		return ret;

	return memcmp(found, known, len) ? -EILSEQ : 0;
}

/* Read a block whole, and then in short and unaligned pieces where its data first changes. */
static int mnor_compare_block(struct mnor *m, u32 addr, const u8 *known)
{
	const u8 *change = memchr_inv(known, known[0], MNOR_BLOCK_SIZE);
	u32 at = 0;
	int ret;

	ret = mnor_compare(m, addr, MNOR_BLOCK_SIZE, known);
	if (ret)
		return ret;

	if (change)
		at = min_t(u32, change - known - 1, MNOR_BLOCK_SIZE - MNOR_SHORT_LEN - 1);
	ret = mnor_compare(m, addr + at, 2, known + at);
	if (ret)
		return ret;

	at |= 1;

	return mnor_compare(m, addr + at, MNOR_SHORT_LEN, known + at);
}

static s64 mnor_find_low_io3(struct mnor *m, const struct mnor_sample *sample)
{
	unsigned int i;

	for (i = 0; i < sample->nr_blocks * MNOR_BLOCK_SIZE; i++)
		if (!(m->scratch[i] & BIT(3)))
			return sample->addrs[i / MNOR_BLOCK_SIZE] + i % MNOR_BLOCK_SIZE;

	return -1;
}

/* Put @read to use, and return 0 if it gives the sample. */
static int mnor_prove(struct mnor *m, struct mnor_mode *read, const struct mnor_sample *sample)
{
	u8 pattern[MNOR_PATTERN_LEN];
	unsigned int i;
	int ret;

	m->modes.read = read;
	ret = mnor_apply_read(m);
	if (!ret && m->ops->vet_read)
		ret = m->ops->vet_read(m, mnor_find_low_io3(m, sample));
	if (ret)
		return ret;

	for (i = 0; i < sample->nr_blocks; i++) {
		ret = mnor_compare_block(m, sample->addrs[i], m->scratch + i * MNOR_BLOCK_SIZE);
		if (ret)
			return ret;
	}

	if (mnor_lanes(read) > sample->lanes) {
		ret = m->ops->read_pattern(m, pattern);
		if (ret)
			return ret;
		if (memcmp(pattern, sample->pattern, sizeof(pattern)))
			return -EILSEQ;
	}

	return m->ops->check(m, false);
}

static bool mnor_can_prove(const struct mnor_mode *read, const struct mnor_sample *sample)
{
	if (read->verdict == MNOR_PROVEN || mnor_lanes(read) <= sample->lanes)
		return true;

	return read->has_pattern && mnor_lanes(read) <= sample->pattern_lanes;
}

/* Return the best read if it is proven, and otherwise the next one to try. */
static struct mnor_mode *mnor_next_read(struct mnor *m, const struct mnor_sample *sample)
{
	struct mnor_mode *read, *best = m->modes.plain;

	for (read = m->modes.reads; read->opcode; read++)
		if (mnor_is_open(m, read) && mnor_can_prove(read, sample) &&
		    mnor_is_better(read, read->hz, best))
			best = read;

	if (best->after && best->after->verdict != MNOR_PROVEN)
		return best->after;

	return best;
}

static const char *mnor_describe_failure(int error)
{
	if (error == -EILSEQ)
		return "it reads wrong data";
	if (error == -ELOOP)
		return "idle lanes start a continuous read";
	if (error == -EPROTO)
		return "the chip does not answer";

	return "the controller failed";
}

static int mnor_try_reads(struct mnor *m)
{
	struct mnor_modes *modes = &m->modes;
	struct mnor_sample sample;
	struct mnor_mode *read;
	int ret, failure;

	ret = mnor_take_sample(m, &sample);
	if (ret)
		return ret;

	for (;;) {
		read = mnor_next_read(m, &sample);
		if (read->verdict == MNOR_PROVEN)
			break;

		failure = mnor_prove(m, read, &sample);
		if (!failure) {
			read->verdict = MNOR_PROVEN;
			continue;
		}

		ret = mnor_fall_back(m);
		if (ret)
			return ret;

		/* The sample itself may have been what was wrong. */
		ret = mnor_take_sample(m, &sample);
		if (ret)
			return ret;

		if (++read->failures == MNOR_MAX_FAILURES)
			mnor_reject(m, read, mnor_describe_failure(failure));
	}

	modes->lanes_shown = sample.lanes;
	if (read == modes->read)
		return 0;

	modes->read = read;

	return mnor_apply_read(m);
}

static int mnor_find_modes(struct mnor *m)
{
	struct mnor_modes *modes = &m->modes;
	int ret;

	if (modes->read != modes->plain) {
		modes->read = modes->plain;
		ret = mnor_apply_read(m);
		if (ret)
			return ret;
	}

	ret = mnor_try_reads(m);
	if (ret)
		return ret;

	mnor_choose_write(m);

	return mnor_apply_write(m);
}

/**
 * mnor_negotiate() - move to the best modes that can be proven now
 * @m: the flash, which is idle and in plain SPI. The caller may use &mnor.scratch.
 *
 * Return: 0, or a negative error code. The chip then has to be found again, and gets the
 * best modes that were proven; the next varied data brings another attempt.
 */
int mnor_negotiate(struct mnor *m)
{
	struct mnor_modes *modes = &m->modes;
	struct mnor_mode *read;
	int ret;

	ret = mnor_find_modes(m);
	trace_spi_nor_mode(&m->nor, ret);
	if (ret) {
		if (m->ops->leave)
			m->ops->leave(m);
		mnor_choose_proven(m);
		modes->lanes_shown = 0;
		m->state = MNOR_UNSURE;
	} else {
		mnor_log_modes(m);
	}

	modes->wants_data = false;
	for (read = m->modes.reads; read->opcode; read++)
		if (mnor_is_open(m, read) && mnor_is_better(read, read->hz, modes->read))
			modes->wants_data = true;

	return ret;
}

/* The same, for a chip in any protocol, after a change of what &mnor_ops.bars returns. */
int mnor_renegotiate(struct mnor *m)
{
	int ret;

	if (m->nor.reg_proto != SNOR_PROTO_1_1_1) {
		if (!mnor_bars(m, m->modes.read))
			return 0;

		ret = mnor_reconnect(m);
		if (ret)
			return ret;
	}

	return mnor_negotiate(m);
}

/**
 * mnor_note_data() - look for data that can prove a better read
 * @m: the flash
 * @addr: where some data has just been read or written
 * @len: its length
 * @buf: the data
 *
 * Return: whether mnor_negotiate() is worth calling.
 */
bool mnor_note_data(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	struct mnor_modes *modes = &m->modes;
	struct mnor_levels levels;
	u32 done, n;

	/* Nothing is better than 8D where it works, and it cannot be left lightly. */
	if (!modes->wants_data || m->nor.reg_proto != SNOR_PROTO_1_1_1)
		return false;

	for (done = 0; done < len; done += n) {
		n = min_t(u32, len - done, MNOR_BLOCK_SIZE - (addr + done) % MNOR_BLOCK_SIZE);
		levels = modes->at_ends;
		if (mnor_lanes_shown(&levels, buf + done, n) > modes->lanes_shown) {
			modes->data_addr = round_down(addr + done, MNOR_BLOCK_SIZE);
			return true;
		}
	}

	return false;
}
