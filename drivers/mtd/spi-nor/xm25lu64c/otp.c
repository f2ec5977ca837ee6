// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: the security registers and the unique ID. The core's own helpers
 * would not keep to a page, and would store the volatile QE with a lock bit.
 */

#include "xmc.h"

#define XMC_OP_UNIQUE_ID	0x4b

/* Some sources give a register this size. Addresses beyond it may then lead into it. */
#define XMC_SMALL_SECURITY_SIZE	256

/* Read the start of a range, as the chip gives it. Return how much, or an error. */
static int xmc_read_security(struct mnor *m, u32 addr, u32 len, u8 *buf)
{
	struct mnor_cmd cmd = { SPINOR_OP_RSECR, SPI_MEM_DATA_IN, 3, 1 };
	int n, ret;

	ret = xmc_watch(m);
	if (ret)
		return ret;

	n = mnor_exec_some(&m->nor, cmd, addr, buf, len);
	if (n < 0)
		return n;

	ret = xmc_check(m, false);
	if (ret)
		return ret;

	return n;
}

static u32 xmc_register_addr(struct mnor *m, unsigned int region)
{
	const struct spi_nor_otp_organization *org = m->nor.params->otp.org;

	return org->base + region * org->offset;
}

/* Read a whole register into &mnor.scratch. Unless its start repeats, it has its full size. */
static int xmc_scan_register(struct mnor *m, unsigned int region)
{
	u32 size = m->nor.params->otp.org->len, addr = xmc_register_addr(m, region), done;
	struct xmc *chip = m->priv;
	int n;

	for (done = 0; done < size; done += n) {
		n = xmc_read_security(m, addr + done, size - done, m->scratch + done);
		if (n < 0)
			return n;
	}

	if (memcmp(m->scratch, m->scratch + XMC_SMALL_SECURITY_SIZE,
		   size - XMC_SMALL_SECURITY_SIZE))
		chip->security_size = size;

	return 0;
}

/* Return the registers' size as far as reading tells, 0 if it does not, or an error. */
static int xmc_guess_security_size(struct mnor *m)
{
	unsigned int region, nr_regions = m->nor.params->otp.org->n_regions;
	struct xmc *chip = m->priv;
	int ret, guess = 0;

	for (region = 0; !chip->security_size && region < nr_regions; region++) {
		ret = xmc_scan_register(m, region);
		if (ret)
			return ret;

		/* One byte repeated would look the same at either size. */
		if (memchr_inv(m->scratch, m->scratch[0], XMC_SMALL_SECURITY_SIZE))
			guess = XMC_SMALL_SECURITY_SIZE;
	}

	return chip->security_size ?: guess;
}

/* The offsets of the three registers are the same at either size. What is missing reads FFh. */
static int xmc_otp_read(struct spi_nor *nor, loff_t addr, size_t len, u8 *buf)
{
	u32 offset = addr & (nor->params->otp.org->len - 1);
	u32 within = offset % XMC_SMALL_SECURITY_SIZE;
	struct mnor *m = to_mnor(nor);
	int size = 0;

	len = min_t(size_t, len, XMC_SMALL_SECURITY_SIZE - within);
	if (offset >= XMC_SMALL_SECURITY_SIZE)
		size = xmc_guess_security_size(m);
	if (size < 0)
		return size;

	if (size == XMC_SMALL_SECURITY_SIZE) {
		memset(buf, 0xff, len);
		return len;
	}

	/* While the size is in doubt, each part of a register reads as its start. */
	if (!size)
		addr -= offset - within;

	return xmc_read_security(m, addr, len, buf);
}

/* There are no error flags, so read back. A NULL @buf stands for all FFh. */
static int xmc_otp_verify(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u8 found[XMC_SMALL_SECURITY_SIZE];
	u32 done;
	int n;

	for (done = 0; done < len; done += n) {
		n = xmc_otp_read(nor, addr + done, len - done, found);
		if (n < 0)
			return n;

		if (buf ? memcmp(found, buf + done, n) : !!memchr_inv(found, 0xff, n)) {
			dev_err_ratelimited(nor->dev, "the security register does not read back as written; erase it first\n");
			return -EIO;
		}
	}

	return 0;
}

static int xmc_otp_write(struct spi_nor *nor, loff_t addr, size_t len, const u8 *buf)
{
	struct mnor_cmd cmd = { SPINOR_OP_PSECR, SPI_MEM_DATA_OUT, 3 };
	int written, ret;

	ret = xmc_write_enable(to_mnor(nor));
	if (ret)
		return ret;

	/* The datasheet allows 1024 bytes in one place, and 256 in another. */
	len = min_t(size_t, len, XMC_PAGE_SIZE - (addr & (XMC_PAGE_SIZE - 1)));
	written = mnor_exec_some(nor, cmd, addr, (void *)buf, len);
	if (written < 0)
		return written;

	ret = xmc_wait(nor, 0, 50, XMC_PROGRAM_MAX_US);
	if (ret < 0)
		return ret;

	ret = xmc_otp_verify(nor, addr, written, buf);
	if (ret)
		return ret;

	return written;
}

