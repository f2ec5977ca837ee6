// SPDX-License-Identifier: GPL-2.0
/* What comes before and after every use of a flash: locks, power, and checks for a reset. */

#include <linux/cleanup.h>
#include <linux/ktime.h>
#include <linux/pm_runtime.h>
#include <linux/workqueue.h>

#include "../lifetime/lifetime.h"
#include "access.h"

/* After this long without use, even a short request is checked before as well as after. */
#define SPI_NOR_IDLE_US		1000

/* After this long, a series of reads or of short writes has ended, and the flash is disarmed. */
#define SPI_NOR_DISARM_MS	10

/**
 * struct spi_nor_access - when a flash was last used; it outlives the binding
 * @nor: the flash
 * @last_used: the end of the last access
 * @last_written: and of the last short write
 * @disarm_work: disarms the flash after the last of a series
 */
struct spi_nor_access {
	struct spi_nor *nor;
	ktime_t last_used;
	ktime_t last_written;
	struct delayed_work disarm_work;
};

/* Return whether a short write has only just ended. The caller holds the chip lock. */
bool spi_nor_follows_short_write(struct spi_nor *nor)
{
	return ktime_ms_delta(ktime_get(), nor->params->access->last_written) < SPI_NOR_DISARM_MS;
}

static void spi_nor_disarm_later(struct spi_nor *nor)
{
	struct delayed_work *work = &nor->params->access->disarm_work;

	/* Most requests find it queued, and this test costs less than the attempt. */
	if (delayed_work_pending(work))
		return;

	if (spi_nor_is_set_up(nor) && spi_nor_recovery_ops(nor)->disarm)
		queue_delayed_work(system_power_efficient_wq, work,
				   msecs_to_jiffies(SPI_NOR_DISARM_MS));
}

static void spi_nor_disarm_work(struct work_struct *work)
{
	struct spi_nor_access *access = container_of(work, struct spi_nor_access, disarm_work.work);
	struct spi_nor *nor = access->nor;

	guard(mtd_chip)(spi_nor_chip_lock(nor));

	if (!spi_nor_follows_short_write(nor))
		spi_nor_drop_mark(nor);

	if (ktime_ms_delta(ktime_get(), access->last_used) < SPI_NOR_DISARM_MS)
		spi_nor_disarm_later(nor);
	else
		spi_nor_disarm(nor);
}

int spi_nor_access_init(struct spi_nor *nor)
{
	struct spi_nor_access *access;

	access = spi_nor_zalloc(nor, sizeof(*access));
	if (!access)
		return -ENOMEM;

	access->nor = nor;
	INIT_DELAYED_WORK(&access->disarm_work, spi_nor_disarm_work);
	nor->params->access = access;

	return 0;
}

/* The flash is %MTD_CHIP_GONE, and the caller holds no lock. */
void spi_nor_access_exit(struct spi_nor *nor)
{
	cancel_delayed_work_sync(&nor->params->access->disarm_work);
}

/*
 * Wait until the system has resumed. No lock is held meanwhile, not even the caller's
 * &spi_nor.lock, since the resume and a shutdown need that. Tasks that can be frozen never have
 * to wait: they are frozen before any device is.
 */
static void spi_nor_wait_for_resume(struct spi_nor *nor, enum spi_nor_access_type type)
{
	struct mtd_chip_state *state = spi_nor_state(nor);
	long timeout = MTD_CHIP_RESUME_TIMEOUT;

	while (mtd_chip_is(state, MTD_CHIP_SUSPENDED) && timeout) {
		mtd_chip_unlock(spi_nor_chip_lock(nor));
		if (type != SPI_NOR_ACCESS_READ)
			mutex_unlock(&nor->lock);

		timeout = mtd_chip_wait_for_resume(state, timeout);

		if (type != SPI_NOR_ACCESS_READ)
			mutex_lock(&nor->lock);
		mtd_chip_lock(spi_nor_chip_lock(nor));
	}
}

