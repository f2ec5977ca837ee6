// SPDX-License-Identifier: GPL-2.0
/*
 * Proving writes: the first ones in a mode are read back with their neighbours.
 *
 * A controller that sends data on fewer lanes than it claims, or at single rate, makes
 * the chip store up to 16 bytes for each. One that drops upper address bits makes it store
 * them elsewhere. Both are undone from a copy, in the plain mode.
 */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../bus/split.h"
#include "internal.h"

#define SPI_MRAM_CHECKED_LEN	SPI_MEM_PAGE_SIZE
#define SPI_MRAM_MAX_SPREAD	16
#define SPI_MRAM_MAX_SPAN	((1 + SPI_MRAM_MAX_SPREAD + 1) * SPI_MRAM_CHECKED_LEN)

/**
 * struct spi_mram_check - a write that is being checked
 * @range: its bytes
 * @span: those with their neighbours, wrapping round at the ends of the array
 * @wrap: the start of its die, as far as it could run on there instead of into the next
 * @alias: where it would land without its top address bit; empty if it cannot
 * @old: what @span held
 * @old_wrap: what @wrap held
 * @old_alias: what @alias held
 * @found: room to read any of them again
 */
struct spi_mram_check {
	struct mtd_range range;
	struct mtd_range span;
	struct mtd_range wrap;
	struct mtd_range alias;
	u8 old[SPI_MRAM_MAX_SPAN];
	u8 old_wrap[SPI_MRAM_MAX_SPAN];
	u8 old_alias[SPI_MRAM_CHECKED_LEN];
	u8 found[SPI_MRAM_MAX_SPAN];
};

static bool spi_mram_write_is_plain(const struct spi_mram_mode *mode)
{
	return mode->write.proto.data == SPI_MRAM_1S;
}

/* A write on one lane, or on a controller that sends all, stores no more bytes than it has. */
static bool spi_mram_write_is_trusted(struct spi_mram_link *link)
{
	return spi_mram_write_is_plain(&link->mode) ||
	       spi_mram_bus_can(&link->bus, SPI_MEM_ALL_LANES);
}

/**
 * spi_mram_proven_len() - ask how much of the start of a write needs no check
 * @link: the link
 * @addr: where it starts
 * @len: its length
 * @buf: its bytes, or NULL for FFh
 *
 * Return: up to @len, or 0 if spi_mram_write_checked() has to come next.
 */
u32 spi_mram_proven_len(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf)
{
	struct spi_mram_write_proof *proof = &link->proof.write;
	u32 reach = link->proof.window.reach;

	if (!spi_mram_same_cmd(&proof->cmd, &link->mode.write)) {
		proof->cmd = link->mode.write;
		proof->level = SPI_MRAM_WRITE_UNTRIED;
		proof->mismatches = 0;
	}
	if (proof->level == SPI_MRAM_WRITE_UNTRIED || addr >= reach)
		return 0;

	len = min(len, reach - addr);
	if (proof->level == SPI_MRAM_WRITE_PROVEN)
		return len;

	/* A lane that is stuck stores one byte right, and not another. */
	if (!spi_mram_write_is_plain(&link->mode) && proof->fill != (buf ? buf[0] : 0xff))
		return 0;
	if (!buf)
		return len;

	return spi_mem_first_change(buf, spi_mram_run_len(link, &link->mode.write, len));
}

static int spi_mram_read_span(struct spi_mram_link *link, struct mtd_range span, u8 *buf)
{
	u32 at, addr, n;
	int ret;

	for (at = 0; at < span.len; at += n) {
		addr = (span.start + at) % link->chip.part->size;
		ret = spi_mram_read(link, addr, spi_mram_contiguous(link, addr, span.len - at),
				    buf + at, &n);
		if (ret)
			return ret;
	}

	return 0;
}

/* Return 1 if a span no longer holds @old, 0 if it does, or a negative error code. */
static int spi_mram_span_differs(struct spi_mram_link *link, struct spi_mram_check *check,
				 struct mtd_range span, const u8 *old)
{
	int ret;

	ret = spi_mram_read_span(link, span, check->found);
	if (ret)
		return ret;

	return !!memcmp(check->found, old, span.len);
}

