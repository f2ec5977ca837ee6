// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing a chip into service, at probe and after a fault.
 *
 * The volatile settings are learnt from the chip once. After a fault it may hold the stored
 * ones again, so they are then only ever written, however often that has to be repeated.
 */

#include "core.h"

static int spi_mram_adopt(struct spi_mram *mram)
{
	int ret;

	mram->otp_override = false;
	ret = mram->family->link->adopt(mram);
	if (ret)
		return ret;

	/* The boot ROM reads the power-on state, whatever a boot loader made of it. */
	if (mram->keep_bootable) {
		ret = spi_mram_link_reset(mram);
		if (ret)
			return ret;

		ret = spi_mram_link_find(mram);
		if (ret)
			return ret;
		mram->limits.iface = mram->iface;
	}
	mram->adopted = true;

	return 0;
}

/* Forget which modes have failed, but not what the user has asked for, and set the chip up. */
static int spi_mram_set_up_afresh(struct spi_mram *mram)
{
	const struct spi_mram_iface *iface = mram->limits.iface;
	int dummy = mram->limits.dummy;
	int ret;

	spi_mram_init_limits(mram);
	if (mram->adopted) {
		mram->limits.iface = iface;
		mram->limits.dummy = dummy;
	}

	ret = spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ);
	if (!ret && !mram->adopted)
		ret = spi_mram_adopt(mram);
	if (ret)
		return ret;

	if (mram->keep_bootable)
		mram->limits.barred_ifaces = 0;
	spi_mram_apply_quirks(mram);

	return mram->family->link->setup(mram);
}

/* Forget what has been proven, but not where the data is, or that addresses wrap. */
static void spi_mram_forget_proof(struct spi_mram *mram)
{
	mram->proof = (struct spi_mram_proof) {
		.lanes = mram->proof.lanes,
		.aliased = mram->proof.aliased,
		.data_addr = mram->proof.data_addr,
	};
}

/**
 * spi_mram_connect() - choose and prove a mode for a chip that has just been found
 * @mram: the device
 *
 * Return: 0, or a negative error code that has been logged.
 */
int spi_mram_connect(struct spi_mram *mram)
{
	int ret;

	mram->state = SPI_MRAM_UNSURE;
	mram->mode_works = false;
	spi_mram_forget_proof(mram);

	ret = spi_mram_set_up_afresh(mram);
	if (ret) {
		dev_err(mram->dev, "cannot set up the chip (%pe); check the wiring\n",
			ERR_PTR(ret));
		return ret;
	}

	ret = spi_mram_negotiate(mram);
	if (ret)
		return ret;

	ret = spi_mram_link_report_power_on_error(mram);
	if (ret) {
		dev_err(mram->dev, "lost the chip; check its supply and RESET#\n");
		return ret;
	}
	mram->state = SPI_MRAM_READY;
	spi_mram_close_latch(mram);

	return 0;
}

/* The user has reset the chip: the next recovery takes its settings as they are. */
void spi_mram_forget_settings(struct spi_mram *mram)
{
	mram->state = SPI_MRAM_UNSURE;
	mram->mode_works = false;
	mram->adopted = false;
}

static int spi_mram_restore_once(struct spi_mram *mram)
{
	int ret;

	ret = mram->family->link->setup(mram);
	if (ret)
		return ret;

	ret = spi_mram_link_enter_mode(mram);
	if (ret)
		return ret;

	return spi_mram_link_report_power_on_error(mram);
}

/* Give the chip its settings and its mode again. Give the mode up if that keeps failing. */
static int spi_mram_restore(struct spi_mram *mram)
{
	unsigned int tries;
	int ret;

	for (tries = 0; tries < SPI_MRAM_TRIES; tries++) {
		ret = spi_mram_link_find(mram);
		if (ret) {
			dev_err_ratelimited(mram->dev, "lost the chip (%pe); check its supply and RESET#\n",
					    ERR_PTR(ret));
			return -EIO;
		}

		if (!spi_mram_restore_once(mram)) {
			mram->state = SPI_MRAM_READY;
			return 0;
		}
	}
	mram->mode_works = false;

	return -EIO;
}

static int spi_mram_reconnect(struct spi_mram *mram)
{
	int ret;

	/* The chip may be in a mode whose answers cannot be read. */
	if (mram->iface)
		spi_mram_link_reset(mram);

	ret = spi_mram_link_find(mram);
	if (ret)
		return ret;

	return spi_mram_connect(mram);
}

/* Return whether the user had set the protocol or the dummy count, and forget that. */
static bool spi_mram_free_mode(struct spi_mram *mram)
{
	struct spi_mram_limits *limits = &mram->limits;

	if (mram->keep_bootable || (!limits->iface && limits->dummy == SPI_MRAM_ANY_DUMMY))
		return false;

	limits->iface = NULL;
	limits->dummy = SPI_MRAM_ANY_DUMMY;

	return true;
}

/**
 * spi_mram_recover() - bring the chip back to its settings, in its mode or in one that works
 * @mram: the device
 *
 * Return: 0, or -EIO.
 */
int spi_mram_recover(struct spi_mram *mram)
{
	int ret;

	mram->state = SPI_MRAM_UNSURE;
	if (mram->mode_works) {
		ret = spi_mram_restore(mram);
		if (mram->mode_works)
			return ret;
	}

	ret = spi_mram_reconnect(mram);
	if (ret == -EOPNOTSUPP && spi_mram_free_mode(mram))
		ret = spi_mram_reconnect(mram);

	return ret ? -EIO : 0;
}
