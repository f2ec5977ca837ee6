// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: giving the chip its volatile settings, and taking them back. */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/property.h>

#include "xmc.h"

#define XMC_OP_EXIT_QPI		0xff
#define XMC_OP_SET_WRAP		0x77
#define XMC_RESET_US		28

/* Two resets in a row can each look like a refusal. */
#define XMC_RESTORE_ATTEMPTS	3

/* Let what is running or suspended finish. Return status register 2, in its place. */
static int xmc_finish(struct mnor *m)
{
	int resumes, ret;

	/* A program can be suspended within a suspended erase. */
	for (resumes = 0; resumes <= 2; resumes++) {
		ret = xmc_wait(&m->nor, 1, USEC_PER_MSEC, XMC_BLOCK_ERASE_MAX_US);
		if (ret < 0)
			return ret;

		ret = mnor_read_reg(&m->nor, XMC_OP_READ_SR2);
		if (ret < 0)
			return ret;

		ret = FIELD_PREP(XMC_SR2, ret);
		if (!(ret & XMC_SUS))
			return ret;

		ret = xmc_resume(m);
		if (ret)
			return ret;
	}

	return -EPROTO;
}

/* This also leaves IO2 and IO3 high, for a board on which they float once QE is clear. */
int xmc_end_wrap(struct mnor *m)
{
	struct spi_nor *nor = &m->nor;
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(XMC_OP_SET_WRAP, 1), SPI_MEM_OP_NO_ADDR,
					  SPI_MEM_OP_NO_DUMMY,
					  SPI_MEM_OP_DATA_OUT(4, nor->bouncebuf, 4));
	struct xmc *chip = m->priv;

	if (!(chip->status & XMC_QE) || m->wp || !spi_mem_supports_op(nor->spimem, &op))
		return 0;

	memset(nor->bouncebuf, 0xff, op.data.nbytes);

	return spi_mem_exec_op(nor->spimem, &op) ? -EIO : 0;
}

/* Reset a chip that is idle. */
int xmc_reset(struct mnor *m)
{
	struct xmc *chip = m->priv;
	int ret;

	chip->watching = false;
	ret = mnor_command(&m->nor, SPINOR_OP_SRSTEN);
	if (ret)
		return ret;

	ret = mnor_command(&m->nor, SPINOR_OP_SRST);
	fsleep(XMC_RESET_US);

	return ret;
}

/*
 * What the boot loader has left stays in force. So the chip is not reset: its stored bits
 * could protect themselves, and then nothing could be put back.
 */
static int xmc_learn(struct mnor *m)
{
	struct xmc *chip = m->priv;
	int found, ret;

	chip->may_suspend = !m->keep_bootable &&
			    !device_property_read_bool(m->nor.dev, "no-erase-suspend");

	/* A chip gives its ID sooner after power-up than it opens its latch (section 8.3). */
	found = xmc_read_status(m);
	if (found == -EPROTO) {
		fsleep(MNOR_POWER_UP_US);
		found = xmc_read_status(m);
	}
	if (found < 0)
		return found;

	/* QE is set before any read needs it, since the registers may be protected by then. */
	chip->status = found;
	chip->wanted = found;
	ret = xmc_apply(m, xmc_wants_quad(m, found) ? found | XMC_QE : found);
	chip->wanted = chip->status;
	if (ret != -EPERM)
		return ret;

	dev_warn(m->nor.dev, "not using four lanes: the status registers are protected\n");

	return 0;
}

static int xmc_restore(struct mnor *m)
{
	struct xmc *chip = m->priv;
	unsigned int attempt;
	int ret;

	for (attempt = 1; ; attempt++) {
		ret = xmc_apply(m, chip->wanted);
		if (ret != -EPERM)
			return ret;
		if (attempt == XMC_RESTORE_ATTEMPTS)
			break;

		/* A reset between its two writes has made an attempt lock register 3 out. */
		if (!((chip->status ^ chip->wanted) & ~XMC_SR3)) {
			ret = xmc_reset(m);
			if (ret)
				return ret;
		}
	}

	/* The stored bits protect themselves. The chip is used as it is, on fewer lanes. */
	dev_warn(m->nor.dev, "volatile settings are lost: the status registers are protected\n");

	return 0;
}

int xmc_setup(struct mnor *m, bool first)
{
	struct xmc *chip = m->priv;
	int ret;

	chip->erasing.len = 0;
	chip->suspended = false;
	chip->watching = false;
	m->marked = false;

	ret = xmc_finish(m);
	if (ret < 0)
		return ret;

	ret = first ? xmc_learn(m) : xmc_restore(m);
	if (ret)
		return ret;

	return xmc_end_wrap(m);
}

static bool xmc_probe_has_failed(struct mnor *m)
{
	enum dl_dev_state state = m->nor.dev->links.status;

	return state != DL_DEV_DRIVER_BOUND && state != DL_DEV_UNBINDING;
}

/*
 * Reset the chip, unless that would lift a lock-down. A probe that fails or is deferred
 * leaves a boot loader's settings to the next.
 */
int xmc_release(struct mnor *m)
{
	int ret;

	ret = xmc_finish(m);
	if (ret < 0)
		return ret;
	if (ret & XMC_SRP1 || xmc_probe_has_failed(m))
		return xmc_write_disable(m);

	if (ret & XMC_QE) {
		ret = xmc_end_wrap(m);
		if (ret)
			return ret;
	}

	return xmc_reset(m);
}

/* Take a chip that may be in QPI, and is not busy, back to SPI. */
int xmc_leave_protocol(struct spi_nor *nor)
{
	return nor->reg_proto == SNOR_PROTO_4_4_4 ? mnor_command(nor, XMC_OP_EXIT_QPI) : 0;
}