/* Return how many bytes at the start of a write the array holds already, in whole pages. */
static int spi_mram_count_stored(struct spi_mram_link *link, struct spi_mram_check *check, u32 addr,
				 u32 len, const u8 *buf)
{
	u32 same, done, n;
	int ret;

	len = spi_mram_contiguous(link, addr, min_t(u32, len, SZ_4K));
	ret = spi_mram_read(link, addr, len, check->found, &done);
	if (ret)
		return ret;

	for (same = 0; same < len; same += n) {
		n = min_t(u32, len - same, SPI_MRAM_CHECKED_LEN);
		if (buf && memcmp(check->found + same, buf + same, n))
			break;
		if (!buf && memchr_inv(check->found + same, 0xff, n))
			break;
	}

	return same;
}

/*
 * Storing what is there already would prove nothing, and checks are slow. Return how much of
 * the start of a write can be left out, or a negative error code.
 */
static int spi_mram_skip_stored(struct spi_mram_link *link, struct spi_mram_check *check, u32 addr,
				u32 len, const u8 *buf)
{
	int stored, ret;

	/* Never skip the first write on one lane: its check counts even if it changes nothing. */
	if (link->proof.write.level == SPI_MRAM_WRITE_UNTRIED &&
	    spi_mram_write_is_plain(&link->mode))
		return 0;

	stored = spi_mram_count_stored(link, check, addr, len, buf);
	if (stored <= 0)
		return stored;

	ret = spi_mram_check_reset(&link->chip);
	if (ret)
		return ret;

	return stored;
}

static void spi_mram_plan_check(struct spi_mram_link *link, struct spi_mram_check *check, u32 addr,
				u32 len)
{
	unsigned int spread = spi_mram_bits_per_clock(link->mode.write.proto.data);
	u32 die_size = link->chip.family->die_size, room = spi_mram_room(addr, die_size);

	len = min(len, spi_mram_room(addr, SPI_MRAM_CHECKED_LEN));
	check->range = (struct mtd_range) { addr, len };
	check->span.start = (addr - SPI_MRAM_CHECKED_LEN) % link->chip.part->size;
	check->span.len = SPI_MRAM_CHECKED_LEN + spread * len + SPI_MRAM_CHECKED_LEN;

	check->wrap = (struct mtd_range) {};
	if (die_size < link->chip.part->size && spread * len > room) {
		check->wrap.start = round_down(addr, die_size);
		check->wrap.len = spread * len - room;
	}

	check->alias = spi_mram_possible_alias(link, check->range);
}

/* A short dip in the supply can spoil a read without resetting the chip, so read a copy twice. */
static int spi_mram_save_span(struct spi_mram_link *link, struct spi_mram_check *check,
			      struct mtd_range span, u8 *old)
{
	int ret;

	ret = spi_mram_read_span(link, span, old);
	if (ret)
		return ret;

	ret = spi_mram_span_differs(link, check, span, old);

	return ret > 0 ? -EIO : ret;
}

static int spi_mram_save_neighbours(struct spi_mram_link *link, struct spi_mram_check *check)
{
	int ret;

	ret = spi_mram_save_span(link, check, check->span, check->old);
	if (ret)
		return ret;

	ret = spi_mram_save_span(link, check, check->wrap, check->old_wrap);
	if (ret)
		return ret;

	ret = spi_mram_save_span(link, check, check->alias, check->old_alias);
	if (ret)
		return ret;

	/* A chip that was reset sends the same wrong bytes each time. */
	return spi_mram_check_reset(&link->chip);
}

/*
 * While an unknown controller has read only uniform data, no read is proven. Neighbours
 * that are not uniform have to prove it before they can be written back.
 */
static bool spi_mram_copy_is_unproven(struct spi_mram_link *link,
				      const struct spi_mram_check *check, u32 *addr)
{
	u32 at, n, change;

	if (spi_mram_bus_is_known(&link->bus) || link->proof.read.seen.high)
		return false;

	for (at = 0; at < check->span.len; at += n) {
		*addr = (check->span.start + at) % link->chip.part->size;
		n = spi_mram_contiguous(link, *addr, check->span.len - at);
		change = spi_mem_first_change(check->old + at, n);
		*addr += change;
		if (change < n)
			return true;
	}

	return false;
}

static int spi_mram_prove_copy(struct spi_mram_link *link, u32 addr)
{
	int ret;

	spi_mram_close_latch(link);
	if (!mtd_chip_is_ready(&link->state))
		return -EIO;

	ret = spi_mram_move_up(link, addr);
	if (ret)
		return ret;

	/* If the negotiation has seen no varied data there, the copy was misread. */
	return link->proof.read.seen.high ? 0 : -EIO;
}

