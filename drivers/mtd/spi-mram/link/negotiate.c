// SPDX-License-Identifier: GPL-2.0
/* Settling on a mode: choose the best, try it on the chip, fall back, and move up later. */

#include <linux/cleanup.h>
#include <linux/slab.h>

#include "internal.h"

/* Have the family check the mode that has just been entered, and tune it if need be. */
static int spi_mram_check_timing(struct spi_mram_link *link, bool may_tune)
{
	const struct spi_mram_chip_ops *ops = link->chip.family->ops;
	struct spi_mram_tuning tuning = {};
	int ret;

	if (!ops->check_mode)
		return 0;

	ret = ops->check_mode(&link->chip);
	if (ret != -EILSEQ || !may_tune || !ops->tune)
		return ret;

	ret = ops->tune(&link->chip, &tuning);
	if (ret)
		return ret;

	dev_info(link->bus.dev, "tuned the data strobe's delay to %u ps\n", tuning.delay_ps);

	return 0;
}

/* Enter &spi_mram_link.mode. Return -EILSEQ if it reads wrong data. */
static int spi_mram_try(struct spi_mram_link *link, struct spi_mram_reference *ref, bool may_tune)
{
	struct spi_mram_proto read = link->mode.read.proto;
	struct spi_mram_proof *proof = &link->proof;
	int ret;

	ret = spi_mram_enter_mode(link);
	if (ret)
		return ret;

	ret = spi_mram_check_timing(link, may_tune);
	if (ret)
		return ret;

	ret = spi_mram_set_marker(link);
	if (ret)
		return ret;

	ret = spi_mram_compare_reference(link, ref);
	if (ret)
		return ret;

	/* On a blank chip, this may be all that shows the mode's clock to work. */
	ret = spi_mram_check_reset_quietly(&link->chip);
	if (ret)
		return ret;

	proof->read.lanes = max(proof->read.lanes, spi_mram_lanes(read.data));
	proof->read.addr_lanes = max(proof->read.addr_lanes, spi_mram_lanes(read.addr));
	proof->read.dtr |= !!(read.data & SPI_MRAM_DTR);

	return 0;
}

/* Go to the plain mode, and read the data there that other modes will be compared with. */
static int spi_mram_read_in_plain_mode(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	int ret;

	ret = spi_mram_plain_mode(link, &link->mode);
	if (ret)
		return ret;

	ret = spi_mram_enter_mode(link);
	if (ret)
		return ret;

	ret = spi_mram_set_marker(link);
	if (ret)
		return ret;

	ret = spi_mram_take_reference(link, ref);
	if (ret)
		return ret;

	ret = spi_mram_check_long_reads(link, ref);
	if (ret)
		return ret;

	ret = spi_mram_check_window(link, ref);
	if (ret)
		return ret;

	return link->proof.window.aliased ? -EILSEQ : 0;
}

/* Set the chip up anew, and read the known data again: a reset restores the tuning pattern. */
static int spi_mram_start_over(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	struct spi_mram_mode mode = link->mode;
	int ret;

	ret = spi_mram_reset_and_configure(link);
	if (!ret)
		ret = spi_mram_read_in_plain_mode(link, ref);
	link->mode = mode;

	return ret;
}

/* A mode that has failed once has to pass twice, since its timing may be marginal. */
static int spi_mram_try_again(struct spi_mram_link *link, struct spi_mram_reference *ref,
			      bool may_tune)
{
	int ret;

	ret = spi_mram_start_over(link, ref);
	if (ret)
		return ret;

	ret = spi_mram_try(link, ref, may_tune);
	if (ret)
		return ret;

	ret = spi_mram_try(link, ref, false);
	if (ret)
		return ret;

	return spi_mram_report_power_on_error(link);
}

/* The same as spi_mram_try(), but a reset or a passing bus error does not cost the mode. */
static int spi_mram_prove(struct spi_mram_link *link, struct spi_mram_reference *ref, bool may_tune)
{
	unsigned int tries;
	int first, ret;

	first = spi_mram_try(link, ref, may_tune);
	ret = first;

	for (tries = 1; ret && ret != -ENODEV && tries < SPI_MRAM_TRIES; tries++) {
		/* Wrong data from a chip that has not been reset is the mode's fault. */
		if (ret == -EILSEQ && !spi_mram_check_reset_quietly(&link->chip))
			return ret;

		ret = spi_mram_try_again(link, ref, may_tune);
	}

	return ret ? first : 0;
}

