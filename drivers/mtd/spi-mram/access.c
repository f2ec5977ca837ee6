// SPDX-License-Identifier: GPL-2.0
/*
 * The calls that bracket every use of the chip.
 *
 * A chip that has been reset still seems to answer: undriven lanes read as data, and so do
 * bytes that come early or late. So nothing that was read or written counts until
 * spi_mram_ping() has passed after it, with the lock held throughout.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "core.h"

/* After a pause of this length, the write latch is closed. */
#define SPI_MRAM_IDLE_MS	10

/* Only a caller that holds up the resume itself waits this long. Sleep does not count. */
#define SPI_MRAM_RESUME_MS	60000

/* Return -EPROTO if the chip has been reset, or does not answer. */
int spi_mram_ping(struct spi_mram *mram)
{
	int ret = mram->family->link->ping(mram);

	if (ret == -EPROTO)
		dev_warn_ratelimited(mram->dev, "the chip has been reset; check its supply and RESET#\n");

	return ret;
}

/* Have spi_mram_close_latch() called once the chip has been left alone for a while. */
void spi_mram_close_latch_later(struct spi_mram *mram)
{
	mram->run.used_at = jiffies;
	schedule_delayed_work(&mram->idle_work, msecs_to_jiffies(SPI_MRAM_IDLE_MS));
}

/* Have spi_mram_ping() see any reset from now on, if the family needs telling. */
int spi_mram_watch(struct spi_mram *mram)
{
	if (!mram->family->link->watch)
		return 0;

	spi_mram_close_latch_later(mram);

	return mram->family->link->watch(mram, true);
}

/**
 * spi_mram_close_latch() - end a run of writes, and what spi_mram_watch() began
 * @mram: the device, in any state
 *
 * If the chip fails this, it is set up anew before its next use.
 */
void spi_mram_close_latch(struct spi_mram *mram)
{
	const struct spi_mram_family *family = mram->family;
	bool writing = mram->run.open;
	int ret = 0;

	mram->run.open = false;
	if (mram->state != SPI_MRAM_READY && mram->state != SPI_MRAM_UNSURE)
		return;

	/* After a fault the chip may be busy, or in no known interface. */
	if (writing && mram->state == SPI_MRAM_READY)
		ret = family->write->end(mram);
	else if (family->link->watch && mram->iface)
		ret = family->link->watch(mram, false);
	if (ret)
		mram->state = SPI_MRAM_UNSURE;
}

static void spi_mram_idle_work(struct work_struct *work)
{
	struct spi_mram *mram = container_of(work, struct spi_mram, idle_work.work);
	unsigned long idle = msecs_to_jiffies(SPI_MRAM_IDLE_MS);

	guard(mutex)(&mram->lock);

	if (mram->state == SPI_MRAM_READY && time_before(jiffies, mram->run.used_at + idle))
		schedule_delayed_work(&mram->idle_work, idle);
	else
		spi_mram_close_latch(mram);
}

void spi_mram_sync(struct spi_mram *mram)
{
	guard(mutex)(&mram->lock);

	spi_mram_close_latch(mram);
}

/* Wake a chip that is asleep. If that fails, it is set up anew before its next use. */
void spi_mram_wake(struct spi_mram *mram)
{
	int ret;

	if (mram->state != SPI_MRAM_ASLEEP)
		return;

	ret = mram->family->link->wake(mram);
	if (!ret)
		ret = mram->family->link->ping(mram);
	mram->state = ret ? SPI_MRAM_UNSURE : SPI_MRAM_READY;
}

/* The same as spi_mram_recover(), after a fault that users can see counted. */
int spi_mram_recover_from_fault(struct spi_mram *mram)
{
	mram->run.open = false;
	mram->recoveries++;

	return spi_mram_recover(mram);
}

/* Kernel threads go on with I/O during system suspend, and an error would make UBI read-only. */
static int spi_mram_wait_for_resume(struct spi_mram *mram)
{
	long left = msecs_to_jiffies(SPI_MRAM_RESUME_MS);

	while (mram->state == SPI_MRAM_SUSPENDED) {
		if (!left) {
			dev_err_ratelimited(mram->dev, "a request has waited in vain for the resume; check the order of its caller and this device\n");
			return -EBUSY;
		}

		mutex_unlock(&mram->lock);
		left = wait_event_timeout(mram->resumed,
					  READ_ONCE(mram->state) != SPI_MRAM_SUSPENDED, left);
		mutex_lock(&mram->lock);
	}

	return 0;
}

static int spi_mram_get_ready(struct spi_mram *mram, bool ping)
{
	int ret;

	ret = spi_mram_wait_for_resume(mram);
	if (ret)
		return ret;
	if (mram->state == SPI_MRAM_GONE)
		return -ENODEV;

	spi_mram_wake(mram);
	if (ping)
		spi_mram_close_latch(mram);
	if (mram->state != SPI_MRAM_READY || (ping && spi_mram_ping(mram)))
		return spi_mram_recover_from_fault(mram);

	return 0;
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
 * spi_mram_begin_io() - take the lock, with the chip awake and thought to be in its mode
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

/* The same where time matters less: get over any earlier reset, and watch for the next. */
int spi_mram_begin(struct spi_mram *mram)
{
	int ret;

	ret = spi_mram_begin_access(mram, true);
	if (ret)
		return ret;

	return spi_mram_watch(mram);
}

static bool spi_mram_is_fault(int error)
{
	return error == -EIO || error == -EPROTO || error == -EILSEQ || error == -ETIMEDOUT;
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
	if (mram->state == SPI_MRAM_READY && ret < 0 &&
	    (spi_mram_is_fault(ret) || mram->bus.errors != mram->errors_at_begin ||
	     mram->iface != mram->mode.iface))
		mram->state = SPI_MRAM_UNSURE;

	mutex_unlock(&mram->lock);
	pm_runtime_mark_last_busy(mram->dev);
	pm_runtime_put_autosuspend(mram->dev);

	if (ret == -EPROTO || ret == -EILSEQ)
		return -EIO;

	return ret;
}

/* The same after relying on what was read, be it only for a refusal such as -EROFS. */
int spi_mram_end_read(struct spi_mram *mram, int ret)
{
	int lost;

	if (mram->state != SPI_MRAM_READY || spi_mram_is_fault(ret))
		return spi_mram_end(mram, ret);

	lost = spi_mram_ping(mram);
	if (lost)
		return spi_mram_end(mram, lost);

	spi_mram_close_latch(mram);

	return spi_mram_end(mram, ret);
}

/* Between two pieces of work. A waiter that has not run yet would lose the lock again. */
void spi_mram_give_way(struct spi_mram *mram)
{
	if (atomic_read(&mram->waiters))
		usleep_range(10, 20);
	else
		cond_resched();
}

void spi_mram_access_init(struct spi_mram *mram)
{
	INIT_DELAYED_WORK(&mram->idle_work, spi_mram_idle_work);
	init_waitqueue_head(&mram->resumed);
}
