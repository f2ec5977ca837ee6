// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: showing and setting the state by name, without the bus. */

#include <linux/errno.h>
#include <linux/seq_buf.h>

#include "../fields.h"
#include "everspin.h"

enum em_field {
	EM_F_STATUS,
	EM_F_VCR,
	EM_F_NVCR,
	EM_F_ADDR4,
	EM_F_DIE,
	EM_F_WEL,
	EM_F_FLAGS,
	EM_F_BUSY,
	EM_F_INT_MASK,
	EM_F_INT_STATUS,
	EM_F_DFIM,
	EM_F_RESET_ENABLED,
	EM_F_GPR_LOW,
	EM_F_GPR_HIGH,
	EM_F_OTP_LOCK,
	EM_F_OTP_CRC,
	EM_F_OTP_FILL,
	EM_F_TDP_CRC,
	EM_F_TDP_FILL,
	EM_F_ASLEEP,
	EM_F_XIP,
	EM_F_OVERRIDDEN,
	EM_F_STRICT_DIES,
	EM_F_WRITE_BUSY_NS,
	EM_F_WP_LOW,
	EM_F_ID,
	EM_F_CRC_LSB_FIRST,
	EM_F_CRC_STOP_EXCLUSIVE,
	EM_F_CRC_BROKEN,
	EM_F_SKEW_PS,
	EM_F_DFN,
	EM_F_LOAD_ALL,
	EM_F_STRICT_BUSY,
	EM_F_WP_IN_DUAL,
	EM_F_REVISION_3_2,
	EM_F_PER_DIE_WRITES,
	EM_F_TEAR_UNIT,
	EM_F_POWER_UP_PERCENT,
	EM_F_DIE_STATUS,
	EM_F_DIE_VCR,
	EM_F_DIE_NVCR,
	EM_NR_FIELDS
};

