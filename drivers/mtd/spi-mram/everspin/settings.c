// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: registers and named settings, as users see them. */

#include <linux/spi/spi-mem-compat.h>

#include "../field.h"
#include "everspin.h"

static_assert(SPI_MRAM_PROTOCOL_DTR == SPI_MRAM_DTR);

/* Tables 10 and 11 */
static const struct spi_mram_field everspin_fields[] = {
	[SPI_MRAM_SET_PROTOCOL] = {
		EVERSPIN_CR_IO_MODE, (u8)~EVERSPIN_IO_MODE_STROBE, SPI_MRAM_1S,
		SPI_MRAM_VALUES({ SPI_MRAM_1S, 0xdf, 1 }, { SPI_MRAM_2S, 0xdd, 1 },
				{ SPI_MRAM_4S, 0xdb, 1 }, { SPI_MRAM_4D, 0xcb, 1 },
				{ SPI_MRAM_8S, 0x97, 1 }, { SPI_MRAM_8D, 0xc7, 1 })
	},
	[SPI_MRAM_SET_DATA_STROBE] = {
		EVERSPIN_CR_IO_MODE, EVERSPIN_IO_MODE_STROBE, 1,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, EVERSPIN_IO_MODE_STROBE })
	},
	[SPI_MRAM_SET_DUMMY_CYCLES] = {
		EVERSPIN_CR_DUMMY, 0xff, 16,
		SPI_MRAM_VALUES({ 16, 0xff, 1 }, { 1, 1, SPI_MRAM_MAX_DUMMY, 1, 1 })
	},
	[SPI_MRAM_SET_ADDRESS_BYTES] = {
		EVERSPIN_CR_ADDRESS, 0xff, 3, SPI_MRAM_VALUES({ 3, 0xff, 2, 1, -1 })
	},
	[SPI_MRAM_SET_XIP] = {
		EVERSPIN_CR_XIP, 0xff, 0, SPI_MRAM_VALUES({ 0, 0xff, 2, 1, -1 }, { 2, 0xfc, 1 })
	},
	[SPI_MRAM_SET_WRAP] = {
		EVERSPIN_CR_WRAP, 0xff, 0,
		SPI_MRAM_VALUES({ 0, 0xff, 1 }, { 64, 0xfe, 1 }, { 32, 0xfd, 1 }, { 16, 0xfc, 1 })
	},
	[SPI_MRAM_SET_PAGE_SIZE] = {
		EVERSPIN_CR_MISC, EVERSPIN_MISC_NO_PAGES, 0,
		SPI_MRAM_VALUES({ 0, EVERSPIN_MISC_NO_PAGES, 1 }, { 256, 0, 1 })
	},
	[SPI_MRAM_SET_ERASE_VALUE] = {
		EVERSPIN_CR_MISC, EVERSPIN_MISC_ERASE_TO_1, 0xff,
		SPI_MRAM_VALUES({ 0xff, EVERSPIN_MISC_ERASE_TO_1, 1 }, { 0, 0, 1 })
	},
	[SPI_MRAM_SET_RESET_PIN] = {
		EVERSPIN_CR_MISC, EVERSPIN_MISC_RESET_PIN, 1,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, EVERSPIN_MISC_RESET_PIN })
	},
	[SPI_MRAM_SET_DRIVE_STRENGTH] = {
		EVERSPIN_CR_DRIVE, 0xff, 50,
		SPI_MRAM_VALUES({ 50, 0xff, 1 }, { 35, 0xfe, 1 }, { 25, 0xfd, 1 }, { 18, 0xfc, 1 })
	},
	[SPI_MRAM_SET_STROBE_DELAY] = {
		EVERSPIN_CR_DELAY, 0x0f, 0,
		SPI_MRAM_VALUES({ 0, 0x0f, EVERSPIN_DELAY_STEPS, EVERSPIN_DELAY_STEP_PS, -1 })
	},
};

/* The value of setting @id in its register. */
u32 everspin_decode(u32 id, u8 reg_value)
{
	return spi_mram_field_decode(&everspin_fields[id], reg_value);
}

/* The register with setting @id changed to @value, which is a valid one. */
u8 everspin_encode(u32 id, u32 value, u8 reg_value)
{
	return spi_mram_field_encode(&everspin_fields[id], value, reg_value);
}

/* 1Fh is 31 cycles in revision 3.2, and unlisted in revision 1.4. */
u32 everspin_dummy_cycles(struct spi_mram *mram, u8 reg_value)
{
	if (reg_value == SPI_MRAM_MAX_DUMMY && everspin_revision(mram) == EVERSPIN_REV_1_4)
		reg_value = U8_MAX;

	return everspin_decode(SPI_MRAM_SET_DUMMY_CYCLES, reg_value);
}

