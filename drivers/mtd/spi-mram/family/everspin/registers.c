// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: single commands and register reads, in whichever interface the chip is in. */

#include <linux/delay.h>

#include "everspin.h"

struct spi_mram_cmd everspin_cmd(struct spi_mram_chip *chip, enum everspin_control control)
{
	return spi_mram_control_cmd(&everspin_controls[control], chip->iface, &chip->limits);
}

int everspin_command(struct spi_mram_chip *chip, enum everspin_control control)
{
	return spi_mram_control(chip, &everspin_controls[control], 0, NULL, 0);
}

/* Read a one-byte register that has no address. */
int everspin_read_reg(struct spi_mram_chip *chip, enum everspin_control control)
{
	return spi_mram_read_byte(chip, &everspin_controls[control], 0);
}

/* 9Fh is not decoded on two or four lanes, but other makers' chips answer it. */
int everspin_read_id(struct spi_mram_chip *chip, u8 *id)
{
	enum everspin_control control = EVERSPIN_READ_ID_MULTI;

	if (chip->iface->proto.cmd == SPI_MRAM_1S)
		control = EVERSPIN_READ_ID;

	return spi_mram_control(chip, &everspin_controls[control], 0, id, EMXXLX_ID_LEN);
}

/* Reloads all volatile settings from the non-volatile ones (section 18.1). */
int everspin_reset(struct spi_mram_chip *chip)
{
	int ret;

	ret = everspin_command(chip, EVERSPIN_RESET_ENABLE);
	if (ret)
		return ret;
	ndelay(EMXXLX_RESET_NS);

	ret = everspin_command(chip, EVERSPIN_RESET);
	ndelay(EMXXLX_RESET_NS);

	return ret;
}

int everspin_sleep(struct spi_mram_chip *chip, bool system)
{
	struct everspin *priv = chip->priv;
	int ret;

	priv->asleep = true;
	ret = everspin_command(chip, EVERSPIN_SLEEP);
	udelay(EMXXLX_SLEEP_US);

	return ret;
}

int everspin_wake(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	int ret;

	ret = everspin_command(chip, EVERSPIN_WAKE);
	fsleep(EMXXLX_WAKE_US);
	if (!ret)
		priv->asleep = false;

	return ret;
}

/* Send the command that selects a die, without reading back. */
int everspin_send_die_select(struct spi_mram_chip *chip, u8 die)
{
	struct everspin *priv = chip->priv;

	priv->die = EVERSPIN_DIE_UNKNOWN;

	return spi_mram_control(chip, &everspin_controls[EVERSPIN_WRITE_DIE], 0, &die, 1);
}

/*
 * Status, flags and some commands act on the selected die (section 5.10). Return -EPROTO
 * if the chip does not follow.
 */
int everspin_select_die(struct spi_mram_chip *chip, unsigned int die)
{
	struct everspin *priv = chip->priv;
	int ret;

	if (spi_mram_nr_dies(chip) == 1 || priv->die == die)
		return 0;

	ret = everspin_send_die_select(chip, die);
	if (ret)
		return ret;

	ret = everspin_read_reg(chip, EVERSPIN_READ_DIE);
	if (ret < 0)
		return ret;
	if ((ret & EMXXLX_DIE_NUMBER) != die)
		return -EPROTO;
	priv->die = die;

	return 0;
}

int everspin_read_die_reg(struct spi_mram_chip *chip, unsigned int die,
			  enum everspin_control control)
{
	int ret = everspin_select_die(chip, die);

	if (ret)
		return ret;

	return everspin_read_reg(chip, control);
}

/* Return -EPROTO if the chip expects another address length. */
int everspin_check_addr_len(struct spi_mram_chip *chip)
{
	int fsr = everspin_read_reg(chip, EVERSPIN_READ_FSR);

	if (fsr < 0)
		return fsr;

	/* What the flag shows in 8D, which always has four bytes, is not stated. */
	if (chip->iface->addr_len)
		return 0;

	if (chip->limits.addr_len != (fsr & EMXXLX_FSR_ADDR4 ? 4 : 3))
		return -EPROTO;

	return 0;
}

/* For commands that may or may not reach the other dies. Ends on die 0. */
int everspin_command_all_dies(struct spi_mram_chip *chip, enum everspin_control control)
{
	unsigned int die = spi_mram_nr_dies(chip);
	int ret;

	while (die--) {
		ret = everspin_select_die(chip, die);
		if (ret)
			return ret;

		ret = everspin_command(chip, control);
		if (ret)
			return ret;
	}

	return 0;
}

/* Return the address length that the chip should have, by its volatile settings. */
u8 everspin_addr_len(const struct spi_mram_chip *chip)
{
	const struct everspin *priv = chip->priv;

	return everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, priv->vcr[EMXXLX_CR_ADDRESS]);
}

