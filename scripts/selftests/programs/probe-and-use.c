// SPDX-License-Identifier: GPL-2.0
/*
 * probe-and-use SEED blank|start|ends DEVICE [VIOLATION]
 *
 * Put noise in no part of chip 0, at its start or at both ends, and declare it
 * as DEVICE. If a driver binds, read, write and erase at random, and remove it.
 * The whole array is compared with a plain copy after each stage. If none binds,
 * print the errors and warnings that were logged for the device.
 *
 * A driver may garble commands while it tries modes, so violations count only
 * once it has met data at both ends; and never those of the kind VIOLATION.
 * The exit status is 1 for wrong data or a failed call, or one of those below.
 */

#include <endian.h>
#include <syslog.h>

#include "rig.h"

#define EXIT_REFUSED	3	/* no driver bound, and the chip is unchanged */
#define EXIT_UNCLEAN	4	/* the data is right, but a rule was broken */

/* More than two of the longest frames that a controller is known to have */
#define LONG_LEN	9000
#define NOISE_LEN	(64 << 10)
#define CHUNK_LEN	(64 << 10)
#define FIRST_CALLS	4
#define STEADY_CALLS	10

/* A state file's header, and where in it the length of the registers is */
#define HEADER_LEN	40
#define REGISTERS_AT	32

static __u8 *model, *buffer;
static size_t size, block = 1;
static int mtd;

static __u8 registers[8192];
static size_t registers_len;
static bool unclean;

static void compare(const __u8 *bytes, const char *what, size_t offset, size_t len)
{
	size_t i = 0;

	if (!memcmp(bytes, model + offset, len))
		return;

	while (bytes[i] == model[offset + i])
		i++;
	errx(1, "%s: %s has %02x at %#zx, not %02x", context, what, bytes[i], offset + i,
	     model[offset + i]);
}

static void compare_array(void)
{
	size_t offset;

	for (offset = 0; offset < size; offset += CHUNK_LEN) {
		access_array(buffer, CHUNK_LEN, offset, false);
		compare(buffer, "the array", offset, CHUNK_LEN);
	}
}

/* Read the chip's non-volatile registers, and return their length. */
static size_t read_registers(__u8 *bytes)
{
	int fd = open(CHIP "state", O_RDONLY);
	__u32 len;

	require(pread(fd, &len, sizeof(len), REGISTERS_AT) == sizeof(len), "cannot read the state");
	len = le32toh(len);
	require(len <= sizeof(registers) && pread(fd, bytes, len, HEADER_LEN) == len,
		"cannot read the registers");
	close(fd);

	return len;
}

static void compare_registers(void)
{
	read_registers(buffer);
	if (!memcmp(buffer, registers, registers_len) &&
	    strstr(get(CHIP "stats"), "nonvolatile_register_writes 0\n"))
		return;

	if (!unclean)
		warnx("%s: a non-volatile register was written", context);
	unclean = true;
}

static void check_violations(const char *allowed)
{
	FILE *file = fopen(CHIP "violations", "r");
	char line[256];

	require(file, "cannot read the violations");
	while (fgets(line, sizeof(line), file)) {
		if (*allowed && !strncmp(line, allowed, strlen(allowed)))
			continue;

		warnx("%s: violation: %s", context, strtok(line, "\n"));
		unclean = true;
		break;
	}
	fclose(file);
}

static void begin_stage(const char *name)
{
	snprintf(context, sizeof(context), "%s", name);
}

static void end_stage(void)
{
	compare_array();
	compare_registers();
}

static void test_read(size_t offset, size_t len)
{
	if (pread(mtd, buffer, len, offset) != (ssize_t)len)
		err(1, "%s: a read of %zu bytes at %#zx", context, len, offset);
	compare(buffer, "a read", offset, len);
}

/* Read with some neighbours, so that the edges differ from those of the request. */
static void read_around(size_t offset, size_t len)
{
	size_t before = random() % 4, after = random() % 4;

	if (before > offset)
		before = offset;
	if (after > size - offset - len)
		after = size - offset - len;
	test_read(offset - before, before + len + after);
}

/* On a device that needs erasing, a write only clears bits. */
static void test_write(size_t offset, size_t len)
{
	size_t i;

	randomise(buffer, len);
	for (i = 0; block > 1 && i < len; i++)
		buffer[i] &= model[offset + i];
	memcpy(model + offset, buffer, len);

	if (pwrite(mtd, buffer, len, offset) != (ssize_t)len)
		err(1, "%s: a write of %zu bytes at %#zx", context, len, offset);

	access_array(buffer, len, offset, false);
	compare(buffer, "after a write, the array", offset, len);
	read_around(offset, len);
}

