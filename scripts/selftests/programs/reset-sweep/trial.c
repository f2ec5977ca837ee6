// SPDX-License-Identifier: GPL-2.0
/* Trials: calls with resets among them, and then the proof that the chip has recovered. */

#include <time.h>

#include "sweep.h"

/* The longest wait that a chip asks for after power-on is the flash's tPUW, 2 ms. */
#define POWER_UP_US		3000
/* Calls that may fail although they began that long after the last fault */
#define MAX_LATE_FAILURES	2
/* Calls that follow the step at once, and how many more wait for a second fault */
#define FOLLOW_UPS		2
#define MAX_FOLLOW_UPS		6
/* Trials of each step, after it has been measured */
#define POSITIONS		3
/* Longer than spi-mram's 10 ms of quiet, after which it closes the write latch */
#define QUIET_US		15000
/* Chips up to this size are compared whole after each round. */
#define SMALL_SIZE		(512 * KIB)

static struct trial {
	bool disturbed;
	bool reads_unchecked;
	unsigned int late_failures;
	__u64 last_fault_us;
} trial;

static __u64 now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000ULL + now.tv_nsec / 1000;
}

static void judge_undisturbed(const struct outcome *outcome)
{
	if (outcome->wrong[0])
		fail("with no reset, %s", outcome->wrong);
	if (outcome->error != (outcome->refused ? EROFS : 0))
		fail("with no reset, a call failed: %s", strerror(outcome->error));
	if (outcome->reader_error)
		fail("with no reset, a read during an erase failed: %s",
		     strerror(outcome->reader_error));
	if (outcome->after.violations)
		fail("a violation with no reset");
}

/* Make a call, and judge it. Return whether it did what it would with no reset. */
static bool try_call(const struct call *call)
{
	bool late = now_us() > trial.last_fault_us + POWER_UP_US;
	struct outcome outcome;
	struct strikes strikes;

	make_call(call, &outcome);
	totals.calls++;
	strikes = new_faults();
	if (strikes.resets || strikes.bus_error) {
		trial.disturbed = true;
		trial.last_fault_us = now_us();
		late = false;
	}

	if (!trial.disturbed) {
		judge_undisturbed(&outcome);
		return true;
	}

	outcome.met_reset = strikes.resets;
	outcome.unchecked = call->kind == CALL_OTP ? family->is_flash : trial.reads_unchecked;
	if (!within_limits(&outcome))
		fail("%s", outcome.wrong[0] ? outcome.wrong : "a failed request is torn");
	if (!outcome.error || (outcome.refused && outcome.error == EROFS))
		return true;

	totals.failed_calls++;
	trial.late_failures += late;
	if (trial.late_failures > MAX_LATE_FAILURES)
		fail("the chip does not work again");

	return false;
}

static void run_step(const struct step *step)
{
	struct call call = step->call;
	unsigned int i;

	for (i = 0; i < step->count; i++) {
		try_call(&call);
		call.range.start += call.range.len;
	}
}

/* An erase proves nothing where the array is blank already. */
static void prepare_step(const struct step *step)
{
	struct range range = step->call.range;
	struct call call = { CALL_WRITE, { range.start, MIN(range.len, 48) } };

	if (step->call.kind != CALL_ERASE || shadow[range.start] != 0xff ||
	    shadow[range.start + range.len - 1] != 0xff)
		return;

	try_call(&call);
	call.range.start += range.len - call.range.len;
	try_call(&call);
}

static void check_settings(void)
{
	load_registers();
	settle_protection();
	check_registers(STORED);
	check_registers(STORED_PROTECTION);
	check_registers(SETTING);
}

static void wait_for_power_up(void)
{
	__u64 ready_us = trial.last_fault_us + POWER_UP_US, time_us = now_us();

	if (time_us <= ready_us)
		usleep(ready_us - time_us + 1);
}

/* A lock or an unlock that fails can leave the dies at odds, until one succeeds. */
static void reconcile_dies(void)
{
	struct call unlock = { CALL_UNLOCK, { 0, board.size } };

	if (board.size == board.die_size || same_range(protected_before, protected_after))
		return;

	load_registers();
	settle_protection();
	while (!try_call(&unlock))
		wait_for_power_up();
}

