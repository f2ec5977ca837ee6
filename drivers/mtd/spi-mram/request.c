// SPDX-License-Identifier: GPL-2.0
/*
 * MTD requests: cutting them into pieces, between which others get the chip. A piece counts
 * once the chip has shown that it was not reset in the meantime.
 */

#include <linux/cleanup.h>
#include <linux/mtd/request.h>

#include "core.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Writes up to this length share an open latch, whose opening would double their time. */
#define SPI_MRAM_SHORT_LEN	SZ_1K

/* Return whether some varied data can prove long reads, or has a level that no proof has had. */
static bool spi_mram_is_news(struct spi_mram *mram, const u8 *data, u32 len)
{
	const struct spi_mram_proof *proof = &mram->proof;
	struct spi_mram_levels levels = proof->seen;

	if (proof->long_reads == SPI_MRAM_READS_UNTRIED && spi_mram_reads_are_cut(mram) &&
	    spi_mram_is_dense(data, len))
		return true;

	spi_mram_add_levels(&levels, data, len);

	return levels.high != proof->seen.high || levels.low != proof->seen.low;
}

/*
 * The array holds these bytes, which may be what a faster mode has been waiting for.
 * An error means that they could not be checked, or were read wrong.
 */
static int spi_mram_offer_data(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf)
{
	u32 skip;
	int ret;

	if (!READ_ONCE(mram->proof.wants_data) || !len)
		return 0;

	skip = spi_mram_first_change(buf, len);
	if (skip == len)
		return 0;
	len = min_t(u32, len - skip, SPI_MRAM_SAMPLE_LEN);

	scoped_guard(mutex, &mram->lock)
		if (!spi_mram_is_news(mram, buf + skip, len))
			return 0;

	ret = spi_mram_begin(mram);
	if (!ret && mram->proof.wants_data)
		ret = spi_mram_move_up(mram, addr + skip);

	return spi_mram_end(mram, ret);
}

/* Carry a read on from *@done. What a reset has spoilt is read again. */
static int spi_mram_read_piece(struct spi_mram *mram, struct mtd_range range, u8 *buf, u32 *done)
{
	unsigned int tries;
	int ret, lost;
	u32 len;

	for (tries = 1; ; tries++) {
		ret = spi_mram_watch(mram);
		if (ret)
			return ret;

		len = spi_mram_piece_len(mram, &mram->mode.read, range.len - *done);
		ret = spi_mram_read(mram, range.start + *done, len, buf + *done, &len);
		lost = spi_mram_ping(mram);
		if (!lost)
			break;
		if (tries == SPI_MRAM_TRIES)
			return lost;

		ret = spi_mram_recover_from_fault(mram);
		if (ret)
			return ret;
	}
	*done += len;

	return ret;
}

/**
 * spi_mram_read_request() - read from the array
 * @mram: the device, not locked
 * @addr: where to start
 * @len: how many bytes
 * @buf: receives them; any kind of kernel memory
 * @done: receives the number of bytes read, also after an error
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_read_request(struct spi_mram *mram, u32 addr, u32 len, u8 *buf, u32 *done)
{
	struct mtd_range range = { addr, len };
	int ret = 0;

	for (*done = 0; !ret && *done < len;) {
		if (mtd_request_killed(&mram->mtd, len)) {
			ret = -EINTR;
			break;
		}

		ret = spi_mram_begin_io(mram);
		if (!ret)
			ret = spi_mram_read_piece(mram, range, buf, done);
		ret = spi_mram_end(mram, ret);
		if (!ret && *done < len)
			spi_mram_give_way(mram);
	}

	if (!ret && spi_mram_offer_data(mram, addr, len, buf)) {
		*done = 0;
		ret = -EIO;
	}
	trace_spi_mram_read(mram, addr, len, *done, ret);

	return ret;
}

/* Let the die that holds @addr be written. Unless @refresh, a run of writes to it goes on. */
static int spi_mram_open_latch(struct spi_mram *mram, u32 addr, bool refresh)
{
	u32 die_start = round_down(addr, mram->family->die_size);
	struct spi_mram_run *run = &mram->run;
	int ret;

	if (run->open && run->die_start != die_start)
		spi_mram_close_latch(mram);
	if (mram->state != SPI_MRAM_READY)
		return -EIO;

	spi_mram_close_latch_later(mram);
	if (run->open && !refresh)
		return 0;

	ret = mram->family->write->begin(mram, addr);
	if (ret)
		return ret;

	run->open = true;
	run->die_start = die_start;

	return 0;
}

