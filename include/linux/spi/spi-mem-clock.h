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

#include <linux/minmax.h>
#include <linux/pm_runtime.h>
#include <linux/spi/spi-mem-quirks.h>
#include <linux/spi/spi-mem-spare.h>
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

/* Return the request that gets the fastest rate that is not above @hz. */
static inline u32 spi_mem_clock_round(const struct spi_mem_clock *clock, u32 hz)
{
	u32 divider;

	if (!clock->source_hz || !hz)
		return hz;

	/* A rate that has been rounded comes through unchanged. */
	divider = clock->source_hz / hz;
	if (!divider || clock->source_hz / divider > hz)
		divider++;

	return clock->source_hz / divider;
}

/* Return the clock to try next for a mode that has failed at @hz, or 0 if there is none. */
static inline u32 spi_mem_clock_step_down(const struct spi_mem_clock *clock, u32 hz)
{
	if (clock->fixed || hz <= SPI_MEM_SLOW_HZ)
		return 0;

	return max_t(u32, rounddown(hz - hz / 3, HZ_PER_MHZ), SPI_MEM_SLOW_HZ);
}

/* Have a controller that needs a spare take its clock anew at the memory's next operation. */
static inline int spi_mem_clock_deselect(struct spi_mem_clock *clock)
{
	if (!clock->spare)
		return 0;

	return spi_mem_select_spare(clock->spare, spi_mem_clock_hz(clock));
}

/* Return 0, or the controller's refusal; the device then has its old rate. */
static inline int spi_mem_clock_request(struct spi_mem_clock *clock, u32 hz)
{
	struct spi_device *spi = clock->spi;
	struct device *parent = spi->controller->dev.parent;
	u32 old_hz = spi->max_speed_hz;
	int ret;

	if (hz == old_hz)
		return 0;

	/* Some setup() calls write registers without waking their controller. */
	pm_runtime_get_sync(parent);
	spi->max_speed_hz = hz;
	ret = spi_setup(spi);
	pm_runtime_mark_last_busy(parent);
	pm_runtime_put_autosuspend(parent);

	if (ret)
		spi->max_speed_hz = old_hz;

	return ret;
}

/**
 * spi_mem_clock_init() - take the board's limit from the device, and send the memory nothing
 * @clock: the clock
 * @mem: the memory, to whose binding the resources are tied
 * @quirks: its controller
 *
 * Return: 0, or a negative error code.
 */
static inline int spi_mem_clock_init(struct spi_mem_clock *clock, struct spi_mem *mem,
				     const struct spi_mem_quirks *quirks)
{
	int ret;

	*clock = (struct spi_mem_clock) {
		.spi = mem->spi,
		.board_hz = mem->spi->max_speed_hz,
		.source_hz = quirks->source_hz,
	};
	if (!quirks->use_spare_cs)
		return 0;

	clock->spare = devm_spi_mem_alloc_spare(mem, quirks->spare_cs);
	if (!clock->spare)
		return -ENOMEM;

	/* The controller may still have the clock of a driver that had the memory before. */
	ret = spi_mem_clock_deselect(clock);
	if (ret)
		return dev_err_probe(&mem->spi->dev, ret,
				     "chip select %u does not work; check %s\n",
				     quirks->spare_cs, SPI_MEM_SPARE_PROPERTY);

	return 0;
}

/**
 * spi_mem_clock_start() - set the clock of the first operation, and settle whether it stays
 * @clock: the clock
 * @quirks: the controller
 * @hz: the fastest rate to start with
 */
static inline void spi_mem_clock_start(struct spi_mem_clock *clock,
				       const struct spi_mem_quirks *quirks, u32 hz)
{
	hz = spi_mem_clock_round(clock, min(hz, clock->board_hz));
	if (quirks->lacks & SPI_MEM_CLOCK_CHANGES)
		clock->refused = true;
	else if (spi_mem_clock_request(clock, hz))
		clock->refused = true;

	clock->fixed = clock->refused || !(quirks->can & SPI_MEM_CLOCK_CHANGES);
}

/**
 * spi_mem_clock_set() - change the clock, unless it is fixed
 * @clock: the clock
 * @hz: the rate; the board's limit applies on top
 *
 * Return: 0, or -EIO if the controller refuses or fails. The old rate then stays.
 */
static inline int spi_mem_clock_set(struct spi_mem_clock *clock, u32 hz)
{
	hz = spi_mem_clock_round(clock, min_not_zero(hz, clock->board_hz));
	if (clock->fixed || hz == spi_mem_clock_hz(clock))
		return 0;

	if (spi_mem_clock_deselect(clock))
		return -EIO;

	if (spi_mem_clock_request(clock, hz))
		return -EIO;

	return 0;
}

/* The next probe takes the board's limit from the device, even if the controller objects. */
static inline void spi_mem_clock_release(struct spi_mem_clock *clock)
{
	spi_mem_clock_deselect(clock);
	if (spi_mem_clock_request(clock, clock->board_hz))
		clock->spi->max_speed_hz = clock->board_hz;
}

#endif /* __LINUX_SPI_MEM_CLOCK_H */
