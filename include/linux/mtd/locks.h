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

#include <linux/device.h>
#include <linux/mtd/range-set.h>
#include <linux/property.h>
#include <linux/ratelimit.h>
#include <linux/sched.h>
#include <linux/sizes.h>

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

static inline void mtd_locks_init(struct mtd_locks *locks, struct device *dev,
				  const struct mtd_range_table *table, u32 size)
{
	locks->dev = dev;
	locks->table = table;
	locks->size = size;
	locks->volatile_only = device_property_read_bool(dev, "volatile-locks");
	ratelimit_default_init(&locks->refusals);
	ratelimit_set_flags(&locks->refusals, RATELIMIT_MSG_ON_RELEASE);
}

/* Drop the volatile locks: the chip's range has been replaced, or the driver is leaving. */
static inline void mtd_locks_clear(struct mtd_locks *locks)
{
	kvfree(locks->kept);
	locks->kept = NULL;
}

/* Return the present task's unlock that no lock has followed yet, or NULL. */
static inline struct mtd_last_unlock *__mtd_locks_own_unlock(struct mtd_locks *locks)
{
	unsigned int i;

	for (i = 0; i < MTD_LOCKS_NR_UNLOCKS; i++)
		if (locks->unlocks[i].pid == current->pid)
			return &locks->unlocks[i];

	return NULL;
}

/* Call this for each write or erase that a user asks for, even one that is then refused. */
static inline void mtd_locks_note_write(struct mtd_locks *locks)
{
	struct mtd_last_unlock *unlock = __mtd_locks_own_unlock(locks);

	if (unlock)
		unlock->written = true;
}

/* Does a volatile lock forbid a write to @range? */
static inline bool mtd_locks_forbid(const struct mtd_locks *locks, struct mtd_range range)
{
	return mtd_range_set_overlap(locks->kept, range);
}

/* Is all of @range locked, if the chip protects @protected? */
static inline bool mtd_locks_cover(const struct mtd_locks *locks, struct mtd_range protected,
				   struct mtd_range range)
{
	struct mtd_range in_chip = mtd_range_intersect(protected, range);
	u32 kept = mtd_range_set_overlap(locks->kept, range);
	u32 both = mtd_range_set_overlap(locks->kept, in_chip);

	return in_chip.len + kept - both == range.len;
}

/* Fill a sysfs file with the locks that lie outside @protected. Return its length, or an error. */
static inline int mtd_locks_emit(const struct mtd_locks *locks, struct mtd_range protected,
				 char *buf)
{
	struct mtd_range_set *set;
	int len;

	set = mtd_range_set_change(locks->kept, protected, false);
	if (!set)
		return -ENOMEM;

	len = mtd_range_set_emit(set, buf);
	kvfree(set);

	return len;
}

/* The largest row that the chip may be given. Of two equals the lower, where boot loaders are. */
static inline struct mtd_range __mtd_locks_largest(const struct mtd_locks *locks,
						   const struct mtd_lock_change *change)
{
	struct mtd_range best = {}, row;
	unsigned int level;

	for (level = 0; level < locks->table->nr_levels; level++) {
		row = locks->table->range(locks->size, level);
		if (!mtd_range_set_contains(change->after, row))
			continue;
		if (locks->volatile_only && !mtd_range_contains(change->from, row))
			continue;
		if (row.len > best.len || (row.len == best.len && row.start < best.start))
			best = row;
	}

	return best;
}

/* The smallest row that holds all of @set. */
static inline struct mtd_range __mtd_locks_smallest_around(const struct mtd_locks *locks,
							   const struct mtd_range_set *set)
{
	struct mtd_range span = mtd_range_set_span(set, 0), best = { 0, locks->size }, row;
	unsigned int level;

	for (level = 0; level < locks->table->nr_levels; level++) {
		row = locks->table->range(locks->size, level);
		if (mtd_range_contains(row, span) && row.len < best.len)
			best = row;
	}

	return best;
}

/* Does a lock that is in the chip become volatile? */
static inline bool __mtd_lock_change_weakens(const struct mtd_lock_change *change)
{
	return mtd_range_set_overlap(change->kept, change->from);
}

/* Without volatile-locks the chip has to hold every lock. So it has while WP# guards them. */
static inline bool __mtd_locks_fit(const struct mtd_locks *locks,
				   const struct mtd_lock_change *change)
{
	if (!locks->volatile_only)
		return !change->store || !change->kept->nr;

	return !change->guarded || !__mtd_lock_change_weakens(change);
}

struct mtd_range_name {
	char text[sizeof("0xffffffff-0xffffffff")];
};

/* In a message, a range is its first and its last byte. */
static inline const char *__mtd_range_name(struct mtd_range_name *name, struct mtd_range range)
{
	if (!range.len)
		return "nothing";

	snprintf(name->text, sizeof(name->text), "0x%x-0x%x", range.start,
		 mtd_range_end(range) - 1);

	return name->text;
}

