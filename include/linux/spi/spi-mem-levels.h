/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a piece of data can prove about the bus that carried it. A lane that is stuck or not
 * connected shows only if the data takes it to both levels. One byte repeated shows nothing,
 * since it looks the same early, late or from another address.
 */
#ifndef __LINUX_SPI_MEM_LEVELS_H
#define __LINUX_SPI_MEM_LEVELS_H

#include <linux/bits.h>
#include <linux/string.h>
#include <linux/types.h>

/* The bits that have been 1 in any byte of some data, and those that have been 0 */
struct spi_mem_levels {
	u8 high;
	u8 low;
};

static inline void spi_mem_add_levels(struct spi_mem_levels *levels, const u8 *data, u32 len)
{
	while (len--) {
		levels->high |= data[len];
		levels->low |= ~data[len];
	}
}

/* Return a mask of the lanes, out of @lanes, that carry any of the @bits of a byte. */
static inline u8 spi_mem_lanes_of(u8 bits, unsigned int lanes)
{
	unsigned int width;

	for (width = BITS_PER_BYTE / 2; width >= lanes; width /= 2)
		bits = (bits | bits >> width) & (BIT(width) - 1);

	return bits;
}

/* Return a mask of the lanes, out of @lanes, that have been both high and low. */
static inline u8 spi_mem_toggled_lanes(struct spi_mem_levels levels, unsigned int lanes)
{
	return spi_mem_lanes_of(levels.high, lanes) & spi_mem_lanes_of(levels.low, lanes);
}

static inline bool spi_mem_all_lanes_toggled(struct spi_mem_levels levels, unsigned int lanes)
{
	return spi_mem_toggled_lanes(levels, lanes) == BIT(lanes) - 1;
}

/* Return the offset of the first byte that differs from the next, or @len if all are alike. */
static inline u32 spi_mem_first_change(const u8 *data, u32 len)
{
	const u8 *change = memchr_inv(data, data[0], len);

	if (!change)
		return len;

	return change - data - 1;
}

static inline bool spi_mem_is_varied(const u8 *data, u32 len)
{
	return spi_mem_first_change(data, len) < len;
}

#endif /* __LINUX_SPI_MEM_LEVELS_H */
