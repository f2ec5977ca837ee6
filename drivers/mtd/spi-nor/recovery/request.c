// SPDX-License-Identifier: GPL-2.0
/* The checks around the core's read, write and erase. MTD has checked offsets and lengths. */

#include <linux/mtd/request.h>

#include "access.h"
#include "array.h"
#include "request.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* The most that is read between two checks. A piece ends sooner if another request waits. */
#define SPI_NOR_READ_PIECE	SZ_256K

/* Below this, reading a write or an erase back takes less time than a mark of its own. */
#define SPI_NOR_MARKED_LEN	SZ_2K

/* Return how much of a piece the flash can give now, which may be nothing; or an error. */
static int spi_nor_prepare_piece(struct spi_nor *nor, struct mtd_range piece)
{
	const struct spi_nor_hooks *hooks = &nor->params->hooks;
	int len = piece.len;
	int ret;

	ret = spi_nor_check_usable(nor, piece);
	if (ret)
		return ret;

	if (hooks->prepare_read)
		len = hooks->prepare_read(nor, piece.start, piece.len);
	if (len <= 0)
		return len;

	ret = spi_nor_arm(nor);
	if (ret)
		return ret;

	return len;
}

/* Return how much of the piece has yet to be read. */
static u32 spi_nor_rest_of_piece(const struct spi_nor_request *req)
{
	return mtd_range_end(req->piece) - (req->range.start + *req->done);
}

/* Return how much the core may read before the next look for a waiting request. */
static u32 spi_nor_begin_run(struct spi_nor *nor, struct spi_nor_request *req)
{
	struct mtd_pace *pace = spi_nor_read_pace(nor);

	req->run_len = mtd_pace_len(pace, spi_nor_wire_rate(nor, nor->read_proto),
				    spi_nor_rest_of_piece(req));
	req->run_start = mtd_pace_start(pace, req->run_len);

	return req->run_len;
}

/* The core has read that. Return true if the piece goes on; otherwise it ends here. */
static bool spi_nor_end_run(struct spi_nor *nor, struct spi_nor_request *req)
{
	u32 rest = spi_nor_rest_of_piece(req);

	mtd_pace_note_data(spi_nor_read_pace(nor), req->run_len, req->run_start);
	if (rest && !mtd_chip_lock_needbreak(spi_nor_chip_lock(nor)))
		return true;

	req->piece.len -= rest;

	return false;
}

/**
 * spi_nor_begin_read() - get the flash ready for the next part of a read
 * @nor: the flash
 * @req: the request
 * @len: receives how much the core may read now, which may be nothing
 *
 * spi_nor_end_read() must follow, even after an error.
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_begin_read(struct spi_nor *nor, struct spi_nor_request *req, size_t *len)
{
	int ret;

	if (!spi_nor_has_recovery(nor) || !req->range.len)
		return 0;

	if (req->started) {
		*len = spi_nor_begin_run(nor, req);
		return 0;
	}

	if (mtd_request_killed(&nor->mtd, req->range.len))
		return -EINTR;

	req->piece.start = req->range.start + *req->done;
	req->piece.len = min_t(u32, req->range.len - *req->done, SPI_NOR_READ_PIECE);
	req->in_access = true;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_READ);
	if (ret)
		return ret;

	ret = spi_nor_prepare_piece(nor, req->piece);
	if (ret < 0)
		return ret;

	req->piece.len = ret;
	req->started = ret > 0;
	*len = spi_nor_begin_run(nor, req);

	return 0;
}

static int spi_nor_end_piece(struct spi_nor *nor, struct spi_nor_request *req, int ret)
{
	const struct spi_nor_mode_hooks *modes = nor->params->hooks.modes;
	const u8 *data = req->buf + (req->piece.start - req->range.start);
	u64 start;

	if (!req->started)
		return spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_READ, ret);

	/* A controller's -EINVAL would pass for a refused request, and so skip the recovery. */
	if (ret)
		return spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_READ, -EIO);

	start = mtd_pace_start(spi_nor_read_pace(nor), req->piece.len);
	ret = spi_nor_check_reset(nor);
	if (ret)
		return spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_READ, ret);
	mtd_pace_note_check(spi_nor_read_pace(nor), start);

	/*
	 * This follows the check, since trying other modes may reset the flash. Within a
	 * write or an erase the flash may be busy, and a later read will do.
	 */
	if (modes && modes->wants_data(nor, req->piece, data) && mutex_trylock(&nor->lock)) {
		modes->use_data(nor, req->piece, data);
		mutex_unlock(&nor->lock);
	}

	return spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_READ, 0);
}

