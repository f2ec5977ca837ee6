/* SPDX-License-Identifier: GPL-2.0 */
/* Everspin EMxxLX: block protection (Table 8) and erase commands (section 22.8). */
#ifndef SPI_NOR_EMXXLX_TABLES_H
#define SPI_NOR_EMXXLX_TABLES_H

#include <linux/bits.h>
#include <linux/mtd/range.h>
#include <linux/sizes.h>

#include "../managed/erase.h"

#define EMXXLX_DIE_SIZE		SZ_8M

/* A level is bits 6 to 2 of the status register. */
#define EMXXLX_LEVEL_BP2_0	GENMASK(2, 0)
#define EMXXLX_LEVEL_BOTTOM	BIT(3)
#define EMXXLX_LEVEL_BP3	BIT(4)
#define EMXXLX_NR_LEVELS	32

/* Up to 8, BP is a number of sectors, and only then do they double. */
static inline struct mtd_range emxxlx_level_range(u32 size, unsigned int level)
{
	unsigned int bp = level & EMXXLX_LEVEL_BP2_0;
	u32 len = min_t(u32, size, (level & EMXXLX_LEVEL_BP3 ? 8 << bp : bp) * SZ_64K);

	return (struct mtd_range) { level & EMXXLX_LEVEL_BOTTOM ? 0 : size - len, len };
}

/* Only the longest times are given. The opcodes are those for four address bytes. */
#define EMXXLX_ERASERS {						\
	{ 0xc7, EMXXLX_DIE_SIZE, 125000, 125000, .whole_die = true },	\
	{ 0xdc, SZ_64K, 960, 960 },					\
	{ 0x5c, SZ_32K, 500, 500 },					\
	{ 0x21, SZ_4K,   60,  60 },					\
	{ }								\
}

#endif /* SPI_NOR_EMXXLX_TABLES_H */
