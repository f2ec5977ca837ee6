/* SPDX-License-Identifier: GPL-2.0 */
/* Where the optional features take part in recovery and in requests. */
#ifndef SPI_NOR_RECOVERY_HOOKS_H
#define SPI_NOR_RECOVERY_HOOKS_H

#include <linux/mtd/range.h>

struct spi_nor;

/**
 * struct spi_nor_mode_hooks - for a driver that chooses the read and the write by itself
 * @start: at probe, choose the first ones. Any error has been logged.
 * @restore: give them to a flash that has been found and set up again
 * @report: a recovery has ended, with an error code or 0
 * @stop: the driver is letting go of the flash
 * @prepare_change: make sure that a write of @buf, or an erase if that is NULL, will land
 *	where it is meant to
 * @write: stands between a request and &spi_nor_array_ops.write
 * @wants_data: return whether data that has just been read or written could prove a better read
 * @use_data: try that, on a flash that is idle, with &spi_nor.lock held
 */
struct spi_nor_mode_hooks {
	int (*start)(struct spi_nor *nor);
	int (*restore)(struct spi_nor *nor);
	void (*report)(struct spi_nor *nor, int error);
	void (*stop)(struct spi_nor *nor);
	int (*prepare_change)(struct spi_nor *nor, struct mtd_range range, const u8 *buf);
	int (*write)(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf);
	bool (*wants_data)(struct spi_nor *nor, struct mtd_range range, const u8 *buf);
	void (*use_data)(struct spi_nor *nor, struct mtd_range range, const u8 *buf);
};

/**
 * struct spi_nor_hooks - each is NULL until its feature sets it at probe
 * @modes: proof of modes
 * @is_protected: protection tables: return whether any of a range is write-protected
 * @prepare_read: erase suspend: make the flash able to read a range now, and return how much
 *	of it; or drop the chip lock for a while and return 0, to be asked again
 * @wake: sleep: wake the flash if it is in deep power-down
 *
 * All are called with the chip lock held.
 */
struct spi_nor_hooks {
	const struct spi_nor_mode_hooks *modes;
	bool (*is_protected)(struct spi_nor *nor, struct mtd_range range);
	int (*prepare_read)(struct spi_nor *nor, u32 addr, u32 len);
	void (*wake)(struct spi_nor *nor);
};

#endif /* SPI_NOR_RECOVERY_HOOKS_H */
