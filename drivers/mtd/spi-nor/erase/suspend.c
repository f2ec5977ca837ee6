// SPDX-License-Identifier: GPL-2.0
/*
 * Reading during an erase.
 *
 * The erasing task drops the chip lock while it waits. A reader then suspends the erase, and
 * leaves it so for the readers that follow. Whoever finds that it has been held up for long
 * enough resumes it, so it ends under any load.
 */

#include <linux/capability.h>
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/property.h>

#include "../groups/groups.h"
#include "../recovery/access.h"
#include "suspend.h"

/* How long readers may keep an erase suspended, and one of them the bus */
#define SPI_NOR_SUSPENDED_US	300
#define SPI_NOR_READER_US	200

/* A reader may take this much, however slow the bus is. */
#define SPI_NOR_READER_MIN_LEN	64U

/* What a sleep that has to be short may overrun */
#define SPI_NOR_SLEEP_SLACK_US	20

/**
 * struct spi_nor_erase_suspend - the erase in progress, under the chip lock
 * @ops: the part's operations
 * @enabled: readers may suspend an erase; otherwise they wait for it
 * @range: what the command in progress erases, or an empty range
 * @suspended: a reader has suspended it
 * @since: when it was last started, suspended or resumed
 */
struct spi_nor_erase_suspend {
	const struct spi_nor_suspend_ops *ops;
	bool enabled;
	struct mtd_range range;
	bool suspended;
	ktime_t since;
};

bool spi_nor_is_erasing(struct spi_nor *nor)
{
	return nor->params->erase_suspend->range.len;
}

bool spi_nor_erase_is_suspended(struct spi_nor *nor)
{
	return nor->params->erase_suspend->suspended;
}

/* For a part's setup: the flash may have been reset, so nothing is known of an erase. */
void spi_nor_forget_erase(struct spi_nor *nor)
{
	struct spi_nor_erase_suspend *erase = nor->params->erase_suspend;

	erase->range.len = 0;
	erase->suspended = false;
}

/* Resume what the flash has suspended, and give it the time that it needs to get on. */
int spi_nor_resume_erase(struct spi_nor *nor)
{
	struct spi_nor_erase_suspend *erase = nor->params->erase_suspend;
	const struct spi_nor_suspend_ops *ops = erase->ops;
	int ret;

	ret = spi_nor_send_opcode(nor, ops->resume_opcode);
	erase->suspended = false;
	erase->since = ktime_get();
	usleep_range(ops->min_run_us, ops->min_run_us + SPI_NOR_SLEEP_SLACK_US);

	return ret;
}

static int spi_nor_suspend_erase(struct spi_nor *nor)
{
	struct spi_nor_erase_suspend *erase = nor->params->erase_suspend;
	const struct spi_nor_suspend_ops *ops = erase->ops;
	s64 early_us = ops->min_run_us - ktime_us_delta(ktime_get(), erase->since);
	int ret;

	if (early_us > 0)
		usleep_range(early_us, early_us + SPI_NOR_SLEEP_SLACK_US);

	ret = spi_nor_send_opcode(nor, ops->suspend_opcode);
	if (ret)
		return ret;
	udelay(ops->suspend_us);

	ret = spi_nor_poll_idle(nor, 0, 0, ops->suspend_us);
	if (ret)
		return ret;

	ret = ops->is_suspended(nor);
	if (ret < 0)
		return ret;

	/* If it is idle but not suspended, the erase was done before the command came. */
	erase->suspended = ret;
	if (!erase->suspended)
		erase->range.len = 0;
	erase->since = ktime_get();

	return 0;
}

/* Return how much the bus moves in the time that one reader gets. */
static u32 spi_nor_reader_len(struct spi_nor *nor)
{
	u32 lanes = spi_nor_get_protocol_data_nbits(nor->read_proto);
	u32 bytes_per_us = spi_nor_hz(nor) / HZ_PER_MHZ * lanes / BITS_PER_BYTE;

	return max(bytes_per_us * SPI_NOR_READER_US, SPI_NOR_READER_MIN_LEN);
}

