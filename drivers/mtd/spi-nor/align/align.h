/* SPDX-License-Identifier: GPL-2.0 */
/* Reads that cannot go to the flash as they are. */
#ifndef SPI_NOR_ALIGN_H
#define SPI_NOR_ALIGN_H

#include "../bus/bus.h"

int spi_nor_align_init(struct spi_nor *nor);
void spi_nor_set_read_align(struct spi_nor *nor, u32 align);
void spi_nor_set_read_boundary(struct spi_nor *nor, u32 boundary);
u32 spi_nor_read_boundary(struct spi_nor *nor);
bool spi_nor_read_is_unaligned(struct spi_nor *nor, u32 addr, u32 len);
int spi_nor_read_unaligned(struct spi_nor *nor, u32 addr, u32 len, u8 *buf);

#endif /* SPI_NOR_ALIGN_H */
