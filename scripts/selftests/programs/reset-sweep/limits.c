// SPDX-License-Identifier: GPL-2.0
/* What Documentation/guarantees.rst excuses after a reset, and how often it happens. */

#include "sweep.h"

/* The bytes within a write or an erase that has failed may be in any state. */
static bool torn_request(const struct outcome *outcome)
{
	return outcome->torn && !outcome->wrong[0];
}

static struct limit {
	const char *name;
	bool (*applies)(const struct outcome *outcome);
	unsigned int calls;
} limits[] = {
	{ "failed and left torn bytes", torn_request },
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
		printf(", %u %s", limits[i].calls, limits[i].name);
}
