// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: switching the interface, and the reset that ends it. */

#include <linux/delay.h>

#include "avalanche.h"

/* tSRST */
#define AVALANCHE_RESET_US	50

/*
 * Some controllers take an opcode's lanes from its data phase, and so send one without data on
 * one lane. The chip would then miss the write enable.
 */
static int avalanche_check_lone_opcodes(struct spi_mram_chip *chip)
{
	int checked, ret;

	ret = avalanche_set_latch(chip, true);
	if (ret)
		return ret;

	checked = avalanche_check_reset(chip);
	ret = avalanche_set_latch(chip, false);
	if (checked)
		return checked;

	return ret;
}

/* Switch the chip to an interface, and check that it answers there. */
int avalanche_set_iface(struct spi_mram_chip *chip, const struct spi_mram_iface *iface)
{
	const struct spi_mram_control enter = { iface->id };
	struct avalanche *priv = chip->priv;
	int ret;

	if (chip->iface == iface)
		return 0;

	/* Whether the latch outlasts the switch is not stated: look before, and open it after. */
	if (priv->latch_open) {
		ret = avalanche_check_reset(chip);
		if (ret)
			return ret;
	}

	ret = spi_mram_control(chip, &enter, 0, NULL, 0);
	if (ret)
		return ret;
	chip->iface = iface;

	ret = avalanche_check_id(chip);
	if (ret || !priv->latch_open)
		return ret;

	return avalanche_set_latch(chip, true);
}

int avalanche_set_mode(struct spi_mram_chip *chip)
{
	const struct spi_mram_mode *mode = chip->mode;
	struct avalanche *priv = chip->priv;
	int ret;

	/* Only the user changes the latency, and the mode was chosen for it. */
	if (mode->read.dummy != chip->limits.dummy)
		return -EPROTO;

	/* The mode is not proven yet, and a garbled command must not find the latch open. */
	ret = avalanche_set_marker(chip, false);
	if (ret)
		return ret;
	priv->long_writes_checked = false;

	ret = avalanche_set_iface(chip, mode->iface);
	if (ret || mode->iface->proto.cmd == SPI_MRAM_1S || spi_mram_bus_is_known(chip->bus))
		return ret;

	return avalanche_check_lone_opcodes(chip);
}

/* Whether a reset ends DPI and QPI is not stated, so end them first. */
int avalanche_reset(struct spi_mram_chip *chip)
{
	struct avalanche *priv = chip->priv;
	int ret;

	priv->latch_open = false;
	ret = avalanche_set_iface(chip, spi_mram_plain_iface(chip));
	if (ret)
		return ret;

	ret = avalanche_command(chip, AVALANCHE_RESET_ENABLE);
	if (ret)
		return ret;

	/* The chip may have had the command even if the controller reports an error. */
	ret = avalanche_command(chip, AVALANCHE_RESET);
	fsleep(AVALANCHE_RESET_US);

	return ret;
}
