// SPDX-License-Identifier: GPL-2.0
/*
 * Settling on the mode: at probe, and when a user changes a setting or resets the chip.
 *
 * Controllers claim protocols that they garble, and boards declare lanes that are not wired. So
 * the fastest mode has to read the same as one lane does at a slow clock. A mode that fails gives
 * way to a slower clock or to fewer lanes. Nothing is written to the array for this.
 */

#include <linux/cleanup.h>
#include <linux/slab.h>

#include "core.h"

/* Varied data is looked for at the start of so many parts of the array, and at its end. */
#define SPI_MRAM_SAMPLE_PLACES	16
#define SPI_MRAM_GLANCE_LEN	256

/**
 * struct spi_mram_sample - what the chip sends in the plain mode
 * @valid: the rest has been read, and the chip has not been reset since
 * @addr: where @data is in the array
 * @data: the most varied data that has been found
 * @has_pattern: the chip has given its tuning pattern
 * @pattern: that pattern
 */
struct spi_mram_sample {
	bool valid;
	u32 addr;
	u8 data[SPI_MRAM_SAMPLE_LEN];
	bool has_pattern;
	u8 pattern[SPI_MRAM_PATTERN_LEN];
};

/* Set &spi_mram_sample.addr to the place at which the most bits take both levels. */
static int spi_mram_find_data(struct spi_mram *mram, struct spi_mram_sample *sample)
{
	u32 size = mram->chip.part->size, addr;
	unsigned int place, bits, most = 0;
	struct spi_mem_levels levels;
	int ret;

	sample->addr = 0;
	for (place = 0; place <= SPI_MRAM_SAMPLE_PLACES && most < BITS_PER_BYTE; place++) {
		addr = min(size / SPI_MRAM_SAMPLE_PLACES * place, size - SPI_MRAM_GLANCE_LEN);
		ret = spi_mram_read_array(mram, addr, SPI_MRAM_GLANCE_LEN, sample->data);
		if (ret)
			return ret;

		levels = (struct spi_mem_levels) {};
		spi_mem_add_levels(&levels, sample->data, SPI_MRAM_GLANCE_LEN);
		bits = hweight8(levels.high & levels.low);
		if (bits > most) {
			most = bits;
			sample->addr = min_t(u32, addr, size - SPI_MRAM_SAMPLE_LEN);
		}
	}

	return 0;
}

static int spi_mram_enter_for_test(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	int ret;

	ret = spi_mram_enter_mode(mram, mode);
	if (ret)
		return ret;

	return spi_mram_set_marker(mram);
}

/* Learn the chip's stored settings, go to the plain mode, and read the sample there. */
static int spi_mram_take_sample(struct spi_mram *mram, struct spi_mram_sample *sample)
{
	const struct spi_mram_ops *ops = mram->chip.family->ops;
	struct spi_mram_chip *chip = &mram->chip;
	struct spi_mram_mode plain;
	int ret;

	ret = spi_mram_read_config(chip);
	if (ret)
		return ret;

	chip->limits.abilities &= ~SPI_MRAM_WHOLE_READS;
	ret = spi_mram_choose_plain_mode(chip, &plain);
	if (ret)
		return ret;

	ret = spi_mram_enter_for_test(mram, &plain);
	if (ret)
		return ret;

	ret = spi_mram_find_data(mram, sample);
	if (ret)
		return ret;

	ret = spi_mram_read_array(mram, sample->addr, SPI_MRAM_SAMPLE_LEN, sample->data);
	if (ret)
		return ret;

	ret = ops->read_pattern ? ops->read_pattern(chip, sample->pattern) : -EOPNOTSUPP;
	if (ret && ret != -EOPNOTSUPP)
		return ret;
	sample->has_pattern = !ret;

	chip->limits.levels = (struct spi_mem_levels) {};
	spi_mem_add_levels(&chip->limits.levels, sample->data, SPI_MRAM_SAMPLE_LEN);

	/* If the controller splits a read, that shifts the data at the end of the read. */
	if (!chip->bus.quirks.whole_read && !chip->limits.splits_reads &&
	    spi_mem_is_varied(sample->data + SPI_MRAM_UNSPLIT_LEN, 8))
		chip->limits.abilities |= SPI_MRAM_WHOLE_READS;

	ret = spi_mram_check_reset(chip);
	sample->valid = !ret;

	return ret;
}

