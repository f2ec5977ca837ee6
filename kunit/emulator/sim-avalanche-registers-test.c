// SPDX-License-Identifier: GPL-2.0
/* The ASxxxx204 model's registers. */

#include "sim-avalanche-test.h"

static void av_nonvolatile_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "as3001204");

	/* Even in the SRAM mode, each register write needs its own WREN. */
	av_enabled_write(test, WRSN, "0102030405060708");
	sim_test_write(test, WRSR, "1c");
	EXPECT_TRACE(test, "01 write-status 1S-0-1S len=1 hz=25000000 (ignored: WEL clear)");
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 1);

	av_enabled_write(test, WRSR, "a6");
	av_enabled_write(test, WRAP, "81");
	av_enabled_write(test, WRCX, "055cf406");
	av_enabled_write(test, WRAR(3), "09");
	EXPECT_READ(test, RDSR, "a4");
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 5);

	sim_test_power_cycle(test);
	EXPECT_READ(test, RDSR, "a4");
	EXPECT_READ(test, RDCX, "0509f406");
	EXPECT_READ(test, RDAP, "81");
	EXPECT_READ(test, RDSN, "0102030405060708");
}

static void av_reserved_values_test(struct kunit *test)
{
	static const struct {
		u32 reg;
		const char *written;
		const char *read;
	} values[] = {
		{ 0, "01", "00" }, { 2, "02", "00" }, { 2, "08", "00" }, { 3, "20", "00" },
		{ 3, "80", "00" }, { 4, "08", "00" }, { 4, "05", "05" }, { 4, "07", "07" },
		{ 5, "01", "01" }, { 5, "07", "07" }, { 5, "0d", "0d" },
	};
	size_t i;

	sim_test_chip(test, "as3001204");
	for (i = 0; i < ARRAY_SIZE(values); i++) {
		av_enabled_write(test, WRAR(values[i].reg), values[i].written);
		EXPECT_VIOLATIONS(test, "reserved register value");
		EXPECT_READ(test, RDAR(values[i].reg), values[i].read);
	}

	/* The mode bits are read-only, but not reserved. */
	av_enabled_write(test, WRAR(3), "50");
	EXPECT_READ(test, RDAR(3), "00");
}

static void av_lengths_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	EXPECT_READ(test, RDSR, "005a");
	EXPECT_READ(test, RDID, "e60101015a5a");
	EXPECT_READ(test, CMD(0x35, "1S-0-1S"), "005a");
	EXPECT_VIOLATIONS(test, "");

	av_enabled_write(test, WRCX, "000860");
	EXPECT_VIOLATIONS(test, "command too short");
	EXPECT_READ(test, RDCX, "00006005");

	av_enabled_write(test, WRSR, "0400");
	EXPECT_VIOLATIONS(test, "command too long");
	EXPECT_READ(test, RDSR, "04");
}

static void av_any_register_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	sim_test_set(test, "uid_high", 0x01234567);
	sim_test_set(test, "uid_low", 0x89abcdef);
	av_enabled_write(test, WRAR(3), "0820");
	EXPECT_READ(test, RDAR(0), "005a000820055a");
	EXPECT_READ(test, RDAR(0x30), "e60101015a");
	EXPECT_READ(test, RDAR(0x40), "0123456789abcdef5a");
	EXPECT_VIOLATIONS(test, "");

	EXPECT_READ(test, RDAR(1), "5a");
	av_enabled_write(test, WRAR(6), "00");
	av_enabled_write(test, WRAR(0x40), "00");
	EXPECT_VIOLATIONS(test, "no such register,no such register,no such register");
	EXPECT_SHOWN(test, "uid_high 0x1234567");

	sim_test_set(test, "single_register", 1);
	av_enabled_write(test, WRAR(3), "0940");
	EXPECT_VIOLATIONS(test, "command too long");
	EXPECT_READ(test, RDAR(3), "095a");
	EXPECT_READ(test, RDAR(4), "20");
	EXPECT_READ(test, RDAR(0x30), "e6010101");
}

static void av_map_lock_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	av_enabled_write(test, WRSR, "28");
	av_enabled_write(test, WRAR(2), "04");
	av_enabled_write(test, WRSR, "d4");
	EXPECT_READ(test, RDSR, "e8");
	av_enabled_write(test, WRAR(0), "00");
	EXPECT_READ(test, RDSR, "28");

	av_enabled_write(test, WRAR(2), "00");
	av_enabled_write(test, WRSR, "00");
	EXPECT_READ(test, RDSR, "00");
}

