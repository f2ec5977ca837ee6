// SPDX-License-Identifier: GPL-2.0
/*
 * Checking the first writes in a mode, and repairing what they spoil.
 *
 * Data that goes out on fewer lanes than the chip listens on takes more clocks, so the
 * chip stores up to eight times as many bytes as were meant.
 */

#include "internal.h"

/* A checked write has at most this length. Garbled, it reaches so many times as far. */
#define SPI_NOR_CHECKED_LEN	128
#define SPI_NOR_SPREAD		8

/* So much more is compared on either side. */
#define SPI_NOR_MARGIN		16

#define SPI_NOR_MAX_RANGES	3

static_assert(2 * (SPI_NOR_SPREAD * SPI_NOR_CHECKED_LEN + 4 * SPI_NOR_MARGIN) <=
	      SPI_NOR_SCRATCH_SIZE);

/**
 * struct spi_nor_extent - the bytes that a garbled write could change
 * @ranges: where they are; the first holds the write itself. What they should
 *	contain is in &spi_nor_readback.saved, one after the other.
 * @nr_ranges: their number
 * @len: their total length
 */
struct spi_nor_extent {
	struct mtd_range ranges[SPI_NOR_MAX_RANGES];
	unsigned int nr_ranges;
	u32 len;
};

/**
 * struct spi_nor_readback - the check of a write
 * @saved: %SPI_NOR_SCRATCH_SIZE bytes, DMA-safe: what the write should leave in its extent
 * @checking: the write that is under way will be read back
 */
struct spi_nor_readback {
	u8 *saved;
	bool checking;
};

int spi_nor_readback_init(struct spi_nor *nor)
{
	struct spi_nor_readback *readback;

	readback = devm_kzalloc(nor->dev, sizeof(*readback), GFP_KERNEL);
	if (!readback)
		return -ENOMEM;

	readback->saved = devm_kmalloc(nor->dev, SPI_NOR_SCRATCH_SIZE, GFP_KERNEL);
	if (!readback->saved)
		return -ENOMEM;

	nor->params->readback = readback;

	return 0;
}

/* For a part's write: return whether it is going to be read back here anyway. */
bool spi_nor_will_read_back(struct spi_nor *nor)
{
	return nor->params->readback->checking;
}

static void spi_nor_add_range(struct spi_nor_extent *extent, u32 start, u32 end)
{
	extent->ranges[extent->nr_ranges++] = (struct mtd_range) { start, end - start };
	extent->len += end - start;
}

static void spi_nor_find_extent(struct spi_nor *nor, u32 addr, u32 len,
				struct spi_nor_extent *extent)
{
	u32 size = spi_nor_usable_size(nor), wrap = min(size, spi_nor_array_ops(nor)->write_wrap);
	u32 first = round_down(addr, wrap), limit = first + wrap;
	u32 start = round_down(addr, SPI_NOR_MARGIN);
	u32 end = round_up(addr + SPI_NOR_SPREAD * len + SPI_NOR_MARGIN, SPI_NOR_MARGIN);

	*extent = (struct spi_nor_extent) { };

	/* A flash stays within its page. */
	if (spi_nor_needs_erase(nor)) {
		spi_nor_add_range(extent, first, limit);
		return;
	}

	if (start)
		start -= SPI_NOR_MARGIN;
	spi_nor_add_range(extent, start, min(end, limit));
	if (end <= limit)
		return;

	/* At the end of a die, a write either wraps or goes on into the next. */
	spi_nor_add_range(extent, first, first + end - limit);
	if (wrap < size)
		spi_nor_add_range(extent, limit % size, limit % size + end - limit);
}

static int spi_nor_read_extent(struct spi_nor *nor, const struct spi_nor_extent *extent, u8 *buf)
{
	const struct mtd_range *range;
	int ret;

	for (range = extent->ranges; range < extent->ranges + extent->nr_ranges; range++) {
		ret = spi_nor_read_array(nor, range->start, range->len, buf);
		if (ret)
			return ret;
		buf += range->len;
	}

	return spi_nor_check_reset(nor);
}

/* The copy may be written back, and a dip in the supply need leave no trace: so read it twice. */
static int spi_nor_save_extent(struct spi_nor *nor, const struct spi_nor_extent *extent)
{
	int ret;

	ret = spi_nor_read_extent(nor, extent, nor->params->readback->saved);
	if (ret)
		return ret;

	ret = spi_nor_read_extent(nor, extent, spi_nor_scratch(nor));
	if (ret)
		return ret;

	return memcmp(nor->params->readback->saved, spi_nor_scratch(nor), extent->len) ? -EIO : 0;
}

