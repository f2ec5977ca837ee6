// SPDX-License-Identifier: GPL-2.0
/* How far the driver can trust a flash, and how it gets that trust back after a fault. */

#include <linux/delay.h>

#include "../lifetime/lifetime.h"
#include "../wakeup/wakeup.h"
#include "recovery.h"

/* A supply that has dipped once may do so again as it recovers. */
#define SPI_NOR_RECOVERY_ATTEMPTS	3

/* Between attempts: long enough for a flash whose supply has just returned to take a write */
#define SPI_NOR_RECOVERY_DELAY_US	2000

/**
 * struct spi_nor_recovery - the state of a flash; it outlives the binding
 * @ops: the part's operations
 * @lock: the chip lock, which guards the bus and all that is known of the flash
 * @state: how far the flash can be trusted
 * @recoveries: how often it has been set up anew
 * @keeps_mark: a short write has left its mark for the next, and none is under way
 */
struct spi_nor_recovery {
	const struct spi_nor_recovery_ops *ops;
	struct mtd_chip_lock lock;
	struct mtd_chip_state state;
	unsigned int recoveries;
	bool keeps_mark;
};

int spi_nor_state_init(struct spi_nor *nor, const struct spi_nor_recovery_ops *ops)
{
	struct spi_nor_recovery *recovery;

	recovery = spi_nor_zalloc(nor, sizeof(*recovery));
	if (!recovery)
		return -ENOMEM;

	recovery->ops = ops;
	rt_mutex_init(&recovery->lock.mutex);
	mtd_chip_init(&recovery->state);
	nor->params->recovery = recovery;

	return 0;
}

const struct spi_nor_recovery_ops *spi_nor_recovery_ops(struct spi_nor *nor)
{
	return nor->params->recovery->ops;
}

struct mtd_chip_lock *spi_nor_chip_lock(struct spi_nor *nor)
{
	return &nor->params->recovery->lock;
}

struct mtd_chip_state *spi_nor_state(struct spi_nor *nor)
{
	return &nor->params->recovery->state;
}

/* Something has failed, so the next access has to find the flash and set it up anew. */
void spi_nor_fault(struct spi_nor *nor)
{
	mtd_chip_fault(spi_nor_state(nor));
}

bool spi_nor_is_set_up(struct spi_nor *nor)
{
	return mtd_chip_is_ready(spi_nor_state(nor));
}

/* Return how often the flash has been set up anew. This needs no lock. */
unsigned int spi_nor_recoveries(struct spi_nor *nor)
{
	return READ_ONCE(nor->params->recovery->recoveries);
}

void spi_nor_log_reset(struct spi_nor *nor)
{
	dev_warn_ratelimited(nor->dev, "the chip has been reset; check its supply\n");
}

/* Return -EPROTO if the flash has been reset. What was read before a 0 is really its data. */
int spi_nor_check_reset(struct spi_nor *nor)
{
	return spi_nor_recovery_ops(nor)->check(nor, false);
}

/* Before a read, make sure that spi_nor_check_reset() will tell of a reset during it. */
int spi_nor_arm(struct spi_nor *nor)
{
	const struct spi_nor_recovery_ops *ops = spi_nor_recovery_ops(nor);

	if (!ops->arm)
		return 0;

	return ops->arm(nor);
}

/* Leave the mark of a write that has ended in force; or take it over for one that begins. */
void spi_nor_keep_mark(struct spi_nor *nor, bool keep)
{
	nor->params->recovery->keeps_mark = keep;
}

bool spi_nor_mark_is_kept(struct spi_nor *nor)
{
	struct spi_nor_recovery *recovery = nor->params->recovery;

	return recovery->keeps_mark && spi_nor_is_set_up(nor) && recovery->ops->is_marked(nor);
}

static int spi_nor_unmark(struct spi_nor *nor)
{
	const struct spi_nor_recovery_ops *ops = spi_nor_recovery_ops(nor);
	int ret;

	/* A flash that has been reset needs all its settings again, and in the right order. */
	ret = ops->check_mark(nor);
	if (ret)
		return ret;

	return ops->mark(nor, false);
}

/* Take off a mark that has been kept. After a failure, the recovery does that. */
void spi_nor_drop_mark(struct spi_nor *nor)
{
	int ret = 0;

	if (spi_nor_mark_is_kept(nor))
		ret = spi_nor_unmark(nor);
	spi_nor_keep_mark(nor, false);

	if (ret == -EPROTO)
		spi_nor_log_reset(nor);
	if (ret)
		spi_nor_fault(nor);
}

/* Undo what reads and short writes have left for the next. */
void spi_nor_disarm(struct spi_nor *nor)
{
	const struct spi_nor_recovery_ops *ops = spi_nor_recovery_ops(nor);

	spi_nor_drop_mark(nor);
	if (!ops->disarm || !spi_nor_is_set_up(nor))
		return;

	if (ops->disarm(nor))
		spi_nor_fault(nor);
}

/* Make one attempt to find the flash in whatever state it is, and to give it its settings. */
int spi_nor_reconnect(struct spi_nor *nor)
{
	const struct spi_nor_mode_hooks *modes = nor->params->hooks.modes;
	int ret;

	ret = spi_nor_find(nor);
	if (ret)
		return ret;

	ret = spi_nor_recovery_ops(nor)->setup(nor, false);
	if (ret || !modes)
		return ret;

	return modes->restore(nor);
}

/* Find the flash and set it up again, in several attempts. Return 0, or -EIO, which is logged. */
int spi_nor_recover(struct spi_nor *nor)
{
	const struct spi_nor_mode_hooks *modes = nor->params->hooks.modes;
	struct spi_nor_recovery *recovery = nor->params->recovery;
	unsigned int attempt;
	int ret;

	recovery->recoveries++;
	for (attempt = 1; ; attempt++) {
		ret = spi_nor_reconnect(nor);
		if (!ret)
			ret = recovery->ops->check(nor, true);
		if (!ret || ret == -ETIMEDOUT || attempt == SPI_NOR_RECOVERY_ATTEMPTS)
			break;
		fsleep(SPI_NOR_RECOVERY_DELAY_US);
	}

	mtd_chip_set_unless(&recovery->state, MTD_CHIP_READY, ret);
	if (modes)
		modes->report(nor, ret);
	if (!ret)
		return 0;

	dev_err_ratelimited(nor->dev, "lost the chip (%pe); check its supply\n", ERR_PTR(ret));

	return -EIO;
}

/* Log that the first setup has failed, and return @error. */
int spi_nor_setup_error(struct spi_nor *nor, int error)
{
	return dev_err_probe(nor->dev, error, "cannot set up the chip; check the wiring\n");
}

/* Drop the chip lock for a time, or with 0 just to let waiters in. Anything may change. */
void spi_nor_pause(struct spi_nor *nor, u32 us)
{
	mtd_chip_unlock(spi_nor_chip_lock(nor));
	if (us)
		usleep_range(us, us + us / 8);
	else
		cond_resched();
	mtd_chip_lock(spi_nor_chip_lock(nor));
}

/* The same within a write or an erase. Return -EIO if a reader has met a fault meanwhile. */
int spi_nor_yield(struct spi_nor *nor, u32 us)
{
	struct spi_nor_recovery *recovery = nor->params->recovery;
	unsigned int recoveries = recovery->recoveries;

	spi_nor_pause(nor, us);
	if (!spi_nor_is_set_up(nor) || recovery->recoveries != recoveries)
		return -EIO;

	return 0;
}
