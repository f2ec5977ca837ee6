// SPDX-License-Identifier: GPL-2.0
/* Detecting the JESD252 reset on CS# and IO0. */

#include <linux/bits.h>
#include <linux/minmax.h>

#include "jesd252.h"

/* Four low times of CS#, with three high times between */
#define SIM_SIGNAL_PULSES	4
#define SIM_SIGNAL_PULSE_BITS	GENMASK(SIM_SIGNAL_PULSES - 1, 0)
#define SIM_SIGNAL_PHASE_BITS	GENMASK(6, 0)
#define SIM_SIGNAL_LEVELS	0x5

static void sim_jesd252_cs_fell(struct sim_chip *chip, struct sim_jesd252 *detector)
{
	u64 high_ns = chip->now_ns - chip->rise_ns;

	/* The times for which CS# must stay high hold without a clock, too. */
	if (high_ns < chip->hold_ns)
		sim_violation(chip, "delay too short: CS# was high for %llu ns, and %s is %u ns",
			      high_ns, chip->hold_name, chip->hold_ns);

	detector->clocked = false;
}

static bool sim_jesd252_count_pulse(struct sim_chip *chip, struct sim_jesd252 *detector,
				    const struct sim_jesd252_timing *timing)
{
	bool unsteady = chip->now_ns - detector->io0_edge_ns < timing->steady_ns;

	detector->unsteady = detector->unsteady << 1 | unsteady;
	detector->levels = detector->levels << 1 | (chip->pin_low[SIM_PIN_IO0] ? 0 : 1);
	detector->pulses = min(detector->pulses + 1, SIM_SIGNAL_PULSES);
	if (detector->pulses < SIM_SIGNAL_PULSES ||
	    (detector->levels & SIM_SIGNAL_PULSE_BITS) != SIM_SIGNAL_LEVELS)
		return false;

	/* A bad pulse is harmless by itself; only now is it clear what was meant. */
	if (detector->short_phases & SIM_SIGNAL_PHASE_BITS) {
		sim_violation(chip, "pin timing: a JESD252 reset needs CS# low and high for %u ns",
			      timing->phase_ns);
		return false;
	}
	if (detector->unsteady & SIM_SIGNAL_PULSE_BITS) {
		sim_violation(chip, "pin timing: a JESD252 reset needs IO0 steady for %u ns",
			      timing->steady_ns);
		return false;
	}

	detector->pulses = 0;
	sim_trace(chip, "-- reset-jesd252");

	return true;
}

/**
 * sim_jesd252_pin_changed() - follow the pins
 * @chip: the chip
 * @detector: its detector
 * @timing: its family's times
 * @pin: the pin that has changed; any but CS# and IO0 is ignored
 * @deaf: a pulse that ends now does not count
 *
 * Return: true if the model has to reset the chip now. That is already traced.
 */
bool sim_jesd252_pin_changed(struct sim_chip *chip, struct sim_jesd252 *detector,
			     const struct sim_jesd252_timing *timing, enum sim_pin pin, bool deaf)
{
	u64 phase_ns = chip->now_ns - detector->cs_edge_ns;
	bool selected = chip->pin_low[SIM_PIN_CS];

	if (pin == SIM_PIN_IO0) {
		detector->io0_edge_ns = chip->now_ns;
		if (!selected && phase_ns < timing->steady_ns)
			detector->unsteady |= 1;
	}
	if (pin != SIM_PIN_CS)
		return false;

	detector->short_phases = detector->short_phases << 1 | (phase_ns < timing->phase_ns);
	detector->cs_edge_ns = chip->now_ns;
	if (selected) {
		sim_jesd252_cs_fell(chip, detector);
		return false;
	}

	return !detector->clocked && !deaf && sim_jesd252_count_pulse(chip, detector, timing);
}
