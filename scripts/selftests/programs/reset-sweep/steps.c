// SPDX-License-Identifier: GPL-2.0
/* Drawing what to ask of the driver. */

#include "sweep.h"

#define SHORT_LEN	64
#define LONG_LEN	5000
#define MAX_RUN		6
#define MRAM_OTP_LEN	256
#define MOVE_ALIGN	(4 * KIB)

static bool is_free(struct range range)
{
	return !overlap(range, protected_before) && !overlap(range, protected_after);
}

/* Draw an aligned start: across a die boundary or the middle, at an end, or anywhere. */
static void place(struct step *step, __u32 align)
{
	__u32 len = step->call.range.len * step->count, dies = board.size / board.die_size;
	__u32 start, boundary;

	step->anchored = one_in(dies > 1 ? 2 : 5);
	boundary = dies > 1 ? board.die_size * between(1, dies - 1) : board.size / 2;

	if (!step->anchored)
		start = between(0, board.size - len);
	else if (one_in(4))
		start = one_in(2) ? 0 : board.size - len;
	else
		start = boundary - between(0, MIN(len, boundary));

	start = MIN(start, board.size - len);
	step->call.range.start = start - start % align;
}

/* The same, but mostly outside the protected range */
static void place_change(struct step *step, __u32 align)
{
	struct range whole = { .len = step->call.range.len * step->count };
	unsigned int tries = one_in(4) ? 1 : 20;

	do {
		place(step, align);
		whole.start = step->call.range.start;
	} while (--tries && !is_free(whole));
}

static struct step transfer(enum call_kind kind, __u32 len, unsigned int count)
{
	struct step step = { { kind, { 0, len } }, count };
	__u32 align = one_in(4) ? 256 : 1;

	if (kind == CALL_WRITE)
		place_change(&step, align);
	else
		place(&step, align);

	return step;
}

static struct step refused_write(void)
{
	struct step step = { { CALL_WRITE, { 0, mostly_small(600) } }, 1, true };
	struct range range = protected_before;
	__u32 start = between(range.start, range.start + range.len - 1);

	step.call.range.start = MIN(start, board.size - step.call.range.len);

	return step;
}

/* spi-nor erases whole blocks, and spi-mram any range. */
static struct step erase(void)
{
	static const __u32 lens[] = { 4 * KIB, 4 * KIB, 8 * KIB, 36 * KIB, 64 * KIB };
	struct step step = { { CALL_ERASE }, 1 };
	__u32 align = board.info.erasesize;

	step.call.with_reader = family->is_flash && one_in(2);
	if (step.call.with_reader) {
		/* Only a whole block takes long enough. */
		step.call.range.len = 64 * KIB;
		align = 64 * KIB;
	} else if (!is_mram_driver()) {
		step.call.range.len = align * between(1, 2);
		if (align == 4 * KIB)
			step.call.range.len = lens[any_of(lens)];
	} else if (one_in(2)) {
		step.call.range.len = lens[any_of(lens)];
		align = 4 * KIB;
	} else {
		step.call.range.len = between(1, 2 * LONG_LEN);
		align = 1;
	}
	place_change(&step, align);

	return step;
}

static struct step toggle_protection(void)
{
	struct step step = { { CALL_UNLOCK, { 0, board.size } }, 1, true };
	__u32 len = family->draw_lock_len(), start = one_in(2) ? 0 : board.size - len;

	if (!protected_before.len)
		step.call = (struct call) { CALL_LOCK, { start, len } };

	return step;
}

/* Within one region */
static struct step otp_read(void)
{
	__u32 size = board.otp_stride ? board.otp_region_len : MRAM_OTP_LEN;
	__u32 len = mostly_small(size), start = between(0, size - len);

	if (board.otp_stride)
		start += board.otp_region_len * between(0, 2);

	return (struct step) { { CALL_OTP, { start, len } }, 1, true };
}

/* A short read or write, or now and then a write that has to be refused */
struct step draw_short_step(void)
{
	enum call_kind kind = one_in(2) ? CALL_READ : CALL_WRITE;

	if (protected_before.len && one_in(4))
		return refused_write();

	return transfer(kind, mostly_small(SHORT_LEN), 1);
}

struct step draw_step(void)
{
	enum call_kind kind = one_in(2) ? CALL_READ : CALL_WRITE;
	unsigned int count = between(2, MAX_RUN);

	switch (between(0, 11)) {
	case 0 ... 1:
		return transfer(kind, mostly_small(SHORT_LEN), count);
	case 2:
		return transfer(kind, between(SHORT_LEN, KIB), 1);
	case 3 ... 4:
		return transfer(kind, between(KIB, LONG_LEN), 1);
	case 5 ... 6:
		return erase();
	case 7:
		if (!board.protection_frozen)
			return toggle_protection();
		break;
	case 8:
		if (board.otp_seed)
			return otp_read();
		break;
	case 9:
		if (is_mram_driver())
			return transfer(CALL_CRC, between(1, LONG_LEN), 1);
		break;
	}

	return draw_short_step();
}

/* Make @step fit to be repeated: the same shape, but on fresh data. */
void move_step(struct step *step)
{
	struct range *range = &step->call.range, whole = { .len = range->len * step->count };
	__u32 align = MAX(MOVE_ALIGN, step->call.kind == CALL_ERASE ? board.info.erasesize : 0);
	unsigned int tries;

	if (step->call.with_reader)
		align = range->len;
	if (step->call.kind == CALL_LOCK || step->call.kind == CALL_UNLOCK)
		*step = toggle_protection();

	for (tries = 0; !step->anchored && tries < 20; tries++) {
		whole.start = align * between(0, board.size / align - 1) + range->start % align;
		if (whole.start + whole.len <= board.size && is_free(whole)) {
			range->start = whole.start;
			return;
		}
	}
}

/* A call that no protection stands in the way of */
struct call free_call(enum call_kind kind, __u32 len)
{
	struct call call = { kind, { 0, len } };

	do {
		call.range.start = between(0, board.size - len);
	} while (!is_free(call.range));

	return call;
}
