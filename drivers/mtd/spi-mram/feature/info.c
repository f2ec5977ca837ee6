// SPDX-License-Identifier: GPL-2.0
/* What the driver can tell of a chip without asking it. */

#include <linux/string.h>

#include "feature.h"

void spi_mram_log_probe(struct spi_mram_access *access)
{
	const struct spi_mram_link *link = spi_mram_begin_inspect(access);

	spi_mram_announce(link);
	spi_mram_end_inspect(access);
}

struct spi_mram_mode spi_mram_get_mode(struct spi_mram_access *access)
{
	struct spi_mram_mode mode;

	spi_mram_begin_inspect(access);
	mode = *spi_mram_access_chip(access)->mode;
	spi_mram_end_inspect(access);

	return mode;
}

/* Fill a sysfs file with what keeps the chip from being faster. Return its length. */
int spi_mram_get_held_back(struct spi_mram_access *access, char *buf)
{
	const struct spi_mram_link *link = spi_mram_begin_inspect(access);
	int len;

	len = spi_mram_emit_held_back(link, buf);
	spi_mram_end_inspect(access);

	return len;
}

static u32 spi_mram_caps(const struct spi_mram_chip *chip)
{
	bool sleeps = chip->family->ops->sleep && !chip->keep_bootable;

	return (chip->family->crc ? SPI_MRAM_CAP_CRC_ENGINE : 0) |
	       (spi_mram_engine_is_faster(chip) ? SPI_MRAM_CAP_CRC_FASTER : 0) |
	       (chip->family->ops->tune ? SPI_MRAM_CAP_TUNING : 0) |
	       (chip->config->factory_erases ? SPI_MRAM_CAP_FACTORY_ERASES : 0) |
	       (sleeps ? 0 : SPI_MRAM_CAP_NO_SLEEP) |
	       (chip->pins->reset ? SPI_MRAM_CAP_RESET_GPIO : 0) |
	       (chip->pins->jedec_reset ? SPI_MRAM_CAP_JEDEC_RESET : 0) |
	       (chip->pins->wp ? SPI_MRAM_CAP_WP_GPIO : 0) |
	       (chip->pins->irq ? SPI_MRAM_CAP_INTERRUPT : 0);
}

static void spi_mram_fill_info(const struct spi_mram_chip *chip, struct spi_mram_info *info)
{
	const struct spi_mram_family *family = chip->family;

	*info = (struct spi_mram_info) {
		.caps = spi_mram_caps(chip),
		.size = chip->part->size,
		.settings = chip->config->settings,
		.dies = spi_mram_nr_dies(chip),
		.otp_size = family->otp ? family->otp->size : 0,
		.id_len = family->id_len,
		.read_hz = chip->mode->read.hz,
		.write_hz = chip->mode->write.hz,
	};
	memcpy(info->id, chip->id, sizeof(chip->id));
	strscpy(info->manufacturer, family->manufacturer, sizeof(info->manufacturer));
	strscpy(info->part, chip->part->name, sizeof(info->part));
	spi_mram_proto_name(chip->mode->read.proto, info->read_protocol);
	spi_mram_proto_name(chip->mode->write.proto, info->write_protocol);
}

/* Fill in all but the erase size, which is the MTD device's. */
int spi_mram_get_info(struct spi_mram_access *access, struct spi_mram_info *info)
{
	const struct spi_mram_link *link = spi_mram_begin_inspect(access);
	int ret = 0;

	if (mtd_chip_is(spi_mram_link_state(link), MTD_CHIP_GONE))
		ret = -ENODEV;
	else
		spi_mram_fill_info(spi_mram_access_chip(access), info);
	spi_mram_end_inspect(access);

	return ret;
}
