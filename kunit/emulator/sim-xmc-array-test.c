// SPDX-License-Identifier: GPL-2.0
/* The XM25LU64C model's program, erase, protection and suspend. */

#include <linux/vmalloc.h>

#include "sim-xmc-test.h"

/* Expect that the last command keeps the chip busy for @us, with WEL set. */
static void xm_expect_busy(struct kunit *test, u32 us)
{
	sim_chip_idle(bench(test)->chip, (u64)us * NSEC_PER_USEC - bench(test)->gap_ns - 1);
	EXPECT_SHOWN(test, "wel 0x01\nbusy 0x01");
	sim_chip_idle(bench(test)->chip, 1);
	EXPECT_READ(test, RDSR, "00");
}

/* Expect that about @percent of the bits of two pages are ones. */
static void xm_expect_ones(struct kunit *test, u32 addr, unsigned int percent)
{
	unsigned int got = memweight(bench(test)->chip->array + addr, 512) * 100 / 4096;

	KUNIT_EXPECT_LE_MSG(test, abs((int)(got - percent)), 4, "%u%% at 0x%x", got, addr);
}

static void xm_program_test(struct kunit *test)
{
	struct sim_chip *chip = xm_start(test, "xm25lu64cq");
	u8 *message = kunit_kzalloc(test, 4 + 257, GFP_KERNEL);
	struct sim_burst burst = { { 1 }, 4 + 257, message, .hz = HZ_PER_MHZ };

	sim_test_write(test, WRITE_AT(0x100), "00");
	EXPECT_TRACE(test,
		     "02 program 1S-1S-1S addr=0x000100 len=1 hz=25000000 (ignored: WEL clear)");

	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0x1fe), "123456");
	xm_expect_busy(test, 250);
	EXPECT_ARRAY(test, 0x1fe, "1234ff");
	EXPECT_ARRAY(test, 0x100, "56ff");

	xm_store(test, CMD(0x32, "1S-1S-4S", 3, 0x1fe), "f00f");
	EXPECT_ARRAY(test, 0x1fe, "1004");
	KUNIT_EXPECT_EQ(test, chip->stats.bytes_written, 5);
	KUNIT_EXPECT_EQ(test, chip->stats.busy_ns, 500000);

	/* Ten clocks of data */
	xm_store(test, CMD(0x02, "1S-1S-4S", 3, 0x300), "0000000000");
	EXPECT_ARRAY(test, 0x300, "ff");

	/* The 257th byte replaces the first, rather than being programmed over it. */
	KUNIT_ASSERT_NOT_NULL(test, message);
	message[0] = 0x02;
	message[4 + 256] = 0xa5;
	sim_wire_init(&bench(test)->wire, 0xff);
	sim_wire_add(&bench(test)->wire, &burst);
	sim_chip_transact(chip, &bench(test)->wire);
	EXPECT_ARRAY(test, 0, "a500");

	/* BUSY clears in the middle of a long status read. */
	xm_wait_us(test, 249);
	EXPECT_READ(test, RDSR, "03030300");
}

