// SPDX-License-Identifier: GPL-2.0
/* The ASxxxx204 model's mode byte, XIP and latency. */

#include "sim-avalanche-test.h"

/* In XIP, what would be the opcode is the top byte of the address. */
#define NEXT(protocol, addr, mode, dummy)	CMD(0, protocol, 3, (addr) << 8 | (mode), dummy)

static void av_start(struct kunit *test, u32 latency)
{
	sim_test_chip(test, "as3001204");
	sim_test_set(test, "cr2", latency);
	sim_test_poke(test, 0x10, "123456789abc");
}

static void av_missing_mode_byte_test(struct kunit *test)
{
	av_start(test, 8);
	sim_test_write(test, CMD(0xda, "1S-1S-1S", 3, 0x20), "112233");
	EXPECT_ARRAY(test, 0x20, "2233ff");
	EXPECT_VIOLATIONS(test, "reserved mode byte");

	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0x10, 8), "ff1234");

	/* Data that looks like Axh turns the next command into a write. */
	sim_test_write(test, CMD(0xda, "1S-1S-1S", 3, 0x20), "a544");
	EXPECT_SHOWN(test, "xip 0xda");
	sim_test_write(test, WRITE_AT(0x0001f0), "55");
	EXPECT_ARRAY(test, 0x01, "55");
	EXPECT_VIOLATIONS(test, "address out of range");
}

static void av_read_xip_test(struct kunit *test)
{
	av_start(test, 12);
	EXPECT_READ(test, FAST(0xeb, "1S-4S-4S", 0x10, 0xa5, 12), "1234");
	EXPECT_TRACE(test,
		     "eb read-quad-io 1S-4S-4S addr=0x000010 mode=0xa5 dummy=12 xip=enter len=2 hz=25000000");
	EXPECT_SHOWN(test, "xip 0xeb");
	EXPECT_READ(test, NEXT("4S-4S-4S", 0x11, 0xa0, 12), "3456");
	EXPECT_READ(test, NEXT("4S-4S-4S", 0x12, 0xf3, 12), "5678");
	EXPECT_TRACE(test,
		     "-- read-xip 1S-4S-4S addr=0x000012 mode=0xf3 dummy=12 xip=leave len=2 hz=25000000");
	EXPECT_READ(test, RDID, "e6010101");

	/* A DDR opcode has two bytes. */
	EXPECT_READ(test, FAST(0xbd, "1S-2D-2D", 0x10, 0xaf, 12), "1234");
	EXPECT_READ(test, CMD(0, "2D-2D-2D", 2, 0x13ff, 12), "789a");
	EXPECT_SHOWN(test, "xip 0x00");
}

static void av_write_xip_test(struct kunit *test)
{
	av_start(test, 0);
	sim_test_set(test, "lanes", 4);
	sim_test_write(test, FAST(0xda, "4S-4S-4S", 0x20, 0xa0, 0), "11");
	sim_test_write(test, NEXT("4S-4S-4S", 0x21, 0xa0, 0), "22");
	EXPECT_TRACE(test, "-- write-xip 4S-4S-4S addr=0x000021 mode=0xa0 len=1 hz=25000000");

	/* In the normal mode, the first write uses up WEL. */
	sim_test_set(test, "cr4", 0x04);
	sim_test_set(test, "wel", 1);
	sim_test_write(test, NEXT("4S-4S-4S", 0x22, 0xa0, 0), "33");
	sim_test_write(test, NEXT("4S-4S-4S", 0x23, 0xa0, 0), "44");
	EXPECT_ARRAY(test, 0x20, "112233ff");

	/* Only a whole mode byte ends XIP, and it needs no data. */
	sim_test_send(test, CMD(0x66, "4S-0-0"));
	sim_test_send(test, CMD(0x99, "4S-0-0"));
	EXPECT_SHOWN(test, "xip 0xda");
	sim_test_send(test, CMD(0xff, "1S-0-0"));
	EXPECT_SHOWN(test, "xip 0x00");
	EXPECT_SHOWN(test, "lanes 0x04");
}

static void av_reserved_mode_byte_test(struct kunit *test)
{
	av_start(test, 8);
	sim_test_set(test, "xip", 0x0b);
	sim_test_set(test, "xip_sticky", 1);
	EXPECT_READ(test, NEXT("1S-1S-1S", 0x10, 0x00, 8), "12");
	EXPECT_SHOWN(test, "xip 0x0b");

	sim_test_set(test, "xip_sticky", 0);
	EXPECT_READ(test, NEXT("1S-1S-1S", 0x10, 0x00, 8), "12");
	EXPECT_SHOWN(test, "xip 0x00");
	EXPECT_VIOLATIONS(test, "reserved mode byte,reserved mode byte");
}

