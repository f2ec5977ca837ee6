// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model's state: registers, power, reset and state files. */

#include "sim-test.h"

static void em_id_test(struct kunit *test)
{
	static const struct {
		const char *part, *id;
		u32 size, top_hz;
	} parts[] = {
		{ "em004lx", "6bbb13", 0x080000, 200000000 },
		{ "em008lxq", "6bbb14", 0x100000, 133000000 },
		{ "em016lx", "6bbb15", 0x200000, 200000000 },
		{ "em032lxq", "6bbb16", 0x400000, 133000000 },
		{ "em064lx", "6bbb17", 0x800000, 200000000 },
	};
	struct sim_chip *chip;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		chip = sim_test_chip(test, parts[i].part);
		KUNIT_EXPECT_EQ(test, chip->part->size, parts[i].size);
		KUNIT_EXPECT_EQ(test, chip->part->top_hz, parts[i].top_hz);
		EXPECT_READ(test, RDID, parts[i].id);
		EXPECT_READ(test, CMD(0x9e, "1S-0-1S"), parts[i].id);
	}

	sim_test_set(test, "id", 0xef4018);
	sim_test_power_cycle(test);
	EXPECT_READ(test, RDID, "ef4018");
}

static void em_delivery_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	KUNIT_EXPECT_NULL(test, memchr_inv(chip->array, 0xff, SZ_512K));
	EXPECT_READ(test, RDSR, "00");
	EXPECT_READ(test, RDFSR, "80");
	EXPECT_READ(test, RDVCR(0), "ffffffffffffffffff");
	EXPECT_READ(test, RDNVCR(0), "ffffffffffffffffffffffffff");
	EXPECT_READ(test, RDVCR(0x0f), "0000");
	EXPECT_READ(test, RDVCR(0x1e), "00");
}

static void em_power_up_time_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_chip_power_cycle(chip);
	sim_test_send(test, WREN);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "delay too short,delay too short");
	sim_chip_idle(chip, 350000);
	EXPECT_READ(test, RDSR, "00");

	sim_chip_power_cycle(chip);
	sim_chip_idle(chip, 349999);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "delay too short");

	sim_chip_power_cycle(chip);
	sim_chip_idle(chip, 350000);
	EXPECT_READ(test, RDID, "6bbb13");
}

static void em_expect_gap(struct kunit *test, const struct sim_cmd *cmd, size_t len, u32 ns)
{
	u64 before = bench(test)->chip->stats.gap_ns;

	sim_test_read(test, cmd, len);
	KUNIT_EXPECT_EQ_MSG(test, bench(test)->chip->stats.gap_ns - before, ns, "%s",
			    sim_test_last_trace(test));
}

static void em_deselect_time_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");

	em_expect_gap(test, READ_AT(0), 1, 50);
	em_expect_gap(test, READ_AT(0), 0, 60);
	em_expect_gap(test, RSTEN, 0, 60);
	em_expect_gap(test, RST, 0, 200);
	sim_test_set(test, "vcr0", 0xb7);
	em_expect_gap(test, CMD(0x05, "8S-0-8S", 0, 0, 8), 1, 70);
	em_expect_gap(test, CMD(0x06, "8S-0-0"), 0, 70);

	bench(test)->gap_ns = 69;
	sim_test_send(test, CMD(0x06, "8S-0-0"));
	EXPECT_VIOLATIONS(test, "");
	sim_test_send(test, CMD(0x06, "8S-0-0"));
	EXPECT_VIOLATIONS(test, "delay too short");
}

