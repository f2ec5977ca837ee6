// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model's array: addressing, protection, busy times and dies. */

#include "sim-test.h"

#define SELECT_DIE	CMD(0xc4, "1S-0-1S")
#define ERASE_DIE	CMD(0xc7, "1S-0-0")
#define ERASE_4K(addr)	CMD(0x20, "1S-1S-0", 3, addr)

static void em_wel_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0, "55");

	sim_test_send(test, ERASE_4K(0));
	sim_test_write(test, WRSR, "04");
	sim_test_write(test, CMD(0x81, "1S-1S-1S", 3, 0), "fb");
	sim_test_write(test, CMD(0xb1, "1S-1S-1S", 3, 9), "00");
	EXPECT_SHOWN(test, "nvcr9 0xff");
	EXPECT_READ(test, RDSR, "00");
	EXPECT_READ(test, RDFSR, "80");
	sim_test_write(test, WRITE_AT(0), "00");
	EXPECT_READ(test, RDFSR, "90");
	EXPECT_ARRAY(test, 0, "55");

	/* Only WRDI clears the latch. */
	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0), "aa");
	sim_test_write(test, WRSR, "00");
	sim_test_write(test, WRITE_AT(1), "bb");
	EXPECT_READ(test, RDSR, "02");
	sim_test_send(test, WRDI);
	sim_test_write(test, WRITE_AT(2), "cc");
	EXPECT_ARRAY(test, 0, "aabbff");
}

static void em_top_of_array_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	/* With one die, the top of the array is no die boundary. */
	sim_test_set(test, "strict_dies", 1);
	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0x7fffe), "11223344");
	EXPECT_ARRAY(test, 0, "3344ff");
	EXPECT_READ(test, READ_AT(0xffffff), "223344");
	KUNIT_EXPECT_EQ(test, chip->stats.bytes_written, 4);
	KUNIT_EXPECT_EQ(test, chip->stats.bytes_read, 3);
}

static void em_wrap_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_poke(test, 0x40, "40");
	sim_test_poke(test, 0x60, "60");
	sim_test_poke(test, 0x70, "70");
	sim_test_poke(test, 0x7f, "7f80");

	EXPECT_READ(test, READ_AT(0x7f), "7f80");
	sim_test_set(test, "vcr7", 0xfe);
	EXPECT_READ(test, READ_AT(0x7f), "7f40");
	sim_test_set(test, "vcr7", 0xfd);
	EXPECT_READ(test, READ_AT(0x7f), "7f60");
	sim_test_set(test, "vcr7", 0xfc);
	EXPECT_READ(test, READ_AT(0x7f), "7f70");

	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0x7f), "0102");
	EXPECT_ARRAY(test, 0x7f, "0102");
}

static void em_page_mode_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);

	sim_test_write(test, WRITE_AT(0x1ff), "0000");
	sim_test_set(test, "vcr8", 0xfe);
	sim_test_write(test, WRITE_AT(0x1fe), "11223344");
	EXPECT_READ(test, READ_AT(0x1fe), "112200ff");
	EXPECT_ARRAY(test, 0x100, "3344ff");
}

static void em_erase_value_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);

	sim_test_set(test, "vcr8", 0x7f);
	sim_test_send(test, ERASE_4K(0));
	EXPECT_ARRAY(test, 0xffe, "0000ffff");
}

static void em_addr4_test(struct kunit *test)
{
	sim_test_chip(test, "em256lx");
	sim_test_poke(test, 0x0000010, "01");
	sim_test_poke(test, 0x1000010, "02");

	EXPECT_READ(test, CMD(0x13, "1S-1S-1S", 4, 0x1000010), "02");
	sim_test_send(test, CMD(0xb7, "1S-0-0"));
	EXPECT_READ(test, RDFSR, "81");
	EXPECT_READ(test, CMD(0x03, "1S-1S-1S", 4, 0x1000010), "02");
	sim_test_send(test, CMD(0xe9, "1S-0-0"));
	EXPECT_READ(test, RDFSR, "80");
	EXPECT_READ(test, READ_AT(0x10), "01");

	sim_test_send(test, WREN);
	sim_test_write(test, CMD(0x81, "1S-1S-1S", 3, 5), "fe");
	EXPECT_READ(test, RDFSR, "81");
	EXPECT_READ(test, CMD(0x85, "1S-1S-1S", 4, 5), "fe");
}

/* Write across the edge of the protected area, one byte each side. */
static void em_expect_edge(struct kunit *test, u8 status, u32 addr, const char *hex)
{
	sim_test_set(test, "status", status);
	sim_test_poke(test, addr - 1, "ffff");
	sim_test_write(test, CMD(0x12, "1S-1S-1S", 4, addr - 1), "00");
	sim_test_write(test, CMD(0x12, "1S-1S-1S", 4, addr), "00");
	EXPECT_ARRAY(test, addr - 1, hex);
}

