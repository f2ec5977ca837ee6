// SPDX-License-Identifier: GPL-2.0
/* Saying why a faster mode is not in use. */

#include <linux/cleanup.h>

#include "../groups/groups.h"
#include "internal.h"

/* What the modes that would be better wait for */
struct spi_nor_reasons {
	unsigned int blockers;
	u32 abilities;
};

static void spi_nor_add_read_reasons(struct spi_nor *nor, const struct spi_nor_mode *read,
				     struct spi_nor_reasons *reasons)
{
	u32 best_hz = min_not_zero(read->top_hz, spi_nor_clock(nor)->board_hz);

	if (read->verdict == SPI_NOR_MODE_FAILED || read->slowed ||
	    !spi_nor_is_better_read(read, best_hz, nor->params->modes->read))
		return;

	reasons->blockers |= spi_nor_mode_blockers(nor, read);
	reasons->abilities |= read->needs;
	if (spi_nor_max_hz(nor) < best_hz)
		reasons->blockers |= SPI_NOR_BLOCKED_CLOCK;

	/* The dummy cycles that a boot ROM expects limit the clock. */
	if (spi_nor_keeps_bootable(nor) && read->hz < min(best_hz, spi_nor_max_hz(nor)))
		reasons->blockers |= SPI_NOR_BLOCKED_RESET;
}

static void spi_nor_add_write_reasons(struct spi_nor *nor, const struct spi_nor_mode *write,
				      struct spi_nor_reasons *reasons)
{
	/* The write in 8D goes with the read in 8D, and has no reasons of its own. */
	if (write <= nor->params->modes->write || write->verdict == SPI_NOR_MODE_FAILED ||
	    write->proto == SNOR_PROTO_8_8_8_DTR)
		return;

	reasons->blockers |= spi_nor_mode_blockers(nor, write);
	reasons->abilities |= write->needs;
}

static int spi_nor_emit_failure(char *buf, int at, const char *kind,
				const struct spi_nor_mode *mode)
{
	char name[SPI_NOR_PROTO_NAME_SIZE];

	if (mode->verdict == SPI_NOR_MODE_FAILED)
		return sysfs_emit_at(buf, at, "failed: %s %02Xh in %s: %s\n", kind, mode->opcode,
				     spi_nor_proto_name(mode, name), mode->why);
	if (mode->slowed)
		return sysfs_emit_at(buf, at,
				     "slower-clock: %s %02Xh in %s failed at a clock above %u kHz\n",
				     kind, mode->opcode, spi_nor_proto_name(mode, name),
				     mode->hz / 1000);

	return 0;
}

/* Fill a sysfs page with a line for each reason. */
static int spi_nor_emit_held_back(struct spi_nor *nor, char *buf)
{
	struct spi_nor_reasons reasons = { };
	struct spi_nor_mode *mode;
	int len;

	for (mode = nor->params->modes->reads; mode->opcode; mode++)
		spi_nor_add_read_reasons(nor, mode, &reasons);
	for (mode = nor->params->modes->writes; mode->opcode; mode++)
		spi_nor_add_write_reasons(nor, mode, &reasons);

	if (spi_nor_array_ops(nor)->write_wrap > SPI_MEM_PAGE_SIZE)
		reasons.abilities |= SPI_MEM_LONG_WRITES;
	if (reasons.blockers & SPI_NOR_BLOCKED_CLOCK && !spi_nor_clock(nor)->refused)
		reasons.abilities |= SPI_MEM_CLOCK_CHANGES;

	len = spi_mem_emit_missing(buf, 0, spi_nor_quirks(nor), reasons.abilities);

	if (spi_nor_waits_for_data(nor))
		len += sysfs_emit_at(buf, len,
				     "no-data: nothing seen so far can prove a faster read\n");

	for (mode = nor->params->modes->reads; mode->opcode; mode++)
		len += spi_nor_emit_failure(buf, len, "read", mode);
	for (mode = nor->params->modes->writes; mode->opcode; mode++)
		len += spi_nor_emit_failure(buf, len, "write", mode);

	if (reasons.blockers & SPI_NOR_BLOCKED_CLOCK && spi_nor_clock(nor)->refused)
		len += sysfs_emit_at(buf, len,
				     "fixed-clock: the controller takes no other clock\n");
	if (reasons.blockers & SPI_NOR_BLOCKED_RESET)
		len += sysfs_emit_at(buf, len,
				     "broken-flash-reset: the chip has to stay fit to boot from\n");
	if (reasons.blockers & SPI_NOR_BLOCKED_WP)
		len += sysfs_emit_at(buf, len,
				     "wp-gpios: the write protect pin cannot be a data lane\n");
	if (reasons.blockers & SPI_NOR_BLOCKED_GUARD)
		len += sysfs_emit_at(buf, len,
				     "status-register-protection: the mode would turn the write protect pin off, or needs a change that is refused\n");

	return len;
}

static ssize_t held_back_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	guard(mtd_chip)(spi_nor_chip_lock(nor));

	return spi_nor_emit_held_back(nor, buf);
}
static DEVICE_ATTR_RO(held_back);

static struct attribute *spi_nor_modes_attrs[] = {
	&dev_attr_held_back.attr,
	NULL
};

const struct attribute_group spi_nor_modes_group = {
	.name = SPI_NOR_GROUP_NAME,
	.attrs = spi_nor_modes_attrs,
};
