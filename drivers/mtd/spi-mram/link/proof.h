/* SPDX-License-Identifier: GPL-2.0 */
/* What the bus has been shown to carry correctly. A mode is proven, or not used. */
#ifndef SPI_MRAM_PROOF_H
#define SPI_MRAM_PROOF_H

#include <linux/sizes.h>
#include <linux/spi/spi-mem-levels.h>

#include "../family/family.h"

/* More than a page, and more than the FIFO beyond which controllers read another way */
#define SPI_MRAM_SAMPLE_LEN	SZ_1K
#define SPI_MRAM_MAX_SAMPLES	3

/* Several of the words into which a controller may cut a read */
#define SPI_MRAM_DENSE_LEN	16

/* As a mask of lane counts */
#define SPI_MRAM_ANY_LANES	(1 | 2 | 4 | 8)

/**
 * enum spi_mram_write_level - how far a write command has been checked
 * @SPI_MRAM_WRITE_UNTRIED: not at all
 * @SPI_MRAM_WRITE_IN_PLACE: it keeps to its range, but has stored only uniform data
 * @SPI_MRAM_WRITE_PROVEN: it has stored varied data
 */
enum spi_mram_write_level {
	SPI_MRAM_WRITE_UNTRIED,
	SPI_MRAM_WRITE_IN_PLACE,
	SPI_MRAM_WRITE_PROVEN,
};

/**
 * enum spi_mram_long_reads - whether a long read goes out as one transaction
 * @SPI_MRAM_READS_UNTRIED: no data has shown it
 * @SPI_MRAM_READS_WHOLE: it does
 * @SPI_MRAM_READS_SPLIT: the controller cuts it up
 */
enum spi_mram_long_reads {
	SPI_MRAM_READS_UNTRIED,
	SPI_MRAM_READS_WHOLE,
	SPI_MRAM_READS_SPLIT,
};

/**
 * struct spi_mram_read_proof - what reads have shown, which belongs to negotiate.c
 * @lanes: lanes that the chip is known to have
 * @addr_lanes: the most lanes on which the address of a read has arrived
 * @dtr: a read has worked at double rate
 * @wants_data: varied data would prove a faster mode, or the present one
 * @seen: the levels in the varied data that proofs have used
 * @data_addr: where varied data was last seen
 */
struct spi_mram_read_proof {
	unsigned int lanes;
	unsigned int addr_lanes;
	bool dtr;
	bool wants_data;
	struct spi_mem_levels seen;
	u32 data_addr;
};

/**
 * struct spi_mram_write_proof - what writes have shown, which belongs to readback.c
 * @cmd: the command that the rest is about
 * @level: how far it has been checked
 * @mismatches: how often it has read back wrong where a reset would not have shown
 * @fill: the byte that it has last stored throughout a range
 */
struct spi_mram_write_proof {
	struct spi_mram_cmd cmd;
	enum spi_mram_write_level level;
	u8 mismatches;
	u8 fill;
};

/**
 * struct spi_mram_window - how far the controller's addresses go, which belongs to window.c
 * @reach: addresses below this are known not to be aliases of lower ones
 * @aliased: the controller's window has turned out to be smaller than the chip
 */
struct spi_mram_window {
	u32 reach;
	bool aliased;
};

/**
 * struct spi_mram_proof - the evidence so far
 * @read: of reads
 * @write: of writes
 * @window: of addresses
 * @long_reads: of their length, where the table of controllers does not say; reference.c's
 */
struct spi_mram_proof {
	struct spi_mram_read_proof read;
	struct spi_mram_write_proof write;
	struct spi_mram_window window;
	enum spi_mram_long_reads long_reads;
};

/* Forget what has been proven, but not the chip's lanes, where data is, or that addresses wrap. */
static inline void spi_mram_forget_proof(struct spi_mram_proof *proof)
{
	*proof = (struct spi_mram_proof) {
		.read.lanes = proof->read.lanes,
		.read.data_addr = proof->read.data_addr,
		.window.aliased = proof->window.aliased,
	};
}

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
	struct spi_mem_levels levels;
	u8 lanes;
	bool has_pattern;
	u8 pattern[SPI_MRAM_PATTERN_LEN];
};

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
