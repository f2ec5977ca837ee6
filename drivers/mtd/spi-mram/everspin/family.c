// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the parts, and the family as the core sees it. */

#include "everspin.h"

static_assert(sizeof(struct everspin) <= SPI_MRAM_PRIV_SIZE);

/* Erase sizes leave at least the 32 blocks that UBIFS needs, of 16 KiB or more. */
static const struct spi_mram_part everspin_parts[] = {
	{ "em004lx", { 0x6b, 0xbb, 0x13 }, SZ_512K, SZ_16K },
	{ "em008lx", { 0x6b, 0xbb, 0x14 }, SZ_1M,   SZ_16K },
	{ "em016lx", { 0x6b, 0xbb, 0x15 }, SZ_2M,   SZ_32K },
	{ "em032lx", { 0x6b, 0xbb, 0x16 }, SZ_4M,   SZ_64K },
	{ "em064lx", { 0x6b, 0xbb, 0x17 }, SZ_8M,   SZ_64K },
	{ "em128lx", { 0x6b, 0xbb, 0x18 }, SZ_16M,  SZ_64K },
	{ "em256lx", { 0x6b, 0xbb, 0x19 }, SZ_32M,  SZ_64K },
};

const struct spi_mram_family spi_mram_everspin = {
	.manufacturer = "everspin",
	.id_len = EVERSPIN_ID_LEN,
	.id_mask = { 0xff, 0xff, 0xff },
	.parts = everspin_parts,
	.nr_parts = ARRAY_SIZE(everspin_parts),
	.protocols = &everspin_protocols,
	.sure_lanes = 4,
	.die_size = EVERSPIN_DIE_SIZE,
	.power_up_us = EVERSPIN_POWER_UP_US,

	.link = &everspin_link_ops,
	.write = &everspin_write_ops,
	.protect = &everspin_protect_ops,
	.otp = &everspin_otp_ops,
	.crc = &everspin_crc_ops,
	.config = &everspin_config_ops,
};
