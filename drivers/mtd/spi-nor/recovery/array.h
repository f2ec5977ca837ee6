/* SPDX-License-Identifier: GPL-2.0 */
/* Reading and writing the array from within an access. */
#ifndef SPI_NOR_RECOVERY_ARRAY_H
#define SPI_NOR_RECOVERY_ARRAY_H

#include <linux/mtd/pace.h>

#include "recovery.h"

#define SPI_NOR_SCRATCH_SIZE	SZ_4K

/**
 * struct spi_nor_array_ops - how a part stores data
 * @write: store the start of a range, in whole granules, and wait for that. Return how much.
 * @write_wrap: the size of the page or die at whose end a write may wrap
 * @rewrite: only for a part whose writes cannot set bits: replace a range within a page by
 *	erasing, and keep all else. The chip lock stays held.
 */
struct spi_nor_array_ops {
	int (*write)(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf);
	u32 write_wrap;
	int (*rewrite)(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf);
};

int spi_nor_array_init(struct spi_nor *nor, const struct spi_nor_array_ops *ops);
const struct spi_nor_array_ops *spi_nor_array_ops(struct spi_nor *nor);
u8 *spi_nor_scratch(struct spi_nor *nor);
struct mtd_pace *spi_nor_read_pace(struct spi_nor *nor);
struct mtd_pace *spi_nor_write_pace(struct spi_nor *nor);
u32 spi_nor_wire_rate(struct spi_nor *nor, enum spi_nor_protocol proto);
u32 spi_nor_usable_size(struct spi_nor *nor);
void spi_nor_set_usable_size(struct spi_nor *nor, u32 size);
int spi_nor_check_usable(struct spi_nor *nor, struct mtd_range range);
int spi_nor_read_array(struct spi_nor *nor, u32 addr, u32 len, u8 *buf);
int spi_nor_write_array(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf);
int spi_nor_verify(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf);

/* In flash, unlike MRAM, only an erase sets bits. */
static inline bool spi_nor_needs_erase(struct spi_nor *nor)
{
	return spi_nor_array_ops(nor)->rewrite;
}

#endif /* SPI_NOR_RECOVERY_ARRAY_H */
