// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: writing registers and the OTP area, so that a reset misdirects nothing. */

#include <linux/delay.h>

#include "everspin.h"

/* Return the error that a flag status stands for, unless a reset has made it up. */
int everspin_write_failed(struct spi_mram_chip *chip, u8 fsr)
{
	int ret;

	spi_mram_count_write_error(chip);
	ret = spi_mram_check_reset(chip);
	if (ret)
		return ret;

	dev_err_ratelimited(chip->bus->dev, "a write or erase failed (flag status %02x)\n", fsr);
	if (!(fsr & EMXXLX_FSR_PROTECTION))
		return -EIO;

	ret = everspin_command(chip, EVERSPIN_CLEAR_FSR);
	if (ret)
		return ret;

	return -EROFS;
}

/*
 * A controller that sends its own write enable gets a write through to a chip that has just been
 * reset, and so has its stored address length. The OTP area and the registers have no commands
 * with a length of their own. So switch to the stored length for the write.
 */
static int everspin_use_stored_addr_len(struct spi_mram_chip *chip)
{
	int stored;

	if (spi_mram_bus_can(chip->bus, SPI_MEM_LONG_WRITES) || chip->iface->addr_len)
		return 0;

	/* A reset selects die 0. */
	stored = everspin_read_die_cr(chip, 0, true, EMXXLX_CR_ADDRESS);
	if (stored < 0)
		return stored;

	stored = everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, stored);
	if (stored == chip->limits.addr_len)
		return 0;

	return everspin_set_addr_len(chip, stored);
}

/*
 * Open the latches for a register write, and select a die. A chip that has been reset may
 * expect another address length, and would store the value in another register. So check it
 * once the latches are open: a later reset closes them, and the write is then ignored.
 */
static int everspin_enable_write(struct spi_mram_chip *chip, unsigned int die, bool persistent)
{
	int ret;

	if (persistent) {
		ret = everspin_use_stored_addr_len(chip);
		if (ret)
			return ret;
	}

	ret = everspin_command_all_dies(chip, EVERSPIN_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = everspin_select_die(chip, die);
	if (ret || !persistent)
		return ret;

	return everspin_check_reset(chip);
}

/*
 * While a non-volatile write is under way, only the status may be read (Table 18): not even
 * another die may be selected. So sit out the time that all dies take, and then ask.
 */
static int everspin_finish_store(struct spi_mram_chip *chip, bool check_flag)
{
	int fsr, ret;

	udelay(EMXXLX_STORE_US);
	fsr = everspin_wait_ready(chip, 0);
	if (fsr < 0)
		return fsr;

	ret = everspin_quiesce(chip, 0);
	if (ret < 0)
		return ret;

	if (chip->limits.addr_len != everspin_addr_len(chip)) {
		ret = everspin_set_addr_len(chip, everspin_addr_len(chip));
		if (ret)
			return ret;
	}

	if (check_flag && fsr & EMXXLX_FSR_PROGRAM)
		return everspin_write_failed(chip, fsr);

	return 0;
}

/* Write the status register or the OTP area. The caller reads it back. */
int everspin_store(struct spi_mram_chip *chip, unsigned int die, enum everspin_control control,
		   u32 addr, u8 *data, u32 len)
{
	int ret;

	ret = everspin_enable_write(chip, die, true);
	if (ret)
		return ret;

	ret = spi_mram_control(chip, &everspin_controls[control], addr, data, len);
	if (ret)
		return ret;

	/* Whether a status write that WP# stops sets the flag is not stated. */
	return everspin_finish_store(chip, control != EVERSPIN_WRITE_SR);
}

/* Just send a configuration register's new value; the write latch is open. */
int everspin_send_cr(struct spi_mram_chip *chip, bool persistent, u8 reg, u8 value)
{
	u8 pair[2] = {};
	int ret;

	if (chip->iface->proto.data == SPI_MRAM_8D) {
		ret = everspin_read_cr(chip, persistent, reg ^ 1);
		if (ret < 0)
			return ret;
		pair[(reg ^ 1) % 2] = ret;

		/* The pair's other register is stored too, so it must have read right. */
		if (persistent) {
			ret = everspin_check_reset(chip);
			if (ret)
				return ret;
		}
	}
	pair[reg % 2] = value;

	return everspin_access_pair(chip, persistent ? EVERSPIN_WRITE_NVCR : EVERSPIN_WRITE_VCR,
				    reg, pair);
}

/* Write a configuration register of one die, and perhaps of all, without reading it back. */
int everspin_write_die_cr(struct spi_mram_chip *chip, unsigned int die, bool persistent, u8 reg,
			  u8 value)
{
	int ret;

	ret = everspin_enable_write(chip, die, persistent);
	if (ret)
		return ret;

	ret = everspin_send_cr(chip, persistent, reg, value);
	if (ret)
		return ret;

	if (persistent)
		return everspin_finish_store(chip, true);

	return everspin_command_all_dies(chip, EVERSPIN_WRITE_DISABLE);
}

/* The same for each die in turn */
int everspin_write_cr(struct spi_mram_chip *chip, bool persistent, u8 reg, u8 value)
{
	unsigned int die;
	int ret;

	for (die = 0; die < spi_mram_nr_dies(chip); die++) {
		ret = everspin_write_die_cr(chip, die, persistent, reg, value);
		if (ret)
			return ret;
	}

	return 0;
}

static int everspin_set_die_cr(struct spi_mram_chip *chip, unsigned int die, bool persistent,
			       u8 reg, u8 value)
{
	/* Reserved bits of a volatile register do not change (Table 19). */
	u8 bits = persistent ? U8_MAX : ~emxxlx_reserved_bits(reg);
	/* After a JESD252 reset the settings keep their values, but act as if they were FFh. */
	bool in_force = persistent || reg >= EMXXLX_NR_VCRS || value == U8_MAX;
	int ret;

	ret = everspin_read_die_cr(chip, die, persistent, reg);
	if (ret < 0)
		return ret;
	if (in_force && !((ret ^ value) & bits))
		return 0;

	ret = everspin_write_die_cr(chip, die, persistent, reg, value);
	if (ret)
		return ret;

	ret = everspin_read_die_cr(chip, die, persistent, reg);
	if (ret < 0)
		return ret;

	return (ret ^ value) & bits ? -EPROTO : 0;
}

/* Make a configuration register hold a value in each die; soldering can leave them different. */
int everspin_set_cr(struct spi_mram_chip *chip, bool persistent, u8 reg, u8 value)
{
	unsigned int die;
	int ret;

	for (die = 0; die < spi_mram_nr_dies(chip); die++) {
		ret = everspin_set_die_cr(chip, die, persistent, reg, value);
		if (ret)
			return ret;
	}

	return 0;
}

int everspin_clear_interrupts(struct spi_mram_chip *chip, u8 bits)
{
	int set = everspin_read_interrupts(chip);

	if (set < 0)
		return set;
	if (!(set & bits))
		return 0;

	return everspin_write_cr(chip, false, EMXXLX_CR_INT_STATUS, bits);
}
