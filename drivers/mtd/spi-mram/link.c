// SPDX-License-Identifier: GPL-2.0
/* The link to the chip: finding it, getting it back, and letting it go. */

#include <linux/string.h>

#include "core.h"
#include "trace.h"

/**
 * spi_mram_can_reach() - ask whether wiring and controller allow an interface
 * @mram: the device
 * @iface: the interface, which may have been ruled out for I/O
 *
 * Return: true if they do.
 */
bool spi_mram_can_reach(struct spi_mram *mram, const struct spi_mram_iface *iface)
{
	struct spi_mram_limits limits = mram->limits;

	limits.max_lanes = U8_MAX;
	limits.max_dtr_lanes = U8_MAX;

	return spi_mram_iface_usable(mram->family->protocols, iface, &limits);
}

/*
 * Some controllers keep the clock of their first operation for good. So start
 * as fast as every interface that the chip may be in allows, or the boot ROM's
 * settings may.
 */
static u32 spi_mram_first_hz(struct spi_mram *mram)
{
	const struct spi_mram_protocols *protocols = mram->family->protocols;
	u8 mhz = protocols->ifaces[0].mhz;
	unsigned int i;

	for (i = 1; i < protocols->nr_ifaces; i++)
		if (mram->keep_bootable || spi_mram_can_reach(mram, &protocols->ifaces[i]))
			mhz = min(mhz, protocols->ifaces[i].mhz);

	return mhz * HZ_PER_MHZ;
}

static int spi_mram_find_at(struct spi_mram *mram, u32 hz)
{
	return spi_mram_bus_set_clock(&mram->bus, hz) ?: mram->family->link->find(mram);
}

/* Look for the chip, and then try what resets the board has. */
static int spi_mram_search(struct spi_mram *mram)
{
	int ret = spi_mram_find_at(mram, SPI_MRAM_SLOW_HZ);

	if (ret == -ENODEV && !spi_mram_pin_reset(mram))
		ret = spi_mram_find_at(mram, SPI_MRAM_SLOW_HZ);
	if (ret == -ENODEV && !spi_mram_jedec_reset(mram))
		ret = spi_mram_find_at(mram, SPI_MRAM_SLOW_HZ);

	return ret;
}

static bool spi_mram_is_part(struct spi_mram *mram, const struct spi_mram_part *part)
{
	unsigned int i;

	for (i = 0; i < mram->family->id_len; i++)
		if ((mram->id[i] & mram->family->id_mask[i]) != part->id[i])
			return false;

	return true;
}

/**
 * spi_mram_link_identify() - find out which part is there
 * @mram: the device
 *
 * Return: 0, or a negative error code that has been logged.
 */
int spi_mram_link_identify(struct spi_mram *mram)
{
	const struct spi_mram_family *family = mram->family;
	const u8 *id = mram->id;
	const char *advice = NULL;
	unsigned int i;
	int ret;

	mram->state = SPI_MRAM_UNSURE;

	ret = spi_mram_find_at(mram, spi_mram_first_hz(mram));
	if (ret == -ENODEV)
		ret = spi_mram_search(mram);
	if (ret && ret != -ENODEV)
		return dev_err_probe(mram->dev, ret, "cannot read the ID; check the controller\n");

	if (!ret && family->link->refuse)
		advice = family->link->refuse(id);

	for (i = 0; !ret && !advice && i < family->nr_parts; i++) {
		if (spi_mram_is_part(mram, &family->parts[i])) {
			mram->part = &family->parts[i];
			memcpy(mram->part_id, id, family->id_len);
			return 0;
		}
	}

	if (!memchr_inv(id, 0xff, family->id_len) || !memchr_inv(id, 0x00, family->id_len))
		advice = "no chip answers; check its supply, chip select, RESET# and wiring";
	else if (!advice)
		advice = "unknown chip; check the compatible, SPI mode and spi-max-frequency";
	dev_err(mram->dev, "ID reads %*ph: %s\n", family->id_len, id, advice);

	return -ENODEV;
}

/* Find the chip that was identified, whatever has happened to it since. */
int spi_mram_link_find(struct spi_mram *mram)
{
	return spi_mram_search(mram) ?:
	       memcmp(mram->id, mram->part_id, mram->family->id_len) ? -ENODEV : 0;
}

/* Reset the chip by command. It then has to be found again. */
int spi_mram_link_reset(struct spi_mram *mram)
{
	int ret;

	ret = spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ) ?:
	      mram->family->link->reset(mram);
	if (!ret)
		mram->iface = NULL;

	return ret;
}

/* Switch a chip that has been set up to &spi_mram.mode. */
int spi_mram_link_enter_mode(struct spi_mram *mram)
{
	struct spi_mram_bus *bus = &mram->bus;
	int ret;

	spi_mram_bus_unmap(bus);
	ret = spi_mram_bus_set_clock(bus, SPI_MRAM_SLOW_HZ) ?:
	      mram->family->link->set_mode(mram, &mram->mode) ?:
	      spi_mram_bus_set_clock(bus, mram->mode.hz);
	trace_spi_mram_mode(mram, ret);
	if (ret)
		return ret;

	/* A controller may fetch ahead through a mapping, past where the chip wraps. */
	if (!mram->read_wrap)
		spi_mram_bus_map(bus, &mram->mode.read, mram->part->size);
	spi_mram_bus_map(bus, &mram->mode.write, mram->part->size);

	return 0;
}

/**
 * spi_mram_link_restore() - bring the chip back to its settings and its mode
 * @mram: the device
 *
 * Return: 0, or -EIO.
 */
int spi_mram_link_restore(struct spi_mram *mram)
{
	int ret;

	mram->state = SPI_MRAM_UNSURE;

	ret = spi_mram_link_find(mram) ?: mram->family->link->setup(mram, false) ?:
	      spi_mram_link_enter_mode(mram);
	if (ret == -EPROTO)
		mram->mode_works = false;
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
		if (mram->state == SPI_MRAM_ASLEEP)
			ret = mram->family->link->wake(mram);
		else if (mram->state != SPI_MRAM_READY)
			ret = spi_mram_link_find(mram);

		/* One passing bus error must not leave a board that cannot boot. */
		if (ret || spi_mram_link_reset(mram))
			ret = spi_mram_link_find(mram) ?: spi_mram_link_reset(mram);
		if (ret)
			dev_warn(mram->dev, "cannot reset the chip (%pe); it may need a power cycle\n",
				 ERR_PTR(ret));
	}

	spi_mram_bus_unmap(&mram->bus);

	/* The next probe takes the board's limit from the device's clock. */
	spi_mram_bus_set_clock(&mram->bus, mram->bus.board_hz);
	mram->state = SPI_MRAM_GONE;
}
