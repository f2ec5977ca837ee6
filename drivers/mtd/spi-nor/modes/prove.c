// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the fastest read that returns the right data.
 *
 * A controller's supports_op() is only a claim. So a sample of the array is read on
 * one lane, and a faster read is kept only if it gives the same.
 */

#include "internal.h"

/* Controllers take another path for long reads, from some hundreds of bytes on. */
#define SPI_NOR_SAMPLE_LEN	SZ_1K
#define SPI_NOR_SAMPLE_BLOCKS	3

/* Odd, and longer than what any controller moves through a register */
#define SPI_NOR_SHORT_LEN	37

static_assert((SPI_NOR_SAMPLE_BLOCKS + 1) * SPI_NOR_SAMPLE_LEN <= SPI_NOR_SCRATCH_SIZE);

/**
 * struct spi_nor_sample - known data
 * @addrs: its blocks: both ends of the array, and where data was last seen. Their
 *	contents are at the start of spi_nor_scratch().
 * @nr_blocks: their number
 * @lanes: how many lanes they can prove
 * @pattern: the chip's own pattern, if the blocks will not do
 * @pattern_lanes: how many lanes that can prove
 */
struct spi_nor_sample {
	u32 addrs[SPI_NOR_SAMPLE_BLOCKS];
	unsigned int nr_blocks;
	unsigned int lanes;
	u8 pattern[SPI_NOR_PATTERN_LEN];
	unsigned int pattern_lanes;
};

/**
 * struct spi_nor_proof - what the data that has been seen so far can prove
 * @wants_data: a better read waits for data that can prove it
 * @data_addr: where such data was last seen
 * @lanes_shown: how many lanes the data has been able to prove
 * @at_ends: the levels in the data at both ends of the array
 */
struct spi_nor_proof {
	bool wants_data;
	u32 data_addr;
	unsigned int lanes_shown;
	struct spi_mem_levels at_ends;
};

int spi_nor_proof_init(struct spi_nor *nor)
{
	nor->params->proof = devm_kzalloc(nor->dev, sizeof(*nor->params->proof), GFP_KERNEL);
	if (!nor->params->proof)
		return -ENOMEM;

	return 0;
}

/* A mode has been lost, so have the next varied data bring another attempt at a better one. */
void spi_nor_retry_proof(struct spi_nor *nor)
{
	nor->params->proof->wants_data = true;
	nor->params->proof->lanes_shown = 0;
}

bool spi_nor_waits_for_data(struct spi_nor *nor)
{
	return nor->params->proof->wants_data;
}

/**
 * spi_nor_lanes_shown() - say how many lanes some data can prove
 * @levels: the levels seen so far, to which those of @data are added
 * @data: the data
 * @len: its length, at least 1
 *
 * Return: the most lanes of which each is then seen at both levels. It is 0 if @data is
 * one byte repeated, which would look the same early, late or from another address.
 */
unsigned int spi_nor_lanes_shown(struct spi_mem_levels *levels, const u8 *data, u32 len)
{
	bool uniform = !spi_mem_is_varied(data, len);
	unsigned int lanes = 8;

	spi_mem_add_levels(levels, data, uniform ? 1 : len);
	if (uniform)
		return 0;

	while (lanes > 1 && !spi_mem_all_lanes_toggled(*levels, lanes))
		lanes /= 2;

	return lanes;
}

/* Could @read be used, if the data allowed a proof? */
static bool spi_nor_is_candidate(struct spi_nor *nor, const struct spi_nor_mode *read)
{
	if (read->after && read->after->verdict == SPI_NOR_MODE_FAILED)
		return false;

	return read->verdict != SPI_NOR_MODE_FAILED && !spi_nor_mode_blockers(nor, read);
}

static bool spi_nor_wants_pattern(struct spi_nor *nor, const struct spi_nor_sample *sample)
{
	struct spi_nor_mode *read;

	for (read = nor->params->modes->reads; read->opcode; read++)
		if (read->has_pattern && read->verdict == SPI_NOR_MODE_UNTRIED &&
		    spi_nor_is_candidate(nor, read) && spi_nor_mode_lanes(read) > sample->lanes)
			return true;

	return false;
}

