// SPDX-License-Identifier: GPL-2.0
/*
 * Proving addresses. A controller that maps the chip into a window smaller than the array may
 * drop the upper address bits, so that an address becomes an alias of a lower one.
 */

#include <linux/string.h>

#include "internal.h"

/* No controller's window is smaller. */
#define SPI_MRAM_MIN_WINDOW	SZ_4K
#define SPI_MRAM_WINDOW_LEN	64

/* A read with a mode byte starts up to this much early, and so could start below a window's end. */
#define SPI_MRAM_WINDOW_SKIP	16

/*
 * Return 1 if @addr, a power of two, is known to be no alias of address 0, or 0 if
 * the data does not tell. The chip counts the address up by itself, so a read that
 * runs across @addr gets what is really there.
 */
static int spi_mram_check_alias(struct spi_mram_link *link, struct spi_mram_reference *ref,
				u32 addr)
{
	const u32 len = SPI_MRAM_WINDOW_LEN, skip = SPI_MRAM_WINDOW_SKIP;
	u32 done;
	int ret;

	ret = spi_mram_read(link, addr + skip, len - skip, ref->found, &done);
	if (ret)
		return ret;
	if (memcmp(ref->found, ref->data[0] + skip, len - skip))
		return 1;

	ret = spi_mram_read(link, addr - len, 2 * len, ref->found, &done);
	if (ret)
		return ret;

	return memcmp(ref->found + len + skip, ref->data[0] + skip, len - skip) ? -EILSEQ : 0;
}

/**
 * spi_mram_check_window() - find out how far an unknown controller's addresses reach
 * @link: the link
 * @ref: known data, read in the present mode
 *
 * Return: 0, or a negative error code. Sets &struct spi_mram_window, if @ref can tell.
 */
int spi_mram_check_window(struct spi_mram_link *link, struct spi_mram_reference *ref)
{
	struct spi_mram_window *window = &link->proof.window;
	int ret = 0, lost;
	u32 addr;

	if (spi_mram_bus_is_known(&link->bus)) {
		window->reach = U32_MAX;
		return 0;
	}

	window->reach = max_t(u32, window->reach, SPI_MRAM_MIN_WINDOW);
	for (addr = link->chip.part->size / 2; addr >= window->reach; addr /= 2) {
		ret = spi_mram_check_alias(link, ref, addr);
		if (ret)
			break;
	}
	if (ret <= 0 && ret != -EILSEQ)
		return ret;

	lost = spi_mram_check_reset(&link->chip);
	if (lost)
		return lost;

	if (ret == -EILSEQ)
		window->aliased = true;
	else
		window->reach = 2 * addr;

	return 0;
}

/* Return where a write would land without its top address bit, or nothing if that bit is proven. */
struct mtd_range spi_mram_possible_alias(const struct spi_mram_link *link, struct mtd_range range)
{
	if (range.start < link->proof.window.reach)
		return (struct mtd_range) {};

	return (struct mtd_range) { range.start - BIT(__fls(range.start)), range.len };
}

/* A write has changed @addr and not its alias, so the top bit of @addr reaches the chip. */
void spi_mram_extend_reach(struct spi_mram_link *link, u32 addr)
{
	link->proof.window.reach = 2 * BIT(__fls(addr));
}

/* A write has landed at its alias, so the controller drops address bits. */
void spi_mram_note_alias(struct spi_mram_link *link)
{
	link->proof.window.aliased = true;
}
