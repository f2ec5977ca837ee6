// SPDX-License-Identifier: GPL-2.0
/* Ranges of a chip, sets of ranges, and the rules for MTD's locks; see <linux/mtd/locks.h>. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/kstrtox.h>
#include <linux/limits.h>
#include <linux/mm.h>
#include <linux/mtd/locks.h>
#include <linux/mtd/range.h>
#include <linux/overflow.h>
#include <linux/property.h>
#include <linux/ratelimit.h>
#include <linux/sched.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

u32 mtd_range_end(struct mtd_range range)
{
	return range.start + range.len;
}
EXPORT_SYMBOL_GPL(mtd_range_end);

bool mtd_range_same(struct mtd_range a, struct mtd_range b)
{
	return a.len == b.len && (!a.len || a.start == b.start);
}
EXPORT_SYMBOL_GPL(mtd_range_same);

/* The bytes that are in both. */
struct mtd_range mtd_range_intersect(struct mtd_range a, struct mtd_range b)
{
	u32 end = min(mtd_range_end(a), mtd_range_end(b));
	u32 start = max(a.start, b.start);

	return (struct mtd_range) { start, end > start ? end - start : 0 };
}
EXPORT_SYMBOL_GPL(mtd_range_intersect);

/* How many those are. */
u32 mtd_range_overlap(struct mtd_range a, struct mtd_range b)
{
	return mtd_range_intersect(a, b).len;
}
EXPORT_SYMBOL_GPL(mtd_range_overlap);

static bool mtd_range_contains(struct mtd_range range, struct mtd_range part)
{
	return mtd_range_overlap(range, part) == part.len;
}

/* Add @more to *@range. Return false if that would be two pieces. */
static bool mtd_range_add(struct mtd_range *range, struct mtd_range more)
{
	u32 len = range->len + more.len - mtd_range_overlap(*range, more);
	u32 end = max(mtd_range_end(*range), mtd_range_end(more));
	u32 start = min(range->start, more.start);

	if (!range->len)
		*range = more;
	else if (more.len && end - start != len)
		return false;
	else if (more.len)
		*range = (struct mtd_range) { start, len };

	return true;
}

/* In sysfs a range is its offset and its length. */
int mtd_range_emit(char *buf, int at, struct mtd_range range)
{
	return sysfs_emit_at(buf, at, "0x%x 0x%x\n", range.len ? range.start : 0, range.len);
}
EXPORT_SYMBOL_GPL(mtd_range_emit);

int mtd_range_parse(const char *buf, struct mtd_range *range)
{
	char text[32], *len = text, *start;

	if (strscpy(text, buf, sizeof(text)) < 0)
		return -EINVAL;

	start = strsep(&len, " ");
	if (!len || kstrtou32(start, 0, &range->start) || kstrtou32(len, 0, &range->len))
		return -EINVAL;

	return 0;
}
EXPORT_SYMBOL_GPL(mtd_range_parse);