/* The plain read is in use. */
static int spi_nor_take_sample(struct spi_nor *nor, struct spi_nor_sample *sample)
{
	u32 last = spi_nor_usable_size(nor) - SPI_NOR_SAMPLE_LEN;
	struct spi_nor_proof *proof = nor->params->proof;
	struct spi_mem_levels levels = { };
	unsigned int i;
	u8 *block;
	int ret;

	*sample = (struct spi_nor_sample) { { 0, last, proof->data_addr }, SPI_NOR_SAMPLE_BLOCKS };
	if (!proof->data_addr || proof->data_addr == last)
		sample->nr_blocks--;

	for (i = 0; i < sample->nr_blocks; i++) {
		block = spi_nor_scratch(nor) + i * SPI_NOR_SAMPLE_LEN;
		ret = spi_nor_read_array(nor, sample->addrs[i], SPI_NOR_SAMPLE_LEN, block);
		if (ret)
			return ret;

		spi_nor_lanes_shown(&levels, block, SPI_NOR_SAMPLE_LEN);
		if (sample->addrs[i] == last)
			proof->at_ends = levels;
	}

	/* Any block that is not uniform counts, with the levels of all. */
	for (i = 0; i < sample->nr_blocks; i++) {
		block = spi_nor_scratch(nor) + i * SPI_NOR_SAMPLE_LEN;
		sample->lanes = max(sample->lanes,
				    spi_nor_lanes_shown(&levels, block, SPI_NOR_SAMPLE_LEN));
	}

	if (spi_nor_wants_pattern(nor, sample)) {
		ret = nor->params->mode_ops->read_pattern(nor, sample->pattern);
		if (ret)
			return ret;

		levels = (struct spi_mem_levels) { };
		sample->pattern_lanes = spi_nor_lanes_shown(&levels, sample->pattern,
							    SPI_NOR_PATTERN_LEN);
	}

	return spi_nor_check_reset(nor);
}

/* Return -EILSEQ unless a range reads as @known. */
static int spi_nor_compare(struct spi_nor *nor, u32 addr, u32 len, const u8 *known)
{
	u8 *found = spi_nor_scratch(nor) + SPI_NOR_SAMPLE_BLOCKS * SPI_NOR_SAMPLE_LEN;
	int ret;
	u32 i;

	/* A controller that stores nothing must not pass on what the last read left. */
	for (i = 0; i < len; i++)
		found[i] = ~known[i];

	ret = spi_nor_read_array(nor, addr, len, found);
	if (ret)
		return ret;

	return memcmp(found, known, len) ? -EILSEQ : 0;
}

/* Read a block whole, and then in short and unaligned pieces where its data first changes. */
static int spi_nor_compare_block(struct spi_nor *nor, u32 addr, const u8 *known)
{
	u32 change = spi_mem_first_change(known, SPI_NOR_SAMPLE_LEN);
	u32 at = 0;
	int ret;

	ret = spi_nor_compare(nor, addr, SPI_NOR_SAMPLE_LEN, known);
	if (ret)
		return ret;

	if (change < SPI_NOR_SAMPLE_LEN)
		at = min_t(u32, change, SPI_NOR_SAMPLE_LEN - SPI_NOR_SHORT_LEN - 1);
	ret = spi_nor_compare(nor, addr + at, 2, known + at);
	if (ret)
		return ret;

	at |= 1;

	return spi_nor_compare(nor, addr + at, SPI_NOR_SHORT_LEN, known + at);
}

/* On four lanes, bit 3 of a byte is the last that IO3 carries. Return where that is 0, or -1. */
static s64 spi_nor_find_low_io3(struct spi_nor *nor, const struct spi_nor_sample *sample)
{
	unsigned int i;

	for (i = 0; i < sample->nr_blocks * SPI_NOR_SAMPLE_LEN; i++)
		if (!(spi_nor_scratch(nor)[i] & BIT(3)))
			return sample->addrs[i / SPI_NOR_SAMPLE_LEN] + i % SPI_NOR_SAMPLE_LEN;

	return -1;
}

