// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204 under spi-mram. Its only volatile setting is the interface mode. */

#include "sweep.h"

#define STATUS_LEVEL_SHIFT	2
#define STATUS_BOTTOM		0x20
#define STATUS_WP_ENABLE	0x80
#define STATUS_RANGE		0x3c
#define STATUS_GUARD		0x80

#define CR1_MAP_LOCK		0x04
#define CR3_WRAP		0x10
#define CR3_DRIVE_SHIFT		5
#define CR4_ALWAYS_SET		0x04

static void draw_knobs(void)
{
	draw_knob("id_reversed", 2);
	draw_knob("modes_persist", 4);
	draw_knob("xip_sticky", 3);
	draw_knob("single_register", 3);
	draw_knob("gap_by_data_lanes", 3);
	/* The patterns that end XIP are too long for a chip that is not in it. */
	board.blind_probe |= draw_knob("strict_length", 6);
	/* Only a trial shows where the mode byte goes. */
	board.blind_probe |= draw_knob("mode_byte_on_data_lanes", 6);
}

static void draw_protection(void)
{
	__u8 status = between(1, 6) << STATUS_LEVEL_SHIFT;

	if (one_in(2))
		status |= STATUS_BOTTOM;
	if (one_in(3))
		status |= STATUS_WP_ENABLE;
	poke("status", status);

	if (status & STATUS_WP_ENABLE)
		board.protection_frozen = draw_knob("wp_low", 2);
	if (one_in(6)) {
		poke("cr1", CR1_MAP_LOCK);
		board.protection_frozen = true;
	}
}

static void draw_stored(void)
{
	__u8 cr3 = between(0, 7) << CR3_DRIVE_SHIFT;

	/* The read latency; four lanes need 12. */
	if (!one_in(4))
		poke("cr2", between(one_in(3) ? 8 : 12, 15));
	if (one_in(4))
		cr3 |= CR3_WRAP | between(0, 4);
	poke("cr3", cr3);
	/* Write enable: for each write, never, or for the first */
	poke("cr4", CR4_ALWAYS_SET | between(0, 2));
	if (one_in(3))
		draw_protection();
	poke("asa_fill", board.otp_seed);
}

static void draw(void)
{
	static const char *const parts[] = {
		"as1001204", "as3001204", "as3001204p", "as1001204s", "as3001204s", "as3004204",
		"as1004204sp", "as3016204",
	};
	const char *part = parts[any_of(parts)];

	make_board(part, 4, strchr(part + strlen("as"), 's') ? 54 : 108);
	draw_idle_levels(0, 0);
	draw_knobs();
	draw_stored();

	if (board.lanes >= 2 && one_in(3))
		add_property("avalanche,dpi");
	if (board.lanes >= 4 && one_in(2))
		add_property("avalanche,qpi");
	if (one_in(8))
		add_property("jedec-reset-gpios");

	power_on();
	if (board.lanes >= 2 && !board.broken_flash_reset && one_in(4)) {
		poke("lanes", one_in(2) ? 2 : board.lanes);
		/* With the other lanes' levels, a command on one lane can spell another. */
		board.blind_probe |= !board.lanes_pulled_up;
	}
}

static void configure(void)
{
	static const char *const stored[] = {
		"cr1", "cr2", "cr3", "cr4", "asp", "serial_high", "serial_low", "asa_crc",
	};
	unsigned int i;

	for (i = 0; i < COUNT(stored); i++)
		watch(STORED, stored[i], ALL_BITS);
	watch(STORED, "status", ~(STATUS_RANGE | STATUS_GUARD));
	watch(STORED_PROTECTION, "status", STATUS_RANGE | STATUS_GUARD);
	watch(MODE, "lanes", ALL_BITS);

	if (one_in(8)) {
		describe(" write_verify=1");
		put(DEVICE "spi-mram/write_verify", "1");
	}
}

/* Tables 13 and 14: 1/64 of the chip, and twice as much for each level */
static struct range protection(bool stored)
{
	__u32 status = reg("status"), level = status >> STATUS_LEVEL_SHIFT & 7;
	__u32 len = level ? board.size >> (7 - level) : 0;

	(void)stored;

	return (struct range) { status & STATUS_BOTTOM ? 0 : board.size - len, len };
}

static __u32 draw_lock_len(void)
{
	return board.size >> between(1, 4);
}

const struct family avalanche_mram = {
	.name = "avalanche-mram",
	.driver = "spi-mram",
	.device = "asxxxx204",
	.draw = draw,
	.configure = configure,
	.protection = protection,
	.draw_lock_len = draw_lock_len,
};
