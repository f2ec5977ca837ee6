// SPDX-License-Identifier: GPL-2.0
/* Returning the chip to its power-on state, or to the state that it was delivered in. */

#include "feature.h"

/* A chip can be set to ignore RESET#. If it cannot be asked, try the pin anyway. */
static int spi_mram_reset_by_pin(struct spi_mram_link *link)
{
	struct spi_mram_setting pin = { .id = SPI_MRAM_SET_RESET_PIN, .value = 1 };
	struct spi_mram_chip *chip = spi_mram_link_chip(link);
	int ret;

	if (mtd_chip_is_ready(spi_mram_link_state(link)) && spi_mram_has_setting(chip, pin.id)) {
		ret = chip->config->get(chip, &pin);
		if (ret)
			return ret;
	}
	if (!pin.value)
		return -EOPNOTSUPP;

	return spi_mram_pin_reset(chip);
}

/* The JESD252 reset only makes the chip listen, and reloads no register: a command does that. */
static int spi_mram_reset_by_jedec(struct spi_mram_link *link)
{
	int ret;

	ret = spi_mram_jedec_reset(spi_mram_link_chip(link));
	if (ret)
		return ret;

	return spi_mram_find_and_reset(link);
}

static int spi_mram_reset_by(struct spi_mram_link *link, u32 method)
{
	struct spi_mram_chip *chip = spi_mram_link_chip(link);

	switch (method) {
	case SPI_MRAM_RESET_SOFTWARE:
		if (!chip->family->ops->reset)
			return -EOPNOTSUPP;
		return spi_mram_soft_reset(chip);
	case SPI_MRAM_RESET_PIN:
		return spi_mram_reset_by_pin(link);
	case SPI_MRAM_RESET_JEDEC:
		return spi_mram_reset_by_jedec(link);
	default:
		return -EINVAL;
	}
}

/* Reset the chip by an &enum spi_mram_reset_method, and start afresh with it. */
int spi_mram_reset(struct spi_mram_access *access, u32 method)
{
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin_reset(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_reset_by(link, method);
	if (!ret) {
		spi_mram_forget_config(link);
		ret = spi_mram_find_and_connect(link);
	}

	return spi_mram_end_unchecked(access, ret);
}

static int spi_mram_start_factory_init(struct spi_mram_link *link)
{
	struct spi_mram_chip *chip = spi_mram_link_chip(link);
	int ret;

	/* Where WP# is held low, only a protocol on four or eight lanes can clear its guard. */
	if (chip->pins->no_wp && chip->family->protect) {
		ret = spi_mram_change_hardware(chip, false);
		if (ret)
			return ret;
	}

	spi_mram_forget_config(link);
	if (chip->pins->jedec_reset)
		ret = spi_mram_jedec_reset(chip);
	else
		ret = spi_mram_soft_reset(chip);
	if (ret)
		return ret;

	return spi_mram_find(link);
}

/* No MTD device is open, so no request waits while this yields the processor. */
static int spi_mram_verify_blank(struct spi_mram_link *link, u32 size)
{
	u32 addr;
	int ret;

	for (addr = 0; addr < size; addr += SZ_64K) {
		ret = spi_mram_verify(link, addr, SZ_64K, NULL);
		if (ret)
			return ret;

		cond_resched();
	}

	return 0;
}

static int spi_mram_run_factory_init(struct spi_mram_link *link)
{
	struct spi_mram_chip *chip = spi_mram_link_chip(link);
	int failed, ret;

	ret = spi_mram_start_factory_init(link);
	if (ret)
		return ret;

	spi_mram_release_wp(chip->pins, true);
	failed = chip->config->factory_init(chip);
	spi_mram_release_wp(chip->pins, false);
	if (failed)
		dev_err(chip->bus->dev, "factory initialisation failed (%pe); WP# must be high, and the supply steady\n",
			ERR_PTR(failed));

	/* Even after a failure, the reset takes the chip out of its special mode. */
	ret = spi_mram_find_and_reset(link);
	if (ret)
		return ret;

	ret = spi_mram_find_and_connect(link);
	if (ret)
		return ret;
	if (failed || !chip->config->factory_erases)
		return failed;

	return spi_mram_verify_blank(link, chip->part->size);
}

/* Bring the chip to its delivery state and check the result, unless there are *@mtd_users. */
int spi_mram_factory_init(struct spi_mram_access *access, struct mtd_locks *locks,
			  const atomic_t *mtd_users)
{
	struct spi_mram_link *link;
	int ret;

	if (!spi_mram_access_chip(access)->config->factory_init)
		return -EOPNOTSUPP;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	if (atomic_read(mtd_users))
		ret = -EBUSY;
	else
		ret = spi_mram_run_factory_init(link);
	if (!ret)
		mtd_locks_clear(locks);

	return spi_mram_end(access, ret);
}
