// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: what users can set. */

#include <linux/bitfield.h>

#include "xmc.h"

int xmc_set_level(struct mnor *m, unsigned int level)
{
	const u32 mask = XMC_SEC_TB_BP | XMC_CMP;
	u32 value = FIELD_PREP(XMC_SEC_TB_BP, level & ~XMC_LEVEL_CMP) |
		    (level & XMC_LEVEL_CMP ? XMC_CMP : 0);
	struct xmc *chip = m->priv;
	u32 wanted = chip->wanted;

	/* Several levels protect the same range. */
	if (!mtd_range_same(xmc_protected(m, value), xmc_protected(m, wanted)))
		wanted = (wanted & ~mask) | value;

	return xmc_store(m, mask, value, wanted);
}

static int xmc_get_guard(u32 status)
{
	/* With QE the pin is a data lane, and guards nothing. */
	if (!xmc_is_guarded(status))
		return MNOR_GUARD_NONE;

	return FIELD_GET(XMC_SRP1 | XMC_SRP0, status);
}

int xmc_get(struct mnor *m, enum mnor_setting setting)
{
	struct xmc *chip = m->priv;

	if (setting >= MNOR_STORED_QUAD_ENABLE && !chip->stored_is_known)
		return -ENODATA;

	switch (setting) {
	case MNOR_GUARD:
		return xmc_get_guard(chip->status);
	case MNOR_DRIVE_STRENGTH:
		return FIELD_GET(XMC_DRV, chip->status);
	case MNOR_PIN_FUNCTION:
		return FIELD_GET(XMC_HOLD_RST, chip->status);
	case MNOR_ERASE_SUSPEND:
		return chip->may_suspend;
	case MNOR_STORED_QUAD_ENABLE:
		return FIELD_GET(XMC_QE, chip->stored);
	case MNOR_STORED_DRIVE_STRENGTH:
		return FIELD_GET(XMC_DRV, chip->stored);
	case MNOR_STORED_PIN_FUNCTION:
		return FIELD_GET(XMC_HOLD_RST, chip->stored);
	}

	return -EINVAL;
}

/* Change some bits until the driver lets go. */
static int xmc_set_volatile(struct mnor *m, u32 mask, u32 value)
{
	struct xmc *chip = m->priv;
	int ret;

	ret = xmc_change_volatile(m, chip->status, (chip->status & ~mask) | value);
	if (ret)
		return ret;

	chip->wanted = (chip->wanted & ~mask) | value;

	return 0;
}

static int xmc_set_stored(struct mnor *m, u32 mask, u32 value)
{
	struct xmc *chip = m->priv;

	return xmc_store(m, mask, value, (chip->wanted & ~mask) | value);
}

/* Store bits that decide whether QE is in force, and move to the modes that then fit. */
static int xmc_set_pins(struct mnor *m, u32 mask, u32 value, u32 wanted)
{
	struct xmc *chip = m->priv;
	u32 before = chip->status;
	int ret;

	if (xmc_wants_quad(m, wanted))
		wanted |= XMC_QE;

	ret = xmc_store(m, mask, value, wanted);
	if (ret || !((before ^ chip->status) & XMC_QE))
		return ret;

	/* The bits are stored, whatever comes of this. */
	if (xmc_end_wrap(m) || mnor_renegotiate(m))
		m->state = MNOR_UNSURE;

	return 0;
}

static int xmc_set_guard(struct mnor *m, enum mnor_guard guard)
{
	struct xmc *chip = m->priv;

	/* As a volatile write, this cannot end in the permanent state if the power fails. */
	if (guard == MNOR_GUARD_LOCK_DOWN)
		return xmc_set_volatile(m, XMC_SRP0 | XMC_SRP1, XMC_SRP1);
	if (chip->status & XMC_SRP1)
		return -EPERM;

	if (guard == MNOR_GUARD_WP)
		return xmc_set_pins(m, XMC_SRP0, XMC_SRP0, (chip->wanted | XMC_SRP0) & ~XMC_QE);

	return xmc_set_pins(m, XMC_SRP0, 0, chip->wanted & ~XMC_SRP0);
}

static int xmc_set_stored_quad(struct mnor *m, bool on)
{
	struct xmc *chip = m->priv;

	if (!on)
		return xmc_set_pins(m, XMC_QE, 0, chip->wanted & ~XMC_QE);

	if (m->wp || (chip->wanted & XMC_SRP0 && !m->no_wp)) {
		dev_err_ratelimited(m->nor.dev, "not changing the stored status bits: a stored QE turns /WP off\n");
		return -EOPNOTSUPP;
	}

	return xmc_set_pins(m, XMC_QE, XMC_QE, chip->wanted | XMC_QE);
}

static int xmc_set_erase_suspend(struct mnor *m, bool on)
{
	struct xmc *chip = m->priv;

	/* A boot ROM would find the erase suspended, and its block unreadable. */
	if (on && m->keep_bootable)
		return -EOPNOTSUPP;

	chip->may_suspend = on;

	return 0;
}

int xmc_set(struct mnor *m, enum mnor_setting setting, unsigned int value)
{
	switch (setting) {
	case MNOR_GUARD:
		return xmc_set_guard(m, value);
	case MNOR_DRIVE_STRENGTH:
		return xmc_set_volatile(m, XMC_DRV, FIELD_PREP(XMC_DRV, value));
	case MNOR_PIN_FUNCTION:
		return xmc_set_volatile(m, XMC_HOLD_RST, FIELD_PREP(XMC_HOLD_RST, value));
	case MNOR_ERASE_SUSPEND:
		return xmc_set_erase_suspend(m, value);
	case MNOR_STORED_QUAD_ENABLE:
		return xmc_set_stored_quad(m, value);
	case MNOR_STORED_DRIVE_STRENGTH:
		return xmc_set_stored(m, XMC_DRV, FIELD_PREP(XMC_DRV, value));
	case MNOR_STORED_PIN_FUNCTION:
		return xmc_set_stored(m, XMC_HOLD_RST, FIELD_PREP(XMC_HOLD_RST, value));
	}

	return -EINVAL;
}
