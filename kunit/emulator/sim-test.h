/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A bench for spi-mem-sim's chip models: one bare chip and no controller, so
 * that time passes only when a test says so.
 */
#ifndef SIM_TEST_H
#define SIM_TEST_H

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/seq_buf.h>
#include <linux/sizes.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/string.h>
#include <linux/units.h>

#include "../../drivers/spi/spi-mem-sim/chip.h"

#define SIM_TEST_MAX_LEN	32
#define SIM_TEST_TEXT_LEN	4096

/**
 * struct sim_bench - &kunit.priv
 * @chip: the chip under test
 * @hz: the clock
 * @gap_ns: CS# high time after each transaction
 * @wire: the last transaction
 * @data: what the last read returned
 * @hex: @data or part of the array, as text
 */
struct sim_bench {
	struct sim_chip *chip;
	u32 hz;
	u32 gap_ns;
	struct sim_wire wire;
	u8 data[SIM_TEST_MAX_LEN];
	char hex[2 * SIM_TEST_MAX_LEN + 1];
};

/**
 * struct sim_cmd - what the controller sends ahead of the data
 * @opcode: repeated in 8D, unless it already has two bytes
 * @protocol: such as "1S-4D-4D" or "8D-0-0"
 * @addr_bytes: length of the address
 * @addr: the address
 * @dummy: dummy cycles
 */
struct sim_cmd {
	u16 opcode;
	const char *protocol;
	u8 addr_bytes;
	u32 addr;
	u8 dummy;
};

#define CMD(...)	(&(const struct sim_cmd) { __VA_ARGS__ })

static inline struct sim_bench *bench(struct kunit *test)
{
	return test->priv;
}

/* Return the kinds of the violations since the last call, joined by commas. */
static inline const char *sim_test_violations(struct kunit *test)
{
	struct sim_log *log = &bench(test)->chip->violations;
	const char *line;
	size_t i, n = 0;
	char *kinds;

	if (!log->count)
		return "";

	kinds = kunit_kzalloc(test, SIM_TEST_TEXT_LEN, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, kinds);
	for (i = 0; (line = sim_log_line(log, i)); i++)
		n += scnprintf(kinds + n, SIM_TEST_TEXT_LEN - n, "%s%.*s", i ? "," : "",
			       (int)strcspn(line, ":"), line);
	log->count = 0;

	return kinds;
}

static inline int sim_test_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct sim_bench), GFP_KERNEL);

	return test->priv ? 0 : -ENOMEM;
}

/* A violation that the test did not expect fails it. */
static inline void sim_test_exit(struct kunit *test)
{
	if (!bench(test) || !bench(test)->chip)
		return;

	KUNIT_EXPECT_EQ_MSG(test, bench(test)->chip->violations.count, 0, "%s",
			    sim_log_line(&bench(test)->chip->violations, 0));
	sim_chip_destroy(bench(test)->chip);
	bench(test)->chip = NULL;
}

/* Put a new, powered-up chip on the bench. The gap outlasts all but erases. */
static inline struct sim_chip *sim_test_chip(struct kunit *test, const char *part)
{
	struct sim_chip *chip;

	sim_test_exit(test);
	chip = sim_chip_create(part);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, chip);
	sim_chip_idle(chip, NSEC_PER_MSEC);

	bench(test)->chip = chip;
	bench(test)->hz = 25 * HZ_PER_MHZ;
	bench(test)->gap_ns = 30 * NSEC_PER_USEC;

	return chip;
}

static inline void sim_test_power_cycle(struct kunit *test)
{
	sim_chip_power_cycle(bench(test)->chip);
	sim_chip_idle(bench(test)->chip, NSEC_PER_MSEC);
}

static inline void sim_test_play(struct kunit *test, const struct sim_cmd *cmd,
				 enum spi_mem_data_dir dir, size_t len)
{
	const char *addr = strchr(cmd->protocol, '-') + 1, *data = strrchr(cmd->protocol, '-') + 1;
	bool dtr = cmd->protocol[1] == 'D';
	struct sim_bench *b = bench(test);
	struct spi_mem_op op = {
		.cmd.opcode = dtr && cmd->opcode <= 0xff ? cmd->opcode * 0x101 : cmd->opcode,
		.cmd.nbytes = dtr ? 2 : 1,
		.cmd.buswidth = cmd->protocol[0] - '0',
		.cmd.dtr = dtr,
		.addr.val = cmd->addr,
		.addr.nbytes = cmd->addr_bytes,
		.addr.buswidth = addr[0] - '0',
		.addr.dtr = addr[1] == 'D',
		/* Nobody drives these, and in 8S a byte is a cycle. */
		.dummy.nbytes = cmd->dummy,
		.dummy.buswidth = 8,
		.data.dir = dir,
		.data.buf.in = b->data,
		.data.nbytes = len,
		.data.buswidth = data[0] - '0',
		.data.dtr = data[1] == 'D',
	};

	/* Undriven lanes read as ones. */
	sim_wire_init(&b->wire, 0xff);
	KUNIT_ASSERT_EQ(test, sim_wire_add_op(&b->wire, &op, b->hz, false), 0);
	sim_chip_transact(b->chip, &b->wire);
	sim_chip_idle(b->chip, b->gap_ns);
}

static inline const char *sim_test_hex(struct kunit *test, const u8 *bytes, size_t len)
{
	KUNIT_ASSERT_LE(test, len, SIM_TEST_MAX_LEN);
	*bin2hex(bench(test)->hex, bytes, len) = '\0';

	return bench(test)->hex;
}

