// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: the status registers.
 *
 * Reads show only the volatile copy, and some bits can be set just once. So what
 * is written comes from the two copies that the driver keeps, never from a read.
 */

#include <linux/bitfield.h>

#include "xmc.h"

#define XMC_OP_VOLATILE_WRITE	0x50
#define XMC_OP_WRITE_SR3	0x11
#define XMC_STATUS_WRITE_MAX_US	15000

/* Return those status registers that have a bit in @registers, each in its place. */
int xmc_read_status(struct spi_nor *nor, u32 registers)
{
	static const u8 opcodes[] = { 0x05, 0x35, 0x15 };
	int i, ret, status = 0;

	for (i = 0; i < ARRAY_SIZE(opcodes); i++) {
		if (!(registers & XMC_SR1 << i * BITS_PER_BYTE))
			continue;

		ret = mnor_read_reg(nor, opcodes[i]);
		if (ret < 0)
			return ret;
		status |= ret << i * BITS_PER_BYTE;
	}

	return status;
}

/* Wait until the chip is not busy, and return status register 1. */
int xmc_wait(struct spi_nor *nor, u32 first_us, u32 every_us, u32 max_us)
{
	return mnor_poll(nor, SPINOR_OP_RDSR, XMC_BUSY, 0, first_us, every_us, max_us);
}

static int xmc_write_register(struct mnor *m, u8 enable, u8 opcode, u32 value, u32 len)
{
	struct spi_nor *nor = &m->nor;
	u8 data[] = { value, value >> BITS_PER_BYTE };
	int ret;

	mnor_release_wp(m, true);
	ret = mnor_command(nor, enable) ?:
	      mnor_exec(nor, (struct mnor_cmd) { opcode, SPI_MEM_DATA_OUT }, 0, data, len) ?:
	      xmc_wait(nor, 0, 20, XMC_STATUS_WRITE_MAX_US);
	mnor_release_wp(m, false);

	/* A write that was refused may leave the latch open. */
	return ret > 0 && ret & XMC_WEL ? mnor_command(nor, SPINOR_OP_WRDI) : min(ret, 0);
}

/* Explain why the bits of @mask are not as in @wanted, or return 0 if they are. */
static int xmc_confirm(struct mnor *m, u32 mask, u32 wanted)
{
	int status = xmc_read_status(&m->nor, XMC_WRITABLE);

	if (status < 0 || !((status ^ wanted) & mask))
		return min(status, 0);

	return !(status & XMC_BUSY) && status & (XMC_SRP0 | XMC_SRP1) ? -EPERM : -EPROTO;
}

/**
 * xmc_set_volatile() - give the status bits their values until the next reset
 * @m: the flash
 * @wanted: all writable bits
 *
 * Return: 0, -EPERM if the registers are protected, or another negative error code.
 */
int xmc_set_volatile(struct mnor *m, u32 wanted)
{
	int ret = 0, status = xmc_read_status(&m->nor, XMC_WRITABLE);
	struct xmc *chip = m->priv;
	u32 change;

	if (status < 0)
		return status;

	/* This call never sets a lock bit, and cannot clear one. */
	wanted = (wanted & ~XMC_LB) | (status & XMC_LB);
	change = (status ^ wanted) & XMC_WRITABLE;

	/* The others go last, since they may protect this one. */
	if (change & XMC_SR3)
		ret = xmc_write_register(m, XMC_OP_VOLATILE_WRITE, XMC_OP_WRITE_SR3,
					 FIELD_GET(XMC_SR3, wanted), 1);
	if (!ret && change & ~XMC_SR3)
		ret = xmc_write_register(m, XMC_OP_VOLATILE_WRITE, SPINOR_OP_WRSR,
					 wanted & ~XMC_LB, 2);
	if (!ret && change)
		ret = xmc_confirm(m, XMC_WRITABLE, wanted);
	if (!ret)
		chip->status = wanted;

	return ret;
}

/**
 * xmc_store() - change bits of the first two registers, now and for good
 * @m: the flash
 * @mask: the bits, never SRP1: with SRP0, that would freeze the registers for ever
 * @value: their values
 *
 * Return: 0, -EPERM if the registers are protected, or another negative error code.
 */
