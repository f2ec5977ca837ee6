// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: writing registers, all of which are non-volatile. */

#include <linux/delay.h>

#include "avalanche.h"

/* tCS2 */
#define AVALANCHE_STORE_US	5

/*
 * A controller that polls after each write with an address would do so within tCS2. It gets the
 * address as data, which is the same on the wire.
 */
static int avalanche_send_store(struct spi_mram_chip *chip, enum avalanche_control control, u8 addr,
				u8 *data, u32 len)
{
	struct spi_mram_control command = avalanche_controls[control];
	u8 addr_and_value[] = { 0, 0, addr, data[0] };

	if (control != AVALANCHE_WRITE_REG || !chip->bus->quirks.polls_after_write)
		return spi_mram_control(chip, &command, addr, data, len);

	command.addressed = false;

	return spi_mram_control(chip, &command, 0, addr_and_value, sizeof(addr_and_value));
}

/*
 * Write a register, which the caller reads back. There is no busy bit to wait on. The write
 * closes the latch, which is the marker: so check for a reset before it, and set it again after.
 */
int avalanche_store(struct spi_mram_chip *chip, enum avalanche_control control, u8 addr, u8 *data,
		    u32 len)
{
	int ret;

	ret = avalanche_check_reset(chip);
	if (ret)
		return ret;

	ret = avalanche_set_latch(chip, true);
	if (ret)
		return ret;

	spi_mram_release_wp(chip->pins, true);
	ret = avalanche_send_store(chip, control, addr, data, len);
	udelay(AVALANCHE_STORE_US);
	spi_mram_release_wp(chip->pins, false);
	if (ret)
		return ret;

	return avalanche_set_latch(chip, true);
}

/* A board with two lanes may rely on WP#, which acts only in plain SPI (Table 2). */
static int avalanche_store_guarded(struct spi_mram_chip *chip, u8 reg, u8 value)
{
	const struct spi_mram_iface *iface = chip->iface;
	int ret;

	if (iface->proto.cmd == SPI_MRAM_2S) {
		ret = avalanche_set_iface(chip, spi_mram_plain_iface(chip));
		if (ret)
			return ret;
	}

	ret = avalanche_store(chip, AVALANCHE_WRITE_REG, reg, &value, 1);
	if (ret)
		return ret;

	return avalanche_set_iface(chip, iface);
}

/* Write the status or a configuration register, and check it. -EPERM blames WP#. */
int avalanche_write_reg(struct spi_mram_chip *chip, u8 reg, u8 value)
{
	static const u8 writable[] = {
		[AVALANCHE_SR] = 0xfc, [AVALANCHE_CR1] = 0x05, [AVALANCHE_CR2] = 0x0f,
		[AVALANCHE_CR3] = 0xf7, [AVALANCHE_CR4] = 0x07,
	};
	int ret;

	value &= writable[reg];
	if (reg == AVALANCHE_CR4)
		value |= AVALANCHE_CR4_ONE;

	ret = avalanche_store_guarded(chip, reg, value);
	if (ret)
		return ret;

	ret = avalanche_read_reg(chip, reg);
	if (ret < 0)
		return ret;
	if ((ret & writable[reg]) == value)
		return 0;

	ret = avalanche_read_reg(chip, AVALANCHE_SR);
	if (ret < 0)
		return ret;
	if (ret & AVALANCHE_SR_HARDWARE && !(ret & AVALANCHE_SR_RESERVED))
		return -EPERM;

	return -EPROTO;
}

/* Change some bits, unless they are right already. */
int avalanche_update_reg(struct spi_mram_chip *chip, u8 reg, u8 mask, u8 value)
{
	int old = avalanche_read_reg(chip, reg);

	if (old < 0)
		return old;
	if ((old & mask) == value)
		return 0;

	return avalanche_write_reg(chip, reg, (old & ~mask) | value);
}
