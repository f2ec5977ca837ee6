/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX as NOR. Table and section numbers are those of the EM128LX
 * datasheet, revision 1.4. Parts of 8 to 64 Mb follow revision 3.2 of their own.
 */
#ifndef SPI_NOR_EMXXLX_H
#define SPI_NOR_EMXXLX_H

#include "../managed/managed.h"
#include "tables.h"

#define EMXXLX_OP_READ_FSR	0x70
#define EMXXLX_OP_CLEAR_FSR	0x50
#define EMXXLX_OP_WRITE_VCR	0x81
#define EMXXLX_OP_READ_VCR	0x85
#define EMXXLX_OP_READ_NVCR	0xb5

/* Status register (Table 6) */
#define EMXXLX_SR_LEVEL		GENMASK(6, 2)
#define EMXXLX_SR_HARDWARE	BIT(7)

/* Flag status register (Table 9) */
#define EMXXLX_FSR_ADDR4	BIT(0)
#define EMXXLX_FSR_PROTECTION	BIT(1)
#define EMXXLX_FSR_PROGRAM	BIT(4)
#define EMXXLX_FSR_ERASE	BIT(5)
#define EMXXLX_FSR_READY	BIT(7)

/* Configuration registers (Tables 10 to 14) */
#define EMXXLX_CR_IO_MODE	0x00
#define   EMXXLX_IO_SPI		0xff
#define   EMXXLX_IO_STROBE	BIT(5)
#define   EMXXLX_IO_8D		0xe7
#define EMXXLX_CR_DUMMY		0x01
#define   EMXXLX_DUMMY_DEFAULT	16
#define   EMXXLX_DUMMY_ONE_BYTE	8
#define EMXXLX_CR_DRIVE		0x03
#define EMXXLX_CR_STROBE_DELAY	0x04
#define EMXXLX_CR_ADDR_MODE	0x05
#define   EMXXLX_ADDR_4_BYTES	0xfe
#define EMXXLX_CR_XIP		0x06
#define EMXXLX_CR_WRAP		0x07
#define   EMXXLX_WRAP_16_BYTES	0xfc
#define EMXXLX_CR_MISC		0x08
#define   EMXXLX_MISC_RESERVED	GENMASK(6, 3)
#define   EMXXLX_MISC_RESET_PIN	BIT(1)
#define   EMXXLX_MISC_PLAIN	(BIT(7) | BIT(0))	/* erases leave FFh; no pages */
#define EMXXLX_NR_CRS		9
#define EMXXLX_CR_INT_MASK	0x0f
#define EMXXLX_CR_INT_STATUS	0x10
#define   EMXXLX_INT_ERASE	BIT(0)
#define   EMXXLX_INT_CRC	BIT(1)
#define   EMXXLX_INT_POWER_ON	BIT(2)

/**
 * struct emxxlx - what the driver remembers of a chip
 * @vcr: what the volatile configuration registers of each die should hold, in SPI
 * @fixed_dummy: its dummy count if that has to stay as it is, or 0
 * @status: the status register's writable bits, as last read; those of die 0, and the
 *	guard bit of any
 * @dies_differ: another die has other bits there
 */
struct emxxlx {
	u8 vcr[EMXXLX_NR_CRS];
	u8 fixed_dummy;
	u8 status;
	bool dies_differ;
};

static inline bool emxxlx_is_revision_3_2(struct mnor *m)
{
	return m->nor.mtd.size >= SZ_1M && m->nor.mtd.size <= EMXXLX_DIE_SIZE;
}

/* The address length of register commands in SPI */
static inline u8 emxxlx_addr_len(struct mnor *m)
{
	struct emxxlx *chip = m->priv;

	return chip->vcr[EMXXLX_CR_ADDR_MODE] == EMXXLX_ADDR_4_BYTES ? 4 : 3;
}

/* config.c */
int emxxlx_read_cr(struct mnor *m, u8 opcode, u8 reg);
int emxxlx_send_cr(struct spi_nor *nor, u8 addr_len, u8 reg, u8 value);
int emxxlx_configure(struct mnor *m, unsigned long regs);
int emxxlx_change_cr(struct mnor *m, u8 reg, u8 value);
int emxxlx_set_marker(struct mnor *m);
int emxxlx_check_marker(struct mnor *m);

/* die.c */
unsigned int emxxlx_dies(struct spi_nor *nor);
int emxxlx_send_die(struct spi_nor *nor, u8 die);
int emxxlx_check_die(struct spi_nor *nor, u8 die);
int emxxlx_select_die(struct spi_nor *nor, u8 die);
int emxxlx_all_dies(struct spi_nor *nor, u8 opcode);
int emxxlx_wait(struct spi_nor *nor, u32 max_us);
int emxxlx_settle(struct spi_nor *nor);

/* io.c */
int emxxlx_write(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int emxxlx_erase(struct mnor *m, const struct mnor_eraser *eraser, u32 addr);

/* io3.c */
int emxxlx_try_io3(struct mnor *m);
int emxxlx_vet_read(struct mnor *m, s64 low_io3);

/* link.c */
int emxxlx_reset(struct spi_nor *nor);
int emxxlx_answers(struct spi_nor *nor);
int emxxlx_setup(struct mnor *m, bool first);
int emxxlx_enter(struct mnor *m);
int emxxlx_check(struct mnor *m, bool thorough);
int emxxlx_release(struct mnor *m);

/* mode.c */
unsigned int emxxlx_bars(struct mnor *m, const struct mnor_mode *mode);
void emxxlx_list_modes(struct mnor *m);

/* octal.c */
int emxxlx_enter_8d(struct mnor *m);
void emxxlx_leave(struct mnor *m);

/* pattern.c */
int emxxlx_read_pattern(struct mnor *m, u8 *pattern);
int emxxlx_check_long_dummy(struct mnor *m);

/* status.c */
int emxxlx_read_protection(struct mnor *m);
int emxxlx_set_level(struct mnor *m, unsigned int level);
int emxxlx_get(struct mnor *m, enum mnor_setting setting);
int emxxlx_set(struct mnor *m, enum mnor_setting setting, unsigned int value);

#endif /* SPI_NOR_EMXXLX_H */
