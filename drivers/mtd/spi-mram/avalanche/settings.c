// SPDX-License-Identifier: GPL-2.0
/*
 * Avalanche ASxxxx204: settings. All are non-volatile and a boot ROM may rely on
 * them, so the driver works with those that it finds.
 */

#include <linux/bitfield.h>
#include <linux/property.h>

#include "../field.h"
#include "avalanche.h"

#define AVALANCHE_LATENCY_PROPERTY	"avalanche,read-latency-cycles"

/* Tables 12, 20, 21, 26 and 27 */
static const struct spi_mram_field avalanche_fields[] = {
	[SPI_MRAM_SET_WRAP] = {
		AVALANCHE_CR3, AVALANCHE_CR3_WRAP | AVALANCHE_CR3_WRAP_LEN,
		/* Reads in blocks of 16 are right whatever a reserved length means. */
		16,
		SPI_MRAM_VALUES({ 0, 0x00, 8, 0, 1 }, { 16, 0x10, 1 }, { 32, 0x11, 1 },
				{ 64, 0x12, 1 }, { 128, 0x13, 1 }, { 256, 0x14, 1 })
	},
	[SPI_MRAM_SET_DRIVE_STRENGTH] = {
		AVALANCHE_CR3, AVALANCHE_CR3_DRIVE, 35,
		SPI_MRAM_VALUES({ 35, 0x00, 1 }, { 75, 0x20, 1 }, { 60, 0x40, 1 }, { 45, 0x60, 1 },
				{ 35, 0x80, 1 }, { 40, 0xa0, 1 }, { 20, 0xc0, 1 }, { 15, 0xe0, 1 })
	},
	[SPI_MRAM_SET_READ_LATENCY] = {
		AVALANCHE_CR2, AVALANCHE_CR2_LATENCY, 0, SPI_MRAM_VALUES({ 0, 0, 16, 1, 1 })
	},
	[SPI_MRAM_SET_WRITE_ENABLE] = {
		AVALANCHE_CR4, AVALANCHE_CR4_WRITE_ENABLE, AVALANCHE_ENABLE_EACH,
		SPI_MRAM_VALUES({ 0, 0, 3, 1, 1 })
	},
	[SPI_MRAM_SET_MAP_LOCK] = {
		AVALANCHE_CR1, AVALANCHE_CR1_MAP_LOCK, 0,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, AVALANCHE_CR1_MAP_LOCK })
	},
	[SPI_MRAM_SET_OTP_LOCK] = {
		AVALANCHE_CR1, AVALANCHE_CR1_OTP_LOCK, 0,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, AVALANCHE_CR1_OTP_LOCK })
	},
	[SPI_MRAM_SET_SERIAL_LOCK] = {
		AVALANCHE_SR, AVALANCHE_SR_SERIAL_LOCK, 0,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, AVALANCHE_SR_SERIAL_LOCK })
	},
};

static const struct spi_mram_field avalanche_drive_1v8 = {
	AVALANCHE_CR3, AVALANCHE_CR3_DRIVE, 45,
	SPI_MRAM_VALUES({ 45, 0x00, 1 }, { 120, 0x20, 1 }, { 90, 0x40, 1 }, { 70, 0x60, 1 },
			{ 45, 0x80, 1 }, { 60, 0xa0, 1 }, { 30, 0xc0, 1 }, { 20, 0xe0, 1 })
};

#define AVALANCHE_DEFAULT_OHMS	45

#define AVALANCHE_SETTINGS							\
	(BIT_ULL(SPI_MRAM_SET_WRAP) | BIT_ULL(SPI_MRAM_SET_DRIVE_STRENGTH) |	\
	 GENMASK_ULL(SPI_MRAM_SET_SERIAL_LOCK, SPI_MRAM_SET_READ_LATENCY))

static const struct spi_mram_field *avalanche_field(struct spi_mram *mram, u32 id)
{
	if (id == SPI_MRAM_SET_DRIVE_STRENGTH && avalanche_grade(mram->part_id).millivolts == 1800)
		return &avalanche_drive_1v8;

	return &avalanche_fields[id];
}

