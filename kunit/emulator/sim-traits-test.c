// SPDX-License-Identifier: GPL-2.0
/* spi-mem-sim: what each trait of the bus "unknown" puts on the wire. */

#include <linux/platform_device.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/units.h>

#include "../../drivers/spi/spi-mem-sim/unknown/traits.h"
#include "../board-test.h"

#define BUF_SIZE	SZ_8K
#define TEXT_LEN	64
#define DEVICE		"bench spi-max-frequency=50000000"

struct client {
	struct kunit *test;
	struct sim_board *board;
	struct sim_chip *chip;
	struct spi_mem mem;
	u8 *buf;
	char text[TEXT_LEN];
};

/* A device with no driver, on a chip whose first 8 KiB count up from 0. */
static struct client *client_of(struct kunit *test, struct sim_board *board)
{
	struct client *c = kunit_kzalloc(test, sizeof(*c), GFP_KERNEL);
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, c);
	c->buf = kunit_kzalloc(test, BUF_SIZE, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, c->buf);

	c->test = test;
	c->board = board;
	c->chip = board->chip;
	c->chip->quiet = true;
	for (i = 0; i < BUF_SIZE; i++)
		c->chip->array[i] = i;

	KUNIT_ASSERT_EQ(test, sim_device_add(board, DEVICE), 0);
	c->mem.spi = board->spi;

	return c;
}

static struct client *connect(struct kunit *test, const char *part)
{
	return client_of(test, board_test_create(test, part, "unknown"));
}

/* The second chip is deleted along with the first. */
static struct client *connect_second(struct client *first)
{
	struct sim_board *board;
	char id[12];

	snprintf(id, sizeof(id), "%d", first->board->id);
	board = sim_board_create("em004lx", id);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(first->test, board);

	return client_of(first->test, board);
}

static void give(struct client *c, enum sim_trait trait, u32 value)
{
	KUNIT_ASSERT_EQ(c->test, sim_trait_set(c->board, trait, value), 0);
}

static struct spi_mem_op command_op(u8 opcode)
{
	return (struct spi_mem_op)SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1), SPI_MEM_OP_NO_ADDR,
					     SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);
}

static struct spi_mem_op read_op(struct client *c, u8 opcode, u32 addr, u32 len)
{
	return (struct spi_mem_op)SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1),
					     SPI_MEM_OP_ADDR(3, addr, 1), SPI_MEM_OP_NO_DUMMY,
					     SPI_MEM_OP_DATA_IN(len, c->buf, 1));
}

static struct spi_mem_op register_op(struct client *c, u8 opcode, u32 len)
{
	struct spi_mem_op op = read_op(c, opcode, 0, len);

	op.addr.nbytes = 0;
	op.addr.buswidth = 0;

	return op;
}

/* A write of A5h bytes */
static struct spi_mem_op write_op(struct client *c, u8 opcode, u32 addr, u32 len)
{
	struct spi_mem_op op = read_op(c, opcode, addr, len);

	op.data.dir = SPI_MEM_DATA_OUT;
	memset(c->buf, 0xa5, len);

	return op;
}

static void set_lanes(struct spi_mem_op *op, u8 cmd, u8 addr, u8 dummy_bytes, u8 data)
{
	op->cmd.buswidth = cmd;
	op->addr.buswidth = addr;
	op->dummy.nbytes = dummy_bytes;
	op->dummy.buswidth = addr;
	op->data.buswidth = data;
}

static void set_octal_dtr(struct spi_mem_op *op, u8 dummy_bytes)
{
	set_lanes(op, 8, 8, dummy_bytes, 8);
	op->cmd.opcode *= 0x101;
	op->cmd.nbytes = 2;
	op->addr.nbytes = 4;
	op->cmd.dtr = true;
	op->addr.dtr = true;
	op->dummy.dtr = true;
	op->data.dtr = true;
}

static int run(struct client *c, struct spi_mem_op op)
{
	return spi_mem_exec_op(&c->mem, &op);
}

static bool supports(struct client *c, struct spi_mem_op op)
{
	return spi_mem_supports_op(&c->mem, &op);
}

