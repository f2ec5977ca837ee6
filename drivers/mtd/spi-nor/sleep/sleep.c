// SPDX-License-Identifier: GPL-2.0
/* Deep power-down while a flash is unused, and system suspend. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "../wakeup/wakeup.h"
#include "sleep.h"

#define SPI_NOR_AUTOSUSPEND_MS	2000

static void spi_nor_sleep(struct spi_nor *nor)
{
	const struct spi_nor_sleep_ops *ops = nor->params->sleep_ops;
	int ret;

	spi_nor_disarm(nor);

	/* A boot ROM cannot wake the flash. */
	if (!spi_nor_is_set_up(nor) || spi_nor_keeps_bootable(nor))
		return;

	ret = spi_nor_send_opcode(nor, ops->sleep_opcode);
	mtd_chip_set_unless(spi_nor_state(nor), MTD_CHIP_ASLEEP, ret);
	udelay(ops->sleep_us);
}

static void spi_nor_wake(struct spi_nor *nor)
{
	const struct spi_nor_sleep_ops *ops = nor->params->sleep_ops;
	int ret;

	if (!mtd_chip_is(spi_nor_state(nor), MTD_CHIP_ASLEEP))
		return;

	ret = spi_nor_send_opcode(nor, ops->wake_opcode);
	mtd_chip_set_unless(spi_nor_state(nor), MTD_CHIP_READY, ret);
	fsleep(ops->wake_us);
}

/* Runtime PM is enabled only for a flash that has the operations. A failure is left to recovery. */
static int spi_nor_runtime_suspend(struct device *dev)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	guard(mtd_chip)(spi_nor_chip_lock(nor));

	spi_nor_sleep(nor);

	return 0;
}

static int spi_nor_runtime_resume(struct device *dev)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	guard(mtd_chip)(spi_nor_chip_lock(nor));

	spi_nor_wake(nor);

	return 0;
}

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

/* Leave the flash awake, and as firmware expects it. After a fault, find it and try again. */
static void spi_nor_hand_over(struct spi_nor *nor)
{
	const struct spi_nor_sleep_ops *ops = nor->params->sleep_ops;
	int ret;

	spi_nor_disarm(nor);
	if (!ops->hand_over)
		return;

	if (spi_nor_is_set_up(nor)) {
		ret = ops->hand_over(nor);
		if (!ret)
			return;
	}

	ret = spi_nor_find(nor);
	if (!ret)
		ops->hand_over(nor);
}

static void spi_nor_suspend_chip(struct spi_nor *nor)
{
	guard(mutex)(&nor->lock);
	guard(mtd_chip)(spi_nor_chip_lock(nor));

	if (mtd_chip_is(spi_nor_state(nor), MTD_CHIP_GONE))
		return;

	/* Firmware may read the flash on resume, unless the user has said that it can sleep. */
	if (spi_nor_may_sleep(nor->dev))
		spi_nor_sleep(nor);
	else
		spi_nor_hand_over(nor);

	mtd_chip_set(spi_nor_state(nor), MTD_CHIP_SUSPENDED);
}

static int spi_nor_system_suspend(struct device *dev)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	if (nor->params->sleep_ops)
		spi_nor_suspend_chip(nor);

	return 0;
}

/* The platform may have cut the supply, so this assumes nothing of the flash. */
static int spi_nor_resume_chip(struct spi_nor *nor)
{
	const struct spi_nor_sleep_ops *ops = nor->params->sleep_ops;
	int ret = 0;

	guard(mutex)(&nor->lock);

	scoped_guard(mtd_chip, spi_nor_chip_lock(nor)) {
		if (!mtd_chip_is(spi_nor_state(nor), MTD_CHIP_SUSPENDED))
			return 0;

		ret = spi_nor_recover(nor);
		spi_nor_disarm(nor);
		if (pm_runtime_status_suspended(nor->dev))
			spi_nor_sleep(nor);
	}

	if (ops->resumed)
		ops->resumed(nor);

	return ret;
}

static int spi_nor_system_resume(struct device *dev)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	if (!nor->params->sleep_ops)
		return 0;

	return spi_nor_resume_chip(nor);
}

const struct dev_pm_ops spi_nor_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(spi_nor_system_suspend, spi_nor_system_resume)
	RUNTIME_PM_OPS(spi_nor_runtime_suspend, spi_nor_runtime_resume, NULL)
};

static void spi_nor_allow_runtime_pm(void *dev)
{
	pm_runtime_allow(dev);
}

/*
 * Start runtime PM, which waits for the user to write "auto" to power/control. This follows
 * spi_nor_recovery_start().
 */
int spi_nor_sleep_init(struct spi_nor *nor, const struct spi_nor_sleep_ops *ops)
{
	struct device *dev = nor->dev;
	int ret;

	nor->params->sleep_ops = ops;
	nor->params->hooks.wake = spi_nor_wake;

	/* From 7.2 the core's resume reads the status, even of a flash that is asleep or in 8D. */
	nor->mtd._resume = NULL;

	pm_runtime_set_active(dev);
	pm_runtime_forbid(dev);
	pm_runtime_set_autosuspend_delay(dev, SPI_NOR_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);

	ret = devm_add_action_or_reset(dev, spi_nor_allow_runtime_pm, dev);
	if (ret)
		return ret;

	return devm_pm_runtime_enable(dev);
}
