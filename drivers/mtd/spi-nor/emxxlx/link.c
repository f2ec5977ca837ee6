// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: giving the chip its volatile settings, and taking them back. */

#include "../align/align.h"
#include "emxxlx.h"

/* Read a mask of registers, each into its place in @values. */
static int emxxlx_nor_read_crs(struct spi_nor *nor, u8 opcode, unsigned long regs, u8 *values)
{
	unsigned int reg;
	int ret;

	for_each_set_bit(reg, &regs, EMXXLX_NR_VCRS) {
		ret = emxxlx_nor_read_cr(nor, opcode, reg);
		if (ret < 0)
			return ret;
		values[reg] = ret;
	}

	return 0;
}

/* A boot ROM expects the stored settings, whatever a boot loader has made of them. */
static int emxxlx_nor_learn_boot_settings(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->part_data;
	u8 stored[EMXXLX_NR_VCRS];
	int ret;

	ret = emxxlx_nor_read_crs(nor, EMXXLX_OP_READ_NVCR,
				  BIT(EMXXLX_CR_IO_MODE) | BIT(EMXXLX_CR_DUMMY) |
				  BIT(EMXXLX_CR_ADDRESS) | BIT(EMXXLX_CR_WRAP), stored);
	if (ret)
		return ret;

	if (!emxxlx_nor_is_spi(stored[EMXXLX_CR_IO_MODE])) {
		dev_err(nor->dev, "with broken-flash-reset the chip has to boot in plain SPI; use spi-mram\n");
		return -EOPNOTSUPP;
	}

	/* A value that the datasheet does not list stands for the default, and is not copied. */
	chip->fixed_dummy = emxxlx_dummy_cycles(nor->mtd.size, stored[EMXXLX_CR_DUMMY]);
	if (chip->fixed_dummy == stored[EMXXLX_CR_DUMMY])
		emxxlx_nor_want_cr(nor, EMXXLX_CR_DUMMY, chip->fixed_dummy);

	if (stored[EMXXLX_CR_WRAP] >= EMXXLX_WRAP_16_BYTES &&
	    stored[EMXXLX_CR_WRAP] != EMXXLX_WRAP_NONE) {
		emxxlx_nor_want_cr(nor, EMXXLX_CR_WRAP, stored[EMXXLX_CR_WRAP]);
		spi_nor_set_read_boundary(nor, 16);
	}

	if (stored[EMXXLX_CR_ADDRESS] != EMXXLX_ADDRESS_4_BYTES)
		stored[EMXXLX_CR_ADDRESS] = EMXXLX_ADDRESS_3_BYTES;
	emxxlx_nor_want_cr(nor, EMXXLX_CR_ADDRESS, stored[EMXXLX_CR_ADDRESS]);

	return emxxlx_nor_configure(nor, BIT(EMXXLX_CR_ADDRESS));
}

/* Learn what a boot loader has set, and the driver has no use of its own for. */
static int emxxlx_nor_learn(struct spi_nor *nor)
{
	u8 found[EMXXLX_NR_VCRS];
	int ret;

	ret = emxxlx_nor_read_crs(nor, EMXXLX_OP_READ_VCR,
				  BIT(EMXXLX_CR_DRIVE) | BIT(EMXXLX_CR_DELAY) |
				  BIT(EMXXLX_CR_MISC), found);
	if (ret)
		return ret;

	/* The driver needs erases that leave FFh, and writes that do not wrap at a page. */
	found[EMXXLX_CR_MISC] |= EMXXLX_MISC_ERASE_TO_1 | EMXXLX_MISC_NO_PAGES;
	emxxlx_nor_want_cr(nor, EMXXLX_CR_MISC, found[EMXXLX_CR_MISC] | EMXXLX_MISC_RESERVED);
	emxxlx_nor_want_cr(nor, EMXXLX_CR_DRIVE, found[EMXXLX_CR_DRIVE]);
	emxxlx_nor_want_cr(nor, EMXXLX_CR_DELAY, found[EMXXLX_CR_DELAY]);

	if (spi_nor_keeps_bootable(nor)) {
		ret = emxxlx_nor_learn_boot_settings(nor);
		if (ret)
			return ret;
	}

	return emxxlx_nor_check(nor, false);
}

