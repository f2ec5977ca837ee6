// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model on the wire: opcodes, I/O modes, dummy cycles and clock limits. */

#include "sim-test.h"

#define SPI		0xff
#define DUAL		0xfd
#define QUAD		0xfb
#define QUAD_DTR	0xeb
#define OCTAL		0xb7
#define OCTAL_DTR	0xe7

/* Table 21 by column, where the model has it by row. Opcodes are in hex. */
static const struct em_group {
	u8 mode;
	const char *protocol;
	const char *reads, *reads_4b, *writes, *writes_4b;
} em_groups[] = {
	{ SPI,		"1S-1S-1S", "030b",	"130c",		"02",		"12" },
	{ SPI,		"1S-1S-2S", "3b",	"3c",		"a2",		"" },
	{ SPI,		"1S-2S-2S", "bb",	"bc",		"d2",		"" },
	{ SPI,		"1S-1S-4S", "6b",	"6c",		"32",		"34" },
	{ SPI,		"1S-4S-4S", "ebe7",	"ec",		"38",		"3e" },
	{ SPI,		"1S-1S-8S", "8b",	"7c",		"82",		"84" },
	{ SPI,		"1S-8S-8S", "cb",	"cc",		"c2",		"8e" },
	{ SPI,		"1S-1D-1D", "0d",	"0e",		"",		"" },
	{ SPI,		"1S-1D-2D", "3d",	"",		"",		"" },
	{ SPI,		"1S-2D-2D", "bd",	"be",		"",		"" },
	{ SPI,		"1S-1D-4D", "6d",	"",		"",		"" },
	{ SPI,		"1S-4D-4D", "ed",	"ee",		"",		"" },
	{ SPI,		"1S-1D-8D", "9d",	"",		"",		"" },
	{ SPI,		"1S-8D-8D", "",		"fd",		"",		"" },
	{ DUAL,		"2S-2S-2S", "0b3bbb",	"0c3cbc",	"02a2d2",	"12" },
	{ DUAL,		"2S-2D-2D", "0d3dbd",	"0ebe",		"",		"" },
	{ QUAD,		"4S-4S-4S", "0b6bebe7",	"0c6cec",	"023238",	"12343e" },
	{ QUAD,		"4S-4D-4D", "0d6ded",	"0eee",		"",		"" },
	{ QUAD_DTR,	"4S-4D-4D", "0b6beb0d6ded", "0c6cec0eee", "023238",	"12343e" },
	{ OCTAL,	"8S-8S-8S", "0b8bcb",	"0c7ccc",	"0282c2",	"12848e" },
	{ OCTAL,	"8D-8D-8D", "",		"9dfd",		"",		"" },
	{ OCTAL_DTR,	"8D-8D-8D", "",		"0b8bcb9dfd0c7ccc", "",		"0282c212848e" },
};

static const struct em_column {
	u8 mode;
	const char *bare, *no_addr, *no_data, *full;
	u8 addr_bytes, register_dummy;
} em_columns[] = {
	{ SPI,		"1S-0-0", "1S-0-1S", "1S-1S-0", "1S-1S-1S", 3, 0 },
	{ DUAL,		"2S-0-0", "2S-0-2S", "2S-2S-0", "2S-2S-2S", 3, 0 },
	{ QUAD,		"4S-0-0", "4S-0-4S", "4S-4S-0", "4S-4S-4S", 3, 0 },
	{ QUAD_DTR,	"4S-0-0", "4S-0-4D", "4S-4D-0", "4S-4D-4D", 3, 8 },
	{ OCTAL,	"8S-0-0", "8S-0-8S", "8S-8S-0", "8S-8S-8S", 3, 8 },
	{ OCTAL_DTR,	"8D-0-0", "8D-0-8D", "8D-8D-0", "8D-8D-8D", 4, 8 },
};

static u8 em_default_dummy(u8 opcode)
{
	if (opcode == 0x03 || opcode == 0x13)
		return 0;

	return opcode == 0xe7 ? 4 : 16;
}

static void em_try_reads(struct kunit *test, const char *protocol, const char *list, u8 addr_bytes)
{
	u8 opcodes[SIM_TEST_MAX_LEN];
	size_t i = sim_test_unhex(test, opcodes, list);

	sim_test_poke(test, 0x12346, "0123456789ab");
	while (i--)
		EXPECT_READ(test, CMD(opcodes[i], protocol, addr_bytes, 0x12346,
				      em_default_dummy(opcodes[i])), "0123456789ab");
}

