/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Managed parts: those that need more than the spi-nor core's fixups can give.
 * The core identifies such a part and registers it; this layer then stands in
 * for the core's MTD calls. It holds no vendor's logic.
 */
#ifndef SPI_NOR_MANAGED_H
#define SPI_NOR_MANAGED_H

#include <linux/kref.h>
#include <linux/ktime.h>
#include <linux/mtd/range.h>
#include <linux/mtd/spi-nor.h>
#include <linux/sizes.h>
#include <linux/spi/spi-mem-clock.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/units.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../core.h"
#include "erase.h"
#include "hooks.h"
#include "mode.h"

/* No managed part takes a faster clock in plain SPI. */
#define MNOR_SPI_MAX_HZ		(133 * HZ_PER_MHZ)
#define MNOR_OP_WAKE		0xab
#define MNOR_SCRATCH_SIZE	SZ_4K
#define MNOR_ID_LEN		3
#define MNOR_UNIQUE_ID_LEN	16
#define MNOR_PATTERN_LEN	64

/* The longest that a managed part takes from the supply's return to its first write */
#define MNOR_POWER_UP_US	2000

struct mnor;
struct mnor_cmd;

/* What keeps the status registers from being written */
enum mnor_guard {
	MNOR_GUARD_NONE,
	MNOR_GUARD_WP,
	MNOR_GUARD_LOCK_DOWN,
	MNOR_GUARD_PERMANENT,
};

enum mnor_setting {
	MNOR_GUARD,
	MNOR_DRIVE_STRENGTH,
	MNOR_PIN_FUNCTION,
	MNOR_ERASE_SUSPEND,
	MNOR_STORED_QUAD_ENABLE,
	MNOR_STORED_DRIVE_STRENGTH,
	MNOR_STORED_PIN_FUNCTION,
};

/**
 * struct mnor_ops - what a managed part provides
 * @commands: those that the part cannot be managed without, up to an empty one
 * @optional: the core can drive the part alone
 * @setup: give a chip that answers in plain SPI its volatile settings. With @first, learn
 *	them; never later, since the chip may have been reset.
 * @list_modes: call mnor_add_read() and mnor_add_write(), for clocks up to &mnor.max_hz
 * @bars: return the MNOR_BAR_* that the chip's present settings put on a mode
 * @enter: optional: give a chip in plain SPI the settings for &mnor_modes.read
 * @leave: optional: do all that may get it back to plain SPI, even if it does not answer
 * @vet_read: optional: return -ELOOP if the read that has just been put to use would leave
 *	the chip in a continuous read, or -EPROTO if it resets the chip. @low_io3 is the address
 *	of a byte that ends with IO3 low on four lanes, or negative.
 * @read_pattern: optional: read %MNOR_PATTERN_LEN bytes that even a blank chip has
 * @watch: optional: comes before each read, so that @check can tell of a reset during it
 * @unwatch: optional: undo that, once the reads have ended
 * @mark: optional: try to make a reset show even if it comes while the chip is busy, and
 *	set &mnor.marked if that is possible; or undo this
 * @check: return -EPROTO if the chip has been reset, whatever idle lanes read. With
 *	@thorough, also bring &mnor.protected up to date; the chip is then idle.
 * @suspend: optional: make the chip readable for firmware that runs on resume
 * @release: return the chip to its power-on state
 * @wake_us: the time from ABh to the next command
 * @write: store the start of a range, in whole granules. Return how much.
 * @write_wrap: the page or die at whose end a write may wrap
 * @rewrite: only for a part whose writes cannot set bits: replace a range within a page
 *	by erasing, and keep all else. The lock stays held.
 * @erasers: the erase commands
 * @erase: run one of those
 * @before_read: optional: make the chip able to read a range now, and return how
 *	much of it; or drop the lock for a while and return 0, to be asked again
 * @nr_levels: rows in the protection table
 * @level_range: return what a row protects in a chip of some size
 * @set_level: protect by that row, also after a power cycle
 * @settings: a mask of the &enum mnor_setting that the part has
 * @get: return the value of one, or -ENODATA if it is not known
 * @set: change one
 * @unique_id: optional: read %MNOR_UNIQUE_ID_LEN bytes
 * @check_otp_range: for a part with an OTP area: return -ENOSPC if some of a range that is
 *	to be written does not exist
 *
 * All are called with &mnor.lock held, and return a negative error code on failure.
 */
