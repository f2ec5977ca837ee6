// SPDX-License-Identifier: GPL-2.0
/* spi-mram: cutting requests into operations, and framing those. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/sizes.h>

#include "../../drivers/mtd/spi-mram/bus/bus.h"
#include "../../drivers/mtd/spi-mram/bus/split.h"

struct split_case {
	const char *name;
	u32 addr, len, granule, max_len;
	struct spi_mram_chunk first;
};

static const struct split_case split_cases[] = {
	{ "bytes need no padding",  3,	      5,    1, 512, { 3,	5,   0, 0 } },
	{ "whole words",	    4,	      6,    2, 512, { 4,	6,   0, 0 } },
	{ "odd start",		    3,	      5,    2, 512, { 2,	6,   1, 0 } },
	{ "odd end",		    4,	      5,    2, 512, { 4,	6,   0, 1 } },
	{ "odd start and end",	    3,	      2,    2, 512, { 2,	4,   1, 1 } },
	{ "the low byte",	    2,	      1,    2, 512, { 2,	2,   0, 1 } },
	{ "the high byte",	    3,	      1,    2, 512, { 2,	2,   1, 0 } },
	{ "size limit",		    0,	      513,  1, 512, { 0,	512, 0, 0 } },
	{ "padding counts",	    1,	      512,  2, 512, { 0,	512, 1, 0 } },
	{ "an odd size limit",	    0,	      100,  2, 7,   { 0,	6,   0, 0 } },
	{ "up to a die's end",	    0x7ffff0, 16,   1, 512, { 0x7ffff0, 16,  0, 0 } },
	{ "across dies",	    0x7ffff0, 17,   1, 512, { 0x7ffff0, 16,  0, 0 } },
	{ "across dies, in words",  0x7fffff, 2,    2, 512, { 0x7ffffe, 2,   1, 0 } },
	{ "from a die's start",	    0x800000, 1000, 1, 512, { 0x800000, 512, 0, 0 } },
};

static void split_case_name(const struct split_case *c, char *name)
{
	strscpy(name, c->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(split, split_cases, split_case_name);

static void first_chunk(struct kunit *test)
{
	const struct split_case *c = test->param_value;
	struct spi_mram_chunk chunk;

	chunk = spi_mram_split(c->addr, c->len, c->granule, SZ_8M, c->max_len);
	KUNIT_EXPECT_EQ(test, chunk.addr, c->first.addr);
	KUNIT_EXPECT_EQ(test, chunk.len, c->first.len);
	KUNIT_EXPECT_EQ(test, chunk.head, c->first.head);
	KUNIT_EXPECT_EQ(test, chunk.tail, c->first.tail);
}

/* The chunks of a request are legal, and cover each of its bytes once. */
static bool tiles(u32 addr, u32 end, u32 granule, u32 max_len)
{
	struct spi_mram_chunk chunk;

	for (; addr < end; addr += spi_mram_chunk_payload(&chunk)) {
		chunk = spi_mram_split(addr, end - addr, granule, 16, max_len);
		if (!spi_mram_chunk_payload(&chunk) || chunk.addr + chunk.head != addr ||
		    chunk.addr % granule || chunk.len % granule || chunk.len > max_len ||
		    chunk.addr / 16 != (chunk.addr + chunk.len - 1) / 16)
			return false;
	}

	return addr == end;
}

static void every_small_request(struct kunit *test)
{
	u32 addr, end, granule, max_len;

	for (granule = 1; granule <= 2; granule++)
		for (max_len = granule; max_len < 20; max_len++)
			for (addr = 0; addr < 34; addr++)
				for (end = addr + 1; end < 50; end++)
					KUNIT_ASSERT_TRUE_MSG(test,
							      tiles(addr, end, granule, max_len),
							      "%u to %u, by %u, limit %u",
							      addr, end, granule, max_len);
}

static void frames(struct kunit *test)
{
	static const struct {
		u8 lanes;
		enum spi_mram_mode_byte place;
		u8 dummy;
		u32 addr, wrap;
		/* "address-bytes address dummy-cycles lead-bits" */
		const char *frame;
	} cases[] = {
		{ 4, SPI_MRAM_IN_ADDRESS, 12, 0x12345a, 0,  "4 12345af0 12 0" },
		{ 4, SPI_MRAM_IN_ADDRESS, 13, 0x000001, 0,  "4 1f0 12 4" },
		{ 1, SPI_MRAM_IN_ADDRESS, 12, 0x000001, 0,  "4 1f0 8 4" },
		{ 4, SPI_MRAM_IN_DATA,    0,  0x12345a, 0,  "3 12345a 0 8" },
		{ 4, SPI_MRAM_IN_DUMMY,   12, 0x12345a, 0,  "3 12344f 14 88" },
		{ 4, SPI_MRAM_IN_DUMMY,   12, 0x12345f, 0,  "3 12345f 14 0" },
		{ 2, SPI_MRAM_IN_DUMMY,   9,  0x12345a, 0,  "3 123457 12 26" },
		{ 4, SPI_MRAM_IN_DUMMY,   12, 0x00000a, 0,  "4 af0 12 0" },
		{ 4, SPI_MRAM_IN_DUMMY,   12, 0x000042, 64, "3 7f 14 24" },
	};
	struct spi_mram_frame frame;
	struct spi_mram_cmd cmd;
	unsigned int i;
	char text[32];

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		cmd = (struct spi_mram_cmd) {
			.proto = { 1, cases[i].lanes, cases[i].lanes },
			.addr_len = 3,
			.mode_byte = cases[i].place,
			.dummy = cases[i].dummy,
		};
		frame = spi_mram_frame(&cmd, cases[i].addr, cases[i].wrap);
		snprintf(text, sizeof(text), "%u %x %u %u", frame.cmd.addr_len, frame.addr,
			 frame.cmd.dummy, frame.lead_bits);
		KUNIT_EXPECT_STREQ(test, &text[0], cases[i].frame);
	}
}

static struct kunit_case split_tests[] = {
	KUNIT_CASE_PARAM(first_chunk, split_gen_params),
	KUNIT_CASE(every_small_request),
	KUNIT_CASE(frames),
	{ }
};

static struct kunit_suite split_suite = {
	.name = "spi-mram-split",
	.test_cases = split_tests,
};

kunit_test_suite(split_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of spi-mram's request splitting");
MODULE_LICENSE("GPL");
