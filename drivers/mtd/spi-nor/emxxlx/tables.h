/* SPDX-License-Identifier: GPL-2.0 */
/* Everspin EMxxLX as NOR: the erase commands (section 22.8). */
#ifndef SPI_NOR_EMXXLX_TABLES_H
#define SPI_NOR_EMXXLX_TABLES_H

#include <linux/mtd/emxxlx.h>

#include "../erase/plan.h"

/* Only the longest times are given, so they stand for the typical ones too. */
#define EMXXLX_NOR_ERASERS {								\
	{ EMXXLX_OP_ERASE_DIE, EMXXLX_DIE_SIZE, EMXXLX_ERASE_DIE_US, EMXXLX_ERASE_DIE_US, \
	  .whole_die = true },								\
	{ EMXXLX_OP_ERASE_64K_4B, SZ_64K, EMXXLX_ERASE_64K_US, EMXXLX_ERASE_64K_US },	\
	{ EMXXLX_OP_ERASE_32K_4B, SZ_32K, EMXXLX_ERASE_32K_US, EMXXLX_ERASE_32K_US },	\
	{ EMXXLX_OP_ERASE_4K_4B, SZ_4K, EMXXLX_ERASE_4K_US, EMXXLX_ERASE_4K_US },	\
	{ }										\
}

#endif /* SPI_NOR_EMXXLX_TABLES_H */
