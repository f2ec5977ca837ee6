// SPDX-License-Identifier: GPL-2.0
/* Reading the ID at probe, with a second try for a flash that does not give one. */

#include <linux/bitops.h>

#include "wakeup.h"

/*
 * A manufacturer's code has odd parity. A flash in a continuous read leaves the first bits
 * undriven and then sends data, so of the highest codes only known ones will do.
 */
static bool spi_nor_is_manufacturer_code(u8 code)
{
	static const u8 known[] = {
		0xc2, 0xc4, 0xc8, 0xcd, 0xd5, 0xda, 0xe0, 0xe5, 0xe6, 0xef, 0xf8,
	};

	return hweight8(code) % 2 && (code < 0xc0 || memchr(known, code, sizeof(known)));
}

static bool spi_nor_has_sfdp(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_RDSFDP, SPI_MEM_DATA_IN, 3, .dummy_len = 1 };
	u8 signature[4];

	if (spi_nor_exec(nor, cmd, 0, signature, sizeof(signature)))
		return false;

	return !memcmp(signature, "SFDP", sizeof(signature));
}

/*
 * Array data from a flash in a continuous read can begin with a manufacturer's code. So an
 * answer is an ID only if the core could use it: by its tables, or through SFDP.
 */
static bool spi_nor_is_id(struct spi_nor *nor, u8 *id)
{
	u8 answer[SPI_NOR_MAX_ID_LEN];
	bool has_sfdp;

	if (!spi_nor_is_manufacturer_code(id[0]))
		return false;
	if (spi_nor_match_id(nor, id))
		return true;

	/* @id is the core's bounce buffer, which every command uses. */
	memcpy(answer, id, sizeof(answer));
	has_sfdp = spi_nor_has_sfdp(nor);
	memcpy(id, answer, sizeof(answer));

	return has_sfdp;
}

static int spi_nor_read_id_or_wake_up(struct spi_nor *nor, u8 *id)
{
	bool named = nor->manufacturer && nor->manufacturer->wakeup;
	int ret;

	if (!named) {
		ret = spi_nor_read_id(nor, 0, 0, id, nor->reg_proto);
		if (ret)
			return ret;
		if (spi_nor_is_id(nor, id))
			return 0;
	}

	ret = spi_nor_wake_up(nor);
	if (ret)
		return ret;

	return spi_nor_read_id(nor, 0, 0, id, nor->reg_proto);
}

static const struct spi_nor_wakeup_ops *spi_nor_wakeup_ops_by_id(const u8 *id)
{
	const struct spi_nor_wakeup_ops *ops;
	unsigned int i = 0;

	while ((ops = spi_nor_next_wakeup_ops(&i)))
		if (ops->is_id(id))
			return ops;

	return NULL;
}

static int spi_nor_identify_without_spimem(struct spi_nor *nor, u8 *id)
{
	const struct spi_nor_wakeup_ops *ops;
	int ret;

	ret = spi_nor_read_id(nor, 0, 0, id, nor->reg_proto);
	if (ret)
		return ret;

	ops = spi_nor_wakeup_ops_by_id(id);
	if (ops && ops->needs_spimem)
		return -ENODEV;

	return 0;
}

static u32 spi_nor_common_hz(void)
{
	const struct spi_nor_wakeup_ops *ops;
	u32 hz = U32_MAX;
	unsigned int i = 0;

	while ((ops = spi_nor_next_wakeup_ops(&i)))
		hz = min(hz, ops->max_hz);

	return hz;
}

static void spi_nor_restore_clock_action(void *nor)
{
	spi_nor_restore_clock(nor);
}

/**
 * spi_nor_identify() - read the ID at probe, waking a flash that does not give one
 * @nor: the flash
 * @id: a DMA-safe buffer for %SPI_NOR_MAX_ID_LEN bytes
 *
 * A flash that answers gets only the core's own ID and SFDP reads, unless the board names it as
 * a part whose manufacturer has &struct spi_nor_wakeup_ops.
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_identify(struct spi_nor *nor, u8 *id)
{
	int ret;

	if (!nor->spimem)
		return spi_nor_identify_without_spimem(nor, id);

	spi_nor_start_clock(nor, spi_nor_common_hz());

	ret = spi_nor_read_id_or_wake_up(nor, id);
	if (ret)
		dev_err_probe(nor->dev, ret, "cannot read the ID\n");

	/* A flash that needs the lower clock keeps it, also while the core reads its SFDP. */
	if (!ret && spi_nor_wakeup_ops_by_id(id))
		return devm_add_action_or_reset(nor->dev, spi_nor_restore_clock_action, nor);

	spi_nor_restore_clock(nor);

	return ret;
}

/* Log what about the controller may have kept a flash from giving a known ID. */
void spi_nor_explain_unknown_id(struct spi_nor *nor, const u8 *id)
{
	if (!nor->spimem)
		return;

	if (spi_nor_clock(nor)->refused && spi_nor_max_hz(nor) > spi_nor_id_hz(nor))
		dev_err(nor->dev, "the controller keeps the clock at %u kHz, which may be too fast for an ID; lower spi-max-frequency\n",
			spi_nor_max_hz(nor) / 1000);
	else if (spi_nor_quirks(nor)->drops_cs && !spi_nor_is_manufacturer_code(id[0]))
		dev_err(nor->dev, "no chip answers; if the controller's chip select rises between bytes, use cs-gpios\n");
}
