// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: what surrounds a write or an erase. */

#include <linux/bitfield.h>

#include "everspin.h"

/* Levels 1 to 8 protect that many sectors, and only then double (Table 8). */
static struct spi_mram_range everspin_protected(u32 size, u8 sr)
{
	unsigned int level = FIELD_GET(EVERSPIN_SR_BP2_0, sr) | (sr & EVERSPIN_SR_BP3 ? 8 : 0);
	u32 sectors = level <= 8 ? level : 8 << (level - 8);
	u32 len = min(size, sectors * EVERSPIN_SECTOR_SIZE);

	return (struct spi_mram_range) { sr & EVERSPIN_SR_BOTTOM ? 0 : size - len, len };
}

int everspin_write_begin(struct spi_mram *mram, u32 addr)
{
	int sr;

	sr = everspin_select_die(mram, addr / EVERSPIN_DIE_SIZE) ?:
	     everspin_command(mram, EVERSPIN_WRITE_ENABLE) ?:
	     everspin_read_reg(mram, EVERSPIN_READ_SR);
	if (sr < 0)
		return sr == -EPROTO ? -EIO : sr;

	/* Without the latch, an erase is ignored and sets no flag (section 13). */
	if ((sr & (EVERSPIN_SR_WEL | EVERSPIN_SR_WIP)) != EVERSPIN_SR_WEL) {
		dev_err_ratelimited(mram->dev, "the chip refuses to write (status %02x); check its supply and RESET#\n",
				    sr);
		return -EIO;
	}
	mram->protected = everspin_protected(mram->part->size, sr);

	return 0;
}

int everspin_write_wait(struct spi_mram *mram, u32 busy_us)
{
	int fsr = everspin_wait_ready(mram, busy_us);

	if (fsr < 0)
		return fsr;
	if (!(fsr & (EVERSPIN_FSR_PROTECTION | EVERSPIN_FSR_PROGRAM | EVERSPIN_FSR_ERASE)))
		return 0;

	dev_err_ratelimited(mram->dev, "a write or erase failed (flag status %02x)\n", fsr);

	/* All ones is a silent chip, not a protected one. */
	if (fsr & EVERSPIN_FSR_PROTECTION && fsr != U8_MAX)
		return everspin_command(mram, EVERSPIN_CLEAR_FSR) ?: -EROFS;

	return -EIO;
}

int everspin_write_end(struct spi_mram *mram)
{
	return everspin_command(mram, EVERSPIN_WRITE_DISABLE);
}