static void em_try_writes(struct kunit *test, const char *protocol, const char *list, u8 addr_bytes)
{
	u8 opcodes[SIM_TEST_MAX_LEN];
	size_t i = sim_test_unhex(test, opcodes, list);

	while (i--) {
		sim_test_poke(test, 0x23455, "555555555555");
		sim_test_write(test, CMD(opcodes[i], protocol, addr_bytes, 0x23456), "fedcba98");
		EXPECT_ARRAY(test, 0x23455, "55fedcba9855");
	}
}

static void em_every_read_and_write_test(struct kunit *test)
{
	const struct em_group *g;
	unsigned int addr4;

	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);

	for (addr4 = 0; addr4 < 2; addr4++) {
		sim_test_set(test, "addr4", addr4);
		for (g = em_groups; g < em_groups + ARRAY_SIZE(em_groups); g++) {
			sim_test_set(test, "vcr0", g->mode);
			em_try_reads(test, g->protocol, g->reads, 3 + addr4);
			em_try_reads(test, g->protocol, g->reads_4b, 4);
			em_try_writes(test, g->protocol, g->writes, 3 + addr4);
			em_try_writes(test, g->protocol, g->writes_4b, 4);
		}
	}
}

static bool em_in_list(struct kunit *test, const char *list, u8 opcode)
{
	u8 opcodes[SIM_TEST_MAX_LEN];

	return memchr(opcodes, opcode, sim_test_unhex(test, opcodes, list));
}

static bool em_mode_has(struct kunit *test, u8 mode, u8 opcode)
{
	const struct em_group *g;

	for (g = em_groups; g < em_groups + ARRAY_SIZE(em_groups); g++)
		if (g->mode == mode &&
		    (em_in_list(test, g->reads, opcode) || em_in_list(test, g->reads_4b, opcode) ||
		     em_in_list(test, g->writes, opcode) || em_in_list(test, g->writes_4b, opcode)))
			return true;

	if (opcode == 0x9e || opcode == 0x9f)
		return mode == SPI || mode == OCTAL || mode == OCTAL_DTR;
	if (opcode == 0xf2)
		return mode != OCTAL && mode != OCTAL_DTR;

	return em_in_list(test, "f8c46699af06040570b5859601b181505220d8c760dc215c", opcode) ||
	       em_in_list(test, "4b42b7e9b9ab9bf0f1", opcode);
}

/* No mode knows more opcodes than Table 21 gives it, and an unknown one is no fault. */
static void em_opcode_set_test(struct kunit *test)
{
	const struct em_column *c;
	unsigned int opcode;
	bool has, known;

	sim_test_chip(test, "em004lx");
	for (c = em_columns; c < em_columns + ARRAY_SIZE(em_columns); c++) {
		sim_test_set(test, "vcr0", c->mode);
		for (opcode = 0; opcode <= 0xff; opcode++) {
			sim_test_set(test, "wel0", 0);
			sim_test_set(test, "asleep", 0);
			sim_test_send(test, CMD(opcode, c->bare));
			has = em_mode_has(test, c->mode, opcode);
			known = !strstr(sim_test_last_trace(test), "no such command");
			KUNIT_EXPECT_EQ_MSG(test, known, has, "%s", sim_test_last_trace(test));
			EXPECT_VIOLATIONS(test, "");
		}
	}
}

