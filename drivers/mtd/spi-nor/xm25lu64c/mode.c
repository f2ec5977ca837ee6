// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: the ways to read and program it. */

#include <linux/bitfield.h>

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

static_assert(ARRAY_SIZE(xmc_reads) <= MNOR_MAX_READS);

/* Fill in @mode, and return whether the chip has it and the controller claims it. */
static bool xmc_describe_read(struct mnor *m, const struct xmc_read *read, struct mnor_mode *mode)
{
	struct xmc *chip = m->priv;
	unsigned int dc = FIELD_GET(XMC_DC, chip->wanted);

	*mode = (struct mnor_mode) {
		.opcode = read->opcode,
		.proto = read->proto,
		.dummy = read->dummy[dc],
		.align = 1,
		.top_hz = read->mhz[dc] * HZ_PER_MHZ,
	};
	mode->hz = min(mode->top_hz, m->max_hz);

	/*
	 * Section 8.6 asks for this. It also makes the mode byte harmless on a controller
	 * whose lanes keep the last address bits through the dummy phase.
	 */
	if (spi_nor_get_protocol_addr_nbits(read->proto) > 1)
		mode->align = 4;

	if (spi_nor_protocol_is_dtr(read->proto)) {
		if (!xmc_has_dtr(&m->nor))
			return false;
		mode->needs = SPI_MEM_MIXED_RATES;
	}

	return mnor_can_run(m, SPI_MEM_DATA_IN, mode->opcode, mode->proto, mode->dummy);
}

/* QE gives up /WP and /HOLD: it is for a board that is wired for quad, and relies on neither. */
bool xmc_wants_quad(struct mnor *m, u32 status)
{
	const struct xmc_read *read;
	struct mnor_mode mode;

	if (status & XMC_SRP0 && !m->no_wp)
		return false;

	for (read = xmc_reads; read < xmc_reads + ARRAY_SIZE(xmc_reads); read++)
		if (xmc_describe_read(m, read, &mode) && mnor_lanes(&mode) == 4 &&
		    !(mnor_bars(m, &mode) & ~MNOR_BAR_GUARD))
			return true;

	return false;
}

unsigned int xmc_bars(struct mnor *m, const struct mnor_mode *mode)
{
	struct xmc *chip = m->priv;

	if (mnor_lanes(mode) == 4 && !(chip->status & XMC_QE))
		return MNOR_BAR_GUARD;

	/* After a reset, the chip may have refused the dummy cycles that the list is for. */
	if (spi_nor_get_protocol_addr_nbits(mode->proto) > 1 &&
	    (chip->status ^ chip->wanted) & XMC_DC)
		return MNOR_BAR_GUARD;

	return 0;
}

/*
 * The mode byte falls in the dummy phase, where idle lanes may spell the value that makes the
 * next command an address. Find out with one that is too short for the chip to answer then.
 */
int xmc_vet_read(struct mnor *m, s64 low_io3)
{
	u8 data[SPI_MEM_WORD_SIZE];
	int ret;

	if (spi_nor_get_protocol_addr_nbits(m->modes.read->proto) == 1)
		return 0;

	ret = xmc_watch(m);
	if (ret)
		return ret;

	ret = mnor_read_data(m, 0, sizeof(data), data);
	if (ret < 0)
		return ret;

	ret = xmc_write_disable(m);
	if (ret)
		return ret;

	ret = mnor_end_continuous_read(&m->nor);
	if (ret)
		return ret;

	ret = mnor_read_reg(&m->nor, XMC_OP_READ_SR1);
	if (ret < 0)
		return ret;

	return ret & XMC_WEL ? -ELOOP : 0;
}

void xmc_list_modes(struct mnor *m)
{
	const struct xmc_read *read;
	struct mnor_mode mode;

	for (read = xmc_reads; read < xmc_reads + ARRAY_SIZE(xmc_reads); read++)
		if (xmc_describe_read(m, read, &mode))
			mnor_add_read(m, &mode);

	mnor_add_write(m, SPINOR_OP_PP, SNOR_PROTO_1_1_1);
	mnor_add_write(m, SPINOR_OP_PP_1_1_4, SNOR_PROTO_1_1_4);
}
