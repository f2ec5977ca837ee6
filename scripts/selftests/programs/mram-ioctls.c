// SPDX-License-Identifier: GPL-2.0
/*
 * mram-ioctls DEVICE: check what the ioctls refuse, on a chip of at most 32 MiB
 * that starts with "123456789".
 * mram-ioctls unbound: check them on standard input, whose driver has gone.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <mtd/spi-mram.h>

#define COUNT(array)	(sizeof(array) / sizeof(*(array)))
#define CHECK_VALUE	0x6c40df5f0b497347ULL

#define EXPECT(...)	expect(__LINE__, __VA_ARGS__)
#define EXPECT_ON_FD(error, name, type, ...) \
	EXPECT(error, fd, SPI_MRAM_IOC_##name, &(struct spi_mram_##type) { __VA_ARGS__ })

/* With the access that each needs, beside root; -1 for none. */
static const struct {
	unsigned long cmd;
	int access;
} ioctls[] = {
	{ SPI_MRAM_IOC_INFO, -1 },
	{ SPI_MRAM_IOC_READ_REGISTER, -1 },
	{ SPI_MRAM_IOC_GET_SETTING, -1 },
	{ SPI_MRAM_IOC_CRC, O_RDONLY },
	{ SPI_MRAM_IOC_LINK_TEST, O_RDONLY },
	{ SPI_MRAM_IOC_SET_SETTING, O_WRONLY },
	{ SPI_MRAM_IOC_RESET, O_WRONLY },
	{ SPI_MRAM_IOC_TUNE, O_WRONLY },
	{ SPI_MRAM_IOC_OTP_OVERRIDE, O_WRONLY },
	{ SPI_MRAM_IOC_FACTORY_INIT, O_WRONLY },
};

static int failed;

static void expect(int line, int error, int fd, unsigned long cmd, void *arg)
{
	int got = ioctl(fd, cmd, arg) ? errno : 0;

	if (got != error) {
		warnx("line %d, ioctl %#lx: error %d, not %d", line, cmd, got, error);
		failed = 1;
	}
}

/* An argument that is large enough for any ioctl, and zero but for its flags. */
static void *with_flags(__u32 flags)
{
	static struct spi_mram_info arg;

	arg = (struct spi_mram_info) { .flags = flags };

	return &arg;
}

static void bad_arguments(int fd)
{
	unsigned int i;

	for (i = 0; i < COUNT(ioctls); i++) {
		EXPECT(EINVAL, fd, ioctls[i].cmd, with_flags(0x4000));
		EXPECT(EFAULT, fd, ioctls[i].cmd, NULL);
	}
	EXPECT(ENOTTY, fd, _IOWR('M', 0xe0, int), with_flags(0));
	EXPECT(EINVAL, fd, SPI_MRAM_IOC_INFO, &(struct spi_mram_info) { .reserved[3] = 1 });

	EXPECT_ON_FD(EINVAL, CRC, crc, .offset = 1, .length = ~0ULL);
	EXPECT_ON_FD(EINVAL, CRC, crc, .offset = 1ULL << 32, .length = 1);
	EXPECT_ON_FD(EINVAL, CRC, crc, .length = (32 << 20) + 1);
	EXPECT_ON_FD(EINVAL, CRC, crc, .flags = SPI_MRAM_CRC_PREFER_CHIP | SPI_MRAM_CRC_SOFTWARE);
	EXPECT_ON_FD(EINVAL, CRC, crc, .flags = SPI_MRAM_CRC_ANY_ORDER, .seed = 1);

	EXPECT_ON_FD(EINVAL, READ_REGISTER, register, .space = 4);
	EXPECT_ON_FD(EINVAL, READ_REGISTER, register, .space = SPI_MRAM_REG_STATUS, .address = 4);
	EXPECT_ON_FD(EINVAL, READ_REGISTER, register, .space = SPI_MRAM_REG_NONVOLATILE,
		     .address = 0x100);

	EXPECT_ON_FD(EOPNOTSUPP, SET_SETTING, setting, .id = 64);
	EXPECT_ON_FD(EINVAL, SET_SETTING, setting, .id = SPI_MRAM_SET_WRAP, .reserved = 1);
	EXPECT_ON_FD(ERANGE, SET_SETTING, setting,
		     .flags = SPI_MRAM_SETTING_PERSISTENT | SPI_MRAM_CONFIRM,
		     .id = SPI_MRAM_SET_WRAP, .value = 17);
	EXPECT_ON_FD(EINVAL, RESET, action, .arg = 3);
	EXPECT_ON_FD(EOPNOTSUPP, RESET, action, .arg = SPI_MRAM_RESET_PIN);
}

static void unconfirmed(int fd)
{
	EXPECT_ON_FD(EINVAL, SET_SETTING, setting,
		     .flags = SPI_MRAM_SETTING_PERSISTENT, .id = SPI_MRAM_SET_WRAP,
		     .value = 16);
	EXPECT_ON_FD(EINVAL, OTP_OVERRIDE, action, .arg = 1);
	EXPECT_ON_FD(EINVAL, FACTORY_INIT, action, .arg = 0);
}

static void comparison(int fd, __u64 expected, __u32 status)
{
	struct spi_mram_crc crc = {
		.flags = SPI_MRAM_CRC_COMPARE | SPI_MRAM_CRC_PREFER_CHIP,
		.length = 9,
		.expected = expected,
	};

	EXPECT(0, fd, SPI_MRAM_IOC_CRC, &crc);
	if (crc.status != status || crc.crc != CHECK_VALUE)
		errx(1, "comparing with %llx: status %#x, CRC %llx", expected, crc.status, crc.crc);
}

static void permissions(const char *path, int fd)
{
	int fds[] = { [O_RDONLY] = open(path, O_RDONLY), [O_WRONLY] = open(path, O_WRONLY) };
	unsigned int i;

	for (i = 0; i < COUNT(ioctls); i++)
		if (ioctls[i].access >= 0)
			EXPECT(EBADF, fds[!ioctls[i].access], ioctls[i].cmd, with_flags(0));

	if (setuid(65534))
		err(2, "setuid");
	if (open(path, O_RDONLY) >= 0)
		errx(1, "anybody can open %s", path);

	for (i = 0; i < COUNT(ioctls); i++)
		if (ioctls[i].access >= 0)
			EXPECT(EPERM, fd, ioctls[i].cmd, with_flags(0));
	EXPECT(0, fd, SPI_MRAM_IOC_INFO, with_flags(0));
}

int main(int argc, char **argv)
{
	int fd = STDIN_FILENO;

	if (argc != 2)
		errx(2, "usage: mram-ioctls DEVICE|unbound");

	if (!strcmp(argv[1], "unbound")) {
		EXPECT(ENODEV, fd, SPI_MRAM_IOC_INFO, with_flags(0));
		EXPECT_ON_FD(ENODEV, CRC, crc, .length = 1);
		EXPECT_ON_FD(ENODEV, RESET, action, .arg = 0);
		return failed;
	}

	fd = open(argv[1], O_RDWR);
	if (fd < 0)
		err(2, "%s", argv[1]);

	bad_arguments(fd);
	unconfirmed(fd);
	comparison(fd, CHECK_VALUE, 0);
	comparison(fd, CHECK_VALUE + 1, SPI_MRAM_CRC_MISMATCH);
	permissions(argv[1], fd);

	return failed;
}
