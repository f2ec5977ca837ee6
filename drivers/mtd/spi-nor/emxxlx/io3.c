// SPDX-License-Identifier: GPL-2.0
/*
 * Everspin EMxxLX as NOR: finding out whether IO3 is RESET#.
 *
 * In the DFN package it is, so data on four lanes that ends low resets the chip (Table 2).
 * Turning the pin off would also disable the real RESET# of a BGA, and the ID does not give
 * the package. So the pin is turned off only after a trial has reset the chip.
 */

#include "emxxlx.h"

#define EMXXLX_OP_NONE	0xff

static bool emxxlx_reset_pin_is_on(struct mnor *m)
{
	struct emxxlx *chip = m->priv;

	return chip->vcr[EMXXLX_CR_MISC] & EMXXLX_MISC_RESET_PIN;
}

/* The setup that follows the reset gives this to the chip. */
static void emxxlx_drop_reset_pin(struct mnor *m)
{
	struct emxxlx *chip = m->priv;

	dev_info(m->nor.dev, "IO3 resets the chip, as on the DFN package; turning reset-pin off\n");
	chip->vcr[EMXXLX_CR_MISC] &= ~EMXXLX_MISC_RESET_PIN;
}

/**
 * emxxlx_try_io3() - send zeros on four lanes, after an opcode that means nothing
 * @m: the flash, which has been set up
 *
 * Return: 0, 1 if that has reset the chip, or a negative error code.
 */
int emxxlx_try_io3(struct mnor *m)
{
	struct mnor_cmd cmd = { EMXXLX_OP_NONE, SPI_MEM_DATA_OUT };
	struct spi_nor *nor = &m->nor;
	u8 zero = 0;
	int ret;

	if (m->wp || !emxxlx_reset_pin_is_on(m) || !mnor_can_send(nor, SNOR_PROTO_1_1_4, cmd))
		return 0;

	nor->reg_proto = SNOR_PROTO_1_1_4;
	ret = mnor_exec(nor, cmd, 0, &zero, 1);
	nor->reg_proto = SNOR_PROTO_1_1_1;
	if (ret)
		return ret;

	ret = emxxlx_check(m, false);
	if (ret != -EPROTO)
		return ret;
	emxxlx_drop_reset_pin(m);

	return 1;
}

/* The same with a read, for a board that declares four lanes only towards the host. */
int emxxlx_vet_read(struct mnor *m, s64 low_io3)
{
	struct emxxlx *chip = m->priv;
	u8 byte;
	int ret;

	if (mnor_lanes(m->modes.read) != 4 || !emxxlx_reset_pin_is_on(m))
		return 0;

	/* With no byte to try it on, assume the worst. */
	if (low_io3 < 0)
		return emxxlx_change_cr(m, EMXXLX_CR_MISC,
					chip->vcr[EMXXLX_CR_MISC] & ~EMXXLX_MISC_RESET_PIN);

	ret = mnor_read_data(m, low_io3, 1, &byte);
	if (ret < 0)
		return ret;

	ret = emxxlx_check(m, false);
	if (ret == -EPROTO)
		emxxlx_drop_reset_pin(m);

	return ret;
}
