// SPDX-License-Identifier: GPL-2.0
/* Writable nvmem, for a part whose writes replace bytes with no erase. */

#include <linux/mtd/writable-nvmem.h>

#include "nvmem.h"

/* Register the MTD device, with the partitions of @data if that is not NULL. */
int spi_nor_register_with_nvmem(struct spi_nor *nor, const struct flash_platform_data *data)
{
	if (!data)
		return mtd_device_register_writable_nvmem(&nor->mtd, NULL, 0);

	return mtd_device_register_writable_nvmem(&nor->mtd, data->parts, data->nr_parts);
}
