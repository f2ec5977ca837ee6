// SPDX-License-Identifier: GPL-2.0
/* The emulator's faults: drawing them, arming them, and seeing which have struck. */

#include "sweep.h"

/* A recovery takes up to about this many operations. */
#define RECOVERY_OPS	127

#define NEVER		0x7fffffff

enum { FAULT_OP, FAULT_BYTE, FAULT_AGAIN, FAULT_BUS_ERROR };

/* Each file counts down, and reads 0 once its fault has struck. */
static struct fault {
	const char *path;
	const char *name;
	bool pending;
} faults[] = {
	[FAULT_OP]		= { CHIP "faults/brown_out_op", "reset" },
	[FAULT_BYTE]		= { CHIP "faults/brown_out_byte", "reset" },
	[FAULT_AGAIN]		= { CHIP "faults/brown_out_again", "second reset" },
	[FAULT_BUS_ERROR]	= { CHIP "faults/fail_after_brown_out", "bus error" },
};

/* Draw all but the position. */
void draw_resets(struct resets *resets)
{
	*resets = (struct resets) { .by_byte = one_in(4) };
	resets->wait_us = one_in(2) ? 0 : 2000;
	if (one_in(3))
		resets->again = one_in(2) ? mostly_small(RECOVERY_OPS) : between(1, 40);
	if (one_in(5))
		resets->bus_error = one_in(2) ? mostly_small(RECOVERY_OPS) : between(1, 40);
}

static void arm(struct fault *fault, __u32 count)
{
	if (!count)
		return;

	note(" %s=%u", strrchr(fault->path, '/') + 1, count);
	put(fault->path, "%u", count);
	fault->pending = true;
}

void arm_resets(const struct resets *resets)
{
	note(" [brown_out_us=%u", resets->wait_us);
	put(CHIP "faults/brown_out_us", "%u", resets->wait_us);
	arm(&faults[FAULT_AGAIN], resets->again);
	arm(&faults[FAULT_BUS_ERROR], resets->bus_error);
	arm(&faults[resets->by_byte ? FAULT_BYTE : FAULT_OP], resets->position);
	note("]");
}

static bool has_struck(struct fault *fault)
{
	if (!fault->pending || atoi(get(fault->path)))
		return false;

	note(" <%s>", fault->name);
	fault->pending = false;

	return true;
}

/* Return the faults that have struck since the last call. */
struct strikes new_faults(void)
{
	struct strikes strikes = {};

	strikes.resets = has_struck(&faults[FAULT_BYTE]);
	strikes.resets += has_struck(&faults[FAULT_OP]);
	strikes.resets += has_struck(&faults[FAULT_AGAIN]);
	strikes.bus_error = has_struck(&faults[FAULT_BUS_ERROR]);
	totals.resets += strikes.resets;

	return strikes;
}

bool faults_pending(void)
{
	unsigned int i;

	for (i = 0; i < COUNT(faults); i++)
		if (faults[i].pending)
			return true;

	return false;
}

void disarm_resets(void)
{
	struct fault *fault;

	for (fault = faults; fault < faults + COUNT(faults); fault++) {
		if (fault->pending)
			put(fault->path, "0");
		fault->pending = false;
	}
}

/* "stats" has no count of the bytes on the bus, but a fault that never comes does. */
void start_counting_bytes(void)
{
	put(faults[FAULT_BYTE].path, "%u", NEVER);
}

__u32 stop_counting_bytes(void)
{
	__u32 left = atoi(get(faults[FAULT_BYTE].path));

	put(faults[FAULT_BYTE].path, "0");

	return NEVER - left;
}
