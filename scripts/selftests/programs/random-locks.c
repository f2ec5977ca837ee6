// SPDX-License-Identifier: GPL-2.0
/*
 * random-locks FOLDER SEED COUNT [volatile]
 *
 * Lock and unlock /dev/mtd0 at random, with power cycles between the calls and brown-outs within
 * them, and compare it with a plain bitmap: writes, erases, MEMISLOCKED and the driver's sysfs
 * FOLDER. "volatile" says that the board has volatile-locks. Only then may a power cycle free
 * any byte.
 */

#include "rig.h"

/* The bitmap has a flag for each 1/2048 of the chip. Ranges here are in those units. */
#define UNITS		2048
#define MAX_ROWS	64

struct span {
	unsigned int start;
	unsigned int end;
};

static struct mtd_info_user info;
static const char *folder;
static bool volatile_only;
static unsigned int unit;
static int mtd;

static bool locked[UNITS];
static struct span rows[MAX_ROWS];
static unsigned int nr_rows;

/* What the run has reached, so that it cannot pass by doing nothing */
static unsigned int nr_volatile, nr_disturbed, nr_refused, nr_shrunk, nr_power_cycles;
static unsigned int nr_refused_writes, nr_writes;

static unsigned int count(const bool *map, struct span span)
{
	unsigned int n = 0;

	while (span.start < span.end)
		n += map[span.start++];

	return n;
}

static unsigned int length(struct span span)
{
	return span.end - span.start;
}

static bool all_set(const bool *map, struct span span)
{
	return count(map, span) == length(span);
}

static void set(bool *map, struct span span, bool value)
{
	memset(map + span.start, value, length(span));
}

/* Return how many ranges a sysfs file lists. */
static unsigned int read_spans(const char *name, struct span *spans)
{
	unsigned long start, len;
	unsigned int n = 0;
	char path[128];
	char *text;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	for (text = get(path); *text; text++) {
		start = strtoul(text, &text, 16);
		len = strtoul(text, &text, 16);
		require(!(start % unit) && !(len % unit), "%s has %#lx %#lx", name, start, len);
		spans[n++] = (struct span) { start / unit, (start + len) / unit };
	}

	return n;
}

static struct span in_chip(void)
{
	struct span span;

	read_spans("protected_range", &span);

	return span;
}

static bool is_row(const bool *map)
{
	unsigned int total = count(map, (struct span) { 0, UNITS }), i;

	for (i = 0; i < nr_rows; i++)
		if (length(rows[i]) == total && all_set(map, rows[i]))
			return true;

	return !total;
}

/* Near an end of what is locked, more often than not. */
static unsigned int random_unit(void)
{
	unsigned int at = random() % UNITS;

	if (random() % 4)
		while (at < UNITS - 1 && locked[at] == locked[at + 1])
			at++;

	return at;
}

/* The part of the protected range that a smaller row leaves out, or else all */
static struct span beyond_a_row(void)
{
	struct span now = in_chip(), row = rows[random() % nr_rows];

	if (row.start == now.start && row.end < now.end)
		return (struct span) { row.end, now.end };
	if (row.end == now.end && row.start > now.start)
		return (struct span) { now.start, row.start };

	return (struct span) { 0, UNITS };
}

static struct span random_span(void)
{
	unsigned int len = 1 << random() % 10;
	unsigned int start = random_unit() + 1;

	switch (random() % 8) {
	case 0:
	case 6:
		return beyond_a_row();
	case 1:
	case 2:
		return rows[random() % nr_rows];
	case 3:
	case 4:
		start = start > len ? start - len : 0;
		break;
	case 5:
		start = random() % UNITS;
		break;
	}
	if (start + len > UNITS)
		start = UNITS - len;

	return (struct span) { start, start + len };
}

/* Write the last byte of unit @at, the first of the next, or both. */
static void try_write(unsigned int at)
{
	unsigned int len = 1, offset = (at + 1) * unit - 1;
	__u8 blank[2] = { 0xff, 0xff }, data[2] = { 0x5a, 0x3c }, got[2];
	bool refused = locked[at];
	ssize_t done;

	if (at < UNITS - 1 && random() % 3) {
		len += random() % 2;
		offset += 2 - len;
		refused = locked[at + 1] || (len == 2 && refused);
	}

	access_array(blank, len, offset, true);
	done = pwrite(mtd, data, len, offset);
	require(refused ? done < 0 && errno == EROFS : done == len, "write at %#x", offset);
	access_array(got, len, offset, false);
	require(!memcmp(got, refused ? blank : data, len), "the array at %#x", offset);
	nr_refused_writes += refused;
	nr_writes += !refused;
}

static void try_erase(unsigned int at)
{
	__u32 offset = at * unit / info.erasesize * info.erasesize;
	struct span block = { offset / unit, (offset + info.erasesize + unit - 1) / unit };
	bool refused = count(locked, block), done;
	__u8 byte = 0;

	access_array(&byte, 1, offset, true);
	done = on_range(mtd, MEMERASE, offset, info.erasesize);
	require(refused ? !done && errno == EROFS : done, "erase at %#x", offset);
	access_array(&byte, 1, offset, false);
	require(byte == (refused ? 0 : 0xff), "the array after an erase at %#x", offset);
}

static int call(unsigned long request, struct span span)
{
	struct erase_info_user range = { span.start * unit, length(span) * unit };

	return ioctl(mtd, request, &range);
}

