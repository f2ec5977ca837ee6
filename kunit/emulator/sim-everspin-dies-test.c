// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model with dies whose registers differ. */

#include "sim-test.h"

#define DIE_1		0x800000
#define WRDIE		CMD(0xc4, "1S-0-1S")
#define FAST(addr, n)	CMD(0x0b, "1S-1S-1S", 3, addr, n)

static void em_die_registers_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em128lx");

	sim_test_set(test, "die1_status", 0x24);
	sim_test_set(test, "die1_nvcr7", 0xfd);
	sim_test_set(test, "die1_vcr3", 0xfc);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "die2_status", 0), -ENOENT);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "die1_vcr9", 0), -ENOENT);
	EXPECT_SHOWN(test, "\ndie0_status 0x00\ndie1_status 0x24\n");

	EXPECT_READ(test, RDSR, "00");
	EXPECT_READ(test, RDNVCR(7), "ff");
	EXPECT_READ(test, RDVCR(3), "ff");
	sim_test_write(test, WRDIE, "01");
	EXPECT_READ(test, RDSR, "24");
	EXPECT_READ(test, RDNVCR(7), "fd");
	EXPECT_READ(test, RDVCR(3), "fc");

	sim_test_power_cycle(test);
	EXPECT_SHOWN(test, "die0_vcr7 0xff");
	EXPECT_SHOWN(test, "die1_vcr7 0xfd");
	sim_test_set(test, "vcr7", 0xfc);
	EXPECT_SHOWN(test, "die0_vcr7 0xfc");
	EXPECT_SHOWN(test, "die1_vcr7 0xfc");
}

static void em_write_three_kinds(struct kunit *test, u32 per_die_writes)
{
	sim_test_chip(test, "em128lx");
	sim_test_set(test, "per_die_writes", per_die_writes);
	sim_test_write(test, WRDIE, "01");
	sim_test_send(test, WREN);
	sim_test_write(test, WRSR, "04");
	sim_test_write(test, WRVCR(1), "08");
	sim_test_write(test, WRNVCR(9), "42");

	EXPECT_SHOWN(test, "die1_status 0x04");
	EXPECT_SHOWN(test, "die1_vcr1 0x08");
	EXPECT_SHOWN(test, "die1_nvcr9 0x42");
	sim_test_write(test, WRDIE, "00");
}

static void em_per_die_writes_test(struct kunit *test)
{
	em_write_three_kinds(test, 0);
	EXPECT_READ(test, RDSR, "06");
	EXPECT_READ(test, RDVCR(1), "08");
	EXPECT_READ(test, RDNVCR(9), "42");

	em_write_three_kinds(test, 1);
	EXPECT_READ(test, RDSR, "02");
	EXPECT_READ(test, RDVCR(1), "ff");
	EXPECT_READ(test, RDNVCR(9), "ff");

	em_write_three_kinds(test, 2);
	EXPECT_READ(test, RDSR, "02");
	EXPECT_READ(test, RDVCR(1), "08");
	EXPECT_READ(test, RDNVCR(9), "42");
}

static void em_die_settings_test(struct kunit *test)
{
	sim_test_chip(test, "em128lx");
	sim_test_set(test, "die1_vcr1", 8);
	sim_test_set(test, "die1_vcr7", 0xfc);
	sim_test_set(test, "die1_vcr8", 0x7e);
	sim_test_poke(test, 15, "1234");
	sim_test_poke(test, DIE_1, "ab");
	sim_test_poke(test, DIE_1 + 15, "5678");

	EXPECT_READ(test, FAST(15, 16), "1234");
	EXPECT_READ(test, FAST(DIE_1 + 15, 8), "56ab");

	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0xff), "0102");
	sim_test_write(test, WRITE_AT(DIE_1 + 0xff), "0102");
	EXPECT_ARRAY(test, 0x100, "02");
	EXPECT_ARRAY(test, DIE_1, "02");

	sim_test_send(test, CMD(0x20, "1S-1S-0", 3, 0));
	sim_test_send(test, CMD(0x20, "1S-1S-0", 3, DIE_1));
	EXPECT_ARRAY(test, 15, "ffff");
	EXPECT_ARRAY(test, DIE_1 + 15, "0000");
}

