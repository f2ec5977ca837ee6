// SPDX-License-Identifier: GPL-2.0
/* Power management. */

#include <linux/cleanup.h>
#include <linux/pm_runtime.h>

#include "core.h"

#define SPI_MRAM_AUTOSUSPEND_MS	2000

static void spi_mram_sleep(struct spi_mram *mram, bool system)
{
	spi_mram_close_latch(mram);

	/* A boot ROM cannot wake the chip. */
	if (mram->state != SPI_MRAM_READY || mram->keep_bootable)
		return;

	mram->state = mram->family->link->sleep(mram, system) ? SPI_MRAM_UNSURE : SPI_MRAM_ASLEEP;
}

/* These two never fail: after a fault, the next user sets the chip up anew. */
static int spi_mram_runtime_suspend(struct device *dev)
{
	struct spi_mram *mram = dev_to_mram(dev);

	guard(mutex)(&mram->lock);

	spi_mram_sleep(mram, false);

	return 0;
}

static int spi_mram_runtime_resume(struct device *dev)
{
	struct spi_mram *mram = dev_to_mram(dev);

	guard(mutex)(&mram->lock);

	spi_mram_wake(mram);

	return 0;
}

static int spi_mram_suspend(struct device *dev)
{
	struct spi_mram *mram = dev_to_mram(dev);
	int ret;

	guard(mutex)(&mram->lock);

	if (mram->state == SPI_MRAM_GONE)
		return 0;

	/* The system's sleep state may be a deeper one. */
	spi_mram_wake(mram);
	spi_mram_sleep(mram, true);

	ret = mram->keep_bootable ? 0 : spi_mram_set_supply(mram, false);
	if (!ret)
		mram->state = SPI_MRAM_SUSPENDED;

	return ret;
}

static int spi_mram_resume(struct device *dev)
{
	struct spi_mram *mram = dev_to_mram(dev);
	int ret;

	guard(mutex)(&mram->lock);

	if (mram->state != SPI_MRAM_SUSPENDED)
		return 0;
	mram->state = SPI_MRAM_UNSURE;

	/* The platform may have cut the supply by itself, so assume nothing. */
	mram->iface = NULL;
	ret = spi_mram_set_supply(mram, true) ?: spi_mram_recover(mram);
	if (pm_runtime_status_suspended(dev))
		spi_mram_sleep(mram, false);
	wake_up_all(&mram->resumed);

	return ret;
}

const struct dev_pm_ops spi_mram_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(spi_mram_suspend, spi_mram_resume)
	RUNTIME_PM_OPS(spi_mram_runtime_suspend, spi_mram_runtime_resume, NULL)
};

/* Start runtime PM, with the chip awake. */
int spi_mram_pm_init(struct spi_mram *mram)
{
	struct device *dev = mram->dev;

	pm_runtime_set_active(dev);
	pm_runtime_set_autosuspend_delay(dev, SPI_MRAM_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_mark_last_busy(dev);

	return devm_pm_runtime_enable(dev);
}
