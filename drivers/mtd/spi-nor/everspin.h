/* SPDX-License-Identifier: GPL-2.0 */
/* The Everspin EMxxLX's registers. Section numbers are those of the EM128LX datasheet, rev. 1.4. */
#ifndef __LINUX_MTD_SPI_NOR_EVERSPIN_H
#define __LINUX_MTD_SPI_NOR_EVERSPIN_H

#include <linux/mtd/emxxlx.h>

#include "protect.h"

/* Twice the longest die erase, which a boot loader may have left running */
#define EMXXLX_DIE_BUSY_MS	(2 * EMXXLX_ERASE_DIE_US / USEC_PER_MSEC)

/**
 * struct emxxlx_nor - what the driver remembers of a chip, under &spi_nor.lock
 * @vcr: what the volatile configuration registers of each die should hold, in SPI
 * @boots_in_xip: after a reset, the chip may answer any command with array data
 * @die: the selected die
 * @latch_open: its write latch is open for the request in progress
 * @status: the writable bits of die 0's status register, and the guard bit of any die
 * @dies_differ: another die has other bits there
 * @pattern: the tuning pattern, as one lane reads it
 */
struct emxxlx_nor {
	u8 vcr[EMXXLX_NR_VCRS];
	bool boots_in_xip;
	u8 die;
	bool latch_open;
	u8 status;
	bool dies_differ;
	u8 pattern[EMXXLX_PATTERN_LEN];
};

extern const struct spi_nor_protection_ops emxxlx_nor_protection_ops;

u8 emxxlx_nor_addr_nbytes(struct spi_nor *nor);
int emxxlx_nor_select_die(struct spi_nor *nor, u8 die);
int emxxlx_nor_check_marker(struct spi_nor *nor);
int emxxlx_nor_learn(struct spi_nor *nor);
int emxxlx_nor_configure(struct spi_nor *nor);
int emxxlx_nor_release(struct spi_nor *nor, bool for_good);
int emxxlx_nor_leave_protocol(struct spi_nor *nor);

#endif /* __LINUX_MTD_SPI_NOR_EVERSPIN_H */
