// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: commands (Table 28) and their clock limits (Tables 22, 23). */

#include <kunit/visibility.h>

#include "avalanche.h"

/*
 * MHz by latency, for the 108 and the 54 MHz grade. The tables have no row for 1
 * to 7 cycles, which a chip can still be found with: those get the slowest
 * clock that any of them lists.
 */
static const u8 avalanche_slow[][SPI_MRAM_MAX_DUMMY + 1] = { { 50 }, { 40 } };
static const u8 avalanche_single[][SPI_MRAM_MAX_DUMMY + 1] = {
	{ [1 ... 7] = 13, [8 ... 15] = 108 }, { [1 ... 7] = 13, [8 ... 15] = 54 },
};

static const u8 avalanche_sdr[][SPI_MRAM_MAX_DUMMY + 1] = {
	{ [8 ... 15] = 108 }, { [8 ... 15] = 54 },
};

static const u8 avalanche_ddr[][SPI_MRAM_MAX_DUMMY + 1] = {
	{ [8 ... 15] = 54 }, { [8 ... 15] = 27 },
};

static const u8 avalanche_quad_sdr[][SPI_MRAM_MAX_DUMMY + 1] = {
	{ [12 ... 15] = 108 }, { [12 ... 15] = 54 },
};

static const u8 avalanche_quad_ddr[][SPI_MRAM_MAX_DUMMY + 1] = {
	{ [12 ... 15] = 54 }, { [12 ... 15] = 27 },
};

static const u8 avalanche_write_sdr[][SPI_MRAM_MAX_DUMMY + 1] = { { 108 }, { 54 } };
static const u8 avalanche_write_ddr[][SPI_MRAM_MAX_DUMMY + 1] = { { 54 }, { 27 } };

