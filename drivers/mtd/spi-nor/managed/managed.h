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
#include <linux/spi/spi-mem-compat.h>
#include <linux/units.h>

#include "../core.h"
#include "erase.h"
#include "hooks.h"

/* No managed part takes a faster clock in plain SPI. */
#define MNOR_SPI_MAX_HZ		(133 * HZ_PER_MHZ)
#define MNOR_OP_WAKE		0xab
#define MNOR_SCRATCH_SIZE	SZ_4K
#define MNOR_ID_LEN		3
#define MNOR_UNIQUE_ID_LEN	16

struct mnor;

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
};

/**
 * struct mnor_ops - what a managed part provides
 * @setup: give a chip that answers in plain SPI its mode. With @first, choose it.
 * @check: return -EPROTO if the chip has lost that mode. With @thorough, also
 *	bring &mnor.protected up to date; the chip is then idle.
 * @release: return the chip to its power-on state
 * @wake_us: the time from ABh to the next command
 * @write: store the start of a range, in whole granules. Return how much.
 * @erasers: the erase commands
 * @erase: run one of those
 * @before_read: optional: make the chip able to read a range now, and return how
 *	much of it. The lock may be dropped meanwhile.
 * @nr_levels: rows in the protection table
 * @level_range: return what a row protects in a chip of some size
 * @set_level: protect by that row, also after a power cycle
 * @settings: a mask of the &enum mnor_setting that the part has
 * @get: return the value of one
 * @set: change one
 * @unique_id: optional: read %MNOR_UNIQUE_ID_LEN bytes
 *
 * All are called with &mnor.lock held, and return a negative error code on failure.
 */
struct mnor_ops {
	int (*setup)(struct mnor *m, bool first);
	int (*check)(struct mnor *m, bool thorough);
	int (*release)(struct mnor *m);
	u32 wake_us;

	int (*write)(struct mnor *m, u32 addr, u32 len, const u8 *buf);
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

/* The size of the OTP area, and the core's own MTD calls for it */
struct mnor_otp {
	u32 size;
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
 * @ops: its operations, or NULL if it is not managed; the rest is then unused
 * @name: the MTD device's name, which outlasts the binding
 * @otp: its OTP area
 * @id: its ID
 * @board_hz: the fastest clock that the board allows
 * @keep_bootable: the board's reset does not reach the chip
 * @wp: /WP, held asserted except during a status write, or NULL
 * @change_lock: held through all but reads, and taken before @lock
 * @scratch: %MNOR_SCRATCH_SIZE bytes, DMA-safe, for the holder of that
 * @lock: protects all that follows, and the chip. Long work drops it for readers.
 * @state: how far the chip can be trusted
 * @setups: times that it has been set up
 * @last_used: when it was last in use
 * @read_align: reads start at multiples of this power of two, up to 4
 * @granule: lengths, and the addresses of writes, are multiples of this 1 or 2
 * @boundary: no read crosses a multiple of this power of two
 * @protected: the write-protected part of the array
 * @priv: for the part's own code
 */
struct mnor {
	struct spi_nor nor;
	struct kref refs;
	const struct mnor_ops *ops;
	const char *name;
	struct mnor_otp otp;
	u8 id[MNOR_ID_LEN];
	u32 board_hz;
	bool keep_bootable;
	struct gpio_desc *wp;

	struct mutex change_lock;	/* one change at a time */
	u8 *scratch;
	struct mutex lock;		/* the chip, and the members below */
	enum mnor_state state;
	unsigned int setups;
	ktime_t last_used;
	u32 read_align;
	u32 granule;
	u32 boundary;
	struct mtd_range protected;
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

/* bus.c; a call that reads one byte returns it, or a negative error code */
int mnor_set_clock(struct spi_nor *nor, u32 hz);
bool mnor_can_speak(struct spi_nor *nor, enum spi_nor_protocol proto);
struct spi_mem_op mnor_array_op(struct spi_nor *nor, enum spi_mem_data_dir dir, u8 opcode,
				enum spi_nor_protocol proto, u8 dummy);
bool mnor_can_run(struct mnor *m, struct spi_mem_op op);
int mnor_exec_some(struct spi_nor *nor, struct mnor_cmd cmd, u32 addr, void *data, u32 len);
int mnor_exec(struct spi_nor *nor, struct mnor_cmd cmd, u32 addr, void *data, u32 len);
int mnor_command(struct spi_nor *nor, u8 opcode);
int mnor_read_reg(struct spi_nor *nor, u8 opcode);
int mnor_poll(struct spi_nor *nor, u8 opcode, u8 mask, u8 match, u32 first_us, u32 every_us,
	      u32 max_us);
void mnor_release_wp(struct mnor *m, bool release);

/* core.c */
int mnor_manage(struct spi_nor *nor, const struct mnor_ops *ops, size_t priv_size);
void mnor_release(struct spi_nor *nor);

/* find.c, and what it needs from those who make the parts */
int mnor_check_id(struct mnor *m);
int mnor_find(struct mnor *m);
bool emxxlx_is_id(const u8 *id);
int emxxlx_leave_protocol(struct spi_nor *nor);
int xmc_leave_protocol(struct spi_nor *nor);

/* io.c */
void mnor_set_io_calls(struct mtd_info *mtd);
int mnor_verify(struct mnor *m, u32 addr, u32 len, const u8 *buf);

/* otp.c */
void mnor_set_otp_calls(struct mnor *m);

/* power.c */
int mnor_pm_init(struct mnor *m);
int mnor_begin_read(struct mnor *m);
int mnor_end_read(struct mnor *m, int ret);
int mnor_begin(struct mnor *m);
int mnor_end(struct mnor *m, int ret);
int mnor_yield(struct mnor *m, u32 us);
void mnor_wake(struct mnor *m);

/* protect.c */
void mnor_set_lock_calls(struct mtd_info *mtd);
int mnor_level(struct mnor *m, struct mtd_range range);
int mnor_protect(struct mnor *m, struct mtd_range range);

#endif /* SPI_NOR_MANAGED_H */
