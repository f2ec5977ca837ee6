/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The one way to a flash that has recovery:
 *
 *	ret = spi_nor_access_begin(nor, type);
 *	if (!ret)
 *		ret = commands(nor);
 *	return spi_nor_access_end(nor, type, ret);
 *
 * For any other flash these calls do nothing, so that the core can make them for all.
 */
#ifndef SPI_NOR_RECOVERY_ACCESS_H
#define SPI_NOR_RECOVERY_ACCESS_H

#include "recovery.h"

/**
 * enum spi_nor_access_type - what an access may do, and how it stands to &spi_nor.lock
 * @SPI_NOR_ACCESS_READ: read the array, perhaps within another task's write or erase. The
 *	lock is not taken.
 * @SPI_NOR_ACCESS_EXCLUSIVE: anything, on a flash that is idle. The access takes the lock.
 * @SPI_NOR_ACCESS_LOCKED: the same for a caller that holds the lock, as the core's MTD calls do
 * @SPI_NOR_ACCESS_SHORT_WRITE: the same for a short write, which may share a mark with others
 */
enum spi_nor_access_type {
	SPI_NOR_ACCESS_READ,
	SPI_NOR_ACCESS_EXCLUSIVE,
	SPI_NOR_ACCESS_LOCKED,
	SPI_NOR_ACCESS_SHORT_WRITE,
};

int spi_nor_access_init(struct spi_nor *nor);
void spi_nor_access_exit(struct spi_nor *nor);
bool spi_nor_follows_short_write(struct spi_nor *nor);
int spi_nor_access_begin(struct spi_nor *nor, enum spi_nor_access_type type);
int spi_nor_access_end(struct spi_nor *nor, enum spi_nor_access_type type, int ret);
int spi_nor_access_end_no_check(struct spi_nor *nor, enum spi_nor_access_type type, int ret);

#endif /* SPI_NOR_RECOVERY_ACCESS_H */
