// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: status, flags and die erase act on the selected die (section 5.10). */

#include "emxxlx.h"

#define EMXXLX_OP_WRITE_DIE	0xc4
#define EMXXLX_OP_READ_DIE	0xf8
#define EMXXLX_BUSY_MAX_US	125000

unsigned int emxxlx_dies(struct spi_nor *nor)
{
	return DIV_ROUND_UP((u32)nor->mtd.size, EMXXLX_DIE_SIZE);
}

int emxxlx_send_die(struct spi_nor *nor, u8 die)
{
	struct mnor_cmd cmd = { EMXXLX_OP_WRITE_DIE, SPI_MEM_DATA_OUT };

	return emxxlx_dies(nor) > 1 ? mnor_exec(nor, cmd, 0, &die, 1) : 0;
}

int emxxlx_check_die(struct spi_nor *nor, u8 die)
{
	int ret;

	if (emxxlx_dies(nor) == 1)
		return 0;

	ret = mnor_read_reg(nor, EMXXLX_OP_READ_DIE);
	if (ret < 0)
		return ret;

	return ret != U8_MAX && (ret & GENMASK(1, 0)) == die ? 0 : -EPROTO;
}

int emxxlx_select_die(struct spi_nor *nor, u8 die)
{
	int ret;

	ret = emxxlx_send_die(nor, die);
	if (ret)
		return ret;

	return emxxlx_check_die(nor, die);
}

/* For commands that may or may not reach the other dies. Ends on die 0. */
int emxxlx_all_dies(struct spi_nor *nor, u8 opcode)
{
	unsigned int die = emxxlx_dies(nor);
	int ret;

	while (die--) {
		ret = emxxlx_select_die(nor, die);
		if (ret)
			return ret;

		ret = mnor_command(nor, opcode);
		if (ret)
			return ret;
	}

	return 0;
}

/* Wait for the selected die, and return its flag status. */
int emxxlx_wait(struct spi_nor *nor, u32 max_us)
{
	return mnor_poll(nor, EMXXLX_OP_READ_FSR, EMXXLX_FSR_READY, EMXXLX_FSR_READY, 0,
			 max_us / 32, max_us);
}

/* Wait for each die, and clear its flags and its latch. Return the flags that die 0 had. */
int emxxlx_settle(struct spi_nor *nor)
{
	unsigned int die = emxxlx_dies(nor);
	int fsr = 0, ret;

	while (die--) {
		ret = emxxlx_send_die(nor, die);
		if (ret)
			return ret;

		fsr = emxxlx_wait(nor, EMXXLX_BUSY_MAX_US);
		if (fsr < 0)
			return fsr;
	}

	ret = emxxlx_all_dies(nor, EMXXLX_OP_CLEAR_FSR);
	if (ret)
		return ret;

	ret = emxxlx_all_dies(nor, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	return fsr;
}
