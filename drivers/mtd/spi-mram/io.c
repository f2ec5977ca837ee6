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

/**
 * struct spi_mram_step - the next bus operation of a request
 * @chunk: the part of the array that it covers
 * @frame: its form
 * @len: the length of its data phase
 * @bounce: that has to be in the bounce buffer
 */
struct spi_mram_step {
	struct spi_mram_chunk chunk;
	struct spi_mram_frame frame;
	u32 len;
	bool bounce;
};

/* Cut the next operation off a request whose bytes are at @buf. */
static int spi_mram_plan(struct spi_mram *mram, const struct spi_mram_cmd *cmd,
			 u32 addr, u32 len, const u8 *buf, struct spi_mram_step *step)
{
	u32 wrap = cmd->dir == SPI_MEM_DATA_IN ? mram->read_wrap : mram->write_wrap;
	u32 granule = spi_mram_granule(cmd->proto.data);
	u32 boundary = wrap ?: mram->family->die_size;
	struct spi_mram_chunk *chunk = &step->chunk;
	int extra, fit;

	step->frame = spi_mram_frame(cmd, round_down(addr, granule), wrap);
	extra = spi_mram_frame_extra(&step->frame);

	*chunk = spi_mram_split(addr, len, granule, boundary,
				min(spi_mram_max_len(cmd), step->frame.max_len));
	fit = spi_mram_bus_fit(&mram->bus, &step->frame.cmd, step->frame.addr, extra + chunk->len);
	if (fit <= extra)
		return fit < 0 ? fit : -EINVAL;

	*chunk = spi_mram_split(addr, len, granule, boundary, fit - extra);
	step->bounce = extra || chunk->head || chunk->tail ||
		       !spi_mram_dma_safe(buf, chunk->len, cmd->dir);
	if (step->bounce && fit > SPI_MRAM_BOUNCE_SIZE)
		*chunk = spi_mram_split(addr, len, granule, boundary, SPI_MRAM_BOUNCE_SIZE - extra);
	step->len = extra + chunk->len;

	return 0;
}

static int spi_mram_run(struct spi_mram *mram, const struct spi_mram_step *step, const u8 *buf)
{
	int ret = mram->iface->fragile ? mram->family->link->ping(mram) : 0;

	return ret ?: spi_mram_bus_exec(&mram->bus, &step->frame.cmd, step->frame.addr,
					(void *)buf, step->len);
}

/*
 * Read the start of a range, to @buf if that can be done directly. Set *@data to
 * where the bytes are, and return how many, or an error.
 */
static int spi_mram_read_some(struct spi_mram *mram, u32 addr, u32 len, u8 *buf, u8 **data)
{
	struct spi_mram_step step;
	int ret;

	ret = spi_mram_plan(mram, &mram->mode.read, addr, len, buf, &step);
	if (ret)
		return ret;
	if (step.bounce)
		buf = mram->bounce;

	ret = spi_mram_run(mram, &step, buf);
	if (ret)
		return ret;
	*data = spi_mram_unframe(&step.frame, buf, step.chunk.len) + step.chunk.head;

	return spi_mram_chunk_payload(&step.chunk);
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
	u8 *data;
	int ret;

	for (*done = 0; *done < len; *done += ret) {
		ret = spi_mram_read_some(mram, addr + *done, len - *done, buf + *done, &data);
		if (ret < 0)
			return ret;
		if (data != buf + *done)
			memcpy(buf + *done, data, ret);
	}

	return 0;
}

/**
 * spi_mram_verify() - check what the array holds
 * @mram: the device
 * @addr: where to start
 * @len: how many bytes
 * @buf: what they should be, or NULL for FFh
 *
 * Return: 0, or a negative error code; -EIO for a difference, which is logged.
 */
int spi_mram_verify(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf)
{
	u32 done;
	u8 *data;
	int ret;

	for (done = 0; done < len; done += ret) {
		ret = spi_mram_read_some(mram, addr + done, len - done, NULL, &data);
		if (ret < 0)
			return ret;

		if (buf ? memcmp(data, buf + done, ret) : !!memchr_inv(data, 0xff, ret)) {
			mram->write_errors++;
			dev_err_ratelimited(mram->dev, "%d bytes at %#x do not read back as written\n",
					    ret, addr + done);
			return -EIO;
		}
		cond_resched();
	}

	return 0;
}

/* Put a step's data phase in the bounce buffer, with the stored bytes at its edges. */
static int spi_mram_stage(struct spi_mram *mram, const struct spi_mram_step *step, const u8 *buf)
{
	u8 *to = mram->bounce + spi_mram_frame_extra(&step->frame);
	const struct spi_mram_chunk *chunk = &step->chunk;
	u32 payload = spi_mram_chunk_payload(chunk), done;
	u8 head, tail;
	int ret;

	/* A granule has two bytes at most, so an edge has one or none. */
	ret = spi_mram_read(mram, chunk->addr, chunk->head, &head, &done) ?:
	      spi_mram_read(mram, chunk->addr + chunk->len - 1, chunk->tail, &tail, &done);
	if (ret)
		return ret;

	if (step->frame.lead_bits)
		mram->bounce[0] = SPI_MRAM_MODE_BYTE;
	if (chunk->head)
		to[0] = head;
	if (chunk->tail)
		to[chunk->len - 1] = tail;

	if (buf)
		memcpy(to + chunk->head, buf, payload);
	else
		memset(to + chunk->head, 0xff, payload);

	return 0;
}

/* Store the start of @buf, or FFh if it is NULL. Return how much, or an error. */
static int spi_mram_write_some(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf)
{
	const struct spi_mram_write_ops *write = mram->family->write;
	struct spi_mram_step step;
	int ret;

	ret = spi_mram_plan(mram, &mram->mode.write, addr, len, buf, &step);
	if (!ret && step.bounce) {
		ret = spi_mram_stage(mram, &step, buf);
		buf = mram->bounce;
	}
	if (!ret && write->arm)
		ret = write->arm(mram);
	if (ret)
		return ret;

	ret = spi_mram_run(mram, &step, buf) ?: write->wait(mram, 0);

	return ret ?: spi_mram_chunk_payload(&step.chunk);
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
	int ret, n;

	ret = mram->family->write->begin(mram, addr + *done);
	if (ret)
		return ret;

	/* The chip would store what lies before the protected part, and not complain. */
	if (mtd_range_overlap(mram->protected, (struct mtd_range) { addr, len }))
		return -EROFS;

	for (; *done < end; *done += n) {
		const u8 *from = buf ? buf + *done : NULL;

		n = from ? spi_mram_write_some(mram, addr + *done, end - *done, from) :
			   spi_mram_erase_some(mram, addr + *done, end - *done);
		if (n < 0)
			return n;

		ret = mram->write_verify ? spi_mram_verify(mram, addr + *done, n, from) : 0;
		if (ret)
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
	u32 before;

	*done = 0;
	while (!ret && *done < len) {
		before = *done;
		ret = spi_mram_write_die(mram, addr, len, buf, done);

		/* After any other error the chip may still be busy. */
		if (ret && ret != -EROFS)
			break;

		ret = mram->family->write->end(mram) ?: ret;
		if (ret)
			*done = before;
	}

	return ret;
}
