// SPDX-License-Identifier: GPL-2.0
/*
 * The bus clock.
 *
 * Some controllers take a clock only at their first operation, or after a resume
 * or another chip's turn, and keep it whatever they are asked for later. So unless
 * a controller is known to follow changes, all commands get one clock, and a command
 * that needs a slower one is not sent.
 */

#include <linux/string.h>

#include "bus.h"

/**
 * spi_mram_bus_start_clock() - settle how the clock is handled, before the first operation
 * @bus: the bus
 * @safe_hz: the fastest clock that suits the chip in any state
 */
void spi_mram_bus_start_clock(struct spi_mram_bus *bus, u32 safe_hz)
{
	bool follows = spi_mram_bus_can(bus, SPI_MEM_CLOCK_CHANGES);
	u32 hz = follows ? SPI_MRAM_SLOW_HZ : safe_hz;

	if (bus->quirks.lacks & SPI_MEM_CLOCK_CHANGES)
		bus->clock_refused = true;
	else if (spi_mem_request_clock(bus->mem, min(hz, bus->board_hz)))
		bus->clock_refused = true;

	bus->slow_hz = bus->mem->spi->max_speed_hz;
	if (bus->clock_refused || !follows)
		bus->fixed_hz = bus->slow_hz;
}

/**
 * spi_mram_bus_set_clock() - set the device's clock, which no command exceeds
 * @bus: the bus; a fixed clock stays as it is
 * @hz: the rate; the board's limit applies on top
 *
 * Return: 0, or -EIO.
 */
int spi_mram_bus_set_clock(struct spi_mram_bus *bus, u32 hz)
{
	hz = min(hz, bus->board_hz);
	if (bus->fixed_hz || hz == bus->mem->spi->max_speed_hz)
		return 0;

	/* spi-mem has written the old clock into these. */
	memset(bus->built, 0, sizeof(bus->built));

	if (!spi_mem_request_clock(bus->mem, hz))
		return 0;

	bus->errors++;
	bus->refused = false;

	return -EIO;
}

/* The next probe takes the board's limit from the device, even if the controller objects. */
void spi_mram_bus_release_clock(struct spi_mram_bus *bus)
{
	if (spi_mem_request_clock(bus->mem, bus->board_hz))
		bus->mem->spi->max_speed_hz = bus->board_hz;
}
