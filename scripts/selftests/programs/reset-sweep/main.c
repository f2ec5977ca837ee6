// SPDX-License-Identifier: GPL-2.0
/*
 * reset-sweep FAMILY SEED FIRST COUNT ROUNDS MAX-FAILURES
 *
 * Draw COUNT combinations of board, chip and settings, numbered from FIRST, and reset
 * the chip behind the driver's back at points all through ROUNDS random calls on each.
 * The last line of output has the totals.
 *
 * This goes by the manual, the datasheets and the emulator, and knows nothing of how
 * the drivers notice a reset.
 */

#include <setjmp.h>

#include "sweep.h"

#define TRACE_LINES	40

/* A combination that takes this long has hung. */
#define TIMEOUT_S	120

static const struct family *const families[] = {
	&everspin_mram, &everspin_nor, &avalanche_mram, &xmc_nor,
};

const struct family *family;
struct totals totals;
bool replaying;

struct text {
	char chars[4096];
	size_t len;
};

static struct text description, notes;
static unsigned int number;
static jmp_buf next_combination;

static void append(struct text *text, const char *fmt, va_list args)
{
	size_t room = sizeof(text->chars) - text->len;
	size_t len = vsnprintf(text->chars + text->len, room, fmt, args);

	text->len += MIN(len, room - 1);
}

/* Add to what a failure says of the combination. */
void describe(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	append(&description, fmt, args);
	va_end(args);
}

/* Add to what a failure says of the calls and resets that led to it. */
void note(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	append(&notes, fmt, args);
	va_end(args);
}

void clear_notes(void)
{
	notes.len = 0;
}

/* Report a failure, and give this combination up. */
void fail(const char *fmt, ...)
{
	va_list args;

	printf("FAILED %s %u: ", family->name, number);
	va_start(args, fmt);
	vprintf(fmt, args);
	va_end(args);

	printf("\n  replay: SEED=%lu SELFTEST_ONLY=%s COMBINATION=%u\n",
	       seed, family->name, number);
	printf("  board: %.*s\n", (int)description.len, description.chars);
	printf("  calls:%.*s\n", (int)notes.len, notes.chars);
	printf("  violations:\n%s", log_tail(CHIP "violations", 4));
	printf("  trace:\n%s\n", log_tail(CHIP "trace", replaying ? 400 : TRACE_LINES));
	fflush(stdout);

	longjmp(next_combination, 1);
}

/* Each combination depends on its number alone, so that it can be replayed. */
static void seed_combination(void)
{
	__u32 hash = seed * 1000003 + number;
	const char *letter;

	for (letter = family->name; *letter; letter++)
		hash = hash * 16777619 ^ *letter;
	srandom(hash);
}

static bool try_combination(unsigned int rounds)
{
	snprintf(context, sizeof(context), "%s %u", family->name, number);
	seed_combination();
	description.len = 0;
	clear_notes();
	totals.combinations++;
	alarm(TIMEOUT_S);

	if (setjmp(next_combination))
		return false;

	family->draw();
	fill_array();
	attach_driver();
	describe("; then");
	family->configure();
	run_trials(rounds);

	return true;
}

int main(int argc, char **argv)
{
	unsigned int end, rounds, max_failures, failures = 0, i;

	if (argc != 7)
		errx(2, "usage: reset-sweep FAMILY SEED FIRST COUNT ROUNDS MAX-FAILURES");
	for (i = 0; i < COUNT(families); i++)
		if (!strcmp(argv[1], families[i]->name))
			family = families[i];
	if (!family)
		errx(2, "there is no family \"%s\"", argv[1]);

	use_seed(argv[2]);
	number = atoi(argv[3]);
	end = number + atoi(argv[4]);
	rounds = atoi(argv[5]);
	max_failures = atoi(argv[6]);
	replaying = end == number + 1;
	make_noise();

	for (; number < end && failures < max_failures; number++) {
		failures += !try_combination(rounds);
		remove_board();
	}

	printf("%s: %u combinations (%u failed), %u resets, %u calls, %u failed calls",
	       family->name, totals.combinations, failures, totals.resets, totals.calls,
	       totals.failed_calls);
	print_limits();
	printf("\n");

	return failures || !totals.resets;
}