int xmc_store(struct mnor *m, u32 mask, u32 value)
{
	struct xmc *chip = m->priv;
	u32 stored = (chip->stored & ~mask) | value, wanted = (chip->status & ~mask) | value;
	u32 written = (stored ^ chip->stored) & XMC_SR2 ? XMC_SR1 | XMC_SR2 : XMC_SR1;
	/* A 0 leaves a lock bit as it is, while a 1 that was misread would set it for ever. */
	u32 never = XMC_SRP1 | (XMC_LB & ~mask);
	int ret = 0;

	if (stored == chip->stored && wanted == chip->status)
		return 0;

	if (chip->status & XMC_SRP1) {
		ret = -EPERM;
	} else if (stored != chip->stored) {
		/* Only a change in the volatile copy can show that the write was taken. */
		if (wanted == chip->status)
			ret = xmc_set_volatile(m, (wanted & ~mask) | (chip->stored & mask));

		/* This replaces that copy, QE included. */
		ret = ret ?: xmc_write_register(m, SPINOR_OP_WREN, SPINOR_OP_WRSR, stored & ~never,
						hweight32(written) / BITS_PER_BYTE) ?:
		      xmc_confirm(m, XMC_WRITABLE & written & ~never, stored);
		if (!ret)
			chip->stored = stored;
	}

	ret = ret ?: xmc_set_volatile(m, wanted);
	if (ret == -EPERM)
		dev_err_ratelimited(m->nor.dev, "the status registers are protected; see status_register_protection\n");

	return ret;
}

struct mtd_range xmc_protected(struct mnor *m, u32 status)
{
	return xmc_level_range(m->nor.mtd.size, FIELD_GET(XMC_SEC_TB_BP, status) |
						(status & XMC_CMP ? XMC_LEVEL_CMP : 0));
}

int xmc_set_level(struct mnor *m, unsigned int level)
{
	u32 value = FIELD_PREP(XMC_SEC_TB_BP, level & ~XMC_LEVEL_CMP) |
		    (level & XMC_LEVEL_CMP ? XMC_CMP : 0);
	struct mtd_range range = xmc_protected(m, value);
	struct xmc *chip = m->priv;

	/* Several levels protect the same range. */
	if (mtd_range_same(range, xmc_protected(m, chip->status)) &&
	    mtd_range_same(range, xmc_protected(m, chip->stored)))
		return 0;

	return xmc_store(m, XMC_SEC_TB_BP | XMC_CMP, value);
}

int xmc_get(struct mnor *m, enum mnor_setting setting)
{
	struct xmc *chip = m->priv;

	if (setting == MNOR_DRIVE_STRENGTH)
		return FIELD_GET(XMC_DRV, chip->status);
	if (setting == MNOR_PIN_FUNCTION)
		return FIELD_GET(XMC_HOLD_RST, chip->status);

	return FIELD_GET(XMC_SRP1 | XMC_SRP0, chip->status);
}

int xmc_set(struct mnor *m, enum mnor_setting setting, unsigned int value)
{
	struct xmc *chip = m->priv;
	u32 status = chip->status;

	if (setting == MNOR_DRIVE_STRENGTH)
		return xmc_set_volatile(m, u32_replace_bits(status, value, XMC_DRV));
	if (setting == MNOR_PIN_FUNCTION)
		return xmc_set_volatile(m, u32_replace_bits(status, value, XMC_HOLD_RST));

	/* As a volatile write, this cannot end in the permanent state if the power fails. */
	if (value == MNOR_GUARD_LOCK_DOWN)
		return xmc_set_volatile(m, (status & ~XMC_SRP0) | XMC_SRP1);

	if (value == MNOR_GUARD_WP && status & XMC_QE) {
		dev_err_ratelimited(m->nor.dev, "/WP does nothing while it is a data lane; check the bus widths\n");
		return -EOPNOTSUPP;
	}

	return status & XMC_SRP1 ? -EPERM :
	       xmc_store(m, XMC_SRP0, value == MNOR_GUARD_WP ? XMC_SRP0 : 0);
}
