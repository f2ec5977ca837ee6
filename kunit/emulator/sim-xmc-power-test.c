// SPDX-License-Identifier: GPL-2.0
/* The XM25LU64C model's waits, sleep and resets. */

#include "sim-xmc-test.h"

/* A bench on which no time passes by itself */
static struct sim_chip *xm_start_still(struct kunit *test)
{
	struct sim_chip *chip = xm_start(test, "xm25lu64c");

	bench(test)->gap_ns = 0;

	return chip;
}

/* Expect that the chip is deaf for @us, and then awake in SPI. */
static void xm_expect_wait(struct kunit *test, u32 us)
{
	struct sim_chip *chip = bench(test)->chip;

	sim_chip_idle(chip, us * NSEC_PER_USEC - 1);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_VIOLATIONS(test, "delay too short");
	sim_chip_idle(chip, 7);
	EXPECT_READ(test, RDID, "204117");
	sim_chip_idle(chip, 7);
}

static void xm_software_reset(struct kunit *test)
{
	sim_test_send(test, RSTEN);
	xm_wait_us(test, 1);
	sim_test_send(test, RST);
}

static void xm_power_test(struct kunit *test)
{
	struct sim_chip *chip = xm_start_still(test);

	sim_chip_power_cycle(chip);
	xm_expect_wait(test, 1500);
	xm_wait_us(test, 497);
	sim_test_send(test, WREN);
	EXPECT_VIOLATIONS(test, "delay too short");
	xm_wait_us(test, 1);
	sim_test_send(test, WREN);
	KUNIT_EXPECT_EQ(test, chip->hold_ns, 30);
	xm_wait_us(test, 1);
	EXPECT_READ(test, RDSR, "02");
	KUNIT_EXPECT_EQ(test, chip->hold_ns, 7);
	xm_wait_us(test, 1);

	sim_test_send(test, SPI(0xb9));
	sim_chip_idle(chip, 2999);
	sim_test_send(test, SPI(0xab));
	EXPECT_VIOLATIONS(test, "delay too short");
	xm_wait_us(test, 1);
	EXPECT_READ(test, RDSR, "ff");
	xm_wait_us(test, 1);
	xm_software_reset(test);
	EXPECT_VIOLATIONS(test, "command while asleep,command while asleep,command while asleep");
	xm_wait_us(test, 1);
	sim_test_send(test, SPI(0xab));
	xm_expect_wait(test, 20);

	sim_test_set(test, "power_down", 1);
	EXPECT_READ(test, CMD(0xab, "1S-0-1S", .dummy = 24), "16");
	xm_expect_wait(test, 20);
}

static void xm_software_reset_test(struct kunit *test)
{
	const char *fresh;

	xm_start_still(test);
	fresh = sim_test_show(test);
	sim_test_set(test, "sr3", 0x03);
	sim_test_set(test, "wrap", 32);
	sim_test_set(test, "wel", 1);

	bench(test)->gap_ns = 30;
	sim_test_send(test, RSTEN);
	EXPECT_READ(test, RDSR, "02");
	sim_test_send(test, RST);
	EXPECT_READ(test, RDSR, "02");

	bench(test)->gap_ns = 0;
	xm_software_reset(test);
	xm_expect_wait(test, 28);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), fresh);

	sim_test_set(test, "suspended_erase", 128);
	xm_software_reset(test);
	EXPECT_VIOLATIONS(test, "reset while busy");
	xm_expect_wait(test, 1500);
	KUNIT_EXPECT_STREQ(test, sim_test_show(test), fresh);
}

