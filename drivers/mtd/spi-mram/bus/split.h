/* SPDX-License-Identifier: GPL-2.0 */
/* Cutting a request into bus operations: pure arithmetic. */
#ifndef SPI_MRAM_SPLIT_H
#define SPI_MRAM_SPLIT_H

#include <linux/minmax.h>
#include <linux/math.h>
#include <linux/types.h>

/**
 * struct spi_mram_chunk - the part of a request that one operation covers
 * @addr: the operation's address
 * @len: its length
 * @head: bytes at its start that were not asked for
 * @tail: bytes at its end that were not asked for
 */
struct spi_mram_chunk {
	u32 addr;
	u32 len;
	u32 head;
	u32 tail;
};

/* The bytes of the request that @chunk covers. */
static inline u32 spi_mram_chunk_payload(const struct spi_mram_chunk *chunk)
{
	return chunk->len - chunk->head - chunk->tail;
}

/* Bytes from @addr up to the next multiple of @boundary, a power of two. */
static inline u32 spi_mram_room(u32 addr, u32 boundary)
{
	return boundary - (addr & (boundary - 1));
}

/**
 * spi_mram_split() - cut the first operation off a request
 * @addr: start of the request
 * @len: its length, not 0
 * @granule: operations start and end on multiples of this power of two
 * @boundary: they cross no multiple of this power of two
 * @max_len: and are no longer than this, which is at least @granule
 *
 * Return: the operation.
 */
static inline struct spi_mram_chunk spi_mram_split(u32 addr, u32 len, u32 granule,
						   u32 boundary, u32 max_len)
{
	struct spi_mram_chunk chunk;
	u32 wanted;

	chunk.addr = round_down(addr, granule);
	chunk.head = addr - chunk.addr;
	wanted = chunk.head + len;
	chunk.len = min3(round_up(wanted, granule), round_down(max_len, granule),
			 spi_mram_room(chunk.addr, boundary));
	chunk.tail = chunk.len > wanted ? chunk.len - wanted : 0;

	return chunk;
}

#endif /* SPI_MRAM_SPLIT_H */
