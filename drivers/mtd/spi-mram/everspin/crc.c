// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the CRC engine (section 20). */

#include <linux/spi/spi-mem-compat.h>

#include "everspin.h"

/* The sub-command, and the option for a range */
#define EVERSPIN_CRC_RANGE	0x27fe

#define EVERSPIN_CRC_64K_US	2000
#define EVERSPIN_GPR_DUMMY	8

static int everspin_crc_start(struct spi_mram *mram, u32 start, u32 stop, u64 expected)
{
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_WRITE_VCR);
	u8 data[16];

	/* Without an address phase, some controllers send no more than 8 bytes. */
	cmd.opcode = EVERSPIN_OP_CRC;
	cmd.addr_len = 2;
	if (!spi_mram_bus_supports(&mram->bus, &cmd, EVERSPIN_CRC_RANGE))
		return -EOPNOTSUPP;

	/* To a controller this is a write across a page boundary. */
	if (spi_mram_bus_fit_small(&mram->bus, &cmd, EVERSPIN_CRC_RANGE, sizeof(data)) !=
	    sizeof(data))
		return -EOPNOTSUPP;

	put_unaligned_le64(expected, data);
	put_unaligned_le32(start % EVERSPIN_DIE_SIZE, data + 8);
	put_unaligned_le32(stop % EVERSPIN_DIE_SIZE, data + 12);

	return everspin_select_die(mram, start / EVERSPIN_DIE_SIZE) ?:
	       (mram->pins.irq ? everspin_command(mram, EVERSPIN_WRITE_ENABLE) : 0) ?:
	       spi_mram_bus_exec_small(&mram->bus, &cmd, EVERSPIN_CRC_RANGE, data, sizeof(data));
}

static int everspin_read_gpr(struct spi_mram *mram, u64 *value)
{
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_READ_SR);
	u8 data[8];
	int ret;

	cmd.opcode = EVERSPIN_OP_READ_GPR;
	cmd.dummy = EVERSPIN_GPR_DUMMY;
	ret = spi_mram_bus_exec_small(&mram->bus, &cmd, 0, data, sizeof(data));
	if (!ret)
		*value = get_unaligned_le64(data);

	return ret;
}

/* A reset before the command selects die 0; one after it clears the result and its flag. */
static int everspin_crc_confirm(struct spi_mram *mram, unsigned int die)
{
	int fsr;

	everspin_doubt_die(mram);
	fsr = everspin_check_die(mram, die) ?: everspin_read_reg(mram, EVERSPIN_READ_FSR);

	return fsr < 0 ? fsr : fsr & EVERSPIN_FSR_CRC ? 0 : -EPROTO;
}

/*
 * A match and a command that never ran look alike: no flag. So never expect the
 * right value. The result, which is readable only after a mismatch, is then proof.
 */
static int everspin_crc_run(struct spi_mram *mram, u32 start, u32 stop, u64 *crc)
{
	u32 busy_us = DIV_ROUND_UP((stop - start + 1) * EVERSPIN_CRC_64K_US, SZ_64K);
	u64 expected;
	int fsr;

	for (expected = 1; expected <= 2; expected++) {
		fsr = everspin_crc_start(mram, start, stop, expected) ?:
		      everspin_wait_done(mram, busy_us);
		if (fsr < 0)
			return fsr;

		/* All ones is a silent chip. */
		if (fsr & EVERSPIN_FSR_CRC && fsr != U8_MAX)
			return everspin_read_gpr(mram, crc) ?:
			       everspin_crc_confirm(mram, start / EVERSPIN_DIE_SIZE) ?:
			       everspin_command(mram, EVERSPIN_CLEAR_FSR) ?:
			       everspin_command(mram, EVERSPIN_WRITE_DISABLE);
	}

	dev_err_ratelimited(mram->dev, "the CRC engine did not run\n");

	return everspin_command(mram, EVERSPIN_WRITE_DISABLE) ?: -EPROTO;
}

const struct spi_mram_crc_ops everspin_crc_ops = {
	.us_per_64k = EVERSPIN_CRC_64K_US,
	.run = everspin_crc_run,
};
