// SPDX-License-Identifier: GPL-2.0
/* Block protection by a table, and the MTD locks that rest on it. */

#include <linux/mtd/locks.h>
#include <linux/spi/spi-mem-wp.h>

#include "../recovery/access.h"
#include "protect.h"

/**
 * struct spi_nor_protection - a flash's block protection, under the chip lock
 * @ops: the part's operations
 * @range: the write-protected part of the array
 * @locks: the locks beyond that
 * @may_free: the bytes that the present request may take the stored protection from
 * @was_stored: the driver has tried to store another range since probe
 */
struct spi_nor_protection {
	const struct spi_nor_protection_ops *ops;
	struct mtd_range range;
	struct mtd_locks locks;
	struct mtd_range may_free;
	bool was_stored;
};

const struct spi_nor_protection_ops *spi_nor_protection_ops(struct spi_nor *nor)
{
	return nor->params->protection->ops;
}

struct mtd_range spi_nor_protected_range(struct spi_nor *nor)
{
	return nor->params->protection->range;
}

void spi_nor_update_protection(struct spi_nor *nor, struct mtd_range range)
{
	nor->params->protection->range = range;
}

/* For a part whose stored range can differ from the one in force: it is about to be written. */
void spi_nor_note_stored_protection(struct spi_nor *nor)
{
	nor->params->protection->was_stored = true;
}

/* For such a part too: return whether the present request may replace @stored by @range. */
bool spi_nor_may_replace_stored(struct spi_nor *nor, struct mtd_range stored,
				struct mtd_range range)
{
	struct mtd_range may_free = nor->params->protection->may_free;
	struct mtd_range kept = mtd_range_intersect(stored, range);
	u32 named = mtd_range_overlap(stored, may_free) - mtd_range_overlap(kept, may_free);

	return kept.len + named == stored.len;
}

/* This is asked for each write and erase. */
static bool spi_nor_is_protected(struct spi_nor *nor, struct mtd_range range)
{
	struct spi_nor_protection *protection = nor->params->protection;

	mtd_locks_note_write(&protection->locks);

	return mtd_range_overlap(protection->range, range) ||
	       mtd_locks_forbid(&protection->locks, range);
}

static void spi_nor_clear_locks(void *locks)
{
	mtd_locks_clear(locks);
}

/* Comes before spi_nor_recovery_start(). The part's late_init has set the locking_ops. */
int spi_nor_protection_init(struct spi_nor *nor, const struct spi_nor_protection_ops *ops)
{
	struct spi_nor_protection *protection;

	protection = devm_kzalloc(nor->dev, sizeof(*protection), GFP_KERNEL);
	if (!protection)
		return -ENOMEM;

	protection->ops = ops;
	mtd_locks_init(&protection->locks, nor->dev, &ops->table, nor->mtd.size);
	nor->params->protection = protection;
	nor->params->hooks.is_protected = spi_nor_is_protected;

	return devm_add_action_or_reset(nor->dev, spi_nor_clear_locks, &protection->locks);
}

static int spi_nor_store_range(struct spi_nor *nor, struct mtd_range range,
			       struct mtd_range may_free)
{
	const struct spi_nor_protection_ops *ops = spi_nor_protection_ops(nor);
	int level;

	level = mtd_range_table_find(&ops->table, nor->mtd.size, range);
	if (level < 0)
		return level;

	nor->params->protection->may_free = may_free;

	return ops->set_level(nor, level);
}

/*
 * Replace all locks by one range, within an exclusive access. -EINVAL if the table lacks it, or
 * -EOPNOTSUPP if bytes outside @may_free would lose their stored protection.
 */
int spi_nor_protect(struct spi_nor *nor, struct mtd_range range, struct mtd_range may_free)
{
	int ret;

	ret = spi_nor_store_range(nor, range, may_free);
	if (ret)
		return ret;

	mtd_locks_clear(&nor->params->protection->locks);

	return 0;
}

/* Fill a sysfs file with the volatile locks, within an exclusive access. */
int spi_nor_emit_volatile_locks(struct spi_nor *nor, char *buf)
{
	struct spi_nor_protection *protection = nor->params->protection;

	return mtd_locks_emit(&protection->locks, protection->range, buf);
}

