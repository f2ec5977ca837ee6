/* SPDX-License-Identifier: GPL-2.0 */
/* What a board does with the pin that is both WP# and IO2. */
#ifndef __LINUX_SPI_MEM_WP_H
#define __LINUX_SPI_MEM_WP_H

#include <linux/spi/spi-mem-quirks.h>

bool spi_mem_has_no_wp(struct spi_mem *mem, const struct spi_mem_quirks *quirks, bool is_gpio);
bool spi_mem_io2_is_data(struct spi_mem *mem);

#endif /* __LINUX_SPI_MEM_WP_H */
