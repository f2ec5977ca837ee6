// SPDX-License-Identifier: GPL-2.0
/* The sysfs file that says why a faster mode is not in use. */

#include <linux/cleanup.h>
#include <linux/mtd/spi-nor.h>

#include "core.h"
#include "modes.h"

static const struct {
	u32 flag;
	const char *text;
} spi_nor_reasons[] = {
	{ SPI_NOR_HELD_NO_DATA, "no-data: the probe found no data that could prove a faster read" },
	{ SPI_NOR_HELD_CLOCK, "fixed-clock: the controller takes no other clock" },
	{ SPI_NOR_HELD_BOOT, "broken-flash-reset: the chip has to stay fit to boot from" },
	{ SPI_NOR_HELD_WP, "wp-gpios: the write protect pin cannot be a data lane" },
	{ SPI_NOR_HELD_GUARD, "status-register-protection: a faster mode would turn /WP off" },
};

/* Return what holds back a read that could be faster than the one in use. */
static u32 spi_nor_read_reasons(struct spi_nor *nor, const struct spi_nor_mode *read)
{
	struct spi_mem_clock *clock = &nor->params->bus->clock;

	if (read->hz == read->top_hz || read->slowed)
		return read->needs;

	if (clock->fixed && read->hz >= spi_mem_clock_hz(clock))
		return read->needs | SPI_NOR_HELD_CLOCK;

	/* Nothing else lowers the clock but the dummy cycles that a boot ROM expects. */
	return read->needs | SPI_NOR_HELD_BOOT;
}

static ssize_t held_back_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);
	struct spi_nor_modes *modes = nor->params->modes;
	const struct spi_nor_mode *read;
	unsigned int i;
	int len = 0;
	u32 reasons;
	u64 rate;

	guard(mutex)(&nor->lock);

	rate = spi_nor_rate(&modes->read, modes->read.hz);
	reasons = modes->ops->wants | modes->write_needs;
	for (read = modes->reads; read->opcode; read++) {
		if (read->needs & SPI_NOR_HELD_FAILED)
			len += sysfs_emit_at(buf, len, "failed: read %02Xh on %u lanes\n",
					     read->opcode, spi_nor_get_protocol_width(read->proto));
		else if (read->slowed)
			len += sysfs_emit_at(buf, len,
					     "slower-clock: read %02Xh failed above %u kHz\n",
					     read->opcode, read->hz / 1000);
		else if (spi_nor_rate(read, read->top_hz) > rate)
			reasons |= spi_nor_read_reasons(nor, read);
	}

	/* Unless the controller has refused another clock, a property can vouch for it. */
	if (reasons & SPI_NOR_HELD_CLOCK && !nor->params->bus->clock.refused)
		reasons = (reasons & ~SPI_NOR_HELD_CLOCK) | SPI_MEM_CLOCK_CHANGES;

	len += spi_mem_emit_missing(buf, len, &nor->params->bus->quirks, reasons);
	for (i = 0; i < ARRAY_SIZE(spi_nor_reasons); i++)
		if (reasons & spi_nor_reasons[i].flag)
			len += sysfs_emit_at(buf, len, "%s\n", spi_nor_reasons[i].text);

	return len;
}
static DEVICE_ATTR_RO(held_back);

static struct attribute *spi_nor_modes_attrs[] = {
	&dev_attr_held_back.attr,
	NULL
};

const struct attribute_group spi_nor_modes_group = {
	.name = SPI_NOR_SYSFS_GROUP,
	.attrs = spi_nor_modes_attrs,
};
