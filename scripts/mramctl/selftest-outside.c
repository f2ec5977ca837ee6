// SPDX-License-Identifier: GPL-2.0
/*
 * mramctl selftest: noticing writes that have landed outside the window. This only reads. It
 * uses the CRC ioctl, which also reaches the bytes that are in no partition.
 */

#include <sys/ioctl.h>

#include "selftest.h"

/* The chip is divided into this many blocks, so that a change can be located. */
#define NR_BLOCKS	256

static __u64 crcs_before[NR_BLOCKS];

static __u64 block_start(const struct selftest *t, unsigned int block)
{
	return t->target->info.size * block / NR_BLOCKS;
}

/* Continue *@crc over the chip's bytes from @start up to @end, if there are any. */
static bool add_to_crc(const struct selftest *t, __u64 start, __u64 end, __u64 *crc)
{
	/* The command that starts the chip's CRC engine may itself depend on a property. */
	struct spi_mram_crc arg = {
		.flags = SPI_MRAM_CRC_SOFTWARE,
		.offset = start,
		.length = end - start,
		.seed = *crc,
	};

	if (start >= end)
		return true;
	if (ioctl(t->target->fd, SPI_MRAM_IOC_CRC, &arg))
		return false;
	*crc = arg.crc;

	return true;
}

/* Compute the CRC of each block, leaving out the window. Report a failure. */
static bool compute_crcs(struct selftest *t, const char *name, __u64 *crcs)
{
	__u64 window_start = t->target->start + t->window.offset;
	__u64 window_end = window_start + t->window.length;
	__u64 start, end;
	unsigned int i;

	for (i = 0; i < NR_BLOCKS; i++) {
		start = block_start(t, i);
		end = block_start(t, i + 1);
		crcs[i] = 0;

		if (!add_to_crc(t, start, end < window_start ? end : window_start, &crcs[i]) ||
		    !add_to_crc(t, start > window_end ? start : window_end, end, &crcs[i])) {
			report(t, name, FAIL, "cannot read the rest of the chip: %m");
			return false;
		}
		progress(i + 1, NR_BLOCKS);
	}

	return true;
}

/* Before writing: note what the rest of the chip holds. Return false if it cannot be read. */
bool record_outside(struct selftest *t)
{
	return compute_crcs(t, "outside", crcs_before);
}

/* After writing: return whether the rest of the chip holds the same, reported under @name. */
bool test_outside(struct selftest *t, const char *name)
{
	unsigned int first = NR_BLOCKS, last = 0, i;
	__u64 crcs[NR_BLOCKS];

	if (!compute_crcs(t, name, crcs))
		return false;

	for (i = 0; i < NR_BLOCKS; i++) {
		if (crcs[i] == crcs_before[i])
			continue;
		if (first == NR_BLOCKS)
			first = i;
		last = i;
	}

	if (first == NR_BLOCKS) {
		report(t, name, PASS, "the rest of the chip is unchanged");
		return true;
	}

	t->garbled = true;
	report(t, name, FAIL, "bytes outside the range changed, within 0x%llx-0x%llx %s",
	       block_start(t, first), block_start(t, last + 1) - 1,
	       "of the chip; unless another program wrote there, a write went astray");

	return false;
}
