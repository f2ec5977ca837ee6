// SPDX-License-Identifier: GPL-2.0
/* spi-mram: how reads and writes are cut into operations, and how each operation is framed. */

#include <linux/module.h>
#include <linux/prandom.h>

#include "fake-controller.h"

/* The fake chip ignores the address bits above its size. */
#define CHIP_SIZE	SZ_128K

#define CMD(direction, cmd, addr, data, bytes, place, cycles) {			\
	.opcode = 0x5a, .proto = SPI_MRAM_PROTO(cmd, addr, data), .addr_len = bytes,	\
	.mode_byte = SPI_MRAM_##place, .dummy = cycles, .dir = SPI_MEM_DATA_##direction,	\
}

static const struct spi_mram_cmd read_1s = CMD(IN, 1S, 1S, 1S, 3, NO_MODE_BYTE, 8);
static const struct spi_mram_cmd read_1s_16 = CMD(IN, 1S, 1S, 1S, 3, NO_MODE_BYTE, 16);
static const struct spi_mram_cmd read_2s_9 = CMD(IN, 1S, 2S, 2S, 3, NO_MODE_BYTE, 9);
static const struct spi_mram_cmd read_8d = CMD(IN, 8D, 8D, 8D, 4, NO_MODE_BYTE, 13);
static const struct spi_mram_cmd read_1s_in_addr = CMD(IN, 1S, 1S, 1S, 3, IN_ADDRESS, 12);
static const struct spi_mram_cmd read_4s_in_addr = CMD(IN, 1S, 4S, 4S, 3, IN_ADDRESS, 12);
static const struct spi_mram_cmd read_4s_13_in_addr = CMD(IN, 1S, 4S, 4S, 3, IN_ADDRESS, 13);
static const struct spi_mram_cmd read_2s_in_dummy = CMD(IN, 1S, 2S, 2S, 3, IN_DUMMY, 9);
static const struct spi_mram_cmd read_4s_in_dummy = CMD(IN, 1S, 4S, 4S, 3, IN_DUMMY, 12);
static const struct spi_mram_cmd write_1s = CMD(OUT, 1S, 1S, 1S, 3, NO_MODE_BYTE, 0);
static const struct spi_mram_cmd write_8d = CMD(OUT, 8D, 8D, 8D, 4, NO_MODE_BYTE, 0);
static const struct spi_mram_cmd write_in_addr = CMD(OUT, 1S, 4S, 4S, 3, IN_ADDRESS, 0);
static const struct spi_mram_cmd write_in_data = CMD(OUT, 1S, 4S, 4S, 3, IN_DATA, 0);

/**
 * struct xfer_case - a request, and the operations that it has to become
 * @name: what the case shows
 * @cmd: the command
 * @addr: where the request starts
 * @len: its length
 * @ops: "address+data-bytes" of each operation, with the address in hexadecimal
 * @fifo: the most data that the controller moves at once, or 0 for any amount
 * @boundary: the size of a die, or of the blocks in which the chip wraps round; or 0
 * @wraps: the chip wraps round
 * @lacks: the abilities that the controller is not trusted with
 * @quirks: the controller's @whole_read, @max_read and @pads_writes
 */
struct xfer_case {
	const char *name;
	const struct spi_mram_cmd *cmd;
	u32 addr, len;
	const char *ops;
	u32 fifo, boundary;
	bool wraps;
	u32 lacks;
	struct spi_mem_quirks quirks;
};

