// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: registers and named settings, as users see them. */

#include "everspin.h"

static int everspin_read_register(struct spi_mram_chip *chip, u32 space, u32 address)
{
	switch (space) {
	case SPI_MRAM_REG_STATUS:
	case SPI_MRAM_REG_FLAG_STATUS:
		if (address >= chip->nr_dies)
			return -EINVAL;
		if (space == SPI_MRAM_REG_STATUS)
			return everspin_read_die_reg(chip, address, EMXXLX_OP_READ_SR);
		return everspin_read_die_reg(chip, address, EMXXLX_OP_READ_FSR);
	case SPI_MRAM_REG_VOLATILE:
		if (address >= EMXXLX_NR_VCRS && address != EMXXLX_CR_INT_MASK &&
		    address != EMXXLX_CR_INT_STATUS && address != EMXXLX_CR_FACTORY)
			return -EINVAL;
		return everspin_read_cr(chip, 0, EVERSPIN_VCR, address);
	case SPI_MRAM_REG_NONVOLATILE:
		if (address >= EMXXLX_NR_NVCRS)
			return -EINVAL;
		return everspin_read_cr(chip, 0, EVERSPIN_NVCR, address);
	default:
		return -EINVAL;
	}
}

static int everspin_get_scratch(struct spi_mram_chip *chip, u32 *value)
{
	int i, ret;

	for (i = 0; i < sizeof(*value); i++) {
		ret = everspin_read_cr(chip, 0, EVERSPIN_NVCR, EMXXLX_CR_SCRATCH + i);
		if (ret < 0)
			return ret;
		*value = *value << BITS_PER_BYTE | ret;
	}

	return 0;
}

static int everspin_set_scratch(struct spi_mram_chip *chip, u32 value)
{
	u8 bytes[sizeof(value)];
	int i, ret;

	put_unaligned_be32(value, bytes);
	for (i = 0; i < sizeof(bytes); i++) {
		ret = everspin_set_cr(chip, EVERSPIN_NVCR, EMXXLX_CR_SCRATCH + i, bytes[i]);
		if (ret)
			return ret;
	}

	return 0;
}

static int everspin_get_setting(struct spi_mram_chip *chip, struct spi_mram_setting *setting)
{
	bool persistent = setting->flags & SPI_MRAM_SETTING_PERSISTENT;
	int ret;

	if (setting->id == SPI_MRAM_SET_SCRATCH && !persistent)
		return -EOPNOTSUPP;
	if (setting->id == SPI_MRAM_SET_SCRATCH)
		return everspin_get_scratch(chip, &setting->value);

	ret = everspin_read_cr(chip, 0, persistent ? EVERSPIN_NVCR : EVERSPIN_VCR,
			       everspin_fields[setting->id].reg);
	if (ret < 0)
		return ret;
	if (setting->id == SPI_MRAM_SET_DATA_STROBE)
		ret = everspin_normalise_io_mode(ret);

	if (setting->id == SPI_MRAM_SET_DUMMY_CYCLES)
		setting->value = emxxlx_dummy_cycles(chip->part->size, ret);
	else
		setting->value = everspin_decode(setting->id, ret);

	return 0;
}

static const struct spi_mram_iface *everspin_iface(const struct spi_mram_chip *chip, u32 protocol)
{
	const struct spi_mram_iface *iface = chip->family->ifaces;

	while (iface->proto.data != protocol)
		iface++;

	return iface;
}

/* Return whether the driver could still talk to a chip that has a setting. */
static bool everspin_can_follow(struct spi_mram_chip *chip, const struct spi_mram_setting *setting)
{
	bool persistent = setting->flags & SPI_MRAM_SETTING_PERSISTENT;
	struct everspin *priv = chip->priv;

	switch (setting->id) {
	case SPI_MRAM_SET_PROTOCOL:
		if (spi_mram_missing_control(chip, everspin_iface(chip, setting->value),
					     &chip->limits))
			return false;
		fallthrough;
	case SPI_MRAM_SET_DATA_STROBE:
	case SPI_MRAM_SET_DUMMY_CYCLES:
	case SPI_MRAM_SET_ADDRESS_BYTES:
	case SPI_MRAM_SET_WRAP:
		return persistent || !chip->keep_bootable;
	case SPI_MRAM_SET_XIP:
		return persistent;
	case SPI_MRAM_SET_RESET_PIN:
		return persistent || everspin_misc(chip) == priv->vcr[EMXXLX_CR_MISC];
	default:
		return true;
	}
}

/* With keep_bootable, the next probe will have to do with the persistent values. */
static int everspin_check_next_probe(struct spi_mram_chip *chip,
				     const struct spi_mram_setting *setting)
{
	struct spi_mram_limits limits = chip->limits;
	struct spi_mram_mode mode;
	int io_mode, dummy;

	io_mode = everspin_read_cr(chip, 0, EVERSPIN_NVCR, EMXXLX_CR_IO_MODE);
	if (io_mode < 0)
		return io_mode;

	dummy = everspin_read_cr(chip, 0, EVERSPIN_NVCR, EMXXLX_CR_DUMMY);
	if (dummy < 0)
		return dummy;

	limits.iface = everspin_iface(chip, everspin_decode(SPI_MRAM_SET_PROTOCOL, io_mode));
	limits.dummy = emxxlx_dummy_cycles(chip->part->size, dummy);
	if (setting->id == SPI_MRAM_SET_PROTOCOL)
		limits.iface = everspin_iface(chip, setting->value);
	if (setting->id == SPI_MRAM_SET_DUMMY_CYCLES)
		limits.dummy = setting->value;

	return spi_mram_choose_mode(chip, &limits, &mode) ? -EBUSY : 0;
}

