// SPDX-License-Identifier: GPL-2.0
/*
 * The XMC XM25LU64C's status registers: block protection, its guards, and the settings in sysfs.
 *
 * Each bit has a volatile and a stored copy. Reads show only the volatile one, and a write
 * replaces a whole register. So to store one bit and no other, the flash is reset to make it
 * show its stored bits, and gets its volatile ones back afterwards.
 */

#include <linux/bitfield.h>
#include <linux/capability.h>
#include <linux/delay.h>

#include "bus.h"
#include "core.h"
#include "xmc.h"

#define XMC_RESET_US		28

/* A level is CMP above bits 6 to 2 of status register 1. */
#define XMC_LEVEL_BP		GENMASK(2, 0)
#define XMC_LEVEL_TB		BIT(3)
#define XMC_LEVEL_SEC		BIT(4)
#define XMC_LEVEL_CMP		BIT(5)
#define XMC_NR_LEVELS		64

static struct mtd_range xmc_nor_level_range(u32 size, unsigned int level)
{
	unsigned int bp = level & XMC_LEVEL_BP;
	bool bottom = level & XMC_LEVEL_TB;
	u32 len = 0;

	if (bp == XMC_LEVEL_BP)
		len = size;
	else if (bp && level & XMC_LEVEL_SEC)
		len = min(SZ_4K << (bp - 1), SZ_32K);
	else if (bp)
		len = size >> (XMC_LEVEL_BP - bp);

	if (level & XMC_LEVEL_CMP) {
		len = size - len;
		bottom = !bottom;
	}

	return (struct mtd_range) { bottom ? 0 : size - len, len };
}

static struct mtd_range xmc_nor_protected(struct spi_nor *nor, u32 status)
{
	unsigned int level = FIELD_GET(XMC_SEC_TB_BP, status);

	if (status & XMC_CMP)
		level |= XMC_LEVEL_CMP;

	return xmc_nor_level_range(nor->mtd.size, level);
}

/* Several levels protect the same range. */
static bool xmc_nor_protect_alike(struct spi_nor *nor, u32 status, u32 other)
{
	return mtd_range_same(xmc_nor_protected(nor, status), xmc_nor_protected(nor, other));
}

/* Can /WP or a lock-down keep the registers from being written? With QE, /WP is a data lane. */
static bool xmc_nor_is_guarded(u32 status)
{
	return status & XMC_SRP1 || (status & XMC_SRP0 && !(status & XMC_QE));
}

/* Return the writable status bits, -EBUSY, -EPROTO if no flash answers, or another error. */
int xmc_nor_read_status(struct spi_nor *nor)
{
	static const u8 opcodes[] = { SPINOR_OP_RDSR, SPINOR_OP_RDCR, XMC_OP_READ_SR3 };
	int i, ret, status = 0;

	for (i = 0; i < ARRAY_SIZE(opcodes); i++) {
		ret = spi_nor_read_byte(nor, opcodes[i]);
		if (ret < 0)
			return ret;
		status |= ret << (i * BITS_PER_BYTE);
	}

	/* A lane that nobody drives reads as all ones or as all zeros. */
	if ((status & XMC_SR2) == XMC_SR2)
		return -EPROTO;
	if (status & SR_WIP)
		return -EBUSY;

	return status ? status & XMC_WRITABLE : spi_nor_check_id(nor);
}

/* The same, for bits that will be written back, and so must not come from a failing supply. */
int xmc_nor_read_stable_status(struct spi_nor *nor)
{
	int status, again, ret;

	status = xmc_nor_read_status(nor);
	if (status < 0)
		return status;

	ret = spi_nor_check_id(nor);
	if (ret)
		return ret;

	again = xmc_nor_read_status(nor);

	return again < 0 || again == status ? again : -EPROTO;
}

