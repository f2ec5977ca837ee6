// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: block protection, and what surrounds a write. */

#include <linux/bitfield.h>
#include <linux/delay.h>

#include "avalanche.h"

/* A level is the top/bottom bit above BPSEL. */
#define AVALANCHE_LEVEL_BP	GENMASK(2, 0)
#define AVALANCHE_LEVEL_BOTTOM	BIT(3)

/* The longest of tCS3 to tCS5 */
#define AVALANCHE_WRITE_GAP_NS	490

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

static bool avalanche_needs_latch(struct spi_mram *mram)
{
	struct avalanche *chip = mram->priv;

	return chip->write_enable != AVALANCHE_ENABLE_NEVER;
}

/* The chip has no error flag. All that can be checked is that it is there. */
static int avalanche_check_presence(struct spi_mram *mram)
{
	int ret = avalanche_ping(mram);

	if (ret == -EPROTO) {
		mram->write_errors++;
		dev_err_ratelimited(mram->dev, "the chip does not answer; check its supply\n");
	}

	return ret;
}

/* Return the status register, if the write latch is open or is not needed. */
static int avalanche_check_latch(struct spi_mram *mram)
{
	int sr = avalanche_read_reg(mram, AVALANCHE_SR);

	if (sr < 0 || sr & AVALANCHE_SR_WEL || !avalanche_needs_latch(mram))
		return sr;

	mram->write_errors++;
	dev_err_ratelimited(mram->dev, "the chip refuses to write (status %02x); check its supply\n",
			    sr);

	return -EIO;
}

static int avalanche_write_begin(struct spi_mram *mram, u32 addr)
{
	int sr;

	sr = avalanche_check_presence(mram) ?:
	     (avalanche_needs_latch(mram) ? avalanche_command(mram, AVALANCHE_WRITE_ENABLE) : 0) ?:
	     avalanche_check_latch(mram);
	if (sr < 0)
		return sr;
	mram->protected = avalanche_level_range(mram->part->size,
						FIELD_GET(AVALANCHE_SR_LEVEL, sr));

	return 0;
}

static int avalanche_write_arm(struct spi_mram *mram)
{
	struct avalanche *chip = mram->priv;

	if (chip->write_enable != AVALANCHE_ENABLE_EACH)
		return 0;

	return avalanche_command(mram, AVALANCHE_WRITE_ENABLE);
}

static int avalanche_write_wait(struct spi_mram *mram, u32 busy_us)
{
	ndelay(AVALANCHE_WRITE_GAP_NS);

	return 0;
}

/* A latch that has opened by itself gives away a controller that cuts writes into pages. */
static int avalanche_check_long_writes(struct spi_mram *mram)
{
	int sr = avalanche_read_reg(mram, AVALANCHE_SR);

	if (sr < 0 || !(sr & AVALANCHE_SR_WEL))
		return min(sr, 0);

	mram->write_errors++;
	dev_err_ratelimited(mram->dev, "the controller adds commands to writes, so %s is wrong\n",
			    spi_mem_ability_property(SPI_MEM_LONG_WRITES));

	return -EIO;
}

/* Where the latch stays open between writes, a reset has closed it. */
static int avalanche_write_confirm(struct spi_mram *mram)
{
	struct avalanche *chip = mram->priv;
	int ret;

	ret = avalanche_check_presence(mram);
	if (ret || chip->write_enable == AVALANCHE_ENABLE_EACH)
		return ret;
	if (avalanche_needs_latch(mram))
		return min(avalanche_check_latch(mram), 0);
	if (!spi_mram_bus_is_known(&mram->bus) && spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_WRITES))
		return avalanche_check_long_writes(mram);

	return 0;
}

/* With no latch, a reset does no harm; only a chip that is absent misses a write. */
static int avalanche_write_wait_briefly(struct spi_mram *mram)
{
	mram->run.unconfirmed = !avalanche_needs_latch(mram);

	return avalanche_write_wait(mram, 0) ?:
	       mram->run.unconfirmed ? 0 : avalanche_write_confirm(mram);
}

static int avalanche_write_end(struct spi_mram *mram)
{
	/* A controller that cuts writes into pages opens the latch by itself. */
	if (!avalanche_needs_latch(mram) && spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_WRITES))
		return 0;

	return avalanche_command(mram, AVALANCHE_WRITE_DISABLE);
}

const struct spi_mram_write_ops avalanche_write_ops = {
	.begin = avalanche_write_begin,
	.arm = avalanche_write_arm,
	.wait = avalanche_write_wait,
	.confirm = avalanche_write_confirm,
	.wait_briefly = avalanche_write_wait_briefly,
	.end = avalanche_write_end,
};