static inline void __mtd_locks_log_refusal(struct mtd_locks *locks,
					   const struct mtd_lock_change *change)
{
	struct mtd_range around = __mtd_locks_smallest_around(locks, change->after);
	struct mtd_range_name asked, less, more;

	if (!__ratelimit(&locks->refusals))
		return;

	dev_notice(locks->dev, "cannot %s just %s; the nearest that the chip can protect is %s or %s\n",
		   change->lock ? "lock" : "unlock", __mtd_range_name(&asked, change->range),
		   __mtd_range_name(&less, change->to), __mtd_range_name(&more, around));
}

/*
 * fw_setenv unlocks, writes and locks on every save, whether or not anything was locked. That
 * must not lock it or an updater out. So such a lock only puts the guard back as it was. If the
 * range was open, the lock is stored only if the range is by itself a row of at least 64 KiB:
 * the next unlock can free that, and the kernel's own spi-nor would store it too.
 */
static inline int __mtd_locks_plan_lock(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	struct mtd_last_unlock *unlock = __mtd_locks_own_unlock(locks);
	bool relock = unlock && unlock->written && mtd_range_same(unlock->range, change->range);
	struct mtd_range_name name;

	if (unlock)
		unlock->pid = 0;
	if (locks->volatile_only)
		return 0;

	change->store = true;
	if (!change->guarded)
		change->set_guard = relock ? unlock->was_guarded : change->can_guard;
	if (!relock || !unlock->was_open)
		return 0;

	if (change->range.len >= SZ_64K &&
	    mtd_range_table_find(locks->table, locks->size, change->range) >= 0)
		return 0;

	if (__ratelimit(&locks->refusals))
		dev_notice(locks->dev, "not locking %s, which was open before its writer unlocked it; to lock on purpose, use flash_lock\n",
			   __mtd_range_name(&name, change->range));

	return -EINVAL;
}

static inline void __mtd_locks_plan_unlock(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	struct mtd_last_unlock *unlock = __mtd_locks_own_unlock(locks);

	if (!unlock)
		unlock = &locks->unlocks[locks->next_unlock++ % MTD_LOCKS_NR_UNLOCKS];

	change->store = mtd_range_overlap(change->from, change->range);
	*unlock = (struct mtd_last_unlock) {
		.pid = current->pid,
		.range = change->range,
		.was_open = !change->store,
		.was_guarded = change->guarded,
	};
}

/**
 * mtd_locks_plan() - work out what the chip and the driver are to hold after a request
 * @locks: the locks
 * @change: the request; receives the plan
 *
 * mtd_locks_finish() must follow, even after an error.
 *
 * Return: 0, -EINVAL if the request is refused, which has been logged, or -ENOMEM.
 */
static inline int mtd_locks_plan(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	int ret = 0;

	if (change->lock)
		ret = __mtd_locks_plan_lock(locks, change);
	else
		__mtd_locks_plan_unlock(locks, change);
	if (ret)
		return ret;

	change->before = mtd_range_set_change(locks->kept, change->from, true);
	if (!change->before)
		return -ENOMEM;

	change->after = mtd_range_set_change(change->before, change->range, change->lock);
	if (!change->after)
		return -ENOMEM;

	change->to = change->from;
	if (change->store)
		change->to = __mtd_locks_largest(locks, change);
	change->clear_guard = change->from.len && !change->to.len;

	change->kept = mtd_range_set_change(change->after, change->to, false);
	if (!change->kept)
		return -ENOMEM;

	if (__mtd_locks_fit(locks, change))
		return 0;

	__mtd_locks_log_refusal(locks, change);
	kvfree(change->kept);
	change->kept = NULL;

	return -EINVAL;
}

static inline void __mtd_locks_commit(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	struct mtd_range_name span;

	if (!locks->warned && __mtd_lock_change_weakens(change)) {
		dev_notice(locks->dev, "the locks in %s would not outlast a power cut now; see volatile_ranges\n",
			   __mtd_range_name(&span, mtd_range_set_span(change->kept, 0)));
		locks->warned = true;
	}

	swap(locks->kept, change->kept);
}

/**
 * mtd_locks_finish() - end a lock or an unlock
 * @locks: the locks
 * @change: the plan
 * @ret: 0 if the chip is known to protect what the plan says, or an error code
 *
 * Return: @ret.
 */
static inline int mtd_locks_finish(struct mtd_locks *locks, struct mtd_lock_change *change, int ret)
{
	/* After a failure the chip may have either range, so keep all that it might have lost. */
	if (!ret)
		__mtd_locks_commit(locks, change);
	else if (__mtd_lock_change_weakens(change))
		swap(locks->kept, change->before);

	kvfree(change->before);
	kvfree(change->after);
	kvfree(change->kept);

	return ret;
}

#endif /* __LINUX_MTD_LOCKS_H */
