/* SPDX-License-Identifier: GPL-2.0 */
/* The user interfaces. They check arguments and call a feature; none touches the chip. */
#ifndef SPI_MRAM_DEVICE_H
#define SPI_MRAM_DEVICE_H

#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/mtd/mtd.h>

#include "../feature/feature.h"

#define SPI_MRAM_MIN_ERASE_SIZE	256

/**
 * struct spi_mram_mtd - the MTD device, which belongs to mtd.c and mtd-otp.c
 * @info: what the MTD core has of it
 * @users: users of it and of its partitions
 * @controller_module: the module of the SPI controller, which those users hold
 * @registering: the MTD core is asking its first questions
 * @unique_id: the answer to one of them
 */
struct spi_mram_mtd {
	struct mtd_info info;
	atomic_t users;
	struct module *controller_module;
	bool registering;
	u8 unique_id[SPI_MRAM_NUMBER_LEN];
};

/**
 * struct spi_mram_cdev - /dev/mramN, which belongs to ioctl.c
 * @misc: the device
 * @index: that N
 */
struct spi_mram_cdev {
	struct miscdevice misc;
	int index;
};

/**
 * struct spi_mram - one chip, as users have it
 * @refs: one for the bound driver, and one for each user of @mtd or @cdev
 * @dev: its SPI device
 * @access: the way to it
 * @chip: what it is; see spi_mram_access_chip()
 * @mtd: its MTD device
 * @cdev: its /dev/mramN
 * @array: the state of the feature of that name
 * @crc_engine: likewise
 * @locks: likewise
 */
struct spi_mram {
	struct kref refs;
	struct device *dev;
	struct spi_mram_access *access;
	const struct spi_mram_chip *chip;
	struct spi_mram_mtd mtd;
	struct spi_mram_cdev cdev;
	struct spi_mram_array array;
	struct spi_mram_crc_engine crc_engine;
	struct mtd_locks locks;
};

static inline struct spi_mram *dev_to_mram(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

/* Older kernels pass a partition to &mtd_info._get_device. */
static inline struct spi_mram *mtd_to_mram(struct mtd_info *mtd)
{
	return container_of(mtd_get_master(mtd), struct spi_mram, mtd.info);
}

/* device.c */
struct spi_mram *devm_spi_mram_alloc(struct device *dev);
void spi_mram_get(struct spi_mram *mram);
void spi_mram_put(struct spi_mram *mram);

/* ioctl.c */
int spi_mram_ioctl_register(struct spi_mram *mram);

/* mtd.c */
int spi_mram_mtd_init(struct spi_mram *mram, bool as_nor);
bool spi_mram_owns_mtd(struct mtd_info *mtd);
int spi_mram_mtd_register(struct spi_mram *mram);

/* mtd-otp.c */
void spi_mram_mtd_init_otp(struct spi_mram *mram);

/* partitions.c */
extern struct mtd_notifier spi_mram_partition_notifier;

/* pm.c and sysfs.c */
extern const struct dev_pm_ops spi_mram_pm_ops;
extern const struct attribute_group *spi_mram_groups[];

#endif /* SPI_MRAM_DEVICE_H */
