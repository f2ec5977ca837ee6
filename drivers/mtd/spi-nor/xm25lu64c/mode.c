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
	unsigned int dc = FIELD_GET(XMC_DC, chip->status);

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

static bool xmc_may_use_quad(struct mnor *m)
{
	const struct xmc_read *read;
	struct mnor_mode mode;

	for (read = xmc_reads; read < xmc_reads + ARRAY_SIZE(xmc_reads); read++)
		if (xmc_describe_read(m, read, &mode) && mnor_lanes(&mode) == 4 &&
		    !mnor_bars(m, &mode))
			return true;

	return false;
}

/*
 * QE gives up /WP and /HOLD, so only a board that is wired for quad gets it. It is set
 * before any read needs it, since the registers may be protected by then.
 */
int xmc_enable_quad(struct mnor *m)
{
	struct xmc *chip = m->priv;
	int ret;

	if (!xmc_may_use_quad(m))
		return 0;

	ret = xmc_set_volatile(m, chip->status | XMC_QE);
	if (ret != -EPERM)
		return ret;

	dev_warn(m->nor.dev, "not using four lanes: the status registers are protected\n");

	return 0;
}

void xmc_list_modes(struct mnor *m)
{
	const struct xmc_read *read;
	struct xmc *chip = m->priv;
	struct mnor_mode mode;

	for (read = xmc_reads; read < xmc_reads + ARRAY_SIZE(xmc_reads); read++) {
		if (!xmc_describe_read(m, read, &mode))
			continue;

		if (mnor_lanes(&mode) == 4 && !(chip->status & XMC_QE) && !mnor_bars(m, &mode)) {
			mode.verdict = MNOR_FAILED;
			mode.why = "the status registers are protected";
		}
		mnor_add_read(m, &mode);
	}

	mnor_add_write(m, SPINOR_OP_PP, SNOR_PROTO_1_1_1);
	mnor_add_write(m, SPINOR_OP_PP_1_1_4, SNOR_PROTO_1_1_4);
}
