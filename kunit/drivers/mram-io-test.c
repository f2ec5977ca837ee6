// SPDX-License-Identifier: GPL-2.0
/* spi-mram on emulated boards: what only a caller inside the kernel can do. */

#include <linux/random.h>
#include <linux/vmalloc.h>

#include "mram-test.h"

#define DIE	SZ_8M

static const char *const buses[] = { "spi", "quad", "octal", "octal-dtr", "any" };

static void bus_name(const char *const *bus, char *name)
{
	strscpy(name, *bus, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(bus, buses, bus_name);

/* An em128lx on the bus that is the test's parameter, with noise round @DIE. */
static struct sim_board *create(struct kunit *test)
{
	const char *const *bus = test->param_value;
	struct sim_board *board = board_test_create(test, "em128lx", *bus);

	set_register(test, "strict_dies", 1);
	get_random_bytes(board->chip->array + DIE - SZ_128K, SZ_256K);
	get_random_bytes(board->chip->array, SZ_1K);

	return board;
}

/* Write @buf, check the array and the bytes on either side, and read it back. */
static void round_trip(struct kunit *test, struct mtd_info *mtd, u32 addr, u8 *buf, size_t len)
{
	const u8 *array = ((struct sim_board *)test->priv)->chip->array + addr;
	u8 before = array[-1], after = array[len];
	size_t done;

	get_random_bytes(buf, len);
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, addr, len, &done, buf), 0);
	KUNIT_EXPECT_EQ(test, done, len);
	KUNIT_EXPECT_EQ(test, memcmp(array, buf, len), 0);
	KUNIT_EXPECT_EQ(test, array[-1], before);
	KUNIT_EXPECT_EQ(test, array[len], after);

	memset(buf, 0, len);
	KUNIT_EXPECT_EQ(test, mtd_read(mtd, addr, len, &done, buf), 0);
	KUNIT_EXPECT_EQ(test, done, len);
	KUNIT_EXPECT_EQ(test, memcmp(array, buf, len), 0);
}

static void check_kinds_of_buffer(struct kunit *test, struct mtd_info *mtd)
{
	u8 *heap = kunit_kmalloc(test, SZ_128K, GFP_KERNEL);
	static u8 in_module[64];
	u8 stack[64], *virt;

	KUNIT_ASSERT_NOT_NULL(test, heap);

	round_trip(test, mtd, DIE - 32, stack, sizeof(stack));
	round_trip(test, mtd, DIE - 32, in_module, sizeof(in_module));
	round_trip(test, mtd, DIE - SZ_64K, heap, SZ_128K);
	round_trip(test, mtd, DIE - 70001, heap + 1, 100002);

	virt = vmalloc(SZ_128K);
	KUNIT_ASSERT_NOT_NULL(test, virt);
	round_trip(test, mtd, DIE - SZ_64K, virt, SZ_128K);
	round_trip(test, mtd, DIE - 70001, virt + 1, 100002);
	vfree(virt);
}

/* Erases share the bounce buffer with data from the stack, and fill only what is not FFh yet. */
static void check_erases_between_bounced_writes(struct kunit *test, struct mtd_info *mtd)
{
	struct erase_info erase = { .addr = DIE };
	struct sim_board *board = test->priv;
	u8 stack[64];
	size_t done;

	for (erase.len = 32; erase.len <= 512; erase.len *= 2) {
		get_random_bytes(stack, sizeof(stack));
		KUNIT_ASSERT_EQ(test, mtd_write(mtd, DIE, sizeof(stack), &done, stack), 0);
		KUNIT_ASSERT_EQ(test, mtd_erase(mtd, &erase), 0);
		KUNIT_EXPECT_NULL(test, memchr_inv(board->chip->array + DIE, 0xff, erase.len));
	}
}

static void check_edges_at_the_die_boundary(struct kunit *test, struct mtd_info *mtd)
{
	u32 addr, len;

	/* KASAN guards the end of each buffer. */
	for (addr = DIE - 3; addr <= DIE + 1; addr++) {
		for (len = 1; len <= 5; len++) {
			u8 *buf = kunit_kmalloc(test, len, GFP_KERNEL);

			KUNIT_ASSERT_NOT_NULL(test, buf);
			round_trip(test, mtd, addr, buf, len);
		}
	}
}

/* These share a board, which takes longer to make than they take to run. */
static void any_buffer_at_any_address(struct kunit *test)
{
	struct mtd_info *mtd;

	create(test);
	mtd = attach(test, "");

	check_edges_at_the_die_boundary(test, mtd);
	check_kinds_of_buffer(test, mtd);
	check_erases_between_bounced_writes(test, mtd);
}

/* Fail each operation of a write in turn. One that leaves the chip's state in doubt is repeated. */
static void write_reports_bus_errors(struct kunit *test)
{
	const u32 addr = DIE - 1101, len = 1204;
	u8 *buf = kunit_kmalloc(test, len, GFP_KERNEL);
	struct sim_board *board = create(test);
	struct mtd_info *mtd = attach(test, "");
	u32 nth, failures = 0;
	size_t done;
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, buf);

	for (nth = 1; ; nth++) {
		get_random_bytes(buf, len);
		board->faults.fail_op = nth;
		ret = mtd_write(mtd, addr, len, &done, buf);
		if (board->faults.fail_op)
			break;

		KUNIT_EXPECT_EQ_MSG(test, ret, done == len ? 0 : -EIO, "operation %u", nth);
		failures += !!ret;
		KUNIT_EXPECT_EQ(test, memcmp(board->chip->array + addr, buf, done), 0);
		round_trip(test, mtd, addr, buf, len);
	}
	board->faults.fail_op = 0;

	KUNIT_EXPECT_EQ(test, ret, 0);
	KUNIT_EXPECT_GT(test, failures, 6);
}

