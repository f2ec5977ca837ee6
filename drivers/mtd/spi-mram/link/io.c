// SPDX-License-Identifier: GPL-2.0
/* The bus operations that read, write and erase the array, at any offset and length. */

#include <linux/dma-mapping.h>
#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/string.h>

#include "../bus/split.h"
#include "internal.h"

int spi_mram_io_init(struct spi_mram_link *link)
{
	unsigned int order = get_order(SPI_MRAM_BOUNCE_SIZE);

	link->bounce.buf = (u8 *)devm_get_free_pages(link->bus.dev, GFP_KERNEL, order);
	if (!link->bounce.buf)
		return -ENOMEM;

	return 0;
}

/* Return how much of a range lies before the end of the array or of a die. */
u32 spi_mram_contiguous(const struct spi_mram_link *link, u32 addr, u32 len)
{
	return min(len,
		   spi_mram_room(addr, min(link->chip.part->size, link->chip.family->die_size)));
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
 * @repeats: the controller will take the next of this shape, too
 */
struct spi_mram_step {
	struct spi_mram_chunk chunk;
	struct spi_mram_frame frame;
	u32 len;
	bool bounce;
	bool repeats;
};

/*
 * A controller with a small FIFO takes a long request in many steps of one shape, and planning
 * each would slow it down. Return true if the last step could be moved on to @addr instead.
 */
static bool spi_mram_repeat(const struct spi_mram_cmd *cmd, u32 addr, u32 len,
			    struct spi_mram_step *step)
{
	u32 stride = step->chunk.len;

	if (!step->repeats || len < stride || addr != step->chunk.addr + stride)
		return false;

	if (cmd->mode_byte == SPI_MRAM_IN_ADDRESS)
		stride <<= BITS_PER_BYTE;
	step->chunk.addr = addr;
	step->frame.addr += stride;

	return true;
}

/* Return whether the controller will take a step of this shape at the next address, too. */
static bool spi_mram_may_repeat(const struct spi_mram_link *link, const struct spi_mram_cmd *cmd,
				const struct spi_mram_step *step)
{
	/* A step of less than a page may have been cut short only by where it starts. */
	if (step->len < SPI_MEM_PAGE_SIZE || !is_power_of_2(step->len))
		return false;
	if (step->chunk.head || step->chunk.tail || cmd->mode_byte == SPI_MRAM_IN_DUMMY)
		return false;

	/* The mode byte takes a place in the FIFO, so these steps are never aligned. */
	if (cmd->mode_byte == SPI_MRAM_IN_DATA)
		return spi_mram_bus_is_known(&link->bus) &&
		       spi_mram_bus_can(&link->bus, SPI_MEM_LONG_WRITES);

	return !step->frame.lead_bits && IS_ALIGNED(step->chunk.addr, step->len);
}

/* Cut the next operation off a request whose bytes are at @buf. */
static int spi_mram_plan_step(struct spi_mram_link *link, const struct spi_mram_cmd *cmd,
			      u32 addr, u32 len, const u8 *buf, struct spi_mram_step *step)
{
	const struct spi_mram_array_traits *array = &link->chip.array;
	u32 wrap = cmd->dir == SPI_MEM_DATA_IN ? array->read_wrap : array->write_wrap;
	u32 granule = spi_mram_granule(cmd->proto.data);
	u32 boundary = wrap ?: link->chip.family->die_size;
	struct spi_mram_chunk *chunk = &step->chunk;
	int extra, fit;
	u32 wanted;

	step->frame = spi_mram_bus_frame(&link->bus, cmd, round_down(addr, granule), wrap,
					 spi_mram_whole_read(link));
	extra = spi_mram_frame_extra(&step->frame);

	*chunk = spi_mram_split(addr, len, granule, boundary,
				min(spi_mram_max_run_len(cmd), step->frame.max_len));
	wanted = extra + chunk->len;
	if (cmd->dir == SPI_MEM_DATA_OUT)
		wanted = spi_mem_trusted_write_len(&link->bus.quirks, chunk->addr, wanted);

	fit = spi_mram_bus_fit(&link->bus, &step->frame.cmd, step->frame.addr, wanted);
	if (fit <= extra) {
		dev_err_ratelimited(link->bus.dev, "the controller's transfers are too short for opcode %02Xh\n",
				    cmd->opcode);
		return -EIO;
	}

	*chunk = spi_mram_split(addr, len, granule, boundary, fit - extra);
	step->bounce = extra || chunk->head || chunk->tail ||
		       !spi_mram_dma_safe(buf, chunk->len, cmd->dir);
	if (step->bounce && fit > SPI_MRAM_BOUNCE_SIZE)
		*chunk = spi_mram_split(addr, len, granule, boundary, SPI_MRAM_BOUNCE_SIZE - extra);
	step->len = spi_mram_frame_len(&step->frame, chunk->len);
	step->repeats = !wrap && spi_mram_may_repeat(link, cmd, step);

	return 0;
}

/* Run a step, and shorten it to what the controller has moved. */
static inline int spi_mram_run_step(struct spi_mram_link *link, struct spi_mram_step *step,
				    const u8 *buf)
{
	int ret;

	if (link->chip.iface->fragile) {
		ret = spi_mram_check_reset_quietly(&link->chip);
		if (ret)
			return ret;
	}

	ret = spi_mram_bus_transfer(&link->bus, &step->frame.cmd, step->frame.addr, (void *)buf,
				    step->len);
	if (ret < 0)
		return ret;

	if (ret < step->len) {
		step->chunk.len = ret;
		step->chunk.tail = 0;
		step->repeats = false;
	}

	return 0;
}

/*
 * Read the start of a range, to @buf if that can be done directly. Set *@data to
 * where the bytes are, and return how many, or an error.
 */
static int spi_mram_read_some(struct spi_mram_link *link, struct spi_mram_step *step, u32 addr,
			      u32 len, u8 *buf, u8 **data)
{
	int ret;

	if (!spi_mram_repeat(&link->mode.read, addr, len, step)) {
		ret = spi_mram_plan_step(link, &link->mode.read, addr, len, buf, step);
		if (ret)
			return ret;
	}
	if (step->bounce) {
		buf = link->bounce.buf;
		link->bounce.blank = 0;
	}

	ret = spi_mram_run_step(link, step, buf);
	if (ret)
		return ret;
	*data = spi_mram_unframe(&step->frame, buf, step->chunk.len) + step->chunk.head;

	return spi_mram_chunk_payload(&step->chunk);
}

/**
 * spi_mram_read() - read from the array
 * @link: the link
 * @addr: where to start
 * @len: how many bytes
 * @buf: receives them; any kind of kernel memory
 * @done: receives the number of bytes read, also after an error
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_read(struct spi_mram_link *link, u32 addr, u32 len, u8 *buf, u32 *done)
{
	struct spi_mram_step step = {};
	u8 *data;
	int ret;

	for (*done = 0; *done < len; *done += ret) {
		ret = spi_mram_read_some(link, &step, addr + *done, len - *done, buf + *done,
					 &data);
		if (ret < 0)
			return ret;
		if (data != buf + *done)
			memcpy(buf + *done, data, ret);
	}

	return 0;
}

/**
 * spi_mram_verify() - check what the array holds
 * @link: the link
 * @addr: where to start
 * @len: how many bytes
 * @buf: what they should be, or NULL for FFh
 *
 * Return: 0, or a negative error code; -EIO for a difference, which is logged.
 */
int spi_mram_verify(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf)
{
	struct spi_mram_step step = {};
	u32 done;
	u8 *data;
	int ret;

	for (done = 0; done < len; done += ret) {
		ret = spi_mram_read_some(link, &step, addr + done, len - done, NULL, &data);
		if (ret < 0)
			return ret;

		if (buf ? memcmp(data, buf + done, ret) : !!memchr_inv(data, 0xff, ret)) {
			spi_mram_count_write_error(&link->chip);
			dev_err_ratelimited(link->bus.dev, "%d bytes at %#x do not read back as written\n",
					    ret, addr + done);
			return -EIO;
		}
	}

	return 0;
}

/* Read the stored bytes that share a granule with the ends of a write, into its data at @to. */
static int spi_mram_stage_edges(struct spi_mram_link *link, const struct spi_mram_chunk *chunk,
				u8 *to)
{
	u8 head, tail;
	u32 done;
	int ret;

	/* A granule has two bytes at most, so an edge has one or none. */
	ret = spi_mram_read(link, chunk->addr, chunk->head, &head, &done);
	if (ret)
		return ret;

	ret = spi_mram_read(link, chunk->addr + chunk->len - 1, chunk->tail, &tail, &done);
	if (ret)
		return ret;

	if (chunk->head)
		to[0] = head;
	if (chunk->tail)
		to[chunk->len - 1] = tail;

	/*
	 * After a reset those bytes are junk. The closed latch normally keeps them from being
	 * stored, but not if the controller sends its own write enable.
	 */
	if (spi_mram_bus_can(&link->bus, SPI_MEM_LONG_WRITES))
		return 0;

	return spi_mram_check_reset(&link->chip);
}

static void spi_mram_stage_blank(struct spi_mram_bounce *bounce, u32 len)
{
	if (len <= bounce->blank)
		return;

	memset(bounce->buf + bounce->blank, 0xff, len - bounce->blank);
	bounce->blank = len;
}

/* Put a step's data phase in the bounce buffer. */
static int spi_mram_stage(struct spi_mram_link *link, const struct spi_mram_step *step,
			  const u8 *buf)
{
	u8 *to = link->bounce.buf + spi_mram_frame_extra(&step->frame);
	const struct spi_mram_chunk *chunk = &step->chunk;
	u32 payload = spi_mram_chunk_payload(chunk);
	int ret;

	if (!buf && payload == step->len) {
		spi_mram_stage_blank(&link->bounce, payload);
		return 0;
	}

	link->bounce.blank = 0;
	if (chunk->head || chunk->tail) {
		ret = spi_mram_stage_edges(link, chunk, to);
		if (ret)
			return ret;
	}

	if (step->frame.lead_bits)
		link->bounce.buf[0] = SPI_MRAM_MODE_BYTE;
	if (buf)
		memcpy(to + chunk->head, buf, payload);
	else
		memset(to + chunk->head, 0xff, payload);

	return 0;
}

/* Store the start of @buf, or FFh if it is NULL. Return how much, or an error. */
static int spi_mram_write_some(struct spi_mram_link *link, struct spi_mram_step *step, u32 addr,
			       u32 len, const u8 *buf)
{
	const struct spi_mram_write_ops *write = link->chip.family->write;
	int ret;

	if (!spi_mram_repeat(&link->mode.write, addr, len, step)) {
		ret = spi_mram_plan_step(link, &link->mode.write, addr, len, buf, step);
		if (ret)
			return ret;
	}
	if (step->bounce) {
		ret = spi_mram_stage(link, step, buf);
		if (ret)
			return ret;
		buf = link->bounce.buf;
	}
	if (write->prepare) {
		ret = write->prepare(&link->chip);
		if (ret)
			return ret;
	}

	ret = spi_mram_run_step(link, step, buf);
	if (ret)
		return ret;

	ret = write->wait_ready(&link->chip, 0);
	if (ret)
		return ret;

	return spi_mram_chunk_payload(&step->chunk);
}

/**
 * spi_mram_send_run() - write the start of a range, as far as that lies in one die
 * @link: the link, whose write latch is open
 * @addr: where to start
 * @len: how many bytes the range has
 * @most: how many of them may be sent now
 * @buf: the bytes, in any kind of kernel memory, or NULL for FFh
 * @done: receives the number of bytes sent, which the caller has yet to confirm
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_send_run(struct spi_mram_link *link, u32 addr, u32 len, u32 most, const u8 *buf,
		      u32 *done)
{
	struct spi_mram_step step = {};
	const u8 *from;
	int ret;

	len = min(len, spi_mram_room(addr, link->chip.family->die_size));
	most = min(most, len);

	for (*done = 0; *done < most; *done += ret) {
		/* What would only part fill the controller's FIFO is left to the next run. */
		if (most < len && step.repeats && most - *done < step.chunk.len)
			break;

		from = buf ? buf + *done : NULL;
		ret = spi_mram_write_some(link, &step, addr + *done, most - *done, from);
		if (ret < 0)
			return ret;
	}

	return 0;
}

/* The same for all of the range that lies in that die. */
int spi_mram_send_write(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf, u32 *done)
{
	return spi_mram_send_run(link, addr, len, len, buf, done);
}
