// SPDX-License-Identifier: GPL-2.0
/* The spi-nor fixups: requests that arrive while the system is suspended. */

#include <linux/delay.h>
#include <linux/workqueue.h>

#include "late-write.h"
#include "mram-test.h"

static const char *const parts[] = { "xm25lu64c", "em008lx" };

static void part_name(const char *const *part, char *name)
{
	strscpy(name, *part, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(part, parts, part_name);

/* Suspend the chip's device, and start a write that has to wait. */
static struct late_write *write_while_suspended(struct kunit *test)
{
	const char *const *part = test->param_value;
	struct sim_board *board = board_test_create(test, *part, "octal-dtr");
	struct late_write *writer = kunit_kzalloc(test, sizeof(*writer), GFP_KERNEL);
	u64 ops;

	KUNIT_ASSERT_NOT_NULL(test, writer);
	writer->mtd = attach_as(test, "spi-nor", "");
	writer->ret = -EINPROGRESS;
	KUNIT_ASSERT_EQ(test, pm_generic_suspend(&board->spi->dev), 0);
	ops = board->ops;

	INIT_WORK(&writer->work, write_late);
	queue_work(system_long_wq, &writer->work);
	msleep(100);
	KUNIT_EXPECT_EQ(test, READ_ONCE(writer->ret), -EINPROGRESS);
	KUNIT_EXPECT_EQ(test, board->ops, ops);

	return writer;
}

static void expect_readable_by_firmware(struct kunit *test)
{
	struct sim_board *board = test->priv;

	if (strstarts(board->chip->part->name, "em")) {
		KUNIT_EXPECT_EQ(test, get_register(test, "vcr0"), 0xff);
		KUNIT_EXPECT_EQ(test, get_register(test, "asleep"), 0);
	} else {
		KUNIT_EXPECT_EQ(test, get_register(test, "power_down"), 0);
	}
}

static void write_waits_for_resume(struct kunit *test)
{
	struct late_write *writer = write_while_suspended(test);
	struct sim_board *board = test->priv;

	expect_readable_by_firmware(test);
	KUNIT_EXPECT_EQ(test, pm_generic_resume(&board->spi->dev), 0);
	flush_work(&writer->work);
	KUNIT_EXPECT_EQ(test, writer->ret, 0);
	KUNIT_EXPECT_EQ(test, memcmp(board->chip->array, "late", 4), 0);
}

/* The write may get the chip before the removal has ended, and then has to hand it back. */
static void removal_ends_the_wait(struct kunit *test)
{
	struct late_write *writer = write_while_suspended(test);
	int held = __get_mtd_device(writer->mtd);
	struct sim_board *board = test->priv;

	KUNIT_EXPECT_EQ(test, held, 0);
	sim_device_remove(board);
	flush_work(&writer->work);
	KUNIT_EXPECT_EQ(test, writer->ret, memcmp(board->chip->array, "late", 4) ? -ENODEV : 0);
	expect_readable_by_firmware(test);
	if (!held)
		put_mtd_device(writer->mtd);
}

static struct kunit_case power_tests[] = {
	KUNIT_CASE_PARAM(write_waits_for_resume, part_gen_params),
	KUNIT_CASE_PARAM(removal_ends_the_wait, part_gen_params),
	{ }
};

static struct kunit_suite power_suite = {
	.name = "spi-nor-power",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = power_tests,
};

kunit_test_suite(power_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of system suspend with the spi-nor fixups");
MODULE_LICENSE("GPL");
