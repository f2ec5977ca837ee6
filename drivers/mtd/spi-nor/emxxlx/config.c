// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the configuration registers, and the marker that a reset clears. */

#include "emxxlx.h"

/* This driver starts no CRC, so allowing its interrupt has no effect. Every reset masks it. */
#define EMXXLX_MARKER		EMXXLX_INT_CRC

/* Return a register of the selected die, in SPI. */
int emxxlx_read_cr(struct mnor *m, u8 opcode, u8 reg)
{
	struct mnor_cmd cmd = { opcode, SPI_MEM_DATA_IN, emxxlx_addr_len(m) };
	u8 value;
	int ret;

	ret = mnor_exec(&m->nor, cmd, reg, &value, 1);
	if (ret)
		return ret;

	return value;
}

/* The write latch is open. In 8D, the value also goes to the next register. */
int emxxlx_send_cr(struct spi_nor *nor, u8 addr_len, u8 reg, u8 value)
{
	struct mnor_cmd cmd = { EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT,
				spi_nor_protocol_is_dtr(nor->reg_proto) ? 4 : addr_len };

	return mnor_exec(nor, cmd, reg, &value, 1);
}

/*
 * Until register 5 is right on every die, any write may load another address length
 * (section 5.4). These commands have no address, and set the length for all.
 */
static int emxxlx_read_vcr(struct mnor *m, u8 reg)
{
	u8 opcode = emxxlx_addr_len(m) == 4 ? SPINOR_OP_EN4B : SPINOR_OP_EX4B;
	int ret;

	if (reg == EMXXLX_CR_IO_MODE || reg == EMXXLX_CR_ADDR_MODE) {
		ret = mnor_command(&m->nor, opcode);
		if (ret)
			return ret;
	}

	ret = emxxlx_read_cr(m, EMXXLX_OP_READ_VCR, reg);
	if (ret >= 0 && reg == EMXXLX_CR_MISC)
		ret |= EMXXLX_MISC_RESERVED;

	return ret;
}

static int emxxlx_configure_one(struct mnor *m, u8 reg)
{
	bool is_analog = reg == EMXXLX_CR_DRIVE || reg == EMXXLX_CR_STROBE_DELAY;
	struct emxxlx *chip = m->priv;
	u8 value = chip->vcr[reg];
	int ret;

	ret = emxxlx_read_vcr(m, reg);
	if (ret < 0)
		return ret;

	/* After a JESD252 reset the others act as FFh, whatever they read (section 18.3). */
	if (ret == value && (value == U8_MAX || is_analog))
		return 0;

	ret = emxxlx_send_cr(&m->nor, emxxlx_addr_len(m), reg, value);
	if (ret)
		return ret;

	ret = emxxlx_read_vcr(m, reg);
	if (ret < 0)
		return ret;

	return ret == value ? 0 : -EPROTO;
}

/* Give a mask of registers their values from &emxxlx.vcr, in SPI and with the latches open. */
int emxxlx_configure(struct mnor *m, unsigned long regs)
{
	unsigned int die = emxxlx_dies(&m->nor), reg;
	int ret;

	/* Each die has its own copy, which a write to another may or may not reach. */
	while (die--) {
		ret = emxxlx_select_die(&m->nor, die);
		if (ret)
			return ret;

		for_each_set_bit(reg, &regs, EMXXLX_NR_CRS) {
			ret = emxxlx_configure_one(m, reg);
			if (ret)
				return ret;
		}
	}

	return 0;
}

/* Change one register of a chip that has been set up, in SPI. */
int emxxlx_change_cr(struct mnor *m, u8 reg, u8 value)
{
	struct emxxlx *chip = m->priv;
	int ret;

	chip->vcr[reg] = value;

	ret = emxxlx_all_dies(&m->nor, SPINOR_OP_WREN);
	if (ret)
		return ret;

	ret = emxxlx_configure(m, BIT(reg));
	if (ret)
		return ret;

	return emxxlx_all_dies(&m->nor, SPINOR_OP_WRDI);
}

/* In SPI, with the latches open. A CRC that an earlier driver ran must not pull INT# low. */
int emxxlx_set_marker(struct mnor *m)
{
	int ret;

	ret = emxxlx_send_cr(&m->nor, emxxlx_addr_len(m), EMXXLX_CR_INT_STATUS, EMXXLX_INT_CRC);
	if (ret)
		return ret;

	return emxxlx_send_cr(&m->nor, emxxlx_addr_len(m), EMXXLX_CR_INT_MASK, EMXXLX_MARKER);
}

/* Eight lanes that nobody drives can spell any byte, but not a different one after it. */
static int emxxlx_check_marker_8d(struct mnor *m)
{
	struct mnor_cmd cmd = { EMXXLX_OP_READ_VCR, SPI_MEM_DATA_IN, 4 };
	struct {
		u8 undefined;
		u8 mask;
		u8 status;
	} regs = { };
	int ret;

	ret = mnor_exec_some(&m->nor, cmd, EMXXLX_CR_INT_MASK - 1, &regs, sizeof(regs));
	if (ret < 0)
		return ret;

	return regs.mask == EMXXLX_MARKER && regs.status != EMXXLX_MARKER ? 0 : -EPROTO;
}

/* Return -EPROTO if the chip has been reset since emxxlx_set_marker(). */
int emxxlx_check_marker(struct mnor *m)
{
	int ret;

	if (m->nor.reg_proto == SNOR_PROTO_8_8_8_DTR)
		return emxxlx_check_marker_8d(m);

	ret = emxxlx_read_cr(m, EMXXLX_OP_READ_VCR, EMXXLX_CR_INT_MASK);
	if (ret < 0)
		return ret;

	return ret == EMXXLX_MARKER ? 0 : -EPROTO;
}
