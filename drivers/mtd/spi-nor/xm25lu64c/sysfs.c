// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: the status bits that have files of their own in sysfs. */

#include <linux/capability.h>

#include "../groups/groups.h"
#include "../recovery/access.h"
#include "xmc.h"

#define XMC_MAX_CHOICES		4

/**
 * struct xmc_setting - a field of the status registers
 * @attr: its file
 * @mask: its bits
 * @names: the name of each of its values
 * @stored: the file shows what the field is after a reset, rather than what is in force
 * @set: changes it, and reads it back
 */
struct xmc_setting {
	struct device_attribute attr;
	u32 mask;
	const char *const *names;
	bool stored;
	int (*set)(struct spi_nor *nor, u32 mask, u32 value);
};

static const char *const xmc_strengths[XMC_MAX_CHOICES] = { "100", "75", "50", "25" };
static const char *const xmc_pin_functions[XMC_MAX_CHOICES] = { "hold", "reset" };
static const char *const xmc_off_on[XMC_MAX_CHOICES] = { "off", "on" };

static int xmc_get_setting(struct spi_nor *nor, const struct xmc_setting *setting)
{
	struct xmc *chip = nor->params->part_data;
	u32 status = setting->stored ? chip->stored : chip->status;

	if (setting->stored && !chip->stored_is_known)
		return -ENODATA;

	return (status & setting->mask) >> __ffs(setting->mask);
}

static ssize_t xmc_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct xmc_setting *setting = container_of(attr, struct xmc_setting, attr);
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int ret;

	/* The opening check compares the status registers with what is known of them. */
	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = xmc_get_setting(nor, setting);
	ret = spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
	if (ret == -ENODATA)
		return sysfs_emit(buf, "unknown\n");
	if (ret < 0)
		return ret;

	return sysfs_emit(buf, "%s\n", setting->names[ret]);
}

/* A stored setting can keep a board from booting, so the word "confirm" has to follow it. */
static int xmc_parse_setting(const struct xmc_setting *setting, const char *buf)
{
	char word[sizeof("reset")];
	size_t len;

	if (!setting->stored)
		return __sysfs_match_string(setting->names, XMC_MAX_CHOICES, buf);

	len = strcspn(buf, " ");
	if (len >= sizeof(word) || !sysfs_streq(buf + len, " confirm"))
		return -EINVAL;
	strscpy(word, buf, len + 1);

	return match_string(setting->names, XMC_MAX_CHOICES, word);
}

static ssize_t xmc_setting_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	const struct xmc_setting *setting = container_of(attr, struct xmc_setting, attr);
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int value, ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	value = xmc_parse_setting(setting, buf);
	if (value < 0)
		return -EINVAL;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = setting->set(nor, setting->mask, value << __ffs(setting->mask));
	ret = spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
	if (ret)
		return ret;

	return count;
}

#define XMC_SETTING(name, ...)								\
	static struct xmc_setting xmc_##name = {					\
		__ATTR(name, 0644, xmc_setting_show, xmc_setting_store), __VA_ARGS__	\
	}

XMC_SETTING(drive_strength_percent, XMC_DRV, xmc_strengths, false, xmc_set_volatile);
XMC_SETTING(hold_reset_pin, XMC_HOLD_RST, xmc_pin_functions, false, xmc_set_volatile);
XMC_SETTING(stored_quad_enable, XMC_QE, xmc_off_on, true, xmc_set_stored_quad);
XMC_SETTING(stored_drive_strength_percent, XMC_DRV, xmc_strengths, true, xmc_set_stored);
XMC_SETTING(stored_hold_reset_pin, XMC_HOLD_RST, xmc_pin_functions, true, xmc_set_stored);

static struct attribute *xmc_settings_attrs[] = {
	&xmc_drive_strength_percent.attr.attr,
	&xmc_hold_reset_pin.attr.attr,
	&xmc_stored_quad_enable.attr.attr,
	&xmc_stored_drive_strength_percent.attr.attr,
	&xmc_stored_hold_reset_pin.attr.attr,
	NULL
};

const struct attribute_group xmc_settings_group = {
	.name = SPI_NOR_GROUP_NAME,
	.attrs = xmc_settings_attrs,
};
