// SPDX-License-Identifier: GPL-2.0
/* Changing a setting; and returning the chip to its power-on state, or to its delivery state. */

#include "core.h"

bool spi_mram_has_setting(const struct spi_mram_chip *chip, u32 id)
{
	return id < BITS_PER_LONG_LONG && chip->family->settings->mask & BIT_ULL(id);
}

static int spi_mram_load_setting(struct spi_mram *mram, void *setting)
{
	return mram->chip.family->settings->get(&mram->chip, setting);
}

int spi_mram_get_setting(struct spi_mram *mram, struct spi_mram_setting *setting)
{
	if (!spi_mram_has_setting(&mram->chip, setting->id))
		return -EOPNOTSUPP;

	return spi_mram_run(mram, spi_mram_load_setting, setting);
}

static int spi_mram_store_setting(struct spi_mram *mram, void *setting)
{
	return mram->chip.family->settings->set(&mram->chip, setting);
}

/*
 * Choose the mode again after a change of a setting. A volatile setting that the mode does not
 * survive is refused. A stored one may only have opened up a faster mode, so then the driver
 * falls back as the next probe would.
 */
static int spi_mram_change_setting(struct spi_mram *mram, struct spi_mram_setting *setting)
{
	bool persistent = setting->flags & SPI_MRAM_SETTING_PERSISTENT;
	struct spi_mram_chip *chip = &mram->chip;
	struct spi_mram_limits limits = chip->limits;
	struct spi_mram_setting old = *setting;
	struct spi_mram_mode mode = chip->mode;
	u8 priv[SPI_MRAM_PRIV_SIZE];
	int ret;

	ret = spi_mram_run_locked(mram, spi_mram_load_setting, &old);
	if (ret)
		return ret;

	memcpy(priv, chip->priv, sizeof(priv));
	ret = spi_mram_run_locked(mram, spi_mram_store_setting, setting);
	if (!ret && !chip->mode_stale)
		return 0;
	if (!ret)
		ret = spi_mram_select_mode(mram, persistent);
	else if (!chip->mode_stale)
		return ret;
	if (!ret)
		return 0;

	/* Take the change back. Registers can be written even if the old mode does not work. */
	memcpy(chip->priv, priv, sizeof(priv));
	chip->limits = limits;
	if (persistent) {
		spi_mram_enter_mode(mram, &mode);
		if (!chip->iface || spi_mram_store_setting(mram, &old)) {
			dev_err(mram->dev, "cannot restore a stored setting; check it with mramctl config\n");
			ret = -EIO;
		}
	}
	if (spi_mram_recover(mram))
		return -EIO;

	return ret == -EOPNOTSUPP || ret == -EILSEQ || ret == -EPROTO ? -EBUSY : ret;
}

/* Return -EBUSY, and change nothing, if no mode works with the setting. */
int spi_mram_set_setting(struct spi_mram *mram, struct spi_mram_setting *setting)
{
	int ret;

	if (!spi_mram_has_setting(&mram->chip, setting->id))
		return -EOPNOTSUPP;
	if (mram->chip.family->settings->persistent_only & BIT_ULL(setting->id) &&
	    !(setting->flags & SPI_MRAM_SETTING_PERSISTENT))
		return -EOPNOTSUPP;

	ret = spi_mram_begin(mram);
	if (ret)
		return ret;

	ret = spi_mram_change_setting(mram, setting);

	return spi_mram_end(mram, ret);
}

/* A chip can be set to ignore RESET#. If it cannot be asked, try the pin anyway. */
static int spi_mram_reset_by_pin(struct spi_mram *mram)
{
	struct spi_mram_setting pin = { .id = SPI_MRAM_SET_RESET_PIN };

	if (mram->state == SPI_MRAM_READY && spi_mram_has_setting(&mram->chip, pin.id) &&
	    !spi_mram_run_locked(mram, spi_mram_load_setting, &pin) && !pin.value)
		return -EOPNOTSUPP;

	return spi_mram_pin_reset(&mram->chip);
}

