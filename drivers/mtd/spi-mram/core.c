// SPDX-License-Identifier: GPL-2.0
/* MTD driver for serial MRAM: binding to a device. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/spi-mram-version.h>
#include <linux/property.h>
#include <linux/string.h>

#include "interface/device.h"

/* The chip's ID decides which part it is. Warn if the board has named another. */
static void spi_mram_check_name(struct spi_device *spi, const struct spi_mram_part *part)
{
	const struct spi_device_id *id = spi_get_device_id(spi);
	static const char digits[] = "0123456789";

	/* The name of a whole family has "xx" in place of the density. */
	if (!id || strstr(id->name, "xx"))
		return;

	/* A second source has its own letters in front, and a suffix does not show in the ID. */
	if (!strstarts(id->name + strcspn(id->name, digits),
		       part->name + strcspn(part->name, digits)))
		dev_warn(&spi->dev, "found %s, expected %s; check the compatible\n", part->name,
			 id->name);
}

static bool spi_mram_is_compatible(struct device *dev, const char *compatible)
{
	return device_property_match_string(dev, "compatible", compatible) >= 0;
}

/* Return whether the MTD device has to look as it does under spi-nor. */
static bool spi_mram_has_nor_personality(struct device *dev, const struct spi_mram_family *family)
{
	if (device_property_read_bool(dev, "nor-personality"))
		return true;

	/*
	 * spi-nor also takes a node that has just an Everspin part number and the fallback.
	 * The layout of stored data must not depend on which driver is loaded first.
	 */
	return family == &spi_mram_everspin && spi_mram_is_compatible(dev, "jedec,spi-nor") &&
	       !spi_mram_is_compatible(dev, "everspin,emxxlx");
}

static int spi_mram_probe(struct spi_mem *mem)
{
	const struct spi_mram_family *family = spi_get_device_match_data(mem->spi);
	struct spi_mram *mram;
	int ret;

	if (!family)
		return -ENODEV;

	mram = devm_spi_mram_alloc(&mem->spi->dev);
	if (!mram)
		return -ENOMEM;
	spi_mem_set_drvdata(mem, mram);

	ret = spi_mram_access_probe(mram->access, mem, family);
	if (ret)
		return ret;

	spi_mram_check_name(mem->spi, mram->chip->part);

	ret = spi_mram_mtd_init(mram, spi_mram_has_nor_personality(mram->dev, family));
	if (ret)
		return ret;

	ret = spi_mram_start_runtime_pm(mram->access);
	if (ret)
		return ret;

	ret = spi_mram_ioctl_register(mram);
	if (ret)
		return ret;

	spi_mram_log_probe(mram->access);

	return spi_mram_mtd_register(mram);
}

static void spi_mram_shutdown(struct spi_mem *mem)
{
	struct spi_mram *mram = spi_mem_get_drvdata(mem);

	spi_mram_access_shut_down(mram->access);
}

/* The Makefile has each family's entry.h included here. */
static const struct of_device_id spi_mram_of_ids[] = {
	{ .compatible = "avalanche,asxxxx204", .data = &spi_mram_avalanche },
	{ .compatible = "avalanche,as1001204", .data = &spi_mram_avalanche },
	{ .compatible = "avalanche,as1004204", .data = &spi_mram_avalanche },
	{ .compatible = "avalanche,as1008204", .data = &spi_mram_avalanche },
	{ .compatible = "avalanche,as1016204", .data = &spi_mram_avalanche },
	{ .compatible = "avalanche,as3001204", .data = &spi_mram_avalanche },
	{ .compatible = "avalanche,as3004204", .data = &spi_mram_avalanche },
	{ .compatible = "avalanche,as3008204", .data = &spi_mram_avalanche },
	{ .compatible = "avalanche,as3016204", .data = &spi_mram_avalanche },
	{ .compatible = "everspin,emxxlx", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em004lx", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em004lxo", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em004lxq", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em008lx", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em008lxo", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em008lxq", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em016lx", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em016lxo", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em016lxq", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em032lx", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em032lxo", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em032lxq", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em064lx", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em064lxo", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em064lxq", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em128lx", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em128lxo", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em128lxq", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em256lx", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em256lxo", .data = &spi_mram_everspin },
	{ .compatible = "everspin,em256lxq", .data = &spi_mram_everspin },
	/* Said to be Avalanche's chips. One with another ID is refused. */
	{ .compatible = "renesas,m1004204", .data = &spi_mram_avalanche },
	{ .compatible = "renesas,m1008204", .data = &spi_mram_avalanche },
	{ .compatible = "renesas,m1016204", .data = &spi_mram_avalanche },
	{ .compatible = "renesas,m3004204", .data = &spi_mram_avalanche },
	{ .compatible = "renesas,m3008204", .data = &spi_mram_avalanche },
	{ .compatible = "renesas,m3016204", .data = &spi_mram_avalanche },
	{ }
};
MODULE_DEVICE_TABLE(of, spi_mram_of_ids);

