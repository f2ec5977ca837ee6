// SPDX-License-Identifier: GPL-2.0
/* A thread that reads during an erase, so that resets also meet a suspended one. */

#include <pthread.h>
#include <stdatomic.h>

#include "sweep.h"

#define READ_LEN	40
#define PAUSE_US	400
/* Few enough not to hold the erase up for long */
#define MAX_READS	4

static struct reader {
	pthread_t thread;
	atomic_bool stop;
	__u32 start;
	unsigned int reads, failures;
	int error;
	size_t wrong_tail;
} reader;

static void *read_meanwhile(void *unused)
{
	__u8 found[READ_LEN];

	for (usleep(PAUSE_US); !reader.stop && reader.reads < MAX_READS; usleep(PAUSE_US)) {
		reader.reads++;
		if (pread(board.mtd, found, READ_LEN, reader.start) != READ_LEN) {
			reader.error = errno;
			reader.failures++;
			continue;
		}

		while (memcmp(found, shadow + reader.start, READ_LEN - reader.wrong_tail))
			reader.wrong_tail++;
	}

	return unused;
}

/* It reads half the chip away from @erased. */
void start_reader(struct range erased)
{
	reader = (struct reader) { .start = (erased.start + board.size / 2) % board.size };
	errno = pthread_create(&reader.thread, NULL, read_meanwhile, NULL);
	require(!errno, "cannot start a thread");
}

void stop_reader(struct outcome *outcome)
{
	int erase_errno = errno;

	reader.stop = true;
	pthread_join(reader.thread, NULL);

	note("+%ureads", reader.reads);
	totals.calls += reader.reads;
	totals.failed_calls += reader.failures;
	outcome->reader_error = reader.error;
	outcome->wrong_tail = reader.wrong_tail;
	if (reader.wrong_tail)
		snprintf(outcome->wrong, sizeof(outcome->wrong),
			 "a read during an erase gave wrong data");
	errno = erase_errno;
}
