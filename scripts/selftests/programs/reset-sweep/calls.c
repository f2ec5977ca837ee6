// SPDX-License-Identifier: GPL-2.0
/* Making one call, and comparing what it did with the emulator's raw state. */

#define _GNU_SOURCE
#include <mtd/spi-mram.h>

#include "sweep.h"

/* How far around a write the array is checked at once: more than a page or a wrap */
#define NEIGHBOURS	512

struct range protected_before, protected_after;

static __u8 found[MAX_REQUEST], wanted[MAX_REQUEST];

static void compare(struct outcome *outcome, const char *what, const __u8 *expected, size_t len)
{
	size_t i;

	if (!memcmp(found, expected, len))
		return;

	for (i = 0; found[i] == expected[i]; i++)
		;
	outcome->wrong_tail = len - i;
	snprintf(outcome->wrong, sizeof(outcome->wrong), "%s: byte %zu is %02x, not %02x",
		 what, i, found[i], expected[i]);
}

/* Take the result of a system call that should have returned @expected. */
static void finish_call(struct outcome *outcome, ssize_t result, ssize_t expected)
{
	if (result < 0)
		outcome->error = errno;
	else if (result != expected)
		outcome->error = EIO;
	outcome->after = read_stats();
	follow_unsettled();
}

static void call_read(struct range range, struct outcome *outcome)
{
	ssize_t count = pread(board.mtd, found, range.len, range.start);

	finish_call(outcome, count, range.len);
	if (count > 0)
		compare(outcome, "a read gave wrong data", shadow + range.start, count);
	if (outcome->wrong[0])
		check_array(range);
}

/* CRC-64/ECMA-182 */
static __u64 crc64(const __u8 *bytes, size_t len)
{
	__u64 crc = 0;
	int bit;

	while (len--) {
		crc ^= (__u64)*bytes++ << 56;
		for (bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc >> 63 ? 0x42f0e1eba9ea3693 : 0);
	}

	return crc;
}

static void call_crc(struct range range, struct outcome *outcome)
{
	struct spi_mram_crc request = {
		.flags = SPI_MRAM_CRC_PREFER_CHIP, .offset = range.start, .length = range.len,
	};

	finish_call(outcome, ioctl(board.mram, SPI_MRAM_IOC_CRC, &request), 0);
	if (outcome->error || request.crc == crc64(shadow + range.start, range.len))
		return;

	check_array(range);
	snprintf(outcome->wrong, sizeof(outcome->wrong), "a CRC is wrong");
}

/* The range is in the area as MTD shows it, and within one region. */
static void call_otp(struct range range, struct outcome *outcome)
{
	ssize_t count = pread(board.otp, found, range.len, range.start);
	__u32 state = board.otp_seed, start = range.start, i;

	finish_call(outcome, count, range.len);
	if (board.otp_stride)
		start = start / board.otp_region_len * board.otp_stride +
			start % board.otp_region_len;

	/* This is how the emulator fills the area from a seed. */
	for (i = 0; i < start + range.len; i++) {
		state = state * 1664525 + 1013904223;
		wanted[i] = state >> 24;
	}
	if (count > 0)
		compare(outcome, "an OTP read gave wrong data", wanted + start, count);
}

static void check_refusal(struct range range, struct outcome *outcome)
{
	outcome->refused = true;
	if (memcmp(found, shadow + range.start, range.len))
		fail("a request that touches the protected range has changed bytes");
	if (!outcome->error)
		fail("a request that touches the protected range has succeeded");
}

/* Check a write or an erase, which claims that the first @count bytes of @wanted are stored. */
static void check_change(struct range range, size_t count, struct outcome *outcome)
{
	bool before = overlap(range, protected_before), after = overlap(range, protected_after);
	__u32 start = range.start - MIN(range.start, NEIGHBOURS), stored = range.len, i;
	__u8 *old = shadow + range.start;

	access_array(found, range.len, range.start, false);
	if (before && after)
		check_refusal(range, outcome);
	else if (before != after && outcome->error == EROFS)
		outcome->refused = true;
	outcome->not_stored = memcmp(found, wanted, count);
	compare(outcome, "what was reported as stored is not", wanted, count);

	for (i = 0; (outcome->error || outcome->wrong[0]) && i < range.len; i++) {
		stored -= found[i] != wanted[i];
		outcome->torn |= outcome->error && found[i] != wanted[i] && found[i] != old[i];
	}
	memcpy(old, found, range.len);
	if (outcome->error && !outcome->refused)
		mark_unsettled(range);

	/* Comparing all of a large chip is slow, so do it when bytes are unaccounted for. */
	if (stored < range.len &&
	    outcome->after.bytes_written - outcome->before.bytes_written > stored + 2)
		check_whole_array();
	check_array((struct range) { start, range.start + range.len + NEIGHBOURS - start });
}

