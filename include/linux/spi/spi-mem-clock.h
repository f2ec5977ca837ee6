/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A memory's bus clock.
 *
 * Some controllers take a clock only at their first operation, or after a resume or another
 * chip's turn, and keep it whatever they are asked for later. So unless a controller is known
 * to follow changes, or can be made to with a spare chip select, the clock is chosen before
 * the first operation and then stays.
 *
 * Every rate here is a request. spi-mem does not tell what a controller's divider makes of it.
 * Most round down. Where one takes the nearest rate, it is asked only for rates that it has.
 */
#ifndef __LINUX_SPI_MEM_CLOCK_H
#define __LINUX_SPI_MEM_CLOCK_H

#include <linux/spi/spi-mem-quirks.h>
#include <linux/units.h>

/* A mode that does not work even at this clock has some other fault than its timing. */
#define SPI_MEM_SLOW_HZ		(25 * HZ_PER_MHZ)

/**
 * struct spi_mem_clock - the clock of all of a memory's operations
 * @spi: the memory's device, whose &spi_device.max_speed_hz is the present rate
 * @spare: the chip select whose turn makes the controller take a new rate, or NULL
 * @board_hz: the fastest that the board allows, or 0 if it does not say
 * @source_hz: as in &struct spi_mem_quirks
 * @fixed: the present rate is the only one
 * @refused: that is because the controller takes no other
 */
struct spi_mem_clock {
	struct spi_device *spi;
	struct spi_mem *spare;
	u32 board_hz;
	u32 source_hz;
	bool fixed;
	bool refused;
};

static inline u32 spi_mem_clock_hz(const struct spi_mem_clock *clock)
{
	return clock->spi->max_speed_hz;
}

u32 spi_mem_clock_round(const struct spi_mem_clock *clock, u32 hz);
u32 spi_mem_clock_step_down(const struct spi_mem_clock *clock, u32 hz);
int spi_mem_clock_init(struct spi_mem_clock *clock, struct spi_mem *mem,
		       const struct spi_mem_quirks *quirks);
void spi_mem_clock_start(struct spi_mem_clock *clock, const struct spi_mem_quirks *quirks, u32 hz);
int spi_mem_clock_set(struct spi_mem_clock *clock, u32 hz);
void spi_mem_clock_release(struct spi_mem_clock *clock);

#endif /* __LINUX_SPI_MEM_CLOCK_H */
