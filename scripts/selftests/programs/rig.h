/* SPDX-License-Identifier: GPL-2.0 */
/* For the test programs that run in the VM, against board 0 of the emulator. */
#ifndef SELFTESTS_RIG_H
#define SELFTESTS_RIG_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CHIP		"/sys/kernel/debug/spi-mem-sim/0/"
#define DEVICE		"/sys/bus/spi/devices/spi0.0/"
#define COUNT(array)	(sizeof(array) / sizeof(*(array)))

/* A program of several files has one copy of each such variable. */
#define PER_PROGRAM	__attribute__((common))

/* What a failure is reported with, beside the seed */
PER_PROGRAM char context[128];
PER_PROGRAM unsigned long seed;

PER_PROGRAM int array_fd;

#define require(condition, fmt, ...) do {						\
	if (!(condition))								\
		errx(1, "seed %lu, %s: " fmt " (errno %d)", seed, context, ##__VA_ARGS__, errno); \
} while (0)

static inline void use_seed(const char *text)
{
	seed = strtoul(text, NULL, 0);
	srandom(seed);
}

static inline void randomise(__u8 *bytes, size_t len)
{
	__u32 state = random();

	while (len--) {
		state = state * 1664525 + 1013904223;
		*bytes++ = state >> 24;
	}
}

/* Write a line to a file. Return whether that worked. */
static inline bool try_put(const char *path, const char *fmt, ...)
{
	int fd = open(path, O_WRONLY), len;
	char text[256];
	va_list args;
	bool done;

	va_start(args, fmt);
	len = vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	done = fd >= 0 && write(fd, text, len) == len;
	if (fd >= 0)
		close(fd);

	return done;
}

#define put(...)	require(try_put(__VA_ARGS__), "cannot write %s", #__VA_ARGS__)

/* Return a file's text, which lasts until the next call. */
static inline char *get(const char *path)
{
	static char text[4096];
	int fd = open(path, O_RDONLY);
	ssize_t len = read(fd, text, sizeof(text) - 1);

	require(len >= 0, "cannot read %s", path);
	text[len] = '\0';
	close(fd);

	return text;
}

/* Read or write the chip's array, behind the driver's back. */
static inline void access_array(void *bytes, size_t len, off_t offset, bool writing)
{
	ssize_t done;

	if (!array_fd)
		array_fd = open(CHIP "array", O_RDWR);
	done = writing ? pwrite(array_fd, bytes, len, offset) : pread(array_fd, bytes, len, offset);
	require(done == (ssize_t)len, "cannot reach the array");
}

/* Call this before the board is deleted, if another is to follow. */
static inline void close_array(void)
{
	if (array_fd)
		close(array_fd);
	array_fd = 0;
}

static inline int open_mtd(struct mtd_info_user *info)
{
	int fd = open("/dev/mtd0", O_RDWR);

	require(fd >= 0 && !ioctl(fd, MEMGETINFO, info), "there is no /dev/mtd0");

	return fd;
}

static inline bool on_range(int fd, unsigned long request, __u32 start, __u32 length)
{
	struct erase_info_user range = { start, length };

	return !ioctl(fd, request, &range);
}

#endif /* SELFTESTS_RIG_H */
