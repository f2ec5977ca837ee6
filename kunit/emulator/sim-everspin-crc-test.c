// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model's CRC command, and the interrupts that end it and an erase. */

#include "sim-test.h"

#define CRC		CMD(0x9b, "1S-0-1S")
#define RDGPR		CMD(0x96, "1S-0-1S", 0, 0, 8)
#define SELECT_DIE	CMD(0xc4, "1S-0-1S")

/* "123456789" and its CRC. Numbers go over the bus least significant byte first. */
#define DIGITS		"313233343536373839"
#define CHECK		"4773490b5fdf406c"
#define ZERO		"0000000000000000"
#define AT_100H		"0001000008010000"

static struct sim_chip *em_chip_with_digits(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_test_poke(test, 0x100, DIGITS);

	return chip;
}

static u64 em_interrupt(struct kunit *test)
{
	return bench(test)->chip->family->interrupt_ns(bench(test)->chip);
}

static void em_crc_result_test(struct kunit *test)
{
	em_chip_with_digits(test);

	sim_test_write(test, CRC, "27fe" ZERO AT_100H);
	EXPECT_TRACE(test, "9b crc 1S-1S-1S len=18 hz=25000000 (mismatch)");
	EXPECT_READ(test, RDFSR, "88");
	EXPECT_READ(test, RDGPR, CHECK "0000");
	EXPECT_READ(test, RDVCR(0x10), "02");

	/* A match empties the register, but only 50h clears the flag. */
	sim_test_write(test, CRC, "27fe" CHECK AT_100H);
	EXPECT_READ(test, RDGPR, ZERO);
	EXPECT_READ(test, RDFSR, "88");
	sim_test_send(test, CLFSR);

	/* Neither the unused bytes nor address bits above the array count. */
	sim_test_write(test, CRC, "27fe" CHECK "0001f8aa080108bb");
	EXPECT_READ(test, RDFSR, "80");
}

static void em_crc_knobs_test(struct kunit *test)
{
	struct sim_chip *chip = em_chip_with_digits(test);

	sim_test_set(test, "crc_lsb_first", 1);
	sim_test_write(test, CRC, "27fe" ZERO AT_100H);
	EXPECT_READ(test, RDGPR, "d4397e27471e3051");
	sim_test_set(test, "crc_lsb_first", 2);
	sim_test_write(test, CRC, "27fe" ZERO AT_100H);
	EXPECT_READ(test, RDGPR, "8a0c78e2e47e9c2b");
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "crc_lsb_first", 3), -ERANGE);
	sim_test_set(test, "crc_lsb_first", 0);

	sim_test_set(test, "crc_broken", 1);
	sim_test_write(test, CRC, "27fe" CHECK AT_100H);
	KUNIT_EXPECT_STRNEQ(test, sim_test_read(test, RDGPR, 8), ZERO);
	sim_test_set(test, "crc_broken", 0);

	sim_test_set(test, "crc_stop_exclusive", 1);
	sim_test_write(test, CRC, "27fe" ZERO "0001000009010000");
	EXPECT_READ(test, RDGPR, CHECK);
	sim_test_write(test, CRC, "27fe" ZERO "0001000000010000");
	EXPECT_READ(test, RDGPR, ZERO);
	sim_test_poke(test, 0x7fff7, DIGITS);
	sim_test_write(test, CRC, "27fe" ZERO "f7ff070000000800");
	EXPECT_READ(test, RDGPR, CHECK);
}

static void em_crc_in_every_mode_test(struct kunit *test)
{
	static const struct {
		u8 mode;
		const char *protocol;
	} modes[] = {
		{ 0xfd, "2S-0-2S" }, { 0xfb, "4S-0-4S" }, { 0xeb, "4S-0-4D" },
		{ 0xb7, "8S-0-8S" }, { 0xe7, "8D-0-8D" },
	};
	unsigned int i;

	em_chip_with_digits(test);
	for (i = 0; i < ARRAY_SIZE(modes); i++) {
		sim_test_set(test, "vcr0", modes[i].mode);
		sim_test_set(test, "gpr_low0", 0);
		sim_test_write(test, CMD(0x9b, modes[i].protocol), "27fe" ZERO AT_100H);
		EXPECT_READ(test, CMD(0x96, modes[i].protocol, 0, 0, 8), CHECK);
	}

	/* The chip cannot tell which bytes the controller calls an address. */
	sim_test_write(test, CMD(0x9b, "8D-8D-8D", 2, 0x27fe), CHECK AT_100H);
	EXPECT_READ(test, CMD(0x96, "8D-0-8D", 0, 0, 8), ZERO);
	EXPECT_VIOLATIONS(test, "");
	sim_test_write(test, CMD(0x9b, "8D-0-8D"), "27fe" CHECK "00010000080100");
	EXPECT_VIOLATIONS(test, "odd length");
}

