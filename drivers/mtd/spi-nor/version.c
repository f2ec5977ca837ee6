// SPDX-License-Identifier: GPL-2.0
/* The kernel's own spi-nor has no version, so this also tells the two apart. */

#include <linux/module.h>
#include <linux/mtd/spi-mram-version.h>

MODULE_VERSION(SPI_MRAM_VERSION);