/* Return the first level that protects just @range in a chip of @size bytes, or -EINVAL. */
int mtd_range_table_find(const struct mtd_range_table *table, u32 size, struct mtd_range range)
{
	unsigned int level;

	for (level = 0; level < table->nr_levels; level++)
		if (mtd_range_same(table->range(size, level), range))
			return level;

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(mtd_range_table_find);

/* Fill a sysfs file with each range that can be protected, once. Return its length. */
int mtd_range_table_emit(const struct mtd_range_table *table, u32 size, char *buf)
{
	struct mtd_range range;
	int level, len = 0;

	for (level = 0; level < table->nr_levels; level++) {
		range = table->range(size, level);
		if (range.len && mtd_range_table_find(table, size, range) == level)
			len += mtd_range_emit(buf, len, range);
	}

	return len;
}
EXPORT_SYMBOL_GPL(mtd_range_table_emit);

/**
 * struct mtd_range_set - a set of bytes, to be freed with kvfree()
 * @nr: the number of @ranges
 * @ranges: in ascending order; none is empty, and no two touch
 *
 * A set is never changed in place, and NULL is an empty one.
 */
struct mtd_range_set {
	unsigned int nr;
	struct mtd_range ranges[];
};

static unsigned int mtd_range_set_nr(const struct mtd_range_set *set)
{
	return set ? set->nr : 0;
}

/* How many bytes of @range are in @set. */
static u32 mtd_range_set_overlap(const struct mtd_range_set *set, struct mtd_range range)
{
	unsigned int i;
	u32 len = 0;

	for (i = 0; i < mtd_range_set_nr(set); i++)
		len += mtd_range_overlap(set->ranges[i], range);

	return len;
}

static bool mtd_range_set_contains(const struct mtd_range_set *set, struct mtd_range range)
{
	return mtd_range_set_overlap(set, range) == range.len;
}

/* From the start of range number @first to the end of the last. */
static struct mtd_range mtd_range_set_span(const struct mtd_range_set *set, unsigned int first)
{
	u32 start;

	if (first >= mtd_range_set_nr(set))
		return (struct mtd_range) {};

	start = set->ranges[first].start;

	return (struct mtd_range) { start, mtd_range_end(set->ranges[set->nr - 1]) - start };
}

static void mtd_range_set_append(struct mtd_range_set *set, struct mtd_range range)
{
	if (!range.len)
		return;
	if (!set->nr || !mtd_range_add(&set->ranges[set->nr - 1], range))
		set->ranges[set->nr++] = range;
}

/**
 * mtd_range_set_change() - make a set that differs from another in one range
 * @set: the other one
 * @range: the range
 * @member: whether its bytes are in the new set
 *
 * This starts no I/O, which might need the chip that the caller holds.
 *
 * Return: the new set, or NULL if there is no memory.
 */
static struct mtd_range_set *mtd_range_set_change(const struct mtd_range_set *set,
						  struct mtd_range range, bool member)
{
	struct mtd_range above = { mtd_range_end(range), U32_MAX - mtd_range_end(range) };
	struct mtd_range below = { 0, range.start };
	unsigned int nr = mtd_range_set_nr(set), i;
	struct mtd_range_set *new;

	new = kvzalloc(struct_size(new, ranges, nr + 1), GFP_NOIO);
	if (!new)
		return NULL;

	for (i = 0; i < nr; i++)
		mtd_range_set_append(new, mtd_range_intersect(set->ranges[i], below));
	if (member)
		mtd_range_set_append(new, range);
	for (i = 0; i < nr; i++)
		mtd_range_set_append(new, mtd_range_intersect(set->ranges[i], above));

	return new;
}

/* Fill a sysfs file with a line for each range. If they are too many, the last spans the rest. */
static int mtd_range_set_emit(const struct mtd_range_set *set, char *buf)
{
	const unsigned int max_lines = 128;
	unsigned int i;
	int len = 0;

	for (i = 0; i < mtd_range_set_nr(set); i++) {
		if (i == max_lines - 1)
			return len + mtd_range_emit(buf, len, mtd_range_set_span(set, i));
		len += mtd_range_emit(buf, len, set->ranges[i]);
	}

	return len;
}

void mtd_locks_init(struct mtd_locks *locks, struct device *dev,
		    const struct mtd_range_table *table, u32 size)
{
	locks->dev = dev;
	locks->table = table;
	locks->size = size;
	locks->volatile_only = device_property_read_bool(dev, "volatile-locks");
	ratelimit_default_init(&locks->refusals);
	ratelimit_set_flags(&locks->refusals, RATELIMIT_MSG_ON_RELEASE);
}
EXPORT_SYMBOL_GPL(mtd_locks_init);

/* Drop the volatile locks: the chip's range has been replaced, or the driver is leaving. */
void mtd_locks_clear(struct mtd_locks *locks)
{
	kvfree(locks->kept);
	locks->kept = NULL;
}
EXPORT_SYMBOL_GPL(mtd_locks_clear);

/* Return the present task's unlock that no lock has followed yet, or NULL. */
static struct mtd_last_unlock *mtd_locks_own_unlock(struct mtd_locks *locks)
{
	unsigned int i;

	for (i = 0; i < MTD_LOCKS_NR_UNLOCKS; i++)
		if (locks->unlocks[i].pid == current->pid)
			return &locks->unlocks[i];

	return NULL;
}

/* Call this for each write or erase that a user asks for, even one that is then refused. */
void mtd_locks_note_write(struct mtd_locks *locks)
{
	struct mtd_last_unlock *unlock = mtd_locks_own_unlock(locks);

	if (unlock)
		unlock->written = true;
}
EXPORT_SYMBOL_GPL(mtd_locks_note_write);

/* Does a volatile lock forbid a write to @range? */
bool mtd_locks_forbid(const struct mtd_locks *locks, struct mtd_range range)
{
	return mtd_range_set_overlap(locks->kept, range);
}
EXPORT_SYMBOL_GPL(mtd_locks_forbid);

/* Is all of @range locked, if the chip protects @protected? */
bool mtd_locks_cover(const struct mtd_locks *locks, struct mtd_range protected,
		     struct mtd_range range)
{
	struct mtd_range in_chip = mtd_range_intersect(protected, range);
	u32 kept = mtd_range_set_overlap(locks->kept, range);
	u32 both = mtd_range_set_overlap(locks->kept, in_chip);

	return in_chip.len + kept - both == range.len;
}
EXPORT_SYMBOL_GPL(mtd_locks_cover);

/* Fill a sysfs file with the locks that lie outside @protected. Return its length, or an error. */
int mtd_locks_emit(const struct mtd_locks *locks, struct mtd_range protected, char *buf)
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
EXPORT_SYMBOL_GPL(mtd_locks_emit);

/* The largest row that the chip may be given. Of two equals the lower, where boot loaders are. */
static struct mtd_range mtd_locks_largest(const struct mtd_locks *locks,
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
static struct mtd_range mtd_locks_smallest_around(const struct mtd_locks *locks,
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
static bool mtd_lock_change_weakens(const struct mtd_lock_change *change)
{
	return mtd_range_set_overlap(change->kept, change->from);
}

/* Without volatile-locks, the chip has to hold every lock. With it, those that WP# guards. */
static bool mtd_locks_fit(const struct mtd_locks *locks, const struct mtd_lock_change *change)
{
	if (!locks->volatile_only)
		return !change->store || !change->kept->nr;

	return !change->guarded || !mtd_lock_change_weakens(change);
}

struct mtd_range_name {
	char text[sizeof("0xffffffff-0xffffffff")];
};

/* In a message, a range is its first and its last byte. */
static const char *mtd_range_name(struct mtd_range_name *name, struct mtd_range range)
{
	if (!range.len)
		return "nothing";

	snprintf(name->text, sizeof(name->text), "0x%x-0x%x", range.start,
		 mtd_range_end(range) - 1);

	return name->text;
}

static void mtd_locks_log_refusal(struct mtd_locks *locks, const struct mtd_lock_change *change)
{
	struct mtd_range around = mtd_locks_smallest_around(locks, change->after);
	struct mtd_range_name asked, less, more;

	if (!__ratelimit(&locks->refusals))
		return;

	dev_notice(locks->dev, "cannot %s just %s; the nearest that the chip can protect is %s or %s\n",
		   change->lock ? "lock" : "unlock", mtd_range_name(&asked, change->range),
		   mtd_range_name(&less, change->to), mtd_range_name(&more, around));
}

/*
 * fw_setenv unlocks, writes and locks on every save, whether or not anything was locked. That
 * must not lock it or an updater out. So such a lock only puts the guard back as it was. If the
 * range was open, the lock is stored only if the range is by itself a row of at least 64 KiB:
 * the next unlock can free that, and the kernel's own spi-nor would store it too.
 */
static int mtd_locks_plan_lock(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	struct mtd_last_unlock *unlock = mtd_locks_own_unlock(locks);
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
			   mtd_range_name(&name, change->range));

	return -EINVAL;
}

static void mtd_locks_plan_unlock(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	struct mtd_last_unlock *unlock = mtd_locks_own_unlock(locks);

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
int mtd_locks_plan(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	int ret = 0;

	if (change->lock)
		ret = mtd_locks_plan_lock(locks, change);
	else
		mtd_locks_plan_unlock(locks, change);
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
		change->to = mtd_locks_largest(locks, change);
	change->clear_guard = change->from.len && !change->to.len;

	change->kept = mtd_range_set_change(change->after, change->to, false);
	if (!change->kept)
		return -ENOMEM;

	if (mtd_locks_fit(locks, change))
		return 0;

	mtd_locks_log_refusal(locks, change);
	kvfree(change->kept);
	change->kept = NULL;

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(mtd_locks_plan);

static void mtd_locks_commit(struct mtd_locks *locks, struct mtd_lock_change *change)
{
	struct mtd_range_name span;

	if (!locks->warned && mtd_lock_change_weakens(change)) {
		dev_notice(locks->dev, "the locks in %s would not outlast a power cut now; see volatile_ranges\n",
			   mtd_range_name(&span, mtd_range_set_span(change->kept, 0)));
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
int mtd_locks_finish(struct mtd_locks *locks, struct mtd_lock_change *change, int ret)
{
	/* After a failure the chip may have either range, so keep all that it might have lost. */
	if (!ret)
		mtd_locks_commit(locks, change);
	else if (mtd_lock_change_weakens(change))
		swap(locks->kept, change->before);

	kvfree(change->before);
	kvfree(change->after);
	kvfree(change->kept);

	return ret;
}
EXPORT_SYMBOL_GPL(mtd_locks_finish);
