// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: noticing a reset.
 *
 * The stored status bits cannot be read, so there is no knowing whether a reset would change
 * those in force. But it always closes the write latch, and a lane that nobody drives cannot
 * spell an open latch beside a clear BUSY. So the latch is held open while the chip is read.
 */

#include <linux/bitfield.h>

#include "xmc.h"

/* With BP at 000b or 111b these bits mean nothing, so no software has a reason to store both. */
#define XMC_MARK		FIELD_PREP(XMC_SEC_TB_BP, XMC_LEVEL_SEC | XMC_LEVEL_TB)

/* For a command that closes the latch again when it is done. */
int xmc_write_enable(struct mnor *m)
{
	struct xmc *chip = m->priv;

	chip->watching = false;

	return mnor_command(&m->nor, SPINOR_OP_WREN);
}

int xmc_write_disable(struct mnor *m)
{
	struct xmc *chip = m->priv;

	chip->watching = false;

	return mnor_command(&m->nor, SPINOR_OP_WRDI);
}

/* Return status register 1, or -EPROTO unless the chip is idle with its latch open. */
static int xmc_check_latch(struct mnor *m)
{
	int sr1 = mnor_read_reg(&m->nor, XMC_OP_READ_SR1);
	struct xmc *chip = m->priv;

	chip->watching = sr1 >= 0 && (sr1 & (XMC_WEL | XMC_BUSY)) == XMC_WEL;
	if (sr1 >= 0 && !chip->watching)
		return -EPROTO;

	return sr1;
}

/* Return the writable status bits of an idle chip, or an error. The latch stays open. */
int xmc_read_status(struct mnor *m)
{
	struct xmc *chip = m->priv;
	int ret, sr1, sr2, sr3;

	if (!chip->watching) {
		ret = xmc_write_enable(m);
		if (ret)
			return ret;
	}

	sr3 = mnor_read_reg(&m->nor, XMC_OP_READ_SR3);
	if (sr3 < 0)
		return sr3;

	sr2 = mnor_read_reg(&m->nor, XMC_OP_READ_SR2);
	if (sr2 < 0)
		return sr2;

	/* This comes last, to vouch for the other two. */
	sr1 = xmc_check_latch(m);
	if (sr1 < 0)
		return sr1;

	return (FIELD_PREP(XMC_SR3, sr3) | FIELD_PREP(XMC_SR2, sr2) | sr1) & XMC_WRITABLE;
}

/* A reset that came while the latch was closed matters only if it has changed a status bit. */
static int xmc_check_status(struct mnor *m)
{
	struct xmc *chip = m->priv;
	int status = xmc_read_status(m);

	if (status < 0)
		return status;

	return status == chip->status ? 0 : -EPROTO;
}

/* While an erase is suspended, SUS stands in for the latch: a reset clears that too. */
static int xmc_check_suspended(struct mnor *m)
{
	struct xmc *chip = m->priv;
	int sr2;

	sr2 = mnor_read_reg(&m->nor, XMC_OP_READ_SR2);
	if (sr2 < 0)
		return sr2;

	return sr2 != U8_MAX && (FIELD_PREP(XMC_SR2, sr2) & (XMC_WRITABLE | XMC_SUS)) ==
	       ((chip->status & XMC_SR2) | XMC_SUS) ? 0 : -EPROTO;
}

int xmc_watch(struct mnor *m)
{
	struct xmc *chip = m->priv;

	if (chip->watching || chip->erasing.len)
		return 0;

	return xmc_check_status(m);
}

int xmc_unwatch(struct mnor *m)
{
	struct xmc *chip = m->priv;

	return chip->watching ? xmc_write_disable(m) : 0;
}

int xmc_check(struct mnor *m, bool thorough)
{
	struct xmc *chip = m->priv;
	int sr1;

	/* Nothing is read from a chip that is busy, and the eraser makes its own check. */
	if (chip->erasing.len)
		return chip->suspended ? xmc_check_suspended(m) : 0;

	if (thorough || !chip->watching)
		return xmc_check_status(m);

	sr1 = xmc_check_latch(m);
	if (sr1 < 0)
		return sr1;

	return (sr1 ^ chip->status) & XMC_SEC_TB_BP ? -EPROTO : 0;
}

/*
 * A program or an erase closes the latch itself. So through a long run of them, status bits
 * that have no effect are set in the volatile copy, where the protection leaves any.
 */
int xmc_mark(struct mnor *m, bool on)
{
	struct xmc *chip = m->priv;
	u32 bp = FIELD_GET(XMC_SEC_TB_BP, chip->status) & XMC_LEVEL_BP;
	u32 status = on ? chip->status | XMC_MARK : chip->wanted;
	int ret;

	if (on && ((bp && bp != XMC_LEVEL_BP) || status == chip->status ||
		   xmc_is_guarded(chip->status) || chip->status != chip->wanted))
		return 0;

	/* A boot loader may have cleared just these bits. */
	if (on && chip->stored_is_known && status == chip->stored)
		return 0;

	m->marked = false;
	ret = xmc_change_volatile(m, chip->status, status);
	if (ret)
		return ret == -EPERM ? -EPROTO : ret;
	m->marked = on;

	return 0;
}
