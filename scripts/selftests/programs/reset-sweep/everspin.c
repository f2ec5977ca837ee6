// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX, under either driver. The registers are those of Tables 10 and 11. */

#include <mtd/spi-mram.h>
#include <sys/utsname.h>

#include "sweep.h"

#define DIE_SIZE	(8 * MIB)
#define SECTOR_SIZE	(64 * KIB)
#define NR_STORED	13
#define IO3		0x08

#define STATUS_BOTTOM	0x20
#define STATUS_BP3	0x40
#define STATUS_LOCK	0x80
#define STATUS_RANGE	0x7c
#define STATUS_GUARD	0x80

#define MODE_STROBE	0x20

#define XIP_OFF		0xff
#define XIP_ON_REQUEST	0xfe
#define XIP_BOOT	0xfc

#define OPT_PERSISTENT	0x01
#define OPT_RESET_PIN	0x02
#define OPT_ERASE_ONES	0x80
#define OPTIONS		(OPT_PERSISTENT | OPT_RESET_PIN | OPT_ERASE_ONES)

static const struct protocol {
	__u8 mode;		/* register 0 */
	unsigned int lanes;
	bool dtr;
	unsigned int least_dummy;	/* Table 17 allows no clock with fewer */
} protocols[] = {
	{ 0xff, 1, false, 1 },
	{ 0xfd, 2, false, 2 },
	{ 0xfb, 4, false, 2 },
	{ 0xeb, 4, true, 2 },
	{ 0xb7, 8, false, 3 },
	{ 0xe7, 8, true, 3 },
};

static const struct protocol *const plain_spi = protocols;

static bool quad_only, dfn, wp_gpio;

/* Of the kernels that the rig boots, 6.1 refuses a single-rate opcode with DTR data. */
static bool kernel_mixes_rates(void)
{
	struct utsname kernel;

	return !uname(&kernel) && strncmp(kernel.release, "6.1.", 4);
}

/* The board and the driver can reach a chip that is in @protocol. */
static bool can_speak(const struct protocol *protocol)
{
	bool ideal = !strcmp(board.bus, "any");

	if (protocol == plain_spi)
		return true;
	if (protocol->lanes > board.lanes || wp_gpio || (protocol->lanes == 8 && quad_only))
		return false;
	if (!is_mram_driver() && board.broken_flash_reset)
		return false;
	if (!protocol->dtr)
		return true;
	if (protocol->lanes == 8)
		return ideal || !strcmp(board.bus, "octal-dtr");

	return ideal && is_mram_driver() && kernel_mixes_rates();
}

static const struct protocol *draw_protocol(void)
{
	const struct protocol *protocol = &protocols[any_of(protocols)];

	while (!can_speak(protocol))
		protocol--;

	return protocol;
}

static __u8 draw_mode(const struct protocol *protocol)
{
	return protocol->mode & (one_in(3) ? ~MODE_STROBE : 0xff);
}

static __u8 draw_options(void)
{
	return ~(random() & OPTIONS);
}

static void draw_part(void)
{
	static const char *const parts[] = {
		"em004lx", "em004lx", "em004lx", "em004lx", "em004lx", "em004lx", "em004lx",
		"em004lx", "em004lxq", "em004lxq", "em004lxq", "em004lxq", "em004lxq", "em008lx",
		"em008lxq", "em016lx", "em128lx", "em128lx", "em128lxq", "em256lx",
	};
	const char *part = parts[any_of(parts)];

	quad_only = strchr(part, 'q');
	dfn = quad_only && one_in(2);
	/* A quad-only part also fits the footprint of an octal one. */
	make_board(part, dfn || (quad_only && !one_in(4)) ? 4 : 8, quad_only ? 133 : 200);
	board.die_size = MIN(board.size, DIE_SIZE);

	if (dfn)
		poke("dfn", 1);
	draw_idle_levels(dfn ? IO3 : 0, dfn ? IO3 : 0);

	draw_knob("load_all", 2);
	draw_knob_level("strict_busy", 2);
	draw_knob("wp_in_dual", 2);
	if (board.size > DIE_SIZE) {
		draw_knob("strict_dies", 2);
		draw_knob_level("per_die_writes", 2);
	}
	draw_knob("crc_lsb_first", 4);
	draw_knob("crc_stop_exclusive", 4);
}

/* Return whether the board has the JESD252 reset. */
static bool draw_pins(void)
{
	wp_gpio = one_in(12);
	if (wp_gpio)
		add_property("wp-gpios");
	if (!is_mram_driver())
		return false;

	/* The DFN package has no pins for these. */
	if (!dfn && one_in(8))
		add_property("reset-gpios");
	if (!dfn && one_in(8))
		add_property("interrupts");
	if (!one_in(6))
		return false;
	add_property("jedec-reset-gpios");

	return true;
}

