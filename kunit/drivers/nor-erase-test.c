// SPDX-License-Identifier: GPL-2.0
/* The spi-nor fixups: the erase planner. */

#include <kunit/test.h>
#include <linux/module.h>

#include "../../drivers/mtd/spi-nor/emxxlx/tables.h"
#include "../../drivers/mtd/spi-nor/xm25lu64c/tables.h"

static const struct spi_nor_eraser xmc[] = XMC_ERASERS, everspin[] = EMXXLX_NOR_ERASERS;

/* Return the plan as runs of opcodes, such as "20*7 52*1", and its time. */
static const char *plan(const struct spi_nor_eraser *erasers, u32 addr, u32 len, bool protected,
			u32 *ms)
{
	const struct spi_nor_eraser *eraser;
	static char text[64];
	int at = 0, count;

	for (*ms = 0; len; *ms += count * eraser->typical_us / 1000) {
		eraser = spi_nor_plan_erase(erasers, addr, len, protected);
		if (!eraser)
			return "none";

		for (count = 0; spi_nor_plan_erase(erasers, addr, len, protected) == eraser;
		     count++) {
			addr += eraser->size;
			len -= eraser->size;
		}
		at += scnprintf(text + at, sizeof(text) - at, " %02x*%d", eraser->opcode, count);
	}

	return text + 1;
}

static void plans(struct kunit *test)
{
	static const struct {
		const struct spi_nor_eraser *erasers;
		u32 addr, len;
		bool protected;
		const char *plan;
	} cases[] = {
		{ xmc, 0x000000, 0x001000, false, "20*1" },
		{ xmc, 0x001000, 0x008000, false, "20*8" },
		{ xmc, 0x008000, 0x010000, false, "52*2" },
		{ xmc, 0x000000, 0x400000, false, "d8*64" },
		{ xmc, 0x007000, 0x033000, false, "20*1 52*1 d8*2 52*1 20*2" },
		{ xmc, 0x000000, 0x7ff000, false, "d8*127 52*1 20*7" },
		{ xmc, 0x000000, 0x800000, false, "c7*1" },
		{ xmc, 0x000800, 0x001000, false, "none" },
		{ xmc, 0x000000, 0x001800, false, "none" },
		{ everspin, 0x000000, 0x0004000, false, "21*4" },
		{ everspin, 0x000000, 0x1000000, false, "c7*2" },
		{ everspin, 0x7f0000, 0x0810000, false, "dc*1 c7*1" },
		{ everspin, 0x000000, 0x0800000, true, "dc*128" },
	};
	unsigned int i;
	u32 ms;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		KUNIT_EXPECT_STREQ(test, plan(cases[i].erasers, cases[i].addr, cases[i].len,
					      cases[i].protected, &ms), cases[i].plan);
}

/* Compare with the best of all mixes, found by dynamic programming over 4 KiB sectors. */
static void no_mix_is_faster(struct kunit *test)
{
	u32 best[49], start, end, ms;

	for (start = 0; start < 16; start++) {
		best[start] = 0;
		for (end = start + 1; end < ARRAY_SIZE(best); end++) {
			best[end] = best[end - 1] + 25;
			if (end % 8 == 0 && end >= start + 8)
				best[end] = min(best[end], best[end - 8] + 60);
			if (end % 16 == 0 && end >= start + 16)
				best[end] = min(best[end], best[end - 16] + 100);

			plan(xmc, start * SZ_4K, (end - start) * SZ_4K, false, &ms);
			KUNIT_EXPECT_EQ(test, ms, best[end]);
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(plans),
	KUNIT_CASE(no_mix_is_faster),
	{}
};

static struct kunit_suite suite = {
	.name = "spi-nor-erase",
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("Tests of the erase planner in the spi-nor fixups");
MODULE_LICENSE("GPL");
