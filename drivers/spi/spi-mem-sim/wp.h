/* SPDX-License-Identifier: GPL-2.0 */
/* The WP# pin, which has to be steady around a command that it can refuse. */
#ifndef SPI_MEM_SIM_WP_H
#define SPI_MEM_SIM_WP_H

#include "chip.h"

/**
 * struct sim_wp - what a chip remembers of the pin; starts zeroed
 * @setup_ns: when it will have been steady for long enough
 * @hold_ns: until when it has to stay as it is
 */
struct sim_wp {
	u64 setup_ns;
	u64 hold_ns;
};

/**
 * struct sim_wp_timing - what a family asks for
 * @setup_ns: the steady time before CS# falls
 * @setup_name: the datasheet's name for it
 * @hold_ns: the steady time after CS# rises
 * @hold_name: the datasheet's name for it
 */
struct sim_wp_timing {
	u32 setup_ns;
	const char *setup_name;
	u32 hold_ns;
	const char *hold_name;
};

bool sim_wp_sample(struct sim_chip *chip, struct sim_wp *wp, const struct sim_wp_timing *timing,
		   const struct sim_wire *wire);
void sim_wp_changed(struct sim_chip *chip, struct sim_wp *wp, const struct sim_wp_timing *timing);

#endif /* SPI_MEM_SIM_WP_H */
