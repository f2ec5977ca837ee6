/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX as NOR. Table and section numbers are those of the EM128LX
 * datasheet, revision 1.4.
 */
#ifndef SPI_NOR_EMXXLX_H
#define SPI_NOR_EMXXLX_H

#include "../managed/managed.h"
#include "tables.h"

#define EMXXLX_OP_READ_FSR	0x70
#define EMXXLX_OP_CLEAR_FSR	0x50
#define EMXXLX_OP_WRITE_VCR	0x81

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
#define   EMXXLX_IO_8D		0xe7
#define EMXXLX_CR_DUMMY		0x01
#define   EMXXLX_DUMMY_DEFAULT	16
#define   EMXXLX_DUMMY_ONE_BYTE	8
#define   EMXXLX_DUMMY_MAX	30
#define EMXXLX_CR_XIP		0x06
#define EMXXLX_CR_WRAP		0x07
#define   EMXXLX_WRAP_SMALLEST	16
#define EMXXLX_CR_MISC		0x08
#define   EMXXLX_MISC_RESERVED	GENMASK(6, 3)
#define   EMXXLX_MISC_PLAIN	(BIT(7) | BIT(0))	/* erases leave FFh; no pages */

#define EMXXLX_NO_WITNESS	(-1)

/**
 * struct emxxlx - what the driver remembers of a chip
 * @fixed_dummy: its dummy count if that has to stay as it is, or 0
 * @addr_len: the address length of its register commands in SPI
 * @witness: a volatile register that a reset would change, or %EMXXLX_NO_WITNESS
 * @witness_value: what that holds
 * @status: the status register, as last read
 */
struct emxxlx {
	u8 fixed_dummy;
	u8 addr_len;
	int witness;
	u8 witness_value;
	u8 status;
};

/* io.c */
int emxxlx_all_dies(struct spi_nor *nor, u8 opcode);
int emxxlx_settle(struct spi_nor *nor);
int emxxlx_write(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int emxxlx_erase(struct mnor *m, const struct mnor_eraser *eraser, u32 addr);
int emxxlx_set_level(struct mnor *m, unsigned int level);
int emxxlx_get(struct mnor *m, enum mnor_setting setting);
int emxxlx_set(struct mnor *m, enum mnor_setting setting, unsigned int value);

/* link.c */
int emxxlx_send_cr(struct spi_nor *nor, u8 addr_len, u8 reg, u8 value);
int emxxlx_reset(struct spi_nor *nor);
int emxxlx_answers(struct spi_nor *nor);
int emxxlx_configure(struct mnor *m, u8 reg, u8 mask, u8 value);
int emxxlx_setup(struct mnor *m, bool first);
int emxxlx_enter(struct mnor *m);
int emxxlx_check_witness(struct mnor *m);
int emxxlx_check(struct mnor *m, bool thorough);
int emxxlx_release(struct mnor *m);

/* mode.c */
void emxxlx_list_modes(struct mnor *m);

/* octal.c */
int emxxlx_enter_8d(struct mnor *m);
void emxxlx_leave(struct mnor *m);

/* pattern.c */
int emxxlx_read_pattern(struct mnor *m, u8 *pattern);
int emxxlx_check_long_dummy(struct mnor *m);

#endif /* SPI_NOR_EMXXLX_H */
