// SPDX-License-Identifier: GPL-2.0
/* Managed parts: reading, writing and erasing. The MTD core checks offsets and lengths. */

#include <linux/mtd/request.h>

#include "managed.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Some controllers move only one byte of a read that is shorter than this, or not so aligned. */
#define MNOR_EDGE_LEN		16

/* spi-mem sends whole bytes of dummy cycles, so the other cycles come in ahead of the data. */
static int mnor_read_shifted(struct mnor *m, u32 addr, u32 len, u8 *buf)
{
	unsigned int shift = m->modes.read->dummy % BITS_PER_BYTE;
	u8 *raw = m->nor.bouncebuf;
	int ret, i;

	ret = mnor_read_data(m, addr, min3(len + 1, m->quirks.whole_read, (u32)PAGE_SIZE), raw);
	if (ret < 2)
		return -EIO;

	for (i = 0; i < ret - 1; i++)
		buf[i] = get_unaligned_be16(raw + i) >> (BITS_PER_BYTE - shift);

	return ret - 1;
}

/* Read the start of a range. Return how much, or an error. */
static int mnor_read_some(struct mnor *m, u32 addr, u32 len, u8 *buf)
{
	u32 head = addr % MNOR_EDGE_LEN;
	u8 edge[MNOR_EDGE_LEN];
	int ret;

	len = min(len, m->boundary - (addr & (m->boundary - 1)));
	if (m->modes.read->proto == SNOR_PROTO_1_1_1 && m->modes.read->dummy % BITS_PER_BYTE)
		return mnor_read_shifted(m, addr, len, buf);
	if (IS_ALIGNED(addr, m->modes.read->align) && len >= m->granule)
		return mnor_read_data(m, addr, round_down(len, m->granule), buf);

	ret = mnor_read_data(m, addr - head, sizeof(edge), edge);
	if (ret < 0)
		return ret;

	/* The controller moves less than that; go as near as the mode allows. */
	if (ret <= head) {
		head = addr & (m->modes.read->align - 1);
		ret = mnor_read_data(m, addr - head, m->modes.read->align, edge);
		if (ret <= (int)head)
			return -EIO;
	}

	len = min(len, ret - head);
	memcpy(buf, edge + head, len);

	return len;
}

/* Read a range that the chip is free to give. Only &mnor_ops.check then vouches for it. */
int mnor_read_all(struct mnor *m, u32 addr, u32 len, u8 *buf)
{
	u32 done;
	int ret;

	if (m->ops->watch) {
		ret = m->ops->watch(m);
		if (ret)
			return ret;
	}

	for (done = 0; done < len; done += ret) {
		ret = mnor_read_some(m, addr + done, len - done, buf + done);
		if (ret < 0)
			return ret;
	}

	return 0;
}

/**
 * mnor_verify() - check the outcome of a program or an erase
 * @m: the flash, which is idle
 * @addr: where to start
 * @len: how many bytes
 * @buf: their bits that are 0 should be so in the array; NULL if it should be all FFh
 *
 * Return: 0, or a negative error code; -EIO for a difference, which is logged.
 */
int mnor_verify(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	u8 *found = m->scratch;
	u32 done, n, i;
	int ret;

	for (done = 0; done < len; done += n) {
		n = min_t(u32, len - done, MNOR_SCRATCH_SIZE);
		ret = done ? mnor_yield(m, 0) : 0;
		if (ret)
			return ret;

		ret = mnor_read_all(m, addr + done, n, found);
		if (ret)
			return ret;

		ret = m->ops->check(m, false);
		if (ret)
			return ret;

		for (i = 0; buf && i < n; i++)
			found[i] = ~found[i] | buf[done + i];
		if (memchr_inv(found, 0xff, n)) {
			dev_err_ratelimited(m->nor.dev, "the chip ignored a write or erase at %#x; check its supply\n",
					    addr + done);
			return -EIO;
		}
	}

	return 0;
}

/* Between two looks at the chip's mode, and so the most that a reader keeps others waiting */
#define MNOR_READ_PIECE		SZ_256K

static int mnor_read_piece(struct mnor *m, u32 addr, u32 len, u8 *buf)
{
	int ret, n = min_t(u32, len, MNOR_READ_PIECE);

	ret = mnor_check_window(m, addr, n);
	if (ret)
		return ret;

	if (m->ops->before_read)
		n = m->ops->before_read(m, addr, n);
	if (n <= 0)
		return n;

	ret = mnor_read_all(m, addr, n, buf);
	if (ret)
		return ret;

	/* A chip that was reset meanwhile has sent something else than the data. */
	ret = m->ops->check(m, false);
	if (ret)
		return ret;

	/* While a change is under way the chip may be busy, and a later read will do. */
	if (mnor_note_data(m, addr, n, buf) && mutex_trylock(&m->change_lock)) {
		mnor_negotiate(m);
		mutex_unlock(&m->change_lock);
	}

	return n;
}

