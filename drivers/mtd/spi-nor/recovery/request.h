/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the core's read, write and erase call for a flash that has recovery. For any other
 * flash, the beginnings and the ends do nothing.
 */
#ifndef SPI_NOR_RECOVERY_REQUEST_H
#define SPI_NOR_RECOVERY_REQUEST_H

#include "recovery.h"

/**
 * struct spi_nor_request - an MTD read, write or erase, on the stack of the core's call
 * @range: what was asked for
 * @buf: its data, or NULL for an erase
 * @done: how much of it has been transferred. The core counts this up, and the end of a piece
 *	or of the request takes back what a reset may have spoiled.
 * @piece: of a read, the part that one check for a reset covers
 * @run_len: of a read, how much of @piece the core is reading before it comes back
 * @run_start: when that began, from mtd_pace_start()
 * @in_access: of a read, that an access has been begun for @piece
 * @started: the opening checks have passed, so the closing check is due
 */
struct spi_nor_request {
	struct mtd_range range;
	const u8 *buf;
	size_t *done;
	struct mtd_range piece;
	u32 run_len;
	u64 run_start;
	bool in_access;
	bool started;
};

int spi_nor_begin_read(struct spi_nor *nor, struct spi_nor_request *req, size_t *len);
int spi_nor_end_read(struct spi_nor *nor, struct spi_nor_request *req, int ret);

int spi_nor_begin_change(struct spi_nor *nor, struct spi_nor_request *req);
int spi_nor_write_step(struct spi_nor *nor, struct spi_nor_request *req);
int spi_nor_end_change(struct spi_nor *nor, struct spi_nor_request *req, int ret);
int spi_nor_end_erase(struct spi_nor *nor, struct spi_nor_request *req, struct erase_info *instr,
		      int ret);

#endif /* SPI_NOR_RECOVERY_REQUEST_H */
