// SPDX-License-Identifier: GPL-2.0
/* Managed parts: power management, and the calls that bracket every use of the chip. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "managed.h"
#include "trace.h"

#define MNOR_OP_SLEEP		0xb9
#define MNOR_SLEEP_US		3
#define MNOR_IDLE_US		1000
#define MNOR_AUTOSUSPEND_MS	2000

static void mnor_sleep(struct mnor *m)
{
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

/* Find the chip and set it up again. Return 0 or -EIO. */
static int mnor_recover(struct mnor *m)
{
	int ret;

	m->setups++;
	ret = mnor_reconnect(m);
	trace_spi_nor_mode(&m->nor, ret);
	m->state = ret ? MNOR_UNSURE : MNOR_READY;
	if (ret) {
		dev_err_ratelimited(m->nor.dev, "lost the chip (%pe); check its supply\n",
				    ERR_PTR(ret));
		return -EIO;
	}

	mnor_log_modes(m);

	return 0;
}

static int mnor_get_ready(struct mnor *m, bool thorough)
{
	int ret;

	if (m->state == MNOR_GONE)
		return -ENODEV;
	if (m->state == MNOR_SUSPENDED)
		return -EBUSY;

	mnor_wake(m);
	if (m->state == MNOR_READY) {
		/* A read is checked afterwards; this only spares a reset chip a wrong one. */
		if (!thorough && ktime_us_delta(ktime_get(), m->last_used) < MNOR_IDLE_US)
			return 0;

		ret = m->ops->check(m, thorough);
		if (ret != -EPROTO)
			return ret;
		dev_warn_ratelimited(m->nor.dev, "the chip has been reset; check its supply\n");
	}

	return mnor_recover(m) ?: m->ops->check(m, thorough);
}

/*
 * Take the lock, with the chip awake and in its mode, though perhaps erasing.
 * mnor_end_read() must follow, even after an error.
 */
int mnor_begin_read(struct mnor *m)
{
	/* This fails once the driver is unbound, which the state tells as well. */
	pm_runtime_get_sync(m->nor.dev);
	mutex_lock(&m->lock);

	return mnor_get_ready(m, false);
}

/* Return @ret as users should see it. A fault makes the next user set the chip up anew. */
int mnor_end_read(struct mnor *m, int ret)
{
	bool refusal = ret == -EROFS || ret == -EPERM || ret == -EINVAL || ret == -EINTR ||
		       ret == -ENOSPC || ret == -EOPNOTSUPP;

	if (ret < 0 && !refusal && m->state == MNOR_READY)
		m->state = MNOR_UNSURE;
	m->last_used = ktime_get();

	mutex_unlock(&m->lock);
	pm_runtime_mark_last_busy(m->nor.dev);
	pm_runtime_put_autosuspend(m->nor.dev);

	return ret == -EPROTO ? -EIO : ret;
}

/* The same pair for all else; the chip is then idle, and &mnor.protected up to date. */
int mnor_begin(struct mnor *m)
{
	pm_runtime_get_sync(m->nor.dev);
	mutex_lock(&m->change_lock);
	mutex_lock(&m->lock);

	return mnor_get_ready(m, true);
}

int mnor_end(struct mnor *m, int ret)
{
	mutex_unlock(&m->change_lock);

	return mnor_end_read(m, ret);
}

/**
 * mnor_yield() - drop the lock for a while, in the middle of long work
 * @m: the flash
 * @us: for how long, or 0 just to let waiters in
 *
 * Return: 0, or a negative error code if the chip is no longer as it was left.
 */
int mnor_yield(struct mnor *m, u32 us)
{
	unsigned int setups = m->setups;

	mutex_unlock(&m->lock);
	if (us)
		usleep_range(us, us + us / 8);
	else
		cond_resched();
	mutex_lock(&m->lock);

	if (m->state == MNOR_GONE)
		return -ENODEV;

	return m->state == MNOR_READY && m->setups == setups ? 0 : -EIO;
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

static int mnor_suspend(struct device *dev)
{
	struct mnor *m = dev_to_mnor(dev);

	guard(mutex)(&m->change_lock);
	guard(mutex)(&m->lock);

	if (m->state != MNOR_GONE) {
		mnor_sleep(m);
		m->state = MNOR_SUSPENDED;
	}

	return 0;
}

/* The platform may have cut the supply, so this assumes nothing. */
static int mnor_resume(struct device *dev)
{
	struct mnor *m = dev_to_mnor(dev);
	int ret;

	guard(mutex)(&m->lock);

	if (m->state != MNOR_SUSPENDED)
		return 0;

	ret = mnor_recover(m);
	if (pm_runtime_status_suspended(dev))
		mnor_sleep(m);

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