/* Put @read to use, and return 0 if it gives the sample. */
static int spi_nor_prove_read(struct spi_nor *nor, struct spi_nor_mode *read,
			      const struct spi_nor_sample *sample)
{
	const struct spi_nor_mode_ops *ops = nor->params->mode_ops;
	const u8 *known = spi_nor_scratch(nor);
	u8 pattern[SPI_NOR_PATTERN_LEN];
	unsigned int i;
	int ret;

	ret = spi_nor_apply_read(nor, read);
	if (ret)
		return ret;

	if (ops->test_read) {
		ret = ops->test_read(nor, spi_nor_find_low_io3(nor, sample));
		if (ret)
			return ret;
	}

	for (i = 0; i < sample->nr_blocks; i++) {
		ret = spi_nor_compare_block(nor, sample->addrs[i], known + i * SPI_NOR_SAMPLE_LEN);
		if (ret)
			return ret;
	}

	if (spi_nor_mode_lanes(read) > sample->lanes) {
		ret = ops->read_pattern(nor, pattern);
		if (ret)
			return ret;
		if (memcmp(pattern, sample->pattern, sizeof(pattern)))
			return -EILSEQ;
	}

	return spi_nor_check_reset(nor);
}

static bool spi_nor_can_prove(const struct spi_nor_mode *read, const struct spi_nor_sample *sample)
{
	if (read->verdict == SPI_NOR_MODE_PROVEN || spi_nor_mode_lanes(read) <= sample->lanes)
		return true;

	return read->has_pattern && spi_nor_mode_lanes(read) <= sample->pattern_lanes;
}

/* Return the best read if it is proven, and otherwise the next one to try. */
static struct spi_nor_mode *spi_nor_next_read(struct spi_nor *nor,
					      const struct spi_nor_sample *sample)
{
	struct spi_nor_mode *read, *best = nor->params->modes->plain;

	for (read = nor->params->modes->reads; read->opcode; read++)
		if (spi_nor_is_candidate(nor, read) && spi_nor_can_prove(read, sample) &&
		    spi_nor_is_better_read(read, read->hz, best))
			best = read;

	if (best->after && best->after->verdict != SPI_NOR_MODE_PROVEN)
		return best->after;

	return best;
}

static const char *spi_nor_describe_failure(int error)
{
	if (error == -EILSEQ)
		return "it reads wrong data";
	if (error == -ELOOP)
		return "idle lanes start a continuous read";
	if (error == -EPROTO)
		return "the chip does not answer";

	return "the controller failed";
}

/* Go back to the plain read. The sample itself may have been what was wrong, so take it anew. */
static int spi_nor_start_over(struct spi_nor *nor, struct spi_nor_sample *sample)
{
	int ret;

	ret = spi_nor_fall_back(nor);
	if (ret)
		return ret;

	return spi_nor_take_sample(nor, sample);
}

/* A read keeps failing. If it works at a slow clock, lower its clock; otherwise give it up. */
static int spi_nor_demote_read(struct spi_nor *nor, struct spi_nor_mode *read,
			       struct spi_nor_sample *sample, int failure)
{
	u32 hz = read->hz;
	int ret;

	if (!spi_mem_clock_step_down(spi_nor_clock(nor), hz)) {
		spi_nor_reject_mode(nor, read, spi_nor_describe_failure(failure));
		return 0;
	}

	read->hz = SPI_MEM_SLOW_HZ;
	ret = spi_nor_prove_read(nor, read, sample);
	read->hz = hz;
	if (ret)
		spi_nor_reject_mode(nor, read, spi_nor_describe_failure(failure));
	else
		spi_nor_slow_read_down(nor, read);

	return spi_nor_start_over(nor, sample);
}

