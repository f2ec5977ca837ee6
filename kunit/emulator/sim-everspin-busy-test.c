// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model while it is busy: what it takes, and what an abort leaves. */

#include "sim-test.h"

#define WRDIE		CMD(0xc4, "1S-0-1S")
#define ERASE_64K	CMD(0xd8, "1S-1S-0", 3, 0)

/* Write-enabled, with gaps that end no busy time */
static struct sim_chip *em_start(struct kunit *test, const char *part, u32 strict_busy)
{
	struct sim_chip *chip = sim_test_chip(test, part);

	sim_test_set(test, "strict_busy", strict_busy);
	sim_test_send(test, WREN);
	bench(test)->hz = 50 * HZ_PER_MHZ;
	bench(test)->gap_ns = 200;

	return chip;
}

static void em_busy_storing_test(struct kunit *test)
{
	em_start(test, "em128lx", 0);
	sim_test_write(test, WRSR, "00");
	sim_test_write(test, WRDIE, "01");
	EXPECT_SHOWN(test, "\ndie 0x01");

	em_start(test, "em128lx", 1);
	sim_test_write(test, WRNVCR(9), "01020304");
	EXPECT_READ(test, RDSR, "03");
	EXPECT_READ(test, RDFSR, "00");
	EXPECT_VIOLATIONS(test, "");
	sim_test_write(test, WRDIE, "01");
	EXPECT_READ(test, CMD(0xf8, "1S-0-1S"), "ff");
	EXPECT_VIOLATIONS(test, "command while busy,command while busy");
	sim_test_send(test, CMD(0xab, "1S-0-0"));
	sim_test_send(test, RST);
	EXPECT_VIOLATIONS(test, "command while busy,command while busy");
	EXPECT_SHOWN(test, "\ndie 0x00");

	em_start(test, "em128lx", 1);
	sim_test_write(test, CMD(0x42, "1S-1S-1S", 3, 0), "00");
	sim_test_send(test, RSTEN);
	EXPECT_VIOLATIONS(test, "command while busy");
}

static void em_busy_erasing_test(struct kunit *test)
{
	em_start(test, "em128lx", 1);
	sim_test_poke(test, 0x800000, "12");
	sim_test_send(test, ERASE_64K);
	EXPECT_READ(test, READ_AT(0x800000), "ff");
	EXPECT_VIOLATIONS(test, "command while busy");
	sim_test_write(test, WRDIE, "01");
	EXPECT_READ(test, RDSR, "02");
	EXPECT_VIOLATIONS(test, "");

	sim_test_set(test, "strict_busy", 2);
	sim_test_write(test, WRDIE, "00");
	EXPECT_VIOLATIONS(test, "command while busy");
	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	EXPECT_READ(test, RDSR, "00");
}

static void em_busy_checking_test(struct kunit *test)
{
	em_start(test, "em004lx", 2);
	sim_test_write(test, CMD(0x9b, "1S-0-1S"), "27fe000000000000000000000000ffff0000");
	EXPECT_READ(test, RDVCR(0x10), "00");
	EXPECT_VIOLATIONS(test, "");
	EXPECT_READ(test, RDVCR(0x0f), "ff");
	EXPECT_VIOLATIONS(test, "command while busy");
}

static void em_abort_erase_test(struct kunit *test)
{
	struct sim_chip *chip = em_start(test, "em004lx", 0);

	/* Half of tSE */
	memset(chip->array, 0x12, SZ_64K);
	bench(test)->gap_ns = 480000;
	sim_test_send(test, ERASE_64K);
	sim_test_power_cycle(test);
	EXPECT_ARRAY(test, SZ_32K - 1, "ff12");

	bench(test)->gap_ns = 200;
	sim_test_send(test, WREN);
	sim_test_send(test, ERASE_64K);
	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	EXPECT_ARRAY(test, SZ_64K - 1, "12");

	sim_test_send(test, WREN);
	bench(test)->gap_ns = 960000;
	sim_test_send(test, ERASE_64K);
	sim_test_power_cycle(test);
	EXPECT_ARRAY(test, SZ_64K - 1, "ff");
}

static void em_write_and_cut(struct kunit *test, bool tear_unit, u32 after_ns)
{
	em_start(test, "em004lx", 0);
	sim_test_set(test, "tear_unit", tear_unit);
	bench(test)->gap_ns = after_ns;
	sim_test_write(test, WRITE_AT(30), "010203040506");
	sim_test_power_cycle(test);
}

static void em_abort_write_test(struct kunit *test)
{
	em_write_and_cut(test, false, 500);
	EXPECT_ARRAY(test, 30, "01020304ffffff");

	em_write_and_cut(test, true, 1000);
	EXPECT_ARRAY(test, 30, "010203040506ff");

	em_write_and_cut(test, true, 500);
	EXPECT_ARRAY(test, 29, "ff01020304ffff");
	KUNIT_EXPECT_NULL(test, memchr(bench(test)->chip->array + 36, 0xff, 28));
	EXPECT_ARRAY(test, 64, "ff");
}

/* tWNVCR is 1.5 us for each address, and so is tW. */
static void em_abort_store_test(struct kunit *test)
{
	em_start(test, "em004lx", 0);
	bench(test)->gap_ns = 3000;
	sim_test_write(test, WRNVCR(9), "01020304");
	sim_test_power_cycle(test);
	EXPECT_READ(test, RDNVCR(9), "0102ffff");

	sim_test_send(test, WREN);
	bench(test)->gap_ns = 1499;
	sim_test_write(test, WRSR, "04");
	sim_test_power_cycle(test);
	EXPECT_READ(test, RDSR, "00");
}

static struct kunit_case em_busy_cases[] = {
	KUNIT_CASE(em_busy_storing_test),
	KUNIT_CASE(em_busy_erasing_test),
	KUNIT_CASE(em_busy_checking_test),
	KUNIT_CASE(em_abort_erase_test),
	KUNIT_CASE(em_abort_write_test),
	KUNIT_CASE(em_abort_store_test),
	{}
};

static struct kunit_suite em_busy_suite = {
	.name = "sim-everspin-busy",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_busy_cases,
};

kunit_test_suite(em_busy_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX while it is busy");
MODULE_LICENSE("GPL");
