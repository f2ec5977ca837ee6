// SPDX-License-Identifier: GPL-2.0
/* Block protection. A change is made exactly as asked, or not at all. */

#include "core.h"

static struct mtd_range spi_mram_level_range(const struct spi_mram *mram, unsigned int level)
{
	return mram->family->protect->range(mram->part->size, level);
}

/* Return the first level that protects just @range, or -EINVAL. Needs no lock. */
int spi_mram_protect_level(const struct spi_mram *mram, struct mtd_range range)
{
	unsigned int level;

	for (level = 0; level < mram->family->protect->nr_levels; level++)
		if (mtd_range_same(spi_mram_level_range(mram, level), range))
			return level;

	return -EINVAL;
}

static int spi_mram_load_protection(struct spi_mram *mram, struct spi_mram_protection *state)
{
	int ret = mram->family->protect->get(mram, state);

	if (!ret)
		mram->protected = spi_mram_level_range(mram, state->level);

	return ret;
}

static int spi_mram_store_protection(struct spi_mram *mram,
				     const struct spi_mram_protection *wanted)
{
	struct spi_mram_protection now = {};
	int ret;

	spi_mram_release_wp(mram, true);
	ret = mram->family->protect->set(mram, wanted);
	spi_mram_release_wp(mram, false);

	ret = ret ?: spi_mram_load_protection(mram, &now);
	if (ret || (now.level == wanted->level && now.hardware == wanted->hardware && !now.mixed))
		return ret;
	if (!now.hardware)
		return -EIO;

	dev_err_ratelimited(mram->dev, "cannot change the protection while WP# is low\n");

	return -EPERM;
}

/**
 * spi_mram_get_protection() - read the state of block protection from the chip
 * @mram: the device
 * @range: receives the protected range
 * @hardware: receives whether WP# can freeze it
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_get_protection(struct spi_mram *mram, struct mtd_range *range, bool *hardware)
{
	struct spi_mram_protection state = {};
	int ret;

	ret = spi_mram_begin(mram) ?: spi_mram_load_protection(mram, &state);
	*range = mram->protected;
	*hardware = state.hardware;

	return spi_mram_end_read(mram, ret);
}

static int spi_mram_change_range(struct spi_mram *mram, enum spi_mram_protect_change change,
				 struct mtd_range range)
{
	struct spi_mram_protection state = {};
	struct mtd_range wanted;
	int ret;

	ret = spi_mram_load_protection(mram, &state);
	if (ret)
		return ret;

	wanted = change == SPI_MRAM_PROTECT_REPLACE ? range : mram->protected;
	if ((change == SPI_MRAM_PROTECT_ADD && !mtd_range_add(&wanted, range)) ||
	    (change == SPI_MRAM_PROTECT_REMOVE && !mtd_range_remove(&wanted, range)))
		return -EINVAL;
	if (mtd_range_same(wanted, mram->protected) && !state.mixed)
		return 0;

	ret = spi_mram_protect_level(mram, wanted);
	if (ret < 0)
		return ret;
	state.level = ret;

	if (state.frozen) {
		dev_err_ratelimited(mram->dev, "cannot change the protection while map-lock is on\n");
		return -EPERM;
	}

	return spi_mram_store_protection(mram, &state);
}

/**
 * spi_mram_protect() - change the protected range
 * @mram: the device
 * @change: what to do with @range
 * @range: a range within the array
 *
 * Return: 0, -EINVAL if the chip cannot protect exactly the result, -EPERM if WP#
 * or a setting forbids the change, or another negative error code.
 */
int spi_mram_protect(struct spi_mram *mram, enum spi_mram_protect_change change,
		     struct mtd_range range)
{
	return spi_mram_end_read(mram, spi_mram_begin(mram) ?:
				       spi_mram_change_range(mram, change, range));
}

/* Let WP# freeze the protection, or stop it from doing so. */
int spi_mram_protect_hardware(struct spi_mram *mram, bool on)
{
	struct spi_mram_protection state = {};
	int ret;

	ret = spi_mram_begin(mram) ?: spi_mram_load_protection(mram, &state);
	if (!ret && (state.hardware != on || state.mixed)) {
		state.hardware = on;
		ret = spi_mram_store_protection(mram, &state);
	}

	return spi_mram_end_read(mram, ret);
}
