/* SPDX-License-Identifier: GPL-2.0 */
/* Taking turns at a chip whose lock is given up between the pieces of long work. */
#ifndef __LINUX_MTD_TURNS_H
#define __LINUX_MTD_TURNS_H

#include <linux/atomic.h>
#include <linux/delay.h>
#include <linux/mutex.h>

/* A waiter that gets no processor must not hold up the others for long. */
#define MTD_TURN_NAPS	4

/**
 * struct mtd_turns - the queue for a mutex
 * @arrived: counts the tasks that have called mtd_take_turn()
 * @served: and those that have got the mutex there
 */
struct mtd_turns {
	atomic_t arrived;
	atomic_t served;
};

/* Return whether any task is waiting for its turn. */
static inline bool mtd_turn_is_awaited(const struct mtd_turns *turns)
{
	return atomic_read(&turns->arrived) != atomic_read(&turns->served);
}

/**
 * mtd_take_turn() - lock a mutex, after those who came before
 * @lock: the mutex
 * @turns: its queue
 *
 * An unlock only wakes a waiter. A task that comes straight back would find the mutex free and
 * take it again, and the waiter would lose its turn. So sleep until that one has run.
 */
static inline void mtd_take_turn(struct mutex *lock, struct mtd_turns *turns)
{
	u32 place = atomic_fetch_inc(&turns->arrived);
	unsigned int naps;
	s32 ahead;

	for (naps = 0; naps < MTD_TURN_NAPS; naps++) {
		ahead = place - atomic_read(&turns->served);
		if (ahead <= 0 || mutex_is_locked(lock))
			break;
		usleep_range(10, 20);
	}

	mutex_lock(lock);
	atomic_inc(&turns->served);
}

#endif /* __LINUX_MTD_TURNS_H */