static u32 fit(struct client *c, struct spi_mem_op op)
{
	KUNIT_EXPECT_EQ(c->test, spi_mem_adjust_op_size(&c->mem, &op), 0);

	return op.data.nbytes;
}

static int enabled_write(struct client *c, struct spi_mem_op op)
{
	KUNIT_ASSERT_EQ(c->test, run(c, command_op(0x06)), 0);

	return run(c, op);
}

/* How many bytes from @addr on are those of write_op() */
static size_t written(struct client *c, u32 addr)
{
	const u8 *start = c->chip->array + addr;

	return (u8 *)memchr_inv(start, 0xa5, 2 * BUF_SIZE) - start;
}

/* Run @op, and describe its phases on the wire as "BYTESxFORMAT". The chip is left out. */
static const char *phases(struct client *c, struct spi_mem_op op)
{
	const struct sim_wire *wire = &c->board->wire;
	const struct sim_burst *burst;
	size_t n = 0;

	c->board->faults.absent = true;
	KUNIT_ASSERT_EQ(c->test, run(c, op), 0);
	c->board->faults.absent = false;

	for (burst = wire->bursts; burst < wire->bursts + wire->nr_bursts; burst++)
		n += scnprintf(c->text + n, TEXT_LEN - n, "%s%zux%u%c", n ? " " : "", burst->len,
			       burst->format.lanes, burst->format.dtr ? 'D' : 'S');

	return c->text;
}

/* Return the opcodes that the chip has decoded since the last call. */
static const char *opcodes(struct client *c)
{
	const char *line;
	size_t n = 0, i;

	c->text[0] = '\0';
	for (i = 0; (line = sim_log_line(&c->chip->trace, i)); i++)
		n += scnprintf(c->text + n, TEXT_LEN - n, "%s%.2s", n ? " " : "", line);
	c->chip->trace.count = 0;

	return c->text;
}

/* Return the MHz of a status read that asks for @mhz, or for the device's clock with 0. */
static u32 clock_of(struct client *c, u32 mhz)
{
	struct spi_mem_op op = register_op(c, 0x05, 1);

	spi_mem_op_set_max_freq(&op, mhz * HZ_PER_MHZ);
	KUNIT_ASSERT_EQ(c->test, run(c, op), 0);

	return c->board->wire.hz / HZ_PER_MHZ;
}

static int set_clock(struct client *c, u32 mhz)
{
	c->mem.spi->max_speed_hz = mhz * HZ_PER_MHZ;

	return spi_setup(c->mem.spi);
}

static void resume(struct client *c)
{
	struct device *dev = &c->board->pdev->dev;

	if (!dev->driver->pm->resume)
		kunit_skip(c->test, "the kernel cannot suspend");
	KUNIT_ASSERT_EQ(c->test, dev->driver->pm->resume(dev), 0);
}

static ssize_t mapped_read(struct client *c, u32 addr, u32 len)
{
	struct spi_mem_dirmap_info info = { .length = SZ_512K };
	struct spi_mem_op op = read_op(c, 0x03, 0, 0);
	struct spi_mem_dirmap_desc *map;
	ssize_t ret;

	info.primary_op_tmpl = op;
	map = spi_mem_dirmap_create(&c->mem, &info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(c->test, map);
	KUNIT_EXPECT_FALSE(c->test, map->nodirmap);
	ret = spi_mem_dirmap_read(map, addr, len, c->buf);
	spi_mem_dirmap_destroy(map);

	return ret;
}

static void honest_without_traits(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = read_op(c, 0x0b, 0, 4);

	KUNIT_EXPECT_STREQ(test, c->board->ctlr->dev.parent->driver->name, "spi-mem-sim-unknown");

	set_octal_dtr(&op, 32);
	KUNIT_EXPECT_STREQ(test, phases(c, op), "2x8D 4x8D 32x8D 4x8D");
	KUNIT_EXPECT_EQ(test, enabled_write(c, write_op(c, 0x02, 0x10001, BUF_SIZE)), 0);
	KUNIT_EXPECT_EQ(test, written(c, 0x10001), BUF_SIZE);
	KUNIT_EXPECT_EQ(test, mapped_read(c, 1, 4999), 4999);
	KUNIT_EXPECT_EQ(test, memcmp(c->buf, c->chip->array + 1, 4999), 0);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "06 02 03");

	KUNIT_EXPECT_EQ(test, set_clock(c, 20), 0);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 20);
	KUNIT_EXPECT_EQ(test, set_clock(c, 40), 0);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 40);
	if (spi_mem_has_per_op_freq(&c->mem))
		KUNIT_EXPECT_EQ(test, clock_of(c, 10), 10);
}

