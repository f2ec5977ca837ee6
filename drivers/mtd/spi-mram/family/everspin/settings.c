// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: registers and named settings, as users see them. */

#include <linux/spi/spi-mem-compat.h>

#include "everspin.h"

static int everspin_read_register(struct spi_mram_chip *chip, u32 space, u32 address)
{
	switch (space) {
	case SPI_MRAM_REG_STATUS:
	case SPI_MRAM_REG_FLAG_STATUS:
		if (address >= spi_mram_nr_dies(chip))
			return -EINVAL;
		if (space == SPI_MRAM_REG_STATUS)
			return everspin_read_die_reg(chip, address, EVERSPIN_READ_SR);
		return everspin_read_die_reg(chip, address, EVERSPIN_READ_FSR);
	case SPI_MRAM_REG_VOLATILE:
		if (address >= EMXXLX_NR_VCRS && address != EMXXLX_CR_INT_MASK &&
		    address != EMXXLX_CR_INT_STATUS && address != EMXXLX_CR_FACTORY)
			return -EINVAL;
		return everspin_read_die_cr(chip, 0, false, address);
	case SPI_MRAM_REG_NONVOLATILE:
		if (address >= EMXXLX_NR_NVCRS)
			return -EINVAL;
		return everspin_read_die_cr(chip, 0, true, address);
	default:
		return -EINVAL;
	}
}

static int everspin_get_scratch(struct spi_mram_chip *chip, u32 *value)
{
	int i, ret;

	for (i = 0; i < sizeof(*value); i++) {
		ret = everspin_read_die_cr(chip, 0, true, EMXXLX_CR_SCRATCH + i);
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
		ret = everspin_set_cr(chip, true, EMXXLX_CR_SCRATCH + i, bytes[i]);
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

	ret = everspin_read_die_cr(chip, 0, persistent, everspin_register_of(setting->id));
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

static const struct spi_mram_iface *everspin_iface(u32 protocol)
{
	const struct spi_mram_iface *iface = everspin_protocols.ifaces;

	while (iface->proto.data != protocol)
		iface++;

	return iface;
}

/* Return whether the driver could still talk to a chip that has a setting. */
static bool everspin_can_follow(struct spi_mram_chip *chip, const struct spi_mram_setting *setting,
				const struct spi_mram_limits *usable)
{
	bool persistent = setting->flags & SPI_MRAM_SETTING_PERSISTENT;
	u32 id = setting->id;

	if (!persistent && id == SPI_MRAM_SET_XIP)
		return false;

	if (!persistent && chip->keep_bootable &&
	    (id == SPI_MRAM_SET_PROTOCOL || id == SPI_MRAM_SET_DATA_STROBE ||
	     id == SPI_MRAM_SET_DUMMY_CYCLES || id == SPI_MRAM_SET_ADDRESS_BYTES ||
	     id == SPI_MRAM_SET_WRAP))
		return false;

	return id != SPI_MRAM_SET_PROTOCOL ||
	       spi_mram_iface_usable(&everspin_protocols, everspin_iface(setting->value), usable);
}

/* With keep_bootable, the next probe will have to do with the persistent values. */
static int everspin_check_next_probe(struct spi_mram_chip *chip,
				     const struct spi_mram_setting *setting,
				     const struct spi_mram_limits *usable)
{
	struct spi_mram_limits limits = *usable;
	struct spi_mram_mode mode;
	int io_mode, dummy;

	io_mode = everspin_read_die_cr(chip, 0, true, EMXXLX_CR_IO_MODE);
	if (io_mode < 0)
		return io_mode;

	dummy = everspin_read_die_cr(chip, 0, true, EMXXLX_CR_DUMMY);
	if (dummy < 0)
		return dummy;

	limits.iface = everspin_iface(everspin_decode(SPI_MRAM_SET_PROTOCOL, io_mode));
	limits.dummy = emxxlx_dummy_cycles(chip->part->size, dummy);
	if (setting->id == SPI_MRAM_SET_PROTOCOL)
		limits.iface = everspin_iface(setting->value);
	if (setting->id == SPI_MRAM_SET_DUMMY_CYCLES)
		limits.dummy = setting->value;

	if (spi_mram_choose_mode(&everspin_protocols, &limits, &mode))
		return -EBUSY;

	return 0;
}

/* Store a setting in each die. Unless it @changes, the others only get what die 0 has. */
static int everspin_set_persistent(struct spi_mram_chip *chip, u32 id, u32 value, bool changes)
{
	struct everspin *priv = chip->priv;
	u8 reg = everspin_register_of(id);
	int bits, ret;

	bits = everspin_read_die_cr(chip, 0, true, reg);
	if (bits < 0)
		return bits;
	if (changes && reg == EMXXLX_CR_IO_MODE)
		bits = everspin_normalise_io_mode(bits);
	if (changes)
		bits = everspin_encode(id, value, bits) | emxxlx_reserved_bits(reg);

	/* From here on, a reset may leave the chip in another state than before. */
	priv->check = EVERSPIN_CHECK_ALL;
	ret = everspin_set_cr(chip, true, reg, bits);
	if (ret)
		return ret;

	/* If the controller sends its own write enable, this decides which opcodes are safe. */
	if (id == SPI_MRAM_SET_ADDRESS_BYTES && !spi_mram_bus_can(chip->bus, SPI_MEM_LONG_WRITES))
		return 1;

	return everspin_choose_check(chip);
}

/* Note a volatile setting, which the next everspin_apply_config() gives to the chip. */
static void everspin_note_volatile(struct spi_mram_chip *chip, u32 id, u32 value)
{
	struct everspin *priv = chip->priv;
	u8 reg = everspin_register_of(id);

	priv->vcr[reg] = everspin_encode(id, value, priv->vcr[reg]);
	if (id == SPI_MRAM_SET_PROTOCOL)
		spi_mram_force_iface(chip, everspin_iface(value));
	if (id == SPI_MRAM_SET_DUMMY_CYCLES)
		spi_mram_force_dummy(chip, value);
}

static bool everspin_part_has_value(struct spi_mram_chip *chip, u32 id, u32 value)
{
	if (!everspin_is_valid(id, value))
		return false;
	if (id != SPI_MRAM_SET_DUMMY_CYCLES)
		return true;

	return emxxlx_dummy_cycles(chip->part->size, everspin_encode(id, value, 0)) == value;
}

static int everspin_set_setting(struct spi_mram_chip *chip, const struct spi_mram_setting *setting,
				const struct spi_mram_limits *usable)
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
	if (changes && !everspin_can_follow(chip, setting, usable))
		return -EBUSY;
	if (dry_run)
		return 0;

	if (persistent && changes && chip->keep_bootable) {
		ret = everspin_check_next_probe(chip, setting, usable);
		if (ret)
			return ret;
	}
	if (persistent)
		return everspin_set_persistent(chip, id, value, changes);

	if (changes)
		everspin_note_volatile(chip, id, value);

	return changes;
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

const struct spi_mram_config_ops everspin_config_ops = {
	.settings = GENMASK_ULL(SPI_MRAM_SET_SCRATCH, 0),
	.persistent_only = BIT_ULL(SPI_MRAM_SET_SCRATCH),
	.factory_erases = true,
	.read_register = everspin_read_register,
	.get = everspin_get_setting,
	.set = everspin_set_setting,
	.power_on_error = everspin_power_on_error,
	.factory_init = everspin_factory_init,
};
