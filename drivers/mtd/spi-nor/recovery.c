// SPDX-License-Identifier: GPL-2.0
/*
 * A dip in the supply resets a flash. It then ignores commands that need a volatile setting, or
 * takes them for others, and no error shows on the bus. So each request ends with a check. If
 * that fails, the flash is found and set up again, and the request is repeated.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/mtd/spi-nor.h>
#include <linux/sched/mm.h>

#include "core.h"
#include "modes.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* How often a request, or the setup of the flash, is tried */
#define SPI_NOR_TRIES		4

/* Long enough for a flash whose supply has just returned to take a write */
#define SPI_NOR_RETRY_US	2000

/* Only a caller that holds up the resume itself waits this long for it. */
#define SPI_NOR_RESUME_TIMEOUT	(60 * HZ)

static int spi_nor_set_up(struct spi_nor *nor)
{
	struct spi_nor_recovery *recovery = &nor->params->recovery;
	int ret;

	if (!recovery->reselect) {
		ret = spi_nor_enter_mode(nor);
		/* A flash that now refuses the settings of its mode gets another mode. */
		if (ret != -EPERM)
			return ret;
	}

	ret = spi_nor_select_mode(nor);
	recovery->reselect = ret;

	return ret;
}

/**
 * spi_nor_recover() - find a flash in whatever state it is, and give it its settings and mode
 * @nor: the flash
 *
 * Return: 0, -ETIMEDOUT if it stays busy, or -EIO. A failure is logged.
 */
int spi_nor_recover(struct spi_nor *nor)
{
	/* A file system on this very flash may be writing in order to free memory. */
	unsigned int noio_flags = memalloc_noio_save();
	unsigned int tries;
	int ret;

	for (tries = 1; ; tries++) {
		ret = spi_nor_find(nor, nor->params->modes->ops->busy_ms);
		if (ret == -EPROTO || ret == -ETIMEDOUT)
			break;
		if (!ret)
			ret = spi_nor_set_up(nor);
		if (!ret || tries == SPI_NOR_TRIES)
			break;
		fsleep(SPI_NOR_RETRY_US);
	}
	memalloc_noio_restore(noio_flags);

	trace_spi_nor_mode(nor, ret);
	nor->params->recovery.lost = ret;
	if (!ret)
		return 0;

	dev_err_ratelimited(nor->dev, "lost the chip (%pe); check its supply\n", ERR_PTR(ret));

	return ret == -ETIMEDOUT ? ret : -EIO;
}

/* After any @error but a refusal, the state of the flash is unknown. Return the code for users. */
int spi_nor_note_error(struct spi_nor *nor, int error)
{
	if (error >= 0 || error == -EROFS || error == -EPERM || error == -EINVAL ||
	    error == -ENODEV || error == -ENOMEM || error == -EOPNOTSUPP)
		return error;

	nor->params->recovery.lost = true;
	if (error == -EPROTO)
		dev_warn_ratelimited(nor->dev, "the chip has been reset; check its supply\n");
	if (error != -ETIMEDOUT && error != -EBUSY)
		return -EIO;

	dev_err_ratelimited(nor->dev, "the chip or the controller stays busy; check its supply\n");

	return -ETIMEDOUT;
}

/* Make sure that the flash has its settings now, and not only as far as the driver knows. */
int spi_nor_refresh(struct spi_nor *nor)
{
	struct spi_nor_recovery *recovery = &nor->params->recovery;

	if (!recovery->lost && !spi_nor_note_error(nor, recovery->ops->check(nor)))
		return 0;

	return spi_nor_recover(nor);
}

/* Lock the flash for the use of its registers. spi_nor_end_access() follows, unless this fails. */
int spi_nor_begin_access(struct spi_nor *nor)
{
	int ret;

	ret = spi_nor_lock_flash(nor);
	if (ret)
		return ret;

	ret = spi_nor_refresh(nor);
	if (ret)
		spi_nor_unlock_flash(nor);

	return ret;
}

/* Unlock the flash after an access whose outcome is @ret. Return the code for users. */
int spi_nor_end_access(struct spi_nor *nor, int ret)
{
	ret = spi_nor_note_error(nor, ret);
	spi_nor_unlock_flash(nor);

	return ret;
}

/* Return the outcome of a request that has met @error, or whose check has returned @check. */
static int spi_nor_fail_request(struct spi_nor *nor, int error, int check)
{
	if (!check)
		return spi_nor_note_error(nor, error == -ETIMEDOUT ? error : -EIO);

	return spi_nor_note_error(nor, check) == -ETIMEDOUT ? -ETIMEDOUT : -EAGAIN;
}

/**
 * spi_nor_check_request() - at the end of a request, check for a reset
 * @nor: the flash
 * @error: the outcome so far
 *
 * Return: 0, -EAGAIN if the request has to be repeated, or another negative error code.
 */
int spi_nor_check_request(struct spi_nor *nor, int error)
{
	const struct spi_nor_recovery_ops *ops = nor->params->recovery.ops;
	int check;

	if (!ops || error == -EROFS || error == -ENODEV)
		return error;

	/* A bus error may have left the flash at work, and it takes no other command then. */
	if (error && error != -ETIMEDOUT)
		spi_nor_wait_till_ready(nor);

	check = ops->check(nor);

	return error || check ? spi_nor_fail_request(nor, error, check) : 0;
}