static void bad_values(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");

	give(c, SIM_FRAME_LIMIT, 4096);
	KUNIT_EXPECT_EQ(test, sim_trait_set(c->board, SIM_FRAME_LIMIT, 4092), -EINVAL);
	KUNIT_EXPECT_EQ(test, sim_trait_set(c->board, SIM_FRAME_LIMIT, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, sim_trait(c->board, SIM_FRAME_LIMIT), 4096);
	KUNIT_EXPECT_EQ(test, sim_trait_set(c->board, SIM_WINDOW_FAILS, BIT_ULL(32)), -EINVAL);
	KUNIT_EXPECT_EQ(test, sim_trait_set(c->board, SIM_ONE_LANE, 2), -EINVAL);

	give(c, SIM_FRAME_LIMIT, 0);
	KUNIT_EXPECT_EQ(test, fit(c, read_op(c, 0x03, 0, BUF_SIZE)), BUF_SIZE);
}

static void dtr_as_str(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = read_op(c, 0x0b, 0, 4);

	give(c, SIM_DTR_AS_STR, 1);
	set_octal_dtr(&op, 32);
	KUNIT_EXPECT_STREQ(test, phases(c, op), "1x8S 4x8S 32x8S 4x8S");
	KUNIT_EXPECT_EQ(test, c->board->wire.bursts[0].tx[0], 0x0b);
}

static void one_lane(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op in = read_op(c, 0xeb, 0, 5), out = write_op(c, 0x02, 0, 5);

	give(c, SIM_ONE_LANE, 1);
	set_lanes(&in, 1, 4, 4, 4);
	set_lanes(&out, 4, 4, 0, 4);
	KUNIT_EXPECT_STREQ(test, phases(c, in), "1x1S 3x1S 4x1S 5x1S");
	KUNIT_EXPECT_STREQ(test, phases(c, out), "1x1S 3x1S 5x1S");
}

static void one_lane_writes(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op in = read_op(c, 0x6b, 0, 5), out = write_op(c, 0x32, 0x10000, 2);
	const u8 *array = c->chip->array + 0x10000;

	give(c, SIM_ONE_LANE_WRITES, 1);
	set_lanes(&in, 1, 1, 1, 4);
	KUNIT_EXPECT_STREQ(test, phases(c, in), "1x1S 3x1S 1x1S 5x4S");
	set_lanes(&in, 1, 4, 1, 4);
	KUNIT_EXPECT_FALSE(test, supports(c, in));

	/* Each bit of A5h becomes a nibble, with the three idle lanes high. */
	memset(c->buf, 0xa5, 2);
	set_lanes(&out, 1, 1, 0, 4);
	KUNIT_EXPECT_EQ(test, enabled_write(c, out), 0);
	KUNIT_EXPECT_EQ(test, memcmp(array, "\xfe\xfe\xef\xef\xfe\xfe\xef\xef\xff", 9), 0);
}

static void lanes_from_data(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = command_op(0x06);

	give(c, SIM_LANES_FROM_DATA, 1);
	op.cmd.buswidth = 4;
	KUNIT_EXPECT_STREQ(test, phases(c, op), "1x1S");
	op.data.buswidth = 4;
	KUNIT_EXPECT_STREQ(test, phases(c, op), "1x4S");

	op = read_op(c, 0x6b, 0, 5);
	set_lanes(&op, 1, 1, 0, 4);
	KUNIT_EXPECT_STREQ(test, phases(c, op), "1x1S 3x1S 5x4S");
	set_lanes(&op, 1, 2, 0, 4);
	KUNIT_EXPECT_STREQ(test, phases(c, op), "1x1S 3x4S 5x4S");
}

static void dummy_4bit(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = read_op(c, 0x0b, 0, 4);

	/* The chip waits for 16 cycles, so two bytes of idle bus come first. */
	give(c, SIM_DUMMY_4BIT, 1);
	set_lanes(&op, 1, 1, 2, 1);
	KUNIT_EXPECT_EQ(test, run(c, op), 0);
	KUNIT_EXPECT_EQ(test, memcmp(c->buf, "\xff\xff\x00\x01", 4), 0);

	set_lanes(&op, 1, 4, 7, 4);
	KUNIT_EXPECT_STREQ(test, phases(c, op), "1x1S 3x4S 14x8S 4x4S");
	set_octal_dtr(&op, 40);
	KUNIT_EXPECT_STREQ(test, phases(c, op), "2x8D 4x8D 4x8S 4x8D");
}

static void needs_dqs(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = read_op(c, 0x0b, 2, 4);

	give(c, SIM_NEEDS_DQS, 1);
	set_octal_dtr(&op, 32);
	KUNIT_ASSERT_EQ(test, c->chip->family->set(c->chip, "vcr0", 0xc7), 0);
	KUNIT_EXPECT_EQ(test, run(c, op), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, c->buf[0], 0);
	KUNIT_ASSERT_EQ(test, c->chip->family->set(c->chip, "vcr0", 0xe7), 0);
	KUNIT_EXPECT_EQ(test, run(c, op), 0);
	KUNIT_EXPECT_EQ(test, memcmp(c->buf, "\x02\x03\x04\x05", 4), 0);

	c = connect(test, "xm25lu64c");
	give(c, SIM_NEEDS_DQS, 1);
	KUNIT_EXPECT_EQ(test, run(c, read_op(c, 0x03, 0, 4)), 0);
	op = read_op(c, 0xff, 0, 4);
	set_octal_dtr(&op, 32);
	KUNIT_EXPECT_EQ(test, run(c, op), -ETIMEDOUT);
}

/* With a mode byte as its fourth, an address from 512 KiB on is beyond 128 MiB. */
static struct spi_mem_op write_with_mode_byte(struct client *c, u32 addr)
{
	struct spi_mem_op op = write_op(c, 0xda, addr << 8 | 0xff, 4);

	op.addr.nbytes = 4;

	return op;
}

static void window_aliases(struct kunit *test)
{
	struct client *c = connect(test, "as3016204");

	give(c, SIM_WINDOW_ALIASES, SZ_128M);
	KUNIT_EXPECT_EQ(test, enabled_write(c, write_with_mode_byte(c, 0x90000)), 0);
	KUNIT_EXPECT_EQ(test, written(c, 0x90000), 0);
	KUNIT_EXPECT_EQ(test, written(c, 0x10000), 4);

	KUNIT_EXPECT_EQ(test, enabled_write(c, write_op(c, 0x02, 0x1f0000, 4)), 0);
	KUNIT_EXPECT_EQ(test, written(c, 0x1f0000), 4);
}

static void window_fails(struct kunit *test)
{
	struct client *c = connect(test, "as3016204");

	give(c, SIM_WINDOW_FAILS, SZ_128M);
	KUNIT_EXPECT_TRUE(test, supports(c, write_with_mode_byte(c, 0x90000)));
	KUNIT_EXPECT_EQ(test, run(c, write_with_mode_byte(c, 0x90000)), -ENOTSUPP);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "");

	give(c, SIM_WINDOW_FAILS, SZ_64K);
	KUNIT_EXPECT_EQ(test, run(c, read_op(c, 0x03, 0xfffc, 4)), 0);
	KUNIT_EXPECT_EQ(test, run(c, read_op(c, 0x03, 0xfffc, 5)), -ENOTSUPP);
	KUNIT_EXPECT_EQ(test, mapped_read(c, 0xfffc, 5), -ENOTSUPP);
}