struct mnor_ops {
	const struct mnor_cmd *commands;
	bool optional;

	int (*setup)(struct mnor *m, bool first);
	void (*list_modes)(struct mnor *m);
	unsigned int (*bars)(struct mnor *m, const struct mnor_mode *mode);
	int (*enter)(struct mnor *m);
	void (*leave)(struct mnor *m);
	int (*vet_read)(struct mnor *m, s64 low_io3);
	int (*read_pattern)(struct mnor *m, u8 *pattern);
	int (*watch)(struct mnor *m);
	int (*unwatch)(struct mnor *m);
	int (*mark)(struct mnor *m, bool on);
	int (*check)(struct mnor *m, bool thorough);
	int (*suspend)(struct mnor *m);
	int (*release)(struct mnor *m);
	u32 wake_us;

	int (*write)(struct mnor *m, u32 addr, u32 len, const u8 *buf);
	u32 write_wrap;
	int (*rewrite)(struct mnor *m, u32 addr, u32 len, const u8 *buf);
	const struct mnor_eraser *erasers;
	int (*erase)(struct mnor *m, const struct mnor_eraser *eraser, u32 addr);
	int (*before_read)(struct mnor *m, u32 addr, u32 len);

	unsigned int nr_levels;
	struct mtd_range (*level_range)(u32 size, unsigned int level);
	int (*set_level)(struct mnor *m, unsigned int level);

	unsigned int settings;
	int (*get)(struct mnor *m, enum mnor_setting setting);
	int (*set)(struct mnor *m, enum mnor_setting setting, unsigned int value);
	int (*unique_id)(struct mnor *m, u8 *id);
	int (*check_otp_range)(struct mnor *m, u32 offset, u32 len);
};

/**
 * enum mnor_state - how far the driver can trust the chip
 * @MNOR_GONE: the driver is not bound, and must not touch the bus
 * @MNOR_SUSPENDED: the system is asleep, and the supply may be off
 * @MNOR_UNSURE: something failed; find and set up the chip before using it
 * @MNOR_ASLEEP: the chip is in deep power-down
 * @MNOR_READY: the chip is in its mode
 */
enum mnor_state {
	MNOR_GONE,
	MNOR_SUSPENDED,
	MNOR_UNSURE,
	MNOR_ASLEEP,
	MNOR_READY,
};

/* The size of the OTP area, whether MTD has asked for it, and the core's own MTD calls */
struct mnor_otp {
	u32 size;
	bool size_is_told;
	int (*info)(struct mtd_info *mtd, size_t len, size_t *retlen, struct otp_info *info);
	int (*read)(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);
	int (*write)(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf);
	int (*erase)(struct mtd_info *mtd, loff_t from, size_t len);
	int (*lock)(struct mtd_info *mtd, loff_t from, size_t len);
};

/**
 * struct mnor - a flash on spi-mem
 * @nor: the core's view of it
 * @refs: one for the bound driver, and one for each user of a managed part
 * @quirks: what is known of its controller
 * @id: its ID
 * @has_id: that has been read
 * @clock: its clock
 * @max_hz: the fastest that may be used
 * @ops: its operations, or NULL if it is not managed; the rest is then unused
 * @name: the MTD device's name, which outlasts the binding
 * @controller_module: the module that users of the MTD device hold, or NULL
 * @otp: its OTP area
 * @unique_id: the part's own, as read at probe for the factory OTP area
 * @keep_bootable: the board's reset does not reach the chip
 * @no_wp: /WP is not wired to protect anything, and may be low
 * @wp: /WP, held asserted except during a status write, or NULL
 * @change_lock: held through all but reads, and taken before @lock
 * @scratch: %MNOR_SCRATCH_SIZE bytes, DMA-safe, for the holder of that
 * @saved: as many again, for what a checked write should leave
 * @lock: protects all that follows, and the chip. Long work drops it for readers.
 * @state: how far the chip can be trusted
 * @resumed: where requests wait while that is %MNOR_SUSPENDED
 * @setups: times that it has been set up
 * @last_used: when it was last in use
 * @idle_work: calls &mnor_ops.unwatch after the last of a run of reads
 * @marked: &mnor_ops.mark is in force
 * @modes: its reads and writes
 * @window: the addresses below this are not known to go astray
 * @window_is_known: nor is it in doubt that they arrive
 * @granule: lengths, and the addresses of writes, are multiples of this 1 or 2
 * @boundary: no read crosses a multiple of this power of two
 * @protected: the write-protected part of the array
 * @protection_was_set: a stored change of that has been tried since probe
 * @priv: for the part's own code
 */
