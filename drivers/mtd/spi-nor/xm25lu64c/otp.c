// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: the security registers. The core's own helpers would not
 * keep to a page, and would store the volatile QE with a lock bit.
 */

#include "xmc.h"

/* Some sources give a register this size. Addresses beyond it may then lead into it. */
#define XMC_SMALL_SECURITY_SIZE	256

/* Read the start of a range, as the chip gives it. Return how much, or an error. */
static int xmc_read_security(struct spi_nor *nor, u32 addr, u32 len, u8 *buf)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_RSECR, SPI_MEM_DATA_IN, 3, 1 };
	int n, ret;

	ret = xmc_arm(nor);
	if (ret)
		return ret;

	n = spi_nor_exec_partial(nor, cmd, addr, buf, len);
	if (n < 0)
		return n;

	ret = xmc_check(nor, false);
	if (ret)
		return ret;

	return n;
}

static u32 xmc_register_addr(struct spi_nor *nor, unsigned int region)
{
	const struct spi_nor_otp_organization *org = nor->params->otp.org;

	return org->base + region * org->offset;
}

/* Read a whole register into spi_nor_scratch(). Unless its start repeats, it has its full size. */
static int xmc_scan_register(struct spi_nor *nor, unsigned int region)
{
	u32 size = nor->params->otp.org->len, addr = xmc_register_addr(nor, region), done;
	struct xmc *chip = nor->params->part_data;
	int n;

	for (done = 0; done < size; done += n) {
		n = xmc_read_security(nor, addr + done, size - done, spi_nor_scratch(nor) + done);
		if (n < 0)
			return n;
	}

	if (memcmp(spi_nor_scratch(nor), spi_nor_scratch(nor) + XMC_SMALL_SECURITY_SIZE,
		   size - XMC_SMALL_SECURITY_SIZE))
		chip->security_size = size;

	return 0;
}

/* Return the registers' size as far as reading tells, 0 if it does not, or an error. */
static int xmc_guess_security_size(struct spi_nor *nor)
{
	unsigned int region, nr_regions = nor->params->otp.org->n_regions;
	struct xmc *chip = nor->params->part_data;
	int ret, guess = 0;

	for (region = 0; !chip->security_size && region < nr_regions; region++) {
		ret = xmc_scan_register(nor, region);
		if (ret)
			return ret;

		/* One byte repeated would look the same at either size. */
		if (memchr_inv(spi_nor_scratch(nor), spi_nor_scratch(nor)[0],
			       XMC_SMALL_SECURITY_SIZE))
			guess = XMC_SMALL_SECURITY_SIZE;
	}

	return chip->security_size ?: guess;
}

/* The offsets of the three registers are the same at either size. What is missing reads FFh. */
static int xmc_otp_read(struct spi_nor *nor, loff_t addr, size_t len, u8 *buf)
{
	u32 offset = addr & (nor->params->otp.org->len - 1);
	u32 within = offset % XMC_SMALL_SECURITY_SIZE;
	int size = 0;

	len = min_t(size_t, len, XMC_SMALL_SECURITY_SIZE - within);
	if (offset >= XMC_SMALL_SECURITY_SIZE)
		size = xmc_guess_security_size(nor);
	if (size < 0)
		return size;

	if (size == XMC_SMALL_SECURITY_SIZE) {
		memset(buf, 0xff, len);
		return len;
	}

	/* While the size is in doubt, each part of a register reads as its start. */
	if (!size)
		addr -= offset - within;

	return xmc_read_security(nor, addr, len, buf);
}

/* There are no error flags, so read back. A NULL @buf stands for all FFh. */
static int xmc_otp_verify(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u8 found[XMC_SMALL_SECURITY_SIZE];
	bool differs;
	u32 done;
	int n;

	for (done = 0; done < len; done += n) {
		n = xmc_otp_read(nor, addr + done, len - done, found);
		if (n < 0)
			return n;

		if (buf)
			differs = memcmp(found, buf + done, n);
		else
			differs = memchr_inv(found, 0xff, n);
		if (differs) {
			dev_err_ratelimited(nor->dev, "the security register does not read back as written; erase it first\n");
			return -EIO;
		}
	}

	return 0;
}

