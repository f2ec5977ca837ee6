// SPDX-License-Identifier: GPL-2.0
/* The MTD device: how it looks to users, its partitions, and its lifetime. */

#include <linux/log2.h>
#include <linux/module.h>
#include <linux/mtd/writable-nvmem.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "core.h"

#define SPI_MRAM_MIN_ERASE_SIZE	256

static int spi_mram_get_device(struct mtd_info *mtd)
{
	struct spi_mram *mram = mtd_to_mram(mtd);

	if (!try_module_get(mram->controller_module))
		return -ENODEV;

	atomic_inc(&mram->mtd_users);
	kref_get(&mram->refs);

	return 0;
}

static void spi_mram_put_device(struct mtd_info *mtd)
{
	struct spi_mram *mram = mtd_to_mram(mtd);

	module_put(mram->controller_module);
	atomic_dec(&mram->mtd_users);
	spi_mram_put(mram);
}

static int spi_mram_set_erase_size(struct spi_mram *mram)
{
	const struct spi_mram_part *part = mram->chip.part;
	struct device *dev = mram->dev;
	u32 size = part->erase_size;
	int ret = 0;

	if (device_property_present(dev, "erase-size"))
		ret = device_property_read_u32(dev, "erase-size", &size);
	if (ret || !is_power_of_2(size) || size < SPI_MRAM_MIN_ERASE_SIZE || size > part->size)
		return dev_err_probe(dev, -EINVAL,
				     "erase-size must be a power of two from %u to %u\n",
				     SPI_MRAM_MIN_ERASE_SIZE, part->size);

	mram->mtd.erasesize = size;

	return 0;
}

static bool spi_mram_is_compatible(struct device *dev, const char *compatible)
{
	return device_property_match_string(dev, "compatible", compatible) >= 0;
}

/* Return whether the MTD device has to look as it does under spi-nor. */
static bool spi_mram_has_nor_personality(struct spi_mram *mram)
{
	const char *own = mram->chip.family->nor_compatible;

	if (device_property_read_bool(mram->dev, "nor-personality"))
		return true;

	/* If spi-nor takes this node too, stored data must not depend on which loads first. */
	return own && spi_mram_is_compatible(mram->dev, "jedec,spi-nor") &&
	       !spi_mram_is_compatible(mram->dev, own);
}

/* Describe a chip that has been identified to the MTD core. */
int spi_mram_mtd_init(struct spi_mram *mram)
{
	const struct device *host = mram->chip.bus.mem->spi->controller->dev.parent;
	const char *name = spi_mem_get_name(mram->chip.bus.mem);
	struct mtd_info *mtd = &mram->mtd;
	struct device *dev = mram->dev;

	/* The controller may have no driver any more when the last user leaves. */
	if (host && host->driver)
		mram->controller_module = host->driver->owner;

	device_property_read_string(dev, "label", &name);
	mtd->name = kstrdup(name, GFP_KERNEL);
	if (!mtd->name)
		return -ENOMEM;

	/* Not MTD_RAM, which flashrom and fw_setenv refuse. */
	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH;

	/* Tools such as barebox-state lay out their data by this flag. */
	if (!spi_mram_has_nor_personality(mram))
		mtd->flags |= MTD_NO_ERASE;
	if (device_property_present(dev, "read-only"))
		mtd->flags &= ~MTD_WRITEABLE;

	mtd->size = mram->chip.part->size;
	mtd->writesize = 1;
	/* There is no page; UBIFS takes this as the reach of a torn write. */
	mtd->writebufsize = 256;
	mtd->dev.parent = dev;
	mtd_set_of_node(mtd, dev->of_node);

	mtd->_get_device = spi_mram_get_device;
	mtd->_put_device = spi_mram_put_device;
	spi_mram_init_io(mram);
	spi_mram_init_locks(mram);
	spi_mram_init_otp(mram);

	return spi_mram_set_erase_size(mram);
}

static void spi_mram_mtd_unregister(void *mtd)
{
	WARN_ON(mtd_device_unregister(mtd));
}

/* Make /dev/mtdN and the nvmem providers, for as long as the driver is bound. */
int spi_mram_mtd_register(struct spi_mram *mram)
{
	int ret;

	mram->registering = true;
	ret = mtd_device_register_writable_nvmem(&mram->mtd, NULL, 0);
	mram->registering = false;
	if (ret)
		return dev_err_probe(mram->dev, ret, "cannot register the MTD device\n");

	return devm_add_action_or_reset(mram->dev, spi_mram_mtd_unregister, &mram->mtd);
}

/*
 * With MTD_NO_ERASE the MTD core lets a partition of any size be written, and this driver erases
 * any range. But tools count in whole erase blocks, so look at partitions that do not fit those.
 */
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
