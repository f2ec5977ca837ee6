// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the parts, and the family as the rest of the driver sees it. */

#include "everspin.h"
#include "entry.h"

static_assert(sizeof(struct everspin) <= SPI_MRAM_PRIV_SIZE);
static_assert(EMXXLX_PATTERN_LEN == SPI_MRAM_PATTERN_LEN);

#define EMXXLX_PART(name, density, size, erase_kib) \
	{ name, { EMXXLX_ID_MANUFACTURER, EMXXLX_ID_TYPE, density }, size, (erase_kib) * SZ_1K }

static const struct spi_mram_part everspin_parts[] = EMXXLX_PARTS;

/*
 * After a reset the chip is in plain SPI, which stops at 133 MHz. If it has to keep its
 * default of 16 dummy cycles, that is 90 MHz for some parts, or without them the 60 MHz of 03h.
 */
static u32 everspin_safe_hz(const struct spi_mram_chip *chip)
{
	if (!chip->keep_bootable)
		return EMXXLX_SPI_MHZ * HZ_PER_MHZ;
	if (spi_mram_bus_can(chip->bus, SPI_MEM_LONG_DUMMY))
		return EMXXLX_REDUCED_MHZ * HZ_PER_MHZ;

	return EMXXLX_READ_MHZ * HZ_PER_MHZ;
}

static const char *everspin_slow_setting(const struct spi_mram_chip *chip)
{
	if (chip->keep_bootable)
		return "broken-flash-reset: the chip keeps its power-on protocol and dummy count";
	if (chip->limits.iface || chip->limits.dummy != SPI_MRAM_ANY_DUMMY)
		return "setting: the protocol or the dummy count has been set by hand";

	return NULL;
}

static const struct spi_mram_chip_ops everspin_chip_ops = {
	.find = everspin_find,
	.check_reset = everspin_check_reset,
	.safe_hz = everspin_safe_hz,
	.init_config = everspin_init_config,
	.apply_config = everspin_apply_config,
	.set_mode = everspin_set_mode,
	.reset = everspin_reset,
	.sleep = everspin_sleep,
	.wake = everspin_wake,
	.check_mode = everspin_check_mode,
	.read_pattern = everspin_read_pattern,
	.slow_setting = everspin_slow_setting,
	.tune = everspin_tune,
};

const struct spi_mram_family spi_mram_everspin = {
	.manufacturer = "everspin",
	.id_len = EMXXLX_ID_LEN,
	.id_mask = { 0xff, 0xff, 0xff },
	.parts = everspin_parts,
	.nr_parts = ARRAY_SIZE(everspin_parts),
	.protocols = &everspin_protocols,
	.min_lanes = 4,
	.die_size = EMXXLX_DIE_SIZE,
	.power_up_us = EMXXLX_POWER_UP_US,
	/* Deep power-down draws 290 uA, and standby 300 (revision 3.2, section 22.7). */
	.stays_awake = true,

	.ops = &everspin_chip_ops,
	.write = &everspin_write_ops,
	.protect = &everspin_protect_ops,
	.otp = &everspin_otp_ops,
	.crc = &everspin_crc_ops,
	.config = &everspin_config_ops,
};