/* Learn enough to write registers: their address length, and whether the strobe is off. */
static int emxxlx_nor_learn_framing(struct spi_nor *nor)
{
	int ret;

	emxxlx_nor_want_defaults(nor);
	spi_nor_set_read_boundary(nor, EMXXLX_DIE_SIZE);

	/* Only one die has given the ID, and the others may be in any protocol. */
	ret = emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_DISABLE);
	if (ret == -EPROTO)
		ret = spi_nor_find(nor);
	if (ret)
		return ret;

	ret = emxxlx_nor_wait_and_clear(nor);
	if (ret < 0)
		return ret;
	if (ret & EMXXLX_FSR_ADDR4)
		emxxlx_nor_want_cr(nor, EMXXLX_CR_ADDRESS, EMXXLX_ADDRESS_4_BYTES);

	ret = emxxlx_nor_read_cr(nor, EMXXLX_OP_READ_VCR, EMXXLX_CR_IO_MODE);
	if (ret < 0)
		return ret;
	if (ret == (EMXXLX_IO_SPI & ~EMXXLX_IO_STROBE))
		emxxlx_nor_want_cr(nor, EMXXLX_CR_IO_MODE, ret);

	return 0;
}

/*
 * Open the latches and set the marker. Any write may put all registers in force (section 5.4),
 * so those that decide how a command is framed come before it.
 */
static int emxxlx_nor_begin_setup(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = emxxlx_nor_configure(nor, BIT(EMXXLX_CR_IO_MODE));
	if (ret)
		return ret;

	ret = emxxlx_nor_configure(nor, BIT(EMXXLX_CR_ADDRESS));
	if (ret)
		return ret;

	return emxxlx_nor_set_marker(nor);
}

/* Close the latches, and report what the chip has to say of its state. */
static int emxxlx_nor_end_setup(struct spi_nor *nor, bool first)
{
	struct emxxlx_nor *chip = nor->params->part_data;
	int events, ret;

	ret = emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_DISABLE);
	if (ret)
		return ret;

	events = emxxlx_nor_read_cr(nor, EMXXLX_OP_READ_VCR, EMXXLX_CR_INT_STATUS);
	if (events < 0)
		return events;

	ret = emxxlx_nor_read_protection(nor);
	if (ret)
		return ret;

	ret = emxxlx_nor_check(nor, false);
	if (ret)
		return ret;

	if (events & EMXXLX_INT_POWER_ON_ERROR)
		dev_warn(nor->dev, "the chip flags a power-on error; check its contents\n");
	if (first && chip->dies_differ)
		dev_warn(nor->dev, "the dies differ in their protection; write protected_range\n");

	return 0;
}

static int emxxlx_nor_set_registers(struct spi_nor *nor, bool first)
{
	unsigned long regs = BIT(EMXXLX_CR_DRIVE) | BIT(EMXXLX_CR_DELAY) |
			     BIT(EMXXLX_CR_XIP) | BIT(EMXXLX_CR_WRAP) | BIT(EMXXLX_CR_MISC);
	int ret;

	if (first)
		ret = emxxlx_nor_learn_framing(nor);
	else
		ret = emxxlx_nor_wait_and_clear(nor);
	if (ret < 0)
		return ret;

	ret = emxxlx_nor_begin_setup(nor);
	if (ret)
		return ret;

	if (first) {
		ret = emxxlx_nor_learn(nor);
		if (ret)
			return ret;
	}

	/* Otherwise the dummy cycles come with the read. */
	if (spi_nor_keeps_bootable(nor))
		regs |= BIT(EMXXLX_CR_DUMMY);

	ret = emxxlx_nor_configure(nor, regs);
	if (ret)
		return ret;

	return emxxlx_nor_end_setup(nor, first);
}

static int emxxlx_nor_setup(struct spi_nor *nor, bool first)
{
	int ret;

	ret = emxxlx_nor_set_registers(nor, first);
	if (ret || !first)
		return ret;

	ret = emxxlx_nor_try_io3(nor);
	if (ret <= 0)
		return ret;

	/* The trial has reset the chip. */
	ret = spi_nor_find(nor);
	if (ret)
		return ret;

	return emxxlx_nor_set_registers(nor, false);
}

/* Return the chip to its stored settings. */
int emxxlx_nor_release(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_nor_wait_and_clear(nor);
	if (ret < 0)
		return ret;

	return emxxlx_nor_reset(nor);
}

const struct spi_nor_recovery_ops emxxlx_nor_recovery_ops = {
	.setup = emxxlx_nor_setup,
	.check = emxxlx_nor_check,
	.release = emxxlx_nor_release,
};
