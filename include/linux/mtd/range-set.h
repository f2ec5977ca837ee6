/* SPDX-License-Identifier: GPL-2.0 */
/* Any set of a chip's bytes. A set is never changed in place, and NULL is an empty one. */
#ifndef __LINUX_MTD_RANGE_SET_H
#define __LINUX_MTD_RANGE_SET_H

#include <linux/limits.h>
#include <linux/mm.h>
#include <linux/mtd/range.h>
#include <linux/overflow.h>
#include <linux/slab.h>

/**
 * struct mtd_range_set - a set of bytes, to be freed with kvfree()
 * @nr: the number of @ranges
 * @ranges: in ascending order; none is empty, and no two touch
 */
struct mtd_range_set {
	unsigned int nr;
	struct mtd_range ranges[];
};

static inline unsigned int mtd_range_set_nr(const struct mtd_range_set *set)
{
	return set ? set->nr : 0;
}

/* How many bytes of @range are in @set. */
static inline u32 mtd_range_set_overlap(const struct mtd_range_set *set, struct mtd_range range)
{
	unsigned int i;
	u32 len = 0;

	for (i = 0; i < mtd_range_set_nr(set); i++)
		len += mtd_range_overlap(set->ranges[i], range);

	return len;
}

static inline bool mtd_range_set_contains(const struct mtd_range_set *set, struct mtd_range range)
{
	return mtd_range_set_overlap(set, range) == range.len;
}

/* From the start of range number @first to the end of the last. */
static inline struct mtd_range mtd_range_set_span(const struct mtd_range_set *set,
						  unsigned int first)
{
	u32 start;

	if (first >= mtd_range_set_nr(set))
		return (struct mtd_range) {};

	start = set->ranges[first].start;

	return (struct mtd_range) { start, mtd_range_end(set->ranges[set->nr - 1]) - start };
}

static inline void __mtd_range_set_append(struct mtd_range_set *set, struct mtd_range range)
{
	if (!range.len)
		return;
	if (!set->nr || !mtd_range_add(&set->ranges[set->nr - 1], range))
		set->ranges[set->nr++] = range;
}

/**
 * mtd_range_set_change() - make a set that differs from another in one range
 * @set: the other one
 * @range: the range
 * @member: whether its bytes are in the new set
 *
 * This starts no I/O, which might need the chip that the caller holds.
 *
 * Return: the new set, or NULL if there is no memory.
 */
static inline struct mtd_range_set *mtd_range_set_change(const struct mtd_range_set *set,
							 struct mtd_range range, bool member)
{
	struct mtd_range above = { mtd_range_end(range), U32_MAX - mtd_range_end(range) };
	struct mtd_range below = { 0, range.start };
	unsigned int nr = mtd_range_set_nr(set), i;
	struct mtd_range_set *new;

	new = kvzalloc(struct_size(new, ranges, nr + 1), GFP_NOIO);
	if (!new)
		return NULL;

	for (i = 0; i < nr; i++)
		__mtd_range_set_append(new, mtd_range_intersect(set->ranges[i], below));
	if (member)
		__mtd_range_set_append(new, range);
	for (i = 0; i < nr; i++)
		__mtd_range_set_append(new, mtd_range_intersect(set->ranges[i], above));

	return new;
}

/* Fill a sysfs file with a line for each range. If they are too many, the last spans the rest. */
static inline int mtd_range_set_emit(const struct mtd_range_set *set, char *buf)
{
	const unsigned int max_lines = 128;
	unsigned int i;
	int len = 0;

	for (i = 0; i < mtd_range_set_nr(set); i++) {
		if (i == max_lines - 1)
			return len + mtd_range_emit(buf, len, mtd_range_set_span(set, i));
		len += mtd_range_emit(buf, len, set->ranges[i]);
	}

	return len;
}

#endif /* __LINUX_MTD_RANGE_SET_H */