/* Return a setting's value, or a negative error code. */
static int avalanche_get(struct spi_mram *mram, u32 id)
{
	const struct spi_mram_field *field = avalanche_field(mram, id);
	int ret = avalanche_read_reg(mram, field->reg);

	return ret < 0 ? ret : spi_mram_field_decode(field, ret);
}

static int avalanche_get_setting(struct spi_mram *mram, struct spi_mram_setting *setting)
{
	int ret = avalanche_get(mram, setting->id);

	setting->value = ret;

	return min(ret, 0);
}

static bool avalanche_latency_is_listed(u32 cycles)
{
	return !cycles || (cycles >= AVALANCHE_MIN_LATENCY && cycles <= AVALANCHE_CR2_LATENCY);
}

static int avalanche_set_setting(struct spi_mram *mram, const struct spi_mram_setting *setting)
{
	const struct spi_mram_field *field = avalanche_field(mram, setting->id);
	int bits = spi_mram_field_encode(field, setting->value, 0);
	int old = avalanche_read_reg(mram, field->reg);

	if (old < 0 || spi_mram_field_holds(field, old, setting->value))
		return min(old, 0);
	if (bits < 0 || (setting->id == SPI_MRAM_SET_READ_LATENCY &&
			 !avalanche_latency_is_listed(setting->value)))
		return -ERANGE;
	if (setting->flags & SPI_MRAM_SETTING_DRY_RUN)
		return 0;

	return avalanche_update_reg(mram, field->reg, field->mask, bits) ?: 1;
}

static int avalanche_apply_latency(struct spi_mram *mram)
{
	u32 cycles;
	int ret;

	if (!device_property_present(mram->dev, AVALANCHE_LATENCY_PROPERTY))
		return 0;

	if (device_property_read_u32(mram->dev, AVALANCHE_LATENCY_PROPERTY, &cycles) ||
	    !avalanche_latency_is_listed(cycles)) {
		dev_err(mram->dev, AVALANCHE_LATENCY_PROPERTY " must be 0, or 8 to 15\n");
		return -EINVAL;
	}

	ret = avalanche_update_reg(mram, AVALANCHE_CR2, AVALANCHE_CR2_LATENCY, cycles);
	if (ret == -EPERM)
		dev_warn(mram->dev, "cannot set the read latency while WP# is low\n");

	return ret == -EPERM ? 0 : ret;
}

/* There is nothing volatile to choose, but the devicetree may ask for a latency. */
int avalanche_adopt(struct spi_mram *mram)
{
	struct avalanche *chip = mram->priv;
	int ret;

	if (chip->probed)
		return 0;

	ret = avalanche_set_latch(mram, true);
	if (!ret)
		ret = avalanche_apply_latency(mram);
	if (!ret)
		ret = avalanche_ping(mram);

	return avalanche_set_latch(mram, false) ?: ret;
}

static void avalanche_set_limits(struct spi_mram *mram)
{
	unsigned int mhz = avalanche_grade(mram->part_id).mhz;
	struct spi_mram_limits *limits = &mram->limits;

	limits->grade = mhz == 54;
	limits->max_hz = min_t(u32, limits->max_hz, mhz * HZ_PER_MHZ);

	/* DDR needs SPI mode 0 (Table 2). */
	if (mram->bus.mem->spi->mode & SPI_MODE_X_MASK)
		limits->max_dtr_lanes = 0;

	/* These gain a few clocks, and may outlast a reset. */
	if (!device_property_read_bool(mram->dev, "avalanche,dpi"))
		limits->barred_ifaces |= BIT(1);
	if (!device_property_read_bool(mram->dev, "avalanche,qpi"))
		limits->barred_ifaces |= BIT(2);
}

