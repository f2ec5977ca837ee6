/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Cutting long work into runs of a given time.
 *
 * The clock that was asked for gives only an upper limit on the speed: a controller may divide
 * it down, or move each byte by hand. So runs start short, and grow by what they are seen to
 * take. Only the best times count, so that a busy system does not make them short and slow.
 * The chip's lock guards the state.
 */
#ifndef __LINUX_MTD_PACE_H
#define __LINUX_MTD_PACE_H

#include <linux/ktime.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sizes.h>

/* The first run, and the shortest, unless the wire is too slow for it */
#define MTD_PACE_FIRST_LEN	SZ_2K

/* A time may be too short by this, as when a controller had fetched the data ahead. */
#define MTD_PACE_ERROR_US	50

/* Where each operation is slow, a run may last for this many checks for a reset. */
#define MTD_PACE_CHECKS		64

/**
 * struct mtd_pace - the length of the runs of reads, or of writes
 * @run_us: how long one should take
 * @wire_rate: the bytes in a millisecond on the wire, in the mode that the rest is about
 * @best_rate: the most that a run has reached, in the same unit
 * @check_ns: the least time that the check for a reset has taken, or 0 if none has been timed
 * @len: the bytes in a run
 */
struct mtd_pace {
	u32 run_us;
	u32 wire_rate;
	u32 best_rate;
	u32 check_ns;
	u32 len;
};

/* Return the bytes in a millisecond, at @bits in each cycle of a clock. */
static inline u32 mtd_pace_wire_rate(u32 hz, unsigned int bits)
{
	return DIV_ROUND_UP(hz, MSEC_PER_SEC * BITS_PER_BYTE) * bits;
}

/* Return what @rate moves in @us, as a round number, which keeps FIFOs and buffers full. */
static inline u32 mtd_pace_bytes(u32 rate, u32 us)
{
	u32 len = min_t(u64, div_u64((u64)rate * us, USEC_PER_MSEC), SZ_1G);

	if (len < 512)
		return max(round_down(len, 64), 64U);

	/* A controller that fetches 2 KiB at a time would waste the rest of a fetch. */
	if (len >= SZ_8K)
		len = round_down(len, SZ_2K);

	return round_down(len, rounddown_pow_of_two(len) / 8);
}

static inline void mtd_pace_update(struct mtd_pace *pace)
{
	u32 us = max_t(u32, pace->run_us, pace->check_ns / NSEC_PER_USEC * MTD_PACE_CHECKS);
	u32 len = mtd_pace_bytes(pace->best_rate, us + MTD_PACE_ERROR_US);

	len = max_t(u32, len, MTD_PACE_FIRST_LEN);
	pace->len = min(len, mtd_pace_bytes(pace->wire_rate, pace->run_us));
}

/* Return how much of @len bytes makes the next run. Another @wire_rate starts afresh. */
static inline u32 mtd_pace_len(struct mtd_pace *pace, u32 wire_rate, u32 len)
{
	if (pace->wire_rate != wire_rate) {
		pace->wire_rate = wire_rate;
		pace->best_rate = 0;
		pace->check_ns = 0;
		mtd_pace_update(pace);
	}

	return min(len, pace->len);
}

/* A run of @len bytes has taken @ns. */
static inline void mtd_pace_learn_data(struct mtd_pace *pace, u32 len, u64 ns)
{
	u64 rate = div64_u64((u64)len * NSEC_PER_MSEC, ns + MTD_PACE_ERROR_US * NSEC_PER_USEC);

	if (rate <= pace->best_rate)
		return;

	pace->best_rate = min_t(u64, rate, pace->wire_rate);
	mtd_pace_update(pace);
}

/* A check for a reset has taken @ns. By a coarse clock that may be 0. */
static inline void mtd_pace_learn_check(struct mtd_pace *pace, u64 ns)
{
	if (pace->check_ns && ns >= pace->check_ns)
		return;

	pace->check_ns = clamp_t(u64, ns, 1, U32_MAX);
	mtd_pace_update(pace);
}

/* Return the time, for the two calls below; or 0 if work of @len bytes is too short to time. */
static inline u64 mtd_pace_start(const struct mtd_pace *pace, u32 len)
{
	return len < pace->len ? 0 : ktime_get_ns();
}

/* @len bytes have been moved since @start, without an error. */
static inline void mtd_pace_note_data(struct mtd_pace *pace, u32 len, u64 start)
{
	if (start)
		mtd_pace_learn_data(pace, len, ktime_get_ns() - start);
}

/* A check for a reset has been made since @start, and has passed. */
static inline void mtd_pace_note_check(struct mtd_pace *pace, u64 start)
{
	if (start)
		mtd_pace_learn_check(pace, ktime_get_ns() - start);
}

#endif /* __LINUX_MTD_PACE_H */
