// SPDX-License-Identifier: GPL-2.0
/* What is the same for a chip of any family. */

#include <linux/property.h>
#include <linux/string.h>

#include "chip.h"

/* Start from what the board allows. The family narrows that as it sets the chip up. */
void spi_mram_reset_limits(struct spi_mram_chip *chip)
{
	const struct spi_mram_part *part = chip->part ?: chip->family->parts;
	const struct spi_mram_bus *bus = chip->bus;
	struct spi_mram_limits *limits = &chip->limits;

	*limits = (struct spi_mram_limits) {
		.size = part->size,
		.addr_len = 3,
		.max_hz = bus->clock.board_hz,
		.fixed_hz = bus->fixed_hz,
		.per_cmd_clock = spi_mram_bus_has_per_cmd_clock(bus),
		.max_lanes = 8,
		.max_dtr_lanes = 8,
		.dummy = SPI_MRAM_ANY_DUMMY,
		.supports = spi_mram_bus_supports,
		.bus = bus,
	};

	if (bus->quirks.polls_after_write)
		limits->max_write_hz = chip->family->protocols->status_mhz * HZ_PER_MHZ;

	/* WP# and IO2 are one pin, and it is WP# for sure only in plain SPI. */
	if (chip->pins->wp)
		limits->max_lanes = 2;
	if (chip->pins->wp && !chip->keep_bootable)
		limits->barred_ifaces = ~1U;
}

/**
 * spi_mram_chip_init() - prepare to talk to a chip, and start the bus at a clock that suits it
 * @chip: the chip
 * @family: its family
 * @bus: its bus
 * @pins: its pins
 * @mode: where the caller keeps the mode that it chooses
 *
 * Return: 0, or -ENOMEM.
 */
int spi_mram_chip_init(struct spi_mram_chip *chip, const struct spi_mram_family *family,
		       struct spi_mram_bus *bus, struct spi_mram_pins *pins,
		       const struct spi_mram_mode *mode)
{
	static const struct spi_mram_config_ops no_config;
	u32 safe_hz = SPI_MRAM_SLOW_HZ;

	*chip = (struct spi_mram_chip) {
		.bus = bus,
		.pins = pins,
		.family = family,
		.config = family->config ?: &no_config,
		.keep_bootable = device_property_read_bool(bus->dev, "broken-flash-reset"),
		.mode = mode,
	};

	chip->priv = devm_kzalloc(bus->dev, SPI_MRAM_PRIV_SIZE, GFP_KERNEL);
	if (!chip->priv)
		return -ENOMEM;

	if (family->ops->safe_hz)
		safe_hz = family->ops->safe_hz(chip);
	spi_mram_bus_start_clock(bus, safe_hz);
	spi_mram_reset_limits(chip);

	return 0;
}

/**
 * spi_mram_chip_shut_down() - change none of the chip's settings from now on
 * @chip: the chip, which is ready
 *
 * Return: whether it will be usable in its power-on state. It is not if that state is XIP.
 */
bool spi_mram_chip_shut_down(struct spi_mram_chip *chip)
{
	struct spi_mram_setting xip = {
		.flags = SPI_MRAM_SETTING_PERSISTENT,
		.id = SPI_MRAM_SET_XIP,
	};

	chip->shut_down = true;
	chip->keep_bootable = true;

	if (!spi_mram_has_setting(chip, xip.id))
		return true;

	return !chip->config->get(chip, &xip) && !xip.value;
}

static bool spi_mram_is_part(const struct spi_mram_family *family,
			     const struct spi_mram_part *part, const u8 *id)
{
	unsigned int i;

	for (i = 0; i < family->id_len; i++)
		if ((id[i] & family->id_mask[i]) != part->id[i])
			return false;

	return true;
}

/* Take the chip to be the part that has an ID. Return false if the family has none. */
bool spi_mram_match_part(struct spi_mram_chip *chip, const u8 *id)
{
	const struct spi_mram_family *family = chip->family;
	unsigned int i;

	for (i = 0; i < family->nr_parts; i++) {
		if (spi_mram_is_part(family, &family->parts[i], id)) {
			chip->part = &family->parts[i];
			memcpy(chip->id, id, family->id_len);
			return true;
		}
	}

	return false;
}

/**
 * spi_mram_can_reach() - ask whether the chip can be looked for in an interface
 * @chip: the chip
 * @iface: the interface, which may have been ruled out for I/O
 *
 * Return: true if wiring and controller allow it.
 */
bool spi_mram_can_reach(const struct spi_mram_chip *chip, const struct spi_mram_iface *iface)
{
	const struct spi_mem_quirks *quirks = &chip->bus->quirks;
	struct spi_mram_limits limits = chip->limits;

	/* Looking for the chip risks nothing, unless the controller is known to garble it. */
	limits.barred_abilities = quirks->lacks & (SPI_MEM_WIDE_OPCODES | SPI_MEM_OCTAL_DTR);
	limits.barred_abilities |= ~quirks->can & SPI_MEM_MIXED_RATES;
	limits.max_lanes = U8_MAX;
	limits.max_dtr_lanes = U8_MAX;

	return spi_mram_iface_usable(chip->family->protocols, iface, &limits);
}

void spi_mram_chip_save(const struct spi_mram_chip *chip, struct spi_mram_chip_backup *backup)
{
	memcpy(backup->priv, chip->priv, sizeof(backup->priv));
}

/* The chip itself gets the old settings back at the next spi_mram_apply_config(). */
void spi_mram_chip_restore(struct spi_mram_chip *chip, const struct spi_mram_chip_backup *backup)
{
	memcpy(chip->priv, backup->priv, sizeof(backup->priv));
}

int spi_mram_init_config(struct spi_mram_chip *chip)
{
	if (!chip->family->ops->init_config)
		return 0;

	return chip->family->ops->init_config(chip);
}

int spi_mram_apply_config(struct spi_mram_chip *chip)
{
	if (!chip->family->ops->apply_config)
		return 0;

	return chip->family->ops->apply_config(chip);
}

/* Reset the chip by command, if it has one. After any reset it has to be found again. */
int spi_mram_soft_reset(struct spi_mram_chip *chip)
{
	int ret;

	ret = spi_mram_bus_set_clock(chip->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	if (chip->family->ops->reset) {
		ret = chip->family->ops->reset(chip);
		if (ret)
			return ret;
	}
	chip->iface = NULL;

	return 0;
}

/* Pulse RESET#, or return -EOPNOTSUPP. */
int spi_mram_pin_reset(struct spi_mram_chip *chip)
{
	if (!chip->pins->reset)
		return -EOPNOTSUPP;

	chip->iface = NULL;
	spi_mram_pulse_reset(chip->pins);

	return 0;
}

/* Send the JESD252 reset, or return -EOPNOTSUPP. */
int spi_mram_jedec_reset(struct spi_mram_chip *chip)
{
	if (!chip->pins->jedec_reset)
		return -EOPNOTSUPP;

	chip->iface = NULL;

	return spi_mram_send_jedec_reset(chip->pins);
}
