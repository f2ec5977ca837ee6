// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the parts, and the family as the core sees it. */

#include "everspin.h"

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

/* Section 22.8 */
static const struct spi_mram_eraser everspin_erasers[] = {
	{ &everspin_controls[EVERSPIN_ERASE_64K], SZ_64K, 960 },
	{ &everspin_controls[EVERSPIN_ERASE_32K], SZ_32K, 500 },
	{ &everspin_controls[EVERSPIN_ERASE_4K],  SZ_4K,  60 },
};

const struct spi_mram_family spi_mram_everspin = {
	.manufacturer = "everspin",
	.id_len = EVERSPIN_ID_LEN,
	.parts = everspin_parts,
	.nr_parts = ARRAY_SIZE(everspin_parts),
	.protocols = &everspin_protocols,
	.sure_lanes = 4,
	.die_size = EVERSPIN_DIE_SIZE,
	.erasers = everspin_erasers,
	.nr_erasers = ARRAY_SIZE(everspin_erasers),
	.priv_size = sizeof(struct everspin),

	.find = everspin_find,
	.setup = everspin_setup,
	.set_mode = everspin_set_mode,
	.reset = everspin_reset,
	.write_begin = everspin_write_begin,
	.write_wait = everspin_write_wait,
	.write_end = everspin_write_end,
};
