// SPDX-License-Identifier: GPL-2.0
/*
 * The MTD core makes a partition read-only unless both its ends are on an erase block's, and
 * names no remedy. Which there are depends on the part.
 */

#include <linux/bitops.h>

#include "partitions.h"
#include "../core.h"
#include "../erase/size.h"

/* Log what to do if @mtd, a new MTD device on @nor, was meant to be writable and is not. */
void spi_nor_check_partition(struct spi_nor *nor, struct mtd_info *mtd)
{
	char other_way[48] = "";
	u64 ends;

	if (!nor->params->erase_ops || !mtd_is_partition(mtd) || !(mtd->part.flags & MTD_WRITEABLE))
		return;

	ends = mtd_get_master_ofs(mtd, 0) | mtd->size;
	if (IS_ALIGNED(ends, mtd->erasesize))
		return;

	if (IS_ALIGNED(ends, spi_nor_min_erase_size(nor)))
		snprintf(other_way, sizeof(other_way), ", or set erase-size to %llu",
			 BIT_ULL(__ffs64(ends)));
	else if (nor->manufacturer == &spi_nor_emxxlx)
		strscpy(other_way, ", or use spi-mram, which takes any partition",
			sizeof(other_way));

	dev_warn(nor->dev, "partition \"%s\" cannot be written or erased; make its offset and size multiples of %u%s\n",
		 mtd->name, mtd->erasesize, other_way);
}