static int xmc_otp_write(struct spi_nor *nor, loff_t addr, size_t len, const u8 *buf)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_PSECR, SPI_MEM_DATA_OUT, 3 };
	int written, ret;

	ret = xmc_write_enable(nor);
	if (ret)
		return ret;

	/* The datasheet allows 1024 bytes in one place, and 256 in another. */
	len = min_t(size_t, len, XMC_PAGE_SIZE - (addr & (XMC_PAGE_SIZE - 1)));
	written = spi_nor_exec_partial(nor, cmd, addr, (void *)buf, len);
	if (written < 0)
		return written;

	ret = spi_nor_poll_idle(nor, 0, 50, XMC_PROGRAM_MAX_US);
	if (ret)
		return ret;

	ret = xmc_otp_verify(nor, addr, written, buf);
	if (ret)
		return ret;

	return written;
}

static int xmc_otp_erase(struct spi_nor *nor, loff_t addr)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_ESECR, .addr_len = 3 };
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

	return xmc_otp_verify(nor, addr, nor->params->otp.org->len, NULL);
}

/* Program the first byte of a blank register, and see whether it shows again further on. */
static int xmc_try_security_size(struct spi_nor *nor, unsigned int region)
{
	struct xmc *chip = nor->params->part_data;
	const u8 zero = 0;
	int ret;

	ret = xmc_otp_write(nor, xmc_register_addr(nor, region), sizeof(zero), &zero);
	if (ret < 0)
		return ret;

	ret = xmc_scan_register(nor, region);
	if (!ret && !chip->security_size)
		chip->security_size = XMC_SMALL_SECURITY_SIZE;

	return ret;
}

/* The same, and make it blank again, even after a passing fault. */
static int xmc_measure_security_size(struct spi_nor *nor, unsigned int region)
{
	u32 addr = xmc_register_addr(nor, region);
	int fault, ret;

	fault = xmc_try_security_size(nor, region);
	if (!fault)
		fault = xmc_otp_erase(nor, addr);
	if (!fault)
		return 0;

	ret = spi_nor_recover(nor);
	if (!ret)
		xmc_otp_erase(nor, addr);

	return fault;
}

/* Return -ENOSPC unless a register is known to have its full size. */
static int xmc_need_full_size(struct spi_nor *nor, unsigned int region)
{
	struct xmc *chip = nor->params->part_data;
	int ret;

	ret = xmc_guess_security_size(nor);
	if (ret < 0)
		return ret;

	if (!chip->security_size) {
		ret = xmc_scan_register(nor, region);
		if (!ret && !memchr_inv(spi_nor_scratch(nor), 0xff, XMC_SMALL_SECURITY_SIZE))
			ret = xmc_measure_security_size(nor, region);
		if (ret)
			return ret;
	}

	if (chip->security_size > XMC_SMALL_SECURITY_SIZE)
		return 0;

	dev_err_ratelimited(nor->dev, "the security registers repeat after 256 bytes, so only those can be written\n");

	return -ENOSPC;
}

static int xmc_otp_check_write(struct spi_nor *nor, loff_t ofs, size_t len)
{
	u32 size = nor->params->otp.org->len, end = ofs + len;
	unsigned int region = (u32)ofs / size;
	struct xmc *chip = nor->params->part_data;

	if (size == XMC_SMALL_SECURITY_SIZE ||
	    end <= region * size + XMC_SMALL_SECURITY_SIZE)
		return 0;
	if (chip->status & XMC_LB1 << region)
		return -EROFS;

	return xmc_need_full_size(nor, region);
}

static int xmc_otp_lock(struct spi_nor *nor, unsigned int region)
{
	struct xmc *chip = nor->params->part_data;
	u32 lock = XMC_LB1 << region;

	return xmc_store(nor, lock, lock, chip->wanted | lock);
}

static int xmc_otp_is_locked(struct spi_nor *nor, unsigned int region)
{
	struct xmc *chip = nor->params->part_data;

	return !!(chip->status & XMC_LB1 << region);
}

const struct spi_nor_otp_ops xmc_otp_ops = {
	.read = xmc_otp_read,
	.check_write = xmc_otp_check_write,
	.write = xmc_otp_write,
	.erase = xmc_otp_erase,
	.lock = xmc_otp_lock,
	.is_locked = xmc_otp_is_locked,
};
