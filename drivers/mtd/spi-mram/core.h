/* SPDX-License-Identifier: GPL-2.0 */
/* The device, and the calls between the parts of the core. */
#ifndef SPI_MRAM_CORE_H
#define SPI_MRAM_CORE_H

#include <linux/completion.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/mtd/mtd.h>
#include <linux/mutex.h>
#include <linux/sizes.h>
#include <linux/units.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "family.h"
#include "proof.h"

#define SPI_MRAM_BOUNCE_SIZE	SZ_64K

/* What a reset or a bus error may have spoilt is tried this often before the mode is blamed. */
#define SPI_MRAM_TRIES		4

/**
 * enum spi_mram_state - how far the driver can trust the chip
 * @SPI_MRAM_GONE: the driver is not bound, and must not touch the bus
 * @SPI_MRAM_SUSPENDED: the system is asleep, and the supply may be off
 * @SPI_MRAM_UNSURE: something failed; find and set up the chip before using it
 * @SPI_MRAM_ASLEEP: the chip is in its low-power state
 * @SPI_MRAM_READY: the chip is idle, in &spi_mram.mode
 */
enum spi_mram_state {
	SPI_MRAM_GONE,
	SPI_MRAM_SUSPENDED,
	SPI_MRAM_UNSURE,
	SPI_MRAM_ASLEEP,
	SPI_MRAM_READY,
};

/**
 * struct spi_mram_pins - what the board connects beside the bus, all optional
 * @vcc: the supply
 * @powered: the driver has enabled it
 * @wp: WP#, which is held asserted except during a status write
 * @reset: RESET#
 * @jedec_reset: CS# and IO0 can be driven as GPIOs
 * @irq: INT#, or 0
 * @irq_armed: @irq is enabled
 * @irq_seen: it has fired
 */
struct spi_mram_pins {
	struct regulator *vcc;
	bool powered;
	struct gpio_desc *wp;
	struct gpio_desc *reset;
	bool jedec_reset;
	int irq;
	atomic_t irq_armed;
	struct completion irq_seen;
};

/**
 * struct spi_mram_engine - how the chip's CRC engine turned out to work
 * @calibrated: it has been tried
 * @usable: and fits the following
 * @lsb_first: it takes the bits of each byte in reverse order
 * @reversed: it gives the bits of its result in reverse order
 * @includes_stop: it takes in the byte at the stop address
 */
struct spi_mram_engine {
	bool calibrated;
	bool usable;
	bool lsb_first;
	bool reversed;
	bool includes_stop;
};

/**
 * struct spi_mram_run - a run of writes, through which the write latch stays open
 * @open: one is under way
 * @die_start: the first address of its die
 * @used_at: the jiffies at which the latch was last needed, for that or to watch for resets
 */
struct spi_mram_run {
	bool open;
	u32 die_start;
	unsigned long used_at;
};

/**
 * struct spi_mram - one chip
 * @mtd: its MTD device
 * @misc: its /dev/mramN
 * @index: that N
 * @refs: one for the bound driver, and one for each user of @mtd or @misc
 * @mtd_users: users of @mtd and its partitions
 * @dev: its SPI device
 * @controller_module: the module of that device's controller, which users of @mtd hold
 * @family: its family
 * @part: its part
 * @part_id: its whole ID
 * @keep_bootable: the board's reset does not reach the chip, so it has to stay
 *	readable by the boot ROM at all times
 * @registering: the MTD core is asking its first questions
 * @unique_id: the answer to one of them
 * @idle_work: closes the write latch after a pause
 * @resumed: where users wait during system suspend
 * @waiters: users who are waiting for @lock
 * @lock: protects all that follows, and the chip
 * @state: how far the chip can be trusted
 * @pins: its other connections
 * @bus: the way to it
 * @errors_at_begin: &spi_mram_bus.errors when the current access began
 * @adopted: the family knows which volatile settings the chip should have
 * @run: the writes in progress
 * @id: the last ID read
 * @limits: what the choice of @mode has to respect
 * @proof: what the bus has been shown to carry
 * @mode: the mode chosen for I/O
 * @mode_works: @mode has passed its checks
 * @iface: the interface that the chip was last known to be in, or NULL
 * @read_wrap: reads wrap round in blocks of this size, or 0
 * @write_wrap: likewise for writes
 * @erases_to_zero: the erase commands do not leave FFh
 * @write_verify: read back each write
 * @otp_override: locked OTP regions can be written
 * @protected: the write-protected part of the array, as the die last asked has it
 * @engine: its CRC engine
 * @write_errors: writes and erases that it refused or failed
 * @recoveries: times that it was set up again after a fault
 * @bounce: a DMA-safe buffer of %SPI_MRAM_BOUNCE_SIZE bytes
 * @bounce_blank: bytes at its start that are known to be FFh
 * @priv: %SPI_MRAM_PRIV_SIZE bytes for the family; the core may save and restore them
 */
