// SPDX-License-Identifier: GPL-2.0
/* The ASxxxx204 model's arrays and their protection. */

#include "sim-avalanche-test.h"

static void av_ends_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "as3001204");

	sim_test_write(test, WRITE_AT(0x1fffe), "11223344");
	EXPECT_ARRAY(test, 0, "3344ff");
	EXPECT_READ(test, READ_AT(0x1ffff), "223344");
	KUNIT_EXPECT_EQ(test, chip->stats.bytes_written, 4);
	KUNIT_EXPECT_EQ(test, chip->stats.bytes_read, 3);
	EXPECT_VIOLATIONS(test, "");

	EXPECT_READ(test, READ_AT(0x20001), "44");
	EXPECT_VIOLATIONS(test, "address out of range");
}

static void av_wrap_test(struct kunit *test)
{
	static const u32 starts[] = { 0x1f0, 0x1e0, 0x1c0, 0x180, 0x100 };
	u32 i;

	sim_test_chip(test, "as3001204");
	for (i = 0; i < ARRAY_SIZE(starts); i++) {
		sim_test_set(test, "cr3", 0x10 | i);
		sim_test_write(test, WRITE_AT(0x1ff), "1122");
		sim_test_poke(test, starts[i], "33");
		EXPECT_READ(test, READ_AT(0x1ff), "1133");
		sim_test_poke(test, starts[i], "ff");

		sim_test_set(test, "cr3", i);
		EXPECT_READ(test, READ_AT(0x1ff), "1122");
	}
}

static void av_write_enable_modes_test(struct kunit *test)
{
	static const struct {
		u8 cr4;
		const char *status;
		const char *data;
	} modes[] = {
		{ 0x04, "00", "ff22ffff" },
		{ 0x05, "02", "11223344" },
		{ 0x06, "02", "ff2233ff" },
	};
	u8 opcode;
	size_t i;

	for (i = 0; i < 2 * ARRAY_SIZE(modes); i++) {
		opcode = i % 2 ? 0x42 : 0x02;
		sim_test_chip(test, "as3001204");
		sim_test_set(test, "cr4", modes[i / 2].cr4);
		sim_test_write(test, CMD(opcode, "1S-1S-1S", 3, 0), "11");
		av_enabled_write(test, CMD(opcode, "1S-1S-1S", 3, 1), "22");
		EXPECT_READ(test, RDSR, modes[i / 2].status);
		sim_test_write(test, CMD(opcode, "1S-1S-1S", 3, 2), "33");
		sim_test_send(test, WRDI);
		sim_test_write(test, CMD(opcode, "1S-1S-1S", 3, 3), "44");
		EXPECT_READ(test, i % 2 ? RDAS(0) : READ_AT(0), modes[i / 2].data);
	}
}

/* Tables 13 and 14 for BPSEL 1 to 6, with their misprints put right */
static const struct av_borders {
	const char *part;
	u32 top_first[6];
	u32 bottom_last[6];
} av_borders[] = {
	{ "as3001204", { 0x01f800, 0x01f000, 0x01e000, 0x01c000, 0x018000, 0x010000 },
		       { 0x0007ff, 0x000fff, 0x001fff, 0x003fff, 0x007fff, 0x00ffff } },
	{ "as3004204", { 0x07e000, 0x07c000, 0x078000, 0x070000, 0x060000, 0x040000 },
		       { 0x001fff, 0x003fff, 0x007fff, 0x00ffff, 0x01ffff, 0x03ffff } },
	{ "as3008204", { 0x0fc000, 0x0f8000, 0x0f0000, 0x0e0000, 0x0c0000, 0x080000 },
		       { 0x003fff, 0x007fff, 0x00ffff, 0x01ffff, 0x03ffff, 0x07ffff } },
	{ "as3016204", { 0x1f8000, 0x1f0000, 0x1e0000, 0x1c0000, 0x180000, 0x100000 },
		       { 0x007fff, 0x00ffff, 0x01ffff, 0x03ffff, 0x07ffff, 0x0fffff } },
};

/* Write two blank bytes from @addr on, and expect @hex there. */
static void av_straddle(struct kunit *test, u32 addr, const char *hex)
{
	struct sim_chip *chip = bench(test)->chip;

	chip->array[addr] = 0xff;
	chip->array[(addr + 1) % chip->part->size] = 0xff;
	sim_test_write(test, FAST(0xd1, "1S-4D-4D", addr, 0xf0, 0), "1122");
	EXPECT_READ(test, READ_AT(addr), hex);
}

