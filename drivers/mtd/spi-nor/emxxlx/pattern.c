// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the tuning pattern, which even a blank chip can show. */

#include "emxxlx.h"

#define EMXXLX_OP_READ_PATTERN	0xf1

static int emxxlx_read_pattern_at(struct mnor *m, u8 dummy, u32 addr, u8 *buf, u32 len)
{
	struct spi_nor *nor = &m->nor;
	struct spi_mem_op op;

	op = mnor_array_op(nor, SPI_MEM_DATA_IN, EMXXLX_OP_READ_PATTERN, nor->reg_proto, dummy);
	if (nor->reg_proto == SNOR_PROTO_1_1_1)
		op.addr.nbytes = emxxlx_addr_len(m);

	return mnor_read_by_op(nor, op, addr, buf, len);
}

/* The tuning pattern is read like the array, with the same dummy cycles (section 19). */
int emxxlx_read_pattern(struct mnor *m, u8 *pattern)
{
	u8 dummy = m->nor.read_dummy;
	int ret;

	/* 13h has none, and so has left the register as it was. */
	if (!dummy) {
		dummy = EMXXLX_DUMMY_ONE_BYTE;
		ret = emxxlx_change_cr(m, EMXXLX_CR_DUMMY, dummy);
		if (ret)
			return ret;
	}

	return emxxlx_read_pattern_at(m, dummy, 0, pattern, MNOR_PATTERN_LEN);
}

/*
 * No other read vouches for the plain one. If the controller sends too few dummy cycles,
 * it starts with bytes that the chip has not driven, so two reads that overlap disagree.
 */
int emxxlx_check_long_dummy(struct mnor *m)
{
	u8 whole[MNOR_PATTERN_LEN], rest[MNOR_PATTERN_LEN / 2], dummy = m->nor.read_dummy;
	int ret;

	ret = emxxlx_read_pattern_at(m, dummy, 0, whole, sizeof(whole));
	if (ret)
		return ret;

	ret = emxxlx_read_pattern_at(m, dummy, 2, rest, sizeof(rest));
	if (ret)
		return ret;

	if (memchr_inv(whole, whole[0], sizeof(whole)) && !memcmp(whole + 2, rest, sizeof(rest)))
		return 0;

	dev_err(m->nor.dev, "the controller does not send %u dummy cycles; lower spi-max-frequency to 60 MHz\n",
		dummy);

	return -EOPNOTSUPP;
}
