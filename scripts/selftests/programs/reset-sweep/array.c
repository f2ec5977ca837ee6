// SPDX-License-Identifier: GPL-2.0
/* The shadow copy of the array, and the noise that both are filled with. */

#include <stdalign.h>

#include "sweep.h"

#define NOISE_LEN	(512 * KIB)
#define CHUNK		(128 * KIB)

alignas(16) __u8 shadow[MAX_SIZE];

static alignas(16) __u8 pool[NOISE_LEN];

/* A flash may still be at work on a request that has failed, and a reset then tears it. */
static struct range unsettled[64];
static unsigned int nr_unsettled;

/* A quarter is stretches of 00h and FFh, which look like idle lanes. */
void make_noise(void)
{
	size_t at, len;

	randomise(pool, sizeof(pool));
	for (at = 0; at < sizeof(pool); at += len) {
		len = 8 * mostly_small(256);
		len = MIN(len, sizeof(pool) - at);
		if (one_in(4))
			memset(pool + at, one_in(2) ? 0x00 : 0xff, len);
	}
}

const __u8 *noise(size_t len)
{
	return pool + between(0, sizeof(pool) - len);
}

/* All of it, so that an erase which goes astray shows too */
void fill_array(void)
{
	__u32 at;

	for (at = 0; at < board.size; at += CHUNK) {
		/* Aligned copies are several times quicker on an emulated CPU. */
		memcpy(shadow + at, pool + 16 * between(0, (NOISE_LEN - CHUNK) / 16), CHUNK);
		access_array(shadow + at, CHUNK, at, true);
	}
}

static bool same_words(const __u64 *a, const __u64 *b, size_t count)
{
	__u64 differences = 0;

	while (count--)
		differences |= *a++ ^ *b++;

	return !differences;
}

/* Compare the array with its shadow, in @range and a little beyond. */
void check_array(struct range range)
{
	static __u64 words[CHUNK / 8];
	__u32 end = MIN(roundup(range.start + range.len, 8), board.size), at, len, i;
	const __u8 *found = (__u8 *)words;

	for (at = range.start & ~7; at < end; at += len) {
		len = MIN(CHUNK, end - at);
		access_array(words, len, at, false);
		if (same_words(words, (__u64 *)(shadow + at), len / 8))
			continue;

		for (i = 0; found[i] == shadow[at + i]; i++)
			;
		fail("a byte outside any request has changed: at %#x, from %02x to %02x",
		     at + i, shadow[at + i], found[i]);
	}
}

void check_whole_array(void)
{
	check_array((struct range) { 0, board.size });
}

void mark_unsettled(struct range range)
{
	require(nr_unsettled < COUNT(unsettled), "too many requests have failed");
	unsettled[nr_unsettled++] = range;
}

void follow_unsettled(void)
{
	const struct range *range;

	for (range = unsettled; range < unsettled + nr_unsettled; range++)
		access_array(shadow + range->start, range->len, range->start, false);
}

void forget_unsettled(void)
{
	nr_unsettled = 0;
}
