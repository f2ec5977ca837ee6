// SPDX-License-Identifier: GPL-2.0
/* The chip's registers and settings, as users see them. */

#include "feature.h"

int spi_mram_read_register(struct spi_mram_access *access, struct spi_mram_register *reg)
{
	const struct spi_mram_config_ops *config = spi_mram_access_chip(access)->config;
	struct spi_mram_link *link;
	int ret;

	if (!config->read_register)
		return -EINVAL;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = config->read_register(spi_mram_link_chip(link), reg->space, reg->address);
	ret = spi_mram_end(access, ret);
	if (ret < 0)
		return ret;
	reg->value = ret;

	return 0;
}

int spi_mram_get_setting(struct spi_mram_access *access, struct spi_mram_setting *setting)
{
	struct spi_mram_chip *chip;
	struct spi_mram_link *link;
	int ret;

	if (!spi_mram_has_setting(spi_mram_access_chip(access), setting->id))
		return -EOPNOTSUPP;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	chip = spi_mram_link_chip(link);
	ret = chip->config->get(chip, setting);

	return spi_mram_end(access, ret);
}

int spi_mram_set_setting(struct spi_mram_access *access, const struct spi_mram_setting *setting)
{
	const struct spi_mram_chip *chip = spi_mram_access_chip(access);
	struct spi_mram_link *link;
	int ret;

	if (!spi_mram_has_setting(chip, setting->id))
		return -EOPNOTSUPP;
	if (chip->config->persistent_only & BIT_ULL(setting->id) &&
	    !(setting->flags & SPI_MRAM_SETTING_PERSISTENT))
		return -EOPNOTSUPP;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_reconfigure(link, setting);

	return spi_mram_end(access, ret);
}

/* Return whether the chip flags an error at power-on, or a negative error code. */
int spi_mram_power_on_error(struct spi_mram_access *access, bool clear)
{
	const struct spi_mram_config_ops *config = spi_mram_access_chip(access)->config;
	struct spi_mram_link *link;
	int ret;

	if (!config->power_on_error)
		return 0;

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = config->power_on_error(spi_mram_link_chip(link), clear);

	return spi_mram_end(access, ret);
}
