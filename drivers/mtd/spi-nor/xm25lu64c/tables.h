/* SPDX-License-Identifier: GPL-2.0 */
/* XMC XM25LU64C: block protection (section 6.1) and erase commands (section 8.6). */
#ifndef SPI_NOR_XMC_TABLES_H
#define SPI_NOR_XMC_TABLES_H

#include <linux/bits.h>
#include <linux/mtd/range.h>
#include <linux/sizes.h>

#include "../erase/plan.h"

/* A level is CMP above bits 6 to 2 of status register 1. */
#define XMC_LEVEL_BP		GENMASK(2, 0)
#define XMC_LEVEL_TB		BIT(3)
#define XMC_LEVEL_SEC		BIT(4)
#define XMC_LEVEL_CMP		BIT(5)
#define XMC_NR_LEVELS		64

static inline struct mtd_range xmc_level_range(u32 size, unsigned int level)
{
	unsigned int bp = level & XMC_LEVEL_BP;
	bool bottom = level & XMC_LEVEL_TB;
	u32 len = 0;

	if (bp == XMC_LEVEL_BP)
		len = size;
	else if (bp && level & XMC_LEVEL_SEC)
		len = min(SZ_4K << (bp - 1), SZ_32K);
	else if (bp)
		len = size >> (XMC_LEVEL_BP - bp);

	if (level & XMC_LEVEL_CMP) {
		len = size - len;
		bottom = !bottom;
	}

	return (struct mtd_range) { bottom ? 0 : size - len, len };
}

#define XMC_CHIP_ERASE_MAX_US	40000000

#define XMC_ERASERS {							\
	{ 0xc7, SZ_8M,  10000000, XMC_CHIP_ERASE_MAX_US, true },	\
	{ 0xd8, SZ_64K,   100000,   800000 },				\
	{ 0x52, SZ_32K,    60000,   400000 },				\
	{ 0x20, SZ_4K,     25000,   300000 },				\
	{ }								\
}

#endif /* SPI_NOR_XMC_TABLES_H */
