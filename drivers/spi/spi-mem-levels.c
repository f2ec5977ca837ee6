// SPDX-License-Identifier: GPL-2.0
/* What a piece of data can prove about a bus; see <linux/spi/spi-mem-levels.h>. */

#include <linux/bits.h>
#include <linux/export.h>
#include <linux/spi/spi-mem-levels.h>
#include <linux/string.h>

void spi_mem_add_levels(struct spi_mem_levels *levels, const u8 *data, u32 len)
{
	while (len--) {
		levels->high |= data[len];
		levels->low |= ~data[len];
	}
}
EXPORT_SYMBOL_GPL(spi_mem_add_levels);

/* Return a mask of the lanes, out of @lanes, that carry any of the @bits of a byte. */
u8 spi_mem_lanes_of(u8 bits, unsigned int lanes)
{
	unsigned int width;

	for (width = BITS_PER_BYTE / 2; width >= lanes; width /= 2)
		bits = (bits | bits >> width) & (BIT(width) - 1);

	return bits;
}
EXPORT_SYMBOL_GPL(spi_mem_lanes_of);

/* Return a mask of the lanes, out of @lanes, that have been both high and low. */
u8 spi_mem_toggled_lanes(struct spi_mem_levels levels, unsigned int lanes)
{
	return spi_mem_lanes_of(levels.high, lanes) & spi_mem_lanes_of(levels.low, lanes);
}
EXPORT_SYMBOL_GPL(spi_mem_toggled_lanes);

bool spi_mem_all_lanes_toggled(struct spi_mem_levels levels, unsigned int lanes)
{
	return spi_mem_toggled_lanes(levels, lanes) == BIT(lanes) - 1;
}
EXPORT_SYMBOL_GPL(spi_mem_all_lanes_toggled);

bool spi_mem_is_varied(const u8 *data, u32 len)
{
	return memchr_inv(data, data[0], len);
}
EXPORT_SYMBOL_GPL(spi_mem_is_varied);