static void av_serial_lock_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	av_enabled_write(test, WRSR, "40");
	av_enabled_write(test, WRSN, "0102030405060708");
	EXPECT_READ(test, RDSN, "0000000000000000");
	EXPECT_READ(test, RDSR, "40");
}

static void av_wp_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	sim_test_set(test, "wp_low", 1);
	av_enabled_write(test, WRSR, "80");
	av_enabled_write(test, WRSR, "00");
	av_enabled_write(test, WRCX, "00086005");
	av_enabled_write(test, WRAR(5), "04");
	EXPECT_READ(test, RDSR, "80");
	EXPECT_READ(test, RDCX, "00006005");

	/* Table 15 has it guard nothing else. */
	av_enabled_write(test, WRAP, "01");
	av_enabled_write(test, WRITE_AT(0), "11");
	EXPECT_READ(test, RDAP, "01");
	EXPECT_ARRAY(test, 0, "11");

	sim_test_set(test, "lanes", 2);
	sim_test_set(test, "wel", 1);
	sim_test_write(test, CMD(0x01, "2S-0-2S"), "84");
	EXPECT_SHOWN(test, "status 0x84");

	sim_test_set(test, "lanes", 1);
	sim_test_set(test, "wp_low", 0);
	av_enabled_write(test, WRSR, "00");
	EXPECT_READ(test, RDSR, "00");
}

static void av_unique_id_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "as3001204");
	const char *first = sim_test_show(test);
	size_t size = chip->state_size;
	void *file = kunit_kmalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, file);
	memcpy(file, chip->state, size);
	KUNIT_EXPECT_EQ(test, size, 40 + 278 + 0x20000);

	chip = sim_test_chip(test, "as3001204");
	KUNIT_EXPECT_STRNEQ(test, sim_test_show(test), first);
	KUNIT_EXPECT_NULL(test, sim_state_load(chip, file, size));
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), first);
}

static void av_bad_set_test(struct kunit *test)
{
	static const struct {
		const char *name;
		u32 value;
		int error;
	} sets[] = {
		{ "protocol", 1, -ENOENT }, { "asa_crc", 0, -ENOENT }, { "cr5", 0, -ENOENT },
		{ "lanes", 0, -ERANGE }, { "lanes", 3, -ERANGE }, { "lanes", 8, -ERANGE },
		{ "lanes", 4, -ERANGE }, { "xip", 0x03, -ERANGE }, { "xip", 0x77, -ERANGE },
		{ "asleep", 3, -ERANGE }, { "status", 0x02, -ERANGE }, { "cr2", 0x40, -ERANGE },
	};
	struct sim_chip *chip = sim_test_chip(test, "as3001204");
	const char *before;
	size_t i;

	/* QPI has no EBh. */
	sim_test_set(test, "xip", 0xeb);
	before = sim_test_show(test);
	for (i = 0; i < ARRAY_SIZE(sets); i++)
		KUNIT_EXPECT_EQ_MSG(test, chip->family->set(chip, sets[i].name, sets[i].value),
				    sets[i].error, "%s %u", sets[i].name, sets[i].value);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), before);
}

static void av_id_reversed_test(struct kunit *test)
{
	sim_test_chip(test, "as3016204");
	sim_test_set(test, "uid_high", 0x01020304);
	sim_test_set(test, "uid_low", 0x05060708);
	sim_test_set(test, "id_reversed", 1);

	EXPECT_READ(test, RDAR(0x30), "010401e6");
	EXPECT_READ(test, RDAR(0x40), "0807060504030201");
	EXPECT_READ(test, RDID, "e6010401");
	EXPECT_READ(test, CMD(0x4c, "1S-0-1S"), "0102030405060708");
}

static struct kunit_case av_registers_cases[] = {
	KUNIT_CASE(av_nonvolatile_test),
	KUNIT_CASE(av_reserved_values_test),
	KUNIT_CASE(av_lengths_test),
	KUNIT_CASE(av_any_register_test),
	KUNIT_CASE(av_map_lock_test),
	KUNIT_CASE(av_serial_lock_test),
	KUNIT_CASE(av_wp_test),
	KUNIT_CASE(av_unique_id_test),
	KUNIT_CASE(av_bad_set_test),
	KUNIT_CASE(av_id_reversed_test),
	{}
};

static struct kunit_suite av_registers_suite = {
	.name = "sim-avalanche-registers",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = av_registers_cases,
};

kunit_test_suite(av_registers_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated ASxxxx204's registers");
MODULE_LICENSE("GPL");
