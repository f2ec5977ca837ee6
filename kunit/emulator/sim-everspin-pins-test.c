// SPDX-License-Identifier: GPL-2.0
/* The EMxxLX model's pins: WP#, RESET# and the JESD252 reset. */

#include "sim-test.h"

/* Drive @pin, and then let @ns pass. */
static void em_pin(struct kunit *test, enum sim_pin pin, bool high, u32 ns)
{
	sim_chip_set_pin(bench(test)->chip, pin, high);
	sim_chip_idle(bench(test)->chip, ns);
}

static void em_pulse_reset(struct kunit *test, u32 low_ns, u32 high_ns)
{
	em_pin(test, SIM_PIN_RESET, false, low_ns);
	em_pin(test, SIM_PIN_RESET, true, high_ns);
}

/* One CS# pulse for each digit, which IO0 shows only at the rising edge */
static void em_pulse_cs(struct kunit *test, const char *levels, u32 low_ns, u32 high_ns)
{
	for (; *levels; levels++) {
		em_pin(test, SIM_PIN_IO0, *levels != '1', 0);
		em_pin(test, SIM_PIN_CS, false, low_ns - 10);
		em_pin(test, SIM_PIN_IO0, *levels == '1', 10);
		em_pin(test, SIM_PIN_CS, true, high_ns);
	}
}

static void em_wp_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);

	/* Without bit 7, the pin has neither effect nor timing. */
	em_pin(test, SIM_PIN_WP, false, 0);
	EXPECT_SHOWN(test, "wp_low 0x01");
	sim_test_write(test, WRSR, "80");
	sim_test_write(test, WRSR, "00");
	EXPECT_READ(test, RDSR, "82");

	em_pin(test, SIM_PIN_WP, true, 20);
	bench(test)->gap_ns = 100;
	sim_test_write(test, WRSR, "84");
	em_pin(test, SIM_PIN_WP, false, 1500);
	EXPECT_READ(test, RDSR, "86");
	EXPECT_VIOLATIONS(test, "");

	em_pin(test, SIM_PIN_WP, true, 19);
	bench(test)->gap_ns = 99;
	sim_test_write(test, WRSR, "80");
	EXPECT_VIOLATIONS(test, "pin timing");
	em_pin(test, SIM_PIN_WP, false, 1500);
	EXPECT_VIOLATIONS(test, "pin timing");

	sim_test_set(test, "vcr0", 0xfb);
	sim_test_write(test, CMD(0x01, "4S-0-4S"), "00");
	EXPECT_SHOWN(test, "\nstatus 0x00");
}

static void em_reset_pin_test(struct kunit *test)
{
	const char *fresh;

	/* The largest part has the longest text. */
	sim_test_chip(test, "em256lx");
	sim_test_set(test, "int_status", 0x04);
	fresh = sim_test_show(test);

	sim_test_set(test, "vcr0", 0xfb);
	sim_test_set(test, "xip", 1);
	sim_test_set(test, "die", 3);
	sim_test_set(test, "int_status", 0x07);
	sim_test_set(test, "busy_ns3", 1000000);

	em_pin(test, SIM_PIN_RESET, false, 100);
	EXPECT_TRACE(test, "-- reset-pin");
	EXPECT_READ(test, RDID, "ffffff");
	sim_test_send(test, WREN);
	sim_test_send(test, CMD(0x06, "4S-0-0"));
	EXPECT_VIOLATIONS(test, "command during reset,command during reset");

	em_pin(test, SIM_PIN_RESET, true, 200);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), fresh);
	EXPECT_READ(test, RDID, "6bbb19");
}

static void em_reset_times_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	bench(test)->gap_ns = 60;

	sim_test_send(test, WREN);
	em_pulse_reset(test, 100, 200);
	EXPECT_READ(test, RDSR, "00");
	EXPECT_VIOLATIONS(test, "");

	em_pulse_reset(test, 99, 199);
	EXPECT_VIOLATIONS(test, "pin timing");
	bench(test)->gap_ns = 59;
	sim_test_send(test, WREN);
	EXPECT_VIOLATIONS(test, "delay too short");
	em_pulse_reset(test, 100, 200);
	EXPECT_VIOLATIONS(test, "pin timing");

	em_pin(test, SIM_PIN_CS, false, 100);
	em_pulse_reset(test, 100, 200);
	em_pin(test, SIM_PIN_CS, true, 100);
	EXPECT_VIOLATIONS(test, "pin timing");

	sim_test_set(test, "asleep", 1);
	em_pulse_reset(test, 1000, 349999);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "delay too short");
	EXPECT_READ(test, RDID, "6bbb13");
}

