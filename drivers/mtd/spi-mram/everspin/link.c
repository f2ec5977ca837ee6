// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: giving the chip its volatile settings and its mode. */

#include <linux/delay.h>
#include <linux/string.h>

#include "everspin.h"

/* tSHSL3 and tDP */
#define EVERSPIN_RESET_NS	200
#define EVERSPIN_SLEEP_US	3

/* Keep the board's electrical settings, and with keep_bootable those of reads. */
static int everspin_adopt(struct spi_mram *mram, u8 fsr)
{
	struct everspin *chip = mram->priv;
	u8 *vcr = chip->vcr;
	int reg, ret;

	mram->limits.addr_len = fsr & EVERSPIN_FSR_ADDR4 ? 4 : 3;

	for (reg = 0; reg < EVERSPIN_NR_VCRS; reg++) {
		ret = everspin_read_cr(mram, false, reg);
		if (ret < 0)
			return ret;
		vcr[reg] = ret | everspin_reserved_bits(reg);
	}

	vcr[EVERSPIN_CR_ADDRESS] = everspin_encode(SPI_MRAM_SET_ADDRESS_BYTES,
						   mram->limits.addr_len, 0);
	vcr[EVERSPIN_CR_IO_MODE] = everspin_listed_io_mode(vcr[EVERSPIN_CR_IO_MODE]);
	vcr[EVERSPIN_CR_XIP] = U8_MAX;
	vcr[EVERSPIN_CR_MISC] |= EVERSPIN_MISC_NO_PAGES | EVERSPIN_MISC_OTP_LOCK |
				 EVERSPIN_MISC_ERASE_TO_1;

	if (mram->keep_bootable) {
		mram->limits.dummy = everspin_decode(SPI_MRAM_SET_DUMMY_CYCLES,
						     vcr[EVERSPIN_CR_DUMMY]);
	} else {
		vcr[EVERSPIN_CR_DUMMY] = U8_MAX;
		vcr[EVERSPIN_CR_WRAP] = U8_MAX;
	}

	return 0;
}

/*
 * After a JESD252 reset the registers keep their values but act as if they were
 * FFh (section 18.3). So only a register that reads FFh can be taken at its word.
 */
static int everspin_apply(struct spi_mram *mram, u8 reg)
{
	struct everspin *chip = mram->priv;
	int ret = everspin_read_cr(mram, false, reg);

	if (ret < 0 || (ret & chip->vcr[reg]) == U8_MAX)
		return min(ret, 0);

	return everspin_set_cr(mram, false, reg, chip->vcr[reg]);
}

/* By command, since a register cannot be addressed until the length is known. */
static int everspin_set_addr_len(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	u8 len = everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, chip->vcr[EVERSPIN_CR_ADDRESS]);

	mram->limits.addr_len = len;

	return everspin_command(mram, len == 4 ? EVERSPIN_ENTER_ADDR4 : EVERSPIN_EXIT_ADDR4) ?:
	       everspin_check_addr_len(mram);
}

static int everspin_setup_irq(struct spi_mram *mram)
{
	if (!mram->pins.irq)
		return 0;

	return everspin_set_cr(mram, false, EVERSPIN_CR_INT_MASK, EVERSPIN_INT_DONE) ?:
	       min(everspin_write_cr(mram, false, EVERSPIN_CR_INT_STATUS, EVERSPIN_INT_DONE), 0);
}

int everspin_setup(struct spi_mram *mram, bool adopt)
{
	static const u8 regs[] = {
		EVERSPIN_CR_ADDRESS, EVERSPIN_CR_DUMMY, EVERSPIN_CR_DRIVE, EVERSPIN_CR_DELAY,
		EVERSPIN_CR_XIP, EVERSPIN_CR_WRAP, EVERSPIN_CR_MISC,
	};
	struct everspin *chip = mram->priv;
	unsigned int i;
	int fsr, ret;
	u8 misc;

	fsr = everspin_settle(mram, EVERSPIN_BULK_ERASE_US);
	if (fsr < 0)
		return fsr;

	ret = (adopt ? everspin_adopt(mram, fsr) : 0) ?: everspin_set_addr_len(mram);
	for (i = 0; !ret && i < ARRAY_SIZE(regs); i++)
		ret = everspin_apply(mram, regs[i]);

	misc = chip->vcr[EVERSPIN_CR_MISC];
	mram->read_wrap = everspin_decode(SPI_MRAM_SET_WRAP, chip->vcr[EVERSPIN_CR_WRAP]);
	mram->write_wrap = everspin_decode(SPI_MRAM_SET_PAGE_SIZE, misc);
	mram->erases_to_zero = !(misc & EVERSPIN_MISC_ERASE_TO_1);

	return ret ?: everspin_setup_irq(mram);
}

static int everspin_check_id(struct spi_mram *mram)
{
	u8 id[EVERSPIN_ID_LEN];

	return everspin_read_id(mram, id) ?: memcmp(id, mram->part_id, sizeof(id)) ? -EPROTO : 0;
}

/* Some controllers take an opcode's lanes from its data phase, even if it has none. */
static int everspin_check_lone_opcodes(struct spi_mram *mram)
{
	int sr = everspin_read_reg(mram, EVERSPIN_READ_SR);

	if (sr < 0)
		return sr;

	return sr & EVERSPIN_SR_WEL ? -EPROTO : 0;
}

