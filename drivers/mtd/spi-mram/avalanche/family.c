// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: the parts, and the family as the core sees it. */

#include "avalanche.h"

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

/* Table 17. The speed is 0 if its code is a reserved one. */
struct spi_mram_grade avalanche_grade(const u8 *id)
{
	return (struct spi_mram_grade) {
		.millivolts = id[1] == 1 ? 3000 : 1800,
		.celsius = id[2] >> 4 ? 105 : 85,
		.mhz = id[3] == 1 ? 108 : id[3] == 2 ? 54 : 0,
	};
}

const struct spi_mram_family spi_mram_avalanche = {
	.manufacturer = "avalanche",
	.id_len = AVALANCHE_ID_LEN,
	.id_mask = { 0xff, 0xff, 0xef, 0x00 },
	.parts = avalanche_parts,
	.nr_parts = ARRAY_SIZE(avalanche_parts),
	.protocols = &avalanche_protocols,
	.sure_lanes = 4,
	.die_size = SZ_2M,
	.power_up_us = AVALANCHE_WAKE_US,

	.link = &avalanche_link_ops,
	.write = &avalanche_write_ops,
	.protect = &avalanche_protect_ops,
	.otp = &avalanche_otp_ops,
	.config = &avalanche_config_ops,
	.identity = &avalanche_identity_ops,
};