struct mnor {
	struct spi_nor nor;
	struct kref refs;
	struct spi_mem_quirks quirks;
	u8 id[MNOR_ID_LEN];
	bool has_id;
	struct spi_mem_clock clock;
	u32 max_hz;

	const struct mnor_ops *ops;
	const char *name;
	struct module *controller_module;
	struct mnor_otp otp;
	u8 unique_id[MNOR_UNIQUE_ID_LEN];
	bool keep_bootable;
	bool no_wp;
	struct gpio_desc *wp;

	struct mutex change_lock;	/* one change at a time */
	u8 *scratch;
	u8 *saved;
	struct mutex lock;		/* the chip, and the members below */
	enum mnor_state state;
	wait_queue_head_t resumed;
	unsigned int setups;
	ktime_t last_used;
	struct delayed_work idle_work;
	bool marked;
	struct mnor_modes modes;
	u32 window;
	bool window_is_known;
	u32 granule;
	u32 boundary;
	struct mtd_range protected;
	bool protection_was_set;
	void *priv;
};

/* Only for a flash on spi-mem. */
static inline struct mnor *to_mnor(struct spi_nor *nor)
{
	return container_of(nor, struct mnor, nor);
}

static inline struct mnor *mtd_to_mnor(struct mtd_info *mtd)
{
	return to_mnor(mtd_to_spi_nor(mtd));
}

static inline struct mnor *dev_to_mnor(struct device *dev)
{
	return to_mnor(spi_mem_get_drvdata(dev_get_drvdata(dev)));
}

static inline u32 mnor_hz(struct mnor *m)
{
	return m->nor.spimem->spi->max_speed_hz;
}

/**
 * struct mnor_cmd - a command in &spi_nor.reg_proto
 * @opcode: the opcode
 * @dir: direction of its data
 * @addr_len: address bytes
 * @dummy_len: dummy bytes, beyond those of every read on eight lanes
 */
struct mnor_cmd {
	u8 opcode;
	enum spi_mem_data_dir dir;
	u8 addr_len;
	u8 dummy_len;
};

/* access.c */
void mnor_access_init(struct mnor *m);
int mnor_recover(struct mnor *m);
void mnor_unwatch(struct mnor *m);
int mnor_begin_read(struct mnor *m);
int mnor_end_read(struct mnor *m, int ret);
int mnor_begin(struct mnor *m);
int mnor_end(struct mnor *m, int ret);
void mnor_pause(struct mnor *m, u32 us);
int mnor_yield(struct mnor *m, u32 us);

/* bus.c; a call that reads one byte returns it, or a negative error code */
bool mnor_can_send(struct spi_nor *nor, enum spi_nor_protocol proto, struct mnor_cmd cmd);
bool mnor_can_speak(struct spi_nor *nor, enum spi_nor_protocol proto);
struct spi_mem_op mnor_array_op(struct spi_nor *nor, enum spi_mem_data_dir dir, u8 opcode,
				enum spi_nor_protocol proto, u8 dummy);
bool mnor_can_run(struct mnor *m, enum spi_mem_data_dir dir, u8 opcode,
		  enum spi_nor_protocol proto, u8 dummy);
