// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: programming and erasing.
 *
 * The chip has no error flags: a command that it ignores leaves it idle, just as one that is
 * done does. So unless it is seen to be busy after a command, the outcome is read back.
 */

#include <linux/bitfield.h>
#include <linux/slab.h>

#include "xmc.h"

#define XMC_SUSPEND_MAX_US	22

/*
 * The datasheet asks for 50 from a resume to a suspend. But with less than this the erase
 * may get nowhere, and the maker is quoted as wanting it before any command.
 */
#define XMC_MIN_RUN_US		1000

/* A whole page typically takes 250 us; sleep through most of that. */
#define XMC_PROGRAM_NS_PER_BYTE	850

static int xmc_write(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	int written, ret;

	len = min(len, XMC_PAGE_SIZE - addr % XMC_PAGE_SIZE);
	ret = xmc_write_enable(nor);
	if (ret)
		return ret;

	written = spi_nor_write_once(nor, addr, len, buf);
	if (written < 0)
		return written;

	/* Without a mark, the whole request is read back at its end. */
	ret = spi_nor_is_busy(nor);
	if (ret > 0)
		ret = spi_nor_poll_idle(nor, written * XMC_PROGRAM_NS_PER_BYTE / NSEC_PER_USEC, 0,
					XMC_PROGRAM_MAX_US);
	else if (!ret && xmc_is_marked(nor) && !spi_nor_will_read_back(nor))
		ret = spi_nor_verify(nor, addr, written, buf);
	if (ret < 0)
		return ret;

	return written;
}

/* Return -EIO unless a sector holds exactly @data. */
static int xmc_compare_sector(struct spi_nor *nor, u32 addr, const u8 *data)
{
	int ret;

	ret = spi_nor_read_array(nor, addr, XMC_SECTOR_SIZE, spi_nor_scratch(nor));
	if (ret)
		return ret;
	if (memcmp(spi_nor_scratch(nor), data, XMC_SECTOR_SIZE))
		return -EIO;

	return xmc_check(nor, false);
}

/* Erase a sector and program it with @data, while readers wait. */
static int xmc_replace_sector(struct spi_nor *nor, u32 addr, const u8 *data)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_BE_4K, .addr_len = 3 };
	u32 done;
	int ret;

	ret = xmc_write_enable(nor);
	if (ret)
		return ret;

	ret = spi_nor_exec(nor, cmd, addr, NULL, 0);
	if (ret)
		return ret;

	ret = spi_nor_poll_idle(nor, 0, USEC_PER_MSEC, XMC_SECTOR_ERASE_MAX_US);
	if (ret)
		return ret;

	for (done = 0; done < XMC_SECTOR_SIZE; done += ret) {
		ret = xmc_write(nor, addr + done, XMC_SECTOR_SIZE - done, data + done);
		if (ret < 0)
			return ret;
	}

	/* An erase that a reset has cut short leaves zeros, which a program's check lets pass. */
	return xmc_compare_sector(nor, addr, data);
}

static int xmc_rewrite_with(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf, u8 *sector)
{
	u32 start = round_down(addr, XMC_SECTOR_SIZE);
	int ret;

	ret = spi_nor_read_array(nor, start, XMC_SECTOR_SIZE, sector);
	if (ret)
		return ret;

	ret = xmc_compare_sector(nor, start, sector);
	if (ret)
		return ret;

	memcpy(sector + (addr - start), buf, len);
	ret = xmc_replace_sector(nor, start, sector);
	if (!ret)
		return 0;

	/* This may be the only copy by now, so a passing fault must not be the end of it. */
	ret = spi_nor_reconnect(nor);
	if (ret)
		return ret;

	return xmc_replace_sector(nor, start, sector);
}

static int xmc_rewrite(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u8 *sector = kmalloc(XMC_SECTOR_SIZE, GFP_NOIO);
	int ret;

	if (!sector)
		return -ENOMEM;

	ret = xmc_rewrite_with(nor, addr, len, buf, sector);
	kfree(sector);

	return ret;
}

const struct spi_nor_array_ops xmc_array_ops = {
	.write = xmc_write,
	.write_wrap = XMC_PAGE_SIZE,
	.rewrite = xmc_rewrite,
};

static int xmc_erase(struct spi_nor *nor, const struct spi_nor_eraser *eraser, u32 addr)
{
	struct spi_nor_cmd cmd = { eraser->opcode, .addr_len = eraser->whole_die ? 0 : 3 };
	int ret;

	ret = xmc_write_enable(nor);
	if (ret)
		return ret;

	ret = spi_nor_exec(nor, cmd, addr, NULL, 0);
	if (ret)
		return ret;

	ret = spi_nor_is_busy(nor);
	if (ret < 0)
		return ret;
	if (!ret)
		return spi_nor_verify(nor, addr, eraser->size, NULL);

	return spi_nor_wait_for_erase(nor, eraser, addr);
}

static const struct spi_nor_eraser xmc_erasers[] = XMC_ERASERS;

const struct spi_nor_erase_ops xmc_erase_ops = {
	.erasers = xmc_erasers,
	.erase = xmc_erase,
};

static int xmc_is_suspended(struct spi_nor *nor)
{
	int sr2;

	sr2 = spi_nor_read_byte(nor, XMC_OP_READ_SR2);
	if (sr2 < 0)
		return sr2;

	return !!(FIELD_PREP(XMC_SR2, sr2) & XMC_SUS);
}

const struct spi_nor_suspend_ops xmc_suspend_ops = {
	.suspend_opcode = XMC_OP_SUSPEND,
	.resume_opcode = XMC_OP_RESUME,
	.suspend_us = XMC_SUSPEND_MAX_US,
	.min_run_us = XMC_MIN_RUN_US,
	.is_suspended = xmc_is_suspended,
};