static int spi_nor_suspend_for_read(struct spi_nor *nor, u32 addr, u32 len)
{
	struct spi_nor_erase_suspend *erase = nor->params->erase_suspend;
	struct mtd_range first_byte = { addr, 1 };
	int ret;

	if (!erase->range.len)
		return len;

	/* What is being erased cannot be read. So a chip erase is never suspended. */
	if (!erase->enabled || mtd_range_overlap(erase->range, first_byte)) {
		spi_nor_pause(nor, USEC_PER_MSEC);
		return 0;
	}

	if (erase->suspended && ktime_us_delta(ktime_get(), erase->since) > SPI_NOR_SUSPENDED_US) {
		ret = spi_nor_resume_erase(nor);
		if (ret)
			return ret;
	}

	if (!erase->suspended) {
		ret = spi_nor_suspend_erase(nor);
		if (ret)
			return ret;
	}

	if (addr < erase->range.start)
		len = min(len, erase->range.start - addr);

	return min(len, spi_nor_reader_len(nor));
}

static int spi_nor_poll_erase(struct spi_nor *nor, const struct spi_nor_eraser *eraser)
{
	struct spi_nor_erase_suspend *erase = nor->params->erase_suspend;
	u32 every_us = min_t(u32, eraser->typical_us / 256, USEC_PER_MSEC);
	u32 polls;
	int ret;

	/* Counting polls, not time, allows for any time spent suspended. */
	for (polls = 0; polls < 4 * (eraser->max_us / every_us); polls++) {
		ret = spi_nor_yield(nor, every_us);
		if (ret || !erase->range.len)
			return ret;

		if (erase->suspended) {
			ret = spi_nor_resume_erase(nor);
			if (ret)
				return ret;
		}

		ret = spi_nor_is_busy(nor);
		if (ret < 0)
			return ret;
		if (ret)
			continue;

		/* Idle may also mean that the flash has missed a resume. */
		ret = erase->ops->is_suspended(nor);
		if (ret > 0)
			return -EPROTO;

		return ret;
	}

	dev_err_ratelimited(nor->dev, "the chip stays busy; check its supply\n");

	return -ETIMEDOUT;
}

/* Wait for an erase that the flash has just begun at @addr, and let readers suspend it. */
int spi_nor_wait_for_erase(struct spi_nor *nor, const struct spi_nor_eraser *eraser, u32 addr)
{
	struct spi_nor_erase_suspend *erase = nor->params->erase_suspend;
	int ret;

	erase->range = (struct mtd_range) { addr, eraser->size };
	erase->since = ktime_get();
	ret = spi_nor_poll_erase(nor, eraser);
	erase->range.len = 0;

	return ret;
}

/* Comes between spi_nor_recovery_init() and spi_nor_recovery_start(). */
int spi_nor_erase_suspend_init(struct spi_nor *nor, const struct spi_nor_suspend_ops *ops)
{
	struct spi_nor_erase_suspend *erase;

	erase = devm_kzalloc(nor->dev, sizeof(*erase), GFP_KERNEL);
	if (!erase)
		return -ENOMEM;

	erase->ops = ops;
	erase->enabled = !spi_nor_keeps_bootable(nor) &&
			 !device_property_read_bool(nor->dev, "no-erase-suspend");
	nor->params->erase_suspend = erase;
	nor->params->hooks.prepare_read = spi_nor_suspend_for_read;

	return 0;
}

static const char *const spi_nor_off_on[] = { "off", "on" };

static ssize_t erase_suspend_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int ret;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = sysfs_emit(buf, "%s\n", spi_nor_off_on[nor->params->erase_suspend->enabled]);

	return spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
}

static int spi_nor_enable_erase_suspend(struct spi_nor *nor, bool on)
{
	/* A boot ROM would find the erase suspended, and its block unreadable. */
	if (on && spi_nor_keeps_bootable(nor))
		return -EOPNOTSUPP;

	nor->params->erase_suspend->enabled = on;

	return 0;
}

static ssize_t erase_suspend_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	int on = sysfs_match_string(spi_nor_off_on, buf);
	struct spi_nor *nor = dev_to_spi_nor(dev);
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (on < 0)
		return -EINVAL;

	ret = spi_nor_access_begin(nor, SPI_NOR_ACCESS_EXCLUSIVE);
	if (!ret)
		ret = spi_nor_enable_erase_suspend(nor, on);
	ret = spi_nor_access_end_no_check(nor, SPI_NOR_ACCESS_EXCLUSIVE, ret);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(erase_suspend);

static struct attribute *spi_nor_erase_suspend_attrs[] = {
	&dev_attr_erase_suspend.attr,
	NULL
};

const struct attribute_group spi_nor_erase_suspend_group = {
	.name = SPI_NOR_GROUP_NAME,
	.attrs = spi_nor_erase_suspend_attrs,
};
