// SPDX-License-Identifier: GPL-2.0
/*
 * Partitions that do not fit the erase size. With MTD_NO_ERASE the MTD core lets any partition
 * be written, and we erase any range; but tools count in whole erase blocks.
 */

#include "device.h"

static void spi_mram_partition_added(struct mtd_info *mtd)
{
	struct device *dev;
	u32 rest, fitting;

	if (!spi_mram_owns_mtd(mtd) || !(mtd->flags & MTD_WRITEABLE))
		return;

	/* Blocks are counted from the partition's start, so its offset does not matter. */
	rest = mtd_mod_by_eb(mtd->size, mtd);
	if (!rest)
		return;

	/* The largest power of two that divides the partition's size */
	fitting = BIT(__ffs(rest));

	/*
	 * A partition that is smaller than one block gets smaller blocks. The MTD core lets nobody
	 * open it before the notifiers have run. A larger one may hold data that was laid out by
	 * its erase size, so that has to stay.
	 */
	if (mtd->size < mtd->erasesize) {
		mtd->erasesize = fitting;
		mtd->erasesize_shift = __ffs(fitting);
		mtd->erasesize_mask = fitting - 1;
		return;
	}

	dev = mtd_get_master(mtd)->dev.parent;
	if (fitting >= SPI_MRAM_MIN_ERASE_SIZE)
		dev_warn(dev, "partition \"%s\": erasing by blocks misses its last %u bytes; set erase-size to %u\n",
			 mtd->name, rest, fitting);
	else
		dev_warn(dev, "partition \"%s\": erasing by blocks misses its last %u bytes; make its size a multiple of %u, and set erase-size to that\n",
			 mtd->name, rest, SPI_MRAM_MIN_ERASE_SIZE);
}

/* The MTD core calls this without looking whether there is one. */
static void spi_mram_partition_removed(struct mtd_info *mtd)
{
}

/* Only a notifier also hears of the partitions that are added at run time. */
struct mtd_notifier spi_mram_partition_notifier = {
	.add = spi_mram_partition_added,
	.remove = spi_mram_partition_removed,
};