static void em_protection_map_test(struct kunit *test)
{
	/* Table 8 for 128 Mb: the lowest sector from the top, the highest from the bottom */
	static const struct {
		u8 status, top, bottom;
	} levels[] = {
		{ 0x04, 255, 0 }, { 0x08, 254, 1 }, { 0x0c, 253, 2 }, { 0x10, 252, 3 },
		{ 0x14, 251, 4 }, { 0x18, 250, 5 }, { 0x1c, 249, 6 }, { 0x40, 248, 7 },
		{ 0x44, 240, 15 }, { 0x48, 224, 31 }, { 0x4c, 192, 63 }, { 0x50, 128, 127 },
	};
	unsigned int i;

	sim_test_chip(test, "em128lx");
	sim_test_send(test, WREN);
	for (i = 0; i < ARRAY_SIZE(levels); i++) {
		em_expect_edge(test, levels[i].status, levels[i].top * SZ_64K, "00ff");
		em_expect_edge(test, levels[i].status | 0x20, (levels[i].bottom + 1) * SZ_64K,
			       "ff00");
	}
	em_expect_edge(test, 0x54, 1, "ffff");
	em_expect_edge(test, 0x7c, 0xffffff, "ffff");
	em_expect_edge(test, 0x20, 1, "0000");

	sim_test_chip(test, "em256lx");
	sim_test_send(test, WREN);
	em_expect_edge(test, 0x54, 0x1000000, "00ff");
	em_expect_edge(test, 0x58, 1, "ffff");

	sim_test_chip(test, "em008lx");
	sim_test_send(test, WREN);
	em_expect_edge(test, 0x40, 0x80000, "00ff");
	em_expect_edge(test, 0x44, 1, "ffff");
}

static void em_protection_flags_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);
	sim_test_write(test, WRSR, "04");

	sim_test_write(test, WRITE_AT(0x6fffe), "11223344");
	EXPECT_ARRAY(test, 0x6fffe, "1122ffff");
	EXPECT_READ(test, RDFSR, "80");

	/* It does not resume where the protection ends. */
	sim_test_write(test, WRITE_AT(0x7ffff), "1122");
	EXPECT_READ(test, READ_AT(0x7ffff), "ffff");
	EXPECT_READ(test, RDFSR, "92");
	sim_test_send(test, CLFSR);
	EXPECT_READ(test, RDFSR, "80");

	sim_test_poke(test, 0x70000, "00");
	sim_test_send(test, ERASE_4K(0x70000));
	EXPECT_READ(test, RDFSR, "a2");
	sim_test_send(test, CLFSR);
	sim_test_send(test, ERASE_DIE);
	EXPECT_READ(test, RDFSR, "a2");
	EXPECT_READ(test, RDSR, "06");
	EXPECT_ARRAY(test, 0x6fffe, "112200");
}

/* The next command after @cmd is refused 1 ns short of @ns, and taken on time. */
static void em_expect_busy(struct kunit *test, const struct sim_cmd *cmd, const char *hex, u32 ns)
{
	u64 before = bench(test)->chip->stats.busy_ns;

	bench(test)->gap_ns = ns - 1;
	sim_test_write(test, cmd, hex);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "command while busy");

	bench(test)->gap_ns = ns;
	sim_test_write(test, cmd, hex);
	EXPECT_READ(test, RDID, "6bbb13");
	EXPECT_VIOLATIONS(test, "");
	KUNIT_EXPECT_EQ(test, bench(test)->chip->stats.busy_ns - before, 2 * ns);
}

static void em_busy_times_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);

	em_expect_busy(test, ERASE_4K(0), "", 60000);
	em_expect_busy(test, CMD(0x52, "1S-1S-0", 3, 0), "", 500000);
	em_expect_busy(test, CMD(0xd8, "1S-1S-0", 3, 0), "", 960000);
	em_expect_busy(test, ERASE_DIE, "", 125000000);
	em_expect_busy(test, WRSR, "00", 1500);
	em_expect_busy(test, CMD(0xb1, "1S-1S-1S", 3, 9), "010203", 4500);
	em_expect_busy(test, WRITE_AT(0), "00", 1000);
	sim_test_set(test, "write_busy_ns", 7000);
	em_expect_busy(test, WRITE_AT(0), "00", 7000);
	KUNIT_EXPECT_EQ(test, bench(test)->chip->stats.nonvolatile_register_writes, 4);
}

