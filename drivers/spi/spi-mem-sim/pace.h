/* SPDX-License-Identifier: GPL-2.0 */
/* Timed mode's clocks, for modules that measure. */
#ifndef SPI_MEM_SIM_PACE_H
#define SPI_MEM_SIM_PACE_H

#include <linux/types.h>

u64 sim_pace_clock_ns(void);
u64 sim_pace_cycles(void);

#endif /* SPI_MEM_SIM_PACE_H */
