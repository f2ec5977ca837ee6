// SPDX-License-Identifier: GPL-2.0
/* What users do to the chip as a whole: settings, reset, tuning, initialisation. */

#include <linux/string.h>

#include "core.h"

int spi_mram_read_register(struct spi_mram *mram, struct spi_mram_register *reg)
{
	int ret;

	ret = spi_mram_begin(mram) ?:
	      mram->family->config->read_register(mram, reg->space, reg->address);
	reg->value = ret;

	return spi_mram_end_read(mram, min(ret, 0));
}

int spi_mram_get_setting(struct spi_mram *mram, struct spi_mram_setting *setting)
{
	if (!spi_mram_has_setting(mram, setting->id))
		return -EOPNOTSUPP;

	return spi_mram_end_read(mram, spi_mram_begin(mram) ?:
				       mram->family->config->get(mram, setting));
}

int spi_mram_set_setting(struct spi_mram *mram, const struct spi_mram_setting *setting)
{
	if (!spi_mram_has_setting(mram, setting->id))
		return -EOPNOTSUPP;
	if (mram->family->config->persistent_only & BIT_ULL(setting->id) &&
	    !(setting->flags & SPI_MRAM_SETTING_PERSISTENT))
		return -EOPNOTSUPP;

	return spi_mram_end_read(mram, spi_mram_begin(mram) ?: spi_mram_reconfigure(mram, setting));
}

/* Return whether the chip flags an error at power-on, or a negative error code. */
int spi_mram_power_on_error(struct spi_mram *mram, bool clear)
{
	const struct spi_mram_config_ops *config = mram->family->config;

	if (!config->power_on_error)
		return 0;

	return spi_mram_end_read(mram, spi_mram_begin(mram) ?: config->power_on_error(mram, clear));
}

/* Read the unique ID or the serial number, of a family that has them. */
int spi_mram_read_number(struct spi_mram *mram, enum spi_mram_number which, u8 *buf)
{
	return spi_mram_end_read(mram, spi_mram_begin(mram) ?:
				       mram->family->identity->read(mram, which, buf));
}

int spi_mram_write_serial(struct spi_mram *mram, u8 *buf)
{
	const struct spi_mram_identity_ops *identity = mram->family->identity;
	u8 now[SPI_MRAM_NUMBER_LEN];
	int ret;

	ret = spi_mram_begin(mram) ?: identity->read(mram, SPI_MRAM_SERIAL_NUMBER, now);
	if (!ret && memcmp(now, buf, sizeof(now)))
		ret = identity->write_serial(mram, buf) ?:
		      identity->read(mram, SPI_MRAM_SERIAL_NUMBER, now);
	if (!ret && memcmp(now, buf, sizeof(now)))
		ret = -EIO;

	return spi_mram_end_read(mram, ret);
}

static int spi_mram_reset_by(struct spi_mram *mram, u32 method)
{
	struct spi_mram_setting pin = { .id = SPI_MRAM_SET_RESET_PIN, .value = 1 };
	int ret = 0;

	switch (method) {
	case SPI_MRAM_RESET_SOFTWARE:
		return spi_mram_link_reset(mram);
	case SPI_MRAM_RESET_PIN:
		if (mram->state == SPI_MRAM_READY && spi_mram_has_setting(mram, pin.id))
			ret = mram->family->config->get(mram, &pin);
		if (ret)
			return ret;
		return pin.value ? spi_mram_pin_reset(mram) : -EOPNOTSUPP;
	case SPI_MRAM_RESET_JEDEC:
		/* This one only makes the chip listen, and reloads no register. */
		return spi_mram_jedec_reset(mram) ?: spi_mram_link_find(mram) ?:
		       spi_mram_link_reset(mram);
	default:
		return -EINVAL;
	}
}

/* Reset the chip by an &enum spi_mram_reset_method, and start afresh with it. */
int spi_mram_reset(struct spi_mram *mram, u32 method)
{
	int ret;

	ret = spi_mram_begin(mram);

	/* A link that has gone bad is what a reset is for. */
	if (ret == -EIO) {
		mram->iface = mram->mode.iface;
		ret = 0;
	}

	ret = ret ?: spi_mram_reset_by(mram, method);
	if (!ret) {
		spi_mram_forget_settings(mram);
		ret = spi_mram_link_find(mram) ?: spi_mram_connect(mram);
	}

	return spi_mram_end(mram, ret);
}

static int spi_mram_tune_link(struct spi_mram *mram, struct spi_mram_tuning *result)
{
	int ret;

	spi_mram_close_latch(mram);
	ret = mram->family->link->tune(mram, result);
	if (ret != -EPROTO)
		return ret;

	ret = spi_mram_recover_from_fault(mram);
	if (ret)
		return ret;

	return mram->family->link->tune(mram, result);
}

/* Tune the link. If no timing works, change to a slower protocol. */
int spi_mram_tune(struct spi_mram *mram, struct spi_mram_tuning *result)
{
	int ret;

	if (!mram->family->link->tune)
		return -EOPNOTSUPP;

	/* No check of the chip yet: at the full clock, it may need the tuning to pass. */
	ret = spi_mram_begin_io(mram);
	if (!ret)
		ret = spi_mram_tune_link(mram, result);
	if (ret == -EILSEQ && spi_mram_step_down(mram))
		ret = -EIO;

	return spi_mram_end_read(mram, ret == -EILSEQ ? 0 : ret);
}

static int spi_mram_reinitialise(struct spi_mram *mram)
{
	int ret;

	if (atomic_read(&mram->mtd_users))
		return -EBUSY;

	spi_mram_forget_settings(mram);
	if (mram->pins.jedec_reset)
		ret = spi_mram_jedec_reset(mram);
	else
		ret = spi_mram_link_reset(mram);
	if (ret)
		return ret;

	ret = spi_mram_link_find(mram);
	if (ret)
		return ret;

	spi_mram_release_wp(mram, true);
	ret = mram->family->config->factory_init(mram);
	spi_mram_release_wp(mram, false);
	if (ret)
		dev_err(mram->dev, "factory initialisation failed (%pe); WP# must be high, and the supply steady\n",
			ERR_PTR(ret));

	/* Even after a failure, the reset takes the chip out of its special mode. */
	ret = spi_mram_link_find(mram) ?: spi_mram_link_reset(mram) ?: spi_mram_link_find(mram) ?:
	      spi_mram_connect(mram) ?: ret;
	if (ret || !mram->family->config->factory_erases)
		return ret;

	return spi_mram_verify(mram, 0, mram->part->size, NULL);
}

/* Bring the chip to its delivery state, and check the result. */
int spi_mram_factory_init(struct spi_mram *mram)
{
	int ret;

	ret = spi_mram_begin(mram);
	if (!ret)
		ret = spi_mram_reinitialise(mram);

	return spi_mram_end_read(mram, ret);
}
