// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C under spi-nor. The status registers are those of section 6.1. */

#include "sweep.h"

#define SR1_LEVEL_SHIFT	2
#define SR1_BOTTOM	0x20
#define SR1_SECTORS	0x40
#define SR1_SRP0	0x80
#define SR1_RANGE	0x7c

#define SR2_SRP1	0x01
#define SR2_QE		0x02
#define SR2_LOCK_BITS	0x38
#define SR2_CMP		0x40

#define SR3_DUMMY	0x03
#define SR3_DRIVE	0x60
#define SR3_RESET_PIN	0x80

#define IO3		0x08
#define SECURITY_STRIDE	1024

/* No status register can be written, not even its volatile copy. */
static bool status_frozen;

/* DC bits are stored, and a boot loader has set their volatile copies to 0. */
static bool dummy_was_cleared;

/* Any range but the whole chip; a quarter to a half if @complement will turn it round */
static __u8 draw_range_bits(bool complement)
{
	__u8 bits = between(complement ? 5 : 1, 6) << SR1_LEVEL_SHIFT;

	if (one_in(2))
		bits |= SR1_BOTTOM;
	if (!complement && one_in(3))
		bits |= SR1_SECTORS;

	return bits;
}

static void draw_stored(bool fixed_qe)
{
	bool qe = fixed_qe || one_in(3), complement = false;
	__u8 sr1 = 0;

	/* Without QE, IO3 is HOLD# or RESET#. */
	draw_idle_levels(qe ? 0 : IO3, 0);

	if (one_in(3)) {
		complement = one_in(4);
		sr1 = draw_range_bits(complement);
	}
	if (one_in(6))
		sr1 |= SR1_SRP0;
	else if (one_in(6))
		add_property("no-wp");

	poke("nv_sr1", sr1);
	poke("nv_sr2", (qe ? SR2_QE : 0) | (complement ? SR2_CMP : 0));
	if (one_in(2))
		poke("nv_sr3", random() & (SR3_DUMMY | SR3_DRIVE | SR3_RESET_PIN));
	poke("security_fill", board.otp_seed);

	status_frozen = sr1 & SR1_SRP0 && !qe && draw_knob("wp_low", 2);
}

static void draw_boot_loader(void)
{
	bool complement = one_in(4);

	if (one_in(3)) {
		load_registers();
		poke("sr1", (reg("sr1") & ~SR1_RANGE) | draw_range_bits(complement));
		poke("sr2", (reg("sr2") & ~SR2_CMP) | (complement ? SR2_CMP : 0));
	}
	if (one_in(3))
		boot_setting("sr3", random(), SR3_DRIVE | SR3_RESET_PIN, true);
	if (one_in(8))
		boot_setting("sr2", random(), SR2_LOCK_BITS, true);

	load_registers();
	if (!(reg("sr1") & SR1_SRP0) && one_in(10)) {
		/* Lock-down, until the power goes */
		boot_setting("sr2", SR2_SRP1, SR2_SRP1, true);
		status_frozen = true;
		return;
	}

	if (board.lanes == 4 && one_in(5))
		poke("sr2", reg("sr2") | SR2_QE);
	if (!board.broken_flash_reset && one_in(6))
		boot_setting("sr3", between(0, SR3_DUMMY), SR3_DUMMY, true);
	if (!board.broken_flash_reset && board.lanes == 4 && one_in(8)) {
		poke("qpi", 1);
		board.blind_probe = true;
	}
}

static void draw(void)
{
	static const char *const parts[] = {
		"xm25lu64c", "xm25lu64c", "xm25lu64c", "xm25lu64cds", "xm25lu64cq", "xm25qu64c",
	};
	const char *part = parts[any_of(parts)];

	make_board(part, 4, 133);
	board.otp_stride = SECURITY_STRIDE;
	poke("time_percent", between(1, 3));
	if (one_in(2))
		poke("resume_quiet_us", 1000);
	if (one_in(4))
		add_property("m25p,fast-read");

	draw_stored(!strcmp(part, "xm25lu64cq"));
	power_on();
	if (!status_frozen)
		draw_boot_loader();
	board.protection_frozen = status_frozen;

	load_registers();
	board.found_with_qe = reg("sr2") & SR2_QE;
}

static void user_sets(const char *file, const char *value, __u32 mask)
{
	char path[128];

	describe(" %s=%s", file, value);
	sprintf(path, DEVICE "spi-nor/%s", file);
	if (!try_put(path, "%s", value))
		fail("cannot set %s: %m", file);
	watch(SETTING, "sr3", mask);
}

static void draw_user_settings(void)
{
	static const char *const percents[] = { "100", "75", "50", "25" };

	if (one_in(3))
		user_sets("drive_strength_percent", percents[any_of(percents)], SR3_DRIVE);
	if (one_in(6))
		user_sets("hold_reset_pin", one_in(2) ? "hold" : "reset", SR3_RESET_PIN);
}

static void configure(void)
{
	struct otp_info regions[8];

	watch(STORED, "nv_sr1", ~(SR1_RANGE | SR1_SRP0));
	watch(STORED, "nv_sr2", ~SR2_CMP);
	watch(STORED, "nv_sr3", ALL_BITS);
	watch(STORED_PROTECTION, "nv_sr1", SR1_RANGE | SR1_SRP0);
	watch(STORED_PROTECTION, "nv_sr2", SR2_CMP);
	watch(STORED_PROTECTION, "sr1", SR1_SRP0);
	watch(MODE, "sr2", SR2_QE);
	watch(GUARD, "sr1", SR1_SRP0);

	if (ioctl(board.otp, OTPGETREGIONINFO, regions))
		fail("cannot list the security registers: %m");
	board.otp_region_len = regions[0].length;
	dummy_was_cleared = !(reg("sr3") & SR3_DUMMY) && reg("nv_sr3") & SR3_DUMMY;

	if (!status_frozen)
		draw_user_settings();
}

static struct range protection(bool stored)
{
	__u32 sr1 = reg(stored ? "nv_sr1" : "sr1"), sr2 = reg(stored ? "nv_sr2" : "sr2");
	__u32 level = sr1 >> SR1_LEVEL_SHIFT & 7, len = 64 * KIB << level;
	bool bottom = sr1 & SR1_BOTTOM;

	if (!level)
		len = 0;
	else if (level < 7 && sr1 & SR1_SECTORS)
		len = MIN(2 * KIB << level, 32 * KIB);

	if (sr2 & SR2_CMP) {
		len = board.size - len;
		bottom = !bottom;
	}

	return (struct range) { bottom ? 0 : board.size - len, len };
}

/* Three quarters takes CMP, and so both status registers. */
static __u32 draw_lock_len(void)
{
	return one_in(4) ? board.size / 4 * 3 : 128 * KIB << between(0, 5);
}

/* QE is set only on boards that read on four lanes. */
static bool reads_go_unchecked(void)
{
	return !(reg("sr2") & SR2_QE) || reg("nv_sr2") & SR2_QE;
}

static bool dummy_is_back(void)
{
	return dummy_was_cleared && reg("sr3") & SR3_DUMMY;
}

const struct family xmc_nor = {
	.name = "xmc-nor",
	.driver = "spi-nor",
	.device = "spi-nor",
	.is_flash = true,
	.draw = draw,
	.configure = configure,
	.protection = protection,
	.draw_lock_len = draw_lock_len,
	.reads_go_unchecked = reads_go_unchecked,
	.dummy_is_back = dummy_is_back,
};
