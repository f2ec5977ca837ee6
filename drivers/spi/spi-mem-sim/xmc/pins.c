// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: /WP, and the pin that is /HOLD or /RESET. QE makes them IO2 and IO3. */

#include "xmc.h"

/* Section 8.6 */
#define XM_RESET_PULSE_NS	1000	/* tRESET */

static const struct sim_wp_timing xm_wp_timing = { 20, "tWHSL", 100, "tSHWL" };

/* Return false, and refuse @op, if /WP locks the status registers (section 6.1.7). */
bool xm_check_wp(struct xm_op *op)
{
	struct xm_state *xm = op->xm;

	if (!(xm->sr[XM_SR1] & XM_SR1_SRP0) || (xm->sr[XM_SR2] & XM_SR2_QE) ||
	    sim_wp_sample(op->chip, &xm->wp, &xm_wp_timing, op->wire))
		return true;

	op->remark = "ignored: WP# low";

	return false;
}

static bool xm_io3_asserted(const struct sim_chip *chip)
{
	const struct xm_state *xm = chip->priv;

	return chip->pin_low[SIM_PIN_RESET] && !(xm->sr[XM_SR2] & XM_SR2_QE);
}

/* Return false, and refuse @op, if /RESET or /HOLD stops the chip. @whole: it is a command. */
bool xm_check_io3(struct xm_op *op, bool whole)
{
	bool reset = op->xm->pin_reset;

	if (!reset && !xm_io3_asserted(op->chip))
		return true;

	if (whole)
		sim_violation(op->chip, "command during %s: %02x %s", reset ? "reset" : "hold",
			      op->opcode, op->command->name);
	op->remark = reset ? "ignored: RESET# low" : "ignored: HOLD# low";

	return false;
}

/* /RESET acts by its level, so call this whenever it may have been enabled. */
void xm_follow_reset_pin(struct sim_chip *chip, u64 at_ns)
{
	struct xm_state *xm = chip->priv;

	if (xm->pin_reset || !xm_io3_asserted(chip) || !(xm->sr[XM_SR3] & XM_SR3_RST))
		return;

	xm->pin_reset = xm_reset(chip, at_ns, "RESET#");
	sim_trace(chip, "-- reset-pin");
}

/* The datasheet gives no recovery time, so it is that of the software reset. */
static void xm_reset_rose(struct sim_chip *chip, struct xm_state *xm)
{
	u64 low_ns = chip->now_ns - xm->reset_fell_ns;

	if (!xm->pin_reset)
		return;

	if (low_ns < XM_RESET_PULSE_NS)
		sim_violation(chip, "pin timing: RESET# was low for %llu ns, and tRESET is %u ns",
			      low_ns, XM_RESET_PULSE_NS);

	if (chip->now_ns + xm->pin_reset->ns > xm->readiness.ready_ns)
		sim_start_transition(chip, &xm->readiness, chip->now_ns, xm->pin_reset);
	xm->pin_reset = NULL;
}

void xm_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct xm_state *xm = chip->priv;

	if (pin == SIM_PIN_WP) {
		sim_wp_changed(chip, &xm->wp, &xm_wp_timing);
	} else if (pin == SIM_PIN_RESET && chip->pin_low[pin]) {
		xm->reset_fell_ns = chip->now_ns;
		xm_follow_reset_pin(chip, chip->now_ns);
	} else if (pin == SIM_PIN_RESET) {
		xm_reset_rose(chip, xm);
	}
}
