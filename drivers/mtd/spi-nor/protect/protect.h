/* SPDX-License-Identifier: GPL-2.0 */
/* Block protection by a table of the ranges that a part offers. */
#ifndef SPI_NOR_PROTECT_H
#define SPI_NOR_PROTECT_H

#include "../recovery/recovery.h"

/* What keeps the status registers, and with them the protected range, from being changed */
enum spi_nor_guard {
	SPI_NOR_GUARD_NONE,
	SPI_NOR_GUARD_WP,
	SPI_NOR_GUARD_LOCK_DOWN,
	SPI_NOR_GUARD_PERMANENT,
};

/**
 * struct spi_nor_protection_ops - a part's block protection
 * @table: the ranges that it can protect
 * @set_level: protect by a row of that, also after a power cycle
 * @get_guard: return the guard that is in force
 * @set_guard: change that
 * @wp_is_off: optional: return whether a setting in force has turned the /WP pin off
 *
 * They are called within an exclusive access, and read back what they write. The part reports
 * the range in force to spi_nor_update_protection() whenever it learns of it.
 */
struct spi_nor_protection_ops {
	struct mtd_range_table table;
	int (*set_level)(struct spi_nor *nor, unsigned int level);
	enum spi_nor_guard (*get_guard)(struct spi_nor *nor);
	int (*set_guard)(struct spi_nor *nor, enum spi_nor_guard guard);
	bool (*wp_is_off)(struct spi_nor *nor);
};

/* table.c */
extern const struct spi_nor_locking_ops spi_nor_table_locking_ops;

int spi_nor_protection_init(struct spi_nor *nor, const struct spi_nor_protection_ops *ops);
const struct spi_nor_protection_ops *spi_nor_protection_ops(struct spi_nor *nor);
struct mtd_range spi_nor_protected_range(struct spi_nor *nor);
void spi_nor_update_protection(struct spi_nor *nor, struct mtd_range range);
void spi_nor_note_stored_protection(struct spi_nor *nor);
bool spi_nor_may_replace_stored(struct spi_nor *nor, struct mtd_range stored,
				struct mtd_range range);
int spi_nor_protect(struct spi_nor *nor, struct mtd_range range, struct mtd_range may_free);
int spi_nor_emit_volatile_locks(struct spi_nor *nor, char *buf);
void spi_nor_unlock_if_configured(struct spi_nor *nor);

/* sysfs.c */
extern const struct attribute_group spi_nor_protection_group;

#endif /* SPI_NOR_PROTECT_H */
