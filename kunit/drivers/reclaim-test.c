// SPDX-License-Identifier: GPL-2.0
/* spi-mram: a file system that writes to free memory is not asked to free more. */

#include <linux/debug_locks.h>
#include <linux/sched/mm.h>

#include "mram-test.h"

/* A recovery makes new direct mappings. lockdep objects if their allocation may start I/O. */
static void recovery_starts_no_io(struct kunit *test)
{
	struct sim_board *board = board_test_create(test, "em008lx", "spi");
	struct mtd_info *mtd = attach(test, "spi-max-frequency=50000000");
	static const u8 data[] = "reclaim";
	size_t done;
	int ret;

	if (!IS_ENABLED(CONFIG_PROVE_LOCKING) || !debug_locks)
		kunit_skip(test, "this needs lockdep");

	board->faults.brown_out_op = 1;

	fs_reclaim_acquire(GFP_KERNEL);
	ret = mtd_write(mtd, 0, sizeof(data), &done, data);
	fs_reclaim_release(GFP_KERNEL);

	KUNIT_EXPECT_EQ(test, ret, 0);
	KUNIT_EXPECT_EQ(test, board->faults.brown_out_op, 0);
	KUNIT_EXPECT_TRUE(test, debug_locks);
}

static struct kunit_case reclaim_cases[] = {
	KUNIT_CASE(recovery_starts_no_io),
	{ }
};

static struct kunit_suite reclaim_suite = {
	.name = "spi-mram-reclaim",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = reclaim_cases,
};

kunit_test_suite(reclaim_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of spi-mram beneath memory reclaim");
MODULE_LICENSE("GPL");
