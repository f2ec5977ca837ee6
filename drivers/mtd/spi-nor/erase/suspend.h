/* SPDX-License-Identifier: GPL-2.0 */
/* Reading during an erase. The caller of all but the first function holds the chip lock. */
#ifndef SPI_NOR_ERASE_SUSPEND_H
#define SPI_NOR_ERASE_SUSPEND_H

#include "../recovery/recovery.h"
#include "plan.h"

/**
 * struct spi_nor_suspend_ops - how a part suspends an erase
 * @suspend_opcode: the command for that
 * @resume_opcode: the command that lets the erase go on
 * @suspend_us: the longest time from the first until the flash can be read
 * @min_run_us: how long an erase has to run before the flash gets any other command
 * @is_suspended: return whether the flash says that it has an erase suspended, or an error
 */
struct spi_nor_suspend_ops {
	u8 suspend_opcode;
	u8 resume_opcode;
	u32 suspend_us;
	u32 min_run_us;
	int (*is_suspended)(struct spi_nor *nor);
};

extern const struct attribute_group spi_nor_erase_suspend_group;

int spi_nor_erase_suspend_init(struct spi_nor *nor, const struct spi_nor_suspend_ops *ops);
bool spi_nor_is_erasing(struct spi_nor *nor);
bool spi_nor_erase_is_suspended(struct spi_nor *nor);
void spi_nor_forget_erase(struct spi_nor *nor);
int spi_nor_resume_erase(struct spi_nor *nor);
int spi_nor_wait_for_erase(struct spi_nor *nor, const struct spi_nor_eraser *eraser, u32 addr);

#endif /* SPI_NOR_ERASE_SUSPEND_H */
