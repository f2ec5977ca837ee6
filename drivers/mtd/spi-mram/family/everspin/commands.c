// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the commands that an interface has to offer (Table 21). */

#include <kunit/visibility.h>
#include <linux/mtd/emxxlx-array.h>

#include "everspin.h"

const struct spi_mram_control everspin_controls[EVERSPIN_NR_CONTROLS] = {
	[EVERSPIN_READ_ID]	 = { EMXXLX_OP_READ_ID, SPI_MEM_DATA_IN },
	[EVERSPIN_READ_ID_MULTI] = { EMXXLX_OP_READ_ID_MULTI, SPI_MEM_DATA_IN },
	[EVERSPIN_RESET_ENABLE]	 = { EMXXLX_OP_RESET_ENABLE },
	[EVERSPIN_RESET]	 = { EMXXLX_OP_RESET },
	[EVERSPIN_SLEEP]	 = { EMXXLX_OP_SLEEP },
	[EVERSPIN_WAKE]		 = { EMXXLX_OP_WAKE },
	[EVERSPIN_ENTER_ADDR4]	 = { EMXXLX_OP_ENTER_ADDR4 },
	[EVERSPIN_EXIT_ADDR4]	 = { EMXXLX_OP_EXIT_ADDR4 },
	[EVERSPIN_READ_DIE]	 = { EMXXLX_OP_READ_DIE, SPI_MEM_DATA_IN },
	[EVERSPIN_WRITE_DIE]	 = { EMXXLX_OP_WRITE_DIE, SPI_MEM_DATA_OUT },
	[EVERSPIN_WRITE_ENABLE]	 = { EMXXLX_OP_WRITE_ENABLE },
	[EVERSPIN_WRITE_DISABLE] = { EMXXLX_OP_WRITE_DISABLE },
	[EVERSPIN_READ_SR]	 = { EMXXLX_OP_READ_SR, SPI_MEM_DATA_IN },
	[EVERSPIN_WRITE_SR]	 = { EMXXLX_OP_WRITE_SR, SPI_MEM_DATA_OUT },
	[EVERSPIN_READ_FSR]	 = { EMXXLX_OP_READ_FSR, SPI_MEM_DATA_IN },
	[EVERSPIN_CLEAR_FSR]	 = { EMXXLX_OP_CLEAR_FSR },
	[EVERSPIN_READ_VCR]	 = { EMXXLX_OP_READ_VCR, SPI_MEM_DATA_IN, .addressed = true },
	[EVERSPIN_WRITE_VCR]	 = { EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT, .addressed = true },
	[EVERSPIN_READ_NVCR]	 = { EMXXLX_OP_READ_NVCR, SPI_MEM_DATA_IN, .addressed = true },
	[EVERSPIN_WRITE_NVCR]	 = { EMXXLX_OP_WRITE_NVCR, SPI_MEM_DATA_OUT, .addressed = true },
	[EVERSPIN_WRITE_OTP]	 = { EMXXLX_OP_WRITE_OTP, SPI_MEM_DATA_OUT, .addressed = true },
	[EVERSPIN_ERASE_4K]	 = { EMXXLX_OP_ERASE_4K, .addressed = true,
				     .opcode_4b = EMXXLX_OP_ERASE_4K_4B },
	[EVERSPIN_ERASE_32K]	 = { EMXXLX_OP_ERASE_32K, .addressed = true,
				     .opcode_4b = EMXXLX_OP_ERASE_32K_4B },
	[EVERSPIN_ERASE_64K]	 = { EMXXLX_OP_ERASE_64K, .addressed = true,
				     .opcode_4b = EMXXLX_OP_ERASE_64K_4B },
	[EVERSPIN_ERASE_DIE]	 = { EMXXLX_OP_ERASE_DIE },
};

const struct spi_mram_protocols everspin_protocols = {
	.ifaces = emxxlx_ifaces,
	.nr_ifaces = ARRAY_SIZE(emxxlx_ifaces),
	.controls = everspin_controls,
	.nr_controls = ARRAY_SIZE(everspin_controls),
};
EXPORT_SYMBOL_IF_KUNIT(everspin_protocols);

/* Return the clock limit of 0Bh and the commands of its form, or 0 if @dummy is not allowed. */
u32 everspin_fast_read_hz(const struct spi_mram_chip *chip, const struct spi_mram_iface *iface,
			  u32 dummy)
{
	const struct spi_mram_variant *variant = iface->reads;

	while (variant->opcode != EMXXLX_OP_FAST_READ)
		variant++;

	return variant->mhz[emxxlx_revision(chip->part->size)][dummy] * HZ_PER_MHZ;
}