static int spi_nor_overwrite(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u32 done;
	int ret;

	for (done = 0; done < len; done += ret) {
		ret = spi_nor_array_ops(nor)->write(nor, addr + done, len - done, buf + done);
		if (ret < 0)
			return ret;
	}

	return 0;
}

/* Make a range hold just some data, whatever it holds now. */
static int spi_nor_restore_range(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u32 i, first = len, end = 0;
	bool sets_bits = false;
	u8 *found = spi_nor_scratch(nor);
	int ret;

	ret = spi_nor_read_array(nor, addr, len, found);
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

	if (sets_bits && spi_nor_needs_erase(nor))
		ret = spi_nor_array_ops(nor)->rewrite(nor, addr, len, buf);
	else if (end)
		ret = spi_nor_overwrite(nor, addr + first, end - first, buf + first);
	if (ret)
		return ret;

	ret = spi_nor_read_array(nor, addr, len, found);
	if (ret)
		return ret;
	if (memcmp(found, buf, len))
		return -EIO;

	return spi_nor_check_reset(nor);
}

/* A chip in 8D takes no other write, so the read has to go too. */
static void spi_nor_reject_write(struct spi_nor *nor, const char *why)
{
	struct spi_nor_modes *modes = nor->params->modes;

	spi_nor_reject_mode(nor, modes->write, why);
	if (modes->write->proto == SNOR_PROTO_8_8_8_DTR) {
		modes->read->verdict = SPI_NOR_MODE_FAILED;
		modes->read->why = "it needs a write in the same protocol";
	}

	spi_nor_retry_proof(nor);
}

static int spi_nor_restore_ranges(struct spi_nor *nor, const struct mtd_range *ranges,
				  unsigned int count, const u8 *wanted)
{
	const struct mtd_range *range;
	int ret;

	ret = spi_nor_fall_back(nor);
	if (ret)
		return ret;

	for (range = ranges; range < ranges + count; range++) {
		ret = spi_nor_restore_range(nor, range->start, range->len, wanted);
		if (ret)
			return ret;
		wanted += range->len;
	}

	return 0;
}

/**
 * spi_nor_repair() - go back to one lane, and put some ranges right
 * @nor: the flash, in any state
 * @ranges: each of up to %SPI_NOR_SCRATCH_SIZE bytes; in a flash, within one page
 * @count: their number
 * @wanted: what they should hold, one after the other; not in spi_nor_scratch()
 *
 * Return: 0, or -EIO, which is logged.
 */
int spi_nor_repair(struct spi_nor *nor, const struct mtd_range *ranges, unsigned int count,
		   const u8 *wanted)
{
	unsigned int attempt;

	/* @wanted is the only copy, so a passing fault must not be the end of it. */
	for (attempt = 0; attempt < SPI_NOR_MAX_FAILURES; attempt++)
		if (!spi_nor_restore_ranges(nor, ranges, count, wanted))
			return 0;

	dev_err(nor->dev, "cannot repair a garbled write; check the data around %#x\n",
		(u32)ranges->start);

	return -EIO;
}

/* Store by one lane what the write should have left, and go on in the next mode down. */
static int spi_nor_step_down(struct spi_nor *nor, const struct spi_nor_extent *extent)
{
	int ret;

	spi_nor_reject_write(nor, "it writes wrong data");

	ret = spi_nor_repair(nor, extent->ranges, extent->nr_ranges, nor->params->readback->saved);
	if (ret)
		return ret;

	return spi_nor_negotiate(nor);
}

/* A fault has cut the check short, and the write may have spread all the same. */
static void spi_nor_abandon_write(struct spi_nor *nor, const struct spi_nor_extent *extent)
{
	if (!(spi_nor_quirks(nor)->can & SPI_MEM_ALL_LANES))
		spi_nor_repair(nor, extent->ranges, extent->nr_ranges,
			       nor->params->readback->saved);

	spi_nor_choose_proven(nor);
	spi_nor_fault(nor);
}

/*
 * A write has changed the array as it should, and the @after bytes beyond it are intact. Varied
 * data proves its mode. One byte repeated shows only that a run of that byte is safe to write.
 */