static int spi_nor_opening_check(struct spi_nor *nor, enum spi_nor_access_type type)
{
	bool recent = ktime_us_delta(ktime_get(), nor->params->access->last_used) < SPI_NOR_IDLE_US;

	/* A read is checked afterwards anyway. This only keeps it from failing for an old reset. */
	if (type == SPI_NOR_ACCESS_READ)
		return recent ? 0 : spi_nor_check_reset(nor);

	/* So is a write, and a mark that was kept shows any reset since the last one. */
	if (recent && spi_nor_mark_is_kept(nor))
		return 0;

	return spi_nor_recovery_ops(nor)->check(nor, true);
}

/**
 * spi_nor_access_begin() - take the locks, and have the flash awake and set up
 * @nor: the flash
 * @type: the kind of access
 *
 * One of the two endings must follow, even after an error.
 *
 * Return: 0; -ENODEV after an unbind; or another negative error code.
 */
int spi_nor_access_begin(struct spi_nor *nor, enum spi_nor_access_type type)
{
	int ret;

	if (!spi_nor_has_recovery(nor))
		return 0;

	/* This fails once the driver is unbound, which the state tells as well. */
	pm_runtime_get_sync(nor->dev);
	if (type == SPI_NOR_ACCESS_EXCLUSIVE)
		mutex_lock(&nor->lock);
	mtd_chip_lock(spi_nor_chip_lock(nor));

	spi_nor_wait_for_resume(nor, type);
	ret = mtd_chip_check_access(spi_nor_state(nor));
	if (ret)
		return ret;

	if (nor->params->hooks.wake)
		nor->params->hooks.wake(nor);
	if (type != SPI_NOR_ACCESS_READ && type != SPI_NOR_ACCESS_SHORT_WRITE)
		spi_nor_drop_mark(nor);

	if (spi_nor_is_set_up(nor)) {
		ret = spi_nor_opening_check(nor, type);
		if (ret != -EPROTO)
			return ret;
		spi_nor_log_reset(nor);
	}

	return spi_nor_recover(nor);
}

/* These errors turn a request down, and say nothing against the state of the flash. */
static bool spi_nor_is_refusal(int error)
{
	return error == -EROFS || error == -EPERM || error == -EINVAL || error == -EINTR ||
	       error == -ENOSPC || error == -EOPNOTSUPP || error == -ENODATA;
}

/**
 * spi_nor_access_end_no_check() - end an access that has no need of the closing check
 * @nor: the flash
 * @type: as for spi_nor_access_begin()
 * @ret: the outcome so far
 *
 * This is for an access that has sent nothing, or has checked all that it did by itself.
 *
 * Return: as for spi_nor_access_end().
 */
int spi_nor_access_end_no_check(struct spi_nor *nor, enum spi_nor_access_type type, int ret)
{
	struct spi_nor_access *access = nor->params->access;

	if (!spi_nor_has_recovery(nor))
		return ret;

	if (type == SPI_NOR_ACCESS_READ || spi_nor_mark_is_kept(nor))
		spi_nor_disarm_later(nor);
	else
		spi_nor_disarm(nor);

	if (ret == -EPROTO) {
		spi_nor_log_reset(nor);
		ret = -EIO;
	}
	if (ret < 0 && !spi_nor_is_refusal(ret))
		spi_nor_fault(nor);
	access->last_used = ktime_get();
	if (type == SPI_NOR_ACCESS_SHORT_WRITE)
		access->last_written = access->last_used;

	mtd_chip_unlock(spi_nor_chip_lock(nor));
	if (type == SPI_NOR_ACCESS_EXCLUSIVE)
		mutex_unlock(&nor->lock);
	pm_runtime_mark_last_busy(nor->dev);
	pm_runtime_put_autosuspend(nor->dev);

	return ret;
}

/**
 * spi_nor_access_end() - check that the flash has not been reset, and drop the locks
 * @nor: the flash
 * @type: as for spi_nor_access_begin()
 * @ret: the outcome so far, negative for an error
 *
 * A flash that was reset during the access has ignored commands, or sent something else than
 * its data. After that or any other fault, the next access sets it up anew.
 *
 * Return: @ret, or the check's error. A reset is logged, and becomes -EIO.
 */
int spi_nor_access_end(struct spi_nor *nor, enum spi_nor_access_type type, int ret)
{
	int fault;

	if (ret >= 0 && spi_nor_has_recovery(nor)) {
		fault = spi_nor_check_reset(nor);
		if (fault)
			ret = fault;
	}

	return spi_nor_access_end_no_check(nor, type, ret);
}