static int spi_nor_try_reads(struct spi_nor *nor)
{
	struct spi_nor_sample sample;
	struct spi_nor_mode *read;
	int ret, failure;

	ret = spi_nor_take_sample(nor, &sample);
	if (ret)
		return ret;

	for (;;) {
		read = spi_nor_next_read(nor, &sample);
		if (read->verdict == SPI_NOR_MODE_PROVEN)
			break;

		failure = spi_nor_prove_read(nor, read, &sample);
		if (!failure) {
			read->verdict = SPI_NOR_MODE_PROVEN;
			continue;
		}

		ret = spi_nor_start_over(nor, &sample);
		if (!ret && ++read->failures == SPI_NOR_MAX_FAILURES)
			ret = spi_nor_demote_read(nor, read, &sample, failure);
		if (ret)
			return ret;
	}

	nor->params->proof->lanes_shown = sample.lanes;
	if (read == spi_nor_current_read(nor))
		return 0;

	return spi_nor_apply_read(nor, read);
}

static int spi_nor_find_modes(struct spi_nor *nor)
{
	struct spi_nor_modes *modes = nor->params->modes;
	int ret;

	if (modes->read != modes->plain) {
		ret = spi_nor_apply_read(nor, modes->plain);
		if (ret)
			return ret;
	}

	ret = spi_nor_try_reads(nor);
	if (ret)
		return ret;

	spi_nor_choose_write(nor);

	return spi_nor_apply_write(nor);
}

/**
 * spi_nor_negotiate() - move to the best modes that can be proven now
 * @nor: the flash, which is idle and in plain SPI. The caller may use spi_nor_scratch().
 *
 * Return: 0, or a negative error code. The chip then has to be found again, and gets the
 * best modes that were proven; the next varied data brings another attempt.
 */
int spi_nor_negotiate(struct spi_nor *nor)
{
	struct spi_nor_proof *proof = nor->params->proof;
	struct spi_nor_mode *read;
	int ret;

	ret = spi_nor_find_modes(nor);
	spi_nor_report_modes(nor, ret);
	if (ret) {
		if (nor->params->mode_ops->leave)
			nor->params->mode_ops->leave(nor);
		spi_nor_choose_proven(nor);
		proof->lanes_shown = 0;
		spi_nor_fault(nor);
	}

	proof->wants_data = false;
	for (read = nor->params->modes->reads; read->opcode; read++)
		if (spi_nor_is_candidate(nor, read) &&
		    spi_nor_is_better_read(read, read->hz, spi_nor_current_read(nor)))
			proof->wants_data = true;

	return ret;
}

/* The same, for a chip in any protocol, after a change of the part's blockers. */
int spi_nor_renegotiate(struct spi_nor *nor)
{
	int ret;

	if (nor->reg_proto != SNOR_PROTO_1_1_1) {
		if (!spi_nor_mode_blockers(nor, nor->params->modes->read))
			return 0;

		ret = spi_nor_reconnect(nor);
		if (ret)
			return ret;
	}

	return spi_nor_negotiate(nor);
}

/* Return the address of a block whose data can prove more lanes than any so far, or -1. */
static s64 spi_nor_find_useful_block(struct spi_nor *nor, struct mtd_range range, const u8 *buf)
{
	const struct spi_nor_proof *proof = nor->params->proof;
	struct spi_mem_levels levels;
	u32 done, addr, n;

	for (done = 0; done < range.len; done += n) {
		addr = range.start + done;
		n = min_t(u32, range.len - done, SPI_NOR_SAMPLE_LEN - addr % SPI_NOR_SAMPLE_LEN);
		levels = proof->at_ends;
		if (spi_nor_lanes_shown(&levels, buf + done, n) > proof->lanes_shown)
			return round_down(addr, SPI_NOR_SAMPLE_LEN);
	}

	return -1;
}

/* Could data that has just been read or written prove a better read? */
bool spi_nor_wants_data(struct spi_nor *nor, struct mtd_range range, const u8 *buf)
{
	/* Nothing is better than 8D where it works, and leaving it is a risk. */
	if (!spi_nor_waits_for_data(nor) || nor->reg_proto != SNOR_PROTO_1_1_1)
		return false;

	return spi_nor_find_useful_block(nor, range, buf) >= 0;
}

/* If so, add its place to the sample, and try. A failure is left to the next access. */
void spi_nor_use_data(struct spi_nor *nor, struct mtd_range range, const u8 *buf)
{
	s64 block = spi_nor_find_useful_block(nor, range, buf);

	if (block < 0)
		return;

	nor->params->proof->data_addr = block;
	spi_nor_negotiate(nor);
}
