// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: programming, erasing, and reading during an erase.
 *
 * The eraser drops the lock while it waits. A reader then suspends the erase, and
 * leaves it so for those who follow; whoever finds that it has been held up for
 * long enough resumes it.
 */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/slab.h>

#include "xmc.h"

#define XMC_SUSPEND_MAX_US	22

/*
 * The datasheet asks for 50 from a resume to a suspend. But with less than this the erase
 * may get nowhere, and the maker is quoted as wanting it before any command.
 */
#define XMC_MIN_RUN_US		1000

/* How long readers may keep an erase suspended, and one of them the bus */
#define XMC_WINDOW_US		300
#define XMC_PIECE_US		200

/* A whole page typically takes 250 us; sleep through most of that. */
#define XMC_PROGRAM_NS_PER_BYTE	850

/*
 * The chip has no error flags: a command that it ignores leaves it idle, just as
 * one that is done does. So return whether it is seen to be busy.
 */
static int xmc_started(struct spi_nor *nor)
{
	int status = mnor_read_reg(nor, XMC_OP_READ_SR1);

	return status < 0 ? status : status & XMC_BUSY;
}

int xmc_write(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	struct spi_nor *nor = &m->nor;
	int written, ret;

	len = min(len, XMC_PAGE_SIZE - addr % XMC_PAGE_SIZE);
	ret = xmc_write_enable(m);
	if (ret)
		return ret;

	written = mnor_write_data(m, addr, len, buf);
	if (written < 0)
		return written;

	ret = xmc_started(nor);
	if (ret > 0)
		ret = xmc_wait(nor, written * XMC_PROGRAM_NS_PER_BYTE / NSEC_PER_USEC, 0,
			       XMC_PROGRAM_MAX_US);
	else if (!ret && m->marked && !m->modes.checking)
		ret = mnor_verify(m, addr, written, buf);
	if (ret < 0)
		return ret;

	return written;
}

/* Return -EIO unless a sector holds exactly @data. */
static int xmc_compare_sector(struct mnor *m, u32 addr, const u8 *data)
{
	int ret;

	ret = mnor_read_all(m, addr, XMC_SECTOR_SIZE, m->scratch);
	if (ret)
		return ret;
	if (memcmp(m->scratch, data, XMC_SECTOR_SIZE))
		return -EIO;

	return xmc_check(m, false);
}

/* Erase a sector and program it with @data, while readers wait. */
static int xmc_replace_sector(struct mnor *m, u32 addr, const u8 *data)
{
	struct mnor_cmd cmd = { SPINOR_OP_BE_4K, .addr_len = 3 };
	struct spi_nor *nor = &m->nor;
	u32 done;
	int ret;

	ret = xmc_write_enable(m);
	if (ret)
		return ret;

	ret = mnor_exec(nor, cmd, addr, NULL, 0);
	if (ret)
		return ret;

	ret = xmc_wait(nor, 0, USEC_PER_MSEC, XMC_SECTOR_ERASE_MAX_US);
	if (ret < 0)
		return ret;

	for (done = 0; done < XMC_SECTOR_SIZE; done += ret) {
		ret = xmc_write(m, addr + done, XMC_SECTOR_SIZE - done, data + done);
		if (ret < 0)
			return ret;
	}

	/* An erase that a reset has cut short leaves zeros, which a program's check lets pass. */
	return xmc_compare_sector(m, addr, data);
}

static int xmc_rewrite_with(struct mnor *m, u32 addr, u32 len, const u8 *buf, u8 *sector)
{
	u32 start = round_down(addr, XMC_SECTOR_SIZE);
	int ret;

	ret = mnor_read_all(m, start, XMC_SECTOR_SIZE, sector);
	if (ret)
		return ret;

	ret = xmc_compare_sector(m, start, sector);
	if (ret)
		return ret;

	memcpy(sector + (addr - start), buf, len);
	if (!xmc_replace_sector(m, start, sector))
		return 0;

	/* This may be the only copy by now, so a passing fault must not be the end of it. */
	ret = mnor_reconnect(m);
	if (ret)
		return ret;

	return xmc_replace_sector(m, start, sector);
}

int xmc_rewrite(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	u8 *sector = kmalloc(XMC_SECTOR_SIZE, GFP_NOIO);
	int ret;

	if (!sector)
		return -ENOMEM;

	ret = xmc_rewrite_with(m, addr, len, buf, sector);
	kfree(sector);

	return ret;
}

