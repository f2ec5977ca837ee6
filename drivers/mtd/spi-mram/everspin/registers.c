// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: register access, in whichever interface the chip is in. */

#include <linux/delay.h>

#include "everspin.h"

/* tW, tWNVCR for a pair of registers, and tPOTP */
#define EVERSPIN_STORE_US	3

struct spi_mram_cmd everspin_cmd(struct spi_mram *mram, enum everspin_control control)
{
	return spi_mram_control_cmd(&everspin_controls[control], mram->iface, &mram->limits);
}

int everspin_command(struct spi_mram *mram, enum everspin_control control)
{
	return spi_mram_control(mram, &everspin_controls[control], 0, NULL, 0);
}

/* Read a one-byte register that has no address. */
int everspin_read_reg(struct spi_mram *mram, enum everspin_control control)
{
	u8 value;

	return spi_mram_control(mram, &everspin_controls[control], 0, &value, 1) ?: value;
}

/* Just send the command that selects a die. */
int everspin_ask_for_die(struct spi_mram *mram, u8 die)
{
	struct everspin *chip = mram->priv;

	chip->die = EVERSPIN_DIE_UNKNOWN;

	return spi_mram_control(mram, &everspin_controls[EVERSPIN_WRITE_DIE], 0, &die, 1);
}

/*
 * Status, flags and some commands act on the selected die (section 5.10). Return -EPROTO
 * if the chip does not follow.
 */
int everspin_select_die(struct spi_mram *mram, unsigned int die)
{
	struct everspin *chip = mram->priv;
	int ret;

	if (spi_mram_dies(mram) == 1 || chip->die == die)
		return 0;

	ret = everspin_ask_for_die(mram, die);
	if (ret)
		return ret;

	ret = everspin_read_reg(mram, EVERSPIN_READ_DIE);
	if (ret < 0)
		return ret;
	if ((ret & GENMASK(1, 0)) != die)
		return -EPROTO;
	chip->die = die;

	return 0;
}

int everspin_read_die_reg(struct spi_mram *mram, unsigned int die, enum everspin_control control)
{
	int ret = everspin_select_die(mram, die);

	if (ret)
		return ret;

	return everspin_read_reg(mram, control);
}

/* Return -EPROTO if the chip expects another address length. */
int everspin_check_addr_len(struct spi_mram *mram)
{
	int fsr = everspin_read_reg(mram, EVERSPIN_READ_FSR);

	/* What the flag shows in 8D, which always has four bytes, is not stated. */
	if (fsr < 0 || mram->iface->addr_len)
		return min(fsr, 0);

	return mram->limits.addr_len == (fsr & EVERSPIN_FSR_ADDR4 ? 4 : 3) ? 0 : -EPROTO;
}

/* For commands that may or may not reach the other dies. Ends on die 0. */
int everspin_command_all_dies(struct spi_mram *mram, enum everspin_control control)
{
	unsigned int die = spi_mram_dies(mram);
	int ret = 0;

	while (!ret && die--)
		ret = everspin_select_die(mram, die) ?: everspin_command(mram, control);

	return ret;
}

/* Wait for the selected die, and return its flag status. */
int everspin_wait_ready(struct spi_mram *mram, u32 busy_us)
{
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_READ_FSR);

	return spi_mram_bus_poll(&mram->bus, &cmd, EVERSPIN_FSR_READY, EVERSPIN_FSR_READY,
				 busy_us);
}

/* The same for an erase or a CRC, whose end INT# can signal. */
int everspin_wait_done(struct spi_mram *mram, u32 busy_us)
{
	if (mram->pins.irq)
		spi_mram_wait_irq(mram, busy_us);

	return everspin_wait_ready(mram, busy_us);
}

/* Wait for each die, and clear its flags and its latch. Return the flags that die 0 had. */
int everspin_settle(struct spi_mram *mram, u32 busy_us)
{
	unsigned int die = spi_mram_dies(mram);
	int fsr = 0, ret;

	while (die--) {
		ret = everspin_select_die(mram, die);
		if (ret)
			return ret;

		fsr = everspin_wait_ready(mram, busy_us);
		if (fsr < 0)
			return fsr;
	}

	ret = everspin_command_all_dies(mram, EVERSPIN_CLEAR_FSR);
	if (!ret)
		ret = everspin_command_all_dies(mram, EVERSPIN_WRITE_DISABLE);

	return ret ?: fsr;
}

