/* SPDX-License-Identifier: GPL-2.0 */
/* The access layer's state. Nothing outside this folder includes it. */
#ifndef SPI_MRAM_ACCESS_INTERNAL_H
#define SPI_MRAM_ACCESS_INTERNAL_H

#include <linux/workqueue.h>

#include "access.h"

/**
 * struct spi_mram_access - who has the chip
 * @dev: its SPI device, of which this holds a reference
 * @link: the link to it
 * @chip: the link's chip
 * @state: and its state
 * @idle_work: closes the write latch after a pause
 * @lock: guards the chip, the state of all layers below, and what follows
 * @errors_at_begin: &spi_mram_bus.errors when the current access began
 */
struct spi_mram_access {
	struct device *dev;
	struct spi_mram_link *link;
	struct spi_mram_chip *chip;
	const struct mtd_chip_state *state;
	struct delayed_work idle_work;

	struct mtd_chip_lock lock;
	u32 errors_at_begin;
};

void spi_mram_idle_work(struct work_struct *work);
void spi_mram_close_latch_later(struct spi_mram_access *access);

#endif /* SPI_MRAM_ACCESS_INTERNAL_H */
