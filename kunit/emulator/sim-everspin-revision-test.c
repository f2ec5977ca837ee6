// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model under revisions 1.4 and 3.2 of the datasheets. */

#include "sim-test.h"

static void em_coverage_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	EXPECT_SHOWN(test, "revision_3_2 0x00");
	sim_test_chip(test, "em008lxq");
	EXPECT_SHOWN(test, "revision_3_2 0x01");
	sim_test_chip(test, "em064lx");
	EXPECT_SHOWN(test, "revision_3_2 0x01");
	EXPECT_READ(test, CMD(0xf8, "1S-0-1S"), "ff");

	sim_test_chip(test, "em128lx");
	EXPECT_SHOWN(test, "revision_3_2 0x00");
	sim_test_set(test, "revision_3_2", 1);
	EXPECT_READ(test, CMD(0xf8, "1S-0-1S"), "00");
}

/* Table 16 and fR */
static void em_clock_limits_test(struct kunit *test)
{
	sim_test_chip(test, "em008lx");
	sim_test_poke(test, 0, "1234");

	bench(test)->hz = 133 * HZ_PER_MHZ;
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 16), "1234");
	EXPECT_READ(test, CMD(0xeb, "1S-4S-4S", 3, 0, 16), "1234");
	bench(test)->hz = 66 * HZ_PER_MHZ;
	EXPECT_READ(test, READ_AT(0), "1234");
	EXPECT_VIOLATIONS(test, "");

	bench(test)->hz++;
	sim_test_read(test, READ_AT(0), 1);
	bench(test)->hz = 90 * HZ_PER_MHZ + 1;
	sim_test_read(test, CMD(0xed, "1S-4D-4D", 3, 0, 16), 1);
	EXPECT_VIOLATIONS(test, "clock too fast,clock too fast");

	sim_test_set(test, "revision_3_2", 0);
	sim_test_read(test, CMD(0x0b, "1S-1S-1S", 3, 0, 16), 1);
	bench(test)->hz = 60 * HZ_PER_MHZ + 1;
	sim_test_read(test, READ_AT(0), 1);
	EXPECT_VIOLATIONS(test, "clock too fast,clock too fast");
}

static void em_31_cycles_test(struct kunit *test)
{
	sim_test_chip(test, "em008lx");
	sim_test_poke(test, 0, "1234");
	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(1), "1f");
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 31), "1234");

	sim_test_set(test, "revision_3_2", 0);
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 16), "1234");
}

static void em_gaps_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em008lx");

	sim_test_send(test, RSTEN);
	KUNIT_EXPECT_EQ(test, chip->hold_ns, 200);
	sim_test_set(test, "vcr0", 0xe7);
	sim_test_send(test, CMD(0x06, "8D-0-0"));
	KUNIT_EXPECT_EQ(test, chip->hold_ns, 75);

	sim_test_set(test, "revision_3_2", 0);
	sim_test_send(test, CMD(0x66, "8D-0-0"));
	KUNIT_EXPECT_EQ(test, chip->hold_ns, 70);
}

static u64 em_bulk_erase_ns(struct kunit *test, const char *part, bool revision_3_2)
{
	struct sim_chip *chip = sim_test_chip(test, part);

	sim_test_set(test, "revision_3_2", revision_3_2);
	sim_test_send(test, WREN);
	sim_test_send(test, CMD(0xc7, "1S-0-0"));

	return chip->stats.busy_ns;
}

static void em_bulk_erase_test(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, em_bulk_erase_ns(test, "em008lx", true), 16000000);
	KUNIT_EXPECT_EQ(test, em_bulk_erase_ns(test, "em032lx", true), 64000000);
	KUNIT_EXPECT_EQ(test, em_bulk_erase_ns(test, "em064lx", true), 125000000);
	KUNIT_EXPECT_EQ(test, em_bulk_erase_ns(test, "em008lx", false), 125000000);
}

static struct kunit_case em_revision_cases[] = {
	KUNIT_CASE(em_coverage_test),
	KUNIT_CASE(em_clock_limits_test),
	KUNIT_CASE(em_31_cycles_test),
	KUNIT_CASE(em_gaps_test),
	KUNIT_CASE(em_bulk_erase_test),
	{}
};

static struct kunit_suite em_revision_suite = {
	.name = "sim-everspin-revision",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_revision_cases,
};

kunit_test_suite(em_revision_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's datasheet revisions");
MODULE_LICENSE("GPL");
