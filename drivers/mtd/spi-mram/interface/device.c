// SPDX-License-Identifier: GPL-2.0
/* The device's lifetime. An open MTD device or /dev/mramN outlives the binding. */

#include <linux/slab.h>

#include "device.h"

static void spi_mram_free(struct kref *refs)
{
	struct spi_mram *mram = container_of(refs, struct spi_mram, refs);

	spi_mram_access_free(mram->access);
	mtd_locks_clear(&mram->locks);
	kfree(mram->mtd.info.name);
	kfree(mram);
}

void spi_mram_get(struct spi_mram *mram)
{
	kref_get(&mram->refs);
}

void spi_mram_put(struct spi_mram *mram)
{
	kref_put(&mram->refs, spi_mram_free);
}

static void spi_mram_put_action(void *mram)
{
	spi_mram_put(mram);
}

/* Return a device whose first reference lasts until the unbind, or NULL. */
struct spi_mram *devm_spi_mram_alloc(struct device *dev)
{
	struct spi_mram *mram = kzalloc(sizeof(*mram), GFP_KERNEL);

	if (!mram)
		return NULL;

	mram->access = spi_mram_access_alloc(dev);
	if (!mram->access) {
		kfree(mram);
		return NULL;
	}

	kref_init(&mram->refs);
	mram->dev = dev;
	mram->chip = spi_mram_access_chip(mram->access);
	mram->array = (struct spi_mram_array) {
		.access = mram->access,
		.dev = dev,
		.mtd = &mram->mtd.info,
		.locks = &mram->locks,
	};

	if (devm_add_action_or_reset(dev, spi_mram_put_action, mram))
		return NULL;

	return mram;
}