/* Return whether a lock should set the guard: the pin is /WP, and nothing else. */
static bool spi_nor_can_guard(struct spi_nor *nor)
{
	const struct spi_nor_protection_ops *ops = spi_nor_protection_ops(nor);

	if (spi_nor_has_no_wp(nor) || (ops->wp_is_off && ops->wp_is_off(nor)))
		return false;

	return spi_nor_has_wp_gpio(nor) || !spi_mem_io2_is_data(nor->spimem);
}

static int spi_nor_store_change(struct spi_nor *nor, const struct mtd_lock_change *change)
{
	struct spi_nor_protection *protection = nor->params->protection;
	struct mtd_range may_free = {};
	int ret;

	if (!change->lock)
		may_free = change->range;
	if (change->store && protection->locks.volatile_only)
		may_free = change->from;

	ret = spi_nor_store_range(nor, change->to, may_free);
	if (ret)
		return ret;

	if (change->clear_guard)
		return protection->ops->set_guard(nor, SPI_NOR_GUARD_NONE);
	if (change->set_guard)
		ret = protection->ops->set_guard(nor, SPI_NOR_GUARD_WP);

	/* The lock stands even if a stored setting rules the guard out, which has been logged. */
	return ret == -EOPNOTSUPP ? 0 : ret;
}

static int spi_nor_change_locks(struct spi_nor *nor, struct mtd_range range, bool lock)
{
	struct spi_nor_protection *protection = nor->params->protection;
	struct mtd_lock_change change = {
		.range = range,
		.lock = lock,
		.from = protection->range,
		.guarded = protection->ops->get_guard(nor) != SPI_NOR_GUARD_NONE,
		.can_guard = spi_nor_can_guard(nor),
	};
	int ret;

	ret = mtd_locks_plan(&protection->locks, &change);

	/*
	 * Tools unlock by habit, and as for other flashes that leaves a boot loader's work alone.
	 * But a store of ours that failed may have left a range that only the next reset shows.
	 */
	if (!ret && (change.store || (protection->was_stored && !lock)))
		ret = spi_nor_store_change(nor, &change);

	return mtd_locks_finish(&protection->locks, &change, ret);
}

static int spi_nor_lock_range(struct spi_nor *nor, struct mtd_range range)
{
	return spi_nor_change_locks(nor, range, true);
}

static int spi_nor_unlock_range(struct spi_nor *nor, struct mtd_range range)
{
	return spi_nor_change_locks(nor, range, false);
}

static int spi_nor_range_is_locked(struct spi_nor *nor, struct mtd_range range)
{
	struct spi_nor_protection *protection = nor->params->protection;

	return mtd_locks_cover(&protection->locks, protection->range, range);
}

/* The opening check reads the protection, and the part reads back any change of it. */
static int spi_nor_call_on_range(struct spi_nor *nor, loff_t ofs, u64 len,
				 int (*call)(struct spi_nor *nor, struct mtd_range range))
{
	int ret;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_LOCKED);
	if (!ret)
		ret = call(nor, (struct mtd_range) { ofs, len });

	return spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_LOCKED, ret);
}

static int spi_nor_table_lock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return spi_nor_call_on_range(nor, ofs, len, spi_nor_lock_range);
}

static int spi_nor_table_unlock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return spi_nor_call_on_range(nor, ofs, len, spi_nor_unlock_range);
}

static int spi_nor_table_is_locked(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return spi_nor_call_on_range(nor, ofs, len, spi_nor_range_is_locked);
}

const struct spi_nor_locking_ops spi_nor_table_locking_ops = {
	.lock = spi_nor_table_lock,
	.unlock = spi_nor_table_unlock,
	.is_locked = spi_nor_table_is_locked,
};

/**
 * spi_nor_unlock_if_configured() - unlock the whole flash, if the kernel is built to do so
 * @nor: the flash, at probe or resume; the caller holds &spi_nor.lock
 *
 * The core's spi_nor_try_unlock_all() would come before the flash is set up. Like that, this
 * ignores a refusal. CONFIG_MTD_SPI_NOR_SWP_DISABLE_ON_VOLATILE is for parts that lock
 * themselves as they power up, which none with a table does.
 */
void spi_nor_unlock_if_configured(struct spi_nor *nor)
{
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE))
		spi_nor_call_on_range(nor, 0, nor->mtd.size, spi_nor_unlock_range);
}
