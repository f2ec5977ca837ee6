/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a chip family provides: tables, and register sequences.
 *
 * A call has the chip to itself, and may sleep. Unless it says otherwise it returns 0 or a
 * negative error code, of which -EPROTO means that the chip did not do as it was told.
 */
#ifndef SPI_MRAM_FAMILY_H
#define SPI_MRAM_FAMILY_H

#include <linux/mtd/range.h>
#include <linux/sizes.h>
#include <mtd/spi-mram.h>

#include "mode.h"

#define SPI_MRAM_MAX_ID_LEN	4
#define SPI_MRAM_MAX_OTP_SIZE	256
#define SPI_MRAM_NUMBER_LEN	8
#define SPI_MRAM_PATTERN_LEN	64

/* What a reset or a bus error may have spoilt is tried this often before the mode is blamed. */
#define SPI_MRAM_TRIES		4

struct spi_mram_chip;

/**
 * struct spi_mram_part - one density of a family
 * @name: its name, in lower case
 * @id: its ID, as far as &spi_mram_family.id_mask goes
 * @size: bytes in the array
 * @erase_size: the erase size shown to MTD users. File systems are made with
 *	it, so it can never change.
 */
struct spi_mram_part {
	const char *name;
	u8 id[SPI_MRAM_MAX_ID_LEN];
	u32 size;
	u32 erase_size;
};

/**
 * struct spi_mram_chip_ops - finding a chip, setting it up, and noticing that it was reset
 * @find: find the interface that the chip is in, changing no stored byte. Sets
 *	&spi_mram_chip.iface, and puts the ID in @id. Returns -ENODEV if nothing of this
 *	family answers; the ID is then what a plain SPI chip gave.
 * @check_reset: return -EPROTO if the chip does not answer, or has been reset since
 *	@apply_config. Undriven lanes must not pass this at any levels, nor a chip that
 *	has come up with any stored settings.
 * @set_marker: for a family whose @check_reset sees a reset only by the write latch, open or
 *	close that, unless it is so already
 * @safe_hz: return the fastest clock that suits every command that will be needed, in
 *	any state of the chip. It is the only clock on a controller that may ignore
 *	changes, and %SPI_MRAM_SLOW_HZ by default.
 * @refuse_id: return why a chip with this ID cannot be used, or NULL
 * @init_config: choose the volatile settings of a chip that was found, keeping what it
 *	has where that does no harm
 * @apply_config: give a chip that was found those settings, and bring
 *	&spi_mram_chip.limits and &spi_mram_chip.array up to date
 * @set_mode: switch the chip and &spi_mram_chip.iface to &spi_mram_chip.mode, and check
 *	that the chip followed
 * @reset: return the chip to its power-on state, by command
 * @sleep: enter the low-power state, for system suspend if @system
 * @wake: leave it; needed with @sleep
 * @check_mode: return -EILSEQ if the mode garbles data at its full clock, or -EPROTO
 *	if it resets the chip
 * @read_pattern: read %SPI_MRAM_PATTERN_LEN known bytes that are not in the array, as the
 *	array is read in the interface's own protocol
 * @slow_setting: return a line for sysfs if a setting keeps reads slow, or NULL
 * @tune: sweep the timing and keep the best; -EILSEQ if none works
 *
 * All but @find and @check_reset are optional.
 */
struct spi_mram_chip_ops {
	int (*find)(struct spi_mram_chip *chip, u8 *id);
	int (*check_reset)(struct spi_mram_chip *chip);
	int (*set_marker)(struct spi_mram_chip *chip, bool on);
	u32 (*safe_hz)(const struct spi_mram_chip *chip);
	const char *(*refuse_id)(const u8 *id);
	int (*init_config)(struct spi_mram_chip *chip);
	int (*apply_config)(struct spi_mram_chip *chip);
	int (*set_mode)(struct spi_mram_chip *chip);
	int (*reset)(struct spi_mram_chip *chip);
	int (*sleep)(struct spi_mram_chip *chip, bool system);
	int (*wake)(struct spi_mram_chip *chip);
	int (*check_mode)(struct spi_mram_chip *chip);
	int (*read_pattern)(struct spi_mram_chip *chip, u8 *buf);
	const char *(*slow_setting)(const struct spi_mram_chip *chip);
	int (*tune)(struct spi_mram_chip *chip, struct spi_mram_tuning *result);
};

