// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: the parts, and the family as the rest of the driver sees it. */

#include "avalanche.h"
#include "entry.h"

#define AVALANCHE_GEN3_INTERFACE	0x2

static_assert(sizeof(struct avalanche) <= SPI_MRAM_PRIV_SIZE);

/* Erase sizes: mkfs.jffs2 needs 8 KiB, and UBIFS 32 blocks of 16 KiB or more. */
static const struct spi_mram_part avalanche_parts[] = {
	{ "as1001204", { 0xe6, 0x02, 0x01 }, SZ_128K, SZ_8K },
	{ "as1004204", { 0xe6, 0x02, 0x02 }, SZ_512K, SZ_16K },
	{ "as1008204", { 0xe6, 0x02, 0x03 }, SZ_1M,   SZ_16K },
	{ "as1016204", { 0xe6, 0x02, 0x04 }, SZ_2M,   SZ_32K },
	{ "as3001204", { 0xe6, 0x01, 0x01 }, SZ_128K, SZ_8K },
	{ "as3004204", { 0xe6, 0x01, 0x02 }, SZ_512K, SZ_16K },
	{ "as3008204", { 0xe6, 0x01, 0x03 }, SZ_1M,   SZ_16K },
	{ "as3016204", { 0xe6, 0x01, 0x04 }, SZ_2M,   SZ_32K },
};

static const char *avalanche_refuse_id(const u8 *id)
{
	if (id[1] >> 4 == AVALANCHE_GEN3_INTERFACE)
		return "this is an Avalanche Gen3 part, a different family that is not supported";
	if (!avalanche_grade(id).mhz)
		return "unknown speed grade; check the part number";

	return NULL;
}

static const struct spi_mram_chip_ops avalanche_chip_ops = {
	.find = avalanche_find,
	.check_reset = avalanche_check_reset,
	.set_marker = avalanche_set_marker,
	.safe_hz = avalanche_safe_hz,
	.refuse_id = avalanche_refuse_id,
	.init_config = avalanche_init_config,
	.apply_config = avalanche_apply_config,
	.set_mode = avalanche_set_mode,
	.reset = avalanche_reset,
	.sleep = avalanche_sleep,
	.wake = avalanche_wake,
	.slow_setting = avalanche_slow_setting,
};

const struct spi_mram_family spi_mram_avalanche = {
	.manufacturer = "avalanche",
	.id_len = AVALANCHE_ID_LEN,
	.id_mask = { 0xff, 0xff, 0xef, 0x00 },
	.parts = avalanche_parts,
	.nr_parts = ARRAY_SIZE(avalanche_parts),
	.protocols = &avalanche_protocols,
	.min_lanes = 4,
	.die_size = SZ_2M,
	.power_up_us = AVALANCHE_WAKE_US,

	.ops = &avalanche_chip_ops,
	.write = &avalanche_write_ops,
	.protect = &avalanche_protect_ops,
	.otp = &avalanche_otp_ops,
	.config = &avalanche_config_ops,
	.identity = &avalanche_identity_ops,
};
