// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: showing and setting the state by name, without the bus. */

#include <linux/errno.h>
#include <linux/log2.h>
#include <linux/string.h>

#include "../fields.h"
#include "xmc.h"

#define XM_MAX_TIME_PERCENT	2000

enum xm_field {
	XM_F_SR1,
	XM_F_SR2,
	XM_F_SR3,
	XM_F_NV_SR1,
	XM_F_NV_SR2,
	XM_F_NV_SR3,
	XM_F_WEL,
	XM_F_BUSY,
	XM_F_SUSPENDED,
	XM_F_QPI,
	XM_F_POWER_DOWN,
	XM_F_WRAP,
	XM_F_PARAMS,
	XM_F_CONTINUOUS,
	XM_F_RESET_ENABLED,
	XM_F_VOLATILE_ENABLED,
	XM_F_SUSPENDED_ERASE,
	XM_F_ERASING,
	XM_F_UID,
	XM_F_SECURITY_FILL,
	XM_F_WP_LOW,
	XM_F_ID,
	XM_F_STUCK_BUSY,
	XM_F_TIME_PERCENT,
	XM_F_UNALIGNED_HZ,
	XM_F_SECURITY_SIZE,
	XM_F_RESUME_QUIET_US,
	XM_F_POWER_UP_PERCENT,
	XM_NR_FIELDS
};

/* The registers have their writable bits only: "wel", "busy" and "suspended" are the others. */
static const struct sim_field xm_field_table[XM_NR_FIELDS] = {
	[XM_F_SR1]		= { "sr1",		.valid_bits = XM_SR1_WRITABLE },
	[XM_F_SR2]		= { "sr2",		.valid_bits = XM_SR2_WRITABLE },
	[XM_F_SR3]		= { "sr3",		.valid_bits = XM_SR3_WRITABLE },
	[XM_F_NV_SR1]		= { "nv_sr1",		.valid_bits = XM_SR1_WRITABLE },
	[XM_F_NV_SR2]		= { "nv_sr2",		.valid_bits = XM_SR2_WRITABLE },
	[XM_F_NV_SR3]		= { "nv_sr3",		.valid_bits = XM_SR3_WRITABLE },
	[XM_F_WEL]		= { "wel",		.valid_bits = 1 },
	[XM_F_BUSY]		= { "busy",		.valid_bits = SIM_SHOW_ONLY },
	[XM_F_SUSPENDED]	= { "suspended",	.valid_bits = SIM_SHOW_ONLY },
	[XM_F_QPI]		= { "qpi",		.valid_bits = 1 },
	[XM_F_POWER_DOWN]	= { "power_down",	.valid_bits = 1 },
	[XM_F_WRAP]		= { "wrap",		.valid_bits = 8 | 16 | 32 | 64 },
	[XM_F_PARAMS]		= { "read_parameters",	.valid_bits = XM_PARAM_WRITABLE },
	[XM_F_CONTINUOUS]	= { "continuous",	.valid_bits = U8_MAX },
	[XM_F_RESET_ENABLED]	= { "reset_enabled",	.valid_bits = SIM_SHOW_ONLY },
	[XM_F_VOLATILE_ENABLED]	= { "volatile_enabled",	.valid_bits = SIM_SHOW_ONLY },
	[XM_F_SUSPENDED_ERASE]	= { "suspended_erase",	.valid_bits = U8_MAX },
	[XM_F_ERASING]		= { "erasing",		.valid_bits = U8_MAX },
	[XM_F_UID]		= { "uid",		XM_UID_LEN / sizeof(u32), U32_MAX },
	[XM_F_SECURITY_FILL]	= { "security_fill",	.valid_bits = U32_MAX, true },
	[XM_F_WP_LOW]		= { "wp_low",		.valid_bits = 1 },
	[XM_F_ID]		= { "id",		.valid_bits = GENMASK(23, 0) },
	[XM_F_STUCK_BUSY]	= { "stuck_busy",	.valid_bits = 1 },
	[XM_F_TIME_PERCENT]	= { "time_percent",	.valid_bits = U32_MAX },
	[XM_F_UNALIGNED_HZ]	= { "unaligned_hz",	.valid_bits = U32_MAX },
	[XM_F_SECURITY_SIZE]	= { "security_size",	.valid_bits = U16_MAX },
	[XM_F_RESUME_QUIET_US]	= { "resume_quiet_us",	.valid_bits = U16_MAX },
	[XM_F_POWER_UP_PERCENT]	= { "power_up_percent",	.valid_bits = U8_MAX },
};

