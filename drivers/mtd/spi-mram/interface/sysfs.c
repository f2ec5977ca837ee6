// SPDX-License-Identifier: GPL-2.0
/* See Documentation/ABI/testing/sysfs-bus-spi-devices-spi-mram. */

#include <linux/capability.h>
#include <linux/device.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "device.h"

static struct spi_mram_access *dev_to_access(struct device *dev)
{
	return dev_to_mram(dev)->access;
}

static const struct spi_mram_chip *dev_to_chip(struct device *dev)
{
	return dev_to_mram(dev)->chip;
}

static struct spi_mram_mode dev_to_mode(struct device *dev)
{
	return spi_mram_get_mode(dev_to_access(dev));
}

static ssize_t manufacturer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_chip(dev)->family->manufacturer);
}
static DEVICE_ATTR_RO(manufacturer);

static ssize_t partname_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_chip(dev)->part->name);
}
static DEVICE_ATTR_RO(partname);

static ssize_t jedec_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct spi_mram_chip *chip = dev_to_chip(dev);

	return sysfs_emit(buf, "%*phN\n", chip->family->id_len, chip->id);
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

static ssize_t requested_read_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_mode(dev).read.hz);
}
static DEVICE_ATTR_RO(requested_read_hz);

static ssize_t requested_write_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_mode(dev).write.hz);
}
static DEVICE_ATTR_RO(requested_write_hz);

/* Their older names, which suggest the clock on the wire */
static ssize_t read_clock_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return requested_read_hz_show(dev, attr, buf);
}
static DEVICE_ATTR_RO(read_clock_hz);

static ssize_t write_clock_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return requested_write_hz_show(dev, attr, buf);
}
static DEVICE_ATTR_RO(write_clock_hz);

static ssize_t read_dummy_cycles_show(struct device *dev, struct device_attribute *attr,
				      char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_mode(dev).read.dummy);
}
static DEVICE_ATTR_RO(read_dummy_cycles);

static ssize_t held_back_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return spi_mram_get_held_back(dev_to_access(dev), buf);
}
static DEVICE_ATTR_RO(held_back);

static ssize_t dies_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", spi_mram_nr_dies(dev_to_chip(dev)));
}
static DEVICE_ATTR_RO(dies);

static ssize_t protected_range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mtd_range range;
	bool hardware;
	int ret;

	ret = spi_mram_get_protection(dev_to_access(dev), &range, &hardware);
	if (ret)
		return ret;

	return mtd_range_emit(buf, 0, range);
}

static ssize_t protected_range_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct mtd_range range;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	if (mtd_range_parse(buf, &range))
		return -EINVAL;

	ret = spi_mram_protect(dev_to_access(dev), &dev_to_mram(dev)->locks, range);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(protected_range);

static ssize_t protectable_ranges_show(struct device *dev, struct device_attribute *attr,
				       char *buf)
{
	const struct spi_mram_chip *chip = dev_to_chip(dev);

	return mtd_range_table_emit(&chip->family->protect->table, chip->part->size, buf);
}
static DEVICE_ATTR_RO(protectable_ranges);

static ssize_t volatile_ranges_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return spi_mram_get_volatile_locks(dev_to_access(dev), &dev_to_mram(dev)->locks, buf);
}
static DEVICE_ATTR_RO(volatile_ranges);

static ssize_t hardware_write_protect_show(struct device *dev, struct device_attribute *attr,
					   char *buf)
{
	struct mtd_range range;
	bool hardware;
	int ret;

	ret = spi_mram_get_protection(dev_to_access(dev), &range, &hardware);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%d\n", hardware);
}

static ssize_t hardware_write_protect_store(struct device *dev, struct device_attribute *attr,
					    const char *buf, size_t count)
{
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	/* kstrtobool() would take "yes, no" or "10", and this may be hard to undo. */
	if (!sysfs_streq(buf, "0") && !sysfs_streq(buf, "1"))
		return -EINVAL;

	ret = spi_mram_protect_hardware(dev_to_access(dev), buf[0] == '1');
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(hardware_write_protect);

static ssize_t power_on_error_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int ret = spi_mram_power_on_error(dev_to_access(dev), false);

	if (ret < 0)
		return ret;

	return sysfs_emit(buf, "%d\n", ret);
}

