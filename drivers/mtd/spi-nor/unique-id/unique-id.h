/* SPDX-License-Identifier: GPL-2.0 */
/* A flash's unique ID, in sysfs and as MTD's factory OTP area. */
#ifndef SPI_NOR_UNIQUE_ID_H
#define SPI_NOR_UNIQUE_ID_H

#include "../recovery/recovery.h"

#define SPI_NOR_UNIQUE_ID_LEN	16

extern const struct attribute_group spi_nor_unique_id_group;

int spi_nor_unique_id_init(struct spi_nor *nor, const struct spi_nor_cmd *cmd);

#endif /* SPI_NOR_UNIQUE_ID_H */
