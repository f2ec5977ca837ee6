// SPDX-License-Identifier: GPL-2.0
/* Telling users which mode is in use, and what keeps it from being faster. */

#include <linux/sysfs.h>

#include "internal.h"

void spi_mram_log_mode(const struct spi_mram_link *link)
{
	char read[SPI_MRAM_PROTO_NAME_LEN], write[SPI_MRAM_PROTO_NAME_LEN];
	const struct spi_mram_mode *mode = &link->mode;

	dev_info(link->bus.dev, "%s %s (%u KiB), reads %s (%u kHz requested), writes %s (%u kHz requested)\n",
		 link->chip.family->manufacturer, link->chip.part->name,
		 link->chip.part->size / SZ_1K, spi_mram_proto_name(mode->read.proto, read),
		 mode->read.hz / 1000, spi_mram_proto_name(mode->write.proto, write),
		 mode->write.hz / 1000);
}

/* The lines that a probe logs */
void spi_mram_announce(const struct spi_mram_link *link)
{
	char name[SPI_MRAM_PROTO_NAME_LEN];
	struct spi_mram_mode faster;

	if (spi_mram_data_would_help(link, &faster))
		dev_info(link->bus.dev, "not using %s until there is data to prove it with\n",
			 spi_mram_proto_name(faster.read.proto, name));
	spi_mram_log_mode(link);
}

static int spi_mram_emit_unproven(const struct spi_mram_link *link, char *buf, int at)
{
	const struct spi_mram_exclusions *excluded = &link->excluded;
	char name[SPI_MRAM_PROTO_NAME_LEN];
	struct spi_mram_mode faster;
	int len = 0;

	if (excluded->failure.mode.iface && excluded->failure.why)
		len += sysfs_emit_at(buf, at, "failed: %s: %s\n",
				     spi_mram_proto_name(excluded->failure.proto, name),
				     excluded->failure.why);
	if (excluded->max_hz)
		len += sysfs_emit_at(buf, at + len,
				     "slower-clock: reads failed at a clock above %u kHz\n",
				     excluded->max_hz / 1000);
	if (excluded->max_dtr_hz)
		len += sysfs_emit_at(buf, at + len,
				     "slower-clock: reads at double rate failed at a clock above %u kHz\n",
				     excluded->max_dtr_hz / 1000);
	if (spi_mram_data_would_help(link, &faster))
		len += sysfs_emit_at(buf, at + len,
				     "no-data: %s waits for varied data to prove it\n",
				     spi_mram_proto_name(faster.read.proto, name));

	return len;
}

static int spi_mram_emit_cut_reads(const struct spi_mram_link *link, char *buf, int at)
{
	if (!spi_mram_reads_are_cut(link))
		return 0;
	if (link->proof.long_reads == SPI_MRAM_READS_SPLIT)
		return sysfs_emit_at(buf, at, "failed: long reads: the controller cuts them up\n");

	return sysfs_emit_at(buf, at, "no-data: long reads wait for varied data to prove them\n");
}

static int spi_mram_emit_board_limits(const struct spi_mram_link *link, char *buf, int at)
{
	const struct spi_mram_chip_ops *ops = link->chip.family->ops;
	const char *setting = NULL;
	int len = 0;

	if (ops->slow_setting)
		setting = ops->slow_setting(&link->chip);

	if (link->bus.clock.refused)
		len += sysfs_emit_at(buf, at, "fixed-clock: the controller takes no other clock\n");
	if (link->pins.wp && spi_mram_bus_has_quad(&link->bus))
		len += sysfs_emit_at(buf, at + len, "wp-gpios: WP# cannot be a data lane\n");
	if (setting)
		len += sysfs_emit_at(buf, at + len, "%s\n", setting);

	return len;
}

/* Fill the sysfs file "held_back". Return its length. */
int spi_mram_emit_held_back(const struct spi_mram_link *link, char *buf)
{
	int len;

	len = spi_mram_emit_unproven(link, buf, 0);
	len += spi_mram_emit_cut_reads(link, buf, len);
	len += spi_mem_emit_missing(buf, len, &link->bus.quirks, spi_mram_missing_abilities(link));
	len += spi_mram_emit_board_limits(link, buf, len);

	return len;
}
