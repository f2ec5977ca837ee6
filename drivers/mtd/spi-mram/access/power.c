// SPDX-License-Identifier: GPL-2.0
/* Power management: when the chip sleeps. */

#include <linux/cleanup.h>
#include <linux/pm_runtime.h>

#include "internal.h"

#define SPI_MRAM_AUTOSUSPEND_MS	2000

static void spi_mram_allow_runtime_pm(void *dev)
{
	pm_runtime_allow(dev);
}

/* Set power/control to "on", until the user changes it or the driver is unbound. */
static int spi_mram_keep_awake(struct device *dev)
{
	pm_runtime_forbid(dev);

	return devm_add_action_or_reset(dev, spi_mram_allow_runtime_pm, dev);
}

/* Start runtime PM, with the chip awake. */
int spi_mram_start_runtime_pm(struct spi_mram_access *access)
{
	struct device *dev = access->dev;
	int ret;

	if (access->chip->family->stays_awake) {
		ret = spi_mram_keep_awake(dev);
		if (ret)
			return ret;
	}

	pm_runtime_set_active(dev);
	pm_runtime_set_autosuspend_delay(dev, SPI_MRAM_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_mark_last_busy(dev);

	return devm_pm_runtime_enable(dev);
}

/* These two are for runtime PM, and never fail: after a fault, the next user recovers the chip. */
void spi_mram_access_sleep(struct spi_mram_access *access)
{
	guard(mtd_chip)(&access->lock);

	spi_mram_link_sleep(access->link, false);
}

void spi_mram_access_wake(struct spi_mram_access *access)
{
	guard(mtd_chip)(&access->lock);

	spi_mram_link_wake(access->link);
}

/*
 * Requests wait from here until spi_mram_access_resume(). The supply is switched without the
 * lock: those who hold the regulators' locks may be waiting for a file system on this chip.
 */
int spi_mram_access_suspend(struct spi_mram_access *access)
{
	int ret;

	scoped_guard(mtd_chip, &access->lock)
		spi_mram_link_suspend(access->link);
	if (access->chip->keep_bootable)
		return 0;

	ret = spi_mram_set_supply(access->chip->pins, false);
	if (ret)
		spi_mram_access_resume(access);

	return ret;
}

int spi_mram_access_resume(struct spi_mram_access *access)
{
	int no_supply, ret;

	no_supply = spi_mram_set_supply(access->chip->pins, true);

	guard(mtd_chip)(&access->lock);

	ret = spi_mram_link_resume(access->link);
	if (pm_runtime_status_suspended(access->dev))
		spi_mram_link_sleep(access->link, false);

	/* A recovery that has failed may have left the write latch open. */
	if (ret)
		spi_mram_close_latch_later(access);

	return no_supply ?: ret;
}
