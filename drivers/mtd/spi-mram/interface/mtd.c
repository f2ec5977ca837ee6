// SPDX-License-Identifier: GPL-2.0
/* The MTD interface. The MTD core checks offsets and lengths. */

#include <linux/log2.h>
#include <linux/module.h>
#include <linux/mtd/writable-nvmem.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "device.h"

static int spi_mram_mtd_read(struct mtd_info *mtd, loff_t from, size_t len,
			     size_t *retlen, u_char *buf)
{
	u32 done;
	int ret;

	ret = spi_mram_array_read(&mtd_to_mram(mtd)->array, from, len, buf, &done);
	*retlen = done;

	return ret;
}

static int spi_mram_mtd_write(struct mtd_info *mtd, loff_t to, size_t len,
			      size_t *retlen, const u_char *buf)
{
	u32 done;
	int ret;

	ret = spi_mram_array_write(&mtd_to_mram(mtd)->array, to, len, buf, &done);
	*retlen = done;

	return ret;
}

static void spi_mram_mtd_sync(struct mtd_info *mtd)
{
	spi_mram_sync(mtd_to_mram(mtd)->access);
}

static int spi_mram_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	size_t done;
	int ret;

	ret = spi_mram_mtd_write(mtd, instr->addr, instr->len, &done, NULL);
	if (ret && done < instr->len)
		instr->fail_addr = instr->addr + done;

	return ret;
}

static int spi_mram_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	struct mtd_range range = { ofs, len };

	return spi_mram_set_lock(mram->access, &mram->locks, range, true);
}

static int spi_mram_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	struct mtd_range range = { ofs, len };

	return spi_mram_set_lock(mram->access, &mram->locks, range, false);
}

static int spi_mram_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct spi_mram *mram = mtd_to_mram(mtd);

	return spi_mram_is_locked(mram->access, &mram->locks, (struct mtd_range) { ofs, len });
}

static int spi_mram_mtd_get(struct mtd_info *mtd)
{
	struct spi_mram *mram = mtd_to_mram(mtd);

	if (!try_module_get(mram->mtd.controller_module))
		return -ENODEV;

	atomic_inc(&mram->mtd.users);
	spi_mram_get(mram);

	return 0;
}

static void spi_mram_mtd_put(struct mtd_info *mtd)
{
	struct spi_mram *mram = mtd_to_mram(mtd);

	module_put(mram->mtd.controller_module);
	atomic_dec(&mram->mtd.users);
	spi_mram_put(mram);
}

static int spi_mram_mtd_set_erase_size(struct spi_mram *mram)
{
	const struct spi_mram_part *part = mram->chip->part;
	struct device *dev = mram->dev;
	u32 size = part->erase_size;
	int ret = 0;

	if (device_property_present(dev, "erase-size"))
		ret = device_property_read_u32(dev, "erase-size", &size);
	if (ret || !is_power_of_2(size) || size < SPI_MRAM_MIN_ERASE_SIZE || size > part->size)
		return dev_err_probe(dev, -EINVAL,
				     "erase-size must be a power of two from %u to %u\n",
				     SPI_MRAM_MIN_ERASE_SIZE, part->size);
	mram->mtd.info.erasesize = size;

	return 0;
}

/**
 * spi_mram_mtd_init() - describe a probed chip to the MTD core
 * @mram: the device
 * @as_nor: leave out %MTD_NO_ERASE, by which tools such as barebox-state lay out their data
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_mtd_init(struct spi_mram *mram, bool as_nor)
{
	const struct device *host = mram->chip->bus->mem->spi->controller->dev.parent;
	const char *name = spi_mem_get_name(mram->chip->bus->mem);
	struct mtd_info *mtd = &mram->mtd.info;
	struct device *dev = mram->dev;
	int ret;

	/* The controller may have no driver any more when the last user leaves. */
	if (host && host->driver)
		mram->mtd.controller_module = host->driver->owner;

	ret = spi_mram_mtd_set_erase_size(mram);
	if (ret)
		return ret;

	device_property_read_string(dev, "label", &name);
	mtd->name = kstrdup(name, GFP_KERNEL);
	if (!mtd->name)
		return -ENOMEM;

	/* Not MTD_RAM, which flashrom and fw_setenv refuse. */
	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH;
	if (!as_nor)
		mtd->flags |= MTD_NO_ERASE;
	if (device_property_present(dev, "read-only"))
		mtd->flags &= ~MTD_WRITEABLE;
	mtd->size = mram->chip->part->size;
	mtd->writesize = 1;
	/* There is no page; UBIFS takes this as the reach of a torn write. */
	mtd->writebufsize = 256;
	mtd->dev.parent = dev;
	mtd_set_of_node(mtd, dev->of_node);

	mtd->_read = spi_mram_mtd_read;
	mtd->_write = spi_mram_mtd_write;
	mtd->_erase = spi_mram_mtd_erase;
	mtd->_sync = spi_mram_mtd_sync;
	mtd->_get_device = spi_mram_mtd_get;
	mtd->_put_device = spi_mram_mtd_put;
	if (mram->chip->family->protect) {
		mtd_locks_init(&mram->locks, dev, &mram->chip->family->protect->table, mtd->size);
		mtd->_lock = spi_mram_mtd_lock;
		mtd->_unlock = spi_mram_mtd_unlock;
		mtd->_is_locked = spi_mram_mtd_is_locked;
	}
	spi_mram_mtd_init_otp(mram);

	return 0;
}

/* Return whether @mtd is one of this driver's chips, or a partition of one. */
bool spi_mram_owns_mtd(struct mtd_info *mtd)
{
	return mtd_get_master(mtd)->_erase == spi_mram_mtd_erase;
}

static void spi_mram_mtd_unregister(void *mtd)
{
	WARN_ON(mtd_device_unregister(mtd));
}

/* Make /dev/mtdN and the nvmem providers, for as long as the driver is bound. */
int spi_mram_mtd_register(struct spi_mram *mram)
{
	struct spi_mram_mtd *mtd = &mram->mtd;
	int ret;

	mtd->registering = true;
	ret = mtd_device_register_writable_nvmem(&mtd->info, NULL, 0);
	mtd->registering = false;
	if (ret)
		return dev_err_probe(mram->dev, ret, "cannot register the MTD device\n");

	return devm_add_action_or_reset(mram->dev, spi_mram_mtd_unregister, &mtd->info);
}
