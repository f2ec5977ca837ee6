/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX as NOR. Its opcodes, registers and times are in <linux/mtd/emxxlx.h>.
 * Table and section numbers are those of the EM128LX datasheet, revision 1.4.
 */
#ifndef SPI_NOR_EMXXLX_H
#define SPI_NOR_EMXXLX_H

#include <linux/mtd/emxxlx.h>

#include "../erase/mixed.h"
#include "../modes/modes.h"
#include "../protect/protect.h"
#include "../recovery/array.h"
#include "../wakeup/wakeup.h"

/**
 * struct emxxlx_nor - what the driver remembers of a chip, under the chip lock
 * @vcr: config.c: what the volatile configuration registers of each die should hold, in SPI
 * @status: status.c: the status register's writable bits, as last read; those of die 0, and
 *	the guard bit of any
 * @dies_differ: status.c: another die has other bits there
 * @fixed_dummy: link.c: the dummy count if that has to stay as it is, or 0
 *
 * Each member is changed only by the file that is named.
 */
struct emxxlx_nor {
	u8 vcr[EMXXLX_NR_VCRS];
	u8 status;
	bool dies_differ;
	u8 fixed_dummy;
};

/* The address length of register commands in SPI */
static inline u8 emxxlx_nor_addr_len(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->part_data;

	return chip->vcr[EMXXLX_CR_ADDRESS] == EMXXLX_ADDRESS_4_BYTES ? 4 : 3;
}

/* Each file calls only those that are listed before it. */

/* die.c */
int emxxlx_nor_send_die(struct spi_nor *nor, u8 die);
int emxxlx_nor_check_die(struct spi_nor *nor, u8 die);
int emxxlx_nor_select_die(struct spi_nor *nor, u8 die);
int emxxlx_nor_all_dies(struct spi_nor *nor, u8 opcode);
int emxxlx_nor_wait(struct spi_nor *nor, u32 max_us);
int emxxlx_nor_wait_and_clear(struct spi_nor *nor);

/* config.c */
void emxxlx_nor_want_defaults(struct spi_nor *nor);
void emxxlx_nor_want_cr(struct spi_nor *nor, u8 reg, u8 value);
int emxxlx_nor_read_cr(struct spi_nor *nor, u8 opcode, u8 reg);
int emxxlx_nor_send_cr(struct spi_nor *nor, u8 addr_len, u8 reg, u8 value);
int emxxlx_nor_configure(struct spi_nor *nor, unsigned long regs);
int emxxlx_nor_change_cr(struct spi_nor *nor, u8 reg, u8 value);
int emxxlx_nor_set_marker(struct spi_nor *nor);
int emxxlx_nor_check_marker(struct spi_nor *nor);

/* wakeup.c */
extern const struct spi_nor_wakeup_ops emxxlx_nor_wakeup_ops;
int emxxlx_nor_reset(struct spi_nor *nor);
int emxxlx_nor_answers(struct spi_nor *nor);

/* status.c */
int emxxlx_nor_read_status(struct spi_nor *nor, u8 die);
int emxxlx_nor_read_protection(struct spi_nor *nor);
int emxxlx_nor_check(struct spi_nor *nor, bool full);

/* io.c */
extern const struct spi_nor_array_ops emxxlx_nor_array_ops;
extern const struct spi_nor_erase_ops emxxlx_nor_erase_ops;

/* io3.c */
int emxxlx_nor_try_io3(struct spi_nor *nor);
int emxxlx_nor_test_read(struct spi_nor *nor, s64 low_io3);

/* octal.c */
int emxxlx_nor_enter_8d(struct spi_nor *nor);
void emxxlx_nor_leave_8d(struct spi_nor *nor);

/* pattern.c */
int emxxlx_nor_read_pattern(struct spi_nor *nor, u8 *pattern);
int emxxlx_nor_check_long_dummy(struct spi_nor *nor);

/* mode.c */
extern const struct spi_nor_mode_ops emxxlx_nor_mode_ops;
bool emxxlx_nor_is_spi(u8 io_mode);

/* link.c */
extern const struct spi_nor_recovery_ops emxxlx_nor_recovery_ops;
int emxxlx_nor_release(struct spi_nor *nor);

/* protect.c */
extern const struct spi_nor_protection_ops emxxlx_nor_protection_ops;

#endif /* SPI_NOR_EMXXLX_H */
