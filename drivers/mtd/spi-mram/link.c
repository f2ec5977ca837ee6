// SPDX-License-Identifier: GPL-2.0
/* The link to the chip: finding it, agreeing on a mode, and handing it back. */

#include <linux/spi/spi-mem-compat.h>
#include <linux/string.h>
#include <linux/units.h>

#include "core.h"

/* A mode has to read the start of the array as a single lane does. */
#define SPI_MRAM_SAMPLE_LEN	128

/*
 * While the chip's interface is in doubt, use a clock that suits all those that
 * the controller can reach. Go no lower, since some controllers keep the clock
 * of their first operation: unless the boot ROM's settings may force that.
 */
static int spi_mram_set_safe_clock(struct spi_mram *mram)
{
	const struct spi_mram_protocols *protocols = mram->family->protocols;
	struct spi_mram_limits limits = mram->limits;
	u8 mhz = protocols->ifaces[0].mhz;
	unsigned int i;

	limits.max_lanes = U8_MAX;
	limits.max_dtr_lanes = U8_MAX;

	for (i = 0; i < protocols->nr_ifaces; i++)
		if (mram->keep_bootable ||
		    spi_mram_iface_usable(protocols, &protocols->ifaces[i], &limits))
			mhz = min(mhz, protocols->ifaces[i].mhz);

	return spi_mram_bus_set_clock(&mram->bus, mhz * HZ_PER_MHZ);
}

static bool spi_mram_is_part(struct spi_mram *mram, const struct spi_mram_part *part)
{
	return !memcmp(mram->id, part->id, mram->family->id_len);
}

/* Find the chip that was probed, whatever has happened to it since. */
static int spi_mram_find_again(struct spi_mram *mram)
{
	int ret;

	ret = spi_mram_set_safe_clock(mram) ?: mram->family->find(mram);
	if (ret)
		return ret;

	return spi_mram_is_part(mram, mram->part) ? 0 : -ENODEV;
}

static int spi_mram_reset(struct spi_mram *mram)
{
	return spi_mram_set_safe_clock(mram) ?: mram->family->reset(mram);
}

static int spi_mram_enter_mode(struct spi_mram *mram)
{
	return spi_mram_set_safe_clock(mram) ?:
	       mram->family->set_mode(mram, &mram->mode) ?:
	       spi_mram_bus_set_clock(&mram->bus, mram->mode.hz);
}

static int spi_mram_identify(struct spi_mram *mram)
{
	const struct spi_mram_family *family = mram->family;
	const u8 *id = mram->id;
	const char *advice;
	unsigned int i;
	int ret;

	ret = spi_mram_set_safe_clock(mram) ?: family->find(mram);
	if (ret && ret != -ENODEV)
		return dev_err_probe(mram->dev, ret, "cannot read the ID; check the controller\n");

	for (i = 0; !ret && i < family->nr_parts; i++) {
		if (spi_mram_is_part(mram, &family->parts[i])) {
			mram->part = &family->parts[i];
			mram->limits.size = mram->part->size;
			return 0;
		}
	}

	if (!memchr_inv(id, 0xff, family->id_len) || !memchr_inv(id, 0x00, family->id_len))
		advice = "no chip answers; check its supply, chip select, RESET# and wiring";
	else
		advice = "unknown chip; check the compatible, SPI mode and spi-max-frequency";
	dev_err(mram->dev, "ID reads %*ph: %s\n", family->id_len, id, advice);

	return -ENODEV;
}

/* Enter the best mode that @limits allow, and read the sample in it. */
static int spi_mram_sample(struct spi_mram *mram, const struct spi_mram_limits *limits,
			   u8 *sample)
{
	u32 done;

	return spi_mram_choose_mode(mram->family->protocols, limits, &mram->mode) ?:
	       spi_mram_enter_mode(mram) ?:
	       spi_mram_read(mram, 0, SPI_MRAM_SAMPLE_LEN, sample, &done);
}

/*
 * A part without the upper lanes ignores commands that use them, and would
 * seem to be blank. Only an answer on those lanes shows that it has them.
 */
static bool spi_mram_lanes_proven(struct spi_mram *mram, const u8 *sample)
{
	const struct spi_mram_mode *mode = &mram->mode;
	unsigned int lanes = spi_mram_mode_lanes(mode);

	if (lanes <= mram->family->sure_lanes ||
	    lanes == spi_mram_lanes(mode->iface->proto.data))
		return true;

	return sample && lanes == spi_mram_lanes(mode->read.proto.data) &&
	       memchr_inv(sample, sample[0], SPI_MRAM_SAMPLE_LEN);
}

