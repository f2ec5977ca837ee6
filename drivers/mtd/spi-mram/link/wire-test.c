// SPDX-License-Identifier: GPL-2.0
/*
 * Testing the wires: reading the same bytes on one lane and in the fastest mode,
 * at its own clock and at a slow one, and saying on which lanes they differ.
 */

#include "internal.h"

static int spi_mram_enter_at(struct spi_mram_link *link, struct spi_mram_mode mode, u32 max_hz)
{
	mode.read.hz = min(mode.read.hz, max_hz);
	mode.hz = min(mode.hz, max_hz);

	return spi_mram_reset_into_mode(link, &mode);
}

static int spi_mram_compare(struct spi_mram_link *link, struct spi_mram_link_test *test,
			    const u8 *reference, struct spi_mram_lane_errors *errors)
{
	u8 found[256];
	u32 at, n, i;
	int ret;

	for (at = 0; at < test->length; at += n) {
		ret = spi_mram_read(link, test->offset + at,
				    min_t(u32, test->length - at, sizeof(found)), found, &n);
		if (ret)
			return ret;

		for (i = 0; i < n; i++) {
			errors->high |= found[i] & ~reference[at + i];
			errors->low |= ~found[i] & reference[at + i];
		}
	}
	errors->high = spi_mem_lanes_of(errors->high, test->lanes);
	errors->low = spi_mem_lanes_of(errors->low, test->lanes);

	return 0;
}

/* Read in @mode, at a slow clock or at its own. A wrong ID or pattern is a result, no error. */
static int spi_mram_try_clock(struct spi_mram_link *link, struct spi_mram_link_test *test,
			      struct spi_mram_mode mode, const u8 *reference, bool slow)
{
	const struct spi_mram_chip_ops *ops = link->chip.family->ops;
	int ret;

	ret = spi_mram_enter_at(link, mode, slow ? link->bus.slow_hz : U32_MAX);
	if (ret == -EPROTO && link->chip.iface != mode.iface &&
	    !spi_mram_bus_is_known(&link->bus)) {
		/* The chip had to be taken out of that interface at once. */
		test->status |= SPI_MRAM_LINK_BAD_ID;
		test->slow.high = BIT(test->lanes) - 1;
		return 0;
	}

	if (ret == -EPROTO && link->chip.iface == mode.iface) {
		test->status |= SPI_MRAM_LINK_BAD_ID;
		ret = spi_mram_bus_set_clock(&link->bus, link->mode.hz);
	} else if (!ret && !slow && ops->check_mode) {
		ret = ops->check_mode(&link->chip);
		if (ret == -EILSEQ) {
			test->status |= SPI_MRAM_LINK_BAD_PATTERN;
			ret = spi_mram_bus_set_clock(&link->bus, link->mode.hz);
		}
	}
	if (ret)
		return ret;

	return spi_mram_compare(link, test, reference, slow ? &test->slow : &test->fast);
}

static int spi_mram_compare_modes(struct spi_mram_link *link, struct spi_mram_link_test *test,
				  u8 *reference)
{
	const struct spi_mram_mode *given_up = &link->excluded.failure.mode;
	struct spi_mram_mode mode = given_up->iface ? *given_up : link->mode, plain;
	struct spi_mem_levels levels = {};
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

	if (spi_mram_plain_mode(link, &plain))
		plain = link->mode;

	ret = spi_mram_enter_at(link, plain, link->bus.slow_hz);
	if (ret)
		return ret;

	ret = spi_mram_read(link, test->offset, test->length, reference, &done);
	if (ret)
		return ret;

	spi_mem_add_levels(&levels, reference, test->length);
	test->exercised = spi_mem_toggled_lanes(levels, test->lanes);

	ret = spi_mram_try_clock(link, test, mode, reference, true);
	if (ret)
		return ret;

	return spi_mram_try_clock(link, test, mode, reference, false);
}

/**
 * spi_mram_test_wires() - test the wires, changing no stored byte
 * @link: the link
 * @test: has a range within the array; receives the result
 * @buf: room for that range
 *
 * The mode under test is the first that was given up, or else the one in use.
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_test_wires(struct spi_mram_link *link, struct spi_mram_link_test *test, u8 *buf)
{
	struct spi_mram_mode in_use = link->mode;
	int ret;

	spi_mram_close_latch(link);
	ret = spi_mram_compare_modes(link, test, buf);

	link->mode = in_use;
	if (link->chip.iface)
		spi_mram_soft_reset(&link->chip);
	if (spi_mram_recover(link))
		return -EIO;

	return ret;
}
