/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The access layer: the one way to the chip. A feature gets the link from spi_mram_begin(),
 * and gives it back with spi_mram_end():
 *
 *	link = spi_mram_begin(access);
 *	if (IS_ERR(link))
 *		return PTR_ERR(link);
 *
 *	ret = do_something(spi_mram_link_chip(link));
 *
 *	return spi_mram_end(access, ret);
 */
#ifndef SPI_MRAM_ACCESS_H
#define SPI_MRAM_ACCESS_H

#include <linux/err.h>

#include "../link/link.h"

struct spi_mram_access;

/* access.c */
struct spi_mram_link *spi_mram_begin(struct spi_mram_access *access);
struct spi_mram_link *spi_mram_begin_unchecked(struct spi_mram_access *access);
struct spi_mram_link *spi_mram_begin_reset(struct spi_mram_access *access);
int spi_mram_end(struct spi_mram_access *access, int ret);
int spi_mram_end_unchecked(struct spi_mram_access *access, int ret);
void spi_mram_sync(struct spi_mram_access *access);

const struct spi_mram_link *spi_mram_begin_inspect(struct spi_mram_access *access);
void spi_mram_end_inspect(struct spi_mram_access *access);
const struct spi_mram_chip *spi_mram_access_chip(const struct spi_mram_access *access);
const struct mtd_chip_lock *spi_mram_access_lock(const struct spi_mram_access *access);
u32 spi_mram_count_recoveries(const struct spi_mram_access *access);

/* bind.c */
struct spi_mram_access *spi_mram_access_alloc(struct device *dev);
void spi_mram_access_free(struct spi_mram_access *access);
int spi_mram_access_probe(struct spi_mram_access *access, struct spi_mem *mem,
			  const struct spi_mram_family *family);
void spi_mram_access_shut_down(struct spi_mram_access *access);

/* power.c */
int spi_mram_start_runtime_pm(struct spi_mram_access *access);
void spi_mram_access_sleep(struct spi_mram_access *access);
void spi_mram_access_wake(struct spi_mram_access *access);
int spi_mram_access_suspend(struct spi_mram_access *access);
int spi_mram_access_resume(struct spi_mram_access *access);

#endif /* SPI_MRAM_ACCESS_H */
