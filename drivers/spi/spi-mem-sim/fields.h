/* SPDX-License-Identifier: GPL-2.0 */
/* A model's state as named numbers, for &sim_family.show and &sim_family.set. */
#ifndef SPI_MEM_SIM_FIELDS_H
#define SPI_MEM_SIM_FIELDS_H

#include <linux/limits.h>

#include "chip.h"

/* A field's count, apart from a fixed number */
#define SIM_SINGLE		0
#define SIM_PER_DIE		U8_MAX

/* In place of a field's valid bits */
#define SIM_SHOW_ONLY		0

/**
 * struct sim_field - one number, or a row of them
 * @name: its name; unless the field is single, an index follows
 * @count: how many there are
 * @valid_bits: the bits that may be set
 * @set_only: it is not shown
 * @each_die: every die has the whole row, as "dieD_" and the name. The index goes on
 *	from one die to the next.
 */
struct sim_field {
	const char *name;
	u8 count;
	u32 valid_bits;
	bool set_only;
	bool each_die;
};

/**
 * struct sim_fields - all fields of a model
 * @table: the fields, in the order in which they are shown
 * @nr_fields: how many
 * @nr_dies: the count of a %SIM_PER_DIE field; NULL if there is none
 * @get: return number @i of row @field of @table
 * @set: change it to a value with valid bits only, or return -ERANGE
 */
struct sim_fields {
	const struct sim_field *table;
	unsigned int nr_fields;
	unsigned int (*nr_dies)(const struct sim_chip *chip);
	u32 (*get)(const struct sim_chip *chip, unsigned int field, unsigned int i);
	int (*set)(struct sim_chip *chip, unsigned int field, unsigned int i, u32 value);
};

void sim_fields_show(const struct sim_fields *fields, const struct sim_chip *chip,
		     struct seq_buf *out);
int sim_fields_set(const struct sim_fields *fields, struct sim_chip *chip, const char *name,
		   u32 value);
void sim_fill(u8 *bytes, size_t len, u32 seed);

#endif /* SPI_MEM_SIM_FIELDS_H */
