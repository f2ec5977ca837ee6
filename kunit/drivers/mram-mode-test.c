// SPDX-License-Identifier: GPL-2.0
/* spi-mram: protocol choice. Expected values are from Tables 17 and 21. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/units.h>

#include "../../drivers/mtd/spi-mram/family/everspin/everspin.h"

/* Traits of the made-up controller */
#define DTR		BIT(0)	/* any protocol at double rate */
#define ONLY_8D		BIT(1)	/* or just 8D-8D-8D */
#define PER_CMD		BIT(2)	/* a clock for each command */
#define NARROW_CMD	BIT(3)	/* opcodes go on one lane */
#define NO_REG_WRITE	BIT(4)	/* 81h goes on one lane, whatever else can do */
#define WINDOW_16M	BIT(5)	/* addresses stay below 16 MiB */
/* And of the chip */
#define LARGE		BIT(6)	/* 256 Mb, not 128 */
#define ADDR4		BIT(7)	/* in 4-byte mode */
#define BOOT		BIT(8)	/* has to stay in SPI, with 16 dummy cycles */

struct mode_case {
	u8 tx, rx;
	u16 mhz;
	u32 traits;
	/* "opcode protocol address-bytes dummy-cycles MHz", or NULL for no mode */
	const char *read, *write;
};

