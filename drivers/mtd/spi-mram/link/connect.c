// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing a chip into service, at probe and after a fault.
 *
 * The volatile settings are learnt from the chip once. After a fault it may hold the stored
 * ones again, so they are then only ever written, however often that has to be repeated.
 */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include "internal.h"

static int spi_mram_learn_config(struct spi_mram_link *link)
{
	struct spi_mram_chip *chip = &link->chip;
	int ret;

	ret = spi_mram_init_config(chip);
	if (ret)
		return ret;

	/* The boot ROM reads the power-on state, whatever a boot loader made of it. */
	if (chip->keep_bootable) {
		ret = spi_mram_reset_and_find(link);
		if (ret)
			return ret;
		spi_mram_force_iface(chip, chip->iface);
	}
	link->config_known = true;

	return 0;
}

/* Start from the board's limits, keep what the user has asked for, and set the chip up. */
static int spi_mram_configure(struct spi_mram_link *link)
{
	struct spi_mram_chip *chip = &link->chip;
	const struct spi_mram_iface *iface = chip->limits.iface;
	int dummy = chip->limits.dummy;
	int ret;

	spi_mram_reset_limits(chip);
	if (link->config_known) {
		spi_mram_force_iface(chip, iface);
		spi_mram_force_dummy(chip, dummy);
	}

	ret = spi_mram_bus_set_clock(&link->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	if (!link->config_known) {
		ret = spi_mram_learn_config(link);
		if (ret)
			return ret;
	}

	return spi_mram_apply_config(chip);
}

/**
 * spi_mram_connect() - choose and prove a mode for a chip that has just been found
 * @link: the link
 *
 * Return: 0, or a negative error code that has been logged.
 */
int spi_mram_connect(struct spi_mram_link *link)
{
	int ret;

	mtd_chip_set(&link->state, MTD_CHIP_UNKNOWN);
	link->mode_works = false;
	spi_mram_forget_proof(&link->proof);
	spi_mram_reset_plan(link);

	ret = spi_mram_configure(link);
	if (ret) {
		dev_err(link->bus.dev, "cannot set up the chip (%pe); check the wiring\n",
			ERR_PTR(ret));
		return ret;
	}

	ret = spi_mram_negotiate(link);
	if (ret)
		return ret;

	ret = spi_mram_report_power_on_error(link);
	if (ret) {
		dev_err(link->bus.dev, "lost the chip; check its supply and RESET#\n");
		return ret;
	}
	mtd_chip_set(&link->state, MTD_CHIP_READY);
	spi_mram_close_latch(link);

	return 0;
}

/* Bring a chip that has been shut down and reset into service, in its power-on protocol. */
int spi_mram_connect_plainly(struct spi_mram_link *link)
{
	int ret;

	spi_mram_forget_config(link);
	ret = spi_mram_find(link);
	if (ret)
		return ret;

	ret = spi_mram_configure(link);
	if (ret)
		return ret;

	ret = spi_mram_plain_mode(link, &link->mode);
	if (ret)
		return ret;

	ret = spi_mram_enter_mode(link);
	if (ret)
		return ret;

	link->proof.read.wants_data = false;
	link->mode_works = true;
	mtd_chip_set(&link->state, MTD_CHIP_READY);

	return 0;
}

/* The same as spi_mram_connect(), for a chip that has yet to be found. */
int spi_mram_find_and_connect(struct spi_mram_link *link)
{
	int ret;

	ret = spi_mram_find(link);
	if (ret)
		return ret;

	return spi_mram_connect(link);
}

/* The user is resetting the chip: from here on, take its settings as they then are. */
void spi_mram_forget_config(struct spi_mram_link *link)
{
	mtd_chip_set(&link->state, MTD_CHIP_UNKNOWN);
	link->mode_works = false;
	link->config_known = false;
}

static int spi_mram_reenter_once(struct spi_mram_link *link)
{
	int ret;

	ret = spi_mram_apply_config(&link->chip);
	if (ret)
		return ret;

	ret = spi_mram_enter_mode(link);
	if (ret)
		return ret;

	return spi_mram_report_power_on_error(link);
}

/* Give the chip its settings and its mode again. Give the mode up if that keeps failing. */
static int spi_mram_reenter(struct spi_mram_link *link)
{
	unsigned int tries;
	int ret;

	for (tries = 0; tries < SPI_MRAM_TRIES; tries++) {
		/* The supply may not be back yet. */
		read_poll_timeout(spi_mram_find, ret, ret != -ENODEV, MTD_CHIP_DIP_POLL_US,
				  MTD_CHIP_DIP_US, false, link);
		if (ret) {
			dev_err_ratelimited(link->bus.dev, "lost the chip (%pe); check its supply and RESET#\n",
					    ERR_PTR(ret));
			return -EIO;
		}

		if (!spi_mram_reenter_once(link)) {
			mtd_chip_set(&link->state, MTD_CHIP_READY);
			return 0;
		}
	}
	link->mode_works = false;

	return -EIO;
}

static int spi_mram_reconnect(struct spi_mram_link *link)
{
	/* The chip may be in a mode whose answers cannot be read. */
	if (link->chip.iface)
		spi_mram_soft_reset(&link->chip);

	return spi_mram_find_and_connect(link);
}

/* Return whether the user had set the protocol or the dummy count, and forget that. */
static bool spi_mram_unforce_mode(struct spi_mram_link *link)
{
	const struct spi_mram_limits *limits = &link->chip.limits;

	if (link->chip.keep_bootable || (!limits->iface && limits->dummy == SPI_MRAM_ANY_DUMMY))
		return false;

	spi_mram_force_iface(&link->chip, NULL);
	spi_mram_force_dummy(&link->chip, SPI_MRAM_ANY_DUMMY);

	return true;
}

/**
 * spi_mram_recover() - bring the chip back to its settings, in its mode or in one that works
 * @link: the link
 *
 * Return: 0, or -EIO.
 */
int spi_mram_recover(struct spi_mram_link *link)
{
	int ret;

	mtd_chip_set(&link->state, MTD_CHIP_UNKNOWN);
	if (link->mode_works) {
		ret = spi_mram_reenter(link);
		if (link->mode_works)
			return ret;
	}

	ret = spi_mram_reconnect(link);
	if (ret == -EOPNOTSUPP && spi_mram_unforce_mode(link))
		ret = spi_mram_reconnect(link);

	return ret ? -EIO : 0;
}

/* The same after a fault, which users can see counted. */
int spi_mram_recover_from_fault(struct spi_mram_link *link)
{
	spi_mram_forget_latch(link);
	link->recoveries++;

	return spi_mram_recover(link);
}

/* To a command, a reset may also look like a time-out, a refusal or an error of the controller. */
static bool spi_mram_was_reset(struct spi_mram_link *link, int error)
{
	struct spi_mram_chip *chip = &link->chip;
	const struct spi_mram_write_ops *write = chip->family->write;

	if (error != -EIO)
		return error == -EPROTO || error == -ETIMEDOUT;
	if (!mtd_chip_is_ready(&link->state) || chip->iface != link->mode.iface)
		return true;

	/* After an error of the bus the chip may still be busy, and must not be asked yet. */
	if (write->nr_erasers)
		fsleep(write->erasers[0].busy_us);

	return spi_mram_check_reset(chip);
}

/**
 * spi_mram_recover_to_repeat() - set the chip up again, if a reset is why some work has failed
 * @link: the link
 * @error: how the work has failed
 * @tries: how often it has been tried
 *
 * Return: true if the work should be repeated now, or false if @error stands.
 */
bool spi_mram_recover_to_repeat(struct spi_mram_link *link, int error, unsigned int tries)
{
	if (tries == SPI_MRAM_TRIES || !spi_mram_was_reset(link, error))
		return false;

	return !spi_mram_recover_from_fault(link);
}

/* Return the count of recoveries. This needs no lock. */
u32 spi_mram_recoveries(const struct spi_mram_link *link)
{
	return READ_ONCE(link->recoveries);
}

/* Something has failed, so the chip has to be recovered before its next use. */
void spi_mram_note_fault(struct spi_mram_link *link)
{
	mtd_chip_fault(&link->state);
}
