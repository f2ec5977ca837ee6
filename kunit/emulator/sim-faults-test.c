// SPDX-License-Identifier: GPL-2.0
/* spi-mem-sim: a board's idle lanes and brown-outs. */

#include <linux/spi/spi-mem-compat.h>

#include "../board-test.h"

#define MAX_LEN		24

/* A command whose opcode is on one lane; no address lanes mean no address. */
struct command {
	u8 opcode;
	u8 addr_lanes;
	u8 dummy_cycles;
	u8 data_lanes;
};

static const struct command read_id = { 0x9f, 0, 0, 1 };
static const struct command read_status = { 0x05, 0, 0, 1 };
static const struct command read_slow = { 0x03, 1, 0, 1 };
static const struct command read_dual_out = { 0x3b, 1, 16, 2 };
static const struct command read_quad_out = { 0x6b, 1, 16, 4 };
static const struct command read_quad_io = { 0xeb, 4, 16, 4 };
static const struct command read_octal_out = { 0x8b, 1, 16, 8 };
static const struct command write_slow = { 0x02, 1, 0, 1 };

/* A device with no driver, whose array starts 12 34 56 78. */
static struct sim_board *connect(struct kunit *test, const char *bus)
{
	struct sim_board *board = board_test_create(test, "em004lx", bus);

	memcpy(board->chip->array, "\x12\x34\x56\x78", 4);
	KUNIT_ASSERT_EQ(test, sim_device_add(board, "bench spi-max-frequency=50000000"), 0);

	return board;
}

static void set(struct kunit *test, const char *name, u32 value)
{
	struct sim_board *board = test->priv;

	KUNIT_ASSERT_EQ(test, board->chip->family->set(board->chip, name, value), 0);
}

/* Read @len bytes, or write them from @out. Return them in hex, or "EIO". */
static const char *run(struct kunit *test, const struct command *cmd, u32 addr, const char *out,
		       size_t len)
{
	char *hex = kunit_kzalloc(test, 2 * MAX_LEN + 1, GFP_KERNEL);
	u8 *buf = kunit_kzalloc(test, MAX_LEN, GFP_KERNEL);
	struct sim_board *board = test->priv;
	struct spi_mem mem = { .spi = board->spi };
	struct spi_mem_op op = {
		.cmd = { .opcode = cmd->opcode, .nbytes = 1, .buswidth = 1 },
		.addr = { .val = addr, .buswidth = cmd->addr_lanes },
		.dummy = { .nbytes = cmd->dummy_cycles / 2, .buswidth = 4 },
		.data = { .buf.in = buf, .nbytes = len, .buswidth = cmd->data_lanes },
	};
	int ret;

	KUNIT_ASSERT_TRUE(test, hex && buf);
	op.addr.nbytes = cmd->addr_lanes ? 3 : 0;
	op.data.dir = out ? SPI_MEM_DATA_OUT : SPI_MEM_DATA_IN;
	if (out)
		memcpy(buf, out, len);

	ret = spi_mem_exec_op(&mem, &op);
	if (ret == -EIO)
		return "EIO";
	KUNIT_ASSERT_EQ(test, ret, 0);
	bin2hex(hex, buf, len);

	return hex;
}

static void expect_read(struct kunit *test, int line, const struct command *cmd, u32 addr,
			const char *hex)
{
	const char *got = run(test, cmd, addr, NULL, strlen(hex) / 2);

	KUNIT_EXPECT_STREQ_MSG(test, got, hex, "line %d", line);
}

#define EXPECT_READ(test, cmd, addr, hex)	expect_read(test, __LINE__, &(cmd), addr, hex)

static void pulls_test(struct kunit *test)
{
	struct sim_faults *faults = &connect(test, "any")->faults;

	faults->pulled_low = 0xf3;
	EXPECT_READ(test, read_quad_out, 0, "1234");

	faults->absent = true;
	EXPECT_READ(test, read_octal_out, 0, "0c0c");
	EXPECT_READ(test, read_quad_out, 0, "cccc");
	EXPECT_READ(test, read_slow, 0, "0000");

	faults->pulled_low = 0x01;
	EXPECT_READ(test, read_dual_out, 0, "aaaa");
	EXPECT_READ(test, read_slow, 0, "ffff");
	faults->pull_down = true;
	EXPECT_READ(test, read_octal_out, 0, "0000");
}

static void host_levels_float_test(struct kunit *test)
{
	static const char *const buses[] = { "quad", "octal", "any", "unknown" };
	struct sim_faults *faults;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(buses); i++) {
		faults = &connect(test, buses[i])->faults;
		faults->absent = true;
		faults->floating = 0xff;
		EXPECT_READ(test, read_quad_io, 0x05, "5555");

		/* A later address on one lane changes only IO0. */
		EXPECT_READ(test, read_quad_out, 0, "4444");

		faults->floating = 0x03;
		faults->pulled_low = 0x06;
		EXPECT_READ(test, read_quad_io, 0x06, "aaaa");
	}
}

static void chip_levels_float_test(struct kunit *test)
{
	static const struct command read_id_late = { 0x9f, 0, 4, 1 };
	struct sim_faults *faults = &connect(test, "any")->faults;

	/* The ID's 20 bytes end with zeros, here in the middle of a byte. */
	KUNIT_EXPECT_STREQ(test, run(test, &read_id_late, 0, NULL, 21) + 36, "000fff");
	faults->floating = 0xff;
	KUNIT_EXPECT_STREQ(test, run(test, &read_id_late, 0, NULL, 21) + 36, "000000");

	EXPECT_READ(test, read_quad_out, 0, "123456");
	faults->absent = true;
	EXPECT_READ(test, read_quad_out, 1, "7777");
}