/*
 * Reset the chip before each operation of a write or an erase in turn. At this
 * clock the driver changes no setting, so that only its marker shows it.
 */
static void brown_outs(struct kunit *test, bool erasing)
{
	struct erase_info erase = { .addr = DIE - SZ_8K, .len = SZ_16K };
	u8 *buf = kunit_kmalloc(test, erase.len, GFP_KERNEL);
	struct sim_board *board = board_test_create(test, "em128lx", "spi");
	struct mtd_info *mtd = attach(test, "spi-max-frequency=50000000");
	u8 *array = board->chip->array + erase.addr;
	size_t done;
	u32 nth;
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, buf);
	memset(buf, erasing ? 0xff : 0x5a, erase.len);
	set_register(test, "strict_dies", 1);

	for (nth = 1; !board->faults.brown_out_op; nth++) {
		KUNIT_ASSERT_GE(test, mtd_is_locked(mtd, 0, 1), 0);
		memset(array, 0, erase.len);
		board->faults.brown_out_op = nth;

		if (erasing)
			ret = mtd_erase(mtd, &erase);
		else
			ret = mtd_write(mtd, erase.addr, erase.len, &done, buf);
		KUNIT_EXPECT_EQ_MSG(test, ret, 0, "operation %u", nth);
		KUNIT_EXPECT_EQ_MSG(test, memcmp(array, buf, erase.len), 0, "operation %u", nth);
	}
	board->faults.brown_out_op = 0;

	KUNIT_EXPECT_GT(test, nth, 6);
}

static void write_survives_brown_outs(struct kunit *test)
{
	brown_outs(test, false);
}

static void erase_survives_brown_outs(struct kunit *test)
{
	brown_outs(test, true);
}

/* With a small FIFO a chunk has several writes, and the poll after a torn one shows nothing. */
static void torn_write_is_repeated(struct kunit *test)
{
	struct sim_board *board = board_test_create(test, "em008lx", "quad");
	u8 *buf = kunit_kmalloc(test, SZ_2K, GFP_KERNEL);
	struct mtd_info *mtd;
	size_t done;

	KUNIT_ASSERT_NOT_NULL(test, buf);
	get_random_bytes(buf, SZ_2K);
	set_register(test, "nvcr0", 0xfb);
	mtd = attach(test, "");
	KUNIT_ASSERT_EQ(test, mtd_write(mtd, SZ_4K, SZ_2K, &done, buf), 0);

	board->faults.brown_out_byte = 700;
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 0, SZ_2K, &done, buf), 0);
	KUNIT_EXPECT_EQ(test, board->faults.brown_out_byte, 0);
	KUNIT_EXPECT_EQ(test, memcmp(board->chip->array, buf, SZ_2K), 0);
}

/* Bytes count once the check for a reset has passed. At this clock the read has several checks. */
static void read_reports_how_far_it_got(struct kunit *test)
{
	const u32 addr = DIE - 5, len = SZ_4K;
	u8 *buf = kunit_kzalloc(test, len, GFP_KERNEL);
	struct sim_board *board = create(test);
	struct mtd_info *mtd = attach(test, "spi-max-frequency=1000000");
	size_t done;
	u64 before;

	KUNIT_ASSERT_NOT_NULL(test, buf);

	board->faults.fail_op = 2;
	KUNIT_EXPECT_EQ(test, mtd_read(mtd, addr, len, &done, buf), -EIO);
	KUNIT_EXPECT_EQ(test, done, 0);

	/* The next read recovers, and the one after it shows how many operations a read has. */
	KUNIT_ASSERT_EQ(test, mtd_read(mtd, addr, len, &done, buf), 0);
	before = board->ops;
	KUNIT_ASSERT_EQ(test, mtd_read(mtd, addr, len, &done, buf), 0);

	memset(buf, 0, len);
	board->faults.fail_op = board->ops - before - 1;
	KUNIT_EXPECT_EQ(test, mtd_read(mtd, addr, len, &done, buf), -EIO);
	KUNIT_EXPECT_GT(test, done, 0);
	KUNIT_EXPECT_LT(test, done, len);
	KUNIT_EXPECT_EQ(test, memcmp(board->chip->array + addr, buf, done), 0);
}

static void erase_reports_where_it_failed(struct kunit *test)
{
	struct erase_info erase = { .addr = DIE - SZ_4K, .len = SZ_8K };
	struct sim_board *board = create(test);
	struct mtd_info *mtd = attach(test, "");

	set_register(test, "flags1", 0x20);
	KUNIT_EXPECT_EQ(test, mtd_erase(mtd, &erase), -EIO);
	KUNIT_EXPECT_EQ(test, erase.fail_addr, DIE);
	KUNIT_EXPECT_NULL(test, memchr_inv(board->chip->array + erase.addr, 0xff, SZ_4K));
}

static struct kunit_case io_tests[] = {
	KUNIT_CASE_PARAM(any_buffer_at_any_address, bus_gen_params),
	KUNIT_CASE_PARAM(write_reports_bus_errors, bus_gen_params),
	KUNIT_CASE(write_survives_brown_outs),
	KUNIT_CASE(erase_survives_brown_outs),
	KUNIT_CASE(torn_write_is_repeated),
	KUNIT_CASE_PARAM(read_reports_how_far_it_got, bus_gen_params),
	KUNIT_CASE_PARAM(erase_reports_where_it_failed, bus_gen_params),
	{ }
};

static struct kunit_suite io_suite = {
	.name = "spi-mram-io",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = io_tests,
};

kunit_test_suite(io_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of spi-mram's I/O");
MODULE_LICENSE("GPL");