static void short_transfers(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = read_op(c, 0x0b, 2, 100);

	give(c, SIM_SHORT_TRANSFERS, 1);
	KUNIT_EXPECT_EQ(test, fit(c, read_op(c, 0x03, 16, 15)), 1);
	KUNIT_EXPECT_EQ(test, fit(c, read_op(c, 0x03, 8, 100)), 1);
	KUNIT_EXPECT_EQ(test, fit(c, read_op(c, 0x03, 16, 100)), 96);
	KUNIT_EXPECT_EQ(test, fit(c, write_op(c, 0x02, 0, 127)), 1);
	KUNIT_EXPECT_EQ(test, fit(c, write_op(c, 0x02, 0, 256)), 128);
	KUNIT_EXPECT_EQ(test, fit(c, register_op(c, 0x9f, 6)), 6);
	set_octal_dtr(&op, 32);
	KUNIT_EXPECT_EQ(test, fit(c, op), 2);

	KUNIT_EXPECT_EQ(test, mapped_read(c, 7, 100), 1);
	KUNIT_EXPECT_EQ(test, c->buf[0], 7);

	/* For a caller that has not asked what fits */
	KUNIT_EXPECT_EQ(test, run(c, read_op(c, 0x03, 1, 6)), 0);
	KUNIT_EXPECT_EQ(test, run(c, read_op(c, 0x03, 1, 7)), -EINVAL);
	KUNIT_EXPECT_EQ(test, enabled_write(c, write_op(c, 0x02, 0x10000, 9)), 0);
	KUNIT_EXPECT_EQ(test, written(c, 0x10000), 1);
}

