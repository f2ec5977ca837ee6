// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: block protection, and what surrounds a write or an erase. */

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

static int everspin_get_protection(struct spi_mram *mram, struct spi_mram_protection *state)
{
	int sr = everspin_read_reg(mram, EVERSPIN_READ_SR);

	if (sr < 0)
		return sr;

	state->level = everspin_level(sr);
	state->hardware = sr & EVERSPIN_SR_HARDWARE;

	return sr & EVERSPIN_SR_WIP ? -EPROTO : 0;
}

static int everspin_set_protection(struct spi_mram *mram, const struct spi_mram_protection *state)
{
	u8 sr = FIELD_PREP(EVERSPIN_SR_BP2_0, state->level & EVERSPIN_LEVEL_BP2_0) |
		(state->level & EVERSPIN_LEVEL_BP3 ? EVERSPIN_SR_BP3 : 0) |
		(state->level & EVERSPIN_LEVEL_BOTTOM ? EVERSPIN_SR_BOTTOM : 0) |
		(state->hardware ? EVERSPIN_SR_HARDWARE : 0);

	return everspin_store(mram, EVERSPIN_WRITE_SR, 0, &sr, 1);
}

const struct spi_mram_protect_ops everspin_protect_ops = {
	.nr_levels = 32,
	.range = everspin_level_range,
	.get = everspin_get_protection,
	.set = everspin_set_protection,
};

/*
 * Pass a status register on, if the write latch is open. Without the latch, which
 * a reset closes, an erase is ignored and sets no flag (section 13).
 */
static int everspin_check_latch(struct spi_mram *mram, int sr)
{
	if (sr < 0 || (sr & (EVERSPIN_SR_WEL | EVERSPIN_SR_WIP)) == EVERSPIN_SR_WEL)
		return sr;

	mram->write_errors++;
	dev_err_ratelimited(mram->dev, "the chip refuses to write (status %02x); check its supply and RESET#\n",
			    sr);

	return -EIO;
}

/* The latch shows a reset only once it is open, so the other checks come after that. */
static int everspin_write_begin(struct spi_mram *mram, u32 addr)
{
	unsigned int die = addr / EVERSPIN_DIE_SIZE;
	struct everspin *chip = mram->priv;
	int sr;

	chip->write_die = die;
	everspin_doubt_die(mram);
	sr = everspin_send_die(mram, die) ?: everspin_command(mram, EVERSPIN_WRITE_ENABLE) ?:
	     everspin_check_witness(mram) ?: everspin_check_die(mram, die) ?:
	     everspin_check_latch(mram, everspin_read_reg(mram, EVERSPIN_READ_SR));
	if (sr == -EPROTO)
		dev_err_ratelimited(mram->dev, "the chip has been reset; check its supply and RESET#\n");
	if (sr < 0)
		return sr;
	mram->protected = everspin_level_range(mram->part->size, everspin_level(sr));

	return 0;
}

static int everspin_write_wait(struct spi_mram *mram, u32 busy_us)
{
	int fsr = busy_us ? everspin_wait_done(mram, busy_us) : everspin_wait_ready(mram, 0);

	if (fsr < 0)
		return fsr;
	if (!(fsr & (EVERSPIN_FSR_PROTECTION | EVERSPIN_FSR_PROGRAM | EVERSPIN_FSR_ERASE)))
		return 0;

	mram->write_errors++;
	dev_err_ratelimited(mram->dev, "a write or erase failed (flag status %02x)\n", fsr);

	/* All ones is a silent chip, not a protected one. */
	if (fsr & EVERSPIN_FSR_PROTECTION && fsr != U8_MAX)
		return everspin_command(mram, EVERSPIN_CLEAR_FSR) ?: -EROFS;

	return -EIO;
}

/* A controller that cuts writes into pages opens the latch by itself, and so hides a reset. */
static int everspin_check_hidden_reset(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int ret;

	if (spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_WRITES))
		return 0;

	ret = everspin_check_witness(mram);
	if (ret)
		return ret;
	everspin_doubt_die(mram);

	return everspin_check_die(mram, chip->write_die);
}

static int everspin_write_confirm(struct spi_mram *mram)
{
	int sr = everspin_check_latch(mram, everspin_read_reg(mram, EVERSPIN_READ_SR));

	if (sr < 0)
		return sr;

	return everspin_check_hidden_reset(mram);
}

/* A write is flagged for a closed latch or for protection, and the status register shows both. */
static int everspin_write_wait_briefly(struct spi_mram *mram)
{
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_READ_SR);
	int sr;

	sr = everspin_check_latch(mram, spi_mram_bus_poll(&mram->bus, &cmd, EVERSPIN_SR_WIP, 0, 0));
	if (sr < 0)
		return sr;

	if (!mtd_range_same(everspin_level_range(mram->part->size, everspin_level(sr)),
			    mram->protected))
		return -EPROTO;

	return everspin_check_hidden_reset(mram);
}

static int everspin_write_end(struct spi_mram *mram)
{
	return everspin_command(mram, EVERSPIN_WRITE_DISABLE);
}

/* Section 22.8 */
static const struct spi_mram_eraser everspin_erasers[] = {
	{ &everspin_controls[EVERSPIN_ERASE_64K], SZ_64K, 960 },
	{ &everspin_controls[EVERSPIN_ERASE_32K], SZ_32K, 500 },
	{ &everspin_controls[EVERSPIN_ERASE_4K],  SZ_4K,  60 },
};

const struct spi_mram_write_ops everspin_write_ops = {
	.erasers = everspin_erasers,
	.nr_erasers = ARRAY_SIZE(everspin_erasers),
	.begin = everspin_write_begin,
	.wait = everspin_write_wait,
	.confirm = everspin_write_confirm,
	.wait_briefly = everspin_write_wait_briefly,
	.end = everspin_write_end,
};
