/* SPDX-License-Identifier: GPL-2.0 */
/* The link's state, and the calls between its files. Nothing outside this folder includes it. */
#ifndef SPI_MRAM_LINK_INTERNAL_H
#define SPI_MRAM_LINK_INTERNAL_H

#include <linux/mtd/pace.h>

#include "link.h"
#include "proof.h"

#define SPI_MRAM_BOUNCE_SIZE	SZ_64K

/* Others may want the bus or the chip. Runs of this time keep their wait under 1.5 ms. */
#define SPI_MRAM_RUN_US		1200

/**
 * struct spi_mram_bounce - a DMA-safe buffer, which belongs to io.c
 * @buf: %SPI_MRAM_BOUNCE_SIZE bytes
 * @blank: bytes at its start that are known to be FFh
 */
struct spi_mram_bounce {
	u8 *buf;
	u32 blank;
};

/**
 * struct spi_mram_latch - the write latch, which belongs to latch.c
 * @writing: it is being kept open for a series of writes
 * @die_start: the first address of their die
 * @protected: the part of the array that this die takes to be protected
 * @used_at: the jiffies at which it was last needed, for a write or as the marker
 */
struct spi_mram_latch {
	bool writing;
	u32 die_start;
	struct mtd_range protected;
	unsigned long used_at;
};

/**
 * struct spi_mram_exclusions - what has failed on this board, which belongs to plan.c
 * @max_lanes: the most lanes that are still worth trying
 * @max_dtr_lanes: likewise at double rate
 * @max_hz: the fastest clock that is still worth trying, or 0 for any
 * @max_dtr_hz: likewise at double rate
 * @barred_ifaces: a mask, by index, of interfaces whose writes have failed
 * @barred_writes: a mask of lane counts on which other writes have
 * @failure: the first failure, to tell the user
 * @failure.mode: the mode that was given up, if its interface is not NULL
 * @failure.proto: the protocol of its command that failed
 * @failure.why: how that failed, or NULL if only its clock was too fast
 */
struct spi_mram_exclusions {
	u8 max_lanes;
	u8 max_dtr_lanes;
	u32 max_hz;
	u32 max_dtr_hz;
	u32 barred_ifaces;
	u8 barred_writes;
	struct {
		struct spi_mram_mode mode;
		struct spi_mram_proto proto;
		const char *why;
	} failure;
};

/* A copy of all that trying out modes can rule out */
struct spi_mram_plan_backup {
	struct spi_mram_limits limits;
	struct spi_mram_exclusions excluded;
};

/**
 * struct spi_mram_link - the link to one chip
 * @bus: the way to the chip, which belongs to the bus layer
 * @pins: its other connections, likewise
 * @chip: the chip, which belongs to the family layer
 * @state: how far the chip can be trusted
 * @mode: the mode chosen for I/O
 * @mode_works: that has passed its checks, so a recovery can go straight back to it
 * @read_pace: how much is read while others wait
 * @write_pace: and how much is written
 * @bounce: the buffer for data that is not safe for DMA
 * @latch: the write latch
 * @excluded: what has failed
 * @proof: what has worked
 * @config_known: the family knows which volatile settings the chip should have
 * @recoveries: times that the chip was set up again after a fault
 *
 * The last two belong to connect.c. The type of each of the four before them names its owner.
 */
struct spi_mram_link {
	struct spi_mram_bus bus;
	struct spi_mram_pins pins;
	struct spi_mram_chip chip;

	struct mtd_chip_state state;
	struct spi_mram_mode mode;
	bool mode_works;
	struct mtd_pace read_pace;
	struct mtd_pace write_pace;

	struct spi_mram_bounce bounce;
	struct spi_mram_latch latch;
	struct spi_mram_exclusions excluded;
	struct spi_mram_proof proof;
	bool config_known;
	u32 recoveries;
};

/* Return the longest read that is taken to be one transaction, or 0 for any. */
static inline u32 spi_mram_whole_read(const struct spi_mram_link *link)
{
	if (link->bus.quirks.whole_read)
		return link->bus.quirks.whole_read;

	return link->proof.long_reads == SPI_MRAM_READS_WHOLE ? 0 : SPI_MEM_WORD_SIZE;
}

static inline u32 spi_mram_wire_rate(const struct spi_mram_cmd *cmd)
{
	return mtd_pace_wire_rate(cmd->hz, spi_mram_bits_per_clock(cmd->proto.data));
}