static void frame_limit(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");

	give(c, SIM_FRAME_LIMIT, 4096);
	KUNIT_EXPECT_EQ(test, fit(c, read_op(c, 0x03, 0, 5000)), 4092);
	KUNIT_EXPECT_EQ(test, mapped_read(c, 0, 5000), 4092);
	KUNIT_EXPECT_EQ(test, fit(c, write_op(c, 0x02, 0, 5000)), 5000);

	KUNIT_EXPECT_EQ(test, enabled_write(c, write_op(c, 0x02, 0x10000, 4092)), 0);
	KUNIT_EXPECT_EQ(test, enabled_write(c, write_op(c, 0x02, 0x20000, 4093)), -EIO);
	KUNIT_EXPECT_EQ(test, written(c, 0x20000), 4092);
}

static void split_writes(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct sim_chip *chip = c->chip;

	give(c, SIM_SPLIT_WRITES, 1);
	KUNIT_ASSERT_EQ(test, chip->family->set(chip, "write_busy_ns", 0), 0);
	KUNIT_EXPECT_EQ(test, run(c, write_op(c, 0x02, 0x100f0, 300)), 0);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "06 02 06 02 06 02");
	KUNIT_EXPECT_EQ(test, written(c, 0x100f0), 300);
	KUNIT_EXPECT_EQ(test, c->board->wire.bursts[2].len, 28);
	KUNIT_EXPECT_EQ(test, chip->violations.count, 0);

	/* Nothing waits for the chip between pages. */
	KUNIT_ASSERT_EQ(test, chip->family->set(chip, "write_busy_ns", 1000000), 0);
	KUNIT_EXPECT_EQ(test, run(c, write_op(c, 0x02, 0x200f0, 32)), 0);
	KUNIT_EXPECT_EQ(test, written(c, 0x200f0), 16);
	KUNIT_EXPECT_GT(test, chip->violations.count, 0);
	chip->violations.count = 0;
}

static void split_writes_in_8d(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = write_op(c, 0x02, 0x10000, 2);
	struct sim_log *log = &c->chip->violations;

	give(c, SIM_SPLIT_WRITES, 1);
	KUNIT_ASSERT_EQ(test, c->chip->family->set(c->chip, "vcr0", 0xe7), 0);
	set_octal_dtr(&op, 0);
	KUNIT_EXPECT_EQ(test, run(c, op), 0);
	KUNIT_ASSERT_EQ(test, log->count, 1);
	KUNIT_EXPECT_NOT_NULL(test, strstr(sim_log_line(log, 0), "opcode not repeated"));
	log->count = 0;
}

static void split_reads(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");

	give(c, SIM_SPLIT_READS, 1);
	KUNIT_EXPECT_EQ(test, run(c, read_op(c, 0x03, 5, 11)), 0);
	KUNIT_EXPECT_EQ(test, memcmp(c->buf, c->chip->array + 5, 11), 0);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "03 03 03 03");

	KUNIT_EXPECT_EQ(test, run(c, register_op(c, 0x9f, 6)), 0);
	KUNIT_EXPECT_EQ(test, mapped_read(c, 5, 11), 11);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "9f 03");
}

