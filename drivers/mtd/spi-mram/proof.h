/* SPDX-License-Identifier: GPL-2.0 */
/* What the bus has been shown to carry correctly. A mode is proven, or not used. */
#ifndef SPI_MRAM_PROOF_H
#define SPI_MRAM_PROOF_H

#include <linux/sizes.h>

#include "family.h"

/* More than a page, and more than the FIFO beyond which controllers read another way */
#define SPI_MRAM_SAMPLE_LEN	SZ_1K
#define SPI_MRAM_MAX_SAMPLES	3

/* Several of the words into which a controller may cut a read */
#define SPI_MRAM_DENSE_LEN	16

/* As a mask of lane counts */
#define SPI_MRAM_ANY_LANES	(1 | 2 | 4 | 8)

/**
 * enum spi_mram_write_proof - how far a write command has been checked
 * @SPI_MRAM_WRITE_UNTRIED: not at all
 * @SPI_MRAM_WRITE_IN_PLACE: it keeps to its range, but has stored only uniform data
 * @SPI_MRAM_WRITE_PROVEN: it has stored varied data
 */
enum spi_mram_write_proof {
	SPI_MRAM_WRITE_UNTRIED,
	SPI_MRAM_WRITE_IN_PLACE,
	SPI_MRAM_WRITE_PROVEN,
};

/**
 * enum spi_mram_read_proof - whether a long read goes out as one transaction
 * @SPI_MRAM_READS_UNTRIED: no data has shown it
 * @SPI_MRAM_READS_WHOLE: it does
 * @SPI_MRAM_READS_SPLIT: the controller cuts it up
 */
enum spi_mram_read_proof {
	SPI_MRAM_READS_UNTRIED,
	SPI_MRAM_READS_WHOLE,
	SPI_MRAM_READS_SPLIT,
};

/* The bits that have been 1 in any byte of some data, and those that have been 0 */
struct spi_mram_levels {
	u8 high;
	u8 low;
};

/**
 * struct spi_mram_proof - the evidence so far
 * @lanes: lanes that the chip is known to have
 * @addr_lanes: the most lanes on which the address of a read has arrived
 * @dtr: a read has worked at double rate
 * @long_reads: what data has shown of them, where the table of controllers does not say
 * @reach: addresses below this are known not to be aliases of lower ones
 * @aliased: the controller's window has turned out to be smaller than the chip
 * @wants_data: varied data would prove a faster mode, or the present one
 * @seen: the levels in the varied data that proofs have used
 * @data_addr: where varied data was last seen
 * @write: the command that @write_proof is about
 * @write_proof: how far that has been checked
 * @mismatches: how often it has read back wrong where a reset would not have shown
 * @fill: the byte that it has last stored throughout a range
 * @given_up: the first mode that failed, if its interface is not NULL
 * @failed_proto: the protocol of its command that failed
 * @failure: how that failed
 */
struct spi_mram_proof {
	unsigned int lanes;
	unsigned int addr_lanes;
	bool dtr;
	enum spi_mram_read_proof long_reads;
	u32 reach;
	bool aliased;
	bool wants_data;
	struct spi_mram_levels seen;
	u32 data_addr;
	struct spi_mram_cmd write;
	enum spi_mram_write_proof write_proof;
	u8 mismatches;
	u8 fill;
	struct spi_mram_mode given_up;
	struct spi_mram_proto failed_proto;
	const char *failure;
};

/**
 * struct spi_mram_reference - known data, read in a mode that can be trusted
 * @count: the number of samples
 * @addr: where each is in the array
 * @data: what each holds
 * @found: room to read one again
 * @levels: the levels in the samples, if any of them is varied
 * @lanes: a mask of the lane counts at which that shows both levels on each lane
 * @has_pattern: the chip has given its tuning pattern
 * @pattern: that pattern
 */
struct spi_mram_reference {
	unsigned int count;
	u32 addr[SPI_MRAM_MAX_SAMPLES];
	u8 data[SPI_MRAM_MAX_SAMPLES][SPI_MRAM_SAMPLE_LEN];
	u8 found[SPI_MRAM_SAMPLE_LEN];
	struct spi_mram_levels levels;
	u8 lanes;
	bool has_pattern;
	u8 pattern[SPI_MRAM_PATTERN_LEN];
};

static inline void spi_mram_add_levels(struct spi_mram_levels *levels, const u8 *data, u32 len)
{
	while (len--) {
		levels->high |= data[len];
		levels->low |= ~data[len];
	}
}

/* Return the lanes, of so many, that carry any of the bits of a byte. */
static inline u8 spi_mram_lanes_of(u8 bits, unsigned int lanes)
{
	unsigned int width;

	for (width = BITS_PER_BYTE / 2; width >= lanes; width /= 2)
		bits = (bits | bits >> width) & (BIT(width) - 1);

	return bits;
}

/* Return the lanes, of so many, that have been both high and low. */
static inline u8 spi_mram_exercised_lanes(struct spi_mram_levels levels, unsigned int lanes)
{
	return spi_mram_lanes_of(levels.high, lanes) & spi_mram_lanes_of(levels.low, lanes);
}

/* Return the offset of the first byte that differs from the next, or @len if all are alike. */
static inline u32 spi_mram_first_change(const u8 *data, u32 len)
{
	const u8 *change = memchr_inv(data, data[0], len);

	if (!change)
		return len;

	return change - data - 1;
}

static inline bool spi_mram_is_varied(const u8 *data, u32 len)
{
	return spi_mram_first_change(data, len) < len;
}

/* Return whether some data has a stretch in which no byte looks like an idle lane. */
static inline bool spi_mram_is_dense(const u8 *data, u32 len)
{
	u32 run = 0, i;

	for (i = 0; i < len && run < SPI_MRAM_DENSE_LEN; i++) {
		run++;
		if (data[i] == 0x00 || data[i] == 0xff)
			run = 0;
	}

	return run == SPI_MRAM_DENSE_LEN;
}

#endif /* SPI_MRAM_PROOF_H */
