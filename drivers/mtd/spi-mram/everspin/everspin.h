/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX. Table and section numbers are those of the EM128LX
 * datasheet, revision 1.4.
 */
#ifndef SPI_MRAM_EVERSPIN_H
#define SPI_MRAM_EVERSPIN_H

#include "../core.h"

#define EVERSPIN_ID_LEN			3
#define EVERSPIN_DIE_SIZE		SZ_8M
#define EVERSPIN_SECTOR_SIZE		SZ_64K

/* Status register (Table 6) */
#define EVERSPIN_SR_WIP			BIT(0)
#define EVERSPIN_SR_WEL			BIT(1)
#define EVERSPIN_SR_BP2_0		GENMASK(4, 2)
#define EVERSPIN_SR_BOTTOM		BIT(5)
#define EVERSPIN_SR_BP3			BIT(6)

/* Flag status register (Table 9) */
#define EVERSPIN_FSR_ADDR4		BIT(0)
#define EVERSPIN_FSR_PROTECTION		BIT(1)
#define EVERSPIN_FSR_PROGRAM		BIT(4)
#define EVERSPIN_FSR_ERASE		BIT(5)
#define EVERSPIN_FSR_READY		BIT(7)

/* Configuration registers (Tables 10 and 11) */
#define EVERSPIN_CR_IO_MODE		0x00
#define EVERSPIN_CR_DUMMY		0x01
#define   EVERSPIN_DUMMY_DEFAULT	16
#define EVERSPIN_CR_XIP			0x06
#define   EVERSPIN_XIP_OFF		0xff
#define EVERSPIN_CR_WRAP		0x07
#define   EVERSPIN_WRAP_OFF		0xff
#define   EVERSPIN_WRAP_64		0xfe
#define   EVERSPIN_WRAP_16		0xfc
#define EVERSPIN_CR_MISC		0x08
#define   EVERSPIN_MISC_NO_PAGES	BIT(0)
#define   EVERSPIN_MISC_ERASE_TO_1	BIT(7)

/* Section 22.8 */
#define EVERSPIN_BULK_ERASE_US		125000

enum everspin_control {
	EVERSPIN_READ_ID,
	EVERSPIN_READ_ID_MULTI,
	EVERSPIN_RESET_ENABLE,
	EVERSPIN_RESET,
	EVERSPIN_READ_DIE,
	EVERSPIN_WRITE_DIE,
	EVERSPIN_WRITE_ENABLE,
	EVERSPIN_WRITE_DISABLE,
	EVERSPIN_READ_SR,
	EVERSPIN_READ_FSR,
	EVERSPIN_CLEAR_FSR,
	EVERSPIN_READ_VCR,
	EVERSPIN_WRITE_VCR,
	EVERSPIN_ERASE_4K,
	EVERSPIN_ERASE_32K,
	EVERSPIN_ERASE_64K,
	EVERSPIN_NR_CONTROLS
};

#define EVERSPIN_DIE_UNKNOWN		(-1)

/**
 * struct everspin - what the driver remembers of a chip
 * @die: the selected die, or %EVERSPIN_DIE_UNKNOWN
 */
struct everspin {
	int die;
};

/* commands.c */
extern const struct spi_mram_control everspin_controls[EVERSPIN_NR_CONTROLS];
extern const struct spi_mram_protocols everspin_protocols;

/* registers.c; a call that reads returns the value, or a negative error code */
int everspin_command(struct spi_mram *mram, enum everspin_control control);
int everspin_read_reg(struct spi_mram *mram, enum everspin_control control);
int everspin_select_die(struct spi_mram *mram, unsigned int die);
int everspin_command_all_dies(struct spi_mram *mram, enum everspin_control control);
int everspin_wait_ready(struct spi_mram *mram, u32 busy_us);
int everspin_read_vcr(struct spi_mram *mram, u8 reg);
int everspin_send_vcr(struct spi_mram *mram, u8 reg, u8 value);
int everspin_update_vcr(struct spi_mram *mram, u8 reg, u8 mask, u8 value);

/* link.c */
int everspin_find(struct spi_mram *mram);
int everspin_setup(struct spi_mram *mram);
int everspin_set_mode(struct spi_mram *mram, const struct spi_mram_mode *mode);
int everspin_reset(struct spi_mram *mram);

/* write.c */
int everspin_write_begin(struct spi_mram *mram, u32 addr);
int everspin_write_wait(struct spi_mram *mram, u32 busy_us);
int everspin_write_end(struct spi_mram *mram);

#endif /* SPI_MRAM_EVERSPIN_H */
