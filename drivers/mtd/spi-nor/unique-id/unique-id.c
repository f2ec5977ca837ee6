// SPDX-License-Identifier: GPL-2.0
/* A flash's unique ID. As the factory OTP area, it can also back nvmem cells. */

#include "../groups/groups.h"
#include "../lifetime/lifetime.h"
#include "../recovery/access.h"
#include "unique-id.h"

/**
 * struct spi_nor_unique_id - a flash's unique ID; it outlives the binding
 * @cmd: the command that reads it
 * @bytes: what that gave at probe
 */
struct spi_nor_unique_id {
	const struct spi_nor_cmd *cmd;
	u8 bytes[SPI_NOR_UNIQUE_ID_LEN];
};

/* The command ignores its address, so a read that is cut into words repeats the first one. */
static bool spi_nor_repeats_first_word(const u8 *id)
{
	return memchr_inv(id, id[0], SPI_MEM_WORD_SIZE) &&
	       !memcmp(id, id + SPI_MEM_WORD_SIZE, SPI_NOR_UNIQUE_ID_LEN - SPI_MEM_WORD_SIZE);
}

static int spi_nor_read_unique_id(struct spi_nor *nor, u8 *id)
{
	const struct spi_nor_cmd *cmd = nor->params->unique_id->cmd;
	int ret;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = spi_nor_arm(nor);
	if (!ret)
		ret = spi_nor_exec(nor, *cmd, 0, id, SPI_NOR_UNIQUE_ID_LEN);
	ret = spi_nor_access_end(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
	if (ret)
		return ret;

	return spi_nor_repeats_first_word(id) ? -EOPNOTSUPP : 0;
}

static int spi_nor_factory_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
				    struct otp_info *info)
{
	if (len < sizeof(*info))
		return -ENOSPC;

	*info = (struct otp_info) { .length = SPI_NOR_UNIQUE_ID_LEN, .locked = true };
	*retlen = sizeof(*info);

	return 0;
}

static int spi_nor_factory_otp_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
				    u8 *buf)
{
	const struct spi_nor_unique_id *id = mtd_to_spi_nor(mtd)->params->unique_id;
	ssize_t ret;

	ret = memory_read_from_buffer(buf, len, &from, id->bytes, sizeof(id->bytes));
	if (ret < 0)
		return ret;
	*retlen = ret;

	return 0;
}

/*
 * MTD reads the factory area as it registers the device, and an error there would fail the
 * probe. So the ID is read now, after spi_nor_recovery_start(); without it there is no area.
 */
int spi_nor_unique_id_init(struct spi_nor *nor, const struct spi_nor_cmd *cmd)
{
	struct spi_nor_unique_id *id;
	unsigned int attempt;

	id = spi_nor_zalloc(nor, sizeof(*id));
	if (!id)
		return -ENOMEM;

	id->cmd = cmd;
	nor->params->unique_id = id;

	for (attempt = 0; attempt < SPI_NOR_MAX_FAILURES; attempt++) {
		if (spi_nor_read_unique_id(nor, id->bytes))
			continue;

		nor->mtd._get_fact_prot_info = spi_nor_factory_otp_info;
		nor->mtd._read_fact_prot_reg = spi_nor_factory_otp_read;
		break;
	}

	return 0;
}

static ssize_t unique_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 id[SPI_NOR_UNIQUE_ID_LEN];
	int ret;

	ret = spi_nor_read_unique_id(dev_to_spi_nor(dev), id);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%*phN\n", (int)sizeof(id), id);
}
static DEVICE_ATTR_RO(unique_id);

static struct attribute *spi_nor_unique_id_attrs[] = {
	&dev_attr_unique_id.attr,
	NULL
};

const struct attribute_group spi_nor_unique_id_group = {
	.name = SPI_NOR_GROUP_NAME,
	.attrs = spi_nor_unique_id_attrs,
};