/**
 * struct spi_mram_eraser - an erase command
 * @control: the command
 * @size: bytes that it erases, a power of two
 * @busy_us: the longest that it takes
 */
struct spi_mram_eraser {
	const struct spi_mram_control *control;
	u32 size;
	u32 busy_us;
};

/**
 * struct spi_mram_write_ops - what surrounds the commands that write or erase the array
 * @erasers: erase commands, largest first. With none, an erase writes FFh.
 * @nr_erasers: how many
 * @enable: let the die that holds an address be written, and set *@protected to the part
 *	of the array that this die takes to be protected
 * @prepare: optional: called before each write command, also the first after @enable
 * @wait_ready: wait until that die has done a write, or an erase that takes @busy_us,
 *	and return the error that it flags. For a chip without a busy bit, wait out the time
 *	that chip select has to stay high.
 * @confirm: check that no reset has torn what was written since @enable or the last check.
 *	Returns 1 if only reading it back can tell.
 * @needs_read_back: optional: return whether it is already known that @confirm will return 1
 * @disable: undo @enable
 *
 * All other calls are required.
 */
struct spi_mram_write_ops {
	const struct spi_mram_eraser *erasers;
	unsigned int nr_erasers;
	int (*enable)(struct spi_mram_chip *chip, u32 addr, struct mtd_range *protected);
	int (*prepare)(struct spi_mram_chip *chip);
	int (*wait_ready)(struct spi_mram_chip *chip, u32 busy_us);
	int (*confirm)(struct spi_mram_chip *chip);
	bool (*needs_read_back)(const struct spi_mram_chip *chip);
	int (*disable)(struct spi_mram_chip *chip);
};

/**
 * struct spi_mram_protection - the state of block protection
 * @level: a row of the family's table
 * @hardware: WP# low freezes this state
 * @frozen: a setting of the chip freezes @level
 * @mixed: the dies differ, and may protect more than @level
 */
struct spi_mram_protection {
	unsigned int level;
	bool hardware;
	bool frozen;
	bool mixed;
};

/**
 * struct spi_mram_protect_ops - block protection
 * @table: the range of each level
 * @get: read the state, into a structure that is all zeros
 * @set: write it; the caller reads it back
 */
struct spi_mram_protect_ops {
	struct mtd_range_table table;
	int (*get)(struct spi_mram_chip *chip, struct spi_mram_protection *state);
	int (*set)(struct spi_mram_chip *chip, const struct spi_mram_protection *state);
};

/**
 * struct spi_mram_otp_ops - the user's area beside the array
 * @size: its size, up to %SPI_MRAM_MAX_OTP_SIZE
 * @region_size: the unit of locking
 * @read: read all of it
 * @write: write an even number of bytes at an even offset; the caller reads them back
 * @locked: return a mask of the locked regions
 * @lock: lock a mask of regions, unless they are; the caller reads that back
 * @override: let locked regions be written, or end that
 * @is_overridden: optional: return whether they can be now. Without this, @override has to
 *	unlock them.
 */
struct spi_mram_otp_ops {
	u32 size;
	u32 region_size;
	int (*read)(struct spi_mram_chip *chip, u8 *buf);
	int (*write)(struct spi_mram_chip *chip, u32 offset, u8 *buf, u32 len);
	int (*locked)(struct spi_mram_chip *chip);
	int (*lock)(struct spi_mram_chip *chip, u32 regions);
	int (*override)(struct spi_mram_chip *chip, bool on);
	bool (*is_overridden)(const struct spi_mram_chip *chip);
};

/**
 * struct spi_mram_crc_ops - a CRC-64 engine
 * @us_per_64k: its speed
 * @run: have it go from @start to @stop, within one die, and store its result in *@crc.
 *	The caller finds out the order of its bits, and whether it includes @stop.
 *	Returns -EOPNOTSUPP if the controller cannot send the command.
 */
struct spi_mram_crc_ops {
	u32 us_per_64k;
	int (*run)(struct spi_mram_chip *chip, u32 start, u32 stop, u64 *crc);
};

