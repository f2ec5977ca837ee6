// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: finding a chip in any protocol, and taking it back to plain SPI. */

#include <linux/delay.h>

#include "emxxlx.h"

int emxxlx_nor_reset(struct spi_nor *nor)
{
	int ret;

	ret = spi_nor_send_opcode(nor, EMXXLX_OP_RESET_ENABLE);
	udelay(DIV_ROUND_UP(EMXXLX_RESET_NS, NSEC_PER_USEC));
	if (ret)
		return ret;

	ret = spi_nor_send_opcode(nor, EMXXLX_OP_RESET);
	udelay(DIV_ROUND_UP(EMXXLX_RESET_NS, NSEC_PER_USEC));

	return ret;
}

static bool emxxlx_nor_is_id(const u8 *id)
{
	return emxxlx_size_by_id(id);
}

/* Return whether an EMxxLX answers in &spi_nor.reg_proto, or an error. */
int emxxlx_nor_answers(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_READ_ID_MULTI, SPI_MEM_DATA_IN };
	u8 id[EMXXLX_ID_LEN];
	int ret;

	ret = spi_nor_exec(nor, cmd, 0, id, sizeof(id));
	if (ret)
		return ret;

	return emxxlx_nor_is_id(id);
}

/* Select a die without reading back; with @nr_dies of 1, do nothing. */
static int emxxlx_nor_try_die(struct spi_nor *nor, u8 die, unsigned int nr_dies)
{
	if (nr_dies == 1)
		return 0;

	return emxxlx_nor_send_die(nor, die);
}

/* Return whether any die listens in &spi_nor.reg_proto, or an error. */
static int emxxlx_nor_any_die_answers(struct spi_nor *nor, unsigned int nr_dies)
{
	unsigned int die = nr_dies;
	int ret = 0;

	while (!ret && die--) {
		ret = emxxlx_nor_try_die(nor, die, nr_dies);
		if (!ret)
			ret = emxxlx_nor_answers(nor);
	}

	return ret;
}

/* Dies that all decode a register write have to agree on its address length. */
static int emxxlx_nor_enable_all_dies(struct spi_nor *nor, unsigned int nr_dies)
{
	unsigned int die = nr_dies;
	int ret;

	ret = spi_nor_send_opcode(nor, EMXXLX_OP_ENTER_ADDR4);
	while (!ret && die--) {
		ret = emxxlx_nor_try_die(nor, die, nr_dies);
		if (!ret)
			ret = spi_nor_send_opcode(nor, EMXXLX_OP_WRITE_ENABLE);
	}

	return ret;
}

/* With a die in SPI, a select on four lanes would leave IO3 low and so reset a DFN. */
static int emxxlx_nor_send_next_die(struct spi_nor *nor, u8 die, bool one_is_in_spi)
{
	enum spi_nor_protocol proto = nor->reg_proto;
	int ret;

	if (one_is_in_spi && proto == SNOR_PROTO_4_4_4)
		nor->reg_proto = SNOR_PROTO_1_1_1;
	ret = emxxlx_nor_send_die(nor, die);
	nor->reg_proto = proto;

	return ret;
}

/* If an EMxxLX, or some of its dies, listens in &spi_nor.reg_proto, take it to plain SPI. */
static int emxxlx_nor_leave_protocol(struct spi_nor *nor)
{
	unsigned int die, nr_dies = 1;
	bool moved = false;
	int ret;

	/* To another chip a die select could mean an erase, so the part has to be known. */
	if (nor->info && nor->manufacturer->wakeup == &emxxlx_nor_wakeup_ops)
		nr_dies = emxxlx_nr_dies(nor->mtd.size);

	ret = emxxlx_nor_any_die_answers(nor, nr_dies);
	if (ret <= 0)
		return ret;

	ret = emxxlx_nor_enable_all_dies(nor, nr_dies);
	for (die = 0; !ret && die < nr_dies; die++) {
		if (die)
			ret = emxxlx_nor_send_next_die(nor, die, moved);
		if (!ret)
			ret = emxxlx_nor_answers(nor);
		if (ret > 0) {
			ret = emxxlx_nor_send_cr(nor, 4, EMXXLX_CR_IO_MODE, EMXXLX_IO_SPI);
			moved = true;
		}
	}

	return ret;
}

/*
 * Undriven lanes can read as a status with WIP and WEL. Bit 1 of a busy chip's flag status
 * is 0, while an undriven IO1 would read as 1 again.
 */
static int emxxlx_nor_is_busy_in_octal(struct spi_nor *nor)
{
	int fsr;

	fsr = spi_nor_read_byte(nor, EMXXLX_OP_READ_FSR);
	if (fsr < 0)
		return fsr;

	return !(fsr & EMXXLX_SR_WEL);
}

const struct spi_nor_wakeup_ops emxxlx_nor_wakeup_ops = {
	.max_hz = EMXXLX_SPI_MHZ * HZ_PER_MHZ,
	.wake_us = EMXXLX_WAKE_US,
	.busy_us = EMXXLX_ERASE_DIE_US,
	/* The core alone would not set the chip up, and would ruin its data. */
	.needs_spimem = true,
	.is_id = emxxlx_nor_is_id,
	.is_busy_in_octal = emxxlx_nor_is_busy_in_octal,
	.leave_protocol = emxxlx_nor_leave_protocol,
};
