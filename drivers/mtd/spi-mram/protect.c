// SPDX-License-Identifier: GPL-2.0
/* Block protection, the WP# guard, and the MTD locks that rest on them. */

#include "core.h"

/* What the chip is to protect, and whether WP# is to guard that */
struct spi_mram_wanted {
	struct mtd_range range;
	bool guarded;
};

static struct mtd_range spi_mram_level_range(const struct spi_mram *mram, unsigned int level)
{
	return mram->chip.family->protect->table.range(mram->chip.part->size, level);
}

/* Fill in a &struct spi_mram_protection. */
static int spi_mram_load_protection(struct spi_mram *mram, void *state)
{
	memset(state, 0, sizeof(struct spi_mram_protection));

	return mram->chip.family->protect->get(&mram->chip, state);
}

/* WP# acts only in plain SPI. The families go there from two lanes, if they may. */
static bool spi_mram_wp_acts(const struct spi_mram_chip *chip, const struct spi_mram_mode *mode)
{
	unsigned int lanes = spi_mram_lanes(mode->iface->proto.cmd);

	return lanes == 1 || (lanes == 2 && !chip->keep_bootable);
}

/* Return whether a lock should set the guard: the pin is WP#, and nothing else. */
static bool spi_mram_can_guard(const struct spi_mram_chip *chip)
{
	if (chip->pins.no_wp || !spi_mram_wp_acts(chip, &chip->mode))
		return false;

	return chip->pins.wp || !spi_mem_io2_is_data(chip->bus.mem);
}

static int spi_mram_write_protection(struct spi_mram *mram, const struct spi_mram_protection *state)
{
	struct spi_mram_chip *chip = &mram->chip;
	struct spi_mram_protection now;
	int ret;

	spi_mram_release_wp(chip, true);
	ret = chip->family->protect->set(chip, state);
	spi_mram_release_wp(chip, false);
	if (ret && ret != -EPERM)
		return ret;

	ret = spi_mram_load_protection(mram, &now);
	if (ret)
		return ret;

	if (now.level == state->level && now.guarded == state->guarded && !now.mixed)
		return 0;
	if (!now.guarded)
		return -EPROTO;

	dev_err_ratelimited(mram->dev, "cannot change the protection while WP# is low\n");

	return -EPERM;
}

/* Give the chip a &struct spi_mram_wanted, or return -EINVAL if its table lacks the range. */
static int spi_mram_store_protection(struct spi_mram *mram, void *arg)
{
	const struct mtd_range_table *table = &mram->chip.family->protect->table;
	const struct spi_mram_wanted *wanted = arg;
	struct spi_mram_protection state;
	int ret;

	ret = spi_mram_load_protection(mram, &state);
	if (ret)
		return ret;

	if (state.mixed ||
	    !mtd_range_same(wanted->range, spi_mram_level_range(mram, state.level))) {
		ret = mtd_range_table_find(table, mram->chip.part->size, wanted->range);
		if (ret < 0)
			return ret;
		if (state.frozen) {
			dev_err_ratelimited(mram->dev, "cannot change the protection while map-lock is on\n");
			return -EPERM;
		}
		state.level = ret;
	} else if (state.guarded == wanted->guarded) {
		return 0;
	}

	state.guarded = wanted->guarded;

	return spi_mram_write_protection(mram, &state);
}

/* Read what the chip protects, and whether WP# can freeze that. */
int spi_mram_get_protection(struct spi_mram *mram, struct mtd_range *range, bool *guarded)
{
	struct spi_mram_protection state = {};
	int ret;

	ret = spi_mram_begin(mram);
	if (ret)
		return ret;

	ret = spi_mram_run_locked(mram, spi_mram_load_protection, &state);
	*range = spi_mram_level_range(mram, state.level);
	*guarded = state.guarded && spi_mram_wp_acts(&mram->chip, &mram->chip.mode);

	return spi_mram_end(mram, ret);
}

/**
 * spi_mram_set_protection() - replace all locks by one range in the chip
 * @mram: the chip
 * @range: the range
 *
 * Return: 0, -EINVAL if the chip cannot protect exactly that, -EPERM if WP# or a setting forbids
 * the change, or another negative error code.
 */
int spi_mram_set_protection(struct spi_mram *mram, struct mtd_range range)
{
	struct spi_mram_wanted wanted = { range };
	struct spi_mram_protection state = {};
	int ret;

	ret = spi_mram_begin(mram);
	if (ret)
		return ret;

	ret = spi_mram_run_locked(mram, spi_mram_load_protection, &state);
	wanted.guarded = state.guarded;
	if (!ret)
		ret = spi_mram_run_locked(mram, spi_mram_store_protection, &wanted);
	if (!ret)
		mtd_locks_clear(&mram->locks);

	return spi_mram_end(mram, ret);
}