static void av_block_protection_test(struct kunit *test)
{
	const struct av_borders *row;
	u32 last, bp, tb;

	for (row = av_borders; row < av_borders + ARRAY_SIZE(av_borders); row++) {
		last = sim_test_chip(test, row->part)->part->size - 1;
		for (bp = 1; bp <= 6; bp++) {
			sim_test_set(test, "status", bp << 2);
			av_straddle(test, row->top_first[bp - 1] - 1, "11ff");
			av_straddle(test, last, "ff22");

			sim_test_set(test, "status", 0x20 | bp << 2);
			av_straddle(test, row->bottom_last[bp - 1], "ff22");
			av_straddle(test, last, "11ff");
		}
		for (tb = 0; tb <= 0x20; tb += 0x20) {
			sim_test_set(test, "status", tb);
			av_straddle(test, last, "1122");
			sim_test_set(test, "status", tb | 0x1c);
			av_straddle(test, last, "ffff");
			av_straddle(test, last / 2, "ffff");
		}
	}
}

static void av_asa_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	EXPECT_SHOWN(test, "asa_crc 0xfea8a821");

	/* It is apart from the main array, and from that one's protection and wrap. */
	sim_test_set(test, "status", 0x1c);
	sim_test_set(test, "cr3", 0x10);
	sim_test_write(test, WRAS(0xff), "1122");
	sim_test_power_cycle(test);
	EXPECT_READ(test, RDAS(0xff), "1122");
	EXPECT_ARRAY(test, 0xff, "ffff");
	EXPECT_VIOLATIONS(test, "");

	EXPECT_READ(test, RDAS(0x100), "22");
	EXPECT_VIOLATIONS(test, "address out of range");

	sim_test_set(test, "asa_fill", 0);
	EXPECT_READ(test, RDAS(0), "3c47d1");
}

static void av_asa_locks_test(struct kunit *test)
{
	u32 section, first;

	sim_test_chip(test, "as3001204");
	for (section = 0; section < 8; section++) {
		first = section * 0x20;
		sim_test_set(test, "asp", 0);
		sim_test_write(test, WRAS(first), "00");
		sim_test_write(test, WRAS(first + 0x1f), "00");

		sim_test_set(test, "asp", BIT(section));
		sim_test_write(test, WRAS((first - 1) & 0xff), "1122");
		sim_test_write(test, WRAS(first + 0x1f), "3344");
		EXPECT_READ(test, RDAS((first - 1) & 0xff), "1100");
		EXPECT_READ(test, RDAS(first + 0x1f), "0044");
	}

	av_enabled_write(test, WRAP, "00");
	av_enabled_write(test, WRAR(2), "01");
	sim_test_write(test, WRAS(0x10), "55");
	EXPECT_TRACE(test,
		     "42 write-asa 1S-1S-1S addr=0x000010 len=1 hz=25000000 (ignored: protected)");
	EXPECT_READ(test, RDAS(0x10), "ff");
}

static void av_asa_length_test(struct kunit *test)
{
	static const u8 command[4 + 257] = { 0x42 };
	struct sim_burst burst = { .format.lanes = 1, .tx = command, .hz = 25000000 };
	struct sim_chip *chip = sim_test_chip(test, "as3001204");
	struct sim_wire *wire = &bench(test)->wire;

	for (burst.len = 4 + 256; burst.len <= 4 + 257; burst.len++) {
		sim_wire_init(wire, 0xff);
		sim_wire_add(wire, &burst);
		sim_chip_transact(chip, wire);
		sim_chip_idle(chip, 280);
		EXPECT_VIOLATIONS(test, burst.len == 4 + 256 ? "" : "command too long");
	}
}

static struct kunit_case av_array_cases[] = {
	KUNIT_CASE(av_ends_test),
	KUNIT_CASE(av_wrap_test),
	KUNIT_CASE(av_write_enable_modes_test),
	KUNIT_CASE(av_block_protection_test),
	KUNIT_CASE(av_asa_test),
	KUNIT_CASE(av_asa_locks_test),
	KUNIT_CASE(av_asa_length_test),
	{}
};

static struct kunit_suite av_array_suite = {
	.name = "sim-avalanche-array",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = av_array_cases,
};

kunit_test_suite(av_array_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated ASxxxx204's arrays and their protection");
MODULE_LICENSE("GPL");
