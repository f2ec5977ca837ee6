// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: commands (Table 21) and their clock limits (Table 17). */

#include <kunit/visibility.h>

#include "everspin.h"

/*
 * MHz by datasheet revision and dummy count. The tables stop at 16 cycles, and that row
 * serves for more. An interface's own limit applies on top.
 */
#define EVERSPIN_MHZ(name, ...)						\
	static const u8 everspin_##name[][SPI_MRAM_MAX_DUMMY + 1] = {	\
		[EVERSPIN_REV_1_4] = { __VA_ARGS__ },			\
		[EVERSPIN_REV_3_2] = { __VA_ARGS__ },			\
	}

/* From 12 cycles on, revision 1.4 drops to 90 MHz outside octal, which revision 3.2 corrects. */
#define EVERSPIN_STR_MHZ(name, ...)							\
	static const u8 everspin_##name[][SPI_MRAM_MAX_DUMMY + 1] = {			\
		[EVERSPIN_REV_1_4] = { __VA_ARGS__, [12 ... SPI_MRAM_MAX_DUMMY] = 90 },	\
		[EVERSPIN_REV_3_2] = { __VA_ARGS__, [12 ... SPI_MRAM_MAX_DUMMY] = 133 },	\
	}

/*			     0   1    2    3    4    5    6    7    8    9   10   11 */
EVERSPIN_STR_MHZ(str_single, 0, 83, 100, 116, 133, 133, 133, 133, 133, 133, 133, 133);
EVERSPIN_STR_MHZ(str_multi,  0,  0,  16,  33,  50,  66,  83, 100, 116, 133, 133, 133);
EVERSPIN_MHZ(dtr,            0,  0,  16,  33,  50,  66,  83, [7 ... SPI_MRAM_MAX_DUMMY] = 90);
EVERSPIN_MHZ(octal,          0,  0,   0,  33,  50,  66,  83, 100, 116, 133, 150, 166,
	     [12] = 183, [13 ... SPI_MRAM_MAX_DUMMY] = 200);

/* Table 17a gives 03h 66 MHz, and section 22.8 gives it 60. */
EVERSPIN_MHZ(slow, 60);
EVERSPIN_MHZ(write, 200);

#define EVERSPIN_VARIANT(opcode, opcode_4b, cmd, addr, data, mhz) \
	{ opcode, opcode_4b, SPI_MRAM_PROTO(cmd, addr, data), everspin_##mhz }

static const struct spi_mram_variant everspin_spi_reads[] = {
	EVERSPIN_VARIANT(0x03, 0x13, 1S, 1S, 1S, slow),
	EVERSPIN_VARIANT(0x0b, 0x0c, 1S, 1S, 1S, str_single),
	EVERSPIN_VARIANT(0x3b, 0x3c, 1S, 1S, 2S, str_single),
	EVERSPIN_VARIANT(0x6b, 0x6c, 1S, 1S, 4S, str_single),
	EVERSPIN_VARIANT(0x8b, 0x7c, 1S, 1S, 8S, str_single),
	EVERSPIN_VARIANT(0xbb, 0xbc, 1S, 2S, 2S, str_multi),
	EVERSPIN_VARIANT(0xeb, 0xec, 1S, 4S, 4S, str_multi),
	EVERSPIN_VARIANT(0xcb, 0xcc, 1S, 8S, 8S, octal),
	EVERSPIN_VARIANT(0x0d, 0x0e, 1S, 1D, 1D, dtr),
	EVERSPIN_VARIANT(0x3d,    0, 1S, 1D, 2D, dtr),
	EVERSPIN_VARIANT(0x6d,    0, 1S, 1D, 4D, dtr),
	EVERSPIN_VARIANT(0x9d,    0, 1S, 1D, 8D, dtr),
	EVERSPIN_VARIANT(0xbd, 0xbe, 1S, 2D, 2D, dtr),
	EVERSPIN_VARIANT(0xed, 0xee, 1S, 4D, 4D, dtr),
	EVERSPIN_VARIANT(0,    0xfd, 1S, 8D, 8D, octal),
	{ }
};

static const struct spi_mram_variant everspin_spi_writes[] = {
	EVERSPIN_VARIANT(0x02, 0x12, 1S, 1S, 1S, write),
	EVERSPIN_VARIANT(0xa2,    0, 1S, 1S, 2S, write),
	EVERSPIN_VARIANT(0x32, 0x34, 1S, 1S, 4S, write),
	EVERSPIN_VARIANT(0x82, 0x84, 1S, 1S, 8S, write),
	EVERSPIN_VARIANT(0xd2,    0, 1S, 2S, 2S, write),
	EVERSPIN_VARIANT(0x38, 0x3e, 1S, 4S, 4S, write),
	EVERSPIN_VARIANT(0xc2, 0x8e, 1S, 8S, 8S, write),
	{ }
};

/* The ID is the value of configuration register 0, with the data strobe on. */
static const struct spi_mram_iface everspin_ifaces[] = {
	{
		.id = 0xff, .proto = SPI_MRAM_PROTO(1S, 1S, 1S), .mhz = 133,
		.reads = everspin_spi_reads,
		.writes = everspin_spi_writes,
	}, {
		.id = 0xfd, .proto = SPI_MRAM_PROTO(2S, 2S, 2S), .mhz = 133,
		.reads = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x0b, 0x0c, 2S, 2S, 2S, str_multi),
					   EVERSPIN_VARIANT(0x0d, 0x0e, 2S, 2D, 2D, dtr)),
		.writes = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x02, 0x12, 2S, 2S, 2S, write)),
	}, {
		.id = 0xfb, .proto = SPI_MRAM_PROTO(4S, 4S, 4S), .mhz = 133,
		.reads = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x0b, 0x0c, 4S, 4S, 4S, str_multi),
					   EVERSPIN_VARIANT(0x0d, 0x0e, 4S, 4D, 4D, dtr)),
		.writes = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x02, 0x12, 4S, 4S, 4S, write)),
	}, {
		.id = 0xeb, .proto = SPI_MRAM_PROTO(4S, 4D, 4D), .mhz = 90, .dummy = 8,
		.reads = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x0b, 0x0c, 4S, 4D, 4D, dtr)),
		.writes = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x02, 0x12, 4S, 4D, 4D, write)),
	}, {
		.id = 0xb7, .proto = SPI_MRAM_PROTO(8S, 8S, 8S), .mhz = 200, .dummy = 8,
		.reads = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x0b, 0x0c, 8S, 8S, 8S, octal)),
		.writes = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x02, 0x12, 8S, 8S, 8S, write)),
	}, {
		.id = 0xe7, .proto = SPI_MRAM_PROTO(8D, 8D, 8D), .mhz = 200, .dummy = 8,
		.addr_len = 4,
		.reads = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x0b, 0x0c, 8D, 8D, 8D, octal)),
		.writes = SPI_MRAM_VARIANTS(EVERSPIN_VARIANT(0x02, 0x12, 8D, 8D, 8D, write)),
	},
};