#define AVALANCHE_VARIANT(opcode, cmd, addr, data, mhz, flags) \
	{ opcode, 0, SPI_MRAM_PROTO(cmd, addr, data), avalanche_##mhz, flags }

#define FAST		SPI_MRAM_HAS_MODE_BYTE
/* Whether the mode byte goes on the address's lanes or the data's is not stated. */
#define FAST_MIXED	(SPI_MRAM_HAS_MODE_BYTE | SPI_MRAM_UNCERTAIN)

static const struct spi_mram_variant avalanche_spi_reads[] = {
	AVALANCHE_VARIANT(0x03, 1S, 1S, 1S, slow,     SPI_MRAM_ONLY_AT_ZERO),
	AVALANCHE_VARIANT(0x0b, 1S, 1S, 1S, single,   FAST),
	AVALANCHE_VARIANT(0x3b, 1S, 1S, 2S, sdr,      FAST_MIXED),
	AVALANCHE_VARIANT(0x6b, 1S, 1S, 4S, quad_sdr, FAST_MIXED),
	AVALANCHE_VARIANT(0xbb, 1S, 2S, 2S, sdr,      FAST),
	AVALANCHE_VARIANT(0xeb, 1S, 4S, 4S, quad_sdr, FAST),
	AVALANCHE_VARIANT(0x0d, 1S, 1D, 1D, ddr,      FAST),
	AVALANCHE_VARIANT(0xbd, 1S, 2D, 2D, ddr,      FAST),
	AVALANCHE_VARIANT(0xed, 1S, 4D, 4D, quad_ddr, FAST),
	{ }
};

static const struct spi_mram_variant avalanche_spi_writes[] = {
	AVALANCHE_VARIANT(0x02, 1S, 1S, 1S, write_sdr, 0),
	AVALANCHE_VARIANT(0xa2, 1S, 1S, 2S, write_sdr, FAST_MIXED),
	AVALANCHE_VARIANT(0x32, 1S, 1S, 4S, write_sdr, FAST_MIXED),
	AVALANCHE_VARIANT(0xa1, 1S, 2S, 2S, write_sdr, FAST),
	AVALANCHE_VARIANT(0xd2, 1S, 4S, 4S, write_sdr, FAST),
	AVALANCHE_VARIANT(0xde, 1S, 1D, 1D, write_ddr, FAST),
	AVALANCHE_VARIANT(0x31, 1S, 1D, 4D, write_ddr, FAST_MIXED),
	AVALANCHE_VARIANT(0xd1, 1S, 4D, 4D, write_ddr, FAST),
	{ }
};

/* The ID is the opcode that enters the interface. */
static const struct spi_mram_iface avalanche_ifaces[] = {
	{
		.id = 0xff, .proto = SPI_MRAM_PROTO(1S, 1S, 1S), .mhz = 108,
		.reads = avalanche_spi_reads,
		.writes = avalanche_spi_writes,
	}, {
		.id = 0x37, .proto = SPI_MRAM_PROTO(2S, 2S, 2S), .mhz = 108, .fragile = true,
		.reads = SPI_MRAM_VARIANTS(AVALANCHE_VARIANT(0x0b, 2S, 2S, 2S, sdr, FAST),
					   AVALANCHE_VARIANT(0x0d, 2S, 2D, 2D, ddr, FAST)),
		.writes = SPI_MRAM_VARIANTS(AVALANCHE_VARIANT(0xda, 2S, 2S, 2S, write_sdr, FAST),
					    AVALANCHE_VARIANT(0xde, 2S, 2D, 2D, write_ddr, FAST)),
	}, {
		.id = 0x38, .proto = SPI_MRAM_PROTO(4S, 4S, 4S), .mhz = 108, .fragile = true,
		.reads = SPI_MRAM_VARIANTS(AVALANCHE_VARIANT(0x0b, 4S, 4S, 4S, quad_sdr, FAST),
					   AVALANCHE_VARIANT(0x0d, 4S, 4D, 4D, quad_ddr, FAST)),
		.writes = SPI_MRAM_VARIANTS(AVALANCHE_VARIANT(0xda, 4S, 4S, 4S, write_sdr, FAST),
					    AVALANCHE_VARIANT(0xde, 4S, 4D, 4D, write_ddr, FAST)),
	},
};

/* 65h is the one register read that runs at the full clock (Table 25). */
const struct spi_mram_control avalanche_controls[AVALANCHE_NR_CONTROLS] = {
	[AVALANCHE_WRITE_ENABLE]    = { 0x06 },
	[AVALANCHE_WRITE_DISABLE]   = { 0x04 },
	[AVALANCHE_ENTER_SPI]	    = { 0xff },
	[AVALANCHE_POWER_DOWN]	    = { 0xb9 },
	[AVALANCHE_HIBERNATE]	    = { 0xba },
	[AVALANCHE_WAKE]	    = { 0xab, .mhz = 54, .wide_mhz = AVALANCHE_WIDE_WAKE_MHZ },
	[AVALANCHE_RESET_ENABLE]    = { 0x66 },
	[AVALANCHE_RESET]	    = { 0x99 },
	[AVALANCHE_READ_ID]	    = { 0x9f, SPI_MEM_DATA_IN, .mhz = 54 },
	[AVALANCHE_READ_UNIQUE_ID]  = { 0x4c, SPI_MEM_DATA_IN, .mhz = 54 },
	[AVALANCHE_READ_REG]	    = { 0x65, SPI_MEM_DATA_IN, true, .dummy_bytes = 1 },
	[AVALANCHE_WRITE_REG]	    = { 0x71, SPI_MEM_DATA_OUT, true },
	[AVALANCHE_READ_SERIAL]	    = { 0xc3, SPI_MEM_DATA_IN, .mhz = 54 },
	[AVALANCHE_WRITE_SERIAL]    = { 0xc2, SPI_MEM_DATA_OUT },
	[AVALANCHE_READ_OTP_LOCKS]  = { 0x14, SPI_MEM_DATA_IN, .mhz = 54 },
	[AVALANCHE_WRITE_OTP_LOCKS] = { 0x1a, SPI_MEM_DATA_OUT },
};

const struct spi_mram_protocols avalanche_protocols = {
	.ifaces = avalanche_ifaces,
	.nr_ifaces = ARRAY_SIZE(avalanche_ifaces),
	.controls = avalanche_controls,
	.nr_controls = ARRAY_SIZE(avalanche_controls),
	.status_mhz = 54,
};
EXPORT_SYMBOL_IF_KUNIT(avalanche_protocols);
