// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: single commands and register reads, in the present interface. */

#include <linux/delay.h>

#include "avalanche.h"

/* tEDPD or tENTHIB */
#define AVALANCHE_SLEEP_US	3

int avalanche_command(struct spi_mram_chip *chip, enum avalanche_control control)
{
	return spi_mram_control(chip, &avalanche_controls[control], 0, NULL, 0);
}

int avalanche_load(struct spi_mram_chip *chip, enum avalanche_control control, u8 addr, u8 *data,
		   u32 len)
{
	return spi_mram_control(chip, &avalanche_controls[control], addr, data, len);
}

/* A register has one address, so 65h has to get all of it in one transaction. */
bool avalanche_can_load(struct spi_mram_chip *chip, u8 addr, u32 len)
{
	struct spi_mram_cmd cmd = spi_mram_control_cmd(&avalanche_controls[AVALANCHE_READ_REG],
						       chip->iface, &chip->limits);

	if (len > (chip->bus->quirks.whole_read ?: SPI_MEM_WORD_SIZE))
		return false;

	return spi_mram_bus_fit(chip->bus, &cmd, addr, len) == len;
}

int avalanche_read_reg(struct spi_mram_chip *chip, u8 reg)
{
	return spi_mram_read_byte(chip, &avalanche_controls[AVALANCHE_READ_REG], reg);
}

/* Return a setting's value, or a negative error code. */
int avalanche_read_setting(struct spi_mram_chip *chip, u32 id)
{
	const struct spi_mram_field *field = avalanche_field(chip, id);
	int ret = avalanche_read_reg(chip, field->reg);

	if (ret < 0)
		return ret;

	return spi_mram_field_decode(field, ret);
}

int avalanche_sleep(struct spi_mram_chip *chip, bool system)
{
	int ret = avalanche_command(chip, system ? AVALANCHE_HIBERNATE : AVALANCHE_POWER_DOWN);

	udelay(AVALANCHE_SLEEP_US);

	return ret;
}

/* Any chip select of 50 ns ends either sleep state, in any interface. */
int avalanche_wake(struct spi_mram_chip *chip)
{
	int ret = avalanche_command(chip, AVALANCHE_WAKE);

	fsleep(AVALANCHE_WAKE_US);

	return ret;
}
