// SPDX-License-Identifier: GPL-2.0
/* The bus operations that requests take, on which their speed rests. */

#include <linux/delay.h>

#include "../../drivers/mtd/spi-mram/family/avalanche/avalanche.h"
#include "mram-test.h"

#define FAST	"avalanche,read-latency-cycles=12"
#define SLOW	"spi-max-frequency=1000000"

enum kind { READS, WRITES, ERASES };

static const struct count_case {
	const char *part;
	const char *bus;
	const char *properties;
	enum kind request;
	u32 len;
	u64 ops;
} count_cases[] = {
	/* The data; an Everspin write's flags; and one check for a reset */
	{ "em008lx", "any", "", READS, 64, 2 },
	{ "em008lx", "spi", "", READS, 64, 2 },
	{ "em008lx", "quad", "", WRITES, 64, 3 },
	{ "em128lx", "octal-dtr", "", WRITES, 64, 3 },
	{ "em008lx", "any", "", WRITES, 64, 3 },
	{ "as3001204", "spi", "", READS, 64, 2 },
	{ "as3001204", "octal", FAST, READS, 64, 2 },
	{ "as3001204", "spi", "", WRITES, 64, 2 },
	{ "as3001204", "quad", FAST, WRITES, 64, 2 },

	/* The data in one operation or in as few as the FIFO allows, and then the check */
	{ "em008lx", "octal-dtr", "", READS, SZ_256K, 1 + 1 },
	{ "em008lx", "octal", "", READS, SZ_16K, 8 + 1 },
	/* Latch, status and check; each write with its poll; check */
	{ "em008lx", "octal-dtr", "", WRITES, SZ_256K, 3 + 2 + 1 },
	{ "em008lx", "octal", "", WRITES, SZ_16K, 3 + 16 * 2 + 1 },
	{ "em008lx", "any", "", ERASES, SZ_256K, 3 + 4 * 2 + 1 },
	/* Latch and status; the writes; status */
	{ "as3001204", "quad", FAST, WRITES, SZ_16K, 2 + 32 + 1 },
	/* Beside the mode byte a FIFO holds 1023 bytes, and a run of 1792 does not split those. */
	{ "as3001204", "octal", FAST " spi-max-frequency=3000000", WRITES, 4 * 1023, 2 + 4 + 1 },
	/* At 1 MHz a run has 128 bytes, and a check follows every fourth. */
	{ "em008lx", "spi", SLOW, READS, 9 * 128, 9 + 3 },
	{ "em008lx", "spi", SLOW, WRITES, SZ_1K, 8 * 2 + 2 },

	/* A flash's read is checked only if it has four lanes, as even a blank chip's does. */
	{ "xm25lu64c", "spi", "", READS, 64, 1 },
	{ "xm25lu64c", "quad", "spi-rx-bus-width=2", READS, 64, 1 },
	{ "xm25lu64c", "quad", "", READS, 64, 1 + 1 },
	{ "xm25lu64c", "octal-dtr", "", READS, SZ_256K, 1 + 1 },
};

static void count_case_name(const struct count_case *c, char *name)
{
	static const char *const requests[] = { "read", "write", "erase" };

	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%s on %s: %s %u", c->part, c->bus,
		 requests[c->request], c->len);
}

KUNIT_ARRAY_PARAM(count, count_cases, count_case_name);

/* A pause, which a busy host can cause at any time, closes the latch. So the least counts. */
static void operations(struct kunit *test)
{
	const struct count_case *c = test->param_value;
	struct sim_board *board = board_test_create(test, c->part, c->bus);
	struct mtd_info *mtd = attach(test, c->properties);
	u8 *buf = kunit_kzalloc(test, c->len, GFP_KERNEL);
	struct erase_info erase = { .len = c->len };
	u64 least = U64_MAX, before;
	int tries, ret;
	size_t done;

	KUNIT_ASSERT_NOT_NULL(test, buf);

	/* Until a write has changed something, its mode is not proven, and others are checked. */
	if (c->request != READS)
		KUNIT_ASSERT_EQ(test, mtd_write(mtd, 0, 2, &done, "ab"), 0);

	for (tries = 0; tries < 50 && least > c->ops; tries++) {
		before = board->ops;
		if (c->request == READS)
			ret = mtd_read(mtd, SZ_1K, c->len, &done, buf);
		else if (c->request == WRITES)
			ret = mtd_write(mtd, SZ_1K, c->len, &done, buf);
		else
			ret = mtd_erase(mtd, &erase);
		KUNIT_ASSERT_EQ(test, ret, 0);
		least = min(least, board->ops - before);
	}

	KUNIT_EXPECT_EQ(test, least, c->ops);
}

