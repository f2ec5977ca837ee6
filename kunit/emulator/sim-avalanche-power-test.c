// SPDX-License-Identifier: GPL-2.0
/* The ASxxxx204 model's waits, sleep and resets. */

#include "sim-avalanche-test.h"

#define DPDE		CMD(0xb9, "1S-0-0")
#define HBNE		CMD(0xba, "1S-0-0")
#define DPDX		CMD(0xab, "1S-0-0")

/* A bench on which no time passes by itself */
static struct sim_chip *av_start(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "as3001204");

	bench(test)->gap_ns = 0;

	return chip;
}

/* Expect that the chip is deaf for @ns, and then awake in SPI. */
static void av_expect_wait(struct kunit *test, u32 ns)
{
	struct sim_chip *chip = bench(test)->chip;

	KUNIT_EXPECT_EQ(test, chip->hold_ns, ns);
	sim_chip_idle(chip, ns - 1);
	EXPECT_READ(test, RDID, "ffffffff");
	EXPECT_VIOLATIONS(test, "delay too short");
	sim_chip_idle(chip, 20);
	EXPECT_READ(test, RDID, "e6010101");
	sim_chip_idle(chip, 20);
	EXPECT_VIOLATIONS(test, "");
}

static void av_hold_pin(struct kunit *test, enum sim_pin pin, bool high, u32 ns)
{
	sim_chip_set_pin(bench(test)->chip, pin, high);
	sim_chip_idle(bench(test)->chip, ns);
}

/* The JESD252 sequence, up to the last rise of CS# */
static void av_signal(struct kunit *test, u32 low_ns, u32 high_ns, u32 setup_ns, u32 hold_ns)
{
	unsigned int i;

	for (i = 0; i < 4; i++) {
		av_hold_pin(test, SIM_PIN_IO0, i % 2, 0);
		av_hold_pin(test, SIM_PIN_IO0, !(i % 2), high_ns - hold_ns);
		av_hold_pin(test, SIM_PIN_CS, false, low_ns - setup_ns);
		av_hold_pin(test, SIM_PIN_IO0, i % 2, setup_ns);
		av_hold_pin(test, SIM_PIN_CS, true, i < 3 ? hold_ns : 0);
	}
}

static void av_gaps_test(struct kunit *test)
{
	static const struct {
		struct sim_cmd cmd;
		const char *data;
		bool by_data_lanes;
		u32 ns;
	} gaps[] = {
		{ { 0x06, "1S-0-0" }, "", false, 20 },
		{ { 0x01, "1S-0-1S" }, "00", false, 5000 },
		{ { 0x71, "4S-4S-4S", 3, 3 }, "00", false, 5000 },
		{ { 0x02, "1S-1S-1S", 3 }, "1122", false, 280 },
		{ { 0x42, "1S-1S-1S", 3 }, "1122", false, 280 },
		{ { 0xda, "2S-2S-2S", 4, 0xf0 }, "11", false, 350 },
		{ { 0xda, "4S-4S-4S", 4, 0xf0 }, "1122", false, 490 },
		{ { 0xda, "4S-4S-4S", 4, 0xf0 }, "11", false, 280 },
		{ { 0xd2, "1S-4S-4S", 4, 0xf0 }, "1122", false, 280 },
		{ { 0xd2, "1S-4S-4S", 4, 0xf0 }, "1122", true, 490 },
		{ { 0xa2, "1S-1S-2S", 4, 0xf0 }, "1122", true, 350 },
	};
	struct sim_chip *chip = av_start(test);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(gaps); i++) {
		sim_test_set(test, "lanes", gaps[i].cmd.protocol[0] - '0');
		sim_test_set(test, "gap_by_data_lanes", gaps[i].by_data_lanes);
		sim_test_set(test, "wel", 1);
		sim_test_write(test, &gaps[i].cmd, gaps[i].data);
		KUNIT_EXPECT_EQ_MSG(test, chip->hold_ns, gaps[i].ns, "row %zu", i);
		sim_chip_idle(chip, gaps[i].ns);
	}

	EXPECT_READ(test, READ_AT(0), "1122");
	EXPECT_VIOLATIONS(test, "");
	sim_chip_idle(chip, 19);
	EXPECT_READ(test, READ_AT(0), "1122");
	EXPECT_VIOLATIONS(test, "delay too short");
}