static void idle_io3_is_no_reset_test(struct kunit *test)
{
	struct sim_faults *faults = &connect(test, "any")->faults;

	set(test, "dfn", 1);
	set(test, "wel0", 1);
	faults->pull_down = true;
	EXPECT_READ(test, read_status, 0, "02");
	faults->floating = 0xff;
	EXPECT_READ(test, read_status, 0, "02");
	EXPECT_READ(test, read_status, 0, "02");

	/* With nobody to answer, the address's last level stays until CS# rises. */
	faults->pull_down = false;
	faults->floating = 0;
	run(test, &(const struct command) { 0x00, 4, 16, 4 }, 0, NULL, 1);
	EXPECT_READ(test, read_status, 0, "02");
	faults->floating = 0x08;
	run(test, &(const struct command) { 0x00, 4, 16, 4 }, 0, NULL, 1);
	EXPECT_READ(test, read_status, 0, "00");
}

static void brown_out_in_read_test(struct kunit *test)
{
	struct sim_faults *faults = &connect(test, "any")->faults;

	/* The count goes on from one transaction to the next. */
	faults->brown_out_byte = 8 + 7;
	EXPECT_READ(test, read_slow, 0, "12345678");
	EXPECT_READ(test, read_slow, 0, "1234ffff");
	EXPECT_READ(test, read_slow, 0, "12345678");

	/* The dummy phase has eight bytes. */
	faults->floating = 0xff;
	faults->brown_out_byte = 4 + 8 + 3;
	EXPECT_READ(test, read_quad_out, 0, "12344444");

	faults->brown_out_byte = 1;
	EXPECT_READ(test, read_quad_io, 0x03, "3333");
}

static void brown_out_in_write_test(struct kunit *test)
{
	struct sim_faults *faults = &connect(test, "any")->faults;

	set(test, "wel0", 1);
	faults->brown_out_byte = 7;
	KUNIT_EXPECT_STREQ(test, run(test, &write_slow, 1, "\xaa\xbb\xcc", 3), "aabbcc");
	EXPECT_READ(test, read_status, 0, "00");
	EXPECT_READ(test, read_slow, 0, "12aabb78ff");
}

static void cut_tears_unit_test(struct kunit *test)
{
	struct sim_board *board = connect(test, "any");
	const u8 *array = board->chip->array;

	set(test, "tear_unit", 1);
	set(test, "wel0", 1);
	board->faults.power_cut_byte = 4 + 4;
	KUNIT_EXPECT_STREQ(test, run(test, &write_slow, 62, "\x01\x02\x03\x04", 4), "EIO");

	KUNIT_EXPECT_MEMEQ(test, array + 61, "\xff\x01\x02\x03", 4);
	KUNIT_EXPECT_NULL(test, memchr(array + 65, 0xff, 31));
	KUNIT_EXPECT_EQ(test, array[96], 0xff);
}

/* Show each of the next operations as "b" if a brown-out came before it, "f" if it failed. */
static const char *history(struct kunit *test, char *text, size_t count)
{
	const char *status;
	size_t i;

	for (i = 0; i < count; i++) {
		set(test, "wel0", 1);
		status = run(test, &read_status, 0, NULL, 1);
		if (!strcmp(status, "EIO"))
			text[i] = 'f';
		else
			text[i] = strcmp(status, "02") ? 'b' : '.';
	}
	text[count] = '\0';

	return text;
}

static void faults_after_brown_out_test(struct kunit *test)
{
	struct sim_faults *faults = &connect(test, "any")->faults;
	char text[16];

	faults->brown_out_again = 3;
	faults->fail_after_brown_out = 2;
	KUNIT_EXPECT_STREQ(test, history(test, text, 4), "....");
	faults->brown_out_op = 2;
	KUNIT_EXPECT_STREQ(test, history(test, text, 9), ".bf.b....");

	faults->brown_out_again = 1;
	faults->fail_after_brown_out = 2;
	faults->brown_out_byte = 4;
	KUNIT_EXPECT_STREQ(test, history(test, text, 6), ".bbf..");
}

/* tPU is 350 us, and the controller takes 2 us to begin. Neither is a violation. */
static void short_brown_out_test(struct kunit *test)
{
	struct sim_faults *faults = &connect(test, "any")->faults;

	faults->brown_out_us = 347;
	faults->brown_out_op = 1;
	EXPECT_READ(test, read_id, 0, "ffffff");
	faults->brown_out_us = 348;
	faults->brown_out_op = 1;
	EXPECT_READ(test, read_id, 0, "6bbb13");

	faults->brown_out_us = 0;
	faults->brown_out_op = 1;
	EXPECT_READ(test, read_id, 0, "ffffff");
	set(test, "power_up_percent", 0);
	faults->brown_out_op = 1;
	EXPECT_READ(test, read_id, 0, "6bbb13");
}

static struct kunit_case sim_faults_cases[] = {
	KUNIT_CASE(pulls_test),
	KUNIT_CASE(host_levels_float_test),
	KUNIT_CASE(chip_levels_float_test),
	KUNIT_CASE(idle_io3_is_no_reset_test),
	KUNIT_CASE(brown_out_in_read_test),
	KUNIT_CASE(brown_out_in_write_test),
	KUNIT_CASE(cut_tears_unit_test),
	KUNIT_CASE(faults_after_brown_out_test),
	KUNIT_CASE(short_brown_out_test),
	{}
};

static struct kunit_suite sim_faults_suite = {
	.name = "sim-faults",
	.exit = board_test_exit,
	.test_cases = sim_faults_cases,
};

kunit_test_suite(sim_faults_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated board's idle lanes and brown-outs");
MODULE_LICENSE("GPL");
