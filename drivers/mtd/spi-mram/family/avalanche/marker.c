// SPDX-License-Identifier: GPL-2.0
/*
 * Avalanche ASxxxx204: recognising a reset.
 *
 * In plain SPI the write latch is all that a reset changes. So it is the marker: it is kept
 * open while the chip is in use, and is found closed after an outage of any length.
 */

#include <linux/string.h>

#include "avalanche.h"

/* The byte order of 65h is not stated. */
static bool avalanche_is_our_id(struct spi_mram_chip *chip, const u8 *id)
{
	u32 expected = get_unaligned_be32(chip->id);

	return get_unaligned_be32(id) == expected || get_unaligned_le32(id) == expected;
}

/* Return -EPROTO unless the chip gives its ID, which undriven lanes cannot spell. */
int avalanche_check_id(struct spi_mram_chip *chip)
{
	u8 id[AVALANCHE_ID_LEN];
	int ret;

	if (avalanche_can_load(chip, AVALANCHE_REG_ID, sizeof(id)))
		ret = avalanche_load(chip, AVALANCHE_READ_REG, AVALANCHE_REG_ID, id, sizeof(id));
	else
		ret = avalanche_load(chip, AVALANCHE_READ_ID, 0, id, sizeof(id));
	if (ret)
		return ret;

	return avalanche_is_our_id(chip, id) ? 0 : -EPROTO;
}

/* Return the status register, or -EPROTO if it has not come from the chip. */
int avalanche_read_status(struct spi_mram_chip *chip)
{
	int sr, ret;

	sr = avalanche_read_reg(chip, AVALANCHE_SR);
	if (sr < 0)
		return sr;

	/* One undriven lane reads all ones or all zeros. Several can spell an open latch. */
	if (chip->iface->proto.data == SPI_MRAM_1S &&
	    (sr & (AVALANCHE_SR_WEL | AVALANCHE_SR_RESERVED)) == AVALANCHE_SR_WEL)
		return sr;

	ret = avalanche_check_id(chip);
	if (ret)
		return ret;

	return sr & AVALANCHE_SR_RESERVED ? -EPROTO : sr;
}

int avalanche_check_reset(struct spi_mram_chip *chip)
{
	struct avalanche *priv = chip->priv;
	int sr;

	if (!priv->latch_open)
		return avalanche_check_id(chip);

	sr = avalanche_read_status(chip);
	if (sr < 0)
		return sr;

	return sr & AVALANCHE_SR_WEL ? 0 : -EPROTO;
}

int avalanche_set_latch(struct spi_mram_chip *chip, bool open)
{
	struct avalanche *priv = chip->priv;
	int ret;

	ret = avalanche_command(chip, open ? AVALANCHE_WRITE_ENABLE : AVALANCHE_WRITE_DISABLE);

	/* After an error it may be either, and has to be closed again. */
	priv->latch_open = open || ret;

	return ret;
}

int avalanche_set_marker(struct spi_mram_chip *chip, bool on)
{
	struct avalanche *priv = chip->priv;

	if (priv->latch_open == on)
		return 0;

	return avalanche_set_latch(chip, on);
}
