// SPDX-License-Identifier: GPL-2.0
/* spi-mram: block protection, row by row. */

#include "mram-test.h"

#define NONE	(-1)

/**
 * struct protect_case - a part's column of its datasheet's table
 * @part: the part
 * @unit: bytes in the table's unit
 * @rows: how many values the BP bits have
 * @status: the status register for a value of them, with the top/bottom bit
 * @top: for each value, the first protected unit when counting from the top
 * @bottom: and the last when counting from the bottom
 */
struct protect_case {
	const char *part;
	u32 unit;
	unsigned int rows;
	u8 (*status)(unsigned int bp, bool bottom);
	s16 top[16];
	s16 bottom[16];
};

static u8 everspin_status(unsigned int bp, bool bottom)
{
	return (bp & 7) << 2 | bottom << 5 | (bp >> 3) << 6;
}

static u8 avalanche_status(unsigned int bp, bool bottom)
{
	return bp << 2 | bottom << 5;
}

static const struct protect_case protect_cases[] = {
	/* Tables 13 and 14, by their fractions, in units of 100h */
	{ "as3001204", 0x100, 8, avalanche_status,
	  { NONE, 0x01f8, 0x01f0, 0x01e0, 0x01c0, 0x0180, 0x0100, 0 },
	  { NONE, 0x0007, 0x000f, 0x001f, 0x003f, 0x007f, 0x00ff, 0x01ff } },
	{ "as1004204", 0x100, 8, avalanche_status,
	  { NONE, 0x07e0, 0x07c0, 0x0780, 0x0700, 0x0600, 0x0400, 0 },
	  { NONE, 0x001f, 0x003f, 0x007f, 0x00ff, 0x01ff, 0x03ff, 0x07ff } },
	{ "as3008204", 0x100, 8, avalanche_status,
	  { NONE, 0x0fc0, 0x0f80, 0x0f00, 0x0e00, 0x0c00, 0x0800, 0 },
	  { NONE, 0x003f, 0x007f, 0x00ff, 0x01ff, 0x03ff, 0x07ff, 0x0fff } },
	{ "as1016204", 0x100, 8, avalanche_status,
	  { NONE, 0x1f80, 0x1f00, 0x1e00, 0x1c00, 0x1800, 0x1000, 0 },
	  { NONE, 0x007f, 0x00ff, 0x01ff, 0x03ff, 0x07ff, 0x0fff, 0x1fff } },

	/* Table 8, which has no columns for the first and the last part */
	{ "em004lx", SZ_64K, 16, everspin_status,
	  { NONE, 7, 6, 5, 4, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0 },
	  { NONE, 0, 1, 2, 3, 4, 5, 6, 7, 7, 7, 7, 7, 7, 7, 7 } },
	{ "em008lx", SZ_64K, 16, everspin_status,
	  { NONE, 15, 14, 13, 12, 11, 10, 9, 8, 0, 0, 0, 0, 0, 0, 0 },
	  { NONE, 0, 1, 2, 3, 4, 5, 6, 7, 15, 15, 15, 15, 15, 15, 15 } },
	{ "em016lx", SZ_64K, 16, everspin_status,
	  { NONE, 31, 30, 29, 28, 27, 26, 25, 24, 16, 0, 0, 0, 0, 0, 0 },
	  { NONE, 0, 1, 2, 3, 4, 5, 6, 7, 15, 31, 31, 31, 31, 31, 31 } },
	{ "em032lx", SZ_64K, 16, everspin_status,
	  { NONE, 63, 62, 61, 60, 59, 58, 57, 56, 48, 32, 0, 0, 0, 0, 0 },
	  { NONE, 0, 1, 2, 3, 4, 5, 6, 7, 15, 31, 63, 63, 63, 63, 63 } },
	{ "em064lx", SZ_64K, 16, everspin_status,
	  { NONE, 127, 126, 125, 124, 123, 122, 121, 120, 112, 96, 64, 0, 0, 0, 0 },
	  { NONE, 0, 1, 2, 3, 4, 5, 6, 7, 15, 31, 63, 127, 127, 127, 127 } },
	{ "em128lx", SZ_64K, 16, everspin_status,
	  { NONE, 255, 254, 253, 252, 251, 250, 249, 248, 240, 224, 192, 128, 0, 0, 0 },
	  { NONE, 0, 1, 2, 3, 4, 5, 6, 7, 15, 31, 63, 127, 255, 255, 255 } },
	{ "em256lx", SZ_64K, 16, everspin_status,
	  { NONE, 511, 510, 509, 508, 507, 506, 505, 504, 496, 480, 448, 384, 256, 0, 0 },
	  { NONE, 0, 1, 2, 3, 4, 5, 6, 7, 15, 31, 63, 127, 255, 511, 511 } },
};

