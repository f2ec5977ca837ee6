// SPDX-License-Identifier: GPL-2.0
/* The bus "unknown": the traits of its clock. */

#include <linux/pm.h>

#include "traits.h"

/* The drivers that have these traits set their clock only in setup(), and say so. */
static bool sim_clock_is_per_device(const struct sim_board *board)
{
	return sim_trait(board, SIM_ONE_SETUP) || sim_trait(board, SIM_FIXED_CLOCK) ||
	       sim_trait(board, SIM_CLOCK_ONLY_FALLS);
}

/**
 * sim_traits_update_caps() - claim a clock for each operation, unless a trait rules it out
 * @board: a board on the bus "unknown"; the caller holds the controller's I/O mutex
 */
void sim_traits_update_caps(struct sim_board *board)
{
	static const struct spi_controller_mem_caps per_device_caps = { .dtr = true };

	if (sim_clock_is_per_device(board))
		board->ctlr->mem_caps = &per_device_caps;
	else
		board->ctlr->mem_caps = &board->bus->caps;
}

/**
 * sim_traits_setup() - let the traits refuse or change the clock that a device asks for
 * @board: any board, locked by the caller
 * @spi: its device
 *
 * Return: 0, or a negative error code.
 */
int sim_traits_setup(struct sim_board *board, struct spi_device *spi)
{
	/* The first call is the SPI core's, as it adds the device. */
	if (!spi_get_ctldata(spi)) {
		spi_set_ctldata(spi, board);
		return 0;
	}

	if (sim_trait(board, SIM_ONE_SETUP))
		return -EBUSY;

	if (sim_trait(board, SIM_FIXED_CLOCK)) {
		if (spi->max_speed_hz < board->device_hz)
			return -EINVAL;
		spi->max_speed_hz = board->device_hz;
	}

	return 0;
}

/**
 * sim_traits_clock() - select a chip, and set the clock for an operation
 * @board: a board on the bus "unknown", locked by the caller
 * @hz: the rate that the operation asks for
 *
 * Return: the rate that it gets.
 */
u32 sim_traits_clock(struct sim_board *board, u32 hz)
{
	struct sim_traits *traits = sim_traits_of(board);
	int chip_select = !!board->host;

	if (sim_clock_is_per_device(board))
		hz = board->device_hz;
	if (sim_trait(board, SIM_CLOCK_ONLY_FALLS))
		hz = min_not_zero(hz, traits->hz);
	if (sim_trait(board, SIM_STICKY_CLOCK) && traits->selected == chip_select)
		hz = traits->hz;

	traits->selected = chip_select;
	traits->hz = hz;

	return hz;
}

/* The controller has lost its registers. Its chips resume after it, so the bus is idle. */
static int sim_traits_resume(struct device *dev)
{
	struct sim_board *board = dev_get_drvdata(dev);

	if (board && board->traits) {
		board->traits->selected = -1;
		board->traits->hz = 0;
	}

	return 0;
}

const struct dev_pm_ops sim_traits_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(NULL, sim_traits_resume)
};
