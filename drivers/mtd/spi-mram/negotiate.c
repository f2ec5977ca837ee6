// SPDX-License-Identifier: GPL-2.0
/* Settling on a mode: choose the best, try it on the chip, fall back, and move up later. */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"

void spi_mram_log_mode(struct spi_mram *mram)
{
	char read[SPI_MRAM_PROTO_NAME_LEN], write[SPI_MRAM_PROTO_NAME_LEN];
	const struct spi_mram_mode *mode = &mram->mode;

	dev_info(mram->dev, "%s %s (%u KiB), reads %s at %u kHz, writes %s at %u kHz\n",
		 mram->family->manufacturer, mram->part->name, mram->part->size / SZ_1K,
		 spi_mram_proto_name(mode->read.proto, read), mode->read.hz / 1000,
		 spi_mram_proto_name(mode->write.proto, write), mode->write.hz / 1000);
}

/* This can happen in the middle of a file system's write. */
static struct spi_mram_reference *spi_mram_alloc_reference(void)
{
	return kmalloc(sizeof(struct spi_mram_reference), GFP_NOIO);
}

/* Enter &spi_mram.mode. Return -EILSEQ if it reads wrong data. */
static int spi_mram_try(struct spi_mram *mram, struct spi_mram_reference *ref, bool may_tune)
{
	const struct spi_mram_link_ops *link = mram->family->link;
	struct spi_mram_proto read = mram->mode.read.proto;
	struct spi_mram_proof *proof = &mram->proof;
	struct spi_mram_tuning tuning = {};
	int ret;

	ret = spi_mram_link_enter_mode(mram);
	if (!ret && link->check)
		ret = link->check(mram);
	if (ret == -EILSEQ && may_tune && link->tune) {
		ret = link->tune(mram, &tuning);
		if (!ret)
			dev_info(mram->dev, "tuned the data strobe's delay to %u ps\n",
				 tuning.delay_ps);
	}
	if (ret)
		return ret;

	ret = spi_mram_watch(mram);
	if (ret)
		return ret;

	ret = spi_mram_compare_reference(mram, ref);
	if (ret)
		return ret;

	/* On a blank chip, this may be all that shows the mode's clock to work. */
	ret = link->ping(mram);
	if (ret)
		return ret;

	proof->lanes = max(proof->lanes, spi_mram_lanes(read.data));
	proof->addr_lanes = max(proof->addr_lanes, spi_mram_lanes(read.addr));
	proof->dtr |= !!(read.data & SPI_MRAM_DTR);

	return 0;
}

static int spi_mram_read_plainly(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	int ret;

	ret = spi_mram_plain_mode(mram, &mram->mode);
	if (ret)
		return ret;

	ret = spi_mram_link_enter_mode(mram);
	if (ret)
		return ret;

	ret = spi_mram_watch(mram);
	if (ret)
		return ret;

	ret = spi_mram_take_reference(mram, ref);
	if (ret)
		return ret;

	ret = spi_mram_check_long_reads(mram, ref);
	if (ret)
		return ret;

	ret = spi_mram_check_window(mram, ref);
	if (ret)
		return ret;

	return mram->proof.aliased ? -EILSEQ : 0;
}

/* Set the chip up anew, and read the known data again: a reset restores the tuning pattern. */
static int spi_mram_start_over(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	struct spi_mram_mode mode = mram->mode;
	int ret;

	ret = spi_mram_link_restart(mram);
	if (!ret)
		ret = spi_mram_read_plainly(mram, ref);
	mram->mode = mode;

	return ret;
}

/*
 * The same as spi_mram_try(), but a reset or a passing bus error does not cost the mode.
 * One that has failed has to pass twice, since its timing may be marginal.
 */
static int spi_mram_prove(struct spi_mram *mram, struct spi_mram_reference *ref, bool may_tune)
{
	unsigned int tries;
	int first, ret;

	first = spi_mram_try(mram, ref, may_tune);
	ret = first;

	for (tries = 1; ret && ret != -ENODEV && tries < SPI_MRAM_TRIES; tries++) {
		/* Wrong data from a chip that has not been reset is the mode's fault. */
		if (ret == -EILSEQ && !mram->family->link->ping(mram))
			return ret;

		ret = spi_mram_start_over(mram, ref);
		if (!ret)
			ret = spi_mram_try(mram, ref, may_tune);
		if (!ret)
			ret = spi_mram_try(mram, ref, false);
		if (!ret)
			ret = spi_mram_link_report_power_on_error(mram);
	}

	return ret ? first : 0;
}

