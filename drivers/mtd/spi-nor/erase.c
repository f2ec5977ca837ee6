// SPDX-License-Identifier: GPL-2.0
/* Erasing a range with the largest commands that fit, whatever erase size MTD has been told. */

#include <linux/log2.h>
#include <linux/mtd/spi-nor.h>
#include <linux/property.h>

#include "core.h"

/**
 * spi_nor_start_erase() - send the command that erases the start of a range
 * @nor: a flash with a uniform erase map, and its write latch open
 * @addr: where the range starts
 * @len: its length
 *
 * Return: the number of bytes that the command erases, or a negative error code.
 */
int spi_nor_start_erase(struct spi_nor *nor, u32 addr, u32 len)
{
	const struct spi_nor_erase_type *types = nor->params->erase_map.erase_type;
	int i, ret;

	if (!nor->params->mixed_erase) {
		ret = spi_nor_erase_sector(nor, addr);
		return ret ?: nor->mtd.erasesize;
	}

	/* The erase types are sorted by size, with any unused ones at size 0. */
	for (i = SNOR_ERASE_TYPE_MAX - 1; i >= 0; i--) {
		if (!types[i].size || types[i].size > len || addr & types[i].size_mask)
			continue;

		nor->erase_opcode = types[i].opcode;
		ret = spi_nor_erase_sector(nor, addr);
		return ret ?: types[i].size;
	}

	/* Only a rewritable memory is asked for less than a sector. Writing FFh erases that. */
	len = min(len, SZ_4K - addr % SZ_4K);
	memset(nor->bouncebuf, 0xff, len);

	return nor->params->program(nor, addr, len, nor->bouncebuf);
}

/**
 * spi_nor_mixed_erase_init() - use all erase commands of a flash, and let the board pick a size
 * @nor: a flash that can erase 4 KiB, from its post_scan fixup
 *
 * Some tools erase one block at a time, so they get the large commands only with large blocks.
 *
 * Return: 0, or -EINVAL for an erase-size that the flash cannot have, which is logged.
 */
int spi_nor_mixed_erase_init(struct spi_nor *nor)
{
	u32 size;

	nor->params->mixed_erase = true;
	if (!device_property_present(nor->dev, "erase-size"))
		return 0;

	if (device_property_read_u32(nor->dev, "erase-size", &size) || !is_power_of_2(size) ||
	    size < SZ_4K || size > nor->mtd.size)
		return dev_err_probe(nor->dev, -EINVAL,
				     "erase-size must be a power of two from %u to %llu\n", SZ_4K,
				     nor->mtd.size);

	nor->mtd.erasesize = size;

	return 0;
}
