// SPDX-License-Identifier: GPL-2.0
/* spi-mram: system suspend and resume, through the device's own callbacks. */

#include <linux/delay.h>
#include <linux/random.h>
#include <linux/workqueue.h>

#include "late-write.h"
#include "mram-test.h"

struct sleep_case {
	const char *name;
	const char *part;
	const char *bus;
	const char *properties;
	/* The platform cuts the supply by itself. */
	bool cut;
	/* How deeply the chip should sleep, and whether it is switched off */
	u8 asleep;
	bool off;
	/* The I/O mode that it boots in, or 0 */
	u8 boot;
};

static const struct sleep_case sleep_cases[] = {
	{ "supply kept", "em128lx", "octal-dtr", "", false, 1 },
	{ "supply cut", "em128lx", "octal-dtr", "", true, 1 },
	{ "supply cut, one lane", "em008lx", "spi", "", true, 1 },
	{ "supply cut, booting in the same mode", "em008lx", "any", "", true, 1, false, 0xe7 },
	{ "vcc-supply", "em008lx", "quad", "vcc-supply", false, 1, true },
	{ "broken-flash-reset", "em008lx", "quad", "vcc-supply broken-flash-reset" },
	{ "hibernate", "as3001204", "quad", "", false, 2 },
	{ "hibernate, supply cut", "as3001204", "any", "", true, 2 },
	{ "hibernate, vcc-supply", "as1001204", "spi", "vcc-supply", false, 2, true },
};

static void sleep_case_name(const struct sleep_case *c, char *name)
{
	strscpy(name, c->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(sleep, sleep_cases, sleep_case_name);

static void expect_io_works(struct kunit *test, struct mtd_info *mtd)
{
	u8 *array = ((struct sim_board *)test->priv)->chip->array + mtd->size - 64;
	u8 buf[64];
	size_t done;

	get_random_bytes(array, sizeof(buf));
	KUNIT_EXPECT_EQ(test, mtd_read(mtd, mtd->size - 64, sizeof(buf), &done, buf), 0);
	KUNIT_EXPECT_EQ(test, memcmp(array, buf, sizeof(buf)), 0);

	get_random_bytes(buf, sizeof(buf));
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, mtd->size - 64, sizeof(buf), &done, buf), 0);
	KUNIT_EXPECT_EQ(test, memcmp(array, buf, sizeof(buf)), 0);
}

static void suspend_and_resume(struct kunit *test)
{
	const struct sleep_case *c = test->param_value;
	struct sim_board *board = board_test_create(test, c->part, c->bus);
	struct mtd_info *mtd;
	struct device *dev;

	if (c->boot)
		set_register(test, "nvcr0", c->boot);
	mtd = attach(test, c->properties);
	dev = &board->spi->dev;
	expect_io_works(test, mtd);

	KUNIT_ASSERT_EQ(test, pm_generic_suspend(dev), 0);
	KUNIT_EXPECT_EQ(test, get_register(test, "asleep"), c->asleep);
	KUNIT_EXPECT_EQ(test, board->vcc_off, c->off);

	if (c->cut) {
		sim_board_catch_up(board);
		sim_chip_power_cycle(board->chip);
	}

	KUNIT_EXPECT_EQ(test, pm_generic_resume(dev), 0);
	expect_io_works(test, mtd);
	KUNIT_EXPECT_EQ(test, board->chip->stats.nonvolatile_register_writes, 0);
}

/* Nothing that the driver does by itself stops a boot ROM's 03h from working. */
static void avalanche_still_boots(struct kunit *test)
{
	struct sim_board *board = board_test_create(test, "as3016204", "any");
	struct mtd_info *mtd = attach(test, "avalanche,qpi");
	struct device *dev = &board->spi->dev;
	u8 command[4] = { 0x03, 0x1f, 0xff, 0xc0 }, data[64];

	expect_io_works(test, mtd);
	KUNIT_EXPECT_EQ(test, pm_generic_suspend(dev), 0);
	KUNIT_EXPECT_EQ(test, pm_generic_resume(dev), 0);
	expect_io_works(test, mtd);
	pm_runtime_allow(dev);
	KUNIT_EXPECT_GE(test, pm_runtime_suspend(dev), 0);
	KUNIT_EXPECT_EQ(test, get_register(test, "asleep"), 1);

	KUNIT_ASSERT_EQ(test, sim_device_add(board, "boot-rom spi-max-frequency=25000000"), 0);
	KUNIT_EXPECT_EQ(test, spi_write_then_read(board->spi, command, 4, data, sizeof(data)), 0);
	KUNIT_EXPECT_EQ(test, memcmp(board->chip->array + 0x1fffc0, data, sizeof(data)), 0);
	KUNIT_EXPECT_EQ(test, board->chip->stats.nonvolatile_register_writes, 0);
}

/* A chip that was dozing before the system slept dozes again after it. */
static void suspend_while_dozing(struct kunit *test)
{
	struct sim_board *board = board_test_create(test, "em008lx", "any");
	struct mtd_info *mtd = attach(test, "");
	struct device *dev = &board->spi->dev;

	pm_runtime_allow(dev);
	KUNIT_ASSERT_GE(test, pm_runtime_suspend(dev), 0);

	KUNIT_EXPECT_EQ(test, pm_generic_suspend(dev), 0);
	KUNIT_EXPECT_EQ(test, pm_generic_resume(dev), 0);
	KUNIT_EXPECT_EQ(test, get_register(test, "asleep"), 1);
	expect_io_works(test, mtd);
}

static void io_waits_for_resume(struct kunit *test)
{
	struct sim_board *board = board_test_create(test, "em008lx", "any");
	struct late_write late = { .mtd = attach(test, "vcc-supply"), .ret = 1 };
	struct device *dev = &board->spi->dev;

	KUNIT_ASSERT_EQ(test, pm_generic_suspend(dev), 0);
	INIT_WORK_ONSTACK(&late.work, write_late);
	schedule_work(&late.work);
	msleep(100);
	KUNIT_EXPECT_EQ(test, READ_ONCE(late.ret), 1);

	KUNIT_EXPECT_EQ(test, pm_generic_resume(dev), 0);
	flush_work(&late.work);
	destroy_work_on_stack(&late.work);
	KUNIT_EXPECT_EQ(test, late.ret, 0);
	KUNIT_EXPECT_EQ(test, memcmp(board->chip->array, "late", 4), 0);
}

static struct kunit_case power_tests[] = {
	KUNIT_CASE_PARAM(suspend_and_resume, sleep_gen_params),
	KUNIT_CASE(avalanche_still_boots),
	KUNIT_CASE(suspend_while_dozing),
	KUNIT_CASE(io_waits_for_resume),
	{ }
};

static struct kunit_suite power_suite = {
	.name = "spi-mram-power",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = power_tests,
};

kunit_test_suite(power_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of spi-mram's power management");
MODULE_LICENSE("GPL");
