// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the tuning pattern, which even a blank chip can show. */

#include "emxxlx.h"

static_assert(EMXXLX_PATTERN_LEN == SPI_NOR_PATTERN_LEN);

static int emxxlx_nor_read_pattern_at(struct spi_nor *nor, u8 dummy, u32 addr, u8 *buf, u32 len)
{
	struct spi_mem_op op;

	op = spi_nor_array_op(nor, SPI_MEM_DATA_IN, EMXXLX_OP_READ_PATTERN, nor->reg_proto, dummy);
	if (nor->reg_proto == SNOR_PROTO_1_1_1)
		op.addr.nbytes = emxxlx_nor_addr_len(nor);

	return spi_nor_read_with_op(nor, op, addr, buf, len);
}

/* The tuning pattern is read like the array, with the same dummy cycles (section 19). */
int emxxlx_nor_read_pattern(struct spi_nor *nor, u8 *pattern)
{
	u8 dummy = nor->read_dummy;
	int ret;

	/* 13h has none, and so has left the register as it was. */
	if (!dummy) {
		dummy = BITS_PER_BYTE;
		ret = emxxlx_nor_change_cr(nor, EMXXLX_CR_DUMMY, dummy);
		if (ret)
			return ret;
	}

	return emxxlx_nor_read_pattern_at(nor, dummy, 0, pattern, EMXXLX_PATTERN_LEN);
}

/*
 * No other read can check the plain one. If the controller sends too few dummy cycles,
 * it starts with bytes that the chip has not driven, so two reads that overlap disagree.
 */
int emxxlx_nor_check_long_dummy(struct spi_nor *nor)
{
	u8 whole[EMXXLX_PATTERN_LEN], rest[EMXXLX_PATTERN_LEN / 2], dummy = nor->read_dummy;
	int ret;

	ret = emxxlx_nor_read_pattern_at(nor, dummy, 0, whole, sizeof(whole));
	if (ret)
		return ret;

	ret = emxxlx_nor_read_pattern_at(nor, dummy, 2, rest, sizeof(rest));
	if (ret)
		return ret;

	if (memchr_inv(whole, whole[0], sizeof(whole)) && !memcmp(whole + 2, rest, sizeof(rest)))
		return 0;

	dev_err(nor->dev, "the controller does not send %u dummy cycles; lower spi-max-frequency to %u MHz\n",
		dummy, EMXXLX_READ_MHZ);

	return -EOPNOTSUPP;
}