/*
 * Open the latches for a register write, and select a die. A write that lasts must not meet
 * a chip that was reset before this, and expects another address length. One that is reset
 * after this has closed its latches.
 */
static int everspin_enable_write(struct spi_mram *mram, unsigned int die, bool persistent)
{
	int ret;

	ret = everspin_command_all_dies(mram, EVERSPIN_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = everspin_select_die(mram, die);
	if (ret || !persistent)
		return ret;

	return everspin_ping(mram);
}

/*
 * While a non-volatile write is under way, only the status may be read (Table 18): not even
 * another die may be selected. So sit out the time that all dies take, and then ask.
 */
static int everspin_finish_store(struct spi_mram *mram, bool heed_flag)
{
	int fsr, ret;

	udelay(EVERSPIN_STORE_US);
	fsr = everspin_wait_ready(mram, 0);
	if (fsr < 0)
		return fsr;

	ret = everspin_settle(mram, 0);
	if (ret < 0)
		return ret;

	return heed_flag && fsr & EVERSPIN_FSR_PROGRAM ? everspin_write_failed(mram, fsr) : 0;
}

/* Write the status register or the OTP area. The caller reads it back. */
int everspin_store(struct spi_mram *mram, unsigned int die, enum everspin_control control,
		   u32 addr, u8 *data, u32 len)
{
	int ret;

	ret = everspin_enable_write(mram, die, true);
	if (ret)
		return ret;

	ret = spi_mram_control(mram, &everspin_controls[control], addr, data, len);
	if (ret)
		return ret;

	/* Whether a status write that WP# stops sets the flag is not stated. */
	return everspin_finish_store(mram, control != EVERSPIN_WRITE_SR);
}

/* In 8D, configuration registers go in pairs that start at an even address. */
static int everspin_access_pair(struct spi_mram *mram, enum everspin_control control,
				u8 reg, u8 *pair)
{
	unsigned int granule = spi_mram_granule(mram->iface->proto.data);
	u8 first = round_down(reg, granule);

	return spi_mram_control(mram, &everspin_controls[control], first,
				pair + first % 2, granule);
}

int everspin_read_cr(struct spi_mram *mram, bool persistent, u8 reg)
{
	u8 pair[2];

	return everspin_access_pair(mram, persistent ? EVERSPIN_READ_NVCR : EVERSPIN_READ_VCR,
				    reg, pair) ?: pair[reg % 2];
}

int everspin_read_die_cr(struct spi_mram *mram, unsigned int die, bool persistent, u8 reg)
{
	int ret = everspin_select_die(mram, die);

	if (ret)
		return ret;

	return everspin_read_cr(mram, persistent, reg);
}

/* Return what all dies have in a non-volatile register, or %EVERSPIN_DIES_DIFFER. */
int everspin_read_stored(struct spi_mram *mram, u8 reg)
{
	int first = everspin_read_die_cr(mram, 0, true, reg), other;
	unsigned int die;

	for (die = 1; first >= 0 && die < spi_mram_dies(mram); die++) {
		other = everspin_read_die_cr(mram, die, true, reg);
		if (other != first)
			return other < 0 ? other : EVERSPIN_DIES_DIFFER;
	}

	return first;
}

/* Just send a configuration register's new value; the write latch is open. */
int everspin_send_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value)
{
	u8 pair[2] = {};
	int ret;

	if (mram->iface->proto.data == SPI_MRAM_8D) {
		ret = everspin_read_cr(mram, persistent, reg ^ 1);
		if (ret < 0)
			return ret;
		pair[(reg ^ 1) % 2] = ret;

		/* What is stored again must not be what a reset has made of it. */
		ret = persistent ? everspin_ping(mram) : 0;
		if (ret)
			return ret;
	}
	pair[reg % 2] = value;

	return everspin_access_pair(mram, persistent ? EVERSPIN_WRITE_NVCR : EVERSPIN_WRITE_VCR,
				    reg, pair);
}

