/* SPDX-License-Identifier: GPL-2.0 */
/* What the patched spi-nor core calls. */
#ifndef SPI_NOR_MANAGED_HOOKS_H
#define SPI_NOR_MANAGED_HOOKS_H

#include <linux/device.h>

struct flash_info;
struct spi_nor;
struct spi_nor_hwcaps;

extern const struct spi_nor_manufacturer spi_nor_emxxlx;
extern const struct spi_nor_manufacturer spi_nor_xm25lu64c;

typedef const struct flash_info *(*mnor_match_fn)(struct spi_nor *nor, const u8 *id);

struct spi_nor *mnor_alloc(struct device *dev);
int mnor_scan(struct spi_nor *nor, const char *name, const struct spi_nor_hwcaps *hwcaps);
int mnor_read_id(struct spi_nor *nor, u8 *id, mnor_match_fn match);

extern const struct dev_pm_ops mnor_pm_ops;

/* The patched sysfs.c lists each of these. */
extern struct device_attribute mnor_attrs[11];

umode_t mnor_attr_mode(struct spi_nor *nor, const struct attribute *attr);

#endif /* SPI_NOR_MANAGED_HOOKS_H */
