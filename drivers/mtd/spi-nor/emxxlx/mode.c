// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: choosing how to read and write (Tables 17 and 21). */

#include "emxxlx.h"

#define EMXXLX_MAX_DUMMY	16U

/* MHz by dummy count; the last entry serves for more. */
static const u8 emxxlx_slow[EMXXLX_MAX_DUMMY + 1] = { 60 };
static const u8 emxxlx_single[] = {
	0, 83, 100, 116, 133, 133, 133, 133, 133, 133, 133, 133, 90, 90, 90, 90, 90
};

static const u8 emxxlx_multi[] = {
	0, 0, 16, 33, 50, 66, 83, 100, 116, 133, 133, 133, 90, 90, 90, 90, 90
};

static const u8 emxxlx_octal[] = {
	0, 0, 0, 33, 50, 66, 83, 100, 116, 133, 150, 166, 183, 200, 200, 200, 200
};

/*
 * The opcodes are those for four address bytes, which need no state that a boot
 * ROM would trip over. Of two that move data equally fast, the later is better.
 */
static const struct emxxlx_variant {
	enum spi_nor_protocol proto;
	u8 read;
	u8 write;
	const u8 *mhz;
} emxxlx_variants[] = {
	{ SNOR_PROTO_1_1_1,     0x0c, 0x12, emxxlx_single },
	{ SNOR_PROTO_1_1_1,     0x13, 0x12, emxxlx_slow },
	{ SNOR_PROTO_1_1_2,     0x3c,    0, emxxlx_single },
	{ SNOR_PROTO_1_2_2,     0xbc,    0, emxxlx_multi },
	{ SNOR_PROTO_1_1_4,     0x6c, 0x34, emxxlx_single },
	{ SNOR_PROTO_1_4_4,     0xec, 0x3e, emxxlx_multi },
	{ SNOR_PROTO_1_1_8,     0x7c, 0x84, emxxlx_single },
	{ SNOR_PROTO_1_8_8,     0xcc, 0x8e, emxxlx_octal },
	{ SNOR_PROTO_8_8_8_DTR, 0x0c, 0x12, emxxlx_octal },
};

/* Return the clock that a read allows with some dummy count, or 0. */
static u32 emxxlx_read_hz(struct mnor *m, const struct emxxlx_variant *variant, unsigned int dummy)
{
	u32 hz = variant->mhz[min(dummy, EMXXLX_MAX_DUMMY)] * HZ_PER_MHZ;

	if (dummy * spi_nor_get_protocol_addr_nbits(variant->proto) % BITS_PER_BYTE ||
	    !mnor_can_run(m, mnor_array_op(&m->nor, SPI_MEM_DATA_IN, variant->read,
					   variant->proto, dummy)))
		return 0;

	if (variant->proto != SNOR_PROTO_8_8_8_DTR)
		hz = min_t(u32, hz, MNOR_SPI_MAX_HZ);

	return min(hz, m->board_hz ?: hz);
}

static bool emxxlx_can_write(struct mnor *m, const struct emxxlx_variant *variant)
{
	return variant->write &&
	       mnor_can_run(m, mnor_array_op(&m->nor, SPI_MEM_DATA_OUT, variant->write,
					     variant->proto, 0));
}

/**
 * emxxlx_choose_mode() - tell the core the fastest commands that the bus allows
 * @m: the flash
 * @max_lanes: the most lanes to use
 * @fixed_dummy: the chip's dummy count if it has to stay as it is, in SPI; or 0
 *
 * Return: 0, or -EOPNOTSUPP if none fit.
 */
int emxxlx_choose_mode(struct mnor *m, unsigned int max_lanes, unsigned int fixed_dummy)
{
	const struct emxxlx_variant *variant, *write = emxxlx_variants;
	struct emxxlx *chip = m->priv;
	struct spi_nor *nor = &m->nor;
	u32 hz, rate, best_rate = 0;
	unsigned int lanes;
	int dummy;
	bool dtr;

	for (variant = emxxlx_variants; variant < emxxlx_variants + ARRAY_SIZE(emxxlx_variants);
	     variant++) {
		lanes = spi_nor_get_protocol_data_nbits(variant->proto);
		dtr = spi_nor_protocol_is_dtr(variant->proto);
		if (lanes > max_lanes || (dtr && (fixed_dummy || !emxxlx_can_write(m, variant))))
			continue;
		if (!dtr && emxxlx_can_write(m, variant))
			write = variant;

		for (dummy = max(fixed_dummy, EMXXLX_MAX_DUMMY); dummy >= 0; dummy--) {
			if (dummy && fixed_dummy && dummy != fixed_dummy)
				continue;

			hz = emxxlx_read_hz(m, variant, dummy);
			rate = hz * lanes << dtr;
			if (!rate || rate < best_rate)
				continue;

			best_rate = rate;
			chip->hz = hz;
			nor->read_opcode = variant->read;
			nor->read_proto = variant->proto;
			nor->read_dummy = dummy;
			if (dtr)
				write = variant;
		}
	}

	nor->program_opcode = write->write;
	nor->write_proto = write->proto;

	return best_rate ? 0 : -EOPNOTSUPP;
}
