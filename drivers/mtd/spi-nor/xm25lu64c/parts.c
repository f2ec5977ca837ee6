// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C, and the XM25QU64C that has the same ID: their entry and their fixups. */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../erase/size.h"
#include "../sleep/sleep.h"
#include "../unique-id/unique-id.h"
#include "../wakeup/wakeup.h"
#include "xmc.h"

/* In the maker's own SFDP table, the highest supply voltage tells the two apart. */
#define XMC_SFDP_VCC_MAX	0xd1
#define XMC_VCC_MAX_LU		0x20

/* What the controller has to send beyond the core's commands */
static const struct spi_nor_cmd xmc_commands[] = {
	{ XMC_OP_READ_SR2, SPI_MEM_DATA_IN },
	{ XMC_OP_READ_SR3, SPI_MEM_DATA_IN },
	{ XMC_OP_WRITE_SR3, SPI_MEM_DATA_OUT },
	{ XMC_OP_VOLATILE_WRITE },
	{ SPINOR_OP_SRSTEN },
	{ SPINOR_OP_SRST },
	{ XMC_OP_SLEEP },
	{ XMC_OP_WAKE },
	{ XMC_OP_SUSPEND },
	{ XMC_OP_RESUME },
	{ SPINOR_OP_BE_32K, .addr_len = 3 },
	{ SPINOR_OP_SE, .addr_len = 3 },
	{ SPINOR_OP_CHIP_ERASE },
	{ }
};

/* Of its four dummy bytes, three go as an address: some controllers have limits without one. */
static const struct spi_nor_cmd xmc_unique_id = { XMC_OP_UNIQUE_ID, SPI_MEM_DATA_IN, 3, 1 };

static const struct spi_nor_sleep_ops xmc_sleep_ops = {
	.sleep_opcode = XMC_OP_SLEEP,
	.sleep_us = XMC_SLEEP_US,
	.wake_opcode = XMC_OP_WAKE,
	.wake_us = XMC_WAKE_US,
	.resumed = spi_nor_unlock_if_configured,
};

static const struct attribute_group *const xmc_groups[] = {
	&spi_nor_erase_suspend_group,
	&spi_nor_modes_group,
	&spi_nor_protection_group,
	&spi_nor_unique_id_group,
	&xmc_settings_group,
	NULL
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

static bool xmc_is_lu(struct spi_nor *nor)
{
	const struct sfdp *sfdp = nor->sfdp;

	return sfdp->num_dwords * sizeof(u32) > XMC_SFDP_VCC_MAX &&
	       ((u8 *)sfdp->dwords)[XMC_SFDP_VCC_MAX] == XMC_VCC_MAX_LU;
}

/* Otherwise the core drives the chip by its SFDP alone. */
static bool xmc_is_supported(struct spi_nor *nor)
{
	return nor->spimem && spi_nor_supports_part(nor, xmc_commands, NULL, 0);
}

static int xmc_post_bfpt(struct spi_nor *nor, const struct sfdp_parameter_header *header,
			 const struct sfdp_bfpt *bfpt)
{
	if (nor->spimem && !xmc_is_supported(nor))
		return 0;

	/* The datasheet's SFDP hides 35h, so that the core would overwrite register 2 unread. */
	nor->flags &= ~SNOR_F_NO_READ_CR;

	/* The core would store QE, and probing must store nothing. */
	if (nor->spimem)
		nor->params->quad_enable = NULL;

	return 0;
}

static void xmc_late_init(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;

	if (!xmc_is_supported(nor))
		return;

	params->locking_ops = &spi_nor_table_locking_ops;
	params->erase_ops = &xmc_erase_ops;
	params->otp.org = xmc_is_lu(nor) ? &xmc_lu_otp : &xmc_qu_otp;
	params->otp.ops = &xmc_otp_ops;
	params->groups = xmc_groups;
}

DEFINE_SPI_NOR_LATE_INIT(xmc_late_init)

static int xmc_init_features(struct spi_nor *nor)
{
	struct xmc *chip;
	int ret;

	chip = devm_kzalloc(nor->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	chip->has_dtr = xmc_is_lu(nor);
	nor->params->part_data = chip;

	ret = spi_nor_recovery_init(nor, &xmc_recovery_ops, &xmc_array_ops);
	if (ret)
		return ret;

	ret = spi_nor_protection_init(nor, &xmc_protection_ops);
	if (ret)
		return ret;

	ret = spi_nor_erase_suspend_init(nor, &xmc_suspend_ops);
	if (ret)
		return ret;

	return spi_nor_modes_init(nor, &xmc_mode_ops);
}

static int xmc_post_scan(struct spi_nor *nor)
{
	char why[80];
	int ret;

	if (!xmc_is_lu(nor))
		nor->info = &xmc_twin;

	if (device_property_present(nor->dev, "read-only"))
		nor->mtd.flags &= ~MTD_WRITEABLE;

	ret = spi_nor_erase_size_init(nor);
	if (ret)
		return ret;

	if (!spi_nor_supports_part(nor, xmc_commands, why, sizeof(why))) {
		dev_notice(nor->dev, "%s is driven as a generic flash: %s\n", nor->info->name, why);
		return 0;
	}

	ret = xmc_init_features(nor);
	if (ret)
		return ret;

	ret = spi_nor_recovery_start(nor);
	if (ret)
		return ret;

	ret = spi_nor_sleep_init(nor, &xmc_sleep_ops);
	if (ret)
		return ret;

	scoped_guard(mutex, &nor->lock)
		spi_nor_unlock_if_configured(nor);

	return spi_nor_unique_id_init(nor, &xmc_unique_id);
}

static const struct spi_nor_fixups xmc_fixups = {
	.post_bfpt = xmc_post_bfpt,
	.late_init = xmc_late_init_hook,
	.post_scan = xmc_post_scan,
	.shutdown = spi_nor_recovery_stop,
};

static bool xmc_is_id(const u8 *id)
{
	return !memcmp(id, SPI_NOR_ID_BYTES(xmc_parts), SPI_NOR_SHORT_ID_LEN);
}

static const struct spi_nor_wakeup_ops xmc_wakeup_ops = {
	.max_hz = XMC_MAX_HZ,
	.wake_us = XMC_WAKE_US,
	.busy_us = XMC_CHIP_ERASE_MAX_US,
	.is_id = xmc_is_id,
	.leave_protocol = xmc_leave_protocol,
};

const struct spi_nor_manufacturer spi_nor_xm25lu64c = {
	.name = "xmc",
	.parts = xmc_parts,
	.nparts = ARRAY_SIZE(xmc_parts),
	.wakeup = &xmc_wakeup_ops,
};

/* The SPI core asks for a module by the first compatible string alone. */
MODULE_ALIAS("spi:xm25lu64c");