static const struct sim_field em_field_table[EM_NR_FIELDS] = {
	[EM_F_STATUS]		= { "status",		SIM_SINGLE,	EM_SR_NONVOLATILE },
	[EM_F_VCR]		= { "vcr",		EM_NR_VCRS,	U8_MAX },
	[EM_F_NVCR]		= { "nvcr",		EM_NR_NVCRS,	U8_MAX },
	[EM_F_ADDR4]		= { "addr4",		SIM_SINGLE,	1 },
	[EM_F_DIE]		= { "die",		SIM_SINGLE,	EM_MAX_DIES - 1 },
	[EM_F_WEL]		= { "wel",		SIM_PER_DIE,	1 },
	[EM_F_FLAGS]		= { "flags",		SIM_PER_DIE,	EM_FSR_ERRORS },
	[EM_F_BUSY]		= { "busy_ns",		SIM_PER_DIE,	U32_MAX },
	[EM_F_INT_MASK]		= { "int_mask",		SIM_SINGLE,	EM_INT_MASKABLE },
	[EM_F_INT_STATUS]	= { "int_status",	SIM_SINGLE,	EM_INT_ALL },
	[EM_F_DFIM]		= { "dfim",		SIM_SINGLE,	1 },
	[EM_F_RESET_ENABLED]	= { "reset_enabled",	SIM_SINGLE,	1 },
	[EM_F_GPR_LOW]		= { "gpr_low",		SIM_PER_DIE,	U32_MAX },
	[EM_F_GPR_HIGH]		= { "gpr_high",		SIM_PER_DIE,	U32_MAX },
	[EM_F_OTP_LOCK]		= { "otp_lock",		SIM_SINGLE,	U8_MAX },
	[EM_F_OTP_CRC]		= { "otp_crc",		SIM_SINGLE,	SIM_SHOW_ONLY },
	[EM_F_OTP_FILL]		= { "otp_fill",		SIM_SINGLE,	U32_MAX, true },
	[EM_F_TDP_CRC]		= { "tdp_crc",		SIM_PER_DIE,	SIM_SHOW_ONLY },
	[EM_F_TDP_FILL]		= { "tdp_fill",		SIM_PER_DIE,	U32_MAX, true },
	[EM_F_ASLEEP]		= { "asleep",		SIM_SINGLE,	1 },
	[EM_F_XIP]		= { "xip",		SIM_SINGLE,	1 },
	[EM_F_OVERRIDDEN]	= { "overridden",	SIM_SINGLE,	EM_OVERRIDABLE },
	[EM_F_STRICT_DIES]	= { "strict_dies",	SIM_SINGLE,	1 },
	[EM_F_WRITE_BUSY_NS]	= { "write_busy_ns",	SIM_SINGLE,	U32_MAX },
	[EM_F_WP_LOW]		= { "wp_low",		SIM_SINGLE,	1 },
	[EM_F_ID]		= { "id",		SIM_SINGLE,	GENMASK(23, 0) },
	[EM_F_CRC_LSB_FIRST]	= { "crc_lsb_first",	SIM_SINGLE,	3 },
	[EM_F_CRC_STOP_EXCLUSIVE] = { "crc_stop_exclusive", SIM_SINGLE,	1 },
	[EM_F_CRC_BROKEN]	= { "crc_broken",	SIM_SINGLE,	1 },
	[EM_F_SKEW_PS]		= { "skew_ps",		SIM_SINGLE,	U32_MAX },
	[EM_F_DFN]		= { "dfn",		SIM_SINGLE,	1 },
	[EM_F_LOAD_ALL]		= { "load_all",		SIM_SINGLE,	1 },
	[EM_F_STRICT_BUSY]	= { "strict_busy",	SIM_SINGLE,	3 },
	[EM_F_WP_IN_DUAL]	= { "wp_in_dual",	SIM_SINGLE,	1 },
	[EM_F_REVISION_3_2]	= { "revision_3_2",	SIM_SINGLE,	1 },
	[EM_F_PER_DIE_WRITES]	= { "per_die_writes",	SIM_SINGLE,	3 },
	[EM_F_TEAR_UNIT]	= { "tear_unit",	SIM_SINGLE,	1 },
	[EM_F_POWER_UP_PERCENT]	= { "power_up_percent",	SIM_SINGLE,	U8_MAX },
	[EM_F_DIE_STATUS]	= { "status", SIM_SINGLE, EM_SR_NONVOLATILE, .each_die = true },
	[EM_F_DIE_VCR]		= { "vcr", EM_NR_VCRS, U8_MAX, .each_die = true },
	[EM_F_DIE_NVCR]		= { "nvcr", EM_NR_NVCRS, U8_MAX, .each_die = true },
};

