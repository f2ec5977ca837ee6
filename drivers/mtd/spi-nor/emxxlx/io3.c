// SPDX-License-Identifier: GPL-2.0
/*
 * Everspin EMxxLX as NOR: finding out whether IO3 is RESET#.
 *
 * In the DFN package it is, so data on four lanes that ends low resets the chip (Table 2).
 * Turning the pin off would also disable the real RESET# of a BGA, and the ID does not give
 * the package. So the pin is turned off only after a trial has reset the chip.
 */

#include "emxxlx.h"

static bool emxxlx_nor_reset_pin_is_on(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->part_data;

	return chip->vcr[EMXXLX_CR_MISC] & EMXXLX_MISC_RESET_PIN;
}

/* The setup that follows the reset gives this to the chip. */
static void emxxlx_nor_drop_reset_pin(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->part_data;

	dev_info(nor->dev, "IO3 resets the chip, as on the DFN package; turning reset-pin off\n");
	emxxlx_nor_want_cr(nor, EMXXLX_CR_MISC, chip->vcr[EMXXLX_CR_MISC] & ~EMXXLX_MISC_RESET_PIN);
}

/**
 * emxxlx_nor_try_io3() - send zeros on four lanes, after an opcode that means nothing
 * @nor: the flash, which has been set up
 *
 * Return: 0, 1 if that has reset the chip, or a negative error code.
 */
int emxxlx_nor_try_io3(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_NONE, SPI_MEM_DATA_OUT };
	u8 zero = 0;
	int ret;

	if (spi_nor_has_wp_gpio(nor) || !emxxlx_nor_reset_pin_is_on(nor) ||
	    !spi_nor_supports_cmd(nor, SNOR_PROTO_1_1_4, cmd))
		return 0;

	nor->reg_proto = SNOR_PROTO_1_1_4;
	ret = spi_nor_exec(nor, cmd, 0, &zero, 1);
	nor->reg_proto = SNOR_PROTO_1_1_1;
	if (ret)
		return ret;

	ret = emxxlx_nor_check(nor, false);
	if (ret != -EPROTO)
		return ret;
	emxxlx_nor_drop_reset_pin(nor);

	return 1;
}

/* The same with a read, for a board that declares four lanes only towards the host. */
int emxxlx_nor_test_read(struct spi_nor *nor, s64 low_io3)
{
	struct emxxlx_nor *chip = nor->params->part_data;
	u8 byte;
	int ret;

	if (spi_nor_mode_lanes(spi_nor_current_read(nor)) != 4 || !emxxlx_nor_reset_pin_is_on(nor))
		return 0;

	/* With no byte to try it on, assume the worst. */
	if (low_io3 < 0)
		return emxxlx_nor_change_cr(nor, EMXXLX_CR_MISC,
					    chip->vcr[EMXXLX_CR_MISC] & ~EMXXLX_MISC_RESET_PIN);

	ret = spi_nor_read_once(nor, low_io3, 1, &byte);
	if (ret < 0)
		return ret;

	ret = emxxlx_nor_check(nor, false);
	if (ret == -EPROTO)
		emxxlx_nor_drop_reset_pin(nor);

	return ret;
}