/* Return 1 more than the block in which an erase is suspended or else running, or 0. */
static u32 xm_erase_number(const struct sim_chip *chip, bool suspended)
{
	const struct xm_state *xm = chip->priv;
	const struct xm_job *job = &xm->job;

	if (job->phase == XM_IDLE || !job->erase || !job->suspendable ||
	    xm_suspended(xm) != suspended)
		return 0;

	return (job->memory - chip->array) / XM_BLOCK_SIZE + 1;
}

static u32 xm_field_get(const struct sim_chip *chip, unsigned int field, unsigned int i)
{
	const struct xm_state *xm = chip->priv;
	const struct xm_nv *nv = chip->nv;
	const u32 values[XM_NR_FIELDS] = {
		[XM_F_SR1]		= xm->sr[XM_SR1],
		[XM_F_SR2]		= xm->sr[XM_SR2],
		[XM_F_SR3]		= xm->sr[XM_SR3],
		[XM_F_NV_SR1]		= nv->sr[XM_SR1],
		[XM_F_NV_SR2]		= nv->sr[XM_SR2],
		[XM_F_NV_SR3]		= nv->sr[XM_SR3],
		[XM_F_WEL]		= xm->wel,
		[XM_F_BUSY]		= xm_busy(xm) || xm->knobs.stuck_busy,
		[XM_F_SUSPENDED]	= xm_suspended(xm),
		[XM_F_QPI]		= xm->qpi,
		[XM_F_POWER_DOWN]	= xm->asleep,
		[XM_F_WRAP]		= xm->wrap ? xm_wrap_length(xm) : 0,
		[XM_F_PARAMS]		= xm->params,
		[XM_F_CONTINUOUS]	= xm->continuous,
		[XM_F_RESET_ENABLED]	= xm->permit == XM_PERMIT_RESET,
		[XM_F_VOLATILE_ENABLED]	= xm->permit == XM_PERMIT_VOLATILE_WRITE,
		[XM_F_SUSPENDED_ERASE]	= xm_erase_number(chip, true),
		[XM_F_ERASING]		= xm_erase_number(chip, false),
		[XM_F_UID]		= be32_to_cpu(((const __be32 *)nv->uid)[i]),
		[XM_F_WP_LOW]		= chip->pin_low[SIM_PIN_WP],
		[XM_F_ID]		= xm->knobs.id,
		[XM_F_STUCK_BUSY]	= xm->knobs.stuck_busy,
		[XM_F_TIME_PERCENT]	= xm->knobs.time_percent,
		[XM_F_UNALIGNED_HZ]	= xm->knobs.unaligned_hz,
		[XM_F_SECURITY_SIZE]	= xm->knobs.security_size,
		[XM_F_RESUME_QUIET_US]	= xm->knobs.resume_quiet_us,
		[XM_F_POWER_UP_PERCENT]	= chip->power_up_percent,
	};

	return values[field];
}

/* The read that continues has to exist in the interface mode. */
static int xm_set_interface(struct sim_chip *chip, bool qpi, u8 continuous)
{
	struct xm_state *xm = chip->priv;

	if (continuous && !xm_can_continue(chip, continuous, qpi))
		return -ERANGE;

	xm->qpi = qpi;
	xm->continuous = continuous;

	return 0;
}

