// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model's tuning data pattern, and skew between the data and DS. */

#include "sim-test.h"

#define RDTDP(addr)	CMD(0xf1, "1S-1S-1S", 3, addr, 16)
#define WRTDP(addr)	CMD(0xf0, "1S-1S-1S", 3, addr)
#define SELECT_DIE	CMD(0xc4, "1S-0-1S")
#define READ_8D		CMD(0x0b, "8D-8D-8D", 4, 0, 16)

static void em_pattern_test(struct kunit *test)
{
	const char *fresh;

	sim_test_chip(test, "em004lx");
	EXPECT_READ(test, RDTDP(0x3e), "0fffde7b7f");
	EXPECT_READ(test, CMD(0xf2, "1S-1D-1D", 3, 0, 16), "de7b7f");
	sim_test_write(test, WRTDP(0), "00");
	EXPECT_READ(test, RDTDP(0), "de");

	sim_test_send(test, WREN);
	fresh = sim_test_show(test);
	sim_test_write(test, WRTDP(0x3f), "1234");
	EXPECT_READ(test, RDTDP(0x3e), "0f12347b");
	KUNIT_EXPECT_STRNEQ(test, sim_test_show(test), fresh);

	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	sim_test_set(test, "vcr0", 0xe7);
	EXPECT_READ(test, CMD(0xf1, "8D-8D-8D", 4, 0x3e, 16), "0fffde7b");
}

static void em_pattern_dies_test(struct kunit *test)
{
	sim_test_chip(test, "em128lx");
	sim_test_send(test, WREN);

	sim_test_write(test, SELECT_DIE, "01");
	sim_test_write(test, WRTDP(0), "12");
	EXPECT_READ(test, RDTDP(0), "127b");
	sim_test_write(test, SELECT_DIE, "00");
	EXPECT_READ(test, RDTDP(0), "de7b");
}

static void em_window_test(struct kunit *test)
{
	static const struct {
		u32 mhz, skew_ps;
		u8 vcr4;
		bool good;
	} points[] = {
		{ 200,  650, 0xff, true }, { 200,  651, 0xff, false },
		{ 200,    0, 0xf9, true }, { 200,    0, 0xf8, false },
		{ 200,  850, 0xf0, true }, { 200,  849, 0xf0, false },
		{ 200, 2150, 0xf0, true }, { 200, 2151, 0xf0, false },
		{ 100, 1900, 0xff, true }, { 100, 1901, 0xff, false },
		{ 1, U32_MAX, 0xff, false },
	};
	unsigned int i;

	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0, "1234");
	sim_test_set(test, "vcr0", 0xe7);

	for (i = 0; i < ARRAY_SIZE(points); i++) {
		bench(test)->hz = points[i].mhz * HZ_PER_MHZ;
		sim_test_set(test, "skew_ps", points[i].skew_ps);
		sim_test_set(test, "vcr4", points[i].vcr4);
		EXPECT_READ(test, READ_8D, points[i].good ? "1234" : "b791");
	}
}

static void em_skew_reach_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_set(test, "skew_ps", 100000);
	sim_test_send(test, WREN);

	/* What goes into the chip is spared, so a host can still retune it. */
	sim_test_set(test, "vcr0", 0xe7);
	sim_test_write(test, CMD(0x02, "8D-8D-8D", 4, 0), "1234");
	EXPECT_ARRAY(test, 0, "1234");
	EXPECT_READ(test, CMD(0x9f, "8D-0-8D", 0, 0, 8), "ce1e");
	EXPECT_READ(test, CMD(0x05, "8D-0-8D", 0, 0, 8), "a7a7");
	EXPECT_TRACE(test, "05 read-status 8D-0-8D dummy=8 len=2 hz=25000000 (data skewed)");

	sim_test_set(test, "vcr0", 0xc7);
	EXPECT_READ(test, READ_8D, "1234");
	sim_test_set(test, "vcr0", 0xff);
	EXPECT_READ(test, READ_AT(0), "1234");
	EXPECT_READ(test, CMD(0x0d, "1S-1D-1D", 3, 0, 16), "b791");
}

static struct kunit_case em_tuning_cases[] = {
	KUNIT_CASE(em_pattern_test),
	KUNIT_CASE(em_pattern_dies_test),
	KUNIT_CASE(em_window_test),
	KUNIT_CASE(em_skew_reach_test),
	{}
};

static struct kunit_suite em_tuning_suite = {
	.name = "sim-everspin-tuning",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_tuning_cases,
};

kunit_test_suite(em_tuning_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's tuning pattern");
MODULE_LICENSE("GPL");
