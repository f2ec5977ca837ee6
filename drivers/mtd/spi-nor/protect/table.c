// SPDX-License-Identifier: GPL-2.0
/* Block protection by a table, and the MTD locks that rest on it. */

#include <linux/mtd/locks.h>

#include "../recovery/access.h"
#include "protect.h"

/**
 * struct spi_nor_protection - a flash's block protection, under the chip lock
 * @ops: the part's operations
 * @range: the write-protected part of the array
 * @locks: the locks beyond that
 * @was_stored: the driver has tried to store another range since probe
 */
struct spi_nor_protection {
	const struct spi_nor_protection_ops *ops;
	struct mtd_range range;
	struct mtd_locks locks;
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

static bool spi_nor_is_protected(struct spi_nor *nor, struct mtd_range range)
{
	struct spi_nor_protection *protection = nor->params->protection;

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

static int spi_nor_store_range(struct spi_nor *nor, struct mtd_range range)
{
	const struct spi_nor_protection_ops *ops = spi_nor_protection_ops(nor);
	int level;

	level = mtd_range_table_find(&ops->table, nor->mtd.size, range);
	if (level < 0)
		return level;

	return ops->set_level(nor, level);
}

/* Replace all locks by one range, within an exclusive access. -EINVAL if the table lacks it. */
int spi_nor_protect(struct spi_nor *nor, struct mtd_range range)
{
	int ret;

	ret = spi_nor_store_range(nor, range);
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

static int spi_nor_change_locks(struct spi_nor *nor, struct mtd_range range, bool lock)
{
	struct spi_nor_protection *protection = nor->params->protection;
	struct mtd_lock_change change = {
		.range = range,
		.lock = lock,
		.from = protection->range,
		.hardware = protection->ops->get_guard(nor) != SPI_NOR_GUARD_NONE,
	};
	int ret;

	ret = mtd_locks_plan(&protection->locks, &change);

	/*
	 * Tools unlock by habit, and as for other flashes that leaves a boot loader's work alone.
	 * But a store of ours that failed may have left a range that only the next reset shows.
	 */
	if (!ret && (change.store || (protection->was_stored && !lock)))
		ret = spi_nor_store_range(nor, change.to);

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

/* The core's own unlock of a whole flash lifts the guard of /WP too. */
static int spi_nor_unlock_all(struct spi_nor *nor, struct mtd_range range)
{
	bool was_protected = spi_nor_protected_range(nor).len;
	int ret;

	ret = spi_nor_unlock_range(nor, range);
	if (ret || !was_protected)
		return ret;

	return spi_nor_protection_ops(nor)->set_guard(nor, SPI_NOR_GUARD_NONE);
}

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
		spi_nor_call_on_range(nor, 0, nor->mtd.size, spi_nor_unlock_all);
}