/**
 * spi_nor_end_read() - check what the core has read, if that ends a piece
 * @nor: the flash
 * @req: the request
 * @ret: 0, or the error so far
 *
 * Return: 1 if another part has to follow, 0 if the read is complete, or a negative error
 * code. Nothing of a piece that has failed counts as done.
 */
int spi_nor_end_read(struct spi_nor *nor, struct spi_nor_request *req, int ret)
{
	if (!spi_nor_has_recovery(nor))
		return ret;

	if (req->started && !ret && spi_nor_end_run(nor, req))
		return 1;

	if (req->in_access) {
		ret = spi_nor_end_piece(nor, req, ret);
		if (ret)
			*req->done = req->piece.start - req->range.start;
	}
	req->in_access = false;
	req->started = false;

	if (!ret && *req->done < req->range.len) {
		cond_resched();
		return 1;
	}

	trace_spi_nor_read(nor->dev, req->range.start, req->range.len, *req->done, ret);

	return ret;
}

static bool spi_nor_is_short_write(const struct spi_nor_request *req)
{
	return req->buf && req->range.len < SPI_NOR_MARKED_LEN;
}

static enum spi_nor_access_type spi_nor_change_type(const struct spi_nor_request *req)
{
	return spi_nor_is_short_write(req) ? SPI_NOR_ACCESS_SHORT_WRITE : SPI_NOR_ACCESS_LOCKED;
}

/* Set a mark where that pays: for long work, or for short writes that follow each other. */
static int spi_nor_mark_change(struct spi_nor *nor, const struct spi_nor_request *req)
{
	const struct spi_nor_recovery_ops *ops = spi_nor_recovery_ops(nor);

	if (!ops->mark)
		return 0;

	spi_nor_keep_mark(nor, false);
	if (ops->is_marked(nor))
		return 0;
	if (req->range.len < SPI_NOR_MARKED_LEN && !(req->buf && spi_nor_follows_short_write(nor)))
		return 0;

	return ops->mark(nor, true);
}

/**
 * spi_nor_begin_change() - get the flash ready for a write or an erase
 * @nor: the flash, whose &spi_nor.lock the caller holds
 * @req: the request
 *
 * spi_nor_end_change() or spi_nor_end_erase() must follow, even after an error.
 *
 * Return: 0; -EROFS if any of the range is protected; or another negative error code.
 */
int spi_nor_begin_change(struct spi_nor *nor, struct spi_nor_request *req)
{
	const struct spi_nor_hooks *hooks = &nor->params->hooks;
	int ret;

	if (!spi_nor_has_recovery(nor))
		return 0;

	ret = spi_nor_access_begin(nor, spi_nor_change_type(req));
	if (ret)
		return ret;

	/* The flash would ignore the command, and not complain. */
	if (hooks->is_protected && hooks->is_protected(nor, req->range))
		return -EROFS;

	if (hooks->modes) {
		ret = hooks->modes->prepare_change(nor, req->range, req->buf);
		if (ret)
			return ret;
	}

	ret = spi_nor_mark_change(nor, req);
	if (ret)
		return ret;

	req->started = true;

	return 0;
}

