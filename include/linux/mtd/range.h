/* SPDX-License-Identifier: GPL-2.0 */
/* Arithmetic on ranges of a chip. All empty ranges are equal. */
#ifndef __LINUX_MTD_RANGE_H
#define __LINUX_MTD_RANGE_H

#include <linux/minmax.h>
#include <linux/types.h>

struct mtd_range {
	u32 start;
	u32 len;
};

/**
 * struct mtd_range_table - the ranges that a chip's block protection offers
 * @nr_levels: the number of rows
 * @range: return what a row protects in a chip of some size
 */
struct mtd_range_table {
	unsigned int nr_levels;
	struct mtd_range (*range)(u32 size, unsigned int level);
};

u32 mtd_range_end(struct mtd_range range);
bool mtd_range_same(struct mtd_range a, struct mtd_range b);
struct mtd_range mtd_range_intersect(struct mtd_range a, struct mtd_range b);
u32 mtd_range_overlap(struct mtd_range a, struct mtd_range b);
int mtd_range_emit(char *buf, int at, struct mtd_range range);
int mtd_range_parse(const char *buf, struct mtd_range *range);
int mtd_range_table_find(const struct mtd_range_table *table, u32 size, struct mtd_range range);
int mtd_range_table_emit(const struct mtd_range_table *table, u32 size, char *buf);

#endif /* __LINUX_MTD_RANGE_H */