static void av_power_up_test(struct kunit *test)
{
	struct sim_chip *chip = av_start(test);
	const char *fresh = sim_test_show(test);

	sim_test_set(test, "lanes", 4);
	sim_test_set(test, "xip", 0x0b);
	sim_test_set(test, "wel", 1);
	sim_test_set(test, "asleep", 2);
	sim_chip_power_cycle(chip);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), fresh);
	av_expect_wait(test, 250000);
}

static void av_software_reset_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "as3001204");

	sim_test_send(test, RSTEN);
	sim_test_send(test, WREN);
	sim_test_send(test, RST);
	EXPECT_READ(test, RDSR, "02");

	sim_test_set(test, "lanes", 2);
	sim_test_set(test, "cr2", 9);
	sim_test_send(test, CMD(0x66, "2S-0-0"));
	bench(test)->gap_ns = 0;
	sim_test_send(test, CMD(0x99, "2S-0-0"));
	av_expect_wait(test, 50000);
	EXPECT_SHOWN(test, "wel 0x00");
	EXPECT_SHOWN(test, "cr2 0x09");
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 0);
}

static void av_modes_persist_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	sim_test_set(test, "modes_persist", 1);
	sim_test_send(test, CMD(0x38, "1S-0-0"));
	sim_test_power_cycle(test);
	bench(test)->gap_ns = 50000;
	sim_test_send(test, CMD(0x66, "4S-0-0"));
	sim_test_send(test, CMD(0x99, "4S-0-0"));
	av_signal(test, 1000, 1000, 5, 5);
	EXPECT_TRACE(test, "-- reset-jesd252");
	EXPECT_SHOWN(test, "protocol 4S-4S-4S");
}

static void av_signal_reset_test(struct kunit *test)
{
	unsigned int i;

	/* Each of the four times in turn is a nanosecond short. */
	for (i = 0; i < 4; i++) {
		av_start(test);
		sim_test_set(test, "wel", 1);
		av_signal(test, 1000 - (i == 0), 1000 - (i == 1), 5 - (i == 2), 5 - (i == 3));
		EXPECT_VIOLATIONS(test, "pin timing");
		EXPECT_SHOWN(test, "wel 0x01");
	}

	av_start(test);
	sim_test_set(test, "lanes", 4);
	sim_test_set(test, "xip", 0xda);
	av_signal(test, 1000, 1000, 5, 5);
	av_expect_wait(test, 450000);
}

static void av_deep_power_down_test(struct kunit *test)
{
	struct sim_chip *chip = av_start(test);

	sim_test_send(test, DPDE);
	sim_chip_idle(chip, 2999);
	sim_test_send(test, DPDX);
	EXPECT_VIOLATIONS(test, "delay too short");
	EXPECT_SHOWN(test, "asleep 0x01");
	sim_chip_idle(chip, 20);
	sim_test_send(test, DPDX);
	av_expect_wait(test, 400000);

	/* Any other command wakes it too, but is lost. */
	sim_test_send(test, DPDE);
	sim_chip_idle(chip, 3000);
	sim_test_write(test, WRITE_AT(0), "11");
	av_expect_wait(test, 400000);
	EXPECT_ARRAY(test, 0, "ff");

	sim_test_send(test, DPDX);
	EXPECT_TRACE(test, "ab exit-power-down 1S-0-0 hz=25000000 (ignored: awake)");
	sim_chip_idle(chip, 20);
	sim_test_send(test, CMD(0xb9, "1S-1S-0", 1));
	EXPECT_VIOLATIONS(test, "command too long");
	EXPECT_SHOWN(test, "asleep 0x00");
}

