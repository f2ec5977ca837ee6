/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping a flash on spi-mem in memory for as long as its MTD device is open. */
#ifndef SPI_NOR_LIFETIME_H
#define SPI_NOR_LIFETIME_H

#include <linux/mtd/spi-nor.h>

struct spi_nor *spi_nor_alloc(struct spi_mem *spimem);
void *spi_nor_zalloc(struct spi_nor *nor, size_t size);
int spi_nor_keep_name(struct spi_nor *nor);
int spi_nor_get(struct spi_nor *nor);
void spi_nor_put(struct spi_nor *nor);

#endif /* SPI_NOR_LIFETIME_H */
