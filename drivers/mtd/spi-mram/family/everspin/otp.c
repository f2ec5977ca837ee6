// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the OTP area (section 14). */

#include "everspin.h"

static int everspin_otp_load(struct spi_mram_chip *chip, u32 offset, u8 *buf, u32 len)
{
	int ret = everspin_select_die(chip, 0);

	if (ret)
		return ret;

	return everspin_read_area(chip, EMXXLX_OP_READ_OTP, chip->mode->hz, offset, buf, len);
}

static int everspin_otp_read(struct spi_mram_chip *chip, u8 *buf)
{
	return everspin_otp_load(chip, 0, buf, EMXXLX_OTP_SIZE);
}

static int everspin_otp_write(struct spi_mram_chip *chip, u32 offset, u8 *buf, u32 len)
{
	struct spi_mram_cmd cmd = everspin_cmd(chip, EVERSPIN_WRITE_OTP);
	u32 done, n;
	int ret;

	for (done = 0; done < len; done += n) {
		ret = spi_mram_bus_fit_small(chip->bus, &cmd, offset + done, len - done);
		if (ret < 0)
			return ret;

		n = ret;
		ret = everspin_store(chip, 0, EVERSPIN_WRITE_OTP, offset + done, buf + done, n);
		if (ret)
			return ret;
	}

	return 0;
}

static int everspin_otp_locked(struct spi_mram_chip *chip)
{
	u8 control;
	int ret;

	ret = everspin_otp_load(chip, EMXXLX_OTP_SIZE, &control, 1);
	if (ret)
		return ret;

	return !(control & EMXXLX_OTP_UNLOCKED);
}

static int everspin_otp_lock(struct spi_mram_chip *chip, u32 regions)
{
	u8 control = (u8)~EMXXLX_OTP_UNLOCKED;
	int locked = everspin_otp_locked(chip);

	if (locked < 0)
		return locked;
	if (locked)
		return 0;

	return everspin_otp_write(chip, EMXXLX_OTP_SIZE, &control, 1);
}

/* The control byte stays as it is, so the lock holds again afterwards. */
static int everspin_otp_override(struct spi_mram_chip *chip, bool on)
{
	struct everspin *priv = chip->priv;
	u8 misc = priv->vcr[EMXXLX_CR_MISC] | EMXXLX_MISC_OTP_LOCK;
	int ret;

	if (on)
		misc &= ~EMXXLX_MISC_OTP_LOCK;

	ret = everspin_set_cr(chip, false, EMXXLX_CR_MISC, misc);
	if (ret)
		return ret;

	priv->vcr[EMXXLX_CR_MISC] = misc;

	return 0;
}

static bool everspin_otp_is_overridden(const struct spi_mram_chip *chip)
{
	const struct everspin *priv = chip->priv;

	return !(priv->vcr[EMXXLX_CR_MISC] & EMXXLX_MISC_OTP_LOCK);
}

const struct spi_mram_otp_ops everspin_otp_ops = {
	.size = EMXXLX_OTP_SIZE,
	.region_size = EMXXLX_OTP_SIZE,
	.read = everspin_otp_read,
	.write = everspin_otp_write,
	.locked = everspin_otp_locked,
	.lock = everspin_otp_lock,
	.override = everspin_otp_override,
	.is_overridden = everspin_otp_is_overridden,
};