static void compare(void)
{
	struct span spans[128], span = random_span();
	bool shown[UNITS] = {};
	unsigned int n, i;

	set(shown, in_chip(), true);
	n = read_spans("volatile_ranges", spans);
	for (i = 0; i < n; i++) {
		require(!count(shown, spans[i]), "a range is shown twice");
		set(shown, spans[i], true);
	}
	require(!memcmp(shown, locked, UNITS), "sysfs differs from the bitmap");
	require(!n || volatile_only, "a lock is volatile");
	nr_volatile += !!n;

	require(call(MEMISLOCKED, span) == all_set(locked, span), "MEMISLOCKED");
	for (i = 0; i < 4; i++)
		try_write(random_unit());
	if (!(random() % 8))
		try_erase(random_unit());
}

/* On a flash the first call after a brown-out may fail, which is not what is tested here. */
static void settle(void)
{
	put(CHIP "faults/brown_out_op", "0");
	usleep(3000);
	call(MEMISLOCKED, (struct span) { 0, 1 });
}

/* Make a call that a brown-out may hit. Then nothing has come free that was to stay locked. */
static int disturbed_call(unsigned long request, struct span span, const bool *wanted)
{
	unsigned int at, i;
	int ret;

	put(CHIP "faults/brown_out_op", "%ld", 1 + random() % (1 << random() % 6));
	ret = call(request, span);
	nr_disturbed += !atoi(get(CHIP "faults/brown_out_op"));
	settle();
	if (!ret)
		return 0;

	for (i = 0; i < 8; i++) {
		at = random_unit();
		if (locked[at] && wanted[at])
			require(call(MEMISLOCKED, (struct span) { at, at + 1 }) == 1,
				"%#x has come free", at * unit);
	}

	return call(request, span);
}

/* After an unlock the chip has the most that it can at one end, and keeps that end if it must. */
static void check_largest(struct span before)
{
	struct span now = in_chip();
	unsigned int i;

	for (i = 0; i < nr_rows; i++) {
		if (length(before) == UNITS && length(now) && !rows[i].start != !now.start)
			continue;
		if (rows[i].start >= before.start && rows[i].end <= before.end)
			require(length(rows[i]) <= length(now) || !all_set(locked, rows[i]),
				"the chip could protect %#x bytes", length(rows[i]) * unit);
	}
}

/* @relock: the last call was an unlock of @span. A writer that locks it again may be refused. */
static void change(bool lock, struct span span, bool relock)
{
	unsigned long request = lock ? MEMLOCK : MEMUNLOCK;
	struct span before = in_chip(), after;
	bool wanted[UNITS];
	int ret;

	memcpy(wanted, locked, UNITS);
	set(wanted, span, lock);

	if (random() % 6)
		ret = call(request, span);
	else
		ret = disturbed_call(request, span, wanted);
	if (ret) {
		require(errno == EINVAL && !volatile_only, "it fails");
		require(!is_row(wanted) || relock, "it is refused");
		nr_refused++;
		return;
	}
	require(volatile_only || is_row(wanted), "the chip cannot protect that, but it succeeds");

	memcpy(locked, wanted, UNITS);
	after = in_chip();
	nr_shrunk += length(after) && length(after) < length(before);
	if (!lock)
		check_largest(before);
	else if (volatile_only)
		require(!memcmp(&before, &after, sizeof(after)), "a lock is stored");
}

/* Restart the board, which probes the chip anew. */
static void power_cycle(void)
{
	struct span stored = in_chip();

	close(mtd);
	put(CHIP "power_cycle", "1");
	mtd = open_mtd(&info);
	nr_power_cycles++;

	if (volatile_only) {
		memset(locked, 0, UNITS);
		set(locked, stored, true);
	}
}

int main(int argc, char **argv)
{
	struct span span, unlocked = {};
	long step, steps;
	bool lock, relock;

	if (argc != 4 && argc != 5)
		errx(2, "usage: random-locks FOLDER SEED COUNT [volatile]");
	folder = argv[1];
	use_seed(argv[2]);
	steps = strtol(argv[3], NULL, 0);
	volatile_only = argc == 5;

	mtd = open_mtd(&info);
	unit = info.size / UNITS;
	nr_rows = read_spans("protectable_ranges", rows);
	set(locked, in_chip(), true);

	for (step = 0; step < steps; step++) {
		lock = random() % 2;
		span = random_span();
		if (lock && length(unlocked) && random() % 2)
			span = unlocked;
		relock = lock && !memcmp(&span, &unlocked, sizeof(span));
		unlocked = lock ? (struct span) {} : span;

		snprintf(context, sizeof(context), "step %ld, %s %#x-%#x", step,
			 lock ? "lock" : "unlock", span.start * unit, span.end * unit - 1);
		change(lock, span, relock);
		if (!(random() % 8)) {
			put(CHIP "power_cycle", "chip");
			settle();
		}
		if (!(random() % 16))
			power_cycle();
		compare();
	}

	require(nr_power_cycles && nr_writes && nr_refused_writes, "too little was tried");
	require(volatile_only ? nr_volatile : nr_disturbed && nr_refused && nr_shrunk,
		"too little was tried: %u disturbed calls, %u refused, %u partial unlocks",
		nr_disturbed, nr_refused, nr_shrunk);

	return 0;
}