static void em_every_erase_test(struct kunit *test)
{
	static const struct {
		u8 opcode, addr_bytes;
		u32 first, last;
	} erases[] = {
		{ 0x20, 3, 0x1b000, 0x1bfff }, { 0x21, 4, 0x1b000, 0x1bfff },
		{ 0x52, 3, 0x18000, 0x1ffff }, { 0x5c, 4, 0x18000, 0x1ffff },
		{ 0xd8, 3, 0x10000, 0x1ffff }, { 0xdc, 4, 0x10000, 0x1ffff },
	};
	struct sim_chip *chip = sim_test_chip(test, "em004lx");
	const struct em_column *c;
	unsigned int i;

	sim_test_send(test, WREN);
	bench(test)->gap_ns = 125 * NSEC_PER_MSEC;

	for (c = em_columns; c < em_columns + ARRAY_SIZE(em_columns); c++) {
		sim_test_set(test, "vcr0", c->mode);
		for (i = 0; i < ARRAY_SIZE(erases); i++) {
			sim_test_poke(test, erases[i].first - 1, "0000");
			sim_test_poke(test, erases[i].last, "0000");
			sim_test_send(test, CMD(erases[i].opcode, c->no_data,
						max(erases[i].addr_bytes, c->addr_bytes), 0x1b123));
			EXPECT_ARRAY(test, erases[i].first - 1, "00ff");
			EXPECT_ARRAY(test, erases[i].last, "ff00");
		}
		for (i = 0; i < 2; i++) {
			chip->array[0] = 0;
			chip->array[0x7ffff] = 0;
			sim_test_send(test, CMD(i ? 0x60 : 0xc7, c->bare));
			EXPECT_ARRAY(test, 0, "ff");
			EXPECT_ARRAY(test, 0x7ffff, "ff");
		}
	}
}

static void em_registers_in_every_mode_test(struct kunit *test)
{
	const struct em_column *c;

	sim_test_chip(test, "em004lx");
	for (c = em_columns; c < em_columns + ARRAY_SIZE(em_columns); c++) {
		u8 dummy = c->register_dummy, bytes = c->addr_bytes, no_ds = c->mode & ~0x20;

		/* Enter the mode over the bus, in its setting without DS. */
		sim_test_send(test, WREN);
		sim_test_write(test, CMD(0x81, "1S-1S-1S", 3, 0), sim_test_hex(test, &no_ds, 1));
		EXPECT_SHOWN(test, c->full);

		EXPECT_READ(test, CMD(0xaf, c->no_addr, 0, 0, dummy), "6bbb1310");
		EXPECT_READ(test, CMD(0x70, c->no_addr, 0, 0, dummy), "8080");
		EXPECT_READ(test, CMD(0xf8, c->no_addr, 0, 0, dummy), "0000");
		sim_test_write(test, CMD(0x01, c->no_addr), "2400");
		EXPECT_READ(test, CMD(0x05, c->no_addr, 0, 0, dummy), "2626");
		sim_test_write(test, CMD(0x81, c->full, bytes, 6), "fefd");
		EXPECT_READ(test, CMD(0x85, c->full, bytes, 4, dummy), "fffffefd");
		sim_test_write(test, CMD(0xb1, c->full, bytes, 10), "1234");
		EXPECT_READ(test, CMD(0xb5, c->full, bytes, 8, dummy), "ffff1234");

		sim_test_send(test, CMD(0x66, c->bare));
		sim_test_send(test, CMD(0x99, c->bare));
		EXPECT_READ(test, RDSR, "24");
		sim_test_set(test, "status", 0);
		sim_test_set(test, "nvcr10", 0xff);
	}
}

static void em_wrong_dummy_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0, "123456789abc");

	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 8), "ff123456");
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 15), "891a2b3c");
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 17), "2468acf1");
	EXPECT_READ(test, CMD(0xeb, "1S-4S-4S", 3, 0, 15), "f1234567");
	EXPECT_READ(test, CMD(0xfd, "1S-8D-8D", 4, 0, 17), "56789abc");

	sim_test_set(test, "vcr1", 30);
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 30), "12345678");
	sim_test_set(test, "vcr1", 31);
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 16), "12345678");
	sim_test_set(test, "vcr1", 0);
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0, 16), "12345678");
}

static void em_wrong_protocol_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0, "12345678");

	/* One lane sees bit 1 of each nibble; four lanes see IO1 among the pull-ups. */
	EXPECT_READ(test, CMD(0x6b, "1S-1S-1S", 3, 0, 16), "66");
	EXPECT_READ(test, CMD(0x0b, "1S-1S-4S", 3, 0, 16), "dddfddfd");

	/* The fourth address byte goes by while the first data byte comes out. */
	EXPECT_READ(test, CMD(0x03, "1S-1S-1S", 4, 0), "345678");

	sim_test_set(test, "vcr0", QUAD);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_READ(test, CMD(0x9f, "4S-0-4S"), "ffffff");
}