static const struct spi_device_id spi_mram_spi_ids[] = {
	{ "asxxxx204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "as1001204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "as1004204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "as1008204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "as1016204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "as3001204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "as3004204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "as3008204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "as3016204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "emxxlx", (kernel_ulong_t)&spi_mram_everspin },
	{ "em004lx", (kernel_ulong_t)&spi_mram_everspin },
	{ "em004lxo", (kernel_ulong_t)&spi_mram_everspin },
	{ "em004lxq", (kernel_ulong_t)&spi_mram_everspin },
	{ "em008lx", (kernel_ulong_t)&spi_mram_everspin },
	{ "em008lxo", (kernel_ulong_t)&spi_mram_everspin },
	{ "em008lxq", (kernel_ulong_t)&spi_mram_everspin },
	{ "em016lx", (kernel_ulong_t)&spi_mram_everspin },
	{ "em016lxo", (kernel_ulong_t)&spi_mram_everspin },
	{ "em016lxq", (kernel_ulong_t)&spi_mram_everspin },
	{ "em032lx", (kernel_ulong_t)&spi_mram_everspin },
	{ "em032lxo", (kernel_ulong_t)&spi_mram_everspin },
	{ "em032lxq", (kernel_ulong_t)&spi_mram_everspin },
	{ "em064lx", (kernel_ulong_t)&spi_mram_everspin },
	{ "em064lxo", (kernel_ulong_t)&spi_mram_everspin },
	{ "em064lxq", (kernel_ulong_t)&spi_mram_everspin },
	{ "em128lx", (kernel_ulong_t)&spi_mram_everspin },
	{ "em128lxo", (kernel_ulong_t)&spi_mram_everspin },
	{ "em128lxq", (kernel_ulong_t)&spi_mram_everspin },
	{ "em256lx", (kernel_ulong_t)&spi_mram_everspin },
	{ "em256lxo", (kernel_ulong_t)&spi_mram_everspin },
	{ "em256lxq", (kernel_ulong_t)&spi_mram_everspin },
	{ "m1004204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "m1008204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "m1016204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "m3004204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "m3008204", (kernel_ulong_t)&spi_mram_avalanche },
	{ "m3016204", (kernel_ulong_t)&spi_mram_avalanche },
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

static int __init spi_mram_module_init(void)
{
	int ret;

	register_mtd_user(&spi_mram_partition_notifier);

	ret = spi_mem_driver_register(&spi_mram_driver);
	if (ret)
		unregister_mtd_user(&spi_mram_partition_notifier);

	return ret;
}
module_init(spi_mram_module_init);

static void __exit spi_mram_module_exit(void)
{
	spi_mem_driver_unregister(&spi_mram_driver);
	unregister_mtd_user(&spi_mram_partition_notifier);
}
module_exit(spi_mram_module_exit);

MODULE_DESCRIPTION("MTD driver for serial MRAM");
MODULE_LICENSE("GPL");
MODULE_VERSION(SPI_MRAM_VERSION);
