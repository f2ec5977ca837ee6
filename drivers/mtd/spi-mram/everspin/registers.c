// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: register access, in whichever interface the chip is in. */

#include "everspin.h"

int everspin_command(struct spi_mram *mram, enum everspin_control control)
{
	return spi_mram_control(mram, &everspin_controls[control], 0, NULL, 0);
}

/* Read a one-byte register that has no address. */
int everspin_read_reg(struct spi_mram *mram, enum everspin_control control)
{
	u8 value;

	return spi_mram_control(mram, &everspin_controls[control], 0, &value, 1) ?: value;
}

/* Status, flags and some commands act on the selected die (section 5.10). */
int everspin_select_die(struct spi_mram *mram, unsigned int die)
{
	struct everspin *chip = mram->priv;
	u8 value = die;
	int ret;

	if (spi_mram_dies(mram) == 1 || chip->die == die)
		return 0;

	chip->die = EVERSPIN_DIE_UNKNOWN;
	ret = spi_mram_control(mram, &everspin_controls[EVERSPIN_WRITE_DIE], 0, &value, 1) ?:
	      everspin_read_reg(mram, EVERSPIN_READ_DIE);
	if (ret < 0)
		return ret;
	if ((ret & GENMASK(1, 0)) != die)
		return -EPROTO;
	chip->die = die;

	return 0;
}

/* For commands that may or may not reach the other dies. Ends on die 0. */
int everspin_command_all_dies(struct spi_mram *mram, enum everspin_control control)
{
	unsigned int die = spi_mram_dies(mram);
	int ret = 0;

	while (!ret && die--)
		ret = everspin_select_die(mram, die) ?: everspin_command(mram, control);

	return ret;
}

/* Wait for the selected die, and return its flag status. */
int everspin_wait_ready(struct spi_mram *mram, u32 busy_us)
{
	struct spi_mram_cmd cmd = spi_mram_control_cmd(&everspin_controls[EVERSPIN_READ_FSR],
						       mram->iface, &mram->limits);

	return spi_mram_bus_poll(&mram->bus, &cmd, EVERSPIN_FSR_READY, EVERSPIN_FSR_READY,
				 busy_us);
}

/* In 8D, configuration registers go in pairs that start at an even address. */
static int everspin_access_vcrs(struct spi_mram *mram, enum everspin_control control,
				u8 reg, u8 *pair)
{
	unsigned int granule = spi_mram_granule(mram->iface->proto.data);
	u8 first = round_down(reg, granule);

	return spi_mram_control(mram, &everspin_controls[control], first,
				pair + first % 2, granule);
}

int everspin_read_vcr(struct spi_mram *mram, u8 reg)
{
	u8 pair[2];

	return everspin_access_vcrs(mram, EVERSPIN_READ_VCR, reg, pair) ?: pair[reg % 2];
}

/* Write a volatile register. The caller checks it, and closes the write latches. */
int everspin_send_vcr(struct spi_mram *mram, u8 reg, u8 value)
{
	u8 pair[2];
	int ret;

	ret = everspin_access_vcrs(mram, EVERSPIN_READ_VCR, reg, pair) ?:
	      everspin_command_all_dies(mram, EVERSPIN_WRITE_ENABLE);
	if (ret)
		return ret;
	pair[reg % 2] = value;

	return everspin_access_vcrs(mram, EVERSPIN_WRITE_VCR, reg, pair);
}

/* Change bits of a volatile register, unless they are right already, and check. */
int everspin_update_vcr(struct spi_mram *mram, u8 reg, u8 mask, u8 value)
{
	int ret;

	ret = everspin_read_vcr(mram, reg);
	if (ret < 0 || (ret & mask) == value)
		return min(ret, 0);

	ret = everspin_send_vcr(mram, reg, (ret & ~mask) | value) ?:
	      everspin_command_all_dies(mram, EVERSPIN_WRITE_DISABLE) ?:
	      everspin_read_vcr(mram, reg);
	if (ret < 0)
		return ret;

	return (ret & mask) == value ? 0 : -EPROTO;
}