static const struct xfer_case xfer_cases[] = {
	{ "bytes need no padding", &write_1s, 3, 5, "3+5" },
	{ "a write of whole words", &write_8d, 4, 6, "4+6" },
	{ "a write with an odd start", &write_8d, 3, 5, "2+6" },
	{ "a write with an odd end", &write_8d, 4, 5, "4+6" },
	{ "a write with two odd ends", &write_8d, 3, 2, "2+4" },
	{ "a read of a word's first byte", &read_8d, 2, 1, "2+2" },
	{ "a read of a word's second byte", &read_8d, 3, 1, "2+2" },

	{ "a full FIFO", &read_1s, 0, 513, "0+512 200+1", .fifo = 512 },
	{ "padding takes room in the FIFO", &write_8d, 1, 512, "0+512 200+2", .fifo = 512 },
	{ "a FIFO of an odd size", &read_8d, 0, 14, "0+6 6+6 c+2", .fifo = 7 },
	{ "a limit on reads", &read_1s, 0, 100, "0+64 40+36", .quirks.max_read = 64 },
	{ "a controller that writes pages", &write_1s, 0xf0, 300, "f0+16 100+256 200+28",
	  .lacks = SPI_MEM_LONG_WRITES },
	{ "a controller that pads writes", &write_1s, 0, 11, "0+8 8+3",
	  .quirks.pads_writes = true },
	{ "aligned data needs no bounce buffer", &read_1s, 0, 81920, "0+81920" },
	{ "a read beyond the bounce buffer", &read_8d, 1, 65537, "0+65536 10000+2" },
	{ "a write beyond the bounce buffer", &write_8d, 1, 65537, "0+65536 10000+2" },

	{ "up to a die's end", &write_1s, 0x7ffff0, 16, "7ffff0+16", .boundary = SZ_8M },
	{ "across dies", &write_1s, 0x7ffff0, 17, "7ffff0+16 800000+1", .boundary = SZ_8M },
	{ "across dies in words", &read_8d, 0x7fffff, 2, "7ffffe+2 800000+2", .boundary = SZ_8M },

	{ "a read's mode byte in the address", &read_4s_in_addr, 0x12345a, 8, "12345af0+8" },
	{ "a write's mode byte in the address", &write_in_addr, 0x12345a, 8, "12345af0+8" },
	{ "a mode byte in the data", &write_in_data, 0x12345a, 8, "12345a+9" },
	{ "each write has a mode byte", &write_in_data, 0, 20, "0+16 f+6", .fifo = 16 },
	{ "a read starts early", &read_4s_in_dummy, 0x12345a, 8, "12344f+19" },
	{ "a read need not start early", &read_4s_in_dummy, 0x12345f, 8, "12345f+8" },
	{ "an early start wraps round", &read_4s_in_dummy, 0x42, 8, "7f+11",
	  .boundary = 64, .wraps = true },

	{ "a dummy cycle is read as data", &read_4s_13_in_addr, 1, 20, "1f0+21" },
	{ "four dummy cycles are read as data", &read_1s_in_addr, 1, 20, "1f0+21" },
	{ "a dummy cycle and an early start", &read_2s_in_dummy, 0x12345a, 8, "123457+12",
	  .quirks.whole_read = 64 },
	{ "a long dummy phase", &read_1s_16, 0, 8, "0+8" },
	{ "a long dummy phase is read as data", &read_1s_16, 0, 8, "0+9",
	  .lacks = SPI_MEM_LONG_DUMMY, .quirks.whole_read = 64 },
	{ "shifted data is read a word at a time", &read_2s_9, 0, 7, "0+4 3+4 6+2" },
	{ "shifted data avoids three bytes", &read_2s_9, 0, 2, "0+4" },
	{ "shifted data avoids the window", &read_2s_9, 0, 300, "0+272 10f+30",
	  .quirks.whole_read = SZ_1K },
};

/* Every small request is made with each of these. */
static const struct xfer_case sweep_cases[] = {
	{ "reads of bytes", &read_1s, .boundary = 16 },
	{ "reads of words", &read_8d, .boundary = 16 },
	{ "shifted reads", &read_2s_9, .boundary = 16, .quirks.whole_read = 64 },
	{ "shifted reads with a mode byte", &read_4s_13_in_addr, .boundary = 16 },
	{ "reads that start early", &read_2s_in_dummy, .boundary = 16, .wraps = true,
	  .quirks.whole_read = 64 },
	{ "writes of bytes", &write_1s, .boundary = 16 },
	{ "writes of words", &write_8d, .boundary = 16 },
	{ "writes with a mode byte", &write_in_data, .boundary = 16 },
};

