// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: programming, erasing and protecting the array. */

#include <linux/bitfield.h>
#include <linux/string.h>

#include "xmc.h"

/* The tables of section 6.1, before CMP */
static u32 xm_selected_bytes(u8 sr1)
{
	unsigned int level = FIELD_GET(XM_SR1_BP, sr1);

	if (!level)
		return 0;
	if (level == FIELD_MAX(XM_SR1_BP))
		return XM_SIZE;

	return sr1 & XM_SR1_SEC ? min(SZ_2K << level, SZ_32K) : XM_BLOCK_SIZE << level;
}

/* Return the aligned @len bytes around @op's address; or NULL, if any is protected. */
static u8 *xm_unprotected(struct xm_op *op, u32 len)
{
	const u8 *sr = op->xm->sr;
	u32 addr = round_down(op->addr % XM_SIZE, len), bytes = xm_selected_bytes(sr[XM_SR1]);
	bool bottom = sr[XM_SR1] & XM_SR1_TB;

	if (sr[XM_SR2] & XM_SR2_CMP) {
		bytes = XM_SIZE - bytes;
		bottom = !bottom;
	}

	if (bottom ? addr >= bytes : addr + len <= XM_SIZE - bytes)
		return op->chip->array + addr;

	op->remark = "ignored: protected";

	return NULL;
}

static void xm_run_program(struct xm_op *op)
{
	u8 *page = xm_unprotected(op, XM_PAGE_SIZE);

	if (!page)
		return;

	xm_start_program(op, page, true);
	op->chip->stats.bytes_written += min_t(size_t, op->len, XM_PAGE_SIZE);
}

const struct xm_action xm_program = { xm_run_program, XM_WRITES };

static void xm_erase(struct xm_op *op, u32 len, u32 us)
{
	u8 *memory = xm_unprotected(op, len);

	if (memory)
		xm_start_erase(op, memory, len, us, len < XM_SIZE);
}

static void xm_run_erase_4k(struct xm_op *op)
{
	xm_erase(op, SZ_4K, XM_ERASE_4K_US);
}

static void xm_run_erase_32k(struct xm_op *op)
{
	xm_erase(op, SZ_32K, XM_ERASE_32K_US);
}

static void xm_run_erase_64k(struct xm_op *op)
{
	xm_erase(op, SZ_64K, XM_ERASE_64K_US);
}

static void xm_run_erase_chip(struct xm_op *op)
{
	bool blank = !memchr_inv(op->chip->array, 0xff, XM_SIZE);

	xm_erase(op, XM_SIZE, blank ? XM_ERASE_BLANK_CHIP_US : XM_ERASE_CHIP_US);
}

const struct xm_action xm_erase_4k = { xm_run_erase_4k, XM_WRITES };
const struct xm_action xm_erase_32k = { xm_run_erase_32k, XM_WRITES };
const struct xm_action xm_erase_64k = { xm_run_erase_64k, XM_WRITES };
const struct xm_action xm_erase_chip = { xm_run_erase_chip, XM_WRITES };
