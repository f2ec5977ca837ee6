// SPDX-License-Identifier: GPL-2.0
/* The ASxxxx204 model's instruction set. */

#include "sim-avalanche-test.h"

enum av_traits {
	ADDR = BIT(0),
	XIP = BIT(1),
	LATENCY = BIT(2),
	DDR = BIT(3),
	OUT = BIT(4),
	ARRAY_READ = ADDR | XIP | LATENCY,
	ARRAY_WRITE = ADDR | XIP | OUT,
};

/*
 * Table 28. @forms has three digits for each dotted column. @data is what is
 * read or written, at address 4; @result is then shown, or else is in the array.
 */
static const struct av_row {
	u8 opcode;
	const char *forms;
	u8 traits;
	u8 mhz[2];
	const char *data;
	const char *result;
} av_rows[] = {
	{ 0x00, "100 200 400", 0, { 108, 54 }, "", "wel 0x01" },
	{ 0x06, "100 200 400", 0, { 108, 54 }, "", "wel 0x01" },
	{ 0x04, "100 200 400", 0, { 108, 54 }, "", "wel 0x00" },
	{ 0x37, "100 400", 0, { 108, 54 }, "", "protocol 2S-2S-2S" },
	{ 0x38, "100 200", 0, { 108, 54 }, "", "protocol 4S-4S-4S" },
	{ 0xff, "200 400", 0, { 108, 54 }, "", "protocol 1S-1S-1S" },
	{ 0xb9, "100 200 400", 0, { 108, 54 }, "", "asleep 0x01" },
	{ 0xba, "100 200 400", 0, { 108, 54 }, "", "asleep 0x02" },
	{ 0x66, "100 200 400", 0, { 108, 54 }, "", "reset_enabled 0x01" },
	{ 0x99, "100 200 400", 0, { 108, 54 }, "", "wel 0x00" },
	{ 0xab, "100", 0, { 108, 54 }, "", "asleep 0x00" },
	{ 0xab, "200 400", 0, { 36, 36 }, "", "asleep 0x00" },
	{ 0x05, "101 202 404", 0, { 54, 54 }, "22" },
	{ 0x35, "101 202 404", 0, { 54, 54 }, "04" },
	{ 0x3f, "101", 0, { 54, 54 }, "0c" },
	{ 0x3f, "202", 0, { 54, 54 }, "1c" },
	{ 0x3f, "404", 0, { 54, 54 }, "4c" },
	{ 0x44, "101 202 404", 0, { 54, 54 }, "60" },
	{ 0x45, "101 202 404", 0, { 54, 54 }, "05" },
	{ 0x46, "101", 0, { 54, 54 }, "040c6005" },
	{ 0x46, "202", 0, { 54, 54 }, "041c6005" },
	{ 0x46, "404", 0, { 54, 54 }, "044c6005" },
	{ 0x9f, "101 202 404", 0, { 54, 54 }, "e6010102" },
	{ 0x4c, "101 202 404", 0, { 54, 54 }, "0123456789abcdef" },
	{ 0xc3, "101 202 404", 0, { 54, 54 }, "1122334455667788" },
	{ 0x14, "101 202 404", 0, { 54, 54 }, "80" },
	{ 0x65, "111 222 444", ADDR, { 108, 54 }, "60" },
	{ 0x01, "101 202 404", OUT, { 108, 54 }, "60", "status 0x60" },
	{ 0x87, "101 202 404", OUT, { 108, 54 }, "01091306",
	  "cr1 0x01\ncr2 0x09\ncr3 0x13\ncr4 0x06" },
	{ 0xc2, "101 202 404", OUT, { 108, 54 }, "fedcba9876543210",
	  "serial_high 0xfedcba98\nserial_low 0x76543210" },
	{ 0x1a, "101 202 404", OUT, { 108, 54 }, "42", "asp 0x42" },
	{ 0x71, "111 222 444", ADDR | OUT, { 108, 54 }, "e1", "cr3 0xe1" },
	{ 0x03, "111", ADDR, { 50, 40 }, "13579b" },
	{ 0x0b, "111 222 444", ARRAY_READ, { 108, 54 }, "13579b" },
	{ 0x0d, "111 222 444", ARRAY_READ | DDR, { 54, 27 }, "13579b" },
	{ 0x3b, "112", ARRAY_READ, { 108, 54 }, "13579b" },
	{ 0x6b, "114", ARRAY_READ, { 108, 54 }, "13579b" },
	{ 0xbb, "122", ARRAY_READ, { 108, 54 }, "13579b" },
	{ 0xbd, "122", ARRAY_READ | DDR, { 54, 27 }, "13579b" },
	{ 0xeb, "144", ARRAY_READ, { 108, 54 }, "13579b" },
	{ 0xed, "144", ARRAY_READ | DDR, { 54, 27 }, "13579b" },
	{ 0x02, "111", ADDR | OUT, { 108, 54 }, "2468ac" },
	{ 0xda, "111 222 444", ARRAY_WRITE, { 108, 54 }, "2468ac" },
	{ 0xde, "111 222 444", ARRAY_WRITE | DDR, { 54, 27 }, "2468ac" },
	{ 0xa2, "112", ARRAY_WRITE, { 108, 54 }, "2468ac" },
	{ 0x32, "114", ARRAY_WRITE, { 108, 54 }, "2468ac" },
	{ 0x31, "114", ARRAY_WRITE | DDR, { 54, 27 }, "2468ac" },
	{ 0xa1, "122", ARRAY_WRITE, { 108, 54 }, "2468ac" },
	{ 0xd2, "144", ARRAY_WRITE, { 108, 54 }, "2468ac" },
	{ 0xd1, "144", ARRAY_WRITE | DDR, { 54, 27 }, "2468ac" },
	/* The read finds what the write left. */
	{ 0x42, "111", ADDR | OUT, { 108, 54 }, "c0ffee", "asa_crc 0x8071ea18" },
	{ 0x4b, "111", ADDR | LATENCY, { 50, 40 }, "c0ffee" },
};

