// SPDX-License-Identifier: GPL-2.0
/* What Documentation/guarantees.rst excuses after a reset, and how often it happens. */

#include "sweep.h"

/* The most commands in a row that an outage can spoil and still go unseen */
#define MAX_LOST_COMMANDS	1

/* Go by the trace: the chip missed so few of the call's commands, and answered the next. */
static bool has_brief_outage(const struct facts *facts)
{
	const struct outcome *outcome = facts->outcome;
	unsigned int commands = outcome->after.transactions - outcome->before.transactions;
	const char *line = log_tail(CHIP "trace", commands), *end;
	unsigned int in_a_row = 0, in_all = 0;
	char text[160];

	for (; (end = strchr(line, '\n')); line = end + 1) {
		snprintf(text, sizeof(text), "%.*s", (int)(end - line), line);
		if (strstr(text, "powering up")) {
			in_a_row++;
			in_all++;
			continue;
		}
		if (in_a_row && in_a_row <= MAX_LOST_COMMANDS && !facts->strikes.mid_command)
			return true;
		in_a_row = 0;
	}

	/*
	 * The trace does not mark a command that was cut off. After two resets, it
	 * cannot be told which of them the ignored ones belong to.
	 */
	return facts->strikes.mid_command &&
	       (1 + in_all <= MAX_LOST_COMMANDS || facts->strikes.resets > 1);
}

/* A chip with no volatile setting in use is the same after an outage as before. */
static bool unseen_outage(const struct facts *facts)
{
	return facts->outcome->wrong[0] && facts->leaves_no_trace && has_brief_outage(facts);
}

/* The bytes within a write or an erase that has failed may be in any state. */
static bool torn_request(const struct facts *facts)
{
	return facts->outcome->torn && !facts->outcome->wrong[0];
}

static struct limit {
	const char *name;
	bool (*applies)(const struct facts *facts);
	unsigned int calls;
} limits[] = {
	{ "wrong in an outage that left no trace", unseen_outage },
	{ "failed and left torn bytes", torn_request },
};

/* Return whether a call that came during or after a reset is right, or else excused. */
bool within_limits(const struct facts *facts)
{
	unsigned int i;

	if (!facts->outcome->wrong[0] && !facts->outcome->torn)
		return true;

	for (i = 0; i < COUNT(limits); i++) {
		if (limits[i].applies(facts)) {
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
