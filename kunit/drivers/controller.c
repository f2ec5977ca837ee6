// SPDX-License-Identifier: GPL-2.0
/* Both drivers: what they send to controllers that have a row, but no register model. */

#include <linux/random.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/spi/spi-mem-clock.h>

#include "controller-test.h"
#include "mram-test.h"

#define TEST_LEN	SZ_4K

struct row_case {
	const char *controller, *bus, *part, *device;
	const char *read, *write;
	u32 longest_read;
};

static const struct row_case row_cases[] = {
	/* It takes a write on four lanes, and sends it on one. */
	{ "NPCM-FIU", "quad", "em004lx", "emxxlx", "1S-4S-4S", "1S-1S-1S" },
	{ "NPCM-FIU", "quad", "em004lx", "spi-nor", "1S-4S-4S", "1S-1S-1S" },
	{ "NPCM-FIU", "quad", "as3004204", "asxxxx204", "1S-4S-4S", "1S-1S-1S" },
	{ "NPCM-FIU", "quad", "xm25lu64c", "spi-nor", "1S-4S-4S", "1S-1S-1S" },

	/* It has four lanes for all but the opcode. */
	{ "mtk-spi", "quad", "em004lx", "emxxlx", "1S-4S-4S", "1S-4S-4S" },
	{ "mtk-spi", "quad", "em004lx", "spi-nor", "1S-4S-4S", "1S-4S-4S" },
	{ "mtk-spi", "quad", "as3004204", "asxxxx204", "1S-4S-4S", "1S-4S-4S" },
	{ "mtk-spi", "quad", "xm25lu64c", "spi-nor", "1S-4S-4S", "1S-1S-4S" },
};

static const struct row_case dw_cases[] = {
	{ "dw_spi_mmio", "spi", "em004lx", "emxxlx", .longest_read = 1024 },
	{ "dw_spi_mmio", "spi", "em004lx", "spi-nor", .longest_read = 1024 },
	{ "dw_spi_pci", "spi", "xm25lu64c", "spi-nor", .longest_read = 1024 },

	/* Four of the 12 dummy cycles are read as data, and take one of the 1024 bytes. */
	{ "dw_spi_mmio", "spi", "as3004204", "asxxxx204", .longest_read = 1023 },
};

static void row_case_name(const struct row_case *c, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%s as %s on %s", c->part, c->device, c->controller);
}

KUNIT_ARRAY_PARAM(row, row_cases, row_case_name);
KUNIT_ARRAY_PARAM(dw, dw_cases, row_case_name);

/* The chip has data at its start, and is blank after that. */
static struct mtd_info *attach_case(struct kunit *test)
{
	const struct row_case *c = test->param_value;
	struct sim_board *board = board_test_create(test, c->part, c->bus);

	get_random_bytes(board->chip->array, TEST_LEN);
	if (strstarts(c->part, "as"))
		set_register(test, "cr2", 12);
	if (strstarts(c->part, "xm"))
		set_register(test, "time_percent", 1);
	pose_as(test, board, c->controller);

	return attach_as(test, c->device, "");
}

/* Return the command in the trace that has the most data, and empty the trace. */
static const char *longest_command(struct kunit *test, u32 *longest_len)
{
	struct sim_log *trace = &((struct sim_board *)test->priv)->chip->trace;
	const char *line, *field, *longest = NULL;
	u64 i;
	u32 len;

	*longest_len = 0;
	for (i = 0; i < trace->count; i++) {
		line = sim_log_line(trace, i);
		if (!line)
			break;

		field = strstr(line, " len=");
		if (!field || sscanf(field, " len=%u", &len) != 1)
			continue;

		if (len >= *longest_len) {
			*longest_len = len;
			longest = line;
		}
	}
	KUNIT_ASSERT_NOT_NULL(test, longest);
	trace->count = 0;

	return longest;
}

/* Read the chip's data into @buf. Return as longest_command(). */
static const char *read_data(struct kunit *test, struct mtd_info *mtd, u8 *buf, u32 *longest_len)
{
	struct sim_chip *chip = ((struct sim_board *)test->priv)->chip;
	size_t done;

	KUNIT_ASSERT_NOT_NULL(test, buf);
	chip->trace.count = 0;
	KUNIT_ASSERT_EQ(test, mtd_read(mtd, 0, TEST_LEN, &done, buf), 0);
	KUNIT_EXPECT_MEMEQ(test, buf, chip->array, TEST_LEN);

	return longest_command(test, longest_len);
}

static void gets_its_protocols(struct kunit *test)
{
	u8 *buf = kunit_kmalloc(test, TEST_LEN, GFP_KERNEL);
	const struct row_case *c = test->param_value;
	struct mtd_info *mtd = attach_case(test);
	struct sim_chip *chip = ((struct sim_board *)test->priv)->chip;
	const char *line;
	bool found = false;
	size_t done;
	u32 len;
	u64 i;

	line = read_data(test, mtd, buf, &len);
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(line, c->read), "%s", line);

	KUNIT_ASSERT_EQ(test, mtd_write(mtd, SZ_64K, 64, &done, buf), 0);
	KUNIT_EXPECT_MEMEQ(test, chip->array + SZ_64K, buf, 64);

	for (i = 0; i < chip->trace.count; i++) {
		line = sim_log_line(&chip->trace, i);
		if (!line || !strstr(line, "10000 ") || !strstr(line, " len=64 "))
			continue;

		/* The write may have been read back. */
		if (strstr(line, "read"))
			continue;

		found = true;
		KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(line, c->write), "%s", line);
	}
	KUNIT_EXPECT_TRUE(test, found);
}

/* spi-dw has interrupts off for as long as a read takes. */
static void reads_are_short(struct kunit *test)
{
	u8 *buf = kunit_kmalloc(test, TEST_LEN, GFP_KERNEL);
	const struct row_case *c = test->param_value;
	u32 len;

	read_data(test, attach_case(test), buf, &len);
	KUNIT_EXPECT_EQ(test, len, c->longest_read);
}

static void requests_only_rates_that_exist(struct kunit *test)
{
	static const u32 cases[][3] = {
		/* The source, the limit, and the request */
		{ 400000000, 500000000, 400000000 },
		{ 400000000, 200000000, 200000000 },
		{ 400000000, 199999999, 133333333 },
		{ 400000000, 133333333, 133333333 },
		{ 400000000, 133000000, 100000000 },
		{ 400000000,  54000000,  50000000 },
		{ 800000000, 133000000, 114285714 },
		{ 333333333,  25000000,  23809523 },
		{	  0, 133000000, 133000000 },
	};
	struct spi_mem_clock clock = { };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		clock.source_hz = cases[i][0];
		KUNIT_EXPECT_EQ(test, spi_mem_clock_round(&clock, cases[i][1]), cases[i][2]);
	}
}

static struct kunit_case controller_tests[] = {
	KUNIT_CASE_PARAM(gets_its_protocols, row_gen_params),
	KUNIT_CASE_PARAM(reads_are_short, dw_gen_params),
	KUNIT_CASE(requests_only_rates_that_exist),
	{ }
};

static struct kunit_suite controller_suite = {
	.name = "spi-mram-controller",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = controller_tests,
};

kunit_test_suite(controller_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of the table of controllers");
MODULE_LICENSE("GPL");