/* Return whether a mode that has failed works at a slow clock, so that its lanes are sound. */
static bool spi_mram_works_slowly(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	struct spi_mram_mode mode = link->mode;
	int ret;

	if (!spi_mem_clock_step_down(&link->bus.clock, mode.read.hz))
		return false;

	link->mode.hz = SPI_MEM_SLOW_HZ;
	link->mode.read.hz = SPI_MEM_SLOW_HZ;
	ret = spi_mram_start_over(link, ref);
	if (!ret)
		ret = spi_mram_try(link, ref, false);
	link->mode = mode;

	return !ret;
}

static const char *spi_mram_describe_failure(int error)
{
	if (error == -EILSEQ)
		return "it reads wrong data; check the wiring and spi-max-frequency";
	if (error == -EPROTO)
		return "no answer; check that part and board have that many lanes";

	return "the controller failed";
}

/*
 * Rule out &spi_mram_link.mode, which failed with @error: only its clock if @too_fast, and
 * otherwise its rate or its lanes. Then get the chip back from it.
 */
static int spi_mram_give_up(struct spi_mram_link *link, int error, bool too_fast)
{
	if (!too_fast || !spi_mram_rule_out_clock(link))
		spi_mram_rule_out_read(link, spi_mram_describe_failure(error));

	return spi_mram_reset_and_configure(link);
}

/* The mode that has just been proven with @ref is the one to keep, until there is more data. */
static void spi_mram_keep_mode(struct spi_mram_link *link, const struct spi_mram_reference *ref)
{
	struct spi_mram_proof *proof = &link->proof;
	struct spi_mram_mode faster;
	bool wants_data;

	/* On an unknown controller, even the plain mode is in doubt while all reads alike. */
	wants_data = !ref->lanes && !spi_mram_bus_is_known(&link->bus);
	wants_data |= spi_mram_data_would_help(link, &faster);
	wants_data |= spi_mram_long_reads_need_proof(link);

	proof->read.wants_data = wants_data;
	proof->read.seen.high |= ref->levels.high;
	proof->read.seen.low |= ref->levels.low;
	link->mode_works = true;
}

/* Take a chip that has been set up to the fastest mode that reads the known data. */
static int spi_mram_pick_fastest(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	struct spi_mram_mode best;
	int ret;

	link->mode_works = false;

	for (;;) {
		ret = spi_mram_plan_mode(link, ref->lanes, &best, &link->mode);
		if (ret)
			return ret;

		ret = spi_mram_prove(link, ref, true);
		if (!ret && spi_mram_same_mode(&link->mode, &best))
			break;
		if (!ret)
			continue;

		ret = spi_mram_give_up(link, ret, spi_mram_works_slowly(link, ref));
		if (ret)
			return ret;

		ret = spi_mram_read_in_plain_mode(link, ref);
		if (ret)
			return ret;
	}
	spi_mram_keep_mode(link, ref);

	return 0;
}

static void spi_mram_explain_failure(struct spi_mram_link *link, int error)
{
	if (link->proof.window.aliased)
		dev_err_ratelimited(link->bus.dev, "addresses wrap round; the controller's window is smaller than the chip\n");
	else if (error == -EILSEQ)
		dev_err_ratelimited(link->bus.dev, "even plain reads contradict each other; the controller cuts them up or drops dummy cycles\n");
	else if (error == -EOPNOTSUPP && link->bus.fixed_hz && !link->excluded.failure.mode.iface)
		dev_err_ratelimited(link->bus.dev, "no protocol works at the controller's fixed clock of %u kHz; check the bus widths and lower spi-max-frequency\n",
				    link->bus.fixed_hz / 1000);
	else
		dev_err_ratelimited(link->bus.dev, "no protocol works (%pe); check the controller, the bus widths and spi-max-frequency\n",
				    ERR_PTR(error));
}

