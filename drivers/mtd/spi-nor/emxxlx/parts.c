// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the parts, as the core sees them. They have no SFDP. */

#include "emxxlx.h"

static const struct mnor_eraser emxxlx_erasers[] = EMXXLX_ERASERS;

/* Flag status, the other ID, configuration registers, address length, reset and sleep */
static const struct mnor_cmd emxxlx_commands[] = {
	{ 0x70, SPI_MEM_DATA_IN }, { 0x50 }, { 0xaf, SPI_MEM_DATA_IN },
	{ 0x85, SPI_MEM_DATA_IN, 3 }, { 0xb5, SPI_MEM_DATA_IN, 3 }, { 0x81, SPI_MEM_DATA_OUT, 3 },
	{ 0xb7 }, { 0xe9 }, { 0x66 }, { 0x99 }, { 0xb9 }, { 0xab },
	{ }
};

static const struct mnor_ops emxxlx_ops = {
	.commands = emxxlx_commands,
	.setup = emxxlx_setup,
	.list_modes = emxxlx_list_modes,
	.bars = emxxlx_bars,
	.enter = emxxlx_enter,
	.leave = emxxlx_leave,
	.vet_read = emxxlx_vet_read,
	.read_pattern = emxxlx_read_pattern,
	.check = emxxlx_check,
	.suspend = emxxlx_release,
	.release = emxxlx_release,
	.wake_us = 350,
	.write = emxxlx_write,
	.write_wrap = EMXXLX_DIE_SIZE,
	.erasers = emxxlx_erasers,
	.erase = emxxlx_erase,
	.nr_levels = EMXXLX_NR_LEVELS,
	.level_range = emxxlx_level_range,
	.set_level = emxxlx_set_level,
	.settings = BIT(MNOR_GUARD),
	.get = emxxlx_get,
	.set = emxxlx_set,
};

static int emxxlx_post_scan(struct spi_nor *nor)
{
	nor->addr_nbytes = 4;
	nor->flags |= SNOR_F_4B_OPCODES;

	return mnor_manage(nor, &emxxlx_ops, sizeof(struct emxxlx));
}

static const struct spi_nor_fixups emxxlx_fixups = {
	.post_scan = emxxlx_post_scan,
	.shutdown = mnor_release,
};

#define EMXXLX_PART(_name, density, size, erase_kib) {				\
	.name = (_name), SPI_NOR_PART_ID(0x6b, 0xbb, density),			\
	SPI_NOR_PART_SIZE(size, erase_kib),					\
	.no_sfdp_flags = SPI_NOR_SKIP_SFDP,					\
	.fixup_flags = SPI_NOR_4B_OPCODES,					\
	.fixups = &emxxlx_fixups,						\
}

/* The erase sizes are spi-mram's, so that a file system mounts under either driver. */
static const struct flash_info emxxlx_parts[] = {
	EMXXLX_PART("em004lx", 0x13, SZ_512K, 16),
	EMXXLX_PART("em008lx", 0x14, SZ_1M,   16),
	EMXXLX_PART("em016lx", 0x15, SZ_2M,   32),
	EMXXLX_PART("em032lx", 0x16, SZ_4M,   64),
	EMXXLX_PART("em064lx", 0x17, SZ_8M,   64),
	EMXXLX_PART("em128lx", 0x18, SZ_16M,  64),
	EMXXLX_PART("em256lx", 0x19, SZ_32M,  64),
};

const struct spi_nor_manufacturer spi_nor_emxxlx = {
	.name = "everspin",
	.parts = emxxlx_parts,
	.nparts = ARRAY_SIZE(emxxlx_parts),
};