static inline size_t sim_test_unhex(struct kunit *test, u8 *bytes, const char *hex)
{
	size_t len = strlen(hex) / 2;

	KUNIT_ASSERT_LE(test, len, SIM_TEST_MAX_LEN);
	KUNIT_ASSERT_EQ(test, hex2bin(bytes, hex, len), 0);

	return len;
}

static inline const char *sim_test_read(struct kunit *test, const struct sim_cmd *cmd, size_t len)
{
	KUNIT_ASSERT_LE(test, len, SIM_TEST_MAX_LEN);
	sim_test_play(test, cmd, SPI_MEM_DATA_IN, len);

	return sim_test_hex(test, bench(test)->data, len);
}

static inline void sim_test_write(struct kunit *test, const struct sim_cmd *cmd, const char *hex)
{
	sim_test_play(test, cmd, SPI_MEM_DATA_OUT, sim_test_unhex(test, bench(test)->data, hex));
}

static inline void sim_test_send(struct kunit *test, const struct sim_cmd *cmd)
{
	sim_test_play(test, cmd, SPI_MEM_NO_DATA, 0);
}

/* Fill part of the array without the bus. */
static inline void sim_test_poke(struct kunit *test, u32 addr, const char *hex)
{
	sim_test_unhex(test, bench(test)->chip->array + addr, hex);
}

static inline void sim_test_set(struct kunit *test, const char *name, u32 value)
{
	struct sim_chip *chip = bench(test)->chip;

	KUNIT_ASSERT_EQ_MSG(test, chip->family->set(chip, name, value), 0, "%s", name);
}

static inline const char *sim_test_show(struct kunit *test)
{
	char *text = kunit_kzalloc(test, SIM_TEST_TEXT_LEN, GFP_KERNEL);
	struct sim_chip *chip = bench(test)->chip;
	struct seq_buf out;

	KUNIT_ASSERT_NOT_NULL(test, text);
	seq_buf_init(&out, text, SIM_TEST_TEXT_LEN - 1);
	chip->family->show(chip, &out);
	KUNIT_ASSERT_FALSE(test, seq_buf_has_overflowed(&out));

	return text;
}

static inline const char *sim_test_last_trace(struct kunit *test)
{
	const struct sim_log *log = &bench(test)->chip->trace;

	return sim_log_line(log, log->count - 1) ?: "";
}

static inline void sim_test_expect(struct kunit *test, int line, const char *got, const char *want)
{
	KUNIT_EXPECT_STREQ_MSG(test, got, want, "line %d, after: %s", line,
			       sim_test_last_trace(test));
}

static inline void sim_test_expect_read(struct kunit *test, int line, const struct sim_cmd *cmd,
					const char *hex)
{
	sim_test_expect(test, line, sim_test_read(test, cmd, strlen(hex) / 2), hex);
}

static inline void sim_test_expect_array(struct kunit *test, int line, u32 addr, const char *hex)
{
	const u8 *bytes = bench(test)->chip->array + addr;

	sim_test_expect(test, line, sim_test_hex(test, bytes, strlen(hex) / 2), hex);
}

static inline void sim_test_expect_violations(struct kunit *test, int line, const char *kinds)
{
	sim_test_expect(test, line, sim_test_violations(test), kinds);
}

static inline void sim_test_expect_trace(struct kunit *test, int line, const char *text)
{
	sim_test_expect(test, line, sim_test_last_trace(test), text);
}

static inline void sim_test_expect_shown(struct kunit *test, int line, const char *text)
{
	const char *shown = sim_test_show(test);

	KUNIT_EXPECT_TRUE_MSG(test, strstr(shown, text), "line %d: no %s in %s", line, text, shown);
}

#define EXPECT_READ(test, cmd, hex)	sim_test_expect_read(test, __LINE__, cmd, hex)
#define EXPECT_ARRAY(test, addr, hex)	sim_test_expect_array(test, __LINE__, addr, hex)
#define EXPECT_VIOLATIONS(test, kinds)	sim_test_expect_violations(test, __LINE__, kinds)
#define EXPECT_TRACE(test, text)	sim_test_expect_trace(test, __LINE__, text)
#define EXPECT_SHOWN(test, text)	sim_test_expect_shown(test, __LINE__, text)

/* Single-lane commands that most SPI memories share */
#define WREN		CMD(0x06, "1S-0-0")
#define WRDI		CMD(0x04, "1S-0-0")
#define RDSR		CMD(0x05, "1S-0-1S")
#define WRSR		CMD(0x01, "1S-0-1S")
#define RDID		CMD(0x9f, "1S-0-1S")
#define RDFSR		CMD(0x70, "1S-0-1S")
#define CLFSR		CMD(0x50, "1S-0-0")
#define RSTEN		CMD(0x66, "1S-0-0")
#define RST		CMD(0x99, "1S-0-0")
#define READ_AT(addr)	CMD(0x03, "1S-1S-1S", 3, addr)
#define WRITE_AT(addr)	CMD(0x02, "1S-1S-1S", 3, addr)

/* The EMxxLX's configuration registers */
#define RDVCR(reg)	CMD(0x85, "1S-1S-1S", 3, reg)
#define WRVCR(reg)	CMD(0x81, "1S-1S-1S", 3, reg)
#define RDNVCR(reg)	CMD(0xb5, "1S-1S-1S", 3, reg)
#define WRNVCR(reg)	CMD(0xb1, "1S-1S-1S", 3, reg)

#endif /* SIM_TEST_H */
