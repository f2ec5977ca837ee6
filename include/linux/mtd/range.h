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

static inline u32 mtd_range_end(struct mtd_range range)
{
	return range.start + range.len;
}

static inline bool mtd_range_same(struct mtd_range a, struct mtd_range b)
{
	return a.len == b.len && (!a.len || a.start == b.start);
}

/* The bytes that are in both. */
static inline struct mtd_range mtd_range_intersect(struct mtd_range a, struct mtd_range b)
{
	u32 end = min(mtd_range_end(a), mtd_range_end(b));
	u32 start = max(a.start, b.start);

	return (struct mtd_range) { start, end > start ? end - start : 0 };
}

/* How many those are. */
static inline u32 mtd_range_overlap(struct mtd_range a, struct mtd_range b)
{
	return mtd_range_intersect(a, b).len;
}

static inline bool mtd_range_contains(struct mtd_range range, struct mtd_range part)
{
	return mtd_range_overlap(range, part) == part.len;
}

/**
 * struct mtd_range_table - the ranges that a chip's block protection offers
 * @nr_levels: the number of rows
 * @range: return what a row protects in a chip of some size
 */
struct mtd_range_table {
	unsigned int nr_levels;
	struct mtd_range (*range)(u32 size, unsigned int level);
};

int mtd_range_emit(char *buf, int at, struct mtd_range range);
int mtd_range_parse(const char *buf, struct mtd_range *range);
int mtd_range_table_find(const struct mtd_range_table *table, u32 size, struct mtd_range range);
int mtd_range_table_emit(const struct mtd_range_table *table, u32 size, char *buf);

#endif /* __LINUX_MTD_RANGE_H */
