// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the OTP area (section 14). */

#include "everspin.h"

static int everspin_otp_load(struct spi_mram *mram, u32 offset, u8 *buf, u32 len)
{
	int ret = everspin_select_die(mram, 0);

	if (ret)
		return ret;

	return everspin_read_area(mram, EVERSPIN_OP_READ_OTP, mram->mode.hz, offset, buf, len);
}

static int everspin_otp_read(struct spi_mram *mram, u8 *buf)
{
	return everspin_otp_load(mram, 0, buf, EVERSPIN_OTP_SIZE);
}

static int everspin_otp_write(struct spi_mram *mram, u32 offset, u8 *buf, u32 len)
{
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_WRITE_OTP);
	u32 done, n;
	int ret;

	for (done = 0; done < len; done += n) {
		ret = spi_mram_bus_fit_small(&mram->bus, &cmd, offset + done, len - done);
		if (ret < 0)
			return ret;

		n = ret;
		ret = everspin_store(mram, 0, EVERSPIN_WRITE_OTP, offset + done, buf + done, n);
		if (ret)
			return ret;
	}

	return 0;
}

static int everspin_otp_locked(struct spi_mram *mram)
{
	u8 control;
	int ret;

	ret = everspin_otp_load(mram, EVERSPIN_OTP_SIZE, &control, 1);
	if (ret)
		return ret;

	return !(control & EVERSPIN_OTP_UNLOCKED);
}

static int everspin_otp_lock(struct spi_mram *mram, u32 regions)
{
	u8 control = (u8)~EVERSPIN_OTP_UNLOCKED;
	int locked = everspin_otp_locked(mram);

	return locked ? min(locked, 0) : everspin_otp_write(mram, EVERSPIN_OTP_SIZE, &control, 1);
}

/* The control byte stays as it is, so the lock holds again afterwards. */
static int everspin_otp_override(struct spi_mram *mram, bool on)
{
	struct everspin *chip = mram->priv;
	u8 misc = chip->vcr[EVERSPIN_CR_MISC] | EVERSPIN_MISC_OTP_LOCK;
	int ret;

	if (on)
		misc &= ~EVERSPIN_MISC_OTP_LOCK;

	ret = everspin_set_cr(mram, false, EVERSPIN_CR_MISC, misc);
	if (ret)
		return ret;

	chip->vcr[EVERSPIN_CR_MISC] = misc;
	mram->otp_override = on;

	return 0;
}

const struct spi_mram_otp_ops everspin_otp_ops = {
	.size = EVERSPIN_OTP_SIZE,
	.region_size = EVERSPIN_OTP_SIZE,
	.read = everspin_otp_read,
	.write = everspin_otp_write,
	.locked = everspin_otp_locked,
	.lock = everspin_otp_lock,
	.override = everspin_otp_override,
};