/* Write a configuration register of one die, and perhaps of all, without reading it back. */
int everspin_write_die_cr(struct spi_mram *mram, unsigned int die, bool persistent, u8 reg,
			  u8 value)
{
	int ret;

	ret = everspin_enable_write(mram, die, persistent);
	if (ret)
		return ret;

	ret = everspin_send_cr(mram, persistent, reg, value);
	if (ret)
		return ret;

	if (persistent)
		return everspin_finish_store(mram, true);

	return everspin_command_all_dies(mram, EVERSPIN_WRITE_DISABLE);
}

/* The same for each die in turn */
int everspin_write_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value)
{
	unsigned int die;
	int ret = 0;

	for (die = 0; !ret && die < spi_mram_dies(mram); die++)
		ret = everspin_write_die_cr(mram, die, persistent, reg, value);

	return ret;
}

static int everspin_set_die_cr(struct spi_mram *mram, unsigned int die, bool persistent, u8 reg,
			       u8 value)
{
	/* Reserved bits of a volatile register do not change (Table 19). */
	u8 bits = persistent ? U8_MAX : ~everspin_reserved_bits(reg);
	/* After a JESD252 reset the settings keep their values, but act as if they were FFh. */
	bool in_force = persistent || reg >= EVERSPIN_NR_VCRS || value == U8_MAX;
	int ret;

	ret = everspin_read_die_cr(mram, die, persistent, reg);
	if (ret < 0)
		return ret;
	if (in_force && !((ret ^ value) & bits))
		return 0;

	ret = everspin_write_die_cr(mram, die, persistent, reg, value);
	if (ret)
		return ret;

	ret = everspin_read_die_cr(mram, die, persistent, reg);
	if (ret < 0)
		return ret;

	return (ret ^ value) & bits ? -EPROTO : 0;
}

/* Make a configuration register hold a value in each die; soldering can leave them different. */
int everspin_set_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value)
{
	unsigned int die;
	int ret = 0;

	for (die = 0; !ret && die < spi_mram_dies(mram); die++)
		ret = everspin_set_die_cr(mram, die, persistent, reg, value);

	return ret;
}

/* Return the interrupt status bits that any die has set. */
int everspin_read_interrupts(struct spi_mram *mram)
{
	unsigned int die = spi_mram_dies(mram);
	int bits = 0, ret;

	while (die--) {
		ret = everspin_read_die_cr(mram, die, false, EVERSPIN_CR_INT_STATUS);
		if (ret < 0)
			return ret;
		bits |= ret;
	}

	return bits;
}

int everspin_clear_interrupts(struct spi_mram *mram, u8 bits)
{
	int set = everspin_read_interrupts(mram);

	if (set < 0 || !(set & bits))
		return min(set, 0);

	return everspin_write_cr(mram, false, EVERSPIN_CR_INT_STATUS, bits);
}

/**
 * everspin_read_area() - read the OTP area or the tuning pattern
 * @mram: the device
 * @opcode: which of the two
 * @max_hz: the fastest clock to use
 * @addr: where to start, even
 * @buf: receives the bytes
 * @len: how many
 *
 * These have the form of 0Bh. The mode may be using another read, whose dummy
 * count does not make whole bytes here, or allows only a slower clock.
 *
 * Return: 0, or a negative error code.
 */
int everspin_read_area(struct spi_mram *mram, u8 opcode, u32 max_hz, u32 addr, u8 *buf, u32 len)
{
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_READ_VCR);
	u32 old_hz = mram->bus.mem->spi->max_speed_hz;
	struct everspin *chip = mram->priv;

	cmd.opcode = opcode;
	cmd.dummy = everspin_dummy_cycles(mram, chip->vcr[EVERSPIN_CR_DUMMY]);
	cmd.hz = min3(cmd.hz, max_hz, everspin_fast_read_hz(mram, mram->iface, cmd.dummy));

	return spi_mram_bus_set_clock(&mram->bus, cmd.hz) ?:
	       spi_mram_bus_read(&mram->bus, &cmd, addr, buf, len) ?:
	       spi_mram_bus_set_clock(&mram->bus, old_hz);
}