static void av_short_pulse_test(struct kunit *test)
{
	sim_test_chip(test, "as3001204");
	sim_test_set(test, "asleep", 1);
	sim_test_set(test, "lanes", 4);

	/* Two clocks at 54 MHz are less than tCSDPD. */
	bench(test)->hz = 54000000;
	sim_test_send(test, CMD(0x06, "4S-0-0"));
	EXPECT_VIOLATIONS(test, "command while asleep");
	av_hold_pin(test, SIM_PIN_CS, false, 49);
	av_hold_pin(test, SIM_PIN_CS, true, 20);
	EXPECT_SHOWN(test, "asleep 0x01");

	sim_test_set(test, "lanes", 1);
	bench(test)->gap_ns = 0;
	av_hold_pin(test, SIM_PIN_CS, false, 50);
	av_hold_pin(test, SIM_PIN_CS, true, 0);
	EXPECT_TRACE(test, "-- wake-pulse");
	av_expect_wait(test, 400000);
}

static void av_hibernate_test(struct kunit *test)
{
	struct sim_chip *chip = av_start(test);

	sim_test_set(test, "wel", 1);
	sim_test_send(test, HBNE);
	KUNIT_EXPECT_EQ(test, chip->hold_ns, 3000);
	sim_chip_idle(chip, 3000);
	sim_test_send(test, DPDX);
	av_expect_wait(test, 450000);

	sim_test_set(test, "asleep", 2);
	av_hold_pin(test, SIM_PIN_CS, false, 1);
	av_hold_pin(test, SIM_PIN_CS, true, 0);
	av_expect_wait(test, 450000);

	/* The first pulse of a reset wakes the chip, and the others come too soon. */
	sim_test_set(test, "asleep", 2);
	av_signal(test, 1000, 1000, 5, 5);
	EXPECT_VIOLATIONS(test, "delay too short,delay too short,delay too short");
	EXPECT_SHOWN(test, "wel 0x01\nxip 0x00\nasleep 0x00");
}

static void av_wp_times_test(struct kunit *test)
{
	u32 ns;

	for (ns = 19; ns <= 20; ns++) {
		av_start(test);
		sim_test_set(test, "status", 0x80);
		sim_test_set(test, "wel", 1);
		bench(test)->gap_ns = ns;
		av_hold_pin(test, SIM_PIN_WP, false, ns);
		sim_test_write(test, WRSR, "00");
		av_hold_pin(test, SIM_PIN_WP, true, 0);
		EXPECT_VIOLATIONS(test, ns == 19 ? "pin timing,pin timing" : "");
		EXPECT_SHOWN(test, "status 0x80");
	}
}

/* tPU is 250 us. */
static void av_brown_out_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "as3016204");

	sim_test_set(test, "power_up_percent", 50);
	bench(test)->gap_ns = 20;
	sim_chip_brown_out(chip);
	sim_chip_idle(chip, 124999);
	EXPECT_READ(test, RDID, "ffffffff");
	EXPECT_READ(test, RDID, "e6010401");
}

static struct kunit_case av_power_cases[] = {
	KUNIT_CASE(av_gaps_test),
	KUNIT_CASE(av_power_up_test),
	KUNIT_CASE(av_software_reset_test),
	KUNIT_CASE(av_modes_persist_test),
	KUNIT_CASE(av_signal_reset_test),
	KUNIT_CASE(av_deep_power_down_test),
	KUNIT_CASE(av_short_pulse_test),
	KUNIT_CASE(av_hibernate_test),
	KUNIT_CASE(av_wp_times_test),
	KUNIT_CASE(av_brown_out_test),
	{}
};

static struct kunit_suite av_power_suite = {
	.name = "sim-avalanche-power",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = av_power_cases,
};

kunit_test_suite(av_power_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated ASxxxx204's waits, sleep and resets");
MODULE_LICENSE("GPL");
