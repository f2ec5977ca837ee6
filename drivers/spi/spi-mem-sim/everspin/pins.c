// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: WP#, RESET#, and the JESD252 reset on CS# and IO0. */

#include "everspin.h"

#define EM_WP_SETUP_NS		20	/* tWHS */
#define EM_WP_HOLD_NS		100	/* tSHWL */

/* Section 18.2. Its tRHSL, 40 ns, is over long before tSHSL3. */
#define EM_RESET_SETUP_NS	60	/* tSHRL */
#define EM_RESET_PULSE_NS	100	/* tRLRH */

/* Section 18.3: four low times of CS# with three high times between, and IO0 at 0, 1, 0, 1 */
#define EM_SIGNAL_PULSES	4
#define EM_SIGNAL_PHASES	GENMASK(6, 0)
#define EM_SIGNAL_PHASE_NS	500
#define EM_SIGNAL_LEVELS	0x5

/* Return false, and refuse @op, if WP# locks the status register (Table 7). */
bool em_check_wp(struct em_op *op)
{
	const struct em_nv *nv = op->chip->nv;
	struct em_pins *pins = &op->em->pins;

	/* In the quad and octal modes, the pin is IO2. */
	if (!(nv->status & EM_SR_LOCK) || op->mode > EM_DUAL)
		return true;

	if (op->chip->now_ns < pins->wp_setup_ns)
		sim_violation(op->chip, "pin timing: CS# fell %llu ns too soon after WP# for tWHS",
			      pins->wp_setup_ns - op->chip->now_ns);
	pins->wp_hold_ns = em_end_ns(op) + EM_WP_HOLD_NS;

	if (!op->chip->pin_low[SIM_PIN_WP])
		return true;

	op->remark = "ignored: WP# low";

	return false;
}

static void em_wp_changed(struct sim_chip *chip, struct em_pins *pins)
{
	if (chip->now_ns < pins->wp_hold_ns)
		sim_violation(chip, "pin timing: WP# changed %llu ns too soon for tSHWL",
			      pins->wp_hold_ns - chip->now_ns);
	pins->wp_setup_ns = chip->now_ns + EM_WP_SETUP_NS;
}

static bool em_has_reset_pin(const struct sim_chip *chip)
{
	const struct em_part *part = chip->part->data;
	const struct em_state *em = chip->priv;

	/* A quad-only part may be in the DFN package, where the pin is also IO3. */
	return (em->config[EM_CR_OPTIONS] & EM_OPT_RESET_PIN) &&
	       (part->octal || em_mode(chip) <= EM_DUAL);
}

/* RESET# acts by its level, so call this whenever it may have been enabled. */
void em_follow_reset_pin(struct sim_chip *chip)
{
	struct em_state *em = chip->priv;

	if (!chip->pin_low[SIM_PIN_RESET] || em->pins.in_reset || !em_has_reset_pin(chip))
		return;

	em->pins.in_reset = true;
	em->pins.was_asleep = em->asleep;
	em->pins.pulses = 0;
	em_reset(chip);
	sim_trace(chip, "-- reset-pin");
}

/* Return false, and refuse @op, if RESET# holds the chip. */
bool em_check_reset_pin(struct em_op *op)
{
	if (!op->em->pins.in_reset)
		return true;

	sim_violation(op->chip, "command during reset: %02x %s", op->opcode, op->command->name);
	op->remark = "ignored: RESET# low";

	return false;
}

static void em_reset_fell(struct sim_chip *chip, struct em_pins *pins)
{
	pins->reset_fell_ns = chip->now_ns;
	if (!em_has_reset_pin(chip))
		return;

	if (chip->pin_low[SIM_PIN_CS])
		sim_violation(chip, "pin timing: RESET# fell while CS# was low");
	else if (chip->now_ns < pins->reset_setup_ns)
		sim_violation(chip, "pin timing: RESET# fell %llu ns too soon for tSHRL",
			      pins->reset_setup_ns - chip->now_ns);
	em_follow_reset_pin(chip);
}

static void em_reset_rose(struct sim_chip *chip, struct em_pins *pins)
{
	u64 low_ns = chip->now_ns - pins->reset_fell_ns;

	if (!pins->in_reset)
		return;

	if (low_ns < EM_RESET_PULSE_NS)
		sim_violation(chip, "pin timing: RESET# was low for %llu ns, and tRLRH is %u ns",
			      low_ns, EM_RESET_PULSE_NS);

	pins->in_reset = false;
	if (pins->was_asleep)
		em_start_wake_up(chip, chip->now_ns);
	sim_hold_off(chip, EM_RESET_NS, "tSHSL3");
}

static void em_end_cs_phase(struct sim_chip *chip, struct em_pins *pins)
{
	bool too_short = chip->now_ns - pins->cs_edge_ns < EM_SIGNAL_PHASE_NS;

	pins->short_phases = pins->short_phases << 1 | too_short;
	pins->cs_edge_ns = chip->now_ns;
}

static void em_cs_fell(struct sim_chip *chip, struct em_pins *pins)
{
	u64 high_ns = chip->now_ns - chip->rise_ns;

	/* The times for which CS# must stay high hold without a clock, too. */
	if (high_ns < chip->hold_ns)
		sim_violation(chip, "delay too short: CS# was high for %llu ns, and %s is %u ns",
			      high_ns, chip->hold_name, chip->hold_ns);

	em_end_cs_phase(chip, pins);
	pins->cs_clocked = false;
}

static void em_cs_rose(struct sim_chip *chip, struct em_pins *pins)
{
	const struct em_state *em = chip->priv;

	em_end_cs_phase(chip, pins);
	pins->reset_setup_ns = chip->now_ns + EM_RESET_SETUP_NS;
	if (pins->cs_clocked || pins->in_reset || chip->now_ns < em->ready_ns)
		return;

	pins->levels = pins->levels << 1 | (chip->pin_low[SIM_PIN_IO0] ? 0 : 1);
	pins->pulses = min(pins->pulses + 1, EM_SIGNAL_PULSES);
	if (pins->pulses < EM_SIGNAL_PULSES ||
	    (pins->levels & GENMASK(EM_SIGNAL_PULSES - 1, 0)) != EM_SIGNAL_LEVELS)
		return;

	/* A short pulse is harmless by itself; only now is it clear what was meant. */
	if (pins->short_phases & EM_SIGNAL_PHASES) {
		sim_violation(chip, "pin timing: a JESD252 reset needs CS# low and high for %u ns",
			      EM_SIGNAL_PHASE_NS);
		return;
	}

	pins->pulses = 0;
	em_signal_reset(chip);
	sim_trace(chip, "-- reset-jesd252");
	em_follow_reset_pin(chip);
}

/* Call after every transaction. */
void em_note_transaction(struct em_op *op)
{
	struct em_pins *pins = &op->em->pins;

	pins->reset_setup_ns = em_end_ns(op) + EM_RESET_SETUP_NS;
	pins->cs_clocked = true;
	pins->pulses = 0;
	em_follow_reset_pin(op->chip);
}

void em_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct em_state *em = chip->priv;
	bool low = chip->pin_low[pin];

	em_catch_up(chip);

	if (pin == SIM_PIN_WP)
		em_wp_changed(chip, &em->pins);
	else if (pin == SIM_PIN_RESET && low)
		em_reset_fell(chip, &em->pins);
	else if (pin == SIM_PIN_RESET)
		em_reset_rose(chip, &em->pins);
	else if (pin == SIM_PIN_CS && low)
		em_cs_fell(chip, &em->pins);
	else if (pin == SIM_PIN_CS)
		em_cs_rose(chip, &em->pins);
}
