// SPDX-License-Identifier: GPL-2.0
/*
 * Guarding against a controller that cannot address the whole chip.
 *
 * Some send all data through a window in memory. Beyond its end they fail, or drop the
 * upper address bits, so that the start of the chip is read and overwritten instead.
 * Two places that differ only in the top bit, and hold different data, rule that out.
 */

#include "../align/align.h"
#include "internal.h"

#define SPI_NOR_MIN_WINDOW	SZ_64K
#define SPI_NOR_PEEK_LEN	64
#define SPI_NOR_SCAN_LEN	SZ_1K

/**
 * struct spi_nor_window - how far the search for a window has got
 * @is_known: there is no doubt that all addresses below spi_nor_usable_size() arrive
 */
struct spi_nor_window {
	bool is_known;
};

int spi_nor_window_init(struct spi_nor *nor)
{
	nor->params->window = devm_kzalloc(nor->dev, sizeof(*nor->params->window), GFP_KERNEL);
	if (!nor->params->window)
		return -ENOMEM;

	return 0;
}

/* Return the smallest power of two that is seen to alias address 0, 0, or an error. */
static int spi_nor_find_alias(struct spi_nor *nor, const u8 *start, bool *top_differs)
{
	u8 *there = spi_nor_scratch(nor) + SPI_NOR_PEEK_LEN, *across = there + SPI_NOR_PEEK_LEN;
	u32 half = spi_nor_usable_size(nor) / 2, addr;
	int ret, alias = 0;

	for (addr = half; addr >= SPI_NOR_MIN_WINDOW; addr /= 2) {
		ret = spi_nor_read_array(nor, addr, SPI_NOR_PEEK_LEN, there);
		if (ret)
			return ret;

		if (memcmp(there, start, SPI_NOR_PEEK_LEN)) {
			*top_differs = addr == half;
			break;
		}

		/* Within a read the chip counts the address up, and so gets past a window. */
		if (IS_ALIGNED(addr, spi_nor_read_boundary(nor)))
			continue;
		ret = spi_nor_read_array(nor, addr - SPI_NOR_PEEK_LEN, 2 * SPI_NOR_PEEK_LEN,
					 across);
		if (ret)
			return ret;
		if (memcmp(there, across + SPI_NOR_PEEK_LEN, SPI_NOR_PEEK_LEN))
			alias = addr;
	}

	return alias;
}

/* One failure can be a passing bus error. */
static bool spi_nor_can_read_below(struct spi_nor *nor, u32 end)
{
	unsigned int attempt;

	for (attempt = 0; attempt < SPI_NOR_MAX_FAILURES; attempt++)
		if (!spi_nor_read_array(nor, end - SPI_NOR_PEEK_LEN, SPI_NOR_PEEK_LEN,
					spi_nor_scratch(nor)))
			return true;

	return false;
}

static void spi_nor_narrow_window(struct spi_nor *nor, u32 window)
{
	if (window == spi_nor_usable_size(nor))
		return;

	spi_nor_set_usable_size(nor, window);
	dev_err(nor->dev, "addresses from %#x are out of reach; the controller's address window is too small\n",
		window);
}

/* At probe, look for a window by reading. What lies within one can still be used. */
int spi_nor_probe_window(struct spi_nor *nor)
{
	bool top_differs = false;
	u8 *start = spi_nor_scratch(nor);
	int ret, alias;
	u32 window;

	nor->params->window->is_known = spi_nor_quirks(nor)->driver;
	if (nor->params->window->is_known)
		return 0;

	for (window = spi_nor_usable_size(nor); !spi_nor_can_read_below(nor, window); window /= 2)
		if (window <= SPI_NOR_MIN_WINDOW)
			return -EIO;
	spi_nor_narrow_window(nor, window);

	ret = spi_nor_read_array(nor, 0, SPI_NOR_PEEK_LEN, start);
	if (ret)
		return ret;

	alias = spi_nor_find_alias(nor, start, &top_differs);
	if (alias < 0)
		return alias;

	ret = spi_nor_check_reset(nor);
	if (ret)
		return ret;

	if (alias)
		spi_nor_narrow_window(nor, alias);
	nor->params->window->is_known = top_differs;

	return 0;
}

