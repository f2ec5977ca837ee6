// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model's OTP area, and the factory initialisation that resets it. */

#include "sim-test.h"

#define RDOTP(addr)	CMD(0x4b, "1S-1S-1S", 3, addr, 16)
#define WROTP(addr)	CMD(0x42, "1S-1S-1S", 3, addr)
#define SELECT_DIE	CMD(0xc4, "1S-0-1S")

static void em_otp_write_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_test_write(test, WROTP(0), "00");
	EXPECT_READ(test, RDFSR, "90");
	EXPECT_READ(test, RDOTP(0), "ffff");

	/* Block protection and the wrap setting are for the array. */
	sim_test_set(test, "status", 0x5c);
	sim_test_set(test, "vcr7", 0xfc);
	sim_test_send(test, WREN);
	sim_test_write(test, WROTP(15), "0f00");
	sim_test_write(test, WROTP(15), "f0");
	EXPECT_READ(test, RDSR, "5e");
	KUNIT_EXPECT_EQ(test, chip->stats.busy_ns, 2 * 1500);
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 0);
	EXPECT_ARRAY(test, 15, "ffff");

	sim_test_power_cycle(test);
	EXPECT_READ(test, RDOTP(14), "fff000ff");
}

static void em_otp_end_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_test_send(test, WREN);
	sim_test_write(test, WROTP(254), "1234010000");
	EXPECT_READ(test, RDOTP(254), "1234ffffff");
	EXPECT_READ(test, RDOTP(0), "ffff");
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 0);

	sim_test_write(test, WROTP(257), "00");
	EXPECT_READ(test, RDOTP(257), "ff");
	EXPECT_VIOLATIONS(test, "no such OTP address,no such OTP address");

	sim_test_set(test, "vcr0", 0xe7);
	sim_test_write(test, CMD(0x42, "8D-8D-8D", 4, 256), "feff");
	EXPECT_READ(test, CMD(0x4b, "8D-8D-8D", 4, 254, 16), "1234fefefefe");
}

static void em_otp_lock_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_test_send(test, WREN);
	sim_test_write(test, WROTP(255), "1200");
	sim_test_write(test, WROTP(255), "34ff");
	EXPECT_READ(test, RDOTP(255), "12fe");
	EXPECT_READ(test, RDFSR, "92");
	EXPECT_READ(test, RDSR, "02");
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 1);

	sim_test_write(test, WRVCR(8), "fb");
	sim_test_write(test, WROTP(255), "56");
	sim_test_write(test, WRVCR(8), "ff");
	sim_test_write(test, WROTP(255), "78");
	EXPECT_READ(test, RDOTP(255), "56fe");

	sim_test_write(test, WRVCR(8), "fb");
	sim_test_write(test, WROTP(256), "ff");
	EXPECT_SHOWN(test, "otp_lock 0xff");
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 2);
}

static void em_otp_dies_test(struct kunit *test)
{
	sim_test_chip(test, "em128lx");
	sim_test_send(test, WREN);
	sim_test_write(test, SELECT_DIE, "01");
	bench(test)->gap_ns = 60;

	sim_test_write(test, WROTP(0), "12");
	EXPECT_SHOWN(test, "busy_ns0 0x5a0\nbusy_ns1 0x00\n");
	EXPECT_READ(test, RDOTP(0), "ff");
	EXPECT_VIOLATIONS(test, "command while busy");
	EXPECT_READ(test, RDOTP(0), "12");
}

static void em_otp_names_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");
	const char *blank = sim_test_show(test), *filled;

	sim_test_set(test, "otp_fill", 1);
	filled = sim_test_show(test);
	KUNIT_EXPECT_STRNEQ(test, filled, blank);
	sim_test_set(test, "otp_fill", 2);
	KUNIT_EXPECT_STRNEQ(test, sim_test_show(test), filled);
	sim_test_set(test, "otp_fill", 1);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), filled);

	KUNIT_EXPECT_NULL(test, strstr(filled, "otp_fill"));
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "otp_crc", 1), -ENOENT);
	sim_test_set(test, "otp_lock", 0xfe);
	EXPECT_READ(test, RDOTP(256), "fe");
}

