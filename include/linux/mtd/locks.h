/* SPDX-License-Identifier: GPL-2.0 */
/*
 * MTD's locks, on a chip that protects only one range out of a table.
 *
 * By default every lock is stored in the chip, and a request that the table cannot express is
 * refused. On a board with "volatile-locks" the driver keeps the locks instead, in any shape.
 *
 * A driver calls mtd_locks_plan(), gives the chip its new range, and calls mtd_locks_finish().
 * It holds its lock on the chip throughout, and for every other call here.
 */
#ifndef __LINUX_MTD_LOCKS_H
#define __LINUX_MTD_LOCKS_H

#include <linux/mtd/range.h>
#include <linux/ratelimit_types.h>
#include <linux/types.h>

struct device;
struct mtd_range_set;

/* So many tasks can be between an unlock and its lock at once. */
#define MTD_LOCKS_NR_UNLOCKS	8

/**
 * struct mtd_last_unlock - a task's latest unlock, by which a lock that follows it is judged
 * @pid: the task that asked for it, or 0 once that task has locked something
 * @range: what it named
 * @was_open: none of @range was protected
 * @was_guarded: the guard bit was set
 * @written: the task has written or erased since
 */
struct mtd_last_unlock {
	pid_t pid;
	struct mtd_range range;
	bool was_open;
	bool was_guarded;
	bool written;
};

/**
 * struct mtd_locks - what a driver knows of the locks, beyond the chip's own protection
 * @dev: the device that messages name
 * @table: the ranges that the chip can protect
 * @size: the chip's size
 * @volatile_only: the board wants no lock to be stored in the chip
 * @kept: the volatile locks. After a failed unlock they may overlap the chip's range.
 * @unlocks: the latest unlock of each of the last tasks
 * @next_unlock: counts the tasks that have been given one of those
 * @warned: the log has said that a stored lock has become volatile
 * @refusals: limits the messages about refused requests
 */
struct mtd_locks {
	struct device *dev;
	const struct mtd_range_table *table;
	u32 size;
	bool volatile_only;
	struct mtd_range_set *kept;
	struct mtd_last_unlock unlocks[MTD_LOCKS_NR_UNLOCKS];
	unsigned int next_unlock;
	bool warned;
	struct ratelimit_state refusals;
};

/**
 * struct mtd_lock_change - a lock or an unlock that is under way
 * @range: what the request names
 * @lock: it is a lock
 * @from: what the chip protects now
 * @guarded: its guard bit is set
 * @can_guard: the board uses the pin as WP#, so a lock should set the guard
 * @store: the chip has to be given @to, which is then a row of the table
 * @to: what it is to protect
 * @set_guard: the chip's guard bit has to be set
 * @clear_guard: or cleared
 * @before: all that is locked now
 * @after: all that is to be locked
 * @kept: the part of that which is not in @to
 *
 * The driver fills in the first five, and leaves the others zero for mtd_locks_plan().
 */
struct mtd_lock_change {
	struct mtd_range range;
	bool lock;
	struct mtd_range from;
	bool guarded;
	bool can_guard;
	bool store;
	struct mtd_range to;
	bool set_guard;
	bool clear_guard;
	struct mtd_range_set *before;
	struct mtd_range_set *after;
	struct mtd_range_set *kept;
};

void mtd_locks_init(struct mtd_locks *locks, struct device *dev,
		    const struct mtd_range_table *table, u32 size);
void mtd_locks_clear(struct mtd_locks *locks);
void mtd_locks_note_write(struct mtd_locks *locks);
bool mtd_locks_forbid(const struct mtd_locks *locks, struct mtd_range range);
bool mtd_locks_cover(const struct mtd_locks *locks, struct mtd_range protected,
		     struct mtd_range range);
int mtd_locks_emit(const struct mtd_locks *locks, struct mtd_range protected, char *buf);
int mtd_locks_plan(struct mtd_locks *locks, struct mtd_lock_change *change);
int mtd_locks_finish(struct mtd_locks *locks, struct mtd_lock_change *change, int ret);

#endif /* __LINUX_MTD_LOCKS_H */