static void av_prepare(struct kunit *test, u8 opcode, char lanes)
{
	sim_test_power_cycle(test);
	sim_test_set(test, "lanes", lanes - '0');
	sim_test_set(test, "status", 0x20);
	sim_test_set(test, "cr1", 0x04);
	sim_test_set(test, "cr2", opcode == 0x03 ? 0 : 12);
	sim_test_set(test, "cr3", 0x60);
	sim_test_set(test, "cr4", 0x05);
	sim_test_set(test, "asp", 0x80);
	sim_test_set(test, "serial_high", 0x11223344);
	sim_test_set(test, "serial_low", 0x55667788);
	sim_test_set(test, "wel", opcode != 0x06);
	sim_test_set(test, "reset_enabled", opcode == 0x99);
	sim_test_set(test, "asleep", opcode == 0xab);
	sim_test_poke(test, 4, "13579b");
}

/* Send @row in @form, and check its effect unless the clock is too fast for that. */
static void av_try(struct kunit *test, const struct av_row *row, const char *form, bool in_time)
{
	char rate = row->traits & DDR ? 'D' : 'S', protocol[9];
	struct sim_cmd cmd = { row->opcode, protocol };

	snprintf(protocol, sizeof(protocol), "%cS-%c%c-%c%c",
		 form[0], form[1], rate, form[2], rate);
	if (row->traits & ADDR) {
		cmd.addr_bytes = row->traits & XIP ? 4 : 3;
		cmd.addr = row->traits & XIP ? 0x4f0 : 4;
	}
	if (row->traits & LATENCY)
		cmd.dummy = 12;
	if (row->opcode == 0x65)
		cmd.dummy = form[0] == '1' ? 8 : form[0] == '2' ? 4 : 2;

	av_prepare(test, row->opcode, form[0]);
	if (!*row->data || (row->traits & OUT))
		sim_test_write(test, &cmd, row->data);
	else if (in_time)
		EXPECT_READ(test, &cmd, row->data);
	else
		KUNIT_EXPECT_STRNEQ(test, sim_test_read(test, &cmd, strlen(row->data) / 2),
				    row->data);

	EXPECT_VIOLATIONS(test, in_time ? "" : "clock too fast");
	if (in_time && row->result)
		EXPECT_SHOWN(test, row->result);
	else if (in_time && (row->traits & OUT))
		EXPECT_ARRAY(test, 4, row->data);
}

static void av_try_all(struct kunit *test, const char *part, unsigned int grade)
{
	const struct av_row *row;
	size_t i;

	sim_test_chip(test, part);
	sim_test_set(test, "id", 0xe6010102);
	sim_test_set(test, "uid_high", 0x01234567);
	sim_test_set(test, "uid_low", 0x89abcdef);

	for (row = av_rows; row < av_rows + ARRAY_SIZE(av_rows); row++) {
		for (i = 0; i < strlen(row->forms); i += 4) {
			bench(test)->hz = row->mhz[grade] * HZ_PER_MHZ;
			av_try(test, row, row->forms + i, true);
			bench(test)->hz++;
			av_try(test, row, row->forms + i, false);
		}
	}
}

static void av_108_mhz_test(struct kunit *test)
{
	av_try_all(test, "as3001204", 0);
}

static void av_54_mhz_test(struct kunit *test)
{
	av_try_all(test, "as3001204s", 1);
}

