// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: showing and setting the state by name, without the bus. */

#include <linux/errno.h>
#include <linux/log2.h>
#include <linux/seq_buf.h>
#include <linux/string.h>

#include "../fields.h"
#include "avalanche.h"

#define AV_CRC32_POLY		0xedb88320

enum av_field {
	AV_F_LANES,
	AV_F_STATUS,
	AV_F_CR1,
	AV_F_CR2,
	AV_F_CR3,
	AV_F_CR4,
	AV_F_WEL,
	AV_F_XIP,
	AV_F_ASLEEP,
	AV_F_RESET_ENABLED,
	AV_F_ASP,
	AV_F_SERIAL_HIGH,
	AV_F_SERIAL_LOW,
	AV_F_UID_HIGH,
	AV_F_UID_LOW,
	AV_F_ASA_CRC,
	AV_F_ASA_FILL,
	AV_F_WP_LOW,
	AV_F_ID,
	AV_F_MODES_PERSIST,
	AV_F_MODE_BYTE_ON_DATA,
	AV_F_SHORT_LATENCY_HZ,
	AV_F_XIP_STICKY,
	AV_F_STRICT_LENGTH,
	AV_F_SINGLE_REGISTER,
	AV_F_GAP_BY_DATA_LANES,
	AV_F_ID_REVERSED,
	AV_F_SRAM_CLEARS_WEL,
	AV_F_POWER_UP_PERCENT,
	AV_NR_FIELDS
};

/* The registers have their stored bits only: "wel" and "lanes" stand for the others. */
static const struct sim_field av_field_table[AV_NR_FIELDS] = {
	[AV_F_LANES]		 = { "lanes",			.valid_bits = 1 | 2 | 4 },
	[AV_F_STATUS]		 = { "status",			.valid_bits = AV_SR_STORED },
	[AV_F_CR1]		 = { "cr1",			.valid_bits = AV_CR1_STORED },
	[AV_F_CR2]		 = { "cr2",			.valid_bits = AV_CR2_MLATS },
	[AV_F_CR3]		 = { "cr3",			.valid_bits = AV_CR3_STORED },
	[AV_F_CR4]		 = { "cr4",			.valid_bits = U8_MAX },
	[AV_F_WEL]		 = { "wel",			.valid_bits = 1 },
	[AV_F_XIP]		 = { "xip",			.valid_bits = U8_MAX },
	[AV_F_ASLEEP]		 = { "asleep",			.valid_bits = 3 },
	[AV_F_RESET_ENABLED]	 = { "reset_enabled",		.valid_bits = 1 },
	[AV_F_ASP]		 = { "asp",			.valid_bits = U8_MAX },
	[AV_F_SERIAL_HIGH]	 = { "serial_high",		.valid_bits = U32_MAX },
	[AV_F_SERIAL_LOW]	 = { "serial_low",		.valid_bits = U32_MAX },
	[AV_F_UID_HIGH]		 = { "uid_high",		.valid_bits = U32_MAX },
	[AV_F_UID_LOW]		 = { "uid_low",			.valid_bits = U32_MAX },
	[AV_F_ASA_CRC]		 = { "asa_crc",			.valid_bits = SIM_SHOW_ONLY },
	[AV_F_ASA_FILL]		 = { "asa_fill",		.valid_bits = U32_MAX, true },
	[AV_F_WP_LOW]		 = { "wp_low",			.valid_bits = 1 },
	[AV_F_ID]		 = { "id",			.valid_bits = U32_MAX },
	[AV_F_MODES_PERSIST]	 = { "modes_persist",		.valid_bits = 1 },
	[AV_F_MODE_BYTE_ON_DATA] = { "mode_byte_on_data_lanes",	.valid_bits = 1 },
	[AV_F_SHORT_LATENCY_HZ]	 = { "short_latency_hz",	.valid_bits = U32_MAX },
	[AV_F_XIP_STICKY]	 = { "xip_sticky",		.valid_bits = 1 },
	[AV_F_STRICT_LENGTH]	 = { "strict_length",		.valid_bits = 1 },
	[AV_F_SINGLE_REGISTER]	 = { "single_register",		.valid_bits = 1 },
	[AV_F_GAP_BY_DATA_LANES] = { "gap_by_data_lanes",	.valid_bits = 1 },
	[AV_F_ID_REVERSED]	 = { "id_reversed",		.valid_bits = 1 },
	[AV_F_SRAM_CLEARS_WEL]	 = { "sram_clears_wel",		.valid_bits = 1 },
	[AV_F_POWER_UP_PERCENT]	 = { "power_up_percent",	.valid_bits = U8_MAX },
};

