// SPDX-License-Identifier: GPL-2.0
/*
 * Avalanche ASxxxx204: following the chip's settings. All are non-volatile and a boot ROM may
 * rely on them, so the driver works with those that it finds.
 */

#include <linux/bitfield.h>
#include <linux/property.h>

#include "avalanche.h"

/*
 * Below a latency of 8, the OTP area is read at the slow clock. The chip cannot be asked for
 * its latency before the clock is chosen, so only the devicetree can rule that out.
 */
u32 avalanche_safe_hz(const struct spi_mram_chip *chip)
{
	u32 cycles = 0;

	device_property_read_u32(chip->bus->dev, AVALANCHE_LATENCY_PROPERTY, &cycles);
	if (cycles < AVALANCHE_MIN_LATENCY)
		return SPI_MRAM_SLOW_HZ;

	return AVALANCHE_WIDE_WAKE_MHZ * HZ_PER_MHZ;
}

static int avalanche_apply_latency(struct spi_mram_chip *chip)
{
	u32 cycles;
	int ret;

	if (!device_property_present(chip->bus->dev, AVALANCHE_LATENCY_PROPERTY))
		return 0;

	if (device_property_read_u32(chip->bus->dev, AVALANCHE_LATENCY_PROPERTY, &cycles) ||
	    !avalanche_latency_is_listed(cycles)) {
		dev_err(chip->bus->dev, AVALANCHE_LATENCY_PROPERTY " must be 0, or 8 to 15\n");
		return -EINVAL;
	}

	ret = avalanche_update_reg(chip, AVALANCHE_CR2, AVALANCHE_CR2_LATENCY, cycles);
	if (ret != -EPERM)
		return ret;

	dev_warn(chip->bus->dev, "cannot set the read latency while WP# is low\n");

	return 0;
}

static int avalanche_apply_properties(struct spi_mram_chip *chip)
{
	int ret;

	ret = avalanche_set_latch(chip, true);
	if (ret)
		return ret;

	ret = avalanche_apply_latency(chip);
	if (ret)
		return ret;

	return avalanche_check_reset(chip);
}

/* There is nothing volatile to choose, but the devicetree may ask for a latency. */
int avalanche_init_config(struct spi_mram_chip *chip)
{
	struct avalanche *priv = chip->priv;
	int applied, ret;

	if (priv->probed)
		return 0;

	applied = avalanche_apply_properties(chip);
	ret = avalanche_set_latch(chip, false);
	if (ret)
		return ret;

	return applied;
}

static void avalanche_set_limits(struct spi_mram_chip *chip)
{
	unsigned int mhz = avalanche_grade(chip->id).mhz;
	struct spi_mram_limits *limits = &chip->limits;

	limits->grade = mhz == 54;
	limits->max_hz = min_t(u32, limits->max_hz, mhz * HZ_PER_MHZ);

	/* DDR needs SPI mode 0 (Table 2). */
	if (chip->bus->mem->spi->mode & SPI_MODE_X_MASK)
		limits->max_dtr_lanes = 0;

	/* DPI and QPI gain only a few clocks, and may outlast a reset: so they are opt-in. */
	if (!device_property_read_bool(chip->bus->dev, "avalanche,dpi"))
		limits->barred_ifaces |= BIT(1);
	if (!device_property_read_bool(chip->bus->dev, "avalanche,qpi"))
		limits->barred_ifaces |= BIT(2);
}

static int avalanche_advise(struct spi_mram_chip *chip, int latency)
{
	int cr4 = avalanche_read_reg(chip, AVALANCHE_CR4);

	if (cr4 < 0)
		return cr4;

	if (!avalanche_latency_is_listed(latency) ||
	    (cr4 & ~AVALANCHE_CR4_WRITE_ENABLE) != AVALANCHE_CR4_ONE ||
	    FIELD_GET(AVALANCHE_CR4_WRITE_ENABLE, cr4) > AVALANCHE_ENABLE_FIRST)
		dev_warn(chip->bus->dev, "the registers hold reserved values; run mramctl factory-init\n");
	else if (!latency && !device_property_present(chip->bus->dev, AVALANCHE_LATENCY_PROPERTY))
		dev_info(chip->bus->dev, "reads are slow at latency 0; unless a boot ROM reads this chip, set "
			 AVALANCHE_LATENCY_PROPERTY "\n");

	return 0;
}

/* There is nothing volatile to set: just learn what the chip has. */
int avalanche_apply_config(struct spi_mram_chip *chip)
{
	struct avalanche *priv = chip->priv;
	int latency, wrap, write_enable, ret;

	avalanche_set_limits(chip);
	ret = avalanche_set_latch(chip, true);
	if (ret)
		return ret;

	latency = avalanche_read_setting(chip, SPI_MRAM_SET_READ_LATENCY);
	if (latency < 0)
		return latency;

	wrap = avalanche_read_setting(chip, SPI_MRAM_SET_WRAP);
	if (wrap < 0)
		return wrap;

	write_enable = avalanche_read_setting(chip, SPI_MRAM_SET_WRITE_ENABLE);
	if (write_enable < 0)
		return write_enable;

	ret = avalanche_check_reset(chip);
	if (ret)
		return ret;

	ret = avalanche_set_latch(chip, false);
	if (ret)
		return ret;

	chip->limits.dummy = latency;
	chip->array.read_wrap = wrap;
	priv->write_enable = write_enable;

	if (priv->probed)
		return 0;
	priv->probed = true;

	return avalanche_advise(chip, latency);
}

const char *avalanche_slow_setting(const struct spi_mram_chip *chip)
{
	bool quad = spi_mram_bus_has_quad(chip->bus);

	if (chip->limits.dummy < AVALANCHE_MIN_LATENCY)
		return "read-latency: fast reads need 8 or more; see " AVALANCHE_LATENCY_PROPERTY;
	if (chip->limits.dummy < AVALANCHE_MIN_QUAD_LATENCY && quad)
		return "read-latency: four lanes need 12 or more; see " AVALANCHE_LATENCY_PROPERTY;

	return NULL;
}
