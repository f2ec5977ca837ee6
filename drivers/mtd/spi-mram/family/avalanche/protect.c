// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: block protection. */

#include <linux/bitfield.h>

#include "avalanche.h"

/* A level is the top/bottom bit above BPSEL. */
#define AVALANCHE_LEVEL_BP	GENMASK(2, 0)
#define AVALANCHE_LEVEL_BOTTOM	BIT(3)

/* From 1/64 to all, by the fractions of Tables 13 and 14: some addresses there are wrong. */
static struct mtd_range avalanche_level_range(u32 size, unsigned int level)
{
	unsigned int bp = level & AVALANCHE_LEVEL_BP;
	u32 len = bp ? size >> (7 - bp) : 0;

	return (struct mtd_range) { level & AVALANCHE_LEVEL_BOTTOM ? 0 : size - len, len };
}

struct mtd_range avalanche_protected_range(const struct spi_mram_chip *chip, u8 sr)
{
	return avalanche_level_range(chip->part->size, FIELD_GET(AVALANCHE_SR_LEVEL, sr));
}

static int avalanche_get_protection(struct spi_mram_chip *chip, struct spi_mram_protection *state)
{
	int cr1, sr;

	cr1 = avalanche_read_reg(chip, AVALANCHE_CR1);
	if (cr1 < 0)
		return cr1;

	sr = avalanche_read_reg(chip, AVALANCHE_SR);
	if (sr < 0)
		return sr;

	state->level = FIELD_GET(AVALANCHE_SR_LEVEL, sr);
	state->hardware = sr & AVALANCHE_SR_HARDWARE;
	state->frozen = cr1 & AVALANCHE_CR1_MAP_LOCK;

	return 0;
}

static int avalanche_set_protection(struct spi_mram_chip *chip,
				    const struct spi_mram_protection *state)
{
	return avalanche_update_reg(chip, AVALANCHE_SR, AVALANCHE_SR_LEVEL | AVALANCHE_SR_HARDWARE,
				    FIELD_PREP(AVALANCHE_SR_LEVEL, state->level) |
				    (state->hardware ? AVALANCHE_SR_HARDWARE : 0));
}

const struct spi_mram_protect_ops avalanche_protect_ops = {
	.table = { 16, avalanche_level_range },
	.get = avalanche_get_protection,
	.set = avalanche_set_protection,
};
