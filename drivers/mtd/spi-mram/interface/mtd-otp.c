// SPDX-License-Identifier: GPL-2.0
/* The MTD interface's OTP areas, whose offsets and lengths the MTD core does not check. */

#include "device.h"

/* The part of a request that lies in an area of @size bytes. */
static struct mtd_range spi_mram_clip(u32 size, loff_t ofs, size_t len)
{
	if (ofs < 0 || ofs >= size)
		return (struct mtd_range) {};

	return (struct mtd_range) { ofs, min_t(size_t, len, size - ofs) };
}

/* The MTD core reads the OTP areas as it registers a device, and would give up on an error. */
static int spi_mram_otp_info_failed(struct spi_mram *mram, int error)
{
	if (!mram->mtd.registering)
		return error;

	dev_warn(mram->dev, "cannot read an OTP area (%pe), so it backs no nvmem cells\n",
		 ERR_PTR(error));

	return -ENODATA;
}

static int spi_mram_mtd_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
				 struct otp_info *info)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	const struct spi_mram_otp_ops *otp = mram->chip->family->otp;
	unsigned int count = otp->size / otp->region_size, i;
	int locked;

	if (len < count * sizeof(*info))
		return -ENOSPC;

	locked = spi_mram_otp_locked(mram->access);
	if (locked < 0)
		return spi_mram_otp_info_failed(mram, locked);

	for (i = 0; i < count; i++)
		info[i] = (struct otp_info) { i * otp->region_size, otp->region_size,
					      !!(locked & BIT(i)) };
	*retlen = count * sizeof(*info);

	return 0;
}

static int spi_mram_mtd_otp_read(struct mtd_info *mtd, loff_t from, size_t len,
				 size_t *retlen, u_char *buf)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	struct mtd_range range = spi_mram_clip(mram->chip->family->otp->size, from, len);
	int ret;

	*retlen = 0;
	if (!range.len)
		return 0;

	ret = spi_mram_otp_read(mram->access, range, buf);
	if (ret)
		return ret;
	*retlen = range.len;

	return 0;
}

static int spi_mram_mtd_otp_write(struct mtd_info *mtd, loff_t to, size_t len,
				  size_t *retlen, const u_char *buf)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	struct mtd_range range = spi_mram_clip(mram->chip->family->otp->size, to, len);
	int ret;

	/* Half of a key or a serial number is of no use. */
	*retlen = 0;
	if (range.len != len)
		return -ENOSPC;

	ret = spi_mram_otp_write(mram->access, range, buf);
	if (ret)
		return ret;
	*retlen = len;

	return 0;
}

static int spi_mram_mtd_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	const struct spi_mram_otp_ops *otp = mram->chip->family->otp;
	struct mtd_range range = spi_mram_clip(otp->size, from, len);

	if (range.len != len || !IS_ALIGNED(range.start | len, otp->region_size))
		return -EINVAL;

	return spi_mram_otp_lock(mram->access, range);
}

/* The unique ID is the factory's OTP, so that nvmem cells can use it. */
static int spi_mram_mtd_unique_info(struct mtd_info *mtd, size_t len, size_t *retlen,
				    struct otp_info *info)
{
	struct spi_mram *mram = mtd_to_mram(mtd);
	int ret = 0;

	if (len < sizeof(*info))
		return -ENOSPC;

	/* The MTD core reads the area next, and would give up on an error: so read it now. */
	if (mram->mtd.registering)
		ret = spi_mram_read_number(mram->access, SPI_MRAM_UNIQUE_ID, mram->mtd.unique_id);
	if (ret)
		return spi_mram_otp_info_failed(mram, ret);

	*info = (struct otp_info) { .length = SPI_MRAM_NUMBER_LEN, .locked = 1 };
	*retlen = sizeof(*info);

	return 0;
}

static int spi_mram_mtd_unique_read(struct mtd_info *mtd, loff_t from, size_t len,
				    size_t *retlen, u_char *buf)
{
	struct mtd_range range = spi_mram_clip(SPI_MRAM_NUMBER_LEN, from, len);
	struct spi_mram *mram = mtd_to_mram(mtd);
	u8 number[SPI_MRAM_NUMBER_LEN];
	int ret = 0;

	if (mram->mtd.registering)
		memcpy(number, mram->mtd.unique_id, sizeof(number));
	else
		ret = spi_mram_read_number(mram->access, SPI_MRAM_UNIQUE_ID, number);
	*retlen = ret ? 0 : range.len;
	memcpy(buf, number + range.start, *retlen);

	return ret;
}

/* Offer the areas that the family has. */
void spi_mram_mtd_init_otp(struct spi_mram *mram)
{
	const struct spi_mram_family *family = mram->chip->family;
	struct mtd_info *mtd = &mram->mtd.info;

	if (family->otp) {
		mtd->_get_user_prot_info = spi_mram_mtd_otp_info;
		mtd->_read_user_prot_reg = spi_mram_mtd_otp_read;
		mtd->_write_user_prot_reg = spi_mram_mtd_otp_write;
		mtd->_lock_user_prot_reg = spi_mram_mtd_otp_lock;
	}
	if (family->identity) {
		mtd->_get_fact_prot_info = spi_mram_mtd_unique_info;
		mtd->_read_fact_prot_reg = spi_mram_mtd_unique_read;
	}
}