static int avalanche_advise(struct spi_mram *mram, int latency)
{
	int cr4 = avalanche_read_reg(mram, AVALANCHE_CR4);

	if (cr4 < 0)
		return cr4;

	if (!avalanche_latency_is_listed(latency) ||
	    (cr4 & ~AVALANCHE_CR4_WRITE_ENABLE) != AVALANCHE_CR4_ONE ||
	    FIELD_GET(AVALANCHE_CR4_WRITE_ENABLE, cr4) > AVALANCHE_ENABLE_FIRST)
		dev_warn(mram->dev, "the registers hold reserved values; run mramctl factory-init\n");
	else if (!latency && !device_property_present(mram->dev, AVALANCHE_LATENCY_PROPERTY))
		dev_info(mram->dev, "reads are slow at latency 0; unless a boot ROM reads this chip, set "
			 AVALANCHE_LATENCY_PROPERTY "\n");

	return 0;
}

const char *avalanche_slow_setting(struct spi_mram *mram)
{
	bool quad = mram->bus.mem->spi->mode & (SPI_RX_QUAD | SPI_RX_OCTAL);

	if (mram->limits.dummy < AVALANCHE_MIN_LATENCY)
		return "read-latency: fast reads need 8 or more; see " AVALANCHE_LATENCY_PROPERTY;
	if (mram->limits.dummy < AVALANCHE_MIN_QUAD_LATENCY && quad)
		return "read-latency: four lanes need 12 or more; see " AVALANCHE_LATENCY_PROPERTY;

	return NULL;
}

/* There is nothing volatile to set: just learn what the chip has. */
int avalanche_setup(struct spi_mram *mram)
{
	struct avalanche *chip = mram->priv;
	int latency, wrap, write_enable, ret;

	avalanche_set_limits(mram);
	ret = avalanche_set_latch(mram, true);
	if (ret)
		return ret;

	latency = avalanche_get(mram, SPI_MRAM_SET_READ_LATENCY);
	wrap = avalanche_get(mram, SPI_MRAM_SET_WRAP);
	write_enable = avalanche_get(mram, SPI_MRAM_SET_WRITE_ENABLE);
	if (latency < 0 || wrap < 0 || write_enable < 0)
		return min3(latency, wrap, write_enable);

	ret = avalanche_ping(mram);
	if (ret)
		return ret;

	ret = avalanche_set_latch(mram, false);
	if (ret)
		return ret;

	mram->limits.dummy = latency;
	mram->read_wrap = wrap;
	chip->write_enable = write_enable;

	if (chip->probed)
		return 0;
	chip->probed = true;

	return avalanche_advise(mram, latency);
}

static int avalanche_read_register(struct spi_mram *mram, u32 space, u32 address)
{
	int sr;

	if (space == SPI_MRAM_REG_NONVOLATILE && address >= AVALANCHE_CR1 &&
	    address <= AVALANCHE_CR4)
		return avalanche_read_reg(mram, address);
	if (space != SPI_MRAM_REG_STATUS || address != AVALANCHE_SR)
		return -EINVAL;

	/* The latch is open only to watch over this very read. */
	sr = avalanche_read_reg(mram, AVALANCHE_SR);

	return sr < 0 ? sr : sr & ~AVALANCHE_SR_WEL;
}

/* Table 11, note 2. CR1 goes first, since its map lock guards the status register. */
static int avalanche_factory_init(struct spi_mram *mram)
{
	u8 cr3 = spi_mram_field_encode(avalanche_field(mram, SPI_MRAM_SET_DRIVE_STRENGTH),
				       AVALANCHE_DEFAULT_OHMS, 0);
	const u8 defaults[][2] = {
		{ AVALANCHE_CR1, 0 }, { AVALANCHE_SR, 0 }, { AVALANCHE_CR2, 0 },
		{ AVALANCHE_CR3, cr3 }, { AVALANCHE_CR4, AVALANCHE_ENABLE_NEVER },
	};
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(defaults); i++) {
		ret = avalanche_write_reg(mram, defaults[i][0], defaults[i][1]);
		if (ret)
			return ret;
	}

	return avalanche_ping(mram);
}

const struct spi_mram_config_ops avalanche_config_ops = {
	.settings = AVALANCHE_SETTINGS,
	.persistent_only = AVALANCHE_SETTINGS,
	.read_register = avalanche_read_register,
	.get = avalanche_get_setting,
	.set = avalanche_set_setting,
	.factory_init = avalanche_factory_init,
};
