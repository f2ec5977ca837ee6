// SPDX-License-Identifier: GPL-2.0
/*
 * Managed parts: guarding against a controller that cannot address the whole chip.
 *
 * Some send all data through a window in memory. Beyond its end they fail, or drop the
 * upper address bits, so that the start of the chip is read and overwritten instead.
 * Two places that differ only in the top bit, and hold different data, rule that out.
 */

#include "managed.h"

#define MNOR_MIN_WINDOW		SZ_64K
#define MNOR_PEEK_LEN		64
#define MNOR_SCAN_LEN		SZ_1K

/* Return the smallest power of two that is seen to alias address 0, 0, or an error. */
static int mnor_find_alias(struct mnor *m, const u8 *start, bool *top_differs)
{
	u8 *there = m->scratch + MNOR_PEEK_LEN, *across = there + MNOR_PEEK_LEN;
	u32 half = m->window / 2, addr;
	int ret, alias = 0;

	for (addr = half; addr >= MNOR_MIN_WINDOW; addr /= 2) {
		ret = mnor_read_all(m, addr, MNOR_PEEK_LEN, there);
		if (ret)
			return ret;

		if (memcmp(there, start, MNOR_PEEK_LEN)) {
			*top_differs = addr == half;
			break;
		}

		/* Within a read the chip counts the address up, and so gets past a window. */
		if (IS_ALIGNED(addr, m->boundary))
			continue;
		ret = mnor_read_all(m, addr - MNOR_PEEK_LEN, 2 * MNOR_PEEK_LEN, across);
		if (ret)
			return ret;
		if (memcmp(there, across + MNOR_PEEK_LEN, MNOR_PEEK_LEN))
			alias = addr;
	}

	return alias;
}

/* One failure can be a passing bus error. */
static bool mnor_can_read_below(struct mnor *m, u32 end)
{
	unsigned int attempt;

	for (attempt = 0; attempt < MNOR_MAX_FAILURES; attempt++)
		if (!mnor_read_all(m, end - MNOR_PEEK_LEN, MNOR_PEEK_LEN, m->scratch))
			return true;

	return false;
}

static void mnor_narrow_window(struct mnor *m, u32 window)
{
	if (window == m->window)
		return;

	m->window = window;
	dev_err(m->nor.dev, "addresses from %#x are out of reach; the controller's address window is too small\n",
		window);
}

/* Return -EIO if a range goes beyond a window that has been found. */
int mnor_check_window(struct mnor *m, u32 addr, u32 len)
{
	return addr + len <= m->window ? 0 : -EIO;
}

/* At probe, look for a window by reading. What lies within one can still be used. */
int mnor_probe_window(struct mnor *m)
{
	bool top_differs = false;
	u8 *start = m->scratch;
	int ret, alias;
	u32 window;

	m->window = m->nor.mtd.size;
	m->window_is_known = m->quirks.driver;
	if (m->window_is_known)
		return 0;

	for (window = m->window; !mnor_can_read_below(m, window); window /= 2)
		if (window <= MNOR_MIN_WINDOW)
			return -EIO;
	mnor_narrow_window(m, window);

	ret = mnor_read_all(m, 0, MNOR_PEEK_LEN, start);
	if (ret)
		return ret;

	alias = mnor_find_alias(m, start, &top_differs);
	if (alias < 0)
		return alias;

	ret = m->ops->check(m, false);
	if (ret)
		return ret;

	if (alias)
		mnor_narrow_window(m, alias);
	m->window_is_known = top_differs;

	return 0;
}

/* Give a byte a new value, and see where else that shows. */
static int mnor_measure_window(struct mnor *m, u32 addr, u8 new)
{
	u32 window;
	u8 twin;
	int ret;

	ret = mnor_write_some(m, addr, 1, &new);
	if (ret < 0)
		return ret;

	/* A byte that a reset has torn would differ from its twin too. */
	ret = mnor_read_all(m, addr, 1, &twin);
	if (ret)
		return ret;
	if (twin != new)
		return -EIO;

	for (window = m->window; window > MNOR_MIN_WINDOW; window /= 2) {
		ret = mnor_read_all(m, addr ^ (window / 2), 1, &twin);
		if (ret)
			return ret;
		if (twin != new)
			break;
	}

	ret = m->ops->check(m, false);
	if (ret)
		return ret;

	mnor_narrow_window(m, window);
	m->window_is_known = true;

	return 0;
}

/* Change one byte of a request from @old to @new, and put it back if it has gone astray. */
static int mnor_test_window(struct mnor *m, struct mtd_range range, u32 addr, u8 old, u8 new)
{
	struct mtd_range byte = { addr, 1 };
	int ret;

	/* Once the byte may have changed, a passing fault must not end the test. */
	ret = mnor_measure_window(m, addr, new);
	if (ret) {
		ret = mnor_reconnect(m);
		if (ret)
			return ret;
		m->state = MNOR_READY;

		ret = mnor_measure_window(m, addr, new);
	}
	if (ret || range.start + range.len <= m->window)
		return ret;

	/* The same address leads to the same wrong byte. */
	ret = mnor_repair(m, &byte, 1, &old);
	if (ret)
		return ret;

	return mnor_negotiate(m);
}

/* Return a value for a byte that is on the way to what a write of @new, or an erase, leaves. */
static u8 mnor_next_value(struct mnor *m, u8 old, const u8 *new)
{
	if (!m->ops->rewrite)
		return new ? *new : U8_MAX;
	if (new)
		return old & *new;

	return old == U8_MAX ? old : 0;
}

/* Settle whether there is a window, if this part of a request allows that. */
static int mnor_scan_window(struct mnor *m, struct mtd_range range, const u8 *buf, u32 done,
			    u32 len)
{
	u8 *here = m->scratch, *twin = here + MNOR_SCAN_LEN, value;
	u32 addr = range.start + done, i;
	int ret;

	ret = mnor_read_all(m, addr, len, here);
	if (ret)
		return ret;

	ret = mnor_read_all(m, addr ^ (m->window / 2), len, twin);
	if (ret)
		return ret;

	ret = m->ops->check(m, false);
	if (ret)
		return ret;

	if (memcmp(here, twin, len)) {
		m->window_is_known = true;
		return 0;
	}

	for (i = 0; i < len; i++) {
		value = mnor_next_value(m, here[i], buf ? buf + done + i : NULL);
		if (value != here[i])
			return mnor_test_window(m, range, addr + i, here[i], value);
	}

	return mnor_yield(m, 0);
}

/**
 * mnor_guard_window() - make sure that a write or an erase will not land elsewhere
 * @m: the flash, between mnor_begin() and mnor_end()
 * @range: the request
 * @buf: its data, or NULL for an erase
 *
 * Return: 0, or a negative error code.
 */
int mnor_guard_window(struct mnor *m, struct mtd_range range, const u8 *buf)
{
	u32 done, len;
	int ret;

	ret = mnor_check_window(m, range.start, range.len);
	if (ret)
		return ret;

	for (done = 0; !m->window_is_known && done < range.len; done += len) {
		len = MNOR_SCAN_LEN - (u32)(range.start + done) % MNOR_SCAN_LEN;
		len = min_t(u32, len, range.len - done);
		ret = mnor_scan_window(m, range, buf, done, len);
		if (ret)
			return ret;
	}

	return mnor_check_window(m, range.start, range.len);
}
