// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: register access, in whichever interface the chip is in. */

#include <linux/delay.h>

#include "avalanche.h"

/* tCS2 */
#define AVALANCHE_STORE_US	5

int avalanche_command(struct spi_mram *mram, enum avalanche_control control)
{
	return spi_mram_control(mram, &avalanche_controls[control], 0, NULL, 0);
}

int avalanche_load(struct spi_mram *mram, enum avalanche_control control, u8 addr, u8 *data,
		   u32 len)
{
	return spi_mram_control(mram, &avalanche_controls[control], addr, data, len);
}

/* A register has one address, so 65h has to get all of it in one transaction. */
bool avalanche_can_load(struct spi_mram *mram, u8 addr, u32 len)
{
	struct spi_mram_cmd cmd = spi_mram_control_cmd(&avalanche_controls[AVALANCHE_READ_REG],
						       mram->iface, &mram->limits);

	if (len > (mram->bus.quirks.whole_read ?: SPI_MEM_WORD_SIZE))
		return false;

	return spi_mram_bus_fit(&mram->bus, &cmd, addr, len) == len;
}

/*
 * Write a register, which the caller reads back. There is no busy bit to wait on. The write
 * closes the latch, so first make sure of what has been read, and then go on watching.
 */
int avalanche_store(struct spi_mram *mram, enum avalanche_control control, u8 addr, u8 *data,
		    u32 len)
{
	int ret;

	ret = avalanche_ping(mram);
	if (ret)
		return ret;

	ret = avalanche_set_latch(mram, true);
	if (ret)
		return ret;

	spi_mram_release_wp(mram, true);
	ret = spi_mram_control(mram, &avalanche_controls[control], addr, data, len);
	udelay(AVALANCHE_STORE_US);
	spi_mram_release_wp(mram, false);
	if (ret)
		return ret;

	return avalanche_set_latch(mram, true);
}

/* A board with two lanes may rely on WP#, which acts only in plain SPI (Table 2). */
static int avalanche_store_guarded(struct spi_mram *mram, u8 reg, u8 value)
{
	const struct spi_mram_iface *iface = mram->iface;
	int ret;

	if (iface->proto.cmd == SPI_MRAM_2S) {
		ret = avalanche_set_iface(mram, avalanche_protocols.ifaces);
		if (ret)
			return ret;
	}

	ret = avalanche_store(mram, AVALANCHE_WRITE_REG, reg, &value, 1);
	if (ret)
		return ret;

	return avalanche_set_iface(mram, iface);
}

/* Return the register's contents, or a negative error code. */
int avalanche_read_reg(struct spi_mram *mram, u8 reg)
{
	u8 value;

	return avalanche_load(mram, AVALANCHE_READ_REG, reg, &value, 1) ?: value;
}

/* Write the status or a configuration register, and check it. -EPERM blames WP#. */
int avalanche_write_reg(struct spi_mram *mram, u8 reg, u8 value)
{
	static const u8 writable[] = {
		[AVALANCHE_SR] = 0xfc, [AVALANCHE_CR1] = 0x05, [AVALANCHE_CR2] = 0x0f,
		[AVALANCHE_CR3] = 0xf7, [AVALANCHE_CR4] = 0x07,
	};
	int ret;

	value &= writable[reg];
	if (reg == AVALANCHE_CR4)
		value |= AVALANCHE_CR4_ONE;

	ret = avalanche_store_guarded(mram, reg, value);
	if (ret)
		return ret;

	ret = avalanche_read_reg(mram, reg);
	if (ret < 0 || (ret & writable[reg]) == value)
		return min(ret, 0);

	ret = avalanche_read_reg(mram, AVALANCHE_SR);
	if (ret < 0)
		return ret;

	return ret & AVALANCHE_SR_HARDWARE && !(ret & AVALANCHE_SR_RESERVED) ? -EPERM : -EPROTO;
}

/* Change some bits, unless they are right already. */
int avalanche_update_reg(struct spi_mram *mram, u8 reg, u8 mask, u8 value)
{
	int old = avalanche_read_reg(mram, reg);

	if (old < 0 || (old & mask) == value)
		return min(old, 0);

	return avalanche_write_reg(mram, reg, (old & ~mask) | value);
}
