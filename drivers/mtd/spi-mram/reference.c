// SPDX-License-Identifier: GPL-2.0
/* Proving reads: taking known data in a trusted mode, and comparing another mode with it. */

#include <linux/string.h>

#include "core.h"

/* Controllers have other ways for a few bytes, and for what fits their FIFO. */
#define SPI_MRAM_TINY_READ	3
#define SPI_MRAM_SHORT_READ	40

/* No controller's window is smaller. */
#define SPI_MRAM_MIN_WINDOW	SZ_4K
#define SPI_MRAM_WINDOW_LEN	64

/* A read with a mode byte starts up to this much early, and so could start below a window's end. */
#define SPI_MRAM_WINDOW_SKIP	16

static int spi_mram_compare_part(struct spi_mram *mram, struct spi_mram_reference *ref,
				 unsigned int sample, u32 offset, u32 len)
{
	u32 done;
	int ret;

	len = min_t(u32, len, SPI_MRAM_SAMPLE_LEN - offset);
	ret = spi_mram_read(mram, ref->addr[sample] + offset, len, ref->found, &done);
	if (ret)
		return ret;

	return memcmp(ref->found, ref->data[sample] + offset, len) ? -EILSEQ : 0;
}

/*
 * Read a sample again in short pieces, from where it changes. This also catches a
 * sample that is wrong itself: data that comes late, or in pieces that each start
 * afresh, does not line up with a read from another address.
 */
static int spi_mram_compare_pieces(struct spi_mram *mram, struct spi_mram_reference *ref,
				   unsigned int sample)
{
	u32 offset = spi_mram_first_change(ref->data[sample], SPI_MRAM_SAMPLE_LEN);
	int ret;

	if (offset == SPI_MRAM_SAMPLE_LEN)
		return 0;

	ret = spi_mram_compare_part(mram, ref, sample, offset, SPI_MRAM_TINY_READ);
	if (ret)
		return ret;

	ret = spi_mram_compare_part(mram, ref, sample, offset + 1, SPI_MRAM_SHORT_READ);
	if (ret)
		return ret;

	/* Reads that start early do so at odd addresses, so try both of those in a word. */
	offset = min(offset + 3, SPI_MRAM_SAMPLE_LEN - 1U);

	return spi_mram_compare_part(mram, ref, sample, offset, SPI_MRAM_SHORT_READ);
}

static int spi_mram_take_samples(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	u32 last = mram->part->size - SPI_MRAM_SAMPLE_LEN, done;
	struct spi_mram_levels levels = {};
	bool varied = false;
	unsigned int i;
	int ret;

	ref->addr[0] = 0;
	ref->addr[1] = last;
	ref->addr[2] = min(mram->proof.data_addr, last);
	ref->count = mram->proof.data_addr ? 3 : 2;

	for (i = 0; i < ref->count; i++) {
		ret = spi_mram_read(mram, ref->addr[i], SPI_MRAM_SAMPLE_LEN, ref->data[i], &done);
		if (ret)
			return ret;

		ret = spi_mram_compare_pieces(mram, ref, i);
		if (ret)
			return ret;

		varied |= spi_mram_is_varied(ref->data[i], SPI_MRAM_SAMPLE_LEN);
		spi_mram_add_levels(&levels, ref->data[i], SPI_MRAM_SAMPLE_LEN);
	}

	ref->levels = varied ? levels : (struct spi_mram_levels) {};

	return 0;
}

static int spi_mram_take_pattern(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	const struct spi_mram_link_ops *link = mram->family->link;
	int ret;

	ref->has_pattern = false;
	if (!link->read_pattern)
		return 0;

	ret = link->read_pattern(mram, ref->pattern);
	ref->has_pattern = !ret;

	return ret == -EOPNOTSUPP ? 0 : ret;
}

/**
 * spi_mram_take_reference() - read known data, in the mode that the chip is in
 * @mram: the device
 * @ref: receives both ends of the array, the place where data was last seen, and the
 *	tuning pattern
 *
 * Return: 0, -EILSEQ if the mode contradicts itself, or another negative error code.
 */
int spi_mram_take_reference(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	unsigned int lanes;
	int ret, lost;

	ret = spi_mram_take_samples(mram, ref);
	if (!ret)
		ret = spi_mram_take_pattern(mram, ref);
	if (ret && ret != -EILSEQ)
		return ret;

	/* A chip that was reset meanwhile has sent something else than its data. */
	lost = spi_mram_ping(mram);
	if (lost)
		return lost;
	if (ret)
		return ret;

	ref->lanes = 0;
	for (lanes = 1; lanes & SPI_MRAM_ANY_LANES; lanes *= 2)
		if (spi_mram_exercised_lanes(ref->levels, lanes) == BIT(lanes) - 1)
			ref->lanes |= lanes;

	return 0;
}

