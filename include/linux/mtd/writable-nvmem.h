/* SPDX-License-Identifier: GPL-2.0 */
/* Writable nvmem providers for an MTD device whose writes need no erase. */
#ifndef __LINUX_MTD_WRITABLE_NVMEM_H
#define __LINUX_MTD_WRITABLE_NVMEM_H

#include <linux/mtd/mtd.h>
#include <linux/mtd/partitions.h>

int mtd_device_register_writable_nvmem(struct mtd_info *mtd, const struct mtd_partition *parts,
				       int nr_parts);

#endif /* __LINUX_MTD_WRITABLE_NVMEM_H */