static void xm_erase_test(struct kunit *test)
{
	static const struct {
		u8 opcode;
		u32 first, last, us;
	} erases[] = {
		{ 0x20, 0x12a000, 0x12afff, 25000 },
		{ 0x52, 0x128000, 0x12ffff, 60000 },
		{ 0xd8, 0x120000, 0x12ffff, 100000 },
	};
	struct sim_chip *chip = xm_start(test, "xm25lu64c");
	size_t i;

	xm_enabled_send(test, SPI(0x60));
	xm_expect_busy(test, 5000000);

	for (i = 0; i < ARRAY_SIZE(erases); i++) {
		memset(chip->array + 0x11ffff, 0, SZ_64K + 2);
		xm_enabled_send(test, ERASE(erases[i].opcode, 0x12a345));
		xm_expect_busy(test, erases[i].us);
		EXPECT_ARRAY(test, erases[i].first - 1, "00ff");
		EXPECT_ARRAY(test, erases[i].last, "ff00");
	}

	xm_enabled_send(test, CMD(0x20, "1S-1S-0", 4, 0x13000000));
	EXPECT_VIOLATIONS(test, "command too long");
	EXPECT_ARRAY(test, 0x130000, "00");

	xm_enabled_send(test, SPI(0xc7));
	sim_test_send(test, SUSPEND);
	EXPECT_READ(test, RDSR2, "00");
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "command while busy");
	xm_wait_us(test, 9999000);
	EXPECT_READ(test, RDSR, "03");
	xm_wait_us(test, 1000);
	EXPECT_READ(test, READ_AT(0x130000), "ff");

	sim_test_set(test, "time_percent", 2);
	xm_power_cycle(test);
	xm_enabled_send(test, ERASE(0x20, 0));
	xm_expect_busy(test, 500);

	sim_test_set(test, "stuck_busy", 1);
	xm_enabled_send(test, ERASE(0x20, 0));
	xm_wait_us(test, 1000000);
	EXPECT_READ(test, RDSR, "03");
	sim_test_set(test, "stuck_busy", 0);
	EXPECT_READ(test, RDSR, "00");
}

static bool xm_protected(struct kunit *test, u32 addr)
{
	bench(test)->chip->array[addr] = 0xff;
	xm_store(test, WRITE_AT(addr), "00");

	return bench(test)->chip->array[addr];
}

/* The range is from @start up to, but without, @end. */
static void xm_expect_protected(struct kunit *test, u8 sr1, u8 sr2, u32 start, u32 end)
{
	const u32 probes[] = { 0, start - 1, start, end - 1, end, 0x7fffff };
	size_t i;

	sim_test_set(test, "sr1", sr1);
	sim_test_set(test, "sr2", sr2);
	for (i = 0; i < ARRAY_SIZE(probes); i++)
		if (probes[i] <= 0x7fffff)
			KUNIT_EXPECT_EQ_MSG(test, xm_protected(test, probes[i]),
					    probes[i] >= start && probes[i] < end,
					    "SR1 %02x, SR2 %02x, at 0x%x", sr1, sr2, probes[i]);
}

static void xm_protection_test(struct kunit *test)
{
	static const struct {
		const char *bits;	/* SEC, TB, BP2, BP1, BP0 */
		u32 start, end;		/* with CMP = 0 */
		u32 cmp_start, cmp_end;
	} rows[] = {
		{ "XX000", 0, 0,               0x000000, 0x800000 },
		{ "00001", 0x7e0000, 0x800000, 0x000000, 0x7e0000 },
		{ "00010", 0x7c0000, 0x800000, 0x000000, 0x7c0000 },
		{ "00011", 0x780000, 0x800000, 0x000000, 0x780000 },
		{ "00100", 0x700000, 0x800000, 0x000000, 0x700000 },
		{ "00101", 0x600000, 0x800000, 0x000000, 0x600000 },
		{ "00110", 0x400000, 0x800000, 0x000000, 0x400000 },
		{ "01001", 0x000000, 0x020000, 0x020000, 0x800000 },
		{ "01010", 0x000000, 0x040000, 0x040000, 0x800000 },
		{ "01011", 0x000000, 0x080000, 0x080000, 0x800000 },
		{ "01100", 0x000000, 0x100000, 0x100000, 0x800000 },
		{ "01101", 0x000000, 0x200000, 0x200000, 0x800000 },
		{ "01110", 0x000000, 0x400000, 0x400000, 0x800000 },
		{ "XX111", 0x000000, 0x800000, 0, 0 },
		{ "10001", 0x7ff000, 0x800000, 0x000000, 0x7ff000 },
		{ "10010", 0x7fe000, 0x800000, 0x000000, 0x7fe000 },
		{ "10011", 0x7fc000, 0x800000, 0x000000, 0x7fc000 },
		{ "1010X", 0x7f8000, 0x800000, 0x000000, 0x7f8000 },
		{ "10110", 0x7f8000, 0x800000, 0x000000, 0x7f8000 },
		{ "11001", 0x000000, 0x001000, 0x001000, 0x800000 },
		{ "11010", 0x000000, 0x002000, 0x002000, 0x800000 },
		{ "11011", 0x000000, 0x004000, 0x004000, 0x800000 },
		{ "1110X", 0x000000, 0x008000, 0x008000, 0x800000 },
		{ "11110", 0x000000, 0x008000, 0x008000, 0x800000 },
	};
	unsigned int value, i, bit, settings = 0;

	xm_start(test, "xm25lu64c");
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		for (value = 0; value < 32; value++) {
			for (bit = 0; bit < 5; bit++)
				if (rows[i].bits[bit] == (value & 16 >> bit ? '0' : '1'))
					break;
			if (bit < 5)
				continue;

			xm_expect_protected(test, value << 2, 0x00, rows[i].start, rows[i].end);
			xm_expect_protected(test, value << 2, 0x40, rows[i].cmp_start,
					    rows[i].cmp_end);
			settings++;
		}
	}
	KUNIT_EXPECT_EQ(test, settings, 32);

	/* One protected sector stops the erase of its block, and of the chip. */
	sim_test_set(test, "sr1", 0x44);
	sim_test_set(test, "sr2", 0x00);
	sim_test_poke(test, 0x7fe000, "00");
	xm_enabled_send(test, ERASE(0xd8, 0x7f0000));
	xm_enabled_send(test, SPI(0xc7));
	EXPECT_ARRAY(test, 0x7fe000, "00");
	EXPECT_READ(test, RDSR, "46");
	xm_enabled_send(test, ERASE(0x20, 0x7fe000));
	EXPECT_ARRAY(test, 0x7fe000, "ff");
}

