// SPDX-License-Identifier: GPL-2.0
/*
 * Reads that cannot go to the flash as they are: a read command may need an aligned address or
 * an even length, wrap at the end of a die, or have dummy cycles that fill no whole bytes. A
 * controller may be fit only for short reads.
 */

#include "align.h"

/* Some controllers move only one byte of a read that is shorter than this, or not so aligned. */
#define SPI_NOR_EDGE_LEN	16

/**
 * struct spi_nor_align - what the read in use asks of a range
 * @addr: its address is a multiple of this power of two
 * @boundary: it crosses no multiple of this power of two
 */
struct spi_nor_align {
	u32 addr;
	u32 boundary;
};

/* After the scan; no limit applies until one is set. */
int spi_nor_align_init(struct spi_nor *nor)
{
	struct spi_nor_align *align;

	align = devm_kzalloc(nor->dev, sizeof(*align), GFP_KERNEL);
	if (!align)
		return -ENOMEM;

	align->addr = 1;
	align->boundary = nor->mtd.size;
	nor->params->align = align;

	return 0;
}

void spi_nor_set_read_align(struct spi_nor *nor, u32 align)
{
	nor->params->align->addr = align;
}

void spi_nor_set_read_boundary(struct spi_nor *nor, u32 boundary)
{
	nor->params->align->boundary = boundary;
}

u32 spi_nor_read_boundary(struct spi_nor *nor)
{
	return nor->params->align->boundary;
}

/* Return the most that one read at @addr may have. */
static u32 spi_nor_max_read_len(struct spi_nor *nor, u32 addr)
{
	u32 boundary = spi_nor_read_boundary(nor);

	return min_not_zero(boundary - (addr & (boundary - 1)), spi_nor_quirks(nor)->max_read);
}

/* Return the dummy cycles that are left over from whole bytes, which happens only on one lane. */
static unsigned int spi_nor_read_shift(struct spi_nor *nor)
{
	if (nor->read_proto != SNOR_PROTO_1_1_1)
		return 0;

	return nor->read_dummy % BITS_PER_BYTE;
}

/* Return whether a read has to go through spi_nor_read_unaligned(). */
bool spi_nor_read_is_unaligned(struct spi_nor *nor, u32 addr, u32 len)
{
	const struct spi_nor_align *align = nor->params->align;

	if (!align)
		return false;

	return !IS_ALIGNED(addr, align->addr) || !IS_ALIGNED(len, spi_nor_granule(nor)) ||
	       len > spi_nor_max_read_len(nor, addr) || spi_nor_read_shift(nor);
}

/* spi-mem sends whole bytes of dummy cycles, so the other cycles come in ahead of the data. */
static int spi_nor_read_shifted(struct spi_nor *nor, u32 addr, u32 len, u8 *buf)
{
	u32 raw_len = min3(len + 1, spi_nor_quirks(nor)->whole_read, (u32)PAGE_SIZE);
	unsigned int shift = spi_nor_read_shift(nor);
	u8 *raw = nor->bouncebuf;
	int ret, i;

	ret = spi_nor_read_once(nor, addr, raw_len, raw);
	if (ret < 2)
		return -EIO;

	for (i = 0; i < ret - 1; i++)
		buf[i] = get_unaligned_be16(raw + i) >> (BITS_PER_BYTE - shift);

	return ret - 1;
}

/* Read the aligned block that holds @addr, and copy out what is wanted of it. */
static int spi_nor_read_edge(struct spi_nor *nor, u32 addr, u32 len, u8 *buf)
{
	u32 align = nor->params->align->addr;
	u32 head = addr % SPI_NOR_EDGE_LEN;
	u8 edge[SPI_NOR_EDGE_LEN];
	int ret;

	ret = spi_nor_read_once(nor, addr - head, sizeof(edge), edge);
	if (ret < 0)
		return ret;

	/* The controller moves less than that; start as near as the command allows. */
	if (ret <= head) {
		head = addr & (align - 1);
		ret = spi_nor_read_once(nor, addr - head, align, edge);
		if (ret <= (int)head)
			return -EIO;
	}

	len = min(len, ret - head);
	memcpy(buf, edge + head, len);

	return len;
}

/* Read the start of any range. Return how much, or -EIO. */
int spi_nor_read_unaligned(struct spi_nor *nor, u32 addr, u32 len, u8 *buf)
{
	u32 granule = spi_nor_granule(nor);

	len = min(len, spi_nor_max_read_len(nor, addr));
	if (spi_nor_read_shift(nor))
		return spi_nor_read_shifted(nor, addr, len, buf);
	if (!IS_ALIGNED(addr, nor->params->align->addr) || len < granule)
		return spi_nor_read_edge(nor, addr, len, buf);

	return spi_nor_read_once(nor, addr, round_down(len, granule), buf);
}
