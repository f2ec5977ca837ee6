/* SPDX-License-Identifier: GPL-2.0 */
/* Choosing the commands that read and write the array, for the board's lanes and clock. */
#ifndef __LINUX_MTD_SPI_NOR_MODES_H
#define __LINUX_MTD_SPI_NOR_MODES_H

#include "bus.h"

#define SPI_NOR_MAX_READS	9
#define SPI_NOR_SAMPLE_LEN	256

/* What can keep a mode from being used, beside the controller's SPI_MEM_* abilities */
#define SPI_NOR_HELD_NO_DATA	BIT(16)	/* the flash has no data to check it with */
#define SPI_NOR_HELD_FAILED	BIT(17)	/* it has failed its check */
#define SPI_NOR_HELD_CLOCK	BIT(18)	/* the clock cannot change to suit it */
#define SPI_NOR_HELD_BOOT	BIT(19)	/* a boot ROM could not read the flash */
#define SPI_NOR_HELD_WP		BIT(20)	/* it needs the /WP GPIO as a data lane */
#define SPI_NOR_HELD_GUARD	BIT(21)	/* the status registers' guard is in the way */

/**
 * struct spi_nor_mode - a command that reads or writes the array
 * @opcode: its opcode
 * @proto: its protocol
 * @dummy: of a read, the mode and dummy cycles
 * @hz: of a read, the clock, which all other commands then share
 * @align: of a read, the power of two of which its address and its length are multiples
 * @needs: the controller's abilities that it takes, and any SPI_NOR_HELD_*
 * @top_hz: of a read, the clock that it would have if only flash and board set limits
 * @slowed: of a read, that @hz has been lowered because it failed its check
 *
 * A table of these ends with an empty row, and leaves the last two members out.
 */
struct spi_nor_mode {
	u8 opcode;
	enum spi_nor_protocol proto;
	u8 dummy;
	u32 hz;
	u8 align;
	u32 needs;
	u32 top_hz;
	bool slowed;
};

/**
 * struct spi_nor_sample - some of the array, as one lane reads it at a slow clock
 * @addr: where it is
 * @data: its bytes
 */
struct spi_nor_sample {
	u32 addr;
	u8 data[SPI_NOR_SAMPLE_LEN];
};

/**
 * struct spi_nor_mode_ops - the modes of a flash
 * @reads: its reads. The first is the fast read on one lane. Of two that move data equally
 *	fast, the later is preferred.
 * @writes: its writes, from one lane up
 * @wants: the controller's abilities that would make any of them faster
 * @busy_ms: the longest that the flash stays busy
 * @adapt: change the copy of a read to fit this chip and its settings; a clock of 0 drops it
 * @configure: give an idle flash in plain SPI its volatile settings, including those for
 *	&spi_nor.read_proto and &spi_nor.read_dummy. Return -EPERM if it refuses them.
 * @test: optional: a check of the flash's own for the read in use, made for the reference on
 *	one lane too. Return 1 if it has shown all lanes to work, 0, or a negative error code.
 */
struct spi_nor_mode_ops {
	const struct spi_nor_mode *reads;
	const struct spi_nor_mode *writes;
	u32 wants;
	unsigned int busy_ms;
	void (*adapt)(struct spi_nor *nor, struct spi_nor_mode *read);
	int (*configure)(struct spi_nor *nor);
	int (*test)(struct spi_nor *nor, const struct spi_nor_sample *sample);
};

/**
 * struct spi_nor_modes - the modes on this board, under &spi_nor.lock
 * @ops: the flash's operations
 * @reads: the reads that the controller accepts, up to an empty one
 * @read: the one in use
 * @write_needs: what keeps a wider write from being used
 * @unproven: no data has shown yet that all lanes of @read work
 * @sample: what reads are checked against
 * @found: what the read that is being checked has returned
 */
struct spi_nor_modes {
	const struct spi_nor_mode_ops *ops;
	struct spi_nor_mode reads[SPI_NOR_MAX_READS + 1];
	struct spi_nor_mode read;
	u32 write_needs;
	bool unproven;
	struct spi_nor_sample sample;
	u8 found[SPI_NOR_SAMPLE_LEN];
};

extern const struct attribute_group spi_nor_modes_group;

int spi_nor_modes_init(struct spi_nor *nor, const struct spi_nor_mode_ops *ops);
int spi_nor_select_mode(struct spi_nor *nor);
int spi_nor_enter_mode(struct spi_nor *nor);
u64 spi_nor_rate(const struct spi_nor_mode *read, u32 hz);
bool spi_nor_data_proves_lanes(struct spi_nor *nor, const u8 *data, size_t len);

#endif /* __LINUX_MTD_SPI_NOR_MODES_H */
