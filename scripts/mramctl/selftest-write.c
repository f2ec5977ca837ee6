// SPDX-License-Identifier: GPL-2.0
/* mramctl selftest: the checks that write, and putting the contents back. */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "selftest.h"

static __u8 model[WINDOW_SIZE];

static bool put(struct selftest *t, size_t at, size_t length)
{
	return pwrite(t->mtd, model + at, length, t->window.offset + at - t->mtd_start) ==
	       (ssize_t)length;
}

static bool holds_model(struct selftest *t)
{
	static __u8 found[WINDOW_SIZE];

	return get(t, t->window.offset, found, t->window.length) &&
	       !memcmp(found, model, t->window.length);
}

static bool scramble(struct selftest *t, size_t at, size_t length)
{
	size_t i;

	for (i = at; i < at + length; i++)
		model[i] ^= 1 + random() % 255;

	return put(t, at, length);
}

/* Every alignment of both ends, round the middle of the window. */
static bool odd_writes(struct selftest *t)
{
	size_t first = t->window.length / 2 - 4, at, length;

	for (at = first; at < first + 8; at++)
		for (length = 1; length <= 4; length++)
			if (!scramble(t, at, length) || !holds_model(t))
				return false;

	return true;
}

static bool run(struct selftest *t)
{
	double start = seconds();
	bool written = scramble(t, 0, t->window.length);
	double rate = t->window.length / (seconds() - start) / 1e6;

	if (!written) {
		report(t, "write", FAIL, "%m");
		return false;
	}
	if (!test_link(t, "link-with-pattern"))
		return false;
	if (!holds_model(t)) {
		report(t, "write", FAIL, "it does not read back; check spi-tx-bus-width");
		return false;
	}
	report(t, "write", PASS, "%llu bytes read back, at %.1f MB/s", t->window.length, rate);

	if (!odd_writes(t)) {
		report(t, "odd-writes", FAIL, "a short write at an odd place went wrong");
		return false;
	}
	report(t, "odd-writes", PASS, "neighbours are kept%s",
	       crosses_dies(t) ? ", also across the die boundary" : "");

	return true;
}

/*
 * Copy @range of the MTD device @mtd to a new file, whose name goes in @path. If the chip or the
 * power then fails, the contents are still somewhere. Return false if the range cannot be read.
 */
bool keep_copy(char *path, int mtd, struct range range)
{
	static __u8 bytes[WINDOW_SIZE];
	ssize_t length;
	__u64 done;
	int copy;

	snprintf(path, PATH_MAX, "%s/mramctl-selftest-XXXXXX", getenv("TMPDIR") ?: "/tmp");
	copy = mkstemp(path);

	for (done = 0; copy >= 0 && done < range.length; done += length) {
		length = range.length - done < sizeof(bytes) ? range.length - done : sizeof(bytes);
		if (pread(mtd, bytes, length, range.offset + done) != length) {
			close(copy);
			unlink(path);
			return false;
		}
		if (write(copy, bytes, length) != length)
			break;
	}

	if (done < range.length || fsync(copy) || close(copy))
		die_errno("cannot keep a copy of the contents in %s", path);

	return true;
}

/* Write in the window, which holds @saved, and put that back. Return whether all that worked. */
bool test_writes(struct selftest *t, const __u8 *saved)
{
	struct range window = { t->window.offset - t->mtd_start, t->window.length };
	char path[PATH_MAX];
	sigset_t all, old;
	bool written, restored;

	if (!keep_copy(path, t->mtd, window)) {
		report(t, "read", FAIL, "%m");
		return false;
	}

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);

	memcpy(model, saved, t->window.length);
	written = run(t);
	memcpy(model, saved, t->window.length);
	restored = holds_model(t) || (put(t, 0, t->window.length) && holds_model(t));

	if (restored && !unlink(path))
		report(t, "restore", PASS, "the contents are as they were");
	else
		report(t, "restore", FAIL, "the %llu bytes from 0x%llx are in %s", t->window.length,
		       t->window.offset, path);
	sigprocmask(SIG_SETMASK, &old, NULL);

	return written && restored;
}
