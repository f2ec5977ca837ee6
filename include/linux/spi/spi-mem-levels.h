/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a piece of data can prove about the bus that carried it. A lane that is stuck or not
 * connected shows only if the data takes it to both levels. One byte repeated shows nothing,
 * since it looks the same early, late or from another address.
 */
#ifndef __LINUX_SPI_MEM_LEVELS_H
#define __LINUX_SPI_MEM_LEVELS_H

#include <linux/types.h>

/* The bits that have been 1 in any byte of some data, and those that have been 0 */
struct spi_mem_levels {
	u8 high;
	u8 low;
};

void spi_mem_add_levels(struct spi_mem_levels *levels, const u8 *data, u32 len);
u8 spi_mem_lanes_of(u8 bits, unsigned int lanes);
u8 spi_mem_toggled_lanes(struct spi_mem_levels levels, unsigned int lanes);
bool spi_mem_all_lanes_toggled(struct spi_mem_levels levels, unsigned int lanes);
bool spi_mem_is_varied(const u8 *data, u32 len);

#endif /* __LINUX_SPI_MEM_LEVELS_H */
