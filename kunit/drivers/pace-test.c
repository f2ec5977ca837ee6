// SPDX-License-Identifier: GPL-2.0
/* The length of the runs of long work, on controllers of any speed. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/mtd/pace.h>
#include <linux/units.h>

/* Four lanes at 100 MHz move 50,000 bytes in a run's millisecond; this is the round number. */
#define WIRE_LEN	49152

static u32 next_len(struct mtd_pace *pace)
{
	return mtd_pace_len(pace, mtd_pace_wire_rate(100 * HZ_PER_MHZ, 4), SZ_16M);
}

/* Make runs on a controller that takes so long, and return the longest time of one. */
static u64 time_runs(struct mtd_pace *pace, u32 ns_per_byte, u32 op_ns)
{
	u64 ns, longest = 0;
	int i;

	for (i = 0; i < 20; i++) {
		ns = (u64)next_len(pace) * ns_per_byte + op_ns;
		mtd_pace_learn_data(pace, next_len(pace), ns);
		mtd_pace_learn_check(pace, op_ns);
		longest = max(longest, ns);
	}

	return longest;
}

static void grows_to_the_wire(struct kunit *test)
{
	struct mtd_pace pace = { .run_us = 1000 };

	KUNIT_EXPECT_EQ(test, next_len(&pace), 2048);
	time_runs(&pace, 20, 3000);
	KUNIT_EXPECT_EQ(test, next_len(&pace), WIRE_LEN);

	/* A clock too coarse to see any time pass */
	time_runs(&pace, 0, 0);
	KUNIT_EXPECT_EQ(test, next_len(&pace), WIRE_LEN);
}

static void slow_controller_keeps_the_time(struct kunit *test)
{
	u32 ns_per_byte;
	u64 longest;

	for (ns_per_byte = 20; ns_per_byte < 480; ns_per_byte += 7) {
		struct mtd_pace pace = { .run_us = 1000 };

		longest = time_runs(&pace, ns_per_byte, 3000);
		KUNIT_EXPECT_LE(test, longest, 1003000);
		KUNIT_EXPECT_GE(test, longest, 750000);
	}
}

/* The controller had fetched the first run ahead, and moves 40 MB/s. */
static void first_run_may_take_no_time(struct kunit *test)
{
	struct mtd_pace pace = { .run_us = 1000 };

	mtd_pace_learn_data(&pace, next_len(&pace), 0);
	KUNIT_EXPECT_LE(test, time_runs(&pace, 25, 3000), 1100000);
}

static void busy_system_changes_nothing(struct kunit *test)
{
	struct mtd_pace pace = { .run_us = 1000 };
	u32 len;

	time_runs(&pace, 100, 3000);
	len = next_len(&pace);
	time_runs(&pace, 100, 50 * NSEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, next_len(&pace), len);
}

/* Behind USB, say, short runs would cost speed and shorten no wait. */
static void slow_operations_get_long_runs(struct kunit *test)
{
	struct mtd_pace pace = { .run_us = 1000 };

	time_runs(&pace, 20, 2 * NSEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, next_len(&pace), WIRE_LEN);
}

static void another_mode_starts_afresh(struct kunit *test)
{
	struct mtd_pace pace = { .run_us = 1000 };

	time_runs(&pace, 20, 3000);
	KUNIT_EXPECT_EQ(test, mtd_pace_len(&pace, 100000, SZ_16M), 2048);
	KUNIT_EXPECT_EQ(test, mtd_pace_len(&pace, 100000, 5), 5);

	/* One lane at 8 MHz, and at 1 kHz */
	KUNIT_EXPECT_EQ(test, mtd_pace_len(&pace, mtd_pace_wire_rate(8000000, 1), SZ_16M), 960);
	KUNIT_EXPECT_EQ(test, mtd_pace_len(&pace, mtd_pace_wire_rate(1000, 1), SZ_16M), 64);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(grows_to_the_wire),
	KUNIT_CASE(slow_controller_keeps_the_time),
	KUNIT_CASE(first_run_may_take_no_time),
	KUNIT_CASE(busy_system_changes_nothing),
	KUNIT_CASE(slow_operations_get_long_runs),
	KUNIT_CASE(another_mode_starts_afresh),
	{}
};

static struct kunit_suite suite = {
	.name = "spi-mram-pace",
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("Tests of the length of the runs of long work");
MODULE_LICENSE("GPL");
