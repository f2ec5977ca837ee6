// SPDX-License-Identifier: GPL-2.0
/* Block protection, and the MTD locks that rest on it. */

#include <linux/spi/spi-mem-wp.h>

#include "feature.h"

static struct mtd_range spi_mram_level_range(const struct spi_mram_chip *chip, unsigned int level)
{
	return chip->family->protect->table.range(chip->part->size, level);
}

static int spi_mram_load_protection(struct spi_mram_chip *chip, struct spi_mram_protection *state)
{
	*state = (struct spi_mram_protection) {};

	return chip->family->protect->get(chip, state);
}

static int spi_mram_load_range(struct spi_mram_chip *chip, struct mtd_range *range)
{
	struct spi_mram_protection state;
	int ret;

	ret = spi_mram_load_protection(chip, &state);
	*range = spi_mram_level_range(chip, state.level);

	return ret;
}

/* WP# has an effect only in plain SPI. The families go there from two lanes, if they may. */
static bool spi_mram_wp_acts(const struct spi_mram_chip *chip, const struct spi_mram_mode *mode)
{
	unsigned int lanes = spi_mram_lanes(mode->iface->proto.cmd);

	return lanes == 1 || (lanes == 2 && !chip->keep_bootable);
}

/* A blank chip may be waiting on one lane for data to prove a faster mode. */
static bool spi_mram_wp_always_acts(const struct spi_mram_chip *chip)
{
	struct spi_mram_mode best;

	if (spi_mram_choose_mode(chip->family->protocols, &chip->limits, &best))
		return false;

	return spi_mram_wp_acts(chip, chip->mode) && spi_mram_wp_acts(chip, &best);
}

/* Return whether a lock should set the guard: the pin is WP#, and nothing else. */
static bool spi_mram_can_guard(const struct spi_mram_chip *chip)
{
	if (chip->pins->no_wp || !spi_mram_wp_acts(chip, chip->mode))
		return false;

	return chip->pins->wp || !spi_mem_io2_is_data(chip->bus->mem);
}

static int spi_mram_store_protection(struct spi_mram_chip *chip,
				     const struct spi_mram_protection *wanted)
{
	struct spi_mram_protection now;
	int ret;

	spi_mram_release_wp(chip->pins, true);
	ret = chip->family->protect->set(chip, wanted);
	spi_mram_release_wp(chip->pins, false);
	if (ret)
		return ret;

	ret = spi_mram_load_protection(chip, &now);
	if (ret)
		return ret;
	if (now.level == wanted->level && now.hardware == wanted->hardware && !now.mixed)
		return 0;
	if (!now.hardware)
		return -EIO;

	dev_err_ratelimited(chip->bus->dev, "cannot change the protection while WP# is low\n");

	return -EPERM;
}

/**
 * spi_mram_get_protection() - read the state of block protection from the chip
 * @access: the way to the chip
 * @range: receives the protected range
 * @hardware: receives whether WP# can freeze it
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_get_protection(struct spi_mram_access *access, struct mtd_range *range,
			    bool *hardware)
{
	struct spi_mram_protection state;
	struct spi_mram_chip *chip;
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	chip = spi_mram_link_chip(link);
	ret = spi_mram_load_protection(chip, &state);
	*range = spi_mram_level_range(chip, state.level);
	*hardware = state.hardware && spi_mram_wp_acts(chip, chip->mode);

	return spi_mram_end(access, ret);
}

/* Have the chip, which is in @state, protect @range with @guard. -EINVAL if its table lacks it. */
static int spi_mram_store_range(struct spi_mram_chip *chip, struct spi_mram_protection state,
				struct mtd_range range, bool guard)
{
	bool same = mtd_range_same(range, spi_mram_level_range(chip, state.level)) && !state.mixed;
	const struct mtd_range_table *table = &chip->family->protect->table;
	int level = state.level;

	if (same && guard == state.hardware)
		return 0;

	if (!same)
		level = mtd_range_table_find(table, chip->part->size, range);
	if (level < 0)
		return level;

	if (!same && state.frozen) {
		dev_err_ratelimited(chip->bus->dev, "cannot change the protection while map-lock is on\n");
		return -EPERM;
	}

	state.level = level;
	state.hardware = guard;

	return spi_mram_store_protection(chip, &state);
}

/* The same, with proof that no reset has falsified what was read back. */
static int spi_mram_store_and_check(struct spi_mram_chip *chip, struct spi_mram_protection state,
				    struct mtd_range range, bool guard)
{
	int ret;

	ret = spi_mram_store_range(chip, state, range, guard);
	if (ret)
		return ret;

	return spi_mram_check_reset(chip);
}

static int spi_mram_replace_range(struct spi_mram_chip *chip, struct mtd_locks *locks,
				  struct mtd_range range)
{
	struct spi_mram_protection state;
	int ret;

	ret = spi_mram_load_protection(chip, &state);
	if (ret)
		return ret;