/* The CRC-32 of zlib, done here because the kernel's is optional */
static u32 av_asa_crc(const struct av_nv *nv)
{
	unsigned int i, bit;
	u32 crc = ~0;

	for (i = 0; i < AV_ASA_SIZE; i++) {
		crc ^= nv->asa[i];
		for (bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? AV_CRC32_POLY : 0);
	}

	return ~crc;
}

static u32 av_get_half(const u8 *bytes)
{
	__be32 half;

	memcpy(&half, bytes, sizeof(half));

	return be32_to_cpu(half);
}

static void av_set_half(u8 *bytes, u32 value)
{
	__be32 half = cpu_to_be32(value);

	memcpy(bytes, &half, sizeof(half));
}

static u32 av_field_get(const struct sim_chip *chip, unsigned int field, unsigned int i)
{
	const struct av_state *av = chip->priv;
	const struct av_nv *nv = chip->nv;
	const u32 values[AV_NR_FIELDS] = {
		[AV_F_LANES]		 = BIT(av->mode),
		[AV_F_STATUS]		 = nv->status & AV_SR_STORED,
		[AV_F_CR1]		 = nv->cr1,
		[AV_F_CR2]		 = nv->cr2 & AV_CR2_MLATS,
		[AV_F_CR3]		 = nv->cr3,
		[AV_F_CR4]		 = nv->cr4,
		[AV_F_WEL]		 = av->wel,
		[AV_F_XIP]		 = av->xip,
		[AV_F_ASLEEP]		 = av->asleep,
		[AV_F_RESET_ENABLED]	 = av->reset_enabled,
		[AV_F_ASP]		 = nv->asp,
		[AV_F_SERIAL_HIGH]	 = av_get_half(nv->serial),
		[AV_F_SERIAL_LOW]	 = av_get_half(nv->serial + 4),
		[AV_F_UID_HIGH]		 = av_get_half(nv->uid),
		[AV_F_UID_LOW]		 = av_get_half(nv->uid + 4),
		[AV_F_WP_LOW]		 = chip->pin_low[SIM_PIN_WP],
		[AV_F_ID]		 = av->knobs.id,
		[AV_F_MODES_PERSIST]	 = av->knobs.modes_persist,
		[AV_F_MODE_BYTE_ON_DATA] = av->knobs.mode_byte_on_data_lanes,
		[AV_F_SHORT_LATENCY_HZ]	 = av->knobs.short_latency_hz,
		[AV_F_XIP_STICKY]	 = av->knobs.xip_sticky,
		[AV_F_STRICT_LENGTH]	 = av->knobs.strict_length,
		[AV_F_SINGLE_REGISTER]	 = av->knobs.single_register,
		[AV_F_GAP_BY_DATA_LANES] = av->knobs.gap_by_data_lanes,
		[AV_F_ID_REVERSED]	 = av->knobs.id_reversed,
		[AV_F_SRAM_CLEARS_WEL]	 = av->knobs.sram_clears_wel,
		[AV_F_POWER_UP_PERCENT]	 = chip->power_up_percent,
	};

	return field == AV_F_ASA_CRC ? av_asa_crc(nv) : values[field];
}