/* The shadow has to show the request's old bytes, whatever it takes from unsettled ranges. */
static void finish_change(struct range range, struct outcome *outcome, ssize_t result,
			  ssize_t expected)
{
	memcpy(found, shadow + range.start, range.len);
	finish_call(outcome, result, expected);
	memcpy(shadow + range.start, found, range.len);
}

static void call_write(struct range range, struct outcome *outcome)
{
	ssize_t count;
	__u32 i;

	memcpy(wanted, noise(range.len), range.len);
	for (i = 0; family->is_flash && i < range.len; i++)
		wanted[i] &= shadow[range.start + i];

	count = pwrite(board.mtd, wanted, range.len, range.start);
	finish_change(range, outcome, count, range.len);
	check_change(range, MAX(count, 0), outcome);
}

static void call_erase(const struct call *call, struct outcome *outcome)
{
	struct range range = call->range;
	struct erase_info_user request = { range.start, range.len };
	int result;

	memset(wanted, 0xff, range.len);
	if (call->with_reader)
		start_reader(range);
	result = ioctl(board.mtd, MEMERASE, &request);
	if (call->with_reader)
		stop_reader(outcome);

	finish_change(range, outcome, result, 0);
	check_change(range, outcome->error ? 0 : range.len, outcome);
}

/* Locks start from no protection, and unlocks free the whole chip. */
static void call_protect(const struct call *call, struct outcome *outcome)
{
	struct erase_info_user request = { call->range.start, call->range.len };
	bool lock = call->kind == CALL_LOCK, drops_stored;
	struct range stored;

	/* A flash may have a range stored that is not in force. A lock must not drop that. */
	load_registers();
	stored = family->protection(true);
	drops_stored = lock && stored.len &&
		       (stored.start < request.start ||
			stored.start + stored.len > request.start + request.length);

	protected_after = lock ? call->range : (struct range) {};
	finish_call(outcome, ioctl(board.mtd, lock ? MEMLOCK : MEMUNLOCK, &request), 0);
	if (drops_stored && outcome->error == EOPNOTSUPP) {
		protected_after = protected_before;
		outcome->error = 0;
		return;
	}
	if (drops_stored && !outcome->error)
		fail("a lock has dropped stored protection");
	if (outcome->error)
		return;

	load_registers();
	if (!same_range(family->protection(true), protected_after))
		fail("a lock or an unlock has succeeded, but is not stored");
	remember(STORED_PROTECTION);
	protected_before = protected_after;
}

/* After a failed lock or unlock, the range is the old or the new. Find out which. */
void settle_protection(void)
{
	struct range now = family->protection(false);

	if (!same_range(now, protected_before) && !same_range(now, protected_after))
		fail("the protection in force is %#x+%#x, and should be %#x+%#x",
		     now.start, now.len, protected_before.start, protected_before.len);

	if (!same_range(protected_before, protected_after) &&
	    same_range(family->protection(true), protected_after))
		remember(STORED_PROTECTION);
	protected_before = now;
	protected_after = now;
}

/* Note the call, and fail for what no limit excuses. The rest is the caller's to judge. */
void make_call(const struct call *call, struct outcome *outcome)
{
	static const char *const names[] = {
		"read", "write", "erase", "lock", "unlock", "otp-read", "crc",
	};
	bool changes_array = call->kind == CALL_WRITE || call->kind == CALL_ERASE;
	bool may_store = !same_range(protected_before, protected_after);

	note(" %s(%#x+%u)", names[call->kind], call->range.start, call->range.len);
	*outcome = (struct outcome) { .before = read_stats() };

	switch (call->kind) {
	case CALL_READ:
		call_read(call->range, outcome);
		break;
	case CALL_WRITE:
		call_write(call->range, outcome);
		break;
	case CALL_ERASE:
		call_erase(call, outcome);
		break;
	case CALL_LOCK:
	case CALL_UNLOCK:
		call_protect(call, outcome);
		may_store = true;
		break;
	case CALL_OTP:
		call_otp(call->range, outcome);
		break;
	case CALL_CRC:
		call_crc(call->range, outcome);
		break;
	}

	note("=%s/%lluops", outcome->error ? strerrorname_np(outcome->error) : "ok",
	     outcome->after.ops - outcome->before.ops);
	if (!may_store && outcome->after.nonvolatile_writes != outcome->before.nonvolatile_writes)
		fail("a non-volatile register was written unasked");
	if (!changes_array && outcome->after.bytes_written != outcome->before.bytes_written)
		check_whole_array();
}
