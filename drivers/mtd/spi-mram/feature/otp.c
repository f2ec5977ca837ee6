// SPDX-License-Identifier: GPL-2.0
/* The OTP area. Until it is locked, it can be rewritten like the array. */

#include <linux/string.h>

#include "feature.h"

/* Return a mask of the regions that @range, which is not empty, touches. */
static u32 spi_mram_otp_regions(const struct spi_mram_otp_ops *otp, struct mtd_range range)
{
	return GENMASK((mtd_range_end(range) - 1) / otp->region_size,
		       range.start / otp->region_size);
}

int spi_mram_otp_read(struct spi_mram_access *access, struct mtd_range range, u8 *buf)
{
	u8 area[SPI_MRAM_MAX_OTP_SIZE];
	struct spi_mram_chip *chip;
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	chip = spi_mram_link_chip(link);
	ret = chip->family->otp->read(chip, area);
	if (!ret)
		memcpy(buf, area + range.start, range.len);

	return spi_mram_end(access, ret);
}

static int spi_mram_otp_check_writable(struct spi_mram_chip *chip, struct mtd_range range)
{
	const struct spi_mram_otp_ops *otp = chip->family->otp;
	int locked = otp->locked(chip);

	if (locked < 0)
		return locked;
	if (!(locked & spi_mram_otp_regions(otp, range)))
		return 0;
	if (otp->is_overridden && otp->is_overridden(chip))
		return 0;

	return -EROFS;
}

static int spi_mram_otp_store(struct spi_mram_chip *chip, struct mtd_range range, const u8 *buf)
{
	const struct spi_mram_otp_ops *otp = chip->family->otp;
	u32 end = round_up(mtd_range_end(range), 2);
	u32 start = round_down(range.start, 2);
	u8 area[SPI_MRAM_MAX_OTP_SIZE];
	int ret;

	ret = spi_mram_otp_check_writable(chip, range);
	if (ret)
		return ret;

	ret = otp->read(chip, area);
	if (ret)
		return ret;

	/* Bytes beside the range are written back, so they must not come from a reset chip. */
	ret = spi_mram_check_reset(chip);
	if (ret)
		return ret;
	if (!memcmp(area + range.start, buf, range.len))
		return 0;

	memcpy(area + range.start, buf, range.len);
	ret = otp->write(chip, start, area + start, end - start);
	if (ret)
		return ret;

	ret = otp->read(chip, area);
	if (ret)
		return ret;
	if (memcmp(area + range.start, buf, range.len))
		return -EPROTO;

	return 0;
}

static int spi_mram_otp_try_write(struct spi_mram_link *link, struct mtd_range range, const u8 *buf)
{
	struct spi_mram_chip *chip = spi_mram_link_chip(link);
	int lost, ret;

	ret = spi_mram_set_marker(link);
	if (ret)
		return ret;

	ret = spi_mram_otp_store(chip, range, buf);
	if (ret && ret != -EROFS)
		return ret;

	/* Even the refusal rests on what was read. */
	lost = spi_mram_check_reset(chip);
	if (lost)
		return lost;

	return ret;
}

/* Write a range that is not empty. If it touches a locked region, return -EROFS. */
int spi_mram_otp_write(struct spi_mram_access *access, struct mtd_range range, const u8 *buf)
{
	struct spi_mram_link *link;
	unsigned int tries = 0;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	do {
		ret = spi_mram_otp_try_write(link, range, buf);
	} while (ret && spi_mram_recover_to_repeat(link, ret, ++tries));
	spi_mram_close_latch(link);

	return spi_mram_end_unchecked(access, ret);
}

/* Return a mask of the locked regions, or a negative error code. */
int spi_mram_otp_locked(struct spi_mram_access *access)
{
	struct spi_mram_chip *chip;
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	chip = spi_mram_link_chip(link);
	ret = chip->family->otp->locked(chip);

	return spi_mram_end(access, ret);
}

static int spi_mram_otp_lock_regions(struct spi_mram_chip *chip, struct mtd_range range)
{
	const struct spi_mram_otp_ops *otp = chip->family->otp;
	u32 regions = spi_mram_otp_regions(otp, range);
	int locked, ret;

	ret = otp->lock(chip, regions);
	if (ret)
		return ret;

	locked = otp->locked(chip);
	if (locked < 0)
		return locked;
	if (regions & ~locked)
		return -EIO;

	return 0;
}

/* Lock a range of whole regions. */
int spi_mram_otp_lock(struct spi_mram_access *access, struct mtd_range range)
{
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_otp_lock_regions(spi_mram_link_chip(link), range);

	return spi_mram_end(access, ret);
}

/* Let locked regions be written, or end that. */
int spi_mram_otp_override(struct spi_mram_access *access, bool on)
{
	struct spi_mram_chip *chip;
	struct spi_mram_link *link;
	int ret;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	chip = spi_mram_link_chip(link);
	ret = chip->family->otp->override(chip, on);

	return spi_mram_end(access, ret);
}