/* Settle on the fastest mode that reads @reference, if there is one. */
static int spi_mram_negotiate(struct spi_mram *mram, const u8 *reference)
{
	char name[SPI_MRAM_PROTO_NAME_LEN];
	u8 sample[SPI_MRAM_SAMPLE_LEN];
	const char *why;
	int ret;

	for (;;) {
		ret = spi_mram_choose_mode(mram->family->protocols, &mram->limits, &mram->mode);
		if (ret)
			return ret;

		if (!spi_mram_lanes_proven(mram, reference)) {
			mram->limits.max_lanes = spi_mram_mode_lanes(&mram->mode) / 2;
			dev_info(mram->dev, "using at most %u lanes: no data at offset 0 can confirm more\n",
				 mram->limits.max_lanes);
			continue;
		}

		ret = spi_mram_sample(mram, &mram->limits, sample);
		if (!ret && (!reference || !memcmp(sample, reference, sizeof(sample))))
			return 0;

		if (!ret)
			why = "it reads wrong data; check the wiring and spi-max-frequency";
		else if (ret == -EPROTO)
			why = "no answer; check that part and board have that many lanes";
		else
			why = "the controller failed";
		dev_warn(mram->dev, "not using %s: %s\n",
			 spi_mram_proto_name(mram->mode.read.proto, name), why);
		spi_mram_rule_out(&mram->limits, &mram->mode);

		ret = spi_mram_reset(mram) ?: spi_mram_find_again(mram) ?:
		      mram->family->setup(mram);
		if (ret)
			return ret;
	}
}

static int spi_mram_connect(struct spi_mram *mram)
{
	u8 reference[SPI_MRAM_SAMPLE_LEN];
	struct spi_mram_limits plain;
	int ret;

	/* The boot ROM reads the power-on state, whatever a boot loader made of it. */
	if (mram->keep_bootable) {
		ret = spi_mram_reset(mram) ?: spi_mram_find_again(mram);
		if (ret)
			return ret;
		mram->limits.iface = mram->iface;
	}

	ret = mram->family->setup(mram);
	if (ret)
		return ret;

	plain = mram->limits;
	plain.max_lanes = 1;
	plain.max_dtr_lanes = 0;
	if (spi_mram_choose_mode(mram->family->protocols, &plain, &mram->mode))
		return spi_mram_negotiate(mram, NULL);

	return spi_mram_sample(mram, &plain, reference) ?: spi_mram_negotiate(mram, reference);
}

/**
 * spi_mram_link_probe() - identify the chip, and leave it in the best mode
 * @mram: the device
 *
 * Return: 0, or a negative error code that has been logged.
 */
int spi_mram_link_probe(struct spi_mram *mram)
{
	int ret;

	mram->limits = (struct spi_mram_limits) {
		.size = mram->family->parts[0].size,
		.addr_len = 3,
		.max_hz = mram->bus.board_hz,
		.per_cmd_clock = spi_mem_has_per_op_freq(mram->bus.mem),
		.max_lanes = 8,
		.max_dtr_lanes = 8,
		.dummy = SPI_MRAM_ANY_DUMMY,
		.supports = spi_mram_bus_supports,
		.bus = &mram->bus,
	};
	mram->state = SPI_MRAM_UNSURE;

	ret = spi_mram_identify(mram);
	if (ret)
		return ret;

	ret = spi_mram_connect(mram);
	if (ret) {
		dev_err(mram->dev, "no protocol works (%pe); check the bus widths and spi-max-frequency\n",
			ERR_PTR(ret));
		return ret;
	}
	mram->state = SPI_MRAM_READY;

	return 0;
}

/**
 * spi_mram_link_ready() - make sure that the chip is idle and in its mode
 * @mram: the device
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_link_ready(struct spi_mram *mram)
{
	int ret;

	if (mram->state == SPI_MRAM_READY)
		return 0;
	if (mram->state == SPI_MRAM_GONE)
		return -ENODEV;

	ret = spi_mram_find_again(mram) ?: mram->family->setup(mram) ?:
	      spi_mram_enter_mode(mram);
	if (ret) {
		dev_err_ratelimited(mram->dev, "lost the chip (%pe); check its supply and RESET#\n",
				    ERR_PTR(ret));
		return -EIO;
	}
	mram->state = SPI_MRAM_READY;

	return 0;
}

/**
 * spi_mram_link_release() - leave the chip as it powers up, and the bus as it was
 * @mram: the device
 */
void spi_mram_link_release(struct spi_mram *mram)
{
	int ret = 0;

	if (mram->state == SPI_MRAM_GONE)
		return;

	if (mram->part) {
		if (mram->state == SPI_MRAM_UNSURE)
			ret = spi_mram_find_again(mram);
		ret = ret ?: spi_mram_reset(mram);
		if (ret)
			dev_warn(mram->dev, "cannot reset the chip (%pe); it may need a power cycle\n",
				 ERR_PTR(ret));
	}

	/* The next probe takes the board's limit from the device's clock. */
	spi_mram_bus_set_clock(&mram->bus, mram->bus.board_hz);
	mram->state = SPI_MRAM_GONE;
}
