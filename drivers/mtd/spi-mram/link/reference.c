// SPDX-License-Identifier: GPL-2.0
/* Proving reads: taking known data in a trusted mode, and comparing another mode with it. */

#include <linux/slab.h>
#include <linux/string.h>

#include "internal.h"

/* Controllers have other ways for a few bytes, and for what fits their FIFO. */
#define SPI_MRAM_TINY_READ	3
#define SPI_MRAM_SHORT_READ	40

/* This can happen in the middle of a file system's write. */
struct spi_mram_reference *spi_mram_alloc_reference(void)
{
	return kmalloc(sizeof(struct spi_mram_reference), GFP_NOIO);
}

static int spi_mram_compare_part(struct spi_mram_link *link, struct spi_mram_reference *ref,
				 unsigned int sample, u32 offset, u32 len)
{
	u32 done;
	int ret;

	len = min_t(u32, len, SPI_MRAM_SAMPLE_LEN - offset);
	ret = spi_mram_read(link, ref->addr[sample] + offset, len, ref->found, &done);
	if (ret)
		return ret;

	return memcmp(ref->found, ref->data[sample] + offset, len) ? -EILSEQ : 0;
}

/*
 * Read a sample again in short pieces, from where it changes. This also catches a
 * sample that is wrong itself: data that comes late, or in pieces that each start
 * afresh, does not line up with a read from another address.
 */
static int spi_mram_compare_pieces(struct spi_mram_link *link, struct spi_mram_reference *ref,
				   unsigned int sample)
{
	u32 offset = spi_mem_first_change(ref->data[sample], SPI_MRAM_SAMPLE_LEN);
	int ret;

	if (offset == SPI_MRAM_SAMPLE_LEN)
		return 0;

	ret = spi_mram_compare_part(link, ref, sample, offset, SPI_MRAM_TINY_READ);
	if (ret)
		return ret;

	ret = spi_mram_compare_part(link, ref, sample, offset + 1, SPI_MRAM_SHORT_READ);
	if (ret)
		return ret;

	/* Reads that start early do so at odd addresses, so try both of those in a word. */
	offset = min(offset + 3, SPI_MRAM_SAMPLE_LEN - 1U);

	return spi_mram_compare_part(link, ref, sample, offset, SPI_MRAM_SHORT_READ);
}

static int spi_mram_take_samples(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	u32 last = link->chip.part->size - SPI_MRAM_SAMPLE_LEN, done;
	struct spi_mem_levels levels = {};
	bool varied = false;
	unsigned int i;
	int ret;

	ref->addr[0] = 0;
	ref->addr[1] = last;
	ref->addr[2] = min(link->proof.read.data_addr, last);
	ref->count = link->proof.read.data_addr ? 3 : 2;

	for (i = 0; i < ref->count; i++) {
		ret = spi_mram_read(link, ref->addr[i], SPI_MRAM_SAMPLE_LEN, ref->data[i], &done);
		if (ret)
			return ret;

		ret = spi_mram_compare_pieces(link, ref, i);
		if (ret)
			return ret;

		varied |= spi_mem_is_varied(ref->data[i], SPI_MRAM_SAMPLE_LEN);
		spi_mem_add_levels(&levels, ref->data[i], SPI_MRAM_SAMPLE_LEN);
	}

	ref->levels = varied ? levels : (struct spi_mem_levels) {};

	return 0;
}

static int spi_mram_take_pattern(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	const struct spi_mram_chip_ops *ops = link->chip.family->ops;
	int ret;

	ref->has_pattern = false;
	if (!ops->read_pattern)
		return 0;

	ret = ops->read_pattern(&link->chip, ref->pattern);
	ref->has_pattern = !ret;

	return ret == -EOPNOTSUPP ? 0 : ret;
}

/**
 * spi_mram_take_reference() - read known data, in the mode that the chip is in
 * @link: the link
 * @ref: receives both ends of the array, the place where data was last seen, and the
 *	tuning pattern
 *
 * Return: 0, -EILSEQ if the mode contradicts itself, or another negative error code.
 */
