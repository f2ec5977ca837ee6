// SPDX-License-Identifier: GPL-2.0
/* mramctl selftest: the checks that write, and putting the contents back. */

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "selftest.h"

/* A flash's page. Every controller can send a write that stays within one. */
#define FLASH_PAGE	256

/* What the window should hold, and what it was last read to hold */
static __u8 model[WINDOW_SIZE];
static __u8 found[WINDOW_SIZE];

static bool put(struct selftest *t, size_t at, size_t length)
{
	ssize_t done = pwrite(t->mtd, model + at, length, t->window.offset + at - t->mtd_start);

	if (done >= 0 && done != (ssize_t)length)
		errno = EIO;

	return done == (ssize_t)length;
}

static bool holds_model(struct selftest *t)
{
	return get(t, t->window.offset, found, t->window.length) &&
	       !memcmp(found, model, t->window.length);
}

/* Change each of @length bytes from @at, in one write. Report an error under @name. */
static bool scramble(struct selftest *t, const char *name, size_t at, size_t length)
{
	size_t i;

	for (i = at; i < at + length; i++)
		model[i] ^= 1 + random() % 255;

	if (put(t, at, length))
		return true;

	t->garbled |= errno != EROFS;
	report(t, name, FAIL, "a %zu-byte write at 0x%llx failed: %m", length,
	       t->window.offset + at);

	return false;
}

/* Check the whole window after a write of @length bytes from @at. Report a difference. */
static bool reads_back(struct selftest *t, const char *name, size_t at, size_t length)
{
	if (holds_model(t))
		return true;

	t->garbled = true;
	report(t, name, FAIL, "the range reads wrong after a %zu-byte write at 0x%llx", length,
	       t->window.offset + at);

	return false;
}

static bool try_write(struct selftest *t, const char *name, size_t at, size_t length)
{
	return scramble(t, name, at, length) && reads_back(t, name, at, length);
}

/* Every alignment of both ends, round the middle of the window */
static bool test_odd_writes(struct selftest *t)
{
	size_t first = t->window.length / 2 - 4, at, length;

	for (at = first; at < first + 8; at++)
		for (length = 1; length <= 4; length++)
			if (!try_write(t, "odd-writes", at, length))
				return false;

	report(t, "odd-writes", PASS, "neighbours are kept%s",
	       crosses_dies(t) ? ", also across the die boundary" : "");

	return true;
}

/*
 * A controller's FIFO, page or frame is a power of two. Try the lengths round each of those, from
 * an even and an odd address.
 */
static bool test_long_writes(struct selftest *t)
{
	size_t power, length, at, longest = 0;

	for (power = 8; power + 2 <= t->window.length; power *= 2) {
		at = (t->window.length - power) / 2 - 1;
		for (length = power - 1; length <= power + 1; length++)
			if (!try_write(t, "long-writes", at, length) ||
			    !try_write(t, "long-writes", at + 1, length))
				return false;
		longest = power + 1;
	}

	if (longest > FLASH_PAGE)
		report(t, "long-writes", PASS, "unaligned, of up to %zu bytes", longest);
	else
		report(t, "long-writes", SKIP, "the range is too short for a write beyond a page");

	return true;
}

/* Fill the window. That also gives the test of the wires the varied data that it needs. */
static void test_whole_write(struct selftest *t)
{
	size_t length = t->window.length;
	double start = seconds(), rate;

	if (!scramble(t, "write", 0, length))
		return;
	rate = length / (seconds() - start) / 1e6;

	if (test_link(t, "link-with-pattern") && reads_back(t, "write", 0, length))
		report(t, "write", PASS, "%zu bytes read back, at %.1f MB/s", length, rate);
}

/*
 * Put @saved back in the window. Long writes may be what has just failed, so go a page at a time,
 * and write only from the first to the last byte that differs.
 */
static bool restore(struct selftest *t, const __u8 *saved)
{
	__u64 address = t->target->start + t->window.offset;
	size_t next, start, end;

	memcpy(model, saved, t->window.length);
	if (!get(t, t->window.offset, found, t->window.length))
		return false;

	for (start = 0; start < t->window.length; start = next) {
		next = start + FLASH_PAGE - (address + start) % FLASH_PAGE;
		end = next < t->window.length ? next : t->window.length;

		while (start < end && found[start] == model[start])
			start++;
		while (start < end && found[end - 1] == model[end - 1])
			end--;
		if (start < end && !put(t, start, end - start))
			return false;
	}

	return holds_model(t);
}

/* Store @saved in a new file, named in @path, in case the chip or the power fails. */
static void keep_copy(char *path, const __u8 *saved, size_t length)
{
	int copy;

	snprintf(path, PATH_MAX, "%s/mramctl-selftest-XXXXXX", getenv("TMPDIR") ?: "/tmp");
	copy = mkstemp(path);
	if (copy < 0 || write(copy, saved, length) != (ssize_t)length || fsync(copy) || close(copy))
		die_errno("cannot keep a copy of the contents in %s", path);
}

/* Write in the window, which holds @saved, and put that back. */
void test_writes(struct selftest *t, const __u8 *saved)
{
	char path[PATH_MAX];
	sigset_t all, old;
	bool contained;

	if (!record_outside(t))
		return;
	keep_copy(path, saved, t->window.length);

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);

	/*
	 * A garbled write can spread over several times its length. So begin with short writes in
	 * the middle of the window, and stop at the first failure.
	 */
	memcpy(model, saved, t->window.length);
	if (test_odd_writes(t) && test_long_writes(t))
		test_whole_write(t);

	/* Look before restoring: where addresses alias, that would undo the stray bytes too. */
	contained = test_outside(t, "outside");

	if (restore(t, saved) && !unlink(path))
		report(t, "restore", PASS, "the contents are as they were");
	else
		report(t, "restore", FAIL, "the %llu bytes from 0x%llx are in %s", t->window.length,
		       t->window.offset, path);
	sigprocmask(SIG_SETMASK, &old, NULL);

	if (!contained)
		test_outside(t, "outside-restored");
}
