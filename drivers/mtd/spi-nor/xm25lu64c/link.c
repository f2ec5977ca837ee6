// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: giving the chip its volatile settings, and taking them back. */

#include <linux/bitfield.h>
#include <linux/delay.h>

#include "xmc.h"

#define XMC_OP_EXIT_QPI		0xff
#define XMC_OP_SET_WRAP		0x77
#define XMC_RESET_US		28

/* Two resets in a row can each look like a refusal. */
#define XMC_RESTORE_ATTEMPTS	3

/* Let what is running or suspended finish. Return status register 2, in its place. */
static int xmc_finish_pending(struct spi_nor *nor)
{
	int resumes, ret;

	/* A program can be suspended within a suspended erase. */
	for (resumes = 0; resumes <= 2; resumes++) {
		ret = spi_nor_poll_idle(nor, 1, USEC_PER_MSEC, XMC_BLOCK_ERASE_MAX_US);
		if (ret)
			return ret;

		ret = spi_nor_read_byte(nor, XMC_OP_READ_SR2);
		if (ret < 0)
			return ret;

		ret = FIELD_PREP(XMC_SR2, ret);
		if (!(ret & XMC_SUS))
			return ret;

		ret = spi_nor_resume_erase(nor);
		if (ret)
			return ret;
	}

	return -EPROTO;
}

/* End any wrap of reads. This also leaves IO2 and IO3 high, in case they float without QE. */
int xmc_end_wrap(struct spi_nor *nor)
{
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(XMC_OP_SET_WRAP, 1), SPI_MEM_OP_NO_ADDR,
					  SPI_MEM_OP_NO_DUMMY,
					  SPI_MEM_OP_DATA_OUT(4, nor->bouncebuf, 4));
	struct xmc *chip = nor->params->part_data;

	if (!(chip->status & XMC_QE) || spi_nor_has_wp_gpio(nor) ||
	    !spi_mem_supports_op(nor->spimem, &op))
		return 0;

	memset(nor->bouncebuf, 0xff, op.data.nbytes);

	return spi_mem_exec_op(nor->spimem, &op) ? -EIO : 0;
}

/* Reset a chip that is idle. */
int xmc_reset(struct spi_nor *nor)
{
	int ret;

	xmc_forget_latch(nor);
	ret = spi_nor_send_opcode(nor, SPINOR_OP_SRSTEN);
	if (ret)
		return ret;

	ret = spi_nor_send_opcode(nor, SPINOR_OP_SRST);
	fsleep(XMC_RESET_US);

	return ret;
}

/*
 * What the boot loader has left stays in force. So the chip is not reset: its stored bits
 * could protect themselves, and then nothing could be put back.
 */
static int xmc_learn(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;
	int found, ret;

	/* A chip gives its ID sooner after power-up than it opens its latch (section 8.3). */
	found = xmc_read_status(nor);
	if (found == -EPROTO) {
		fsleep(XMC_POWER_UP_US);
		found = xmc_read_status(nor);
	}
	if (found < 0)
		return found;

	/* QE is set before any read needs it, since the registers may be protected by then. */
	xmc_adopt_status(nor, found);
	if (xmc_wants_quad(nor, found))
		found |= XMC_QE;

	ret = xmc_apply(nor, found);
	xmc_set_wanted(nor, chip->status);
	if (ret != -EPERM)
		return ret;

	dev_warn(nor->dev, "not using four lanes: the status registers are protected\n");

	return 0;
}

static int xmc_restore(struct spi_nor *nor)
{
	struct xmc *chip = nor->params->part_data;
	unsigned int attempt;
	int ret;

	for (attempt = 1; ; attempt++) {
		ret = xmc_apply(nor, chip->wanted);
		if (ret != -EPERM)
			return ret;
		if (attempt == XMC_RESTORE_ATTEMPTS)
			break;

		/* A reset between its two writes has made an attempt lock register 3 out. */
		if (!((chip->status ^ chip->wanted) & ~XMC_SR3)) {
			ret = xmc_reset(nor);
			if (ret)
				return ret;
		}
	}

	/* The stored bits protect themselves. The chip is used as it is, on fewer lanes. */
	dev_warn(nor->dev, "volatile settings are lost: the status registers are protected\n");

	return 0;
}

static int xmc_setup(struct spi_nor *nor, bool first)
{
	int ret;

	spi_nor_forget_erase(nor);
	xmc_forget_latch(nor);
	xmc_forget_mark(nor);

	ret = xmc_finish_pending(nor);
	if (ret < 0)
		return ret;

	if (first)
		ret = xmc_learn(nor);
	else
		ret = xmc_restore(nor);
	if (ret)
		return ret;

	return xmc_end_wrap(nor);
}

static bool xmc_probe_has_failed(struct spi_nor *nor)
{
	enum dl_dev_state state = nor->dev->links.status;

	return state != DL_DEV_DRIVER_BOUND && state != DL_DEV_UNBINDING;
}

/*
 * Reset the chip, unless that would lift a lock-down. A probe that fails or is deferred
 * leaves a boot loader's settings to the next.
 */
static int xmc_release(struct spi_nor *nor)
{
	int ret;

	ret = xmc_finish_pending(nor);
	if (ret < 0)
		return ret;
	if (ret & XMC_SRP1 || xmc_probe_has_failed(nor))
		return xmc_write_disable(nor);

	if (ret & XMC_QE) {
		ret = xmc_end_wrap(nor);
		if (ret)
			return ret;
	}

	return xmc_reset(nor);
}

const struct spi_nor_recovery_ops xmc_recovery_ops = {
	.setup = xmc_setup,
	.check = xmc_check,
	.arm = xmc_arm,
	.disarm = xmc_disarm,
	.mark = xmc_mark,
	.is_marked = xmc_is_marked,
	.check_mark = xmc_check_mark,
	.release = xmc_release,
};

/* Take a chip that may be in QPI, and is not busy, back to SPI. */
int xmc_leave_protocol(struct spi_nor *nor)
{
	if (nor->reg_proto != SNOR_PROTO_4_4_4)
		return 0;

	return spi_nor_send_opcode(nor, XMC_OP_EXIT_QPI);
}
