// SPDX-License-Identifier: GPL-2.0
/* spi-mem-sim: each bus profile has the traits of the controller it stands for. */

#include <linux/spi/spi-mem-compat.h>
#include <linux/vmalloc.h>

#include "../board-test.h"

#define BUF_SIZE	SZ_128K

/* A plain-SPI read, with @dummy bytes */
#define READ_OP(opcode, addr, dummy, len, buf)				\
	((struct spi_mem_op)SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1),	\
				       SPI_MEM_OP_ADDR(3, addr, 1),	\
				       SPI_MEM_OP_DUMMY(dummy, 1),	\
				       SPI_MEM_OP_DATA_IN(len, buf, 1)))

struct client {
	struct sim_board *board;
	struct spi_mem mem;
	u8 *buf;
};

/* A device with no driver, whose array starts 12 34 56 78. */
static struct client *connect(struct kunit *test, const char *bus)
{
	struct client *c = kunit_kzalloc(test, sizeof(*c), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, c);
	c->buf = kunit_kzalloc(test, BUF_SIZE, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, c->buf);

	c->board = board_test_create(test, "em004lx", bus);
	memcpy(c->board->chip->array, "\x12\x34\x56\x78", 4);
	KUNIT_ASSERT_EQ(test, sim_device_add(c->board, "bench spi-max-frequency=50000000"), 0);
	c->mem.spi = c->board->spi;

	return c;
}

static u32 fit(struct client *c, enum spi_mem_data_dir dir, u32 len)
{
	struct spi_mem_op op = READ_OP(0x03, 0, 0, len, c->buf);

	op.data.dir = dir;

	return spi_mem_adjust_op_size(&c->mem, &op) ? 0 : op.data.nbytes;
}

static bool supports(struct client *c, u8 lanes, bool cmd_dtr, bool rest_dtr)
{
	struct spi_mem_op op = READ_OP(0x0b, 0, 2, 2, c->buf);

	op.cmd.nbytes = cmd_dtr ? 2 : 1;
	op.addr.nbytes = 4;
	op.cmd.dtr = cmd_dtr;
	op.addr.dtr = rest_dtr;
	op.dummy.dtr = rest_dtr;
	op.data.dtr = rest_dtr;
	op.cmd.buswidth = lanes;
	op.addr.buswidth = lanes;
	op.dummy.buswidth = lanes;
	op.data.buswidth = lanes;

	return spi_mem_supports_op(&c->mem, &op);
}

static const struct profile {
	const char *bus;
	u32 read, odd_read, write;
	bool quad, octal, octal_dtr, quad_dtr, transfers;
} profiles[] = {
	{ "spi",       65532,	 1001, 65532,	 0, 0, 0, 0, 1 },
	{ "quad",      1024,	 1000, 512,	 1, 0, 0, 0, 0 },
	{ "octal",     2048,	 1000, 1024,	 1, 1, 0, 0, 0 },
	{ "octal-dtr", BUF_SIZE, 1001, BUF_SIZE, 1, 1, 1, 0, 0 },
	{ "any",       BUF_SIZE, 1001, BUF_SIZE, 1, 1, 1, 1, 1 },
};

