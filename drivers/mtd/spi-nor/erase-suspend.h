/* SPDX-License-Identifier: GPL-2.0 */
/* Reading during an erase. */
#ifndef __LINUX_MTD_SPI_NOR_ERASE_SUSPEND_H
#define __LINUX_MTD_SPI_NOR_ERASE_SUSPEND_H

#include <linux/mtd/range.h>
#include <linux/mtd/spi-nor.h>

/**
 * struct spi_nor_suspend_info - how a flash suspends an erase
 * @suspend_opcode: the command for that
 * @resume_opcode: the command that lets the erase go on
 * @suspend_us: the longest time from a suspend until the flash can be read
 * @min_run_us: how long an erase has to run before the flash gets any other command
 */
struct spi_nor_suspend_info {
	u8 suspend_opcode;
	u8 resume_opcode;
	u32 suspend_us;
	u32 min_run_us;
};

/**
 * struct spi_nor_erase_suspend - the erase in progress, under &spi_nor.lock
 * @info: the flash's commands, or NULL if it cannot suspend an erase
 * @enabled: readers may suspend an erase; otherwise they wait for the command to end
 * @range: what the command in progress erases, or an empty range
 * @suspended: a reader has suspended that command
 */
struct spi_nor_erase_suspend {
	const struct spi_nor_suspend_info *info;
	bool enabled;
	struct mtd_range range;
	bool suspended;
};

extern const struct attribute_group spi_nor_erase_suspend_group;

void spi_nor_erase_suspend_init(struct spi_nor *nor, const struct spi_nor_suspend_info *info);

/* The caller of these holds &spi_nor.lock, which all but the first may drop for a while. */
bool spi_nor_suspend_erase(struct spi_nor *nor, u32 from, size_t len);
int spi_nor_finish_erase(struct spi_nor *nor);
int spi_nor_wait_till_erased(struct spi_nor *nor, u32 addr, u32 len);
int spi_nor_yield_erase(struct spi_nor *nor, u32 us);

#endif /* __LINUX_MTD_SPI_NOR_ERASE_SUSPEND_H */