int spi_mram_take_reference(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	unsigned int lanes;
	int ret, lost;

	ret = spi_mram_take_samples(link, ref);
	if (!ret)
		ret = spi_mram_take_pattern(link, ref);
	if (ret && ret != -EILSEQ)
		return ret;

	/* A chip that was reset meanwhile has sent something else than its data. */
	lost = spi_mram_check_reset(&link->chip);
	if (lost)
		return lost;
	if (ret)
		return ret;

	ref->lanes = 0;
	for (lanes = 1; lanes & SPI_MRAM_ANY_LANES; lanes *= 2)
		if (spi_mem_all_lanes_toggled(ref->levels, lanes))
			ref->lanes |= lanes;

	return 0;
}

/*
 * On some packages IO3 is also a reset pin, which acts if a command leaves it low. That has to
 * show now, and not by chance in a later request. So end a read on four lanes in that way.
 */
static int spi_mram_compare_low_io3(struct spi_mram_link *link, struct spi_mram_reference *ref,
				    unsigned int sample)
{
	struct spi_mram_frame frame = spi_mram_frame(&link->mode.read, 0, 0);
	const u8 *data = ref->data[sample];
	u8 io3 = BIT(3);
	u32 offset;

	if (spi_mram_lanes(frame.cmd.proto.data) != 4)
		return 0;

	/* A read whose data has to be shifted goes on into the next byte. */
	if (frame.lead_bits % BITS_PER_BYTE) {
		io3 = BIT(7);
		data++;
	}

	for (offset = 0; offset < SPI_MRAM_SAMPLE_LEN - 1; offset++)
		if (!(data[offset] & io3))
			return spi_mram_compare_part(link, ref, sample, offset, 1);

	return 0;
}

/* The pattern is read like the array, but only in an interface's own protocol. */
static int spi_mram_compare_pattern(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	const struct spi_mram_mode *mode = &link->mode;
	int ret;

	if (!ref->has_pattern || !mode->read.dummy ||
	    !spi_mram_same_proto(mode->read.proto, mode->iface->proto))
		return 0;

	ret = link->chip.family->ops->read_pattern(&link->chip, ref->found);
	if (ret)
		return ret;

	return memcmp(ref->found, ref->pattern, sizeof(ref->pattern)) ? -EILSEQ : 0;
}

/**
 * spi_mram_compare_reference() - check that the present mode reads the known data
 * @link: the link
 * @ref: that data
 *
 * Return: 0, -EILSEQ if it does not, or another negative error code.
 */
int spi_mram_compare_reference(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	unsigned int i;
	int ret;

	for (i = 0; i < ref->count; i++) {
		ret = spi_mram_compare_part(link, ref, i, 0, SPI_MRAM_SAMPLE_LEN);
		if (ret)
			return ret;

		ret = spi_mram_compare_pieces(link, ref, i);
		if (ret)
			return ret;

		ret = spi_mram_compare_low_io3(link, ref, i);
		if (ret)
			return ret;
	}

	return spi_mram_compare_pattern(link, ref);
}

/**
 * spi_mram_check_long_reads() - find out whether a controller cuts reads into words
 * @link: the link
 * @ref: known data, read in the present mode
 *
 * A read may take part of its dummy phase as data, which each piece would then start with.
 *
 * Return: 0, or a negative error code. Sets &spi_mram_proof.long_reads, if @ref can tell.
 */
int spi_mram_check_long_reads(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	struct spi_mram_proof *proof = &link->proof;
	bool dense = false;
	unsigned int i;
	int ret, lost;

	if (!spi_mram_long_reads_need_proof(link))
		return 0;

	for (i = 0; i < ref->count; i++)
		dense |= spi_mram_is_dense(ref->data[i], SPI_MRAM_SAMPLE_LEN);
	if (!dense)
		return 0;

	proof->long_reads = SPI_MRAM_READS_WHOLE;
	ret = spi_mram_compare_reference(link, ref);
	if (!ret)
		return 0;

	proof->long_reads = SPI_MRAM_READS_UNTRIED;
	if (ret != -EILSEQ)
		return ret;

	lost = spi_mram_check_reset(&link->chip);
	if (!lost)
		proof->long_reads = SPI_MRAM_READS_SPLIT;

	return lost;
}
