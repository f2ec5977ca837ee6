// SPDX-License-Identifier: GPL-2.0
/* MTD driver for serial MRAM: binding to a device, and letting go of it. */

#include <linux/cleanup.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "core.h"

static void spi_mram_free(struct kref *refs)
{
	struct spi_mram *mram = container_of(refs, struct spi_mram, refs);

	mutex_destroy(&mram->lock);
	put_device(mram->dev);
	kfree(mram->mtd.name);
	kfree(mram);
}

/* An open MTD device outlives the binding, so this structure has to as well. */
void spi_mram_put(struct spi_mram *mram)
{
	kref_put(&mram->refs, spi_mram_free);
}

static void spi_mram_put_action(void *mram)
{
	spi_mram_put(mram);
}

static void spi_mram_release_action(void *data)
{
	struct spi_mram *mram = data;

	scoped_guard(mutex, &mram->lock) {
		spi_mram_close_latch(mram);
		spi_mram_link_release(mram);
	}
	wake_up_all(&mram->resumed);
	cancel_delayed_work_sync(&mram->idle_work);
}

static void spi_mram_unregister_action(void *mtd)
{
	WARN_ON(mtd_device_unregister(mtd));
}

static int spi_mram_init(struct spi_mram *mram, struct spi_mem *mem)
{
	struct device *dev = mram->dev;
	int ret;

	mram->family = spi_get_device_match_data(mem->spi);
	if (!mram->family)
		return -ENODEV;

	mram->keep_bootable = device_property_read_bool(dev, "broken-flash-reset");
	mram->priv = devm_kzalloc(dev, SPI_MRAM_PRIV_SIZE, GFP_KERNEL);
	mram->bounce = (u8 *)devm_get_free_pages(dev, GFP_KERNEL,
						 get_order(SPI_MRAM_BOUNCE_SIZE));
	if (!mram->priv || !mram->bounce)
		return -ENOMEM;

	ret = spi_mram_bus_init(&mram->bus, mem) ?: spi_mram_pins_init(mram);
	if (ret)
		return ret;
	spi_mram_bus_start_clock(&mram->bus, mram->family->link->safe_hz(mram));
	spi_mram_init_limits(mram);
	spi_mram_access_init(mram);

	return devm_add_action_or_reset(dev, spi_mram_release_action, mram);
}

static void spi_mram_announce(struct spi_mram *mram)
{
	char name[SPI_MRAM_PROTO_NAME_LEN];
	struct spi_mram_mode faster;

	guard(mutex)(&mram->lock);

	if (spi_mram_data_would_help(mram, &faster))
		dev_info(mram->dev, "not using %s until there is data to prove it with\n",
			 spi_mram_proto_name(faster.read.proto, name));
	spi_mram_log_mode(mram);
}

static int spi_mram_probe(struct spi_mem *mem)
{
	struct device *dev = &mem->spi->dev;
	struct spi_mram *mram;
	int ret;

	mram = kzalloc(sizeof(*mram), GFP_KERNEL);
	if (!mram)
		return -ENOMEM;

	kref_init(&mram->refs);
	mutex_init(&mram->lock);
	mram->dev = get_device(dev);
	spi_mem_set_drvdata(mem, mram);

	ret = devm_add_action_or_reset(dev, spi_mram_put_action, mram) ?: spi_mram_init(mram, mem);
	if (ret)
		return ret;

	scoped_guard(mutex, &mram->lock)
		ret = spi_mram_link_identify(mram) ?: spi_mram_connect(mram);

	ret = ret ?: spi_mram_mtd_init(mram) ?: spi_mram_pm_init(mram) ?:
	      spi_mram_ioctl_register(mram);
	if (ret)
		return ret;

	spi_mram_announce(mram);

	mram->registering = true;
	ret = mtd_device_register(&mram->mtd, NULL, 0);
	mram->registering = false;
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the MTD device\n");

	return devm_add_action_or_reset(dev, spi_mram_unregister_action, &mram->mtd);
}

static void spi_mram_shutdown(struct spi_mem *mem)
{
	spi_mram_release_action(spi_mem_get_drvdata(mem));
}

static const struct of_device_id spi_mram_of_ids[] = {
	{ .compatible = "avalanche,asxxxx204", .data = &spi_mram_avalanche },
	{ .compatible = "everspin,emxxlx", .data = &spi_mram_everspin },
	{ }
};
MODULE_DEVICE_TABLE(of, spi_mram_of_ids);

static const struct spi_device_id spi_mram_spi_ids[] = {
	{ "asxxxx204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "emxxlx", (kernel_ulong_t)&spi_mram_everspin },
	{ }
};
MODULE_DEVICE_TABLE(spi, spi_mram_spi_ids);

static struct spi_mem_driver spi_mram_driver = {
	.spidrv = {
		.driver = {
			.name = "spi-mram",
			.of_match_table = spi_mram_of_ids,
			.dev_groups = spi_mram_groups,
			.pm = pm_ptr(&spi_mram_pm_ops),
		},
		.id_table = spi_mram_spi_ids,
	},
	.probe = spi_mram_probe,
	.shutdown = spi_mram_shutdown,
};
module_spi_mem_driver(spi_mram_driver);

MODULE_DESCRIPTION("MTD driver for serial MRAM");
MODULE_LICENSE("GPL");
