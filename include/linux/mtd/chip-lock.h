/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The lock of a chip. Long requests give it up between pieces, and yield the processor only then.
 *
 * It has priority inheritance, so a real-time task waits for one piece at most. It is handed to
 * waiters of equal priority in the order of their arrival. Memory that is allocated under it
 * starts no I/O, since a file system on this very chip might need the lock for that.
 */
#ifndef __LINUX_MTD_CHIP_LOCK_H
#define __LINUX_MTD_CHIP_LOCK_H

#include <linux/atomic.h>
#include <linux/cleanup.h>
#include <linux/rtmutex.h>
#include <linux/sched/mm.h>

/**
 * struct mtd_chip_lock - the lock of a chip
 * @mutex: the lock itself
 * @waiters: how many tasks are waiting for it
 * @noio_flags: the holder's allocation flags from before
 */
struct mtd_chip_lock {
	struct rt_mutex mutex;
	atomic_t waiters;
	unsigned int noio_flags;
};

static inline void mtd_chip_lock(struct mtd_chip_lock *lock)
{
	atomic_inc(&lock->waiters);
	rt_mutex_lock(&lock->mutex);
	atomic_dec(&lock->waiters);
	lock->noio_flags = memalloc_noio_save();
}

static inline void mtd_chip_unlock(struct mtd_chip_lock *lock)
{
	memalloc_noio_restore(lock->noio_flags);
	rt_mutex_unlock(&lock->mutex);
}

DEFINE_GUARD(mtd_chip, struct mtd_chip_lock *, mtd_chip_lock(_T), mtd_chip_unlock(_T))

/* Return whether the holder should end its piece: another task wants the chip or the processor. */
static inline bool mtd_chip_lock_needbreak(const struct mtd_chip_lock *lock)
{
	return atomic_read(&lock->waiters) || need_resched();
}

#endif /* __LINUX_MTD_CHIP_LOCK_H */
