// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: register access, in whichever interface the chip is in. */

#include "everspin.h"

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

/* Ask for a die, unless it is selected. everspin_check_die() has to follow. */
int everspin_send_die(struct spi_mram *mram, unsigned int die)
{
	struct everspin *chip = mram->priv;
	u8 value = die;

	if (spi_mram_dies(mram) == 1 || chip->die == die)
		return 0;

	chip->die = EVERSPIN_DIE_UNKNOWN;

	return spi_mram_control(mram, &everspin_controls[EVERSPIN_WRITE_DIE], 0, &value, 1);
}

/* Return -EPROTO if @die is not selected: the command was lost, or the chip reset. */
int everspin_check_die(struct spi_mram *mram, unsigned int die)
{
	struct everspin *chip = mram->priv;
	int ret;

	if (spi_mram_dies(mram) == 1 || chip->die == die)
		return 0;

	ret = everspin_read_reg(mram, EVERSPIN_READ_DIE);
	if (ret < 0)
		return ret;
	if ((ret & GENMASK(1, 0)) != die)
		return -EPROTO;
	chip->die = die;

	return 0;
}

/* Stop counting on the selection. Even a reset that does no other harm selects die 0. */
void everspin_doubt_die(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;

	if (chip->die)
		chip->die = EVERSPIN_DIE_UNKNOWN;
}

/* Status, flags and some commands act on the selected die (section 5.10). */
int everspin_select_die(struct spi_mram *mram, unsigned int die)
{
	return everspin_send_die(mram, die) ?: everspin_check_die(mram, die);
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

/* The same for an erase or a CRC, whose end INT# can signal. The write latch is open. */
int everspin_wait_done(struct spi_mram *mram, u32 busy_us)
{
	int fsr;

	if (!mram->pins.irq)
		return everspin_wait_ready(mram, busy_us);

	spi_mram_wait_irq(mram, busy_us);
	fsr = everspin_wait_ready(mram, busy_us);
	if (fsr < 0)
		return fsr;

	return everspin_send_cr(mram, false, EVERSPIN_CR_INT_STATUS, EVERSPIN_INT_DONE) ?: fsr;
}

/* Wait for each die, and clear its flags and its latch. Return the flags that die 0 had. */
int everspin_settle(struct spi_mram *mram, u32 busy_us)
{
	unsigned int die = spi_mram_dies(mram);
	int fsr = 0;

	while (fsr >= 0 && die--)
		fsr = everspin_select_die(mram, die) ?: everspin_wait_ready(mram, busy_us);
	if (fsr < 0)
		return fsr;

	return everspin_command_all_dies(mram, EVERSPIN_CLEAR_FSR) ?:
	       everspin_command_all_dies(mram, EVERSPIN_WRITE_DISABLE) ?: fsr;
}

/*
 * Open the latch for a write that lasts. A reset before this may have changed the
 * address length, which would send it astray; one after this closes the latch.
 */
static int everspin_enable_store(struct spi_mram *mram)
{
	return everspin_command_all_dies(mram, EVERSPIN_WRITE_ENABLE) ?:
	       everspin_check_addr_len(mram);
}

/* Write something that all dies share. The caller reads it back. */
int everspin_store(struct spi_mram *mram, enum everspin_control control, u32 addr,
		   u8 *data, u32 len)
{
	return everspin_enable_store(mram) ?:
	       spi_mram_control(mram, &everspin_controls[control], addr, data, len) ?:
	       min(everspin_settle(mram, 0), 0);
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

/* Just send a configuration register's new value; the write latch is open. */
int everspin_send_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value)
{
	u8 pair[2];
	int ret = 0;

	if (mram->iface->proto.data == SPI_MRAM_8D)
		ret = everspin_read_cr(mram, persistent, reg ^ 1);
	if (ret < 0)
		return ret;

	pair[(reg ^ 1) % 2] = ret;
	pair[reg % 2] = value;

	return everspin_access_pair(mram, persistent ? EVERSPIN_WRITE_NVCR : EVERSPIN_WRITE_VCR,
				    reg, pair);
}

/* Write a configuration register, and return what it then holds. */
int everspin_write_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value)
{
	int ret = persistent ? everspin_enable_store(mram) :
			       everspin_command_all_dies(mram, EVERSPIN_WRITE_ENABLE);

	return ret ?: everspin_send_cr(mram, persistent, reg, value) ?:
	       min(everspin_settle(mram, 0), 0) ?: everspin_read_cr(mram, persistent, reg);
}

/* Write a configuration register, and check it. */
int everspin_set_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value)
{
	u8 reserved = persistent ? 0 : everspin_reserved_bits(reg);
	int ret = everspin_write_cr(mram, persistent, reg, value);

	/* Reserved bits of a volatile register do not change (Table 19). */
	return ret < 0 ? ret : (ret ^ value) & ~reserved ? -EPROTO : 0;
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
	const struct spi_mram_variant *variant = mram->iface->reads;
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_READ_VCR);
	u32 old_hz = mram->bus.mem->spi->max_speed_hz;
	struct everspin *chip = mram->priv;

	while (variant->opcode != EVERSPIN_OP_FAST_READ)
		variant++;

	cmd.opcode = opcode;
	cmd.dummy = everspin_decode(SPI_MRAM_SET_DUMMY_CYCLES, chip->vcr[EVERSPIN_CR_DUMMY]);
	cmd.hz = min3(cmd.hz, max_hz, (u32)(variant->mhz[0][cmd.dummy] * HZ_PER_MHZ));

	return spi_mram_bus_set_clock(&mram->bus, cmd.hz) ?:
	       spi_mram_bus_read(&mram->bus, &cmd, addr, buf, len) ?:
	       spi_mram_bus_set_clock(&mram->bus, old_hz);
}
