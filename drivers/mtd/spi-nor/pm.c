// SPDX-License-Identifier: GPL-2.0
/*
 * Deep power-down while a flash is unused, and system suspend.
 *
 * A request takes no runtime PM reference, which would slow down short reads. The callbacks take
 * &spi_nor.lock instead, and a request that finds the flash asleep wakes it by itself.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "bus.h"
#include "core.h"

#define SPI_NOR_AUTOSUSPEND_MS	2000

/* The time that a flash takes to fall asleep */
#define SPI_NOR_SLEEP_US	3

/* Has the user written "auto" to power/control? */
#ifdef CONFIG_PM
static bool spi_nor_may_sleep(struct device *dev)
{
	return dev->power.runtime_auto;
}
#else
static bool spi_nor_may_sleep(struct device *dev)
{
	return false;
}
#endif

static void spi_nor_sleep(struct spi_nor *nor)
{
	/* A boot ROM cannot wake the flash. */
	if (nor->params->bus->keep_bootable || nor->params->asleep || spi_nor_prepare(nor))
		return;

	nor->params->asleep = !spi_nor_note_error(nor, spi_nor_send_opcode(nor, SPINOR_OP_DP));
	udelay(SPI_NOR_SLEEP_US);
}

/* End deep power-down. The caller holds &spi_nor.lock. */
void spi_nor_wake(struct spi_nor *nor)
{
	if (!nor->params->asleep)
		return;

	nor->params->asleep = false;
	spi_nor_note_error(nor, spi_nor_send_opcode(nor, SPINOR_OP_RDP));
	fsleep(nor->params->wake_us);
}

/* Tell runtime PM that the flash has just been used, and so is awake. */
void spi_nor_mark_busy(struct spi_nor *nor)
{
	if (!spi_nor_may_sleep(nor->dev) || !nor->params->wake_us)
		return;

	pm_runtime_mark_last_busy(nor->dev);
	if (!pm_runtime_active(nor->dev))
		pm_request_resume(nor->dev);
}

static int spi_nor_runtime_suspend(struct device *dev)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	guard(mutex)(&nor->lock);

	if (!nor->params->recovery.handed_back)
		spi_nor_sleep(nor);

	return 0;
}

static int spi_nor_runtime_resume(struct device *dev)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	guard(mutex)(&nor->lock);
	spi_nor_wake(nor);

	return 0;
}

static int spi_nor_system_suspend(struct device *dev)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	if (!nor->params->wake_us)
		return 0;

	guard(mutex)(&nor->lock);

	/* Firmware may read the flash on resume, unless the user has said that it can sleep. */
	if (spi_nor_may_sleep(dev) && !nor->params->bus->keep_bootable) {
		spi_nor_sleep(nor);
	} else {
		spi_nor_prepare(nor);
		spi_nor_release(nor, false);
	}
	nor->params->recovery.lost = true;
	WRITE_ONCE(nor->params->recovery.suspended, true);

	return 0;
}

/* MTD_SPI_NOR_SWP_DISABLE_ON_VOLATILE does not apply: these flashes store their protection. */
static void spi_nor_unlock_if_configured(struct spi_nor *nor)
{
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE))
		spi_nor_try_unlock_all(nor);
}

/* The platform may have cut the supply, so this assumes nothing of the flash. */
static int spi_nor_system_resume(struct device *dev)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int ret = 0;

	if (!nor->params->wake_us)
		return 0;

	scoped_guard(mutex, &nor->lock) {
		spi_nor_end_suspend(nor);
		nor->params->asleep = false;
		ret = spi_nor_recover(nor);
		if (!ret && pm_runtime_status_suspended(dev))
			spi_nor_sleep(nor);
	}

	spi_nor_unlock_if_configured(nor);

	return ret;
}

const struct dev_pm_ops spi_nor_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(spi_nor_system_suspend, spi_nor_system_resume)
	RUNTIME_PM_OPS(spi_nor_runtime_suspend, spi_nor_runtime_resume, NULL)
};

static void spi_nor_allow_runtime_pm(void *dev)
{
	pm_runtime_allow(dev);
}

/**
 * spi_nor_pm_init() - take over suspend and resume from the core, and start runtime PM
 * @nor: the flash, as the last step of its post_scan fixup. It has recovery.
 * @wake_us: the time from the end of deep power-down to the next command
 *
 * The flash sleeps only once the user has written "auto" to power/control.
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_pm_init(struct spi_nor *nor, u32 wake_us)
{
	struct device *dev = nor->dev;
	int ret;

	spi_nor_unlock_if_configured(nor);
	nor->mtd._suspend = NULL;
	nor->mtd._resume = NULL;
	nor->params->wake_us = wake_us;

	pm_runtime_set_active(dev);
	pm_runtime_forbid(dev);
	pm_runtime_set_autosuspend_delay(dev, SPI_NOR_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);

	ret = devm_add_action_or_reset(dev, spi_nor_allow_runtime_pm, dev);
	if (ret)
		return ret;

	return devm_pm_runtime_enable(dev);
}
