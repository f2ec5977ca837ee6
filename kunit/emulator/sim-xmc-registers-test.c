// SPDX-License-Identifier: GPL-2.0
/* The XM25LU64C model's IDs, SFDP, status registers and security registers. */

#include "sim-xmc-test.h"

#define RDSFDP(addr)	CMD(0x5a, "1S-1S-1S", 3, addr, 8)
#define RDSEC(addr)	CMD(0x48, "1S-1S-1S", 3, addr, 8)
#define WRSEC(addr)	CMD(0x42, "1S-1S-1S", 3, addr)

static void xm_volatile_write(struct kunit *test, const struct sim_cmd *cmd, const char *hex)
{
	sim_test_send(test, SPI(0x50));
	sim_test_write(test, cmd, hex);
}

static void xm_id_test(struct kunit *test)
{
	static const char *const sfdp[] = {
		"53464450060102ff00060110300000ff", "20000104d00000ff84000102c00000ff", NULL,
		"e520f9ffffffff0344eb086b083b42bb", "feffffffffff00ffffff40eb0c200f52",
		"10d800ff131a990083e30bc2cca17635", "7a757a75f7b3d55c19f65dffe910c080",
		[0xc] = "0000f0ffffffffffffffffffffffffff", "002050169ff9776400e8ffffffffffff",
		[0xf] = NULL,
	};
	size_t i;

	xm_start(test, "xm25lu64c");
	for (i = 0; i < ARRAY_SIZE(sfdp); i++)
		EXPECT_READ(test, RDSFDP(i * 16), sfdp[i] ?: "ffffffffffffffffffffffffffffffff");
	EXPECT_READ(test, RDSFDP(0xff), "ffff");

	EXPECT_READ(test, RDID, "204117");
	EXPECT_READ(test, CMD(0xab, "1S-0-1S", .dummy = 24), "1616");
	EXPECT_READ(test, CMD(0x90, "1S-1S-1S", 3, 0), "2016");
	EXPECT_READ(test, IO_READ(0x92, "1S-2S-2S", 0, 0xf0, 0), "20162016");
	sim_test_set(test, "uid0", 0x01020304);
	sim_test_set(test, "uid1", 0x05060708);
	sim_test_set(test, "uid2", 0x090a0b0c);
	sim_test_set(test, "uid3", 0x0d0e0f10);
	EXPECT_READ(test, CMD(0x4b, "1S-0-1S", .dummy = 32), "0102030405060708090a0b0c0d0e0f10ff");

	EXPECT_READ(test, IO_READ(0x94, "1S-4S-4S", 0, 0xf0, 4), "ffff");
	sim_test_send(test, SPI(0x38));
	EXPECT_VIOLATIONS(test, "quad command without QE,quad command without QE");
	sim_test_set(test, "sr2", 0x02);
	EXPECT_READ(test, IO_READ(0x94, "1S-4S-4S", 0, 0xa0, 4), "2016");
	EXPECT_VIOLATIONS(test, "reserved mode byte");

	EXPECT_READ(test, RDFSR, "ff");
	EXPECT_TRACE(test,
		     "70 unknown 1S-0-0 hz=25000000 (ignored: no such command in this mode)");
}

static void xm_variants_test(struct kunit *test)
{
	xm_start(test, "xm25lu64cds");
	EXPECT_READ(test, RDSFDP(0x6a), "4d");

	xm_start(test, "xm25lu64cq");
	xm_store(test, WRSR2, "40");
	xm_power_cycle(test);
	EXPECT_READ(test, RDSR2, "42");

	xm_start(test, "xm25qu64c");
	EXPECT_READ(test, RDID, "204117");
	EXPECT_READ(test, RDSFDP(0x32), "f1");
	EXPECT_READ(test, RDSFDP(0xd0), "0019");
	sim_test_poke(test, 0, "00");
	EXPECT_READ(test, CMD(0x0d, "1S-1D-1D", 3, 0, 6), "ff");
	xm_store(test, WRSEC(0x1000), "12");
	EXPECT_READ(test, RDSEC(0x10ff), "ff12");
	xm_store(test, WRSEC(0x1100), "34");
	EXPECT_VIOLATIONS(test, "no such OTP address");
}