/* The same for a read, which has returned @data. */
int spi_nor_check_read_request(struct spi_nor *nor, int error, const u8 *data, size_t len)
{
	const struct spi_nor_recovery_ops *ops = nor->params->recovery.ops;
	int check;

	if (error || !ops || !ops->check_read)
		return spi_nor_check_request(nor, error);

	check = ops->check_read(nor, data, len);

	return check ? spi_nor_fail_request(nor, 0, check) : 0;
}

/**
 * spi_nor_wait_for_resume() - keep a request from the flash while the system is suspended
 * @nor: the flash
 *
 * Kernel threads go on with I/O during system suspend, and an error would make UBI read-only.
 *
 * Return: true if it has dropped &spi_nor.lock for that, and the system has resumed.
 */
bool spi_nor_wait_for_resume(struct spi_nor *nor)
{
	struct spi_nor_recovery *recovery = &nor->params->recovery;
	bool resumed;

	if (!recovery->suspended)
		return false;

	mutex_unlock(&nor->lock);
	resumed = wait_event_timeout(recovery->resumed, !READ_ONCE(recovery->suspended),
				     SPI_NOR_RESUME_TIMEOUT);
	mutex_lock(&nor->lock);

	return resumed;
}

void spi_nor_end_suspend(struct spi_nor *nor)
{
	WRITE_ONCE(nor->params->recovery.suspended, false);
	wake_up_all(&nor->params->recovery.resumed);
}

/* Return whether a request that has ended with *@ret gets another try. */
static bool spi_nor_should_repeat(int *ret, unsigned int *tries)
{
	if (*ret != -EAGAIN)
		return false;

	*ret = -EIO;

	return ++*tries < SPI_NOR_TRIES;
}

static int spi_nor_checked_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
				u_char *buf)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	unsigned int tries = 0;
	int ret;

	do {
		ret = spi_nor_read(mtd, from, len, retlen, buf);
		if (ret)
			*retlen = 0;
	} while (spi_nor_should_repeat(&ret, &tries));
	trace_spi_nor_read(nor->dev, from, len, *retlen, ret);

	return ret;
}

static int spi_nor_checked_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
				 const u_char *buf)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	unsigned int tries = 0;
	int ret;

	do {
		ret = spi_nor_write(mtd, to, len, retlen, buf);
		/* Only the check at the end shows that any byte is stored. */
		if (ret)
			*retlen = 0;
	} while (spi_nor_should_repeat(&ret, &tries));
	trace_spi_nor_write(nor->dev, to, len, *retlen, ret);

	return ret;
}

static int spi_nor_checked_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	unsigned int tries = 0;
	int ret;

	do {
		ret = spi_nor_erase(mtd, instr);
	} while (spi_nor_should_repeat(&ret, &tries));
	trace_spi_nor_erase(nor->dev, instr->addr, instr->len, ret ? 0 : instr->len, ret);

	return ret;
}

/* Leave the flash to firmware; see &spi_nor_recovery_ops.release. The next use sets it up again. */
void spi_nor_release(struct spi_nor *nor, bool for_good)
{
	struct spi_nor_recovery *recovery = &nor->params->recovery;
	unsigned int tries;
	int ret = -EIO;

	/* One bus error must not leave a board that cannot boot. */
	for (tries = 0; ret && tries < 2; tries++) {
		if (recovery->lost || recovery->ops->check(nor))
			spi_nor_find(nor, nor->params->modes->ops->busy_ms);

		ret = recovery->ops->release(nor, for_good);
		recovery->lost = true;
	}

	if (ret)
		dev_warn(nor->dev, "cannot reset the chip (%pe); it may need a power cycle\n",
			 ERR_PTR(ret));
}

/*
 * At shutdown or removal, put the flash in its power-on state. Requests still work after that,
 * since pstore writes its record of a shutdown after the devices have been shut down.
 */
void spi_nor_hand_back(struct spi_nor *nor)
{
	struct spi_nor_recovery *recovery = &nor->params->recovery;

	if (!recovery->ops)
		return;

	guard(mutex)(&nor->lock);

	spi_nor_end_suspend(nor);
	spi_nor_prepare(nor);
	spi_nor_release(nor, true);
	recovery->handed_back = true;
}

/* After a probe that fails or is deferred, firmware has to be able to read the flash. */
static void spi_nor_undo_probe(void *data)
{
	struct spi_nor *nor = data;

	guard(mutex)(&nor->lock);

	if (!nor->params->recovery.handed_back)
		spi_nor_release(nor, false);
}

/**
 * spi_nor_recovery_init() - set a flash up for the first time, and have its requests checked
 * @nor: the flash, from its post_scan fixup and after spi_nor_modes_init()
 * @ops: its operations
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_recovery_init(struct spi_nor *nor, const struct spi_nor_recovery_ops *ops)
{
	struct spi_nor_recovery *recovery = &nor->params->recovery;
	int ret;

	recovery->ops = ops;
	init_waitqueue_head(&recovery->resumed);
	nor->mtd._read = spi_nor_checked_read;
	nor->mtd._write = spi_nor_checked_write;
	nor->mtd._erase = spi_nor_checked_erase;
	/* The core would reset the flash before mtdblock has written out its cache. */
	nor->flags &= ~SNOR_F_SOFT_RESET;

	ret = devm_add_action(nor->dev, spi_nor_undo_probe, nor);
	if (ret)
		return ret;

	ret = spi_nor_select_mode(nor);
	trace_spi_nor_mode(nor, ret);
	recovery->lost = ret;
	if (ret)
		return dev_err_probe(nor->dev, ret, "cannot set up the chip\n");

	return 0;
}
