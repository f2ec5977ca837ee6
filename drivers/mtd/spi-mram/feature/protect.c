// SPDX-License-Identifier: GPL-2.0
/* Block protection. A change is made exactly as asked, or not at all. */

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
	*hardware = state.hardware;

	return spi_mram_end(access, ret);
}

/* Apply a change to *@result. Return false if that would leave two pieces. */
static bool spi_mram_apply_change(struct mtd_range *result, enum spi_mram_protect_change change,
				  struct mtd_range range)
{
	if (change == SPI_MRAM_PROTECT_ADD)
		return mtd_range_add(result, range);
	if (change == SPI_MRAM_PROTECT_REMOVE)
		return mtd_range_remove(result, range);

	*result = range;

	return true;
}

static int spi_mram_change_range(struct spi_mram_chip *chip, enum spi_mram_protect_change change,
				 struct mtd_range range)
{
	struct spi_mram_protection state;
	struct mtd_range old, wanted;
	int ret;

	ret = spi_mram_load_protection(chip, &state);
	if (ret)
		return ret;

	old = spi_mram_level_range(chip, state.level);
	wanted = old;
	if (!spi_mram_apply_change(&wanted, change, range))
		return -EINVAL;
	if (mtd_range_same(wanted, old) && !state.mixed)
		return 0;

	ret = mtd_range_table_find(&chip->family->protect->table, chip->part->size, wanted);
	if (ret < 0)
		return ret;
	state.level = ret;

	if (state.frozen) {
		dev_err_ratelimited(chip->bus->dev, "cannot change the protection while map-lock is on\n");
		return -EPERM;
	}

	return spi_mram_store_protection(chip, &state);
}

/**
 * spi_mram_protect() - change the protected range
 * @access: the way to the chip
 * @change: what to do with @range
 * @range: a range within the array
 *
 * Return: 0, -EINVAL if the chip cannot protect exactly the result, -EPERM if WP#
 * or a setting forbids the change, or another negative error code.
 */
int spi_mram_protect(struct spi_mram_access *access, enum spi_mram_protect_change change,
		     struct mtd_range range)
{
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_change_range(spi_mram_link_chip(link), change, range);

	return spi_mram_end(access, ret);
}

static int spi_mram_change_hardware(struct spi_mram_chip *chip, bool on)
{
	struct spi_mram_protection state;
	int ret;

	ret = spi_mram_load_protection(chip, &state);
	if (ret)
		return ret;
	if (state.hardware == on && !state.mixed)
		return 0;

	state.hardware = on;

	return spi_mram_store_protection(chip, &state);
}

/* Let WP# freeze the protection, or stop it from doing so. */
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
