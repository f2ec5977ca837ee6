// SPDX-License-Identifier: GPL-2.0
/* Tuning and testing the link, when a user asks for it. */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "feature.h"

/* This has had no check beforehand, so an earlier reset only shows now. */
static int spi_mram_tune_link(struct spi_mram_link *link, struct spi_mram_tuning *result)
{
	struct spi_mram_chip *chip = spi_mram_link_chip(link);
	int ret;

	spi_mram_close_latch(link);
	ret = chip->family->ops->tune(chip, result);
	if (ret != -EPROTO)
		return ret;

	ret = spi_mram_recover_from_fault(link);
	if (ret)
		return ret;

	return chip->family->ops->tune(chip, result);
}

/* Tune the link. If no timing works, change to a slower protocol. */
int spi_mram_tune(struct spi_mram_access *access, struct spi_mram_tuning *result)
{
	struct spi_mram_link *link;
	int ret;

	if (!spi_mram_access_chip(access)->family->ops->tune)
		return -EOPNOTSUPP;

	/* At the full clock, the chip may need the tuning to pass a check. */
	link = spi_mram_begin_unchecked(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_tune_link(link, result);
	if (ret == -EILSEQ)
		ret = spi_mram_step_down(link) ? -EIO : 0;

	return spi_mram_end(access, ret);
}

/**
 * spi_mram_link_test() - test the wires, changing no stored byte
 * @array: the array
 * @test: has a range within it; receives the result
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_link_test(const struct spi_mram_array *array, struct spi_mram_link_test *test)
{
	u8 *buf __free(kfree) = kmalloc(test->length, GFP_KERNEL);
	struct spi_mram_access *access = array->access;
	const struct spi_mram_link *view;
	struct spi_mram_link *link;
	bool wants_data;
	u32 done;
	int ret;

	if (!buf)
		return -ENOMEM;

	view = spi_mram_begin_inspect(access);
	wants_data = spi_mram_wants_data(view);
	spi_mram_end_inspect(access);

	/* Any data in the range first proves the mode that is waiting for some. */
	if (wants_data)
		spi_mram_array_read(array, test->offset, test->length, buf, &done);

	/* A check of the chip could end in tuning, and so hide the fault that is to be shown. */
	link = spi_mram_begin_unchecked(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_test_wires(link, test, buf);

	return spi_mram_end_unchecked(access, ret);
}

/**
 * spi_mram_controller_test() - try the controller's abilities that are being held back
 * @array: the array
 * @request: has a range within the array; receives a verdict for each ability
 *
 * Return: 0, -EROFS if the range is protected, or another negative error code.
 */
int spi_mram_controller_test(const struct spi_mram_array *array,
			     struct spi_mram_controller_test *request)
{
	struct mtd_range range = { request->offset, request->length };
	struct spi_mram_access *access = array->access;
	struct spi_mram_link *link;
	int ret;

	request->count = 0;
	memset(request->abilities, 0, sizeof(request->abilities));

	link = spi_mram_begin(access);
	if (IS_ERR(link))
		return PTR_ERR(link);

	ret = spi_mram_check_writable(spi_mram_link_chip(link), array->locks, range);
	if (ret)
		return spi_mram_end(access, ret);

	ret = spi_mram_test_controller(link, request);

	return spi_mram_end_unchecked(access, ret);
}
