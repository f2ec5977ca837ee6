/* SPDX-License-Identifier: GPL-2.0 */
/* The faults of real controllers that the bus "unknown" can be given. */
#ifndef SPI_MEM_SIM_TRAITS_H
#define SPI_MEM_SIM_TRAITS_H

#include "../board.h"

/**
 * struct sim_traits - what is wrong with a controller
 * @sticky_clock: it takes a new clock rate only when another chip is selected
 * @selected: the chip that it last selected, or NULL after a resume
 * @selected_hz: the rate that it took then
 */
struct sim_traits {
	bool sticky_clock;
	const struct sim_board *selected;
	u32 selected_hz;
};

int sim_traits_create(struct sim_board *board);
u32 sim_traits_clock(struct sim_board *board, u32 hz);

#endif /* SPI_MEM_SIM_TRAITS_H */