static int mnor_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			 u_char *buf)
{
	struct mnor *m = mtd_to_mnor(mtd);
	int ret = 0;

	for (*retlen = 0; ret >= 0 && *retlen < len; *retlen += max(ret, 0)) {
		if (mtd_request_killed(mtd, len)) {
			ret = -EINTR;
			break;
		}

		ret = mnor_begin_read(m);
		if (!ret)
			ret = mnor_read_piece(m, from + *retlen, len - *retlen, buf + *retlen);
		ret = mnor_end_read(m, ret);
	}
	ret = min(ret, 0);
	trace_spi_nor_read(&m->nor, from, len, *retlen, ret);

	return ret;
}

static int mnor_write_granules(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	if (m->modes.write->verdict != MNOR_PROVEN)
		return mnor_write_unproven(m, addr, len, buf);

	return m->ops->write(m, addr, len, buf);
}

/* Store the start of a range. Return how much, or an error. */
int mnor_write_some(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	u32 head = addr & (m->granule - 1);
	u8 pair[2];
	int ret;

	if (!head && len >= m->granule)
		return mnor_write_granules(m, addr, round_down(len, m->granule), buf);

	/* Padding with FFh, as the core does, would replace the neighbour in an MRAM. */
	ret = mnor_read_all(m, addr - head, sizeof(pair), pair);
	if (ret)
		return ret;
	pair[head] = *buf;

	ret = mnor_write_granules(m, addr - head, sizeof(pair), pair);

	return min(ret, 1);
}

static int mnor_erase_some(struct mnor *m, u32 addr, u32 len)
{
	const struct mnor_eraser *eraser;
	int ret;

	eraser = mnor_plan_erase(m->ops->erasers, addr, len, m->protected.len);
	if (!eraser)
		return -EINVAL;

	ret = m->ops->erase(m, eraser, addr);
	if (ret)
		return ret;

	return eraser->size;
}

/* Write @buf, or erase if it is NULL. *@done is what the chip has been given. */
static int mnor_send_change(struct mnor *m, struct mtd_range range, const u8 *buf, size_t *done)
{
	int ret;

	while (*done < range.len) {
		u32 addr = range.start + *done, left = range.len - *done;

		if (mtd_request_killed(&m->nor.mtd, range.len))
			return -EINTR;

		if (buf)
			ret = mnor_write_some(m, addr, left, buf + *done);
		else
			ret = mnor_erase_some(m, addr, left);
		if (ret < 0)
			return ret;
		*done += ret;

		ret = mnor_yield(m, 0);
		if (ret)
			return ret;
	}

	return 0;
}

/* Return 0 if no reset can have torn a range that has been written or erased. */
static int mnor_confirm_change(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	int ret;

	if (m->state != MNOR_READY)
		return -EIO;

	/* To a poll, a flash that is reset while busy looks like one that is done. */
	if (m->ops->mark && !m->marked)
		return mnor_verify(m, addr, len, buf);

	ret = m->ops->check(m, false);
	if (ret)
		return ret;

	if (m->marked && m->ops->mark(m, false))
		m->state = MNOR_UNSURE;

	return 0;
}

/* Below this, reading back takes less time than a mark. */
#define MNOR_MARKED_LEN		SZ_2K

/* Write @buf, or erase if it is NULL. *@done is what is known to be stored. */
static int mnor_change(struct mnor *m, struct mtd_range range, const u8 *buf, size_t *done)
{
	int ret, fault;

	/* The chip would ignore the command, and not complain. */
	if (mtd_range_overlap(m->protected, range))
		return -EROFS;

	ret = mnor_guard_window(m, range, buf);
	if (ret)
		return ret;

	if (m->ops->mark && range.len >= MNOR_MARKED_LEN) {
		ret = m->ops->mark(m, true);
		if (ret)
			return ret;
	}

	ret = mnor_send_change(m, range, buf, done);
	if (ret && ret != -EINTR && ret != -EROFS)
		fault = ret;
	else
		fault = mnor_confirm_change(m, range.start, *done, buf);
	if (!fault)
		return ret;

	/* There is no telling when a chip was reset, and so what it has missed. */
	*done = 0;
	m->state = MNOR_UNSURE;

	return fault;
}

static int mnor_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			  const u_char *buf)
{
	struct mnor *m = mtd_to_mnor(mtd);
	int ret;

	*retlen = 0;
	ret = mnor_begin(m);
	if (!ret)
		ret = mnor_change(m, (struct mtd_range) { to, len }, buf, retlen);

	/* The data is stored, whatever comes of this. */
	if (!ret && buf && m->state == MNOR_READY && mnor_note_data(m, to, len, buf))
		mnor_negotiate(m);
	ret = mnor_end(m, ret);

	if (buf)
		trace_spi_nor_write(&m->nor, to, len, *retlen, ret);
	else
		trace_spi_nor_erase(&m->nor, to, len, *retlen, ret);

	return ret;
}

static int mnor_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	size_t done;
	int ret;

	if (mtd_mod_by_eb(instr->addr, mtd) || mtd_mod_by_eb(instr->len, mtd))
		return -EINVAL;

	ret = mnor_mtd_write(mtd, instr->addr, instr->len, &done, NULL);
	if (ret && done < instr->len)
		instr->fail_addr = instr->addr + done;

	return ret;
}

void mnor_set_io_calls(struct mtd_info *mtd)
{
	mtd->_read = mnor_mtd_read;
	mtd->_write = mnor_mtd_write;
	mtd->_erase = mnor_mtd_erase;
}
