/* SPDX-License-Identifier: GPL-2.0 */
/* Block protection by a table of the ranges that a flash offers. */
#ifndef __LINUX_MTD_SPI_NOR_PROTECT_H
#define __LINUX_MTD_SPI_NOR_PROTECT_H

#include <linux/mtd/locks.h>
#include <linux/mtd/spi-nor.h>

/* What keeps the status registers, and with them the protected range, from being changed */
enum spi_nor_guard {
	SPI_NOR_GUARD_NONE,
	SPI_NOR_GUARD_WP,
	SPI_NOR_GUARD_LOCK_DOWN,
	SPI_NOR_GUARD_PERMANENT,
};

/**
 * struct spi_nor_protection_ops - a flash's block protection
 * @table: the ranges that it can protect
 * @set_level: protect by a row of @table, also after a power cycle. A flash whose stored range
 *	can differ from the one in force returns -EOPNOTSUPP rather than take the stored
 *	protection from bytes outside @may_free.
 * @get_guard: return the guard that is in force
 * @set_guard: change the guard
 * @wp_is_off: optional: return whether a setting in force has turned the /WP pin off
 *
 * They are called with &spi_nor.lock held, and read back what they write.
 */
struct spi_nor_protection_ops {
	struct mtd_range_table table;
	int (*set_level)(struct spi_nor *nor, unsigned int level, struct mtd_range may_free);
	enum spi_nor_guard (*get_guard)(struct spi_nor *nor);
	int (*set_guard)(struct spi_nor *nor, enum spi_nor_guard guard);
	bool (*wp_is_off)(struct spi_nor *nor);
};

/**
 * struct spi_nor_protection - what is protected, under &spi_nor.lock
 * @ops: the flash's operations
 * @range: what the flash protects; its fixups update this whenever they learn of it
 * @locks: the locks beyond that
 * @in_doubt: the last attempt to store a range has failed, and may have stored it all the same
 */
struct spi_nor_protection {
	const struct spi_nor_protection_ops *ops;
	struct mtd_range range;
	struct mtd_locks locks;
	bool in_doubt;
};

extern const struct attribute_group spi_nor_protection_group;

int spi_nor_protection_init(struct spi_nor *nor, const struct spi_nor_protection_ops *ops);
int spi_nor_check_writable(struct spi_nor *nor, u32 addr, u32 len);

#endif /* __LINUX_MTD_SPI_NOR_PROTECT_H */
