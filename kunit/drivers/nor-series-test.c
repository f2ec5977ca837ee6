// SPDX-License-Identifier: GPL-2.0
/* The spi-nor fixups: short writes to an XM25LU64C that follow each other share a mark. */

#include <linux/delay.h>

#include "mram-test.h"

#define SEC_AND_TB	0x60
#define DATA		"0123456789abcde"

/* A busy host can make a pause at any time, which ends a series. */
#define TRIES		50

/* With full checks before and after, a write has this many operations. */
#define MOST_OPS	12

/* These bytes on the bus reach into the poll, whose length depends on the host. */
#define FIRST_BYTES	40

struct series {
	struct kunit *test;
	struct sim_board *board;
	struct mtd_info *mtd;
	u32 next;
};

static bool is_marked(struct series *s)
{
	return get_register(s->test, "sr1") & SEC_AND_TB;
}

/* Write to blank flash. Success has to mean that the data is there. */
static int write_next(struct series *s)
{
	u32 addr = s->next;
	size_t done;
	int ret;

	s->next += sizeof(DATA);
	ret = mtd_write(s->mtd, addr, sizeof(DATA), &done, DATA);
	KUNIT_EXPECT_EQ(s->test, done, ret ? 0 : sizeof(DATA));
	if (!ret)
		KUNIT_EXPECT_EQ(s->test, memcmp(s->board->chip->array + addr, DATA, done), 0);

	return ret;
}

static void write_until_marked(struct series *s)
{
	int tries = 0;

	do {
		KUNIT_ASSERT_LT(s->test, tries++, TRIES);
		KUNIT_ASSERT_EQ(s->test, write_next(s), 0);
	} while (!is_marked(s));
}

/*
 * Start with status registers 3 to 1 in the bytes of @stored and @in_force. A program lasts long
 * enough to be found busy, and a brown-out takes no time.
 */
static struct series begin_with(struct kunit *test, u32 stored, u32 in_force)
{
	struct series s = { .test = test, .board = board_test_create(test, "xm25lu64c", "any") };

	set_register(test, "nv_sr1", stored & 0xff);
	set_register(test, "nv_sr2", stored >> 8 & 0xff);
	set_register(test, "nv_sr3", stored >> 16);
	set_register(test, "sr1", in_force & 0xff);
	set_register(test, "sr2", in_force >> 8 & 0xff);
	set_register(test, "sr3", in_force >> 16);
	set_register(test, "time_percent", 700);
	set_register(test, "power_up_percent", 0);
	s.board->faults.brown_out_us = 0;
	s.mtd = attach(test, "spi-tx-bus-width=1 spi-rx-bus-width=1");

	return s;
}

/* The chip is as delivered. */
static struct series begin(struct kunit *test)
{
	return begin_with(test, 0x200000, 0x200000);
}

static void lone_write_sets_no_mark(struct kunit *test)
{
	struct series s = begin(test);

	KUNIT_ASSERT_EQ(test, write_next(&s), 0);
	msleep(30);
	KUNIT_ASSERT_EQ(test, write_next(&s), 0);
	KUNIT_EXPECT_FALSE(test, is_marked(&s));
}

/* Write enable, program, a look that finds the chip busy, the poll, and the mark */
static void write_takes_five_operations(struct kunit *test)
{
	struct series s = begin(test);
	u64 least = U64_MAX, before;
	int tries;

	for (tries = 0; tries < TRIES; tries++) {
		before = s.board->ops;
		KUNIT_ASSERT_EQ(test, write_next(&s), 0);
		least = min(least, s.board->ops - before);
	}

	KUNIT_EXPECT_EQ(test, least, 5);
}

static u32 count_bytes_of_write(struct series *s)
{
	u32 *countdown = &s->board->faults.brown_out_byte;
	u32 bytes;

	write_until_marked(s);
	*countdown = U32_MAX;
	KUNIT_EXPECT_EQ(s->test, write_next(s), 0);
	bytes = U32_MAX - *countdown;
	*countdown = 0;

	return bytes;
}

/*
 * Have a counted fault come at @points in a write: at each of the first, and then ever further
 * apart. Return how many writes have failed.
 */
static unsigned int sweep(struct series *s, u32 *fault, u32 points)
{
	unsigned int failures = 0;
	u32 nth;

	for (nth = 1; nth <= points; nth += 1 + nth / FIRST_BYTES * 16) {
		write_until_marked(s);
		*fault = nth;
		failures += !!write_next(s);
		*fault = 0;

		/* One after the last check fails the next write, which leads to the recovery. */
		write_next(s);
	}

	return failures;
}

static void expect_faults_are_noticed(struct series *s, bool pull_down)
{
	struct sim_faults *faults = &s->board->faults;
	u32 stored = get_register(s->test, "nv_sr1");
	u32 bytes;

	bytes = max_t(u32, count_bytes_of_write(s), FIRST_BYTES);
	faults->pull_down = pull_down;
	KUNIT_EXPECT_GE(s->test, sweep(s, &faults->fail_op, MOST_OPS), 2);
	KUNIT_EXPECT_GE(s->test, sweep(s, &faults->brown_out_op, MOST_OPS), 2);
	KUNIT_EXPECT_GE(s->test, sweep(s, &faults->brown_out_byte, bytes), 8);
	KUNIT_EXPECT_EQ(s->test, get_register(s->test, "nv_sr1"), stored);
}