static void xm_reset_pin_test(struct kunit *test)
{
	struct sim_chip *chip = xm_start_still(test);

	/* As delivered, the pin is /HOLD. */
	sim_test_set(test, "wel", 1);
	sim_chip_set_pin(chip, SIM_PIN_RESET, false);
	EXPECT_READ(test, RDSR, "ff");
	EXPECT_VIOLATIONS(test, "command during hold");
	xm_wait_us(test, 1);

	/* With QE it is neither. */
	sim_test_set(test, "sr2", 0x02);
	sim_test_set(test, "sr3", 0xa0);
	EXPECT_READ(test, RDSR, "02");
	sim_chip_set_pin(chip, SIM_PIN_RESET, true);
	xm_wait_us(test, 1);

	sim_test_set(test, "sr2", 0x00);
	sim_test_set(test, "power_down", 1);
	sim_chip_set_pin(chip, SIM_PIN_RESET, false);
	EXPECT_READ(test, RDSR, "ff");
	EXPECT_VIOLATIONS(test, "command during reset");
	xm_wait_us(test, 1);
	sim_chip_set_pin(chip, SIM_PIN_RESET, true);
	xm_expect_wait(test, 28);
	EXPECT_SHOWN(test, "\nwel 0x00");

	sim_test_set(test, "sr3", 0xa0);
	sim_test_set(test, "erasing", 1);
	sim_chip_set_pin(chip, SIM_PIN_RESET, false);
	sim_chip_idle(chip, 999);
	sim_chip_set_pin(chip, SIM_PIN_RESET, true);
	EXPECT_VIOLATIONS(test, "reset while busy,pin timing");
	xm_expect_wait(test, 1500);
}

static void xm_brown_out_test(struct kunit *test)
{
	struct sim_chip *chip = xm_start(test, "xm25lu64c");

	/* A tenth of tVSL and of tPUW, which the host cannot know of */
	sim_test_set(test, "power_up_percent", 10);
	KUNIT_EXPECT_EQ(test, chip->family->set(chip, "power_up_percent", 101), -ERANGE);
	bench(test)->gap_ns = 30;
	sim_chip_brown_out(chip);
	xm_wait_us(test, 149);
	EXPECT_READ(test, RDID, "ffffff");
	EXPECT_READ(test, RDID, "204117");
	sim_test_send(test, WREN);
	EXPECT_READ(test, RDSR, "00");
	xm_wait_us(test, 48);
	sim_test_send(test, WREN);
	EXPECT_READ(test, RDSR, "02");
	EXPECT_VIOLATIONS(test, "");

	/* A host that has switched the supply on has to wait all the same. */
	sim_chip_power_cycle(chip);
	xm_wait_us(test, 1499);
	EXPECT_READ(test, RDID, "204117");
	EXPECT_VIOLATIONS(test, "delay too short");
}

static void xm_resume_quiet_test(struct kunit *test)
{
	xm_start(test, "xm25lu64c");
	sim_test_set(test, "resume_quiet_us", 1000);
	sim_test_send(test, RESUME);
	EXPECT_READ(test, RDSR, "00");

	sim_test_set(test, "suspended_erase", 1);
	bench(test)->gap_ns = 30;
	sim_test_send(test, RESUME);
	EXPECT_READ(test, RDSR, "03");
	xm_wait_us(test, 999);
	EXPECT_READ(test, RDSR, "03");
	EXPECT_VIOLATIONS(test, "delay too short,delay too short");
	EXPECT_READ(test, RDSR, "03");
}

static struct kunit_case xm_power_cases[] = {
	KUNIT_CASE(xm_power_test),
	KUNIT_CASE(xm_software_reset_test),
	KUNIT_CASE(xm_reset_pin_test),
	KUNIT_CASE(xm_brown_out_test),
	KUNIT_CASE(xm_resume_quiet_test),
	{}
};

static struct kunit_suite xm_power_suite = {
	.name = "sim-xmc-power",
	.init = sim_test_init,
	.exit = sim_test_exit,
	.test_cases = xm_power_cases,
};

kunit_test_suite(xm_power_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("Tests of the emulated XM25LU64C's waits, sleep and resets");
MODULE_LICENSE("GPL");
