/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX: the protocols, the commands that read and write the array in each
 * (Table 21), and their clock limits (Table 17).
 *
 * This defines data, so include it in only one file of spi-mram.
 */
#ifndef __LINUX_MTD_EMXXLX_ARRAY_H
#define __LINUX_MTD_EMXXLX_ARRAY_H

#include <linux/mtd/emxxlx.h>
#include <linux/mtd/spi-mram-proto.h>

/*
 * MHz by datasheet revision and dummy count. The tables stop at 16 cycles, and that row
 * serves for more. An interface's own limit applies on top.
 */
#define EMXXLX_MHZ(name, ...)							\
	static const u8 emxxlx_mhz_##name[][SPI_MRAM_MAX_DUMMY + 1] = {		\
		[EMXXLX_REV_1_4] = { __VA_ARGS__ },				\
		[EMXXLX_REV_3_2] = { __VA_ARGS__ },				\
	}

/* From 12 cycles on, revision 1.4 lowers the clock outside octal, which revision 3.2 corrects. */
#define EMXXLX_STR_MHZ(name, ...)							\
	static const u8 emxxlx_mhz_##name[][SPI_MRAM_MAX_DUMMY + 1] = {			\
		[EMXXLX_REV_1_4] = { __VA_ARGS__, [12 ... 31] = EMXXLX_REDUCED_MHZ },	\
		[EMXXLX_REV_3_2] = { __VA_ARGS__, [12 ... 31] = EMXXLX_SPI_MHZ },	\
	}

/*		       0   1    2    3    4    5    6    7    8    9   10   11 */
EMXXLX_STR_MHZ(single, 0, 83, 100, 116, 133, 133, 133, 133, 133, 133, 133, 133);
EMXXLX_STR_MHZ(multi,  0,  0,  16,  33,  50,  66,  83, 100, 116, 133, 133, 133);
EMXXLX_MHZ(dtr,        0,  0,  16,  33,  50,  66,  83, [7 ... 31] = EMXXLX_REDUCED_MHZ);
EMXXLX_MHZ(octal,      0,  0,   0,  33,  50,  66,  83, 100, 116, 133, 150, 166,
	   [12] = 183, [13 ... 31] = 200);

/* Table 17a gives 03h 66 MHz, and section 22.8 gives it 60. */
EMXXLX_MHZ(slow, EMXXLX_READ_MHZ);
EMXXLX_MHZ(write, 200);

