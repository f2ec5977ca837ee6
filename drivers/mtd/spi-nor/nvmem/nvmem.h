/* SPDX-License-Identifier: GPL-2.0 */
/* Writable nvmem, for a part whose writes replace bytes with no erase. */
#ifndef SPI_NOR_NVMEM_H
#define SPI_NOR_NVMEM_H

#include <linux/mtd/spi-nor.h>
#include <linux/spi/flash.h>

int spi_nor_register_with_nvmem(struct spi_nor *nor, const struct flash_platform_data *data);

#endif /* SPI_NOR_NVMEM_H */