static void em_reserved_values_test(struct kunit *test)
{
	static const u8 unlisted[] = { 0x00, 0x1f, 0x00, 0xfb, 0x0f, 0xfd, 0xfc, 0xfb, 0x87 };
	unsigned int reg;

	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);

	for (reg = 0; reg < ARRAY_SIZE(unlisted); reg++) {
		sim_test_write(test, WRVCR(reg), sim_test_hex(test, &unlisted[reg], 1));
		EXPECT_VIOLATIONS(test, "reserved register value");
	}
	EXPECT_READ(test, RDVCR(0), "001ffffbfffdfcfb87");

	/* Neither what is there already, nor anything in factory initialisation. */
	sim_test_write(test, WRVCR(0), "001f");
	sim_test_write(test, WRVCR(0x1e), "6b");
	EXPECT_READ(test, RDVCR(0x1e), "01");
	sim_test_write(test, WRNVCR(0), "00000000000000000000000000");
	sim_test_write(test, WRVCR(0x1e), "00");
	EXPECT_READ(test, RDVCR(0x1e), "00");
	EXPECT_VIOLATIONS(test, "");

	sim_test_write(test, WRNVCR(12), "000000");
	EXPECT_VIOLATIONS(test, "no such register");

	sim_test_set(test, "vcr0", 0xe7);
	sim_test_write(test, CMD(0x81, "8D-8D-8D", 4, 8), "ffff");
	sim_test_write(test, CMD(0x81, "8D-8D-8D", 4, 0x0e), "ff01");
	EXPECT_SHOWN(test, "int_mask 0x01");
}

static void em_interrupt_registers_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_set(test, "int_status", 0x07);
	sim_test_send(test, WREN);

	sim_test_write(test, WRVCR(0x0f), "ff01");
	EXPECT_READ(test, RDVCR(0x0f), "0306");
	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	EXPECT_READ(test, RDVCR(0x0f), "0004");
	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(0x10), "04");
	EXPECT_READ(test, RDVCR(0x10), "00");
}

static void em_status_lock_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_set(test, "wp_low", 1);
	sim_test_send(test, WREN);

	sim_test_write(test, WRSR, "ff");
	sim_test_write(test, WRSR, "00");
	EXPECT_READ(test, RDSR, "fe");
	sim_test_set(test, "wp_low", 0);
	sim_test_write(test, WRSR, "00");
	EXPECT_READ(test, RDSR, "02");
}

static void em_dirty_volatile_state(struct kunit *test)
{
	sim_test_set(test, "vcr1", 5);
	sim_test_set(test, "vcr7", 0xfc);
	sim_test_set(test, "addr4", 1);
	sim_test_set(test, "wel0", 1);
	sim_test_set(test, "flags0", 0x3a);
	sim_test_set(test, "int_mask", 3);
	sim_test_set(test, "int_status", 3);
	sim_test_set(test, "dfim", 1);
	sim_test_set(test, "gpr_low0", 1);
	sim_test_set(test, "gpr_high0", 1);
	sim_test_set(test, "tdp_fill0", 1);
	sim_test_set(test, "busy_ns0", 100000000);
}

static void em_power_cycle_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0), "1234");
	sim_test_write(test, WRSR, "08");
	sim_test_write(test, WRNVCR(0), "fb08");
	sim_test_write(test, WRNVCR(9), "a5");
	EXPECT_READ(test, RDVCR(0), "ffff");
	em_dirty_volatile_state(test);

	sim_test_power_cycle(test);
	EXPECT_READ(test, CMD(0x05, "4S-0-4S"), "08");
	EXPECT_READ(test, CMD(0x70, "4S-0-4S"), "80");
	EXPECT_READ(test, CMD(0x85, "4S-4S-4S", 3, 0), "fb08ffffffffffffff");
	EXPECT_READ(test, CMD(0x85, "4S-4S-4S", 3, 0x0f), "0000");
	EXPECT_READ(test, CMD(0xb5, "4S-4S-4S", 3, 9), "a5");
	EXPECT_READ(test, CMD(0x0b, "4S-4S-4S", 3, 0, 8), "1234");
}

static void em_reset_test(struct kunit *test)
{
	const char *after_reset;

	sim_test_chip(test, "em128lx");
	sim_test_set(test, "nvcr0", 0xe7);
	sim_test_set(test, "nvcr5", 0xfe);
	sim_test_set(test, "write_busy_ns", 5);
	sim_test_set(test, "die", 1);
	sim_test_send(test, WREN);

	sim_test_send(test, RST);
	sim_test_send(test, RSTEN);
	EXPECT_READ(test, RDSR, "02");
	sim_test_send(test, RST);
	EXPECT_READ(test, RDSR, "02");

	bench(test)->gap_ns = 200;
	sim_test_write(test, WRSR, "00");
	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	EXPECT_VIOLATIONS(test, "command while busy");
	sim_chip_idle(bench(test)->chip, 1500);
	EXPECT_READ(test, RDID, "6bbb18");

	em_dirty_volatile_state(test);
	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	after_reset = sim_test_show(test);
	EXPECT_READ(test, CMD(0x70, "8D-0-8D", 0, 0, 8), "8181");
	EXPECT_SHOWN(test, "\ndie 0x00\nwel0 0x00\nwel1 0x00\n");
	EXPECT_SHOWN(test, "write_busy_ns 0x05");

	em_dirty_volatile_state(test);
	sim_chip_power_cycle(bench(test)->chip);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), after_reset);
}

