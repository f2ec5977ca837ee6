// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: where and how each setting is stored in the configuration registers. */

#include "../field.h"
#include "everspin.h"

static_assert(SPI_MRAM_PROTOCOL_DTR == SPI_MRAM_DTR);

#define EVERSPIN_PROTOCOL(phase, io_mode)	{ phase, (io_mode) & ~EMXXLX_IO_STROBE, 1 }

/* Tables 10 and 11 */
static const struct spi_mram_field everspin_fields[] = {
	[SPI_MRAM_SET_PROTOCOL] = {
		EMXXLX_CR_IO_MODE, (u8)~EMXXLX_IO_STROBE, SPI_MRAM_1S,
		SPI_MRAM_VALUES(EVERSPIN_PROTOCOL(SPI_MRAM_1S, EMXXLX_IO_SPI),
				EVERSPIN_PROTOCOL(SPI_MRAM_2S, EMXXLX_IO_2S),
				EVERSPIN_PROTOCOL(SPI_MRAM_4S, EMXXLX_IO_4S),
				EVERSPIN_PROTOCOL(SPI_MRAM_4D, EMXXLX_IO_4D),
				EVERSPIN_PROTOCOL(SPI_MRAM_8S, EMXXLX_IO_8S),
				EVERSPIN_PROTOCOL(SPI_MRAM_8D, EMXXLX_IO_8D))
	},
	[SPI_MRAM_SET_DATA_STROBE] = {
		EMXXLX_CR_IO_MODE, EMXXLX_IO_STROBE, 1,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, EMXXLX_IO_STROBE })
	},
	[SPI_MRAM_SET_DUMMY_CYCLES] = {
		EMXXLX_CR_DUMMY, 0xff, EMXXLX_DUMMY_DEFAULT,
		SPI_MRAM_VALUES({ EMXXLX_DUMMY_DEFAULT, 0xff, 1 },
				{ 1, 1, SPI_MRAM_MAX_DUMMY, 1, 1 })
	},
	[SPI_MRAM_SET_ADDRESS_BYTES] = {
		EMXXLX_CR_ADDRESS, 0xff, 3,
		SPI_MRAM_VALUES({ 3, EMXXLX_ADDRESS_3_BYTES, 1 }, { 4, EMXXLX_ADDRESS_4_BYTES, 1 })
	},
	[SPI_MRAM_SET_XIP] = {
		EMXXLX_CR_XIP, 0xff, 0, SPI_MRAM_VALUES({ 0, 0xff, 2, 1, -1 }, { 2, 0xfc, 1 })
	},
	[SPI_MRAM_SET_WRAP] = {
		EMXXLX_CR_WRAP, 0xff, 0,
		SPI_MRAM_VALUES({ 0, EMXXLX_WRAP_NONE, 1 }, { 64, EMXXLX_WRAP_64_BYTES, 1 },
				{ 32, EMXXLX_WRAP_32_BYTES, 1 }, { 16, EMXXLX_WRAP_16_BYTES, 1 })
	},
	[SPI_MRAM_SET_PAGE_SIZE] = {
		EMXXLX_CR_MISC, EMXXLX_MISC_NO_PAGES, 0,
		SPI_MRAM_VALUES({ 0, EMXXLX_MISC_NO_PAGES, 1 }, { 256, 0, 1 })
	},
	[SPI_MRAM_SET_ERASE_VALUE] = {
		EMXXLX_CR_MISC, EMXXLX_MISC_ERASE_TO_1, 0xff,
		SPI_MRAM_VALUES({ 0xff, EMXXLX_MISC_ERASE_TO_1, 1 }, { 0, 0, 1 })
	},
	[SPI_MRAM_SET_RESET_PIN] = {
		EMXXLX_CR_MISC, EMXXLX_MISC_RESET_PIN, 1,
		SPI_MRAM_VALUES({ 0, 0, 2, 1, EMXXLX_MISC_RESET_PIN })
	},
	[SPI_MRAM_SET_DRIVE_STRENGTH] = {
		EMXXLX_CR_DRIVE, 0xff, 50,
		SPI_MRAM_VALUES({ 50, 0xff, 1 }, { 35, 0xfe, 1 }, { 25, 0xfd, 1 }, { 18, 0xfc, 1 })
	},
	[SPI_MRAM_SET_STROBE_DELAY] = {
		EMXXLX_CR_DELAY, EMXXLX_DELAY_MASK, 0,
		SPI_MRAM_VALUES({ 0, 0x0f, EMXXLX_DELAY_STEPS, EMXXLX_DELAY_STEP_PS, -1 })
	},
};

u8 everspin_register_of(u32 id)
{
	return everspin_fields[id].reg;
}

bool everspin_is_valid(u32 id, u32 value)
{
	return spi_mram_field_encode(&everspin_fields[id], value, 0) >= 0;
}

/* Return the value that a setting has in its register. */
u32 everspin_decode(u32 id, u8 reg_value)
{
	return spi_mram_field_decode(&everspin_fields[id], reg_value);
}

/* Return the register with a setting changed to @value, which is a valid one. */
u8 everspin_encode(u32 id, u32 value, u8 reg_value)
{
	return spi_mram_field_encode(&everspin_fields[id], value, reg_value);
}

/* For a setting that has a register to itself, return the listed value with the same effect. */
u8 everspin_normalise(u32 id, u8 reg_value)
{
	return everspin_encode(id, everspin_decode(id, reg_value), 0);
}

/* Unlisted values of register 0 mean plain SPI with the strobe on, whatever their strobe bit. */
u8 everspin_normalise_io_mode(u8 reg_value)
{
	u32 protocol = everspin_decode(SPI_MRAM_SET_PROTOCOL, reg_value);

	if (everspin_encode(SPI_MRAM_SET_PROTOCOL, protocol, reg_value) != reg_value)
		return EMXXLX_IO_SPI;

	return reg_value;
}