int mnor_read_data(struct mnor *m, u32 addr, u32 len, u8 *buf);
int mnor_write_data(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int mnor_read_by_op(struct spi_nor *nor, struct spi_mem_op template, u32 addr, u8 *buf, u32 len);
int mnor_exec_some(struct spi_nor *nor, struct mnor_cmd cmd, u32 addr, void *data, u32 len);
int mnor_exec(struct spi_nor *nor, struct mnor_cmd cmd, u32 addr, void *data, u32 len);
int mnor_command(struct spi_nor *nor, u8 opcode);
int mnor_read_reg(struct spi_nor *nor, u8 opcode);
int mnor_poll(struct spi_nor *nor, u8 opcode, u8 mask, u8 match, u32 first_us, u32 every_us,
	      u32 max_us);
void mnor_release_wp(struct mnor *m, bool release);

/* clock.c */
void mnor_clock_init(struct mnor *m);
int mnor_set_clock(struct mnor *m, u32 hz);
bool mnor_try_clock(struct mnor *m, u32 hz);
void mnor_restore_clock(void *data);

/* core.c */
bool mnor_can_manage(struct spi_nor *nor, const struct mnor_ops *ops);
int mnor_manage(struct spi_nor *nor, const struct mnor_ops *ops, size_t priv_size);
void mnor_release(struct spi_nor *nor);

/* find.c, and what it needs from those who make the parts */
bool mnor_is_maker(u8 code);
int mnor_end_continuous_read(struct spi_nor *nor);
int mnor_find(struct mnor *m);
bool emxxlx_is_id(const u8 *id);
int emxxlx_leave_protocol(struct spi_nor *nor);
bool xmc_is_id(const u8 *id);
int xmc_leave_protocol(struct spi_nor *nor);

/* held-back.c */
int mnor_emit_held_back(struct mnor *m, char *buf);

/* io.c */
void mnor_set_io_calls(struct mtd_info *mtd);
int mnor_read_all(struct mnor *m, u32 addr, u32 len, u8 *buf);
int mnor_write_some(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int mnor_verify(struct mnor *m, u32 addr, u32 len, const u8 *buf);

/* mode.c */
const char *mnor_proto_name(const struct mnor_mode *mode, char *name);
struct mnor_mode *mnor_add_read(struct mnor *m, const struct mnor_mode *read);
void mnor_add_write(struct mnor *m, u8 opcode, enum spi_nor_protocol proto);
int mnor_list_modes(struct mnor *m);
unsigned int mnor_bars(struct mnor *m, const struct mnor_mode *mode);
bool mnor_is_better(const struct mnor_mode *read, u32 hz, const struct mnor_mode *other);
void mnor_choose_write(struct mnor *m);
void mnor_choose_proven(struct mnor *m);
void mnor_reject(struct mnor *m, struct mnor_mode *mode, const char *why);
int mnor_apply_read(struct mnor *m);
int mnor_apply_write(struct mnor *m);
int mnor_apply_modes(struct mnor *m);
void mnor_unmap_all(struct mnor *m);
int mnor_reconnect(struct mnor *m);
int mnor_fall_back(struct mnor *m);
void mnor_log_modes(struct mnor *m);

/* otp.c */
void mnor_set_otp_calls(struct mnor *m);

/* power.c */
int mnor_pm_init(struct mnor *m);
void mnor_wake(struct mnor *m);

/* protect.c */
void mnor_set_lock_calls(struct mtd_info *mtd);
void mnor_unlock_if_configured(struct mnor *m);
int mnor_level(struct mnor *m, struct mtd_range range);
int mnor_protect(struct mnor *m, struct mtd_range range);

/* prove.c */
int mnor_negotiate(struct mnor *m);
int mnor_renegotiate(struct mnor *m);
bool mnor_note_data(struct mnor *m, u32 addr, u32 len, const u8 *buf);

/* readback.c */
int mnor_write_unproven(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int mnor_repair(struct mnor *m, const struct mtd_range *ranges, unsigned int count,
		const u8 *wanted);

/* window.c */
int mnor_probe_window(struct mnor *m);
int mnor_check_window(struct mnor *m, u32 addr, u32 len);
int mnor_guard_window(struct mnor *m, struct mtd_range range, const u8 *buf);

#endif /* SPI_NOR_MANAGED_H */
