// SPDX-License-Identifier: GPL-2.0
/* The MTD interface. The MTD core checks offsets and lengths, except in the OTP area. */

#include <linux/log2.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "core.h"

#define SPI_MRAM_MIN_ERASE_SIZE	256

/* Older kernels pass a partition to spi_mram_mtd_get(). */
static struct spi_mram *mtd_to_mram(struct mtd_info *mtd)
{
	return container_of(mtd_get_master(mtd), struct spi_mram, mtd);
}

static int spi_mram_mtd_read(struct mtd_info *mtd, loff_t from, size_t len,
			     size_t *retlen, u_char *buf)
{
	u32 done;
	int ret;

	ret = spi_mram_read_request(mtd_to_mram(mtd), from, len, buf, &done);
	*retlen = done;

	return ret;
}

static int spi_mram_mtd_write(struct mtd_info *mtd, loff_t to, size_t len,
			      size_t *retlen, const u_char *buf)
{
	u32 done;
	int ret;

	ret = spi_mram_write_request(mtd_to_mram(mtd), to, len, buf, &done);
	*retlen = done;

	return ret;
}

static void spi_mram_mtd_sync(struct mtd_info *mtd)
{
	spi_mram_sync(mtd_to_mram(mtd));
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
	return spi_mram_protect(mtd_to_mram(mtd), SPI_MRAM_PROTECT_ADD,
				(struct mtd_range) { ofs, len });
}

static int spi_mram_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return spi_mram_protect(mtd_to_mram(mtd), SPI_MRAM_PROTECT_REMOVE,
				(struct mtd_range) { ofs, len });
}

static int spi_mram_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct mtd_range range;
	bool hardware;

	return spi_mram_get_protection(mtd_to_mram(mtd), &range, &hardware) ?:
	       mtd_range_overlap(range, (struct mtd_range) { ofs, len }) == len;
}

/* The part of a request that lies in an area of @size bytes. */
static struct mtd_range spi_mram_clip(u32 size, loff_t ofs, size_t len)
{
	if (ofs < 0 || ofs >= size)
		return (struct mtd_range) {};

	return (struct mtd_range) { ofs, min_t(size_t, len, size - ofs) };
}

/* The MTD core reads the OTP areas as it registers a device, and would give up on an error. */
static int spi_mram_otp_info_failed(struct spi_mram *mram, int error)
{
	if (!mram->registering)
		return error;

	dev_warn(mram->dev, "cannot read an OTP area (%pe), so it backs no nvmem cells\n",
		 ERR_PTR(error));

	return -ENODATA;
}

static int spi_mram_mtd_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
				 struct otp_info *info)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	const struct spi_mram_otp_ops *otp = mram->family->otp;
	unsigned int count = otp->size / otp->region_size, i;
	int locked;

	if (len < count * sizeof(*info))
		return -ENOSPC;

	locked = spi_mram_otp_locked(mram);
	if (locked < 0)
		return spi_mram_otp_info_failed(mram, locked);

	for (i = 0; i < count; i++)
		info[i] = (struct otp_info) { i * otp->region_size, otp->region_size,
					      !!(locked & BIT(i)) };
	*retlen = count * sizeof(*info);

	return 0;
}

static int spi_mram_mtd_otp_read(struct mtd_info *mtd, loff_t from, size_t len,
				 size_t *retlen, u_char *buf)
{
	struct mtd_range range = spi_mram_clip(mtd_to_mram(mtd)->family->otp->size, from, len);
	int ret = range.len ? spi_mram_otp_read(mtd_to_mram(mtd), range, buf) : 0;

	*retlen = ret ? 0 : range.len;

	return ret;
}

static int spi_mram_mtd_otp_write(struct mtd_info *mtd, loff_t to, size_t len,
				  size_t *retlen, const u_char *buf)
{
	struct mtd_range range = spi_mram_clip(mtd_to_mram(mtd)->family->otp->size, to, len);
	int ret;

	/* Half of a key or a serial number is of no use. */
	ret = range.len == len ? spi_mram_otp_write(mtd_to_mram(mtd), range, buf) : -ENOSPC;
	*retlen = ret ? 0 : len;

	return ret;
}