struct spi_mram {
	struct mtd_info mtd;
	struct miscdevice misc;
	int index;
	struct kref refs;
	atomic_t mtd_users;
	struct device *dev;
	struct module *controller_module;
	const struct spi_mram_family *family;
	const struct spi_mram_part *part;
	u8 part_id[SPI_MRAM_MAX_ID_LEN];
	bool keep_bootable;
	bool registering;
	u8 unique_id[SPI_MRAM_NUMBER_LEN];
	struct delayed_work idle_work;
	wait_queue_head_t resumed;
	atomic_t waiters;

	struct mutex lock;	/* the chip, and the members below */
	enum spi_mram_state state;
	struct spi_mram_pins pins;
	struct spi_mram_bus bus;
	u32 errors_at_begin;
	bool adopted;
	struct spi_mram_run run;
	u8 id[SPI_MRAM_MAX_ID_LEN];
	struct spi_mram_limits limits;
	struct spi_mram_proof proof;
	struct spi_mram_mode mode;
	bool mode_works;
	const struct spi_mram_iface *iface;
	u32 read_wrap;
	u32 write_wrap;
	bool erases_to_zero;
	bool write_verify;
	bool otp_override;
	struct mtd_range protected;
	struct spi_mram_engine engine;
	u32 write_errors;
	u32 recoveries;
	u8 *bounce;
	u32 bounce_blank;
	void *priv;
};

