// SPDX-License-Identifier: GPL-2.0
/* Managed parts: their files in the core's sysfs folder. */

#include <linux/capability.h>
#include <linux/cleanup.h>

#include "managed.h"

static ssize_t protected_range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mnor *m = dev_to_mnor(dev);
	int ret;

	ret = mnor_begin(m);
	if (!ret)
		ret = mtd_range_emit(buf, 0, m->protected);

	return mnor_end(m, ret);
}

static ssize_t protected_range_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct mnor *m = dev_to_mnor(dev);
	struct mtd_range range;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	ret = mtd_range_parse(buf, &range);
	if (ret)
		return ret;

	ret = mnor_begin(m);
	if (!ret)
		ret = mnor_protect(m, range);
	ret = mnor_end(m, ret);
	if (ret)
		return ret;

	return count;
}

static ssize_t protectable_ranges_show(struct device *dev, struct device_attribute *attr,
				       char *buf)
{
	struct mnor *m = dev_to_mnor(dev);
	struct mtd_range range;
	int level, len = 0;

	for (level = 0; level < m->ops->nr_levels; level++) {
		range = m->ops->level_range(m->nor.mtd.size, level);
		if (range.len && mnor_level(m, range) == level)
			len += mtd_range_emit(buf, len, range);
	}

	return len;
}

static ssize_t unique_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mnor *m = dev_to_mnor(dev);
	u8 id[MNOR_UNIQUE_ID_LEN];
	int ret;

	ret = mnor_begin(m);
	if (!ret)
		ret = m->ops->unique_id(m, id);
	ret = mnor_end(m, ret);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%*phN\n", (int)sizeof(id), id);
}

static ssize_t held_back_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mnor *m = dev_to_mnor(dev);

	guard(mutex)(&m->lock);

	return mnor_emit_held_back(m, buf);
}

static const char *const mnor_values[][4] = {
	[MNOR_GUARD] = { "none", "wp", "lock-down", "permanent" },
	[MNOR_DRIVE_STRENGTH] = { "100", "75", "50", "25" },
	[MNOR_PIN_FUNCTION] = { "hold", "reset" },
	[MNOR_ERASE_SUSPEND] = { "off", "on" },
	[MNOR_STORED_QUAD_ENABLE] = { "off", "on" },
	[MNOR_STORED_DRIVE_STRENGTH] = { "100", "75", "50", "25" },
	[MNOR_STORED_PIN_FUNCTION] = { "hold", "reset" },
};

static ssize_t setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum mnor_setting setting = attr - mnor_attrs;
	struct mnor *m = dev_to_mnor(dev);
	int ret;

	ret = mnor_begin(m);
	if (!ret)
		ret = m->ops->get(m, setting);
	ret = mnor_end(m, ret);
	if (ret == -ENODATA)
		return sysfs_emit(buf, "unknown\n");
	if (ret < 0)
		return ret;

	return sysfs_emit(buf, "%s\n", mnor_values[setting][ret]);
}

/* A stored setting can keep a board from booting, so the word "confirm" has to follow it. */
static int mnor_parse_setting(enum mnor_setting setting, const char *buf)
{
	char word[sizeof("reset")];
	size_t len;

	if (setting < MNOR_STORED_QUAD_ENABLE)
		return sysfs_match_string(mnor_values[setting], buf);

	len = strcspn(buf, " ");
	if (len >= sizeof(word) || !sysfs_streq(buf + len, " confirm"))
		return -EINVAL;
	strscpy(word, buf, len + 1);

	return match_string(mnor_values[setting], ARRAY_SIZE(mnor_values[setting]), word);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	enum mnor_setting setting = attr - mnor_attrs;
	int value = mnor_parse_setting(setting, buf);
	struct mnor *m = dev_to_mnor(dev);
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (value < 0 || (setting == MNOR_GUARD && value == MNOR_GUARD_PERMANENT))
		return -EINVAL;

	if (setting == MNOR_GUARD && value == MNOR_GUARD_WP && m->no_wp) {
		dev_err_ratelimited(dev, "with no-wp, the write protect pin could freeze the protection for good\n");
		return -EOPNOTSUPP;
	}

	ret = mnor_begin(m);
	if (!ret)
		ret = m->ops->set(m, setting, value);
	ret = mnor_end(m, ret);
	if (ret)
		return ret;

	return count;
}

#define MNOR_SETTING_ATTR(_name)	__ATTR(_name, 0644, setting_show, setting_store)

struct device_attribute mnor_attrs[] = {
	[MNOR_GUARD] = MNOR_SETTING_ATTR(status_register_protection),
	[MNOR_DRIVE_STRENGTH] = MNOR_SETTING_ATTR(drive_strength_percent),
	[MNOR_PIN_FUNCTION] = MNOR_SETTING_ATTR(hold_reset_pin),
	[MNOR_ERASE_SUSPEND] = MNOR_SETTING_ATTR(erase_suspend),
	[MNOR_STORED_QUAD_ENABLE] = MNOR_SETTING_ATTR(stored_quad_enable),
	[MNOR_STORED_DRIVE_STRENGTH] = MNOR_SETTING_ATTR(stored_drive_strength_percent),
	[MNOR_STORED_PIN_FUNCTION] = MNOR_SETTING_ATTR(stored_hold_reset_pin),
	__ATTR_RW(protected_range),
	__ATTR_RO(protectable_ranges),
	__ATTR_RO(unique_id),
	__ATTR_RO(held_back),
};

/* Return the mode of a file in the folder: 0 for one of these that @nor lacks. */
umode_t mnor_attr_mode(struct spi_nor *nor, const struct attribute *attr)
{
	const struct mnor_ops *ops = to_mnor(nor)->ops;
	const struct device_attribute *own;

	for (own = mnor_attrs; own < mnor_attrs + ARRAY_SIZE(mnor_attrs); own++) {
		if (attr != &own->attr)
			continue;

		if (!ops || (own->show == unique_id_show && !ops->unique_id) ||
		    (own->show == setting_show && !(ops->settings & BIT(own - mnor_attrs))))
			return 0;
	}

	return attr->mode;
}
