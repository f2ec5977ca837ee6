// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: what surrounds a write or an erase. */

#include "everspin.h"

static int everspin_write_refused(struct spi_mram_chip *chip, u8 sr)
{
	spi_mram_count_write_error(chip);
	dev_err_ratelimited(chip->bus->dev, "the chip refuses to write (status %02x); check its supply and RESET#\n",
			    sr);

	return -EIO;
}

/* A reset before the write enable shows in the check, and one after it closes the latch. */
static int everspin_write_enable(struct spi_mram_chip *chip, u32 addr, struct mtd_range *protected)
{
	int ret, sr;

	ret = everspin_select_die(chip, addr / EMXXLX_DIE_SIZE);
	if (ret)
		return ret;

	ret = everspin_command(chip, EVERSPIN_WRITE_ENABLE);
	if (ret)
		return ret;

	sr = everspin_read_reg(chip, EVERSPIN_READ_SR);
	if (sr < 0)
		return sr;

	ret = spi_mram_check_reset(chip);
	if (ret)
		return ret;
	if ((sr & (EMXXLX_SR_WEL | EMXXLX_SR_WIP)) != EMXXLX_SR_WEL)
		return everspin_write_refused(chip, sr);
	*protected = emxxlx_protected_range(chip->part->size, sr);

	return 0;
}

/* Without the latch an erase is ignored, and sets no flag (section 13). */
static int everspin_finish_erase(struct spi_mram_chip *chip)
{
	int sr, ret;

	sr = everspin_read_reg(chip, EVERSPIN_READ_SR);
	if (sr < 0)
		return sr;

	if (!(sr & EMXXLX_SR_WEL)) {
		ret = spi_mram_check_reset(chip);
		if (ret)
			return ret;

		return everspin_write_refused(chip, sr);
	}

	if (!chip->pins->irq)
		return 0;

	return everspin_send_cr(chip, false, EMXXLX_CR_INT_STATUS, EMXXLX_INT_DONE);
}

static int everspin_write_wait(struct spi_mram_chip *chip, u32 busy_us)
{
	int fsr = busy_us ? everspin_wait_done(chip, busy_us) : everspin_wait_ready(chip, 0);

	if (fsr < 0)
		return fsr;
	if (fsr & EMXXLX_FSR_ERRORS)
		return everspin_write_failed(chip, fsr);

	return busy_us ? everspin_finish_erase(chip) : 0;
}

static int everspin_write_disable(struct spi_mram_chip *chip)
{
	return everspin_command(chip, EVERSPIN_WRITE_DISABLE);
}

static const struct spi_mram_eraser everspin_erasers[] = {
	{ &everspin_controls[EVERSPIN_ERASE_64K], SZ_64K, EMXXLX_ERASE_64K_US },
	{ &everspin_controls[EVERSPIN_ERASE_32K], SZ_32K, EMXXLX_ERASE_32K_US },
	{ &everspin_controls[EVERSPIN_ERASE_4K],  SZ_4K,  EMXXLX_ERASE_4K_US },
};

const struct spi_mram_write_ops everspin_write_ops = {
	.erasers = everspin_erasers,
	.nr_erasers = ARRAY_SIZE(everspin_erasers),
	.enable = everspin_write_enable,
	.wait_ready = everspin_write_wait,
	.confirm = spi_mram_check_reset,
	.disable = everspin_write_disable,
};
