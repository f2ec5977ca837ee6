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
	const struct spi_mem_quirks *quirks = &mram->bus.quirks;
	struct spi_mram_limits limits = mram->limits;

	/* Looking for the chip risks nothing, unless the controller is known to garble it. */
	limits.barred_abilities = quirks->lacks & (SPI_MEM_WIDE_OPCODES | SPI_MEM_OCTAL_DTR);
	limits.barred_abilities |= ~quirks->can & SPI_MEM_MIXED_RATES;
	limits.max_lanes = U8_MAX;
	limits.max_dtr_lanes = U8_MAX;

	return spi_mram_iface_usable(mram->family->protocols, iface, &limits);
}

static int spi_mram_find_slowly(struct spi_mram *mram)
{
	int ret;

	ret = spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	return mram->family->link->find(mram);
}

/* Look for the chip, and then try what resets the board has. */
static int spi_mram_search(struct spi_mram *mram)
{
	int ret = spi_mram_find_slowly(mram);

	if (ret == -ENODEV && !spi_mram_pin_reset(mram))
		ret = spi_mram_find_slowly(mram);
	if (ret == -ENODEV && !spi_mram_jedec_reset(mram))
		ret = spi_mram_find_slowly(mram);

	return ret;
}

/* Refuse a controller that cannot send the chip's commands, even on one lane. */
static int spi_mram_check_controller(struct spi_mram *mram)
{
	const struct spi_mram_protocols *protocols = mram->family->protocols;
	const struct spi_mram_control *control;
	struct spi_mram_cmd cmd;

	control = spi_mram_missing_control(protocols, protocols->ifaces, &mram->limits);
	if (!control)
		return 0;

	cmd = spi_mram_control_cmd(control, protocols->ifaces, &mram->limits);
	if (cmd.hz < mram->bus.fixed_hz)
		dev_err(mram->dev, "the controller's clock is fixed at %u kHz, and opcode %02Xh allows %u; lower spi-max-frequency\n",
			mram->bus.fixed_hz / 1000, cmd.opcode, cmd.hz / 1000);
	else
		dev_err(mram->dev, "the controller cannot send opcode %02Xh, which this chip needs\n",
			cmd.opcode);

	return -ENODEV;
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

	ret = spi_mram_check_controller(mram);
	if (ret)
		return ret;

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
	if (ret && mram->bus.quirks.drops_cs)
		dev_err(mram->dev, "some controllers release their own chip select between bytes; try cs-gpios\n");

	return -ENODEV;
}

/* Find the chip that was identified, whatever has happened to it since. */
int spi_mram_link_find(struct spi_mram *mram)
{
	const struct spi_mram_iface *iface = mram->mode.iface;
	int ret;

	ret = spi_mram_search(mram);

	/* A chip whose answers have become garbled in a wide interface may still obey there. */
	if (ret == -ENODEV && iface && iface->proto.cmd != SPI_MRAM_1S) {
		mram->iface = iface;
		spi_mram_link_reset(mram);
		ret = spi_mram_search(mram);
	}
	if (ret)
		return ret;

	return memcmp(mram->id, mram->part_id, mram->family->id_len) ? -ENODEV : 0;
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

/* Set the chip up anew by way of a reset, since its answers may be garbled as it is. */
int spi_mram_link_restart(struct spi_mram *mram)
{
	int ret;

	/* A search that has failed leaves no interface to send the reset in. */
	ret = mram->iface ? spi_mram_link_reset(mram) : 0;
	if (ret)
		return ret;

	ret = spi_mram_link_find(mram);
	if (ret)
		return ret;

	return mram->family->link->setup(mram);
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

/* Switch to another mode from one that cannot be trusted. */
int spi_mram_link_enter_afresh(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	int ret;

	mram->mode = *mode;
	ret = spi_mram_link_restart(mram);
	if (ret)
		return ret;

	return spi_mram_link_enter_mode(mram);
}

/* Log a power-on error, which any brown-out may have flagged. */
int spi_mram_link_report_power_on_error(struct spi_mram *mram)
{
	const struct spi_mram_family *family = mram->family;
	int flagged, ret;

	if (!family->config->power_on_error)
		return 0;

	flagged = family->config->power_on_error(mram, false);
	if (flagged < 0)
		return flagged;

	ret = family->link->ping(mram);
	if (!ret && flagged)
		dev_warn(mram->dev, "the chip flags a power-on error; check its contents\n");

	return ret;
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
	spi_mem_clock_release(&mram->bus.clock);
	mram->state = SPI_MRAM_GONE;
}
