// SPDX-License-Identifier: GPL-2.0
/*
 * Testing the wires and tuning their timing, when a user asks for it. The test reads the same
 * bytes on one lane and in the fastest mode, at that mode's clock and at a slow one, and says on
 * which lanes they differ. Neither changes a stored byte.
 */

#include <linux/cleanup.h>
#include <linux/slab.h>

#include "core.h"

/* Enter a mode by way of a reset, since the chip's answers may be garbled as it is. */
static int spi_mram_reset_into(struct spi_mram *mram, struct spi_mram_mode mode, u32 max_hz)
{
	if (!mram->chip.bus.fixed_hz) {
		mode.read.hz = min(mode.read.hz, max_hz);
		mode.hz = min(mode.hz, max_hz);
	}

	spi_mram_soft_reset(&mram->chip);

	return spi_mram_enter_mode(mram, &mode);
}

/* Read the range in a mode, and note the lanes on which it differs from the first half of @buf. */
static int spi_mram_find_bad_lanes(struct spi_mram *mram, struct spi_mram_link_test *test,
				   const struct spi_mram_mode *mode, u8 *buf, bool slow)
{
	struct spi_mram_lane_errors *errors = slow ? &test->slow : &test->fast;
	const struct spi_mram_ops *ops = mram->chip.family->ops;
	u8 *found = buf + test->length, high = 0, low = 0;
	int ret;
	u32 i;

	ret = spi_mram_reset_into(mram, *mode, slow ? SPI_MEM_SLOW_HZ : U32_MAX);
	if (!ret && !slow && ops->test_mode)
		ret = ops->test_mode(&mram->chip, 0, NULL);

	/* A wrong ID or pattern is a result, and no error. */
	if (ret == -EPROTO)
		test->status |= SPI_MRAM_LINK_BAD_ID;
	else if (ret == -EILSEQ)
		test->status |= SPI_MRAM_LINK_BAD_PATTERN;
	else if (ret)
		return ret;

	/* The family has had to take the chip out of that interface at once. */
	if (mram->chip.iface != mode->iface) {
		test->slow.high = BIT(test->lanes) - 1;
		return 0;
	}

	ret = spi_mram_read_array(mram, test->offset, test->length, found);
	if (ret)
		return ret;

	for (i = 0; i < test->length; i++) {
		high |= found[i] & ~buf[i];
		low |= ~found[i] & buf[i];
	}
	errors->high = spi_mem_lanes_of(high, test->lanes);
	errors->low = spi_mem_lanes_of(low, test->lanes);

	return 0;
}

/* Test the protocol that has failed first, with today's settings; or else the mode in use. */
static struct spi_mram_mode spi_mram_mode_to_test(const struct spi_mram *mram)
{
	const struct spi_mram_mode *failed = &mram->failed_mode;
	struct spi_mram_limits limits = mram->chip.limits;
	struct spi_mram_mode mode = mram->chip.mode;

	if (!failed->iface)
		return mode;

	limits.iface = failed->iface;
	limits.max_hz = 0;
	limits.max_dtr_hz = 0;
	limits.max_lanes = spi_mram_mode_lanes(failed);
	limits.max_dtr_lanes = spi_mram_is_dtr(failed->read.proto.data) ? limits.max_lanes : 0;
	spi_mram_choose_mode(&mram->chip, &limits, &mode);

	return mode;
}

static int spi_mram_read_reference(struct spi_mram *mram, struct spi_mram_link_test *test, u8 *buf)
{
	struct spi_mram_mode plain;
	int ret;

	ret = spi_mram_choose_plain_mode(&mram->chip, &plain);
	if (ret)
		return ret;

	ret = spi_mram_reset_into(mram, plain, SPI_MEM_SLOW_HZ);
	if (ret)
		return ret;

	ret = spi_mram_set_marker(mram);
	if (ret)
		return ret;

	ret = spi_mram_read_array(mram, test->offset, test->length, buf);
	if (ret)
		return ret;

	return spi_mram_check_reset(&mram->chip);
}

static int spi_mram_compare_modes(struct spi_mram *mram, struct spi_mram_link_test *test, u8 *buf)
{
	struct spi_mram_mode mode = spi_mram_mode_to_test(mram);
	struct spi_mem_levels levels = {};
	int ret;

	*test = (struct spi_mram_link_test) {
		.status = mram->failed_mode.iface ? SPI_MRAM_LINK_GIVEN_UP : 0,
		.offset = test->offset,
		.length = test->length,
		.hz = mode.read.hz,
		.lanes = spi_mram_lanes(mode.read.proto.data),
	};
	spi_mram_proto_name(mode.read.proto, test->protocol);

	ret = spi_mram_read_reference(mram, test, buf);
	if (ret)
		return ret;

	spi_mem_add_levels(&levels, buf, test->length);
	test->exercised = spi_mem_toggled_lanes(levels, test->lanes);

	ret = spi_mram_find_bad_lanes(mram, test, &mode, buf, true);
	if (ret)
		return ret;

	return spi_mram_find_bad_lanes(mram, test, &mode, buf, false);
}

/* Test the wires on a range within the array. This works also if the mode in use has broken. */
int spi_mram_link_test(struct spi_mram *mram, struct spi_mram_link_test *test)
{
	u8 *buf __free(kfree) = kmalloc_array(2, test->length, GFP_KERNEL);
	struct spi_mram_chip *chip = &mram->chip;
	struct spi_mram_mode in_use;
	int ret;

	if (!buf)
		return -ENOMEM;

	ret = spi_mram_begin_any_state(mram);
	if (ret)
		return ret;

	if (mram->state != SPI_MRAM_READY)
		spi_mram_recover(mram);
	if (chip->shut_down || mram->needs_init)
		return spi_mram_end(mram, -EIO);

	spi_mram_close_latch(mram);
	in_use = chip->mode;
	ret = spi_mram_compare_modes(mram, test, buf);

	spi_mram_soft_reset(chip);
	chip->mode = in_use;
	spi_mram_recover(mram);

	return spi_mram_end(mram, ret == -ENODEV ? -EIO : ret);
}

/* Tune the data strobe. If no delay works, change to a slower mode. */
int spi_mram_tune(struct spi_mram *mram, struct spi_mram_tuning *result)
{
	struct spi_mram_chip *chip = &mram->chip;
	unsigned int tries = 0;
	int ret;

	if (!chip->family->ops->tune)
		return -EOPNOTSUPP;

	ret = spi_mram_begin(mram);
	if (ret)
		return ret;

	if (chip->shut_down)
		return spi_mram_end(mram, -ENODEV);

	/* Not by spi_mram_run(), whose checks at the full clock may need the tuning to pass. */
	spi_mram_close_latch(mram);
	do {
		ret = chip->family->ops->tune(chip, result);
	} while (ret == -EPROTO && spi_mram_recover_to_repeat(mram, ret, ++tries));

	if (ret == -EILSEQ) {
		chip->mode_stale = true;
		ret = spi_mram_recover(mram);
	}

	return spi_mram_end(mram, ret);
}
