/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a chip family gives the core. All calls are made with &spi_mram.lock held,
 * and return 0 or a negative error code unless they say otherwise. -EPROTO means
 * that the chip did not do as it was told.
 */
#ifndef SPI_MRAM_FAMILY_H
#define SPI_MRAM_FAMILY_H

#include <linux/mtd/range.h>
#include <mtd/spi-mram.h>

#include "mode.h"

#define SPI_MRAM_MAX_ID_LEN	4
#define SPI_MRAM_MAX_OTP_SIZE	256
#define SPI_MRAM_NUMBER_LEN	8
#define SPI_MRAM_PATTERN_LEN	64
#define SPI_MRAM_PRIV_SIZE	32

struct spi_mram;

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
 * struct spi_mram_link_ops - getting and keeping in touch with a chip
 * @safe_hz: return the fastest clock that suits every command that will be needed, in
 *	any state of the chip; it is the only one on a controller that may ignore changes
 * @find: find the interface that the chip is in, changing no stored byte. Sets
 *	&spi_mram.iface and &spi_mram.id. Returns -ENODEV if nothing of this
 *	family answers; the ID is then what a plain SPI chip gave.
 * @refuse: optional: return why the ID that was read will not do, or NULL
 * @adopt: choose the volatile settings of a chip that was found, keeping what it has
 *	where that does no harm
 * @setup: give a chip that was found those settings
 * @set_mode: switch the chip and &spi_mram.iface to a mode, and check that the
 *	chip followed
 * @ping: check that the chip answers, and has not been reset since @setup. Undriven lanes
 *	must not pass this at any levels, nor a chip with any stored settings.
 * @watch: optional: for a family whose @ping sees a reset only by the write latch, open or
 *	close that, unless it is so already
 * @reset: return the chip to its power-on state, by command
 * @sleep: enter the low-power state, for system suspend if @system
 * @wake: leave it
 * @check: optional: return -EILSEQ if the mode garbles data at its full clock, or -EPROTO
 *	if it resets the chip
 * @read_pattern: optional: read %SPI_MRAM_PATTERN_LEN known bytes that are not in the
 *	array, as the array is read in the interface's own protocol
 * @slow_setting: optional: return a line for sysfs if a setting keeps reads slow, or NULL
 * @tune: optional: sweep the timing and keep the best; -EILSEQ if none works
 */
