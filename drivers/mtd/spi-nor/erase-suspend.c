// SPDX-License-Identifier: GPL-2.0
/*
 * Reading during an erase.
 *
 * A task that waits for an erase command drops &spi_nor.lock between its polls. A reader then
 * suspends the erase, and the next poll resumes it. Any other user of the flash waits for the
 * command in the same way, and goes ahead once it has ended.
 */

#include <linux/capability.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/property.h>

#include "bus.h"
#include "core.h"

#define SPI_NOR_ERASE_POLL_US	200
#define SPI_NOR_SLACK_US	20

/* Let a reader have the flash, if it wants bytes that are not being erased. */
bool spi_nor_suspend_erase(struct spi_nor *nor, u32 from, size_t len)
{
	struct spi_nor_erase_suspend *erase = &nor->params->erase_suspend;

	if (!erase->range.len || !erase->enabled || nor->params->recovery.lost ||
	    mtd_range_overlap(erase->range, (struct mtd_range) { from, len }))
		return false;

	/* A flash that has just finished ignores the suspend, and later the resume. */
	if (!erase->suspended) {
		erase->suspended = true;
		if (spi_nor_send_opcode(nor, erase->info->suspend_opcode))
			nor->params->recovery.lost = true;
		udelay(erase->info->suspend_us);
		if (spi_nor_sr_ready(nor) <= 0)
			nor->params->recovery.lost = true;
	}

	return !nor->params->recovery.lost;
}

static void spi_nor_sleep_unlocked(struct spi_nor *nor, u32 us)
{
	mutex_unlock(&nor->lock);
	usleep_range(us, us + SPI_NOR_SLACK_US);
	mutex_lock(&nor->lock);
}

/* Keep the lock meanwhile, so that an erase gets on however many readers there are. */
static void spi_nor_let_erase_run(struct spi_nor *nor)
{
	u32 us = nor->params->erase_suspend.info->min_run_us;

	usleep_range(us, us + SPI_NOR_SLACK_US);
}

/* Return 1 if the erase command has ended, 0 if it is running, or a negative error code. */
static int spi_nor_poll_erase(struct spi_nor *nor)
{
	struct spi_nor_erase_suspend *erase = &nor->params->erase_suspend;
	int ret;

	if (erase->suspended) {
		erase->suspended = false;
		ret = spi_nor_send_opcode(nor, erase->info->resume_opcode);
		spi_nor_let_erase_run(nor);
		if (ret)
			return ret;
	}

	return spi_nor_sr_ready(nor);
}

/* Wait until no erase command is in progress. After an error, the flash has to be found again. */
int spi_nor_finish_erase(struct spi_nor *nor)
{
	struct spi_nor_erase_suspend *erase = &nor->params->erase_suspend;
	unsigned int polls = 0;
	int ret;

	while (erase->range.len) {
		ret = spi_nor_poll_erase(nor);

		/* Counting polls, not time, allows for any time that the erase is suspended. */
		if (!ret && ++polls * SPI_NOR_ERASE_POLL_US > nor->params->busy_ms * USEC_PER_MSEC)
			ret = -ETIMEDOUT;
		if (ret) {
			erase->range.len = 0;
			return spi_nor_note_error(nor, min(ret, 0));
		}

		spi_nor_sleep_unlocked(nor, SPI_NOR_ERASE_POLL_US);
	}

	return 0;
}

/* After a shutdown the caller may be pstore, which cannot sleep. */
static bool spi_nor_shares_erases(struct spi_nor *nor)
{
	return nor->params->erase_suspend.info && !nor->params->recovery.handed_back;
}

static int spi_nor_pause_erase(struct spi_nor *nor, u32 us)
{
	int ret;

	spi_nor_sleep_unlocked(nor, us);
	ret = spi_nor_prepare(nor);
	if (ret)
		return ret;

	/* If the system has shut down meanwhile, the boot ROM must not find the flash busy. */
	return nor->params->recovery.handed_back ? -ENODEV : 0;
}

/* Between two steps of an erase, let other tasks have the flash for a time. */
int spi_nor_yield_erase(struct spi_nor *nor, u32 us)
{
	return spi_nor_shares_erases(nor) ? spi_nor_pause_erase(nor, us) : 0;
}

/* Wait for the erase command that has just been sent. */
int spi_nor_wait_till_erased(struct spi_nor *nor, u32 addr, u32 len)
{
	int ret;

	if (!spi_nor_shares_erases(nor))
		return spi_nor_wait_till_ready(nor);

	nor->params->erase_suspend.range = (struct mtd_range) { addr, len };
	spi_nor_let_erase_run(nor);

	ret = spi_nor_finish_erase(nor);
	if (ret)
		return ret;

	/* The pause is long enough for a task that waits too to come before the next command. */
	return spi_nor_pause_erase(nor, SPI_NOR_ERASE_POLL_US);
}

/* For a post_scan fixup, after spi_nor_bus_attach(). The flash has to have recovery too. */
void spi_nor_erase_suspend_init(struct spi_nor *nor, const struct spi_nor_suspend_info *info)
{
	struct spi_nor_erase_suspend *erase = &nor->params->erase_suspend;

	erase->info = info;
	erase->enabled = !nor->params->bus->keep_bootable &&
			 !device_property_read_bool(nor->dev, "no-erase-suspend");
}

static const char *const spi_nor_off_on[] = { "off", "on" };

static ssize_t erase_suspend_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	bool enabled = dev_to_spi_nor(dev)->params->erase_suspend.enabled;

	return sysfs_emit(buf, "%s\n", spi_nor_off_on[enabled]);
}

static ssize_t erase_suspend_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	int on = sysfs_match_string(spi_nor_off_on, buf);
	struct spi_nor *nor = dev_to_spi_nor(dev);

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (on < 0)
		return -EINVAL;
	/* A boot ROM would find the erase suspended, and its block unreadable. */
	if (on && nor->params->bus->keep_bootable)
		return -EOPNOTSUPP;

	guard(mutex)(&nor->lock);
	nor->params->erase_suspend.enabled = on;

	return count;
}
static DEVICE_ATTR_RW(erase_suspend);

static struct attribute *spi_nor_erase_suspend_attrs[] = {
	&dev_attr_erase_suspend.attr,
	NULL
};

const struct attribute_group spi_nor_erase_suspend_group = {
	.name = SPI_NOR_SYSFS_GROUP,
	.attrs = spi_nor_erase_suspend_attrs,
};
