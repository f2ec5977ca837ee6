/* SPDX-License-Identifier: GPL-2.0 */
/* Arithmetic on ranges of the array. All empty ranges are equal. */
#ifndef SPI_MRAM_RANGE_H
#define SPI_MRAM_RANGE_H

#include <linux/minmax.h>
#include <linux/types.h>

struct spi_mram_range {
	u32 start;
	u32 len;
};

static inline u32 spi_mram_range_end(struct spi_mram_range range)
{
	return range.start + range.len;
}

static inline bool spi_mram_same(struct spi_mram_range a, struct spi_mram_range b)
{
	return a.len == b.len && (!a.len || a.start == b.start);
}

/* The number of bytes that are in both. */
static inline u32 spi_mram_overlap(struct spi_mram_range a, struct spi_mram_range b)
{
	u32 end = min(spi_mram_range_end(a), spi_mram_range_end(b));
	u32 start = max(a.start, b.start);

	return end > start ? end - start : 0;
}

/* Add @more to *@range. Return false if that would be two pieces. */
static inline bool spi_mram_range_add(struct spi_mram_range *range, struct spi_mram_range more)
{
	u32 len = range->len + more.len - spi_mram_overlap(*range, more);
	u32 end = max(spi_mram_range_end(*range), spi_mram_range_end(more));
	u32 start = min(range->start, more.start);

	if (!range->len)
		*range = more;
	else if (more.len && end - start != len)
		return false;
	else if (more.len)
		*range = (struct spi_mram_range) { start, len };

	return true;
}

/* Take @less out of *@range. Return false if that would leave two pieces. */
static inline bool spi_mram_range_remove(struct spi_mram_range *range, struct spi_mram_range less)
{
	u32 overlap = spi_mram_overlap(*range, less);

	if (less.start <= range->start)
		range->start += overlap;
	else if (overlap && spi_mram_range_end(less) < spi_mram_range_end(*range))
		return false;
	range->len -= overlap;

	return true;
}

#endif /* SPI_MRAM_RANGE_H */
