// SPDX-License-Identifier: GPL-2.0
/*
 * Testing the wires: reading the same bytes on one lane and in the fastest mode,
 * at its own clock and at a slow one, and saying on which lanes they differ.
 */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"

static int spi_mram_enter_at(struct spi_mram *mram, struct spi_mram_mode mode, u32 max_hz)
{
	mode.read.hz = min(mode.read.hz, max_hz);
	mode.hz = min(mode.hz, max_hz);

	return spi_mram_link_enter_afresh(mram, &mode);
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

	ret = spi_mram_enter_at(mram, mode, slow ? mram->bus.slow_hz : U32_MAX);
	if (ret == -EPROTO && mram->iface != mode.iface && !spi_mram_bus_is_known(&mram->bus)) {
		/* The chip had to be taken out of that interface at once. */
		test->status |= SPI_MRAM_LINK_BAD_ID;
		test->slow.high = BIT(test->lanes) - 1;
		return 0;
	}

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
	const struct spi_mram_mode *given_up = &mram->proof.given_up;
	struct spi_mram_mode mode = given_up->iface ? *given_up : mram->mode, plain;
	struct spi_mram_levels levels = {};
	u32 done;
	int ret;

	*test = (struct spi_mram_link_test) {
		.status = given_up->iface ? SPI_MRAM_LINK_GIVEN_UP : 0,
		.offset = test->offset,
		.length = test->length,
		.hz = mode.read.hz,
		.lanes = spi_mram_lanes(mode.read.proto.data),
	};
	spi_mram_proto_name(mode.read.proto, test->protocol);

	if (spi_mram_plain_mode(mram, &plain))
		plain = mram->mode;

	ret = spi_mram_enter_at(mram, plain, mram->bus.slow_hz);
	if (ret)
		return ret;

	ret = spi_mram_read(mram, test->offset, test->length, reference, &done);
	if (ret)
		return ret;

	spi_mram_add_levels(&levels, reference, test->length);
	test->exercised = spi_mram_exercised_lanes(levels, test->lanes);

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
	u32 done;
	int ret;

	if (!reference)
		return -ENOMEM;

	/* Any data in the range first proves the mode that is waiting for some. */
	if (READ_ONCE(mram->proof.wants_data))
		spi_mram_read_request(mram, test->offset, test->length, reference, &done);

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
