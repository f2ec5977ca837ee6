/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading and writing the part of an MTD device that lies behind an nvmem provider.
 *
 * This file has state: include it once in a module.
 */
#ifndef __LINUX_MTD_NVMEM_REGION_H
#define __LINUX_MTD_NVMEM_REGION_H

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/mtd/mtd.h>
#include <linux/mtd/range.h>
#include <linux/rwsem.h>
#include <linux/slab.h>

/**
 * struct mtd_nvmem_chip - what the providers of one chip share, until the unbind
 * @dev: its SPI device
 * @mtd: the whole chip
 * @ready: its partitions are known, so writes can be checked
 * @read_only: a &struct mtd_nvmem_read_only for each partition that was so at probe
 */
struct mtd_nvmem_chip {
	struct device *dev;
	struct mtd_info *mtd;
	bool ready;
	struct list_head read_only;
};

struct mtd_nvmem_read_only {
	struct list_head node;
	struct mtd_range range;
};

/**
 * struct mtd_nvmem_region - the bytes behind a provider, until the unbind
 * @node: in mtd_nvmem_regions
 * @key: what the provider finds it by: its devicetree node, or else the SPI device
 * @chip: the chip
 * @range: its place there
 *
 * A provider lasts for as long as a consumer holds it. By way of @key it fails cleanly after an
 * unbind, and works again after the next probe.
 */
struct mtd_nvmem_region {
	struct list_head node;
	void *key;
	struct mtd_nvmem_chip *chip;
	struct mtd_range range;
};

static LIST_HEAD(mtd_nvmem_regions);

/* Guards that list and &mtd_nvmem_chip.ready. Each read and write holds it for reading. */
static DECLARE_RWSEM(mtd_nvmem_lock);

static inline struct mtd_nvmem_region *mtd_nvmem_find(void *key, unsigned int offset, size_t len)
{
	struct mtd_nvmem_region *region;

	list_for_each_entry(region, &mtd_nvmem_regions, node) {
		if (region->key != key)
			continue;

		/* The nvmem core does not check a consumer's range. */
		if (len > region->range.len || offset > region->range.len - len)
			return ERR_PTR(-EINVAL);

		return region;
	}

	return ERR_PTR(-ENODEV);
}

static inline int mtd_nvmem_read(void *key, unsigned int offset, void *buf, size_t len)
{
	struct mtd_nvmem_region *region;
	size_t done;
	int ret;

	guard(rwsem_read)(&mtd_nvmem_lock);

	region = mtd_nvmem_find(key, offset, len);
	if (IS_ERR(region))
		return PTR_ERR(region);

	ret = mtd_read(region->chip->mtd, region->range.start + offset, len, &done, buf);
	if (ret)
		return ret;

	return done == len ? 0 : -EIO;
}

static inline int mtd_nvmem_write(void *key, unsigned int offset, void *buf, size_t len)
{
	struct mtd_nvmem_read_only *partition;
	struct mtd_nvmem_region *region;
	struct mtd_range range;
	size_t done;
	int ret;

	guard(rwsem_read)(&mtd_nvmem_lock);

	region = mtd_nvmem_find(key, offset, len);
	if (IS_ERR(region))
		return PTR_ERR(region);
	if (!region->chip->ready)
		return -EPROBE_DEFER;

	range = (struct mtd_range) { region->range.start + offset, len };
	list_for_each_entry(partition, &region->chip->read_only, node) {
		if (mtd_range_overlap(partition->range, range))
			return -EROFS;
	}

	ret = mtd_write(region->chip->mtd, range.start, len, &done, buf);
	if (ret)
		return ret;

	return done == len ? 0 : -EIO;
}

static inline void mtd_nvmem_remove_region(void *data)
{
	struct mtd_nvmem_region *region = data;

	guard(rwsem_write)(&mtd_nvmem_lock);

	list_del(&region->node);
}

static inline int mtd_nvmem_add_region(struct mtd_nvmem_chip *chip, void *key,
				       struct mtd_range range)
{
	struct mtd_nvmem_region *region;

	region = devm_kzalloc(chip->dev, sizeof(*region), GFP_KERNEL);
	if (!region)
		return -ENOMEM;

	region->key = key;
	region->chip = chip;
	region->range = range;
	scoped_guard(rwsem_write, &mtd_nvmem_lock)
		list_add(&region->node, &mtd_nvmem_regions);

	return devm_add_action_or_reset(chip->dev, mtd_nvmem_remove_region, region);
}

/* The caller holds the lock of the partitions. */
static inline int mtd_nvmem_note_read_only(struct mtd_nvmem_chip *chip, struct mtd_info *parent)
{
	struct mtd_nvmem_read_only *partition;
	struct mtd_info *child;
	int ret;

	list_for_each_entry(child, &parent->partitions, part.node) {
		if (child->flags & MTD_WRITEABLE) {
			ret = mtd_nvmem_note_read_only(chip, child);
			if (ret)
				return ret;
			continue;
		}

		partition = kzalloc(sizeof(*partition), GFP_KERNEL);
		if (!partition)
			return -ENOMEM;
		partition->range = (struct mtd_range) { mtd_get_master_ofs(child, 0), child->size };
		list_add(&partition->node, &chip->read_only);
	}

	return 0;
}

/*
 * Writes check a copy of the read-only ranges. They cannot take the lock of the partitions: the
 * MTD core removes nvmem files under it, and lockdep takes all such files for one.
 */
static inline int mtd_nvmem_allow_writes(struct mtd_nvmem_chip *chip)
{
	int ret;

	mutex_lock(&chip->mtd->master.partitions_lock);
	ret = mtd_nvmem_note_read_only(chip, chip->mtd);
	mutex_unlock(&chip->mtd->master.partitions_lock);
	if (ret)
		return ret;

	guard(rwsem_write)(&mtd_nvmem_lock);

	chip->ready = true;

	return 0;
}

static inline void mtd_nvmem_free_read_only(void *data)
{
	struct mtd_nvmem_read_only *partition, *next;
	struct mtd_nvmem_chip *chip = data;

	list_for_each_entry_safe(partition, next, &chip->read_only, node)
		kfree(partition);
}

static inline struct mtd_nvmem_chip *devm_mtd_nvmem_alloc_chip(struct mtd_info *mtd)
{
	struct device *dev = mtd->dev.parent;
	struct mtd_nvmem_chip *chip;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return NULL;

	chip->dev = dev;
	chip->mtd = mtd;
	INIT_LIST_HEAD(&chip->read_only);
	if (devm_add_action(dev, mtd_nvmem_free_read_only, chip))
		return NULL;

	return chip;
}

#endif /* __LINUX_MTD_NVMEM_REGION_H */
