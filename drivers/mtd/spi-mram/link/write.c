// SPDX-License-Identifier: GPL-2.0
/* Storing one piece: checked with its neighbours until the mode is proven, and then at speed. */

#include "internal.h"

static int spi_mram_write_proven(struct spi_mram_link *link, const struct mtd_chip_lock *lock,
				 struct mtd_range range, const u8 *buf, bool verify, u32 *done)
{
	struct spi_mram_chip *chip = &link->chip;
	int unconfirmed, ret;
	u64 start;
	u32 len;

	/* After a shutdown there may be no marker to show a reset. */
	verify |= chip->shut_down;

	/* Others have to wait for a read-back too, so that piece is kept short. */
	if (verify)
		lock = NULL;

	*done = 0;
	ret = spi_mram_send_first_piece(link, lock, range, buf, &len);
	if (ret)
		return ret;

	start = mtd_pace_start(&link->write_pace, len);
	unconfirmed = chip->family->write->confirm(chip);
	if (unconfirmed < 0)
		return unconfirmed;
	mtd_pace_note_check(&link->write_pace, start);

	if (unconfirmed || verify) {
		ret = spi_mram_verify(link, range.start, len, buf);

		/* Where the marker cannot tell, a difference is the only sign of a reset. */
		if (ret && unconfirmed)
			return -EPROTO;
		if (ret)
			return ret;

		ret = spi_mram_check_reset(chip);
		if (ret)
			return ret;
	}
	*done = len;

	return 0;
}

/**
 * spi_mram_write() - write or erase the first piece of a range, and check for a reset
 * @link: the link, whose latch is open for the start of @range
 * @lock: the chip's lock
 * @range: the range
 * @buf: the bytes, in any kind of kernel memory, or NULL to erase to FFh
 * @verify: read the piece back in any case
 * @done: receives the number of bytes that no reset can have torn. That is 0, with no
 *	error, if the piece has to be repeated; the latch then has to be opened again.
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_write(struct spi_mram_link *link, const struct mtd_chip_lock *lock,
		   struct mtd_range range, const u8 *buf, bool verify, u32 *done)
{
	struct mtd_range proven = range;
	int ret;

	proven.len = spi_mram_proven_len(link, range.start, range.len, buf);
	if (proven.len)
		ret = spi_mram_write_proven(link, lock, proven, buf, verify, done);
	else
		ret = spi_mram_write_checked(link, range.start, range.len, buf, done);
	spi_mram_touch_latch(link);

	return ret;
}
