/* SPDX-License-Identifier: GPL-2.0 */
/* Changes of power state and resets, during which a chip hears nothing. */
#ifndef SPI_MEM_SIM_TRANSITION_H
#define SPI_MEM_SIM_TRANSITION_H

#include <linux/time64.h>

#include "chip.h"

/**
 * struct sim_transition - one kind of change
 * @ns: how long it takes
 * @name: the datasheet's name for that time
 * @rest: what to call the remainder of it
 * @remark: for the trace
 */
struct sim_transition {
	u32 ns;
	const char *name;
	const char *rest;
	const char *remark;
};

/**
 * struct sim_readiness - a chip's latest change
 * @transition: its kind
 * @ready_ns: when it ends
 * @excused: the host cannot know of it, so a command within it is no violation
 */
struct sim_readiness {
	const struct sim_transition *transition;
	u64 ready_ns;
	bool excused;
};

void sim_start_transition(struct sim_chip *chip, struct sim_readiness *readiness, u64 from_ns,
			  const struct sim_transition *transition);
int sim_set_power_up_percent(struct sim_chip *chip, u32 percent);
u32 sim_power_up_ns(const struct sim_chip *chip, u32 stated_ns);
void sim_start_power_up(struct sim_chip *chip, struct sim_readiness *readiness,
			const struct sim_transition *transition);
bool sim_check_ready(struct sim_chip *chip, const struct sim_readiness *readiness,
		     const struct sim_wire *wire, const char **remark);

#endif /* SPI_MEM_SIM_TRANSITION_H */
