// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the ways to read and write it (Tables 17 and 21). */

#include "emxxlx.h"

#define EMXXLX_MAX_DUMMY	16U

/* Revision 3.2 allows these: no lower clock with many dummy cycles, and a faster one with none. */
#define EMXXLX_3_2_LONG_DUMMY	12
#define EMXXLX_3_2_SLOW_HZ	(66 * HZ_PER_MHZ)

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
	{ SNOR_PROTO_1_1_1,     0x13,    0, emxxlx_slow },
	{ SNOR_PROTO_1_1_2,     0x3c,    0, emxxlx_single },
	{ SNOR_PROTO_1_2_2,     0xbc,    0, emxxlx_multi },
	{ SNOR_PROTO_1_1_4,     0x6c, 0x34, emxxlx_single },
	{ SNOR_PROTO_1_4_4,     0xec, 0x3e, emxxlx_multi },
	{ SNOR_PROTO_1_1_8,     0x7c, 0x84, emxxlx_single },
	{ SNOR_PROTO_1_8_8,     0xcc, 0x8e, emxxlx_octal },
	{ SNOR_PROTO_8_8_8_DTR, 0x0c, 0x12, emxxlx_octal },
};

static_assert(ARRAY_SIZE(emxxlx_variants) <= MNOR_MAX_READS);

/* Return the clock that the chip allows for a read with some dummy count, or 0. */
static u32 emxxlx_read_hz(struct mnor *m, const struct emxxlx_variant *variant, unsigned int dummy)
{
	u32 hz = variant->mhz[min(dummy, EMXXLX_MAX_DUMMY)] * HZ_PER_MHZ;

	if (variant->proto == SNOR_PROTO_8_8_8_DTR)
		return hz;

	if (hz && emxxlx_is_revision_3_2(m)) {
		if (!dummy)
			return EMXXLX_3_2_SLOW_HZ;
		if (dummy >= EMXXLX_3_2_LONG_DUMMY)
			return MNOR_SPI_MAX_HZ;
	}

	return min_t(u32, hz, MNOR_SPI_MAX_HZ);
}

/*
 * Dummy cycles go out in whole bytes. Where a boot ROM's count is not so, and the clock cannot
 * come down to that of 13h, the data is read on one lane and shifted into place.
 */
static bool emxxlx_dummy_fits(struct mnor *m, const struct emxxlx_variant *variant,
			      unsigned int dummy)
{
	struct emxxlx *chip = m->priv;

	if (!(dummy * spi_nor_get_protocol_addr_nbits(variant->proto) % BITS_PER_BYTE))
		return true;

	return variant->proto == SNOR_PROTO_1_1_1 && dummy == chip->fixed_dummy && m->clock.fixed &&
	       m->quirks.whole_read && m->max_hz > emxxlx_slow[0] * HZ_PER_MHZ &&
	       (dummy <= SPI_MEM_SHORT_DUMMY || m->quirks.can & SPI_MEM_LONG_DUMMY);
}

/* Give @read the fewest dummy cycles that allow its best clock; that stays 0 if none fit. */
static void emxxlx_choose_dummy(struct mnor *m, const struct emxxlx_variant *variant,
				struct mnor_mode *read)
{
	struct emxxlx *chip = m->priv;
	unsigned int dummy;
	u32 hz;

	for (dummy = 0; dummy <= max_t(u32, chip->fixed_dummy, EMXXLX_MAX_DUMMY); dummy++) {
		hz = emxxlx_read_hz(m, variant, dummy);
		if (!hz || !emxxlx_dummy_fits(m, variant, dummy) ||
		    !mnor_can_run(m, SPI_MEM_DATA_IN, variant->read, variant->proto, dummy))
			continue;

		read->top_hz = max(read->top_hz, hz);
		if (dummy && chip->fixed_dummy && dummy != chip->fixed_dummy)
			continue;

		hz = min(hz, m->max_hz);
		if (hz > read->hz) {
			read->hz = hz;
			read->dummy = dummy;
		}
	}

	/* Fewer would not do, so only a controller that is known to fail is spared these. */
	if (read->dummy > SPI_MEM_SHORT_DUMMY)
		read->needs |= m->quirks.lacks & SPI_MEM_LONG_DUMMY;
}

/*
 * Only commands on eight lanes get the chip out of 8D. So unless the controller is known
 * to send them, @octal_io has to show that first; it is NULL if there is no such read.
 */
static void emxxlx_describe_8d(struct mnor *m, struct mnor_mode *read, struct mnor_mode *octal_io)
{
	read->align = 2;
	read->needs |= SPI_MEM_OCTAL_DTR | SPI_MEM_REPEATED_OPCODE;

	if (m->quirks.can & SPI_MEM_ALL_LANES)
		read->has_pattern = true;
	else if (octal_io && !mnor_bars(m, octal_io))
		read->after = octal_io;
	else
		read->needs |= SPI_MEM_ALL_LANES;
}

unsigned int emxxlx_bars(struct mnor *m, const struct mnor_mode *mode)
{
	struct emxxlx *chip = m->priv;

	/* WP# acts only while opcodes go on one lane (Table 1). */
	if (mode->proto == SNOR_PROTO_8_8_8_DTR && chip->status & EMXXLX_SR_HARDWARE && !m->no_wp)
		return MNOR_BAR_GUARD;

	return 0;
}

void emxxlx_list_modes(struct mnor *m)
{
	struct mnor_mode read, *entry, *octal_io = NULL;
	const struct emxxlx_variant *variant;

	for (variant = emxxlx_variants; variant < emxxlx_variants + ARRAY_SIZE(emxxlx_variants);
	     variant++) {
		if (variant->write)
			mnor_add_write(m, variant->write, variant->proto);

		read = (struct mnor_mode) { variant->read, variant->proto, .align = 1 };
		emxxlx_choose_dummy(m, variant, &read);
		if (!read.hz)
			continue;

		if (variant->proto == SNOR_PROTO_8_8_8_DTR) {
			if (!mnor_can_run(m, SPI_MEM_DATA_OUT, variant->write, variant->proto, 0))
				continue;
			emxxlx_describe_8d(m, &read, octal_io);
		}

		entry = mnor_add_read(m, &read);
		if (variant->proto == SNOR_PROTO_1_8_8)
			octal_io = entry;
	}
}