/* Return whether &spi_mram_check.found is what the span held, with @buf in its place. */
static bool spi_mram_span_is_right(const struct spi_mram_check *check, const u8 *buf)
{
	u32 end = SPI_MRAM_CHECKED_LEN + check->range.len;
	const u8 *written = check->found + SPI_MRAM_CHECKED_LEN;

	if (memcmp(check->found, check->old, SPI_MRAM_CHECKED_LEN) ||
	    memcmp(check->found + end, check->old + end, check->span.len - end))
		return false;

	if (!buf)
		return !memchr_inv(written, 0xff, check->range.len);

	return !memcmp(written, buf, check->range.len);
}

/* Return -EILSEQ if the array is not as the write should have left it. */
static int spi_mram_read_back(struct spi_mram_link *link, struct spi_mram_check *check,
			      const u8 *buf)
{
	int aliased, wrapped, ret;
	bool right;

	aliased = spi_mram_span_differs(link, check, check->alias, check->old_alias);
	if (aliased < 0)
		return aliased;

	wrapped = spi_mram_span_differs(link, check, check->wrap, check->old_wrap);
	if (wrapped < 0)
		return wrapped;

	ret = spi_mram_read_span(link, check->span, check->found);
	if (ret)
		return ret;
	right = spi_mram_span_is_right(check, buf);

	/* A mode is not to blame for what a reset has done. */
	ret = spi_mram_check_reset(&link->chip);
	if (ret)
		return ret;

	if (aliased)
		spi_mram_note_alias(link);

	return right && !aliased && !wrapped ? 0 : -EILSEQ;
}

/* Note what a write that has read back right proves. One that changed nothing proves little. */
static void spi_mram_credit_write(struct spi_mram_link *link, const struct spi_mram_check *check)
{
	const u8 *written = check->found + SPI_MRAM_CHECKED_LEN;
	struct spi_mram_write_proof *proof = &link->proof.write;
	u32 len = check->range.len;
	bool changed = memcmp(written, check->old + SPI_MRAM_CHECKED_LEN, len);
	bool overrun_would_show = memchr_inv(written + len, written[0], len);
	bool keeps_to_range = overrun_would_show || spi_mram_write_is_trusted(link);

	proof->mismatches = 0;
	if (changed && check->alias.len)
		spi_mram_extend_reach(link, check->range.start);

	if (changed && spi_mem_is_varied(written, len)) {
		proof->level = SPI_MRAM_WRITE_PROVEN;
	} else if (spi_mram_write_is_plain(&link->mode) || (changed && keeps_to_range)) {
		proof->level = max_t(int, proof->level, SPI_MRAM_WRITE_IN_PLACE);
		proof->fill = written[0];
	}
}

static int spi_mram_restore_neighbours(struct spi_mram_link *link,
				       const struct spi_mram_check *check,
				       const struct spi_mram_mode *plain)
{
	int ret;

	ret = spi_mram_reset_into_mode(link, plain);
	if (ret)
		return ret;

	ret = spi_mram_restore_range(link, check->span, check->old);
	if (ret < 0)
		return ret;

	ret = spi_mram_restore_range(link, check->wrap, check->old_wrap);
	if (ret < 0)
		return ret;

	ret = spi_mram_restore_range(link, check->alias, check->old_alias);
	if (ret < 0)
		return ret;

	return 0;
}

/* Go to @plain, and make the array as it was before the write. Return 0, or -EIO. */
static int spi_mram_roll_back(struct spi_mram_link *link, const struct spi_mram_check *check,
			      const struct spi_mram_mode *plain)
{
	int ret;

	spi_mram_forget_latch(link);
	link->mode_works = false;

	/* Until this is done, the only copy of the neighbours is here. */
	ret = spi_mram_restore_neighbours(link, check, plain);
	if (ret)
		ret = spi_mram_restore_neighbours(link, check, plain);
	if (!ret)
		return 0;

	dev_err(link->bus.dev, "cannot undo a bad write; %u bytes from %#x may be damaged\n",
		check->span.len, check->span.start);

	return -EIO;
}

