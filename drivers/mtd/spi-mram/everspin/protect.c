// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: block protection. Each die goes by its own status register. */

#include <linux/bitfield.h>

#include "everspin.h"

/* A level is the top/bottom bit above BP3 to BP0. */
#define EVERSPIN_LEVEL_BP2_0	GENMASK(2, 0)
#define EVERSPIN_LEVEL_BP3	BIT(3)
#define EVERSPIN_LEVEL_BOTTOM	BIT(4)

/* Up to 8, BP is a number of sectors, and only then do they double (Table 8). */
static struct mtd_range everspin_level_range(u32 size, unsigned int level)
{
	unsigned int bp = level & ~EVERSPIN_LEVEL_BOTTOM;
	u32 sectors = bp <= 8 ? bp : 8 << (bp - 8);
	u32 len = min(size, sectors * EVERSPIN_SECTOR_SIZE);

	return (struct mtd_range) { level & EVERSPIN_LEVEL_BOTTOM ? 0 : size - len, len };
}

static unsigned int everspin_level(u8 sr)
{
	return FIELD_GET(EVERSPIN_SR_BP2_0, sr) | (sr & EVERSPIN_SR_BP3 ? EVERSPIN_LEVEL_BP3 : 0) |
	       (sr & EVERSPIN_SR_BOTTOM ? EVERSPIN_LEVEL_BOTTOM : 0);
}

struct mtd_range everspin_protected_range(struct spi_mram *mram, u8 sr)
{
	return everspin_level_range(mram->part->size, everspin_level(sr));
}

/* Return how many bytes a status register names, if the dies that hold them all agree, or 0. */
static u32 everspin_enforced_len(struct spi_mram *mram, u8 sr, const u8 *of_dies)
{
	struct mtd_range range = everspin_protected_range(mram, sr), own;
	u32 start, end, enforced = 0;
	unsigned int die;

	for (die = 0; die < spi_mram_dies(mram); die++) {
		own = everspin_protected_range(mram, of_dies[die]);
		start = max(own.start, die * EVERSPIN_DIE_SIZE);
		end = min(mtd_range_end(own), (die + 1) * EVERSPIN_DIE_SIZE);
		if (end <= start)
			continue;

		enforced += mtd_range_overlap(range, (struct mtd_range) { start, end - start });
	}

	return enforced == range.len ? enforced : 0;
}

/* Soldering can leave the dies different. Then report the most that is really protected. */
static int everspin_get_protection(struct spi_mram *mram, struct spi_mram_protection *state)
{
	unsigned int dies = spi_mram_dies(mram), die;
	u8 sr[EVERSPIN_MAX_DIES];
	u32 most = 0, len;
	int ret;

	*state = (struct spi_mram_protection) {};
	for (die = 0; die < dies; die++) {
		ret = everspin_read_die_reg(mram, die, EVERSPIN_READ_SR);
		if (ret < 0)
			return ret;
		if (ret & EVERSPIN_SR_WIP)
			return -EPROTO;

		sr[die] = ret & EVERSPIN_SR_WRITABLE;
		state->hardware |= !!(sr[die] & EVERSPIN_SR_HARDWARE);
		state->mixed |= sr[die] != sr[0];
	}

	for (die = 0; die < dies; die++) {
		len = everspin_enforced_len(mram, sr[die], sr);
		if (len > most || !state->mixed) {
			most = len;
			state->level = everspin_level(sr[die]);
		}
	}

	return 0;
}

/* Table 21 leaves open whether one write reaches all dies, so each is looked at in turn. */
static int everspin_write_status(struct spi_mram *mram, u8 sr)
{
	unsigned int die;
	int ret;

	for (die = 0; die < spi_mram_dies(mram); die++) {
		ret = everspin_read_die_reg(mram, die, EVERSPIN_READ_SR);
		if (ret < 0)
			return ret;
		if (!((ret ^ sr) & EVERSPIN_SR_WRITABLE))
			continue;

		ret = everspin_store(mram, die, EVERSPIN_WRITE_SR, 0, &sr, 1);
		if (ret)
			return ret;
	}

	return 0;
}

/* A board with two lanes may rely on WP#, which is promised only in plain SPI (Table 1). */
static int everspin_write_status_in_spi(struct spi_mram *mram, u8 sr)
{
	int ret;

	ret = everspin_set_iface(mram, everspin_protocols.ifaces);
	if (ret)
		return ret;

	ret = everspin_write_status(mram, sr);
	if (ret)
		return ret;

	ret = everspin_set_iface(mram, mram->mode.iface);
	if (ret)
		return ret;

	return everspin_choose_ping(mram);
}

static int everspin_set_protection(struct spi_mram *mram, const struct spi_mram_protection *state)
{
	u8 sr = FIELD_PREP(EVERSPIN_SR_BP2_0, state->level & EVERSPIN_LEVEL_BP2_0) |
		(state->level & EVERSPIN_LEVEL_BP3 ? EVERSPIN_SR_BP3 : 0) |
		(state->level & EVERSPIN_LEVEL_BOTTOM ? EVERSPIN_SR_BOTTOM : 0) |
		(state->hardware ? EVERSPIN_SR_HARDWARE : 0);

	if (mram->iface->proto.cmd == SPI_MRAM_2S && !mram->keep_bootable)
		return everspin_write_status_in_spi(mram, sr);

	return everspin_write_status(mram, sr);
}

const struct spi_mram_protect_ops everspin_protect_ops = {
	.nr_levels = 32,
	.range = everspin_level_range,
	.get = everspin_get_protection,
	.set = everspin_set_protection,
};
