// SPDX-License-Identifier: GPL-2.0
/* Drawing a board's bus and wiring, probing its chip, and reading its counters and logs. */

#include "sweep.h"

#define SIM	"/sys/kernel/debug/spi-mem-sim/"

static const struct bus {
	const char *name;
	unsigned int lanes;
	bool octal_or_single_tx;	/* the SPI core drops a declared width of 2 or 4 */
} buses[] = {
	{ "spi", 1 },
	{ "quad", 4 },
	{ "octal", 8 },
	{ "octal-dtr", 8, true },
	{ "any", 8 },
};

struct board board;

static char properties[200];
static int stats_fd;

bool is_mram_driver(void)
{
	return !strcmp(family->driver, "spi-mram");
}

void add_property(const char *property)
{
	size_t len = strlen(properties);

	snprintf(properties + len, sizeof(properties) - len, " %s", property);
}

static void draw_wiring(const struct bus *bus, unsigned int most_lanes, unsigned int top_mhz)
{
	static const unsigned int slower_mhz[] = { 20, 40, 50, 66, 80, 90, 104, 133, 166 };
	unsigned int rx = MIN(bus->lanes, most_lanes), tx, mhz = slower_mhz[any_of(slower_mhz)];
	char text[96];

	while (rx > 1 && one_in(4))
		rx /= 2;
	tx = one_in(8) ? 1 : rx;
	if (mhz > top_mhz || one_in(2))
		mhz = top_mhz;

	board.lanes = bus->octal_or_single_tx && tx < 8 ? 1 : tx;
	sprintf(text, "spi-tx-bus-width=%u spi-rx-bus-width=%u spi-max-frequency=%u000000",
		tx, rx, mhz);
	add_property(text);
}

/* Make board 0, with @part on a bus that is drawn here. */
void make_board(const char *part, unsigned int most_lanes, unsigned int top_mhz)
{
	static const __u32 power_up_percents[] = { 0, 0, 10, 50, 100, 100 };
	const struct bus *bus = &buses[any_of(buses)];

	board = (struct board) { .bus = bus->name, .mtd = -1, .otp = -1, .mram = -1 };
	properties[0] = '\0';
	forget_registers();
	forget_unsettled();

	describe("%s %s;", part, bus->name);
	put(SIM "new", "%s %s", part, bus->name);
	put(CHIP "quiet", "1");
	stats_fd = open(CHIP "stats", O_RDONLY);
	board.size = atoi(get(CHIP "size"));
	board.die_size = board.size;
	board.otp_seed = random();

	draw_wiring(bus, most_lanes, top_mhz);
	board.broken_flash_reset = one_in(5);
	if (board.broken_flash_reset)
		add_property("broken-flash-reset");
	poke("power_up_percent", power_up_percents[any_of(power_up_percents)]);
}

/* The masks are of lanes that double as pins which a board has to keep high. */
void draw_idle_levels(__u8 never_low, __u8 never_floating)
{
	__u8 low = 0, floating = 0;

	switch (between(0, 5)) {
	case 0:
		break;
	case 1:
		low = 0xff;
		break;
	case 2:
		floating = 0xff;
		break;
	case 3:
		/* Only WP# and HOLD# or RESET# have pull-ups. */
		floating = 0xf3;
		break;
	case 4:
		low = random();
		break;
	default:
		low = random();
		floating = random() & ~low;
	}

	low &= ~never_low;
	floating &= ~never_floating;
	board.lanes_pulled_up = !low && !floating;
	describe(" pulled_low=%#x floating=%#x", low, floating);
	put(CHIP "faults/pulled_low", "%u", low);
	put(CHIP "faults/floating", "%u", floating);
}

/* Put the stored settings in force. What is poked from here on is a boot loader's work. */
void power_on(void)
{
	put(CHIP "power_cycle", "1");
	describe("; boot loader");
}

static void open_devices(void)
{
	int mode = MTD_OTP_USER;

	board.mtd = open_mtd(&board.info);
	if (is_mram_driver()) {
		board.mram = open("/dev/mram0", O_RDWR);
		require(board.mram >= 0, "there is no /dev/mram0");
	}
	if (board.otp_seed) {
		board.otp = open("/dev/mtd0", O_RDONLY);
		if (ioctl(board.otp, OTPSELECT, &mode))
			fail("cannot select the OTP area: %m");
	}
}

void attach_driver(void)
{
	struct range protected;
	struct stats stats;

	load_registers();
	protected = family->protection(false);

	describe("; %s%s", family->device, properties);
	put(CHIP "device", "%s%s", family->device, properties);
	if (access(DEVICE "driver", F_OK))
		fail("the probe failed");
	/* Dozing off would add operations at random moments. */
	put(DEVICE "power/control", "on");
	open_devices();

	stats = read_stats();
	if (stats.violations && !board.blind_probe)
		fail("a violation in the probe");
	if (stats.nonvolatile_writes)
		fail("the probe wrote a non-volatile register");
	clear_violations();

	load_registers();
	if (!same_range(protected, family->protection(false)))
		fail("the probe changed the protected range");
	protected_before = protected;
	protected_after = protected;
	watch_boot_settings();
}

void remove_board(void)
{
	disarm_resets();
	close(board.mtd);
	close(board.otp);
	close(board.mram);
	close(stats_fd);
	close_array();
	put(SIM "delete", "0");
}

static __u64 stat_of(const char *text, const char *name)
{
	const char *line = strstr(text, name);

	require(line, "stats lacks %s", name);

	return strtoull(line + strlen(name), NULL, 10);
}

struct stats read_stats(void)
{
	char text[1024];
	ssize_t len = pread(stats_fd, text, sizeof(text) - 1, 0);

	require(len > 0, "cannot read stats");
	text[len] = '\0';

	return (struct stats) {
		.ops = stat_of(text, "ops "),
		.bytes_written = stat_of(text, "bytes_written "),
		.nonvolatile_writes = stat_of(text, "nonvolatile_register_writes "),
		.violations = stat_of(text, "violations "),
	};
}

void clear_violations(void)
{
	put(CHIP "violations", "\n");
}

/* Return the last @lines of the trace or the violations, which last until the next call. */
const char *log_tail(const char *path, unsigned int lines)
{
	static char text[4 * MIB];
	int fd = open(path, O_RDONLY);
	size_t len = 0;
	ssize_t got;

	while ((got = read(fd, text + len, sizeof(text) - 1 - len)) > 0)
		len += got;
	close(fd);
	text[len] = '\0';

	for (; len; len--)
		if (text[len - 1] == '\n' && !lines--)
			break;

	return text + len;
}
