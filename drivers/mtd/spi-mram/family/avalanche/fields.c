// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: what the ID tells, and where and how each setting is stored. */

#include "avalanche.h"

/* Table 17. The speed is 0 if its code is a reserved one. */
struct spi_mram_grade avalanche_grade(const u8 *id)
{
	static const unsigned int mhz[] = { [1] = 108, [2] = 54 };

	return (struct spi_mram_grade) {
		.millivolts = id[1] == 1 ? 3000 : 1800,
		.celsius = id[2] >> 4 ? 105 : 85,
		.mhz = id[3] < ARRAY_SIZE(mhz) ? mhz[id[3]] : 0,
	};
}

/* Tables 12, 20, 21, 26 and 27 */
static const struct spi_mram_field avalanche_fields[] = {
	[SPI_MRAM_SET_WRAP] = {
		AVALANCHE_CR3, AVALANCHE_CR3_WRAP | AVALANCHE_CR3_WRAP_LEN,
		/* Reads in blocks of 16 are right whatever a reserved length means. */
		16,
		SPI_MRAM_VALUES({ 0, 0x00, 8, 0, 1 }, { 16, 0x10, 1 }, { 32, 0x11, 1 },
				{ 64, 0x12, 1 }, { 128, 0x13, 1 }, { 256, 0x14, 1 })
	},
	[SPI_MRAM_SET_DRIVE_STRENGTH] = {
		AVALANCHE_CR3, AVALANCHE_CR3_DRIVE, 35,
		SPI_MRAM_VALUES({ 35, 0x00, 1 }, { 75, 0x20, 1 }, { 60, 0x40, 1 }, { 45, 0x60, 1 },
				{ 35, 0x80, 1 }, { 40, 0xa0, 1 }, { 20, 0xc0, 1 }, { 15, 0xe0, 1 })
	},
	[SPI_MRAM_SET_READ_LATENCY] = {
		AVALANCHE_CR2, AVALANCHE_CR2_LATENCY, 0, SPI_MRAM_VALUES({ 0, 0, 16, 1, 1 })
	},
	[SPI_MRAM_SET_WRITE_ENABLE] = {
		AVALANCHE_CR4, AVALANCHE_CR4_WRITE_ENABLE, AVALANCHE_ENABLE_EACH,
		SPI_MRAM_VALUES({ 0, 0, 3, 1, 1 })
	},
	[SPI_MRAM_SET_MAP_LOCK] = {
		AVALANCHE_CR1, AVALANCHE_CR1_MAP_LOCK, 0,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, AVALANCHE_CR1_MAP_LOCK })
	},
	[SPI_MRAM_SET_OTP_LOCK] = {
		AVALANCHE_CR1, AVALANCHE_CR1_OTP_LOCK, 0,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, AVALANCHE_CR1_OTP_LOCK })
	},
	[SPI_MRAM_SET_SERIAL_LOCK] = {
		AVALANCHE_SR, AVALANCHE_SR_SERIAL_LOCK, 0,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, AVALANCHE_SR_SERIAL_LOCK })
	},
};

static const struct spi_mram_field avalanche_drive_1v8 = {
	AVALANCHE_CR3, AVALANCHE_CR3_DRIVE, 45,
	SPI_MRAM_VALUES({ 45, 0x00, 1 }, { 120, 0x20, 1 }, { 90, 0x40, 1 }, { 70, 0x60, 1 },
			{ 45, 0x80, 1 }, { 60, 0xa0, 1 }, { 30, 0xc0, 1 }, { 20, 0xe0, 1 })
};

const struct spi_mram_field *avalanche_field(const struct spi_mram_chip *chip, u32 id)
{
	if (id == SPI_MRAM_SET_DRIVE_STRENGTH && avalanche_grade(chip->id).millivolts == 1800)
		return &avalanche_drive_1v8;

	return &avalanche_fields[id];
}

bool avalanche_latency_is_listed(u32 cycles)
{
	return !cycles || (cycles >= AVALANCHE_MIN_LATENCY && cycles <= AVALANCHE_CR2_LATENCY);
}
