// SPDX-License-Identifier: GPL-2.0
/*
 * The MTD core makes a partition read-only unless both its ends are on an erase block's, and
 * names no remedy. Which there are depends on the part.
 */

#include <linux/sizes.h>

#include "partitions.h"
#include "../core.h"

static bool spi_nor_has_4k_erase(const struct spi_nor *nor)
{
	int i;

	for (i = 0; i < SNOR_ERASE_TYPE_MAX; i++)
		if (nor->params->erase_map.erase_type[i].size == SZ_4K)
			return true;

	return false;
}

/* Log what to do if @mtd, a new MTD device on @nor, was meant to be writable and is not. */
void spi_nor_check_partition(struct spi_nor *nor, struct mtd_info *mtd)
{
	const char *other_way = "";
	u64 ends;

	if (!nor->params->erase_ops || !mtd_is_partition(mtd) || !(mtd->part.flags & MTD_WRITEABLE))
		return;

	ends = mtd_get_master_ofs(mtd, 0) | mtd->size;
	if (IS_ALIGNED(ends, mtd->erasesize))
		return;

	if (nor->manufacturer == &spi_nor_emxxlx)
		other_way = ", or use spi-mram, which takes any partition and an erase-size";
	else if (IS_ALIGNED(ends, SZ_4K) && spi_nor_has_4k_erase(nor))
		other_way = ", or turn on CONFIG_MTD_SPI_NOR_USE_4K_SECTORS";

	dev_warn(nor->dev, "partition \"%s\" cannot be written or erased; make its offset and size multiples of %u%s\n",
		 mtd->name, mtd->erasesize, other_way);
}
