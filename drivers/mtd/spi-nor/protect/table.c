// SPDX-License-Identifier: GPL-2.0
/* Locking and unlocking by a table. A change is made exactly as asked, or not at all. */

#include "../recovery/access.h"
#include "protect.h"

/**
 * struct spi_nor_protection - a flash's block protection, under the chip lock
 * @ops: the part's operations
 * @range: the write-protected part of the array
 * @was_stored: the driver has tried to store another range since probe
 */
struct spi_nor_protection {
	const struct spi_nor_protection_ops *ops;
	struct mtd_range range;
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
	return mtd_range_overlap(spi_nor_protected_range(nor), range);
}

/* Comes before spi_nor_recovery_start(). The part's late_init has set the locking_ops. */
int spi_nor_protection_init(struct spi_nor *nor, const struct spi_nor_protection_ops *ops)
{
	struct spi_nor_protection *protection;

	protection = devm_kzalloc(nor->dev, sizeof(*protection), GFP_KERNEL);
	if (!protection)
		return -ENOMEM;

	protection->ops = ops;
	nor->params->protection = protection;
	nor->params->hooks.is_protected = spi_nor_is_protected;

	return 0;
}

/* Replace the protected range, within an exclusive access. -EINVAL if the table lacks it. */
int spi_nor_protect(struct spi_nor *nor, struct mtd_range range)
{
	const struct spi_nor_protection_ops *ops = spi_nor_protection_ops(nor);
	int level;

	level = mtd_range_table_find(&ops->table, nor->mtd.size, range);
	if (level < 0)
		return level;

	return ops->set_level(nor, level);
}

static int spi_nor_lock_range(struct spi_nor *nor, struct mtd_range range)
{
	struct mtd_range wanted = spi_nor_protected_range(nor);

	if (!mtd_range_add(&wanted, range))
		return -EINVAL;

	return spi_nor_protect(nor, wanted);
}

static int spi_nor_unlock_range(struct spi_nor *nor, struct mtd_range range)
{
	struct mtd_range wanted = spi_nor_protected_range(nor);

	/* Tools unlock by habit. As for other flashes, that leaves a boot loader's work alone. */
	if (!mtd_range_overlap(wanted, range) && !nor->params->protection->was_stored)
		return 0;

	if (!mtd_range_remove(&wanted, range))
		return -EINVAL;

	return spi_nor_protect(nor, wanted);
}

static int spi_nor_range_is_locked(struct spi_nor *nor, struct mtd_range range)
{
	return mtd_range_overlap(spi_nor_protected_range(nor), range) == range.len;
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
	int ret;

	if (!spi_nor_protected_range(nor).len)
		return 0;

	ret = spi_nor_unlock_range(nor, range);
	if (ret)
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
