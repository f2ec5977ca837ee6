// SPDX-License-Identifier: GPL-2.0
/* The life of a link, from probe to removal. */

#include <linux/slab.h>

#include "internal.h"

/* Not devm: an open MTD device asks for the link's state even after an unbind. */
struct spi_mram_link *spi_mram_link_alloc(void)
{
	struct spi_mram_link *link = kzalloc(sizeof(*link), GFP_KERNEL);

	if (link)
		mtd_chip_init(&link->state);

	return link;
}

void spi_mram_link_free(struct spi_mram_link *link)
{
	kfree(link);
}

struct spi_mram_chip *spi_mram_link_chip(struct spi_mram_link *link)
{
	return &link->chip;
}

const struct mtd_chip_state *spi_mram_link_state(const struct spi_mram_link *link)
{
	return &link->state;
}

/**
 * spi_mram_link_init() - take the bus and the pins, and power the chip up
 * @link: the link
 * @mem: the chip's device, to whose binding the resources are tied
 * @family: its family
 *
 * Return: 0, after which spi_mram_link_release() has to follow; or a negative error code.
 */
int spi_mram_link_init(struct spi_mram_link *link, struct spi_mem *mem,
		       const struct spi_mram_family *family)
{
	int ret;

	ret = spi_mram_bus_init(&link->bus, mem);
	if (ret)
		return ret;

	spi_mram_init_pieces(link);
	ret = spi_mram_io_init(link);
	if (ret)
		return ret;

	ret = spi_mram_pins_init(&link->pins, &link->bus, family->power_up_us);
	if (ret)
		return ret;

	ret = spi_mram_chip_init(&link->chip, family, &link->bus, &link->pins, &link->mode);
	if (ret)
		return ret;

	spi_mram_reset_plan(link);
	mtd_chip_set(&link->state, MTD_CHIP_UNKNOWN);

	return 0;
}

/* Identify the chip, and bring it into service. An error has been logged. */
int spi_mram_link_probe(struct spi_mram_link *link)
{
	int ret;

	ret = spi_mram_identify(link);
	if (ret)
		return ret;

	return spi_mram_connect(link);
}

static int spi_mram_reset_from_any_state(struct spi_mram_link *link)
{
	struct spi_mram_chip *chip = &link->chip;
	int ret;

	if (mtd_chip_is(&link->state, MTD_CHIP_ASLEEP)) {
		ret = chip->family->ops->wake(chip);
		if (ret)
			return ret;
	} else if (!mtd_chip_is_ready(&link->state)) {
		return spi_mram_find_and_reset(link);
	}

	return spi_mram_soft_reset(chip);
}

/* Leave the chip as it powers up, and the bus as it was. This may be called twice. */
void spi_mram_link_release(struct spi_mram_link *link)
{
	int ret = 0;

	if (mtd_chip_is(&link->state, MTD_CHIP_GONE))
		return;

	spi_mram_close_latch(link);
	if (link->chip.part)
		ret = spi_mram_reset_from_any_state(link);

	/* One passing bus error must not leave a board that cannot boot. */
	if (ret)
		ret = spi_mram_find_and_reset(link);
	if (ret)
		dev_warn(link->bus.dev, "cannot reset the chip (%pe); it may need a power cycle\n",
			 ERR_PTR(ret));

	spi_mram_bus_release(&link->bus);
	mtd_chip_set(&link->state, MTD_CHIP_GONE);
}

/**
 * spi_mram_link_shut_down() - reset the chip to its power-on state, and go on using it there
 * @link: the link, which is ready
 *
 * pstore writes its record of a restart after the devices have been shut down, and cannot sleep
 * then. So all that takes time is done here.
 *
 * Return: 0, or a negative error code; spi_mram_link_release() then has to follow.
 */
int spi_mram_link_shut_down(struct spi_mram_link *link)
{
	int ret;

	spi_mram_close_latch(link);
	if (!spi_mram_chip_shut_down(&link->chip))
		return -EOPNOTSUPP;

	ret = spi_mram_soft_reset(&link->chip);
	if (ret)
		return ret;

	return spi_mram_connect_plainly(link);
}