static ssize_t power_on_error_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!sysfs_streq(buf, "0"))
		return -EINVAL;

	ret = spi_mram_power_on_error(dev_to_access(dev), true);
	if (ret < 0)
		return ret;
	if (ret)
		return -EIO;

	return count;
}
static DEVICE_ATTR_RW(power_on_error);

static ssize_t write_verify_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", spi_mram_get_write_verify(&dev_to_mram(dev)->array));
}

static ssize_t write_verify_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	bool on;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	ret = kstrtobool(buf, &on);
	if (ret)
		return ret;
	spi_mram_set_write_verify(&dev_to_mram(dev)->array, on);

	return count;
}
static DEVICE_ATTR_RW(write_verify);

/**
 * struct spi_mram_setting_attr - a file that shows a setting
 * @attr: the file
 * @id: the setting
 * @persistent: its persistent value, not the one in force
 */
struct spi_mram_setting_attr {
	struct device_attribute attr;
	u32 id;
	bool persistent;
};

static struct spi_mram_setting spi_mram_attr_setting(struct device_attribute *attr)
{
	struct spi_mram_setting_attr *file = container_of(attr, typeof(*file), attr);

	return (struct spi_mram_setting) {
		.flags = file->persistent ? SPI_MRAM_SETTING_PERSISTENT : 0,
		.id = file->id,
	};
}

static ssize_t spi_mram_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct spi_mram_setting setting = spi_mram_attr_setting(attr);
	int ret;

	ret = spi_mram_get_setting(dev_to_access(dev), &setting);
	if (ret)
		return ret;

	return sysfs_emit(buf, setting.id == SPI_MRAM_SET_SCRATCH ? "%08x\n" : "%u\n",
			  setting.value);
}

static ssize_t spi_mram_setting_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct spi_mram_setting setting = spi_mram_attr_setting(attr);
	bool hex = setting.id == SPI_MRAM_SET_SCRATCH;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (hex && strspn(buf, "0123456789abcdefABCDEF") != 8)
		return -EINVAL;

	ret = kstrtou32(buf, hex ? 16 : 10, &setting.value);
	if (ret)
		return ret;

	ret = spi_mram_set_setting(dev_to_access(dev), &setting);
	if (ret)
		return ret;

	return count;
}

#define SPI_MRAM_SETTING_ATTR(name, ...)						\
	static struct spi_mram_setting_attr setting_##name = {				\
		__ATTR(name, 0644, spi_mram_setting_show, spi_mram_setting_store),	\
		__VA_ARGS__								\
	}

SPI_MRAM_SETTING_ATTR(drive_strength_ohms, SPI_MRAM_SET_DRIVE_STRENGTH);
SPI_MRAM_SETTING_ATTR(strobe_delay_ps, SPI_MRAM_SET_STROBE_DELAY);
SPI_MRAM_SETTING_ATTR(scratch, SPI_MRAM_SET_SCRATCH, true);
SPI_MRAM_SETTING_ATTR(serial_number_lock, SPI_MRAM_SET_SERIAL_LOCK, true);

static ssize_t spi_mram_emit_number(struct device *dev, enum spi_mram_number which, char *buf)
{
	u8 number[SPI_MRAM_NUMBER_LEN];
	int ret;

	ret = spi_mram_read_number(dev_to_access(dev), which, number);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%*phN\n", SPI_MRAM_NUMBER_LEN, number);
}

static ssize_t unique_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return spi_mram_emit_number(dev, SPI_MRAM_UNIQUE_ID, buf);
}
static DEVICE_ATTR_RO(unique_id);

static ssize_t serial_number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return spi_mram_emit_number(dev, SPI_MRAM_SERIAL_NUMBER, buf);
}

static ssize_t serial_number_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	u8 number[SPI_MRAM_NUMBER_LEN];
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (count < 2 * sizeof(number) || !sysfs_streq(buf + 2 * sizeof(number), "") ||
	    hex2bin(number, buf, sizeof(number)))
		return -EINVAL;

	ret = spi_mram_write_serial(dev_to_access(dev), number);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(serial_number);

