/* SPDX-License-Identifier: GPL-2.0 */
/* Repeating requests after a reset, for a part whose writes replace bytes. */
#ifndef SPI_NOR_RECOVERY_REPEAT_H
#define SPI_NOR_RECOVERY_REPEAT_H

#include "recovery.h"

int spi_nor_repeat_init(struct spi_nor *nor, int (*wait)(struct spi_nor *nor));

#endif /* SPI_NOR_RECOVERY_REPEAT_H */
