// SPDX-License-Identifier: GPL-2.0
/* What Documentation/guarantees.rst excuses after a reset, and how often it happens. */

#include "sweep.h"

/* The bytes within a write or an erase that has failed may be in any state. */
static bool torn_request(const struct outcome *outcome)
{
	return outcome->torn && !outcome->wrong[0];
}

static bool unchecked_read_is_wrong(const struct outcome *outcome)
{
	return outcome->unchecked && outcome->wrong[0] && !outcome->not_stored;
}

/* The trace has a line for each operation, and says which of them the chip did not hear. */
static bool met_power_up(const struct outcome *outcome)
{
	unsigned int ops = outcome->after.ops - outcome->before.ops;

	return strstr(log_tail(CHIP "trace", ops), "ignored: powering up");
}

/* Such a read of a flash has to be right only if the chip is up from its start to its end. */
static bool read_in_a_dip(const struct outcome *outcome)
{
	return unchecked_read_is_wrong(outcome) && (outcome->met_reset || met_power_up(outcome));
}

/* The flash's stored bits cannot be read, so its driver takes these dummy cycles for stored. */
static bool read_with_other_dummy(const struct outcome *outcome)
{
	if (!unchecked_read_is_wrong(outcome))
		return false;

	load_registers();

	return family->dummy_is_back();
}

/* Nor is a QE that it has found set checked, if the chip drove any of a read's last 8 bytes. */
static bool read_cut_at_its_end(const struct outcome *outcome)
{
	return board.found_with_qe && outcome->met_reset && outcome->wrong[0] &&
	       !outcome->not_stored && outcome->wrong_tail < 8;
}

static struct limit {
	const char *name;
	bool (*applies)(const struct outcome *outcome);
	unsigned int calls;
} limits[] = {
	{ "failed and left torn bytes", torn_request },
	{ "misread in a dip", read_in_a_dip },
	{ "misread with stored dummy cycles", read_with_other_dummy },
	{ "misread at the end with a boot loader's QE", read_cut_at_its_end },
};

/* Return whether a call that came during or after a reset is right, or else excused. */
bool within_limits(const struct outcome *outcome)
{
	unsigned int i;

	if (!outcome->wrong[0] && !outcome->torn)
		return true;

	for (i = 0; i < COUNT(limits); i++) {
		if (limits[i].applies(outcome)) {
			limits[i].calls++;
			return true;
		}
	}

	return false;
}

void print_limits(void)
{
	unsigned int i;

	for (i = 0; i < COUNT(limits); i++)
		if (limits[i].calls)
			printf(", %u %s", limits[i].calls, limits[i].name);
}
