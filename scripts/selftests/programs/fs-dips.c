// SPDX-License-Identifier: GPL-2.0
/*
 * fs-dips FOLDER MIRROR COUNT SEED
 *
 * Replace, extend, remove and read files in FOLDER, whose file system is on chip 0, until the
 * chip's supply has dipped COUNT times: while it is idle, between operations, and within them.
 * No call may fail. MIRROR, on another file system, gets the same changes, to compare with later.
 */

#include <limits.h>

#include "rig.h"

#define FILES		8
#define MAX_LEN		9000

static const char *folders[2];
static __u8 contents[FILES][MAX_LEN];
static size_t lengths[FILES];

static const char *path_of(const char *folder, int file)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%d", folder, file);

	return path;
}

/* Give a file new bytes from @from on, and its new length. */
static void write_file(int file, size_t from)
{
	size_t len = 1 + random() % (MAX_LEN - from);
	unsigned int i;
	int fd;

	randomise(contents[file] + from, len);
	lengths[file] = from + len;

	for (i = 0; i < COUNT(folders); i++) {
		fd = open(path_of(folders[i], file), O_WRONLY | O_CREAT, 0600);
		require(fd >= 0 && !ftruncate(fd, from), "cannot open file %d", file);
		require(pwrite(fd, contents[file] + from, len, from) == (ssize_t)len &&
			!fsync(fd) && !close(fd), "cannot write file %d", file);
	}
}

static void remove_file(int file)
{
	unsigned int i;

	for (i = 0; i < COUNT(folders); i++)
		require(!unlink(path_of(folders[i], file)), "cannot remove file %d", file);
	lengths[file] = 0;
}

/* Read from the chip, not from the page cache. */
static void read_file(int file)
{
	int fd = open(path_of(folders[0], file), O_RDONLY);
	__u8 got[MAX_LEN];

	require(fd >= 0 && !posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED), "file %d is lost", file);
	require(read(fd, got, MAX_LEN) == (ssize_t)lengths[file] &&
		!memcmp(got, contents[file], lengths[file]), "file %d has changed", file);
	close(fd);
}

static void use_a_file(void)
{
	int file = random() % FILES, choice = random() % 8;

	if (!lengths[file] || choice < 3)
		write_file(file, 0);
	else if (choice < 5)
		write_file(file, random() % lengths[file]);
	else if (choice < 7)
		read_file(file);
	else
		remove_file(file);
}

static void dip_while_idle(void)
{
	put(CHIP "power_cycle", "chip");
	write_file(random() % FILES, 0);
}

/* Work until the fault of that name has counted down from a number up to @most. */
static void dip_while_busy(const char *fault, long most)
{
	put(fault, "%ld", 1 + random() % most);
	while (atoi(get(fault)))
		use_a_file();
}

int main(int argc, char **argv)
{
	long dip, dips;

	if (argc != 5)
		errx(2, "usage: fs-dips FOLDER MIRROR COUNT SEED");
	folders[0] = argv[1];
	folders[1] = argv[2];
	dips = strtol(argv[3], NULL, 0);
	use_seed(argv[4]);

	for (dip = 0; dip < dips; dip++) {
		snprintf(context, sizeof(context), "dip %ld", dip);

		/* The host may go on at once, or be held up until the chip is back. */
		put(CHIP "faults/brown_out_us", "%d", random() % 2 ? 2000 : 0);
		if (dip % 3 == 0)
			dip_while_idle();
		else if (dip % 3 == 1)
			dip_while_busy(CHIP "faults/brown_out_op", 60);
		else
			dip_while_busy(CHIP "faults/brown_out_byte", MAX_LEN);
	}

	return 0;
}
