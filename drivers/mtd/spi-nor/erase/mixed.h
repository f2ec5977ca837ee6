/* SPDX-License-Identifier: GPL-2.0 */
/* Erasing a range by the fastest mix of a part's erase commands. */
#ifndef SPI_NOR_ERASE_MIXED_H
#define SPI_NOR_ERASE_MIXED_H

#include "../recovery/request.h"
#include "plan.h"

/**
 * struct spi_nor_erase_ops - how a part erases; its late_init sets these
 * @erasers: its erase commands
 * @erase: run one of those, and wait for it
 */
struct spi_nor_erase_ops {
	const struct spi_nor_eraser *erasers;
	int (*erase)(struct spi_nor *nor, const struct spi_nor_eraser *eraser, u32 addr);
};

int spi_nor_erase_mixed(struct spi_nor *nor, struct spi_nor_request *req);

#endif /* SPI_NOR_ERASE_MIXED_H */
