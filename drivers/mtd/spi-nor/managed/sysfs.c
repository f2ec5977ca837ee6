// SPDX-License-Identifier: GPL-2.0
/* Managed parts: their files in the core's sysfs folder. */

#include <linux/capability.h>
#include <linux/cleanup.h>

#include "managed.h"

static ssize_t protected_range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mnor *m = dev_to_mnor(dev);

	return mnor_end(m, mnor_begin(m) ?: mtd_range_emit(buf, 0, m->protected));
}

static ssize_t protected_range_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct mnor *m = dev_to_mnor(dev);
	struct mtd_range range;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	return mtd_range_parse(buf, &range) ?:
	       mnor_end(m, mnor_begin(m) ?: mnor_protect(m, range)) ?: count;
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

	return mnor_end(m, mnor_begin(m) ?: m->ops->unique_id(m, id) ?: m->ops->check(m, false)) ?:
	       sysfs_emit(buf, "%*phN\n", (int)sizeof(id), id);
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
};

static ssize_t setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum mnor_setting setting = attr - mnor_attrs;
	struct mnor *m = dev_to_mnor(dev);
	int value = mnor_end(m, mnor_begin(m) ?: m->ops->get(m, setting));

	return value < 0 ? value : sysfs_emit(buf, "%s\n", mnor_values[setting][value]);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	enum mnor_setting setting = attr - mnor_attrs;
	int value = sysfs_match_string(mnor_values[setting], buf);
	struct mnor *m = dev_to_mnor(dev);

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (value < 0 || (setting == MNOR_GUARD && value == MNOR_GUARD_PERMANENT))
		return -EINVAL;

	return mnor_end(m, mnor_begin(m) ?: m->ops->set(m, setting, value)) ?: count;
}

struct device_attribute mnor_attrs[] = {
	[MNOR_GUARD] = __ATTR(status_register_protection, 0644, setting_show, setting_store),
	[MNOR_DRIVE_STRENGTH] = __ATTR(drive_strength_percent, 0644, setting_show, setting_store),
	[MNOR_PIN_FUNCTION] = __ATTR(hold_reset_pin, 0644, setting_show, setting_store),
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