/*
 * A chip would store what lies before a protected part, and not complain. Each die goes by
 * its own status register, so ask those that @range reaches, and end at the first.
 */
static int spi_mram_prepare_write(struct spi_mram *mram, struct mtd_range range, bool whole)
{
	u32 die_size = mram->family->die_size;
	bool refresh = whole && range.len > SPI_MRAM_SHORT_LEN;
	u32 last = whole ? mtd_range_end(range) - 1 : range.start;
	u32 start = round_down(last, die_size), end;
	int ret;

	for (;; start -= die_size) {
		end = min(start + die_size, mtd_range_end(range));
		start = max(start, range.start);
		ret = spi_mram_open_latch(mram, start, refresh);
		if (ret)
			return ret;

		if (mtd_range_overlap(mram->protected, (struct mtd_range) { start, end - start }))
			return -EROFS;
		if (start == range.start)
			return 0;
	}
}

/* The same as spi_mram_write(), but *@done counts only what no reset can have torn. */
static int spi_mram_write_proven(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf,
				 u32 *done)
{
	int ret;

	*done = 0;
	ret = spi_mram_write(mram, addr, len, buf, &len);
	if (ret)
		return ret;

	ret = mram->family->write->confirm(mram);
	if (ret < 0)
		return ret;

	if (ret || mram->write_verify) {
		ret = spi_mram_verify(mram, addr, len, buf);
		if (ret)
			return ret;

		ret = spi_mram_ping(mram);
		if (ret)
			return ret;
	}
	*done = len;

	return 0;
}

/* Carry a write or an erase on from *@done. */
static int spi_mram_write_piece(struct spi_mram *mram, struct mtd_range range, const u8 *buf,
				u32 *done)
{
	u32 addr = range.start + *done, left = range.len - *done, unchecked, n;
	const u8 *from = buf ? buf + *done : NULL;
	int ret;

	ret = spi_mram_prepare_write(mram, (struct mtd_range) { addr, left }, !*done);
	if (ret)
		return ret;

	unchecked = spi_mram_unchecked_len(mram, addr, left, from);
	if (unchecked)
		ret = spi_mram_write_proven(mram, addr, unchecked, from, &n);
	else
		ret = spi_mram_write_checked(mram, addr, left, from, &n);
	*done += n;
	mram->run.used_at = jiffies;

	return ret;
}

/**
 * spi_mram_write_request() - write to the array, or erase it
 * @mram: the device, not locked
 * @addr: where to start
 * @len: how many bytes
 * @buf: the bytes, in any kind of kernel memory, or NULL to erase to FFh
 * @done: receives the number of bytes known to be stored, also after an error
 *
 * Return: 0, -EROFS if the range touches a protected one, or another negative
 * error code.
 */
int spi_mram_write_request(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf, u32 *done)
{
	struct mtd_range range = { addr, len };
	int ret = 0;

	for (*done = 0; !ret && *done < len;) {
		if (mtd_request_killed(&mram->mtd, len)) {
			ret = -EINTR;
			break;
		}

		ret = spi_mram_begin_io(mram);
		if (!ret)
			ret = spi_mram_write_piece(mram, range, buf, done);
		ret = spi_mram_end(mram, ret);
		if (!ret && *done < len)
			spi_mram_give_way(mram);
	}

	/* The data is stored, whatever becomes of that. */
	if (!ret && buf)
		spi_mram_offer_data(mram, addr, len, buf);

	if (buf)
		trace_spi_mram_write(mram, addr, len, *done, ret);
	else
		trace_spi_mram_erase(mram, addr, len, *done, ret);

	return ret;
}