/* Reflow can leave the dies' registers different. */
static void draw_odd_die(void)
{
	unsigned int die = between(1, board.size / DIE_SIZE - 1), number = between(0, 2);
	static const char *const names[] = { "nvcr3", "nvcr7", "nvcr8" };
	char name[16];

	sprintf(name, "die%u_%s", die, names[number]);
	poke(name, number == 2 ? draw_options() : between(0xfc, 0xfe));
}

static __u32 draw_lock_len(void)
{
	return SECTOR_SIZE * between(1, MIN(8, board.size / SECTOR_SIZE / 2));
}

static void draw_protection(void)
{
	__u32 level = draw_lock_len() / SECTOR_SIZE;
	__u8 status = (level & 7) << 2 | (level & 8 ? STATUS_BP3 : 0);

	if (one_in(2))
		status |= STATUS_BOTTOM;
	if (one_in(3))
		status |= STATUS_LOCK;
	poke("status", status);

	if (status & STATUS_LOCK && !wp_gpio)
		board.protection_frozen = draw_knob("wp_low", 2);
}

static void draw_stored(bool jedec_reset)
{
	const struct protocol *protocol = one_in(2) ? plain_spi : draw_protocol();
	bool xip_boot = one_in(10);
	/* Some have to read the chip with its stored dummy count. */
	bool keeps_dummy = xip_boot || board.broken_flash_reset;

	/* The JESD252 reset reaches a chip in any protocol, but only by leaving that. */
	if (jedec_reset && !board.broken_flash_reset && one_in(2))
		protocol = &protocols[between(0, quad_only ? 3 : 5)];

	if (protocol != plain_spi || one_in(4))
		poke("nvcr0", draw_mode(protocol));
	if (one_in(2))
		poke("nvcr1", between(keeps_dummy ? protocol->least_dummy : 1, 31));
	if (one_in(4))
		poke("nvcr3", between(0xfc, 0xfe));
	if (one_in(3))
		poke("nvcr5", 0xfe);
	if (xip_boot || one_in(10))
		poke("nvcr6", xip_boot ? XIP_BOOT : XIP_ON_REQUEST);
	if (one_in(4))
		poke("nvcr7", between(0xfc, 0xfe));
	if (one_in(2))
		poke("nvcr8", draw_options());
	if (board.size > DIE_SIZE && one_in(3))
		draw_odd_die();
	if (one_in(3))
		draw_protection();
}

static void draw_boot_loader(void)
{
	/* It has to leave XIP before it can set anything. */
	load_registers();
	if (reg("xip")) {
		if (one_in(2))
			return;
		poke("xip", 0);
		poke("vcr6", XIP_OFF);
	}

	if (one_in(3))
		boot_setting("vcr3", between(0xfc, 0xff), 0xff, is_mram_driver());
	if (one_in(6))
		boot_setting("vcr4", between(0xfd, 0xfe), 0x0f, false);
	if (one_in(4))
		boot_setting("vcr8", draw_options(), OPT_PERSISTENT | OPT_ERASE_ONES, false);

	/* A board whose reset does not reach the chip has to leave these as they are stored. */
	if (board.broken_flash_reset)
		return;

	if (one_in(6))
		poke("vcr0", draw_mode(draw_protocol()));
	if (one_in(6))
		poke("vcr1", between(3, 31));
	if (one_in(6))
		poke("vcr5", between(0xfe, 0xff));
	if (one_in(6))
		poke("vcr7", between(0xfc, 0xff));
}

static void draw(void)
{
	draw_part();
	draw_stored(draw_pins());
	if (is_mram_driver())
		poke("otp_fill", board.otp_seed);
	else
		board.otp_seed = 0;

	power_on();
	draw_boot_loader();

	/*
	 * A command in the wrong protocol is sure to mean nothing only if the other lanes
	 * are pulled up. The spi-nor core begins with 9Fh, whatever state the chip is in.
	 */
	load_registers();
	if (((reg("vcr0") & reg("nvcr0")) | MODE_STROBE) != plain_spi->mode ||
	    reg("nvcr6") == XIP_BOOT)
		board.blind_probe = !is_mram_driver() || !board.lanes_pulled_up;
}