static void test_erase(size_t offset, size_t len)
{
	if (block > 1) {
		offset -= offset % block;
		len = block;
	}

	memset(model + offset, 0xff, len);
	if (!on_range(mtd, MEMERASE, offset, len))
		err(1, "%s: an erase of %zu bytes at %#zx", context, len, offset);
	read_around(offset, len < LONG_LEN ? len : LONG_LEN);
}

/* Lengths of every magnitude are equally likely, and two calls in three are near an end. */
static void random_call(void)
{
	size_t len = 1 + random() % (LONG_LEN >> random() % 12);
	size_t offset = random() % LONG_LEN;

	switch (random() % 3) {
	case 0:
		offset = size - len - offset;
		break;
	case 1:
		offset = random() % (size - len);
		break;
	}

	switch (random() % 5) {
	case 0:
		test_read(offset, len);
		break;
	case 1:
		test_erase(offset, len);
		break;
	default:
		test_write(offset, len);
	}
}

static void write_both_ends(void)
{
	size_t len = LONG_LEN - random() % 512;

	test_write(random() % 4, len);
	test_write(size - len - random() % 4, len);
}

/* A driver that has runtime power management puts the chip to sleep, and wakes it. */
static void doze(void)
{
	try_put(DEVICE "power/autosuspend_delay_ms", "0");
	put(DEVICE "power/control", "auto");
	put(DEVICE "power/control", "on");
}

static void use_device(const char *allowed)
{
	struct mtd_info_user info;
	int i;

	put(DEVICE "power/control", "on");
	mtd = open_mtd(&info);
	require(info.size == size, "the device has %u bytes, not %zu", info.size, size);
	if (!(info.flags & MTD_NO_ERASE))
		block = info.erasesize;

	begin_stage("first calls");
	for (i = 0; i < FIRST_CALLS; i++)
		random_call();
	write_both_ends();
	test_read(0, LONG_LEN);
	test_read(size - LONG_LEN, LONG_LEN);
	test_write(size / 2 - 300, 600);
	end_stage();

	begin_stage("steady state");
	put(CHIP "violations", "0");
	for (i = 0; i < STEADY_CALLS; i++)
		random_call();
	doze();
	write_both_ends();
	check_violations(allowed);
	close(mtd);

	begin_stage("steady state, or removal");
	put(CHIP "device", "none");
	end_stage();
}

static void add_noise(size_t offset)
{
	randomise(model + offset, NOISE_LEN);
	access_array(model + offset, NOISE_LEN, offset, true);
}

static void prepare_chip(const char *contents)
{
	size = strtoul(get(CHIP "size"), NULL, 0);
	model = malloc(size);
	buffer = malloc(CHUNK_LEN);
	require(model && buffer, "out of memory");
	access_array(model, size, 0, false);

	if (!strcmp(contents, "ends")) {
		add_noise(0);
		add_noise(size - NOISE_LEN);
	} else if (!strcmp(contents, "start")) {
		add_noise(0);
	} else if (strcmp(contents, "blank")) {
		errx(2, "the contents are blank, start or ends");
	}

	registers_len = read_registers(registers);
	put(CHIP "quiet", "1");
}

/* Open the kernel's log at its end. */
static int open_log(void)
{
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);

	require(fd >= 0 && lseek(fd, 0, SEEK_END) >= 0, "cannot read the kernel's log");

	return fd;
}

/* That a probe failed, with a number, is the driver core's message and names no cause. */
static void print_complaints(int log)
{
	static const char prefix[] = " spi0.0: ";
	char record[2048], *text;
	ssize_t len;

	while ((len = read(log, record, sizeof(record) - 1)) > 0) {
		record[len] = '\0';
		text = strstr(strtok(record, "\n"), prefix);
		if (text && atoi(record) <= LOG_WARNING && !strstr(text, "failed with error"))
			puts(text + strlen(prefix));
	}
}

int main(int argc, char **argv)
{
	int log;

	if (argc != 4 && argc != 5)
		errx(2, "usage: probe-and-use SEED blank|start|ends DEVICE [VIOLATION]");

	use_seed(argv[1]);
	prepare_chip(argv[2]);

	begin_stage("probe");
	log = open_log();
	put(CHIP "device", "%s", argv[3]);
	end_stage();

	if (access(DEVICE "driver", F_OK)) {
		print_complaints(log);
		return unclean ? EXIT_FAILURE : EXIT_REFUSED;
	}

	use_device(argc == 5 ? argv[4] : "");

	return unclean ? EXIT_UNCLEAN : EXIT_SUCCESS;
}