static void xm_status_test(struct kunit *test)
{
	struct sim_chip *chip = xm_start(test, "xm25lu64c");

	EXPECT_READ(test, RDSR3, "2020");
	sim_test_send(test, WREN);
	sim_test_write(test, WRSR, "7fc6");
	EXPECT_READ(test, RDSR, "7f");
	EXPECT_READ(test, RDSR, "7c");
	xm_store(test, WRSR, "04");
	xm_store(test, WRSR3, "7f");
	EXPECT_SHOWN(test, "sr1 0x04\nsr2 0x42\nsr3 0x63\nnv_sr1 0x04\nnv_sr2 0x42\nnv_sr3 0x63");

	xm_volatile_write(test, WRSR, "0802");
	EXPECT_SHOWN(test, "sr1 0x08\nsr2 0x02\nsr3 0x63\nnv_sr1 0x04\nnv_sr2 0x42\nnv_sr3 0x63");
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 3);

	/* 50h lasts for one command. */
	sim_test_send(test, SPI(0x50));
	EXPECT_READ(test, RDSR, "08");
	sim_test_write(test, WRSR, "0c");
	EXPECT_READ(test, RDSR, "08");

	xm_store(test, WRSR2, "0000");
	EXPECT_VIOLATIONS(test, "command too long");

	/* QPI keeps WEL, and QE. */
	sim_test_send(test, SPI(0x38));
	sim_test_write(test, CMD(0x31, "4S-0-4S"), "00");
	xm_wait_us(test, 50);
	sim_test_send(test, QPI(0x66));
	sim_test_send(test, QPI(0x99));
	EXPECT_READ(test, RDSR, "04");
	EXPECT_READ(test, RDSR2, "02");

	sim_test_set(test, "nv_sr1", 0x10);
	EXPECT_READ(test, RDSR, "04");
	xm_power_cycle(test);
	EXPECT_READ(test, RDSR, "10");

	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "wrap", 24), -ERANGE);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "continuous", 0x0b), -ERANGE);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "erasing", 129), -ERANGE);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "time_percent", 0), -ERANGE);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "time_percent", 2001), -ERANGE);
}

static void xm_status_protection_test(struct kunit *test)
{
	xm_start(test, "xm25lu64c");
	sim_test_set(test, "wp_low", 1);
	xm_store(test, WRSR, "80");
	xm_store(test, WRSR, "84");
	xm_volatile_write(test, WRSR, "84");
	EXPECT_READ(test, RDSR, "82");

	sim_test_set(test, "sr2", 0x02);
	xm_store(test, WRSR, "8400");
	EXPECT_READ(test, RDSR, "84");

	/* Lock-down outlasts a reset, but not the supply. */
	sim_test_set(test, "wp_low", 0);
	xm_store(test, WRSR, "0001");
	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	xm_store(test, WRSR, "04");
	EXPECT_READ(test, RDSR, "02");
	xm_power_cycle(test);
	EXPECT_READ(test, RDSR2, "00");

	xm_store(test, WRSR, "8001");
	xm_power_cycle(test);
	xm_store(test, WRSR, "0000");
	EXPECT_READ(test, RDSR, "82");
	EXPECT_READ(test, RDSR2, "01");
}

static void xm_security_test(struct kunit *test)
{
	xm_start(test, "xm25lu64c");
	xm_store(test, WRSEC(0x1000), "11");
	xm_store(test, WRSEC(0x2000), "22");
	xm_store(test, WRSEC(0x33ff), "3344");
	EXPECT_READ(test, RDSEC(0x13ff), "ff11");
	EXPECT_READ(test, RDSEC(0x33ff), "33ff");
	EXPECT_READ(test, RDSEC(0x3300), "44");
	EXPECT_READ(test, RDSEC(0x1400), "ff");
	EXPECT_READ(test, RDSEC(0), "ff");
	EXPECT_ARRAY(test, 0x1000, "ff");

	xm_store(test, WRSR2, "10");
	xm_store(test, WRSR2, "00");
	xm_volatile_write(test, WRSR2, "08");
	EXPECT_READ(test, RDSR2, "18");
	xm_power_cycle(test);
	EXPECT_READ(test, RDSR2, "10");

	xm_store(test, WRSEC(0x2000), "00");
	xm_enabled_send(test, ERASE(0x44, 0x2000));
	xm_enabled_send(test, ERASE(0x44, 0x1234));
	xm_wait_us(test, 24900);
	EXPECT_READ(test, RDSR, "03");
	xm_wait_us(test, 100);
	EXPECT_READ(test, RDSEC(0x1000), "ff");
	EXPECT_READ(test, RDSEC(0x2000), "22");
}

static void xm_security_size_test(struct kunit *test)
{
	struct sim_chip *chip = xm_start(test, "xm25lu64c");

	xm_store(test, CMD(0x42, "1S-1S-1S", 3, 0x1000), "12");
	xm_store(test, CMD(0x42, "1S-1S-1S", 3, 0x1100), "34");
	EXPECT_READ(test, CMD(0x48, "1S-1S-1S", 3, 0x10ff, 8), "ff34");

	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "security_size", 512), -ERANGE);
	sim_test_set(test, "security_size", 256);
	xm_power_cycle(test);
	EXPECT_READ(test, CMD(0x48, "1S-1S-1S", 3, 0x10ff, 8), "ff12");
	xm_store(test, CMD(0x42, "1S-1S-1S", 3, 0x1100), "00");
	EXPECT_VIOLATIONS(test, "no such OTP address");
}

static struct kunit_case xm_registers_cases[] = {
	KUNIT_CASE(xm_id_test),
	KUNIT_CASE(xm_variants_test),
	KUNIT_CASE(xm_status_test),
	KUNIT_CASE(xm_status_protection_test),
	KUNIT_CASE(xm_security_test),
	KUNIT_CASE(xm_security_size_test),
	{}
};

static struct kunit_suite xm_registers_suite = {
	.name = "sim-xmc-registers",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = xm_registers_cases,
};

kunit_test_suite(xm_registers_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated XM25LU64C's IDs and registers");
MODULE_LICENSE("GPL");
