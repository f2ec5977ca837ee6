// SPDX-License-Identifier: GPL-2.0
/* Finding chips and their partitions through sysfs, and talking to them. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "mramctl.h"

#define MRAM_DIRS	"/sys/class/misc/mram[0-9]*"
#define MTD_DIRS	"/sys/class/mtd/mtd*[0-9]"

static int open_in(const char *dir, const char *name, int flags)
{
	char path[2 * PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", dir, name);

	return open(path, flags);
}

static bool read_text(const char *dir, const char *name, char *text, size_t size)
{
	int fd = open_in(dir, name, O_RDONLY), error;
	ssize_t len;

	if (fd < 0)
		return false;

	len = read(fd, text, size - 1);
	error = errno;
	close(fd);
	errno = error;
	if (len < 0)
		return false;

	text[len && text[len - 1] == '\n' ? len - 1 : len] = '\0';

	return true;
}

static __u64 read_number(const char *dir, const char *name)
{
	char text[32];
	__u64 value;

	return read_text(dir, name, text, sizeof(text)) && parse_number(text, &value) ? value : 0;
}

static int by_version(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

/* Resolve match number @index of @pattern into @path, if there are so many. */
static bool nth_match(const char *pattern, unsigned int index, char *path)
{
	glob_t found;
	bool ok;

	if (glob(pattern, GLOB_NOSORT, NULL, &found))
		return false;

	qsort(found.gl_pathv, found.gl_pathc, sizeof(char *), by_version);
	ok = index < found.gl_pathc && realpath(found.gl_pathv[index], path);
	globfree(&found);

	return ok;
}

/*
 * Climb from the sysfs folder of an MTD or mram device to that of its chip,
 * adding up the offsets of partitions on the way.
 */
static bool locate(struct target *target, const char *dir)
{
	char pattern[PATH_MAX + 32], misc[PATH_MAX], *slash;

	target->start = 0;
	target->size = read_number(dir, "size");
	snprintf(target->sysfs, sizeof(target->sysfs), "%s", dir);

	while ((slash = strrchr(target->sysfs, '/')) && slash != target->sysfs) {
		snprintf(pattern, sizeof(pattern), "%s/misc/mram[0-9]*", target->sysfs);
		if (nth_match(pattern, 0, misc)) {
			snprintf(target->node, sizeof(target->node), "/dev%s", strrchr(misc, '/'));
			return true;
		}
		target->start += read_number(target->sysfs, "offset");
		*slash = '\0';
	}

	return false;
}

/* Whether an argument is meant as DEVICE. */
bool names_device(const char *word)
{
	char path[PATH_MAX];

	if (!strncmp(word, "mtd:", 4))
		return true;
	if (strchr(word, '/') && realpath(word, path))
		word = path;

	return !strncmp(word, "/dev/mram", 9) || !strncmp(word, "/dev/mtd", 8);
}

static void find_by_label(const char *label, char *dir)
{
	char path[PATH_MAX], text[MAX_TEXT];
	unsigned int i, matches = 0;

	for (i = 0; nth_match(MTD_DIRS, i, path); i++)
		if (read_text(path, "name", text, sizeof(text)) && !strcmp(text, label) &&
		    !matches++)
			memcpy(dir, path, sizeof(path));

	if (!matches)
		die("no MTD device is called \"%s\"; see mramctl list", label);
	if (matches > 1)
		die("%u MTD devices are called \"%s\"; give one as /dev/mtdN", matches, label);
}

static void find_by_node(const char *node, char *dir)
{
	char link[64];
	struct stat st;
	size_t len;

	if (stat(node, &st))
		die_errno("cannot find %s", node);

	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u", major(st.st_rdev), minor(st.st_rdev));
	if (!S_ISCHR(st.st_mode) || !realpath(link, dir))
		die("%s is not /dev/mramN or /dev/mtdN", node);

	/* mtdNro stands beside mtdN. */
	len = strlen(dir);
	if (!strcmp(dir + len - 2, "ro"))
		dir[len - 2] = '\0';
}

static void find_only_chip(char *dir)
{
	if (nth_match(MRAM_DIRS, 1, dir))
		die("there are several chips, so name one; see mramctl list");
	if (!nth_match(MRAM_DIRS, 0, dir))
		die("there is no chip; check that spi-mram is loaded, and see dmesg");
}

