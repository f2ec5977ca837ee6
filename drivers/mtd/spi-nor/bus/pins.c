// SPDX-License-Identifier: GPL-2.0
/* How the board has wired a flash's reset and write protect pins. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/spi/spi-mem-wp.h>

#include "bus.h"

/**
 * struct spi_nor_pins - the wiring
 * @keep_bootable: the board's reset does not reach the flash, so a boot ROM has to be able to
 *	read it at any moment
 * @no_wp: /WP is not wired to protect anything, and may be low
 * @wp: /WP, held asserted except during a status write, or NULL
 *
 * The core's own flags for the first two come from a devicetree alone.
 */
struct spi_nor_pins {
	bool keep_bootable;
	bool no_wp;
	struct gpio_desc *wp;
};

int spi_nor_pins_init(struct spi_nor *nor)
{
	struct device *dev = nor->dev;
	struct spi_nor_pins *pins;

	pins = devm_kzalloc(dev, sizeof(*pins), GFP_KERNEL);
	if (!pins)
		return -ENOMEM;

	pins->keep_bootable = device_property_read_bool(dev, "broken-flash-reset");
	pins->wp = devm_gpiod_get_optional(dev, "wp", GPIOD_OUT_HIGH);
	if (IS_ERR(pins->wp))
		return dev_err_probe(dev, PTR_ERR(pins->wp), "cannot get wp-gpios\n");
	pins->no_wp = spi_mem_has_no_wp(nor->spimem, spi_nor_quirks(nor), pins->wp);

	nor->params->pins = pins;

	return 0;
}

bool spi_nor_keeps_bootable(struct spi_nor *nor)
{
	return nor->params->pins->keep_bootable;
}

bool spi_nor_has_no_wp(struct spi_nor *nor)
{
	return nor->params->pins->no_wp;
}

bool spi_nor_has_wp_gpio(struct spi_nor *nor)
{
	return nor->params->pins->wp;
}

/* Let the status registers be written, or stop that. */
void spi_nor_release_wp(struct spi_nor *nor, bool release)
{
	struct gpio_desc *wp = nor->params->pins->wp;

	if (!wp)
		return;

	/* The pin's setup and hold times are well below this. */
	udelay(1);
	gpiod_set_value_cansleep(wp, !release);
	udelay(1);
}
