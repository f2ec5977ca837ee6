// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: changing stored status bits, without storing any volatile one.
 *
 * Reads show only the volatile copy, and a write replaces a whole register. So the chip is
 * reset to make it show the stored bits, and gets its volatile ones back afterwards.
 */

#include "xmc.h"

/* Return -EPERM if the registers are protected, and so must not lose their volatile bits. */
static int xmc_check_writable(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;

	if (chip->status & XMC_SRP1)
		return -EPERM;
	if (!xmc_is_guarded(chip->status))
		return 0;

	/* Only a write can show the level of /WP. */
	return xmc_change_volatile(nor, chip->status, chip->status & ~XMC_SRP0);
}

/* Reset the chip, and return its status bits. */
static int xmc_read_stored(struct spi_nor *nor)
{
	int ret;

	ret = xmc_end_wrap(nor);
	if (ret)
		return ret;

	ret = xmc_arm(nor);
	if (ret)
		return ret;

	ret = xmc_reset(nor);
	if (ret)
		return ret;

	/* Had the reset got lost, the latch would still be open. */
	ret = spi_nor_read_byte(nor, XMC_OP_READ_SR1);
	if (ret < 0)
		return ret;
	if (ret & XMC_WEL)
		return -EPROTO;

	return xmc_read_status(nor);
}

/* Refuse what would leave the stored protection weaker, or more final, than was meant. */
static int xmc_check_safe(struct spi_nor *nor, u32 from, u32 to, u32 wanted)
{
	bool freezes = to & ~from & XMC_SRP0 || (xmc_is_guarded(to) && !xmc_is_guarded(from));
	const char *why = NULL;

	if (!spi_nor_may_replace_stored(nor, xmc_protected(nor, from), xmc_protected(nor, to)))
		why = "more protection is stored than is in force; write protected_range first";
	else if (to & XMC_SRP0 && to & XMC_QE && !spi_nor_has_no_wp(nor) &&
		 to & ~from & (XMC_SRP0 | XMC_QE))
		why = "a stored QE turns /WP off";
	else if (spi_nor_has_no_wp(nor) && xmc_is_guarded(to) && !xmc_is_guarded(from))
		why = "/WP is held low or not wired, and could freeze the protection for good";
	else if (freezes && !mtd_range_same(xmc_protected(nor, to), xmc_protected(nor, wanted)))
		why = "the protected range is not stored; write it to protected_range first";
	else if (freezes && wanted & ~to & XMC_LB)
		why = "the lock of a security register is not stored, and would be lost";
	if (!why)
		return 0;

	dev_err_ratelimited(nor->dev, "not changing the stored status bits: %s\n", why);

	return -EOPNOTSUPP;
}

/* The chip has just been reset, so both copies are @from. */
static int xmc_write_stored(struct spi_nor *nor, u32 from, u32 to, u32 wanted)
{
	u32 change = from ^ to, expected = to;
	int ret;

	/* SRP0 may protect register 3 from here on. */
	if (!(change & XMC_SR3)) {
		ret = xmc_change_volatile(nor, from, (from & ~XMC_SR3) | (wanted & XMC_SR3));
		if (ret)
			return ret;
		expected = (to & ~XMC_SR3) | (wanted & XMC_SR3);
	}

	/* SRP1 beside SRP0 would be for ever. A 0 leaves a lock bit as it is. */
	ret = xmc_write_status(nor, change, to & ~(XMC_SRP1 | (from & XMC_LB)), true);
	if (ret)
		return ret;

	ret = xmc_read_status(nor);
	if (ret < 0)
		return ret;
	if (ret == expected)
		return 0;

	return (ret ^ to) & change && xmc_is_guarded(ret) ? -EPERM : -EPROTO;
}

/* Would some stored bits stay in effect as they are? Several levels protect the same range. */
static bool xmc_is_stored(struct spi_nor *nor, u32 stored, u32 mask, u32 value)
{
	if (mask & XMC_CMP)
		return mtd_range_same(xmc_protected(nor, stored), xmc_protected(nor, value));

	return (stored & mask) == value;
}

static int xmc_update_stored(struct spi_nor *nor, u32 mask, u32 value, u32 wanted)
{
	struct xmc *chip = nor->params->part_data;
	int from, ret;
	u32 to;

	from = xmc_read_stored(nor);
	if (from < 0)
		return from;

	chip->stored = from;
	chip->stored_is_known = true;
	if (xmc_is_stored(nor, from, mask, value))
		return 0;

	to = (from & ~mask) | value;
	ret = xmc_check_safe(nor, from, to, wanted);
	if (ret)
		return ret;

	/* A write that fails may have happened all the same. */
	chip->stored_is_known = false;
	if (mask & XMC_CMP)
		spi_nor_note_stored_protection(nor);
	ret = xmc_write_stored(nor, from, to, wanted);
	if (ret)
		return ret;

	chip->stored = to;
	chip->stored_is_known = true;

	return 0;
}

/* Put &xmc.wanted back in force. If the chip refuses, recovery makes the best of that. */
static int xmc_restore_wanted(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;
	int ret;

	ret = xmc_apply(nor, chip->wanted);
	if (ret != -EPERM)
		return ret;

	return spi_nor_recover(nor);
}

static int xmc_try_store(struct spi_nor *nor, u32 mask, u32 value, u32 wanted)
{
	struct xmc *chip = nor->params->part_data;
	int refusal = 0, ret;

	if (!chip->stored_is_known || !xmc_is_stored(nor, chip->stored, mask, value)) {
		refusal = xmc_check_writable(nor);
		if (!refusal)
			refusal = xmc_update_stored(nor, mask, value, wanted);
	} else if ((wanted ^ chip->status) & mask) {
		refusal = xmc_change_volatile(nor, chip->status, wanted);
	}
	if (refusal && refusal != -EPERM && refusal != -EOPNOTSUPP)
		return refusal;

	if (!refusal)
		xmc_set_wanted(nor, wanted);

	ret = xmc_restore_wanted(nor);
	if (ret)
		return ret;

	return refusal;
}

/**
 * xmc_store() - change status bits for good
 * @nor: the flash
 * @mask: the bits, all in register 3 or none; never SRP1
 * @value: their stored values
 * @wanted: all bits, as they should be in force afterwards
 *
 * Return: 0, -EPERM if the registers are protected, or another negative error code.
 */
int xmc_store(struct spi_nor *nor, u32 mask, u32 value, u32 wanted)
{
	int ret = xmc_try_store(nor, mask, value, wanted);

	if (ret == -EPERM)
		dev_err_ratelimited(nor->dev, "the status registers are protected; see status_register_protection\n");

	/* The volatile protection must not stay off until the next request. */
	if (ret == -EIO || ret == -EPROTO)
		spi_nor_recover(nor);

	return ret;
}
