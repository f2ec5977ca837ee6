// SPDX-License-Identifier: GPL-2.0
/*
 * mtd-random-io DEVICE ARRAY SEED COUNT [START]
 *
 * Read, write and erase DEVICE at random, and compare it with a plain byte
 * array. ARRAY is the emulated chip's raw contents, compared at the end so that
 * errors in the driver's reads and writes cannot cancel out; a partition is at
 * START in it. On a device that needs erasing, writes only clear bits and erases
 * cover whole blocks.
 */

#include <err.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define DIE_SIZE	(8 << 20)
#define MAX_LEN_BITS	17

static unsigned long seed;
static __u8 *model, *buffer;
static size_t size, block = 1;
static off_t array_start;
static int mtd;

/* Lengths of every magnitude are equally likely. */
static size_t random_len(void)
{
	return 1 + random() % (1 << random() % (MAX_LEN_BITS + 1)) % size;
}

/* Half of the requests are at or across an end of the array, a die or a block. */
static size_t random_offset(size_t len)
{
	size_t step = size < DIE_SIZE ? size : DIE_SIZE;
	long offset;

	switch (random() % 4) {
	case 0:
		offset = random() % (size / step + 1) * step - random() % (len + 1);
		break;
	case 1:
		offset = random() % (size / 4096) * 4096;
		break;
	default:
		offset = random() % size;
	}

	if (offset < 0)
		return 0;

	return offset + len > size ? size - len : (size_t)offset;
}

static void compare(const char *what, size_t offset, size_t len)
{
	size_t i = 0;

	if (!memcmp(buffer, model + offset, len))
		return;

	while (buffer[i] == model[offset + i])
		i++;
	errx(1, "seed %lu: %s of %zu bytes at %#zx: %#zx is %02x, not %02x",
	     seed, what, len, offset, offset + i, buffer[i], model[offset + i]);
}

static void test_read(size_t offset, size_t len)
{
	if (pread(mtd, buffer, len, offset) != (ssize_t)len)
		err(1, "seed %lu: read of %zu bytes at %#zx", seed, len, offset);
	compare("read", offset, len);
}

static void test_write(size_t offset, size_t len)
{
	__u32 state = random();
	size_t i;

	for (i = 0; i < len; i++) {
		state = state * 1664525 + 1013904223;
		model[offset + i] = state >> 24 & (block > 1 ? model[offset + i] : 0xff);
	}

	if (pwrite(mtd, model + offset, len, offset) != (ssize_t)len)
		err(1, "seed %lu: write of %zu bytes at %#zx", seed, len, offset);
}

static void test_erase(size_t offset, size_t len)
{
	struct erase_info_user erase = { .start = offset, .length = len };

	memset(model + offset, 0xff, len);
	if (ioctl(mtd, MEMERASE, &erase))
		err(1, "seed %lu: erase of %zu bytes at %#zx", seed, len, offset);
}

static void read_array(const char *path, __u8 *to)
{
	int fd = open(path, O_RDONLY);

	if (fd < 0 || pread(fd, to, size, array_start) != (ssize_t)size)
		err(2, "%s", path);
	close(fd);
}

int main(int argc, char **argv)
{
	size_t offset = 0, len = 1, start, end;
	struct mtd_info_user info;
	long count;

	if (argc != 5 && argc != 6)
		errx(2, "usage: mtd-random-io DEVICE ARRAY SEED COUNT [START]");
	if (argc == 6)
		array_start = strtoul(argv[5], NULL, 0);

	mtd = open(argv[1], O_RDWR);
	if (mtd < 0 || ioctl(mtd, MEMGETINFO, &info))
		err(2, "%s", argv[1]);

	size = info.size;
	if (!(info.flags & MTD_NO_ERASE))
		block = info.erasesize;
	model = malloc(size);
	buffer = malloc(size);
	if (!model || !buffer)
		err(2, "malloc");
	read_array(argv[2], model);

	seed = strtoul(argv[3], NULL, 0);
	srandom(seed);

	for (count = strtol(argv[4], NULL, 0); count > 0; count--) {
		len = random_len();
		offset = random_offset(len);

		switch (random() % 4) {
		case 0:
			test_read(offset, len);
			continue;
		case 1:
			offset -= offset % block;
			len = (len + block - 1) / block * block;
			test_erase(offset, len);
			break;
		default:
			test_write(offset, len);
		}

		/* Read back with some neighbours, so that the edges differ. */
		start = offset - random() % 4;
		end = offset + len + random() % 4;
		if (start <= offset && end <= size)
			test_read(start, end - start);
	}

	read_array(argv[2], buffer);
	compare("the raw array", 0, size);

	return 0;
}
