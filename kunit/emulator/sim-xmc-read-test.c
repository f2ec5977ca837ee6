// SPDX-License-Identifier: GPL-2.0
/* The XM25LU64C model's reads: latency, clock limits, wrap, QPI and continuous mode. */

#include "sim-xmc-test.h"

#define SET_WRAP	CMD(0x77, "1S-4S-4S", 3, 0)
#define SET_PARAMS	CMD(0xc0, "4S-0-4S")

static void xm_start_reads(struct kunit *test)
{
	xm_start(test, "xm25lu64cq");
	sim_test_poke(test, 0x40, "123456789abcdef0a1a2a3a4a5a6a7a8b1");
}

/* Expect that @cmd reads the first bytes up to @mhz, and not above. */
static void xm_expect_limit(struct kunit *test, const struct sim_cmd *cmd, u32 mhz, const char *hex)
{
	bench(test)->hz = mhz * HZ_PER_MHZ;
	EXPECT_READ(test, cmd, hex);
	EXPECT_VIOLATIONS(test, "");
	bench(test)->hz++;
	KUNIT_EXPECT_STRNEQ(test, sim_test_read(test, cmd, strlen(hex) / 2), hex);
	EXPECT_VIOLATIONS(test, "clock too fast");
}

static void xm_latency_test(struct kunit *test)
{
	/* By DC in SPI, and by P5-4 in QPI. Pull-ups supply the mode byte. */
	static const struct {
		u8 opcode;
		const char *protocol;
		u8 dummy[4], mhz[4];
	} reads[] = {
		{ 0x03, "1S-1S-1S", { 0, 0, 0, 0 },  {  80,  80,  80,  80 } },
		{ 0x0b, "1S-1S-1S", { 8, 8, 8, 8 },  { 133, 133, 133, 133 } },
		{ 0x3b, "1S-1S-2S", { 8, 8, 8, 8 },  { 133, 133, 133, 133 } },
		{ 0x6b, "1S-1S-4S", { 8, 8, 8, 8 },  { 133, 133, 133, 133 } },
		{ 0xbb, "1S-2S-2S", { 4, 8, 4, 8 },  { 108, 133, 108, 133 } },
		{ 0xe7, "1S-4S-4S", { 4, 8, 4, 8 },  { 108, 133, 108, 133 } },
		{ 0xeb, "1S-4S-4S", { 6, 4, 8, 10 }, { 133,  54, 133, 133 } },
		{ 0x0d, "1S-1D-1D", { 6, 4, 8, 10 }, {  80,  66,  80,  80 } },
		{ 0xbd, "1S-2D-2D", { 6, 4, 8, 10 }, {  80,  66,  80,  80 } },
		{ 0xed, "1S-4D-4D", { 8, 4, 6, 10 }, {  80,  66,  66,  80 } },
		{ 0x0b, "4S-4S-4S", { 2, 4, 6, 8 },  {  40,  80, 108, 133 } },
		{ 0x0c, "4S-4S-4S", { 2, 4, 6, 8 },  {  40,  80, 108, 133 } },
		{ 0xeb, "4S-4S-4S", { 2, 4, 6, 8 },  {  40,  80, 108, 133 } },
		{ 0x0d, "4S-4D-4D", { 4, 6, 8, 10 }, {  66,  66,  80,  80 } },
		{ 0x0e, "4S-4D-4D", { 4, 6, 8, 10 }, {  66,  66,  80,  80 } },
		{ 0xed, "4S-4D-4D", { 4, 6, 8, 10 }, {  66,  66,  80,  80 } },
	};
	unsigned int i, setting;

	xm_start_reads(test);
	for (i = 0; i < ARRAY_SIZE(reads); i++) {
		bool qpi = reads[i].protocol[0] == '4';

		sim_test_set(test, "qpi", qpi);
		for (setting = 0; setting < 4; setting++) {
			sim_test_set(test, "sr3", qpi ? 0 : setting);
			sim_test_set(test, "read_parameters", qpi ? setting << 4 : 0);
			xm_expect_limit(test, CMD(reads[i].opcode, reads[i].protocol, 3, 0x40,
						  reads[i].dummy[setting]),
					reads[i].mhz[setting], "123456");
		}
	}

	sim_test_set(test, "qpi", 0);
	sim_test_set(test, "sr3", 0x22);
	xm_expect_limit(test, CMD(0xeb, "1S-4S-4S", 3, 0x42, 8), 133, "5678");
	sim_test_set(test, "sr3", 0x20);
	xm_expect_limit(test, CMD(0xeb, "1S-4S-4S", 3, 0x42, 6), 108, "5678");
	xm_expect_limit(test, CMD(0xbb, "1S-2S-2S", 3, 0x41, 4), 108, "3456");
	sim_test_set(test, "unaligned_hz", 20000000);
	xm_expect_limit(test, CMD(0xbb, "1S-2S-2S", 3, 0x41, 4), 20, "3456");

	bench(test)->hz = HZ_PER_MHZ;
	EXPECT_READ(test, CMD(0xe7, "1S-4S-4S", 3, 0x41, 4), "1234");
	EXPECT_VIOLATIONS(test, "odd address");
}

