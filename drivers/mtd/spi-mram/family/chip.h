/* SPDX-License-Identifier: GPL-2.0 */
/* The family layer: one chip as its family sees it, and the calls that all families share. */
#ifndef SPI_MRAM_CHIP_H
#define SPI_MRAM_CHIP_H

#include "../bus/pins.h"
#include "family.h"

#define SPI_MRAM_PRIV_SIZE	32

/**
 * struct spi_mram_array_traits - how the chip's settings affect the array's commands
 * @read_wrap: reads wrap round in blocks of this size, or 0
 * @write_wrap: likewise for writes
 * @erases_to_zero: the erase commands do not leave FFh
 */
struct spi_mram_array_traits {
	u32 read_wrap;
	u32 write_wrap;
	bool erases_to_zero;
};

/**
 * struct spi_mram_chip - all that a family gets: the bus, and its own state
 * @bus: the way to the chip
 * @pins: its other connections
 * @family: its family
 * @config: the family's settings, or an empty table
 * @keep_bootable: the board's reset does not reach the chip, so it has to stay
 *	readable by the boot ROM at all times
 * @shut_down: the system is about to restart. The chip has been reset to its power-on state, and
 *	has to be used as it is; @keep_bootable is then set too.
 * @part: its part, once it has been identified
 * @id: its whole ID, likewise
 * @mode: the mode that has been chosen for I/O
 * @iface: the interface that the chip was last known to be in, or NULL
 * @limits: what the board, the part and its settings allow
 * @array: what else those settings mean
 * @write_errors: writes and erases that it refused or failed
 * @priv: %SPI_MRAM_PRIV_SIZE bytes for the family, zeros at first. They may be saved and
 *	restored as a whole.
 *
 * Up to @id, the members change only at probe and at shutdown. The family changes those from
 * @iface on. The layers above only read them, and use the calls below for the rest.
 */
struct spi_mram_chip {
	struct spi_mram_bus *bus;
	struct spi_mram_pins *pins;
	const struct spi_mram_family *family;
	const struct spi_mram_config_ops *config;
	bool keep_bootable;
	bool shut_down;
	const struct spi_mram_part *part;
	u8 id[SPI_MRAM_MAX_ID_LEN];
	const struct spi_mram_mode *mode;

	const struct spi_mram_iface *iface;
	struct spi_mram_limits limits;
	struct spi_mram_array_traits array;
	u32 write_errors;
	void *priv;
};

/* A copy of a family's own state */
struct spi_mram_chip_backup {
	u8 priv[SPI_MRAM_PRIV_SIZE];
};

static inline unsigned int spi_mram_nr_dies(const struct spi_mram_chip *chip)
{
	return DIV_ROUND_UP(chip->part->size, chip->family->die_size);
}

static inline bool spi_mram_has_setting(const struct spi_mram_chip *chip, u32 id)
{
	return id < 64 && chip->config->settings & BIT_ULL(id);
}

static inline const struct spi_mram_iface *spi_mram_plain_iface(const struct spi_mram_chip *chip)
{
	return chip->family->protocols->ifaces;
}

/* Run a control command, in the interface that the chip is in. */
static inline int spi_mram_control(struct spi_mram_chip *chip,
				   const struct spi_mram_control *control,
				   u32 addr, u8 *data, u32 len)
{
	struct spi_mram_cmd cmd = spi_mram_control_cmd(control, chip->iface, &chip->limits);

	return spi_mram_bus_exec_small(chip->bus, &cmd, addr, data, len);
}

/* The same for one that reads a byte. Return that, or a negative error code. */
static inline int spi_mram_read_byte(struct spi_mram_chip *chip,
				     const struct spi_mram_control *control, u32 addr)
{
	u8 value;
	int ret;

	ret = spi_mram_control(chip, control, addr, &value, 1);
	if (ret)
		return ret;

	return value;
}

/* Return -EPROTO if the chip has been reset or does not answer, without logging that. */
static inline int spi_mram_check_reset_quietly(struct spi_mram_chip *chip)
{
	return chip->family->ops->check_reset(chip);
}

/* The same with a message */
static inline int spi_mram_check_reset(struct spi_mram_chip *chip)
{
	int ret = spi_mram_check_reset_quietly(chip);

	if (ret == -EPROTO)
		dev_warn_ratelimited(chip->bus->dev,
				     "the chip has been reset; check its supply and RESET#\n");

	return ret;
}

/* Take the chip to be in an interface without asking it, or with NULL in an unknown one. */
static inline void spi_mram_assume_iface(struct spi_mram_chip *chip,
					 const struct spi_mram_iface *iface)
{
	chip->iface = iface;
}

/* Allow only one interface from now on, or with NULL any. */
static inline void spi_mram_force_iface(struct spi_mram_chip *chip,
					const struct spi_mram_iface *iface)
{
	chip->limits.iface = iface;
}

/* Allow only one dummy count from now on, or with %SPI_MRAM_ANY_DUMMY any. */
static inline void spi_mram_force_dummy(struct spi_mram_chip *chip, int dummy)
{
	chip->limits.dummy = dummy;
}

/* Go back to limits that the chip had before a failed attempt at another mode. */
static inline void spi_mram_restore_limits(struct spi_mram_chip *chip,
					   const struct spi_mram_limits *limits)
{
	chip->limits = *limits;
}

static inline void spi_mram_count_write_error(struct spi_mram_chip *chip)
{
	chip->write_errors++;
}

/* Take back errors that a trial of the controller has provoked. */
static inline void spi_mram_set_write_errors(struct spi_mram_chip *chip, u32 errors)
{
	chip->write_errors = errors;
}

int spi_mram_chip_init(struct spi_mram_chip *chip, const struct spi_mram_family *family,
		       struct spi_mram_bus *bus, struct spi_mram_pins *pins,
		       const struct spi_mram_mode *mode);
bool spi_mram_chip_shut_down(struct spi_mram_chip *chip);
bool spi_mram_match_part(struct spi_mram_chip *chip, const u8 *id);
void spi_mram_reset_limits(struct spi_mram_chip *chip);
bool spi_mram_can_reach(const struct spi_mram_chip *chip, const struct spi_mram_iface *iface);
void spi_mram_chip_save(const struct spi_mram_chip *chip, struct spi_mram_chip_backup *backup);
void spi_mram_chip_restore(struct spi_mram_chip *chip, const struct spi_mram_chip_backup *backup);

int spi_mram_init_config(struct spi_mram_chip *chip);
int spi_mram_apply_config(struct spi_mram_chip *chip);
int spi_mram_soft_reset(struct spi_mram_chip *chip);
int spi_mram_pin_reset(struct spi_mram_chip *chip);
int spi_mram_jedec_reset(struct spi_mram_chip *chip);

#endif /* SPI_MRAM_CHIP_H */