static inline struct spi_mram *dev_to_mram(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

static inline unsigned int spi_mram_dies(const struct spi_mram *mram)
{
	return DIV_ROUND_UP(mram->part->size, mram->family->die_size);
}

static inline bool spi_mram_has_setting(const struct spi_mram *mram, u32 id)
{
	return id < 64 && mram->family->config->settings & BIT_ULL(id);
}

/* Run a control command, in the interface that the chip is in. */
static inline int spi_mram_control(struct spi_mram *mram,
				   const struct spi_mram_control *control,
				   u32 addr, u8 *data, u32 len)
{
	struct spi_mram_cmd cmd = spi_mram_control_cmd(control, mram->iface, &mram->limits);

	return spi_mram_bus_exec_small(&mram->bus, &cmd, addr, data, len);
}

/* core.c */
void spi_mram_put(struct spi_mram *mram);

/* The user interfaces: mtd.c, ioctl.c and sysfs.c */
int spi_mram_mtd_init(struct spi_mram *mram);
int spi_mram_ioctl_register(struct spi_mram *mram);
extern const struct attribute_group *spi_mram_groups[];

/* power.c */
extern const struct dev_pm_ops spi_mram_pm_ops;
int spi_mram_pm_init(struct spi_mram *mram);

/* access.c */
void spi_mram_access_init(struct spi_mram *mram);
int spi_mram_begin_io(struct spi_mram *mram);
int spi_mram_begin(struct spi_mram *mram);
int spi_mram_end(struct spi_mram *mram, int ret);
int spi_mram_end_read(struct spi_mram *mram, int ret);
void spi_mram_give_way(struct spi_mram *mram);
void spi_mram_sync(struct spi_mram *mram);

/* These take the lock: request.c, config.c, crc.c, linktest.c, trial.c, otp.c and protect.c */
int spi_mram_read_request(struct spi_mram *mram, u32 addr, u32 len, u8 *buf, u32 *done);
int spi_mram_write_request(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf, u32 *done);

int spi_mram_read_register(struct spi_mram *mram, struct spi_mram_register *reg);
int spi_mram_get_setting(struct spi_mram *mram, struct spi_mram_setting *setting);
int spi_mram_set_setting(struct spi_mram *mram, const struct spi_mram_setting *setting);
int spi_mram_power_on_error(struct spi_mram *mram, bool clear);
int spi_mram_read_number(struct spi_mram *mram, enum spi_mram_number which, u8 *buf);
int spi_mram_write_serial(struct spi_mram *mram, u8 *buf);
int spi_mram_reset(struct spi_mram *mram, u32 method);
int spi_mram_tune(struct spi_mram *mram, struct spi_mram_tuning *result);
int spi_mram_factory_init(struct spi_mram *mram);

int spi_mram_crc(struct spi_mram *mram, struct spi_mram_crc *request);
int spi_mram_link_test(struct spi_mram *mram, struct spi_mram_link_test *test);
int spi_mram_controller_test(struct spi_mram *mram, struct spi_mram_controller_test *request);

int spi_mram_otp_read(struct spi_mram *mram, struct mtd_range range, u8 *buf);
int spi_mram_otp_write(struct spi_mram *mram, struct mtd_range range, const u8 *buf);
int spi_mram_otp_locked(struct spi_mram *mram);
int spi_mram_otp_lock(struct spi_mram *mram, struct mtd_range range);
int spi_mram_otp_override(struct spi_mram *mram, bool on);

enum spi_mram_protect_change {
	SPI_MRAM_PROTECT_ADD,
	SPI_MRAM_PROTECT_REMOVE,
	SPI_MRAM_PROTECT_REPLACE,
};

int spi_mram_protect_level(const struct spi_mram *mram, struct mtd_range range);
int spi_mram_get_protection(struct spi_mram *mram, struct mtd_range *range, bool *hardware);
int spi_mram_protect(struct spi_mram *mram, enum spi_mram_protect_change change,
		     struct mtd_range range);
int spi_mram_protect_hardware(struct spi_mram *mram, bool on);

/* For the rest, the caller holds the lock. */

/* crc.c */
bool spi_mram_engine_is_faster(struct spi_mram *mram);

/* access.c */
int spi_mram_watch(struct spi_mram *mram);
int spi_mram_ping(struct spi_mram *mram);
void spi_mram_close_latch(struct spi_mram *mram);
void spi_mram_close_latch_later(struct spi_mram *mram);
void spi_mram_wake(struct spi_mram *mram);
int spi_mram_recover_from_fault(struct spi_mram *mram);

/* connect.c */
int spi_mram_connect(struct spi_mram *mram);
void spi_mram_forget_settings(struct spi_mram *mram);
int spi_mram_recover(struct spi_mram *mram);

/* link.c */
bool spi_mram_can_reach(struct spi_mram *mram, const struct spi_mram_iface *iface);
int spi_mram_link_identify(struct spi_mram *mram);
int spi_mram_link_find(struct spi_mram *mram);
int spi_mram_link_reset(struct spi_mram *mram);
int spi_mram_link_enter_mode(struct spi_mram *mram);
int spi_mram_link_restart(struct spi_mram *mram);
int spi_mram_link_enter_afresh(struct spi_mram *mram, const struct spi_mram_mode *mode);
int spi_mram_link_report_power_on_error(struct spi_mram *mram);
void spi_mram_link_release(struct spi_mram *mram);

/* plan.c */
bool spi_mram_reads_are_cut(struct spi_mram *mram);
void spi_mram_apply_quirks(struct spi_mram *mram);
void spi_mram_init_limits(struct spi_mram *mram);
int spi_mram_plain_mode(struct spi_mram *mram, struct spi_mram_mode *mode);
int spi_mram_plan_mode(struct spi_mram *mram, u8 data_lanes, struct spi_mram_mode *mode,
		       struct spi_mram_mode *next);
bool spi_mram_data_would_help(struct spi_mram *mram, struct spi_mram_mode *faster);
u32 spi_mram_missing_abilities(struct spi_mram *mram);

/* reference.c */
int spi_mram_take_reference(struct spi_mram *mram, struct spi_mram_reference *ref);
int spi_mram_compare_reference(struct spi_mram *mram, struct spi_mram_reference *ref);
int spi_mram_check_long_reads(struct spi_mram *mram, struct spi_mram_reference *ref);
int spi_mram_check_window(struct spi_mram *mram, struct spi_mram_reference *ref);

/* put-back.c */
u32 spi_mram_contiguous(struct spi_mram *mram, u32 addr, u32 len);
int spi_mram_write_directly(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf);
int spi_mram_put_back(struct spi_mram *mram, struct mtd_range span, const u8 *wanted);

/* readback.c */
u32 spi_mram_unchecked_len(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf);
int spi_mram_write_checked(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf, u32 *done);

/* negotiate.c */
void spi_mram_log_mode(struct spi_mram *mram);
void spi_mram_note_failure(struct spi_mram *mram, const struct spi_mram_cmd *cmd, const char *why);
int spi_mram_negotiate(struct spi_mram *mram);
int spi_mram_move_up(struct spi_mram *mram, u32 addr);
int spi_mram_step_down(struct spi_mram *mram);
int spi_mram_reconfigure(struct spi_mram *mram, const struct spi_mram_setting *setting);

/* io.c */
u32 spi_mram_piece_len(struct spi_mram *mram, const struct spi_mram_cmd *cmd, u32 len);
int spi_mram_read(struct spi_mram *mram, u32 addr, u32 len, u8 *buf, u32 *done);
int spi_mram_write(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf, u32 *done);
int spi_mram_verify(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf);

/* pins.c */
int spi_mram_pins_init(struct spi_mram *mram);
int spi_mram_set_supply(struct spi_mram *mram, bool on);
void spi_mram_release_wp(struct spi_mram *mram, bool release);
int spi_mram_pin_reset(struct spi_mram *mram);
int spi_mram_jedec_reset(struct spi_mram *mram);
void spi_mram_wait_irq(struct spi_mram *mram, u32 busy_us);

#endif /* SPI_MRAM_CORE_H */
