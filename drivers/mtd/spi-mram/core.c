// SPDX-License-Identifier: GPL-2.0
/* MTD driver for serial MRAM: binding to a device. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/spi-mram-version.h>

#include "interface/device.h"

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

	ret = spi_mram_mtd_init(mram);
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

	spi_mram_access_release(mram->access);
}

/* The Makefile has each family's entry.h included here. */
static const struct of_device_id spi_mram_of_ids[] = {
	{ .compatible = "avalanche,asxxxx204", .data = &spi_mram_avalanche },
	{ .compatible = "everspin,emxxlx", .data = &spi_mram_everspin },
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
	{ "emxxlx", (kernel_ulong_t)&spi_mram_everspin },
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
