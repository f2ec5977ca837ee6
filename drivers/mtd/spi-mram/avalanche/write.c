// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: block protection, and what surrounds a write. */

#include <linux/bitfield.h>
#include <linux/delay.h>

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

static int avalanche_get_protection(struct spi_mram *mram, struct spi_mram_protection *state)
{
	int cr1 = avalanche_read_reg(mram, AVALANCHE_CR1);
	int sr = avalanche_read_reg(mram, AVALANCHE_SR);

	if (sr < 0 || cr1 < 0)
		return min(sr, cr1);

	state->level = FIELD_GET(AVALANCHE_SR_LEVEL, sr);
	state->hardware = sr & AVALANCHE_SR_HARDWARE;
	state->frozen = cr1 & AVALANCHE_CR1_MAP_LOCK;

	return 0;
}

static int avalanche_set_protection(struct spi_mram *mram, const struct spi_mram_protection *state)
{
	return avalanche_update_reg(mram, AVALANCHE_SR, AVALANCHE_SR_LEVEL | AVALANCHE_SR_HARDWARE,
				    FIELD_PREP(AVALANCHE_SR_LEVEL, state->level) |
				    (state->hardware ? AVALANCHE_SR_HARDWARE : 0));
}

const struct spi_mram_protect_ops avalanche_protect_ops = {
	.nr_levels = 16,
	.range = avalanche_level_range,
	.get = avalanche_get_protection,
	.set = avalanche_set_protection,
};

/* The chip has no error flag. All that can be checked is that it is there. */
static int avalanche_check_presence(struct spi_mram *mram)
{
	int sr = avalanche_read_status(mram);

	if (sr == -EPROTO) {
		mram->write_errors++;
		dev_err_ratelimited(mram->dev, "the chip does not answer; check its supply\n");
	}

	return sr;
}

static int avalanche_write_begin(struct spi_mram *mram, u32 addr)
{
	int ret, sr;

	ret = avalanche_set_latch(mram, true);
	if (ret)
		return ret;

	sr = avalanche_check_presence(mram);
	if (sr < 0)
		return sr;

	if (!(sr & AVALANCHE_SR_WEL)) {
		mram->write_errors++;
		dev_err_ratelimited(mram->dev, "the chip refuses to write (status %02x); check its supply\n",
				    sr);
		return -EIO;
	}
	mram->protected = avalanche_level_range(mram->part->size,
						FIELD_GET(AVALANCHE_SR_LEVEL, sr));

	return 0;
}

/*
 * A board may be wrong to say that its controller sends long writes whole. One that cuts them
 * into pages opens the latch by itself, which shows if the first write goes with it closed.
 */
static bool avalanche_must_check_long_writes(struct spi_mram *mram)
{
	struct avalanche *chip = mram->priv;

	return !chip->long_writes_checked && chip->write_enable == AVALANCHE_ENABLE_NEVER &&
	       !spi_mram_bus_is_known(&mram->bus) &&
	       spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_WRITES);
}

static int avalanche_write_arm(struct spi_mram *mram)
{
	return avalanche_watch(mram, !avalanche_must_check_long_writes(mram));
}

static int avalanche_write_wait(struct spi_mram *mram, u32 busy_us)
{
	struct avalanche *chip = mram->priv;
	int sr;

	ndelay(AVALANCHE_WRITE_GAP_NS);

	/* In this mode a write closes the latch, just as a reset does. */
	if (chip->write_enable == AVALANCHE_ENABLE_EACH)
		chip->latch_open = false;
	chip->unconfirmed |= !chip->latch_open;
	if (chip->unconfirmed || spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_WRITES))
		return 0;

	/* This controller may open the latch for the next write by itself, and so hide a reset. */
	sr = avalanche_check_presence(mram);
	if (sr < 0)
		return sr;
	chip->latch_open = sr & AVALANCHE_SR_WEL;
	chip->unconfirmed = !chip->latch_open;

	return 0;
}

static int avalanche_write_confirm(struct spi_mram *mram)
{
	struct avalanche *chip = mram->priv;
	int sr;

	/* Such a controller has had a check after each write. */
	if (!chip->unconfirmed && !spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_WRITES))
		return 0;

	sr = avalanche_check_presence(mram);
	if (sr < 0)
		return sr;

	if (avalanche_must_check_long_writes(mram) && sr & AVALANCHE_SR_WEL) {
		mram->write_errors++;
		dev_err_ratelimited(mram->dev, "the controller adds commands to writes, so %s is wrong\n",
				    spi_mem_ability_property(SPI_MEM_LONG_WRITES));
		return -EIO;
	}
	chip->long_writes_checked = true;

	if (!chip->unconfirmed && sr & AVALANCHE_SR_WEL)
		return 0;
	chip->unconfirmed = false;

	return avalanche_set_latch(mram, true) ?: 1;
}

static int avalanche_write_end(struct spi_mram *mram)
{
	return avalanche_set_latch(mram, false);
}

const struct spi_mram_write_ops avalanche_write_ops = {
	.begin = avalanche_write_begin,
	.arm = avalanche_write_arm,
	.wait = avalanche_write_wait,
	.confirm = avalanche_write_confirm,
	.end = avalanche_write_end,
};