/**
 * struct spi_mram_config_ops - registers and settings, as users see them
 * @settings: a mask of the &enum spi_mram_setting_id that the family has
 * @persistent_only: those of them that cannot be changed just for now
 * @factory_erases: @factory_init erases the array
 * @read_register: return a register's contents, or -EINVAL if there is no such register
 * @get: read one of @settings
 * @set: change one, or return -EBUSY if no mode within @usable would work with it. Returns 1
 *	if the change has only been noted in &struct spi_mram_chip, or affects the mode, so
 *	that the chip has to be set up anew.
 * @power_on_error: return whether the chip flags one, after clearing the flag if @clear
 * @factory_init: bring a chip that has just been found to its delivery state
 *
 * All are optional, but @settings needs @get and @set.
 */
struct spi_mram_config_ops {
	u64 settings;
	u64 persistent_only;
	bool factory_erases;
	int (*read_register)(struct spi_mram_chip *chip, u32 space, u32 address);
	int (*get)(struct spi_mram_chip *chip, struct spi_mram_setting *setting);
	int (*set)(struct spi_mram_chip *chip, const struct spi_mram_setting *setting,
		   const struct spi_mram_limits *usable);
	int (*power_on_error)(struct spi_mram_chip *chip, bool clear);
	int (*factory_init)(struct spi_mram_chip *chip);
};

/**
 * struct spi_mram_grade - what an ID tells beside the part
 * @millivolts: the nominal supply
 * @celsius: the highest operating temperature
 * @mhz: the fastest clock
 */
struct spi_mram_grade {
	unsigned int millivolts;
	unsigned int celsius;
	unsigned int mhz;
};

enum spi_mram_number {
	SPI_MRAM_UNIQUE_ID,
	SPI_MRAM_SERIAL_NUMBER,
};

/**
 * struct spi_mram_identity_ops - what tells one chip from the next
 * @grade: decode an ID
 * @read: read %SPI_MRAM_NUMBER_LEN bytes
 * @write_serial: write as many; -EROFS if they are locked. The caller reads them back.
 */
struct spi_mram_identity_ops {
	struct spi_mram_grade (*grade)(const u8 *id);
	int (*read)(struct spi_mram_chip *chip, enum spi_mram_number which, u8 *buf);
	int (*write_serial)(struct spi_mram_chip *chip, u8 *buf);
};

/**
 * struct spi_mram_family - a family of chips
 * @manufacturer: who makes them, in lower case
 * @id_len: bytes in an ID, up to %SPI_MRAM_MAX_ID_LEN
 * @id_mask: the bits of it that name the part
 * @parts: the parts
 * @nr_parts: how many
 * @protocols: how to talk to them
 * @min_lanes: lanes that every part has; the ID does not tell of more
 * @die_size: bytes in a die, a power of two; no command crosses dies. Where parts have
 *	only one, the size of the largest.
 * @power_up_us: from power-on or a reset by pin to the first command
 * @stays_awake: its sleep saves too little to be worth the wait, so an idle chip sleeps only
 *	if the user asks
 * @ops: how to find one, and set it up
 * @write: its write operations
 * @config: its registers and settings, or NULL
 * @protect: its block protection, or NULL
 * @otp: its OTP area, or NULL
 * @crc: its CRC engine, or NULL
 * @identity: its unique ID and serial number, or NULL
 */
struct spi_mram_family {
	const char *manufacturer;
	unsigned int id_len;
	u8 id_mask[SPI_MRAM_MAX_ID_LEN];
	const struct spi_mram_part *parts;
	unsigned int nr_parts;
	const struct spi_mram_protocols *protocols;
	unsigned int min_lanes;
	u32 die_size;
	u32 power_up_us;
	bool stays_awake;

	const struct spi_mram_chip_ops *ops;
	const struct spi_mram_write_ops *write;
	const struct spi_mram_config_ops *config;
	const struct spi_mram_protect_ops *protect;
	const struct spi_mram_otp_ops *otp;
	const struct spi_mram_crc_ops *crc;
	const struct spi_mram_identity_ops *identity;
};

#endif /* SPI_MRAM_FAMILY_H */
