// SPDX-License-Identifier: GPL-2.0
/* The MTD interface. The MTD core has checked all offsets and lengths. */

#include <linux/cleanup.h>
#include <linux/log2.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "core.h"

#define SPI_MRAM_MIN_ERASE_SIZE	256

static struct spi_mram *mtd_to_mram(struct mtd_info *mtd)
{
	return container_of(mtd, struct spi_mram, mtd);
}

static int spi_mram_mtd_read(struct mtd_info *mtd, loff_t from, size_t len,
			     size_t *retlen, u_char *buf)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	u32 done = 0;
	int ret;

	guard(mutex)(&mram->lock);

	ret = spi_mram_link_ready(mram) ?: spi_mram_read(mram, from, len, buf, &done);
	*retlen = done;

	return ret;
}

static int spi_mram_mtd_write(struct mtd_info *mtd, loff_t to, size_t len,
			      size_t *retlen, const u_char *buf)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	u32 done = 0;
	int ret;

	guard(mutex)(&mram->lock);

	ret = spi_mram_link_ready(mram) ?: spi_mram_write(mram, to, len, buf, &done);
	*retlen = done;

	return ret;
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

static int spi_mram_mtd_get(struct mtd_info *mtd)
{
	kref_get(&mtd_to_mram(mtd)->refs);

	return 0;
}

static void spi_mram_mtd_put(struct mtd_info *mtd)
{
	spi_mram_put(mtd_to_mram(mtd));
}

/**
 * spi_mram_mtd_init() - describe a probed chip to the MTD core
 * @mram: the device
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_mtd_init(struct spi_mram *mram)
{
	const char *name = spi_mem_get_name(mram->bus.mem);
	struct mtd_info *mtd = &mram->mtd;
	struct device *dev = mram->dev;

	mtd->erasesize = mram->part->erase_size;
	if (device_property_present(dev, "erase-size") &&
	    (device_property_read_u32(dev, "erase-size", &mtd->erasesize) ||
	     !is_power_of_2(mtd->erasesize) || mtd->erasesize < SPI_MRAM_MIN_ERASE_SIZE ||
	     mtd->erasesize > mram->part->size))
		return dev_err_probe(dev, -EINVAL,
				     "erase-size must be a power of two from %u to %u\n",
				     SPI_MRAM_MIN_ERASE_SIZE, mram->part->size);

	device_property_read_string(dev, "label", &name);
	mtd->name = kstrdup(name, GFP_KERNEL);
	if (!mtd->name)
		return -ENOMEM;

	/* Not MTD_RAM, which flashrom and fw_setenv refuse. */
	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH | MTD_NO_ERASE;
	mtd->size = mram->part->size;
	mtd->writesize = 1;
	/* There is no page; UBIFS takes this as the reach of a torn write. */
	mtd->writebufsize = 256;
	mtd->dev.parent = dev;
	mtd_set_of_node(mtd, dev->of_node);

	mtd->_read = spi_mram_mtd_read;
	mtd->_write = spi_mram_mtd_write;
	mtd->_erase = spi_mram_mtd_erase;
	mtd->_get_device = spi_mram_mtd_get;
	mtd->_put_device = spi_mram_mtd_put;

	return 0;
}
