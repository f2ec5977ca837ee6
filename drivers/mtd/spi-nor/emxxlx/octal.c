// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: entering 8D, and getting out of it on any controller. */

#include "emxxlx.h"

/* Section 5.4 has a register write reach all dies. If it does not, 8D is left to fail its proof. */
static int emxxlx_nor_check_other_dies(struct spi_nor *nor)
{
	unsigned int die = emxxlx_nr_dies(nor->mtd.size);
	int ret = 0, select;

	if (die == 1)
		return 0;

	while (!ret && --die) {
		ret = emxxlx_nor_send_die(nor, die);
		if (!ret)
			ret = emxxlx_nor_check_marker(nor);
	}

	/* Die 0 is selected again, whatever the others have said. */
	select = emxxlx_nor_send_die(nor, 0);
	if (ret)
		return ret;

	return select;
}

/* Switch from SPI to 8D. After an error, the latch is still open for emxxlx_nor_leave_8d(). */
int emxxlx_nor_enter_8d(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = emxxlx_nor_send_cr(nor, emxxlx_nor_addr_len(nor), EMXXLX_CR_IO_MODE, EMXXLX_IO_8D);
	nor->reg_proto = SNOR_PROTO_8_8_8_DTR;
	if (ret)
		return ret;

	/* A quad-only part stays in SPI, and a controller may then time out on the strobe. */
	if (emxxlx_nor_answers(nor) <= 0)
		return -EPROTO;

	ret = emxxlx_nor_check_other_dies(nor);
	if (ret)
		return ret;

	/* Some controllers send an opcode that has no data on one lane. */
	ret = spi_nor_send_opcode(nor, EMXXLX_OP_WRITE_DISABLE);
	if (ret)
		return ret;

	ret = spi_nor_read_byte(nor, EMXXLX_OP_READ_SR);
	if (ret < 0)
		return ret;
	if (ret & EMXXLX_SR_WEL)
		return -EPROTO;

	return emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_DISABLE);
}

/*
 * The chip may be in 8D, on a controller that garbles it. No step depends on the one
 * before, so errors are ignored; a chip that is back in SPI makes nothing of the rest.
 */
void emxxlx_nor_leave_8d(struct spi_nor *nor)
{
	/* To a chip in 8D, each byte at single rate is a pair: four of address, two of data. */
	struct spi_nor_cmd single_rate = { EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT, 2 };
	u8 io_mode = EMXXLX_IO_SPI;

	if (nor->reg_proto != SNOR_PROTO_8_8_8_DTR)
		return;

	spi_nor_lower_clock(nor);
	emxxlx_nor_send_cr(nor, 4, EMXXLX_CR_IO_MODE, io_mode);

	nor->reg_proto = SNOR_PROTO_8_8_8;
	if (spi_nor_supports_proto(nor, nor->reg_proto))
		spi_nor_exec(nor, single_rate, EMXXLX_CR_IO_MODE, &io_mode, 1);

	/* A reset in 8D works with the latch closed too. One in SPI undoes any garbled write. */
	nor->reg_proto = SNOR_PROTO_8_8_8_DTR;
	emxxlx_nor_reset(nor);
	nor->reg_proto = SNOR_PROTO_1_1_1;
	if (emxxlx_nor_answers(nor) > 0)
		emxxlx_nor_reset(nor);
}
