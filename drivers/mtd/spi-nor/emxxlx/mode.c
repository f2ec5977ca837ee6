// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the ways to read and write it (Tables 17 and 21). */

#include <linux/mtd/emxxlx-array.h>

#include "emxxlx.h"

/* The protocols that spi-nor has. Of two that move data equally fast, the later is better. */
static const struct emxxlx_nor_protocol {
	enum spi_nor_protocol proto;
	u8 iface;
	struct spi_mram_proto phases;
} emxxlx_nor_protocols[] = {
	{ SNOR_PROTO_1_1_1,     EMXXLX_IO_SPI, SPI_MRAM_PROTO(1S, 1S, 1S) },
	{ SNOR_PROTO_1_1_2,     EMXXLX_IO_SPI, SPI_MRAM_PROTO(1S, 1S, 2S) },
	{ SNOR_PROTO_1_2_2,     EMXXLX_IO_SPI, SPI_MRAM_PROTO(1S, 2S, 2S) },
	{ SNOR_PROTO_1_1_4,     EMXXLX_IO_SPI, SPI_MRAM_PROTO(1S, 1S, 4S) },
	{ SNOR_PROTO_1_4_4,     EMXXLX_IO_SPI, SPI_MRAM_PROTO(1S, 4S, 4S) },
	{ SNOR_PROTO_1_1_8,     EMXXLX_IO_SPI, SPI_MRAM_PROTO(1S, 1S, 8S) },
	{ SNOR_PROTO_1_8_8,     EMXXLX_IO_SPI, SPI_MRAM_PROTO(1S, 8S, 8S) },
	{ SNOR_PROTO_8_8_8_DTR, EMXXLX_IO_8D,  SPI_MRAM_PROTO(8D, 8D, 8D) },
};

/* One lane has two reads, with and without dummy cycles. */
static_assert(ARRAY_SIZE(emxxlx_nor_protocols) + 1 <= SPI_NOR_MAX_READS);

/* Return the interface that a value of %EMXXLX_CR_IO_MODE selects. An unlisted one means SPI. */
static const struct spi_mram_iface *emxxlx_nor_find_iface(u8 io_mode)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(emxxlx_ifaces); i++)
		if (emxxlx_ifaces[i].id == (io_mode | EMXXLX_IO_STROBE))
			return &emxxlx_ifaces[i];

	return &emxxlx_ifaces[0];
}

bool emxxlx_nor_is_spi(u8 io_mode)
{
	return emxxlx_nor_find_iface(io_mode)->id == EMXXLX_IO_SPI;
}

/*
 * Return the command of a list that has a protocol, and that takes dummy cycles or not; or NULL.
 * Only opcodes for four address bytes will do: they need no state that a boot ROM would trip over.
 */
static const struct spi_mram_variant *emxxlx_nor_find_variant(const struct spi_mram_variant *list,
							      struct spi_mram_proto phases,
							      bool dummy)
{
	const struct spi_mram_variant *variant;
	bool needs_dummy;

	for (variant = list; variant->mhz; variant++) {
		needs_dummy = !variant->mhz[EMXXLX_REV_1_4][0];
		if (variant->opcode_4b && needs_dummy == dummy &&
		    spi_mram_same_proto(variant->proto, phases))
			return variant;
	}

	return NULL;
}

/*
 * Dummy cycles go out in whole bytes. Where a boot ROM's count is not so, and the clock cannot
 * come down to that of 13h, the data is read on one lane and shifted into place.
 */
static bool emxxlx_nor_dummy_fits(struct spi_nor *nor, enum spi_nor_protocol proto,
				  unsigned int dummy)
{
	const struct spi_mem_quirks *quirks = spi_nor_quirks(nor);
	struct emxxlx_nor *chip = nor->params->part_data;

	if (!(dummy * spi_nor_get_protocol_addr_nbits(proto) % BITS_PER_BYTE))
		return true;
	if (proto != SNOR_PROTO_1_1_1 || dummy != chip->fixed_dummy)
		return false;
	if (!spi_nor_clock(nor)->fixed || spi_nor_max_hz(nor) <= EMXXLX_READ_MHZ * HZ_PER_MHZ)
		return false;

	return quirks->whole_read &&
	       (dummy <= SPI_MEM_SHORT_DUMMY || quirks->can & SPI_MEM_LONG_DUMMY);
}

/* Return the clock that the chip allows for a read with some dummy count, or 0. */
static u32 emxxlx_nor_read_hz(struct spi_nor *nor, const struct spi_mram_iface *iface,
			      const struct spi_mram_variant *variant, unsigned int dummy)
{
	enum emxxlx_revision revision = emxxlx_revision(nor->mtd.size);
	u8 mhz = variant->mhz[revision][dummy];

	/* With a fixed clock and a boot ROM's odd dummy count, 13h may be the only read left. */
	if (mhz && !dummy && revision == EMXXLX_REV_3_2)
		mhz = EMXXLX_READ_MHZ_3_2;

	return min(mhz, iface->mhz) * HZ_PER_MHZ;
}

/* Give @read the fewest dummy cycles that allow its best clock; that stays 0 if none fit. */
static void emxxlx_nor_choose_dummy(struct spi_nor *nor, const struct spi_mram_iface *iface,
				    const struct spi_mram_variant *variant,
				    struct spi_nor_mode *read)
{
	struct emxxlx_nor *chip = nor->params->part_data;
	unsigned int dummy;
	u32 hz;