static void em_polling_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);
	bench(test)->gap_ns = 100;

	sim_test_send(test, ERASE_4K(0));
	EXPECT_READ(test, RDSR, "03");
	EXPECT_READ(test, RDFSR, "00");
	sim_test_write(test, WRITE_AT(0x2000), "00");
	EXPECT_VIOLATIONS(test, "command while busy");
	EXPECT_ARRAY(test, 0x2000, "ff");
	sim_chip_idle(bench(test)->chip, 60000);
	EXPECT_READ(test, RDFSR, "80");
	EXPECT_READ(test, CMD(0x85, "1S-1S-1S", 3, 0x10), "01");

	/* A byte takes 320 ns, so the third begins after the write's 1 us. */
	sim_test_write(test, WRITE_AT(0), "00");
	EXPECT_READ(test, RDSR, "03030202");
}

static void em_dies_test(struct kunit *test)
{
	sim_test_chip(test, "em128lx");
	sim_test_send(test, WREN);

	sim_test_write(test, WRITE_AT(0x7ffffe), "11223344");
	EXPECT_ARRAY(test, 0x7ffffe, "11223344");
	EXPECT_READ(test, READ_AT(0x7ffffe), "11223344");

	sim_test_write(test, SELECT_DIE, "01");
	sim_test_write(test, SELECT_DIE, "02");
	EXPECT_VIOLATIONS(test, "reserved register value");
	EXPECT_READ(test, CMD(0xf8, "1S-0-1S"), "01");

	/* Only the erasing die is busy. */
	sim_test_send(test, ERASE_DIE);
	EXPECT_READ(test, RDSR, "03");
	sim_test_write(test, SELECT_DIE, "00");
	EXPECT_READ(test, RDSR, "02");
	EXPECT_READ(test, READ_AT(0x7ffffe), "1122");
	EXPECT_VIOLATIONS(test, "");
	sim_test_read(test, READ_AT(0x7ffffe), 3);
	sim_test_send(test, WREN);
	EXPECT_VIOLATIONS(test, "command while busy,command while busy");
	sim_chip_idle(bench(test)->chip, 125000000);
	EXPECT_READ(test, READ_AT(0x7ffffe), "1122ffff");

	/* Only the addressed die has the flags. */
	sim_test_write(test, WRSR, "04");
	sim_test_write(test, WRITE_AT(0xff0000), "00");
	EXPECT_READ(test, RDFSR, "80");
	sim_test_send(test, CLFSR);
	sim_test_write(test, SELECT_DIE, "01");
	EXPECT_READ(test, RDFSR, "92");
	EXPECT_READ(test, RDSR, "06");
}

static void em_strict_dies_test(struct kunit *test)
{
	sim_test_chip(test, "em128lx");
	sim_test_set(test, "strict_dies", 1);
	sim_test_power_cycle(test);

	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0x800000), "55");
	EXPECT_ARRAY(test, 0x800000, "ff");
	sim_test_write(test, SELECT_DIE, "01");
	EXPECT_READ(test, RDSR, "00");
	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0x800000), "55");
	sim_test_send(test, WRDI);
	EXPECT_SHOWN(test, "wel0 0x01\nwel1 0x00\n");

	sim_test_write(test, WRITE_AT(0x7ffffe), "1122");
	EXPECT_READ(test, READ_AT(0x7ffffe), "1122");
	EXPECT_VIOLATIONS(test, "");

	sim_test_write(test, WRITE_AT(0x7fffff), "3344");
	EXPECT_VIOLATIONS(test, "die boundary crossed");
	EXPECT_ARRAY(test, 0x7fffff, "3355");
	EXPECT_ARRAY(test, 0, "44");
	EXPECT_READ(test, READ_AT(0xffffff), "ff55");
	EXPECT_VIOLATIONS(test, "die boundary crossed");
}

static struct kunit_case em_array_cases[] = {
	KUNIT_CASE(em_wel_test),
	KUNIT_CASE(em_top_of_array_test),
	KUNIT_CASE(em_wrap_test),
	KUNIT_CASE(em_page_mode_test),
	KUNIT_CASE(em_erase_value_test),
	KUNIT_CASE(em_addr4_test),
	KUNIT_CASE(em_protection_map_test),
	KUNIT_CASE(em_protection_flags_test),
	KUNIT_CASE(em_busy_times_test),
	KUNIT_CASE(em_polling_test),
	KUNIT_CASE(em_dies_test),
	KUNIT_CASE(em_strict_dies_test),
	{}
};

static struct kunit_suite em_array_suite = {
	.name = "sim-everspin-array",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_array_cases,
};

kunit_test_suite(em_array_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's array");
MODULE_LICENSE("GPL");
