// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the chip's mode, reset and sleep. */

#include <linux/delay.h>

#include "everspin.h"

/* tSHSL3, which revision 3.2 also asks for between the two reset commands, and tDP */
#define EVERSPIN_RESET_NS	200
#define EVERSPIN_SLEEP_US	3

/* Some controllers take an opcode's lanes from its data phase, even if it has none. */
static int everspin_check_lone_opcodes(struct spi_mram *mram)
{
	int sr = everspin_read_reg(mram, EVERSPIN_READ_SR);

	if (sr < 0)
		return sr;

	return sr & EVERSPIN_SR_WEL ? -EPROTO : 0;
}

/* Return what register 0 has to hold for an interface. */
u8 everspin_io_mode(struct spi_mram *mram, const struct spi_mram_iface *iface)
{
	struct everspin *chip = mram->priv;

	return iface->id & (chip->vcr[EVERSPIN_CR_IO_MODE] | ~EVERSPIN_IO_MODE_STROBE);
}

/* A quad-only part stays in plain SPI when asked for eight lanes. */
static int everspin_check_dies_follow(struct spi_mram *mram)
{
	unsigned int die;
	int ret;

	ret = everspin_check_id(mram);
	if (!ret)
		ret = everspin_command_all_dies(mram, EVERSPIN_WRITE_DISABLE);

	for (die = 1; !ret && die < spi_mram_dies(mram); die++) {
		ret = everspin_select_die(mram, die);
		if (!ret)
			ret = everspin_check_id(mram);
	}

	return ret;
}

/*
 * One write is said to reach all dies (section 5.4). Plain SPI is the way back from any
 * failure, so there each gets its own as well; one that has switched makes nothing of that.
 */
static int everspin_send_io_mode(struct spi_mram *mram, const struct spi_mram_iface *iface,
				 u8 value)
{
	bool to_spi = iface == everspin_protocols.ifaces && mram->iface != iface;
	unsigned int die;
	int ret;

	ret = everspin_command_all_dies(mram, EVERSPIN_WRITE_ENABLE);
	if (!ret)
		ret = everspin_send_cr(mram, false, EVERSPIN_CR_IO_MODE, value);

	for (die = 1; !ret && to_spi && die < spi_mram_dies(mram); die++) {
		ret = everspin_ask_for_die(mram, die);
		if (!ret)
			ret = everspin_send_cr(mram, false, EVERSPIN_CR_IO_MODE, value);
	}

	return ret;
}

/* Switch the chip to an interface, and check that it answers there. */
int everspin_set_iface(struct spi_mram *mram, const struct spi_mram_iface *iface)
{
	u8 value = everspin_io_mode(mram, iface);
	struct everspin *chip = mram->priv;
	int ret;

	chip->ping = EVERSPIN_PING_ALL;
	ret = everspin_send_io_mode(mram, iface, value);
	if (ret)
		return ret;
	mram->iface = iface;
	chip->vcr[EVERSPIN_CR_IO_MODE] = value;

	ret = everspin_check_dies_follow(mram);
	if (iface->proto.cmd == SPI_MRAM_1S || spi_mram_bus_is_known(&mram->bus))
		return ret;

	if (!ret)
		ret = everspin_check_lone_opcodes(mram);
	if (ret && !mram->keep_bootable)
		everspin_escape(mram);

	return ret;
}

static int everspin_set_mode(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	struct everspin *chip = mram->priv;
	u8 dummy = mode->read.dummy;
	int ret;

	/* The array is read without any, but the OTP area would have the default of 16. */
	if (!dummy && !spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_DUMMY))
		dummy = BITS_PER_BYTE;

	if (dummy && mram->limits.dummy == SPI_MRAM_ANY_DUMMY &&
	    dummy != chip->vcr[EVERSPIN_CR_DUMMY]) {
		chip->vcr[EVERSPIN_CR_DUMMY] = dummy;
		ret = everspin_set_cr(mram, false, EVERSPIN_CR_DUMMY, dummy);
		if (ret)
			return ret;
	}

	ret = everspin_set_iface(mram, mode->iface);
	if (ret)
		return ret;

	return everspin_choose_ping(mram);
}

/* Reloads all volatile settings from the non-volatile ones (section 18.1). */
int everspin_reset(struct spi_mram *mram)
{
	int ret;

	ret = everspin_command(mram, EVERSPIN_RESET_ENABLE);
	if (ret)
		return ret;
	ndelay(EVERSPIN_RESET_NS);

	ret = everspin_command(mram, EVERSPIN_RESET);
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
 * default of 16 dummy cycles, that is 90 MHz for some parts, or without them the 60 MHz of 03h.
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
	.adopt = everspin_adopt,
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
