/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of reset-sweep share; main.c says what it does. */
#ifndef RESET_SWEEP_H
#define RESET_SWEEP_H

#include <stdnoreturn.h>
#include <sys/param.h>

#include "../rig.h"

#define KIB		1024U
#define MIB		(1024 * KIB)
#define MAX_SIZE	(32 * MIB)
#define MAX_REQUEST	(128 * KIB)
#define ALL_BITS	0xffffffff

struct range {
	__u32 start;
	__u32 len;
};

static inline bool overlap(struct range a, struct range b)
{
	return a.len && b.len && a.start < b.start + b.len && b.start < a.start + a.len;
}

static inline bool same_range(struct range a, struct range b)
{
	return a.len == b.len && (!a.len || a.start == b.start);
}

static inline __u32 between(__u32 least, __u32 most)
{
	return least + random() % (most - least + 1);
}

static inline bool one_in(unsigned int count)
{
	return random() % count == 0;
}

/* From 1 to @most, with each power of two as likely as the next */
static inline __u32 mostly_small(__u32 most)
{
	__u32 limit = 1U << between(1, 32 - __builtin_clz(most));

	return between(limit / 2, MIN(limit - 1, most));
}

/* An index into @array */
#define any_of(array)	(random() % COUNT(array))

/* main.c */
noreturn void fail(const char *fmt, ...);
void describe(const char *fmt, ...);
void note(const char *fmt, ...);
void clear_notes(void);

extern struct totals {
	unsigned int combinations, resets, calls, failed_calls;
} totals;

/* One combination is being replayed, so there is time for more checks. */
extern bool replaying;

/* everspin.c, avalanche.c and xmc.c */
struct family {
	const char *name;
	const char *driver;
	const char *device;
	bool is_flash;		/* a write only clears bits, and an erase can be suspended */
	/* Draw a board, and the state in which the driver finds its chip. */
	void (*draw)(void);
	/* Make a user's settings, and tell registers.c what to watch. */
	void (*configure)(void);
	/* Decode the protected range from the last load_registers(). */
	struct range (*protection)(bool stored);
	/* Draw a length that the chip can protect at either end. */
	__u32 (*draw_lock_len)(void);
	/* For a flash, from the last load_registers(): its reads need no volatile setting. */
	bool (*reads_go_unchecked)(void);
	/* Likewise: a reset has brought back dummy cycles that a boot loader had cleared. */
	bool (*dummy_is_back)(void);
};

extern const struct family everspin_mram, everspin_nor, avalanche_mram, xmc_nor;
extern const struct family *family;

/* board.c */
extern struct board {
	const char *bus;
	unsigned int lanes;		/* that carry data both ways */
	__u32 size;
	__u32 die_size;
	bool broken_flash_reset;
	bool protection_frozen;
	bool lanes_pulled_up;		/* all of them */
	bool blind_probe;		/* no driver could find this chip without violations */
	bool found_with_qe;		/* a flash's QE was set before the probe */
	__u32 otp_seed;
	__u32 otp_stride;		/* from one region to the next in the chip, or 0 */
	__u32 otp_region_len;		/* if @otp_stride is set */

	/* Once the driver has probed */
	struct mtd_info_user info;
	int mtd, otp, mram;
} board;

struct stats {
	__u64 ops, bytes_written, nonvolatile_writes, violations;
};

void make_board(const char *part, unsigned int most_lanes, unsigned int top_mhz);
void add_property(const char *property);
void draw_idle_levels(__u8 never_low, __u8 never_floating);
void power_on(void);
void attach_driver(void);
void remove_board(void);
struct stats read_stats(void);
void clear_violations(void);
const char *log_tail(const char *path, unsigned int lines);
bool is_mram_driver(void);

/* registers.c */
enum watch {
	STORED,			/* never changes */
	STORED_PROTECTION,	/* changes only in a lock or an unlock */
	SETTING,		/* volatile, and made by a user or a boot loader */
	MODE,			/* volatile, and the driver's choice */
	GUARD,			/* a lock or an unlock may change it, and then the mode too */
	NR_WATCHES
};

void forget_registers(void);
void load_registers(void);
__u32 reg(const char *name);
void poke(const char *name, __u32 value);
bool draw_knob(const char *name, unsigned int odds);
void draw_knob_level(const char *name, __u32 highest);
void boot_setting(const char *name, __u32 value, __u32 mask, bool must_outlast_probe);
void watch_boot_settings(void);
void watch(enum watch kind, const char *name, __u32 mask);
void remember(enum watch kind);
bool has_changed(enum watch kind);
void check_registers(enum watch kind);

/* array.c */
extern __u8 shadow[MAX_SIZE];

void make_noise(void);
const __u8 *noise(size_t len);
void fill_array(void);
void check_array(struct range range);
void check_whole_array(void);
void mark_unsettled(struct range range);
void follow_unsettled(void);
void forget_unsettled(void);

/* calls.c */
enum call_kind { CALL_READ, CALL_WRITE, CALL_ERASE, CALL_LOCK, CALL_UNLOCK, CALL_OTP, CALL_CRC };

struct call {
	enum call_kind kind;
	struct range range;
	bool with_reader;	/* for an erase */
};

struct outcome {
	int error;		/* an errno, or 0 */
	int reader_error;	/* likewise, of the reads during an erase */
	bool refused;		/* it was meant to fail: the range is protected */
	bool torn;		/* it failed, and left bytes that are neither old nor new */
	char wrong[96];		/* how a success was false, or empty */
	size_t wrong_tail;	/* the bytes from the first wrong one to the end */
	bool not_stored;	/* @wrong is about a write or an erase */
	bool unchecked;		/* what it read of a flash depends on no volatile setting */
	bool met_reset;		/* one struck during the call */
	struct stats before, after;
};

/* While the outcome of a failed lock or unlock is not known, these two differ. */
extern struct range protected_before, protected_after;

void make_call(const struct call *call, struct outcome *outcome);
void settle_protection(void);

/* reader.c */
void start_reader(struct range erased);
void stop_reader(struct outcome *outcome);

/* steps.c */
struct step {
	struct call call;
	unsigned int count;	/* such calls, back to back, at rising addresses */
	bool anchored;		/* the address is the point of it */
};

struct step draw_step(void);
struct step draw_short_step(void);
void move_step(struct step *step);
struct call free_call(enum call_kind kind, __u32 len);

/* resets.c */
struct resets {
	bool by_byte;
	__u32 position;		/* the first one's operation or byte, from 1 */
	__u32 again;		/* operations from there to a second one, or 0 */
	__u32 bus_error;	/* operations from there to one that fails, or 0 */
	__u32 wait_us;
};

/* The faults that have struck in one call */
struct strikes {
	unsigned int resets;
	bool bus_error;
};

void draw_resets(struct resets *resets);
void arm_resets(const struct resets *resets);
struct strikes new_faults(void);
bool faults_pending(void);
void disarm_resets(void);
void start_counting_bytes(void);
__u32 stop_counting_bytes(void);

/* limits.c */
bool within_limits(const struct outcome *outcome);
void print_limits(void);

/* trial.c */
void run_trials(unsigned int rounds);

#endif /* RESET_SWEEP_H */