static void open_node(struct target *target, bool writable)
{
	target->fd = open(target->node, writable ? O_RDWR : O_RDONLY);
	if (target->fd < 0)
		die_errno("cannot open %s", target->node);

	memset(&target->info, 0, sizeof(target->info));
	target_ioctl(target, SPI_MRAM_IOC_INFO, &target->info, "describe the chip");
	if (!target->size)
		target->size = target->info.size;
}

/* Open DEVICE, or the only chip if @name is NULL. */
void target_open(struct target *target, const char *name, bool writable)
{
	char dir[PATH_MAX];

	if (!name)
		find_only_chip(dir);
	else if (!strncmp(name, "mtd:", 4))
		find_by_label(name + 4, dir);
	else
		find_by_node(name, dir);

	if (!locate(target, dir))
		die("%s is not on a chip that spi-mram drives; see mramctl list", name);
	open_node(target, writable);
}

/* Open each chip in turn, with *@index from 0. */
bool target_next(struct target *target, unsigned int *index)
{
	char dir[PATH_MAX];

	if (*index)
		close(target->fd);
	if (!nth_match(MRAM_DIRS, (*index)++, dir) || !locate(target, dir))
		return false;
	open_node(target, false);

	return true;
}

/* Describe each of a chip's MTD devices in turn, in buffers of MAX_TEXT bytes. */
bool target_next_mtd(const struct target *target, unsigned int *index, char *node, char *label,
		     struct range *range)
{
	static struct target owner;
	char dir[PATH_MAX];

	while (nth_match(MTD_DIRS, (*index)++, dir)) {
		if (!locate(&owner, dir) || strcmp(owner.node, target->node) ||
		    !read_text(dir, "name", label, MAX_TEXT))
			continue;

		snprintf(node, MAX_TEXT, "/dev%s", strrchr(dir, '/'));
		*range = (struct range) { owner.start, owner.size };
		return true;
	}

	return false;
}

/*
 * Open an MTD device that holds all of a range, and set *@start to where it starts in
 * the target. On failure return -1; errno is ENODEV if there is none.
 */
int target_open_mtd(const struct target *target, struct range range, int flags, __s64 *start)
{
	__u64 first = target->start + range.offset;
	char node[MAX_TEXT], label[MAX_TEXT];
	unsigned int index = 0;
	char best[MAX_TEXT] = "";
	__u64 best_length = ~0ULL;
	struct range found;

	/* The smallest, so as not to get round a read-only partition through the whole chip. */
	while (target_next_mtd(target, &index, node, label, &found)) {
		if (first < found.offset || first + range.length > found.offset + found.length ||
		    found.length >= best_length)
			continue;

		*start = found.offset - target->start;
		best_length = found.length;
		memcpy(best, node, sizeof(best));
	}
	errno = ENODEV;

	return *best ? open(best, flags) : -1;
}

/* Run an ioctl, or die saying that we cannot do @what. */
void target_ioctl(struct target *target, unsigned long cmd, void *arg, const char *what)
{
	if (!ioctl(target->fd, cmd, arg))
		return;

	if (errno == EIO || errno == ETIMEDOUT)
		die_errno("cannot %s (see dmesg)", what);
	die_errno("cannot %s", what);
}

/* Read one of the driver's sysfs files. Return false if this chip lacks it. */
bool attr_read(const struct target *target, const char *name, char *text, size_t size)
{
	char file[MAX_TEXT];

	snprintf(file, sizeof(file), "spi-mram/%s", name);
	if (read_text(target->sysfs, file, text, size))
		return true;
	if (errno != ENOENT)
		die_errno("cannot read %s/%s", target->sysfs, file);

	return false;
}

/* Write one. On failure, errno says why. */
bool attr_write(const struct target *target, const char *name, const char *text)
{
	char file[MAX_TEXT];
	int fd, error;

	snprintf(file, sizeof(file), "spi-mram/%s", name);
	fd = open_in(target->sysfs, file, O_WRONLY);
	if (fd < 0)
		return false;

	error = write(fd, text, strlen(text)) < 0 ? errno : 0;
	close(fd);
	errno = error;

	return !error;
}
