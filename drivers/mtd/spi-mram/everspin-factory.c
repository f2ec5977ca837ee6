// SPDX-License-Identifier: GPL-2.0
/*
 * Everspin EMxxLX: factory initialisation (section 5.8), which drives every
 * non-volatile bit both ways, twice. The datasheet does not give the sequence;
 * see Documentation/everspin.rst.
 */

#include <linux/string.h>

#include "everspin.h"

/* Return -EPROTO unless each die is in factory mode, or out of it. A reset ends the mode. */
static int everspin_check_factory_mode(struct spi_mram_chip *chip, bool on)
{
	unsigned int die;
	int ret;

	for (die = 0; die < chip->nr_dies; die++) {
		ret = everspin_read_cr(chip, die, EVERSPIN_VCR, EMXXLX_CR_FACTORY);
		if (ret < 0)
			return ret;
		if (ret != on)
			return -EPROTO;
	}

	return everspin_check_reset(chip);
}

static int everspin_factory_mode(struct spi_mram_chip *chip, bool on)
{
	int ret;

	ret = everspin_write_cr(chip, EVERSPIN_VCR, EMXXLX_CR_FACTORY, on ? EMXXLX_FACTORY_KEY : 0);
	if (ret)
		return ret;

	return everspin_check_factory_mode(chip, on);
}

/* Here and below, a register is written even if it seems to hold the value. */
static int everspin_set_status(struct spi_mram_chip *chip, u8 sr)
{
	unsigned int die;
	int ret;

	for (die = 0; die < chip->nr_dies; die++) {
		ret = everspin_store(chip, die, EMXXLX_OP_WRITE_SR, 0, &sr, 1);
		if (ret)
			return ret;

		ret = everspin_read_die_reg(chip, die, EMXXLX_OP_READ_SR);
		if (ret < 0)
			return ret;
		if (!((ret ^ sr) & EMXXLX_SR_WRITABLE))
			continue;

		/* WP# is to blame only if the chip has not been reset. */
		if (ret & EMXXLX_SR_HARDWARE && !everspin_check_reset(chip))
			return -EPERM;

		return -EPROTO;
	}

	return 0;
}

/*
 * The status register is delivered as zeros, so it gets the inverse of @value. With WP# low, all
 * ones would protect the chip for good: so first try the guard bit with nothing protected. If
 * the pin is known to be low, leave that bit out.
 */
static int everspin_fill_status(struct spi_mram_chip *chip, u8 value)
{
	int ret;

	if (chip->pins.no_wp)
		return everspin_set_status(chip, ~value & ~EMXXLX_SR_HARDWARE);

	ret = everspin_set_status(chip, EMXXLX_SR_HARDWARE);
	if (ret)
		return ret;

	ret = everspin_set_status(chip, 0);
	if (ret)
		return ret;

	return everspin_set_status(chip, ~value);
}

static int everspin_fill_nvcrs(struct spi_mram_chip *chip, u8 value)
{
	int reg, ret;

	for (reg = 0; reg < EMXXLX_NR_NVCRS; reg++) {
		ret = everspin_write_cr(chip, EVERSPIN_NVCR, reg, value);
		if (ret)
			return ret;

		ret = everspin_read_stored(chip, reg);
		if (ret < 0)
			return ret;
		if (ret != value)
			return -EPROTO;
	}

	return 0;
}

/* This includes the control byte, so zeros lock the area. */
static int everspin_fill_otp(struct spi_mram_chip *chip, u8 value)
{
	const struct spi_mram_otp_ops *otp = chip->family->otp;
	u8 area[EMXXLX_OTP_SIZE + 1];
	int locked, ret;

	ret = otp->override(chip, true);
	if (ret)
		return ret;

	memset(area, value, sizeof(area));
	ret = otp->write(chip, 0, area, sizeof(area));
	if (ret)
		return ret;

	ret = otp->override(chip, false);
	if (ret)
		return ret;

	ret = otp->read(chip, area);
	if (ret)
		return ret;

	locked = otp->locked(chip);
	if (locked < 0)
		return locked;
	if (locked != !value || memchr_inv(area, value, EMXXLX_OTP_SIZE))
		return -EPROTO;

	return 0;
}

static int everspin_erase_die(struct spi_mram_chip *chip, u32 addr)
{
	const struct spi_mram_ops *ops = chip->family->ops;
	struct mtd_range protected;
	int ret;

	ret = ops->write_enable(chip, addr, &protected);
	if (ret)
		return ret;

	ret = spi_mram_send(chip, EMXXLX_OP_ERASE_DIE);
	if (ret)
		return ret;

	ret = ops->wait_ready(chip, EMXXLX_ERASE_DIE_US);
	if (ret)
		return ret;

	return ops->write_disable(chip);
}

static int everspin_fill_array(struct spi_mram_chip *chip, u8 value)
{
	struct everspin *priv = chip->priv;
	u8 misc = everspin_encode(SPI_MRAM_SET_ERASE_VALUE, value, priv->vcr[EMXXLX_CR_MISC]);
	u32 addr;
	int ret;

	ret = everspin_set_cr(chip, EVERSPIN_VCR, EMXXLX_CR_MISC, misc);
	if (ret)
		return ret;

	for (addr = 0; addr < chip->part->size; addr += EMXXLX_DIE_SIZE) {
		ret = everspin_erase_die(chip, addr);
		if (ret)
			return ret;
	}

	return 0;
}

static int everspin_fill_all(struct spi_mram_chip *chip)
{
	static int (*const fills[])(struct spi_mram_chip *chip, u8 value) = {
		everspin_fill_status, everspin_fill_nvcrs, everspin_fill_otp, everspin_fill_array,
	};
	static const u8 values[] = { 0x00, 0xff, 0x00, 0xff };
	unsigned int i, j;
	int ret;

	for (i = 0; i < ARRAY_SIZE(fills); i++) {
		for (j = 0; j < ARRAY_SIZE(values); j++) {
			ret = fills[i](chip, values[j]);
			if (ret)
				return ret;
		}
	}

	return 0;
}

int everspin_factory_init(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	int ret;

	/* Work in plain SPI, with default settings, and dummy cycles that allow any clock. */
	memset(priv->vcr, U8_MAX, sizeof(priv->vcr));
	priv->vcr[EMXXLX_CR_DUMMY] = 8;
	chip->limits.addr_len = 3;
	ret = everspin_write_settings(chip);
	if (ret)
		return ret;

	ret = everspin_set_iface(chip, chip->family->ifaces);
	if (ret)
		return ret;

	ret = everspin_factory_mode(chip, true);
	if (ret)
		return ret;

	ret = everspin_fill_all(chip);
	if (ret)
		return ret;

	ret = everspin_check_factory_mode(chip, true);
	if (ret)
		return ret;

	ret = everspin_factory_mode(chip, false);
	if (ret)
		return ret;

	return everspin_clear_interrupts(chip, EMXXLX_INT_POWER_ON_ERROR);
}