const struct spi_mram_control everspin_controls[EVERSPIN_NR_CONTROLS] = {
	[EVERSPIN_READ_ID]	 = { 0x9f, SPI_MEM_DATA_IN },
	[EVERSPIN_READ_ID_MULTI] = { 0xaf, SPI_MEM_DATA_IN },
	[EVERSPIN_RESET_ENABLE]	 = { 0x66 },
	[EVERSPIN_RESET]	 = { 0x99 },
	[EVERSPIN_SLEEP]	 = { 0xb9 },
	[EVERSPIN_WAKE]		 = { 0xab },
	[EVERSPIN_ENTER_ADDR4]	 = { 0xb7 },
	[EVERSPIN_EXIT_ADDR4]	 = { 0xe9 },
	[EVERSPIN_READ_DIE]	 = { 0xf8, SPI_MEM_DATA_IN },
	[EVERSPIN_WRITE_DIE]	 = { 0xc4, SPI_MEM_DATA_OUT },
	[EVERSPIN_WRITE_ENABLE]	 = { 0x06 },
	[EVERSPIN_WRITE_DISABLE] = { 0x04 },
	[EVERSPIN_READ_SR]	 = { 0x05, SPI_MEM_DATA_IN },
	[EVERSPIN_WRITE_SR]	 = { 0x01, SPI_MEM_DATA_OUT },
	[EVERSPIN_READ_FSR]	 = { 0x70, SPI_MEM_DATA_IN },
	[EVERSPIN_CLEAR_FSR]	 = { 0x50 },
	[EVERSPIN_READ_VCR]	 = { 0x85, SPI_MEM_DATA_IN, .addressed = true },
	[EVERSPIN_WRITE_VCR]	 = { 0x81, SPI_MEM_DATA_OUT, .addressed = true },
	[EVERSPIN_READ_NVCR]	 = { 0xb5, SPI_MEM_DATA_IN, .addressed = true },
	[EVERSPIN_WRITE_NVCR]	 = { 0xb1, SPI_MEM_DATA_OUT, .addressed = true },
	[EVERSPIN_WRITE_OTP]	 = { 0x42, SPI_MEM_DATA_OUT, .addressed = true },
	[EVERSPIN_ERASE_4K]	 = { 0x20, .addressed = true, .opcode_4b = 0x21 },
	[EVERSPIN_ERASE_32K]	 = { 0x52, .addressed = true, .opcode_4b = 0x5c },
	[EVERSPIN_ERASE_64K]	 = { 0xd8, .addressed = true, .opcode_4b = 0xdc },
	[EVERSPIN_ERASE_DIE]	 = { 0xc7 },
};

const struct spi_mram_protocols everspin_protocols = {
	.ifaces = everspin_ifaces,
	.nr_ifaces = ARRAY_SIZE(everspin_ifaces),
	.controls = everspin_controls,
	.nr_controls = ARRAY_SIZE(everspin_controls),
};
EXPORT_SYMBOL_IF_KUNIT(everspin_protocols);

/* Return the clock limit of 0Bh, and of the commands that have its form; 0 if there is none. */
u32 everspin_fast_read_hz(struct spi_mram *mram, const struct spi_mram_iface *iface, u32 dummy)
{
	const struct spi_mram_variant *variant = iface->reads;

	while (variant->opcode != EVERSPIN_OP_FAST_READ)
		variant++;

	return variant->mhz[everspin_revision(mram)][dummy] * HZ_PER_MHZ;
}
