// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model's deep power-down. */

#include "sim-test.h"

#define SLEEP		CMD(0xb9, "1S-0-0")
#define WAKE		CMD(0xab, "1S-0-0")

static void em_asleep_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(1), "08");
	sim_test_send(test, SLEEP);
	EXPECT_SHOWN(test, "asleep 0x01");

	EXPECT_READ(test, RDSR, "ff");
	sim_test_write(test, WRITE_AT(0), "00");
	EXPECT_VIOLATIONS(test, "command while asleep,command while asleep");
	EXPECT_ARRAY(test, 0, "ff");

	/* Cut short, in another mode, and the opcode that section 16 misprints */
	sim_test_send(test, CMD(0x03, "1S-1S-0", 2, 0));
	sim_test_send(test, CMD(0xab, "4S-0-0"));
	sim_test_send(test, CMD(0xf5, "1S-0-0"));
	EXPECT_SHOWN(test, "asleep 0x01");

	sim_test_send(test, WAKE);
	sim_chip_idle(chip, 350000);
	EXPECT_READ(test, RDSR, "02");
	EXPECT_READ(test, RDVCR(1), "08");
}

static void em_sleep_times_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	bench(test)->gap_ns = 2999;
	sim_test_send(test, SLEEP);
	sim_test_send(test, WAKE);
	EXPECT_VIOLATIONS(test, "delay too short");
	EXPECT_SHOWN(test, "asleep 0x01");

	sim_test_send(test, WAKE);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "delay too short,delay too short");
	sim_chip_idle(chip, 350000);

	bench(test)->gap_ns = 3000;
	sim_test_send(test, SLEEP);
	bench(test)->gap_ns = 349999;
	sim_test_send(test, WAKE);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "delay too short");

	sim_test_send(test, SLEEP);
	bench(test)->gap_ns = 350000;
	sim_test_send(test, WAKE);
	EXPECT_READ(test, RDID, "6bbb13");
}

static void em_awake_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	bench(test)->gap_ns = 60;

	sim_test_send(test, WAKE);
	EXPECT_READ(test, RDID, "6bbb13");

	sim_test_set(test, "busy_ns0", 100000);
	sim_test_send(test, WAKE);
	EXPECT_VIOLATIONS(test, "");
	sim_test_send(test, SLEEP);
	EXPECT_VIOLATIONS(test, "command while busy");
	EXPECT_READ(test, RDSR, "01");
}

static void em_reset_asleep_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_test_set(test, "vcr0", 0xe7);
	sim_test_send(test, CMD(0xb9, "8D-0-0"));
	sim_test_send(test, CMD(0x99, "8D-0-0"));
	sim_test_send(test, CMD(0x66, "8D-0-0"));
	EXPECT_SHOWN(test, "asleep 0x01");
	sim_test_send(test, CMD(0x99, "8D-0-0"));
	EXPECT_VIOLATIONS(test, "");

	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "delay too short");
	sim_chip_idle(chip, 350000);
	EXPECT_READ(test, RDID, "6bbb13");

	sim_test_send(test, SLEEP);
	sim_test_power_cycle(test);
	EXPECT_READ(test, RDID, "6bbb13");
}

static struct kunit_case em_sleep_cases[] = {
	KUNIT_CASE(em_asleep_test),
	KUNIT_CASE(em_sleep_times_test),
	KUNIT_CASE(em_awake_test),
	KUNIT_CASE(em_reset_asleep_test),
	{}
};

static struct kunit_suite em_sleep_suite = {
	.name = "sim-everspin-sleep",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_sleep_cases,
};

kunit_test_suite(em_sleep_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's deep power-down");
MODULE_LICENSE("GPL");
