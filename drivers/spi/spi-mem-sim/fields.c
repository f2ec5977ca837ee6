// SPDX-License-Identifier: GPL-2.0
/* A model's state as named numbers. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/seq_buf.h>
#include <linux/string.h>

#include "fields.h"

#define SIM_NAME_LEN		32

static bool sim_die_field_name(const struct sim_field *row, unsigned int nr_dies, unsigned int i,
			       char name[SIM_NAME_LEN])
{
	if (row->count == SIM_SINGLE) {
		scnprintf(name, SIM_NAME_LEN, "die%u_%s", i, row->name);
		return i < nr_dies;
	}

	scnprintf(name, SIM_NAME_LEN, "die%u_%s%u", i / row->count, row->name, i % row->count);

	return i < nr_dies * row->count;
}

/* Put the field's name number @i in @name, or return false if it has no more. */
static bool sim_field_name(const struct sim_fields *fields, const struct sim_chip *chip,
			   unsigned int field, unsigned int i, char name[SIM_NAME_LEN])
{
	const struct sim_field *row = &fields->table[field];

	if (row->each_die)
		return sim_die_field_name(row, fields->nr_dies(chip), i, name);

	if (row->count == SIM_SINGLE) {
		strscpy(name, row->name, SIM_NAME_LEN);
		return i == 0;
	}

	scnprintf(name, SIM_NAME_LEN, "%s%u", row->name, i);

	return i < (row->count == SIM_PER_DIE ? fields->nr_dies(chip) : row->count);
}

/**
 * sim_fields_show() - print a "name value" line for each number
 * @fields: the model's fields
 * @chip: the chip
 * @out: receives the lines
 */
void sim_fields_show(const struct sim_fields *fields, const struct sim_chip *chip,
		     struct seq_buf *out)
{
	char name[SIM_NAME_LEN];
	unsigned int field, i;

	for (field = 0; field < fields->nr_fields; field++)
		for (i = 0; sim_field_name(fields, chip, field, i, name); i++)
			if (!fields->table[field].set_only)
				seq_buf_printf(out, "%s 0x%02x\n", name,
					       fields->get(chip, field, i));
}

/**
 * sim_fields_set() - change one number
 * @fields: the model's fields
 * @chip: the chip
 * @name: the number's name
 * @value: its new value
 *
 * Return: 0, -ENOENT if nothing of that name can be set, or -ERANGE.
 */
int sim_fields_set(const struct sim_fields *fields, struct sim_chip *chip, const char *name,
		   u32 value)
{
	char known[SIM_NAME_LEN];
	unsigned int field, i;

	for (field = 0; field < fields->nr_fields; field++) {
		u32 valid_bits = fields->table[field].valid_bits;

		if (valid_bits == SIM_SHOW_ONLY)
			continue;

		for (i = 0; sim_field_name(fields, chip, field, i, known); i++)
			if (!strcmp(name, known))
				return value & ~valid_bits ? -ERANGE :
				       fields->set(chip, field, i, value);
	}

	return -ENOENT;
}

/**
 * sim_fill() - make up contents that are the same for the same seed, on any kernel
 * @bytes: receives them
 * @len: how many
 * @seed: starts a linear congruential generator
 */
void sim_fill(u8 *bytes, size_t len, u32 seed)
{
	while (len--) {
		seed = seed * 1664525 + 1013904223;
		*bytes++ = seed >> 24;
	}
}
