// SPDX-License-Identifier: GPL-2.0
/*
 * fuzz ioctl|sysfs root|read-only|write-only|powerless COUNT SEED
 *
 * Throw random arguments at chip 0: as root; through descriptors that are open only
 * for reading, or only for writing; or with no capabilities. The caller sees to it
 * that nothing has changed which should not have.
 */

#include <glob.h>
#include <linux/capability.h>
#include <mtd/spi-mram.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "rig.h"

#define PAGE		4096
#define IOCTL_32	54

static const unsigned long mram_requests[] = {
	SPI_MRAM_IOC_INFO, SPI_MRAM_IOC_CRC, SPI_MRAM_IOC_READ_REGISTER, SPI_MRAM_IOC_GET_SETTING,
	SPI_MRAM_IOC_SET_SETTING, SPI_MRAM_IOC_RESET, SPI_MRAM_IOC_TUNE, SPI_MRAM_IOC_OTP_OVERRIDE,
	SPI_MRAM_IOC_FACTORY_INIT, SPI_MRAM_IOC_LINK_TEST,
};

static const unsigned long mtd_requests[] = {
	MEMGETINFO, MEMERASE, MEMERASE64, MEMLOCK, MEMUNLOCK, MEMISLOCKED, OTPSELECT,
	OTPGETREGIONCOUNT, OTPGETREGIONINFO, OTPLOCK, OTPERASE,
};

static __u32 size;

/* Mostly zeros and small numbers, so that the checks at the door are often passed. */
static __u32 random_word(void)
{
	switch (random() % 16) {
	case 0:
		return random() << 1 ^ random();
	case 1:
		return -(random() % 3);
	case 2:
		return size - 1 + random() % 3;
	case 3:
	case 4:
		return 1U << random() % 32;
	case 5 ... 8:
		return random() % 18;
	default:
		return 0;
	}
}

/* As a 32-bit program would. */
static int ioctl_32(int fd, unsigned long request, void *arg)
{
	int ret = -ENOTTY;

#ifdef __x86_64__
	asm volatile("int $0x80" : "=a" (ret) : "a" (IOCTL_32), "b" (fd), "c" (request), "d" (arg) :
		     "r8", "r9", "r10", "r11", "memory");
#endif
	errno = -ret;

	return ret < 0 ? -1 : ret;
}

static void fuzz_ioctls(int mtd, int mram, bool may_read, int count)
{
	char *page = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE,
			  MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT, -1, 0);
	unsigned int taken = 0, i;
	unsigned long request;
	bool to_mram;
	char *arg;
	int ret;

	require(page != MAP_FAILED && !mprotect(page + PAGE, PAGE, PROT_NONE), "no memory");

	while (count--) {
		to_mram = mram >= 0 && random() % 3;
		request = to_mram ? mram_requests[random() % COUNT(mram_requests)] :
				    mtd_requests[random() % COUNT(mtd_requests)];
		if (random() % 16 == 0)
			request ^= 1UL << (8 + random() % 24);

		memset(page, 0, 256);
		for (i = 0; i < 8 && random() % 8; i++)
			((__u32 *)page)[i] = random_word();
		arg = random() % 16 ? page : random() % 2 ? page + PAGE - random() % 16 : NULL;

		sprintf(context, "request %#lx", request);
		ret = random() % 4 ? ioctl(to_mram ? mram : mtd, request, arg) :
				     ioctl_32(to_mram ? mram : mtd, request, arg);
		require(ret >= 0 || (errno != EIO && errno != ETIMEDOUT && errno < 256),
			"it got through to a fault");
		require(ret < 0 || may_read ||
			(request != SPI_MRAM_IOC_CRC && request != SPI_MRAM_IOC_LINK_TEST),
			"it told of the contents");
		taken += ret >= 0;
	}
	require(taken, "nothing at all was accepted");
}

static void fuzz_sysfs(int count)
{
	static const char *const words[] = {
		"", " ", "\n", "-", "0x", "on", "none", "wp", "lock-down", "permanent", "hold",
		"reset", "25", "50", "100", "0123456789abcdef", "99999999999999999999", "%s",
	};
	char text[200];
	int len, parts;
	glob_t files;

	require(!glob(DEVICE "spi-[mn][ro]*/*", 0, NULL, &files), "there are no files");

	while (count--) {
		const char *path = files.gl_pathv[random() % files.gl_pathc];

		for (len = 0, parts = 1 + random() % 8 / 3; parts; parts--) {
			if (random() % 2)
				len += sprintf(text + len, "%s", words[random() % COUNT(words)]);
			else
				len += sprintf(text + len, "%#x", random_word());
			if (parts > 1)
				text[len++] = random() % 4 ? ' ' : random();
		}

		snprintf(context, sizeof(context), "%s", path);
		require(try_put(path, "%s", text) || (errno != EIO && errno != ETIMEDOUT),
			"\"%s\" got through to a fault", text);
		if (random() % 4 == 0)
			get(path);
	}
}

int main(int argc, char **argv)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3, 0 };
	struct __user_cap_data_struct none[2] = {};
	int mode = O_RDWR, mtd, mram;
	bool powerless;

	if (argc != 5)
		errx(2, "usage: fuzz ioctl|sysfs root|read-only|write-only|powerless COUNT SEED");
	use_seed(argv[4]);
	size = atoi(get(CHIP "size"));

	powerless = !strcmp(argv[2], "powerless");
	if (!strcmp(argv[2], "read-only"))
		mode = O_RDONLY;
	if (!strcmp(argv[2], "write-only"))
		mode = O_WRONLY;

	/* MTD itself goes by the descriptor alone. */
	mtd = open("/dev/mtd0", powerless ? O_RDONLY : mode);
	mram = open("/dev/mram0", mode);
	require(mtd >= 0, "there is no /dev/mtd0");
	require(!powerless || !syscall(SYS_capset, &header, none), "cannot drop the capabilities");

	if (!strcmp(argv[1], "ioctl"))
		fuzz_ioctls(mtd, mram, !powerless && mode != O_WRONLY, atoi(argv[3]));
	else
		fuzz_sysfs(atoi(argv[3]));

	return 0;
}