static void xfer_case_name(const struct xfer_case *c, char *name)
{
	strscpy(name, c->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(xfer, xfer_cases, xfer_case_name);
KUNIT_ARRAY_PARAM(sweep, sweep_cases, xfer_case_name);

/**
 * struct fake_chip - a chip that knows one command, and the way to it
 * @test: the test
 * @c: the command and the controller
 * @bus: the bus
 * @xfer: what is tested
 * @error: the result of each operation
 * @ops: the operations so far, as in &xfer_case.ops
 * @array: the chip's contents
 * @expected: what @array should be
 * @buf: the caller's data
 */
struct fake_chip {
	struct kunit *test;
	struct xfer_case c;
	struct spi_mram_bus bus;
	struct spi_mram_xfer xfer;
	int error;
	char ops[64];
	u8 *array, *expected, *buf;
};

static u8 *fake_byte(struct fake_chip *chip, u32 start, u32 offset)
{
	u32 mask = chip->c.wraps ? chip->c.boundary - 1 : U32_MAX;

	return &chip->array[((start & ~mask) | ((start + offset) & mask)) % CHIP_SIZE];
}

/* The chip counts clock cycles, and sends ones until its mode byte and its latency are over. */
static void fake_read(struct fake_chip *chip, const struct spi_mem_op *op, u32 addr)
{
	const struct spi_mram_cmd *cmd = chip->c.cmd;
	u32 lanes = op->addr.buswidth, cycles = cmd->dummy, late_bits, i;
	u16 shifter = U16_MAX;
	u8 *in = op->data.buf.in;

	/* In the dummy phase, the lanes may keep the last address bits as the mode byte. */
	if (cmd->mode_byte == SPI_MRAM_IN_DUMMY) {
		KUNIT_EXPECT_EQ(chip->test, ~addr & (BIT(lanes) - 1), 0);
		cycles += 8 / lanes;
	}

	cycles -= op->dummy.nbytes * 8 / (lanes << op->dummy.dtr);
	late_bits = cycles * (op->data.buswidth << op->data.dtr);
	for (i = 0; i < op->data.nbytes; i++) {
		if (i >= late_bits / 8)
			shifter = shifter << 8 | *fake_byte(chip, addr, i - late_bits / 8);
		in[i] = shifter >> late_bits % 8;
	}
}

static void fake_write(struct fake_chip *chip, const struct spi_mem_op *op, u32 addr)
{
	const u8 *out = op->data.buf.out;
	u32 len = op->data.nbytes, i;

	if (chip->c.cmd->mode_byte == SPI_MRAM_IN_DATA) {
		KUNIT_EXPECT_EQ(chip->test, out[0] & 0xf0, 0xf0);
		out++;
		len--;
	}

	for (i = 0; i < len; i++)
		*fake_byte(chip, addr, i) = out[i];
}

static int fake_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct fake_chip *chip = spi_mem_get_drvdata(mem);
	u32 addr = op->addr.val, len = op->data.nbytes, addr_len = op->addr.nbytes;
	size_t at = strlen(chip->ops);
	struct kunit *test = chip->test;

	snprintf(chip->ops + at, sizeof(chip->ops) - at, "%s%x+%u", at ? " " : "", addr, len);
	if (chip->error)
		return chip->error;

	if (chip->c.cmd->mode_byte == SPI_MRAM_IN_ADDRESS) {
		KUNIT_EXPECT_EQ(test, addr & 0xf0, 0xf0);
		addr >>= 8;
		addr_len--;
	}

	KUNIT_EXPECT_EQ(test, addr_len, chip->c.cmd->addr_len);
	KUNIT_EXPECT_EQ(test, op->cmd.opcode, op->cmd.dtr ? 0x5a5a : 0x5a);
	KUNIT_EXPECT_LE(test, len, chip->c.fifo ?: U32_MAX);
	if (op->cmd.dtr)
		KUNIT_EXPECT_EQ(test, (addr | len) % 2, 0);

	if (op->data.dir == SPI_MEM_DATA_IN)
		fake_read(chip, op, addr);
	else
		fake_write(chip, op, addr);

	return 0;
}

static int fake_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	struct fake_chip *chip = spi_mem_get_drvdata(mem);

	op->data.nbytes = min_not_zero(op->data.nbytes, chip->c.fifo);

	return 0;
}