int xmc_resume(struct mnor *m)
{
	struct xmc *chip = m->priv;
	int ret = mnor_command(&m->nor, XMC_OP_RESUME);

	chip->suspended = false;
	chip->since = ktime_get();
	usleep_range(XMC_MIN_RUN_US, XMC_MIN_RUN_US + 20);

	return ret;
}

static int xmc_is_suspended(struct spi_nor *nor)
{
	int sr2 = mnor_read_reg(nor, XMC_OP_READ_SR2);

	return sr2 < 0 ? sr2 : !!(FIELD_PREP(XMC_SR2, sr2) & XMC_SUS);
}

static int xmc_suspend(struct mnor *m)
{
	struct xmc *chip = m->priv;
	s64 early_us = XMC_MIN_RUN_US - ktime_us_delta(ktime_get(), chip->since);
	int ret;

	if (early_us > 0)
		usleep_range(early_us, early_us + 20);

	ret = mnor_command(&m->nor, XMC_OP_SUSPEND);
	if (ret)
		return ret;
	udelay(XMC_SUSPEND_MAX_US);

	ret = xmc_wait(&m->nor, 0, 0, XMC_SUSPEND_MAX_US);
	if (ret >= 0)
		ret = xmc_is_suspended(&m->nor);
	if (ret < 0)
		return ret;

	/* Otherwise the erase was done before the command came. */
	chip->suspended = ret;
	if (!chip->suspended)
		chip->erasing.len = 0;
	chip->since = ktime_get();

	return 0;
}

int xmc_before_read(struct mnor *m, u32 addr, u32 len)
{
	struct spi_nor *nor = &m->nor;
	struct xmc *chip = m->priv;
	u32 bytes_per_us;
	int ret = 0;

	if (!chip->erasing.len)
		return len;

	/* What is being erased cannot be read, and a chip erase cannot be suspended. */
	if (!chip->may_suspend ||
	    mtd_range_overlap(chip->erasing, (struct mtd_range) { addr, 1 })) {
		mnor_pause(m, USEC_PER_MSEC);
		return 0;
	}

	if (chip->suspended && ktime_us_delta(ktime_get(), chip->since) > XMC_WINDOW_US)
		ret = xmc_resume(m);
	if (!ret && !chip->suspended)
		ret = xmc_suspend(m);
	if (ret)
		return ret;

	if (addr < chip->erasing.start)
		len = min(len, chip->erasing.start - addr);
	bytes_per_us = nor->spimem->spi->max_speed_hz / HZ_PER_MHZ *
		       spi_nor_get_protocol_data_nbits(nor->read_proto) / BITS_PER_BYTE;

	return min(len, max(bytes_per_us * XMC_PIECE_US, 64U));
}

static int xmc_wait_erased(struct mnor *m, const struct mnor_eraser *eraser)
{
	u32 every_us = min_t(u32, eraser->typical_us / 128, USEC_PER_MSEC), looks;
	struct xmc *chip = m->priv;
	int ret;

	/* Counting looks, not time, allows for any time spent suspended. */
	for (looks = 0; looks < 4 * (eraser->max_us / every_us); looks++) {
		ret = mnor_yield(m, every_us);
		if (ret || !chip->erasing.len)
			return ret;

		if (chip->suspended) {
			ret = xmc_resume(m);
			if (ret)
				return ret;
		}

		ret = xmc_started(&m->nor);
		if (ret < 0)
			return ret;
		if (ret)
			continue;

		/* Idle may also mean that the chip missed a resume. */
		ret = xmc_is_suspended(&m->nor);

		return ret > 0 ? -EPROTO : ret;
	}

	dev_err_ratelimited(m->nor.dev, "the chip stays busy; check its supply\n");

	return -ETIMEDOUT;
}

int xmc_erase(struct mnor *m, const struct mnor_eraser *eraser, u32 addr)
{
	struct mnor_cmd cmd = { eraser->opcode, .addr_len = eraser->whole_die ? 0 : 3 };
	struct spi_nor *nor = &m->nor;
	struct xmc *chip = m->priv;
	int ret;

	ret = xmc_write_enable(m);
	if (ret)
		return ret;

	ret = mnor_exec(nor, cmd, addr, NULL, 0);
	if (ret)
		return ret;

	ret = xmc_started(nor);
	if (ret < 0)
		return ret;
	if (!ret)
		return mnor_verify(m, addr, eraser->size, NULL);

	chip->erasing = (struct mtd_range) { addr, eraser->size };
	chip->since = ktime_get();
	ret = xmc_wait_erased(m, eraser);
	chip->erasing.len = 0;

	return ret;
}
