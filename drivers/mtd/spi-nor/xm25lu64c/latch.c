// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: the write latch, and reading the status registers.
 *
 * A reset always closes the latch, and a lane that nobody drives cannot spell an open latch
 * beside a clear BUSY. So what is read while the latch stays open has come from a working chip.
 */

#include <linux/bitfield.h>

#include "xmc.h"

/* The chip has closed its latch, or is about to. */
void xmc_forget_latch(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;

	chip->armed = false;
}

/* For a command that closes the latch again when it is done. */
int xmc_write_enable(struct spi_nor *nor)
{
	xmc_forget_latch(nor);

	return spi_nor_send_opcode(nor, SPINOR_OP_WREN);
}

int xmc_write_disable(struct spi_nor *nor)
{
	xmc_forget_latch(nor);

	return spi_nor_send_opcode(nor, SPINOR_OP_WRDI);
}

/* Return status register 1, or -EPROTO unless the chip is idle with its latch open. */
int xmc_check_latch(struct spi_nor *nor)
{
	int sr1 = spi_nor_read_byte(nor, XMC_OP_READ_SR1);
	struct xmc *chip = nor->params->part_data;

	chip->armed = sr1 >= 0 && (sr1 & (XMC_WEL | XMC_BUSY)) == XMC_WEL;
	if (sr1 >= 0 && !chip->armed)
		return -EPROTO;

	return sr1;
}

/* Return the writable status bits of an idle chip, or an error. The latch stays open. */
int xmc_read_status(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;
	int ret, sr1, sr2, sr3;

	if (!chip->armed) {
		ret = xmc_write_enable(nor);
		if (ret)
			return ret;
	}

	sr3 = spi_nor_read_byte(nor, XMC_OP_READ_SR3);
	if (sr3 < 0)
		return sr3;

	sr2 = spi_nor_read_byte(nor, XMC_OP_READ_SR2);
	if (sr2 < 0)
		return sr2;

	/* This comes last: an open latch shows that no reset has disturbed the other two reads. */
	sr1 = xmc_check_latch(nor);
	if (sr1 < 0)
		return sr1;

	return (FIELD_PREP(XMC_SR3, sr3) | FIELD_PREP(XMC_SR2, sr2) | sr1) & XMC_WRITABLE;
}
