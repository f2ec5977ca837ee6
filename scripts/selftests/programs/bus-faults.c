// SPDX-License-Identifier: GPL-2.0
/*
 * bus-faults FAULT STRIDE SEED SCENARIO...
 *
 * Make the emulator's FAULT hit the Nth operation of each scenario, for every
 * STRIDEth N. The outcome has to be an error or right, and the chip usable after it.
 * On an MRAM, a brown-out must not fail a read, a write or an erase.
 */

#include <mtd/spi-mram.h>

#include "rig.h"

#define MAX_AREA	(3 << 16)
#define LEN		1501

static struct mtd_info_user info;
static char driver[64], protected_range[128], fault[128];
static int mtd = -1, mram = -1;

/* Three erase blocks round the middle, which on an EM128LX is the die boundary */
static __u8 before[MAX_AREA], now[MAX_AREA], data[LEN];
static __u32 area, area_len, middle;

/* What the scenario may change, in the area */
static __u32 changed, changed_len;

static void open_devices(void)
{
	mtd = open_mtd(&info);
	mram = open("/dev/mram0", O_RDWR);
}

static void close_devices(void)
{
	close(mtd);
	close(mram);
}

static bool read_some(size_t len)
{
	static __u8 found[LEN];

	if (pread(mtd, found, len, middle - 7) != (ssize_t)len)
		return false;
	require(!memcmp(found, before + (middle - 7 - area), len), "a read gave wrong data");

	return true;
}

static bool read_long(void)
{
	return read_some(LEN);
}

/* A short read is checked only if it is the first for a while. */
static bool read_short(void)
{
	usleep(30000);

	return read_some(13);
}

static bool write_some(size_t len, int count)
{
	size_t i;

	changed = middle - 7 - area;
	changed_len = len * count;
	for (i = 0; i < changed_len; i++)
		data[i] = random() & (info.flags & MTD_NO_ERASE ? 0xff : before[changed + i]);

	for (i = 0; i < changed_len; i += len)
		if (pwrite(mtd, data + i, len, area + changed + i) != (ssize_t)len)
			return false;

	access_array(now, changed_len, area + changed, false);
	require(!memcmp(now, data, changed_len), "a write that succeeded is not stored");

	return true;
}

static bool write_long(void)
{
	return write_some(LEN, 1);
}

static bool write_short(void)
{
	return write_some(5, 3);
}

static bool erase_blocks(void)
{
	changed = 0;
	changed_len = 2 * info.erasesize;
	if (!on_range(mtd, MEMERASE, area, changed_len))
		return false;

	access_array(now, changed_len, area, false);
	require(now[0] == 0xff && !memcmp(now, now + 1, changed_len - 1),
		"an erase that succeeded has left data");

	return true;
}

static void unprotect(void)
{
	require(on_range(mtd, MEMUNLOCK, 0, info.size) || on_range(mtd, MEMUNLOCK, 0, info.size),
		"cannot unlock");
}

static bool lock(void)
{
	return on_range(mtd, MEMLOCK, info.size / 2, info.size / 2);
}

static void protect(void)
{
	require(lock(), "cannot lock");
}

static bool unlock(void)
{
	return on_range(mtd, MEMUNLOCK, 0, info.size);
}

/* The range is the old or the new, and after success the new, also with the power gone. */
static void check_range(bool must_be_locked, bool must_be_free)
{
	char locked[64];
	char *range;

	close_devices();
	put(CHIP "power_cycle", "1");
	open_devices();

	sprintf(locked, "0x%x 0x%x\n", info.size / 2, info.size / 2);
	range = get(protected_range);
	require((!strcmp(range, locked) && !must_be_free) ||
		(!strcmp(range, "0x0 0x0\n") && !must_be_locked), "the range is %s", range);
	unprotect();
}

static void check_lock(bool done)
{
	check_range(done, false);
}

static void check_unlock(bool done)
{
	check_range(false, done);
}

static int open_otp(void)
{
	int fd = open("/dev/mtd0", O_RDWR), mode = MTD_OTP_USER;

	require(!ioctl(fd, OTPSELECT, &mode), "cannot select the OTP area");

	return fd;
}

/* Undo the locks behind the driver's back, and make room. */
static void reset_otp(void)
{
	struct otp_info first = { 0, 1024 };
	int fd;

	close_devices();
	try_put(CHIP "registers", "nv_sr2 0");
	try_put(CHIP "registers", "otp_lock 0xff");
	try_put(CHIP "registers", "asp 0");
	put(CHIP "power_cycle", "1");
	open_devices();

	fd = open_otp();
	ioctl(fd, OTPERASE, &first);
	close(fd);
}

static bool use_otp(void)
{
	struct otp_info regions[8];
	__u8 key[9], found[9];
	int fd = open_otp();
	bool done;

	randomise(key, sizeof(key));
	done = pwrite(fd, key, sizeof(key), 3) == sizeof(key) &&
	       pread(fd, found, sizeof(found), 3) == sizeof(found);
	require(!done || !memcmp(key, found, sizeof(key)), "the OTP area gave wrong data");

	done = done && !ioctl(fd, OTPGETREGIONINFO, regions) && !ioctl(fd, OTPLOCK, regions) &&
	       !ioctl(fd, OTPGETREGIONINFO, regions);
	require(!done || regions[0].locked, "an OTP lock that succeeded is not there");
	close(fd);

	return done;
}

