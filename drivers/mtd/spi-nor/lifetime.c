// SPDX-License-Identifier: GPL-2.0
/*
 * The mtd_info is part of struct spi_nor, and stays in use after an unbind for as long as the
 * MTD device is open. So the flash and its parameters are freed by a reference count.
 */

#include <linux/kref.h>
#include <linux/module.h>
#include <linux/mtd/spi-nor.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "core.h"

/**
 * struct spi_nor_lifetime - a flash on spi-mem, and what is freed with it
 * @nor: the flash
 * @params: its parameters
 * @refs: one for the bound driver, and one for each user of the MTD device
 * @controller_module: the module that those users hold, or NULL
 * @name: the MTD device's default name
 */
struct spi_nor_lifetime {
	struct spi_nor nor;
	struct spi_nor_flash_parameter params;
	struct kref refs;
	struct module *controller_module;
	char name[];
};

static void spi_nor_free(struct kref *refs)
{
	struct spi_nor_lifetime *lifetime = container_of(refs, struct spi_nor_lifetime, refs);

	put_device(lifetime->nor.dev);
	kfree(lifetime);
}

static void spi_nor_put_binding(void *refs)
{
	kref_put(refs, spi_nor_free);
}

/* Return a zeroed flash, with one reference that the unbind drops; or NULL. */
struct spi_nor *spi_nor_alloc(struct spi_mem *spimem)
{
	struct device *controller = spimem->spi->controller->dev.parent;
	const char *name = spi_mem_get_name(spimem);
	struct device *dev = &spimem->spi->dev;
	struct spi_nor_lifetime *lifetime;
	size_t name_size;

	/* mtd_set_of_node() takes the label only for a device that has no name yet. */
	of_property_read_string(dev->of_node, "label", &name);
	name_size = strlen(name) + 1;

	lifetime = kzalloc(struct_size(lifetime, name, name_size), GFP_KERNEL);
	if (!lifetime)
		return NULL;

	kref_init(&lifetime->refs);
	memcpy(lifetime->name, name, name_size);
	lifetime->nor.mtd.name = lifetime->name;
	lifetime->nor.params = &lifetime->params;
	lifetime->nor.dev = get_device(dev);
	if (controller && controller->driver)
		lifetime->controller_module = controller->driver->owner;

	if (devm_add_action_or_reset(dev, spi_nor_put_binding, &lifetime->refs))
		return NULL;

	return &lifetime->nor;
}

/* Hold a flash from spi_nor_alloc(), and its controller's module, for a user of the MTD device. */
int spi_nor_get(struct spi_nor *nor)
{
	struct spi_nor_lifetime *lifetime = container_of(nor, struct spi_nor_lifetime, nor);

	if (!try_module_get(lifetime->controller_module))
		return -ENODEV;

	kref_get(&lifetime->refs);

	return 0;
}

/* Undo spi_nor_get(). The controller may be gone by now. */
void spi_nor_put(struct spi_nor *nor)
{
	struct spi_nor_lifetime *lifetime = container_of(nor, struct spi_nor_lifetime, nor);

	module_put(lifetime->controller_module);
	kref_put(&lifetime->refs, spi_nor_free);
}
