/* SPDX-License-Identifier: GPL-2.0 */
/* A part's own files in the "spi-nor" folder of sysfs. */
#ifndef SPI_NOR_GROUPS_H
#define SPI_NOR_GROUPS_H

#include <linux/mtd/spi-nor.h>
#include <linux/sysfs.h>

/* The name of each group in &spi_nor_flash_parameter.groups */
#define SPI_NOR_GROUP_NAME	"spi-nor"

int spi_nor_add_groups(struct spi_nor *nor);

#endif /* SPI_NOR_GROUPS_H */