/* Return -EILSEQ unless the chip's mode reads the sample. */
static int spi_mram_compare_sample(struct spi_mram *mram, const struct spi_mram_sample *sample)
{
	/* Controllers have other ways for a few bytes, for a FIFO's load, and for odd addresses. */
	static const struct mtd_range parts[] = {
		{ 0, SPI_MRAM_SAMPLE_LEN }, { 20, 3 }, { 21, 40 }, { 23, 40 },
	};
	struct spi_mram_chip *chip = &mram->chip;
	u8 pattern[SPI_MRAM_PATTERN_LEN];
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		ret = spi_mram_compare_array(mram, sample->addr + parts[i].start, parts[i].len,
					     sample->data + parts[i].start);
		if (ret)
			return ret;
	}

	if (!sample->has_pattern || !spi_mram_pattern_tests(chip, &chip->mode))
		return 0;

	ret = chip->family->ops->read_pattern(chip, pattern);
	if (ret)
		return ret;

	return memcmp(pattern, sample->pattern, sizeof(pattern)) ? -EILSEQ : 0;
}

/* Have the family test the chip's mode. If the timing is wrong, tuning may mend that. */
static int spi_mram_run_family_test(struct spi_mram_chip *chip,
				    const struct spi_mram_sample *sample, bool may_tune)
{
	const struct spi_mram_ops *ops = chip->family->ops;
	struct spi_mram_tuning tuning;
	int ret;

	if (!ops->test_mode)
		return 0;

	ret = ops->test_mode(chip, sample->addr, sample->data);
	if (ret != -EILSEQ || !may_tune || !ops->tune)
		return ret;

	ret = ops->tune(chip, &tuning);
	if (ret)
		return ret == -EOPNOTSUPP ? -EILSEQ : ret;

	dev_info(chip->bus.dev, "tuned the data strobe's delay to %u ps\n", tuning.delay_ps);

	return 0;
}

static int spi_mram_test_once(struct spi_mram *mram, const struct spi_mram_mode *mode,
			      const struct spi_mram_sample *sample, bool may_tune)
{
	int ret;

	ret = spi_mram_enter_for_test(mram, mode);
	if (ret)
		return ret;

	ret = spi_mram_run_family_test(&mram->chip, sample, may_tune);
	if (ret)
		return ret;

	ret = spi_mram_compare_sample(mram, sample);
	if (ret)
		return ret;

	ret = spi_mram_size_chunks(mram);
	if (ret)
		return ret;

	return spi_mram_check_reset(&mram->chip);
}

/*
 * Enter and test a mode; with a @mode of NULL, only take the sample. A reset or a passing bus
 * error must not cost the mode, so the test is then repeated. After a failure the chip has been
 * reset, since its answers may be garbled as it is.
 */
static int spi_mram_test_mode(struct spi_mram *mram, const struct spi_mram_mode *mode,
			      struct spi_mram_sample *sample, bool may_tune)
{
	bool mode_is_wrong = false;
	unsigned int tries;
	int ret = 0;

	for (tries = 0; tries < SPI_MRAM_TRIES && !mode_is_wrong && ret != -ENODEV; tries++) {
		ret = sample->valid ? 0 : spi_mram_take_sample(mram, sample);
		if (!ret && mode)
			ret = spi_mram_test_once(mram, mode, sample, may_tune);
		if (!ret)
			break;

		mode_is_wrong = ret == -EILSEQ && !spi_mram_check_reset(&mram->chip);
		spi_mram_soft_reset(&mram->chip);
		sample->valid = false;
	}

	return ret;
}

/*
 * Only commands on all its lanes get a chip out of a wide interface. If the controller is not
 * known to send those lanes, test them first with a read in plain SPI. If that fails, the read
 * replaces *@mode as what has to be ruled out.
 */
static int spi_mram_test_lanes(struct spi_mram *mram, struct spi_mram_mode *mode,
			       struct spi_mram_sample *sample)
{
	struct spi_mram_chip *chip = &mram->chip;
	struct spi_mram_limits limits = chip->limits;
	struct spi_mram_mode narrow;
	int ret;

	if (!spi_mram_iface_is_doubtful(chip, mode->iface))
		return 0;

	limits.iface = chip->family->ifaces;
	limits.max_lanes = spi_mram_lanes(mode->iface->proto.cmd);
	limits.max_dtr_lanes = 0;
	ret = spi_mram_choose_mode(chip, &limits, &narrow);
	if (ret)
		return ret;

	ret = spi_mram_test_mode(mram, &narrow, sample, false);
	if (ret)
		*mode = narrow;

	return ret;
}

/* Return the next clock for a mode that has failed, or 0 if it fails at a slow clock too. */
static u32 spi_mram_slower_hz(struct spi_mram *mram, struct spi_mram_mode mode,
			      struct spi_mram_sample *sample)
{
	u32 hz = spi_mem_clock_step_down(&mram->chip.bus.clock, mode.read.hz);

	mode.hz = SPI_MEM_SLOW_HZ;
	mode.read.hz = SPI_MEM_SLOW_HZ;

	return hz && !spi_mram_test_mode(mram, &mode, sample, false) ? hz : 0;
}

static const char *spi_mram_describe_failure(int error)
{
	if (error == -EILSEQ)
		return "it reads wrong data; check the wiring and spi-max-frequency";
	if (error == -EPROTO)
		return "no answer; check that part and board have that many lanes";

	return "the controller failed";
}

