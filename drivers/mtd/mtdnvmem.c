// SPDX-License-Identifier: GPL-2.0
/*
 * Writable nvmem providers for an MTD device whose writes need no erase: one for the array, as
 * at25 has, and one for each writable partition with cells in the devicetree.
 *
 * The MTD core's own providers are read-only, and are left as they are. A consumer gets the first
 * provider that has its cell's node, so ours are registered before the MTD device. No partition
 * exists by then, which is why a provider is a range of the whole chip.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/mtd/range.h>
#include <linux/mtd/writable-nvmem.h>
#include <linux/nvmem-consumer.h>
#include <linux/nvmem-provider.h>
#include <linux/of.h>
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

static struct mtd_nvmem_region *mtd_nvmem_find(void *key, unsigned int offset, size_t len)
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

static int mtd_nvmem_read(void *key, unsigned int offset, void *buf, size_t len)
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

static int mtd_nvmem_write(void *key, unsigned int offset, void *buf, size_t len)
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

static void mtd_nvmem_remove_region(void *data)
{
	struct mtd_nvmem_region *region = data;

	guard(rwsem_write)(&mtd_nvmem_lock);

	list_del(&region->node);
}

static int mtd_nvmem_add_region(struct mtd_nvmem_chip *chip, void *key, struct mtd_range range)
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
static int mtd_nvmem_note_read_only(struct mtd_nvmem_chip *chip, struct mtd_info *parent)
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
static int mtd_nvmem_allow_writes(struct mtd_nvmem_chip *chip)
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

static void mtd_nvmem_free_read_only(void *data)
{
	struct mtd_nvmem_read_only *partition, *next;
	struct mtd_nvmem_chip *chip = data;

	list_for_each_entry_safe(partition, next, &chip->read_only, node)
		kfree(partition);
}

static struct mtd_nvmem_chip *devm_mtd_nvmem_alloc_chip(struct mtd_info *mtd)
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

#ifdef HAVE_NVMEM_LEGACY_CELLS
/* Say whether the children of a provider's node are cells. */
static void mtd_nvmem_set_legacy_cells(struct nvmem_config *config, bool on)
{
	config->add_legacy_fixed_of_cells = on;
}
#else
/* This kernel always takes the children of a provider's node for cells. */
static void mtd_nvmem_set_legacy_cells(struct nvmem_config *config, bool on)
{
}
#endif

#ifdef HAVE_NVMEM_ADD_ONE_CELL
/* Add the @cell that @np describes. */
static int mtd_nvmem_add_cell(struct nvmem_device *nvmem, struct nvmem_cell_info *cell,
			      struct device_node *np)
{
	int ret;

	cell->np = of_node_get(np);
	ret = nvmem_add_one_cell(nvmem, cell);
	if (ret)
		of_node_put(np);

	return ret;
}
#else
/* This kernel has no nvmem layouts, and so no cells of theirs to add. */
static int mtd_nvmem_add_cell(struct nvmem_device *nvmem, struct nvmem_cell_info *cell,
			      struct device_node *np)
{
	return 0;
}
#endif

/* Return the layout of the cells of @np, which the caller puts; or NULL. */
static struct device_node *mtd_nvmem_get_layout(struct device_node *np)
{
	return of_get_child_by_name(np, "nvmem-layout");
}

static int mtd_nvmem_add_fixed_cell(struct nvmem_device *nvmem, struct device_node *np)
{
	struct nvmem_cell_info cell = { .name = np->name };
	u32 reg[2], bits[2];

	/* The MTD core's provider reports a cell that is badly described. */
	if (of_property_read_u32_array(np, "reg", reg, ARRAY_SIZE(reg)))
		return 0;
	cell.offset = reg[0];
	cell.bytes = reg[1];

	if (!of_property_read_u32_array(np, "bits", bits, ARRAY_SIZE(bits))) {
		if (!bits[1] || (u64)bits[0] + bits[1] > (u64)cell.bytes * BITS_PER_BYTE)
			return 0;
		cell.bit_offset = bits[0];
		cell.nbits = bits[1];
	}

	return mtd_nvmem_add_cell(nvmem, &cell, np);
}

/*
 * Some kernels make a device of a fixed layout, for the first provider only. That has to remain
 * the MTD core's, or its cells would leave sysfs. So mark the layout as taken for the moment, and
 * add its cells here. Other kernels have added them already, and find those first.
 */
