// SPDX-License-Identifier: GPL-2.0
/* The chip's low-power states, and system suspend. */

#include "internal.h"

/* Put the chip to sleep, if it is ready. If that fails, it is set up anew before its next use. */
void spi_mram_link_sleep(struct spi_mram_link *link, bool system)
{
	const struct spi_mram_chip_ops *ops = link->chip.family->ops;
	int ret;

	spi_mram_close_latch(link);
	if (!mtd_chip_is_ready(&link->state) || !ops->sleep)
		return;

	/* A boot ROM cannot wake the chip. */
	if (link->chip.keep_bootable)
		return;

	ret = ops->sleep(&link->chip, system);
	mtd_chip_set_unless(&link->state, MTD_CHIP_ASLEEP, ret);
}

/* Wake a chip that is asleep. If that fails, it is set up anew before its next use. */
void spi_mram_link_wake(struct spi_mram_link *link)
{
	struct spi_mram_chip *chip = &link->chip;
	int ret;

	if (!mtd_chip_is(&link->state, MTD_CHIP_ASLEEP))
		return;

	ret = chip->family->ops->wake(chip);
	if (!ret)
		ret = spi_mram_check_reset_quietly(chip);
	mtd_chip_set_unless(&link->state, MTD_CHIP_READY, ret);
}

void spi_mram_link_suspend(struct spi_mram_link *link)
{
	if (mtd_chip_is(&link->state, MTD_CHIP_GONE))
		return;

	/* The system's sleep state may be a deeper one. */
	spi_mram_link_wake(link);
	spi_mram_link_sleep(link, true);
	mtd_chip_set(&link->state, MTD_CHIP_SUSPENDED);
}

/* The supply may have been cut, so this assumes nothing of the chip. */
int spi_mram_link_resume(struct spi_mram_link *link)
{
	if (!mtd_chip_is(&link->state, MTD_CHIP_SUSPENDED))
		return 0;

	mtd_chip_set(&link->state, MTD_CHIP_UNKNOWN);
	spi_mram_assume_iface(&link->chip, NULL);

	return spi_mram_recover(link);
}

/* Unlike all others, this is called without the lock; see mtd_chip_wait_for_resume(). */
long spi_mram_link_wait_for_resume(struct spi_mram_link *link, long timeout)
{
	return mtd_chip_wait_for_resume(&link->state, timeout);
}
