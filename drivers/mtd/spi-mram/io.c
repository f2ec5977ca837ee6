// SPDX-License-Identifier: GPL-2.0
/* Reading, writing and erasing the array, at any offset and length. */

#include <linux/dma-mapping.h>
#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "core.h"
#include "split.h"

/* Others may share the bus, so an operation takes about a millisecond at most. */
static u32 spi_mram_max_len(const struct spi_mram_cmd *cmd)
{
	u32 clocks = cmd->hz / MSEC_PER_SEC;

	return round_up(clocks * spi_mram_bits_per_clock(cmd->proto.data) / BITS_PER_BYTE + 1, 64);
}

static bool spi_mram_dma_safe(const u8 *buf, u32 len, enum spi_mem_data_dir dir)
{
	if (!buf || !virt_addr_valid(buf) || object_is_on_stack(buf))
		return false;

	/* A read invalidates whole cache lines, and any neighbours in them. */
	return dir == SPI_MEM_DATA_OUT ||
	       IS_ALIGNED((unsigned long)buf | len, dma_get_cache_alignment());
}

/*
 * Cut the next operation off a request whose bytes are at @buf. Return 1 if it
 * needs the bounce buffer, 0 if not, or a negative error code.
 */
static int spi_mram_plan(struct spi_mram *mram, const struct spi_mram_cmd *cmd,
			 u32 addr, u32 len, const u8 *buf, struct spi_mram_chunk *chunk)
{
	u32 granule = spi_mram_granule(cmd->proto.data);
	u32 wrap = cmd->dir == SPI_MEM_DATA_IN ? mram->read_wrap : mram->write_wrap;
	u32 boundary = wrap ?: mram->family->die_size;
	bool bounce;
	int fit;

	*chunk = spi_mram_split(addr, len, granule, boundary, spi_mram_max_len(cmd));
	fit = spi_mram_bus_fit(&mram->bus, cmd, chunk->addr, chunk->len);
	if (fit < 0)
		return fit;
	*chunk = spi_mram_split(addr, len, granule, boundary, fit);

	bounce = chunk->head || chunk->tail || !spi_mram_dma_safe(buf, chunk->len, cmd->dir);
	if (bounce && chunk->len > SPI_MRAM_BOUNCE_SIZE)
		*chunk = spi_mram_split(addr, len, granule, boundary, SPI_MRAM_BOUNCE_SIZE);

	return bounce;
}

/**
 * spi_mram_read() - read from the array
 * @mram: the device
 * @addr: where to start
 * @len: how many bytes
 * @buf: receives them; any kind of kernel memory
 * @done: receives the number of bytes read, also after an error
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_read(struct spi_mram *mram, u32 addr, u32 len, u8 *buf, u32 *done)
{
	const struct spi_mram_cmd *cmd = &mram->mode.read;
	struct spi_mram_chunk chunk;
	int bounce, ret;

	for (*done = 0; *done < len; *done += spi_mram_chunk_payload(&chunk)) {
		u8 *to = buf + *done;

		bounce = spi_mram_plan(mram, cmd, addr + *done, len - *done, to, &chunk);
		if (bounce < 0)
			return bounce;

		ret = spi_mram_bus_exec(&mram->bus, cmd, chunk.addr,
					bounce ? mram->bounce : to, chunk.len);
		if (ret)
			return ret;

		if (bounce)
			memcpy(to, mram->bounce + chunk.head, spi_mram_chunk_payload(&chunk));
	}

	return 0;
}

/* Put a chunk in the bounce buffer, between the stored bytes that share its edges. */
static int spi_mram_stage(struct spi_mram *mram, const struct spi_mram_chunk *chunk,
			  const u8 *buf)
{
	u32 payload = spi_mram_chunk_payload(chunk), done;
	u8 head, tail;
	int ret;

	/* A granule has two bytes at most, so an edge has one or none. */
	ret = spi_mram_read(mram, chunk->addr, chunk->head, &head, &done) ?:
	      spi_mram_read(mram, chunk->addr + chunk->len - 1, chunk->tail, &tail, &done);
	if (ret)
		return ret;

	if (chunk->head)
		mram->bounce[0] = head;
	if (chunk->tail)
		mram->bounce[chunk->len - 1] = tail;

	if (buf)
		memcpy(mram->bounce + chunk->head, buf, payload);
	else
		memset(mram->bounce + chunk->head, 0xff, payload);

	return 0;
}

