// SPDX-License-Identifier: GPL-2.0
/*
 * The mtd_info is part of struct spi_nor, and stays in use after an unbind for as long as the
 * MTD device is open. So that structure, and what an MTD call looks at before it can tell that
 * the driver is gone, are freed by a reference count rather than with the binding.
 */

#include <linux/kref.h>
#include <linux/list.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "lifetime.h"

/**
 * struct spi_nor_lifetime - a flash on spi-mem, and what is freed with it
 * @nor: the flash
 * @refs: one for the bound driver, and one for each user of the MTD device
 * @controller_module: the module that those users hold, or NULL
 * @blocks: what spi_nor_zalloc() has handed out
 */
struct spi_nor_lifetime {
	struct spi_nor nor;
	struct kref refs;
	struct module *controller_module;
	struct list_head blocks;
};

struct spi_nor_block {
	struct list_head node;
	u64 data[];
};

static struct spi_nor_lifetime *to_lifetime(struct spi_nor *nor)
{
	return container_of(nor, struct spi_nor_lifetime, nor);
}

static void spi_nor_free(struct kref *refs)
{
	struct spi_nor_lifetime *lifetime = container_of(refs, struct spi_nor_lifetime, refs);
	struct spi_nor_block *block, *next;

	list_for_each_entry_safe(block, next, &lifetime->blocks, node)
		kfree(block);
	put_device(lifetime->nor.dev);
	kfree(lifetime);
}

static void spi_nor_put_binding(void *data)
{
	struct spi_nor_lifetime *lifetime = data;

	kref_put(&lifetime->refs, spi_nor_free);
}

/* Return a zeroed flash, with one reference that the unbind drops; or NULL. */
struct spi_nor *spi_nor_alloc(struct spi_mem *spimem)
{
	struct device *controller = spimem->spi->controller->dev.parent;
	struct device *dev = &spimem->spi->dev;
	struct spi_nor_lifetime *lifetime;

	lifetime = kzalloc(sizeof(*lifetime), GFP_KERNEL);
	if (!lifetime)
		return NULL;

	kref_init(&lifetime->refs);
	INIT_LIST_HEAD(&lifetime->blocks);
	lifetime->nor.dev = get_device(dev);
	if (controller && controller->driver)
		lifetime->controller_module = controller->driver->owner;

	if (devm_add_action_or_reset(dev, spi_nor_put_binding, lifetime))
		return NULL;

	return &lifetime->nor;
}

/* At probe, return zeroed memory that lasts as long as @nor does, or NULL. It is not for DMA. */
void *spi_nor_zalloc(struct spi_nor *nor, size_t size)
{
	struct spi_nor_block *block;

	if (!nor->spimem)
		return devm_kzalloc(nor->dev, size, GFP_KERNEL);

	block = kzalloc(sizeof(*block) + size, GFP_KERNEL);
	if (!block)
		return NULL;
	list_add(&block->node, &to_lifetime(nor)->blocks);

	return block->data;
}

/* Copy the MTD device's name, which otherwise belongs to the SPI device or its controller. */
int spi_nor_keep_name(struct spi_nor *nor)
{
	size_t size = strlen(nor->mtd.name) + 1;
	char *name;

	name = spi_nor_zalloc(nor, size);
	if (!name)
		return -ENOMEM;

	memcpy(name, nor->mtd.name, size);
	nor->mtd.name = name;

	return 0;
}

/* Hold a flash on spi-mem, and its controller's module, for a user of the MTD device. */
int spi_nor_get(struct spi_nor *nor)
{
	struct spi_nor_lifetime *lifetime = to_lifetime(nor);

	if (!try_module_get(lifetime->controller_module))
		return -ENODEV;
	kref_get(&lifetime->refs);

	return 0;
}

/* Undo that. The controller may be gone by now. */
void spi_nor_put(struct spi_nor *nor)
{
	struct spi_nor_lifetime *lifetime = to_lifetime(nor);

	module_put(lifetime->controller_module);
	kref_put(&lifetime->refs, spi_nor_free);
}