/* Give a byte a new value, and see where else that shows. */
static int spi_nor_measure_window(struct spi_nor *nor, u32 addr, u8 new)
{
	u32 window;
	u8 twin;
	int ret;

	ret = spi_nor_write_array(nor, addr, 1, &new);
	if (ret < 0)
		return ret;

	/* A byte that a reset has torn would differ from its twin too. */
	ret = spi_nor_read_array(nor, addr, 1, &twin);
	if (ret)
		return ret;
	if (twin != new)
		return -EIO;

	for (window = spi_nor_usable_size(nor); window > SPI_NOR_MIN_WINDOW; window /= 2) {
		ret = spi_nor_read_array(nor, addr ^ (window / 2), 1, &twin);
		if (ret)
			return ret;
		if (twin != new)
			break;
	}

	ret = spi_nor_check_reset(nor);
	if (ret)
		return ret;

	spi_nor_narrow_window(nor, window);
	nor->params->window->is_known = true;

	return 0;
}

/* Change one byte of a request from @old to @new, and put it back if it has gone astray. */
static int spi_nor_test_window(struct spi_nor *nor, struct mtd_range range, u32 addr, u8 old,
			       u8 new)
{
	struct mtd_range byte = { addr, 1 };
	int ret;

	/* Once the byte may have changed, a passing fault must not end the test. */
	ret = spi_nor_measure_window(nor, addr, new);
	if (ret) {
		ret = spi_nor_reconnect(nor);
		if (ret)
			return ret;
		mtd_chip_set(spi_nor_state(nor), MTD_CHIP_READY);

		ret = spi_nor_measure_window(nor, addr, new);
	}
	if (ret || range.start + range.len <= spi_nor_usable_size(nor))
		return ret;

	/* The same address leads to the same wrong byte. */
	ret = spi_nor_repair(nor, &byte, 1, &old);
	if (ret)
		return ret;

	return spi_nor_negotiate(nor);
}

/* Return a value that a byte can be given ahead of a write of @new, or of an erase. */
static u8 spi_nor_next_value(struct spi_nor *nor, u8 old, const u8 *new)
{
	if (!spi_nor_needs_erase(nor))
		return new ? *new : U8_MAX;
	if (new)
		return old & *new;

	return old == U8_MAX ? old : 0;
}

/* Settle whether there is a window, if this part of a request allows that. */
static int spi_nor_scan_window(struct spi_nor *nor, struct mtd_range range, const u8 *buf, u32 done,
			       u32 len)
{
	u8 *here = spi_nor_scratch(nor), *twin = here + SPI_NOR_SCAN_LEN, value;
	u32 addr = range.start + done, i;
	int ret;

	ret = spi_nor_read_array(nor, addr, len, here);
	if (ret)
		return ret;

	ret = spi_nor_read_array(nor, addr ^ (spi_nor_usable_size(nor) / 2), len, twin);
	if (ret)
		return ret;

	ret = spi_nor_check_reset(nor);
	if (ret)
		return ret;

	if (memcmp(here, twin, len)) {
		nor->params->window->is_known = true;
		return 0;
	}

	for (i = 0; i < len; i++) {
		value = spi_nor_next_value(nor, here[i], buf ? buf + done + i : NULL);
		if (value != here[i])
			return spi_nor_test_window(nor, range, addr + i, here[i], value);
	}

	return spi_nor_yield(nor, 0);
}

/**
 * spi_nor_guard_window() - make sure that a write or an erase will not land elsewhere
 * @nor: the flash, within an exclusive access
 * @range: the request
 * @buf: its data, or NULL for an erase
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_guard_window(struct spi_nor *nor, struct mtd_range range, const u8 *buf)
{
	u32 done, len;
	int ret;

	ret = spi_nor_check_usable(nor, range);
	if (ret)
		return ret;

	for (done = 0; !nor->params->window->is_known && done < range.len; done += len) {
		len = SPI_NOR_SCAN_LEN - (u32)(range.start + done) % SPI_NOR_SCAN_LEN;
		len = min_t(u32, len, range.len - done);
		ret = spi_nor_scan_window(nor, range, buf, done, len);
		if (ret)
			return ret;
	}

	return spi_nor_check_usable(nor, range);
}