static bool av_listed(u8 opcode, char lanes)
{
	const struct av_row *row;
	size_t i;

	for (row = av_rows; row < av_rows + ARRAY_SIZE(av_rows); row++)
		for (i = 0; row->opcode == opcode && i < strlen(row->forms); i += 4)
			if (row->forms[i] == lanes)
				return true;

	return false;
}

static void av_no_other_opcode_test(struct kunit *test)
{
	static const char *const protocols[] = { "1S-0-0", "2S-0-0", "4S-0-0" };
	unsigned int opcode, i, count = 0;
	bool known, anywhere;

	sim_test_chip(test, "as3001204");
	for (opcode = 0; opcode < 256; opcode++) {
		anywhere = false;
		for (i = 0; i < ARRAY_SIZE(protocols); i++) {
			sim_test_power_cycle(test);
			sim_test_set(test, "lanes", BIT(i));
			sim_test_send(test, CMD(opcode, protocols[i]));
			known = !strstr(sim_test_last_trace(test), "no such command");
			KUNIT_EXPECT_EQ_MSG(test, known, av_listed(opcode, protocols[i][0]), "%s",
					    sim_test_last_trace(test));
			anywhere |= known;
		}
		count += anywhere;
	}
	KUNIT_EXPECT_EQ(test, count, 47);
}

static void av_parts_test(struct kunit *test)
{
	static const struct {
		const char *name;
		u32 size;
		u32 mhz;
		const char *id;
		const char *config;
	} parts[] = {
		{ "as1001204",   0x020000, 108, "e6020101", "00000005" },
		{ "as1004204s",  0x080000,  54, "e6020202", "00000005" },
		{ "as1008204p",  0x100000, 108, "e6021301", "00000005" },
		{ "as1016204sp", 0x200000,  54, "e6021402", "00000005" },
		{ "as3001204s",  0x020000,  54, "e6010102", "00006005" },
		{ "as3004204sp", 0x080000,  54, "e6011202", "00006005" },
		{ "as3008204p",  0x100000, 108, "e6011301", "00006005" },
		{ "as3016204",   0x200000, 108, "e6010401", "00006005" },
	};
	struct sim_chip *chip;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		chip = sim_test_chip(test, parts[i].name);
		KUNIT_EXPECT_EQ(test, chip->part->size, parts[i].size);
		KUNIT_EXPECT_EQ(test, chip->part->top_hz, parts[i].mhz * HZ_PER_MHZ);
		EXPECT_READ(test, RDID, parts[i].id);
		EXPECT_READ(test, RDCX, parts[i].config);
		EXPECT_READ(test, RDSR, "00");
	}
}

static void av_wrong_mode_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	sim_test_send(test, CMD(0x06, "4S-0-0"));
	EXPECT_TRACE(test, "-- incomplete 1S-0-0 hz=25000000");
	sim_test_send(test, CMD(0x02, "1S-1S-0", 2, 0));
	EXPECT_TRACE(test, "02 write 1S-1S-1S hz=25000000 (cut short)");

	/* The pull-ups on IO1 to IO3 turn 9Fh into FEh. */
	sim_test_set(test, "lanes", 4);
	EXPECT_READ(test, RDID, "ffffffff");
	EXPECT_TRACE(test, "fe unknown 4S-0-0 hz=25000000 (ignored: no such command in this mode)");

	sim_test_send(test, CMD(0xff, "1S-0-0"));
	EXPECT_TRACE(test, "ff enter-spi 4S-0-0 hz=25000000 (extra clocks)");
	EXPECT_SHOWN(test, "lanes 0x01");
	EXPECT_VIOLATIONS(test, "");

	sim_test_set(test, "strict_length", 1);
	sim_test_set(test, "lanes", 4);
	sim_test_send(test, CMD(0xff, "1S-0-0"));
	EXPECT_SHOWN(test, "lanes 0x04");
	EXPECT_VIOLATIONS(test, "command too long");
}

static void av_slow_clock_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	bench(test)->hz = 1000000;
	EXPECT_READ(test, RDSR, "00");
	bench(test)->hz--;
	EXPECT_READ(test, RDSR, "00");
	EXPECT_VIOLATIONS(test, "clock too slow");
}

static struct kunit_case av_commands_cases[] = {
	KUNIT_CASE(av_108_mhz_test),
	KUNIT_CASE(av_54_mhz_test),
	KUNIT_CASE(av_no_other_opcode_test),
	KUNIT_CASE(av_parts_test),
	KUNIT_CASE(av_wrong_mode_test),
	KUNIT_CASE(av_slow_clock_test),
	{}
};

static struct kunit_suite av_commands_suite = {
	.name = "sim-avalanche-commands",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = av_commands_cases,
};

kunit_test_suite(av_commands_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated ASxxxx204's instruction set");
MODULE_LICENSE("GPL");
