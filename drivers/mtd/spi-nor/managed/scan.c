// SPDX-License-Identifier: GPL-2.0
/* Any flash on spi-mem: what comes before the core's scan, and why that may have failed. */

#include <linux/property.h>

#include "managed.h"

/* These nodes list "jedec,spi-nor" only for controllers that will not bind without it. */
static bool mnor_is_for_spi_mram(struct device *dev)
{
	return device_property_match_string(dev, "compatible", "everspin,emxxlx") >= 0 ||
	       device_property_match_string(dev, "compatible", "avalanche,asxxxx204") >= 0;
}

static void mnor_explain_unknown_id(struct mnor *m)
{
	struct device *dev = m->nor.dev;

	if (m->clock.refused && m->max_hz > MNOR_SPI_MAX_HZ)
		dev_err(dev, "the controller keeps the clock at %u kHz, which may be too fast for an ID; lower spi-max-frequency\n",
			m->max_hz / 1000);
	else if (m->quirks.drops_cs && !mnor_is_maker(m->id[0]))
		dev_err(dev, "no chip answers; if the controller's chip select rises between bytes, use cs-gpios\n");
}

/**
 * mnor_scan() - stand in for spi_nor_scan() at probe
 * @nor: the flash, which is on spi-mem
 * @name: its name, or NULL
 * @hwcaps: what the core may use
 *
 * Return: 0, or a negative error code; -ENODEV lets the next driver have the device.
 */
int mnor_scan(struct spi_nor *nor, const char *name, const struct spi_nor_hwcaps *hwcaps)
{
	struct mnor *m = to_mnor(nor);
	int ret;

	if (mnor_is_for_spi_mram(nor->dev))
		return -ENODEV;

	ret = spi_mem_get_quirks(nor->spimem, &m->quirks);
	if (ret)
		return ret;

	ret = spi_nor_scan(nor, name, hwcaps);
	if (ret && m->has_id && !nor->info)
		mnor_explain_unknown_id(m);

	return ret;
}