static void av_mode_byte_lanes_test(struct kunit *test)
{
	av_start(test, 12);
	sim_test_set(test, "mode_byte_on_data_lanes", 1);
	sim_test_write(test, CMD(0x32, "1S-1S-4S", 3, 0x20), "f011");
	sim_test_write(test, CMD(0xa2, "1S-1S-2S", 3, 0x21), "f022");
	sim_test_write(test, CMD(0x31, "1S-1D-4D", 3, 0x22), "f033");
	EXPECT_ARRAY(test, 0x20, "112233ff");

	/* The pull-ups supply FFh. */
	EXPECT_READ(test, CMD(0x6b, "1S-1S-4S", 3, 0x10, 2 + 12), "1234");
	EXPECT_READ(test, CMD(0x3b, "1S-1S-2S", 3, 0x10, 4 + 12), "1234");
	EXPECT_READ(test, FAST(0x6b, "1S-1S-4S", 0x10, 0xff, 12), "789a");
}

static void av_latency_test(struct kunit *test)
{
	static const struct {
		u8 opcode;
		const char *protocol;
		u8 least;
	} reads[] = {
		{ 0x0b, "1S-1S-1S", 8 }, { 0x0d, "1S-1D-1D", 8 }, { 0x3b, "1S-1S-2S", 8 },
		{ 0xbb, "1S-2S-2S", 8 }, { 0xbd, "1S-2D-2D", 8 }, { 0x0b, "2S-2S-2S", 8 },
		{ 0x0d, "2S-2D-2D", 8 }, { 0x6b, "1S-1S-4S", 12 }, { 0xeb, "1S-4S-4S", 12 },
		{ 0xed, "1S-4D-4D", 12 }, { 0x0b, "4S-4S-4S", 12 }, { 0x0d, "4S-4D-4D", 12 },
	};
	struct sim_cmd cmd = { .addr_bytes = 4, .addr = 0x10f0 };
	bool enough;
	size_t i;

	av_start(test, 0);
	for (i = 0; i < ARRAY_SIZE(reads); i++) {
		cmd.opcode = reads[i].opcode;
		cmd.protocol = reads[i].protocol;
		sim_test_set(test, "lanes", cmd.protocol[0] - '0');
		for (cmd.dummy = 0; cmd.dummy < 16; cmd.dummy++) {
			enough = cmd.dummy >= reads[i].least;
			sim_test_set(test, "cr2", cmd.dummy);
			KUNIT_EXPECT_EQ(test, !strcmp(sim_test_read(test, &cmd, 2), "1234"),
					enough);
			EXPECT_VIOLATIONS(test, enough ? "" : "clock too fast");
		}
	}
}

static void av_short_latency_test(struct kunit *test)
{
	av_start(test, 4);
	sim_test_set(test, "short_latency_hz", 25000000);
	EXPECT_READ(test, FAST(0xeb, "1S-4S-4S", 0x10, 0xf0, 4), "1234");
	bench(test)->hz++;
	EXPECT_READ(test, FAST(0xeb, "1S-4S-4S", 0x10, 0xf0, 4), "f123");
	EXPECT_VIOLATIONS(test, "clock too fast");
}

static void av_plain_read_latency_test(struct kunit *test)
{
	av_start(test, 12);
	sim_test_power_cycle(test);
	EXPECT_READ(test, READ_AT(0x10), "fff12345");
	EXPECT_VIOLATIONS(test, "wrong latency");
}

static void av_asa_latency_test(struct kunit *test)
{
	av_start(test, 0);
	sim_test_write(test, WRAS(0), "1234");
	EXPECT_READ(test, RDAS(0), "1234");

	bench(test)->hz = 25000001;
	sim_test_set(test, "cr2", 8);
	EXPECT_READ(test, RDAS(0), "ff1234");
	EXPECT_VIOLATIONS(test, "");
	sim_test_set(test, "cr2", 7);
	EXPECT_READ(test, CMD(0x4b, "1S-1S-1S", 3, 0, 7), "891a");
	EXPECT_VIOLATIONS(test, "clock too fast");
}

static struct kunit_case av_xip_cases[] = {
	KUNIT_CASE(av_missing_mode_byte_test),
	KUNIT_CASE(av_read_xip_test),
	KUNIT_CASE(av_write_xip_test),
	KUNIT_CASE(av_reserved_mode_byte_test),
	KUNIT_CASE(av_mode_byte_lanes_test),
	KUNIT_CASE(av_latency_test),
	KUNIT_CASE(av_short_latency_test),
	KUNIT_CASE(av_plain_read_latency_test),
	KUNIT_CASE(av_asa_latency_test),
	{}
};

static struct kunit_suite av_xip_suite = {
	.name = "sim-avalanche-xip",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = av_xip_cases,
};

kunit_test_suite(av_xip_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated ASxxxx204's mode byte, XIP and latency");
MODULE_LICENSE("GPL");
