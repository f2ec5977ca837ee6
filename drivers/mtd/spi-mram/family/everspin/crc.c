// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the CRC engine (section 20). */

#include <linux/spi/spi-mem-compat.h>

#include "everspin.h"

/* The sub-command, and the option for a range */
#define EVERSPIN_CRC_RANGE	0x27fe

#define EVERSPIN_GPR_DUMMY	8

static int everspin_crc_start(struct spi_mram_chip *chip, u32 start, u32 stop, u64 expected)
{
	struct spi_mram_cmd cmd = everspin_cmd(chip, EVERSPIN_WRITE_VCR);
	u8 data[16];
	int ret;

	/* Without an address phase, some controllers send no more than 8 bytes. */
	cmd.opcode = EMXXLX_OP_CRC;
	cmd.addr_len = 2;
	if (!spi_mram_bus_supports(chip->bus, &cmd, EVERSPIN_CRC_RANGE))
		return -EOPNOTSUPP;

	/* To a controller this is a write across a page boundary. */
	if (spi_mram_bus_fit_small(chip->bus, &cmd, EVERSPIN_CRC_RANGE, sizeof(data)) !=
	    sizeof(data))
		return -EOPNOTSUPP;

	put_unaligned_le64(expected, data);
	put_unaligned_le32(start % EMXXLX_DIE_SIZE, data + 8);
	put_unaligned_le32(stop % EMXXLX_DIE_SIZE, data + 12);

	ret = everspin_select_die(chip, start / EMXXLX_DIE_SIZE);
	if (ret)
		return ret;

	return spi_mram_bus_exec_small(chip->bus, &cmd, EVERSPIN_CRC_RANGE, data, sizeof(data));
}

static int everspin_read_gpr(struct spi_mram_chip *chip, u64 *value)
{
	struct spi_mram_cmd cmd = everspin_cmd(chip, EVERSPIN_READ_SR);
	u8 data[8];
	int ret;

	cmd.opcode = EMXXLX_OP_READ_GPR;
	cmd.dummy = EVERSPIN_GPR_DUMMY;
	ret = spi_mram_bus_exec_small(chip->bus, &cmd, 0, data, sizeof(data));
	if (!ret)
		*value = get_unaligned_le64(data);

	return ret;
}

/* Have the engine run. Return its flag status, and let go of INT#. */
static int everspin_crc_compare(struct spi_mram_chip *chip, u32 start, u32 stop, u64 expected)
{
	u32 busy_us = DIV_ROUND_UP((stop - start + 1) * EMXXLX_CRC_64K_US, SZ_64K);
	int fsr, ret;

	ret = everspin_crc_start(chip, start, stop, expected);
	if (ret)
		return ret;

	fsr = everspin_wait_done(chip, busy_us);
	if (fsr < 0)
		return fsr;

	ret = everspin_command(chip, EVERSPIN_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = everspin_send_cr(chip, false, EMXXLX_CR_INT_STATUS, EMXXLX_INT_DONE);
	if (ret)
		return ret;

	ret = everspin_command(chip, EVERSPIN_WRITE_DISABLE);
	if (ret)
		return ret;

	return fsr;
}

/*
 * The engine only compares, and gives its result just after a mismatch. A match sets no flag,
 * and neither does a command that never ran. So expect one value, and if need be another.
 */
static int everspin_crc_run(struct spi_mram_chip *chip, u32 start, u32 stop, u64 *crc)
{
	int fsr = 0, ret;
	u64 expected;

	for (expected = 1; expected <= 2 && !(fsr & EMXXLX_FSR_CRC); expected++) {
		fsr = everspin_crc_compare(chip, start, stop, expected);
		if (fsr < 0)
			return fsr;
	}

	if (!(fsr & EMXXLX_FSR_CRC)) {
		dev_err_ratelimited(chip->bus->dev, "the CRC engine did not run\n");
		return -EPROTO;
	}

	ret = everspin_read_gpr(chip, crc);
	if (ret)
		return ret;

	return everspin_command(chip, EVERSPIN_CLEAR_FSR);
}

const struct spi_mram_crc_ops everspin_crc_ops = {
	.us_per_64k = EMXXLX_CRC_64K_US,
	.run = everspin_crc_run,
};
