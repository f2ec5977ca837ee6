// SPDX-License-Identifier: GPL-2.0
/* Putting the chip in a mode. */

#include "../trace.h"
#include "internal.h"

/* Set the chip up anew by way of a reset, since its answers may be garbled as it is. */
int spi_mram_reset_and_configure(struct spi_mram_link *link)
{
	int ret;

	ret = spi_mram_reset_and_find(link);
	if (ret)
		return ret;

	return spi_mram_apply_config(&link->chip);
}

static int spi_mram_switch(struct spi_mram_link *link)
{
	const struct spi_mram_chip_ops *ops = link->chip.family->ops;
	int ret;

	ret = spi_mram_bus_set_clock(&link->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	if (ops->set_mode) {
		ret = ops->set_mode(&link->chip);
		if (ret)
			return ret;
	}

	return spi_mram_bus_set_clock(&link->bus, link->mode.hz);
}

/* Switch a chip that has been set up to &spi_mram_link.mode. */
int spi_mram_enter_mode(struct spi_mram_link *link)
{
	struct spi_mram_bus *bus = &link->bus;
	u32 size = link->chip.part->size;
	int ret;

	spi_mram_bus_unmap(bus);
	ret = spi_mram_switch(link);
	trace_spi_mram_mode(bus->dev, &link->mode, ret);
	if (ret)
		return ret;

	/* A controller may fetch ahead through a mapping, past where the chip wraps. */
	if (!link->chip.array.read_wrap)
		spi_mram_bus_map(bus, &link->mode.read, size);
	spi_mram_bus_map(bus, &link->mode.write, size);

	return 0;
}

/* Switch to another mode from one that cannot be trusted. */
int spi_mram_reset_into_mode(struct spi_mram_link *link, const struct spi_mram_mode *mode)
{
	int ret;

	link->mode = *mode;
	ret = spi_mram_reset_and_configure(link);
	if (ret)
		return ret;

	return spi_mram_enter_mode(link);
}

/* Log a power-on error, which the chip may have flagged in any brown-out. */
int spi_mram_report_power_on_error(struct spi_mram_link *link)
{
	struct spi_mram_chip *chip = &link->chip;
	int flagged, ret;

	if (!chip->config->power_on_error)
		return 0;

	flagged = chip->config->power_on_error(chip, false);
	if (flagged < 0)
		return flagged;

	ret = spi_mram_check_reset_quietly(chip);
	if (!ret && flagged)
		dev_warn(link->bus.dev, "the chip flags a power-on error; check its contents\n");

	return ret;
}