/* A name without a die shows the first. */
static u32 em_field_get(const struct sim_chip *chip, unsigned int field, unsigned int i)
{
	const struct em_state *em = chip->priv;
	const struct em_nv *nv = chip->nv;

	switch (field) {
	case EM_F_STATUS:
	case EM_F_DIE_STATUS:
		return em->dies[i].stored->status & EM_SR_NONVOLATILE;
	case EM_F_VCR:
	case EM_F_DIE_VCR:
		return em->dies[i / EM_NR_VCRS].vcr[i % EM_NR_VCRS];
	case EM_F_NVCR:
	case EM_F_DIE_NVCR:
		return em->dies[i / EM_NR_NVCRS].stored->nvcr[i % EM_NR_NVCRS];
	case EM_F_ADDR4:
		return em->dies[0].addr4;
	case EM_F_DIE:
		return em->die;
	case EM_F_WEL:
		return em->dies[i].wel;
	case EM_F_FLAGS:
		return em->dies[i].errors;
	case EM_F_BUSY:
		return max(em->dies[i].busy_until_ns, chip->now_ns) - chip->now_ns;
	case EM_F_INT_MASK:
		return em->int_mask;
	case EM_F_INT_STATUS:
		return em->int_status;
	case EM_F_DFIM:
		return em->dfim;
	case EM_F_RESET_ENABLED:
		return em->reset_enabled;
	case EM_F_GPR_LOW:
		return lower_32_bits(em->dies[i].gpr);
	case EM_F_GPR_HIGH:
		return upper_32_bits(em->dies[i].gpr);
	case EM_F_OTP_LOCK:
		return nv->otp_control;
	case EM_F_OTP_CRC:
		return lower_32_bits(em_crc64(em, nv->otp, EM_OTP_SIZE));
	case EM_F_TDP_CRC:
		return lower_32_bits(em_crc64(em, em->dies[i].tdp, EM_TDP_SIZE));
	case EM_F_ASLEEP:
		return em->asleep;
	case EM_F_XIP:
		return em->dies[0].xip;
	case EM_F_OVERRIDDEN:
		return em_overridden_config(&em->dies[0]);
	case EM_F_STRICT_DIES:
		return em->knobs.strict_dies;
	case EM_F_WRITE_BUSY_NS:
		return em->knobs.write_busy_ns;
	case EM_F_WP_LOW:
		return chip->pin_low[SIM_PIN_WP];
	case EM_F_ID:
		return em->knobs.id;
	case EM_F_CRC_LSB_FIRST:
		return em->knobs.crc_order;
	case EM_F_CRC_STOP_EXCLUSIVE:
		return em->knobs.crc_stop_exclusive;
	case EM_F_CRC_BROKEN:
		return em->knobs.crc_broken;
	case EM_F_SKEW_PS:
		return em->knobs.skew_ps;
	case EM_F_DFN:
		return em->knobs.dfn;
	case EM_F_LOAD_ALL:
		return em->knobs.load_all;
	case EM_F_STRICT_BUSY:
		return em->knobs.strict_busy;
	case EM_F_WP_IN_DUAL:
		return em->knobs.wp_in_dual;
	case EM_F_REVISION_3_2:
		return em->knobs.revision_3_2;
	case EM_F_PER_DIE_WRITES:
		return em->knobs.per_die_writes;
	case EM_F_TEAR_UNIT:
		return em->knobs.tear_unit;
	case EM_F_POWER_UP_PERCENT:
		return chip->power_up_percent;
	default:
		return 0;
	}
}

static void em_die_field_set(struct em_die *die, unsigned int field, unsigned int i, u32 value)
{
	switch (field) {
	case EM_F_STATUS:
		die->stored->status = value;
		break;
	case EM_F_VCR:
		em_set_vcr(die, i, value);
		break;
	case EM_F_NVCR:
		die->stored->nvcr[i] = value;
		break;
	case EM_F_ADDR4:
		die->addr4 = value;
		break;
	case EM_F_XIP:
		die->xip = value;
		break;
	case EM_F_OVERRIDDEN:
		em_override_config(die, value);
		break;
	}
}