static int xmc_otp_erase(struct spi_nor *nor, loff_t addr)
{
	struct mnor_cmd cmd = { SPINOR_OP_ESECR, .addr_len = 3 };
	int ret;

	ret = xmc_write_enable(to_mnor(nor));
	if (ret)
		return ret;

	ret = mnor_exec(nor, cmd, addr, NULL, 0);
	if (ret)
		return ret;

	ret = xmc_wait(nor, 0, USEC_PER_MSEC, XMC_SECTOR_ERASE_MAX_US);
	if (ret < 0)
		return ret;

	return xmc_otp_verify(nor, addr, nor->params->otp.org->len, NULL);
}

/* Program the first byte of a blank register, and see whether it shows again further on. */
static int xmc_try_security_size(struct mnor *m, unsigned int region)
{
	struct xmc *chip = m->priv;
	const u8 zero = 0;
	int ret;

	ret = xmc_otp_write(&m->nor, xmc_register_addr(m, region), sizeof(zero), &zero);
	if (ret < 0)
		return ret;

	ret = xmc_scan_register(m, region);
	if (!ret && !chip->security_size)
		chip->security_size = XMC_SMALL_SECURITY_SIZE;

	return ret;
}

/* The same, and make it blank again, even after a passing fault. */
static int xmc_measure_security_size(struct mnor *m, unsigned int region)
{
	u32 addr = xmc_register_addr(m, region);
	int fault, ret;

	fault = xmc_try_security_size(m, region);
	if (!fault)
		fault = xmc_otp_erase(&m->nor, addr);
	if (!fault)
		return 0;

	ret = mnor_recover(m);
	if (!ret)
		xmc_otp_erase(&m->nor, addr);

	return fault;
}

/* Return -ENOSPC unless a register is known to have its full size. */
static int xmc_need_full_size(struct mnor *m, unsigned int region)
{
	struct xmc *chip = m->priv;
	int ret;

	ret = xmc_guess_security_size(m);
	if (ret < 0)
		return ret;

	if (!chip->security_size) {
		ret = xmc_scan_register(m, region);
		if (!ret && !memchr_inv(m->scratch, 0xff, XMC_SMALL_SECURITY_SIZE))
			ret = xmc_measure_security_size(m, region);
		if (ret)
			return ret;
	}

	if (chip->security_size > XMC_SMALL_SECURITY_SIZE)
		return 0;

	dev_err_ratelimited(m->nor.dev, "the security registers repeat after 256 bytes, so only those can be written\n");

	return -ENOSPC;
}

int xmc_check_otp_range(struct mnor *m, u32 offset, u32 len)
{
	u32 size = m->nor.params->otp.org->len, end = offset + len;
	unsigned int region = offset / size;
	struct xmc *chip = m->priv;

	if (!len || size == XMC_SMALL_SECURITY_SIZE ||
	    end <= region * size + XMC_SMALL_SECURITY_SIZE)
		return 0;
	if (chip->status & XMC_LB1 << region)
		return -EROFS;

	return xmc_need_full_size(m, region);
}

static int xmc_otp_lock(struct spi_nor *nor, unsigned int region)
{
	struct mnor *m = to_mnor(nor);
	struct xmc *chip = m->priv;
	u32 lock = XMC_LB1 << region;

	return xmc_store(m, lock, lock, chip->wanted | lock);
}

static int xmc_otp_is_locked(struct spi_nor *nor, unsigned int region)
{
	struct xmc *chip = to_mnor(nor)->priv;

	return !!(chip->status & XMC_LB1 << region);
}

const struct spi_nor_otp_ops xmc_otp_ops = {
	.read = xmc_otp_read,
	.write = xmc_otp_write,
	.erase = xmc_otp_erase,
	.lock = xmc_otp_lock,
	.is_locked = xmc_otp_is_locked,
};

/* Of its four dummy bytes, three go as an address: some controllers have limits without one. */
int xmc_unique_id(struct mnor *m, u8 *id)
{
	struct mnor_cmd cmd = { XMC_OP_UNIQUE_ID, SPI_MEM_DATA_IN, 3, 1 };
	int ret;

	ret = xmc_watch(m);
	if (ret)
		return ret;

	ret = mnor_exec(&m->nor, cmd, 0, id, MNOR_UNIQUE_ID_LEN);
	if (ret)
		return ret;

	ret = xmc_check(m, false);
	if (ret)
		return ret;

	/* The chip ignores that address, so a read that is cut into words repeats the first. */
	if (memchr_inv(id, id[0], SPI_MEM_WORD_SIZE) &&
	    !memcmp(id, id + SPI_MEM_WORD_SIZE, MNOR_UNIQUE_ID_LEN - SPI_MEM_WORD_SIZE))
		return -EOPNOTSUPP;

	return 0;
}