static void em_bad_set_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");
	const char *before = sim_test_show(test);

	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "vcr9", 0), -ENOENT);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "vcr", 0), -ENOENT);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "wel1", 1), -ENOENT);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "protocol", 0), -ENOENT);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "nvcr12", 0x100), -ERANGE);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "status", 0x06), -ERANGE);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "die", 1), -ERANGE);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "id", 0x1000000), -ERANGE);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), before);
}

/* Return the state file of a used chip, with a spare byte, and leave a new chip. */
static u8 *em_saved_state(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");
	u8 *file = kunit_kzalloc(test, chip->state_size + 1, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, file);
	sim_test_poke(test, 0, "12");
	sim_test_poke(test, 0x7ffff, "34");
	sim_test_set(test, "status", 0x24);
	sim_test_set(test, "nvcr1", 8);
	sim_test_set(test, "nvcr12", 0xa5);
	sim_test_set(test, "wel0", 1);
	sim_test_set(test, "id", 0x123456);
	memcpy(file, chip->state, chip->state_size);
	sim_test_chip(test, "em004lx");

	return file;
}

static void em_state_round_trip_test(struct kunit *test)
{
	u8 *file = em_saved_state(test);
	struct sim_chip *chip = bench(test)->chip;

	KUNIT_ASSERT_NULL(test, sim_state_load(chip, file, chip->state_size));
	KUNIT_EXPECT_EQ(test, memcmp(chip->state, file, chip->state_size), 0);

	sim_chip_idle(chip, 350000);
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0x7ffff, 8), "3412");
	EXPECT_READ(test, RDSR, "24");
	EXPECT_READ(test, RDNVCR(12), "a5");
	EXPECT_READ(test, RDID, "6bbb13");
}

static void em_bad_state_test(struct kunit *test)
{
	/* In the magic, the version, the part's name and the two sizes */
	static const unsigned int offsets[] = { 0, 12, 16, 32, 35, 38 };
	u8 *file = em_saved_state(test);
	struct sim_chip *chip = bench(test)->chip;
	size_t size = chip->state_size;
	const char *before;
	unsigned int i;

	sim_test_send(test, WREN);
	before = sim_test_show(test);

	KUNIT_EXPECT_NOT_NULL(test, sim_state_load(chip, file, 0));
	KUNIT_EXPECT_NOT_NULL(test, sim_state_load(chip, file, size - 1));
	KUNIT_EXPECT_NOT_NULL(test, sim_state_load(chip, file, size + 1));
	for (i = 0; i < ARRAY_SIZE(offsets); i++) {
		file[offsets[i]] ^= 0x02;
		KUNIT_EXPECT_NOT_NULL(test, sim_state_load(chip, file, size));
		file[offsets[i]] ^= 0x02;
	}

	KUNIT_EXPECT_STREQ(test, sim_test_show(test), before);
	KUNIT_EXPECT_NULL(test, memchr_inv(chip->array, 0xff, SZ_512K));
}

static struct kunit_case em_state_cases[] = {
	KUNIT_CASE(em_id_test),
	KUNIT_CASE(em_delivery_test),
	KUNIT_CASE(em_power_up_time_test),
	KUNIT_CASE(em_deselect_time_test),
	KUNIT_CASE(em_reserved_values_test),
	KUNIT_CASE(em_interrupt_registers_test),
	KUNIT_CASE(em_status_lock_test),
	KUNIT_CASE(em_power_cycle_test),
	KUNIT_CASE(em_reset_test),
	KUNIT_CASE(em_bad_set_test),
	KUNIT_CASE(em_state_round_trip_test),
	KUNIT_CASE(em_bad_state_test),
	{}
};

static struct kunit_suite em_state_suite = {
	.name = "sim-everspin-state",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_state_cases,
};

kunit_test_suite(em_state_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's registers, power and reset");
MODULE_LICENSE("GPL");