static int xm_set_erase(struct sim_chip *chip, u32 number, bool suspended)
{
	if (number > XM_SIZE / XM_BLOCK_SIZE)
		return -ERANGE;

	if (number)
		xm_stage_erase(chip, number - 1, suspended);
	else if (xm_erase_number(chip, suspended))
		xm_finish_job(chip->priv);

	return 0;
}

static int xm_field_set(struct sim_chip *chip, unsigned int field, unsigned int i, u32 value)
{
	struct xm_state *xm = chip->priv;
	struct xm_nv *nv = chip->nv;
	bool *const flags[XM_NR_FIELDS] = {
		[XM_F_WEL]		= &xm->wel,
		[XM_F_POWER_DOWN]	= &xm->asleep,
		[XM_F_WP_LOW]		= &chip->pin_low[SIM_PIN_WP],
		[XM_F_STUCK_BUSY]	= &xm->knobs.stuck_busy,
	};

	switch (field) {
	case XM_F_SR1 ... XM_F_SR3:
		xm->sr[field - XM_F_SR1] = value;
		break;
	case XM_F_NV_SR1 ... XM_F_NV_SR3:
		nv->sr[field - XM_F_NV_SR1] = value;
		break;
	case XM_F_QPI:
		return xm_set_interface(chip, value, xm->continuous);
	case XM_F_CONTINUOUS:
		return xm_set_interface(chip, xm->qpi, value);
	case XM_F_WRAP:
		if (value && !is_power_of_2(value))
			return -ERANGE;
		xm_use_wrap(xm, value, value ? ilog2(value / XM_MIN_WRAP) : 0);
		break;
	case XM_F_PARAMS:
		xm->params = value;
		break;
	case XM_F_SUSPENDED_ERASE:
	case XM_F_ERASING:
		return xm_set_erase(chip, value, field == XM_F_SUSPENDED_ERASE);
	case XM_F_UID:
		((__be32 *)nv->uid)[i] = cpu_to_be32(value);
		break;
	case XM_F_SECURITY_FILL:
		sim_fill((u8 *)nv->security, sizeof(nv->security), value);
		break;
	case XM_F_ID:
		xm->knobs.id = value;
		break;
	case XM_F_TIME_PERCENT:
		if (!value || value > XM_MAX_TIME_PERCENT)
			return -ERANGE;
		xm->knobs.time_percent = value;
		break;
	case XM_F_UNALIGNED_HZ:
		xm->knobs.unaligned_hz = value;
		break;
	case XM_F_SECURITY_SIZE:
		if (value != XM_PAGE_SIZE && value != XM_MAX_SECURITY_SIZE)
			return -ERANGE;
		xm->knobs.security_size = value;
		break;
	case XM_F_RESUME_QUIET_US:
		xm->knobs.resume_quiet_us = value;
		break;
	case XM_F_POWER_UP_PERCENT:
		return sim_set_power_up_percent(chip, value);
	default:
		*flags[field] = value;
	}

	return 0;
}

static const struct sim_fields xm_fields = {
	.table = xm_field_table,
	.nr_fields = XM_NR_FIELDS,
	.get = xm_field_get,
	.set = xm_field_set,
};

void xm_show(struct sim_chip *chip, struct seq_buf *out)
{
	xm_catch_up(chip->priv, chip->now_ns);
	sim_fields_show(&xm_fields, chip, out);
}

int xm_set(struct sim_chip *chip, const char *name, u32 value)
{
	struct xm_state *xm = chip->priv;
	struct xm_nv *nv = chip->nv;
	int ret;

	xm_catch_up(xm, chip->now_ns);
	ret = sim_fields_set(&xm_fields, chip, name, value);
	if (ret)
		return ret;

	if (xm_needs_qe(chip))
		xm->sr[XM_SR2] |= XM_SR2_QE;
	if (xm_part(chip)->fixed_qe)
		nv->sr[XM_SR2] |= XM_SR2_QE;
	xm_follow_reset_pin(chip, chip->now_ns);

	return 0;
}
