// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: the status registers (sections 6.1, 7.2.4 and 7.2.5). */

#include <linux/math64.h>
#include <linux/string.h>

#include "xmc.h"

static u8 xm_status(const struct xm_state *xm, enum xm_register reg)
{
	u8 value = xm->sr[reg];

	if (reg == XM_SR1 && (xm_busy(xm) || xm->knobs.stuck_busy))
		value |= XM_SR1_BUSY;
	if (reg == XM_SR1 && xm->wel)
		value |= XM_SR1_WEL;
	if (reg == XM_SR2 && xm_suspended(xm))
		value |= XM_SR2_SUS;

	return value;
}

/* The first byte is as of CS# falling, and each later one as of its own first clock. */
static void xm_run_read_status(struct xm_op *op)
{
	struct sim_wire *wire = op->wire;

	for (;;) {
		u8 value = xm_status(op->xm, op->command->reg);
		u64 clocks;

		sim_wire_send(wire, op->data_format, &value, 1);
		if (!sim_wire_clocks_left(wire))
			return;

		clocks = wire->clocks - sim_wire_clocks_left(wire);
		xm_catch_up(op->xm, op->chip->now_ns + div_u64(clocks * NSEC_PER_SEC, wire->hz));
	}
}

const struct xm_action xm_read_status = { xm_run_read_status, XM_OUTPUT | XM_EVEN_BUSY };

/* Return whether the part, or the mode that it is in, keeps QE at 1. */
bool xm_needs_qe(const struct sim_chip *chip)
{
	const struct xm_state *xm = chip->priv;

	return xm_part(chip)->fixed_qe || xm->qpi ||
	       (xm->continuous && strchr(xm_protocol(chip, xm->continuous, false), '4'));
}

/* Write to one copy of the registers: that in effect, or the stored one. */
static void xm_update(struct xm_op *op, u8 *sr, const u8 *values)
{
	static const u8 writable[] = { XM_SR1_WRITABLE, XM_SR2_WRITABLE, XM_SR3_WRITABLE };
	u8 locks = sr[XM_SR2] & XM_SR2_LB, qe = sr[XM_SR2] & XM_SR2_QE;
	unsigned int first = op->command->reg, i;

	for (i = 0; i < op->len; i++)
		sr[first + i] = values[i] & writable[first + i];

	sr[XM_SR2] |= locks;
	if (xm_needs_qe(op->chip))
		sr[XM_SR2] = (sr[XM_SR2] & ~XM_SR2_QE) | qe;
}

static void xm_run_write_status(struct xm_op *op)
{
	struct xm_state *xm = op->xm;
	u8 values[2];

	if (xm->sr[XM_SR2] & XM_SR2_SRP1) {
		op->remark = "ignored: locked";
		return;
	}
	if (!xm_check_wp(op))
		return;

	sim_wire_recv(op->wire, op->data_format, values, sizeof(values));
	xm_update(op, xm->sr, values);

	if (op->permit == XM_PERMIT_VOLATILE_WRITE) {
		xm->wel = false;
		op->remark = "volatile";
		return;
	}

	xm_update(op, op->nv->sr, values);
	op->chip->stats.nonvolatile_register_writes++;
	xm_start_status_write(op);
}

const struct xm_action xm_write_status = { xm_run_write_status, XM_WRITES | XM_OR_VOLATILE };