/* The pattern is read like the array, but only in an interface's own protocol. */
static int spi_mram_compare_pattern(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	const struct spi_mram_mode *mode = &mram->mode;
	int ret;

	if (!ref->has_pattern || !mode->read.dummy ||
	    !spi_mram_same_proto(mode->read.proto, mode->iface->proto))
		return 0;

	ret = mram->family->link->read_pattern(mram, ref->found);
	if (ret)
		return ret;

	return memcmp(ref->found, ref->pattern, sizeof(ref->pattern)) ? -EILSEQ : 0;
}

/**
 * spi_mram_compare_reference() - check that the present mode reads the known data
 * @mram: the device
 * @ref: that data
 *
 * Return: 0, -EILSEQ if it does not, or another negative error code.
 */
int spi_mram_compare_reference(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	unsigned int i;
	int ret;

	for (i = 0; i < ref->count; i++) {
		ret = spi_mram_compare_part(mram, ref, i, 0, SPI_MRAM_SAMPLE_LEN);
		if (ret)
			return ret;

		ret = spi_mram_compare_pieces(mram, ref, i);
		if (ret)
			return ret;
	}

	return spi_mram_compare_pattern(mram, ref);
}

/**
 * spi_mram_check_long_reads() - find out whether a controller cuts reads into words
 * @mram: the device
 * @ref: known data, read in the present mode
 *
 * A read may take part of its dummy phase as data, which each piece would then start with.
 *
 * Return: 0, or a negative error code. Sets &spi_mram_proof.long_reads, if @ref can tell.
 */
int spi_mram_check_long_reads(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	struct spi_mram_proof *proof = &mram->proof;
	bool dense = false;
	unsigned int i;
	int ret, lost;

	if (proof->long_reads != SPI_MRAM_READS_UNTRIED || !spi_mram_reads_are_cut(mram))
		return 0;

	for (i = 0; i < ref->count; i++)
		dense |= spi_mram_is_dense(ref->data[i], SPI_MRAM_SAMPLE_LEN);
	if (!dense)
		return 0;

	proof->long_reads = SPI_MRAM_READS_WHOLE;
	spi_mram_apply_quirks(mram);
	ret = spi_mram_compare_reference(mram, ref);
	if (!ret)
		return 0;

	proof->long_reads = SPI_MRAM_READS_UNTRIED;
	spi_mram_apply_quirks(mram);
	if (ret != -EILSEQ)
		return ret;

	lost = spi_mram_ping(mram);
	if (!lost)
		proof->long_reads = SPI_MRAM_READS_SPLIT;

	return lost;
}

/*
 * Return 1 if @addr, a power of two, is known to be no alias of address 0, or 0 if
 * the data does not tell. The chip counts the address up by itself, so a read that
 * runs across @addr gets what is really there.
 */
static int spi_mram_check_alias(struct spi_mram *mram, struct spi_mram_reference *ref, u32 addr)
{
	const u32 len = SPI_MRAM_WINDOW_LEN, skip = SPI_MRAM_WINDOW_SKIP;
	u32 done;
	int ret;

	ret = spi_mram_read(mram, addr + skip, len - skip, ref->found, &done);
	if (ret)
		return ret;
	if (memcmp(ref->found, ref->data[0] + skip, len - skip))
		return 1;

	ret = spi_mram_read(mram, addr - len, 2 * len, ref->found, &done);
	if (ret)
		return ret;

	return memcmp(ref->found + len + skip, ref->data[0] + skip, len - skip) ? -EILSEQ : 0;
}

/**
 * spi_mram_check_window() - find out how far an unknown controller's addresses reach
 * @mram: the device
 * @ref: known data, read in the present mode
 *
 * A controller whose window is smaller than the chip may drop the upper address bits.
 *
 * Return: 0, or a negative error code. Sets &spi_mram_proof.reach or &spi_mram_proof.aliased.
 */
int spi_mram_check_window(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	struct spi_mram_proof *proof = &mram->proof;
	int ret = 0, lost;
	u32 addr;

	if (spi_mram_bus_is_known(&mram->bus)) {
		proof->reach = U32_MAX;
		return 0;
	}

	proof->reach = max_t(u32, proof->reach, SPI_MRAM_MIN_WINDOW);
	for (addr = mram->part->size / 2; addr >= proof->reach; addr /= 2) {
		ret = spi_mram_check_alias(mram, ref, addr);
		if (ret)
			break;
	}
	if (ret <= 0 && ret != -EILSEQ)
		return ret;

	lost = spi_mram_ping(mram);
	if (lost)
		return lost;

	if (ret == -EILSEQ)
		proof->aliased = true;
	else
		proof->reach = 2 * addr;

	return 0;
}
