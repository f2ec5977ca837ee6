// SPDX-License-Identifier: GPL-2.0
/* The unique ID and the serial number, of a family that has them. */

#include <linux/string.h>

#include "feature.h"

int spi_mram_read_number(struct spi_mram_access *access, enum spi_mram_number which, u8 *buf)
{
	struct spi_mram_chip *chip;
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	chip = spi_mram_link_chip(link);
	ret = chip->family->identity->read(chip, which, buf);

	return spi_mram_end(access, ret);
}

static int spi_mram_store_serial(struct spi_mram_chip *chip, u8 *buf)
{
	const struct spi_mram_identity_ops *identity = chip->family->identity;
	u8 now[SPI_MRAM_NUMBER_LEN];
	int ret;

	ret = identity->read(chip, SPI_MRAM_SERIAL_NUMBER, now);
	if (ret)
		return ret;
	if (!memcmp(now, buf, sizeof(now)))
		return 0;

	ret = identity->write_serial(chip, buf);
	if (ret)
		return ret;

	ret = identity->read(chip, SPI_MRAM_SERIAL_NUMBER, now);
	if (ret)
		return ret;
	if (memcmp(now, buf, sizeof(now)))
		return -EIO;

	return 0;
}

int spi_mram_write_serial(struct spi_mram_access *access, u8 *buf)
{
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_store_serial(spi_mram_link_chip(link), buf);

	return spi_mram_end(access, ret);
}
