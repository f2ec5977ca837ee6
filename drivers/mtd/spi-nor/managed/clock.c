// SPDX-License-Identifier: GPL-2.0
/*
 * Managed parts: the clock. All commands share one, that of the read in use.
 *
 * Many controllers keep the clock of an earlier operation. So unless one is known to
 * follow changes, the clock is chosen before the first operation and then stays.
 */

#include "managed.h"

/* Return 0, or -EIO if the controller refuses. */
int mnor_set_clock(struct mnor *m, u32 hz)
{
	if (m->one_clock)
		return 0;

	return spi_mem_request_clock(m->nor.spimem, hz) ? -EIO : 0;
}

static void mnor_keep_clock(struct mnor *m)
{
	m->one_clock = true;
	m->max_hz = mnor_hz(m) ?: MNOR_SPI_MAX_HZ;
}

/* Before the first operation, go down to a clock at which any managed part gives its ID. */
void mnor_clock_init(struct mnor *m)
{
	m->board_hz = mnor_hz(m);
	m->max_hz = m->board_hz ?: U32_MAX;
	m->clock_is_fixed = m->quirks.lacks & SPI_MEM_CLOCK_CHANGES;

	if (!m->clock_is_fixed && m->board_hz > MNOR_SPI_MAX_HZ)
		m->clock_is_fixed = mnor_set_clock(m, MNOR_SPI_MAX_HZ);

	if (m->clock_is_fixed || !(m->quirks.can & SPI_MEM_CLOCK_CHANGES))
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

	m->clock_is_fixed = true;
	mnor_keep_clock(m);

	return false;
}

/* Give the device the clock that it came with, for whoever has it next. */
void mnor_restore_clock(void *data)
{
	struct mnor *m = data;

	spi_mem_request_clock(m->nor.spimem, m->board_hz);
}
