// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: writes and erases, each on the right die. */

#include "emxxlx.h"

/* The most that is written while readers wait */
#define EMXXLX_WRITE_PIECE	SZ_64K

/*
 * A reset selects die 0 and undoes the settings, which would send a write or an erase
 * astray. Once the latch is open a reset closes it, so the checks come after that.
 */
static int emxxlx_open(struct mnor *m, u32 addr)
{
	u8 die = addr / EMXXLX_DIE_SIZE;
	struct spi_nor *nor = &m->nor;
	int ret;

	ret = emxxlx_send_die(nor, die);
	if (ret)
		return ret;

	ret = mnor_command(nor, SPINOR_OP_WREN);
	if (ret)
		return ret;

	ret = emxxlx_check_marker(m);
	if (ret)
		return ret;

	return emxxlx_check_die(nor, die);
}

static int emxxlx_verdict(struct spi_nor *nor, u32 max_us)
{
	int fsr = emxxlx_wait(nor, max_us);

	if (fsr < 0 || !(fsr & (EMXXLX_FSR_PROTECTION | EMXXLX_FSR_PROGRAM | EMXXLX_FSR_ERASE)))
		return min(fsr, 0);

	dev_err_ratelimited(nor->dev, "a write or erase failed (flag status %02x)\n", fsr);

	/* All ones is a silent chip, not a protected one. */
	if (!(fsr & EMXXLX_FSR_PROTECTION) || fsr == U8_MAX)
		return -EIO;

	fsr = emxxlx_settle(nor);

	return fsr < 0 ? fsr : -EROFS;
}

/* The latch stays open through writes. If it is closed, they were ignored without a flag. */
static int emxxlx_check_latch(struct spi_nor *nor)
{
	int sr = mnor_read_reg(nor, SPINOR_OP_RDSR);

	if (sr < 0)
		return sr;
	if ((sr & (SR_WEL | SR_WIP)) == SR_WEL)
		return 0;

	dev_err_ratelimited(nor->dev, "the chip refuses to write (status %02x); check its supply and RESET#\n",
			    sr);

	return -EIO;
}

static int emxxlx_close(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_check_latch(nor);
	if (ret)
		return ret;

	return mnor_command(nor, SPINOR_OP_WRDI);
}

/* Send one write and wait for it. Return its length, or an error. */
static int emxxlx_write_once(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	struct spi_nor *nor = &m->nor;
	int written, ret;

	written = mnor_write_data(m, addr, len, buf);
	if (written < 0)
		return written;

	ret = emxxlx_verdict(nor, 0);
	if (ret)
		return ret;

	/* A controller that sends its own 06h would open the latch again with the next write. */
	if (written < len && !(m->quirks.can & SPI_MEM_LONG_WRITES)) {
		ret = emxxlx_check_latch(nor);
		if (ret)
			return ret;
	}

	return written;
}

int emxxlx_write(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	struct spi_nor *nor = &m->nor;
	u32 done;
	int ret;

	len = min(len, EMXXLX_WRITE_PIECE - addr % EMXXLX_WRITE_PIECE);

	ret = emxxlx_open(m, addr);
	if (ret)
		return ret;

	for (done = 0; done < len; done += ret) {
		ret = emxxlx_write_once(m, addr + done, len - done, buf + done);
		if (ret < 0)
			return ret;
	}

	ret = emxxlx_close(nor);
	if (ret)
		return ret;

	return len;
}

int emxxlx_erase(struct mnor *m, const struct mnor_eraser *eraser, u32 addr)
{
	struct mnor_cmd cmd = { eraser->opcode, .addr_len = eraser->whole_die ? 0 : 4 };
	struct spi_nor *nor = &m->nor;
	int ret;

	ret = emxxlx_open(m, addr);
	if (ret)
		return ret;

	ret = mnor_exec(nor, cmd, cmd.addr_len ? addr : 0, NULL, 0);
	if (ret)
		return ret;

	ret = emxxlx_verdict(nor, eraser->max_us);
	if (ret)
		return ret;

	return emxxlx_close(nor);
}
