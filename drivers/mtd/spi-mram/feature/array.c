// SPDX-License-Identifier: GPL-2.0
/*
 * Requests for the array: cutting them into pieces, between which others get the chip. A piece
 * counts once the chip has shown that it was not reset in the meantime. Otherwise the piece is
 * repeated, which does no harm on MRAM.
 */

#include <linux/mtd/request.h>
#include <linux/spi/spi-mem-levels.h>

#include "../trace.h"
#include "feature.h"

/* Writes up to this length share an open latch, whose opening would double their time. */
#define SPI_MRAM_SHORT_LEN	SZ_1K

/**
 * struct spi_mram_request - a read, a write or an erase that is under way
 * @range: its part of the array
 * @reading: it is a read
 * @in: where a read's bytes go
 * @out: a write's bytes, or NULL for an erase
 * @lock: the chip's lock
 * @done: how many bytes are known to have been read or stored
 * @wants_data: after the last piece, a mode was waiting for data to prove it
 */
struct spi_mram_request {
	struct mtd_range range;
	bool reading;
	u8 *in;
	const u8 *out;
	const struct mtd_chip_lock *lock;
	u32 done;
	bool wants_data;
};

/* Read the next piece. Return -EPROTO if a reset may have spoilt it. */
static int spi_mram_read_piece(struct spi_mram_link *link, struct spi_mram_request *req)
{
	struct mtd_range rest = { req->range.start + req->done, req->range.len - req->done };
	int ret;
	u32 len;

	ret = spi_mram_set_marker(link);
	if (ret)
		return ret;

	ret = spi_mram_read_first_piece(link, req->lock, rest, req->in + req->done, &len);
	if (spi_mram_confirm_read(link, len))
		return -EPROTO;
	req->done += len;

	return ret;
}

/*
 * Open the latch of the die in which @range starts, or return -EROFS. A chip would store what
 * lies before a protected part, and not complain. Each die goes by its own status register: so
 * with @whole ask all that @range reaches, from the last to the first.
 */
static int spi_mram_prepare_write(struct spi_mram_link *link, struct mtd_range range, bool whole)
{
	u32 die_size = spi_mram_link_chip(link)->family->die_size;
	bool refresh = whole && range.len > SPI_MRAM_SHORT_LEN;
	u32 last = whole ? mtd_range_end(range) - 1 : range.start;
	struct mtd_range die = { round_down(last, die_size), die_size };
	struct mtd_range part, protected;
	int ret;

	for (;; die.start -= die_size) {
		part = mtd_range_intersect(range, die);
		ret = spi_mram_open_latch(link, part.start, refresh, &protected);
		if (ret)
			return ret;

		if (mtd_range_overlap(protected, part))
			return -EROFS;
		if (part.start == range.start)
			return 0;
	}
}

/* Write or erase the next piece. */
static int spi_mram_write_piece(const struct spi_mram_array *array, struct spi_mram_link *link,
				struct spi_mram_request *req)
{
	struct mtd_range rest = { req->range.start + req->done, req->range.len - req->done };
	const u8 *from = req->out ? req->out + req->done : NULL;
	bool verify = spi_mram_get_write_verify(array);
	u32 done;
	int ret;

	mtd_locks_note_write(array->locks);
	if (mtd_locks_forbid(array->locks, rest))
		return -EROFS;

	ret = spi_mram_prepare_write(link, rest, !req->done);
	if (ret)
		return ret;

	ret = spi_mram_write(link, req->lock, rest, from, verify, &done);
	req->done += done;

	return ret;
}

/* Do the next piece, again if a reset of the chip has spoilt it. */
static int spi_mram_run_piece(const struct spi_mram_array *array, struct spi_mram_link *link,
			      struct spi_mram_request *req)
{
	unsigned int tries = 0;
	int ret;

	do {
		if (req->reading)
			ret = spi_mram_read_piece(link, req);
		else
			ret = spi_mram_write_piece(array, link, req);
	} while (ret && spi_mram_recover_to_repeat(link, ret, ++tries));

	return ret;
}

/* Each piece makes its own check for a reset, so that a short request needs only one. */
static int spi_mram_run_request(const struct spi_mram_array *array, struct spi_mram_request *req)
{
	struct spi_mram_link *link;
	int ret;

	req->lock = spi_mram_access_lock(array->access);

	while (req->done < req->range.len) {
		if (mtd_request_killed(array->mtd, req->range.len))
			return -EINTR;

		link = spi_mram_begin_unchecked(array->access);
		if (IS_ERR(link))
			return PTR_ERR(link);

		ret = spi_mram_run_piece(array, link, req);
		req->wants_data = spi_mram_wants_data(link);

		ret = spi_mram_end_unchecked(array->access, ret);
		if (ret)
			return ret;

		if (req->done < req->range.len)
			cond_resched();
	}

	return 0;
}

/*
 * @range of the array holds @buf, which may be what a faster mode has been waiting for.
 * An error means that the bytes could not be checked, or were read wrong.
 */
static int spi_mram_prove_with(struct spi_mram_access *access, struct mtd_range range,
			       const u8 *buf)
{
	u32 skip = spi_mem_first_change(buf, range.len);
	const struct spi_mram_link *view;
	struct spi_mram_link *link;
	bool useful;
	int ret = 0;

	if (skip == range.len)
		return 0;

	view = spi_mram_begin_inspect(access);
	useful = spi_mram_data_is_useful(view, buf + skip, range.len - skip);
	spi_mram_end_inspect(access);
	if (!useful)
		return 0;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	if (spi_mram_wants_data(link))
		ret = spi_mram_move_up(link, range.start + skip);

	return spi_mram_end_unchecked(access, ret);
}

/**
 * spi_mram_array_read() - read from the array
 * @array: the array
 * @addr: where to start
 * @len: how many bytes
 * @buf: receives them; any kind of kernel memory
 * @done: receives the number of bytes read, also after an error
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_array_read(const struct spi_mram_array *array, u32 addr, u32 len, u8 *buf, u32 *done)
{
	struct spi_mram_request req = { .range = { addr, len }, .reading = true, .in = buf };
	int ret;

	ret = spi_mram_run_request(array, &req);
	if (!ret && req.wants_data && spi_mram_prove_with(array->access, req.range, buf)) {
		req.done = 0;
		ret = -EIO;
	}

	*done = req.done;
	trace_spi_mram_read(array->dev, addr, len, req.done, ret);

	return ret;
}

/**
 * spi_mram_array_write() - write to the array, or erase it
 * @array: the array
 * @addr: where to start
 * @len: how many bytes
 * @buf: the bytes, in any kind of kernel memory, or NULL to erase to FFh
 * @done: receives the number of bytes known to be stored, also after an error
 *
 * Return: 0, -EROFS if the range touches a protected one, or another negative
 * error code.
 */
int spi_mram_array_write(const struct spi_mram_array *array, u32 addr, u32 len, const u8 *buf,
			 u32 *done)
{
	struct spi_mram_request req = { .range = { addr, len }, .out = buf };
	int ret;

	ret = spi_mram_run_request(array, &req);

	/* The data is stored, whatever comes of this. */
	if (!ret && buf && req.wants_data)
		spi_mram_prove_with(array->access, req.range, buf);

	*done = req.done;
	if (buf)
		trace_spi_mram_write(array->dev, addr, len, req.done, ret);
	else
		trace_spi_mram_erase(array->dev, addr, len, req.done, ret);

	return ret;
}