static void cs_per_byte(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");

	give(c, SIM_CS_PER_BYTE, 1);
	KUNIT_EXPECT_EQ(test, run(c, register_op(c, 0x9f, 3)), 0);
	KUNIT_EXPECT_EQ(test, memcmp(c->buf, "\xff\xff\xff", 3), 0);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "9f ff ff ff");

	KUNIT_EXPECT_EQ(test, run(c, read_op(c, 0x03, 0x060405, 1)), 0);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "03 06 04 05 ff");
}

static void skip_opcode_00(struct kunit *test)
{
	struct client *c = connect(test, "as3016204");

	/* The chip takes the first byte of the address for the opcode. */
	give(c, SIM_SKIP_OPCODE_00, 1);
	KUNIT_EXPECT_EQ(test, run(c, read_op(c, 0x00, 0x050000, 1)), 0);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "05");
	KUNIT_EXPECT_EQ(test, run(c, command_op(0x00)), 0);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "");

	/* Chip select still falls. */
	KUNIT_ASSERT_EQ(test, c->chip->family->set(c->chip, "asleep", 1), 0);
	KUNIT_EXPECT_EQ(test, run(c, command_op(0x00)), 0);
	KUNIT_EXPECT_STREQ(test, sim_log_line(&c->chip->trace, 0) ?: "", "-- wake-pulse");
}

static void opcode_list(struct kunit *test)
{
	struct client *c = connect(test, "xm25lu64c");
	struct spi_mem_op op = write_op(c, 0x02, 0, 1);

	give(c, SIM_OPCODE_LIST, 1);
	KUNIT_EXPECT_TRUE(test, supports(c, op));
	op.data.buswidth = 4;
	KUNIT_EXPECT_FALSE(test, supports(c, op));
	KUNIT_EXPECT_TRUE(test, supports(c, read_op(c, 0x5a, 0, 8)));
	KUNIT_EXPECT_FALSE(test, supports(c, read_op(c, 0x13, 0, 8)));
	KUNIT_EXPECT_FALSE(test, supports(c, register_op(c, 0x35, 1)));
	KUNIT_EXPECT_FALSE(test, supports(c, register_op(c, 0x15, 1)));
	KUNIT_EXPECT_FALSE(test, supports(c, command_op(0x66)));

	KUNIT_EXPECT_LT(test, run(c, command_op(0x99)), 0);
	KUNIT_EXPECT_EQ(test, run(c, register_op(c, 0x9f, 3)), 0);
	KUNIT_EXPECT_STREQ(test, opcodes(c), "9f");
}

static void poll_times_out(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = register_op(c, 0x05, 1);

	KUNIT_ASSERT_EQ(test, c->chip->family->set(c->chip, "busy_ns0", 4U * NSEC_PER_SEC), 0);
	KUNIT_EXPECT_EQ(test, spi_mem_poll_status(&c->mem, &op, 1, 0, 0, 100, 1), -ETIMEDOUT);
}

static void one_setup(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");

	give(c, SIM_ONE_SETUP, 1);
	KUNIT_EXPECT_FALSE(test, spi_mem_has_per_op_freq(&c->mem));
	KUNIT_EXPECT_EQ(test, set_clock(c, 50), -EBUSY);
	KUNIT_EXPECT_EQ(test, set_clock(c, 20), -EBUSY);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 50);

	/* A new device has a first setup() of its own. */
	KUNIT_ASSERT_EQ(test, sim_device_add(c->board, "bench spi-max-frequency=30000000"), 0);
	c->mem.spi = c->board->spi;
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 30);
}

static void fixed_clock(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");

	give(c, SIM_FIXED_CLOCK, 1);
	KUNIT_EXPECT_FALSE(test, spi_mem_has_per_op_freq(&c->mem));
	KUNIT_EXPECT_EQ(test, set_clock(c, 20), -EINVAL);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 50);
	KUNIT_EXPECT_EQ(test, set_clock(c, 80), 0);
	KUNIT_EXPECT_EQ(test, c->mem.spi->max_speed_hz, 50 * HZ_PER_MHZ);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 50);
}

