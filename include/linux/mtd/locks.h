/* SPDX-License-Identifier: GPL-2.0 */
/*
 * MTD's locks, on a chip that protects only one range out of a table. Tools unlock any block
 * that they are about to write. The chip then protects what it can of the rest, and the driver
 * refuses writes to the remainder: the volatile locks.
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

/**
 * struct mtd_locks - what a driver knows of the locks, beyond the chip's own protection
 * @dev: the device that messages name
 * @table: the ranges that the chip can protect
 * @size: the chip's size
 * @volatile_only: the board wants no lock to be stored in the chip
 * @kept: the volatile locks. After a failed change they may overlap the chip's range.
 * @broken: while there are any, the range that the chip had before an unlock broke it up
 * @oldest: the range that it had before locks extended it, which is often a boot loader
 * @warned: the log has said that some locks are volatile
 * @refusals: limits the messages about refused requests
 */
struct mtd_locks {
	struct device *dev;
	const struct mtd_range_table *table;
	u32 size;
	bool volatile_only;
	struct mtd_range_set *kept;
	struct mtd_range broken;
	struct mtd_range oldest;
	bool warned;
	struct ratelimit_state refusals;
};

/**
 * struct mtd_lock_change - a lock or an unlock that is under way
 * @range: what the request names
 * @lock: it is a lock
 * @from: what the chip protects now
 * @hardware: hardware write protection is on, so no lock may become volatile
 * @store: the chip has to be given @to, which is then a row of the table
 * @to: what it is to protect
 * @before: all that is locked now
 * @after: all that is to be locked
 * @kept: the part of that which is not in @to
 *
 * The driver fills in the first four, and leaves the others zero for mtd_locks_plan().
 */
struct mtd_lock_change {
	struct mtd_range range;
	bool lock;
	struct mtd_range from;
	bool hardware;
	bool store;
	struct mtd_range to;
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
	locks->oldest = (struct mtd_range) {};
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

/*
 * The largest row of the table that holds @keep, and that the chip may be given. Of two equal
 * ones the lower, where boot loaders are.
 */
static inline struct mtd_range __mtd_locks_largest(const struct mtd_locks *locks,
						   const struct mtd_lock_change *change,
						   struct mtd_range keep)
{
	struct mtd_range best = {}, row;
	unsigned int level;

	for (level = 0; level < locks->table->nr_levels; level++) {
		row = locks->table->range(locks->size, level);
		if (!mtd_range_set_contains(change->after, row) || !mtd_range_contains(row, keep))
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

/*
 * A hole in a wholly locked chip leaves a choice of two ends. The larger is taken, unless that
 * would take the chip's protection away from what it had first.
 */
static inline struct mtd_range __mtd_locks_choose(const struct mtd_locks *locks,
						  const struct mtd_lock_change *change)
{
	struct mtd_range row = __mtd_locks_largest(locks, change, locks->oldest);

	if (row.len)
		return row;

	return __mtd_locks_largest(locks, change, (struct mtd_range) {});
}

/* Does a lock that is in the chip become volatile? */
static inline bool __mtd_lock_change_weakens(const struct mtd_lock_change *change)
{
	return mtd_range_set_overlap(change->kept, change->from);
}

static inline bool __mtd_locks_allow(const struct mtd_locks *locks,
				     const struct mtd_lock_change *change)
{
	if (!change->store || !change->kept->nr)
		return true;
	if (!change->lock)
		return !change->hardware || !__mtd_lock_change_weakens(change);
	if (change->hardware)
		return false;

	/* A range that was opened block by block can be closed again in the same way. */
	return mtd_range_set_nr(locks->kept) && mtd_range_contains(locks->broken, change->range);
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

/**
 * mtd_locks_plan() - share out the locks that a request leaves between chip and driver
 * @locks: the locks, which stay as they are
 * @change: the request; receives the plan
 *
 * mtd_locks_finish() must follow, even after an error.
 *
 * Return: 0, -EINVAL if the request is refused since the chip cannot do just that, or -ENOMEM.
 */
static inline int mtd_locks_plan(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	change->before = mtd_range_set_change(locks->kept, change->from, true);
	if (!change->before)
		return -ENOMEM;

	change->after = mtd_range_set_change(change->before, change->range, change->lock);
	if (!change->after)
		return -ENOMEM;

	if (change->lock)
		change->store = !locks->volatile_only;
	else
		change->store = mtd_range_overlap(change->from, change->range);

	change->to = change->from;
	if (change->store)
		change->to = __mtd_locks_choose(locks, change);

	change->kept = mtd_range_set_change(change->after, change->to, false);
	if (!change->kept)
		return -ENOMEM;

	if (__mtd_locks_allow(locks, change))
		return 0;

	__mtd_locks_log_refusal(locks, change);
	kvfree(change->kept);
	change->kept = NULL;

	return -EINVAL;
}

static inline void __mtd_locks_commit(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	struct mtd_range_name span;

	if (!change->lock && mtd_range_overlap(locks->oldest, change->range))
		locks->oldest = (struct mtd_range) {};
	if (change->lock && !locks->oldest.len && !mtd_range_set_nr(locks->kept))
		locks->oldest = change->from;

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
	if (!mtd_range_set_nr(locks->kept))
		locks->broken = change->from;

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