static void em_clock_limits_test(struct kunit *test)
{
	static const struct {
		u8 mode;
		struct sim_cmd cmd;
		u32 mhz;
	} limits[] = {
		{ SPI,		{ 0x03, "1S-1S-1S", 3, 0, 0 },	60 },
		{ SPI,		{ 0x13, "1S-1S-1S", 4, 0, 0 },	60 },
		{ SPI,		{ 0x0b, "1S-1S-1S", 3, 0, 1 },	83 },
		{ SPI,		{ 0x0b, "1S-1S-1S", 3, 0, 11 },	133 },
		{ SPI,		{ 0x0b, "1S-1S-1S", 3, 0, 12 },	90 },
		{ SPI,		{ 0x0b, "1S-1S-1S", 3, 0, 24 },	90 },
		{ SPI,		{ 0x8b, "1S-1S-8S", 3, 0, 3 },	116 },
		{ SPI,		{ 0xbb, "1S-2S-2S", 3, 0, 2 },	16 },
		{ SPI,		{ 0xe7, "1S-4S-4S", 3, 0, 4 },	50 },
		{ SPI,		{ 0xcb, "1S-8S-8S", 3, 0, 16 },	133 },
		{ SPI,		{ 0xfd, "1S-8D-8D", 4, 0, 16 },	133 },
		{ SPI,		{ 0x9d, "1S-1D-8D", 3, 0, 9 },	90 },
		{ SPI,		{ 0x05, "1S-0-1S", 0, 0, 0 },	133 },
		{ QUAD,		{ 0x0b, "4S-4S-4S", 3, 0, 8 },	116 },
		{ QUAD_DTR,	{ 0x0b, "4S-4D-4D", 3, 0, 6 },	83 },
		{ QUAD_DTR,	{ 0x05, "4S-0-4D", 0, 0, 8 },	90 },
		{ OCTAL,	{ 0x0b, "8S-8S-8S", 3, 0, 10 },	150 },
		{ OCTAL_DTR,	{ 0x0b, "8D-8D-8D", 4, 0, 12 },	183 },
		{ OCTAL_DTR,	{ 0x0b, "8D-8D-8D", 4, 0, 13 },	200 },
		{ OCTAL_DTR,	{ 0x05, "8D-0-8D", 0, 0, 8 },	200 },
	};
	unsigned int i;

	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0, "0000");

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		sim_test_set(test, "vcr0", limits[i].mode);
		sim_test_set(test, "vcr1", limits[i].cmd.dummy);
		bench(test)->hz = limits[i].mhz * HZ_PER_MHZ;
		EXPECT_READ(test, &limits[i].cmd, "0000");
		EXPECT_VIOLATIONS(test, "");

		bench(test)->hz++;
		KUNIT_EXPECT_STRNEQ(test, sim_test_read(test, &limits[i].cmd, 2), "0000");
		EXPECT_VIOLATIONS(test, "clock too fast");
	}
}

static void em_bad_clock_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0, "12345678");

	bench(test)->hz = 66 * HZ_PER_MHZ;
	EXPECT_READ(test, READ_AT(0), "891a2b3c");
	EXPECT_VIOLATIONS(test, "clock too fast");

	/* No clock is slow enough for one dummy cycle in quad. */
	bench(test)->hz = HZ_PER_MHZ;
	sim_test_set(test, "vcr1", 1);
	EXPECT_READ(test, CMD(0xeb, "1S-4S-4S", 3, 0, 1), "f1234567");
	EXPECT_VIOLATIONS(test, "clock too fast");

	bench(test)->hz--;
	EXPECT_READ(test, READ_AT(0), "12345678");
	EXPECT_VIOLATIONS(test, "clock too slow");
}

static void em_words_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0, "123456789abc");

	EXPECT_READ(test, CMD(0xe7, "1S-4S-4S", 3, 3, 4), "5678");
	EXPECT_VIOLATIONS(test, "odd address");

	sim_test_set(test, "vcr0", OCTAL_DTR);
	sim_test_send(test, CMD(0x06f9, "8D-0-0"));
	EXPECT_VIOLATIONS(test, "opcode not repeated");
	EXPECT_READ(test, CMD(0x0b, "8D-8D-8D", 4, 1, 16), "1234");
	EXPECT_VIOLATIONS(test, "odd address");
	EXPECT_READ(test, CMD(0x9f, "8D-0-8D", 0, 0, 8), "6bbb13");
	EXPECT_VIOLATIONS(test, "odd length");

	/* The closing edge writes a byte that nobody asked for. */
	sim_test_write(test, CMD(0x02, "8D-8D-8D", 4, 2), "aa");
	EXPECT_VIOLATIONS(test, "odd length");
	EXPECT_ARRAY(test, 0, "1234aaaa9abc");
}