/* Write register 3 if @change has bits of it, and otherwise the others. This may be ignored. */
static int xmc_nor_write_status(struct spi_nor *nor, u32 change, u32 status, bool store)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	u8 data[] = { status, FIELD_GET(XMC_SR2, status) };
	int ret;

	if (change & XMC_SR3) {
		cmd.opcode = XMC_OP_WRITE_SR3;
		data[0] = FIELD_GET(XMC_SR3, status);
	}

	/* With the write latch open, a volatile write whose 50h got lost would be stored. */
	if (store) {
		ret = spi_nor_write_enable(nor);
	} else {
		ret = spi_nor_write_disable(nor);
		if (ret)
			return ret;

		ret = spi_nor_send_opcode(nor, XMC_OP_VOLATILE_WRITE);
	}
	if (ret)
		return ret;

	spi_nor_assert_wp(nor, false);
	ret = spi_nor_exec(nor, cmd, 0, data, change & XMC_SR2 ? 2 : 1);
	if (!ret && store)
		ret = spi_nor_wait_till_ready(nor);
	spi_nor_assert_wp(nor, true);

	return ret;
}

/* Make a volatile write, if @change asks for one. Return the bits then in force, or an error. */
static int xmc_nor_apply_register(struct spi_nor *nor, u32 change, u32 status, u32 from)
{
	int ret;

	if (!change)
		return from;

	ret = xmc_nor_write_status(nor, change, status & ~(from & XMC_LB), false);
	if (ret)
		return ret;

	return xmc_nor_read_status(nor);
}

/**
 * xmc_nor_apply_status() - give the status bits other values until the next reset
 * @nor: the flash
 * @status: all writable bits
 *
 * Return: 0, or -EPERM if the registers are guarded; in both cases &xmc_nor.status has the bits
 * in force. Or another negative error code.
 */
int xmc_nor_apply_status(struct spi_nor *nor, u32 status)
{
	struct xmc_nor *chip = nor->params->priv;
	int from, now;
	u32 change;

	from = xmc_nor_read_stable_status(nor);
	if (from < 0)
		return from;

	/* A lock bit cannot be cleared, and a 0 leaves it as it is. */
	status |= from & XMC_LB;
	change = from ^ status;

	/* Register 3 has to be right first, since the others may guard it. */
	now = xmc_nor_apply_register(nor, change & XMC_SR3, status, from);
	if (now >= 0 && !((now ^ status) & XMC_SR3))
		now = xmc_nor_apply_register(nor, change & ~XMC_SR3, status, now);
	if (now < 0)
		return now;
	if (now != status && (now != from || !xmc_nor_is_guarded(now)))
		return -EPROTO;

	chip->status = now;
	nor->params->protection->range = xmc_nor_protected(nor, now);

	return now == status ? 0 : -EPERM;
}

/* Reset an idle flash, and make sure of it: a reset closes the write latch. */
int xmc_nor_reset(struct spi_nor *nor)
{
	int ret;

	ret = spi_nor_write_enable(nor);
	if (!ret)
		ret = spi_nor_send_opcode(nor, SPINOR_OP_SRSTEN);
	if (!ret)
		ret = spi_nor_send_opcode(nor, SPINOR_OP_SRST);
	udelay(XMC_RESET_US);
	if (ret)
		return ret;

	ret = spi_nor_read_byte(nor, SPINOR_OP_RDSR);
	if (ret < 0)
		return ret;

	return ret & SR_WEL ? -EPROTO : 0;
}

/**
 * struct xmc_nor_change - a change of stored status bits
 * @mask: the bits, all in register 3 or none; never SRP1
 * @value: what they are to be after a reset
 * @wanted: the new &xmc_nor.wanted
 * @may_free: the bytes that may lose their stored protection
 */
struct xmc_nor_change {
	u32 mask;
	u32 value;
	u32 wanted;
	struct mtd_range may_free;
};

static bool xmc_nor_is_stored(struct spi_nor *nor, const struct xmc_nor_change *change)
{
	struct xmc_nor *chip = nor->params->priv;

	if (!chip->stored_is_known)
		return false;
	if (change->mask & XMC_CMP)
		return xmc_nor_protect_alike(nor, chip->stored, change->value);

	return (chip->stored & change->mask) == change->value;
}