/* The same as everspin_encode(), for a setting that has a register to itself */
u8 everspin_listed(u32 id, u32 value)
{
	return everspin_encode(id, value, 0);
}

/* Return the listed value that has the effect of such a register's. */
u8 everspin_normalise(u32 id, u8 reg_value)
{
	return everspin_listed(id, everspin_decode(id, reg_value));
}

/* Unlisted values mean plain SPI with the strobe on, whatever their strobe bit. */
u8 everspin_listed_io_mode(u8 reg_value)
{
	u32 protocol = everspin_decode(SPI_MRAM_SET_PROTOCOL, reg_value);

	return everspin_encode(SPI_MRAM_SET_PROTOCOL, protocol, reg_value) == reg_value ?
	       reg_value : U8_MAX;
}

static int everspin_read_register(struct spi_mram *mram, u32 space, u32 address)
{
	switch (space) {
	case SPI_MRAM_REG_STATUS:
	case SPI_MRAM_REG_FLAG_STATUS:
		if (address >= spi_mram_dies(mram))
			return -EINVAL;
		return everspin_read_die_reg(mram, address, space == SPI_MRAM_REG_STATUS ?
					     EVERSPIN_READ_SR : EVERSPIN_READ_FSR);
	case SPI_MRAM_REG_VOLATILE:
		if (address >= EVERSPIN_NR_VCRS && address != EVERSPIN_CR_INT_MASK &&
		    address != EVERSPIN_CR_INT_STATUS && address != EVERSPIN_CR_FACTORY)
			return -EINVAL;
		return everspin_read_die_cr(mram, 0, false, address);
	case SPI_MRAM_REG_NONVOLATILE:
		if (address >= EVERSPIN_NR_NVCRS)
			return -EINVAL;
		return everspin_read_die_cr(mram, 0, true, address);
	default:
		return -EINVAL;
	}
}

static int everspin_get_scratch(struct spi_mram *mram, u32 *value)
{
	int i, ret;

	for (i = 0; i < sizeof(*value); i++) {
		ret = everspin_read_die_cr(mram, 0, true, EVERSPIN_CR_SCRATCH + i);
		if (ret < 0)
			return ret;
		*value = *value << BITS_PER_BYTE | ret;
	}

	return 0;
}

static int everspin_set_scratch(struct spi_mram *mram, u32 value)
{
	u8 bytes[sizeof(value)];
	int i, ret = 0;

	put_unaligned_be32(value, bytes);
	for (i = 0; !ret && i < sizeof(bytes); i++)
		ret = everspin_set_cr(mram, true, EVERSPIN_CR_SCRATCH + i, bytes[i]);

	return ret;
}