static void xm_interruption_test(struct kunit *test)
{
	struct sim_chip *chip = xm_start(test, "xm25lu64c");
	void *file;
	size_t i;

	memset(chip->array, 0, 3 * SZ_64K);
	xm_enabled_send(test, ERASE(0xd8, 0x10000));
	xm_wait_us(test, 25000);
	xm_power_cycle(test);
	EXPECT_ARRAY(test, 0xfffc, "00000000");
	xm_expect_ones(test, 0x10000, 25);
	xm_expect_ones(test, 0x1fe00, 25);
	EXPECT_ARRAY(test, 0x20000, "00000000");

	/* Nobody has asked for the status of this one. */
	xm_enabled_send(test, ERASE(0xd8, 0x10000));
	xm_wait_us(test, 100000);
	xm_power_cycle(test);
	KUNIT_EXPECT_NULL(test, memchr_inv(chip->array + 0x10000, 0xff, SZ_64K));

	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0x10000), "0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f");
	xm_wait_us(test, 30);
	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	EXPECT_VIOLATIONS(test, "reset while busy");
	KUNIT_EXPECT_GT(test, memweight(chip->array + 0x10000, 16), 64 + 16);
	KUNIT_EXPECT_LT(test, memweight(chip->array + 0x10000, 16), 128 - 8);
	for (i = 0; i < 16; i++)
		KUNIT_EXPECT_EQ(test, chip->array[0x10000 + i] & 0x0f, 0x0f);
	EXPECT_ARRAY(test, 0x10010, "ffffffff");

	/* A chip erase takes 78125 us for each block. */
	memset(chip->array, 0, 3 * SZ_64K);
	xm_enabled_send(test, SPI(0xc7));
	xm_wait_us(test, 78125 * 3 / 2);
	xm_power_cycle(test);
	xm_expect_ones(test, 0x00000, 100);
	xm_expect_ones(test, 0x10000, 50);
	EXPECT_ARRAY(test, 0x2fffe, "0000ffff");

	/* An erase of the old contents must not reach into a state that is loaded. */
	sim_test_set(test, "erasing", 3);
	EXPECT_SHOWN(test, "\nerasing 0x03");
	file = vmalloc(chip->state_size);
	KUNIT_ASSERT_NOT_NULL(test, file);
	memcpy(file, chip->state, chip->state_size);
	KUNIT_EXPECT_NULL(test, sim_state_load(chip, file, chip->state_size));
	vfree(file);
	EXPECT_ARRAY(test, 0x20000, "ffffffff");
}

