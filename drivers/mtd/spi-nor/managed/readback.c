// SPDX-License-Identifier: GPL-2.0
/*
 * Managed parts: checking the first writes in a mode, and repairing what they spoil.
 *
 * Data that goes out on fewer lanes than the chip listens on takes more clocks, so the
 * chip stores up to eight times as many bytes as were meant.
 */

#include "managed.h"

#define MNOR_CHECKED_LEN	128
#define MNOR_SPREAD		8
#define MNOR_MARGIN		16
#define MNOR_MAX_RANGES		3

static_assert(2 * (MNOR_SPREAD * MNOR_CHECKED_LEN + 4 * MNOR_MARGIN) <= MNOR_SCRATCH_SIZE);

/**
 * struct mnor_reach - the bytes that a garbled write could change
 * @ranges: where they are; the first holds the write itself. What they should
 *	contain is in &mnor.saved, one after the other.
 * @nr_ranges: their number
 * @len: their total length
 */
struct mnor_reach {
	struct mtd_range ranges[MNOR_MAX_RANGES];
	unsigned int nr_ranges;
	u32 len;
};

static void mnor_add_range(struct mnor_reach *reach, u32 start, u32 end)
{
	reach->ranges[reach->nr_ranges++] = (struct mtd_range) { start, end - start };
	reach->len += end - start;
}

static void mnor_find_reach(struct mnor *m, u32 addr, u32 len, struct mnor_reach *reach)
{
	u32 size = m->window, wrap = min(size, m->ops->write_wrap);
	u32 first = round_down(addr, wrap), limit = first + wrap;
	u32 start = round_down(addr, MNOR_MARGIN);
	u32 end = round_up(addr + MNOR_SPREAD * len + MNOR_MARGIN, MNOR_MARGIN);

	*reach = (struct mnor_reach) { };

	/* A flash stays within its page. */
	if (m->ops->rewrite) {
		mnor_add_range(reach, first, limit);
		return;
	}

	if (start)
		start -= MNOR_MARGIN;
	mnor_add_range(reach, start, min(end, limit));
	if (end <= limit)
		return;

	/* At the end of a die, a write either wraps or goes on into the next. */
	mnor_add_range(reach, first, first + end - limit);
	if (wrap < size)
		mnor_add_range(reach, limit % size, limit % size + end - limit);
}

static int mnor_read_reach(struct mnor *m, const struct mnor_reach *reach, u8 *buf)
{
	const struct mtd_range *range;
	int ret;

	for (range = reach->ranges; range < reach->ranges + reach->nr_ranges; range++) {
		ret = mnor_read_all(m, range->start, range->len, buf);
		if (ret)
			return ret;
		buf += range->len;
	}

	return m->ops->check(m, false);
}

/* The copy may be written back, and a dip in the supply need leave no trace: so read it twice. */
static int mnor_save_reach(struct mnor *m, const struct mnor_reach *reach)
{
	int ret;

	ret = mnor_read_reach(m, reach, m->saved);
	if (ret)
		return ret;

	ret = mnor_read_reach(m, reach, m->scratch);
	if (ret)
		return ret;

	return memcmp(m->saved, m->scratch, reach->len) ? -EIO : 0;
}

static int mnor_overwrite(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	u32 done;
	int ret;

	for (done = 0; done < len; done += ret) {
		ret = m->ops->write(m, addr + done, len - done, buf + done);
		if (ret < 0)
			return ret;
	}

	return 0;
}

/* Make a range hold just some data, whatever it holds now. */
static int mnor_restore(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	u32 i, first = len, end = 0;
	bool sets_bits = false;
	u8 *found = m->scratch;
	int ret;

	ret = mnor_read_all(m, addr, len, found);
	if (ret)
		return ret;

	/* What has not changed may be protected. */
	for (i = 0; i < len; i++) {
		if (found[i] == buf[i])
			continue;
		first = min(first, i);
		end = i + 1;
		sets_bits |= buf[i] & ~found[i];
	}

	if (sets_bits && m->ops->rewrite)
		ret = m->ops->rewrite(m, addr, len, buf);
	else if (end)
		ret = mnor_overwrite(m, addr + first, end - first, buf + first);
	if (ret)
		return ret;

	ret = mnor_read_all(m, addr, len, found);
	if (ret)
		return ret;
	if (memcmp(found, buf, len))
		return -EIO;

	return m->ops->check(m, false);
}

/* A chip in 8D takes no other write, so the read has to go too. */
static void mnor_reject_write(struct mnor *m, const char *why)
{
	struct mnor_modes *modes = &m->modes;

	mnor_reject(m, modes->write, why);
	if (modes->write->proto == SNOR_PROTO_8_8_8_DTR) {
		modes->read->verdict = MNOR_FAILED;
		modes->read->why = "it needs a write in the same protocol";
	}

	modes->wants_data = true;
	modes->lanes_shown = 0;
}

static int mnor_restore_ranges(struct mnor *m, const struct mtd_range *ranges, unsigned int count,
			       const u8 *wanted)
{
	const struct mtd_range *range;
	int ret;

	ret = mnor_fall_back(m);
	if (ret)
		return ret;

	for (range = ranges; range < ranges + count; range++) {
		ret = mnor_restore(m, range->start, range->len, wanted);
		if (ret)
			return ret;
		wanted += range->len;
	}

	return 0;
}