/* Return why a change would leave the stored protection weaker or more final than was meant. */
static const char *xmc_nor_why_unsafe(struct spi_nor *nor, const struct xmc_nor_change *change,
				      u32 from, u32 to)
{
	bool adds_guard = xmc_nor_is_guarded(to) && !xmc_nor_is_guarded(from);
	bool freezes = adds_guard || to & ~from & XMC_SRP0;
	struct mtd_range before = xmc_nor_protected(nor, from);
	struct mtd_range kept = mtd_range_intersect(before, xmc_nor_protected(nor, to));
	bool no_wp = nor->params->bus->no_wp;

	if (before.len - kept.len != mtd_range_overlap(before, change->may_free) -
				     mtd_range_overlap(kept, change->may_free))
		return "more protection is stored than is in force; write protected_range first";
	if (to & XMC_SRP0 && to & XMC_QE && !no_wp && to & ~from & (XMC_SRP0 | XMC_QE))
		return "a stored QE turns /WP off";
	if (no_wp && adds_guard)
		return "/WP is held low or not wired, and could freeze the protection for good";
	if (freezes && !xmc_nor_protect_alike(nor, to, change->wanted))
		return "the protected range is not stored; write it to protected_range first";
	if (freezes && change->wanted & ~to & XMC_LB)
		return "the lock of a security register is not stored, and would be lost";

	return NULL;
}

static int xmc_nor_refuse(struct spi_nor *nor, const char *why)
{
	dev_err_ratelimited(nor->dev, "not changing the stored status bits: %s\n", why);

	return -EOPNOTSUPP;
}

/* Write the stored bits of a flash that has just been reset, so that both copies are @from. */
static int xmc_nor_write_stored(struct spi_nor *nor, const struct xmc_nor_change *change, u32 from)
{
	u32 to = (from & ~change->mask) | change->value, differ = from ^ to;
	const char *why = xmc_nor_why_unsafe(nor, change, from, to);
	struct xmc_nor *chip = nor->params->priv;
	int ret = 0;

	if (why)
		return xmc_nor_refuse(nor, why);

	/* SRP0 may guard register 3 from here on. */
	if (!(differ & XMC_SR3))
		ret = xmc_nor_apply_status(nor, (from & ~XMC_SR3) | (change->wanted & XMC_SR3));
	if (ret)
		return ret;

	/* A write that fails may have happened all the same. SRP1 beside SRP0 would be for ever. */
	chip->stored_is_known = false;
	ret = xmc_nor_write_status(nor, differ, to & ~(XMC_SRP1 | (from & XMC_LB)), true);
	if (ret)
		return ret;

	ret = xmc_nor_read_stable_status(nor);
	if (ret < 0)
		return ret;
	if ((ret ^ to) & differ)
		return xmc_nor_is_guarded(ret) ? -EPERM : -EPROTO;

	chip->stored = to;
	chip->stored_is_known = true;

	return 0;
}

static int xmc_nor_reset_and_store(struct spi_nor *nor, const struct xmc_nor_change *change)
{
	struct xmc_nor *chip = nor->params->priv;
	int ret = 0;

	/* Guarded registers must not lose their volatile bits. Only a write shows /WP's level. */
	if (chip->status & XMC_SRP1)
		return -EPERM;
	if (xmc_nor_is_guarded(chip->status))
		ret = xmc_nor_apply_status(nor, chip->status & ~XMC_SRP0);
	if (ret)
		return ret;

	ret = xmc_nor_reset(nor);
	if (ret)
		return ret;

	ret = xmc_nor_read_stable_status(nor);
	if (ret < 0)
		return ret;

	chip->stored = ret;
	chip->stored_is_known = true;

	return xmc_nor_is_stored(nor, change) ? 0 : xmc_nor_write_stored(nor, change, ret);
}