static void sticky_clock(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct client *second = connect_second(c);

	give(second, SIM_STICKY_CLOCK, 1);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 50);
	KUNIT_EXPECT_EQ(test, set_clock(c, 20), 0);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 50);
	if (spi_mem_has_per_op_freq(&c->mem))
		KUNIT_EXPECT_EQ(test, clock_of(c, 10), 50);

	KUNIT_EXPECT_EQ(test, clock_of(second, 0), 50);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 20);
	KUNIT_EXPECT_EQ(test, set_clock(c, 40), 0);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 20);

	resume(c);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 40);
}

static void clock_only_falls(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct client *second = connect_second(c);

	give(c, SIM_CLOCK_ONLY_FALLS, 1);
	KUNIT_EXPECT_FALSE(test, spi_mem_has_per_op_freq(&c->mem));
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 50);
	KUNIT_EXPECT_EQ(test, set_clock(c, 20), 0);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 20);
	KUNIT_EXPECT_EQ(test, set_clock(c, 50), 0);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 20);
	KUNIT_EXPECT_EQ(test, clock_of(second, 0), 20);
}

static void dtr_in_all_phases(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = read_op(c, 0x0b, 0, 4);

	give(c, SIM_DTR_IN_ALL_PHASES, 1);
	KUNIT_EXPECT_EQ(test, clock_of(c, 0), 50);

	set_octal_dtr(&op, 0);
	KUNIT_ASSERT_EQ(test, run(c, op), 0);
	KUNIT_EXPECT_EQ(test, c->board->wire.hz, 50 * HZ_PER_MHZ);

	op.dummy.dtr = false;
	KUNIT_ASSERT_EQ(test, run(c, op), 0);
	KUNIT_EXPECT_EQ(test, c->board->wire.hz, 25 * HZ_PER_MHZ);
}

static void traits_combine(struct kunit *test)
{
	struct client *c = connect(test, "em004lx");
	struct spi_mem_op op = read_op(c, 0x0b, 0, 4);

	/* Ten cycles become twenty, of which the field holds four. */
	give(c, SIM_DTR_AS_STR, 1);
	give(c, SIM_DUMMY_4BIT, 1);
	set_octal_dtr(&op, 20);
	KUNIT_EXPECT_STREQ(test, phases(c, op), "1x8S 4x8S 4x8S 4x8S");

	give(c, SIM_FRAME_LIMIT, 4096);
	give(c, SIM_SHORT_TRANSFERS, 1);
	KUNIT_EXPECT_EQ(test, fit(c, read_op(c, 0x03, 0, 5000)), 4080);
}

static struct kunit_case traits_tests[] = {
	KUNIT_CASE(honest_without_traits),
	KUNIT_CASE(bad_values),
	KUNIT_CASE(dtr_as_str),
	KUNIT_CASE(one_lane),
	KUNIT_CASE(one_lane_writes),
	KUNIT_CASE(lanes_from_data),
	KUNIT_CASE(dummy_4bit),
	KUNIT_CASE(needs_dqs),
	KUNIT_CASE(window_aliases),
	KUNIT_CASE(window_fails),
	KUNIT_CASE(short_transfers),
	KUNIT_CASE(frame_limit),
	KUNIT_CASE(split_writes),
	KUNIT_CASE(split_writes_in_8d),
	KUNIT_CASE(split_reads),
	KUNIT_CASE(cs_per_byte),
	KUNIT_CASE(skip_opcode_00),
	KUNIT_CASE(opcode_list),
	KUNIT_CASE(poll_times_out),
	KUNIT_CASE(one_setup),
	KUNIT_CASE(fixed_clock),
	KUNIT_CASE(sticky_clock),
	KUNIT_CASE(clock_only_falls),
	KUNIT_CASE(dtr_in_all_phases),
	KUNIT_CASE(traits_combine),
	{ }
};

static struct kunit_suite traits_suite = {
	.name = "sim-traits",
	.exit = board_test_exit,
	.test_cases = traits_tests,
};

kunit_test_suite(traits_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of the traits of spi-mem-sim's bus \"unknown\"");
MODULE_LICENSE("GPL");
