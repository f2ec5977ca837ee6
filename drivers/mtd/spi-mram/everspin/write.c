// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: what surrounds a write or an erase. */

#include "everspin.h"

static int everspin_write_refused(struct spi_mram *mram, u8 sr)
{
	mram->write_errors++;
	dev_err_ratelimited(mram->dev, "the chip refuses to write (status %02x); check its supply and RESET#\n",
			    sr);

	return -EIO;
}

/* A reset before the write enable shows in the check, and one after it closes the latch. */
static int everspin_write_begin(struct spi_mram *mram, u32 addr)
{
	int ret, sr;

	ret = everspin_select_die(mram, addr / EVERSPIN_DIE_SIZE);
	if (ret)
		return ret;

	ret = everspin_command(mram, EVERSPIN_WRITE_ENABLE);
	if (ret)
		return ret;

	sr = everspin_read_reg(mram, EVERSPIN_READ_SR);
	if (sr < 0)
		return sr;

	ret = spi_mram_ping(mram);
	if (ret)
		return ret;
	if ((sr & (EVERSPIN_SR_WEL | EVERSPIN_SR_WIP)) != EVERSPIN_SR_WEL)
		return everspin_write_refused(mram, sr);
	mram->protected = everspin_protected_range(mram, sr);

	return 0;
}

/* Return the error that a flag status stands for, unless a reset has made it up. */
int everspin_write_failed(struct spi_mram *mram, u8 fsr)
{
	int ret;

	mram->write_errors++;
	ret = spi_mram_ping(mram);
	if (ret)
		return ret;

	dev_err_ratelimited(mram->dev, "a write or erase failed (flag status %02x)\n", fsr);
	if (!(fsr & EVERSPIN_FSR_PROTECTION))
		return -EIO;

	return everspin_command(mram, EVERSPIN_CLEAR_FSR) ?: -EROFS;
}

/* Without the latch an erase is ignored, and sets no flag (section 13). */
static int everspin_finish_erase(struct spi_mram *mram)
{
	int sr = everspin_read_reg(mram, EVERSPIN_READ_SR);

	if (sr < 0)
		return sr;
	if (!(sr & EVERSPIN_SR_WEL))
		return spi_mram_ping(mram) ?: everspin_write_refused(mram, sr);
	if (!mram->pins.irq)
		return 0;

	return everspin_send_cr(mram, false, EVERSPIN_CR_INT_STATUS, EVERSPIN_INT_DONE);
}

static int everspin_write_wait(struct spi_mram *mram, u32 busy_us)
{
	int fsr = busy_us ? everspin_wait_done(mram, busy_us) : everspin_wait_ready(mram, 0);

	if (fsr < 0)
		return fsr;
	if (fsr & (EVERSPIN_FSR_PROTECTION | EVERSPIN_FSR_PROGRAM | EVERSPIN_FSR_ERASE))
		return everspin_write_failed(mram, fsr);

	return busy_us ? everspin_finish_erase(mram) : 0;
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
	.confirm = spi_mram_ping,
	.end = everspin_write_end,
};
