// SPDX-License-Identifier: GPL-2.0
/*
 * The calls that bracket every use of the chip: lock, wake, check, recover.
 *
 * A chip that has been reset still seems to answer: undriven lanes read as data, and so do
 * bytes that come early or late. So nothing that was read or written counts until
 * spi_mram_check_reset() has passed after it, with the lock held throughout.
 */

#include <linux/cleanup.h>
#include <linux/pm_runtime.h>

#include "internal.h"

/* Have the write latch closed once the chip has been left alone. The caller holds the lock. */
void spi_mram_close_latch_later(struct spi_mram_access *access)
{
	if (!delayed_work_pending(&access->idle_work) && spi_mram_latch_may_be_open(access->link))
		schedule_delayed_work(&access->idle_work, msecs_to_jiffies(SPI_MRAM_IDLE_MS));
}

void spi_mram_idle_work(struct work_struct *work)
{
	struct spi_mram_access *access = container_of(work, struct spi_mram_access, idle_work.work);

	guard(mtd_chip)(&access->lock);

	if (spi_mram_latch_is_idle(access->link))
		spi_mram_close_latch(access->link);
	else
		spi_mram_close_latch_later(access);
}

/* Close the write latch now. */
void spi_mram_sync(struct spi_mram_access *access)
{
	mtd_chip_lock(&access->lock);
	spi_mram_close_latch(access->link);
	mtd_chip_unlock(&access->lock);
}

/* Take the lock once the system is awake. It is held on return, also after an error. */
static int spi_mram_lock(struct spi_mram_access *access)
{
	long left = MTD_CHIP_RESUME_TIMEOUT;
	int ret;

	/* This fails once the driver is unbound, which the state tells as well. */
	pm_runtime_get_sync(access->dev);
	mtd_chip_lock(&access->lock);

	while (mtd_chip_is(access->state, MTD_CHIP_SUSPENDED) && left) {
		mtd_chip_unlock(&access->lock);
		left = spi_mram_link_wait_for_resume(access->link, left);
		mtd_chip_lock(&access->lock);
	}

	ret = mtd_chip_check_access(access->state);
	if (ret == -EBUSY)
		dev_err_ratelimited(access->dev, "a request has waited in vain for the resume; check the order of its caller and this device\n");

	return ret;
}

static bool spi_mram_needs_recovery(struct spi_mram_access *access, bool check)
{
	if (!mtd_chip_is_ready(access->state))
		return true;

	return check && spi_mram_check_reset(access->chip);
}

/* Take the lock, and bring the chip into its mode. With @check, get over any earlier reset. */
static int spi_mram_enter(struct spi_mram_access *access, bool check)
{
	struct spi_mram_link *link = access->link;
	int ret;

	ret = spi_mram_lock(access);
	if (ret)
		return ret;

	/* After a shutdown only the array is served, since all else may change a setting. */
	if (check && access->chip->shut_down)
		return -ENODEV;

	if (mtd_chip_is(access->state, MTD_CHIP_ASLEEP))
		spi_mram_link_wake(link);
	if (check)
		spi_mram_close_latch(link);
	if (spi_mram_needs_recovery(access, check))
		ret = spi_mram_recover_from_fault(link);
	access->errors_at_begin = access->chip->bus->errors;
	if (ret || !check)
		return ret;

	return spi_mram_set_marker(link);
}

/* Hand out the link, or after an error give the lock back. */
static struct spi_mram_link *spi_mram_grant(struct spi_mram_access *access, int error)
{
	if (error)
		return ERR_PTR(spi_mram_end_unchecked(access, error));

	return access->link;
}

/**
 * spi_mram_begin() - get the chip for oneself, awake and in its mode
 * @access: the way to it
 *
 * An earlier reset has been got over, and a later one will show at the end.
 *
 * Return: the link, for use until spi_mram_end(); or an error pointer, and then no lock is held.
 */
struct spi_mram_link *spi_mram_begin(struct spi_mram_access *access)
{
	int ret = spi_mram_enter(access, true);

	return spi_mram_grant(access, ret);
}

/* The same without a command to a chip that is thought to be ready, and so without a marker. */
struct spi_mram_link *spi_mram_begin_unchecked(struct spi_mram_access *access)
{
	int ret = spi_mram_enter(access, false);

	return spi_mram_grant(access, ret);
}

/* The same as spi_mram_begin(), even if the chip cannot be recovered: a reset may mend that. */
struct spi_mram_link *spi_mram_begin_reset(struct spi_mram_access *access)
{
	int ret = spi_mram_enter(access, true);

	if (ret != -EIO)
		return spi_mram_grant(access, ret);

	spi_mram_assume_iface(access->chip, access->chip->mode->iface);

	return access->link;
}

static bool spi_mram_is_fault(int error)
{
	return error == -EIO || error == -EPROTO || error == -EILSEQ || error == -ETIMEDOUT;
}

/* Return whether work that has failed with @error may have left the chip in another state. */
static bool spi_mram_is_disturbed(struct spi_mram_access *access, int error)
{
	const struct spi_mram_chip *chip = access->chip;

	return spi_mram_is_fault(error) || chip->bus->errors != access->errors_at_begin ||
	       chip->iface != chip->mode->iface;
}

/* The same as spi_mram_end(), for work that has made its own check for a reset. */
int spi_mram_end_unchecked(struct spi_mram_access *access, int ret)
{
	if (ret < 0 && spi_mram_is_disturbed(access, ret))
		spi_mram_note_fault(access->link);
	if (access->chip->shut_down)
		spi_mram_close_latch(access->link);
	else
		spi_mram_close_latch_later(access);

	mtd_chip_unlock(&access->lock);
	pm_runtime_mark_last_busy(access->dev);
	pm_runtime_put_autosuspend(access->dev);

	if (ret == -EPROTO || ret == -EILSEQ)
		return -EIO;

	return ret;
}

/**
 * spi_mram_end() - check that the chip has not been reset, and give it back
 * @access: the way to it
 * @ret: the result of the work. Even a refusal, such as -EROFS, rests on what was read.
 *
 * After a fault, the next user has the chip set up anew.
 *
 * Return: @ret as users should see it, or -EIO if it cannot be relied on.
 */
int spi_mram_end(struct spi_mram_access *access, int ret)
{
	int lost;

	if (!mtd_chip_is_ready(access->state) || spi_mram_is_fault(ret))
		return spi_mram_end_unchecked(access, ret);

	lost = spi_mram_check_reset(access->chip);
	if (lost)
		return spi_mram_end_unchecked(access, lost);

	spi_mram_close_latch(access->link);

	return spi_mram_end_unchecked(access, ret);
}

/* Look at the driver's state until spi_mram_end_inspect(), without waking or using the chip. */
const struct spi_mram_link *spi_mram_begin_inspect(struct spi_mram_access *access)
{
	mtd_chip_lock(&access->lock);

	return access->link;
}

void spi_mram_end_inspect(struct spi_mram_access *access)
{
	mtd_chip_unlock(&access->lock);
}

/* Return the chip. Without the lock, read only its counters and what is fixed at probe. */
const struct spi_mram_chip *spi_mram_access_chip(const struct spi_mram_access *access)
{
	return access->chip;
}

/* Return the chip's lock, by which long work can tell that it should give way. */
const struct mtd_chip_lock *spi_mram_access_lock(const struct spi_mram_access *access)
{
	return &access->lock;
}

/* Return how often the chip has been set up again after a fault. This needs no lock. */
u32 spi_mram_count_recoveries(const struct spi_mram_access *access)
{
	return spi_mram_recoveries(access->link);
}