/* Its header has 40 bytes, and once only the status and 13 registers followed. */
static void em_state_without_otp_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");
	size_t size = 40 + 14 + SZ_512K;
	u8 *file = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, file);
	sim_test_set(test, "status", 0x24);
	sim_test_set(test, "nvcr12", 0xa5);
	memcpy(file, chip->state, 40 + 14);
	*(__le32 *)(file + 32) = cpu_to_le32(14);
	file[40 + 14] = 0x12;

	chip = sim_test_chip(test, "em004lx");
	sim_test_set(test, "otp_fill", 1);
	sim_test_set(test, "otp_lock", 0xfe);
	KUNIT_ASSERT_NULL(test, sim_state_load(chip, file, size));
	sim_chip_idle(chip, 350000);

	EXPECT_READ(test, RDSR, "24");
	EXPECT_READ(test, RDNVCR(12), "a5");
	EXPECT_READ(test, READ_AT(0), "1200");
	EXPECT_READ(test, RDOTP(0), "ffff");
	EXPECT_READ(test, RDOTP(255), "ffff");
}

static void em_write_all(struct kunit *test, const struct sim_cmd *cmd, u8 value, size_t len)
{
	memset(bench(test)->data, value, len);
	sim_test_play(test, cmd, SPI_MEM_DATA_OUT, len);
}

static void em_factory_initialisation_test(struct kunit *test)
{
	static const u8 values[] = { 0x00, 0xff, 0x00, 0xff };
	struct sim_chip *chip = sim_test_chip(test, "em128lx");
	const char *delivered = sim_test_show(test);
	unsigned int i, addr, die;

	sim_test_set(test, "status", 0xa4);
	sim_test_set(test, "otp_fill", 1);
	sim_test_set(test, "otp_lock", 0xfe);
	sim_test_poke(test, 0x7fffff, "1234");

	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(0x1e), "6b");
	EXPECT_READ(test, RDVCR(0x1e), "01");

	for (i = 0; i < ARRAY_SIZE(values); i++)
		em_write_all(test, WRSR, ~values[i], 1);
	for (i = 0; i < ARRAY_SIZE(values); i++)
		em_write_all(test, WRNVCR(0), values[i], 13);

	sim_test_write(test, WRVCR(8), "fb");
	for (i = 0; i < ARRAY_SIZE(values); i++)
		for (addr = 0; addr <= 256; addr += 32)
			em_write_all(test, WROTP(addr), values[i], addr < 256 ? 32 : 1);

	for (die = 0; die < 2; die++) {
		em_write_all(test, SELECT_DIE, die, 1);
		for (i = 0; i < ARRAY_SIZE(values); i++) {
			em_write_all(test, WRVCR(8), values[i] | 0x7f, 1);
			sim_test_send(test, CMD(0xc7, "1S-0-0"));
			sim_chip_idle(chip, 125 * NSEC_PER_MSEC);
			KUNIT_EXPECT_EQ(test, chip->array[0x7fffff + die], values[i]);
		}
		EXPECT_READ(test, RDFSR, "80");
	}
	sim_test_write(test, WRVCR(0x1e), "00");

	sim_test_power_cycle(test);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), delivered);
}

static struct kunit_case em_otp_cases[] = {
	KUNIT_CASE(em_otp_write_test),
	KUNIT_CASE(em_otp_end_test),
	KUNIT_CASE(em_otp_lock_test),
	KUNIT_CASE(em_otp_dies_test),
	KUNIT_CASE(em_otp_names_test),
	KUNIT_CASE(em_state_without_otp_test),
	KUNIT_CASE(em_factory_initialisation_test),
	{}
};

static struct kunit_suite em_otp_suite = {
	.name = "sim-everspin-otp",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_otp_cases,
};

kunit_test_suite(em_otp_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's OTP area");
MODULE_LICENSE("GPL");
