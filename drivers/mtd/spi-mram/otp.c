// SPDX-License-Identifier: GPL-2.0
/* The OTP area. Until it is locked, it can be rewritten like the array. */

#include <linux/string.h>

#include "core.h"

/* A mask of the regions that @range, which is not empty, touches. */
static u32 spi_mram_otp_regions(const struct spi_mram *mram, struct mtd_range range)
{
	u32 size = mram->family->otp->region_size;

	return GENMASK((mtd_range_end(range) - 1) / size, range.start / size);
}

int spi_mram_otp_read(struct spi_mram *mram, struct mtd_range range, u8 *buf)
{
	u8 area[SPI_MRAM_MAX_OTP_SIZE];
	int ret;

	ret = spi_mram_begin(mram) ?: mram->family->otp->read(mram, area);
	if (!ret)
		memcpy(buf, area + range.start, range.len);

	return spi_mram_end_read(mram, ret);
}

static int spi_mram_otp_store(struct spi_mram *mram, struct mtd_range range, const u8 *buf)
{
	const struct spi_mram_otp_ops *otp = mram->family->otp;
	u32 end = round_up(mtd_range_end(range), 2);
	u32 start = round_down(range.start, 2);
	u8 area[SPI_MRAM_MAX_OTP_SIZE];
	int ret;

	ret = otp->locked(mram);
	if (ret < 0)
		return ret;
	if (ret & spi_mram_otp_regions(mram, range) && !mram->otp_override)
		return -EROFS;

	/* Bytes beside the range are written back, so they must not come from a reset chip. */
	ret = otp->read(mram, area) ?: spi_mram_ping(mram);
	if (ret || !memcmp(area + range.start, buf, range.len))
		return ret;

	memcpy(area + range.start, buf, range.len);
	ret = otp->write(mram, start, area + start, end - start) ?: otp->read(mram, area);
	if (ret)
		return ret;

	return memcmp(area + range.start, buf, range.len) ? -EIO : 0;
}

/* Write a range that is not empty. If it touches a locked region, return -EROFS. */
int spi_mram_otp_write(struct spi_mram *mram, struct mtd_range range, const u8 *buf)
{
	return spi_mram_end_read(mram, spi_mram_begin(mram) ?:
				       spi_mram_otp_store(mram, range, buf));
}

/* Return a mask of the locked regions, or a negative error code. */
int spi_mram_otp_locked(struct spi_mram *mram)
{
	return spi_mram_end_read(mram, spi_mram_begin(mram) ?: mram->family->otp->locked(mram));
}

/* Lock a range of whole regions. */
int spi_mram_otp_lock(struct spi_mram *mram, struct mtd_range range)
{
	const struct spi_mram_otp_ops *otp = mram->family->otp;
	u32 regions = spi_mram_otp_regions(mram, range);
	int locked;

	locked = spi_mram_begin(mram) ?: otp->lock(mram, regions) ?: otp->locked(mram);
	if (locked >= 0 && regions & ~locked)
		locked = -EIO;

	return spi_mram_end_read(mram, min(locked, 0));
}

int spi_mram_otp_override(struct spi_mram *mram, bool on)
{
	return spi_mram_end_read(mram, spi_mram_begin(mram) ?:
				       mram->family->otp->override(mram, on));
}
