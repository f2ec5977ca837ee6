// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: writes and erases, each on the right die. */

#include "emxxlx.h"
#include "tables.h"

/* The most that is written with one write enable. A piece ends sooner if a reader waits. */
#define EMXXLX_WRITE_PIECE	SZ_256K

/*
 * A reset selects die 0 and undoes the settings, which would send a write or an erase
 * astray. Once the latch is open a reset closes it, so the checks come after that.
 */
static int emxxlx_nor_begin_write(struct spi_nor *nor, u32 addr)
{
	u8 die = addr / EMXXLX_DIE_SIZE;
	int ret;

	ret = emxxlx_nor_send_die(nor, die);
	if (ret)
		return ret;

	ret = spi_nor_send_opcode(nor, EMXXLX_OP_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = emxxlx_nor_check_marker(nor);
	if (ret)
		return ret;

	return emxxlx_nor_check_die(nor, die);
}

static int emxxlx_nor_wait_and_check(struct spi_nor *nor, u32 max_us)
{
	int fsr;

	fsr = emxxlx_nor_wait(nor, max_us);
	if (fsr < 0)
		return fsr;
	if (!(fsr & EMXXLX_FSR_ERRORS))
		return 0;

	dev_err_ratelimited(nor->dev, "a write or erase failed (flag status %02x)\n", fsr);

	/* All ones is a silent chip, not a protected one. */
	if (!(fsr & EMXXLX_FSR_PROTECTION) || fsr == U8_MAX)
		return -EIO;

	fsr = emxxlx_nor_wait_and_clear(nor);
	if (fsr < 0)
		return fsr;

	return -EROFS;
}

/* The latch stays open through writes. If it is closed, they were ignored without a flag. */
static int emxxlx_nor_check_latch(struct spi_nor *nor)
{
	int sr = spi_nor_read_byte(nor, EMXXLX_OP_READ_SR);

	if (sr < 0)
		return sr;
	if ((sr & (EMXXLX_SR_WEL | EMXXLX_SR_WIP)) == EMXXLX_SR_WEL)
		return 0;

	dev_err_ratelimited(nor->dev, "the chip refuses to write (status %02x); check its supply and RESET#\n",
			    sr);

	return -EIO;
}

static int emxxlx_nor_end_write(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_nor_check_latch(nor);
	if (ret)
		return ret;

	return spi_nor_send_opcode(nor, EMXXLX_OP_WRITE_DISABLE);
}

/* Send one write and wait for it. Return its length, or an error. */
static int emxxlx_nor_write_once(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	int written, ret;

	written = spi_nor_write_once(nor, addr, len, buf);
	if (written < 0)
		return written;

	ret = emxxlx_nor_wait_and_check(nor, 0);
	if (ret)
		return ret;

	return written;
}

/* Go on with a piece from *@done, for as long as a reader may be kept waiting. */
static int emxxlx_nor_write_run(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf, u32 *done)
{
	bool long_writes = spi_nor_quirks(nor)->can & SPI_MEM_LONG_WRITES;
	struct mtd_pace *pace = spi_nor_write_pace(nor);
	u32 run_len, end;
	u64 start;
	int ret;

	run_len = mtd_pace_len(pace, spi_nor_wire_rate(nor, nor->write_proto), len - *done);
	start = mtd_pace_start(pace, run_len);

	for (end = *done + run_len; *done < end; *done += ret) {
		/* A controller that sends its own 06h would open the latch again with the write. */
		if (*done && !long_writes) {
			ret = emxxlx_nor_check_latch(nor);
			if (ret)
				return ret;
		}

		ret = emxxlx_nor_write_once(nor, addr + *done, end - *done, buf + *done);
		if (ret < 0)
			return ret;
	}
	mtd_pace_note_data(pace, run_len, start);

	return 0;
}

static int emxxlx_nor_write(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	struct mtd_pace *pace = spi_nor_write_pace(nor);
	u32 done = 0;
	u64 start;
	int ret;

	len = min(len, EMXXLX_WRITE_PIECE - addr % EMXXLX_WRITE_PIECE);

	ret = emxxlx_nor_begin_write(nor, addr);
	if (ret)
		return ret;

	do {
		ret = emxxlx_nor_write_run(nor, addr, len, buf, &done);
		if (ret)
			return ret;
	} while (done < len && !mtd_chip_lock_needbreak(spi_nor_chip_lock(nor)));

	start = mtd_pace_start(pace, done);
	ret = emxxlx_nor_end_write(nor);
	if (ret)
		return ret;
	mtd_pace_note_check(pace, start);

	return done;
}

const struct spi_nor_array_ops emxxlx_nor_array_ops = {
	.write = emxxlx_nor_write,
	.write_wrap = EMXXLX_DIE_SIZE,
};

static int emxxlx_nor_erase(struct spi_nor *nor, const struct spi_nor_eraser *eraser, u32 addr)
{
	struct spi_nor_cmd cmd = { eraser->opcode, .addr_len = eraser->whole_die ? 0 : 4 };
	int ret;

	ret = emxxlx_nor_begin_write(nor, addr);
	if (ret)
		return ret;

	ret = spi_nor_exec(nor, cmd, cmd.addr_len ? addr : 0, NULL, 0);
	if (ret)
		return ret;

	ret = emxxlx_nor_wait_and_check(nor, eraser->max_us);
	if (ret)
		return ret;

	return emxxlx_nor_end_write(nor);
}

static const struct spi_nor_eraser emxxlx_nor_erasers[] = EMXXLX_NOR_ERASERS;

const struct spi_nor_erase_ops emxxlx_nor_erase_ops = {
	.erasers = emxxlx_nor_erasers,
	.erase = emxxlx_nor_erase,
};
