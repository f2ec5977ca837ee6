// SPDX-License-Identifier: GPL-2.0
/* The spi-nor fixups: block protection, row by row, against the emulated chips. */

#include "mram-test.h"

#define NONE	{ 1, 0 }
#define ALL	{ 0x000000, 0x7fffff }

struct span {
	u32 first;
	u32 last;
};

/* By SEC, TB and BP2 to BP0: what CMP = 0 protects, and what CMP = 1 does */
static const struct span xmc_rows[32][2] = {
	{ NONE, ALL },
	{ { 0x7e0000, 0x7fffff }, { 0x000000, 0x7dffff } },
	{ { 0x7c0000, 0x7fffff }, { 0x000000, 0x7bffff } },
	{ { 0x780000, 0x7fffff }, { 0x000000, 0x77ffff } },
	{ { 0x700000, 0x7fffff }, { 0x000000, 0x6fffff } },
	{ { 0x600000, 0x7fffff }, { 0x000000, 0x5fffff } },
	{ { 0x400000, 0x7fffff }, { 0x000000, 0x3fffff } },
	{ ALL, NONE },

	{ NONE, ALL },
	{ { 0x000000, 0x01ffff }, { 0x020000, 0x7fffff } },
	{ { 0x000000, 0x03ffff }, { 0x040000, 0x7fffff } },
	{ { 0x000000, 0x07ffff }, { 0x080000, 0x7fffff } },
	{ { 0x000000, 0x0fffff }, { 0x100000, 0x7fffff } },
	{ { 0x000000, 0x1fffff }, { 0x200000, 0x7fffff } },
	{ { 0x000000, 0x3fffff }, { 0x400000, 0x7fffff } },
	{ ALL, NONE },

	{ NONE, ALL },
	{ { 0x7ff000, 0x7fffff }, { 0x000000, 0x7fefff } },
	{ { 0x7fe000, 0x7fffff }, { 0x000000, 0x7fdfff } },
	{ { 0x7fc000, 0x7fffff }, { 0x000000, 0x7fbfff } },
	{ { 0x7f8000, 0x7fffff }, { 0x000000, 0x7f7fff } },
	{ { 0x7f8000, 0x7fffff }, { 0x000000, 0x7f7fff } },
	{ { 0x7f8000, 0x7fffff }, { 0x000000, 0x7f7fff } },
	{ ALL, NONE },

	{ NONE, ALL },
	{ { 0x000000, 0x000fff }, { 0x001000, 0x7fffff } },
	{ { 0x000000, 0x001fff }, { 0x002000, 0x7fffff } },
	{ { 0x000000, 0x003fff }, { 0x004000, 0x7fffff } },
	{ { 0x000000, 0x007fff }, { 0x008000, 0x7fffff } },
	{ { 0x000000, 0x007fff }, { 0x008000, 0x7fffff } },
	{ { 0x000000, 0x007fff }, { 0x008000, 0x7fffff } },
	{ ALL, NONE },
};

/* By BP3 to BP0: the sectors that an EM128LX protects */
static const u16 em128lx_sectors[16] = {
	0, 1, 2, 3, 4, 5, 6, 7, 8, 16, 32, 64, 128, 256, 256, 256,
};

static void expect_write(struct kunit *test, struct mtd_info *mtd, u32 addr, int result)
{
	u8 *byte = ((struct sim_board *)test->priv)->chip->array + addr;
	size_t done;

	if (addr >= mtd->size)
		return;

	*byte = 0xff;
	KUNIT_EXPECT_EQ_MSG(test, mtd_write(mtd, addr, 1, &done, "\x5a"), result, "at %#x", addr);
	KUNIT_EXPECT_EQ_MSG(test, *byte, result ? 0xff : 0x5a, "at %#x", addr);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(mtd, addr, 1), result == -EROFS);
}

static void expect_protected(struct kunit *test, struct mtd_info *mtd, struct span span)
{
	struct erase_info erase = { .addr = span.first, .len = mtd->erasesize };

	expect_write(test, mtd, span.first - 1, 0);
	expect_write(test, mtd, span.first, -EROFS);
	expect_write(test, mtd, span.last, -EROFS);
	expect_write(test, mtd, span.last + 1, 0);
	KUNIT_EXPECT_EQ(test, mtd_erase(mtd, &erase), -EROFS);
}

/* Probe a chip that is in a row, free all of it, and get back to that range by locking. */
static void check_row(struct kunit *test, const char *properties, struct span span)
{
	struct mtd_info *mtd;

	KUNIT_ASSERT_EQ(test, sim_board_power_cycle(test->priv), 0);
	mtd = attach_as(test, "spi-nor", properties);
	if (span.first < span.last)
		expect_protected(test, mtd, span);

	KUNIT_EXPECT_EQ(test, mtd_unlock(mtd, 0, mtd->size), 0);
	expect_write(test, mtd, 0, 0);
	expect_write(test, mtd, mtd->size - 1, 0);

	if (span.first < span.last) {
		KUNIT_EXPECT_EQ(test, mtd_lock(mtd, span.first, span.last + 1 - span.first), 0);
		expect_protected(test, mtd, span);
	}
	sim_device_remove(test->priv);
}

static void check_xmc(struct kunit *test, const char *part, u8 sr2)
{
	unsigned int row, cmp;

	board_test_create(test, part, "quad");
	set_register(test, "time_percent", 1);

	for (cmp = 0; cmp < 2; cmp++) {
		for (row = 0; row < ARRAY_SIZE(xmc_rows); row++) {
			set_register(test, "nv_sr1", row << 2);
			set_register(test, "nv_sr2", sr2 | cmp << 6);
			check_row(test, "", xmc_rows[row][cmp]);
			KUNIT_EXPECT_EQ(test, get_register(test, "nv_sr2") & ~0x40, sr2);
		}
	}
}

/* The driver sets QE only until the next reset, and must not store it with CMP. */
static void xmc_with_real_sfdp(struct kunit *test)
{
	check_xmc(test, "xm25lu64c", 0x00);
}

/* Here QE and two lock bits are stored, and must stay so. */
static void xmc_with_datasheet_sfdp(struct kunit *test)
{
	check_xmc(test, "xm25lu64cds", 0x2a);
}

static void everspin(struct kunit *test)
{
	unsigned int bp, bottom;
	u32 len;

	board_test_create(test, "em128lx", "spi");

	for (bottom = 0; bottom < 2; bottom++) {
		for (bp = 0; bp < ARRAY_SIZE(em128lx_sectors); bp++) {
			len = em128lx_sectors[bp] * SZ_64K;
			set_register(test, "status", (bp & 7) << 2 | bottom << 5 | (bp >> 3) << 6);
			check_row(test, "spi-max-frequency=100000000",
				  bottom && len ? (struct span) { 0, len - 1 } :
						  (struct span) { SZ_16M - len, SZ_16M - 1 });
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(xmc_with_real_sfdp),
	KUNIT_CASE(xmc_with_datasheet_sfdp),
	KUNIT_CASE(everspin),
	{}
};

static struct kunit_suite suite = {
	.name = "spi-nor-protect",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("Tests of block protection in the spi-nor fixups");
MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_LICENSE("GPL");