#define EMXXLX_VARIANT(opcode, opcode_4b, cmd, addr, data, mhz) \
	{ opcode, opcode_4b, SPI_MRAM_PROTO(cmd, addr, data), emxxlx_mhz_##mhz }

/* These three exist in several interfaces, and take their protocol from there. */
#define EMXXLX_FAST_READ(...) \
	EMXXLX_VARIANT(EMXXLX_OP_FAST_READ, EMXXLX_OP_FAST_READ_4B, __VA_ARGS__)
#define EMXXLX_FAST_READ_DTR(...) \
	EMXXLX_VARIANT(EMXXLX_OP_FAST_READ_DTR, EMXXLX_OP_FAST_READ_DTR_4B, __VA_ARGS__, dtr)
#define EMXXLX_WRITE(...) \
	EMXXLX_VARIANT(EMXXLX_OP_WRITE, EMXXLX_OP_WRITE_4B, __VA_ARGS__, write)

static const struct spi_mram_variant emxxlx_spi_reads[] = {
	EMXXLX_VARIANT(0x03, 0x13, 1S, 1S, 1S, slow),
	EMXXLX_FAST_READ(1S, 1S, 1S, single),
	EMXXLX_VARIANT(0x3b, 0x3c, 1S, 1S, 2S, single),
	EMXXLX_VARIANT(0x6b, 0x6c, 1S, 1S, 4S, single),
	EMXXLX_VARIANT(0x8b, 0x7c, 1S, 1S, 8S, single),
	EMXXLX_VARIANT(0xbb, 0xbc, 1S, 2S, 2S, multi),
	EMXXLX_VARIANT(0xeb, 0xec, 1S, 4S, 4S, multi),
	EMXXLX_VARIANT(0xcb, 0xcc, 1S, 8S, 8S, octal),
	EMXXLX_FAST_READ_DTR(1S, 1D, 1D),
	EMXXLX_VARIANT(0x3d,    0, 1S, 1D, 2D, dtr),
	EMXXLX_VARIANT(0x6d,    0, 1S, 1D, 4D, dtr),
	EMXXLX_VARIANT(0x9d,    0, 1S, 1D, 8D, dtr),
	EMXXLX_VARIANT(0xbd, 0xbe, 1S, 2D, 2D, dtr),
	EMXXLX_VARIANT(0xed, 0xee, 1S, 4D, 4D, dtr),
	EMXXLX_VARIANT(0,    0xfd, 1S, 8D, 8D, octal),
	{ }
};

static const struct spi_mram_variant emxxlx_spi_writes[] = {
	EMXXLX_WRITE(1S, 1S, 1S),
	EMXXLX_VARIANT(0xa2,    0, 1S, 1S, 2S, write),
	EMXXLX_VARIANT(0x32, 0x34, 1S, 1S, 4S, write),
	EMXXLX_VARIANT(0x82, 0x84, 1S, 1S, 8S, write),
	EMXXLX_VARIANT(0xd2,    0, 1S, 2S, 2S, write),
	EMXXLX_VARIANT(0x38, 0x3e, 1S, 4S, 4S, write),
	EMXXLX_VARIANT(0xc2, 0x8e, 1S, 8S, 8S, write),
	{ }
};

/* From narrowest to widest. The ID is the value of %EMXXLX_CR_IO_MODE. */
static const struct spi_mram_iface emxxlx_ifaces[] = {
	{
		.id = EMXXLX_IO_SPI, .proto = SPI_MRAM_PROTO(1S, 1S, 1S), .mhz = EMXXLX_SPI_MHZ,
		.reads = emxxlx_spi_reads,
		.writes = emxxlx_spi_writes,
	}, {
		.id = EMXXLX_IO_2S, .proto = SPI_MRAM_PROTO(2S, 2S, 2S), .mhz = 133,
		.reads = SPI_MRAM_VARIANTS(EMXXLX_FAST_READ(2S, 2S, 2S, multi),
					   EMXXLX_FAST_READ_DTR(2S, 2D, 2D)),
		.writes = SPI_MRAM_VARIANTS(EMXXLX_WRITE(2S, 2S, 2S)),
	}, {
		.id = EMXXLX_IO_4S, .proto = SPI_MRAM_PROTO(4S, 4S, 4S), .mhz = 133,
		.reads = SPI_MRAM_VARIANTS(EMXXLX_FAST_READ(4S, 4S, 4S, multi),
					   EMXXLX_FAST_READ_DTR(4S, 4D, 4D)),
		.writes = SPI_MRAM_VARIANTS(EMXXLX_WRITE(4S, 4S, 4S)),
	}, {
		.id = EMXXLX_IO_4D, .proto = SPI_MRAM_PROTO(4S, 4D, 4D), .mhz = EMXXLX_REDUCED_MHZ,
		.dummy = 8,
		.reads = SPI_MRAM_VARIANTS(EMXXLX_FAST_READ(4S, 4D, 4D, dtr)),
		.writes = SPI_MRAM_VARIANTS(EMXXLX_WRITE(4S, 4D, 4D)),
	}, {
		.id = EMXXLX_IO_8S, .proto = SPI_MRAM_PROTO(8S, 8S, 8S), .mhz = 200,
		.dummy = 8,
		.reads = SPI_MRAM_VARIANTS(EMXXLX_FAST_READ(8S, 8S, 8S, octal)),
		.writes = SPI_MRAM_VARIANTS(EMXXLX_WRITE(8S, 8S, 8S)),
	}, {
		.id = EMXXLX_IO_8D, .proto = SPI_MRAM_PROTO(8D, 8D, 8D), .mhz = 200,
		.dummy = 8, .addr_len = 4,
		.reads = SPI_MRAM_VARIANTS(EMXXLX_FAST_READ(8D, 8D, 8D, octal)),
		.writes = SPI_MRAM_VARIANTS(EMXXLX_WRITE(8D, 8D, 8D)),
	},
};

#endif /* __LINUX_MTD_EMXXLX_ARRAY_H */
