// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: the unique ID and the serial number. */

#include "avalanche.h"

static int avalanche_read_number(struct spi_mram_chip *chip, enum spi_mram_number which, u8 *buf)
{
	if (which == SPI_MRAM_SERIAL_NUMBER)
		return avalanche_load(chip, AVALANCHE_READ_SERIAL, 0, buf, SPI_MRAM_NUMBER_LEN);

	/* Not through 65h, whose byte order is not stated */
	return avalanche_load(chip, AVALANCHE_READ_UNIQUE_ID, 0, buf, SPI_MRAM_NUMBER_LEN);
}

static int avalanche_write_serial(struct spi_mram_chip *chip, u8 *buf)
{
	int sr = avalanche_read_reg(chip, AVALANCHE_SR);

	if (sr < 0)
		return sr;
	if (sr & AVALANCHE_SR_SERIAL_LOCK)
		return -EROFS;

	return avalanche_store(chip, AVALANCHE_WRITE_SERIAL, 0, buf, SPI_MRAM_NUMBER_LEN);
}

const struct spi_mram_identity_ops avalanche_identity_ops = {
	.grade = avalanche_grade,
	.read = avalanche_read_number,
	.write_serial = avalanche_write_serial,
};