/* Switch the chip to an interface, and check that it answers there. */
int everspin_set_iface(struct spi_mram *mram, const struct spi_mram_iface *iface)
{
	struct everspin *chip = mram->priv;
	u8 value = iface->id & (chip->vcr[EVERSPIN_CR_IO_MODE] | ~EVERSPIN_IO_MODE_STROBE);
	int ret;

	ret = everspin_command_all_dies(mram, EVERSPIN_WRITE_ENABLE) ?:
	      everspin_send_cr(mram, false, EVERSPIN_CR_IO_MODE, value);
	if (ret)
		return ret;
	mram->iface = iface;
	chip->vcr[EVERSPIN_CR_IO_MODE] = value;

	/* A quad-only part stays in plain SPI when asked for eight lanes. */
	ret = everspin_check_id(mram);
	if (!ret)
		ret = everspin_command_all_dies(mram, EVERSPIN_WRITE_DISABLE);
	if (iface->proto.cmd == SPI_MRAM_1S || spi_mram_bus_is_known(&mram->bus))
		return ret;

	if (!ret)
		ret = everspin_check_lone_opcodes(mram);
	if (ret && !mram->keep_bootable)
		everspin_escape(mram);

	return ret;
}

/*
 * A reset that changes the interface shows in any answer. Otherwise it shows only
 * in a setting that differs from its non-volatile twin; with none, it does no harm.
 */
int everspin_choose_witness(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int reg, ret;

	chip->witness = EVERSPIN_NO_WITNESS;

	for (reg = EVERSPIN_CR_IO_MODE; reg < EVERSPIN_NR_VCRS; reg++) {
		ret = everspin_read_cr(mram, true, reg);
		if (ret < 0)
			return ret;

		if (reg == EVERSPIN_CR_IO_MODE &&
		    everspin_decode(SPI_MRAM_SET_PROTOCOL, ret) != mram->iface->proto.data)
			break;
		if ((ret | everspin_reserved_bits(reg)) != chip->vcr[reg]) {
			chip->witness = reg;
			break;
		}
	}

	return 0;
}

/* Return -EPROTO if the chip has been reset behind the driver's back. */
int everspin_check_witness(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int ret;

	if (chip->witness == EVERSPIN_NO_WITNESS)
		return 0;

	ret = everspin_read_cr(mram, false, chip->witness);
	if (ret < 0)
		return ret;

	return (ret | everspin_reserved_bits(chip->witness)) == chip->vcr[chip->witness] ?
	       0 : -EPROTO;
}

/* The witness vouches only for what comes after this: a reset may have cut into the setup. */
static int everspin_check_settings(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int reg, ret;

	for (reg = EVERSPIN_CR_DUMMY; reg < EVERSPIN_NR_VCRS; reg++) {
		ret = everspin_read_cr(mram, false, reg);
		if (ret < 0)
			return ret;
		if ((ret | everspin_reserved_bits(reg)) != chip->vcr[reg])
			return -EPROTO;
	}

	return 0;
}

static int everspin_set_mode(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	struct everspin *chip = mram->priv;
	u8 dummy = mode->read.dummy;
	int ret = 0;

	/* The array is read without any, but the OTP area would have the default of 16. */
	if (!dummy && !spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_DUMMY))
		dummy = BITS_PER_BYTE;

	if (dummy && mram->limits.dummy == SPI_MRAM_ANY_DUMMY) {
		chip->vcr[EVERSPIN_CR_DUMMY] = dummy;
		ret = everspin_apply(mram, EVERSPIN_CR_DUMMY);
	}

	return ret ?: everspin_set_iface(mram, mode->iface) ?: everspin_choose_witness(mram) ?:
	       everspin_check_settings(mram);
}

static int everspin_ping(struct spi_mram *mram)
{
	everspin_doubt_die(mram);

	return everspin_check_id(mram) ?: everspin_check_witness(mram);
}

/* Reloads all volatile settings from the non-volatile ones (section 18.1). */
static int everspin_reset(struct spi_mram *mram)
{
	int ret;

	ret = everspin_command(mram, EVERSPIN_RESET_ENABLE) ?:
	      everspin_command(mram, EVERSPIN_RESET);
	ndelay(EVERSPIN_RESET_NS);

	return ret;
}

static int everspin_sleep(struct spi_mram *mram, bool system)
{
	struct everspin *chip = mram->priv;
	int ret;

	chip->asleep = true;
	ret = everspin_command(mram, EVERSPIN_SLEEP);
	udelay(EVERSPIN_SLEEP_US);

	return ret;
}

/*
 * After a reset the chip is in plain SPI, which stops at 133 MHz. If it has to keep its
 * default of 16 dummy cycles, that is 90 MHz, or without them the 60 MHz of 03h (Table 17a).
 */
static u32 everspin_safe_hz(struct spi_mram *mram)
{
	if (!mram->keep_bootable)
		return 133 * HZ_PER_MHZ;
	if (spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_DUMMY))
		return 90 * HZ_PER_MHZ;

	return 60 * HZ_PER_MHZ;
}

static const char *everspin_slow_setting(struct spi_mram *mram)
{
	if (mram->keep_bootable)
		return "broken-flash-reset: the chip keeps its power-on protocol and dummy count";
	if (mram->limits.iface || mram->limits.dummy != SPI_MRAM_ANY_DUMMY)
		return "setting: the protocol or the dummy count has been set by hand";

	return NULL;
}

const struct spi_mram_link_ops everspin_link_ops = {
	.safe_hz = everspin_safe_hz,
	.find = everspin_find,
	.setup = everspin_setup,
	.set_mode = everspin_set_mode,
	.ping = everspin_ping,
	.reset = everspin_reset,
	.sleep = everspin_sleep,
	.wake = everspin_wake,
	.check = everspin_check,
	.read_pattern = everspin_read_pattern,
	.slow_setting = everspin_slow_setting,
	.tune = everspin_tune,
};
