// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: checking and tuning the data strobe's delay (section 19). */

#include <linux/string.h>

#include "everspin.h"

static bool everspin_can_tune(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;

	/* Each step is set, and the pattern learnt, at a slow clock. */
	if (mram->bus.slow_hz > SPI_MRAM_SLOW_HZ)
		return false;

	return mram->iface->proto.data & SPI_MRAM_DTR &&
	       chip->vcr[EVERSPIN_CR_IO_MODE] & EVERSPIN_IO_MODE_STROBE;
}

/* Each die has a pattern of its own, which a boot loader may have replaced. */
int everspin_read_pattern(struct spi_mram *mram, u8 *buf)
{
	int ret;

	ret = everspin_select_die(mram, 0);
	if (ret)
		return ret;

	return everspin_read_area(mram, EVERSPIN_OP_READ_PATTERN, mram->mode.read.hz, 0, buf,
				  SPI_MRAM_PATTERN_LEN);
}

/*
 * Return -EILSEQ unless each die's pattern reads at the full clock as it does at
 * a slow one; its default is not published. All else needs the slow clock too.
 */
static int everspin_try_pattern(struct spi_mram *mram)
{
	u8 slow[SPI_MRAM_PATTERN_LEN], fast[SPI_MRAM_PATTERN_LEN];
	unsigned int die = spi_mram_dies(mram);
	int ret = 0;

	while (!ret && die--) {
		ret = everspin_select_die(mram, die) ?:
		      everspin_read_area(mram, EVERSPIN_OP_READ_PATTERN, mram->bus.slow_hz, 0,
					 slow, sizeof(slow)) ?:
		      everspin_read_area(mram, EVERSPIN_OP_READ_PATTERN, mram->mode.read.hz, 0,
					 fast, sizeof(fast));
		if (!ret && memcmp(slow, fast, sizeof(slow)))
			ret = -EILSEQ;
	}

	return ret;
}

int everspin_check(struct spi_mram *mram)
{
	int ret;

	if (!(mram->iface->proto.data & SPI_MRAM_DTR))
		return everspin_try_io3(mram);

	ret = spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ) ?: everspin_try_pattern(mram);

	return ret ?: spi_mram_bus_set_clock(&mram->bus, mram->mode.hz);
}

/* The middle of the longest run of ones in @passed, which is not 0. */
static unsigned int everspin_middle(u32 passed)
{
	unsigned int len;

	for (len = 0; passed & (passed >> 1); len++)
		passed &= passed >> 1;

	return __ffs(passed) + len / 2;
}

int everspin_tune(struct spi_mram *mram, struct spi_mram_tuning *result)
{
	struct everspin *chip = mram->priv;
	u8 *delay = &chip->vcr[EVERSPIN_CR_DELAY];
	unsigned int step;
	int ret;

	*result = (struct spi_mram_tuning) {
		.steps = EVERSPIN_DELAY_STEPS,
		.step_ps = EVERSPIN_DELAY_STEP_PS,
		.delay_ps = everspin_decode(SPI_MRAM_SET_STROBE_DELAY, *delay),
	};
	if (!everspin_can_tune(mram))
		return -EOPNOTSUPP;

	ret = spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ);
	for (step = 0; (!ret || ret == -EILSEQ) && step < result->steps; step++) {
		ret = everspin_set_cr(mram, false, EVERSPIN_CR_DELAY,
				      everspin_encode(SPI_MRAM_SET_STROBE_DELAY,
						      step * result->step_ps, *delay)) ?:
		      everspin_try_pattern(mram);
		if (!ret)
			result->passed |= BIT(step);
	}
	if (ret && ret != -EILSEQ)
		return ret;

	ret = everspin_ping(mram);
	if (ret)
		return ret;
	if (!result->passed)
		return -EILSEQ;

	result->delay_ps = everspin_middle(result->passed) * result->step_ps;
	*delay = everspin_encode(SPI_MRAM_SET_STROBE_DELAY, result->delay_ps, *delay);

	ret = everspin_set_cr(mram, false, EVERSPIN_CR_DELAY, *delay);
	if (ret)
		return ret;

	return spi_mram_bus_set_clock(&mram->bus, mram->mode.hz);
}
