// SPDX-License-Identifier: GPL-2.0
/* Managed parts: block protection. A change is made exactly as asked, or not at all. */

#include "managed.h"

/* Return the first level that protects just @range, or -EINVAL. Needs no lock. */
int mnor_level(struct mnor *m, struct mtd_range range)
{
	unsigned int level;

	for (level = 0; level < m->ops->nr_levels; level++)
		if (mtd_range_same(m->ops->level_range(m->nor.mtd.size, level), range))
			return level;

	return -EINVAL;
}

/* Replace the protected range, between mnor_begin() and mnor_end(). */
int mnor_protect(struct mnor *m, struct mtd_range range)
{
	int level = mnor_level(m, range);

	return level < 0 ? level : m->ops->set_level(m, level);
}

static int mnor_change_range(struct mnor *m, struct mtd_range range,
			     bool (*change)(struct mtd_range *range, struct mtd_range by))
{
	struct mtd_range wanted;
	int ret;

	ret = mnor_begin(m);
	wanted = m->protected;
	if (!ret)
		ret = change(&wanted, range) ? mnor_protect(m, wanted) : -EINVAL;

	return mnor_end(m, ret);
}

static int mnor_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mnor_change_range(mtd_to_mnor(mtd), (struct mtd_range) { ofs, len }, mtd_range_add);
}

static int mnor_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mnor_change_range(mtd_to_mnor(mtd), (struct mtd_range) { ofs, len },
				 mtd_range_remove);
}

static int mnor_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct mnor *m = mtd_to_mnor(mtd);

	return mnor_end(m, mnor_begin(m) ?:
			   mtd_range_overlap(m->protected, (struct mtd_range) { ofs, len }) == len);
}

void mnor_set_lock_calls(struct mtd_info *mtd)
{
	mtd->_lock = mnor_mtd_lock;
	mtd->_unlock = mnor_mtd_unlock;
	mtd->_is_locked = mnor_mtd_is_locked;
}