static void em_die_protection_test(struct kunit *test)
{
	sim_test_chip(test, "em128lx");
	sim_test_send(test, WREN);

	/* Locked, with all 256 sectors protected */
	sim_test_set(test, "die1_status", 0xdc);
	sim_test_write(test, WRITE_AT(DIE_1 - 1), "1234");
	EXPECT_ARRAY(test, DIE_1 - 1, "12ff");

	sim_test_set(test, "wp_low", 1);
	sim_test_write(test, WRSR, "04");
	EXPECT_SHOWN(test, "die0_status 0x04\ndie1_status 0xdc");
}

static void em_die_address_length_test(struct kunit *test)
{
	sim_test_chip(test, "em128lx");
	sim_test_set(test, "die1_vcr5", 0xfe);
	sim_test_poke(test, 0, "12");
	sim_test_poke(test, DIE_1, "34");

	EXPECT_READ(test, READ_AT(0), "12");
	EXPECT_READ(test, READ_AT(DIE_1), "ff");
	EXPECT_READ(test, CMD(0x13, "1S-1S-1S", 4, DIE_1), "34");

	/* One write, and each die finds an address of its own in it. */
	sim_test_send(test, WREN);
	sim_test_write(test, CMD(0x02, "1S-1S-1S", 4, DIE_1 + 1), "56");
	EXPECT_ARRAY(test, DIE_1, "3456");
	EXPECT_ARRAY(test, 0x8000, "0156");
}

static void em_die_protocol_test(struct kunit *test)
{
	sim_test_chip(test, "em128lx");
	sim_test_set(test, "die1_nvcr0", 0xfb);
	sim_test_power_cycle(test);
	sim_test_poke(test, DIE_1, "34");

	EXPECT_READ(test, RDID, "6bbb18");

	/* With the idle lanes high, die 1 takes 03h for EEh, and answers during the address. */
	sim_test_read(test, READ_AT(DIE_1), 1);
	EXPECT_VIOLATIONS(test, "contention");
	EXPECT_READ(test, CMD(0x0b, "4S-4S-4S", 3, DIE_1, 16), "34");

	sim_test_send(test, CMD(0x06, "4S-0-0"));
	EXPECT_SHOWN(test, "wel0 0x00\nwel1 0x01");
	sim_test_write(test, CMD(0x81, "4S-4S-4S", 3, 0), "ff");
	EXPECT_READ(test, READ_AT(DIE_1), "34");
}

/* The header has 40 bytes, and one die's registers and the OTP area 271. */
static void em_die_state_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em128lx");
	size_t size = chip->state_size;
	u8 *file = kvmalloc(size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, file);
	sim_test_set(test, "die0_status", 0x08);
	sim_test_set(test, "die0_nvcr1", 9);
	sim_test_set(test, "die1_nvcr1", 5);
	sim_test_poke(test, 0, "12");
	memcpy(file, chip->state, size);

	KUNIT_EXPECT_NULL(test, sim_state_load(chip, file, size));
	EXPECT_SHOWN(test, "die1_vcr1 0x05");

	put_unaligned_le32(271, file + 32);
	memmove(file + 40 + 271, file + size - SZ_16M, SZ_16M);
	KUNIT_EXPECT_NULL(test, sim_state_load(chip, file, 40 + 271 + SZ_16M));
	kvfree(file);
	EXPECT_SHOWN(test, "die0_status 0x08\ndie1_status 0x08");
	EXPECT_SHOWN(test, "die1_vcr1 0x09");
	EXPECT_ARRAY(test, 0, "12ff");
}

static struct kunit_case em_dies_cases[] = {
	KUNIT_CASE(em_die_registers_test),
	KUNIT_CASE(em_per_die_writes_test),
	KUNIT_CASE(em_die_settings_test),
	KUNIT_CASE(em_die_protection_test),
	KUNIT_CASE(em_die_address_length_test),
	KUNIT_CASE(em_die_protocol_test),
	KUNIT_CASE(em_die_state_test),
	{}
};

static struct kunit_suite em_dies_suite = {
	.name = "sim-everspin-dies",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_dies_cases,
};

kunit_test_suite(em_dies_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's dies");
MODULE_LICENSE("GPL");