static const struct mode_case mode_cases[] = {
	{ 1, 1,  10, 0,	      "03 1S-1S-1S 3 0 10",   "02 1S-1S-1S 3 0 10" },
	{ 1, 1,  60, 0,	      "03 1S-1S-1S 3 0 60",   "02 1S-1S-1S 3 0 60" },
	{ 1, 1,  66, 0,	      "0b 1S-1S-1S 3 8 66",   "02 1S-1S-1S 3 0 66" },
	{ 1, 1, 200, 0,	      "0b 1S-1S-1S 3 8 133",  "02 1S-1S-1S 3 0 133" },
	{ 1, 1,  50, LARGE,   "13 1S-1S-1S 4 0 50",   "12 1S-1S-1S 4 0 50" },
	{ 1, 1,  50, ADDR4,   "03 1S-1S-1S 4 0 50",   "02 1S-1S-1S 4 0 50" },
	{ 1, 1,  50, LARGE | ADDR4, "03 1S-1S-1S 4 0 50", "02 1S-1S-1S 4 0 50" },
	{ 1, 1, 133, BOOT,    "0b 1S-1S-1S 3 16 90",  "02 1S-1S-1S 3 0 90" },
	{ 1, 1,  50, BOOT,    "03 1S-1S-1S 3 0 50",   "02 1S-1S-1S 3 0 50" },

	/* On two lanes, nine cycles are not whole bytes, and twelve mean 90 MHz. */
	{ 2, 2,  50, 0,	      "0b 2S-2S-2S 3 4 50",   "02 2S-2S-2S 3 0 50" },
	{ 2, 2, 116, 0,	      "0b 2S-2S-2S 3 8 116",  "02 2S-2S-2S 3 0 116" },
	{ 2, 2, 133, 0,	      "3b 1S-1S-2S 3 8 133",  "d2 1S-2S-2S 3 0 133" },
	{ 2, 2, 100, NARROW_CMD, "bb 1S-2S-2S 3 8 100", "d2 1S-2S-2S 3 0 100" },

	{ 1, 4, 133, 0,	      "6b 1S-1S-4S 3 8 133",  "02 1S-1S-1S 3 0 133" },
	{ 4, 1, 133, 0,	      "0b 1S-1S-1S 3 8 133",  "38 1S-4S-4S 3 0 133" },
	{ 4, 4,  16, 0,	      "0b 4S-4S-4S 3 2 16",   "02 4S-4S-4S 3 0 16" },
	{ 4, 4,  66, 0,	      "0b 4S-4S-4S 3 6 66",   "02 4S-4S-4S 3 0 66" },
	{ 4, 4, 133, 0,	      "0b 4S-4S-4S 3 10 133", "02 4S-4S-4S 3 0 133" },
	{ 4, 4, 133, LARGE,   "0c 4S-4S-4S 4 10 133", "12 4S-4S-4S 4 0 133" },
	{ 4, 4, 133, NARROW_CMD, "eb 1S-4S-4S 3 10 133", "38 1S-4S-4S 3 0 133" },
	{ 4, 4, 133, NO_REG_WRITE, "eb 1S-4S-4S 3 10 133", "38 1S-4S-4S 3 0 133" },
	{ 4, 4, 133, NARROW_CMD | LARGE, "ec 1S-4S-4S 4 10 133", "3e 1S-4S-4S 4 0 133" },
	{ 4, 4, 133, ONLY_8D, "0b 4S-4S-4S 3 10 133", "02 4S-4S-4S 3 0 133" },

	/* Mixed rates: with one clock, the write pays for the read's 90 MHz. */
	{ 1, 1, 133, DTR | PER_CMD, "0d 1S-1D-1D 3 8 90", "02 1S-1S-1S 3 0 133" },
	{ 1, 1, 133, DTR,     "0b 1S-1S-1S 3 8 133",  "02 1S-1S-1S 3 0 133" },
	{ 1, 1,  90, DTR,     "0d 1S-1D-1D 3 8 90",   "02 1S-1S-1S 3 0 90" },
	{ 2, 2,  80, DTR,     "0d 2S-2D-2D 3 6 80",   "02 2S-2S-2S 3 0 80" },
	{ 4, 4, 133, DTR,     "0b 4S-4D-4D 3 7 90",   "02 4S-4D-4D 3 0 90" },
	{ 1, 4,  90, DTR,     "6d 1S-1D-4D 3 8 90",   "02 1S-1S-1S 3 0 90" },
	{ 1, 4,  90, DTR | LARGE, "6c 1S-1S-4S 4 8 90", "12 1S-1S-1S 4 0 90" },

	{ 8, 8, 200, 0,	      "0b 8S-8S-8S 3 13 200", "02 8S-8S-8S 3 0 200" },
	{ 8, 8, 200, NARROW_CMD, "cb 1S-8S-8S 3 9 133", "c2 1S-8S-8S 3 0 133" },
	{ 8, 8, 200, DTR | BOOT, "fd 1S-8D-8D 4 16 133", "c2 1S-8S-8S 3 0 133" },
	{ 8, 8,  10, ONLY_8D, "0b 8D-8D-8D 4 3 10",   "02 8D-8D-8D 4 0 10" },
	{ 8, 8, 100, ONLY_8D, "0b 8D-8D-8D 4 7 100",  "02 8D-8D-8D 4 0 100" },
	{ 8, 8, 101, ONLY_8D, "0b 8D-8D-8D 4 8 101",  "02 8D-8D-8D 4 0 101" },
	{ 8, 8, 183, ONLY_8D, "0b 8D-8D-8D 4 12 183", "02 8D-8D-8D 4 0 183" },
	{ 8, 8, 400, ONLY_8D, "0b 8D-8D-8D 4 13 200", "02 8D-8D-8D 4 0 200" },

	{ 8, 8, 200, WINDOW_16M, "0b 8S-8S-8S 3 13 200", "02 8S-8S-8S 3 0 200" },
	{ 8, 8, 200, WINDOW_16M | LARGE, NULL, NULL },
};

static void mode_case_name(const struct mode_case *c, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%u/%u lanes, %u MHz, traits %#x",
		 c->tx, c->rx, c->mhz, c->traits);
}

KUNIT_ARRAY_PARAM(mode, mode_cases, mode_case_name);

struct fake_bus {
	struct spi_mram_bus bus;
	const struct mode_case *board;
};