	ret = spi_mram_store_and_check(chip, state, range, state.hardware);
	if (ret)
		return ret;

	mtd_locks_clear(locks);

	return 0;
}

/**
 * spi_mram_protect() - replace all locks by one range in the chip
 * @access: the way to the chip
 * @locks: its locks
 * @range: the range
 *
 * Return: 0, -EINVAL if the chip cannot protect exactly that, -EPERM if WP#
 * or a setting forbids the change, or another negative error code.
 */
int spi_mram_protect(struct spi_mram_access *access, struct mtd_locks *locks,
		     struct mtd_range range)
{
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_replace_range(spi_mram_link_chip(link), locks, range);

	return spi_mram_end(access, ret);
}

static int spi_mram_change_locks(struct spi_mram_chip *chip, struct mtd_locks *locks,
				 struct mtd_lock_change *change)
{
	struct spi_mram_protection state;
	bool guard;
	int ret;

	ret = spi_mram_load_protection(chip, &state);
	if (ret)
		return ret;

	/* The volatile locks must not be worked out from what a chip in reset has answered. */
	ret = spi_mram_check_reset(chip);
	if (ret)
		return ret;

	change->from = spi_mram_level_range(chip, state.level);
	change->guarded = state.hardware;
	change->can_guard = spi_mram_can_guard(chip);
	ret = mtd_locks_plan(locks, change);
	guard = change->set_guard || (state.hardware && !change->clear_guard);

	/* Dies that differ may protect more than they show, which an unlock has to free too. */
	if (!ret && (change->store || (state.mixed && !change->lock)))
		ret = spi_mram_store_and_check(chip, state, change->to, guard);

	return mtd_locks_finish(locks, change, ret);
}

/**
 * spi_mram_set_lock() - lock or unlock a range, and leave all other bytes as they are
 * @access: the way to the chip
 * @locks: its locks
 * @range: a range within the array
 * @lock: which of the two
 *
 * Return: as for spi_mram_protect(). mtd_locks_plan() decides which requests are refused.
 */
int spi_mram_set_lock(struct spi_mram_access *access, struct mtd_locks *locks,
		      struct mtd_range range, bool lock)
{
	struct mtd_lock_change change = { .range = range, .lock = lock };
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_change_locks(spi_mram_link_chip(link), locks, &change);

	return spi_mram_end(access, ret);
}

/* Return 1 if all of @range is locked, 0 if not, or a negative error code. */
int spi_mram_is_locked(struct spi_mram_access *access, const struct mtd_locks *locks,
		       struct mtd_range range)
{
	struct mtd_range protected;
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_load_range(spi_mram_link_chip(link), &protected);
	if (!ret)
		ret = mtd_locks_cover(locks, protected, range);

	return spi_mram_end(access, ret);
}

/* Fill a sysfs file with the volatile locks. Return its length, or a negative error code. */
int spi_mram_get_volatile_locks(struct spi_mram_access *access, const struct mtd_locks *locks,
				char *buf)
{
	struct mtd_range protected;
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_load_range(spi_mram_link_chip(link), &protected);
	if (!ret)
		ret = mtd_locks_emit(locks, protected, buf);

	return spi_mram_end(access, ret);
}

/* Return -EROFS if any of @range is locked. The caller has the chip. */
int spi_mram_check_writable(struct spi_mram_chip *chip, const struct mtd_locks *locks,
			    struct mtd_range range)
{
	struct mtd_range protected;
	int ret;

	if (!chip->family->protect)
		return 0;

	ret = spi_mram_load_range(chip, &protected);
	if (ret)
		return ret;
	if (mtd_range_overlap(protected, range) || mtd_locks_forbid(locks, range))
		return -EROFS;

	return 0;
}

/* The same as spi_mram_protect_hardware(), for a caller that has the chip. */
int spi_mram_change_hardware(struct spi_mram_chip *chip, bool on)
{
	struct spi_mram_protection state;
	int ret;

	if (on && chip->pins->no_wp) {
		dev_err_ratelimited(chip->bus->dev, "WP# is held low or not wired, so its guard could freeze the protection for good\n");
		return -EOPNOTSUPP;
	}
	if (on && !spi_mram_wp_always_acts(chip)) {
		dev_err_ratelimited(chip->bus->dev, "WP# has no effect in this protocol; declare one lane, or wp-gpios\n");
		return -EOPNOTSUPP;
	}

	ret = spi_mram_load_protection(chip, &state);
	if (ret)
		return ret;
	if (state.hardware == on && !state.mixed)
		return 0;

	state.hardware = on;

	return spi_mram_store_protection(chip, &state);
}

/* Let WP# freeze the protection, or stop that. -EOPNOTSUPP where the guard would not work. */
int spi_mram_protect_hardware(struct spi_mram_access *access, bool on)
{
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_change_hardware(spi_mram_link_chip(link), on);

	return spi_mram_end(access, ret);
}
