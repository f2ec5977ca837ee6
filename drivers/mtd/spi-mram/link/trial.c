// SPDX-License-Identifier: GPL-2.0
/*
 * Trying out what a controller is not trusted with. Writes are aimed only at the range
 * that the user has given, but may land anywhere: so the whole array is copied first,
 * compared after each trial, and put back.
 */

#include <linux/mm.h>
#include <linux/random.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../bus/split.h"
#include "internal.h"

/* Those that data can prove, in order: each may rely on the ones before it that have passed. */
static const u32 spi_mram_triable[] = {
	SPI_MEM_LONG_WRITES, SPI_MEM_ALL_LANES, SPI_MEM_MODE_BYTE, SPI_MEM_LONG_DUMMY,
	SPI_MEM_WIDE_OPCODES, SPI_MEM_MIXED_RATES,
};

/**
 * struct spi_mram_trials - a series of trials
 * @request: what the user has asked for, and gets back
 * @range: where writes are aimed
 * @image: what the array should hold now
 * @saved: what @range held to begin with
 * @plain: the mode that is trusted
 * @quirks: how far the controller is trusted in normal use
 * @passed: the same with the abilities that have passed
 * @plan: what is ruled out in normal use
 * @proof: the evidence in normal use
 */
struct spi_mram_trials {
	struct spi_mram_controller_test *request;
	struct mtd_range range;
	u8 *image;
	u8 *saved;
	struct spi_mram_mode plain;
	struct spi_mem_quirks quirks;
	struct spi_mem_quirks passed;
	struct spi_mram_plan_backup plan;
	struct spi_mram_proof proof;
};

static void spi_mram_add_verdict(struct spi_mram_controller_test *request, u32 ability, u32 verdict,
				 u32 value)
{
	struct spi_mram_ability *result = &request->abilities[request->count++];

	strscpy(result->property, spi_mem_ability_property(ability), sizeof(result->property));
	result->verdict = verdict;
	result->value = value;
}

/* Go back to what is known in normal use, but trust the controller as far as @quirks says. */
static void spi_mram_trust(struct spi_mram_link *link, struct spi_mram_trials *t,
			   const struct spi_mem_quirks *quirks)
{
	spi_mram_bus_set_quirks(&link->bus, quirks);
	spi_mram_restore_plan(link, &t->plan);
	link->proof = t->proof;
}

/* Go to the plain mode, and make the array hold the image. Return whether it did not. */
static int spi_mram_restore_image(struct spi_mram_link *link, struct spi_mram_trials *t)
{
	int ret;

	spi_mram_trust(link, t, &t->quirks);
	ret = spi_mram_reset_into_mode(link, &t->plain);
	if (ret)
		return ret;

	return spi_mram_restore_range(link, (struct mtd_range) { 0, link->chip.part->size },
				      t->image);
}

/* A window that drops an address bit shows the new data also where that bit is set. */
static int spi_mram_check_aliases(struct spi_mram_link *link, struct spi_mram_trials *t)
{
	u32 bit, addr, len;
	int ret;

	for (bit = SZ_4K; bit < link->chip.part->size; bit *= 2) {
		addr = t->range.start ^ bit;
		len = min3(t->range.len, link->chip.part->size - addr, (u32)SPI_MEM_PAGE_SIZE);
		ret = spi_mram_verify(link, addr, len, t->image + addr);
		if (ret)
			return ret;
	}

	return 0;
}

/* Enter the fastest mode, and store new data in it. Return 0 if that reads back. */
static int spi_mram_exercise(struct spi_mram_link *link, struct spi_mram_trials *t,
			     const struct spi_mram_mode *expected)
{
	u8 *data = t->image + t->range.start;
	int ret;

	ret = spi_mram_negotiate(link);
	if (ret)
		return ret;
	if (!spi_mram_same_mode(&link->mode, expected))
		return -EILSEQ;

	get_random_bytes(data, t->range.len);
	ret = spi_mram_write_directly(link, t->range.start, t->range.len, data);
	if (ret)
		return ret;

	ret = spi_mram_verify(link, t->range.start, t->range.len, data);
	if (ret)
		return ret;

	return spi_mram_check_aliases(link, t);
}

/*
 * Try one more ability. Return 0 if it would gain nothing, an &enum spi_mram_verdict, or a
 * negative error code if the array could not be put right.
 */
static int spi_mram_try_ability(struct spi_mram_link *link, struct spi_mram_trials *t, u32 ability,
				u32 *write_len)
{
	struct spi_mem_quirks quirks = t->passed;
	struct spi_mram_mode mode, next;
	int failed, harmed;

	quirks.can |= ability;
	if (ability == SPI_MEM_LONG_WRITES)
		quirks.whole_write = *write_len;
	spi_mram_trust(link, t, &quirks);

	if (spi_mram_plan_mode(link, SPI_MRAM_ANY_LANES, &mode, &next))
		return 0;

	/* Only the length that is really sent can pass. */
	if (ability == SPI_MEM_LONG_WRITES) {
		*write_len = spi_mram_run_len(link, &mode.write, *write_len);
		quirks.whole_write = *write_len;
		spi_mram_trust(link, t, &quirks);
	} else if (!(spi_mram_mode_abilities(&mode) & ability)) {
		return 0;
	}

	failed = spi_mram_exercise(link, t, &mode);
	harmed = spi_mram_restore_image(link, t);
	if (harmed < 0)
		return harmed;
	if (failed || harmed)
		return SPI_MRAM_FAILED;

	t->passed = quirks;

	return SPI_MRAM_PASSED;
}