static bool fake_supports(const struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 addr)
{
	const struct mode_case *c = container_of(bus, struct fake_bus, bus)->board;
	struct spi_mram_proto proto = cmd->proto;
	bool narrow = proto.cmd == SPI_MRAM_1S;

	if (spi_mram_lanes(proto.addr) > c->tx ||
	    spi_mram_lanes(proto.data) > (cmd->dir == SPI_MEM_DATA_IN ? c->rx : c->tx))
		return false;
	if (!narrow && (c->traits & NARROW_CMD ||
			(c->traits & NO_REG_WRITE && cmd->opcode == 0x81)))
		return false;
	if (c->traits & WINDOW_16M && addr >= SZ_16M)
		return false;

	return !(proto.data & SPI_MRAM_DTR) || c->traits & DTR ||
	       (c->traits & ONLY_8D && proto.cmd == SPI_MRAM_8D);
}

static struct spi_mram_limits fake_limits(struct fake_bus *fake)
{
	const struct mode_case *c = fake->board;

	return (struct spi_mram_limits) {
		.size = c->traits & LARGE ? SZ_32M : SZ_16M,
		.addr_len = c->traits & ADDR4 ? 4 : 3,
		.max_hz = c->mhz * HZ_PER_MHZ,
		.per_cmd_clock = c->traits & PER_CMD,
		.max_lanes = 8,
		.max_dtr_lanes = 8,
		.iface = c->traits & BOOT ? &everspin_protocols.ifaces[0] : NULL,
		.dummy = c->traits & BOOT ? 16 : SPI_MRAM_ANY_DUMMY,
		.supports = fake_supports,
		.bus = &fake->bus,
	};
}

static void expect_cmd(struct kunit *test, const struct spi_mram_cmd *cmd, const char *expected)
{
	char name[SPI_MRAM_PROTO_NAME_LEN], text[48];

	snprintf(text, sizeof(text), "%02x %s %u %u %lu", cmd->opcode,
		 spi_mram_proto_name(cmd->proto, name), cmd->addr_len, cmd->dummy,
		 cmd->hz / HZ_PER_MHZ);
	KUNIT_EXPECT_STREQ(test, &text[0], expected);
}

static void chooses_the_fastest(struct kunit *test)
{
	struct fake_bus fake = { .board = test->param_value };
	struct spi_mram_limits limits = fake_limits(&fake);
	struct spi_mram_mode mode;
	int ret;

	ret = spi_mram_choose_mode(&everspin_protocols, &limits, &mode);
	KUNIT_ASSERT_EQ(test, ret, fake.board->read ? 0 : -EOPNOTSUPP);
	if (ret)
		return;

	expect_cmd(test, &mode.read, fake.board->read);
	expect_cmd(test, &mode.write, fake.board->write);
	KUNIT_EXPECT_EQ(test, mode.hz, max(mode.read.hz, mode.write.hz));
}

static void falls_back_step_by_step(struct kunit *test)
{
	static const char *const steps[] = {
		"0b 8D-8D-8D 4 13 200", "0b 8S-8S-8S 3 13 200",
		"0b 4S-4D-4D 3 7 90", "0b 4S-4S-4S 3 10 133",
		"0d 2S-2D-2D 3 8 90", "3b 1S-1S-2S 3 8 133",
		"0d 1S-1D-1D 3 8 90", "0b 1S-1S-1S 3 8 133",
	};
	static const struct mode_case ideal = { 8, 8, 200, DTR | PER_CMD };
	struct fake_bus fake = { .board = &ideal };
	struct spi_mram_limits limits = fake_limits(&fake);
	struct spi_mram_mode mode;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		KUNIT_ASSERT_EQ(test, spi_mram_choose_mode(&everspin_protocols, &limits, &mode), 0);
		expect_cmd(test, &mode.read, steps[i]);
		spi_mram_rule_out(&limits, &mode);
	}
	KUNIT_EXPECT_EQ(test, spi_mram_choose_mode(&everspin_protocols, &limits, &mode),
			-EOPNOTSUPP);
}

static struct kunit_case mode_tests[] = {
	KUNIT_CASE_PARAM(chooses_the_fastest, mode_gen_params),
	KUNIT_CASE(falls_back_step_by_step),
	{ }
};

static struct kunit_suite mode_suite = {
	.name = "spi-mram-mode",
	.test_cases = mode_tests,
};

kunit_test_suite(mode_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of spi-mram's protocol choice");
MODULE_LICENSE("GPL");