/* Undo a write for which the mode is not to blame. The next request goes back to that. */
static int spi_mram_roll_back_keep_mode(struct spi_mram_link *link,
					const struct spi_mram_check *check)
{
	struct spi_mram_mode mode = link->mode, plain = mode;
	int ret;

	spi_mram_plain_mode(link, &plain);
	ret = spi_mram_roll_back(link, check, &plain);

	link->mode = mode;
	link->mode_works = true;
	mtd_chip_set(&link->state, MTD_CHIP_UNKNOWN);

	return ret;
}

/* A fault has cut the check short, and the write may have gone astray all the same. */
static void spi_mram_roll_back_if_unsafe(struct spi_mram_link *link,
					 const struct spi_mram_check *check)
{
	if (spi_mram_write_is_trusted(link) && !check->alias.len)
		return;

	spi_mram_roll_back_keep_mode(link, check);
}

/* Undo a write that has gone wrong. Return 0 if it can be tried again, in a slower mode. */
static int spi_mram_roll_back_step_down(struct spi_mram_link *link,
					const struct spi_mram_check *check, const char *why)
{
	bool slower = !link->proof.window.aliased && !spi_mram_write_is_plain(&link->mode);
	struct spi_mram_mode plain = link->mode;
	int ret;

	spi_mram_count_write_error(&link->chip);
	spi_mram_plain_mode(link, &plain);
	if (slower)
		spi_mram_rule_out_write(link, why);

	ret = spi_mram_roll_back(link, check, &plain);
	if (ret)
		return ret;

	ret = spi_mram_negotiate(link);
	if (ret)
		return -EIO;

	if (!slower) {
		dev_err_ratelimited(link->bus.dev, "%u bytes at %#x do not read back as written\n",
				    check->range.len, check->range.start);
		return -EIO;
	}
	spi_mram_log_mode(link);

	return 0;
}

/**
 * spi_mram_write_checked() - write the start of a range, and check it with its neighbours
 * @link: the link, whose write latch is open
 * @addr: where to start
 * @len: how many bytes
 * @buf: the bytes, or NULL for FFh
 * @done: receives the number of bytes stored. That is 0, with no error, if the write
 *	has to be repeated; the latch is then closed.
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_write_checked(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf, u32 *done)
{
	struct spi_mram_check *check __free(kfree) = kmalloc(sizeof(*check), GFP_NOIO);
	u32 errors = link->bus.errors, varied, n;
	int ret, verdict, unconfirmed;

	*done = 0;
	if (!check)
		return -ENOMEM;
	spi_mram_plan_check(link, check, addr, len);

	ret = spi_mram_skip_stored(link, check, addr, len, buf);
	if (ret < 0)
		return ret;
	if (ret) {
		*done = ret;
		return 0;
	}

	ret = spi_mram_save_neighbours(link, check);
	if (ret)
		return ret;
	if (spi_mram_copy_is_unproven(link, check, &varied))
		return spi_mram_prove_copy(link, varied);

	/* A write that runs on into a protected range is flagged, but has done its harm. */
	verdict = spi_mram_send_write(link, addr, check->range.len, buf, &n);
	if (link->bus.errors != errors && link->bus.refused)
		return spi_mram_roll_back_step_down(link, check,
						    "the controller refuses its writes");
	if (verdict && verdict != -EROFS) {
		spi_mram_roll_back_if_unsafe(link, check);
		return verdict;
	}

	unconfirmed = link->chip.family->write->confirm(&link->chip);
	if (unconfirmed < 0) {
		spi_mram_roll_back_if_unsafe(link, check);
		return unconfirmed;
	}

	check->range.len = verdict ? check->range.len : n;
	ret = spi_mram_read_back(link, check, buf);

	/* Where a reset may have torn the write, the mode is to blame only if that repeats. */
	if (ret == -EILSEQ && unconfirmed && !link->proof.window.aliased &&
	    ++link->proof.write.mismatches < SPI_MRAM_TRIES)
		return spi_mram_roll_back_keep_mode(link, check);
	if (ret == -EILSEQ)
		return spi_mram_roll_back_step_down(link, check,
						    "it writes wrong data; check spi-tx-bus-width and the controller");
	if (ret) {
		spi_mram_roll_back_if_unsafe(link, check);
		return ret;
	}
	if (verdict)
		return verdict;

	spi_mram_credit_write(link, check);
	*done = check->range.len;

	return 0;
}