static void em_reset_disabled_test(struct kunit *test)
{
	sim_test_chip(test, "em004lxq");
	sim_test_send(test, WREN);

	sim_test_set(test, "vcr0", 0xfb);
	em_pulse_reset(test, 1, 0);
	EXPECT_READ(test, CMD(0x05, "4S-0-4S"), "02");
	sim_test_set(test, "vcr0", 0xfd);
	em_pulse_reset(test, 100, 200);
	EXPECT_READ(test, RDSR, "00");

	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(8), "fd");
	em_pin(test, SIM_PIN_RESET, false, 100);
	EXPECT_READ(test, RDSR, "02");

	/* The level counts, not the edge. */
	sim_test_write(test, WRVCR(8), "ff");
	EXPECT_SHOWN(test, "wel0 0x00");
	sim_test_power_cycle(test);
	EXPECT_READ(test, RDSR, "ff");
	EXPECT_VIOLATIONS(test, "command during reset");
}

static void em_signal_reset_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");
	const char *fresh = sim_test_show(test);

	em_pulse_cs(test, "0101", 500, 500);
	EXPECT_TRACE(test, "-- reset-jesd252");
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), fresh);

	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(0), "e708fffffffefefc7e");
	sim_test_set(test, "xip", 1);
	sim_test_set(test, "flags0", 0x3a);
	em_pulse_cs(test, "0101", 500, 500);
	EXPECT_READ(test, RDFSR, "80");
	EXPECT_READ(test, RDSR, "00");
	EXPECT_READ(test, RDVCR(0), "e708fffffffefefc7e");
	EXPECT_SHOWN(test, "overridden 0x1e3");

	sim_test_send(test, WREN);
	sim_test_write(test, WRITE_AT(0xff), "1234");
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0xff, 16), "1234");
	sim_test_send(test, CMD(0x20, "1S-1S-0", 3, 0));
	sim_chip_idle(chip, 60000);
	EXPECT_ARRAY(test, 0xff, "ffff");

	/* Each register comes back into force when it is written. */
	sim_test_poke(test, 0xff, "5678");
	sim_test_write(test, WRVCR(1), "08");
	EXPECT_READ(test, CMD(0x0b, "1S-1S-1S", 3, 0xff, 8), "5678");
	sim_test_set(test, "overridden", 0);
	EXPECT_SHOWN(test, "protocol 8D-8D-8D");
	sim_test_set(test, "overridden", 0x1e3);

	sim_test_send(test, RSTEN);
	sim_test_send(test, RST);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), fresh);
}

static void em_signal_sequence_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);

	em_pulse_cs(test, "10100110", 500, 500);
	EXPECT_READ(test, RDSR, "02");
	em_pulse_cs(test, "101", 500, 500);
	EXPECT_READ(test, RDSR, "02");

	/* A pulse with a clock in it is not the first of four. */
	em_pin(test, SIM_PIN_IO0, false, 0);
	em_pin(test, SIM_PIN_CS, false, 0);
	EXPECT_READ(test, RDSR, "02");
	em_pin(test, SIM_PIN_CS, true, 500);
	em_pulse_cs(test, "101", 500, 500);
	EXPECT_READ(test, RDSR, "02");
	EXPECT_VIOLATIONS(test, "");

	em_pulse_cs(test, "0101", 499, 500);
	EXPECT_READ(test, RDSR, "02");
	em_pulse_cs(test, "0101", 500, 499);
	EXPECT_READ(test, RDSR, "02");
	EXPECT_VIOLATIONS(test, "pin timing,pin timing");

	em_pulse_cs(test, "0", 10, 10);
	em_pulse_cs(test, "0101", 500, 500);
	EXPECT_READ(test, RDSR, "00");

	sim_chip_power_cycle(bench(test)->chip);
	em_pulse_cs(test, "0", 500, 500);
	EXPECT_VIOLATIONS(test, "delay too short");
}

static void em_signal_reset_spares_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_test_write(test, CMD(0x9b, "1S-0-1S"), "27fe000000000000000000000000ffff0000");
	em_pulse_cs(test, "0101", 500, 500);
	EXPECT_READ(test, RDFSR, "00");
	sim_chip_idle(chip, 2000000);
	EXPECT_READ(test, RDFSR, "88");
	KUNIT_EXPECT_NULL(test, strstr(sim_test_show(test), "gpr_low0 0x00"));

	sim_test_set(test, "asleep", 1);
	em_pulse_cs(test, "0101", 500, 500);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "delay too short");
	sim_chip_idle(chip, 350000);
	EXPECT_READ(test, RDVCR(0x10), "02");
	EXPECT_SHOWN(test, "gpr_low0 0x00");
}

static void em_wp_in_dual_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_send(test, WREN);
	sim_test_set(test, "status", 0x80);
	sim_test_set(test, "wp_low", 1);
	sim_test_set(test, "vcr0", 0xfd);

	sim_test_write(test, CMD(0x01, "2S-0-2S"), "84");
	EXPECT_SHOWN(test, "\nstatus 0x80");
	sim_test_set(test, "wp_in_dual", 0);
	sim_test_write(test, CMD(0x01, "2S-0-2S"), "84");
	EXPECT_SHOWN(test, "\nstatus 0x84");

	sim_test_set(test, "vcr0", 0xff);
	sim_test_write(test, WRSR, "00");
	EXPECT_SHOWN(test, "\nstatus 0x84");
}

