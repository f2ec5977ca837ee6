// SPDX-License-Identifier: GPL-2.0
/* Power management, and the calls that bracket every use of the chip. */

#include <linux/cleanup.h>
#include <linux/delay.h>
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

static void spi_mram_wake(struct spi_mram *mram)
{
	const struct spi_mram_link_ops *link = mram->family->link;

	if (mram->state == SPI_MRAM_ASLEEP)
		mram->state = link->wake(mram) || link->ping(mram) ? SPI_MRAM_UNSURE :
								     SPI_MRAM_READY;
}

/* Return -EPROTO if the chip is no longer in its mode. */
int spi_mram_ping(struct spi_mram *mram)
{
	int ret = mram->family->link->ping(mram);

	if (!ret)
		mram->checked_at = jiffies;
	else if (ret == -EPROTO)
		dev_warn_ratelimited(mram->dev, "the chip has been reset; check its supply and RESET#\n");

	return ret;
}

static int spi_mram_get_back(struct spi_mram *mram)
{
	mram->state = SPI_MRAM_UNSURE;
	spi_mram_close_latch(mram);
	mram->recoveries++;

	return spi_mram_recover(mram);
}

/* Check that the chip is in its mode, and bring it back there if not. */
int spi_mram_make_sure(struct spi_mram *mram)
{
	return spi_mram_ping(mram) ? spi_mram_get_back(mram) : 0;
}

static int spi_mram_get_ready(struct spi_mram *mram, bool ping)
{
	if (mram->state == SPI_MRAM_GONE)
		return -ENODEV;
	if (mram->state == SPI_MRAM_SUSPENDED)
		return -EBUSY;

	spi_mram_wake(mram);
	if (ping)
		spi_mram_close_latch(mram);
	if (mram->state != SPI_MRAM_READY)
		return spi_mram_get_back(mram);

	return ping ? spi_mram_make_sure(mram) : 0;
}

static int spi_mram_begin_access(struct spi_mram *mram, bool ping)
{
	int ret;

	/* This fails once the driver is unbound, which the state tells as well. */
	pm_runtime_get_sync(mram->dev);
	atomic_inc(&mram->waiters);
	mutex_lock(&mram->lock);
	atomic_dec(&mram->waiters);

	ret = spi_mram_get_ready(mram, ping);
	mram->errors_at_begin = mram->bus.errors;

	return ret;
}

/**
 * spi_mram_begin_io() - take the lock, with the chip awake and in its mode
 * @mram: the device
 *
 * spi_mram_end() must follow, even after an error.
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_begin_io(struct spi_mram *mram)
{
	return spi_mram_begin_access(mram, false);
}

/* The same where time matters less: make sure that the chip has not been reset. */
int spi_mram_begin(struct spi_mram *mram)
{
	return spi_mram_begin_access(mram, true);
}

/**
 * spi_mram_end() - end what spi_mram_begin() or spi_mram_begin_io() began
 * @mram: the device
 * @ret: the result of the work; a fault makes the next user set the chip up anew
 *
 * Return: @ret, as users should see it.
 */
int spi_mram_end(struct spi_mram *mram, int ret)
{
	if (ret == -EPROTO || ret == -EILSEQ)
		ret = -EIO;

	if (mram->state == SPI_MRAM_READY && ret < 0 &&
	    (ret == -EIO || ret == -ETIMEDOUT || mram->bus.errors != mram->errors_at_begin ||
	     mram->iface != mram->mode.iface))
		mram->state = SPI_MRAM_UNSURE;

	mutex_unlock(&mram->lock);
	pm_runtime_mark_last_busy(mram->dev);
	pm_runtime_put_autosuspend(mram->dev);

	return ret;
}

/* The same after relying on what was read: a chip that was reset has sent something else. */
int spi_mram_end_read(struct spi_mram *mram, int ret)
{
	return spi_mram_end(mram, ret < 0 ? ret : spi_mram_ping(mram) ?: ret);
}

/* Between two pieces of work. A waiter that has not run yet would lose the lock again. */
void spi_mram_give_way(struct spi_mram *mram)
{
	if (atomic_read(&mram->waiters))
		usleep_range(10, 20);
	else
		cond_resched();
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
