// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: writing the status registers. */

#include <linux/bitfield.h>

#include "xmc.h"

#define XMC_STATUS_WRITE_MAX_US	15000

/* Return the range that some status bits protect. */
struct mtd_range xmc_protected(struct spi_nor *nor, u32 status)
{
	unsigned int level = FIELD_GET(XMC_SEC_TB_BP, status);

	if (status & XMC_CMP)
		level |= XMC_LEVEL_CMP;

	return xmc_level_range(nor->mtd.size, level);
}

/* Record the bits that the chip has to get again after each reset. */
void xmc_set_wanted(struct spi_nor *nor, u32 status)
{
	struct xmc *chip = nor->params->part_data;

	chip->wanted = status;
}

/* Take the bits that the chip was found with as those in force, and as wanted. */
void xmc_adopt_status(struct spi_nor *nor, u32 status)
{
	struct xmc *chip = nor->params->part_data;

	chip->status = status;
	chip->wanted = status;
}

/* With the latch open, a write whose 50h got lost would be stored. */
static int xmc_enable_volatile_write(struct spi_nor *nor)
{
	int ret;

	ret = xmc_write_disable(nor);
	if (ret)
		return ret;

	return spi_nor_send_opcode(nor, XMC_OP_VOLATILE_WRITE);
}

static int xmc_send_status(struct spi_nor *nor, u32 registers, u32 value, bool store)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	u8 data[2];
	int ret;

	if (registers & XMC_SR3) {
		cmd.opcode = XMC_OP_WRITE_SR3;
		value = FIELD_GET(XMC_SR3, value);
	}
	put_unaligned_le16(value, data);

	if (store)
		ret = xmc_write_enable(nor);
	else
		ret = xmc_enable_volatile_write(nor);
	if (ret)
		return ret;

	ret = spi_nor_exec(nor, cmd, 0, data, registers & XMC_SR2 ? 2 : 1);
	if (ret || !store)
		return ret;

	return spi_nor_poll_idle(nor, 0, 20, XMC_STATUS_WRITE_MAX_US);
}

/**
 * xmc_write_status() - send one status write, which the chip may ignore
 * @nor: the flash
 * @registers: bits of register 3 alone, or of the other two
 * @value: all status bits
 * @store: write the stored copy as well as the volatile one
 *
 * Return: 0, or a negative error code.
 */
int xmc_write_status(struct spi_nor *nor, u32 registers, u32 value, bool store)
{
	int ret;

	spi_nor_release_wp(nor, true);
	ret = xmc_send_status(nor, registers, value, store);
	spi_nor_release_wp(nor, false);

	return ret;
}

/**
 * xmc_change_volatile() - give the status bits other values until the next reset
 * @nor: the flash
 * @from: all writable bits, as they are
 * @to: and as they should be
 *
 * Return: 0, or -EPERM if the registers are protected; &xmc.status then has the bits in
 * force. Or another negative error code.
 */
int xmc_change_volatile(struct spi_nor *nor, u32 from, u32 to)
{
	struct xmc *chip = nor->params->part_data;
	u32 change;
	int ret, now = from;

	/* A lock bit cannot be cleared. */
	to |= from & XMC_LB;
	change = from ^ to;

	/* The others go last, since they may protect this one. */
	if (change & XMC_SR3) {
		ret = xmc_write_status(nor, XMC_SR3, to, false);
		if (ret)
			return ret;
	}

	/* A 0 leaves a lock bit as it is, so only one that a reset has cleared is sent. */
	if (change & ~XMC_SR3) {
		ret = xmc_write_status(nor, change & ~XMC_SR3, to & ~(from & XMC_LB), false);
		if (ret)
			return ret;
	}

	if (change)
		now = xmc_read_status(nor);
	if (now < 0)
		return now;
	if (now != to && (now != from || !xmc_is_guarded(now)))
		return -EPROTO;

	chip->status = now;
	spi_nor_update_protection(nor, xmc_protected(nor, now));

	return now == to ? 0 : -EPERM;
}

/* The same, from whatever is in force. */
int xmc_apply(struct spi_nor *nor, u32 status)
{
	int now = xmc_read_status(nor);

	if (now < 0)
		return now;

	return xmc_change_volatile(nor, now, status);
}
