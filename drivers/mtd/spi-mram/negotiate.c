// SPDX-License-Identifier: GPL-2.0
/* Settling on a mode: choose the best, try it on the chip, and fall back. */

#include <linux/spi/spi-mem-compat.h>
#include <linux/string.h>

#include "core.h"

/* A mode has to read the start of the array as a known good one does. */
#define SPI_MRAM_SAMPLE_LEN	128

/*
 * The first known good mode is one lane at this clock. Any slower would bring a
 * command that is not safe on a controller that keeps its first clock.
 */
#define SPI_MRAM_REFERENCE_HZ	(66 * HZ_PER_MHZ)

/* Start from what the board allows, with nothing ruled out. */
void spi_mram_init_limits(struct spi_mram *mram)
{
	mram->limits = (struct spi_mram_limits) {
		.size = (mram->part ?: mram->family->parts)->size,
		.addr_len = 3,
		.max_hz = mram->bus.board_hz,
		.per_cmd_clock = spi_mem_has_per_op_freq(mram->bus.mem),
		/* WP# and IO2 are one pin. */
		.max_lanes = mram->pins.wp ? 2 : 8,
		.max_dtr_lanes = 8,
		.dummy = SPI_MRAM_ANY_DUMMY,
		.supports = spi_mram_bus_supports,
		.bus = &mram->bus,
	};
}

static int spi_mram_sample(struct spi_mram *mram, u8 *sample)
{
	u32 done;

	return spi_mram_read(mram, 0, SPI_MRAM_SAMPLE_LEN, sample, &done);
}

/*
 * A part without the upper lanes ignores commands that use them, and would
 * seem to be blank. Only an answer on those lanes shows that it has them.
 */
static bool spi_mram_can_confirm_lanes(struct spi_mram *mram, const struct spi_mram_mode *mode,
				       bool telling)
{
	unsigned int lanes = spi_mram_mode_lanes(mode);

	return lanes <= max(mram->family->sure_lanes, mram->proven_lanes) ||
	       lanes == spi_mram_lanes(mode->iface->proto.data) ||
	       (telling && lanes == spi_mram_lanes(mode->read.proto.data));
}

/* Set &spi_mram.mode to the best one that can be confirmed. */
static int spi_mram_choose(struct spi_mram *mram, const u8 *reference)
{
	bool telling = reference && memchr_inv(reference, reference[0], SPI_MRAM_SAMPLE_LEN);
	struct spi_mram_limits limits = mram->limits;
	char name[SPI_MRAM_PROTO_NAME_LEN];
	struct spi_mram_mode mode;
	int ret;

	for (;;) {
		ret = spi_mram_choose_mode(mram->family->protocols, &limits, &mode);
		if (ret)
			return ret;

		if (mode.uncertain && !telling)
			limits.certain_only = true;
		else if (!spi_mram_can_confirm_lanes(mram, &mode, telling))
			limits.max_lanes = spi_mram_mode_lanes(&mode) / 2;
		else
			break;

		dev_info(mram->dev, "not using %s: only data at offset 0 could confirm it\n",
			 spi_mram_proto_name(mode.read.proto, name));
	}
	mram->mode = mode;

	return 0;
}

/* Enter &spi_mram.mode. Return -EILSEQ if it reads wrong data. */
static int spi_mram_try(struct spi_mram *mram, const u8 *reference, bool may_tune)
{
	const struct spi_mram_link_ops *link = mram->family->link;
	struct spi_mram_tuning tuning = {};
	u8 sample[SPI_MRAM_SAMPLE_LEN];
	int ret;

	ret = spi_mram_link_enter_mode(mram);
	if (!ret && link->check)
		ret = link->check(mram);
	if (ret == -EILSEQ && may_tune && link->tune) {
		ret = link->tune(mram, &tuning);
		if (!ret)
			dev_info(mram->dev, "tuned the data strobe's delay to %u ps\n",
				 tuning.delay_ps);
	}

	ret = ret ?: spi_mram_sample(mram, sample);
	if (ret)
		return ret;
	if (reference && memcmp(sample, reference, sizeof(sample)))
		return -EILSEQ;

	mram->proven_lanes = max(mram->proven_lanes, spi_mram_mode_lanes(&mram->mode));

	return 0;
}

/* Rule out &spi_mram.mode, which failed with @error, and get the chip back from it. */
static int spi_mram_give_up(struct spi_mram *mram, int error)
{
	const char *why = "the controller failed";
	char name[SPI_MRAM_PROTO_NAME_LEN];

	if (error == -EILSEQ)
		why = "it reads wrong data; check the wiring and spi-max-frequency";
	else if (error == -EPROTO)
		why = "no answer; check that part and board have that many lanes";
	dev_warn(mram->dev, "not using %s: %s\n",
		 spi_mram_proto_name(mram->mode.read.proto, name), why);

	if (!mram->given_up.iface)
		mram->given_up = mram->mode;
	spi_mram_rule_out(&mram->limits, &mram->mode);
	if (!mram->keep_bootable)
		mram->limits.iface = NULL;

	return spi_mram_link_reset(mram) ?: spi_mram_link_find(mram) ?:
	       mram->family->link->setup(mram, false);
}