static int mtd_nvmem_register_fixed(const struct nvmem_config *config, struct device_node *layout)
{
	struct nvmem_device *nvmem;
	struct device_node *np;
	bool taken;
	int ret;

	taken = of_node_test_and_set_flag(layout, OF_POPULATED_BUS);
	nvmem = devm_nvmem_register(config->dev, config);
	if (!taken)
		of_node_clear_flag(layout, OF_POPULATED_BUS);
	if (IS_ERR(nvmem))
		return PTR_ERR(nvmem);

	for_each_child_of_node(layout, np) {
		ret = mtd_nvmem_add_fixed_cell(nvmem, np);
		if (ret) {
			of_node_put(np);
			return ret;
		}
	}

	return 0;
}

/* Register a provider for the region @config->priv. The caller has named it. */
static int mtd_nvmem_register(struct mtd_nvmem_chip *chip, struct nvmem_config *config)
{
	struct device_node *layout = mtd_nvmem_get_layout(config->of_node);
	int ret;

	config->dev = chip->dev;
	config->owner = THIS_MODULE;
	config->type = NVMEM_TYPE_EEPROM;
	config->root_only = true;
	/* The driver has wp-gpios. */
	config->ignore_wp = true;
	config->reg_read = mtd_nvmem_read;
	if (chip->mtd->flags & MTD_WRITEABLE)
		config->reg_write = mtd_nvmem_write;

	if (of_device_is_compatible(layout, "fixed-layout"))
		ret = mtd_nvmem_register_fixed(config, layout);
	else
		ret = PTR_ERR_OR_ZERO(devm_nvmem_register(chip->dev, config));
	of_node_put(layout);

	return ret;
}

static void mtd_nvmem_put(void *nvmem)
{
	nvmem_device_put(nvmem);
}

static void mtd_nvmem_unlink_eeprom(void *data)
{
	struct device *dev = data;

	sysfs_remove_link(&dev->kobj, "eeprom");
}

/*
 * The nvmem core could make this file, but would remove it only after the last consumer has
 * gone, and warn if @dev has gone before that. A link goes with the unbind.
 */
static int mtd_nvmem_link_eeprom(struct device *dev, const char *provider_name)
{
	struct device *provider;
	int ret;

	if (!IS_ENABLED(CONFIG_NVMEM_SYSFS))
		return 0;

	/* One that was held while the SPI device was made anew has no place in sysfs. */
	provider = device_find_child_by_name(dev, provider_name);
	if (!provider)
		return 0;

	ret = compat_only_sysfs_link_entry_to_kobj(&dev->kobj, &provider->kobj, "nvmem", "eeprom");
	put_device(provider);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, mtd_nvmem_unlink_eeprom, dev);
}

/* The array's provider has the name, the type and the "eeprom" file that at25 gives it. */
static int mtd_nvmem_add_array(struct mtd_nvmem_chip *chip)
{
	struct device *dev = chip->dev;
	struct nvmem_config config = {
		.id = NVMEM_DEVID_NONE,
		.of_node = dev_of_node(dev),
		.priv = (void *)dev_of_node(dev) ?: dev,
		.size = chip->mtd->size,
	};
	struct nvmem_device *held;
	int ret;

	config.name = devm_kasprintf(dev, GFP_KERNEL, "%s0", dev_name(dev));
	if (!config.name)
		return -ENOMEM;
	mtd_nvmem_set_legacy_cells(&config, true);

	ret = mtd_nvmem_add_region(chip, config.priv, (struct mtd_range) { 0, config.size });
	if (ret)
		return ret;

	/* A consumer may have held the last probe's provider, and so its name. Go on with that. */
	held = nvmem_device_find((void *)config.name, device_match_name);
	if (IS_ERR(held))
		ret = mtd_nvmem_register(chip, &config);
	else
		ret = devm_add_action_or_reset(dev, mtd_nvmem_put, held);
	if (ret)
		return ret;

	return mtd_nvmem_link_eeprom(dev, config.name);
}

/* Other layouts have checksums, which a write to one cell would break. */
static bool mtd_nvmem_has_fixed_cells(struct device_node *np)
{
	struct device_node *layout = mtd_nvmem_get_layout(np);
	bool fixed;

	if (!layout)
		return of_device_is_compatible(np, "nvmem-cells");

	fixed = of_device_is_compatible(layout, "fixed-layout");
	of_node_put(layout);

	return fixed;
}

static int mtd_nvmem_add_partition(struct mtd_nvmem_chip *chip, struct device_node *np,
				   struct mtd_range range)
{
	struct nvmem_config config = {
		.id = NVMEM_DEVID_AUTO,
		.of_node = np,
		.priv = np,
		.size = range.len,
	};
	int ret;

	config.name = devm_kasprintf(chip->dev, GFP_KERNEL, "%s@%x-", dev_name(chip->dev),
				     (u32)range.start);
	if (!config.name)
		return -ENOMEM;
	mtd_nvmem_set_legacy_cells(&config, of_device_is_compatible(np, "nvmem-cells"));

	ret = mtd_nvmem_add_region(chip, np, range);
	if (ret)
		return ret;

