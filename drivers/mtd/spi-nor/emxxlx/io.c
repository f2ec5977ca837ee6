// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: writes, erases and status writes, each on the right die. */

#include <linux/bitfield.h>

#include "emxxlx.h"

#define EMXXLX_OP_WRITE_DIE	0xc4
#define EMXXLX_OP_READ_DIE	0xf8
#define EMXXLX_BUSY_MAX_US	125000

/* The most that is written while readers wait */
#define EMXXLX_WRITE_PIECE	SZ_64K

static unsigned int emxxlx_dies(struct spi_nor *nor)
{
	return DIV_ROUND_UP((u32)nor->mtd.size, EMXXLX_DIE_SIZE);
}

static int emxxlx_send_die(struct spi_nor *nor, u8 die)
{
	struct mnor_cmd cmd = { EMXXLX_OP_WRITE_DIE, SPI_MEM_DATA_OUT };

	return emxxlx_dies(nor) > 1 ? mnor_exec(nor, cmd, 0, &die, 1) : 0;
}

static int emxxlx_check_die(struct spi_nor *nor, u8 die)
{
	int ret = emxxlx_dies(nor) > 1 ? mnor_read_reg(nor, EMXXLX_OP_READ_DIE) : die;

	return ret < 0 ? ret : (ret & GENMASK(1, 0)) == die ? 0 : -EPROTO;
}

/* Status, flags and the die erase act on the selected die (section 5.10). */
static int emxxlx_select_die(struct spi_nor *nor, u8 die)
{
	return emxxlx_send_die(nor, die) ?: emxxlx_check_die(nor, die);
}

/* For commands that may or may not reach the other dies. Ends on die 0. */
int emxxlx_all_dies(struct spi_nor *nor, u8 opcode)
{
	unsigned int die = emxxlx_dies(nor);
	int ret = 0;

	while (!ret && die--)
		ret = emxxlx_select_die(nor, die) ?: mnor_command(nor, opcode);

	return ret;
}

/* Wait for the selected die, and return its flag status. */
static int emxxlx_wait(struct spi_nor *nor, u32 max_us)
{
	return mnor_poll(nor, EMXXLX_OP_READ_FSR, EMXXLX_FSR_READY, EMXXLX_FSR_READY, 0,
			 max_us / 32, max_us);
}

/* Wait for each die, and clear its flags and its latch. Return the flags that die 0 had. */
int emxxlx_settle(struct spi_nor *nor)
{
	unsigned int die = emxxlx_dies(nor);
	int fsr = 0;

	while (fsr >= 0 && die--)
		fsr = emxxlx_select_die(nor, die) ?: emxxlx_wait(nor, EMXXLX_BUSY_MAX_US);
	if (fsr < 0)
		return fsr;

	return emxxlx_all_dies(nor, EMXXLX_OP_CLEAR_FSR) ?: emxxlx_all_dies(nor, SPINOR_OP_WRDI) ?:
	       fsr;
}

/*
 * A reset selects die 0 and undoes the settings, which would send a write or an erase
 * astray. Once the latch is open a reset closes it, so the checks come after that.
 */
static int emxxlx_open(struct mnor *m, u32 addr)
{
	u8 die = addr / EMXXLX_DIE_SIZE;
	struct spi_nor *nor = &m->nor;

	return emxxlx_send_die(nor, die) ?: mnor_command(nor, SPINOR_OP_WREN) ?:
	       emxxlx_check_witness(m) ?: emxxlx_check_die(nor, die);
}

static int emxxlx_verdict(struct spi_nor *nor, u32 max_us)
{
	int fsr = emxxlx_wait(nor, max_us);

	if (fsr < 0 || !(fsr & (EMXXLX_FSR_PROTECTION | EMXXLX_FSR_PROGRAM | EMXXLX_FSR_ERASE)))
		return min(fsr, 0);

	dev_err_ratelimited(nor->dev, "a write or erase failed (flag status %02x)\n", fsr);

	/* All ones is a silent chip, not a protected one. */
	if (fsr & EMXXLX_FSR_PROTECTION && fsr != U8_MAX)
		return min(emxxlx_settle(nor), 0) ?: -EROFS;

	return -EIO;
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

	/* After a reset, such a controller's 06h and the status reads have gone to die 0. */
	if (!(m->quirks.can & SPI_MEM_LONG_WRITES)) {
		ret = emxxlx_check_die(nor, addr / EMXXLX_DIE_SIZE);
		if (ret)
			return ret;
	}

	return len;
}

int emxxlx_erase(struct mnor *m, const struct mnor_eraser *eraser, u32 addr)
{
	struct mnor_cmd cmd = { eraser->opcode, .addr_len = eraser->whole_die ? 0 : 4 };
	struct spi_nor *nor = &m->nor;

	return emxxlx_open(m, addr) ?: mnor_exec(nor, cmd, cmd.addr_len ? addr : 0, NULL, 0) ?:
	       emxxlx_verdict(nor, eraser->max_us) ?: emxxlx_close(nor);
}

static int emxxlx_write_status(struct mnor *m, u8 mask, u8 value)
{
	struct mnor_cmd cmd = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	struct emxxlx *chip = m->priv;
	struct spi_nor *nor = &m->nor;
	u8 status = (chip->status & ~mask) | value;
	int ret;

	if (status == chip->status)
		return 0;

	mnor_release_wp(m, true);
	ret = emxxlx_all_dies(nor, SPINOR_OP_WREN) ?:
	      mnor_exec(nor, cmd, 0, &status, 1) ?: min(emxxlx_settle(nor), 0);
	mnor_release_wp(m, false);

	ret = ret ?: emxxlx_check(m, true);
	if (ret || chip->status == status)
		return ret;
	if (!(chip->status & EMXXLX_SR_HARDWARE))
		return -EPROTO;

	dev_err_ratelimited(nor->dev, "cannot change the protection while WP# is low\n");

	return -EPERM;
}

int emxxlx_set_level(struct mnor *m, unsigned int level)
{
	/* Several levels protect the same range. */
	if (mtd_range_same(emxxlx_level_range(m->nor.mtd.size, level), m->protected))
		return 0;

	return emxxlx_write_status(m, EMXXLX_SR_LEVEL, FIELD_PREP(EMXXLX_SR_LEVEL, level));
}

/* The only setting is %MNOR_GUARD. */
int emxxlx_get(struct mnor *m, enum mnor_setting setting)
{
	struct emxxlx *chip = m->priv;

	return chip->status & EMXXLX_SR_HARDWARE ? MNOR_GUARD_WP : MNOR_GUARD_NONE;
}

int emxxlx_set(struct mnor *m, enum mnor_setting setting, unsigned int value)
{
	if (value > MNOR_GUARD_WP)
		return -EOPNOTSUPP;

	return emxxlx_write_status(m, EMXXLX_SR_HARDWARE, value ? EMXXLX_SR_HARDWARE : 0);
}