/**
 * spi_mram_negotiate() - take a chip that has been set up to the fastest mode that is proven
 * @link: the link
 *
 * Return: 0, -EILSEQ if not even the plain mode can be trusted, or another negative
 * error code. An error has been logged.
 */
int spi_mram_negotiate(struct spi_mram_link *link)
{
	struct spi_mram_reference *ref __free(kfree) = spi_mram_alloc_reference();
	int ret;

	link->mode_works = false;
	if (!ref)
		return -ENOMEM;

	ret = spi_mram_read_in_plain_mode(link, ref);
	if (!ret)
		ret = spi_mram_pick_fastest(link, ref);
	if (ret)
		spi_mram_explain_failure(link, ret);

	return ret;
}

/* The same, now that the array holds varied data at @data_addr. */
int spi_mram_negotiate_with(struct spi_mram_link *link, u32 data_addr)
{
	link->proof.read.data_addr = data_addr;

	return spi_mram_negotiate(link);
}

/* Leave a mode for which tuning has found no timing that works. */
int spi_mram_step_down(struct spi_mram_link *link)
{
	int ret;

	link->mode_works = false;
	ret = spi_mram_give_up(link, -EILSEQ, true);
	if (ret)
		return ret;

	return spi_mram_negotiate(link);
}

/* Return whether the mode, or a faster one, is waiting for varied data to prove it. */
bool spi_mram_wants_data(const struct spi_mram_link *link)
{
	return link->proof.read.wants_data;
}

/* Return whether some varied data can prove long reads, or has a level that no proof has had. */
bool spi_mram_data_is_useful(const struct spi_mram_link *link, const u8 *data, u32 len)
{
	struct spi_mem_levels seen = link->proof.read.seen, levels = seen;

	len = min_t(u32, len, SPI_MRAM_SAMPLE_LEN);
	if (spi_mram_long_reads_need_proof(link) && spi_mram_is_dense(data, len))
		return true;

	spi_mem_add_levels(&levels, data, len);

	return levels.high != seen.high || levels.low != seen.low;
}

/**
 * spi_mram_move_up() - negotiate again, with data that was not there before
 * @link: the link, which is ready
 * @addr: where that data starts
 *
 * After a passing fault the chip keeps its mode, and the next data is tried again.
 *
 * Return: 0, or -EIO.
 */
int spi_mram_move_up(struct spi_mram_link *link, u32 addr)
{
	struct spi_mram_mode old = link->mode;
	struct spi_mram_plan_backup plan;
	int ret;

	spi_mram_save_plan(link, &plan);
	ret = spi_mram_negotiate_with(link, addr);
	if (!ret) {
		if (!spi_mram_same_mode(&old, &link->mode))
			spi_mram_log_mode(link);
		return 0;
	}

	mtd_chip_set(&link->state, MTD_CHIP_UNKNOWN);
	link->mode = old;
	spi_mram_restore_plan(link, &plan);
	link->mode_works = ret != -EILSEQ;

	return -EIO;
}

/* Follow a setting that has changed the limits, or what the family sets the chip up with. */
int spi_mram_follow_setting(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	struct spi_mram_proto old = link->mode.read.proto;
	struct spi_mram_mode best;
	int ret;

	ret = spi_mram_bus_set_clock(&link->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	ret = spi_mram_apply_config(&link->chip);
	if (ret)
		return ret;

	do {
		ret = spi_mram_plan_mode(link, ref->lanes, &best, &link->mode);
		if (ret)
			return ret;

		ret = spi_mram_prove(link, ref, false);
	} while (!ret && !spi_mram_same_mode(&link->mode, &best));

	/* The mode that was given up may not fit the new setting. */
	if (!ret) {
		spi_mram_clear_failure(link);
		spi_mram_keep_mode(link, ref);
		return 0;
	}

	/* The setting is to blame, unless it has opened up a protocol that nobody asked for. */
	if (ret != -EILSEQ || link->chip.limits.iface ||
	    spi_mram_same_proto(old, link->mode.read.proto))
		return ret;

	ret = spi_mram_give_up(link, ret, spi_mram_works_slowly(link, ref));
	if (ret)
		return ret;

	return spi_mram_negotiate(link);
}