/**
 * spi_mram_note_failure() - record that &spi_mram.mode is being given up
 * @mram: the device, whose limits the caller tightens
 * @cmd: the mode's command that has failed
 * @why: how, and what to check
 */
void spi_mram_note_failure(struct spi_mram *mram, const struct spi_mram_cmd *cmd, const char *why)
{
	struct spi_mram_proof *proof = &mram->proof;
	char name[SPI_MRAM_PROTO_NAME_LEN];

	dev_warn(mram->dev, "not using %s: %s\n", spi_mram_proto_name(cmd->proto, name), why);

	if (!proof->given_up.iface) {
		proof->given_up = mram->mode;
		proof->failed_proto = cmd->proto;
		proof->failure = why;
	}
	if (!mram->keep_bootable)
		mram->limits.iface = NULL;
}

/* Rule out &spi_mram.mode, which failed with @error, and get the chip back from it. */
static int spi_mram_give_up(struct spi_mram *mram, int error)
{
	const char *why = "the controller failed";

	if (error == -EILSEQ)
		why = "it reads wrong data; check the wiring and spi-max-frequency";
	else if (error == -EPROTO)
		why = "no answer; check that part and board have that many lanes";

	spi_mram_note_failure(mram, &mram->mode.read, why);
	spi_mram_rule_out(&mram->limits, &mram->mode);

	return spi_mram_link_restart(mram);
}

/* The mode that has just been proven with @ref is the one to keep, until there is more data. */
static void spi_mram_keep_mode(struct spi_mram *mram, const struct spi_mram_reference *ref)
{
	struct spi_mram_proof *proof = &mram->proof;
	struct spi_mram_mode faster;
	bool wants_data;

	/* On an unknown controller, even the plain mode is in doubt while all reads alike. */
	wants_data = !ref->lanes && !spi_mram_bus_is_known(&mram->bus);
	wants_data |= spi_mram_data_would_help(mram, &faster);
	wants_data |= proof->long_reads == SPI_MRAM_READS_UNTRIED && spi_mram_reads_are_cut(mram);

	WRITE_ONCE(proof->wants_data, wants_data);
	proof->seen.high |= ref->levels.high;
	proof->seen.low |= ref->levels.low;
	mram->mode_works = true;
}

/* Take a chip that has been set up to the fastest mode that reads the known data. */
static int spi_mram_settle(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	struct spi_mram_mode best;
	int ret;

	mram->mode_works = false;

	for (;;) {
		ret = spi_mram_plan_mode(mram, ref->lanes, &best, &mram->mode);
		if (ret)
			return ret;

		ret = spi_mram_prove(mram, ref, true);
		if (!ret && spi_mram_same_mode(&mram->mode, &best))
			break;
		if (!ret)
			continue;

		ret = spi_mram_give_up(mram, ret);
		if (ret)
			return ret;

		ret = spi_mram_read_plainly(mram, ref);
		if (ret)
			return ret;
	}
	spi_mram_keep_mode(mram, ref);

	return 0;
}

static void spi_mram_explain_failure(struct spi_mram *mram, int error)
{
	if (mram->proof.aliased)
		dev_err_ratelimited(mram->dev, "addresses wrap round; the controller's window is smaller than the chip\n");
	else if (error == -EILSEQ)
		dev_err_ratelimited(mram->dev, "even plain reads contradict each other; the controller cuts them up or drops dummy cycles\n");
	else if (error == -EOPNOTSUPP && mram->bus.fixed_hz && !mram->proof.given_up.iface)
		dev_err_ratelimited(mram->dev, "no protocol works at the controller's fixed clock of %u kHz; check the bus widths and lower spi-max-frequency\n",
				    mram->bus.fixed_hz / 1000);
	else
		dev_err_ratelimited(mram->dev, "no protocol works (%pe); check the controller, the bus widths and spi-max-frequency\n",
				    ERR_PTR(error));
}

/**
 * spi_mram_negotiate() - take a chip that has been set up to the fastest mode that is proven
 * @mram: the device
 *
 * Return: 0, -EILSEQ if not even the plain mode can be trusted, or another negative
 * error code. An error has been logged.
 */
int spi_mram_negotiate(struct spi_mram *mram)
{
	struct spi_mram_reference *ref __free(kfree) = spi_mram_alloc_reference();
	int ret;

	mram->mode_works = false;
	if (!ref)
		return -ENOMEM;

	ret = spi_mram_read_plainly(mram, ref);
	if (!ret)
		ret = spi_mram_settle(mram, ref);
	if (ret)
		spi_mram_explain_failure(mram, ret);

	return ret;
}