static int everspin_get_setting(struct spi_mram *mram, struct spi_mram_setting *setting)
{
	bool persistent = setting->flags & SPI_MRAM_SETTING_PERSISTENT;
	int ret;

	if (setting->id == SPI_MRAM_SET_SCRATCH)
		return persistent ? everspin_get_scratch(mram, &setting->value) : -EOPNOTSUPP;

	ret = everspin_read_die_cr(mram, 0, persistent, everspin_fields[setting->id].reg);
	if (ret < 0)
		return ret;
	if (setting->id == SPI_MRAM_SET_DATA_STROBE)
		ret = everspin_listed_io_mode(ret);

	if (setting->id == SPI_MRAM_SET_DUMMY_CYCLES)
		setting->value = everspin_dummy_cycles(mram, ret);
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

/* Whether the driver can keep hold of a chip that has this setting. */
static bool everspin_can_follow(struct spi_mram *mram, u32 id, u32 value, bool persistent)
{
	if (!persistent && id == SPI_MRAM_SET_XIP)
		return false;

	if (!persistent && mram->keep_bootable &&
	    (id == SPI_MRAM_SET_PROTOCOL || id == SPI_MRAM_SET_DATA_STROBE ||
	     id == SPI_MRAM_SET_DUMMY_CYCLES || id == SPI_MRAM_SET_ADDRESS_BYTES ||
	     id == SPI_MRAM_SET_WRAP))
		return false;

	return id != SPI_MRAM_SET_PROTOCOL ||
	       spi_mram_iface_usable(&everspin_protocols, everspin_iface(value), &mram->limits);
}

/* With keep_bootable, the next probe will have to do with the persistent values. */
static int everspin_check_next_probe(struct spi_mram *mram, u32 id, u32 value)
{
	int io_mode = everspin_read_die_cr(mram, 0, true, EVERSPIN_CR_IO_MODE);
	int dummy = everspin_read_die_cr(mram, 0, true, EVERSPIN_CR_DUMMY);
	struct spi_mram_limits limits = mram->limits;
	struct spi_mram_mode mode;

	if (io_mode < 0 || dummy < 0)
		return min(io_mode, dummy);

	limits.iface = everspin_iface(id == SPI_MRAM_SET_PROTOCOL ? value :
				      everspin_decode(SPI_MRAM_SET_PROTOCOL, io_mode));
	limits.dummy = id == SPI_MRAM_SET_DUMMY_CYCLES ? value : everspin_dummy_cycles(mram, dummy);

	return spi_mram_choose_mode(&everspin_protocols, &limits, &mode) ? -EBUSY : 0;
}

/* Store a setting in each die. Unless it @changes, the others only get what die 0 has. */
static int everspin_set_persistent(struct spi_mram *mram, u32 id, u32 value, bool changes)
{
	bool addr_len_matters = !spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_WRITES);
	struct everspin *chip = mram->priv;
	u8 reg = everspin_fields[id].reg;
	int bits, ret;

	if (changes && mram->keep_bootable) {
		ret = everspin_check_next_probe(mram, id, value);
		if (ret)
			return ret;
	}

	bits = everspin_read_die_cr(mram, 0, true, reg);
	if (bits < 0)
		return bits;
	if (changes && reg == EVERSPIN_CR_IO_MODE)
		bits = everspin_listed_io_mode(bits);
	if (changes)
		bits = everspin_encode(id, value, bits) | everspin_reserved_bits(reg);

	/* The chip may come up otherwise from here on. */
	chip->ping = EVERSPIN_PING_ALL;
	ret = everspin_set_cr(mram, true, reg, bits);
	if (ret)
		return ret;

	if (id == SPI_MRAM_SET_ADDRESS_BYTES && addr_len_matters)
		return 1;

	return everspin_choose_ping(mram);
}

static bool everspin_is_valid(struct spi_mram *mram, u32 id, u32 value)
{
	int bits = spi_mram_field_encode(&everspin_fields[id], value, 0);

	if (bits < 0)
		return false;

	return id != SPI_MRAM_SET_DUMMY_CYCLES || everspin_dummy_cycles(mram, bits) == value;
}

static int everspin_set_setting(struct spi_mram *mram, const struct spi_mram_setting *setting)
{
	bool persistent = setting->flags & SPI_MRAM_SETTING_PERSISTENT;
	bool dry_run = setting->flags & SPI_MRAM_SETTING_DRY_RUN;
	u32 id = setting->id, value = setting->value;
	struct spi_mram_setting old = *setting;
	struct everspin *chip = mram->priv;
	bool binds, changes;
	u8 reg;
	int ret;

	/* Setting what the driver had chosen by itself still binds it. */
	binds = !persistent && !mram->keep_bootable &&
		(id == SPI_MRAM_SET_PROTOCOL || id == SPI_MRAM_SET_DUMMY_CYCLES);

	ret = everspin_get_setting(mram, &old);
	if (ret)
		return ret;

	if (id == SPI_MRAM_SET_SCRATCH)
		return dry_run ? 0 : everspin_set_scratch(mram, value);

	changes = old.value != value || binds;
	if (changes && !everspin_is_valid(mram, id, value))
		return -ERANGE;
	if (changes && !everspin_can_follow(mram, id, value, persistent))
		return -EBUSY;
	if (dry_run)
		return 0;
	if (persistent)
		return everspin_set_persistent(mram, id, value, changes);
	if (!changes)
		return 0;

	reg = everspin_fields[id].reg;
	chip->vcr[reg] = everspin_encode(id, value, chip->vcr[reg]);
	if (id == SPI_MRAM_SET_PROTOCOL)
		mram->limits.iface = everspin_iface(value);
	if (id == SPI_MRAM_SET_DUMMY_CYCLES)
		mram->limits.dummy = value;

	return 1;
}

static int everspin_power_on_error(struct spi_mram *mram, bool clear)
{
	int ret;

	if (clear) {
		ret = everspin_clear_interrupts(mram, EVERSPIN_INT_POWER_ON_ERROR);
		if (ret)
			return ret;
	}

	ret = everspin_read_interrupts(mram);

	return ret < 0 ? ret : !!(ret & EVERSPIN_INT_POWER_ON_ERROR);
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