static void spi_nor_judge_write(struct spi_nor *nor, const u8 *stored, u32 len, u32 after)
{
	struct spi_nor_mode *write = nor->params->modes->write;
	struct spi_mem_levels levels = { };
	unsigned int lanes = spi_nor_lanes_shown(&levels, stored, len);

	/* A read may have shown the lanes that this data leaves at one level. */
	if (lanes) {
		lanes = max(lanes, spi_nor_mode_lanes(spi_nor_current_read(nor)));
		if (lanes >= spi_nor_mode_lanes(write))
			write->verdict = SPI_NOR_MODE_PROVEN;
		return;
	}

	if (spi_nor_quirks(nor)->can & SPI_MEM_ALL_LANES ||
	    memchr_inv(stored + len, stored[0], min(len, after))) {
		write->has_fill = true;
		write->fill = stored[0];
	}
}

/* Write the start of a range, and check it with its neighbours. Return how much, or an error. */
static int spi_nor_write_checked(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	struct spi_nor_readback *readback = nor->params->readback;
	struct spi_nor_mode *write = nor->params->modes->write;
	struct spi_nor_extent extent;
	bool changes = false;
	int written, ret, i;
	u8 *stored, value;

	len = min_t(u32, len, SPI_NOR_CHECKED_LEN);
	spi_nor_find_extent(nor, addr, len, &extent);
	ret = spi_nor_save_extent(nor, &extent);
	if (ret)
		return ret;

	/* The range itself is not protected, so a write that meets protection has spread. */
	readback->checking = true;
	ret = spi_nor_array_ops(nor)->write(nor, addr, len, buf);
	readback->checking = false;
	written = ret == -EROFS ? len : ret;
	if (written < 0) {
		if (++write->failures == SPI_NOR_MAX_FAILURES)
			spi_nor_reject_write(nor, "the write fails");
		spi_nor_abandon_write(nor, &extent);
		return written;
	}
	write->failures = 0;

	stored = readback->saved + (addr - extent.ranges[0].start);
	for (i = 0; i < written; i++) {
		value = spi_nor_needs_erase(nor) ? stored[i] & buf[i] : buf[i];
		changes |= stored[i] != value;
		stored[i] = value;
	}

	if (ret != -EROFS) {
		ret = spi_nor_read_extent(nor, &extent, spi_nor_scratch(nor));
		if (ret) {
			spi_nor_abandon_write(nor, &extent);
			return ret;
		}
	}

	if (ret || memcmp(spi_nor_scratch(nor), readback->saved, extent.len)) {
		ret = spi_nor_step_down(nor, &extent);
		if (ret)
			return ret;
	} else if (changes) {
		spi_nor_judge_write(nor, stored, written,
				    mtd_range_end(extent.ranges[0]) - (addr + written));
	}

	return written;
}

/* Return how much of the start of a write is a run of the byte that is known to be safe. */
static u32 spi_nor_fill_len(struct spi_nor *nor, u32 len, const u8 *buf)
{
	const struct spi_nor_mode *write = nor->params->modes->write;
	const u8 *change;

	if (!write->has_fill)
		return 0;

	len = min3(len, spi_nor_array_ops(nor)->write_wrap, (u32)SZ_64K);
	change = memchr_inv(buf, write->fill, len);
	if (change)
		len = change - buf;

	return round_down(len, spi_nor_granule(nor));
}

/**
 * spi_nor_write_in_mode() - write, with checks as long as the mode is not proven
 * @nor: the flash
 * @addr: where to start
 * @len: how many bytes, in whole granules
 * @buf: the data
 *
 * The modes may have changed afterwards.
 *
 * Return: how many bytes are stored, or a negative error code.
 */
int spi_nor_write_in_mode(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	int ret;
	u32 n;

	if (nor->params->modes->write->verdict == SPI_NOR_MODE_PROVEN)
		return spi_nor_array_ops(nor)->write(nor, addr, len, buf);

	n = spi_nor_fill_len(nor, len, buf);
	if (n)
		return spi_nor_array_ops(nor)->write(nor, addr, n, buf);

	/* Storing what is there already would prove nothing, and checks are slow. */
	n = min_t(u32, len, SPI_NOR_SCRATCH_SIZE);
	ret = spi_nor_read_array(nor, addr, n, spi_nor_scratch(nor));
	if (ret)
		return ret;
	if (memcmp(spi_nor_scratch(nor), buf, n))
		return spi_nor_write_checked(nor, addr, len, buf);

	ret = spi_nor_check_reset(nor);
	if (ret)
		return ret;

	return n;
}
