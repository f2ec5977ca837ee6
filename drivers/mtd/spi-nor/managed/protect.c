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

	if (level < 0)
		return level;

	return m->ops->set_level(m, level);
}

static int mnor_lock(struct mnor *m, struct mtd_range range)
{
	struct mtd_range wanted = m->protected;

	if (!mtd_range_add(&wanted, range))
		return -EINVAL;

	return mnor_protect(m, wanted);
}

static int mnor_unlock(struct mnor *m, struct mtd_range range)
{
	struct mtd_range wanted = m->protected;

	/* Tools unlock by habit. As for other flashes, that leaves a boot loader's work alone. */
	if (!mtd_range_overlap(wanted, range) && !m->protection_was_set)
		return 0;

	if (!mtd_range_remove(&wanted, range))
		return -EINVAL;

	return mnor_protect(m, wanted);
}

static int mnor_is_locked(struct mnor *m, struct mtd_range range)
{
	return mtd_range_overlap(m->protected, range) == range.len;
}

static int mnor_on_range(struct mnor *m, int (*call)(struct mnor *m, struct mtd_range range),
			 loff_t ofs, u64 len)
{
	int ret;

	ret = mnor_begin(m);
	if (!ret)
		ret = call(m, (struct mtd_range) { ofs, len });

	return mnor_end(m, ret);
}

static int mnor_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mnor_on_range(mtd_to_mnor(mtd), mnor_lock, ofs, len);
}

static int mnor_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mnor_on_range(mtd_to_mnor(mtd), mnor_unlock, ofs, len);
}

static int mnor_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mnor_on_range(mtd_to_mnor(mtd), mnor_is_locked, ofs, len);
}

/* The core's own unlock of a whole flash lifts the guard of /WP too. */
static int mnor_unlock_all(struct mnor *m, struct mtd_range range)
{
	int ret;

	if (!m->protected.len)
		return 0;

	ret = mnor_unlock(m, range);
	if (ret)
		return ret;

	return m->ops->set(m, MNOR_GUARD, MNOR_GUARD_NONE);
}

/*
 * At probe and resume, do what the core does for a flash that can be locked, and like it
 * ignore a refusal. No managed part locks itself as it powers up, so there is nothing to do
 * for CONFIG_MTD_SPI_NOR_SWP_DISABLE_ON_VOLATILE.
 */
void mnor_unlock_if_configured(struct mnor *m)
{
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE))
		mnor_on_range(m, mnor_unlock_all, 0, m->nor.mtd.size);
}

void mnor_set_lock_calls(struct mtd_info *mtd)
{
	mtd->_lock = mnor_mtd_lock;
	mtd->_unlock = mnor_mtd_unlock;
	mtd->_is_locked = mnor_mtd_is_locked;
}