static void xm_suspend_test(struct kunit *test)
{
	struct sim_chip *chip = xm_start(test, "xm25lu64c");

	memset(chip->array, 0, 3 * SZ_4K);
	xm_enabled_send(test, ERASE(0x20, 0x1000));
	xm_wait_us(test, 10000);
	bench(test)->gap_ns = 100;
	sim_test_send(test, SUSPEND);
	EXPECT_READ(test, RDSR2, "80");
	EXPECT_READ(test, RDSR, "03");
	sim_test_send(test, RESUME);
	EXPECT_VIOLATIONS(test, "delay too short");
	xm_wait_us(test, 20);
	EXPECT_READ(test, RDSR, "02");
	xm_expect_ones(test, 0x1000, 40);

	EXPECT_READ(test, READ_AT(0xffe), "0000");
	EXPECT_READ(test, READ_AT(0x2000), "0000");
	EXPECT_VIOLATIONS(test, "");
	KUNIT_EXPECT_STRNEQ(test, sim_test_read(test, READ_AT(0xffe), 6), "0000ffffffff");
	EXPECT_VIOLATIONS(test, "read of suspended area");

	sim_test_send(test, ERASE(0x20, 0));
	sim_test_write(test, WRITE_AT(0x3000), "00");
	sim_test_write(test, WRSR2, "02");
	EXPECT_VIOLATIONS(test,
			  "command while suspended,command while suspended,command while suspended");
	EXPECT_ARRAY(test, 0x2fff, "00ff");

	/* Too soon, then soon enough to starve the erase, then not. */
	sim_test_send(test, RESUME);
	xm_wait_us(test, 49);
	sim_test_send(test, SUSPEND);
	EXPECT_VIOLATIONS(test, "delay too short");
	xm_wait_us(test, 22);
	sim_test_send(test, RESUME);
	xm_wait_us(test, 999);
	sim_test_send(test, SUSPEND);
	EXPECT_TRACE(test, "75 suspend 1S-0-0 hz=25000000 (no progress)");
	xm_wait_us(test, 22);
	sim_test_send(test, RESUME);
	xm_wait_us(test, 1000);
	sim_test_send(test, SUSPEND);
	xm_wait_us(test, 22);

	/* 10030 us and 1000 us are done. */
	sim_test_send(test, RESUME);
	xm_wait_us(test, 13965);
	EXPECT_READ(test, RDSR, "03");
	xm_wait_us(test, 5);
	EXPECT_READ(test, READ_AT(0x1ffe), "ffff00");

	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0x1000), "1234");
	xm_wait_us(test, 100);
	sim_test_send(test, SUSPEND);
	xm_wait_us(test, 22);
	EXPECT_READ(test, READ_AT(0x1100), "ff");
	sim_test_send(test, RESUME);
	xm_wait_us(test, 150);
	EXPECT_READ(test, READ_AT(0x1000), "1234");

	sim_test_set(test, "suspended_erase", 1);
	EXPECT_SHOWN(test, "suspended_erase 0x01\nerasing 0x00");
	xm_expect_ones(test, 0, 50);
	sim_test_send(test, RESUME);
	xm_expect_busy(test, 50000);
	xm_expect_ones(test, 0, 100);
}

static struct kunit_case xm_array_cases[] = {
	KUNIT_CASE(xm_program_test),
	KUNIT_CASE(xm_erase_test),
	KUNIT_CASE(xm_protection_test),
	KUNIT_CASE(xm_interruption_test),
	KUNIT_CASE(xm_suspend_test),
	{}
};

static struct kunit_suite xm_array_suite = {
	.name = "sim-xmc-array",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = xm_array_cases,
};

kunit_test_suite(xm_array_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated XM25LU64C's program, erase and suspend");
MODULE_LICENSE("GPL");
