// SPDX-License-Identifier: GPL-2.0
/* Finding the chip: at probe, and again after whatever has happened to it. */

#include <linux/string.h>

#include "internal.h"

static int spi_mram_find_slowly(struct spi_mram_link *link, u8 *id)
{
	int ret;

	ret = spi_mram_bus_set_clock(&link->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	return link->chip.family->ops->find(&link->chip, id);
}

/* Look for the chip, and then try what resets the board has. */
static int spi_mram_search(struct spi_mram_link *link, u8 *id)
{
	int ret = spi_mram_find_slowly(link, id);

	if (ret == -ENODEV && !spi_mram_pin_reset(&link->chip))
		ret = spi_mram_find_slowly(link, id);
	if (ret == -ENODEV && !spi_mram_jedec_reset(&link->chip))
		ret = spi_mram_find_slowly(link, id);

	return ret;
}

/* Refuse a controller that cannot send the chip's commands, even on one lane. */
static int spi_mram_check_controller(struct spi_mram_link *link)
{
	const struct spi_mram_protocols *protocols = link->chip.family->protocols;
	struct spi_mram_limits limits = spi_mram_usable_limits(link);
	const struct spi_mram_control *control;
	struct spi_mram_cmd cmd;

	control = spi_mram_missing_control(protocols, protocols->ifaces, &limits);
	if (!control)
		return 0;

	cmd = spi_mram_control_cmd(control, protocols->ifaces, &limits);
	if (cmd.hz < link->bus.fixed_hz)
		dev_err(link->bus.dev, "the controller's clock is fixed at %u kHz, and opcode %02Xh allows %u; lower spi-max-frequency\n",
			link->bus.fixed_hz / 1000, cmd.opcode, cmd.hz / 1000);
	else
		dev_err(link->bus.dev, "the controller cannot send opcode %02Xh, which this chip needs\n",
			cmd.opcode);

	return -ENODEV;
}

/* Log why an ID will not do; @advice is the family's, or NULL. */
static int spi_mram_refuse_id(struct spi_mram_link *link, const u8 *id, const char *advice)
{
	unsigned int len = link->chip.family->id_len;

	if (!memchr_inv(id, 0xff, len) || !memchr_inv(id, 0x00, len))
		advice = "no chip answers; check its supply, chip select, RESET# and wiring";
	else if (!advice)
		advice = "unknown chip; check the compatible, SPI mode and spi-max-frequency";
	dev_err(link->bus.dev, "ID reads %*ph: %s\n", len, id, advice);

	return -ENODEV;
}

/**
 * spi_mram_identify() - find out which part is there
 * @link: the link
 *
 * Return: 0, or a negative error code that has been logged.
 */
int spi_mram_identify(struct spi_mram_link *link)
{
	const struct spi_mram_chip_ops *ops = link->chip.family->ops;
	u8 id[SPI_MRAM_MAX_ID_LEN] = {};
	struct device *dev = link->bus.dev;
	const char *advice = NULL;
	int ret;

	ret = spi_mram_check_controller(link);
	if (ret)
		return ret;

	ret = spi_mram_search(link, id);
	if (ret == -ENODEV) {
		spi_mram_refuse_id(link, id, NULL);
		if (link->bus.quirks.drops_cs)
			dev_err(dev, "some controllers release their own chip select between bytes; try cs-gpios\n");
		return ret;
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot read the ID; check the controller\n");

	if (ops->refuse_id)
		advice = ops->refuse_id(id);
	if (advice || !spi_mram_match_part(&link->chip, id))
		return spi_mram_refuse_id(link, id, advice);

	return 0;
}

/* Find the chip that was identified, or return -ENODEV. */
int spi_mram_find(struct spi_mram_link *link)
{
	const struct spi_mram_iface *iface = link->mode.iface;
	struct spi_mram_chip *chip = &link->chip;
	u8 id[SPI_MRAM_MAX_ID_LEN];
	int ret;

	ret = spi_mram_search(link, id);

	/* A chip whose answers have become garbled in a wide interface may still obey there. */
	if (ret == -ENODEV && iface && iface->proto.cmd != SPI_MRAM_1S) {
		spi_mram_assume_iface(chip, iface);
		spi_mram_soft_reset(chip);
		ret = spi_mram_search(link, id);
	}
	if (ret)
		return ret;

	if (memcmp(id, chip->id, chip->family->id_len))
		return -ENODEV;

	return 0;
}

/* Reset the chip by command, and find it in the interface that it comes up in. */
int spi_mram_reset_and_find(struct spi_mram_link *link)
{
	int ret;

	/* A search that has failed leaves no interface to send the reset in. */
	if (link->chip.iface) {
		ret = spi_mram_soft_reset(&link->chip);
		if (ret)
			return ret;
	}

	return spi_mram_find(link);
}

/* The other way round, for a chip whose interface is not known. */
int spi_mram_find_and_reset(struct spi_mram_link *link)
{
	int ret;

	ret = spi_mram_find(link);
	if (ret)
		return ret;

	return spi_mram_soft_reset(&link->chip);
}
