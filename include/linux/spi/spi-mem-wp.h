/* SPDX-License-Identifier: GPL-2.0 */
/* What a board does with the pin that is both WP# and IO2. */
#ifndef __LINUX_SPI_MEM_WP_H
#define __LINUX_SPI_MEM_WP_H

#include <linux/spi/spi-mem-quirks.h>

/* Return whether the pin may be low for good, so that a guard could never be cleared again. */
static inline bool spi_mem_has_no_wp(struct spi_mem *mem, const struct spi_mem_quirks *quirks,
				     bool is_gpio)
{
	return device_property_read_bool(&mem->spi->dev, "no-wp") ||
	       (quirks->drives_wp_low && !is_gpio);
}

/* Return whether the board has declared enough lanes for the pin to carry data. */
static inline bool spi_mem_io2_is_data(struct spi_mem *mem)
{
	return mem->spi->mode & (SPI_TX_QUAD | SPI_RX_QUAD | SPI_TX_OCTAL | SPI_RX_OCTAL);
}

#endif /* __LINUX_SPI_MEM_WP_H */