static void em_bad_crc_test(struct kunit *test)
{
	em_chip_with_digits(test);

	sim_test_write(test, CRC, "27fe" ZERO "00010000080100");
	EXPECT_TRACE(test, "9b crc 1S-1S-1S len=17 hz=25000000 (cut short)");
	sim_test_write(test, CRC, "28");
	EXPECT_VIOLATIONS(test, "");

	sim_test_write(test, CRC, "27fe" ZERO AT_100H "00");
	EXPECT_VIOLATIONS(test, "command too long");
	sim_test_write(test, CRC, "28fe" ZERO AT_100H);
	EXPECT_VIOLATIONS(test, "bad CRC command");
	sim_test_write(test, CRC, "27fd" ZERO);
	EXPECT_VIOLATIONS(test, "bad CRC command");
	sim_test_write(test, CRC, "27fe" ZERO "00010000ff000000");
	EXPECT_VIOLATIONS(test, "bad CRC command");
	EXPECT_READ(test, RDVCR(0x10), "00");

	sim_test_chip(test, "em032lx");
	sim_test_write(test, CRC, "27ff" ZERO);
	EXPECT_VIOLATIONS(test, "bad CRC command");
	EXPECT_READ(test, RDFSR, "80");
}

static void em_crc_busy_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");
	u64 end_ns;

	sim_test_set(test, "int_mask", 0x02);
	sim_test_write(test, CRC, "27fe" ZERO "00000000ffff0000");
	end_ns = chip->rise_ns + 2000000;
	KUNIT_EXPECT_EQ(test, em_interrupt(test), end_ns);

	EXPECT_READ(test, RDSR, "01");
	EXPECT_READ(test, RDVCR(0x10), "00");
	EXPECT_VIOLATIONS(test, "");
	EXPECT_READ(test, RDVCR(0x0f), "ff");
	EXPECT_READ(test, RDGPR, "ff");
	EXPECT_VIOLATIONS(test, "command while busy,command while busy");

	/* A byte takes 320 ns: the error comes with the ready bit, not before. */
	sim_chip_idle(chip, end_ns - 700 - chip->now_ns);
	EXPECT_READ(test, RDFSR, "000088");
	EXPECT_READ(test, RDVCR(0x10), "02");
	KUNIT_EXPECT_EQ(test, em_interrupt(test), end_ns);
}

static void em_crc_dies_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em128lx");

	/* Leading zeros do not change this CRC. */
	memset(chip->array + SZ_8M, 0, SZ_8M);
	sim_test_poke(test, 0xfffff7, DIGITS);
	sim_test_write(test, SELECT_DIE, "01");

	sim_test_write(test, CRC, "27fe" CHECK "f7ff7f00ffff7f00");
	sim_test_write(test, CRC, "27fe" CHECK "f7ffff00ffffff00");
	EXPECT_READ(test, RDFSR, "80");

	chip->stats.busy_ns = 0;
	sim_test_write(test, CRC, "27ff" ZERO);
	KUNIT_EXPECT_EQ(test, chip->stats.busy_ns, 256000000);
	sim_test_write(test, SELECT_DIE, "00");
	EXPECT_READ(test, RDGPR, ZERO);
	sim_chip_idle(chip, 256000000);
	EXPECT_READ(test, RDFSR, "80");
	sim_test_write(test, SELECT_DIE, "01");
	EXPECT_READ(test, RDFSR, "88");
	EXPECT_READ(test, RDGPR, CHECK);
}

static void em_interrupt_pin_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lxq");
	u64 ns;

	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(0x0f), "02");
	sim_test_send(test, CMD(0x20, "1S-1S-0", 3, 0));
	EXPECT_SHOWN(test, "int_status 0x00");
	sim_chip_idle(chip, 30000);
	EXPECT_SHOWN(test, "int_status 0x01");
	KUNIT_EXPECT_EQ(test, em_interrupt(test), U64_MAX);

	ns = chip->now_ns;
	sim_test_write(test, WRVCR(0x0f), "01");
	KUNIT_EXPECT_EQ(test, em_interrupt(test), ns);
	sim_test_write(test, WRVCR(0x10), "01");
	KUNIT_EXPECT_EQ(test, em_interrupt(test), U64_MAX);

	/* An erase that a reset aborts is never done. */
	sim_test_send(test, CMD(0xd8, "1S-1S-0", 3, 0));
	KUNIT_EXPECT_EQ(test, em_interrupt(test), chip->rise_ns + 960000);
	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	sim_chip_idle(chip, 960000);
	EXPECT_READ(test, RDVCR(0x10), "00");
	KUNIT_EXPECT_EQ(test, em_interrupt(test), U64_MAX);

	sim_test_set(test, "int_status", 0x04);
	KUNIT_EXPECT_EQ(test, em_interrupt(test), chip->now_ns);
}

static struct kunit_case em_crc_cases[] = {
	KUNIT_CASE(em_crc_result_test),
	KUNIT_CASE(em_crc_knobs_test),
	KUNIT_CASE(em_crc_in_every_mode_test),
	KUNIT_CASE(em_bad_crc_test),
	KUNIT_CASE(em_crc_busy_test),
	KUNIT_CASE(em_crc_dies_test),
	KUNIT_CASE(em_interrupt_pin_test),
	{}
};

static struct kunit_suite em_crc_suite = {
	.name = "sim-everspin-crc",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_crc_cases,
};

kunit_test_suite(em_crc_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's CRC and interrupts");
MODULE_LICENSE("GPL");