static struct spi_mram_grade dev_to_grade(struct device *dev)
{
	const struct spi_mram_chip *chip = dev_to_chip(dev);

	return chip->family->identity->grade(chip->id);
}

static ssize_t voltage_mv_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_grade(dev).millivolts);
}
static DEVICE_ATTR_RO(voltage_mv);

static ssize_t temperature_grade_c_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_grade(dev).celsius);
}
static DEVICE_ATTR_RO(temperature_grade_c);

static ssize_t speed_grade_mhz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_grade(dev).mhz);
}
static DEVICE_ATTR_RO(speed_grade_mhz);

static ssize_t bus_errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_chip(dev)->bus->errors));
}
static DEVICE_ATTR_RO(bus_errors);

static ssize_t timeouts_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_chip(dev)->bus->timeouts));
}
static DEVICE_ATTR_RO(timeouts);

static ssize_t write_errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_chip(dev)->write_errors));
}
static DEVICE_ATTR_RO(write_errors);

static ssize_t recoveries_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", spi_mram_count_recoveries(dev_to_access(dev)));
}
static DEVICE_ATTR_RO(recoveries);

static struct attribute *spi_mram_attrs[] = {
	&dev_attr_manufacturer.attr,
	&dev_attr_partname.attr,
	&dev_attr_jedec_id.attr,
	&dev_attr_read_protocol.attr,
	&dev_attr_write_protocol.attr,
	&dev_attr_requested_read_hz.attr,
	&dev_attr_requested_write_hz.attr,
	&dev_attr_read_clock_hz.attr,
	&dev_attr_write_clock_hz.attr,
	&dev_attr_read_dummy_cycles.attr,
	&dev_attr_held_back.attr,
	&dev_attr_dies.attr,
	&dev_attr_protected_range.attr,
	&dev_attr_protectable_ranges.attr,
	&dev_attr_volatile_ranges.attr,
	&dev_attr_hardware_write_protect.attr,
	&dev_attr_power_on_error.attr,
	&dev_attr_write_verify.attr,
	&dev_attr_unique_id.attr,
	&dev_attr_serial_number.attr,
	&dev_attr_voltage_mv.attr,
	&dev_attr_temperature_grade_c.attr,
	&dev_attr_speed_grade_mhz.attr,
	&setting_drive_strength_ohms.attr.attr,
	&setting_strobe_delay_ps.attr.attr,
	&setting_scratch.attr.attr,
	&setting_serial_number_lock.attr.attr,
	&dev_attr_bus_errors.attr,
	&dev_attr_timeouts.attr,
	&dev_attr_write_errors.attr,
	&dev_attr_recoveries.attr,
	NULL
};

static umode_t spi_mram_attr_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct device_attribute *file = container_of(attr, struct device_attribute, attr);
	const struct spi_mram_chip *chip = dev_to_chip(kobj_to_dev(kobj));
	struct spi_mram_setting setting;

	if (file == &dev_attr_power_on_error && !chip->config->power_on_error)
		return 0;
	if (file == &dev_attr_protected_range || file == &dev_attr_protectable_ranges ||
	    file == &dev_attr_volatile_ranges || file == &dev_attr_hardware_write_protect)
		return chip->family->protect ? attr->mode : 0;
	if (file == &dev_attr_unique_id || file == &dev_attr_serial_number ||
	    file == &dev_attr_voltage_mv || file == &dev_attr_temperature_grade_c ||
	    file == &dev_attr_speed_grade_mhz)
		return chip->family->identity ? attr->mode : 0;
	if (file->show != spi_mram_setting_show)
		return attr->mode;

	setting = spi_mram_attr_setting(file);
	if (!spi_mram_has_setting(chip, setting.id))
		return 0;

	/* A file that is for temporary changes makes no lasting ones. */
	if (!setting.flags && chip->config->persistent_only & BIT_ULL(setting.id))
		return 0444;

	return attr->mode;
}

static const struct attribute_group spi_mram_group = {
	.name = "spi-mram",
	.attrs = spi_mram_attrs,
	.is_visible = spi_mram_attr_mode,
};

const struct attribute_group *spi_mram_groups[] = {
	&spi_mram_group,
	NULL
};
