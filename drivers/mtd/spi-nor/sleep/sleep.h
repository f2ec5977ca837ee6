/* SPDX-License-Identifier: GPL-2.0 */
/* Deep power-down, by runtime PM and in system suspend. */
#ifndef SPI_NOR_SLEEP_H
#define SPI_NOR_SLEEP_H

#include <linux/pm.h>

#include "../recovery/recovery.h"

/**
 * struct spi_nor_sleep_ops - how a part sleeps
 * @sleep_opcode: enters deep power-down
 * @sleep_us: the time that this takes
 * @wake_opcode: leaves it
 * @wake_us: the time from that to the next command
 * @hand_over: optional: make a flash that stays awake in system suspend readable for firmware
 *	that runs on resume. Both locks are held.
 * @resumed: optional: the system has resumed. &spi_nor.lock is held, and has kept the writes
 *	that wait for the resume back.
 */
struct spi_nor_sleep_ops {
	u8 sleep_opcode;
	u32 sleep_us;
	u8 wake_opcode;
	u32 wake_us;
	int (*hand_over)(struct spi_nor *nor);
	void (*resumed)(struct spi_nor *nor);
};

extern const struct dev_pm_ops spi_nor_pm_ops;

int spi_nor_sleep_init(struct spi_nor *nor, const struct spi_nor_sleep_ops *ops);

#endif /* SPI_NOR_SLEEP_H */
