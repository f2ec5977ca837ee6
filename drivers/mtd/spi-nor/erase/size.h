/* SPDX-License-Identifier: GPL-2.0 */
/* The erase size that a board asks for, on a flash with mixed erases. */
#ifndef SPI_NOR_ERASE_SIZE_H
#define SPI_NOR_ERASE_SIZE_H

#include <linux/mtd/spi-nor.h>

u32 spi_nor_min_erase_size(const struct spi_nor *nor);
int spi_nor_erase_size_init(struct spi_nor *nor);

#endif /* SPI_NOR_ERASE_SIZE_H */
