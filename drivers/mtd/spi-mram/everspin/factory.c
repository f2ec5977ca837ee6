// SPDX-License-Identifier: GPL-2.0
/*
 * Everspin EMxxLX: factory initialisation (section 5.8), which drives every
 * non-volatile bit both ways, twice. The datasheet does not give the sequence;
 * see Documentation/everspin.rst.
 */

#include <linux/string.h>

#include "everspin.h"

#define EVERSPIN_FACTORY_KEY	0x6b

/* Return -EPROTO unless each die is in factory mode, or out of it. A reset ends the mode. */
static int everspin_check_factory_mode(struct spi_mram *mram, bool on)
{
	unsigned int die;
	int ret;

	for (die = 0; die < spi_mram_dies(mram); die++) {
		ret = everspin_read_die_cr(mram, die, false, EVERSPIN_CR_FACTORY);
		if (ret != on)
			return ret < 0 ? ret : -EPROTO;
	}

	return everspin_ping(mram);
}

static int everspin_factory_mode(struct spi_mram *mram, bool on)
{
	int ret;

	ret = everspin_write_cr(mram, false, EVERSPIN_CR_FACTORY, on ? EVERSPIN_FACTORY_KEY : 0);
	if (ret)
		return ret;

	return everspin_check_factory_mode(mram, on);
}

/* Here and below, a register is written even if it seems to hold the value. */
static int everspin_set_status(struct spi_mram *mram, u8 sr)
{
	unsigned int die;
	int ret;

	for (die = 0; die < spi_mram_dies(mram); die++) {
		ret = everspin_store(mram, die, EVERSPIN_WRITE_SR, 0, &sr, 1);
		if (ret)
			return ret;

		ret = everspin_read_die_reg(mram, die, EVERSPIN_READ_SR);
		if (ret < 0)
			return ret;
		if (!((ret ^ sr) & EVERSPIN_SR_WRITABLE))
			continue;

		/* WP# is to blame only if the chip has not been reset. */
		return ret & EVERSPIN_SR_HARDWARE && !everspin_ping(mram) ? -EPERM : -EPROTO;
	}

	return 0;
}

/*
 * Its delivery state is zeros, so it gets the opposite of the others. With WP# low,
 * all ones would protect the chip for good: find that out with nothing protected.
 */
static int everspin_fill_status(struct spi_mram *mram, u8 value)
{
	return everspin_set_status(mram, EVERSPIN_SR_HARDWARE) ?: everspin_set_status(mram, 0) ?:
	       everspin_set_status(mram, ~value);
}

static int everspin_fill_nvcrs(struct spi_mram *mram, u8 value)
{
	int reg, ret;

	for (reg = 0; reg < EVERSPIN_NR_NVCRS; reg++) {
		ret = everspin_write_cr(mram, true, reg, value);
		if (ret)
			return ret;

		ret = everspin_read_stored(mram, reg);
		if (ret != value)
			return ret < 0 ? ret : -EPROTO;
	}

	return 0;
}

static int everspin_fill_otp(struct spi_mram *mram, u8 value)
{
	const struct spi_mram_otp_ops *otp = &everspin_otp_ops;
	u8 area[EVERSPIN_OTP_SIZE + 1];
	int locked;

	memset(area, value, sizeof(area));
	locked = otp->override(mram, true) ?: otp->write(mram, 0, area, sizeof(area)) ?:
		 otp->override(mram, false) ?: otp->read(mram, area) ?: otp->locked(mram);
	if (locked < 0)
		return locked;

	return locked == !value && !memchr_inv(area, value, EVERSPIN_OTP_SIZE) ? 0 : -EPROTO;
}

static int everspin_fill_array(struct spi_mram *mram, u8 value)
{
	const struct spi_mram_write_ops *write = &everspin_write_ops;
	struct everspin *chip = mram->priv;
	u32 addr;
	int ret;

	ret = everspin_set_cr(mram, false, EVERSPIN_CR_MISC,
			      everspin_encode(SPI_MRAM_SET_ERASE_VALUE, value,
					      chip->vcr[EVERSPIN_CR_MISC]));

	for (addr = 0; !ret && addr < mram->part->size; addr += EVERSPIN_DIE_SIZE)
		ret = write->begin(mram, addr) ?: everspin_command(mram, EVERSPIN_ERASE_DIE) ?:
		      write->wait(mram, EVERSPIN_BULK_ERASE_US) ?: write->end(mram);

	return ret;
}

int everspin_factory_init(struct spi_mram *mram)
{
	static int (*const fills[])(struct spi_mram *mram, u8 value) = {
		everspin_fill_status, everspin_fill_nvcrs, everspin_fill_otp, everspin_fill_array,
	};
	static const u8 values[] = { 0x00, 0xff, 0x00, 0xff };
	struct everspin *chip = mram->priv;
	unsigned int i, j;
	int ret;

	/* Work in plain SPI, with the default settings. */
	memset(chip->vcr, U8_MAX, sizeof(chip->vcr));
	ret = everspin_setup(mram) ?: everspin_set_iface(mram, everspin_protocols.ifaces) ?:
	      everspin_factory_mode(mram, true);

	for (i = 0; i < ARRAY_SIZE(fills); i++)
		for (j = 0; !ret && j < ARRAY_SIZE(values); j++)
			ret = fills[i](mram, values[j]);
	if (ret)
		return ret;

	ret = everspin_check_factory_mode(mram, true);
	if (ret)
		return ret;

	ret = everspin_factory_mode(mram, false);
	if (ret)
		return ret;

	return everspin_clear_interrupts(mram, EVERSPIN_INT_POWER_ON_ERROR);
}
