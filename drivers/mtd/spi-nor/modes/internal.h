/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of this folder share. Each calls only those that are listed before it. */
#ifndef SPI_NOR_MODES_INTERNAL_H
#define SPI_NOR_MODES_INTERNAL_H

#include <linux/spi/spi-mem-levels.h>

#include "../recovery/array.h"
#include "modes.h"

#define SPI_NOR_PROTO_NAME_SIZE	sizeof("255D-255D-255D")

/**
 * struct spi_nor_modes - the commands that wiring and controller offer
 * @reads: the reads, up to an empty one. Of two equally fast, the later is better.
 * @nr_reads: their number
 * @writes: the writes likewise, from the slowest up. The first is on one lane.
 * @nr_writes: their number
 * @plain: the read on one lane that the others are compared with
 * @read: the read in use
 * @write: the write in use
 * @logged_read: the read that the log last named, or NULL
 * @logged_write: the same of writes
 *
 * Only mode.c changes this, except that the proofs record their results in the entries.
 */
struct spi_nor_modes {
	struct spi_nor_mode reads[SPI_NOR_MAX_READS + 1];
	unsigned int nr_reads;
	struct spi_nor_mode writes[SPI_NOR_MAX_WRITES + 1];
	unsigned int nr_writes;

	struct spi_nor_mode *plain;
	struct spi_nor_mode *read;
	struct spi_nor_mode *write;
	const struct spi_nor_mode *logged_read;
	const struct spi_nor_mode *logged_write;
};

/* mode.c */
int spi_nor_mode_list_init(struct spi_nor *nor);
const char *spi_nor_proto_name(const struct spi_nor_mode *mode, char *name);
int spi_nor_list_modes(struct spi_nor *nor);
bool spi_nor_is_better_read(const struct spi_nor_mode *read, u32 hz,
			    const struct spi_nor_mode *other);
void spi_nor_choose_write(struct spi_nor *nor);
void spi_nor_choose_proven(struct spi_nor *nor);
void spi_nor_reject_mode(struct spi_nor *nor, struct spi_nor_mode *mode, const char *why);
void spi_nor_slow_read_down(struct spi_nor *nor, struct spi_nor_mode *read);
int spi_nor_apply_read(struct spi_nor *nor, struct spi_nor_mode *read);
int spi_nor_apply_write(struct spi_nor *nor);
int spi_nor_apply_modes(struct spi_nor *nor);
void spi_nor_destroy_maps(struct spi_nor *nor);
int spi_nor_fall_back(struct spi_nor *nor);
void spi_nor_report_modes(struct spi_nor *nor, int error);

/* prove.c */
int spi_nor_proof_init(struct spi_nor *nor);
unsigned int spi_nor_lanes_shown(struct spi_mem_levels *levels, const u8 *data, u32 len);
void spi_nor_retry_proof(struct spi_nor *nor);
bool spi_nor_waits_for_data(struct spi_nor *nor);
int spi_nor_negotiate(struct spi_nor *nor);
bool spi_nor_wants_data(struct spi_nor *nor, struct mtd_range range, const u8 *buf);
void spi_nor_use_data(struct spi_nor *nor, struct mtd_range range, const u8 *buf);

/* readback.c */
int spi_nor_readback_init(struct spi_nor *nor);
int spi_nor_write_in_mode(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf);
int spi_nor_repair(struct spi_nor *nor, const struct mtd_range *ranges, unsigned int count,
		   const u8 *wanted);

/* window.c */
int spi_nor_window_init(struct spi_nor *nor);
int spi_nor_probe_window(struct spi_nor *nor);
int spi_nor_guard_window(struct spi_nor *nor, struct mtd_range range, const u8 *buf);

#endif /* SPI_NOR_MODES_INTERNAL_H */