/* Store the start of @buf, or FFh if it is NULL. Return how much, or an error. */
static int spi_mram_write_some(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf)
{
	const struct spi_mram_cmd *cmd = &mram->mode.write;
	struct spi_mram_chunk chunk;
	int ret;

	ret = spi_mram_plan(mram, cmd, addr, len, buf, &chunk);
	if (ret > 0) {
		ret = spi_mram_stage(mram, &chunk, buf);
		buf = mram->bounce;
	}
	if (ret)
		return ret;

	ret = spi_mram_bus_exec(&mram->bus, cmd, chunk.addr, (void *)buf, chunk.len) ?:
	      mram->family->write->wait(mram, 0);

	return ret ?: spi_mram_chunk_payload(&chunk);
}

/*
 * Erase the start of a range, with an erase command if one fits and beats
 * writing FFh. Return how much, or an error.
 */
static int spi_mram_erase_some(struct spi_mram *mram, u32 addr, u32 len)
{
	const struct spi_mram_write_ops *write = mram->family->write;
	const struct spi_mram_eraser *eraser;
	u32 fill = len;
	unsigned int i;
	int ret;

	for (i = 0; i < write->nr_erasers && !mram->erases_to_zero; i++) {
		eraser = &write->erasers[i];
		if (spi_mram_cmd_ps(&mram->mode.write, eraser->size) <=
		    (u64)eraser->busy_us * NSEC_PER_USEC * PSEC_PER_NSEC)
			continue;

		if (IS_ALIGNED(addr, eraser->size) && len >= eraser->size) {
			ret = spi_mram_control(mram, eraser->control, addr, NULL, 0) ?:
			      write->wait(mram, eraser->busy_us);
			return ret ?: eraser->size;
		}
		fill = min(fill, spi_mram_room(addr, eraser->size));
	}

	return spi_mram_write_some(mram, addr, fill, NULL);
}

/* Carry a request on from *@done to the end of that die. */
static int spi_mram_write_die(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf,
			      u32 *done)
{
	u32 end = min(len, *done + spi_mram_room(addr + *done, mram->family->die_size));
	int ret;

	ret = mram->family->write->begin(mram, addr + *done);
	if (ret)
		return ret;

	/* The chip would store what lies before the protected part, and not complain. */
	if (spi_mram_overlap(mram->protected, (struct spi_mram_range) { addr, len }))
		return -EROFS;

	for (; *done < end; *done += ret) {
		if (buf)
			ret = spi_mram_write_some(mram, addr + *done, end - *done, buf + *done);
		else
			ret = spi_mram_erase_some(mram, addr + *done, end - *done);
		if (ret < 0)
			return ret;
	}

	return 0;
}

/**
 * spi_mram_write() - write to the array, or erase it
 * @mram: the device
 * @addr: where to start
 * @len: how many bytes
 * @buf: the bytes, in any kind of kernel memory, or NULL to erase to FFh
 * @done: receives the number of bytes known to be stored, also after an error
 *
 * Return: 0, -EROFS if the range touches a protected one, or another negative
 * error code.
 */
int spi_mram_write(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf, u32 *done)
{
	int ret = 0;

	*done = 0;
	while (!ret && *done < len) {
		ret = spi_mram_write_die(mram, addr, len, buf, done);

		/* After any other error the chip may still be busy. */
		if (!ret || ret == -EROFS)
			ret = mram->family->write->end(mram) ?: ret;
	}

	return ret;
}
