// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: reading each die's status register, and checking for a reset. */

#include "emxxlx.h"

/* Select a die, and return the writable bits of its status. */
int emxxlx_nor_read_status(struct spi_nor *nor, u8 die)
{
	int ret;

	ret = emxxlx_nor_select_die(nor, die);
	if (ret)
		return ret;

	ret = spi_nor_read_byte(nor, EMXXLX_OP_READ_SR);
	if (ret < 0)
		return ret;

	return ret & EMXXLX_SR_WIP ? -EPROTO : ret & EMXXLX_SR_WRITABLE;
}

/*
 * Bring the protected range up to date; a check has to follow. Dies that differ each
 * protect their share of their own range, and all from the first such byte to the last counts.
 */
int emxxlx_nor_read_protection(struct spi_nor *nor)
{
	unsigned int die = emxxlx_nr_dies(nor->mtd.size);
	u8 in_all = U8_MAX, in_any = 0;
	struct emxxlx_nor *chip = nor->params->part_data;
	struct mtd_range range;
	u32 start = 0, end = 0;
	int status = 0;

	while (die--) {
		status = emxxlx_nor_read_status(nor, die);
		if (status < 0)
			return status;
		in_all &= status;
		in_any |= status;

		range = emxxlx_range_in_die(emxxlx_protected_range(nor->mtd.size, status), die);
		if (range.len) {
			start = range.start;
			end = max(end, mtd_range_end(range));
		}
	}

	chip->status = status | (in_any & EMXXLX_SR_HARDWARE);
	chip->dies_differ = in_all != in_any;
	spi_nor_update_protection(nor, (struct mtd_range) { start, end - start });

	return 0;
}

/* The marker shows a reset. The ID rules out that it came from a chip in XIP, as array data. */
int emxxlx_nor_check(struct spi_nor *nor, bool full)
{
	int ret;

	/* This comes first, so that the other two would show a reset during it. */
	if (full) {
		ret = emxxlx_nor_read_protection(nor);
		if (ret)
			return ret;
	}

	ret = emxxlx_nor_answers(nor);
	if (ret < 0)
		return ret;
	if (!ret)
		return -EPROTO;

	return emxxlx_nor_check_marker(nor);
}