/* Leave a mode that has been found to read wrong data. */
int spi_mram_step_down(struct spi_mram *mram)
{
	mram->mode_works = false;

	return spi_mram_give_up(mram, -EILSEQ) ?: spi_mram_negotiate(mram);
}

/**
 * spi_mram_move_up() - negotiate again, with data that was not there before
 * @mram: the device, which is ready
 * @addr: where that data starts
 *
 * After a passing fault the chip keeps its mode, and the next data is tried again.
 *
 * Return: 0, or -EIO.
 */
int spi_mram_move_up(struct spi_mram *mram, u32 addr)
{
	struct spi_mram_mode given_up = mram->proof.given_up;
	struct spi_mram_limits limits = mram->limits;
	struct spi_mram_mode old = mram->mode;
	int ret;

	mram->proof.data_addr = addr;
	ret = spi_mram_negotiate(mram);
	if (!ret) {
		if (!spi_mram_same_mode(&old, &mram->mode))
			spi_mram_log_mode(mram);
		return 0;
	}

	mram->state = SPI_MRAM_UNSURE;
	mram->mode = old;
	mram->limits = limits;
	spi_mram_apply_quirks(mram);
	mram->proof.given_up = given_up;
	mram->mode_works = ret != -EILSEQ;

	return -EIO;
}

/* Follow a setting that has changed the limits, or what the family sets the chip up with. */
static int spi_mram_follow_setting(struct spi_mram *mram, struct spi_mram_reference *ref)
{
	struct spi_mram_proto old = mram->mode.read.proto;
	struct spi_mram_mode best;
	int ret;

	ret = spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ);
	if (ret)
		return ret;

	ret = mram->family->link->setup(mram);
	if (ret)
		return ret;

	do {
		ret = spi_mram_plan_mode(mram, ref->lanes, &best, &mram->mode);
		if (ret)
			return ret;

		ret = spi_mram_prove(mram, ref, false);
	} while (!ret && !spi_mram_same_mode(&mram->mode, &best));

	/* The mode that was given up may not fit the new setting. */
	if (!ret) {
		mram->proof.given_up.iface = NULL;
		spi_mram_keep_mode(mram, ref);
		return 0;
	}

	/* The setting is to blame, unless it has opened up a protocol that nobody asked for. */
	if (ret != -EILSEQ || mram->limits.iface || spi_mram_same_proto(old, mram->mode.read.proto))
		return ret;

	ret = spi_mram_give_up(mram, ret);
	if (ret)
		return ret;

	return spi_mram_negotiate(mram);
}

/**
 * spi_mram_reconfigure() - change a setting, and follow the chip through it
 * @mram: the device
 * @setting: the change
 *
 * Return: 0, -EBUSY if no mode works with the change, which has then been
 * undone, or another negative error code.
 */
int spi_mram_reconfigure(struct spi_mram *mram, const struct spi_mram_setting *setting)
{
	struct spi_mram_reference *ref __free(kfree) = spi_mram_alloc_reference();
	const struct spi_mram_family *family = mram->family;
	struct spi_mram_limits limits = mram->limits;
	struct spi_mram_mode mode = mram->mode;
	struct spi_mram_setting old = *setting;
	u32 errors = mram->bus.errors;
	u8 priv[SPI_MRAM_PRIV_SIZE];
	int ret;

	if (!ref)
		return -ENOMEM;
	memcpy(priv, mram->priv, sizeof(priv));

	ret = family->config->get(mram, &old);
	if (ret)
		return ret;

	ret = spi_mram_take_reference(mram, ref);
	if (ret)
		return ret;

	ret = family->config->set(mram, setting);
	if (ret <= 0 && mram->bus.errors == errors)
		return ret;

	if (ret > 0)
		ret = spi_mram_follow_setting(mram, ref);
	if (!ret)
		return 0;

	/* A persistent setting may have been stored already. */
	if (setting->flags & SPI_MRAM_SETTING_PERSISTENT && !spi_mram_link_restart(mram))
		family->config->set(mram, &old);

	memcpy(mram->priv, priv, sizeof(priv));
	mram->limits = limits;
	mram->mode = mode;
	mram->mode_works = true;
	if (ret == -EOPNOTSUPP || ret == -EILSEQ || ret == -EPROTO)
		ret = -EBUSY;

	return spi_mram_recover(mram) ?: ret;
}
