// SPDX-License-Identifier: GPL-2.0
/* Putting part of the array back from a copy, after a write that may have gone astray. */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "internal.h"

/**
 * spi_mram_write_directly() - write a range in the present mode, which the caller reads back
 * @link: the link, in no series of writes
 * @addr: where to start
 * @len: how many bytes
 * @buf: the bytes
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_write_directly(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf)
{
	const struct spi_mram_write_ops *write = link->chip.family->write;
	struct spi_mram_chip *chip = &link->chip;
	struct mtd_range protected;
	u32 at, n;
	int ret;

	for (at = 0; at < len; at += n) {
		ret = write->enable(chip, addr + at, &protected);
		if (ret)
			return ret;

		ret = spi_mram_send_write(link, addr + at, len - at, buf + at, &n);
		if (ret)
			return ret;

		ret = write->confirm(chip);
		if (ret < 0)
			return ret;

		ret = write->disable(chip);
		if (ret)
			return ret;
	}

	return 0;
}

/* Write only from the first difference to the last, which leaves out any protected end. */
static int spi_mram_restore_piece(struct spi_mram_link *link, u32 addr, u32 len, const u8 *wanted,
				  u8 *found)
{
	u32 first = 0, done;
	int ret;

	ret = spi_mram_read(link, addr, len, found, &done);
	if (ret)
		return ret;
	if (!memcmp(found, wanted, len))
		return 0;

	ret = spi_mram_check_reset(&link->chip);
	if (ret)
		return ret;

	while (found[first] == wanted[first])
		first++;
	while (found[len - 1] == wanted[len - 1])
		len--;

	ret = spi_mram_write_directly(link, addr + first, len - first, wanted + first);
	if (ret)
		return ret;

	ret = spi_mram_set_marker(link);
	if (ret)
		return ret;

	ret = spi_mram_verify(link, addr + first, len - first, wanted + first);
	if (ret)
		return ret;

	return 1;
}

/**
 * spi_mram_restore_range() - make part of the array hold some bytes, writing only where it does not
 * @link: the link, in a mode that can be trusted, and in no series of writes
 * @span: the part, which wraps round at the end of the array
 * @wanted: the bytes
 *
 * Return: 1 if any had to be written, 0 if none, or a negative error code.
 */
int spi_mram_restore_range(struct spi_mram_link *link, struct mtd_range span, const u8 *wanted)
{
	u8 *found __free(kfree) = kmalloc(SZ_4K, GFP_NOIO);
	int ret, changed = 0;
	u32 at, addr, n;

	if (!found)
		return -ENOMEM;

	ret = spi_mram_set_marker(link);
	if (ret)
		return ret;

	for (at = 0; at < span.len; at += n) {
		addr = (span.start + at) % link->chip.part->size;
		n = spi_mram_contiguous(link, addr, min_t(u32, span.len - at, SZ_4K));
		ret = spi_mram_restore_piece(link, addr, n, wanted + at, found);
		if (ret < 0)
			return ret;

		changed |= ret;
		cond_resched();
	}

	/* A chip that was reset may only have seemed to hold them. */
	ret = spi_mram_check_reset(&link->chip);
	if (ret)
		return ret;

	return changed;
}