struct spi_mram_link_ops {
	u32 (*safe_hz)(struct spi_mram *mram);
	int (*find)(struct spi_mram *mram);
	const char *(*refuse)(const u8 *id);
	int (*adopt)(struct spi_mram *mram);
	int (*setup)(struct spi_mram *mram);
	int (*set_mode)(struct spi_mram *mram, const struct spi_mram_mode *mode);
	int (*ping)(struct spi_mram *mram);
	int (*watch)(struct spi_mram *mram, bool on);
	int (*reset)(struct spi_mram *mram);
	int (*sleep)(struct spi_mram *mram, bool system);
	int (*wake)(struct spi_mram *mram);
	int (*check)(struct spi_mram *mram);
	int (*read_pattern)(struct spi_mram *mram, u8 *buf);
	const char *(*slow_setting)(struct spi_mram *mram);
	int (*tune)(struct spi_mram *mram, struct spi_mram_tuning *result);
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
 * struct spi_mram_write_ops - what surrounds a write or an erase
 * @erasers: erase commands, largest first
 * @nr_erasers: how many
 * @begin: let the die that holds an address be written, and bring
 *	&spi_mram.protected up to date
 * @arm: optional: called before each write command
 * @wait: wait until that die has done a write, or an erase that takes @busy_us,
 *	and return its verdict
 * @confirm: check that no reset has torn what was written since @begin or the last check.
 *	Returns 1 if only reading it back can tell.
 * @end: undo @begin
 */
struct spi_mram_write_ops {
	const struct spi_mram_eraser *erasers;
	unsigned int nr_erasers;
	int (*begin)(struct spi_mram *mram, u32 addr);
	int (*arm)(struct spi_mram *mram);
	int (*wait)(struct spi_mram *mram, u32 busy_us);
	int (*confirm)(struct spi_mram *mram);
	int (*end)(struct spi_mram *mram);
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
 * @nr_levels: rows in the family's table
 * @range: return what a row protects in a chip of some size
 * @get: read the state
 * @set: write it; the core reads it back
 */
struct spi_mram_protect_ops {
	unsigned int nr_levels;
	struct mtd_range (*range)(u32 size, unsigned int level);
	int (*get)(struct spi_mram *mram, struct spi_mram_protection *state);
	int (*set)(struct spi_mram *mram, const struct spi_mram_protection *state);
};

/**
 * struct spi_mram_otp_ops - the user's area beside the array
 * @size: its size, up to %SPI_MRAM_MAX_OTP_SIZE
 * @region_size: the unit of locking
 * @read: read all of it
 * @write: write an even number of bytes at an even offset; the core reads back
 * @locked: return a mask of the locked regions
 * @lock: lock a mask of regions, unless they are; the core reads back
 * @override: let locked regions be written, by unlocking them or by setting
 *	&spi_mram.otp_override; or end the latter
 */
struct spi_mram_otp_ops {
	u32 size;
	u32 region_size;
	int (*read)(struct spi_mram *mram, u8 *buf);
	int (*write)(struct spi_mram *mram, u32 offset, u8 *buf, u32 len);
	int (*locked)(struct spi_mram *mram);
	int (*lock)(struct spi_mram *mram, u32 regions);
	int (*override)(struct spi_mram *mram, bool on);
};

/**
 * struct spi_mram_crc_ops - a CRC-64 engine
 * @us_per_64k: its speed
 * @run: have it go from @start to @stop, within one die, and store its result in
 *	*@crc. The core finds out what it makes of these.
 *	Returns -EOPNOTSUPP if the controller cannot send the command.
 */
struct spi_mram_crc_ops {
	u32 us_per_64k;
	int (*run)(struct spi_mram *mram, u32 start, u32 stop, u64 *crc);
};

/**
 * struct spi_mram_config_ops - registers and settings
 * @settings: a mask of the &enum spi_mram_setting_id that the family has
 * @persistent_only: those of them that cannot be changed just for now
 * @factory_erases: @factory_init erases the array
 * @read_register: return a register's contents
 * @get: read a setting
 * @set: change one. Returns 1 if that has only been noted in &spi_mram.priv or
 *	&spi_mram.limits, or affects the mode, so that the link has to be set up anew.
 * @power_on_error: optional: return whether it is flagged, after clearing it if
 *	@clear
 * @factory_init: bring a chip that has just been found to its delivery state
 */
struct spi_mram_config_ops {
	u64 settings;
	u64 persistent_only;
	bool factory_erases;
	int (*read_register)(struct spi_mram *mram, u32 space, u32 address);
	int (*get)(struct spi_mram *mram, struct spi_mram_setting *setting);
	int (*set)(struct spi_mram *mram, const struct spi_mram_setting *setting);
	int (*power_on_error)(struct spi_mram *mram, bool clear);
	int (*factory_init)(struct spi_mram *mram);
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
 * @grade: decode an ID; needs no lock
 * @read: read %SPI_MRAM_NUMBER_LEN bytes
 * @write_serial: write as many; -EROFS if they are locked. The core reads back.
 */
struct spi_mram_identity_ops {
	struct spi_mram_grade (*grade)(const u8 *id);
	int (*read)(struct spi_mram *mram, enum spi_mram_number which, u8 *buf);
	int (*write_serial)(struct spi_mram *mram, u8 *buf);
};

/**
 * struct spi_mram_family - a family of chips
 * @manufacturer: who makes them, in lower case
 * @id_len: bytes in an ID
 * @id_mask: the bits of it that name the part
 * @parts: the parts
 * @nr_parts: how many
 * @protocols: how to talk to them
 * @sure_lanes: lanes that every part has; the ID does not tell of more
 * @die_size: bytes in a die, a power of two; no command crosses dies
 * @power_up_us: from power-on or a reset by pin to the first command
 * @link: its link operations
 * @write: its write operations
 * @protect: its block protection
 * @otp: its OTP area
 * @crc: its CRC engine, or NULL
 * @config: its registers and settings
 * @identity: its unique ID and serial number, or NULL
 */
struct spi_mram_family {
	const char *manufacturer;
	unsigned int id_len;
	u8 id_mask[SPI_MRAM_MAX_ID_LEN];
	const struct spi_mram_part *parts;
	unsigned int nr_parts;
	const struct spi_mram_protocols *protocols;
	unsigned int sure_lanes;
	u32 die_size;
	u32 power_up_us;

	const struct spi_mram_link_ops *link;
	const struct spi_mram_write_ops *write;
	const struct spi_mram_protect_ops *protect;
	const struct spi_mram_otp_ops *otp;
	const struct spi_mram_crc_ops *crc;
	const struct spi_mram_config_ops *config;
	const struct spi_mram_identity_ops *identity;
};

extern const struct spi_mram_family spi_mram_avalanche;
extern const struct spi_mram_family spi_mram_everspin;

#endif /* SPI_MRAM_FAMILY_H */