/* Rule out a failed mode. Blame its clock, its long reads, its double rate or its lanes. */
static void spi_mram_rule_out(struct spi_mram *mram, const struct spi_mram_mode *mode,
			      struct spi_mram_sample *sample, int error)
{
	u32 hz = spi_mram_slower_hz(mram, *mode, sample);
	struct spi_mram_limits *limits = &mram->chip.limits;
	bool is_dtr = spi_mram_is_dtr(mode->read.proto.data);
	const char *why = spi_mram_describe_failure(error);
	char name[SPI_MRAM_PROTO_NAME_LEN];

	if (!hz && mram->read.unsplit && limits->abilities & SPI_MRAM_WHOLE_READS) {
		limits->abilities &= ~SPI_MRAM_WHOLE_READS;
		limits->splits_reads = true;
		return;
	}

	if (!mram->failed_mode.iface || (!hz && !mram->failure)) {
		mram->failed_mode = *mode;
		mram->failure = hz ? NULL : why;
	}

	spi_mram_proto_name(mode->read.proto, name);
	if (hz) {
		dev_warn(mram->dev, "%s fails at %u kHz, trying %u; check the wiring and spi-max-frequency\n",
			 name, mode->read.hz / 1000, hz / 1000);
		if (is_dtr)
			limits->max_dtr_hz = hz;
		else
			limits->max_hz = hz;
		return;
	}

	dev_warn(mram->dev, "not using %s: %s\n", name, why);
	if (is_dtr)
		limits->max_dtr_lanes = spi_mram_lanes(mode->read.proto.data) / 2;
	else
		limits->max_lanes = spi_mram_mode_lanes(mode) / 2;

	/* A protocol that the user has asked for is given up too. */
	if (!mram->chip.keep_bootable)
		limits->iface = NULL;
}

static int spi_mram_find_working_mode(struct spi_mram *mram, struct spi_mram_sample *sample,
				      bool may_fall_back)
{
	struct spi_mram_mode mode;
	int ret;

	ret = spi_mram_test_mode(mram, NULL, sample, false);
	if (ret)
		return ret;

	for (;;) {
		ret = spi_mram_choose_mode(&mram->chip, &mram->chip.limits, &mode);
		if (ret)
			return ret;

		ret = spi_mram_test_lanes(mram, &mode, sample);
		if (!ret)
			ret = spi_mram_test_mode(mram, &mode, sample, may_fall_back);
		if (!ret || ret == -ENODEV || !may_fall_back)
			return ret;

		spi_mram_rule_out(mram, &mode, sample, ret);
	}
}

/* Return whether the test of the chip's mode has shown that all its lanes work. */
static bool spi_mram_lanes_are_tested(const struct spi_mram_chip *chip)
{
	unsigned int lanes = spi_mram_lanes(chip->mode.read.proto.data);

	if (spi_mram_mode_lanes(&chip->mode) > lanes)
		return false;

	return lanes == 1 || spi_mram_pattern_tests(chip, &chip->mode) ||
	       spi_mem_all_lanes_toggled(chip->limits.levels, lanes);
}

static void spi_mram_log_mode(const struct spi_mram_chip *chip)
{
	char read[SPI_MRAM_PROTO_NAME_LEN], write[SPI_MRAM_PROTO_NAME_LEN];
	const struct spi_mram_mode *mode = &chip->mode;

	dev_info(chip->bus.dev, "%s %s (%u KiB), reads %s (%u kHz requested), writes %s (%u kHz requested)\n",
		 chip->family->manufacturer, chip->part->name, chip->part->size / SZ_1K,
		 spi_mram_proto_name(mode->read.proto, read), mode->read.hz / 1000,
		 spi_mram_proto_name(mode->write.proto, write), mode->write.hz / 1000);
}

/**
 * spi_mram_select_mode() - put the chip in the fastest mode that passes its test
 * @mram: the chip
 * @may_fall_back: if the fastest mode fails, tune it or try slower ones
 *
 * Return: 0, -EOPNOTSUPP if no mode is left, or another negative error code. After an error,
 * &spi_mram_chip.mode_stale is set.
 */
int spi_mram_select_mode(struct spi_mram *mram, bool may_fall_back)
{
	struct spi_mram_sample *sample __free(kfree) = kzalloc(sizeof(*sample), GFP_KERNEL);
	int ret = -ENOMEM;

	if (sample)
		ret = spi_mram_find_working_mode(mram, sample, may_fall_back);
	mram->chip.mode_stale = ret;
	if (ret)
		return ret;

	mram->untested = !spi_mram_lanes_are_tested(&mram->chip);
	mram->verified = (struct spi_mem_levels) {};
	spi_mram_log_mode(&mram->chip);

	return 0;
}