/* Store the next part of a write, and let readers in. Return its length, or an error. */
int spi_nor_write_step(struct spi_nor *nor, struct spi_nor_request *req)
{
	u32 done = *req->done;
	int written, ret;

	if (mtd_request_killed(&nor->mtd, req->range.len))
		return -EINTR;

	written = spi_nor_write_array(nor, req->range.start + done, req->range.len - done,
				      req->buf + done);
	if (written < 0)
		return written;

	/* A short write would wait for a bulk reader once more, for longer than it takes itself. */
	if (done + written == req->range.len || req->range.len <= SPI_MEM_PAGE_SIZE)
		return written;

	ret = spi_nor_yield(nor, 0);
	if (ret)
		return ret;

	return written;
}

/* The closing check of a write or an erase: return 0 if no reset can have torn what is done. */
static int spi_nor_confirm_change(struct spi_nor *nor, struct spi_nor_request *req)
{
	const struct spi_nor_recovery_ops *ops = spi_nor_recovery_ops(nor);
	int ret;

	if (!spi_nor_is_set_up(nor))
		return -EIO;

	/* To a poll, a flash that is reset while busy looks like one that is done. */
	if (ops->mark && !ops->is_marked(nor))
		return spi_nor_verify(nor, req->range.start, *req->done, req->buf);

	if (ops->mark && spi_nor_is_short_write(req)) {
		spi_nor_keep_mark(nor, true);
		return ops->check_mark(nor);
	}

	ret = spi_nor_check_reset(nor);
	if (ret || !ops->mark)
		return ret;

	/* The data is stored, even if the mark cannot be taken off. */
	if (ops->mark(nor, false))
		spi_nor_fault(nor);

	return 0;
}

static int spi_nor_finish_change(struct spi_nor *nor, struct spi_nor_request *req, int ret)
{
	const struct spi_nor_mode_hooks *modes = nor->params->hooks.modes;
	int fault = ret;

	/* A request that was killed, or has met protection, keeps what it has stored. */
	if (!ret || ret == -EINTR || ret == -EROFS)
		fault = spi_nor_confirm_change(nor, req);

	/* There is no telling when a flash was reset, and so what it has missed. */
	if (fault) {
		*req->done = 0;
		spi_nor_fault(nor);
		return fault;
	}

	if (ret || !req->buf || !modes || !spi_nor_is_set_up(nor))
		return ret;

	/* The data is stored, whatever comes of this. */
	if (modes->wants_data(nor, req->range, req->buf))
		modes->use_data(nor, req->range, req->buf);

	return 0;
}

/**
 * spi_nor_end_change() - check a write or an erase
 * @nor: the flash
 * @req: the request
 * @ret: the outcome so far, negative for an error
 *
 * Return: 0, or a negative error code. &spi_nor_request.done is what is known to be stored.
 */
int spi_nor_end_change(struct spi_nor *nor, struct spi_nor_request *req, int ret)
{
	struct mtd_range range = req->range;

	if (!spi_nor_has_recovery(nor))
		return ret;

	if (req->started)
		ret = spi_nor_finish_change(nor, req, min(ret, 0));
	ret = spi_nor_access_end_no_check(nor, spi_nor_change_type(req), ret);

	if (req->buf)
		trace_spi_nor_write(nor->dev, range.start, range.len, *req->done, ret);
	else
		trace_spi_nor_erase(nor->dev, range.start, range.len, *req->done, ret);

	return ret;
}

/* The same for an erase, which also tells MTD where it has failed. */
int spi_nor_end_erase(struct spi_nor *nor, struct spi_nor_request *req, struct erase_info *instr,
		      int ret)
{
	if (!spi_nor_has_recovery(nor))
		return ret;

	ret = spi_nor_end_change(nor, req, ret);
	if (ret && *req->done < instr->len)
		instr->fail_addr = instr->addr + *req->done;

	return ret;
}
