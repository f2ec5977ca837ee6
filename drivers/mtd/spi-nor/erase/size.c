// SPDX-License-Identifier: GPL-2.0
/*
 * The erase-size property. Some tools erase one block at a time, so they get the large and
 * fast commands only if the blocks are large.
 */

#include <linux/log2.h>
#include <linux/property.h>

#include "mixed.h"
#include "size.h"

/* Return what the smallest command erases, for a flash that has &struct spi_nor_erase_ops. */
u32 spi_nor_min_erase_size(const struct spi_nor *nor)
{
	const struct spi_nor_eraser *eraser = nor->params->erase_ops->erasers;

	while (eraser[1].size)
		eraser++;

	return eraser->size;
}

/**
 * spi_nor_erase_size_init() - replace the core's erase size, if the board names another
 * @nor: the flash, from its post_scan fixup
 *
 * Return: 0, or -EINVAL for a size that the flash cannot have, which is logged.
 */
int spi_nor_erase_size_init(struct spi_nor *nor)
{
	u32 size, least;
	int ret;

	if (!device_property_present(nor->dev, "erase-size"))
		return 0;

	/* The core takes a block to be what its one command erases. */
	if (!nor->params->erase_ops) {
		dev_warn(nor->dev, "erase-size is ignored for a generic flash; blocks have %u bytes\n",
			 nor->mtd.erasesize);
		return 0;
	}

	least = spi_nor_min_erase_size(nor);
	ret = device_property_read_u32(nor->dev, "erase-size", &size);
	if (ret || !is_power_of_2(size) || size < least || size > nor->mtd.size)
		return dev_err_probe(nor->dev, -EINVAL,
				     "erase-size must be a power of two from %u to %llu\n", least,
				     nor->mtd.size);
	nor->mtd.erasesize = size;

	return 0;
}
