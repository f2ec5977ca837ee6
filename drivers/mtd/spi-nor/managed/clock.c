// SPDX-License-Identifier: GPL-2.0
/* Managed parts: the clock. All commands share one, that of the read in use. */

#include "managed.h"

/* Return 0, or -EIO if the controller refuses. */
int mnor_set_clock(struct mnor *m, u32 hz)
{
	return spi_mem_clock_set(&m->clock, hz);
}

static void mnor_keep_clock(struct mnor *m)
{
	m->clock.fixed = true;
	m->max_hz = mnor_hz(m) ?: MNOR_SPI_MAX_HZ;
}

/* Before the first operation, go down to a clock at which any managed part gives its ID. */
void mnor_clock_init(struct mnor *m)
{
	spi_mem_clock_init(&m->clock, m->nor.spimem);
	spi_mem_clock_start(&m->clock, &m->quirks, MNOR_SPI_MAX_HZ);

	m->max_hz = m->clock.board_hz ?: U32_MAX;
	if (m->clock.fixed)
		mnor_keep_clock(m);
}

/**
 * mnor_try_clock() - find out whether the controller takes a clock, sending nothing at it
 * @m: the flash
 * @hz: the rate
 *
 * Return: false if it has refused. The clock is then fixed, and &mnor.max_hz has changed.
 */
bool mnor_try_clock(struct mnor *m, u32 hz)
{
	u32 old_hz = mnor_hz(m) ?: MNOR_SPI_MAX_HZ;

	if (!mnor_set_clock(m, hz) && !mnor_set_clock(m, old_hz))
		return true;

	m->clock.refused = true;
	mnor_keep_clock(m);

	return false;
}

/* Give the device the clock that it came with, for whoever has it next. */
void mnor_restore_clock(void *data)
{
	struct mnor *m = data;

	spi_mem_clock_release(&m->clock);
}
