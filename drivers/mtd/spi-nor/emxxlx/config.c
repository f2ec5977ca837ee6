// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the configuration registers, and the marker that a reset clears. */

#include "emxxlx.h"

/* This driver starts no CRC, so allowing its interrupt has no effect. Every reset masks it. */
#define EMXXLX_MARKER		EMXXLX_INT_CRC_DONE

/* Take every register to be as delivered, until the driver learns or decides otherwise. */
void emxxlx_nor_want_defaults(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->part_data;

	memset(chip->vcr, U8_MAX, sizeof(chip->vcr));
}

/* Record the value that emxxlx_nor_configure() is to give a register. This sends nothing. */
void emxxlx_nor_want_cr(struct spi_nor *nor, u8 reg, u8 value)
{
	struct emxxlx_nor *chip = nor->params->part_data;

	chip->vcr[reg] = value;
}

/* Return a register of the selected die, in SPI. */
int emxxlx_nor_read_cr(struct spi_nor *nor, u8 opcode, u8 reg)
{
	struct spi_nor_cmd cmd = { opcode, SPI_MEM_DATA_IN, emxxlx_nor_addr_len(nor) };
	u8 value;
	int ret;

	ret = spi_nor_exec(nor, cmd, reg, &value, 1);
	if (ret)
		return ret;

	return value;
}

/* The write latch is open. In 8D, the value also goes to the next register. */
int emxxlx_nor_send_cr(struct spi_nor *nor, u8 addr_len, u8 reg, u8 value)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT,
				spi_nor_protocol_is_dtr(nor->reg_proto) ? 4 : addr_len };

	return spi_nor_exec(nor, cmd, reg, &value, 1);
}

/*
 * Until register 5 is right on every die, any write may load another address length
 * (section 5.4). These commands have no address, and set the length for all.
 */
static int emxxlx_nor_read_vcr(struct spi_nor *nor, u8 reg)
{
	u8 opcode = emxxlx_nor_addr_len(nor) == 4 ? EMXXLX_OP_ENTER_ADDR4 : EMXXLX_OP_EXIT_ADDR4;
	int ret;

	if (reg == EMXXLX_CR_IO_MODE || reg == EMXXLX_CR_ADDRESS) {
		ret = spi_nor_send_opcode(nor, opcode);
		if (ret)
			return ret;
	}

	ret = emxxlx_nor_read_cr(nor, EMXXLX_OP_READ_VCR, reg);
	if (ret >= 0 && reg == EMXXLX_CR_MISC)
		ret |= EMXXLX_MISC_RESERVED;

	return ret;
}

static int emxxlx_nor_configure_one(struct spi_nor *nor, u8 reg)
{
	bool is_analog = reg == EMXXLX_CR_DRIVE || reg == EMXXLX_CR_DELAY;
	struct emxxlx_nor *chip = nor->params->part_data;
	u8 value = chip->vcr[reg];
	int ret;

	ret = emxxlx_nor_read_vcr(nor, reg);
	if (ret < 0)
		return ret;

	/* After a JESD252 reset the others act as FFh, whatever they read (section 18.3). */
	if (ret == value && (value == U8_MAX || is_analog))
		return 0;

	ret = emxxlx_nor_send_cr(nor, emxxlx_nor_addr_len(nor), reg, value);
	if (ret)
		return ret;

	ret = emxxlx_nor_read_vcr(nor, reg);
	if (ret < 0)
		return ret;

	return ret == value ? 0 : -EPROTO;
}

/* Give a mask of registers their values from &emxxlx_nor.vcr, in SPI and with the latches open. */
int emxxlx_nor_configure(struct spi_nor *nor, unsigned long regs)
{
	unsigned int die = emxxlx_nr_dies(nor->mtd.size), reg;
	int ret;

	/* Each die has its own copy, which a write to another may or may not reach. */
	while (die--) {
		ret = emxxlx_nor_select_die(nor, die);
		if (ret)
			return ret;

		for_each_set_bit(reg, &regs, EMXXLX_NR_VCRS) {
			ret = emxxlx_nor_configure_one(nor, reg);
			if (ret)
				return ret;
		}
	}

	return 0;
}

/* Change one register of a chip that has been set up, in SPI. */
int emxxlx_nor_change_cr(struct spi_nor *nor, u8 reg, u8 value)
{
	int ret;

	emxxlx_nor_want_cr(nor, reg, value);

	ret = emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = emxxlx_nor_configure(nor, BIT(reg));
	if (ret)
		return ret;

	return emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_DISABLE);
}

/* In SPI, with the latches open. A CRC that an earlier driver ran must not pull INT# low. */
int emxxlx_nor_set_marker(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_nor_send_cr(nor, emxxlx_nor_addr_len(nor), EMXXLX_CR_INT_STATUS,
				 EMXXLX_INT_CRC_DONE);
	if (ret)
		return ret;

	return emxxlx_nor_send_cr(nor, emxxlx_nor_addr_len(nor), EMXXLX_CR_INT_MASK, EMXXLX_MARKER);
}

/* Eight lanes that nobody drives can spell any byte, but not a different one after it. */
static int emxxlx_nor_check_marker_8d(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_READ_VCR, SPI_MEM_DATA_IN, 4 };
	struct {
		u8 undefined;
		u8 mask;
		u8 status;
	} regs = { };
	int ret;

	ret = spi_nor_exec_partial(nor, cmd, EMXXLX_CR_INT_MASK - 1, &regs, sizeof(regs));
	if (ret < 0)
		return ret;

	return regs.mask == EMXXLX_MARKER && regs.status != EMXXLX_MARKER ? 0 : -EPROTO;
}

/* Return -EPROTO if the chip has been reset since emxxlx_nor_set_marker(). */
int emxxlx_nor_check_marker(struct spi_nor *nor)
{
	int ret;

	if (nor->reg_proto == SNOR_PROTO_8_8_8_DTR)
		return emxxlx_nor_check_marker_8d(nor);

	ret = emxxlx_nor_read_cr(nor, EMXXLX_OP_READ_VCR, EMXXLX_CR_INT_MASK);
	if (ret < 0)
		return ret;

	return ret == EMXXLX_MARKER ? 0 : -EPROTO;
}