/* Store a setting in each die. If die 0 has the value already, copy its register to the others. */
static int everspin_set_persistent(struct spi_mram_chip *chip, u32 id, u32 value, bool changes)
{
	struct everspin *priv = chip->priv;
	u8 reg = everspin_fields[id].reg;
	int bits, ret;

	bits = everspin_read_cr(chip, 0, EVERSPIN_NVCR, reg);
	if (bits < 0)
		return bits;

	if (changes && reg == EMXXLX_CR_IO_MODE)
		bits = everspin_normalise_io_mode(bits);
	if (changes)
		bits = everspin_encode(id, value, bits) | emxxlx_reserved_bits(reg);

	/* From here on, a reset may leave the chip in another state than before. */
	priv->check = EVERSPIN_CHECK_ALL;
	if (id == SPI_MRAM_SET_ADDRESS_BYTES) {
		priv->stored_addr_len = 0;
		chip->mode_stale = true;
	}

	ret = everspin_set_cr(chip, EVERSPIN_NVCR, reg, bits);
	if (ret)
		return ret;

	if (id == SPI_MRAM_SET_ADDRESS_BYTES)
		priv->stored_addr_len = value;

	return everspin_choose_check(chip);
}

/* Note a volatile setting, which the chip gets with its next mode. */
static void everspin_set_volatile(struct spi_mram_chip *chip, u32 id, u32 value)
{
	struct everspin *priv = chip->priv;
	u8 reg = everspin_fields[id].reg;

	priv->vcr[reg] = everspin_encode(id, value, priv->vcr[reg]);
	if (id == SPI_MRAM_SET_PROTOCOL)
		chip->limits.iface = everspin_iface(chip, value);
	if (id == SPI_MRAM_SET_DUMMY_CYCLES)
		chip->limits.dummy = value;
	chip->mode_stale = true;
}

static bool everspin_part_has_value(struct spi_mram_chip *chip, u32 id, u32 value)
{
	int bits = spi_mram_field_encode(&everspin_fields[id], value, 0);

	if (bits < 0)
		return false;
	if (id == SPI_MRAM_SET_DUMMY_CYCLES)
		return emxxlx_dummy_cycles(chip->part->size, bits) == value;

	return true;
}

static int everspin_set_setting(struct spi_mram_chip *chip, const struct spi_mram_setting *setting)
{
	bool persistent = setting->flags & SPI_MRAM_SETTING_PERSISTENT;
	bool dry_run = setting->flags & SPI_MRAM_SETTING_DRY_RUN;
	u32 id = setting->id, value = setting->value;
	struct spi_mram_setting old = *setting;
	bool changes;
	int ret;

	ret = everspin_get_setting(chip, &old);
	if (ret)
		return ret;

	if (id == SPI_MRAM_SET_SCRATCH)
		return dry_run ? 0 : everspin_set_scratch(chip, value);

	/* Setting the protocol or the dummy count pins it, even to its present value. */
	changes = old.value != value;
	if (id == SPI_MRAM_SET_PROTOCOL || id == SPI_MRAM_SET_DUMMY_CYCLES)
		changes |= !persistent && !chip->keep_bootable;

	if (changes && !everspin_part_has_value(chip, id, value))
		return -ERANGE;
	if (changes && !everspin_can_follow(chip, setting))
		return -EBUSY;
	if (dry_run)
		return 0;

	if (persistent && changes && chip->keep_bootable) {
		ret = everspin_check_next_probe(chip, setting);
		if (ret)
			return ret;
	}
	if (persistent)
		return everspin_set_persistent(chip, id, value, changes);

	if (changes)
		everspin_set_volatile(chip, id, value);

	return 0;
}

static int everspin_power_on_error(struct spi_mram_chip *chip, bool clear)
{
	int ret;

	if (clear) {
		ret = everspin_clear_interrupts(chip, EMXXLX_INT_POWER_ON_ERROR);
		if (ret)
			return ret;
	}

	ret = everspin_read_interrupts(chip);
	if (ret < 0)
		return ret;

	return !!(ret & EMXXLX_INT_POWER_ON_ERROR);
}

const struct spi_mram_settings_ops everspin_settings_ops = {
	.mask = GENMASK_ULL(SPI_MRAM_SET_SCRATCH, 0),
	.persistent_only = BIT_ULL(SPI_MRAM_SET_SCRATCH),
	.factory_erases = true,
	.read_register = everspin_read_register,
	.get = everspin_get_setting,
	.set = everspin_set_setting,
	.power_on_error = everspin_power_on_error,
	.factory_init = everspin_factory_init,
};
