// SPDX-License-Identifier: GPL-2.0
/* Managed parts: the core's OTP calls, made with the chip awake and idle; and the unique ID. */

#include "managed.h"

static int mnor_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen, struct otp_info *info)
{
	struct mnor *m = mtd_to_mnor(mtd);
	int ret;

	/* MTD asks first as it registers the device, and an error would fail the probe. */
	if (!m->otp.size_is_told) {
		m->otp.size_is_told = true;
		return m->otp.info(mtd, len, retlen, info);
	}

	ret = mnor_begin(m);
	if (!ret)
		ret = m->otp.info(mtd, len, retlen, info);

	return mnor_end(m, ret);
}

static int mnor_otp_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct mnor *m = mtd_to_mnor(mtd);
	int ret;

	ret = mnor_begin(m);
	if (!ret)
		ret = m->otp.read(mtd, from, len, retlen, buf);

	return mnor_end(m, ret);
}

static int mnor_otp_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			  const u8 *buf)
{
	struct mnor *m = mtd_to_mnor(mtd);
	int ret;

	/* Half of a key or a serial number is of no use. */
	if (to < 0 || to > m->otp.size || len > m->otp.size - to)
		return -ENOSPC;

	ret = mnor_begin(m);
	if (!ret)
		ret = m->ops->check_otp_range(m, to, len);
	if (!ret)
		ret = m->otp.write(mtd, to, len, retlen, buf);

	return mnor_end(m, ret);
}

static int mnor_otp_erase(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct mnor *m = mtd_to_mnor(mtd);
	int ret;

	ret = mnor_begin(m);
	if (!ret)
		ret = m->otp.erase(mtd, from, len);

	return mnor_end(m, ret);
}

static int mnor_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct mnor *m = mtd_to_mnor(mtd);
	int ret;

	ret = mnor_begin(m);
	if (!ret)
		ret = m->otp.lock(mtd, from, len);

	return mnor_end(m, ret);
}

static int mnor_factory_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			     struct otp_info *info)
{
	if (len < sizeof(*info))
		return -ENOSPC;

	*info = (struct otp_info) { .length = MNOR_UNIQUE_ID_LEN, .locked = true };
	*retlen = sizeof(*info);

	return 0;
}

static int mnor_factory_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	ssize_t ret;

	ret = memory_read_from_buffer(buf, len, &from, mtd_to_mnor(mtd)->unique_id,
				      MNOR_UNIQUE_ID_LEN);
	if (ret < 0)
		return ret;
	*retlen = ret;

	return 0;
}

/* MTD reads this area as it registers the device, and an error there would fail the probe. */
static void mnor_set_factory_calls(struct mnor *m)
{
	unsigned int attempt;
	int ret;

	for (attempt = 0; attempt < MNOR_MAX_FAILURES; attempt++) {
		ret = mnor_begin(m);
		if (!ret)
			ret = m->ops->unique_id(m, m->unique_id);
		ret = mnor_end(m, ret);
		if (ret)
			continue;

		m->nor.mtd._get_fact_prot_info = mnor_factory_info;
		m->nor.mtd._read_fact_prot_reg = mnor_factory_read;
		return;
	}
}

void mnor_set_otp_calls(struct mnor *m)
{
	const struct spi_nor_otp *otp = &m->nor.params->otp;
	struct mtd_info *mtd = &m->nor.mtd;

	if (m->ops->unique_id)
		mnor_set_factory_calls(m);
	if (!otp->ops)
		return;

	spi_nor_set_mtd_otp_ops(&m->nor);
	m->otp = (struct mnor_otp) {
		.size = otp->org->n_regions * otp->org->len,
		.info = mtd->_get_user_prot_info,
		.read = mtd->_read_user_prot_reg,
		.write = mtd->_write_user_prot_reg,
		.erase = mtd->_erase_user_prot_reg,
		.lock = mtd->_lock_user_prot_reg,
	};

	mtd->_get_user_prot_info = mnor_otp_info;
	mtd->_read_user_prot_reg = mnor_otp_read;
	mtd->_write_user_prot_reg = mnor_otp_write;
	mtd->_erase_user_prot_reg = mnor_otp_erase;
	mtd->_lock_user_prot_reg = mnor_otp_lock;
}
