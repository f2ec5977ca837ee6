// SPDX-License-Identifier: GPL-2.0
/* Reads for a command that needs an aligned address, or must not cross a boundary. */

#include <linux/mtd/spi-nor.h>

#include "core.h"

/* Some controllers move only one byte of a read that is shorter than this, or not so aligned. */
#define SPI_NOR_READ_BLOCK	16

static noinline ssize_t spi_nor_read_unaligned(struct spi_nor *nor, u32 from, size_t len, u8 *buf)
{
	u32 align = nor->params->read_align, head = from % SPI_NOR_READ_BLOCK;
	size_t padded;
	ssize_t ret;

	if (IS_ALIGNED(from, align) && len > nor->bouncebuf_size)
		return spi_nor_read_data(nor, from, round_down(len, align), buf);

	padded = min(round_up(head + len, SPI_NOR_READ_BLOCK), nor->bouncebuf_size);
	ret = spi_nor_read_data(nor, from - head, padded, nor->bouncebuf);

	/* The controller may not move enough at once to get past the start of the block. */
	if (ret > 0 && ret <= head) {
		head = from % align;
		ret = spi_nor_read_data(nor, from - head, align, nor->bouncebuf);
	}
	if (ret <= (ssize_t)head)
		return -EIO;

	len = min_t(size_t, len, ret - head);
	memmove(buf, nor->bouncebuf + head, len);

	return len;
}

/**
 * spi_nor_read_aligned() - read the start of a range, within the limits of the read command
 * @nor: a flash that has a &spi_nor_flash_parameter.read_boundary
 * @from: where to start
 * @len: how many bytes are wanted
 * @buf: receives them; this may be the bounce buffer
 *
 * Return: the number of bytes read, or a negative error code.
 */
ssize_t spi_nor_read_aligned(struct spi_nor *nor, u32 from, size_t len, u8 *buf)
{
	u32 boundary = nor->params->read_boundary;

	len = min_t(size_t, len, boundary - (from & (boundary - 1)));
	if (IS_ALIGNED(from | len, nor->params->read_align))
		return spi_nor_read_data(nor, from, len, buf);

	return spi_nor_read_unaligned(nor, from, len, buf);
}
