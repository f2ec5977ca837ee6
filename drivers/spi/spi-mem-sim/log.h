/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SPI_MEM_SIM_LOG_H
#define SPI_MEM_SIM_LOG_H

#include <linux/stdarg.h>
#include <linux/types.h>

#define SIM_LOG_LINE_LEN	128

/**
 * struct sim_log - the most recent lines of a text log
 * @lines: a ring of @capacity lines
 * @capacity: a power of two
 * @count: lines added since the log was cleared, overwritten ones included
 * @spell: turns a line that starts with a zero byte into text, when it is first read
 */
struct sim_log {
	char (*lines)[SIM_LOG_LINE_LEN];
	unsigned int capacity;
	u64 count;
	void (*spell)(char *line);
};

int sim_log_init(struct sim_log *log, unsigned int capacity);
void sim_log_free(struct sim_log *log);
void *sim_log_next(struct sim_log *log);
__printf(2, 0)
const char *sim_log_add(struct sim_log *log, const char *fmt, va_list args);
const char *sim_log_line(const struct sim_log *log, u64 index);

#endif /* SPI_MEM_SIM_LOG_H */
