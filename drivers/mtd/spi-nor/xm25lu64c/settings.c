// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: the protection, and the other status bits that users can set. */

#include <linux/bitfield.h>

#include "xmc.h"

static int xmc_set_level(struct spi_nor *nor, unsigned int level)
{
	const u32 mask = XMC_SEC_TB_BP | XMC_CMP;
	u32 value = FIELD_PREP(XMC_SEC_TB_BP, level & ~XMC_LEVEL_CMP);
	struct xmc *chip = nor->params->part_data;
	u32 wanted = chip->wanted;

	if (level & XMC_LEVEL_CMP)
		value |= XMC_CMP;

	/* Several levels protect the same range. */
	if (!mtd_range_same(xmc_protected(nor, value), xmc_protected(nor, wanted)))
		wanted = (wanted & ~mask) | value;

	return xmc_store(nor, mask, value, wanted);
}

static enum spi_nor_guard xmc_get_guard(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;

	/* With QE the pin is a data lane, and guards nothing. */
	if (!xmc_is_guarded(chip->status))
		return SPI_NOR_GUARD_NONE;
	if (!(chip->status & XMC_SRP1))
		return SPI_NOR_GUARD_WP;

	return chip->status & XMC_SRP0 ? SPI_NOR_GUARD_PERMANENT : SPI_NOR_GUARD_LOCK_DOWN;
}

static bool xmc_wp_is_off(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;

	return chip->status & XMC_QE;
}

/* Change some bits until the driver lets go. */
int xmc_set_volatile(struct spi_nor *nor, u32 mask, u32 value)
{
	struct xmc *chip = nor->params->part_data;
	int ret;

	ret = xmc_change_volatile(nor, chip->status, (chip->status & ~mask) | value);
	if (ret)
		return ret;

	xmc_set_wanted(nor, (chip->wanted & ~mask) | value);

	return 0;
}

/* Change some bits for good. */
int xmc_set_stored(struct spi_nor *nor, u32 mask, u32 value)
{
	struct xmc *chip = nor->params->part_data;

	return xmc_store(nor, mask, value, (chip->wanted & ~mask) | value);
}

/* Store bits that decide whether QE is in force, and move to the modes that then fit. */
static int xmc_set_pins(struct spi_nor *nor, u32 mask, u32 value, u32 wanted)
{
	struct xmc *chip = nor->params->part_data;
	u32 before = chip->status;
	int ret;

	if (xmc_wants_quad(nor, wanted))
		wanted |= XMC_QE;

	ret = xmc_store(nor, mask, value, wanted);
	if (ret || !((before ^ chip->status) & XMC_QE))
		return ret;

	/* The bits are stored, whatever comes of this. */
	ret = xmc_end_wrap(nor);
	if (!ret)
		ret = spi_nor_renegotiate(nor);
	if (ret)
		spi_nor_fault(nor);

	return 0;
}

static int xmc_set_guard(struct spi_nor *nor, enum spi_nor_guard guard)
{
	struct xmc *chip = nor->params->part_data;

	/* As a volatile write, this cannot end in the permanent state if the power fails. */
	if (guard == SPI_NOR_GUARD_LOCK_DOWN)
		return xmc_set_volatile(nor, XMC_SRP0 | XMC_SRP1, XMC_SRP1);
	if (chip->status & XMC_SRP1)
		return -EPERM;

	if (guard == SPI_NOR_GUARD_WP)
		return xmc_set_pins(nor, XMC_SRP0, XMC_SRP0, (chip->wanted | XMC_SRP0) & ~XMC_QE);

	return xmc_set_pins(nor, XMC_SRP0, 0, chip->wanted & ~XMC_SRP0);
}

const struct spi_nor_protection_ops xmc_protection_ops = {
	.table = { XMC_NR_LEVELS, xmc_level_range },
	.set_level = xmc_set_level,
	.get_guard = xmc_get_guard,
	.set_guard = xmc_set_guard,
	.wp_is_off = xmc_wp_is_off,
};

/* Like xmc_set_stored(), where @mask is QE. */
int xmc_set_stored_quad(struct spi_nor *nor, u32 mask, u32 value)
{
	struct xmc *chip = nor->params->part_data;

	if (!value)
		return xmc_set_pins(nor, mask, 0, chip->wanted & ~XMC_QE);

	if (spi_nor_has_wp_gpio(nor) || (chip->wanted & XMC_SRP0 && !spi_nor_has_no_wp(nor))) {
		dev_err_ratelimited(nor->dev, "not changing the stored status bits: a stored QE turns /WP off\n");
		return -EOPNOTSUPP;
	}

	return xmc_set_pins(nor, mask, value, chip->wanted | XMC_QE);
}