/**
 * mnor_repair() - go back to one lane, and put some ranges right
 * @m: the flash, in any state
 * @ranges: each of up to %MNOR_SCRATCH_SIZE bytes; in a flash, within one page
 * @count: their number
 * @wanted: what they should hold, one after the other; not in &mnor.scratch
 *
 * Return: 0, or -EIO, which is logged.
 */
int mnor_repair(struct mnor *m, const struct mtd_range *ranges, unsigned int count,
		const u8 *wanted)
{
	unsigned int attempt;

	/* @wanted is the only copy, so a passing fault must not be the end of it. */
	for (attempt = 0; attempt < MNOR_MAX_FAILURES; attempt++)
		if (!mnor_restore_ranges(m, ranges, count, wanted))
			return 0;

	dev_err(m->nor.dev, "cannot repair a garbled write; check the data around %#x\n",
		(u32)ranges->start);

	return -EIO;
}

/* Store by one lane what the write should have left, and go on in the next mode down. */
static int mnor_step_down(struct mnor *m, const struct mnor_reach *reach)
{
	int ret;

	mnor_reject_write(m, "it writes wrong data");

	ret = mnor_repair(m, reach->ranges, reach->nr_ranges, m->saved);
	if (ret)
		return ret;

	return mnor_negotiate(m);
}

/* A fault has cut the check short, and the write may have spread all the same. */
static void mnor_abandon_write(struct mnor *m, const struct mnor_reach *reach)
{
	if (!(m->quirks.can & SPI_MEM_ALL_LANES))
		mnor_repair(m, reach->ranges, reach->nr_ranges, m->saved);

	mnor_choose_proven(m);
	m->state = MNOR_UNSURE;
}

/* Note what a write proves that has changed the array, and has left @after bytes beyond it. */
static void mnor_credit_write(struct mnor *m, const u8 *stored, u32 len, u32 after)
{
	struct mnor_mode *write = m->modes.write;
	struct mnor_levels levels = { };
	unsigned int lanes = mnor_lanes_shown(&levels, stored, len);

	/* A read may have shown the lanes that this data leaves at one level. */
	if (lanes && max(lanes, mnor_lanes(m->modes.read)) >= mnor_lanes(write))
		write->verdict = MNOR_PROVEN;
	if (lanes)
		return;

	if (m->quirks.can & SPI_MEM_ALL_LANES ||
	    memchr_inv(stored + len, stored[0], min(len, after))) {
		write->has_fill = true;
		write->fill = stored[0];
	}
}

/* Write the start of a range, and check it with its neighbours. Return how much, or an error. */
static int mnor_write_checked(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	struct mnor_mode *write = m->modes.write;
	struct mnor_reach reach;
	bool changes = false;
	int written, ret, i;
	u8 *stored, value;

	len = min_t(u32, len, MNOR_CHECKED_LEN);
	mnor_find_reach(m, addr, len, &reach);
	ret = mnor_save_reach(m, &reach);
	if (ret)
		return ret;

	/* The range itself is not protected, so a write that meets protection has spread. */
	m->modes.checking = true;
	ret = m->ops->write(m, addr, len, buf);
	m->modes.checking = false;
	written = ret == -EROFS ? len : ret;
	if (written < 0) {
		if (++write->failures == MNOR_MAX_FAILURES)
			mnor_reject_write(m, "the write fails");
		mnor_abandon_write(m, &reach);
		return written;
	}
	write->failures = 0;

	stored = m->saved + (addr - reach.ranges[0].start);
	for (i = 0; i < written; i++) {
		value = m->ops->rewrite ? stored[i] & buf[i] : buf[i];
		changes |= stored[i] != value;
		stored[i] = value;
	}

	if (ret != -EROFS) {
		ret = mnor_read_reach(m, &reach, m->scratch);
		if (ret) {
			mnor_abandon_write(m, &reach);
			return ret;
		}
	}

	if (ret || memcmp(m->scratch, m->saved, reach.len)) {
		ret = mnor_step_down(m, &reach);
		if (ret)
			return ret;
	} else if (changes) {
		mnor_credit_write(m, stored, written,
				  mtd_range_end(reach.ranges[0]) - (addr + written));
	}

	return written;
}

/* Return how much of the start of a write is the byte that the mode is known to store. */
static u32 mnor_fill_len(struct mnor *m, u32 len, const u8 *buf)
{
	const struct mnor_mode *write = m->modes.write;
	const u8 *change;

	if (!write->has_fill)
		return 0;

	len = min3(len, m->ops->write_wrap, (u32)SZ_64K);
	change = memchr_inv(buf, write->fill, len);
	if (change)
		len = change - buf;

	return round_down(len, m->granule);
}

/**
 * mnor_write_unproven() - write in a mode that is not yet proven
 * @m: the flash
 * @addr: where to start
 * @len: how many bytes, in whole granules
 * @buf: the data
 *
 * The modes may have changed afterwards.
 *
 * Return: how many bytes are stored, or a negative error code.
 */
int mnor_write_unproven(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	u32 n = mnor_fill_len(m, len, buf);
	int ret;

	if (n)
		return m->ops->write(m, addr, n, buf);

	/* Storing what is there already would prove nothing, and checks are slow. */
	n = min_t(u32, len, MNOR_SCRATCH_SIZE);
	ret = mnor_read_all(m, addr, n, m->scratch);
	if (ret)
		return ret;
	if (memcmp(m->scratch, buf, n))
		return mnor_write_checked(m, addr, len, buf);

	ret = m->ops->check(m, false);
	if (ret)
		return ret;

	return n;
}
