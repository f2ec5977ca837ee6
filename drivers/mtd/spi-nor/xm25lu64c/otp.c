// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: the security registers and the unique ID. The core's own helpers
 * would not keep to a page, and would store the volatile QE with a lock bit.
 */

#include "xmc.h"

#define XMC_OP_UNIQUE_ID	0x4b

static int xmc_otp_read(struct spi_nor *nor, loff_t addr, size_t len, u8 *buf)
{
	return mnor_exec_some(nor, (struct mnor_cmd) { SPINOR_OP_RSECR, SPI_MEM_DATA_IN, 3, 1 },
			      addr, buf, len);
}

/* There are no error flags, so read back. A NULL @buf stands for all FFh. */
static int xmc_otp_verify(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u8 found[64];
	u32 done;
	int n;

	for (done = 0; done < len; done += n) {
		n = xmc_otp_read(nor, addr + done, min_t(u32, len - done, sizeof(found)), found);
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
	int written;

	/* The datasheet allows 1024 bytes in one place, and 256 in another. */
	len = min_t(size_t, len, XMC_PAGE_SIZE - (addr & (XMC_PAGE_SIZE - 1)));
	written = mnor_command(nor, SPINOR_OP_WREN) ?:
		  mnor_exec_some(nor, cmd, addr, (void *)buf, len);
	if (written < 0)
		return written;

	return min(xmc_wait(nor, 0, 50, XMC_PROGRAM_MAX_US), 0) ?:
	       xmc_otp_verify(nor, addr, written, buf) ?: written;
}

static int xmc_otp_erase(struct spi_nor *nor, loff_t addr)
{
	struct mnor_cmd cmd = { SPINOR_OP_ESECR, .addr_len = 3 };

	return mnor_command(nor, SPINOR_OP_WREN) ?: mnor_exec(nor, cmd, addr, NULL, 0) ?:
	       min(xmc_wait(nor, 0, USEC_PER_MSEC, XMC_SECTOR_ERASE_MAX_US), 0) ?:
	       xmc_otp_verify(nor, addr, nor->params->otp.org->len, NULL);
}

static int xmc_otp_lock(struct spi_nor *nor, unsigned int region)
{
	return xmc_store(to_mnor(nor), XMC_LB1 << region, XMC_LB1 << region);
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

	ret = mnor_exec(&m->nor, cmd, 0, id, MNOR_UNIQUE_ID_LEN);
	if (ret)
		return ret;

	/* The chip ignores that address, so a read that is cut into words repeats the first. */
	if (memchr_inv(id, id[0], SPI_MEM_WORD_SIZE) &&
	    !memcmp(id, id + SPI_MEM_WORD_SIZE, MNOR_UNIQUE_ID_LEN - SPI_MEM_WORD_SIZE))
		return -EOPNOTSUPP;

	return 0;
}
