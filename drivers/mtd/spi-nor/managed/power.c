// SPDX-License-Identifier: GPL-2.0
/* Managed parts: power management. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "managed.h"

#define MNOR_OP_SLEEP		0xb9
#define MNOR_SLEEP_US		3
#define MNOR_AUTOSUSPEND_MS	2000

static void mnor_sleep(struct mnor *m)
{
	mnor_unwatch(m);

	/* A boot ROM cannot wake the chip. */
	if (m->state != MNOR_READY || m->keep_bootable)
		return;

	m->state = mnor_command(&m->nor, MNOR_OP_SLEEP) ? MNOR_UNSURE : MNOR_ASLEEP;
	udelay(MNOR_SLEEP_US);
}

void mnor_wake(struct mnor *m)
{
	if (m->state != MNOR_ASLEEP)
		return;

	m->state = mnor_command(&m->nor, MNOR_OP_WAKE) ? MNOR_UNSURE : MNOR_READY;
	fsleep(m->ops->wake_us);
}

/* Runtime PM is enabled only for managed parts. The next user wakes the chip. */
static int mnor_runtime_suspend(struct device *dev)
{
	struct mnor *m = dev_to_mnor(dev);

	guard(mutex)(&m->lock);

	mnor_sleep(m);

	return 0;
}

static int mnor_runtime_resume(struct device *dev)
{
	struct mnor *m = dev_to_mnor(dev);

	guard(mutex)(&m->lock);

	mnor_wake(m);

	return 0;
}

#ifdef CONFIG_PM
static bool mnor_may_sleep(struct device *dev)
{
	return dev->power.runtime_auto;
}
#else
static bool mnor_may_sleep(struct device *dev)
{
	return false;
}
#endif

/* Firmware may read the chip on resume, unless the user has said that it can sleep. */
static void mnor_park(struct mnor *m)
{
	if (mnor_may_sleep(m->nor.dev)) {
		mnor_sleep(m);
		return;
	}

	mnor_unwatch(m);
	if (!m->ops->suspend || (m->state == MNOR_READY && !m->ops->suspend(m)))
		return;

	if (!mnor_find(m))
		m->ops->suspend(m);
}

static int mnor_suspend(struct device *dev)
{
	struct mnor *m = dev_to_mnor(dev);

	guard(mutex)(&m->change_lock);
	guard(mutex)(&m->lock);

	if (m->state != MNOR_GONE) {
		mnor_park(m);
		m->state = MNOR_SUSPENDED;
	}

	return 0;
}

/* The platform may have cut the supply, so this assumes nothing. */
static int mnor_resume(struct device *dev)
{
	struct mnor *m = dev_to_mnor(dev);
	int ret = 0;

	scoped_guard(mutex, &m->lock) {
		if (m->state != MNOR_SUSPENDED)
			return 0;

		ret = mnor_recover(m);
		mnor_unwatch(m);
		if (pm_runtime_status_suspended(dev))
			mnor_sleep(m);
	}

	mnor_unlock_if_configured(m);
	wake_up_all(&m->resumed);

	return ret;
}

/* Other flashes stay in %MNOR_GONE, and are left to the core's MTD calls. */
const struct dev_pm_ops mnor_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(mnor_suspend, mnor_resume)
	RUNTIME_PM_OPS(mnor_runtime_suspend, mnor_runtime_resume, NULL)
};

static void mnor_allow_runtime_pm(void *dev)
{
	pm_runtime_allow(dev);
}

/* Start runtime PM, which waits for the user to write "auto" to power/control. */
int mnor_pm_init(struct mnor *m)
{
	struct device *dev = m->nor.dev;

	m->nor.mtd._suspend = NULL;
	m->nor.mtd._resume = NULL;

	pm_runtime_set_active(dev);
	pm_runtime_forbid(dev);
	pm_runtime_set_autosuspend_delay(dev, MNOR_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);

	return devm_add_action_or_reset(dev, mnor_allow_runtime_pm, dev) ?:
	       devm_pm_runtime_enable(dev);
}