/* Return what the wire alone moves in the time of a run. */
static inline u32 spi_mram_max_run_len(const struct spi_mram_cmd *cmd)
{
	return mtd_pace_bytes(spi_mram_wire_rate(cmd), SPI_MRAM_RUN_US);
}

/* Each file calls only those that come before it here. */

/* io.c */
int spi_mram_io_init(struct spi_mram_link *link);
u32 spi_mram_contiguous(const struct spi_mram_link *link, u32 addr, u32 len);
int spi_mram_send_run(struct spi_mram_link *link, u32 addr, u32 len, u32 most, const u8 *buf,
		      u32 *done);
int spi_mram_send_write(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf, u32 *done);

/* piece.c */
void spi_mram_init_pieces(struct spi_mram_link *link);
int spi_mram_send_first_piece(struct spi_mram_link *link, const struct mtd_chip_lock *lock,
			      struct mtd_range range, const u8 *buf, u32 *done);

/* latch.c */
void spi_mram_touch_latch(struct spi_mram_link *link);
void spi_mram_forget_latch(struct spi_mram_link *link);

/* plan.c */
void spi_mram_reset_plan(struct spi_mram_link *link);
void spi_mram_save_plan(const struct spi_mram_link *link, struct spi_mram_plan_backup *backup);
void spi_mram_restore_plan(struct spi_mram_link *link, const struct spi_mram_plan_backup *backup);
struct spi_mram_limits spi_mram_usable_limits(const struct spi_mram_link *link);
void spi_mram_rule_out_read(struct spi_mram_link *link, const char *why);
bool spi_mram_rule_out_clock(struct spi_mram_link *link);
void spi_mram_rule_out_write(struct spi_mram_link *link, const char *why);
void spi_mram_clear_failure(struct spi_mram_link *link);
bool spi_mram_reads_are_cut(const struct spi_mram_link *link);
bool spi_mram_long_reads_need_proof(const struct spi_mram_link *link);
int spi_mram_plain_mode(const struct spi_mram_link *link, struct spi_mram_mode *mode);
int spi_mram_plan_mode(const struct spi_mram_link *link, u8 data_lanes, struct spi_mram_mode *mode,
		       struct spi_mram_mode *next);
bool spi_mram_data_would_help(const struct spi_mram_link *link, struct spi_mram_mode *faster);
u32 spi_mram_missing_abilities(const struct spi_mram_link *link);

/* report.c */
void spi_mram_log_mode(const struct spi_mram_link *link);

/* find.c */
int spi_mram_identify(struct spi_mram_link *link);
int spi_mram_reset_and_find(struct spi_mram_link *link);

/* switch.c */
int spi_mram_reset_and_configure(struct spi_mram_link *link);
int spi_mram_enter_mode(struct spi_mram_link *link);
int spi_mram_reset_into_mode(struct spi_mram_link *link, const struct spi_mram_mode *mode);
int spi_mram_report_power_on_error(struct spi_mram_link *link);

/* reference.c */
struct spi_mram_reference *spi_mram_alloc_reference(void);
int spi_mram_take_reference(struct spi_mram_link *link, struct spi_mram_reference *ref);
int spi_mram_compare_reference(struct spi_mram_link *link, struct spi_mram_reference *ref);
int spi_mram_check_long_reads(struct spi_mram_link *link, struct spi_mram_reference *ref);

/* window.c */
int spi_mram_check_window(struct spi_mram_link *link, struct spi_mram_reference *ref);
struct mtd_range spi_mram_possible_alias(const struct spi_mram_link *link, struct mtd_range range);
void spi_mram_extend_reach(struct spi_mram_link *link, u32 addr);
void spi_mram_note_alias(struct spi_mram_link *link);

/* restore.c */
int spi_mram_write_directly(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf);
int spi_mram_restore_range(struct spi_mram_link *link, struct mtd_range span, const u8 *wanted);

/* negotiate.c */
int spi_mram_negotiate(struct spi_mram_link *link);
int spi_mram_negotiate_with(struct spi_mram_link *link, u32 data_addr);
int spi_mram_follow_setting(struct spi_mram_link *link, struct spi_mram_reference *ref);

/* connect.c */
int spi_mram_connect(struct spi_mram_link *link);
int spi_mram_connect_plainly(struct spi_mram_link *link);
int spi_mram_recover(struct spi_mram_link *link);

/* readback.c */
u32 spi_mram_proven_len(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf);
int spi_mram_write_checked(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf, u32 *done);

#endif /* SPI_MRAM_LINK_INTERNAL_H */