/* The emulator's controllers take longer than this for each operation, and so cannot tell. */
static void avalanche_write_gaps(struct kunit *test)
{
	static const struct {
		struct spi_mram_proto proto;
		u32 ns;
	} gaps[] = {
		{ { SPI_MRAM_1S, SPI_MRAM_1S, SPI_MRAM_1S }, 280 },
		{ { SPI_MRAM_1S, SPI_MRAM_1S, SPI_MRAM_2S }, 350 },
		{ { SPI_MRAM_2S, SPI_MRAM_2S, SPI_MRAM_2S }, 350 },
		{ { SPI_MRAM_1S, SPI_MRAM_1S, SPI_MRAM_4S }, 490 },
		{ { SPI_MRAM_1S, SPI_MRAM_4D, SPI_MRAM_4D }, 490 },
		{ { SPI_MRAM_4S, SPI_MRAM_4S, SPI_MRAM_4S }, 490 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gaps); i++)
		KUNIT_EXPECT_EQ(test, avalanche_write_gap_ns(gaps[i].proto), gaps[i].ns);
}

static void write_twice(struct kunit *test, struct mtd_info *mtd)
{
	size_t done;

	KUNIT_ASSERT_EQ(test, mtd_write(mtd, 0, 2, &done, "ab"), 0);
	KUNIT_ASSERT_EQ(test, mtd_write(mtd, 2, 2, &done, "cd"), 0);
}

static void expect_latch_closes(struct kunit *test, const char *latch)
{
	int waits;

	for (waits = 0; waits < 50 && get_register(test, latch); waits++)
		msleep(20);
	KUNIT_EXPECT_EQ(test, get_register(test, latch), 0);
}

static void latch_closes_when_idle(struct kunit *test)
{
	board_test_create(test, "em008lx", "any");
	write_twice(test, attach(test, ""));
	expect_latch_closes(test, "wel0");
}

/* An Avalanche chip has its latch open for reads too, since that shows a reset. */
static void latch_closes_after_reads(struct kunit *test)
{
	size_t done;
	u8 byte;

	board_test_create(test, "as3001204", "any");
	KUNIT_ASSERT_EQ(test, mtd_read(attach(test, ""), 0, 1, &done, &byte), 0);
	expect_latch_closes(test, "wel");
}

static void missed_write_is_reported(struct kunit *test)
{
	struct sim_board *board = board_test_create(test, "as3001204", "any");
	struct mtd_info *mtd = attach(test, "");
	size_t done;

	write_twice(test, mtd);
	board->faults.absent = true;
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 4, 2, &done, "ef"), -EIO);
	KUNIT_EXPECT_EQ(test, done, 0);

	board->faults.absent = false;
	write_twice(test, mtd);
}

static void flag_in_a_run_reaches_its_writer(struct kunit *test)
{
	struct mtd_info *mtd;
	size_t done;

	board_test_create(test, "em064lx", "quad");
	mtd = attach(test, "");
	write_twice(test, mtd);
	set_register(test, "flags0", 0x10);
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 4, 2, &done, "ef"), -EIO);
	write_twice(test, mtd);
}

/* The check after a short write is all that shows this. */
static void reset_in_a_run_is_noticed(struct kunit *test)
{
	struct sim_board *board = board_test_create(test, "em008lx", "spi");
	struct mtd_info *mtd = attach(test, "spi-max-frequency=50000000");
	size_t done;
	int ret;

	write_twice(test, mtd);
	board->faults.brown_out_op = 1;
	ret = mtd_write(mtd, 4, 2, &done, "ef");
	KUNIT_EXPECT_EQ(test, !ret, !memcmp(board->chip->array + 4, "ef", 2));
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(operations, count_gen_params),
	KUNIT_CASE(avalanche_write_gaps),
	KUNIT_CASE(latch_closes_when_idle),
	KUNIT_CASE(latch_closes_after_reads),
	KUNIT_CASE(missed_write_is_reported),
	KUNIT_CASE(flag_in_a_run_reaches_its_writer),
	KUNIT_CASE(reset_in_a_run_is_noticed),
	{}
};

static struct kunit_suite suite = {
	.name = "spi-mram-speed",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the number of bus operations");
MODULE_LICENSE("GPL");