static void profile_name(const struct profile *p, char *name)
{
	strscpy(name, p->bus, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(profile, profiles, profile_name);

static void limits(struct kunit *test)
{
	const struct profile *p = test->param_value;
	struct client *c = connect(test, p->bus);
	struct spi_mem_op big = READ_OP(0x03, 0, 0, BUF_SIZE, c->buf);

	KUNIT_EXPECT_EQ(test, fit(c, SPI_MEM_DATA_IN, BUF_SIZE), p->read);
	KUNIT_EXPECT_EQ(test, fit(c, SPI_MEM_DATA_IN, 1001), p->odd_read);
	KUNIT_EXPECT_EQ(test, fit(c, SPI_MEM_DATA_OUT, BUF_SIZE), p->write);
	if (!p->transfers)
		KUNIT_EXPECT_EQ(test, !spi_mem_exec_op(&c->mem, &big), p->read == BUF_SIZE);

	KUNIT_EXPECT_EQ(test, supports(c, 4, false, false), p->quad);
	KUNIT_EXPECT_EQ(test, supports(c, 8, false, false), p->octal);
	KUNIT_EXPECT_EQ(test, supports(c, 8, true, true), p->octal_dtr);
	KUNIT_EXPECT_EQ(test, supports(c, 4, true, true), p->quad_dtr);
	KUNIT_EXPECT_EQ(test, spi_w8r8(c->mem.spi, 0x9f) == 0x6b, p->transfers);
}

static void octal_has_a_window(struct kunit *test)
{
	struct client *c = connect(test, "octal");
	struct spi_mem_op op = READ_OP(0x13, 0x0fffffff, 0, 1, c->buf);

	op.addr.nbytes = 4;
	KUNIT_EXPECT_TRUE(test, spi_mem_supports_op(&c->mem, &op));
	op.addr.val++;
	KUNIT_EXPECT_FALSE(test, spi_mem_supports_op(&c->mem, &op));
}

/* Write with a stray dummy byte, which the chip takes for data if it is sent. */
static u8 first_byte_written(struct kunit *test, const char *bus, u32 addr)
{
	struct client *c = connect(test, bus);
	struct spi_mem_op enable = SPI_MEM_OP(SPI_MEM_OP_CMD(0x06, 1), SPI_MEM_OP_NO_ADDR,
					      SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);
	struct spi_mem_op write = READ_OP(0x02, addr, 1, 1, c->buf);

	write.data.dir = SPI_MEM_DATA_OUT;
	c->buf[0] = 0xa5;
	KUNIT_EXPECT_EQ(test, spi_mem_exec_op(&c->mem, &enable), 0);
	KUNIT_EXPECT_EQ(test, spi_mem_exec_op(&c->mem, &write), 0);

	return c->board->chip->array[addr];
}

static void dummy_phases(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, first_byte_written(test, "any", 2), 0xff);
	KUNIT_EXPECT_EQ(test, first_byte_written(test, "octal", 2), 0x00);
	KUNIT_EXPECT_EQ(test, first_byte_written(test, "octal", 3), 0xff);
	KUNIT_EXPECT_EQ(test, first_byte_written(test, "octal-dtr", 2), 0xa5);
}

static void vmalloc_is_not_dma_safe(struct kunit *test)
{
	struct client *c = connect(test, "quad");
	struct sim_log *log = &c->board->chip->violations;
	u8 *buf = vmalloc(4);

	KUNIT_ASSERT_NOT_NULL(test, buf);
	KUNIT_EXPECT_EQ(test, spi_mem_exec_op(&c->mem, &READ_OP(0x03, 0, 0, 4, buf)), 0);
	vfree(buf);

	KUNIT_ASSERT_EQ(test, log->count, 1);
	KUNIT_EXPECT_NOT_NULL(test, strstr(sim_log_line(log, 0), "not DMA-safe"));
	log->count = 0;
}

static void direct_mapping(struct kunit *test)
{
	struct client *c = connect(test, "any");
	struct spi_mem_dirmap_info info = {
		.primary_op_tmpl = READ_OP(0x03, 0, 0, 0, NULL),
		.offset = 1,
		.length = 3,
	};
	struct spi_mem_dirmap_desc *map = spi_mem_dirmap_create(&c->mem, &info);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, map);
	KUNIT_EXPECT_FALSE(test, map->nodirmap);
	KUNIT_EXPECT_EQ(test, spi_mem_dirmap_read(map, 1, 8, c->buf), 2);
	KUNIT_EXPECT_EQ(test, memcmp(c->buf, "\x56\x78\x00", 3), 0);
	spi_mem_dirmap_destroy(map);
}

static void polling_is_one_operation(struct kunit *test)
{
	struct client *c = connect(test, "any");
	struct sim_chip *chip = c->board->chip;
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(0x70, 1), SPI_MEM_OP_NO_ADDR,
					  SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_DATA_IN(1, c->buf, 1));

	KUNIT_ASSERT_EQ(test, chip->family->set(chip, "busy_ns0", 3U * NSEC_PER_SEC), 0);
	KUNIT_EXPECT_EQ(test, spi_mem_poll_status(&c->mem, &op, 0x80, 0x80, 0, 100, 1), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, spi_mem_poll_status(&c->mem, &op, 0x80, 0x80, 0, 100000, 4000), 0);
	KUNIT_EXPECT_EQ(test, c->board->ops, 2);
	KUNIT_EXPECT_GT(test, chip->stats.ops, 10);
}

static struct kunit_case controller_tests[] = {
	KUNIT_CASE_PARAM(limits, profile_gen_params),
	KUNIT_CASE(octal_has_a_window),
	KUNIT_CASE(dummy_phases),
	KUNIT_CASE(vmalloc_is_not_dma_safe),
	KUNIT_CASE(direct_mapping),
	KUNIT_CASE(polling_is_one_operation),
	{ }
};

static struct kunit_suite controller_suite = {
	.name = "sim-controller",
	.exit = board_test_exit,
	.test_cases = controller_tests,
};

kunit_test_suite(controller_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of spi-mem-sim's controller");
MODULE_LICENSE("GPL");
