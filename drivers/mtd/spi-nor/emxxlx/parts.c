// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: the parts' entries and their fixups. They have no SFDP. */

#include <linux/cleanup.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../erase/size.h"
#include "../recovery/repeat.h"
#include "../sleep/sleep.h"
#include "emxxlx.h"

/* What the controller has to send beyond the core's commands */
static const struct spi_nor_cmd emxxlx_nor_commands[] = {
	{ EMXXLX_OP_READ_FSR, SPI_MEM_DATA_IN },
	{ EMXXLX_OP_CLEAR_FSR },
	{ EMXXLX_OP_READ_ID_MULTI, SPI_MEM_DATA_IN },
	{ EMXXLX_OP_READ_VCR, SPI_MEM_DATA_IN, .addr_len = 3 },
	{ EMXXLX_OP_READ_NVCR, SPI_MEM_DATA_IN, .addr_len = 3 },
	{ EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT, .addr_len = 3 },
	{ EMXXLX_OP_ENTER_ADDR4 },
	{ EMXXLX_OP_EXIT_ADDR4 },
	{ EMXXLX_OP_RESET_ENABLE },
	{ EMXXLX_OP_RESET },
	{ EMXXLX_OP_SLEEP },
	{ EMXXLX_OP_WAKE },
	{ }
};

static const struct spi_nor_sleep_ops emxxlx_nor_sleep_ops = {
	.sleep_opcode = EMXXLX_OP_SLEEP,
	.sleep_us = EMXXLX_SLEEP_US,
	.wake_opcode = EMXXLX_OP_WAKE,
	.wake_us = EMXXLX_WAKE_US,
	.hand_over = emxxlx_nor_release,
	.resumed = spi_nor_unlock_if_configured,
};

static const struct attribute_group *const emxxlx_nor_groups[] = {
	&spi_nor_modes_group,
	&spi_nor_protection_group,
	NULL
};

static void emxxlx_nor_late_init(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;

	/* There is no QE bit for the core to set. */
	params->quad_enable = NULL;
	/* Nor is there a second status register, which the core reads with 35h from 7.2. */
	nor->flags |= SNOR_F_NO_READ_CR;
	params->locking_ops = &spi_nor_table_locking_ops;
	params->erase_ops = &emxxlx_nor_erase_ops;
	params->groups = emxxlx_nor_groups;
	params->writes_replace = true;
}

DEFINE_SPI_NOR_LATE_INIT(emxxlx_nor_late_init)

static int emxxlx_nor_wait_for_request(struct spi_nor *nor)
{
	return emxxlx_nor_wait(nor, EMXXLX_ERASE_64K_US);
}

static int emxxlx_nor_init_features(struct spi_nor *nor)
{
	int ret;

	nor->params->part_data = devm_kzalloc(nor->dev, sizeof(struct emxxlx_nor), GFP_KERNEL);
	if (!nor->params->part_data)
		return -ENOMEM;

	ret = spi_nor_recovery_init(nor, &emxxlx_nor_recovery_ops, &emxxlx_nor_array_ops);
	if (ret)
		return ret;

	ret = spi_nor_repeat_init(nor, emxxlx_nor_wait_for_request);
	if (ret)
		return ret;

	ret = spi_nor_protection_init(nor, &emxxlx_nor_protection_ops);
	if (ret)
		return ret;

	return spi_nor_modes_init(nor, &emxxlx_nor_mode_ops);
}

/* The core warns of a wrong "em064lx" in the compatible, but does not know "em064lxq". */
static void emxxlx_nor_check_name(struct spi_nor *nor)
{
	const char *named = nor->spimem->spi->modalias, *found = nor->info->name;

	if (strstarts(named, "em") && strlen(named) > strlen(found) && !strstarts(named, found))
		dev_warn(nor->dev, "found %s, expected %s\n", found, named);
}

static int emxxlx_nor_post_scan(struct spi_nor *nor)
{
	char why[80];
	int ret;

	if (!spi_nor_supports_part(nor, emxxlx_nor_commands, why, sizeof(why)))
		return dev_err_probe(nor->dev, -EOPNOTSUPP, "%s\n", why);

	emxxlx_nor_check_name(nor);

	/* Even the smallest part gets the opcodes that do not depend on its address mode. */
	nor->addr_nbytes = 4;

	if (device_property_present(nor->dev, "read-only"))
		nor->mtd.flags &= ~MTD_WRITEABLE;

	ret = spi_nor_erase_size_init(nor);
	if (ret)
		return ret;

	ret = emxxlx_nor_init_features(nor);
	if (ret)
		return ret;

	ret = spi_nor_recovery_start(nor);
	if (ret)
		return ret;

	ret = spi_nor_sleep_init(nor, &emxxlx_nor_sleep_ops);
	if (ret)
		return ret;

	guard(mutex)(&nor->lock);

	spi_nor_unlock_if_configured(nor);

	return 0;
}

static const struct spi_nor_fixups emxxlx_nor_fixups = {
	.late_init = emxxlx_nor_late_init_hook,
	.post_scan = emxxlx_nor_post_scan,
	.shutdown = spi_nor_recovery_stop,
};

#define EMXXLX_PART(_name, density, size, erase_kib) {				\
	.name = (_name),							\
	SPI_NOR_PART_ID(EMXXLX_ID_MANUFACTURER, EMXXLX_ID_TYPE, density),	\
	SPI_NOR_PART_SIZE(size, erase_kib),					\
	.no_sfdp_flags = SPI_NOR_SKIP_SFDP,					\
	.fixup_flags = SPI_NOR_4B_OPCODES,					\
	.fixups = &emxxlx_nor_fixups,						\
}

static const struct flash_info emxxlx_nor_parts[] = EMXXLX_PARTS;

const struct spi_nor_manufacturer spi_nor_emxxlx = {
	.name = "everspin",
	.parts = emxxlx_nor_parts,
	.nparts = ARRAY_SIZE(emxxlx_nor_parts),
	.wakeup = &emxxlx_nor_wakeup_ops,
};
