// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: the ways to read and program it. */

#include <linux/bitfield.h>

#include "../wakeup/wakeup.h"
#include "xmc.h"

/**
 * struct xmc_read - one way to read the array
 * @opcode: the opcode
 * @proto: the protocol
 * @dummy: mode and dummy cycles, for each value of the DC bits (section 6.1.13)
 * @mhz: the clock limit for each
 */
struct xmc_read {
	u8 opcode;
	enum spi_nor_protocol proto;
	u8 dummy[4];
	u8 mhz[4];
};

/*
 * Of two that move data equally fast, the later has less to send first. One of
 * these is at full speed for any DC bits, so those are never changed.
 */
static const struct xmc_read xmc_reads[] = {
	{ 0x0b, SNOR_PROTO_1_1_1,     { 8, 8, 8,  8 }, { 133, 133, 133, 133 } },
	{ 0x03, SNOR_PROTO_1_1_1,     { 0, 0, 0,  0 }, {  80,  80,  80,  80 } },
	{ 0x3b, SNOR_PROTO_1_1_2,     { 8, 8, 8,  8 }, { 133, 133, 133, 133 } },
	{ 0xbb, SNOR_PROTO_1_2_2,     { 4, 8, 4,  8 }, { 108, 133, 108, 133 } },
	{ 0x6b, SNOR_PROTO_1_1_4,     { 8, 8, 8,  8 }, { 133, 133, 133, 133 } },
	{ 0xeb, SNOR_PROTO_1_4_4,     { 6, 4, 8, 10 }, { 133,  54, 133, 133 } },
	{ 0xed, SNOR_PROTO_1_4_4_DTR, { 8, 4, 6, 10 }, {  80,  66,  66,  80 } },
};

static_assert(ARRAY_SIZE(xmc_reads) <= SPI_NOR_MAX_READS);

/* Fill in @mode, and return whether the chip has it and the controller claims it. */
static bool xmc_describe_read(struct spi_nor *nor, const struct xmc_read *read,
			      struct spi_nor_mode *mode)
{
	struct xmc *chip = nor->params->part_data;
	unsigned int dc = FIELD_GET(XMC_DC, chip->wanted);

	*mode = (struct spi_nor_mode) {
		.opcode = read->opcode,
		.proto = read->proto,
		.dummy = read->dummy[dc],
		.align = 1,
		.top_hz = read->mhz[dc] * HZ_PER_MHZ,
	};
	mode->hz = min(mode->top_hz, spi_nor_max_hz(nor));

	/*
	 * Section 8.6 asks for this. It also makes the mode byte harmless on a controller
	 * whose lanes keep the last address bits through the dummy phase.
	 */
	if (spi_nor_get_protocol_addr_nbits(read->proto) > 1)
		mode->align = 4;

	if (spi_nor_protocol_is_dtr(read->proto)) {
		if (!chip->has_dtr)
			return false;
		mode->needs = SPI_MEM_MIXED_RATES;
	}

	return spi_nor_supports_array_op(nor, SPI_MEM_DATA_IN, mode->opcode, mode->proto,
					 mode->dummy);
}

/* QE gives up /WP and /HOLD: it is for a board that is wired for quad, and relies on neither. */
bool xmc_wants_quad(struct spi_nor *nor, u32 status)
{
	const struct xmc_read *read;
	struct spi_nor_mode mode;

	if (status & XMC_SRP0 && !spi_nor_has_no_wp(nor))
		return false;

	for (read = xmc_reads; read < xmc_reads + ARRAY_SIZE(xmc_reads); read++)
		if (xmc_describe_read(nor, read, &mode) && spi_nor_mode_lanes(&mode) == 4 &&
		    !(spi_nor_mode_blockers(nor, &mode) & ~SPI_NOR_BLOCKED_GUARD))
			return true;

	return false;
}

static unsigned int xmc_blockers(struct spi_nor *nor, const struct spi_nor_mode *mode)
{
	struct xmc *chip = nor->params->part_data;

	if (spi_nor_mode_lanes(mode) == 4 && !(chip->status & XMC_QE))
		return SPI_NOR_BLOCKED_GUARD;

	/* After a reset, the chip may have refused the dummy cycles that the list is for. */
	if (spi_nor_get_protocol_addr_nbits(mode->proto) > 1 &&
	    (chip->status ^ chip->wanted) & XMC_DC)
		return SPI_NOR_BLOCKED_GUARD;

	return 0;
}

/*
 * The mode byte falls in the dummy phase, where idle lanes may spell the value that makes the
 * next command an address. So follow a read with a write disable: if the latch stays open, the
 * chip has taken that for an address. It is too short for the chip to drive any data then.
 */
static int xmc_test_read(struct spi_nor *nor, s64 low_io3)
{
	u8 data[SPI_MEM_WORD_SIZE];
	int ret;

	if (spi_nor_get_protocol_addr_nbits(spi_nor_current_read(nor)->proto) == 1)
		return 0;

	ret = xmc_arm(nor);
	if (ret)
		return ret;

	ret = spi_nor_read_once(nor, 0, sizeof(data), data);
	if (ret < 0)
		return ret;

	ret = xmc_write_disable(nor);
	if (ret)
		return ret;

	ret = spi_nor_end_continuous_read(nor);
	if (ret)
		return ret;

	ret = spi_nor_read_byte(nor, XMC_OP_READ_SR1);
	if (ret < 0)
		return ret;

	return ret & XMC_WEL ? -ELOOP : 0;
}

static void xmc_list_modes(struct spi_nor *nor)
{
	const struct xmc_read *read;
	struct spi_nor_mode mode;

	for (read = xmc_reads; read < xmc_reads + ARRAY_SIZE(xmc_reads); read++)
		if (xmc_describe_read(nor, read, &mode))
			spi_nor_add_read(nor, &mode);

	spi_nor_add_write(nor, SPINOR_OP_PP, SNOR_PROTO_1_1_1);
	spi_nor_add_write(nor, SPINOR_OP_PP_1_1_4, SNOR_PROTO_1_1_4);
}

const struct spi_nor_mode_ops xmc_mode_ops = {
	.list_modes = xmc_list_modes,
	.blockers = xmc_blockers,
	.test_read = xmc_test_read,
};