/* The command that XIP continues has to exist in the interface mode. */
static int av_set_interface(struct av_state *av, u32 lanes, u8 xip)
{
	if (!is_power_of_2(lanes) || (xip && !av_can_continue(xip, ilog2(lanes))))
		return -ERANGE;

	av->mode = ilog2(lanes);
	av->xip = xip;

	return 0;
}

static int av_field_set(struct sim_chip *chip, unsigned int field, unsigned int i, u32 value)
{
	struct av_state *av = chip->priv;
	struct av_nv *nv = chip->nv;
	u8 *const bytes[AV_NR_FIELDS] = {
		[AV_F_STATUS]		 = &nv->status,
		[AV_F_CR1]		 = &nv->cr1,
		[AV_F_CR2]		 = &nv->cr2,
		[AV_F_CR3]		 = &nv->cr3,
		[AV_F_CR4]		 = &nv->cr4,
		[AV_F_ASP]		 = &nv->asp,
		[AV_F_SERIAL_HIGH]	 = nv->serial,
		[AV_F_SERIAL_LOW]	 = nv->serial + 4,
		[AV_F_UID_HIGH]		 = nv->uid,
		[AV_F_UID_LOW]		 = nv->uid + 4,
	};
	bool *const flags[AV_NR_FIELDS] = {
		[AV_F_WEL]		 = &av->wel,
		[AV_F_RESET_ENABLED]	 = &av->reset_enabled,
		[AV_F_WP_LOW]		 = &chip->pin_low[SIM_PIN_WP],
		[AV_F_MODES_PERSIST]	 = &av->knobs.modes_persist,
		[AV_F_MODE_BYTE_ON_DATA] = &av->knobs.mode_byte_on_data_lanes,
		[AV_F_XIP_STICKY]	 = &av->knobs.xip_sticky,
		[AV_F_STRICT_LENGTH]	 = &av->knobs.strict_length,
		[AV_F_SINGLE_REGISTER]	 = &av->knobs.single_register,
		[AV_F_GAP_BY_DATA_LANES] = &av->knobs.gap_by_data_lanes,
		[AV_F_ID_REVERSED]	 = &av->knobs.id_reversed,
		[AV_F_SRAM_CLEARS_WEL]	 = &av->knobs.sram_clears_wel,
	};

	switch (field) {
	case AV_F_LANES:
		return av_set_interface(av, value, av->xip);
	case AV_F_XIP:
		return av_set_interface(av, BIT(av->mode), value);
	case AV_F_ASLEEP:
		if (value > AV_HIBERNATE)
			return -ERANGE;
		av->asleep = value;
		break;
	case AV_F_SERIAL_HIGH ... AV_F_UID_LOW:
		av_set_half(bytes[field], value);
		break;
	case AV_F_ASA_FILL:
		sim_fill(nv->asa, AV_ASA_SIZE, value);
		break;
	case AV_F_ID:
		av->knobs.id = value;
		break;
	case AV_F_SHORT_LATENCY_HZ:
		av->knobs.short_latency_hz = value;
		break;
	case AV_F_POWER_UP_PERCENT:
		return sim_set_power_up_percent(chip, value);
	default:
		if (flags[field])
			*flags[field] = value;
		else
			*bytes[field] = value;
	}

	return 0;
}

static const struct sim_fields av_fields = {
	.table = av_field_table,
	.nr_fields = AV_NR_FIELDS,
	.get = av_field_get,
	.set = av_field_set,
};

void av_show(struct sim_chip *chip, struct seq_buf *out)
{
	const struct av_state *av = chip->priv;

	/* Fast Read exists in every mode, and uses it for all three phases. */
	seq_buf_printf(out, "protocol %s\n", av_commands[AV_OP_READ_FAST].protocols[av->mode]);
	sim_fields_show(&av_fields, chip, out);
}

int av_set(struct sim_chip *chip, const char *name, u32 value)
{
	return sim_fields_set(&av_fields, chip, name, value);
}
