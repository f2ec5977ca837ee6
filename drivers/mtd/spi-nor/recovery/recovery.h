/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Noticing that a flash has been reset, and setting it up again.
 *
 * Two locks are involved, in this order. The core's &spi_nor.lock is held through each write,
 * erase and change of a setting. The chip lock is held for every command, and guards all that
 * the driver knows of the flash; a long write or erase drops it between steps, for readers.
 */
#ifndef SPI_NOR_RECOVERY_H
#define SPI_NOR_RECOVERY_H

#include <linux/mtd/chip-lock.h>
#include <linux/mtd/chip-state.h>

#include "../bus/bus.h"

struct spi_nor_array_ops;

/* One failure can be a brown-out or a passing bus error, so some steps get a second attempt. */
#define SPI_NOR_MAX_FAILURES	2

/**
 * struct spi_nor_recovery_ops - how a part shows a reset, and gets over one
 * @setup: give a flash that answers in plain SPI its volatile settings. With @first, learn
 *	them; never later, since it may have been reset.
 * @check: return -EPROTO if the flash has been reset, whatever idle lanes read. With @full it
 *	is idle, and the part also brings what it knows of the status registers up to date.
 * @arm: optional: comes before each read, so that @check can tell of a reset during it
 * @disarm: optional: undo that, once the reads have ended
 * @mark: for a part in which a reset while it is busy leaves no sign: try to make one show;
 *	or undo that. Without a mark, a write or an erase is read back.
 * @is_marked: goes with @mark: return whether a mark is in force
 * @check_mark: likewise: the quickest check that the mark, and so the flash, has not been reset
 * @release: return the flash to its power-on state
 *
 * All are called with the chip lock held, and return a negative error code on failure.
 */
struct spi_nor_recovery_ops {
	int (*setup)(struct spi_nor *nor, bool first);
	int (*check)(struct spi_nor *nor, bool full);
	int (*arm)(struct spi_nor *nor);
	int (*disarm)(struct spi_nor *nor);
	int (*mark)(struct spi_nor *nor, bool on);
	bool (*is_marked)(struct spi_nor *nor);
	int (*check_mark)(struct spi_nor *nor);
	int (*release)(struct spi_nor *nor);
};

static inline bool spi_nor_has_recovery(struct spi_nor *nor)
{
	return nor->params->recovery;
}

/* recovery.c. From spi_nor_fault() on, the caller holds the chip lock. */
int spi_nor_state_init(struct spi_nor *nor, const struct spi_nor_recovery_ops *ops);
const struct spi_nor_recovery_ops *spi_nor_recovery_ops(struct spi_nor *nor);
struct mtd_chip_lock *spi_nor_chip_lock(struct spi_nor *nor);
struct mtd_chip_state *spi_nor_state(struct spi_nor *nor);
unsigned int spi_nor_recoveries(struct spi_nor *nor);
void spi_nor_fault(struct spi_nor *nor);
bool spi_nor_is_set_up(struct spi_nor *nor);
void spi_nor_log_reset(struct spi_nor *nor);
int spi_nor_check_reset(struct spi_nor *nor);
int spi_nor_arm(struct spi_nor *nor);
void spi_nor_keep_mark(struct spi_nor *nor, bool keep);
bool spi_nor_mark_is_kept(struct spi_nor *nor);
void spi_nor_drop_mark(struct spi_nor *nor);
void spi_nor_disarm(struct spi_nor *nor);
int spi_nor_reconnect(struct spi_nor *nor);
int spi_nor_recover(struct spi_nor *nor);
int spi_nor_setup_error(struct spi_nor *nor, int error);
void spi_nor_pause(struct spi_nor *nor, u32 us);
int spi_nor_yield(struct spi_nor *nor, u32 us);

/* probe.c */
int spi_nor_recovery_init(struct spi_nor *nor, const struct spi_nor_recovery_ops *ops,
			  const struct spi_nor_array_ops *array_ops);
int spi_nor_recovery_start(struct spi_nor *nor);
void spi_nor_recovery_stop(struct spi_nor *nor);

#endif /* SPI_NOR_RECOVERY_H */