/* A controller may have a limit, so go on with shorter writes. */
static int spi_mram_try_long_writes(struct spi_mram_link *link, struct spi_mram_trials *t, u32 *len)
{
	int ret = SPI_MRAM_UNTESTED;

	*len = min(t->range.len, spi_mram_room(t->range.start, link->chip.family->die_size));
	for (*len = rounddown_pow_of_two(*len); *len > SPI_MEM_PAGE_SIZE; *len /= 2) {
		ret = spi_mram_try_ability(link, t, SPI_MEM_LONG_WRITES, len);
		if (ret != SPI_MRAM_FAILED)
			break;
	}

	/* A write that has been cut to a page proves nothing. */
	if (ret == SPI_MRAM_PASSED && *len <= SPI_MEM_PAGE_SIZE)
		return SPI_MRAM_UNTESTED;

	return ret;
}

static int spi_mram_try_abilities(struct spi_mram_link *link, struct spi_mram_trials *t)
{
	u32 ability, len;
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(spi_mram_triable); i++) {
		ability = spi_mram_triable[i];
		if ((t->quirks.can | t->quirks.lacks) & ability)
			continue;

		len = 0;
		if (ability == SPI_MEM_LONG_WRITES)
			ret = spi_mram_try_long_writes(link, t, &len);
		else
			ret = spi_mram_try_ability(link, t, ability, &len);
		if (ret < 0)
			return ret;
		if (ret)
			spi_mram_add_verdict(t->request, ability, ret,
					     ret == SPI_MRAM_PASSED ? len : 0);
	}

	return 0;
}

/* Give reads something to prove themselves on, and see what that alone allows. */
static int spi_mram_start_trials(struct spi_mram_link *link, struct spi_mram_trials *t)
{
	u8 *data = t->image + t->range.start;
	int ret;

	get_random_bytes(data, t->range.len);
	ret = spi_mram_restore_range(link, t->range, data);
	if (ret < 0)
		return ret;

	ret = spi_mram_negotiate_with(link, t->range.start);
	spi_mram_save_plan(link, &t->plan);
	t->proof = link->proof;

	return ret;
}

static int spi_mram_run_trials(struct spi_mram_link *link, struct spi_mram_trials *t)
{
	u32 write_errors = link->chip.write_errors, bus_errors = link->bus.errors;
	int ret, restored;

	ret = spi_mram_start_trials(link, t);
	if (!ret)
		ret = spi_mram_try_abilities(link, t);

	memcpy(t->image + t->range.start, t->saved, t->range.len);
	restored = spi_mram_restore_image(link, t);
	if (restored < 0)
		restored = spi_mram_restore_image(link, t);
	if (restored < 0) {
		dev_err(link->bus.dev, "cannot put the contents back after testing the controller\n");
		return -EIO;
	}

	/* What was provoked says nothing about normal use. */
	spi_mram_set_write_errors(&link->chip, write_errors);
	spi_mram_bus_set_errors(&link->bus, bus_errors);

	return ret;
}

/* Copy the array in the plain mode, and test with that copy to fall back on. */
static int spi_mram_test_with_copy(struct spi_mram_link *link, struct spi_mram_trials *t)
{
	u32 done;
	int ret;

	ret = spi_mram_reset_into_mode(link, &t->plain);
	if (ret)
		return ret;

	ret = spi_mram_read(link, 0, link->chip.part->size, t->image, &done);
	if (ret)
		return ret;

	/* A dip in the supply need leave no trace, other than in the copy. */
	ret = spi_mram_verify(link, 0, link->chip.part->size, t->image);
	if (ret)
		return ret;

	ret = spi_mram_check_reset(&link->chip);
	if (ret)
		return ret;
	memcpy(t->saved, t->image + t->range.start, t->range.len);

	return spi_mram_run_trials(link, t);
}

/**
 * spi_mram_test_controller() - try the abilities that are being held back
 * @link: the link
 * @request: has a range that can be written, and no verdicts yet; receives one for each ability
 *
 * The controller is trusted no further afterwards: that is for the board to declare.
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_test_controller(struct spi_mram_link *link, struct spi_mram_controller_test *request)
{
	const struct spi_mem_quirks *quirks = &link->bus.quirks;
	struct spi_mram_trials t = {
		.request = request,
		.range = { request->offset, request->length },
		.quirks = *quirks,
		.passed = *quirks,
		.proof = link->proof,
	};
	u32 missing = spi_mram_missing_abilities(link), ability;
	int ret;

	for (ability = 1; ability & SPI_MEM_ALL_ABILITIES; ability <<= 1)
		if (missing & quirks->lacks & ability)
			spi_mram_add_verdict(request, ability, SPI_MRAM_LACKING, 0);

	/* Data does not show how fast a clock has run. */
	missing &= ~quirks->lacks;
	if (missing & SPI_MEM_CLOCK_CHANGES && quirks->clock_per_select)
		spi_mram_add_verdict(request, SPI_MEM_CLOCK_CHANGES, SPI_MRAM_LACKING, 0);
	else if (missing & SPI_MEM_CLOCK_CHANGES)
		spi_mram_add_verdict(request, SPI_MEM_CLOCK_CHANGES, SPI_MRAM_UNTESTED, 0);
	if (!(missing & ~SPI_MEM_CLOCK_CHANGES))
		return 0;

	ret = spi_mram_plain_mode(link, &t.plain);
	if (ret)
		return ret;

	spi_mram_save_plan(link, &t.plan);
	t.image = kvmalloc(link->chip.part->size, GFP_KERNEL);
	t.saved = kmalloc(t.range.len, GFP_KERNEL);
	ret = -ENOMEM;
	if (t.image && t.saved)
		ret = spi_mram_test_with_copy(link, &t);
	kfree(t.saved);
	kvfree(t.image);

	if (spi_mram_negotiate(link))
		return -EIO;

	return ret;
}
