// SPDX-License-Identifier: GPL-2.0
/* Managed parts: the calls that bracket every use of the chip, and recovery from faults. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "managed.h"
#include "trace.h"

/* After this long, the chip is checked before a read as well as after it. */
#define MNOR_IDLE_US		1000

/* After this long, a run of reads has ended. */
#define MNOR_RUN_MS		10

/* A supply that has dipped once may do so again as it recovers. */
#define MNOR_RECOVERY_ATTEMPTS	3

/* Another driver's suspend or resume callback would wait for ever. Time asleep does not count. */
#define MNOR_RESUME_TIMEOUT	(60 * HZ)

/* Find the chip and set it up again. Return 0 or -EIO. */
int mnor_recover(struct mnor *m)
{
	unsigned int attempt;
	int ret;

	m->setups++;
	for (attempt = 1; ; attempt++) {
		ret = mnor_reconnect(m);
		if (!ret)
			ret = m->ops->check(m, true);
		if (!ret || ret == -ETIMEDOUT || attempt == MNOR_RECOVERY_ATTEMPTS)
			break;
		fsleep(MNOR_POWER_UP_US);
	}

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

static void mnor_log_reset(struct mnor *m)
{
	dev_warn_ratelimited(m->nor.dev, "the chip has been reset; check its supply\n");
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
		mnor_log_reset(m);
	}

	return mnor_recover(m);
}

static void mnor_take_locks(struct mnor *m, bool change)
{
	if (change)
		mutex_lock(&m->change_lock);
	mutex_lock(&m->lock);
}

/*
 * Take the locks once the system has resumed. None is held meanwhile, so that a shutdown can
 * end the wait. Tasks that can be frozen never get here: they are frozen before any device is.
 */
static void mnor_enter(struct mnor *m, bool change)
{
	long left = MNOR_RESUME_TIMEOUT;

	/* This fails once the driver is unbound, which the state tells as well. */
	pm_runtime_get_sync(m->nor.dev);
	mnor_take_locks(m, change);

	while (m->state == MNOR_SUSPENDED && left) {
		mutex_unlock(&m->lock);
		if (change)
			mutex_unlock(&m->change_lock);

		left = wait_event_timeout(m->resumed, READ_ONCE(m->state) != MNOR_SUSPENDED, left);
		mnor_take_locks(m, change);
	}
}

/* Return @ret as users should see it. A fault makes the next user set the chip up anew. */
static int mnor_leave(struct mnor *m, int ret)
{
	bool refusal = ret == -EROFS || ret == -EPERM || ret == -EINVAL || ret == -EINTR ||
		       ret == -ENOSPC || ret == -EOPNOTSUPP || ret == -ENODATA;

	if (ret == -EPROTO)
		mnor_log_reset(m);
	if (ret < 0 && !refusal && m->state == MNOR_READY)
		m->state = MNOR_UNSURE;
	m->last_used = ktime_get();

	mutex_unlock(&m->lock);
	pm_runtime_mark_last_busy(m->nor.dev);
	pm_runtime_put_autosuspend(m->nor.dev);

	return ret == -EPROTO ? -EIO : ret;
}

/* The caller holds &mnor.lock. */
void mnor_unwatch(struct mnor *m)
{
	if (m->state == MNOR_READY && m->ops->unwatch && m->ops->unwatch(m))
		m->state = MNOR_UNSURE;
}

static void mnor_unwatch_later(struct mnor *m)
{
	if (m->state == MNOR_READY && m->ops->unwatch)
		queue_delayed_work(system_power_efficient_wq, &m->idle_work,
				   msecs_to_jiffies(MNOR_RUN_MS));
}

static void mnor_idle_work(struct work_struct *work)
{
	struct mnor *m = container_of(work, struct mnor, idle_work.work);

	guard(mutex)(&m->lock);

	if (ktime_ms_delta(ktime_get(), m->last_used) < MNOR_RUN_MS)
		mnor_unwatch_later(m);
	else
		mnor_unwatch(m);
}

void mnor_access_init(struct mnor *m)
{
	init_waitqueue_head(&m->resumed);
	INIT_DELAYED_WORK(&m->idle_work, mnor_idle_work);
}

/*
 * Take the lock, with the chip awake and in its mode, though perhaps erasing.
 * mnor_end_read() must follow, even after an error.
 */
int mnor_begin_read(struct mnor *m)
{
	mnor_enter(m, false);

	return mnor_get_ready(m, false);
}

int mnor_end_read(struct mnor *m, int ret)
{
	mnor_unwatch_later(m);

	return mnor_leave(m, ret);
}

/* The same pair for all else; the chip is then idle, and &mnor.protected up to date. */
int mnor_begin(struct mnor *m)
{
	mnor_enter(m, true);

	return mnor_get_ready(m, true);
}

int mnor_end(struct mnor *m, int ret)
{
	mnor_unwatch(m);
	mutex_unlock(&m->change_lock);

	return mnor_leave(m, ret);
}

/* Drop the lock for some time, or with 0 just to let waiters in. Anything may then have changed. */
void mnor_pause(struct mnor *m, u32 us)
{
	mutex_unlock(&m->lock);
	if (us)
		usleep_range(us, us + us / 8);
	else
		cond_resched();
	mutex_lock(&m->lock);
}

/* The same in the middle of a change. Return -EIO if the chip is no longer as it was left. */
int mnor_yield(struct mnor *m, u32 us)
{
	unsigned int setups = m->setups;

	mnor_pause(m, us);

	return m->state == MNOR_READY && m->setups == setups ? 0 : -EIO;
}
