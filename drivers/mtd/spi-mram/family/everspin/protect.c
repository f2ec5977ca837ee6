// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: block protection. Each die goes by its own status register. */

#include <linux/bitfield.h>

#include "everspin.h"

/* A level is the top/bottom bit above BP3 to BP0, so that the ranges at each end are in order. */
#define EVERSPIN_LEVEL_BP2_0	GENMASK(2, 0)
#define EVERSPIN_LEVEL_BP3	BIT(3)
#define EVERSPIN_LEVEL_BOTTOM	BIT(4)

static unsigned int everspin_sr_to_level(u8 sr)
{
	return FIELD_PREP(EVERSPIN_LEVEL_BP2_0, FIELD_GET(EMXXLX_SR_BP2_0, sr)) |
	       FIELD_PREP(EVERSPIN_LEVEL_BP3, FIELD_GET(EMXXLX_SR_BP3, sr)) |
	       FIELD_PREP(EVERSPIN_LEVEL_BOTTOM, FIELD_GET(EMXXLX_SR_BOTTOM, sr));
}

static u8 everspin_level_to_sr(unsigned int level)
{
	return FIELD_PREP(EMXXLX_SR_BP2_0, FIELD_GET(EVERSPIN_LEVEL_BP2_0, level)) |
	       FIELD_PREP(EMXXLX_SR_BP3, FIELD_GET(EVERSPIN_LEVEL_BP3, level)) |
	       FIELD_PREP(EMXXLX_SR_BOTTOM, FIELD_GET(EVERSPIN_LEVEL_BOTTOM, level));
}

static struct mtd_range everspin_level_range(u32 size, unsigned int level)
{
	return emxxlx_protected_range(size, everspin_level_to_sr(level));
}

/* Return how many bytes a status register names, if the dies that hold them all agree, or 0. */
static u32 everspin_enforced_len(struct spi_mram_chip *chip, u8 sr, const u8 *of_dies)
{
	struct mtd_range range = emxxlx_protected_range(chip->part->size, sr), own;
	unsigned int die;
	u32 enforced = 0;

	for (die = 0; die < spi_mram_nr_dies(chip); die++) {
		own = emxxlx_protected_range(chip->part->size, of_dies[die]);
		enforced += mtd_range_overlap(range, emxxlx_range_in_die(own, die));
	}

	return enforced == range.len ? enforced : 0;
}

/* Soldering can leave the dies different. Then report the most that is really protected. */
static int everspin_get_protection(struct spi_mram_chip *chip, struct spi_mram_protection *state)
{
	unsigned int dies = spi_mram_nr_dies(chip), die;
	u8 sr[EMXXLX_MAX_DIES];
	u32 most = 0, len;
	int ret;

	for (die = 0; die < dies; die++) {
		ret = everspin_read_die_reg(chip, die, EVERSPIN_READ_SR);
		if (ret < 0)
			return ret;
		if (ret & EMXXLX_SR_WIP)
			return -EPROTO;

		sr[die] = ret & EMXXLX_SR_WRITABLE;
		state->hardware |= !!(sr[die] & EMXXLX_SR_HARDWARE);
		state->mixed |= sr[die] != sr[0];
	}

	for (die = 0; die < dies; die++) {
		len = everspin_enforced_len(chip, sr[die], sr);
		if (len > most || !state->mixed) {
			most = len;
			state->level = everspin_sr_to_level(sr[die]);
		}
	}

	return 0;
}

/* Table 21 leaves open whether one write reaches all dies, so each is looked at in turn. */
static int everspin_write_status(struct spi_mram_chip *chip, u8 sr)
{
	unsigned int die;
	int ret;

	for (die = 0; die < spi_mram_nr_dies(chip); die++) {
		ret = everspin_read_die_reg(chip, die, EVERSPIN_READ_SR);
		if (ret < 0)
			return ret;
		if (!((ret ^ sr) & EMXXLX_SR_WRITABLE))
			continue;

		ret = everspin_store(chip, die, EVERSPIN_WRITE_SR, 0, &sr, 1);
		if (ret)
			return ret;
	}

	return 0;
}

/* A board with two lanes may rely on WP#, which is promised only in plain SPI (Table 1). */
static int everspin_write_status_in_spi(struct spi_mram_chip *chip, u8 sr)
{
	int ret;

	ret = everspin_set_iface(chip, spi_mram_plain_iface(chip));
	if (ret)
		return ret;

	ret = everspin_write_status(chip, sr);
	if (ret)
		return ret;

	ret = everspin_set_iface(chip, chip->mode->iface);
	if (ret)
		return ret;

	return everspin_choose_check(chip);
}

static int everspin_set_protection(struct spi_mram_chip *chip,
				   const struct spi_mram_protection *state)
{
	u8 sr = everspin_level_to_sr(state->level);

	if (state->hardware)
		sr |= EMXXLX_SR_HARDWARE;

	if (chip->iface->proto.cmd == SPI_MRAM_2S && !chip->keep_bootable)
		return everspin_write_status_in_spi(chip, sr);

	return everspin_write_status(chip, sr);
}

const struct spi_mram_protect_ops everspin_protect_ops = {
	.table = { EMXXLX_NR_LEVELS, everspin_level_range },
	.get = everspin_get_protection,
	.set = everspin_set_protection,
};