static int spi_mram_mtd_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct mtd_range range = spi_mram_clip(mtd_to_mram(mtd)->family->otp->size, from, len);
	struct spi_mram *mram = mtd_to_mram(mtd);

	if (range.len != len || !IS_ALIGNED(range.start | len, mram->family->otp->region_size))
		return -EINVAL;

	return spi_mram_otp_lock(mram, range);
}

/* The unique ID is the factory's OTP, so that nvmem cells can use it. */
static int spi_mram_mtd_unique_info(struct mtd_info *mtd, size_t len, size_t *retlen,
				    struct otp_info *info)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	int ret = 0;

	if (len < sizeof(*info))
		return -ENOSPC;

	/* The read that follows this must not fail. */
	if (mram->registering)
		ret = spi_mram_read_number(mram, SPI_MRAM_UNIQUE_ID, mram->unique_id);
	if (ret)
		return spi_mram_otp_info_failed(mram, ret);

	*info = (struct otp_info) { .length = SPI_MRAM_NUMBER_LEN, .locked = 1 };
	*retlen = sizeof(*info);

	return 0;
}

static int spi_mram_mtd_unique_read(struct mtd_info *mtd, loff_t from, size_t len,
				    size_t *retlen, u_char *buf)
{
	struct mtd_range range = spi_mram_clip(SPI_MRAM_NUMBER_LEN, from, len);
	struct spi_mram *mram = mtd_to_mram(mtd);
	u8 number[SPI_MRAM_NUMBER_LEN];
	int ret = 0;

	if (mram->registering)
		memcpy(number, mram->unique_id, sizeof(number));
	else
		ret = spi_mram_read_number(mram, SPI_MRAM_UNIQUE_ID, number);
	*retlen = ret ? 0 : range.len;
	memcpy(buf, number + range.start, *retlen);

	return ret;
}

static int spi_mram_mtd_get(struct mtd_info *mtd)
{
	struct spi_mram *mram = mtd_to_mram(mtd);

	if (!try_module_get(mram->controller_module))
		return -ENODEV;

	atomic_inc(&mram->mtd_users);
	kref_get(&mram->refs);

	return 0;
}

static void spi_mram_mtd_put(struct mtd_info *mtd)
{
	struct spi_mram *mram = mtd_to_mram(mtd);

	module_put(mram->controller_module);
	atomic_dec(&mram->mtd_users);
	spi_mram_put(mram);
}

/**
 * spi_mram_mtd_init() - describe a probed chip to the MTD core
 * @mram: the device
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_mtd_init(struct spi_mram *mram)
{
	const struct device *host = mram->bus.mem->spi->controller->dev.parent;
	const char *name = spi_mem_get_name(mram->bus.mem);
	struct mtd_info *mtd = &mram->mtd;
	struct device *dev = mram->dev;

	/* The controller may have no driver any more when the last user leaves. */
	if (host && host->driver)
		mram->controller_module = host->driver->owner;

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
	mtd->_sync = spi_mram_mtd_sync;
	mtd->_lock = spi_mram_mtd_lock;
	mtd->_unlock = spi_mram_mtd_unlock;
	mtd->_is_locked = spi_mram_mtd_is_locked;
	mtd->_get_user_prot_info = spi_mram_mtd_otp_info;
	mtd->_read_user_prot_reg = spi_mram_mtd_otp_read;
	mtd->_write_user_prot_reg = spi_mram_mtd_otp_write;
	mtd->_lock_user_prot_reg = spi_mram_mtd_otp_lock;
	if (mram->family->identity) {
		mtd->_get_fact_prot_info = spi_mram_mtd_unique_info;
		mtd->_read_fact_prot_reg = spi_mram_mtd_unique_read;
	}
	mtd->_get_device = spi_mram_mtd_get;
	mtd->_put_device = spi_mram_mtd_put;

	return 0;
}
