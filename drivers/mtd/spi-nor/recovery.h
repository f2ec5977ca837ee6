/* SPDX-License-Identifier: GPL-2.0 */
/* Noticing that a flash has lost its volatile settings, and putting them back. */
#ifndef __LINUX_MTD_SPI_NOR_RECOVERY_H
#define __LINUX_MTD_SPI_NOR_RECOVERY_H

#include <linux/mtd/spi-nor.h>
#include <linux/wait.h>

/**
 * struct spi_nor_recovery_ops - how a flash shows a reset, and how it is reset
 * @check: return -EPROTO if an idle flash has lost its settings, or -EBUSY if it is not idle
 * @check_read: optional: a quicker check, of just what the read of @data has depended on
 * @release: make the flash readable for firmware. With @for_good the driver is leaving, and
 *	the flash should be as it powers up.
 */
struct spi_nor_recovery_ops {
	int (*check)(struct spi_nor *nor);
	int (*check_read)(struct spi_nor *nor, const u8 *data, size_t len);
	int (*release)(struct spi_nor *nor, bool for_good);
};

/**
 * struct spi_nor_recovery - what is known of a flash's state, under &spi_nor.lock
 * @ops: its operations, or NULL for a flash that has no recovery
 * @lost: it has to be found and set up before it is used
 * @reselect: its mode has to be chosen anew for that
 * @handed_back: after a shutdown or an unbind, it is released after each use
 * @suspended: the system is suspended
 * @resumed: where requests wait meanwhile
 */
struct spi_nor_recovery {
	const struct spi_nor_recovery_ops *ops;
	bool lost;
	bool reselect;
	bool handed_back;
	bool suspended;
	wait_queue_head_t resumed;
};

int spi_nor_recovery_init(struct spi_nor *nor, const struct spi_nor_recovery_ops *ops);
void spi_nor_hand_back(struct spi_nor *nor);
int spi_nor_begin_access(struct spi_nor *nor);
int spi_nor_end_access(struct spi_nor *nor, int ret);

/* The caller of these holds &spi_nor.lock. */
int spi_nor_recover(struct spi_nor *nor);
int spi_nor_refresh(struct spi_nor *nor);
int spi_nor_note_error(struct spi_nor *nor, int error);
int spi_nor_check_request(struct spi_nor *nor, int error);
int spi_nor_check_read_request(struct spi_nor *nor, int error, const u8 *data, size_t len);
bool spi_nor_wait_for_resume(struct spi_nor *nor);
void spi_nor_end_suspend(struct spi_nor *nor);
void spi_nor_release(struct spi_nor *nor, bool for_good);

#endif /* __LINUX_MTD_SPI_NOR_RECOVERY_H */
