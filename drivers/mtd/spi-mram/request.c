// SPDX-License-Identifier: GPL-2.0
/*
 * MTD requests: cutting them into pieces, between which others get the chip, and
 * deciding when to make sure that it has not been reset.
 *
 * That costs a command or two, which would double the time of a short request. So
 * short ones that follow each other closely share a check, and short writes also
 * share the open write latch. A short read needs none if it is one operation,
 * and begins with data.
 */

#include <linux/cleanup.h>
#include <linux/mtd/request.h>

#include "core.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define SPI_MRAM_SHORT_LEN	SZ_1K

/* A long read is checked at its end, and after each so many pieces. */
#define SPI_MRAM_CHECK_PIECES	8

/* A pause of the first length ends a run of short requests; a check lasts for the second. */
#define SPI_MRAM_IDLE_MS	10
#define SPI_MRAM_TRUST_MS	100

static bool spi_mram_trusted(const struct spi_mram *mram)
{
	return time_before_eq(jiffies, mram->used_at + msecs_to_jiffies(SPI_MRAM_IDLE_MS)) &&
	       time_before(jiffies, mram->checked_at + msecs_to_jiffies(SPI_MRAM_TRUST_MS));
}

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

/**
 * struct spi_mram_reading - a read in progress
 * @range: what was asked for
 * @buf: where it goes
 * @read: how much has been read
 * @sure: how much of that was followed by a check
 * @recoveries: &spi_mram.recoveries after that check
 */
struct spi_mram_reading {
	struct mtd_range range;
	u8 *buf;
	u32 read;
	u32 sure;
	u32 recoveries;
};

/* A chip that has been reset does not answer, or is late with its first byte. */
static int spi_mram_read_short(struct spi_mram *mram, struct spi_mram_reading *r)
{
	u32 recoveries = mram->recoveries, moves = mram->bus.moves;
	bool doubtful;
	int ret;

	ret = spi_mram_read(mram, r->range.start, r->range.len, r->buf, &r->sure);
	doubtful = r->buf[0] == 0x00 || r->buf[0] == 0xff || mram->bus.moves - moves > 1;
	if (!ret && doubtful && !spi_mram_trusted(mram)) {
		ret = spi_mram_make_sure(mram);
		if (mram->recoveries != recoveries)
			r->sure = 0;
		if (!ret && !r->sure)
			ret = spi_mram_read(mram, r->range.start, r->range.len, r->buf, &r->sure);
	}
	mram->used_at = jiffies;

	return ret;
}

static int spi_mram_read_piece(struct spi_mram *mram, struct spi_mram_reading *r)
{
	u32 piece, n;
	int ret;

	if (r->range.len <= SPI_MRAM_SHORT_LEN)
		return spi_mram_read_short(mram, r);

	ret = spi_mram_trusted(mram) ? 0 : spi_mram_make_sure(mram);
	if (ret)
		return ret;

	/* A chip that was reset meanwhile has sent something else than the data. */
	if (r->recoveries != mram->recoveries)
		r->read = r->sure;
	r->recoveries = mram->recoveries;

	piece = spi_mram_piece_len(mram, &mram->mode.read, r->range.len - r->read);
	ret = spi_mram_read(mram, r->range.start + r->read, piece, r->buf + r->read, &n);
	r->read += n;
	mram->used_at = jiffies;

	if (ret || r->read == r->range.len || r->read - r->sure >= SPI_MRAM_CHECK_PIECES * piece) {
		int lost = spi_mram_ping(mram);

		r->sure = lost ? r->sure : r->read;
		ret = ret ?: lost;
	}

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
	struct spi_mram_reading reading = { { addr, len }, buf };
	int ret = 0;

	while (!ret && reading.sure < len) {
		if (mtd_request_killed(&mram->mtd, len)) {
			ret = -EINTR;
			break;
		}

		ret = spi_mram_begin_io(mram) ?: spi_mram_read_piece(mram, &reading);
		ret = spi_mram_end(mram, ret);
		if (!ret && reading.sure < len)
			spi_mram_give_way(mram);
	}
	*done = reading.sure;

	if (!ret && spi_mram_offer_data(mram, addr, len, buf)) {
		*done = 0;
		ret = -EIO;
	}
	trace_spi_mram_read(mram, addr, len, *done, ret);

	return ret;
}

/**
 * spi_mram_close_latch() - end a run of writes
 * @mram: the device, in any state
 *
 * If the chip fails this, it is set up anew before its next use.
 */