static void em_dfn_reset_test(struct kunit *test)
{
	const struct sim_cmd *read = CMD(0x6b, "1S-1S-4S", 3, 0, 16);
	const struct sim_cmd *write = CMD(0x32, "1S-1S-4S", 3, 0);

	sim_test_chip(test, "em004lxq");
	sim_test_send(test, WREN);
	sim_test_write(test, write, "0000");
	EXPECT_READ(test, RDSR, "02");

	sim_test_set(test, "dfn", 1);
	sim_test_write(test, write, "1708");
	EXPECT_READ(test, read, "1708");
	EXPECT_READ(test, RDSR, "02");

	/* The reset comes before the write has left the cache. */
	sim_test_write(test, write, "fff7");
	EXPECT_TRACE(test, "-- reset-io3");
	EXPECT_READ(test, RDSR, "00");
	EXPECT_ARRAY(test, 0, "1708");

	sim_test_send(test, WREN);
	EXPECT_READ(test, read, "17");
	EXPECT_READ(test, RDSR, "00");

	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(8), "fd");
	EXPECT_READ(test, read, "17");
	sim_test_write(test, WRVCR(8), "ff");
	sim_test_write(test, WRVCR(0), "fb");
	EXPECT_READ(test, CMD(0x05, "4S-0-4S"), "02");
	EXPECT_READ(test, CMD(0x05, "4S-0-4S"), "02");
}

static void em_dfn_pins_test(struct kunit *test)
{
	struct sim_chip *chip = sim_test_chip(test, "em004lx");

	sim_test_set(test, "dfn", 1);
	sim_test_poke(test, 0, "12");
	EXPECT_READ(test, CMD(0x8b, "1S-1S-8S", 3, 0, 16), "ff");
	sim_test_set(test, "vcr0", 0xe7);
	EXPECT_READ(test, RDID, "6bbb13");

	sim_test_set(test, "int_status", 0x04);
	KUNIT_EXPECT_EQ(test, chip->family->interrupt_ns(chip), U64_MAX);
}

static void em_load_all_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_set(test, "vcr0", 0xfb);
	em_pulse_cs(test, "0101", 500, 500);
	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(3), "fe");
	EXPECT_SHOWN(test, "protocol 1S-1S-1S");

	sim_test_set(test, "load_all", 1);
	sim_test_write(test, WRVCR(3), "fd");
	EXPECT_SHOWN(test, "protocol 4S-4S-4S");

	sim_test_send(test, CMD(0xb7, "4S-0-0"));
	sim_test_write(test, CMD(0x81, "4S-4S-4S", 4, 0x0f), "00");
	EXPECT_READ(test, CMD(0x70, "4S-0-4S"), "80");
}

static void em_signal_ends_factory_mode_test(struct kunit *test)
{
	sim_test_chip(test, "em004lx");
	sim_test_set(test, "int_status", 0x04);
	sim_test_send(test, WREN);
	sim_test_write(test, WRVCR(0x1e), "6b");
	EXPECT_READ(test, RDVCR(0x1e), "01");

	em_pulse_cs(test, "0101", 500, 500);
	EXPECT_READ(test, RDVCR(0x1e), "00");
	EXPECT_READ(test, RDVCR(0x10), "04");
}

/* Revision 3.2 has a tSDVR of 5 ns, and here IO0 moves as soon as CS# has risen. */
static void em_signal_hold_test(struct kunit *test)
{
	unsigned int i;

	sim_test_chip(test, "em008lx");
	em_pin(test, SIM_PIN_IO0, false, 500);
	for (i = 0; i < 4; i++) {
		em_pin(test, SIM_PIN_CS, false, 500);
		em_pin(test, SIM_PIN_CS, true, 4);
		em_pin(test, SIM_PIN_IO0, i % 2 == 0, 500);
	}
	EXPECT_VIOLATIONS(test, "pin timing");
}

static struct kunit_case em_pins_cases[] = {
	KUNIT_CASE(em_wp_test),
	KUNIT_CASE(em_reset_pin_test),
	KUNIT_CASE(em_reset_times_test),
	KUNIT_CASE(em_reset_disabled_test),
	KUNIT_CASE(em_signal_reset_test),
	KUNIT_CASE(em_signal_sequence_test),
	KUNIT_CASE(em_signal_reset_spares_test),
	KUNIT_CASE(em_wp_in_dual_test),
	KUNIT_CASE(em_dfn_reset_test),
	KUNIT_CASE(em_dfn_pins_test),
	KUNIT_CASE(em_load_all_test),
	KUNIT_CASE(em_signal_ends_factory_mode_test),
	KUNIT_CASE(em_signal_hold_test),
	{}
};

static struct kunit_suite em_pins_suite = {
	.name = "sim-everspin-pins",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = em_pins_cases,
};

kunit_test_suite(em_pins_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated EMxxLX's pins");
MODULE_LICENSE("GPL");
