// SPDX-License-Identifier: GPL-2.0
/* Taking a chip into service at probe, and letting go of it. */

#include <linux/cleanup.h>
#include <linux/pm_runtime.h>
#include <linux/slab.h>

#include "internal.h"

/* Not devm: open files outlive the unbind, and must then get -ENODEV from here. */
struct spi_mram_access *spi_mram_access_alloc(struct device *dev)
{
	struct spi_mram_access *access = kzalloc(sizeof(*access), GFP_KERNEL);

	if (!access)
		return NULL;

	access->link = spi_mram_link_alloc();
	if (!access->link) {
		kfree(access);
		return NULL;
	}

	access->dev = get_device(dev);
	access->chip = spi_mram_link_chip(access->link);
	access->state = spi_mram_link_state(access->link);
	INIT_DELAYED_WORK(&access->idle_work, spi_mram_idle_work);
	rt_mutex_init(&access->lock.mutex);

	return access;
}

void spi_mram_access_free(struct spi_mram_access *access)
{
	spi_mram_link_free(access->link);
	put_device(access->dev);
	kfree(access);
}

/* Leave the chip as it powers up. All later use fails with -ENODEV. */
static void spi_mram_access_release(struct spi_mram_access *access)
{
	scoped_guard(mtd_chip, &access->lock)
		spi_mram_link_release(access->link);
	cancel_delayed_work_sync(&access->idle_work);
}

/* The same before a restart, but the array stays usable if the power-on state allows that. */
void spi_mram_access_shut_down(struct spi_mram_access *access)
{
	struct spi_mram_link *link;

	/* Waking the chip would sleep, so keep it awake from now on. */
	pm_runtime_get_sync(access->dev);

	link = spi_mram_begin(access);
	if (IS_ERR(link) || spi_mram_end_unchecked(access, spi_mram_link_shut_down(link)))
		spi_mram_access_release(access);
}

static void spi_mram_release_action(void *access)
{
	spi_mram_access_release(access);
}

/**
 * spi_mram_access_probe() - find the chip and bring it into service, until the unbind
 * @access: the way to it
 * @mem: its device
 * @family: its family
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_access_probe(struct spi_mram_access *access, struct spi_mem *mem,
			  const struct spi_mram_family *family)
{
	int ret;

	ret = spi_mram_link_init(access->link, mem, family);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(access->dev, spi_mram_release_action, access);
	if (ret)
		return ret;

	guard(mtd_chip)(&access->lock);

	return spi_mram_link_probe(access->link);
}
