// SPDX-License-Identifier: GPL-2.0
/*
 * Reading back what has been programmed or erased. A flash without error flags looks the same
 * when it is done as when it has ignored the command, or has been reset in the middle of it.
 */

#include <linux/mtd/spi-nor.h>

#include "core.h"
#include "modes.h"

/* Between two pieces of an erased range, readers get this long to take the flash. */
#define SPI_NOR_VERIFY_PAUSE_US	10

/* Return whether @found is what a write of @data leaves, or with NULL what an erase does. */
static bool spi_nor_holds(struct spi_nor *nor, const u8 *found, const u8 *data, size_t len)
{
	size_t i;

	if (!data)
		return !memchr_inv(found, 0xff, len);
	if (!memcmp(found, data, len))
		return true;
	if (nor->params->rewritable)
		return false;

	/* A program only clears bits, so those that were 0 already may stay so. */
	for (i = 0; i < len; i++)
		if (found[i] & ~data[i])
			return false;

	return true;
}

/**
 * spi_nor_verify() - read back a write or an erase, if the flash needs that
 * @nor: the flash. spi_nor_check_request() has just found it working, so what this reads comes
 *	from the flash and not from idle lanes.
 * @addr: where the request starts
 * @len: its length
 * @data: what was written, or NULL for an erase
 *
 * A rewritable memory has error flags. It is read back only until its lanes are proven.
 *
 * Return: as for spi_nor_check_request().
 */
int spi_nor_verify(struct spi_nor *nor, u32 addr, size_t len, const u8 *data)
{
	struct spi_nor_flash_parameter *params = nor->params;
	size_t done;
	ssize_t ret;

	if (!params->recovery.ops || (params->rewritable && !params->modes->unproven))
		return 0;

	for (done = 0; done < len; done += ret) {
		if (done && !data) {
			ret = spi_nor_yield_erase(nor, SPI_NOR_VERIFY_PAUSE_US);
			if (ret)
				return ret;
		}

		ret = spi_nor_read_aligned(nor, addr + done, min(len - done, nor->bouncebuf_size),
					   nor->bouncebuf);
		if (ret <= 0)
			return spi_nor_check_request(nor, -EIO);

		if (!spi_nor_holds(nor, nor->bouncebuf, data ? data + done : NULL, ret)) {
			dev_err_ratelimited(nor->dev, "a write or erase at %#zx does not read back; check the supply and the lanes\n",
					    addr + done);
			return spi_nor_check_request(nor, -EIO);
		}
	}

	/* After a dip, idle lanes read as erased bytes or as cleared bits. */
	ret = spi_nor_check_request(nor, 0);
	if (ret)
		return ret;

	if (data && params->modes->unproven)
		params->modes->unproven = !spi_nor_data_proves_lanes(nor, data, len);

	return 0;
}
