/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Choosing the commands that read and write the array, and proving that they work.
 *
 * A part lists its modes. The flash starts on one lane, and moves to a faster mode once that
 * has been seen to carry the right data on this board. The caller holds the chip lock.
 */
#ifndef SPI_NOR_MODES_H
#define SPI_NOR_MODES_H

#include "../recovery/recovery.h"

#define SPI_NOR_MAX_READS	9
#define SPI_NOR_MAX_WRITES	6
#define SPI_NOR_PATTERN_LEN	64

enum spi_nor_verdict {
	SPI_NOR_MODE_UNTRIED,
	SPI_NOR_MODE_PROVEN,
	SPI_NOR_MODE_FAILED,
};

/**
 * struct spi_nor_mode - a command that reads or writes the array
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
 * @slowed: of a read, that @hz has been lowered because the read failed
 * @top_hz: of a read, the fastest clock that the chip allows with any settings
 * @has_pattern: of a read, that &spi_nor_mode_ops.read_pattern has the same form
 * @after: of a read, another that has to be proven before it is tried, or NULL
 */
struct spi_nor_mode {
	u8 opcode;
	enum spi_nor_protocol proto;
	u32 needs;
	enum spi_nor_verdict verdict;
	unsigned int failures;
	const char *why;

	bool has_fill;
	u8 fill;

	u8 dummy;
	u8 align;
	u32 hz;
	bool slowed;
	u32 top_hz;
	bool has_pattern;
	struct spi_nor_mode *after;
};

/* What can keep a mode from being tried */
#define SPI_NOR_BLOCKED_ABILITY	BIT(0)	/* the controller is not known to send it */
#define SPI_NOR_BLOCKED_CLOCK	BIT(1)	/* the clock is fixed, and too fast for it */
#define SPI_NOR_BLOCKED_RESET	BIT(2)	/* a boot ROM could not read the flash */
#define SPI_NOR_BLOCKED_WP	BIT(3)	/* it needs /WP as a data lane */
#define SPI_NOR_BLOCKED_GUARD	BIT(4)	/* the status registers' guard is in the way */

/**
 * struct spi_nor_mode_ops - a part's modes
 * @list_modes: call spi_nor_add_read() and spi_nor_add_write(), up to spi_nor_max_hz()
 * @blockers: return the SPI_NOR_BLOCKED_* that follow from the flash's present settings
 * @enter: optional: give a flash in plain SPI the settings for spi_nor_current_read()
 * @leave: optional: do all that may get it back to plain SPI, even if it does not answer
 * @test_read: optional: return -ELOOP if the read that has just been put to use would leave
 *	the flash in a continuous read, or -EPROTO if it resets the flash. @low_io3 is the
 *	address of a byte that ends with IO3 low on four lanes, or negative.
 * @read_pattern: optional: read %SPI_NOR_PATTERN_LEN bytes that even a blank flash has
 */
struct spi_nor_mode_ops {
	void (*list_modes)(struct spi_nor *nor);
	unsigned int (*blockers)(struct spi_nor *nor, const struct spi_nor_mode *mode);
	int (*enter)(struct spi_nor *nor);
	void (*leave)(struct spi_nor *nor);
	int (*test_read)(struct spi_nor *nor, s64 low_io3);
	int (*read_pattern)(struct spi_nor *nor, u8 *pattern);
};

static inline unsigned int spi_nor_mode_lanes(const struct spi_nor_mode *mode)
{
	return spi_nor_get_protocol_data_nbits(mode->proto);
}

/* held-back.c */
extern const struct attribute_group spi_nor_modes_group;

/* mode.c */
struct spi_nor_mode *spi_nor_add_read(struct spi_nor *nor, const struct spi_nor_mode *read);
void spi_nor_add_write(struct spi_nor *nor, u8 opcode, enum spi_nor_protocol proto);
unsigned int spi_nor_mode_blockers(struct spi_nor *nor, const struct spi_nor_mode *mode);
const struct spi_nor_mode *spi_nor_current_read(struct spi_nor *nor);
const struct spi_nor_mode *spi_nor_plain_read(struct spi_nor *nor);

/* probe.c */
int spi_nor_modes_init(struct spi_nor *nor, const struct spi_nor_mode_ops *ops);

/* prove.c */
int spi_nor_renegotiate(struct spi_nor *nor);

/* readback.c */
bool spi_nor_will_read_back(struct spi_nor *nor);

#endif /* SPI_NOR_MODES_H */
