/* SPDX-License-Identifier: GPL-2.0 */
/* Covering a range with erase commands: pure arithmetic. */
#ifndef SPI_NOR_ERASE_PLAN_H
#define SPI_NOR_ERASE_PLAN_H

#include <linux/align.h>
#include <linux/types.h>

/**
 * struct spi_nor_eraser - an erase command
 * @opcode: its opcode
 * @size: bytes that it erases, a power of two
 * @typical_us: how long it usually takes
 * @max_us: how long it may take
 * @whole_die: it has no address, and is refused while anything is protected
 *
 * A list of these goes from the largest down, and ends with an empty one. None is
 * slower than the smaller ones that would do its work, with their commands and polls.
 */
struct spi_nor_eraser {
	u8 opcode;
	u32 size;
	u32 typical_us;
	u32 max_us;
	bool whole_die;
};

/* Return the first command of the fastest way to erase a range, or NULL if there is none. */
static inline const struct spi_nor_eraser *
spi_nor_plan_erase(const struct spi_nor_eraser *eraser, u32 addr, u32 len, bool any_protected)
{
	for (; eraser->size; eraser++)
		if (IS_ALIGNED(addr, eraser->size) && len >= eraser->size &&
		    !(eraser->whole_die && any_protected))
			return eraser;

	return NULL;
}

#endif /* SPI_NOR_ERASE_PLAN_H */