static int xmc_nor_make_change(struct spi_nor *nor, const struct xmc_nor_change *change)
{
	struct xmc_nor *chip = nor->params->priv;
	int ret, restored;

	if (xmc_nor_is_stored(nor, change) && change->wanted == chip->wanted)
		return 0;

	ret = xmc_nor_reset_and_store(nor, change);
	if (ret == -EPERM)
		dev_err_ratelimited(nor->dev, "the status registers are protected; see status_register_protection\n");
	if (!ret) {
		/* These two decide whether four lanes can be used. */
		nor->params->recovery.reselect = (chip->wanted ^ change->wanted) &
						 (XMC_SRP0 | XMC_QE);
		chip->wanted = change->wanted;
	}

	restored = spi_nor_recover(nor);

	return ret ?: restored;
}

/* Change some status bits, now and for good. Return -EPERM if the registers are guarded. */
int xmc_nor_store(struct spi_nor *nor, u32 mask, u32 value)
{
	struct xmc_nor *chip = nor->params->priv;
	struct xmc_nor_change change = { mask, value, (chip->wanted & ~mask) | value };
	struct spi_nor_bus *bus = nor->params->bus;

	if (value & XMC_QE && (bus->wp || (chip->wanted & XMC_SRP0 && !bus->no_wp)))
		return xmc_nor_refuse(nor, "a stored QE turns /WP off");
	if (value & XMC_SRP0)
		change.wanted &= ~XMC_QE;

	return xmc_nor_make_change(nor, &change);
}

/* Change some status bits until the driver lets go of the flash. */
static int xmc_nor_set_volatile(struct spi_nor *nor, u32 mask, u32 value)
{
	struct xmc_nor *chip = nor->params->priv;
	int ret;

	ret = xmc_nor_apply_status(nor, (chip->status & ~mask) | value);
	if (!ret)
		chip->wanted = (chip->wanted & ~mask) | value;

	return ret;
}

static int xmc_nor_set_level(struct spi_nor *nor, unsigned int level, struct mtd_range may_free)
{
	struct xmc_nor *chip = nor->params->priv;
	struct xmc_nor_change change = {
		.mask = XMC_SEC_TB_BP | XMC_CMP,
		.value = FIELD_PREP(XMC_SEC_TB_BP, level & ~XMC_LEVEL_CMP),
		.wanted = chip->wanted,
		.may_free = may_free,
	};

	if (level & XMC_LEVEL_CMP)
		change.value |= XMC_CMP;
	if (!xmc_nor_protect_alike(nor, change.value, chip->wanted))
		change.wanted = (chip->wanted & ~change.mask) | change.value;

	return xmc_nor_make_change(nor, &change);
}

static enum spi_nor_guard xmc_nor_get_guard(struct spi_nor *nor)
{
	struct xmc_nor *chip = nor->params->priv;

	if (!xmc_nor_is_guarded(chip->status))
		return SPI_NOR_GUARD_NONE;
	if (!(chip->status & XMC_SRP1))
		return SPI_NOR_GUARD_WP;

	return chip->status & XMC_SRP0 ? SPI_NOR_GUARD_PERMANENT : SPI_NOR_GUARD_LOCK_DOWN;
}

static int xmc_nor_set_guard(struct spi_nor *nor, enum spi_nor_guard guard)
{
	struct xmc_nor *chip = nor->params->priv;

	/* As a volatile write, this cannot end in the permanent state if the power fails. */
	if (guard == SPI_NOR_GUARD_LOCK_DOWN)
		return xmc_nor_set_volatile(nor, XMC_SRP0 | XMC_SRP1, XMC_SRP1);
	if (chip->status & XMC_SRP1)
		return -EPERM;

	return xmc_nor_store(nor, XMC_SRP0, guard == SPI_NOR_GUARD_WP ? XMC_SRP0 : 0);
}

static bool xmc_nor_wp_is_off(struct spi_nor *nor)
{
	struct xmc_nor *chip = nor->params->priv;

	return chip->status & XMC_QE;
}

