// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: what surrounds a write. */

#include <linux/delay.h>

#include "avalanche.h"

/* The chip has no error flag. All that can be checked is that it is there. */
static int avalanche_check_presence(struct spi_mram_chip *chip)
{
	int sr = avalanche_read_status(chip);

	if (sr == -EPROTO) {
		spi_mram_count_write_error(chip);
		dev_err_ratelimited(chip->bus->dev, "the chip does not answer; check its supply\n");
	}

	return sr;
}

static int avalanche_write_enable(struct spi_mram_chip *chip, u32 addr,
				  struct mtd_range *protected)
{
	int ret, sr;

	ret = avalanche_set_latch(chip, true);
	if (ret)
		return ret;

	sr = avalanche_check_presence(chip);
	if (sr < 0)
		return sr;

	if (!(sr & AVALANCHE_SR_WEL)) {
		spi_mram_count_write_error(chip);
		dev_err_ratelimited(chip->bus->dev, "the chip refuses to write (status %02x); check its supply\n",
				    sr);
		return -EIO;
	}
	*protected = avalanche_protected_range(chip, sr);

	return 0;
}

/*
 * A board may be wrong to say that its controller sends long writes whole. One that cuts them
 * into pages opens the latch by itself, which shows if the first write goes with it closed.
 */
static bool avalanche_must_check_long_writes(struct spi_mram_chip *chip)
{
	struct avalanche *priv = chip->priv;

	return !priv->long_writes_checked && priv->write_enable == AVALANCHE_ENABLE_NEVER &&
	       !spi_mram_bus_is_known(chip->bus) &&
	       spi_mram_bus_can(chip->bus, SPI_MEM_LONG_WRITES);
}

static int avalanche_write_prepare(struct spi_mram_chip *chip)
{
	return avalanche_set_marker(chip, !avalanche_must_check_long_writes(chip));
}

static int avalanche_write_wait(struct spi_mram_chip *chip, u32 busy_us)
{
	struct avalanche *priv = chip->priv;
	u32 gap_ns = avalanche_write_gap_ns(chip->mode->write.proto);
	int sr;

	if (chip->bus->quirks.rest_ns < gap_ns)
		ndelay(gap_ns);

	/* In this mode a write closes the latch, just as a reset does. */
	if (priv->write_enable == AVALANCHE_ENABLE_EACH)
		priv->latch_open = false;
	priv->unconfirmed |= !priv->latch_open;
	if (priv->unconfirmed || spi_mram_bus_can(chip->bus, SPI_MEM_LONG_WRITES))
		return 0;

	/* This controller may open the latch for the next write by itself, and so hide a reset. */
	sr = avalanche_check_presence(chip);
	if (sr < 0)
		return sr;
	priv->latch_open = sr & AVALANCHE_SR_WEL;
	priv->unconfirmed = !priv->latch_open;

	return 0;
}

static int avalanche_write_confirm(struct spi_mram_chip *chip)
{
	struct avalanche *priv = chip->priv;
	int sr, ret;

	/* If the controller may send its own write enable, each write has had its check. */
	if (!priv->unconfirmed && !spi_mram_bus_can(chip->bus, SPI_MEM_LONG_WRITES))
		return 0;

	sr = avalanche_check_presence(chip);
	if (sr < 0)
		return sr;

	if (avalanche_must_check_long_writes(chip) && sr & AVALANCHE_SR_WEL) {
		spi_mram_count_write_error(chip);
		dev_err_ratelimited(chip->bus->dev, "the controller adds commands to writes, so %s is wrong\n",
				    spi_mem_ability_property(SPI_MEM_LONG_WRITES));
		return -EIO;
	}
	priv->long_writes_checked = true;

	if (!priv->unconfirmed && sr & AVALANCHE_SR_WEL)
		return 0;
	priv->unconfirmed = false;

	ret = avalanche_set_latch(chip, true);
	if (ret)
		return ret;

	return 1;
}

static bool avalanche_needs_read_back(const struct spi_mram_chip *chip)
{
	const struct avalanche *priv = chip->priv;

	return priv->unconfirmed;
}

static int avalanche_write_disable(struct spi_mram_chip *chip)
{
	return avalanche_set_latch(chip, false);
}

const struct spi_mram_write_ops avalanche_write_ops = {
	.enable = avalanche_write_enable,
	.prepare = avalanche_write_prepare,
	.wait_ready = avalanche_write_wait,
	.confirm = avalanche_write_confirm,
	.needs_read_back = avalanche_needs_read_back,
	.disable = avalanche_write_disable,
};
