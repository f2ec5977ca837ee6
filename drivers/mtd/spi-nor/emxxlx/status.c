// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the status register, of which each die has its own. */

#include <linux/bitfield.h>
#include <linux/delay.h>

#include "emxxlx.h"

#define EMXXLX_SR_WRITABLE	(EMXXLX_SR_LEVEL | EMXXLX_SR_HARDWARE)

/* tW */
#define EMXXLX_STATUS_WRITE_US	2

/* Select a die, and return the writable bits of its status. */
static int emxxlx_read_status(struct spi_nor *nor, u8 die)
{
	int ret;

	ret = emxxlx_select_die(nor, die);
	if (ret)
		return ret;

	ret = mnor_read_reg(nor, SPINOR_OP_RDSR);
	if (ret < 0)
		return ret;

	return ret & SR_WIP ? -EPROTO : ret & EMXXLX_SR_WRITABLE;
}

static struct mtd_range emxxlx_protected(struct mnor *m, u8 status)
{
	return emxxlx_level_range(m->nor.mtd.size, FIELD_GET(EMXXLX_SR_LEVEL, status));
}

/*
 * Bring &mnor.protected up to date; a check has to follow. Dies that differ each protect
 * their share of their own range, and all from the first such byte to the last counts.
 */
int emxxlx_read_protection(struct mnor *m)
{
	u64 start = m->nor.mtd.size, end = 0, first, last;
	unsigned int die = emxxlx_dies(&m->nor);
	u8 in_all = U8_MAX, in_any = 0;
	struct emxxlx *chip = m->priv;
	struct mtd_range range;
	int status = 0;

	while (die--) {
		status = emxxlx_read_status(&m->nor, die);
		if (status < 0)
			return status;
		in_all &= status;
		in_any |= status;

		range = emxxlx_protected(m, status);
		first = max_t(u64, range.start, die * EMXXLX_DIE_SIZE);
		last = min_t(u64, mtd_range_end(range), (die + 1) * EMXXLX_DIE_SIZE);
		if (first < last) {
			start = first;
			end = max(end, last);
		}
	}

	chip->status = status | (in_any & EMXXLX_SR_HARDWARE);
	chip->dies_differ = in_all != in_any;
	m->protected = end ? (struct mtd_range) { start, end - start } : (struct mtd_range) { };

	return 0;
}

/* The latches are open. A write may have reached this die already, along with another. */
static int emxxlx_write_die_status(struct spi_nor *nor, u8 die, u8 status)
{
	struct mnor_cmd cmd = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	int ret;

	ret = emxxlx_read_status(nor, die);
	if (ret < 0 || ret == status)
		return min(ret, 0);

	ret = mnor_exec(nor, cmd, 0, &status, 1);
	udelay(EMXXLX_STATUS_WRITE_US);
	if (ret)
		return ret;

	/* Nothing but a status read is allowed meanwhile, not even a die select. */
	ret = emxxlx_wait(nor, EMXXLX_STATUS_WRITE_US);

	return min(ret, 0);
}

static int emxxlx_write_all_statuses(struct spi_nor *nor, u8 status)
{
	unsigned int die = emxxlx_dies(nor);
	int ret;

	ret = emxxlx_all_dies(nor, SPINOR_OP_WREN);
	while (!ret && die--)
		ret = emxxlx_write_die_status(nor, die, status);
	if (ret)
		return ret;

	ret = emxxlx_settle(nor);

	return min(ret, 0);
}

static int emxxlx_write_status(struct mnor *m, u8 mask, u8 value)
{
	struct emxxlx *chip = m->priv;
	u8 status = (chip->status & ~mask) | value;
	int ret;

	if (status == chip->status && !chip->dies_differ)
		return 0;

	mnor_release_wp(m, true);
	ret = emxxlx_write_all_statuses(&m->nor, status);
	mnor_release_wp(m, false);
	if (ret)
		return ret;

	ret = emxxlx_check(m, true);
	if (ret || (chip->status == status && !chip->dies_differ))
		return ret;
	if (!(chip->status & EMXXLX_SR_HARDWARE))
		return -EPROTO;

	dev_err_ratelimited(m->nor.dev, "cannot change the protection while WP# is low\n");

	return -EPERM;
}

int emxxlx_set_level(struct mnor *m, unsigned int level)
{
	u8 value = FIELD_PREP(EMXXLX_SR_LEVEL, level);
	struct emxxlx *chip = m->priv;

	/* Several levels protect the same range. */
	if (!chip->dies_differ && mtd_range_same(emxxlx_protected(m, value), m->protected))
		return 0;

	return emxxlx_write_status(m, EMXXLX_SR_LEVEL, value);
}

/* The only setting is %MNOR_GUARD. */
int emxxlx_get(struct mnor *m, enum mnor_setting setting)
{
	struct emxxlx *chip = m->priv;

	if (!(chip->status & EMXXLX_SR_HARDWARE) || m->nor.reg_proto != SNOR_PROTO_1_1_1)
		return MNOR_GUARD_NONE;

	return MNOR_GUARD_WP;
}

int emxxlx_set(struct mnor *m, enum mnor_setting setting, unsigned int value)
{
	struct emxxlx *chip = m->priv;
	u8 before = chip->status;
	int ret;

	if (value > MNOR_GUARD_WP)
		return -EOPNOTSUPP;

	/* Dies that differ would all get the range of die 0, which may protect less. */
	if (chip->dies_differ && !mtd_range_same(emxxlx_protected(m, before), m->protected))
		return -EINVAL;

	ret = emxxlx_write_status(m, EMXXLX_SR_HARDWARE, value ? EMXXLX_SR_HARDWARE : 0);
	if (ret || chip->status == before)
		return ret;

	return mnor_renegotiate(m);
}