const struct spi_nor_protection_ops xmc_nor_protection_ops = {
	.table = { XMC_NR_LEVELS, xmc_nor_level_range },
	.set_level = xmc_nor_set_level,
	.get_guard = xmc_nor_get_guard,
	.set_guard = xmc_nor_set_guard,
	.wp_is_off = xmc_nor_wp_is_off,
};

/**
 * struct xmc_nor_setting - a field of the status registers that has a file in sysfs
 * @attr: the file
 * @mask: the field's bits
 * @stored: the file is for the stored copy, and not the one in force
 * @names: the name of each value
 */
struct xmc_nor_setting {
	struct device_attribute attr;
	u32 mask;
	bool stored;
	const char *names[4];
};

static ssize_t xmc_nor_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct xmc_nor_setting *setting = container_of(attr, struct xmc_nor_setting, attr);
	struct spi_nor *nor = dev_to_spi_nor(dev);
	struct xmc_nor *chip = nor->params->priv;
	const char *name = "unknown";
	u32 status;
	int ret;

	ret = spi_nor_begin_access(nor);
	if (ret)
		return ret;

	status = setting->stored ? chip->stored : chip->status;
	if (!setting->stored || chip->stored_is_known)
		name = setting->names[(status & setting->mask) >> __ffs(setting->mask)];

	return spi_nor_end_access(nor, sysfs_emit(buf, "%s\n", name));
}

/* A stored setting can keep a board from booting, so the word "confirm" has to follow it. */
static int xmc_nor_parse_setting(const struct xmc_nor_setting *setting, const char *buf)
{
	size_t len;
	int i;

	for (i = 0; i < ARRAY_SIZE(setting->names) && setting->names[i]; i++) {
		len = str_has_prefix(buf, setting->names[i]);
		if (len && sysfs_streq(buf + len, setting->stored ? " confirm" : ""))
			return i << __ffs(setting->mask);
	}

	return -EINVAL;
}

static ssize_t xmc_nor_setting_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	const struct xmc_nor_setting *setting = container_of(attr, struct xmc_nor_setting, attr);
	int ret, value = xmc_nor_parse_setting(setting, buf);
	struct spi_nor *nor = dev_to_spi_nor(dev);

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (value < 0)
		return value;

	ret = spi_nor_begin_access(nor);
	if (ret)
		return ret;

	if (setting->stored)
		ret = xmc_nor_store(nor, setting->mask, value);
	else
		ret = xmc_nor_set_volatile(nor, setting->mask, value);

	return spi_nor_end_access(nor, ret) ?: count;
}

#define XMC_SETTING(name, mask, stored, ...)						\
	static struct xmc_nor_setting xmc_nor_##name = {				\
		__ATTR(name, 0644, xmc_nor_setting_show, xmc_nor_setting_store),	\
		mask, stored, { __VA_ARGS__ }						\
	}

XMC_SETTING(drive_strength_percent, XMC_DRV, false, "100", "75", "50", "25");
XMC_SETTING(stored_drive_strength_percent, XMC_DRV, true, "100", "75", "50", "25");
XMC_SETTING(hold_reset_pin, XMC_HOLD_RST, false, "hold", "reset");
XMC_SETTING(stored_hold_reset_pin, XMC_HOLD_RST, true, "hold", "reset");
XMC_SETTING(stored_quad_enable, XMC_QE, true, "off", "on");

static struct attribute *xmc_nor_settings_attrs[] = {
	&xmc_nor_drive_strength_percent.attr.attr,
	&xmc_nor_stored_drive_strength_percent.attr.attr,
	&xmc_nor_hold_reset_pin.attr.attr,
	&xmc_nor_stored_hold_reset_pin.attr.attr,
	&xmc_nor_stored_quad_enable.attr.attr,
	NULL
};

const struct attribute_group xmc_nor_settings_group = {
	.name = SPI_NOR_SYSFS_GROUP,
	.attrs = xmc_nor_settings_attrs,
};