static bool fake_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return true;
}

static const struct spi_controller_mem_ops fake_ops = {
	.adjust_op_size = fake_adjust_op_size,
	.supports_op = fake_supports_op,
	.exec_op = fake_exec_op,
};

static void *allocate(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

static struct fake_chip *create_chip(struct kunit *test, const struct xfer_case *c)
{
	struct fake_chip *chip = allocate(test, sizeof(*chip));
	struct spi_mram_bus *bus = &chip->bus;
	struct rnd_state random;

	chip->test = test;
	chip->c = *c;
	chip->array = allocate(test, CHIP_SIZE);
	chip->expected = allocate(test, CHIP_SIZE);
	chip->buf = allocate(test, CHIP_SIZE);
	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, chip->array, CHIP_SIZE);
	memcpy(chip->expected, chip->array, CHIP_SIZE);

	*bus = fake_controller_create(test, &fake_ops, chip, NULL);
	bus->bounce = allocate(test, SPI_MRAM_BOUNCE_SIZE);
	bus->quirks.can &= ~c->lacks;
	bus->quirks.whole_read = c->quirks.whole_read;
	bus->quirks.max_read = c->quirks.max_read;
	bus->quirks.pads_writes = c->quirks.pads_writes;

	spi_mram_xfer_init(bus, &chip->xfer, c->cmd, bus->quirks.can);
	if (c->boundary)
		chip->xfer.boundary = c->boundary;
	chip->xfer.wraps = c->wraps;

	return chip;
}

static u8 *expected_byte(struct fake_chip *chip, u32 addr)
{
	return &chip->expected[addr % CHIP_SIZE];
}

/* Run one operation, and check the bytes that a read has given. Return how many it has moved. */
static int run_op(struct fake_chip *chip, u32 addr, u32 len, u8 *buf, const u8 *edges)
{
	const u8 *data;
	int ret;

	if (chip->c.cmd->dir == SPI_MEM_DATA_OUT)
		return spi_mram_xfer_write(&chip->bus, &chip->xfer, addr, len, buf, edges);

	ret = spi_mram_xfer_read(&chip->bus, &chip->xfer, addr, len, buf, &data);
	if (ret > 0)
		KUNIT_ASSERT_EQ_MSG(chip->test, memcmp(data, expected_byte(chip, addr), ret), 0,
				    "%s", chip->ops);

	return ret;
}

/* Run a whole request. A write inverts each byte of its range; without @buf it writes FFh. */
static void run_request(struct fake_chip *chip, u32 addr, u32 len, u8 *buf)
{
	const u8 edges[] = { *expected_byte(chip, addr - 1), *expected_byte(chip, addr + len) };
	u32 boundary = chip->c.boundary ?: SZ_2G, done;
	int ret;

	for (done = 0; done < len && chip->c.cmd->dir == SPI_MEM_DATA_OUT; done++) {
		u8 *byte = expected_byte(chip, addr + done);

		*byte = buf ? ~*byte : 0xff;
		if (buf)
			buf[done] = *byte;
	}

	chip->ops[0] = '\0';
	for (done = 0; done < len; done += ret) {
		ret = run_op(chip, addr + done, len - done, buf ? buf + done : NULL, edges);
		KUNIT_ASSERT_GT_MSG(chip->test, ret, 0, "%s", chip->ops);
		KUNIT_ASSERT_LE_MSG(chip->test, (addr + done) % boundary + ret, boundary,
				    "%s", chip->ops);
	}
	KUNIT_ASSERT_EQ_MSG(chip->test, done, len, "%s", chip->ops);
}

