// SPDX-License-Identifier: GPL-2.0
/* The bus clock. Where it is fixed, a command that needs a slower one is not sent. */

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

	spi_mem_clock_start(&bus->clock, &bus->quirks, follows ? SPI_MRAM_SLOW_HZ : safe_hz);
	bus->slow_hz = spi_mem_clock_hz(&bus->clock);
	if (bus->clock.fixed)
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
	u32 old_hz = spi_mem_clock_hz(&bus->clock);

	if (spi_mem_clock_set(&bus->clock, hz)) {
		bus->errors++;
		bus->refused = false;
		return -EIO;
	}

	/* spi-mem has written the old clock into the cached operations. */
	if (spi_mem_clock_hz(&bus->clock) != old_hz)
		memset(bus->op_cache, 0, sizeof(bus->op_cache));

	return 0;
}
