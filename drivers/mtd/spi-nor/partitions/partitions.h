/* SPDX-License-Identifier: GPL-2.0 */
/* Advice on partitions that do not fit the erase size. */
#ifndef SPI_NOR_PARTITIONS_H
#define SPI_NOR_PARTITIONS_H

#include <linux/mtd/spi-nor.h>

void spi_nor_check_partition(struct spi_nor *nor, struct mtd_info *mtd);

#endif /* SPI_NOR_PARTITIONS_H */