/* By command, since a register cannot be addressed until the length is known. */
int everspin_set_addr_len(struct spi_mram_chip *chip, u8 len)
{
	int ret;

	chip->limits.addr_len = len;
	if (len == 4)
		ret = everspin_command_all_dies(chip, EVERSPIN_ENTER_ADDR4);
	else
		ret = everspin_command_all_dies(chip, EVERSPIN_EXIT_ADDR4);
	if (ret)
		return ret;

	return everspin_check_addr_len(chip);
}

/* Wait for the selected die, and return its flag status. */
int everspin_wait_ready(struct spi_mram_chip *chip, u32 busy_us)
{
	struct spi_mram_cmd cmd = everspin_cmd(chip, EVERSPIN_READ_FSR);

	return spi_mram_bus_poll(chip->bus, &cmd, EMXXLX_FSR_READY, EMXXLX_FSR_READY,
				 busy_us);
}

/* The same for an erase or a CRC, whose end INT# can signal. */
int everspin_wait_done(struct spi_mram_chip *chip, u32 busy_us)
{
	if (chip->pins->irq)
		spi_mram_wait_irq(chip->pins, busy_us);

	return everspin_wait_ready(chip, busy_us);
}

/* Wait for each die, and clear its flags and its latch. Return the flags that die 0 had. */
int everspin_quiesce(struct spi_mram_chip *chip, u32 busy_us)
{
	unsigned int die = spi_mram_nr_dies(chip);
	int fsr = 0, ret;

	while (die--) {
		ret = everspin_select_die(chip, die);
		if (ret)
			return ret;

		fsr = everspin_wait_ready(chip, busy_us);
		if (fsr < 0)
			return fsr;
	}

	ret = everspin_command_all_dies(chip, EVERSPIN_CLEAR_FSR);
	if (ret)
		return ret;

	ret = everspin_command_all_dies(chip, EVERSPIN_WRITE_DISABLE);
	if (ret)
		return ret;

	return fsr;
}

/* In 8D, configuration registers go in pairs that start at an even address. */
int everspin_access_pair(struct spi_mram_chip *chip, enum everspin_control control,
			 u8 reg, u8 *pair)
{
	unsigned int granule = spi_mram_granule(chip->iface->proto.data);
	u8 first = round_down(reg, granule);

	return spi_mram_control(chip, &everspin_controls[control], first,
				pair + first % 2, granule);
}

int everspin_read_cr(struct spi_mram_chip *chip, bool persistent, u8 reg)
{
	enum everspin_control control = persistent ? EVERSPIN_READ_NVCR : EVERSPIN_READ_VCR;
	u8 pair[2];
	int ret;

	ret = everspin_access_pair(chip, control, reg, pair);
	if (ret)
		return ret;

	return pair[reg % 2];
}

int everspin_read_die_cr(struct spi_mram_chip *chip, unsigned int die, bool persistent, u8 reg)
{
	int ret = everspin_select_die(chip, die);

	if (ret)
		return ret;

	return everspin_read_cr(chip, persistent, reg);
}

/* Return what all dies have in a non-volatile register, or %EVERSPIN_DIES_DIFFER. */
int everspin_read_stored(struct spi_mram_chip *chip, u8 reg)
{
	int first = everspin_read_die_cr(chip, 0, true, reg), other;
	unsigned int die;

	for (die = 1; first >= 0 && die < spi_mram_nr_dies(chip); die++) {
		other = everspin_read_die_cr(chip, die, true, reg);
		if (other < 0)
			return other;
		if (other != first)
			return EVERSPIN_DIES_DIFFER;
	}

	return first;
}

/* Return the interrupt status bits that any die has set. */
int everspin_read_interrupts(struct spi_mram_chip *chip)
{
	unsigned int die = spi_mram_nr_dies(chip);
	int bits = 0, ret;

	while (die--) {
		ret = everspin_read_die_cr(chip, die, false, EMXXLX_CR_INT_STATUS);
		if (ret < 0)
			return ret;
		bits |= ret;
	}

	return bits;
}

/**
 * everspin_read_area() - read the OTP area or the tuning pattern
 * @chip: the chip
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
int everspin_read_area(struct spi_mram_chip *chip, u8 opcode, u32 max_hz, u32 addr, u8 *buf,
		       u32 len)
{
	struct spi_mram_cmd cmd = everspin_cmd(chip, EVERSPIN_READ_VCR);
	u32 old_hz = spi_mem_clock_hz(&chip->bus->clock);
	struct everspin *priv = chip->priv;
	int ret;

	cmd.opcode = opcode;
	cmd.dummy = emxxlx_dummy_cycles(chip->part->size, priv->vcr[EMXXLX_CR_DUMMY]);
	cmd.hz = min3(cmd.hz, max_hz, everspin_fast_read_hz(chip, chip->iface, cmd.dummy));

	ret = spi_mram_bus_set_clock(chip->bus, cmd.hz);
	if (ret)
		return ret;

	ret = spi_mram_bus_read(chip->bus, &cmd, addr, buf, len);
	if (ret)
		return ret;

	return spi_mram_bus_set_clock(chip->bus, old_hz);
}