static void protect_case_name(const struct protect_case *c, char *name)
{
	strscpy(name, c->part, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(protect, protect_cases, protect_case_name);

/* Write other values to @len bytes, and expect them to change only if @ret is 0. */
static void try_write(struct kunit *test, struct mtd_info *mtd, u32 addr, size_t len, int ret)
{
	const u8 *array = ((struct sim_board *)test->priv)->chip->array + addr;
	u8 old[2] = { array[0], array[len - 1] }, new[2] = { ~old[0], ~old[1] };
	size_t done;

	KUNIT_EXPECT_EQ_MSG(test, mtd_write(mtd, addr, len, &done, new), ret, "at %#x", addr);
	KUNIT_EXPECT_EQ(test, done, ret ? 0 : len);
	KUNIT_EXPECT_EQ_MSG(test, memcmp(array, ret ? old : new, len), 0, "at %#x", addr);
}

static void expect_protected(struct kunit *test, struct mtd_info *mtd, u32 start, u32 end)
{
	struct erase_info erase = { .addr = start, .len = end - start };

	if (start == end) {
		try_write(test, mtd, 0, 1, 0);
		try_write(test, mtd, mtd->size - 1, 1, 0);
		KUNIT_EXPECT_EQ(test, mtd_is_locked(mtd, 0, 1), 0);
		return;
	}

	try_write(test, mtd, start, 1, -EROFS);
	try_write(test, mtd, end - 1, 1, -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_erase(mtd, &erase), -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(mtd, start, end - start), 1);
	if (start) {
		try_write(test, mtd, start - 1, 1, 0);
		try_write(test, mtd, start - 1, 2, -EROFS);
		KUNIT_EXPECT_EQ(test, mtd_is_locked(mtd, start - 1, 2), 0);
	}
	if (end < mtd->size) {
		try_write(test, mtd, end, 1, 0);
		try_write(test, mtd, end - 1, 2, -EROFS);
	}
}

static void check_row(struct kunit *test, struct mtd_info *mtd, unsigned int bp, bool bottom)
{
	const struct protect_case *c = test->param_value;
	u32 start = 0, end = 0;

	if (bp) {
		start = bottom ? 0 : c->top[bp] * c->unit;
		end = bottom ? (c->bottom[bp] + 1) * c->unit : mtd->size;
	}

	set_register(test, "status", c->status(bp, bottom));
	mtd_is_locked(mtd, 0, 1);
	expect_protected(test, mtd, start, end);

	/* Unlocking works from every row, and locking finds each one that is unique. */
	KUNIT_EXPECT_EQ(test, mtd_unlock(mtd, 0, mtd->size), 0);
	expect_protected(test, mtd, 0, 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(mtd, start, end - start), 0);
	if (bp && end - start < mtd->size)
		KUNIT_EXPECT_EQ(test, get_register(test, "status"), c->status(bp, bottom));
	KUNIT_EXPECT_EQ(test, mtd_is_locked(mtd, 0, mtd->size), end - start == mtd->size);
}

static void every_row(struct kunit *test)
{
	const struct protect_case *c = test->param_value;
	struct mtd_info *mtd;
	unsigned int bp;

	board_test_create(test, c->part, "any");
	mtd = attach(test, "");

	for (bp = 0; bp < c->rows; bp++) {
		check_row(test, mtd, bp, false);
		check_row(test, mtd, bp, true);
	}
}

/* With hardware write protection on. In sectors, on an em016lx, which has 32. */
static void locks_are_exact(struct kunit *test)
{
	static const struct {
		int (*call)(struct mtd_info *mtd, loff_t ofs, u64 len);
		u8 first, count;
		int ret;
		u8 status;
	} steps[] = {
		{ mtd_lock,   1,  1,  -EINVAL, 0x00 },	/* not at an end */
		{ mtd_lock,   30, 2,  0,       0x08 },
		{ mtd_lock,   31, 1,  0,       0x08 },	/* locked already */
		{ mtd_lock,   29, 1,  0,       0x0c },	/* adjoining */
		{ mtd_lock,   27, 1,  -EINVAL, 0x0c },	/* leaves a gap */
		{ mtd_lock,   0,  1,  -EINVAL, 0x0c },	/* the other end */
		{ mtd_lock,   23, 7,  -EINVAL, 0x0c },	/* nine sectors */
		{ mtd_lock,   16, 14, 0,       0x44 },	/* overlapping */
		{ mtd_unlock, 0,  16, 0,       0x44 },	/* free already */
		{ mtd_unlock, 16, 1,  -EINVAL, 0x44 },	/* would free seven more */
		{ mtd_unlock, 20, 2,  -EINVAL, 0x44 },	/* the middle */
		{ mtd_unlock, 31, 1,  -EINVAL, 0x44 },	/* the outer end */
		{ mtd_unlock, 10, 15, 0,       0x1c },
		{ mtd_lock,   0,  25, 0,       0x48 },	/* everything */
		{ mtd_unlock, 3,  29, 0,       0x2c },	/* now from the bottom */
		{ mtd_unlock, 0,  3,  0,       0x00 },
	};
	struct sim_board *board = board_test_create(test, "em016lx", "quad");
	struct mtd_info *mtd;
	unsigned int i;

	mtd = attach(test, "");

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		KUNIT_EXPECT_EQ_MSG(test, steps[i].call(mtd, steps[i].first * SZ_64K,
							steps[i].count * SZ_64K),
				    steps[i].ret, "step %u", i);
		KUNIT_EXPECT_EQ_MSG(test, get_register(test, "status"), steps[i].status,
				    "step %u", i);
	}
	KUNIT_EXPECT_EQ(test, mtd_lock(mtd, 0, SZ_32K), -EINVAL);

	/* Only the steps that changed something wrote the register. */
	KUNIT_EXPECT_EQ(test, board->chip->stats.nonvolatile_register_writes, 7);
}

static struct kunit_case protect_tests[] = {
	KUNIT_CASE_PARAM(every_row, protect_gen_params),
	KUNIT_CASE(locks_are_exact),
	{ }
};

static struct kunit_suite protect_suite = {
	.name = "spi-mram-protect",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = protect_tests,
};

kunit_test_suite(protect_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of spi-mram's block protection");
MODULE_LICENSE("GPL");
