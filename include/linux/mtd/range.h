/* SPDX-License-Identifier: GPL-2.0 */
/* Arithmetic on ranges of a chip. All empty ranges are equal. */
#ifndef __LINUX_MTD_RANGE_H
#define __LINUX_MTD_RANGE_H

#include <linux/kstrtox.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/sysfs.h>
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

/* Add @more to *@range. Return false if that would be two pieces. */
static inline bool mtd_range_add(struct mtd_range *range, struct mtd_range more)
{
	u32 len = range->len + more.len - mtd_range_overlap(*range, more);
	u32 end = max(mtd_range_end(*range), mtd_range_end(more));
	u32 start = min(range->start, more.start);

	if (!range->len)
		*range = more;
	else if (more.len && end - start != len)
		return false;
	else if (more.len)
		*range = (struct mtd_range) { start, len };

	return true;
}

/* In sysfs a range is its offset and its length. */
static inline int mtd_range_emit(char *buf, int at, struct mtd_range range)
{
	return sysfs_emit_at(buf, at, "0x%x 0x%x\n", range.len ? range.start : 0, range.len);
}

static inline int mtd_range_parse(const char *buf, struct mtd_range *range)
{
	char text[32], *len = text, *start;

	if (strscpy(text, buf, sizeof(text)) < 0)
		return -EINVAL;

	start = strsep(&len, " ");
	if (!len || kstrtou32(start, 0, &range->start) || kstrtou32(len, 0, &range->len))
		return -EINVAL;

	return 0;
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

/* Return the first level that protects just @range in a chip of @size bytes, or -EINVAL. */
static inline int mtd_range_table_find(const struct mtd_range_table *table, u32 size,
				       struct mtd_range range)
{
	unsigned int level;

	for (level = 0; level < table->nr_levels; level++)
		if (mtd_range_same(table->range(size, level), range))
			return level;

	return -EINVAL;
}

/* Fill a sysfs file with each range that can be protected, once. Return its length. */
static inline int mtd_range_table_emit(const struct mtd_range_table *table, u32 size, char *buf)
{
	struct mtd_range range;
	int level, len = 0;

	for (level = 0; level < table->nr_levels; level++) {
		range = table->range(size, level);
		if (range.len && mtd_range_table_find(table, size, range) == level)
			len += mtd_range_emit(buf, len, range);
	}

	return len;
}

#endif /* __LINUX_MTD_RANGE_H */