	/* No count above the default allows a faster clock. */
	for (dummy = 0; dummy <= max_t(u32, chip->fixed_dummy, EMXXLX_DUMMY_DEFAULT); dummy++) {
		hz = emxxlx_nor_read_hz(nor, iface, variant, dummy);
		if (!hz || !emxxlx_nor_dummy_fits(nor, read->proto, dummy) ||
		    !spi_nor_supports_array_op(nor, SPI_MEM_DATA_IN, read->opcode, read->proto,
					       dummy))
			continue;

		read->top_hz = max(read->top_hz, hz);
		if (dummy && chip->fixed_dummy && dummy != chip->fixed_dummy)
			continue;

		hz = min(hz, spi_nor_max_hz(nor));
		if (hz > read->hz) {
			read->hz = hz;
			read->dummy = dummy;
		}
	}

	/* Fewer would not do, so only a controller that is known to fail is spared these. */
	if (read->dummy > SPI_MEM_SHORT_DUMMY)
		read->needs |= spi_nor_quirks(nor)->lacks & SPI_MEM_LONG_DUMMY;
}

/*
 * Only commands on eight lanes get the chip out of 8D. So unless the controller is known
 * to send them, @octal_io has to show that first; it is NULL if there is no such read.
 */
static void emxxlx_nor_describe_8d(struct spi_nor *nor, struct spi_nor_mode *read,
				   struct spi_nor_mode *octal_io)
{
	read->align = 2;
	read->needs |= SPI_MEM_OCTAL_DTR | SPI_MEM_REPEATED_OPCODE;

	if (spi_nor_quirks(nor)->can & SPI_MEM_ALL_LANES)
		read->has_pattern = true;
	else if (octal_io && !spi_nor_mode_blockers(nor, octal_io))
		read->after = octal_io;
	else
		read->needs |= SPI_MEM_ALL_LANES;
}

static unsigned int emxxlx_nor_blockers(struct spi_nor *nor, const struct spi_nor_mode *mode)
{
	struct emxxlx_nor *chip = nor->params->part_data;

	/* WP# acts only while opcodes go on one lane (Table 1). */
	if (mode->proto == SNOR_PROTO_8_8_8_DTR && chip->status & EMXXLX_SR_HARDWARE &&
	    !spi_nor_has_no_wp(nor))
		return SPI_NOR_BLOCKED_GUARD;

	return 0;
}

/* Fill in @read, and return whether the chip has such a read and the controller claims it. */
static bool emxxlx_nor_describe_read(struct spi_nor *nor,
				     const struct emxxlx_nor_protocol *protocol, bool dummy,
				     struct spi_nor_mode *read)
{
	const struct spi_mram_iface *iface = emxxlx_nor_find_iface(protocol->iface);
	const struct spi_mram_variant *variant;

	variant = emxxlx_nor_find_variant(iface->reads, protocol->phases, dummy);
	if (!variant)
		return false;

	*read = (struct spi_nor_mode) { variant->opcode_4b, protocol->proto, .align = 1 };
	emxxlx_nor_choose_dummy(nor, iface, variant, read);

	return read->hz;
}

static void emxxlx_nor_list_modes(struct spi_nor *nor)
{
	struct spi_nor_mode read, *entry, *octal_io = NULL;
	const struct emxxlx_nor_protocol *protocol;
	const struct spi_mram_variant *write;
	enum spi_nor_protocol proto;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(emxxlx_nor_protocols); i++) {
		protocol = &emxxlx_nor_protocols[i];
		proto = protocol->proto;

		write = emxxlx_nor_find_variant(emxxlx_nor_find_iface(protocol->iface)->writes,
						protocol->phases, false);
		if (write)
			spi_nor_add_write(nor, write->opcode_4b, proto);

		/* A chip in 8D takes no other write, so that read is of no use without its own. */
		if (proto == SNOR_PROTO_8_8_8_DTR &&
		    !spi_nor_supports_array_op(nor, SPI_MEM_DATA_OUT, write->opcode_4b, proto, 0))
			continue;

		if (emxxlx_nor_describe_read(nor, protocol, true, &read)) {
			if (proto == SNOR_PROTO_8_8_8_DTR)
				emxxlx_nor_describe_8d(nor, &read, octal_io);

			entry = spi_nor_add_read(nor, &read);
			if (proto == SNOR_PROTO_1_8_8)
				octal_io = entry;
		}

		/* At the same clock, a read without dummy cycles is the better one. */
		if (emxxlx_nor_describe_read(nor, protocol, false, &read))
			spi_nor_add_read(nor, &read);
	}
}

static int emxxlx_nor_enter(struct spi_nor *nor)
{
	const struct spi_nor_mode *read = spi_nor_current_read(nor);
	int ret;

	if (!spi_nor_keeps_bootable(nor) && read->dummy) {
		ret = emxxlx_nor_change_cr(nor, EMXXLX_CR_DUMMY, read->dummy);
		if (ret)
			return ret;
	}

	if (read == spi_nor_plain_read(nor) && read->dummy > SPI_MEM_SHORT_DUMMY &&
	    !(spi_nor_quirks(nor)->can & SPI_MEM_LONG_DUMMY)) {
		ret = spi_nor_set_clock(nor, read->hz);
		if (ret)
			return ret;

		return emxxlx_nor_check_long_dummy(nor);
	}

	if (read->proto == SNOR_PROTO_8_8_8_DTR)
		return emxxlx_nor_enter_8d(nor);

	return 0;
}

const struct spi_nor_mode_ops emxxlx_nor_mode_ops = {
	.list_modes = emxxlx_nor_list_modes,
	.blockers = emxxlx_nor_blockers,
	.enter = emxxlx_nor_enter,
	.leave = emxxlx_nor_leave_8d,
	.test_read = emxxlx_nor_test_read,
	.read_pattern = emxxlx_nor_read_pattern,
};