static bool crc(void)
{
	struct spi_mram_crc request = {
		.flags = SPI_MRAM_CRC_PREFER_CHIP, .offset = middle - 7, .length = LEN,
	};
	__u64 expected = 0;
	int i;

	for (i = 0; i < LEN * 8; i++) {
		if (i % 8 == 0)
			expected ^= (__u64)before[middle - 7 - area + i / 8] << 56;
		expected = expected << 1 ^ (expected >> 63 ? 0x42f0e1eba9ea3693 : 0);
	}

	if (ioctl(mram, SPI_MRAM_IOC_CRC, &request))
		return false;
	require(request.crc == expected, "a CRC is wrong");

	return true;
}

/* The Everspin goes to two lanes; the Avalanche, which has no such setting, through a reset. */
static bool reset(void)
{
	struct spi_mram_action action = { .arg = SPI_MRAM_RESET_SOFTWARE };

	return !ioctl(mram, SPI_MRAM_IOC_RESET, &action);
}

static void start_afresh(void)
{
	require(reset(), "cannot reset");
}

static bool switch_mode(void)
{
	struct spi_mram_setting setting = { .id = SPI_MRAM_SET_PROTOCOL, .value = 2 };

	return strstr(get(DEVICE "modalias"), "emxxlx") ?
	       !ioctl(mram, SPI_MRAM_IOC_SET_SETTING, &setting) : reset();
}

static bool doze(void)
{
	put(DEVICE "power/autosuspend_delay_ms", "0");
	put(DEVICE "power/control", "auto");
	usleep(20000);
	put(DEVICE "power/control", "on");

	return read_long();
}

static bool suspend(void)
{
	return try_put("/sys/power/state", "freeze") && read_long();
}

static bool try_driver(const char *file)
{
	char path[128];

	sprintf(path, "/sys/bus/spi/drivers/%s/%s", driver, file);

	return try_put(path, "spi0.0");
}

static bool unbind(void)
{
	close_devices();

	return try_driver("unbind");
}

static void let_go(void)
{
	require(unbind(), "cannot unbind");
}

static bool bind(void)
{
	return try_driver("bind");
}

static void take_back(bool done)
{
	(void)done;
	require(!access(DEVICE "driver", F_OK) || bind(), "the next probe fails too");
	open_devices();
}

static const struct scenario {
	const char *name;
	bool (*act)(void);
	void (*prepare)(void);
	void (*finish)(bool done);
	bool mram_only;
	bool is_io;
} scenarios[] = {
	{ "read", .act = read_long, .is_io = true },
	{ "short-read", .act = read_short, .is_io = true },
	{ "write", .act = write_long, .is_io = true },
	{ "short-write", .act = write_short, .is_io = true },
	{ "erase", .act = erase_blocks, .is_io = true },
	{ "lock", .act = lock, NULL, check_lock },
	{ "unlock", .act = unlock, protect, check_unlock },
	{ "otp", .act = use_otp, reset_otp },
	{ "crc", .act = crc, .mram_only = true },
	{ "doze", .act = doze },
	{ "mode", .act = switch_mode, start_afresh, .mram_only = true },
	{ "suspend", .act = suspend },
	{ "probe", .act = bind, let_go, take_back },
	{ "remove", .act = unbind, NULL, take_back },
};

/* The driver has to ride the fault out. */
static bool repeats;

/* Return whether the scenario got as far as its @nth operation. */
static bool try_fault(const struct scenario *scenario, unsigned int nth)
{
	bool done, reached;

	sprintf(context, "%s, operation %u", scenario->name, nth);
	if (scenario->prepare)
		scenario->prepare();
	try_put(DEVICE "power/control", "on");
	randomise(before, area_len);
	access_array(before, area_len, area, true);
	changed_len = 0;

	put(fault, "%u", nth);
	done = scenario->act();
	reached = !atoi(get(fault));
	put(fault, "0");
	require(done || reached, "it failed with no fault");
	require(done || !scenario->is_io || !repeats, "it was not repeated");
	if (scenario->finish)
		scenario->finish(done);

	/* The first call may be the one that finds the damage, and says so. */
	require(pread(mtd, now, LEN, 0) == LEN || pread(mtd, now, LEN, 0) == LEN,
		"reading does not work again");
	access_array(now, area_len, area, false);
	memcpy(before + changed, now + changed, changed_len);
	require(!memcmp(now, before, area_len), "bytes outside the request have changed");

	require(read_long(), "reading fails again");
	require(write_some(3, 1) || write_some(3, 1), "writing does not work again");

	return reached;
}

static bool wanted(const struct scenario *scenario, char **names)
{
	if (scenario->mram_only && mram < 0)
		return false;

	while (*names && strcmp(*names, scenario->name))
		names++;

	return *names;
}

int main(int argc, char **argv)
{
	unsigned int stride, nth, count, i;

	if (argc < 5)
		errx(2, "usage: bus-faults FAULT STRIDE SEED SCENARIO...");
	snprintf(fault, sizeof(fault), CHIP "faults/%s", argv[1]);
	stride = atoi(argv[2]);
	use_seed(argv[3]);

	open_devices();
	sprintf(driver, mram < 0 ? "spi-nor" : "spi-mram");
	sprintf(protected_range, DEVICE "%s/protected_range", driver);
	repeats = strstr(fault, "brown_out") &&
		  (mram >= 0 || !strncmp(get(DEVICE "spi-nor/partname"), "em", 2));
	middle = info.size / 2;
	area = middle - info.erasesize;
	area_len = 3 * info.erasesize;

	for (i = 0; i < COUNT(scenarios); i++) {
		if (!wanted(&scenarios[i], argv + 4))
			continue;

		nth = 1 + random() % stride;
		for (count = 0; try_fault(&scenarios[i], nth); count++) {
			require(nth < 5000, "it does not end");
			nth += stride;
		}
		require(count || stride > 1, "it took no operation");
		printf("%s %u\n", scenarios[i].name, count);
	}

	return 0;
}