/* A blank chip may get another mode at its next probe, and the guard has to act in that too. */
static int spi_mram_check_guard_acts(const struct spi_mram_chip *chip)
{
	struct spi_mram_mode later;

	if (chip->pins.no_wp) {
		dev_err_ratelimited(chip->bus.dev, "WP# is held low or not wired, so its guard could freeze the protection for good\n");
		return -EOPNOTSUPP;
	}

	if (!spi_mram_choose_mode_with_data(chip, &later) && spi_mram_wp_acts(chip, &later) &&
	    spi_mram_wp_acts(chip, &chip->mode))
		return 0;

	dev_err_ratelimited(chip->bus.dev, "WP# has no effect in this protocol; declare one lane, or wp-gpios\n");

	return -EOPNOTSUPP;
}

/* Any change makes the dies alike, which must not free bytes that the caller has not named. */
static int spi_mram_check_dies_agree(struct spi_mram *mram, const struct spi_mram_protection *state)
{
	if (!state->protects_more)
		return 0;

	dev_err_ratelimited(mram->dev, "the dies differ in their protection; write protected_range\n");

	return -EINVAL;
}

/* Work for spi_mram_run(): set or clear the WP# guard, by the bool at @on. */
int spi_mram_store_guard(struct spi_mram *mram, void *on)
{
	struct spi_mram_protection state;
	bool guarded = *(bool *)on;
	int ret;

	ret = guarded ? spi_mram_check_guard_acts(&mram->chip) : 0;
	if (ret)
		return ret;

	ret = spi_mram_load_protection(mram, &state);
	if (ret || (state.guarded == guarded && !state.mixed))
		return ret;

	ret = spi_mram_check_dies_agree(mram, &state);
	if (ret)
		return ret;

	state.guarded = guarded;

	return spi_mram_write_protection(mram, &state);
}

/* Work for spi_mram_run(): clear the WP# guard, for a caller that then clears all protection. */
int spi_mram_clear_guard(struct spi_mram *mram, void *unused)
{
	struct spi_mram_protection state;
	int ret;

	ret = spi_mram_load_protection(mram, &state);
	if (ret || !state.guarded)
		return ret;

	state.guarded = false;

	return spi_mram_write_protection(mram, &state);
}

/* Work for spi_mram_run(): fill a sysfs file with the volatile locks, and return its length. */
int spi_mram_emit_volatile_locks(struct spi_mram *mram, void *buf)
{
	struct spi_mram_protection state;
	int ret;

	ret = spi_mram_load_protection(mram, &state);
	if (ret)
		return ret;

	return mtd_locks_emit(&mram->locks, spi_mram_level_range(mram, state.level), buf);
}

/* mtd_locks_plan() decides what the chip is to protect, and which requests are refused. */
static int spi_mram_change_locks(struct spi_mram *mram, struct mtd_lock_change *change)
{
	struct spi_mram_protection state;
	struct spi_mram_wanted wanted;
	int ret;

	ret = spi_mram_run_locked(mram, spi_mram_load_protection, &state);
	if (!ret && change->range.len < mram->chip.part->size)
		ret = spi_mram_check_dies_agree(mram, &state);
	if (ret)
		return ret;

	change->from = spi_mram_level_range(mram, state.level);
	change->guarded = state.guarded;
	change->can_guard = spi_mram_can_guard(&mram->chip);
	ret = mtd_locks_plan(&mram->locks, change);

	wanted.range = change->to;
	wanted.guarded = change->set_guard || (state.guarded && !change->clear_guard);

	/* An unlock also makes dies that differ alike. */
	if (!ret && (change->store || (state.mixed && !change->lock)))
		ret = spi_mram_run_locked(mram, spi_mram_store_protection, &wanted);

	return mtd_locks_finish(&mram->locks, change, ret);
}

static int spi_mram_lock_or_unlock(struct mtd_info *mtd, loff_t ofs, u64 len, bool lock)
{
	struct mtd_lock_change change = { .range = { ofs, len }, .lock = lock };
	struct spi_mram *mram = mtd_to_mram(mtd);
	int ret;

	ret = spi_mram_begin(mram);
	if (ret)
		return ret;

	ret = spi_mram_change_locks(mram, &change);

	return spi_mram_end(mram, ret);
}

static int spi_mram_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return spi_mram_lock_or_unlock(mtd, ofs, len, true);
}

static int spi_mram_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return spi_mram_lock_or_unlock(mtd, ofs, len, false);
}

static int spi_mram_range_is_locked(struct spi_mram *mram, void *range)
{
	struct spi_mram_protection state;
	int ret;

	ret = spi_mram_load_protection(mram, &state);
	if (ret)
		return ret;

	return mtd_locks_cover(&mram->locks, spi_mram_level_range(mram, state.level),
			       *(struct mtd_range *)range);
}

static int spi_mram_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct mtd_range range = { ofs, len };

	return spi_mram_run(mtd_to_mram(mtd), spi_mram_range_is_locked, &range);
}

/* Offer MTD's locks, if the family has block protection. */
void spi_mram_init_locks(struct spi_mram *mram)
{
	const struct spi_mram_protect_ops *protect = mram->chip.family->protect;

	if (!protect)
		return;

	mtd_locks_init(&mram->locks, mram->dev, &protect->table, mram->chip.part->size);
	mram->mtd._lock = spi_mram_mtd_lock;
	mram->mtd._unlock = spi_mram_mtd_unlock;
	mram->mtd._is_locked = spi_mram_mtd_is_locked;
}
