// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: WP#, and CS# pulses without a clock. There is no RESET#. */

#include "avalanche.h"

/* Tables 41 and 42 */
static const struct sim_wp_timing av_wp_timing = { 20, "tWPSU", 20, "tWPHD" };
static const struct sim_jesd252_timing av_signal_timing = { .phase_ns = 1000, .steady_ns = 5 };

static const struct sim_transition av_signal_reset = {
	450 * NSEC_PER_USEC, "tRESET", "the rest of tRESET", "ignored: resetting"
};

/* Return false, and refuse @op, if WP# locks the registers. It works in SPI only (Table 2). */
bool av_check_wp(struct av_op *op)
{
	if (!(op->nv->status & AV_SR_WPEN) || op->av->mode != AV_SPI ||
	    sim_wp_sample(op->chip, &op->av->wp, &av_wp_timing, op->wire))
		return true;

	op->remark = "ignored: WP# low";

	return false;
}

void av_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct av_state *av = chip->priv;
	bool pulse_ended = pin == SIM_PIN_CS && !chip->pin_low[pin] && !av->signal.clocked;
	bool ready = chip->now_ns >= av->readiness.ready_ns;
	u64 low_ns = chip->now_ns - av->signal.cs_edge_ns;

	if (pin == SIM_PIN_WP)
		sim_wp_changed(chip, &av->wp, &av_wp_timing);

	/* To a sleeping chip, the first pulse of a reset is only a wake-up call. */
	if (sim_jesd252_pin_changed(chip, &av->signal, &av_signal_timing, pin,
				    !ready || av->asleep))
		av_reset(chip, chip->now_ns, &av_signal_reset);
	else if (pulse_ended && ready && av->asleep && av_wake_by_pulse(chip, low_ns, chip->now_ns))
		sim_trace(chip, "-- wake-pulse");
}
