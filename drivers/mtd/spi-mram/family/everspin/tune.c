// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: checking and tuning the data strobe's delay (section 19). */

#include <linux/string.h>

#include "everspin.h"

static bool everspin_can_tune(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;

	/* Each step is set, and the pattern learnt, at a slow clock. */
	if (chip->bus->slow_hz > SPI_MRAM_SLOW_HZ)
		return false;

	return chip->iface->proto.data & SPI_MRAM_DTR &&
	       priv->vcr[EMXXLX_CR_IO_MODE] & EMXXLX_IO_STROBE;
}

/* Each die has a pattern of its own, which a boot loader may have replaced. */
int everspin_read_pattern(struct spi_mram_chip *chip, u8 *buf)
{
	int ret;

	ret = everspin_select_die(chip, 0);
	if (ret)
		return ret;

	return everspin_read_area(chip, EMXXLX_OP_READ_PATTERN, chip->mode->read.hz, 0, buf,
				  SPI_MRAM_PATTERN_LEN);
}

/*
 * Return -EILSEQ unless each die's pattern reads at the full clock as it does at a slow one;
 * its default is not published. The device is at the slow clock, for all other commands.
 */
static int everspin_try_pattern(struct spi_mram_chip *chip)
{
	u8 slow[EMXXLX_PATTERN_LEN], fast[EMXXLX_PATTERN_LEN];
	unsigned int die = spi_mram_nr_dies(chip);
	int ret;

	while (die--) {
		ret = everspin_select_die(chip, die);
		if (ret)
			return ret;

		ret = everspin_read_area(chip, EMXXLX_OP_READ_PATTERN, chip->bus->slow_hz, 0, slow,
					 sizeof(slow));
		if (ret)
			return ret;

		ret = everspin_read_area(chip, EMXXLX_OP_READ_PATTERN, chip->mode->read.hz, 0, fast,
					 sizeof(fast));
		if (ret)
			return ret;

		if (memcmp(slow, fast, sizeof(slow)))
			return -EILSEQ;
	}

	return 0;
}

int everspin_check_mode(struct spi_mram_chip *chip)
{
	int ret;

	if (!(chip->iface->proto.data & SPI_MRAM_DTR))
		return everspin_try_io3(chip);

	ret = spi_mram_bus_set_clock(chip->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	ret = everspin_try_pattern(chip);
	if (ret)
		return ret;

	return spi_mram_bus_set_clock(chip->bus, chip->mode->hz);
}

/* The middle of the longest run of ones in @passed, which is not 0. */
static unsigned int everspin_middle(u32 passed)
{
	unsigned int len;

	for (len = 0; passed & (passed >> 1); len++)
		passed &= passed >> 1;

	return __ffs(passed) + len / 2;
}

int everspin_tune(struct spi_mram_chip *chip, struct spi_mram_tuning *result)
{
	struct everspin *priv = chip->priv;
	u8 *delay = &priv->vcr[EMXXLX_CR_DELAY];
	unsigned int step;
	u8 value;
	int ret;

	*result = (struct spi_mram_tuning) {
		.steps = EMXXLX_DELAY_STEPS,
		.step_ps = EMXXLX_DELAY_STEP_PS,
		.delay_ps = everspin_decode(SPI_MRAM_SET_STROBE_DELAY, *delay),
	};
	if (!everspin_can_tune(chip))
		return -EOPNOTSUPP;

	ret = spi_mram_bus_set_clock(chip->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	for (step = 0; step < result->steps; step++) {
		value = everspin_encode(SPI_MRAM_SET_STROBE_DELAY, step * result->step_ps, *delay);
		ret = everspin_set_cr(chip, false, EMXXLX_CR_DELAY, value);
		if (ret)
			return ret;

		ret = everspin_try_pattern(chip);
		if (!ret)
			result->passed |= BIT(step);
		else if (ret != -EILSEQ)
			return ret;
	}

	ret = everspin_check_reset(chip);
	if (ret)
		return ret;
	if (!result->passed)
		return -EILSEQ;

	result->delay_ps = everspin_middle(result->passed) * result->step_ps;
	*delay = everspin_encode(SPI_MRAM_SET_STROBE_DELAY, result->delay_ps, *delay);

	ret = everspin_set_cr(chip, false, EMXXLX_CR_DELAY, *delay);
	if (ret)
		return ret;

	return spi_mram_bus_set_clock(chip->bus, chip->mode->hz);
}
