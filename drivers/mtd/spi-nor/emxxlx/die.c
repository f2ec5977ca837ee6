// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: status, flags and die erase act on the selected die (section 5.10). */

#include "emxxlx.h"

int emxxlx_nor_send_die(struct spi_nor *nor, u8 die)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_WRITE_DIE, SPI_MEM_DATA_OUT };

	if (emxxlx_nr_dies(nor->mtd.size) == 1)
		return 0;

	return spi_nor_exec(nor, cmd, 0, &die, 1);
}

int emxxlx_nor_check_die(struct spi_nor *nor, u8 die)
{
	int ret;

	if (emxxlx_nr_dies(nor->mtd.size) == 1)
		return 0;

	ret = spi_nor_read_byte(nor, EMXXLX_OP_READ_DIE);
	if (ret < 0)
		return ret;

	return ret != U8_MAX && (ret & EMXXLX_DIE_NUMBER) == die ? 0 : -EPROTO;
}

int emxxlx_nor_select_die(struct spi_nor *nor, u8 die)
{
	int ret;

	ret = emxxlx_nor_send_die(nor, die);
	if (ret)
		return ret;

	return emxxlx_nor_check_die(nor, die);
}

/* For commands that may or may not reach the other dies. Ends on die 0. */
int emxxlx_nor_all_dies(struct spi_nor *nor, u8 opcode)
{
	unsigned int die = emxxlx_nr_dies(nor->mtd.size);
	int ret;

	while (die--) {
		ret = emxxlx_nor_select_die(nor, die);
		if (ret)
			return ret;

		ret = spi_nor_send_opcode(nor, opcode);
		if (ret)
			return ret;
	}

	return 0;
}

/* Wait for the selected die, and return its flag status. */
int emxxlx_nor_wait(struct spi_nor *nor, u32 max_us)
{
	return spi_nor_poll(nor, EMXXLX_OP_READ_FSR, EMXXLX_FSR_READY, EMXXLX_FSR_READY, 0,
			    max_us / 32, max_us);
}

/* Wait for each die, and clear its flags and its latch. Return the flags that die 0 had. */
int emxxlx_nor_wait_and_clear(struct spi_nor *nor)
{
	unsigned int die = emxxlx_nr_dies(nor->mtd.size);
	int fsr = 0, ret;

	while (die--) {
		ret = emxxlx_nor_send_die(nor, die);
		if (ret)
			return ret;

		fsr = emxxlx_nor_wait(nor, EMXXLX_ERASE_DIE_US);
		if (fsr < 0)
			return fsr;
	}

	ret = emxxlx_nor_all_dies(nor, EMXXLX_OP_CLEAR_FSR);
	if (ret)
		return ret;

	ret = emxxlx_nor_all_dies(nor, EMXXLX_OP_WRITE_DISABLE);
	if (ret)
		return ret;

	return fsr;
}