static int spi_mram_reset_by(struct spi_mram *mram, u32 method)
{
	struct spi_mram_chip *chip = &mram->chip;
	int ret;

	switch (method) {
	case SPI_MRAM_RESET_SOFTWARE:
		return chip->family->ops->reset ? spi_mram_find_and_reset(chip) : -EOPNOTSUPP;
	case SPI_MRAM_RESET_PIN:
		return spi_mram_reset_by_pin(mram);
	case SPI_MRAM_RESET_JEDEC:
		/* This only makes the chip listen. It takes a command to reload the registers. */
		ret = spi_mram_jedec_reset(chip);
		if (ret)
			return ret;
		return spi_mram_find_and_reset(chip);
	default:
		return -EINVAL;
	}
}

/* Reset the chip by an &enum spi_mram_reset_method, and start afresh with it as a probe does. */
int spi_mram_reset(struct spi_mram *mram, u32 method)
{
	int ret;

	ret = spi_mram_begin_any_state(mram);
	if (ret)
		return ret;

	if (mram->chip.shut_down)
		return spi_mram_end(mram, -ENODEV);

	spi_mram_close_latch(mram);
	ret = spi_mram_reset_by(mram, method);
	if (!ret) {
		mram->needs_init = true;
		ret = spi_mram_recover(mram);
	}

	return spi_mram_end(mram, ret == -ENODEV ? -EIO : ret);
}

static int spi_mram_run_factory_sequence(struct spi_mram_chip *chip)
{
	int ret;

	ret = chip->pins.jedec_reset ? spi_mram_jedec_reset(chip) : spi_mram_soft_reset(chip);
	if (ret)
		return ret;

	ret = spi_mram_find(chip);
	if (ret)
		return ret;

	spi_mram_release_wp(chip, true);
	ret = chip->family->settings->factory_init(chip);
	spi_mram_release_wp(chip, false);

	return ret;
}

/* No MTD device is open, so no request waits while this yields the processor. */
static int spi_mram_verify_blank(struct spi_mram *mram, void *unused)
{
	int ret = 0;
	u32 addr;

	for (addr = 0; addr < mram->chip.part->size && !ret; addr += SZ_64K) {
		ret = spi_mram_compare_array(mram, addr, SZ_64K, NULL);
		cond_resched();
	}

	return ret;
}

static int spi_mram_run_factory_init(struct spi_mram *mram)
{
	struct spi_mram_chip *chip = &mram->chip;
	int failed, ret;

	if (chip->shut_down)
		return -ENODEV;
	if (atomic_read(&mram->mtd_users))
		return -EBUSY;

	/* Where WP# is held low, only a protocol on four or eight lanes can clear its guard. */
	if (chip->pins.no_wp && chip->family->protect) {
		ret = spi_mram_run_locked(mram, spi_mram_clear_guard, NULL);
		if (ret)
			return ret;
	}

	spi_mram_close_latch(mram);
	failed = spi_mram_run_factory_sequence(chip);

	/* Even after a failure, the reset takes the chip out of its special mode. */
	ret = spi_mram_find_and_reset(chip);
	mram->needs_init = true;
	if (spi_mram_recover(mram) || ret)
		return -EIO;

	if (!failed && chip->family->settings->factory_erases)
		failed = spi_mram_run_locked(mram, spi_mram_verify_blank, NULL);
	if (failed)
		dev_err(mram->dev, "factory initialisation failed (%pe); WP# must be high, and the supply steady\n",
			ERR_PTR(failed));

	return failed == -ENODEV ? -EIO : failed;
}

/* Bring the chip to its delivery state, and check the result. */
int spi_mram_factory_init(struct spi_mram *mram)
{
	int ret;

	if (!mram->chip.family->settings->factory_init)
		return -EOPNOTSUPP;

	ret = spi_mram_begin(mram);
	if (ret)
		return ret;

	ret = spi_mram_run_factory_init(mram);
	if (!ret)
		mtd_locks_clear(&mram->locks);

	return spi_mram_end(mram, ret);
}
