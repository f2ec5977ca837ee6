// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model's execute-in-place mode. */

#include "sim-test.h"

#define NO_OPCODE	0

/* Both the address and the data take this format. */
static const struct em_xip_mode {
	u8 vcr0;
	struct sim_format format;
	bool dtr_opcode;
	u8 addr_bytes;
} em_modes[] = {
	{ 0xff, { 1, false }, false, 3 },
	{ 0xfd, { 2, false }, false, 3 },
	{ 0xfb, { 4, false }, false, 3 },
	{ 0xeb, { 4, true },  false, 3 },
	{ 0xb7, { 8, false }, false, 3 },
	{ 0xe7, { 8, true },  true,  4 },
};

#define SPI		(&em_modes[0])

/* Read at 1234h. Nobody drives the dummy cycles; @levels is what the lanes show then. */
static const char *em_read(struct kunit *test, const struct em_xip_mode *mode, u8 opcode,
			   u8 levels, unsigned int dummy, size_t len)
{
	const u8 header[] = { opcode, opcode, 0x00, 0x00, 0x12, 0x34 };
	struct sim_bench *b = bench(test);
	struct sim_burst bursts[] = {
		{ { mode->format.lanes, mode->dtr_opcode }, opcode ? 1 + mode->dtr_opcode : 0,
		  header },
		{ mode->format, mode->addr_bytes, header + sizeof(header) - mode->addr_bytes },
		{ { 8, false }, min(dummy, 1U) },
		{ { 8, false }, dummy - min(dummy, 1U) },
		{ mode->format, len, NULL, b->data },
	};
	unsigned int i;

	sim_wire_init(&b->wire, 0xff);
	for (i = 0; i < ARRAY_SIZE(bursts); i++) {
		bursts[i].hz = b->hz;
		bursts[i].idle = i == 2 ? levels : ~levels;
		KUNIT_ASSERT_EQ(test, sim_wire_add(&b->wire, &bursts[i]), 0);
	}
	sim_chip_transact(b->chip, &b->wire);
	sim_chip_idle(b->chip, b->gap_ns);

	return sim_test_hex(test, b->data, len);
}

static void em_xip_in_every_mode_test(struct kunit *test)
{
	const struct em_xip_mode *m;

	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0x1234, "abcd");

	for (m = em_modes; m < em_modes + ARRAY_SIZE(em_modes); m++) {
		sim_test_set(test, "vcr0", m->vcr0);
		sim_test_set(test, "vcr6", 0xfe);
		KUNIT_EXPECT_STREQ(test, em_read(test, m, 0x0b, 0xfe, 16, 2), "abcd");
		KUNIT_EXPECT_STREQ(test, em_read(test, m, NO_OPCODE, 0xfe, 16, 2), "abcd");
		KUNIT_EXPECT_STREQ(test, em_read(test, m, NO_OPCODE, 0x01, 16, 2), "abcd");
		EXPECT_SHOWN(test, "vcr6 0xff\nvcr7 0xff\nvcr8 0xff\nnvcr0");

		/* Leaving disabled it. */
		KUNIT_EXPECT_STREQ(test, em_read(test, m, 0x0b, 0xfe, 16, 2), "abcd");
		EXPECT_SHOWN(test, "xip 0x00");
	}
}

static void em_xip_entry_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_set(test, "vcr6", 0xfe);

	em_read(test, SPI, 0x0b, 0xff, 16, 1);
	em_read(test, SPI, 0x3b, 0x00, 16, 1);
	em_read(test, SPI, 0x0b, 0x00, 0, 0);
	sim_test_set(test, "busy_ns0", 1000);
	em_read(test, SPI, 0x0b, 0x00, 16, 1);
	EXPECT_VIOLATIONS(test, "command while busy");
	EXPECT_READ(test, RDVCR(6), "fe");

	em_read(test, SPI, 0x0b, 0x00, 16, 1);
	EXPECT_TRACE(test,
		     "0b read-fast 1S-1S-1S addr=0x001234 dummy=16 xip=enter len=1 hz=25000000");
	em_read(test, SPI, NO_OPCODE, 0x00, 16, 1);
	EXPECT_TRACE(test, "-- read-xip 1S-1S-1S addr=0x001234 dummy=16 len=1 hz=25000000");
}

static void em_xip_exit_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_set(test, "xip", 1);

	/* Too fast for 16 dummy cycles, which matters only if data comes out. */
	bench(test)->hz = 133 * HZ_PER_MHZ;
	em_read(test, SPI, NO_OPCODE, 0x00, 16, 1);
	EXPECT_VIOLATIONS(test, "clock too fast");

	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	em_read(test, SPI, NO_OPCODE, 0xff, 0, 0);
	em_read(test, SPI, NO_OPCODE, 0x00, 16, 0);
	EXPECT_SHOWN(test, "xip 0x01");

	em_read(test, SPI, NO_OPCODE, 0xff, 1, 0);
	EXPECT_TRACE(test,
		     "-- read-xip 1S-1S-1S addr=0x001234 dummy=16 xip=leave hz=133000000 (cut short)");
	EXPECT_READ(test, RDID, "6bbb13");
}

static void em_xip_boot_test(struct kunit *test)
{
	const char *booted;

	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0x1234, "abcd");
	sim_test_send(test, WREN);
	sim_test_write(test, WRNVCR(6), "fe");
	sim_test_power_cycle(test);
	sim_test_send(test, WREN);
	sim_test_write(test, WRNVCR(6), "fc");
	EXPECT_READ(test, RDNVCR(6), "fc");

	sim_test_power_cycle(test);
	booted = sim_test_show(test);
	KUNIT_EXPECT_STREQ(test, em_read(test, SPI, NO_OPCODE, 0x00, 16, 2), "abcd");
	KUNIT_EXPECT_STREQ(test, em_read(test, SPI, NO_OPCODE, 0xff, 16, 2), "abcd");
	EXPECT_READ(test, RDVCR(6), "fd");

	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), booted);
}

static struct kunit_case em_xip_cases[] = {
	KUNIT_CASE(em_xip_in_every_mode_test),
	KUNIT_CASE(em_xip_entry_test),
	KUNIT_CASE(em_xip_exit_test),
	KUNIT_CASE(em_xip_boot_test),
	{}
};

static struct kunit_suite em_xip_suite = {
	.name = "sim-everspin-xip",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_xip_cases,
};

kunit_test_suite(em_xip_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's XIP mode");
MODULE_LICENSE("GPL");
