// SPDX-License-Identifier: GPL-2.0
/* See Documentation/ABI/testing/sysfs-bus-spi-devices-spi-mram. */

#include <linux/device.h>
#include <linux/sysfs.h>

#include "core.h"

static struct spi_mram *dev_to_mram(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

static struct spi_mram_mode dev_to_mode(struct device *dev)
{
	struct spi_mram *mram = dev_to_mram(dev);
	struct spi_mram_mode mode;

	mutex_lock(&mram->lock);
	mode = mram->mode;
	mutex_unlock(&mram->lock);

	return mode;
}

static ssize_t manufacturer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_mram(dev)->family->manufacturer);
}
static DEVICE_ATTR_RO(manufacturer);

static ssize_t partname_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_mram(dev)->part->name);
}
static DEVICE_ATTR_RO(partname);

static ssize_t jedec_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct spi_mram *mram = dev_to_mram(dev);

	return sysfs_emit(buf, "%*phN\n", mram->family->id_len, mram->part->id);
}
static DEVICE_ATTR_RO(jedec_id);

static ssize_t spi_mram_emit_proto(char *buf, struct spi_mram_proto proto)
{
	char name[SPI_MRAM_PROTO_NAME_LEN];

	return sysfs_emit(buf, "%s\n", spi_mram_proto_name(proto, name));
}

static ssize_t read_protocol_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return spi_mram_emit_proto(buf, dev_to_mode(dev).read.proto);
}
static DEVICE_ATTR_RO(read_protocol);

static ssize_t write_protocol_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return spi_mram_emit_proto(buf, dev_to_mode(dev).write.proto);
}
static DEVICE_ATTR_RO(write_protocol);

static ssize_t read_clock_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_mode(dev).read.hz);
}
static DEVICE_ATTR_RO(read_clock_hz);

static ssize_t write_clock_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_mode(dev).write.hz);
}
static DEVICE_ATTR_RO(write_clock_hz);

static ssize_t read_dummy_cycles_show(struct device *dev, struct device_attribute *attr,
				      char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_mode(dev).read.dummy);
}
static DEVICE_ATTR_RO(read_dummy_cycles);

static struct attribute *spi_mram_attrs[] = {
	&dev_attr_manufacturer.attr,
	&dev_attr_partname.attr,
	&dev_attr_jedec_id.attr,
	&dev_attr_read_protocol.attr,
	&dev_attr_write_protocol.attr,
	&dev_attr_read_clock_hz.attr,
	&dev_attr_write_clock_hz.attr,
	&dev_attr_read_dummy_cycles.attr,
	NULL
};

static const struct attribute_group spi_mram_group = {
	.name = "spi-mram",
	.attrs = spi_mram_attrs,
};

const struct attribute_group *spi_mram_groups[] = {
	&spi_mram_group,
	NULL
};
