/* SPDX-License-Identifier: GPL-2.0 */
/* How a setting's values are stored in a register: tables, and their use. */
#ifndef SPI_MRAM_FIELD_H
#define SPI_MRAM_FIELD_H

#include <linux/errno.h>
#include <linux/types.h>

/**
 * struct spi_mram_values - evenly spaced values of a setting
 * @first: the first value
 * @bits: what the register holds for it
 * @count: how many values; 0 ends a list
 * @step: from one value to the next
 * @bits_step: from its bits to those of the next
 */
struct spi_mram_values {
	u32 first;
	u8 bits;
	u8 count;
	u8 step;
	s8 bits_step;
};

/**
 * struct spi_mram_field - where and how a setting is stored
 * @reg: the register
 * @mask: the bits
 * @others: the value that all unlisted bits stand for
 * @values: the listed ones
 */
struct spi_mram_field {
	u8 reg;
	u8 mask;
	u32 others;
	const struct spi_mram_values *values;
};

#define SPI_MRAM_VALUES(...)	((const struct spi_mram_values[]) { __VA_ARGS__, { } })

static inline u32 spi_mram_field_decode(const struct spi_mram_field *field, u8 reg_value)
{
	const struct spi_mram_values *v;
	int i;

	for (v = field->values; v->count; v++)
		for (i = 0; i < v->count; i++)
			if (v->bits + i * v->bits_step == (reg_value & field->mask))
				return v->first + i * v->step;

	return field->others;
}

/* Whether the field is set to @value, rather than to something unlisted. */
static inline bool spi_mram_field_holds(const struct spi_mram_field *field, u8 reg_value, u32 value)
{
	struct spi_mram_field strict = *field;

	strict.others = ~value;

	return spi_mram_field_decode(&strict, reg_value) == value;
}

/* Return @reg_value with the field set to @value, or -ERANGE. */
static inline int spi_mram_field_encode(const struct spi_mram_field *field, u32 value,
					u8 reg_value)
{
	const struct spi_mram_values *v;
	int i;

	for (v = field->values; v->count; v++)
		for (i = 0; i < v->count; i++)
			if (v->first + i * v->step == value)
				return (reg_value & ~field->mask) | (v->bits + i * v->bits_step);

	return -ERANGE;
}

#endif /* SPI_MRAM_FIELD_H */