/* Find a mode that can be trusted to work. Return -EOPNOTSUPP if the limits allow none. */
int spi_mram_plain_mode(struct spi_mram *mram, struct spi_mram_mode *mode)
{
	struct spi_mram_limits plain = mram->limits;

	plain.max_lanes = 1;
	plain.max_dtr_lanes = 0;
	plain.max_hz = min_t(u32, plain.max_hz, SPI_MRAM_REFERENCE_HZ);

	return spi_mram_choose_mode(mram->family->protocols, &plain, mode);
}

/* Take a chip that has been set up to the fastest mode that works. */
static int spi_mram_negotiate(struct spi_mram *mram)
{
	u8 sample[SPI_MRAM_SAMPLE_LEN], *reference = NULL;
	int ret = 0;

	if (!spi_mram_plain_mode(mram, &mram->mode)) {
		reference = sample;
		ret = spi_mram_link_enter_mode(mram) ?: spi_mram_sample(mram, reference);
	}

	while (!ret) {
		ret = spi_mram_choose(mram, reference);
		if (ret)
			break;

		ret = spi_mram_try(mram, reference, true);
		mram->mode_works = !ret;
		if (!ret)
			return 0;

		ret = spi_mram_give_up(mram, ret);
	}

	dev_err(mram->dev, "no protocol works (%pe); check the bus widths and spi-max-frequency\n",
		ERR_PTR(ret));

	return ret;
}

/**
 * spi_mram_connect() - start afresh with a chip that has just been found
 * @mram: the device
 *
 * Return: 0, or a negative error code that has been logged.
 */
int spi_mram_connect(struct spi_mram *mram)
{
	int ret = 0;

	mram->state = SPI_MRAM_UNSURE;
	mram->mode_works = false;
	mram->given_up.iface = NULL;
	mram->otp_override = false;
	spi_mram_init_limits(mram);

	/* The boot ROM reads the power-on state, whatever a boot loader made of it. */
	if (mram->keep_bootable) {
		ret = spi_mram_link_reset(mram) ?: spi_mram_link_find(mram);
		mram->limits.iface = mram->iface;
	}

	ret = ret ?: spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ) ?:
	      mram->family->link->setup(mram, true);
	if (ret) {
		dev_err(mram->dev, "cannot set up the chip (%pe); check the wiring\n",
			ERR_PTR(ret));
		return ret;
	}

	ret = spi_mram_negotiate(mram);
	if (!ret)
		mram->state = SPI_MRAM_READY;

	return ret;
}

/* After a fault, go back to the mode; or start afresh, if the fault left none. */
int spi_mram_recover(struct spi_mram *mram)
{
	int ret = mram->mode_works ? spi_mram_link_restore(mram) : 0;

	if (mram->mode_works)
		return ret;

	/* The chip may be in a mode whose answers cannot be read. */
	mram->state = SPI_MRAM_UNSURE;
	if (mram->iface)
		spi_mram_link_reset(mram);

	return spi_mram_link_find(mram) || spi_mram_connect(mram) ? -EIO : 0;
}

/* Leave a mode that has been found to read wrong data. */
int spi_mram_step_down(struct spi_mram *mram)
{
	mram->mode_works = false;

	return spi_mram_give_up(mram, -EILSEQ) ?: spi_mram_negotiate(mram);
}

/**
 * spi_mram_reconfigure() - change a setting, and follow the chip through it
 * @mram: the device
 * @setting: the change
 *
 * Return: 0, -EBUSY if no mode works with the change, which has then been
 * undone, or another negative error code.
 */
int spi_mram_reconfigure(struct spi_mram *mram, const struct spi_mram_setting *setting)
{
	const struct spi_mram_family *family = mram->family;
	struct spi_mram_limits limits = mram->limits;
	struct spi_mram_mode mode = mram->mode;
	struct spi_mram_setting old = *setting;
	u8 reference[SPI_MRAM_SAMPLE_LEN], priv[SPI_MRAM_PRIV_SIZE];
	u32 errors = mram->bus.errors;
	int ret;

	memcpy(priv, mram->priv, sizeof(priv));

	ret = family->config->get(mram, &old) ?: spi_mram_sample(mram, reference);
	if (ret)
		return ret;

	ret = family->config->set(mram, setting);
	if (ret <= 0 && mram->bus.errors == errors)
		return ret;

	if (ret > 0)
		ret = spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ) ?:
		      family->link->setup(mram, false) ?: spi_mram_choose(mram, reference) ?:
		      spi_mram_try(mram, reference, false);
	if (!ret) {
		/* That mode may not fit the new setting. */
		mram->given_up.iface = NULL;
		return 0;
	}

	/* A persistent setting may have been stored already. */
	if (setting->flags & SPI_MRAM_SETTING_PERSISTENT && !spi_mram_link_find(mram))
		family->config->set(mram, &old);

	memcpy(mram->priv, priv, sizeof(priv));
	mram->limits = limits;
	mram->mode = mode;
	if (ret == -EOPNOTSUPP || ret == -EILSEQ || ret == -EPROTO)
		ret = -EBUSY;

	return spi_mram_recover(mram) ?: ret;
}
