// SPDX-License-Identifier: GPL-2.0
/*
 * update-file pwrite|mmap FILE COUNT
 *
 * Overwrite the first 64 bytes of FILE with random ones and sync them, COUNT times.
 */

#include <sys/mman.h>

#include "rig.h"

#define LENGTH	64

static void update_by_pwrite(int fd)
{
	__u8 data[LENGTH];

	/* UBIFS keeps a file's time in seconds, and saves a write while that stays. */
	usleep(1020000);

	randomise(data, LENGTH);
	if (pwrite(fd, data, LENGTH, 0) != LENGTH || fsync(fd))
		err(1, "pwrite");
}

static void update_by_mmap(int fd)
{
	__u8 *data = mmap(NULL, LENGTH, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (data == MAP_FAILED)
		err(1, "mmap");
	randomise(data, LENGTH);
	if (msync(data, LENGTH, MS_SYNC))
		err(1, "msync");
	munmap(data, LENGTH);
}

int main(int argc, char **argv)
{
	int fd, count;

	if (argc != 4)
		errx(2, "usage: update-file pwrite|mmap FILE COUNT");
	fd = open(argv[2], O_RDWR);
	if (fd < 0)
		err(1, "%s", argv[2]);

	for (count = atoi(argv[3]); count > 0; count--) {
		if (!strcmp(argv[1], "mmap"))
			update_by_mmap(fd);
		else
			update_by_pwrite(fd);
	}

	return 0;
}
