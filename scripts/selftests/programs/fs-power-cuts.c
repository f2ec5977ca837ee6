// SPDX-License-Identifier: GPL-2.0
/*
 * fs-power-cuts jffs2|ubifs MTD COUNT SEED
 *
 * Replace files on a fresh file system until the power goes at a random byte on the
 * bus, and start the board again. It has to mount, with each file in the version that
 * was last synced, or in the one that was on its way. For UBIFS, the MTD device has
 * to be formatted, with a volume "data". $AFTER_POWER_CYCLE is run before each mount
 * that follows a cut.
 *
 * UBIFS is cut anywhere. JFFS2 is cut only while it writes a file's data, and never while
 * it creates, renames or unlinks one; see write_data().
 */

#include <mtd/ubi-user.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "rig.h"

#define MOUNT_POINT	"/tmp/cut"
#define COUNTDOWN	CHIP "faults/power_cut_byte"
#define FILES		6
#define MAX_LEN		6000

static struct version {
	size_t len;
	__u8 bytes[MAX_LEN];
} synced[FILES], pending;

static int pending_file, mtd_number;
static long bytes_left;
static bool ubi;

static void attach(void)
{
	struct ubi_attach_req request = { .mtd_num = mtd_number };
	int fd = ubi ? open("/dev/ubi_ctrl", O_RDONLY) : -1;
	char source[16];

	require(!ubi || !ioctl(fd, UBI_IOCATT, &request), "UBI refuses it");
	close(fd);

	sprintf(source, "mtd%d", mtd_number);
	require(!mount(ubi ? "ubi0:data" : source, MOUNT_POINT, ubi ? "ubifs" : "jffs2", 0, NULL),
		"it does not mount");
}

static void detach(void)
{
	int fd = ubi ? open("/dev/ubi_ctrl", O_RDONLY) : -1, number = 0;

	require(!umount(MOUNT_POINT) && (!ubi || !ioctl(fd, UBI_IOCDET, &number)), "it stays busy");
	close(fd);
}

static const char *path_of(int file)
{
	static char path[64];

	sprintf(path, MOUNT_POINT "/%d", file);

	return path;
}

static bool sync_and_close(int fd, bool good)
{
	good = good && !fsync(fd);
	close(fd);

	return good;
}

/* Stop counting bytes, and return whether the power is still on. */
static bool hold_cut(void)
{
	int fd = open("/dev/mtd0", O_RDONLY);
	char byte;
	bool on;

	bytes_left = atol(get(COUNTDOWN));
	put(COUNTDOWN, "0");
	on = read(fd, &byte, 1) == 1;
	close(fd);

	return on;
}

/*
 * Here the host outlives the cut. If JFFS2 then fails to write a name and cannot make
 * room to try again, it unlocks alloc_sem twice. So its cuts come only while it writes
 * data, which includes collecting garbage and erasing.
 */
static bool write_data(int fd)
{
	bool good;

	if (!ubi)
		put(COUNTDOWN, "%ld", bytes_left);
	good = sync_and_close(fd, write(fd, pending.bytes, pending.len) == (ssize_t)pending.len);

	return (ubi || hold_cut()) && good;
}

static bool replace_file(void)
{
	int fd;

	unlink(MOUNT_POINT "/new");
	fd = open(MOUNT_POINT "/new", O_WRONLY | O_CREAT | O_EXCL, 0600);

	pending_file = random() % FILES;
	pending.len = 1 + random() % MAX_LEN;
	randomise(pending.bytes, pending.len);

	if (!write_data(fd) || rename(MOUNT_POINT "/new", path_of(pending_file)) ||
	    !sync_and_close(open(MOUNT_POINT, O_RDONLY), true))
		return false;
	synced[pending_file] = pending;

	return true;
}

static bool same(const struct version *a, const struct version *b)
{
	return a->len == b->len && !memcmp(a->bytes, b->bytes, a->len);
}

static void check_files(void)
{
	static struct version found;
	int file, fd;

	for (file = 0; file < FILES; file++) {
		fd = open(path_of(file), O_RDONLY);
		found.len = fd < 0 && errno == ENOENT ? 0 : read(fd, found.bytes, MAX_LEN);
		close(fd);

		require(same(&found, &synced[file]) ||
			(file == pending_file && same(&found, &pending)),
			"file %d is in no version that it was given", file);
		synced[file] = found;
	}
}

/* A partition that was added at run time goes with the driver. */
static void power_cycle(const char *again)
{
	put(CHIP "power_cycle", "1");
	require(!again || !system(again), "cannot run %s", again);
}

int main(int argc, char **argv)
{
	int count, cut;

	if (argc != 5)
		errx(2, "usage: fs-power-cuts jffs2|ubifs MTD COUNT SEED");
	ubi = !strcmp(argv[1], "ubifs");
	mtd_number = atoi(argv[2]);
	count = atoi(argv[3]);
	use_seed(argv[4]);

	mkdir(MOUNT_POINT, 0700);
	put(CHIP "boot_rom", "1");
	attach();

	for (cut = 1; cut <= count; cut++) {
		sprintf(context, "cut %d", cut);
		bytes_left = 1 + random() % 40000;
		if (ubi)
			put(COUNTDOWN, "%ld", bytes_left);
		while (replace_file())
			;
		require(!hold_cut(), "a file failed with power on");

		detach();
		power_cycle(getenv("AFTER_POWER_CYCLE"));
		attach();
		check_files();
	}
	detach();

	return 0;
}
