// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: entering 8D, and getting out of it on any controller. */

#include "emxxlx.h"

/* Section 5.4 has a register write reach all dies. If it does not, 8D is left to fail its proof. */
static int emxxlx_check_other_dies(struct mnor *m)
{
	unsigned int die = emxxlx_dies(&m->nor);
	int ret = 0, select;

	if (die == 1)
		return 0;

	while (!ret && --die) {
		ret = emxxlx_send_die(&m->nor, die);
		if (!ret)
			ret = emxxlx_check_marker(m);
	}
	select = emxxlx_send_die(&m->nor, 0);

	return ret ?: select;
}

/* Switch from SPI to 8D. After an error, the latch is still open for emxxlx_leave(). */
int emxxlx_enter_8d(struct mnor *m)
{
	struct spi_nor *nor = &m->nor;
	int ret;

	ret = emxxlx_all_dies(nor, SPINOR_OP_WREN);
	if (ret)
		return ret;

	ret = emxxlx_send_cr(nor, emxxlx_addr_len(m), EMXXLX_CR_IO_MODE, EMXXLX_IO_8D);
	nor->reg_proto = SNOR_PROTO_8_8_8_DTR;
	if (ret)
		return ret;

	/* A quad-only part stays in SPI, and a controller may then time out on the strobe. */
	if (emxxlx_answers(nor) <= 0)
		return -EPROTO;

	ret = emxxlx_check_other_dies(m);
	if (ret)
		return ret;

	/* Some controllers send an opcode that has no data on one lane. */
	ret = mnor_command(nor, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	ret = mnor_read_reg(nor, SPINOR_OP_RDSR);
	if (ret < 0)
		return ret;
	if (ret & SR_WEL)
		return -EPROTO;

	return emxxlx_all_dies(nor, SPINOR_OP_WRDI);
}

/*
 * The chip may be in 8D, on a controller that garbles it. No step depends on the one
 * before, so errors are ignored; a chip that is back in SPI makes nothing of the rest.
 */
void emxxlx_leave(struct mnor *m)
{
	/* To a chip in 8D, each byte at single rate is a pair: four of address, two of data. */
	struct mnor_cmd single_rate = { EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT, 2 };
	struct spi_nor *nor = &m->nor;
	u8 io_mode = EMXXLX_IO_SPI;

	if (nor->reg_proto != SNOR_PROTO_8_8_8_DTR)
		return;

	mnor_set_clock(m, min_t(u32, mnor_hz(m), MNOR_SPI_MAX_HZ));
	emxxlx_send_cr(nor, 4, EMXXLX_CR_IO_MODE, io_mode);

	nor->reg_proto = SNOR_PROTO_8_8_8;
	if (mnor_can_speak(nor, nor->reg_proto))
		mnor_exec(nor, single_rate, EMXXLX_CR_IO_MODE, &io_mode, 1);

	/* The first is for a closed latch; the second undoes what a garbled write has set. */
	nor->reg_proto = SNOR_PROTO_8_8_8_DTR;
	emxxlx_reset(nor);
	nor->reg_proto = SNOR_PROTO_1_1_1;
	if (emxxlx_answers(nor) > 0)
		emxxlx_reset(nor);
}
