// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: block protection, which each die has in its own status register. */

#include <linux/bitfield.h>
#include <linux/delay.h>

#include "emxxlx.h"

/* A level is the block protection bits of the status register, as they lie there. */
static struct mtd_range emxxlx_nor_level_range(u32 size, unsigned int level)
{
	return emxxlx_protected_range(size, FIELD_PREP(EMXXLX_SR_LEVEL, level));
}

/* Would @status protect just what is protected now? */
static bool emxxlx_nor_keeps_range(struct spi_nor *nor, u8 status)
{
	struct mtd_range range = emxxlx_protected_range(nor->mtd.size, status);

	return mtd_range_same(range, spi_nor_protected_range(nor));
}

/* The latches are open. A write may have reached this die already, along with another. */
static int emxxlx_nor_write_die_status(struct spi_nor *nor, u8 die, u8 status)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_WRITE_SR, SPI_MEM_DATA_OUT };
	int ret;

	ret = emxxlx_nor_read_status(nor, die);
	if (ret < 0)
		return ret;
	if (ret == status)
		return 0;

	ret = spi_nor_exec(nor, cmd, 0, &status, 1);
	udelay(EMXXLX_WRITE_SR_US);
	if (ret)
		return ret;

	/* Nothing but a status read is allowed meanwhile, not even a die select. */
	ret = emxxlx_nor_wait(nor, EMXXLX_WRITE_SR_US);

	return min(ret, 0);
}

static int emxxlx_nor_write_all_statuses(struct spi_nor *nor, u8 status)
{
	unsigned int die = emxxlx_nr_dies(nor->mtd.size);
	int ret;

	ret = emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_ENABLE);
	while (!ret && die--)
		ret = emxxlx_nor_write_die_status(nor, die, status);
	if (ret)
		return ret;

	ret = emxxlx_nor_wait_and_clear(nor);

	return min(ret, 0);
}

static int emxxlx_nor_write_status(struct spi_nor *nor, u8 mask, u8 value)
{
	struct emxxlx_nor *chip = nor->params->part_data;
	u8 status = (chip->status & ~mask) | value;
	int ret;

	if (status == chip->status && !chip->dies_differ)
		return 0;

	spi_nor_release_wp(nor, true);
	ret = emxxlx_nor_write_all_statuses(nor, status);
	spi_nor_release_wp(nor, false);
	if (ret)
		return ret;

	ret = emxxlx_nor_check(nor, true);
	if (ret || (chip->status == status && !chip->dies_differ))
		return ret;
	if (!(chip->status & EMXXLX_SR_HARDWARE))
		return -EPROTO;

	dev_err_ratelimited(nor->dev, "cannot change the protection while WP# is low\n");

	return -EPERM;
}

static int emxxlx_nor_set_level(struct spi_nor *nor, unsigned int level)
{
	u8 value = FIELD_PREP(EMXXLX_SR_LEVEL, level);
	struct emxxlx_nor *chip = nor->params->part_data;

	/* Several levels protect the same range. */
	if (!chip->dies_differ && emxxlx_nor_keeps_range(nor, value))
		return 0;

	return emxxlx_nor_write_status(nor, EMXXLX_SR_LEVEL, value);
}

/* WP# acts only while opcodes go on one lane (Table 1). */
static enum spi_nor_guard emxxlx_nor_get_guard(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->part_data;

	if (!(chip->status & EMXXLX_SR_HARDWARE) || nor->reg_proto != SNOR_PROTO_1_1_1)
		return SPI_NOR_GUARD_NONE;

	return SPI_NOR_GUARD_WP;
}

static int emxxlx_nor_set_guard(struct spi_nor *nor, enum spi_nor_guard guard)
{
	struct emxxlx_nor *chip = nor->params->part_data;
	u8 value = guard == SPI_NOR_GUARD_WP ? EMXXLX_SR_HARDWARE : 0;
	u8 before = chip->status;
	int ret;

	if (guard != SPI_NOR_GUARD_NONE && guard != SPI_NOR_GUARD_WP)
		return -EOPNOTSUPP;

	/* Dies that differ would all get the range of die 0, which may protect less. */
	if (chip->dies_differ && !emxxlx_nor_keeps_range(nor, before))
		return -EINVAL;

	ret = emxxlx_nor_write_status(nor, EMXXLX_SR_HARDWARE, value);
	if (ret || chip->status == before)
		return ret;

	return spi_nor_renegotiate(nor);
}

const struct spi_nor_protection_ops emxxlx_nor_protection_ops = {
	.table = { EMXXLX_NR_LEVELS, emxxlx_nor_level_range },
	.set_level = emxxlx_nor_set_level,
	.get_guard = emxxlx_nor_get_guard,
	.set_guard = emxxlx_nor_set_guard,
};