static void expect_array(struct fake_chip *chip, u32 len)
{
	KUNIT_ASSERT_EQ_MSG(chip->test, memcmp(chip->array, chip->expected, len), 0,
			    "%s", chip->ops);
}

static void request_becomes_its_operations(struct kunit *test)
{
	const struct xfer_case *c = test->param_value;
	struct fake_chip *chip = create_chip(test, c);

	run_request(chip, c->addr, c->len, chip->buf);
	KUNIT_EXPECT_STREQ(test, &chip->ops[0], c->ops);
	expect_array(chip, CHIP_SIZE);
}

static void every_small_request(struct kunit *test)
{
	static const u32 fifos[] = { 5, 6, 16, 17 };
	struct fake_chip *chip = create_chip(test, test->param_value);
	u32 addr, len, i;

	for (i = 0; i < ARRAY_SIZE(fifos); i++) {
		chip->c.fifo = fifos[i];
		for (addr = 0; addr <= 16; addr++) {
			for (len = 1; len <= 34; len++) {
				run_request(chip, addr, len, chip->buf);
				expect_array(chip, 64);
			}
		}
	}
}

/* The driver remembers how much of the bounce buffer is FFh already, which other uses undo. */
static void erases_write_only_ones(struct kunit *test)
{
	static const struct xfer_case c = { .cmd = &write_8d };
	struct fake_chip *chip = create_chip(test, &c);
	const struct spi_mram_xfer write = chip->xfer;

	run_request(chip, 0x000, 16, NULL);
	run_request(chip, 0x100, 32, NULL);
	run_request(chip, 0x201, 8, NULL);
	run_request(chip, 0x300, 32, NULL);
	run_request(chip, 0x400, 7, NULL);
	run_request(chip, 0x500, 32, NULL);
	run_request(chip, 0x601, 8, chip->buf);
	run_request(chip, 0x700, 32, NULL);

	chip->c.cmd = &read_8d;
	spi_mram_xfer_init(&chip->bus, &chip->xfer, &read_8d, SPI_MEM_ALL_ABILITIES);
	run_request(chip, 0x800, 32, NULL);

	chip->c.cmd = &write_8d;
	chip->xfer = write;
	run_request(chip, 0x900, 32, NULL);
	expect_array(chip, CHIP_SIZE);
}

/* Other error codes tell of the chip's state, so a controller's own must not be passed on. */
static void controller_error_becomes_eio(struct kunit *test)
{
	struct fake_chip *chip = create_chip(test, test->param_value);

	chip->error = -EPROTO;
	KUNIT_EXPECT_EQ(test, run_op(chip, 16, 8, chip->buf, NULL), -EIO);
	KUNIT_EXPECT_EQ(test, chip->bus.errors, 1);
}

static void fifo_without_room_for_data(struct kunit *test)
{
	static const struct xfer_case c = { .cmd = &write_in_data, .fifo = 1 };
	struct fake_chip *chip = create_chip(test, &c);

	KUNIT_EXPECT_EQ(test, run_op(chip, 0, 8, chip->buf, NULL), -EIO);
	KUNIT_EXPECT_STREQ(test, &chip->ops[0], "");
}

static struct kunit_case xfer_tests[] = {
	KUNIT_CASE_PARAM(request_becomes_its_operations, xfer_gen_params),
	KUNIT_CASE_PARAM(every_small_request, sweep_gen_params),
	KUNIT_CASE(erases_write_only_ones),
	KUNIT_CASE_PARAM(controller_error_becomes_eio, sweep_gen_params),
	KUNIT_CASE(fifo_without_room_for_data),
	{ }
};

static struct kunit_suite xfer_suite = {
	.name = "spi-mram-xfer",
	.exit = fake_controller_exit,
	.test_cases = xfer_tests,
};

kunit_test_suite(xfer_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of how spi-mram frames and splits reads and writes");
MODULE_LICENSE("GPL");