/* A name without a die sets all of them. */
static int em_field_set(struct sim_chip *chip, unsigned int field, unsigned int i, u32 value)
{
	struct em_state *em = chip->priv;
	struct em_nv *nv = chip->nv;
	struct em_die *die;

	switch (field) {
	case EM_F_STATUS:
	case EM_F_VCR:
	case EM_F_NVCR:
	case EM_F_ADDR4:
	case EM_F_XIP:
	case EM_F_OVERRIDDEN:
		em_for_each_die(die, em, em_all_dies(chip))
			em_die_field_set(die, field, i, value);
		break;
	case EM_F_DIE_STATUS:
		em_die_field_set(&em->dies[i], EM_F_STATUS, 0, value);
		break;
	case EM_F_DIE_VCR:
		em_die_field_set(&em->dies[i / EM_NR_VCRS], EM_F_VCR, i % EM_NR_VCRS, value);
		break;
	case EM_F_DIE_NVCR:
		em_die_field_set(&em->dies[i / EM_NR_NVCRS], EM_F_NVCR, i % EM_NR_NVCRS, value);
		break;
	case EM_F_DIE:
		if (value >= em_nr_dies(chip))
			return -ERANGE;
		em->die = value;
		break;
	case EM_F_WEL:
		em->dies[i].wel = value;
		break;
	case EM_F_FLAGS:
		em->dies[i].errors = value;
		break;
	case EM_F_BUSY:
		em->dies[i].busy_until_ns = chip->now_ns + value;
		em->dies[i].job.work = EM_WRITING;
		em_forget_old(&em->dies[i]);
		break;
	case EM_F_INT_MASK:
		em->int_mask = value;
		break;
	case EM_F_INT_STATUS:
		em->int_status = value;
		break;
	case EM_F_DFIM:
		em->dfim = value;
		break;
	case EM_F_RESET_ENABLED:
		em->reset_enabled = value;
		break;
	case EM_F_GPR_LOW:
		em->dies[i].gpr = (em->dies[i].gpr & GENMASK_ULL(63, 32)) | value;
		break;
	case EM_F_GPR_HIGH:
		em->dies[i].gpr = (u64)value << 32 | lower_32_bits(em->dies[i].gpr);
		break;
	case EM_F_OTP_LOCK:
		nv->otp_control = value;
		break;
	case EM_F_OTP_FILL:
		sim_fill(nv->otp, EM_OTP_SIZE, value);
		break;
	case EM_F_TDP_FILL:
		sim_fill(em->dies[i].tdp, EM_TDP_SIZE, value);
		break;
	case EM_F_ASLEEP:
		em->asleep = value;
		break;
	case EM_F_STRICT_DIES:
		em->knobs.strict_dies = value;
		break;
	case EM_F_WRITE_BUSY_NS:
		em->knobs.write_busy_ns = value;
		break;
	case EM_F_WP_LOW:
		chip->pin_low[SIM_PIN_WP] = value;
		break;
	case EM_F_ID:
		em->knobs.id = value;
		break;
	case EM_F_CRC_LSB_FIRST:
		if (value > EM_CRC_REFLECTED)
			return -ERANGE;
		em->knobs.crc_order = value;
		break;
	case EM_F_CRC_STOP_EXCLUSIVE:
		em->knobs.crc_stop_exclusive = value;
		break;
	case EM_F_CRC_BROKEN:
		em->knobs.crc_broken = value;
		break;
	case EM_F_SKEW_PS:
		em->knobs.skew_ps = value;
		break;
	case EM_F_DFN:
		em->knobs.dfn = value;
		break;
	case EM_F_LOAD_ALL:
		em->knobs.load_all = value;
		break;
	case EM_F_STRICT_BUSY:
		if (value > EM_BUSY_NO_DIE_SELECT)
			return -ERANGE;
		em->knobs.strict_busy = value;
		break;
	case EM_F_WP_IN_DUAL:
		em->knobs.wp_in_dual = value;
		break;
	case EM_F_REVISION_3_2:
		em->knobs.revision_3_2 = value;
		break;
	case EM_F_PER_DIE_WRITES:
		if (value > EM_PER_DIE_STATUS)
			return -ERANGE;
		em->knobs.per_die_writes = value;
		break;
	case EM_F_TEAR_UNIT:
		em->knobs.tear_unit = value;
		break;
	case EM_F_POWER_UP_PERCENT:
		return sim_set_power_up_percent(chip, value);
	default:
		return -ENOENT;
	}
	em_follow_reset_pin(chip);

	return 0;
}

static const struct sim_fields em_fields = {
	.table = em_field_table,
	.nr_fields = EM_NR_FIELDS,
	.nr_dies = em_nr_dies,
	.get = em_field_get,
	.set = em_field_set,
};

void em_show(struct sim_chip *chip, struct seq_buf *out)
{
	const struct em_state *em = chip->priv;

	em_catch_up(chip);

	/* Read Fast exists in every mode, and uses it for all three phases. */
	seq_buf_printf(out, "protocol %s\n",
		       em_commands[EM_OP_READ_FAST].protocols[em_mode(chip, &em->dies[0])]);
	sim_fields_show(&em_fields, chip, out);
}

int em_set(struct sim_chip *chip, const char *name, u32 value)
{
	em_catch_up(chip);

	return sim_fields_set(&em_fields, chip, name, value);
}