static void faults_with_pull_ups(struct kunit *test)
{
	struct series s = begin(test);

	expect_faults_are_noticed(&s, false);
}

static void faults_with_pull_downs(struct kunit *test)
{
	struct series s = begin(test);

	expect_faults_are_noticed(&s, true);
}

static void faults_with_srp0(struct kunit *test)
{
	struct series s = begin_with(test, 0x200280, 0x200280);

	expect_faults_are_noticed(&s, true);
}

/* The unlock leaves SEC and TB stored, so that only the drive strength shows a reset. */
static void faults_with_the_mark_stored(struct kunit *test)
{
	struct series s = begin_with(test, 0x200060, 0x400004);

	KUNIT_ASSERT_EQ(test, mtd_unlock(s.mtd, 0, SZ_8M), 0);
	KUNIT_ASSERT_EQ(test, get_register(test, "nv_sr1"), 0x60);
	KUNIT_ASSERT_FALSE(test, is_marked(&s));
	expect_faults_are_noticed(&s, false);
}

/* Register 1 alone would give the reset chip SRP0 without QE, and /WP would then freeze it. */
static void reset_before_the_mark_goes(struct kunit *test)
{
	struct series s = begin_with(test, 0x200000, 0x200280);

	set_register(test, "wp_low", 1);
	write_until_marked(&s);
	s.board->faults.brown_out_op = 1;
	KUNIT_EXPECT_EQ(test, mtd_is_locked(s.mtd, 0, SZ_4K), 0);
	KUNIT_EXPECT_EQ(test, get_register(test, "sr1"), 0x80);
	KUNIT_EXPECT_EQ(test, get_register(test, "sr2"), 0x02);
}

static void mark_goes_although_reads_go_on(struct kunit *test)
{
	struct series s = begin(test);
	unsigned long end;
	size_t done;
	u8 byte;

	write_until_marked(&s);
	for (end = jiffies + HZ; is_marked(&s) && time_before(jiffies, end); cond_resched())
		KUNIT_ASSERT_EQ(test, mtd_read(s.mtd, 0, 1, &done, &byte), 0);
	KUNIT_EXPECT_FALSE(test, is_marked(&s));
}

static void mark_goes_when_idle(struct kunit *test)
{
	struct series s = begin(test);
	int waits;

	write_until_marked(&s);
	for (waits = 0; waits < 50 && is_marked(&s); waits++)
		msleep(20);
	KUNIT_EXPECT_FALSE(test, is_marked(&s));
}

static void mark_goes_before_other_work(struct kunit *test)
{
	struct series s = begin(test);

	write_until_marked(&s);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(s.mtd, 0, SZ_4K), 0);
	KUNIT_EXPECT_FALSE(test, is_marked(&s));

	/* The top 128 KiB are BP0 alone, and on one lane a lock also sets SRP0. */
	write_until_marked(&s);
	KUNIT_ASSERT_EQ(test, mtd_lock(s.mtd, SZ_8M - SZ_128K, SZ_128K), 0);
	KUNIT_EXPECT_EQ(test, get_register(test, "sr1"), 0x84);
	KUNIT_EXPECT_EQ(test, get_register(test, "nv_sr1"), 0x84);
}

static void mark_goes_at_suspend(struct kunit *test)
{
	struct series s = begin(test);

	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(test, "needs CONFIG_PM_SLEEP");

	write_until_marked(&s);
	KUNIT_ASSERT_EQ(test, s.board->spi->dev.driver->pm->suspend(&s.board->spi->dev), 0);
	KUNIT_EXPECT_FALSE(test, is_marked(&s));
	KUNIT_EXPECT_EQ(test, s.board->spi->dev.driver->pm->resume(&s.board->spi->dev), 0);
}

static struct kunit_case series_tests[] = {
	KUNIT_CASE(lone_write_sets_no_mark),
	KUNIT_CASE(write_takes_five_operations),
	KUNIT_CASE(faults_with_pull_ups),
	KUNIT_CASE(faults_with_pull_downs),
	KUNIT_CASE(faults_with_srp0),
	KUNIT_CASE(faults_with_the_mark_stored),
	KUNIT_CASE(reset_before_the_mark_goes),
	KUNIT_CASE(mark_goes_when_idle),
	KUNIT_CASE(mark_goes_although_reads_go_on),
	KUNIT_CASE(mark_goes_before_other_work),
	KUNIT_CASE(mark_goes_at_suspend),
	{ }
};

static struct kunit_suite series_suite = {
	.name = "spi-nor-series",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = series_tests,
};

kunit_test_suite(series_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of short writes to the XM25LU64C");
MODULE_LICENSE("GPL");
