// SPDX-License-Identifier: GPL-2.0
/*
 * Block protection in sysfs. An access begins by reading the status registers, and the part
 * reads back any change, so none of these needs a closing check.
 */

#include <linux/capability.h>

#include "../groups/groups.h"
#include "../recovery/access.h"
#include "protect.h"

static ssize_t protected_range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int ret;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = mtd_range_emit(buf, 0, spi_nor_protected_range(nor));

	return spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
}

static ssize_t protected_range_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);
	struct mtd_range range, may_free = { 0, nor->mtd.size };
	char text[64], *second = text;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	if (strscpy(text, buf, sizeof(text)) < 0 || mtd_range_parse(strsep(&second, ","), &range))
		return -EINVAL;
	if (second && mtd_range_parse(second, &may_free))
		return -EINVAL;
	if ((u64)may_free.start + may_free.len > nor->mtd.size)
		return -EINVAL;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = spi_nor_protect(nor, range, may_free);
	ret = spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(protected_range);

static ssize_t protectable_ranges_show(struct device *dev, struct device_attribute *attr,
				       char *buf)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);

	return mtd_range_table_emit(&spi_nor_protection_ops(nor)->table, nor->mtd.size, buf);
}
static DEVICE_ATTR_RO(protectable_ranges);

static ssize_t volatile_ranges_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int ret;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = spi_nor_emit_volatile_locks(nor, buf);

	return spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
}
static DEVICE_ATTR_RO(volatile_ranges);

static const char *const spi_nor_guard_names[] = {
	[SPI_NOR_GUARD_NONE] = "none",
	[SPI_NOR_GUARD_WP] = "wp",
	[SPI_NOR_GUARD_LOCK_DOWN] = "lock-down",
	[SPI_NOR_GUARD_PERMANENT] = "permanent",
};

static ssize_t status_register_protection_show(struct device *dev, struct device_attribute *attr,
					       char *buf)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int ret;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = spi_nor_protection_ops(nor)->get_guard(nor);
	ret = spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
	if (ret < 0)
		return ret;

	return sysfs_emit(buf, "%s\n", spi_nor_guard_names[ret]);
}

static ssize_t status_register_protection_store(struct device *dev, struct device_attribute *attr,
						const char *buf, size_t count)
{
	int guard = sysfs_match_string(spi_nor_guard_names, buf);
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (guard < 0 || guard == SPI_NOR_GUARD_PERMANENT)
		return -EINVAL;

	if (guard == SPI_NOR_GUARD_WP && spi_nor_has_no_wp(nor)) {
		dev_err_ratelimited(dev, "/WP is held low or not wired, so its guard could freeze the protection for good\n");
		return -EOPNOTSUPP;
	}

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = spi_nor_protection_ops(nor)->set_guard(nor, guard);
	ret = spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(status_register_protection);

static struct attribute *spi_nor_protection_attrs[] = {
	&dev_attr_protected_range.attr,
	&dev_attr_protectable_ranges.attr,
	&dev_attr_volatile_ranges.attr,
	&dev_attr_status_register_protection.attr,
	NULL
};

const struct attribute_group spi_nor_protection_group = {
	.name = SPI_NOR_GROUP_NAME,
	.attrs = spi_nor_protection_attrs,
};
