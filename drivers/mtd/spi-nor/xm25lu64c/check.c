// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: noticing a reset.
 *
 * The stored status bits cannot be read, so there is no knowing whether a reset would change
 * those in force. But it always closes the write latch, so that is held open while the chip is
 * read. A program or an erase closes the latch itself, and gets a mark instead.
 */

#include <linux/bitfield.h>

#include "xmc.h"

/* With BP at 000b or 111b these bits mean nothing, so no software has a reason to store both. */
#define XMC_MARK		FIELD_PREP(XMC_SEC_TB_BP, XMC_LEVEL_SEC | XMC_LEVEL_TB)

/* A reset that came while the latch was closed matters only if it has changed a status bit. */
static int xmc_check_status(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;
	int status = xmc_read_status(nor);

	if (status < 0)
		return status;

	return status == chip->status ? 0 : -EPROTO;
}

/* While an erase is suspended, SUS stands in for the latch: a reset clears that too. */
static int xmc_check_suspended(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;
	u32 expected = (chip->status & XMC_SR2) | XMC_SUS;
	int sr2;

	sr2 = spi_nor_read_byte(nor, XMC_OP_READ_SR2);
	if (sr2 < 0)
		return sr2;

	/* All ones is a chip that does not answer. */
	if (sr2 == U8_MAX)
		return -EPROTO;

	return (FIELD_PREP(XMC_SR2, sr2) & (XMC_WRITABLE | XMC_SUS)) == expected ? 0 : -EPROTO;
}

int xmc_arm(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;

	if (chip->armed || spi_nor_is_erasing(nor))
		return 0;

	return xmc_check_status(nor);
}

int xmc_disarm(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;

	return chip->armed ? xmc_write_disable(nor) : 0;
}

int xmc_check(struct spi_nor *nor, bool full)
{
	struct xmc *chip = nor->params->part_data;
	int sr1;

	/* Nothing is read from a chip that is busy, and the eraser makes its own check. */
	if (spi_nor_is_erasing(nor))
		return spi_nor_erase_is_suspended(nor) ? xmc_check_suspended(nor) : 0;

	if (full || !chip->armed)
		return xmc_check_status(nor);

	sr1 = xmc_check_latch(nor);
	if (sr1 < 0)
		return sr1;

	return (sr1 ^ chip->status) & XMC_SEC_TB_BP ? -EPROTO : 0;
}

/* Can the mark be set without changing the protection, and would a reset then clear it? */
static bool xmc_can_mark(const struct xmc *chip)
{
	u32 bp = FIELD_GET(XMC_SEC_TB_BP, chip->status) & XMC_LEVEL_BP;
	u32 marked = chip->status | XMC_MARK;

	if (bp && bp != XMC_LEVEL_BP)
		return false;
	if (marked == chip->status || xmc_is_guarded(chip->status) || chip->status != chip->wanted)
		return false;

	/* A boot loader may have cleared just these bits. */
	return !chip->stored_is_known || marked != chip->stored;
}

/* For a write or an erase, set volatile status bits that have no effect; or undo that. */
int xmc_mark(struct spi_nor *nor, bool on)
{
	struct xmc *chip = nor->params->part_data;
	u32 status = on ? chip->status | XMC_MARK : chip->wanted;
	int ret;

	if (on && !xmc_can_mark(chip))
		return 0;

	chip->marked = false;
	ret = xmc_change_volatile(nor, chip->status, status);
	if (ret == -EPERM)
		return -EPROTO;
	if (ret)
		return ret;
	chip->marked = on;

	return 0;
}

bool xmc_is_marked(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;

	return chip->marked;
}

/* While the mark is in force, would status register 1 alone show a reset? */
static bool xmc_sr1_shows_reset(const struct xmc *chip)
{
	/* SRP0 and the mark are leading ones, which a lane that is dying away could spell. */
	if (chip->status & XMC_SRP0)
		return false;

	/* The marked bits may differ from the stored ones only in another register. */
	return !chip->stored_is_known || (chip->status ^ chip->stored) & XMC_SEC_TB_BP;
}

/*
 * The poll that has seen the chip idle cannot do this as well: a reset in the midst of it would
 * leave the mark's bits read, and BUSY to an idle lane.
 */
int xmc_check_mark(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;
	int sr1;

	if (!xmc_sr1_shows_reset(chip))
		return xmc_check_status(nor);

	sr1 = spi_nor_read_byte(nor, XMC_OP_READ_SR1);
	if (sr1 < 0)
		return sr1;

	return (sr1 & ~XMC_WEL) == (chip->status & XMC_SEC_TB_BP) ? 0 : -EPROTO;
}

void xmc_forget_mark(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;

	chip->marked = false;
}