static void em_short_and_long_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0, "00");

	sim_test_send(test, CMD(0x06, "4S-0-0"));
	EXPECT_TRACE(test, "-- incomplete 1S-0-0 hz=25000000");
	EXPECT_READ(test, RDSR, "00");

	sim_test_send(test, WREN);
	sim_test_send(test, CMD(0x20, "1S-1S-0", 2, 0));
	EXPECT_TRACE(test, "20 erase-4k 1S-1S-0 hz=25000000 (cut short)");

	/* Twelve clocks of data: the half byte is dropped. */
	sim_test_write(test, CMD(0x02, "1S-1S-2S", 3, 1), "000000");
	EXPECT_ARRAY(test, 0, "0000ff");
	EXPECT_VIOLATIONS(test, "");

	sim_test_send(test, CMD(0x20, "1S-1S-0", 4, 0));
	EXPECT_VIOLATIONS(test, "command too long");
	EXPECT_ARRAY(test, 0, "00");
}

static void em_quad_only_test(struct kunit *test)
{
	sim_test_chip(test, "em004lxq");
	sim_test_poke(test, 0, "1234");
	sim_test_send(test, WREN);

	EXPECT_READ(test, CMD(0x8b, "1S-1S-8S", 3, 0, 16), "ffff");
	sim_test_write(test, CMD(0xc2, "1S-8S-8S", 3, 0), "0000");
	EXPECT_READ(test, CMD(0xeb, "1S-4S-4S", 3, 0, 16), "1234");

	sim_test_write(test, CMD(0x81, "1S-1S-1S", 3, 0), "e7");
	EXPECT_READ(test, CMD(0x9f, "8D-0-8D", 0, 0, 8), "ffffffff");
	EXPECT_READ(test, RDID, "6bbb13");

	sim_test_write(test, CMD(0x81, "1S-1S-1S", 3, 0), "eb");
	EXPECT_READ(test, CMD(0x0b, "4S-4D-4D", 3, 0, 16), "1234");
}

static void em_trace_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");

	sim_test_read(test, CMD(0xeb, "1S-4S-4S", 3, 0x1234, 16), 5);
	EXPECT_TRACE(test, "eb read-quad-io 1S-4S-4S addr=0x001234 dummy=16 len=5 hz=25000000");
	sim_test_write(test, CMD(0x12, "1S-1S-1S", 4, 2), "00");
	EXPECT_TRACE(test,
		     "12 write-4b 1S-1S-1S addr=0x00000002 len=1 hz=25000000 (ignored: WEL clear)");
	sim_test_send(test, CMD(0x5a, "1S-0-0"));
	EXPECT_TRACE(test, "5a unknown 1S-0-0 hz=25000000 (ignored: no such command in this mode)");
	KUNIT_EXPECT_EQ(test, bench(test)->chip->trace.count, 3);
}

static struct kunit_case em_protocol_cases[] = {
	KUNIT_CASE(em_every_read_and_write_test),
	KUNIT_CASE(em_opcode_set_test),
	KUNIT_CASE(em_every_erase_test),
	KUNIT_CASE(em_registers_in_every_mode_test),
	KUNIT_CASE(em_wrong_dummy_test),
	KUNIT_CASE(em_wrong_protocol_test),
	KUNIT_CASE(em_clock_limits_test),
	KUNIT_CASE(em_bad_clock_test),
	KUNIT_CASE(em_words_test),
	KUNIT_CASE(em_short_and_long_test),
	KUNIT_CASE(em_quad_only_test),
	KUNIT_CASE(em_trace_test),
	{}
};

static struct kunit_suite em_protocol_suite = {
	.name = "sim-everspin-protocol",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_protocol_cases,
};

kunit_test_suite(em_protocol_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's protocols");
MODULE_LICENSE("GPL");
