// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: writing the status registers. */

#include <linux/bitfield.h>

#include "xmc.h"

#define XMC_OP_VOLATILE_WRITE	0x50
#define XMC_OP_WRITE_SR3	0x11
#define XMC_STATUS_WRITE_MAX_US	15000

/* Wait until the chip is not busy, and return status register 1. */
int xmc_wait(struct spi_nor *nor, u32 first_us, u32 every_us, u32 max_us)
{
	return mnor_poll(nor, XMC_OP_READ_SR1, XMC_BUSY, 0, first_us, every_us, max_us);
}

struct mtd_range xmc_protected(struct mnor *m, u32 status)
{
	return xmc_level_range(m->nor.mtd.size, FIELD_GET(XMC_SEC_TB_BP, status) |
						(status & XMC_CMP ? XMC_LEVEL_CMP : 0));
}

/* With the latch open, a write whose 50h got lost would be stored. */
static int xmc_enable_volatile_write(struct mnor *m)
{
	int ret;

	ret = xmc_write_disable(m);
	if (ret)
		return ret;

	return mnor_command(&m->nor, XMC_OP_VOLATILE_WRITE);
}

static int xmc_send_status(struct mnor *m, u32 registers, u32 value, bool store)
{
	struct mnor_cmd cmd = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	u8 data[2];
	int ret;

	if (registers & XMC_SR3) {
		cmd.opcode = XMC_OP_WRITE_SR3;
		value = FIELD_GET(XMC_SR3, value);
	}
	put_unaligned_le16(value, data);

	ret = store ? xmc_write_enable(m) : xmc_enable_volatile_write(m);
	if (ret)
		return ret;

	ret = mnor_exec(&m->nor, cmd, 0, data, registers & XMC_SR2 ? 2 : 1);
	if (ret || !store)
		return ret;

	ret = xmc_wait(&m->nor, 0, 20, XMC_STATUS_WRITE_MAX_US);

	return min(ret, 0);
}

/**
 * xmc_write_status() - send one status write, which the chip may ignore
 * @m: the flash
 * @registers: bits of register 3 alone, or of the other two
 * @value: all status bits
 * @store: write the stored copy as well as the volatile one
 *
 * Return: 0, or a negative error code.
 */
int xmc_write_status(struct mnor *m, u32 registers, u32 value, bool store)
{
	int ret;

	mnor_release_wp(m, true);
	ret = xmc_send_status(m, registers, value, store);
	mnor_release_wp(m, false);

	return ret;
}

/**
 * xmc_change_volatile() - give the status bits other values until the next reset
 * @m: the flash
 * @from: all writable bits, as they are
 * @to: and as they should be
 *
 * Return: 0, or -EPERM if the registers are protected; &xmc.status then has the bits in
 * force. Or another negative error code.
 */
int xmc_change_volatile(struct mnor *m, u32 from, u32 to)
{
	struct xmc *chip = m->priv;
	u32 change;
	int ret, now = from;

	/* A lock bit cannot be cleared. */
	to |= from & XMC_LB;
	change = from ^ to;

	/* The others go last, since they may protect this one. */
	if (change & XMC_SR3) {
		ret = xmc_write_status(m, XMC_SR3, to, false);
		if (ret)
			return ret;
	}

	/* A 0 leaves a lock bit as it is, so only one that a reset has cleared is sent. */
	if (change & ~XMC_SR3) {
		ret = xmc_write_status(m, change & ~XMC_SR3, to & ~(from & XMC_LB), false);
		if (ret)
			return ret;
	}

	if (change)
		now = xmc_read_status(m);
	if (now < 0)
		return now;
	if (now != to && (now != from || !xmc_is_guarded(now)))
		return -EPROTO;

	chip->status = now;
	m->protected = xmc_protected(m, now);

	return now == to ? 0 : -EPERM;
}

/* The same, from whatever is in force. */
int xmc_apply(struct mnor *m, u32 status)
{
	int now = xmc_read_status(m);

	if (now < 0)
		return now;

	return xmc_change_volatile(m, now, status);
}