static void xm_wrap_test(struct kunit *test)
{
	xm_start_reads(test);
	sim_test_poke(test, 0, "c1");
	sim_test_poke(test, 0x7fffff, "c0");
	EXPECT_READ(test, READ_AT(0x7fffff), "c0c1");
	KUNIT_EXPECT_EQ(test, bench(test)->chip->stats.bytes_read, 2);

	sim_test_write(test, SET_WRAP, "00");
	EXPECT_READ(test, CMD(0xeb, "1S-4S-4S", 3, 0x46, 6), "def012");
	EXPECT_READ(test, CMD(0xe7, "1S-4S-4S", 3, 0x46, 4), "def012");
	EXPECT_READ(test, CMD(0xed, "1S-4D-4D", 3, 0x46, 8), "def012");
	EXPECT_READ(test, CMD(0x6b, "1S-1S-4S", 3, 0x46, 8), "def0a1");
	sim_test_write(test, SET_WRAP, "60");
	EXPECT_SHOWN(test, "wrap 0x40");
	EXPECT_READ(test, CMD(0xeb, "1S-4S-4S", 3, 0x7f, 6), "ff12");

	/* QPI starts with 8 bytes, for 0Ch only, and its length outlasts it. */
	sim_test_send(test, SPI(0x38));
	EXPECT_READ(test, QPI_RDID, "204117");
	EXPECT_READ(test, CMD(0xeb, "4S-4S-4S", 3, 0x47, 2), "f0a1");
	EXPECT_READ(test, CMD(0x0c, "4S-4S-4S", 3, 0x47, 2), "f012");
	sim_test_write(test, SET_PARAMS, "31");
	EXPECT_READ(test, CMD(0x0c, "4S-4S-4S", 3, 0x4f, 8), "a812");
	sim_test_send(test, QPI(0xff));
	EXPECT_READ(test, CMD(0xeb, "1S-4S-4S", 3, 0x4f, 6), "a812");

	sim_test_write(test, SET_WRAP, "10");
	EXPECT_READ(test, CMD(0xeb, "1S-4S-4S", 3, 0x4f, 6), "a8b1");
}

static void xm_continuous_test(struct kunit *test)
{
	xm_start_reads(test);
	EXPECT_READ(test, IO_READ(0xeb, "1S-4S-4S", 0x40, 0xa5, 4), "1234");
	EXPECT_TRACE(test,
		     "eb read-quad-io 1S-4S-4S addr=0x000040 mode=0xa5 dummy=4 xip=enter len=2 hz=25000000");

	/* What would be the opcode is the top byte of the address. */
	EXPECT_READ(test, CMD(0, "4S-4S-4S", 3, 0x4120, 4), "3456");
	EXPECT_SHOWN(test, "continuous 0xeb");
	EXPECT_READ(test, CMD(0, "4S-4S-4S", 3, 0x4200, 4), "5678");
	EXPECT_READ(test, RDID, "204117");

	EXPECT_READ(test, IO_READ(0xbb, "1S-2S-2S", 0x40, 0x20, 0), "1234");
	sim_test_send(test, SPI(0xff));
	EXPECT_SHOWN(test, "continuous 0xbb");
	sim_test_write(test, CMD(0xff, "1S-0-1S"), "ff");
	EXPECT_SHOWN(test, "continuous 0x00");

	/* A read that is refused starts nothing. */
	sim_test_set(test, "erasing", 2);
	EXPECT_READ(test, IO_READ(0xeb, "1S-4S-4S", 0x40, 0xa5, 4), "ffff");
	EXPECT_VIOLATIONS(test, "command while busy");
	EXPECT_SHOWN(test, "continuous 0x00");
}

/* What a host that knows nothing of the chip's state can send */
static void xm_recover(struct kunit *test)
{
	sim_test_send(test, SPI(0xff));
	sim_test_write(test, CMD(0xff, "1S-0-1S"), "ff");
	sim_test_send(test, SPI(0xab));
	sim_test_send(test, QPI(0xab));
	sim_test_read(test, RDSR, 1);
	sim_test_read(test, CMD(0x05, "4S-0-4S"), 1);
	sim_test_send(test, RESUME);
	sim_test_send(test, QPI(0x7a));
	xm_wait_us(test, 50000);
	sim_test_send(test, QPI(0xff));
}

static void xm_recovery_test(struct kunit *test)
{
	static const struct {
		const char *name;
		u8 value;
		bool qpi;
	} states[] = {
		{ "wel", 0, true }, { "power_down", 1, true }, { "erasing", 9, true },
		{ "suspended_erase", 9, true }, { "continuous", 0xeb, true },
		{ "continuous", 0xed, true }, { "continuous", 0xbb }, { "continuous", 0xbd },
		{ "continuous", 0xe7 },
	};
	unsigned int i, qpi;
	const char *fresh;

	xm_start_reads(test);
	bench(test)->hz = 133 * HZ_PER_MHZ;
	fresh = sim_test_show(test);

	for (i = 0; i < ARRAY_SIZE(states); i++) {
		for (qpi = 0; qpi <= states[i].qpi; qpi++) {
			sim_test_set(test, "qpi", qpi);
			sim_test_set(test, states[i].name, states[i].value);
			xm_recover(test);
			KUNIT_EXPECT_STREQ_MSG(test, sim_test_show(test), fresh, "%s, qpi %u",
					       states[i].name, qpi);
			EXPECT_VIOLATIONS(test, "");
		}
	}
}

static struct kunit_case xm_read_cases[] = {
	KUNIT_CASE(xm_latency_test),
	KUNIT_CASE(xm_wrap_test),
	KUNIT_CASE(xm_continuous_test),
	KUNIT_CASE(xm_recovery_test),
	{}
};

static struct kunit_suite xm_read_suite = {
	.name = "sim-xmc-read",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = xm_read_cases,
};

kunit_test_suite(xm_read_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated XM25LU64C's reads");
MODULE_LICENSE("GPL");