void spi_mram_close_latch(struct spi_mram *mram)
{
	const struct spi_mram_write_ops *write = mram->family->write;
	struct spi_mram_run *run = &mram->run;
	int ret;

	if (!run->open)
		return;

	ret = mram->state != SPI_MRAM_READY ? -EIO : run->unconfirmed ? write->confirm(mram) : 0;
	if (ret && run->unconfirmed) {
		dev_err_ratelimited(mram->dev, "the last short writes may be lost; check the chip's supply\n");
		run->in_doubt = true;
	}
	run->open = false;
	run->unconfirmed = false;

	if (mram->state == SPI_MRAM_READY && (ret || write->end(mram)))
		mram->state = SPI_MRAM_UNSURE;
}

static void spi_mram_idle_work(struct work_struct *work)
{
	struct spi_mram *mram = container_of(work, struct spi_mram, idle_work.work);
	unsigned long idle = msecs_to_jiffies(SPI_MRAM_IDLE_MS);

	guard(mutex)(&mram->lock);

	if (mram->run.open && time_before(jiffies, mram->run.written_at + idle))
		schedule_delayed_work(&mram->idle_work, idle);
	else
		spi_mram_close_latch(mram);
}

static int spi_mram_open_latch(struct spi_mram *mram, u32 addr)
{
	struct spi_mram_run *run = &mram->run;
	int ret;

	ret = mram->family->write->begin(mram, addr);
	if (ret)
		return ret;

	run->open = true;
	run->die_start = round_down(addr, mram->family->die_size);
	schedule_delayed_work(&mram->idle_work, msecs_to_jiffies(SPI_MRAM_IDLE_MS));

	return 0;
}

/* The same as spi_mram_write(), with the checks that put the whole piece in doubt if they fail. */
static int spi_mram_write_proven(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf,
				 bool brief, u32 *done)
{
	int ret;

	ret = spi_mram_write(mram, addr, len, buf, brief, done);
	if (ret && !mram->write_verify)
		return ret;

	if (!ret && mram->write_verify)
		ret = spi_mram_verify(mram, addr, *done, buf);
	if (!ret && !brief)
		ret = mram->family->write->confirm(mram);
	if (ret)
		*done = 0;

	return ret;
}

/* Carry a request on from *@done. */
static int spi_mram_write_piece(struct spi_mram *mram, struct mtd_range range, const u8 *buf,
				u32 *done)
{
	u32 addr = range.start + *done, left = range.len - *done, unchecked, n = 0;
	const u8 *from = buf ? buf + *done : NULL;
	struct spi_mram_run *run = &mram->run;
	bool carry_on, brief;
	int ret;

	if (run->open && run->die_start != round_down(addr, mram->family->die_size))
		spi_mram_close_latch(mram);

	/* It is too late to tell the writers concerned, but whoever is next has to know. */
	if (run->in_doubt || mram->state != SPI_MRAM_READY)
		return -EIO;

	brief = buf && range.len <= SPI_MRAM_SHORT_LEN;
	carry_on = run->open && (brief || *done) && spi_mram_trusted(mram);
	brief = brief && carry_on;

	ret = carry_on ? 0 : spi_mram_open_latch(mram, addr);
	if (ret)
		return ret;

	/* The chip would store what lies before the protected part, and not complain. */
	if (mtd_range_overlap(mram->protected, (struct mtd_range) { addr, left }))
		return -EROFS;

	run->unconfirmed = false;
	unchecked = spi_mram_unchecked_len(mram, addr, left, from);
	if (unchecked)
		ret = spi_mram_write_proven(mram, addr, unchecked, from, brief, &n);
	else
		ret = spi_mram_write_checked(mram, addr, left, from, &n);
	*done += n;

	run->written_at = jiffies;
	mram->used_at = jiffies;
	if (!ret && !run->unconfirmed)
		mram->checked_at = jiffies;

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
	int ret = 0;

	for (*done = 0; !ret && *done < len;) {
		if (mtd_request_killed(&mram->mtd, len)) {
			ret = -EINTR;
			break;
		}

		ret = spi_mram_begin_io(mram) ?:
		      spi_mram_write_piece(mram, (struct mtd_range) { addr, len }, buf, done);

		/* This error stands for any earlier writes that are in doubt. */
		if (ret && ret != -EROFS) {
			mram->run.unconfirmed = false;
			mram->run.in_doubt = false;
		}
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

void spi_mram_sync(struct spi_mram *mram)
{
	guard(mutex)(&mram->lock);

	spi_mram_close_latch(mram);
}

void spi_mram_request_init(struct spi_mram *mram)
{
	INIT_DELAYED_WORK(&mram->idle_work, spi_mram_idle_work);
}
