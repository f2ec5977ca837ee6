/* SPDX-License-Identifier: GPL-2.0 */
/* Managed parts: the ways to read and write the array, and how far each is trusted. */
#ifndef SPI_NOR_MANAGED_MODE_H
#define SPI_NOR_MANAGED_MODE_H

#include <linux/mtd/spi-nor.h>

#define MNOR_MAX_READS		9
#define MNOR_MAX_WRITES		6
#define MNOR_PROTO_NAME_SIZE	sizeof("255D-255D-255D")

/* One failure can be a brown-out or a passing bus error. */
#define MNOR_MAX_FAILURES	2

enum mnor_verdict {
	MNOR_UNTRIED,
	MNOR_PROVEN,
	MNOR_FAILED,
};

/**
 * struct mnor_mode - a command that reads or writes the array
 * @opcode: its opcode
 * @proto: its protocol
 * @needs: the controller's abilities that it takes
 * @verdict: what is known of it on this board
 * @failures: the attempts that have failed in a row
 * @why: completes "not using it:", once it has failed
 * @has_fill: of a write, that it has stored a run of @fill, and kept to its range
 * @fill: that byte
 * @dummy: of a read, the mode and dummy cycles; whole bytes, unless all is on one lane
 * @align: of a read, the power of two of which its address is a multiple
 * @hz: of a read, its clock, which all other commands then share
 * @top_hz: of a read, the fastest clock that the chip allows with any settings
 * @has_pattern: of a read, that &mnor_ops.read_pattern has the same form
 * @after: of a read, another that has to be proven before it is tried, or NULL
 */
struct mnor_mode {
	u8 opcode;
	enum spi_nor_protocol proto;
	u32 needs;
	enum mnor_verdict verdict;
	unsigned int failures;
	const char *why;

	bool has_fill;
	u8 fill;

	u8 dummy;
	u8 align;
	u32 hz;
	u32 top_hz;
	bool has_pattern;
	struct mnor_mode *after;
};

/* The bits that have been seen at each level in some data */
struct mnor_levels {
	u8 high;
	u8 low;
};

/**
 * struct mnor_modes - the commands that wiring and controller offer
 * @reads: the reads, up to an empty one. Of two equally fast, the later is better.
 * @nr_reads: their number
 * @writes: the writes likewise, from the slowest up. The first is on one lane.
 * @nr_writes: their number
 * @plain: the read on one lane that the others are compared with
 * @read: the read in use
 * @write: the write in use
 * @logged_read: the read that the log last named, or NULL
 * @logged_write: the same of writes
 * @checking: the write that is under way will be read back
 * @wants_data: a better read waits for data that can prove it
 * @data_addr: where such data was last seen
 * @lanes_shown: how many lanes the data has been able to prove
 * @at_ends: the levels in the data at both ends of the array
 */
struct mnor_modes {
	struct mnor_mode reads[MNOR_MAX_READS + 1];
	unsigned int nr_reads;
	struct mnor_mode writes[MNOR_MAX_WRITES + 1];
	unsigned int nr_writes;

	struct mnor_mode *plain;
	struct mnor_mode *read;
	struct mnor_mode *write;
	const struct mnor_mode *logged_read;
	const struct mnor_mode *logged_write;

	bool checking;
	bool wants_data;
	u32 data_addr;
	unsigned int lanes_shown;
	struct mnor_levels at_ends;
};

/* What can keep a mode from being tried */
#define MNOR_BAR_ABILITY	BIT(0)
#define MNOR_BAR_CLOCK		BIT(1)
#define MNOR_BAR_RESET		BIT(2)
#define MNOR_BAR_WP		BIT(3)
#define MNOR_BAR_GUARD		BIT(4)

static inline unsigned int mnor_lanes(const struct mnor_mode *mode)
{
	return spi_nor_get_protocol_data_nbits(mode->proto);
}

/* Return the bits a second that a mode moves at some clock. */
static inline u64 mnor_rate(const struct mnor_mode *mode, u32 hz)
{
	return (u64)hz * mnor_lanes(mode) << spi_nor_protocol_is_dtr(mode->proto);
}

/**
 * mnor_lanes_shown() - say how many lanes some data can prove
 * @levels: the levels seen so far, to which those of @data are added
 * @data: the data
 * @len: its length, at least 1
 *
 * Return: the most lanes of which each is then seen at both levels. It is 0 if @data is
 * one byte repeated, which would look the same early, late or from another address.
 */
static inline unsigned int mnor_lanes_shown(struct mnor_levels *levels, const u8 *data, u32 len)
{
	bool uniform = !memchr_inv(data, data[0], len);
	unsigned int lanes, high, low, mask;
	u32 i;

	for (i = 0; i < (uniform ? 1 : len); i++) {
		levels->high |= data[i];
		levels->low |= ~data[i];
	}
	if (uniform)
		return 0;

	high = levels->high;
	low = levels->low;
	for (lanes = 8; lanes > 1; lanes /= 2) {
		mask = BIT(lanes) - 1;
		if ((high & low & mask) == mask)
			break;

		/* On half the lanes, each carries two of these bits. */
		high = (high & mask) | (high & mask) >> lanes / 2;
		low = (low & mask) | (low & mask) >> lanes / 2;
	}

	return lanes;
}

#endif /* SPI_NOR_MANAGED_MODE_H */
