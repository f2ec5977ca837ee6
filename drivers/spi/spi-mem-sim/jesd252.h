/* SPDX-License-Identifier: GPL-2.0 */
/* The JESD252 reset: four CS# pulses without a clock, with IO0 at 0, 1, 0 and 1. */
#ifndef SPI_MEM_SIM_JESD252_H
#define SPI_MEM_SIM_JESD252_H

#include "chip.h"

/**
 * struct sim_jesd252 - the detector, which starts zeroed
 * @cs_edge_ns: when the board last moved CS# by itself
 * @io0_edge_ns: when it last moved IO0
 * @clocked: the clock has run since CS# fell
 * @pulses: CS# pulses without a clock in a row, up to four
 * @levels: IO0 at the end of each, the latest in bit 0
 * @unsteady: likewise, whether IO0 moved too close to that end
 * @short_phases: a bit for each high and low time of CS# that was too short
 */
struct sim_jesd252 {
	u64 cs_edge_ns;
	u64 io0_edge_ns;
	bool clocked;
	u8 pulses;
	u8 levels;
	u8 unsteady;
	u8 short_phases;
};

/**
 * struct sim_jesd252_timing - what a family asks for
 * @phase_ns: the least low and high time of CS#
 * @steady_ns: the setup and hold time of IO0 around the rising edge of CS#
 */
struct sim_jesd252_timing {
	u32 phase_ns;
	u32 steady_ns;
};

bool sim_jesd252_pin_changed(struct sim_chip *chip, struct sim_jesd252 *detector,
			     const struct sim_jesd252_timing *timing, enum sim_pin pin, bool deaf);

/* Call for every transaction: a clock ends the sequence. */
static inline void sim_jesd252_clocked(struct sim_jesd252 *detector)
{
	detector->clocked = true;
	detector->pulses = 0;
}

#endif /* SPI_MEM_SIM_JESD252_H */
