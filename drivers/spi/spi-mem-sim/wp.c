// SPDX-License-Identifier: GPL-2.0
/* The WP# pin's setup and hold times. */

#include <linux/bits.h>

#include "wp.h"

/* WP# and IO2 are one pin. */
#define SIM_WP_LANE	BIT(2)

/**
 * sim_wp_sample() - read WP# for a command that depends on it
 * @chip: the chip
 * @wp: its record of the pin
 * @timing: its family's times
 * @wire: the command
 *
 * Return: whether the pin is high.
 */
bool sim_wp_sample(struct sim_chip *chip, struct sim_wp *wp, const struct sim_wp_timing *timing,
		   const struct sim_wire *wire)
{
	const struct sim_burst *opcode = wire->bursts;

	if (chip->now_ns < wp->setup_ns)
		sim_violation(chip, "pin timing: CS# fell %llu ns too soon after WP# for %s",
			      wp->setup_ns - chip->now_ns, timing->setup_name);
	wp->hold_ns = chip->now_ns + wire->ns + timing->hold_ns;

	/* A controller that drives the pin low wins over the board's resistor. */
	if (opcode->held & ~opcode->idle & SIM_WP_LANE)
		return false;

	return !chip->pin_low[SIM_PIN_WP];
}

/**
 * sim_wp_changed() - note that the board has moved WP#
 * @chip: the chip
 * @wp: its record of the pin
 * @timing: its family's times
 */
void sim_wp_changed(struct sim_chip *chip, struct sim_wp *wp, const struct sim_wp_timing *timing)
{
	if (chip->now_ns < wp->hold_ns)
		sim_violation(chip, "pin timing: WP# changed %llu ns too soon for %s",
			      wp->hold_ns - chip->now_ns, timing->hold_name);
	wp->setup_ns = chip->now_ns + timing->setup_ns;
}
