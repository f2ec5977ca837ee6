// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: giving the chip its volatile settings, and taking them back. */

#include <linux/delay.h>

#include "xmc.h"

#define XMC_OP_EXIT_QPI		0xff
#define XMC_OP_SET_WRAP		0x77
#define XMC_RESET_US		28

/* Let what is running or suspended finish, since a reset would spoil it. Return the status. */
static int xmc_finish(struct spi_nor *nor)
{
	int resumes, status;

	/* A program can be suspended within a suspended erase. */
	for (resumes = 0; resumes <= 2; resumes++) {
		status = xmc_wait(nor, 1, USEC_PER_MSEC, XMC_BLOCK_ERASE_MAX_US);
		if (status >= 0)
			status = xmc_read_status(nor, XMC_SUS | XMC_WRITABLE);
		if (status < 0 || !(status & XMC_SUS))
			return status < 0 ? status : status & XMC_WRITABLE;

		status = mnor_command(nor, XMC_OP_RESUME);
		if (status)
			return status;
	}

	return -EPROTO;
}

/* Reset the chip, unless that would lift a lock-down. Return the status from before. */
static int xmc_reset(struct spi_nor *nor)
{
	int ret, status = xmc_finish(nor);

	if (status < 0 || status & XMC_SRP1)
		return status;

	ret = mnor_command(nor, SPINOR_OP_SRSTEN) ?: mnor_command(nor, SPINOR_OP_SRST);
	fsleep(XMC_RESET_US);

	return ret ?: status;
}

/* A chip that cannot be reset needs this. */
static int xmc_end_wrap(struct spi_nor *nor)
{
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(XMC_OP_SET_WRAP, 1), SPI_MEM_OP_NO_ADDR,
					  SPI_MEM_OP_NO_DUMMY,
					  SPI_MEM_OP_DATA_OUT(4, nor->bouncebuf, 4));

	memset(nor->bouncebuf, 0xff, op.data.nbytes);

	if (!spi_mem_supports_op(nor->spimem, &op))
		return 0;

	return spi_mem_exec_op(nor->spimem, &op) ? -EIO : 0;
}

/*
 * The reset ends a wrap, and is the only way to see the stored status bits. What a
 * boot loader made of the volatile ones is then put back, but for dummy cycles and QE.
 */
int xmc_setup(struct mnor *m, bool first)
{
	const u32 mode_bits = XMC_DC | XMC_QE;
	struct spi_nor *nor = &m->nor;
	struct xmc *chip = m->priv;
	int found, stored, ret;
	u32 wanted, changed = 0;

	chip->erasing.len = 0;
	chip->suspended = false;

	found = xmc_reset(nor);
	stored = found < 0 ? found : xmc_read_status(nor, XMC_BUSY | XMC_WRITABLE);
	if (stored < 0)
		return stored;
	if (stored & XMC_BUSY)
		return -EPROTO;
	stored &= XMC_WRITABLE;

	ret = found & XMC_SRP1 && found & XMC_QE ? xmc_end_wrap(nor) : 0;
	if (ret)
		return ret;

	/* A store that was reported as failed may have happened all the same. */
	if (!first && !((found | chip->stored) & XMC_SRP1))
		changed = (stored ^ chip->stored) & ~mode_bits;
	if (first || !(found & XMC_SRP1))
		chip->stored = stored;

	wanted = first ? (found & ~mode_bits) | (stored & mode_bits) :
			 (chip->status & ~changed) | (stored & changed);
	ret = xmc_set_volatile(m, wanted);

	/* The stored bits protect themselves. That will do, unless the mode needs others. */
	if (ret == -EPERM && !((wanted ^ stored) & mode_bits)) {
		dev_warn(nor->dev, "volatile settings are lost: the status registers are protected\n");
		chip->status = stored;
		ret = 0;
	}

	if (ret || !first)
		return ret;

	return xmc_enable_quad(m);
}

/* Return the bits in which a reset would show. Behind a lock-down, the stored ones are unknown. */
u32 xmc_witness(const struct xmc *chip)
{
	return (chip->status ^ chip->stored) | (chip->status & XMC_SRP1);
}

int xmc_check(struct mnor *m, bool thorough)
{
	struct xmc *chip = m->priv;
	u32 differ = xmc_witness(chip);
	u32 mask = differ & XMC_SR2 ? XMC_SR2 : differ & XMC_SR3 ? XMC_SR3 : differ ? XMC_SR1 : 0;
	int status;

	mask = thorough ? XMC_BUSY | XMC_WRITABLE : mask & XMC_WRITABLE;
	status = xmc_read_status(&m->nor, mask);
	if (status < 0)
		return status;
	if ((status ^ chip->status) & mask)
		return -EPROTO;
	m->protected = xmc_protected(m, chip->status);

	/* Zeros could also be a chip that is not there. A busy one does not give its ID. */
	return chip->status & mask || chip->erasing.len ? 0 : mnor_check_id(m);
}

int xmc_release(struct mnor *m)
{
	return min(xmc_reset(&m->nor), 0);
}

/* Take a chip that may be in QPI, and is not busy, back to SPI. */
int xmc_leave_protocol(struct spi_nor *nor)
{
	return nor->reg_proto == SNOR_PROTO_4_4_4 ? mnor_command(nor, XMC_OP_EXIT_QPI) : 0;
}