	return mtd_nvmem_register(chip, &config);
}

/* Where the MTD core will put the partition @np of @parent; empty if nowhere. */
static struct mtd_range mtd_nvmem_partition_range(struct device_node *np, struct mtd_range parent)
{
	int address_cells = of_n_addr_cells(np), size_cells = of_n_size_cells(np);
	u32 offset, size;

	if (address_cells < 1 || size_cells < 1 ||
	    of_property_read_u32_index(np, "reg", address_cells - 1, &offset) ||
	    of_property_read_u32_index(np, "reg", address_cells + size_cells - 1, &size) ||
	    offset >= parent.len)
		return (struct mtd_range) { };

	if (!size || size > parent.len - offset)
		size = parent.len - offset;

	return (struct mtd_range) { parent.start + offset, size };
}

/* Add providers for the partitions in the node @table, which divide @parent, and for theirs. */
static int mtd_nvmem_add_table(struct mtd_nvmem_chip *chip, struct device_node *table,
			       struct mtd_range parent)
{
	struct mtd_range range;
	struct device_node *np;
	int ret = 0;

	for_each_child_of_node(table, np) {
		range = mtd_nvmem_partition_range(np, parent);
		if (!range.len || of_property_read_bool(np, "read-only"))
			continue;

		if (mtd_nvmem_has_fixed_cells(np))
			ret = mtd_nvmem_add_partition(chip, np, range);
		if (!ret && of_device_is_compatible(np, "fixed-partitions"))
			ret = mtd_nvmem_add_table(chip, np, range);
		if (ret) {
			of_node_put(np);
			break;
		}
	}

	return ret;
}

static int mtd_nvmem_add_partitions(struct mtd_nvmem_chip *chip)
{
	struct mtd_range array = { 0, chip->mtd->size };
	struct device_node *np = dev_of_node(chip->dev);
	struct device_node *table;
	int ret = 0;

	if (!np)
		return 0;

	/* In the old binding, partitions are children of the chip. */
	table = of_get_child_by_name(np, "partitions");
	if (!table)
		return mtd_nvmem_add_table(chip, np, array);

	if (of_device_is_compatible(table, "fixed-partitions"))
		ret = mtd_nvmem_add_table(chip, table, array);
	of_node_put(table);

	return ret;
}

/* Could the devicetree lead a consumer to the node @np: to itself, or to a cell of it? */
static bool mtd_nvmem_may_have_consumers(struct device_node *np)
{
	struct device_node *child;

	if (!np)
		return false;

	for_each_child_of_node(np, child) {
		if (child->phandle || of_node_name_eq(child, "nvmem-layout")) {
			of_node_put(child);
			return true;
		}
	}

	return np->phandle;
}

/* The MTD device is of use without these providers, so their failure does not fail the probe. */
static void mtd_nvmem_report(struct mtd_nvmem_chip *chip, int error)
{
	if (error)
		dev_warn(chip->dev, "cannot offer writable nvmem (%pe); check the cells in the devicetree\n",
			 ERR_PTR(error));
}

/**
 * mtd_device_register_writable_nvmem() - mtd_device_register(), with writable nvmem providers
 * @mtd: a whole chip that is ready for I/O; its parent device is being probed
 * @parts: as for mtd_device_register()
 * @nr_parts: likewise
 *
 * The caller unregisters @mtd as usual. The providers go with the unbind.
 *
 * Return: 0, or a negative error code.
 */
int mtd_device_register_writable_nvmem(struct mtd_info *mtd, const struct mtd_partition *parts,
				       int nr_parts)
{
	struct device *dev = mtd->dev.parent;
	struct mtd_nvmem_chip *chip;
	bool array_first;
	int ret;

	if (!IS_ENABLED(CONFIG_NVMEM))
		return mtd_device_register(mtd, parts, nr_parts);

	chip = devm_mtd_nvmem_alloc_chip(mtd);
	if (!chip)
		return -ENOMEM;

	/* Going first changes the numbers in the OTP providers' names, so it needs a reason. */
	array_first = mtd_nvmem_may_have_consumers(dev_of_node(dev));
	if (array_first)
		mtd_nvmem_report(chip, mtd_nvmem_add_array(chip));
	mtd_nvmem_report(chip, mtd_nvmem_add_partitions(chip));

	ret = mtd_device_register(mtd, parts, nr_parts);
	if (ret)
		return ret;

	ret = mtd_nvmem_allow_writes(chip);
	if (ret) {
		mtd_device_unregister(mtd);
		return ret;
	}

	if (!array_first)
		mtd_nvmem_report(chip, mtd_nvmem_add_array(chip));

	return 0;
}
EXPORT_SYMBOL_GPL(mtd_device_register_writable_nvmem);
