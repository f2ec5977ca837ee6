// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C, and the XM25QU64C that has the same ID, as the core sees them. */

#include <linux/module.h>

#include "xmc.h"

/* In the maker's own SFDP table, the highest supply voltage tells the two apart. */
#define XMC_SFDP_VCC_MAX	0xd1
#define XMC_VCC_MAX_LU		0x20

static const struct mnor_eraser xmc_erasers[] = XMC_ERASERS;

/* Status registers 2 and 3, reset, sleep, suspend, and the larger erases */
static const struct mnor_cmd xmc_commands[] = {
	{ 0x35, SPI_MEM_DATA_IN }, { 0x15, SPI_MEM_DATA_IN }, { 0x11, SPI_MEM_DATA_OUT },
	{ 0x50 }, { 0x66 }, { 0x99 }, { 0xb9 }, { 0xab }, { 0x75 }, { 0x7a },
	{ 0x52, .addr_len = 3 }, { 0xd8, .addr_len = 3 }, { 0xc7 },
	{ }
};

static const struct mnor_ops xmc_ops = {
	.commands = xmc_commands,
	.optional = true,
	.setup = xmc_setup,
	.list_modes = xmc_list_modes,
	.bars = xmc_bars,
	.vet_read = xmc_vet_read,
	.watch = xmc_watch,
	.unwatch = xmc_unwatch,
	.mark = xmc_mark,
	.check = xmc_check,
	.release = xmc_release,
	.wake_us = 20,
	.write = xmc_write,
	.write_wrap = XMC_PAGE_SIZE,
	.rewrite = xmc_rewrite,
	.erasers = xmc_erasers,
	.erase = xmc_erase,
	.before_read = xmc_before_read,
	.nr_levels = XMC_NR_LEVELS,
	.level_range = xmc_level_range,
	.set_level = xmc_set_level,
	.settings = GENMASK(MNOR_STORED_PIN_FUNCTION, MNOR_GUARD),
	.get = xmc_get,
	.set = xmc_set,
	.unique_id = xmc_unique_id,
	.check_otp_range = xmc_check_otp_range,
};

static const struct spi_nor_otp_organization xmc_lu_otp = {
	.len = SZ_1K, .base = 0x1000, .offset = 0x1000, .n_regions = 3,
};

/* Sources differ on its size, and the smaller is safe. */
static const struct spi_nor_otp_organization xmc_qu_otp = {
	.len = 256, .base = 0x1000, .offset = 0x1000, .n_regions = 3,
};

static const struct spi_nor_fixups xmc_fixups;

static const struct flash_info xmc_parts[] = {
	{
		.name = "xm25lu64c", SPI_NOR_PART_ID(0x20, 0x41, 0x17), SPI_NOR_PART_SFDP,
		.fixups = &xmc_fixups,
	},
};

static const struct flash_info xmc_twin = {
	.name = "xm25qu64c", SPI_NOR_PART_ID(0x20, 0x41, 0x17), SPI_NOR_PART_SFDP,
	.fixups = &xmc_fixups,
};

bool xmc_is_id(const u8 *id)
{
	return id[0] == 0x20 && id[1] == 0x41 && id[2] == 0x17;
}

bool xmc_has_dtr(struct spi_nor *nor)
{
	return nor->info != &xmc_twin;
}

static int xmc_post_bfpt(struct spi_nor *nor, const struct sfdp_parameter_header *header,
			 const struct sfdp_bfpt *bfpt)
{
	if (nor->spimem && !mnor_can_manage(nor, &xmc_ops))
		return 0;

	/* The datasheet's SFDP hides 35h, so that the core would overwrite register 2 unread. */
	nor->flags &= ~SNOR_F_NO_READ_CR;

	/* The core would store QE, and probing must store nothing. */
	if (nor->spimem)
		nor->params->quad_enable = NULL;

	return 0;
}

static int xmc_post_scan(struct spi_nor *nor)
{
	const struct sfdp *sfdp = nor->sfdp;
	bool lu = sfdp->num_dwords * sizeof(u32) > XMC_SFDP_VCC_MAX &&
		  ((u8 *)sfdp->dwords)[XMC_SFDP_VCC_MAX] == XMC_VCC_MAX_LU;

	if (!lu)
		nor->info = &xmc_twin;
	nor->params->otp.org = lu ? &xmc_lu_otp : &xmc_qu_otp;
	nor->params->otp.ops = &xmc_otp_ops;

	return mnor_manage(nor, &xmc_ops, sizeof(struct xmc));
}

static const struct spi_nor_fixups xmc_fixups = {
	.post_bfpt = xmc_post_bfpt,
	.post_scan = xmc_post_scan,
	.shutdown = mnor_release,
};

const struct spi_nor_manufacturer spi_nor_xm25lu64c = {
	.name = "xmc",
	.parts = xmc_parts,
	.nparts = ARRAY_SIZE(xmc_parts),
};

/* The SPI core asks for a module by the first compatible string alone. */
MODULE_ALIAS("spi:xm25lu64c");