/* EBUSY is the answer to a setting that the driver cannot follow on this board. */
static void user_sets(enum spi_mram_setting_id id, const char *what, __u32 value,
		      const char *name, __u32 mask)
{
	struct spi_mram_setting setting = { .id = id, .value = value };

	describe(" %s=%#x", what, value);
	if (!ioctl(board.mram, SPI_MRAM_IOC_SET_SETTING, &setting))
		watch(SETTING, name, mask);
	else if (errno == EBUSY)
		describe("(EBUSY)");
	else
		fail("cannot set %s: %m", what);

	if (read_stats().violations)
		fail("a violation in setting %s", what);
}

static void draw_user_settings(void)
{
	static const __u32 ohms[] = { 50, 35, 25, 18 }, wraps[] = { 0, 16, 32, 64 };
	const struct protocol *protocol = draw_protocol();

	if (one_in(5))
		user_sets(SPI_MRAM_SET_PROTOCOL, "protocol",
			  protocol->lanes | (protocol->dtr ? SPI_MRAM_PROTOCOL_DTR : 0),
			  "vcr0", 0xff & ~MODE_STROBE);
	if (one_in(6))
		user_sets(SPI_MRAM_SET_DUMMY_CYCLES, "dummy-cycles", between(3, 30), "vcr1", 0xff);
	if (one_in(6))
		user_sets(SPI_MRAM_SET_ADDRESS_BYTES, "address-bytes", between(3, 4), "addr4", 1);
	if (one_in(6))
		user_sets(SPI_MRAM_SET_WRAP, "wrap", wraps[any_of(wraps)], "vcr7", 0xff);
	if (one_in(5))
		user_sets(SPI_MRAM_SET_PAGE_SIZE, "page-size", 256 * between(0, 1),
			  "vcr8", OPT_PERSISTENT);
	if (one_in(5))
		user_sets(SPI_MRAM_SET_ERASE_VALUE, "erase-value", 0xff * between(0, 1),
			  "vcr8", OPT_ERASE_ONES);
	if (one_in(8))
		user_sets(SPI_MRAM_SET_RESET_PIN, "reset-pin", 0, "vcr8", OPT_RESET_PIN);
	if (one_in(4))
		user_sets(SPI_MRAM_SET_DRIVE_STRENGTH, "drive-strength", ohms[any_of(ohms)],
			  "vcr3", 0xff);
	if (one_in(8))
		user_sets(SPI_MRAM_SET_STROBE_DELAY, "strobe-delay", 100 * between(1, 3),
			  "vcr4", 0x0f);
}

static void configure(void)
{
	char name[16];
	int i;

	for (i = 0; i < NR_STORED; i++) {
		sprintf(name, "nvcr%d", i);
		watch(STORED, name, ALL_BITS);
	}
	watch(STORED, "otp_lock", ALL_BITS);
	watch(STORED, "otp_crc", ALL_BITS);
	watch(STORED, "status", ~(STATUS_RANGE | STATUS_GUARD));
	watch(STORED_PROTECTION, "status", STATUS_RANGE | STATUS_GUARD);
	watch(MODE, "vcr0", 0xff & ~MODE_STROBE);

	if (is_mram_driver() && !one_in(3))
		draw_user_settings();
}

/* Table 8: a sector more for each level up to 8, and twice as many from there */
static struct range decode_protection(__u32 status)
{
	__u32 level = (status >> 2 & 7) | (status & STATUS_BP3 ? 8 : 0);
	__u32 sectors = level <= 8 ? level : 8U << (level - 8);
	__u32 len = MIN(sectors * SECTOR_SIZE, board.size);

	return (struct range) { status & STATUS_BOTTOM ? 0 : board.size - len, len };
}

/* Each die guards its own bytes, by its own status register, which is always stored. */
static struct range protection(bool stored)
{
	struct range die = { 0, board.die_size }, range;
	char name[24];

	(void)stored;
	if (board.size == board.die_size)
		return decode_protection(reg("status"));

	for (; die.start < board.size; die.start += die.len) {
		sprintf(name, "die%u_status", die.start / die.len);
		range = decode_protection(reg(name));
		if (overlap(range, die))
			return range;
	}

	return (struct range) {};
}

const struct family everspin_mram = {
	.name = "everspin-mram",
	.driver = "spi-mram",
	.device = "emxxlx",
	.draw = draw,
	.configure = configure,
	.protection = protection,
	.draw_lock_len = draw_lock_len,
};

const struct family everspin_nor = {
	.name = "everspin-nor",
	.driver = "spi-nor",
	.device = "spi-nor",
	.draw = draw,
	.configure = configure,
	.protection = protection,
	.draw_lock_len = draw_lock_len,
};