/* Once a write and a long read have worked, all has to be as it was. */
static void recover(void)
{
	struct call write = free_call(CALL_WRITE, 5), read = free_call(CALL_READ, 1100);

	while (!try_call(&write))
		wait_for_power_up();
	while (!try_call(&read))
		wait_for_power_up();

	reconcile_dies();
	check_settings();
	if (!has_changed(GUARD))
		check_registers(MODE);
	forget_unsettled();
	clear_violations();
	trial.disturbed = false;
}

static void run_trial(const struct step *step, const struct resets *resets)
{
	bool quiet_before = one_in(16), quiet_after = one_in(16);
	struct step next;
	unsigned int i;

	prepare_step(step);
	check_settings();
	remember(MODE);
	remember(GUARD);
	trial = (struct trial) {};
	trial.reads_unchecked = family->is_flash && family->reads_go_unchecked();

	if (quiet_before)
		usleep(QUIET_US);
	arm_resets(resets);
	run_step(step);
	if (quiet_after)
		usleep(QUIET_US);

	for (i = 0; i < FOLLOW_UPS || (i < MAX_FOLLOW_UPS && faults_pending()); i++) {
		next = draw_short_step();
		run_step(&next);
	}

	/* A driver's timer can meet a fault even now, so take it that one has. */
	if (faults_pending()) {
		new_faults();
		disarm_resets();
		trial.last_fault_us = now_us();
		trial.disturbed = true;
	}
	recover();
}

/* Headers and checks are a small share of the bytes, so favour both ends. */
static __u32 draw_byte(__u32 bytes)
{
	switch (between(0, 2)) {
	case 0:
		return mostly_small(bytes);
	case 1:
		return bytes + 1 - mostly_small(bytes);
	default:
		return between(1, bytes);
	}
}

/*
 * The first trial meets the driver as earlier calls have left it. Then the step is run
 * undisturbed, to measure it, and each further trial takes its own share of the operations.
 */
static void run_round(unsigned int round, __u32 round_seed)
{
	struct resets resets;
	__u32 ops, bytes;
	struct step step;
	unsigned int i;

	/* The timing decides how much a trial draws, which must not shift the later ones. */
	srandom(round_seed);
	clear_notes();
	note(" round %u:", round);
	step = draw_step();
	draw_resets(&resets);
	resets.position = mostly_small(resets.by_byte ? 255 : 15);
	run_trial(&step, &resets);

	srandom(round_seed + 1);
	clear_notes();
	note(" round %u, rehearsal:", round);
	move_step(&step);
	ops = read_stats().ops;
	start_counting_bytes();
	run_step(&step);
	bytes = stop_counting_bytes();
	ops = read_stats().ops - ops;

	for (i = 0; ops && i < POSITIONS; i++) {
		srandom(round_seed + 2 + i);
		clear_notes();
		note(" round %u, trial %u:", round, i);
		move_step(&step);
		draw_resets(&resets);
		resets.position = 1 + (i * ops + between(0, ops - 1)) / POSITIONS;
		if (resets.by_byte)
			resets.position = draw_byte(bytes);
		run_trial(&step, &resets);
	}
}

void run_trials(unsigned int rounds)
{
	__u32 first_seed = random();
	bool proven = one_in(2);
	unsigned int round;
	struct call call;

	load_registers();
	remember(STORED);
	remember(STORED_PROTECTION);
	remember(SETTING);
	trial = (struct trial) {};

	/* An MRAM's first write may be read back, which can hide what later ones would do. */
	if (proven) {
		call = free_call(CALL_WRITE, 300);
		try_call(&call);
	}

	for (round = 0; round < rounds; round++) {
		run_round(round, first_seed + round * (POSITIONS + 2));
		if (replaying || board.size <= SMALL_SIZE)
			check_whole_array();
	}

	clear_notes();
	note(" any; a replay compares the array after each round");
	check_whole_array();
}
