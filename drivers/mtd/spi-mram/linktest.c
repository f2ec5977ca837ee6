// SPDX-License-Identifier: GPL-2.0
/*
 * Testing the wires: reading the same bytes on one lane and in the fastest mode,
 * at its own clock and at a slow one, and saying on which lanes they differ.
 */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"

/* Go by way of a reset, since the answers in the present mode may be garbled. */
static int spi_mram_enter_afresh(struct spi_mram *mram, struct spi_mram_mode mode, u32 max_hz)
{
	mode.read.hz = min(mode.read.hz, max_hz);
	mode.hz = min(mode.hz, max_hz);
	mram->mode = mode;

	return spi_mram_link_reset(mram) ?: spi_mram_link_find(mram) ?:
	       mram->family->link->setup(mram, false) ?: spi_mram_link_enter_mode(mram);
}

/* Return the lanes that carry any of the bits of a byte. */
static u8 spi_mram_lanes_of(u8 bits, unsigned int lanes)
{
	unsigned int width;

	for (width = BITS_PER_BYTE / 2; width >= lanes; width /= 2)
		bits = (bits | bits >> width) & (BIT(width) - 1);

	return bits;
}

static int spi_mram_compare(struct spi_mram *mram, struct spi_mram_link_test *test,
			    const u8 *reference, struct spi_mram_lane_errors *errors)
{
	u8 found[256];
	u32 at, n, i;
	int ret;

	for (at = 0; at < test->length; at += n) {
		ret = spi_mram_read(mram, test->offset + at,
				    min_t(u32, test->length - at, sizeof(found)), found, &n);
		if (ret)
			return ret;

		for (i = 0; i < n; i++) {
			errors->high |= found[i] & ~reference[at + i];
			errors->low |= ~found[i] & reference[at + i];
		}
	}
	errors->high = spi_mram_lanes_of(errors->high, test->lanes);
	errors->low = spi_mram_lanes_of(errors->low, test->lanes);

	return 0;
}

static int spi_mram_try_clock(struct spi_mram *mram, struct spi_mram_link_test *test,
			      struct spi_mram_mode mode, const u8 *reference, bool slow)
{
	const struct spi_mram_link_ops *link = mram->family->link;
	int ret;

	ret = spi_mram_enter_afresh(mram, mode, slow ? SPI_MRAM_SLOW_HZ : U32_MAX);
	if (ret == -EPROTO && mram->iface == mode.iface) {
		test->status |= SPI_MRAM_LINK_BAD_ID;
		ret = spi_mram_bus_set_clock(&mram->bus, mram->mode.hz);
	} else if (!ret && !slow && link->check) {
		ret = link->check(mram);
		if (ret == -EILSEQ) {
			test->status |= SPI_MRAM_LINK_BAD_PATTERN;
			ret = spi_mram_bus_set_clock(&mram->bus, mram->mode.hz);
		}
	}

	return ret ?: spi_mram_compare(mram, test, reference, slow ? &test->slow : &test->fast);
}

static int spi_mram_run_link_test(struct spi_mram *mram, struct spi_mram_link_test *test,
				  u8 *reference)
{
	struct spi_mram_mode mode = mram->given_up.iface ? mram->given_up : mram->mode, plain;
	u8 zeros = 0, ones = 0;
	u32 i;
	int ret;

	*test = (struct spi_mram_link_test) {
		.status = mram->given_up.iface ? SPI_MRAM_LINK_GIVEN_UP : 0,
		.offset = test->offset,
		.length = test->length,
		.hz = mode.read.hz,
		.lanes = spi_mram_lanes(mode.read.proto.data),
	};
	spi_mram_proto_name(mode.read.proto, test->protocol);

	/* A chip that has to stay in a wide interface can only be read more slowly. */
	if (spi_mram_plain_mode(mram, &plain))
		plain = mram->mode;

	ret = spi_mram_enter_afresh(mram, plain, SPI_MRAM_SLOW_HZ) ?:
	      spi_mram_read(mram, test->offset, test->length, reference, &i);
	if (ret)
		return ret;

	for (i = 0; i < test->length; i++) {
		zeros |= ~reference[i];
		ones |= reference[i];
	}
	test->exercised = spi_mram_lanes_of(zeros, test->lanes) &
			  spi_mram_lanes_of(ones, test->lanes);

	return spi_mram_try_clock(mram, test, mode, reference, true) ?:
	       spi_mram_try_clock(mram, test, mode, reference, false);
}

/**
 * spi_mram_link_test() - test the wires, changing no stored byte
 * @mram: the device, not locked
 * @test: has a range within the array; receives the result
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_link_test(struct spi_mram *mram, struct spi_mram_link_test *test)
{
	u8 *reference __free(kfree) = kmalloc(test->length, GFP_KERNEL);
	struct spi_mram_mode in_use;
	int ret;

	if (!reference)
		return -ENOMEM;

	/* No check of the chip yet: it could end in tuning, and hide what is to be shown. */
	ret = spi_mram_begin_io(mram);
	if (!ret) {
		spi_mram_close_latch(mram);
		in_use = mram->mode;
		ret = spi_mram_run_link_test(mram, test, reference);

		mram->mode = in_use;
		if (mram->iface)
			spi_mram_link_reset(mram);
		ret = spi_mram_recover(mram) ?: ret;
	}

	return spi_mram_end(mram, ret);
}
