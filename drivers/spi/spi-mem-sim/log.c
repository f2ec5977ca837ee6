// SPDX-License-Identifier: GPL-2.0
/* Bounded text logs, for the trace and the violations. */

#include <kunit/visibility.h>
#include <linux/kernel.h>
#include <linux/slab.h>

#include "log.h"

int sim_log_init(struct sim_log *log, unsigned int capacity)
{
	log->lines = kvmalloc_array(capacity, sizeof(*log->lines), GFP_KERNEL);
	log->capacity = capacity;
	log->count = 0;

	return log->lines ? 0 : -ENOMEM;
}

void sim_log_free(struct sim_log *log)
{
	kvfree(log->lines);
}

/* Add a line, over the oldest if the log is full, and return it to be filled. */
void *sim_log_next(struct sim_log *log)
{
	return log->lines[log->count++ & (log->capacity - 1)];
}

const char *sim_log_add(struct sim_log *log, const char *fmt, va_list args)
{
	char *line = sim_log_next(log);

	vsnprintf(line, SIM_LOG_LINE_LEN, fmt, args);

	return line;
}

/* Return the line @index places after the oldest one kept, or NULL. */
const char *sim_log_line(const struct sim_log *log, u64 index)
{
	u64 kept = min_t(u64, log->count, log->capacity);
	char *line;

	if (index >= kept)
		return NULL;

	line = log->lines[(log->count - kept + index) & (log->capacity - 1)];
	if (!line[0] && log->spell)
		log->spell(line);

	return line;
}
EXPORT_SYMBOL_IF_KUNIT(sim_log_line);
