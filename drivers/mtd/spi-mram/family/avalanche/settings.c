// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: registers and named settings, as users see them. */

#include "avalanche.h"

#define AVALANCHE_DEFAULT_OHMS	45

#define AVALANCHE_SETTINGS							\
	(BIT_ULL(SPI_MRAM_SET_WRAP) | BIT_ULL(SPI_MRAM_SET_DRIVE_STRENGTH) |	\
	 GENMASK_ULL(SPI_MRAM_SET_SERIAL_LOCK, SPI_MRAM_SET_READ_LATENCY))

static int avalanche_get_setting(struct spi_mram_chip *chip, struct spi_mram_setting *setting)
{
	int ret = avalanche_read_setting(chip, setting->id);

	if (ret < 0)
		return ret;
	setting->value = ret;

	return 0;
}

static int avalanche_set_setting(struct spi_mram_chip *chip, const struct spi_mram_setting *setting,
				 const struct spi_mram_limits *usable)
{
	const struct spi_mram_field *field = avalanche_field(chip, setting->id);
	int bits = spi_mram_field_encode(field, setting->value, 0);
	int old, ret;

	old = avalanche_read_reg(chip, field->reg);
	if (old < 0)
		return old;
	if (spi_mram_field_holds(field, old, setting->value))
		return 0;

	if (bits < 0 || (setting->id == SPI_MRAM_SET_READ_LATENCY &&
			 !avalanche_latency_is_listed(setting->value)))
		return -ERANGE;
	if (setting->flags & SPI_MRAM_SETTING_DRY_RUN)
		return 0;

	ret = avalanche_update_reg(chip, field->reg, field->mask, bits);
	if (ret)
		return ret;

	return 1;
}

static int avalanche_read_register(struct spi_mram_chip *chip, u32 space, u32 address)
{
	int sr;

	if (space == SPI_MRAM_REG_NONVOLATILE && address >= AVALANCHE_CR1 &&
	    address <= AVALANCHE_CR4)
		return avalanche_read_reg(chip, address);
	if (space != SPI_MRAM_REG_STATUS || address != AVALANCHE_SR)
		return -EINVAL;

	sr = avalanche_read_reg(chip, AVALANCHE_SR);
	if (sr < 0)
		return sr;

	/* The latch is open only as the marker for this very read. */
	return sr & ~AVALANCHE_SR_WEL;
}

/* Table 11, note 2. CR1 goes first, since its map lock guards the status register. */
static int avalanche_factory_init(struct spi_mram_chip *chip)
{
	u8 cr3 = spi_mram_field_encode(avalanche_field(chip, SPI_MRAM_SET_DRIVE_STRENGTH),
				       AVALANCHE_DEFAULT_OHMS, 0);
	const u8 defaults[][2] = {
		{ AVALANCHE_CR1, 0 }, { AVALANCHE_SR, 0 }, { AVALANCHE_CR2, 0 },
		{ AVALANCHE_CR3, cr3 }, { AVALANCHE_CR4, AVALANCHE_ENABLE_NEVER },
	};
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(defaults); i++) {
		ret = avalanche_write_reg(chip, defaults[i][0], defaults[i][1]);
		if (ret)
			return ret;
	}

	return avalanche_check_reset(chip);
}

const struct spi_mram_config_ops avalanche_config_ops = {
	.settings = AVALANCHE_SETTINGS,
	.persistent_only = AVALANCHE_SETTINGS,
	.read_register = avalanche_read_register,
	.get = avalanche_get_setting,
	.set = avalanche_set_setting,
	.factory_init = avalanche_factory_init,
};
