// SPDX-License-Identifier: GPL-2.0
/* The bus operations that read, write and erase the array, at any offset and length. */

#include <linux/dma-mapping.h>
#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "../bus/split.h"
#include "internal.h"

/*
 * Others may want the bus or the chip, so work is done in pieces of this time. That keeps their
 * wait under 1.5 ms, and on one lane the cost of the pieces under 1%.
 */
#define SPI_MRAM_PIECE_US	1200

int spi_mram_io_init(struct spi_mram_link *link)
{
	unsigned int order = get_order(SPI_MRAM_BOUNCE_SIZE);

	link->read_pace.piece_us = SPI_MRAM_PIECE_US;
	link->write_pace.piece_us = SPI_MRAM_PIECE_US;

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

static u32 spi_mram_wire_rate(const struct spi_mram_cmd *cmd)
{
	return mtd_pace_wire_rate(cmd->hz, spi_mram_bits_per_clock(cmd->proto.data));
}

static u32 spi_mram_max_len(const struct spi_mram_cmd *cmd)
{
	return mtd_pace_bytes(spi_mram_wire_rate(cmd), SPI_MRAM_PIECE_US);
}

/* Estimate how much of @len bytes makes a piece, with the controller's time for each operation. */
u32 spi_mram_piece_len(const struct spi_mram_link *link, const struct spi_mram_cmd *cmd, u32 len)
{
	u64 most_ps = (u64)SPI_MRAM_PIECE_US * NSEC_PER_USEC * PSEC_PER_NSEC;
	u32 piece = spi_mram_max_len(cmd);

	while (len > piece / 8 && piece > SZ_4K &&
	       spi_mram_bus_ps(&link->bus, cmd, piece) > most_ps)
		piece /= 2;

	return min(len, piece);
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
 * @repeats: it is an aligned block that the controller will take the next of, too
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
	if (!step->repeats || len < step->len || addr != step->chunk.addr + step->len)
		return false;

	step->chunk.addr = addr;
	step->frame.addr += step->len << (cmd->mode_byte ? BITS_PER_BYTE : 0);

	return true;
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
				min(spi_mram_max_len(cmd), step->frame.max_len));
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

	/* A step of less than a page may have been cut short only by where it starts. */
	step->repeats = !extra && !wrap && cmd->mode_byte != SPI_MRAM_IN_DUMMY && !chunk->tail &&
			step->len >= SPI_MEM_PAGE_SIZE && is_power_of_2(step->len) &&
			IS_ALIGNED(addr, step->len);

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

/* The same for the first piece of a range. spi_mram_confirm_read() has to follow. */
int spi_mram_read_paced(struct spi_mram_link *link, u32 addr, u32 len, u8 *buf, u32 *done)
{
	struct mtd_pace *pace = &link->read_pace;
	u64 start;
	int ret;

	len = mtd_pace_len(pace, spi_mram_wire_rate(&link->mode.read), len);
	start = mtd_pace_start(pace, len);
	ret = spi_mram_read(link, addr, len, buf, done);
	if (!ret)
		mtd_pace_note_data(pace, len, start);

	return ret;
}

/* Return 0 if no reset can have spoilt the piece of @len bytes that has just been read. */
int spi_mram_confirm_read(struct spi_mram_link *link, u32 len)
{
	u64 start = mtd_pace_start(&link->read_pace, len);
	int ret;

	ret = spi_mram_check_reset(&link->chip);
	if (!ret)
		mtd_pace_note_check(&link->read_pace, start);

	return ret;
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
		cond_resched();
	}

	return 0;
}

/* Put a step's data phase in the bounce buffer, with the stored bytes at its edges. */
static int spi_mram_stage(struct spi_mram_link *link, const struct spi_mram_step *step,
			  const u8 *buf)
{
	u8 *to = link->bounce.buf + spi_mram_frame_extra(&step->frame);
	const struct spi_mram_chunk *chunk = &step->chunk;
	u32 payload = spi_mram_chunk_payload(chunk), done;
	bool blank = !buf && payload == step->len;
	u8 head, tail;
	int ret;

	if (blank && payload <= link->bounce.blank)
		return 0;

	/* A granule has two bytes at most, so an edge has one or none. */
	ret = spi_mram_read(link, chunk->addr, chunk->head, &head, &done);
	if (ret)
		return ret;

	ret = spi_mram_read(link, chunk->addr + chunk->len - 1, chunk->tail, &tail, &done);
	if (ret)
		return ret;

	/*
	 * After a reset those bytes are junk. The closed latch normally keeps them from being
	 * stored, but not if the controller sends its own write enable.
	 */
	if ((chunk->head || chunk->tail) && !spi_mram_bus_can(&link->bus, SPI_MEM_LONG_WRITES)) {
		ret = spi_mram_check_reset(&link->chip);
		if (ret)
			return ret;
	}

	if (step->frame.lead_bits)
		link->bounce.buf[0] = SPI_MRAM_MODE_BYTE;
	if (chunk->head)
		to[0] = head;
	if (chunk->tail)
		to[chunk->len - 1] = tail;

	if (buf)
		memcpy(to + chunk->head, buf, payload);
	else
		memset(to + chunk->head, 0xff, payload);
	link->bounce.blank = blank ? payload : 0;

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

/*
 * Return an erase command that fits the start of a range and beats writing FFh.
 * With none, shorten *@len to where one may.
 */
static const struct spi_mram_eraser *spi_mram_find_eraser(struct spi_mram_link *link, u32 addr,
							  u32 *len)
{
	const struct spi_mram_write_ops *write = link->chip.family->write;
	const struct spi_mram_eraser *eraser;
	unsigned int i;
	u32 fill = *len;

	for (i = 0; i < write->nr_erasers && !link->chip.array.erases_to_zero; i++) {
		eraser = &write->erasers[i];
		if (spi_mram_bus_ps(&link->bus, &link->mode.write, eraser->size) <=
		    (u64)eraser->busy_us * NSEC_PER_USEC * PSEC_PER_NSEC)
			continue;

		if (IS_ALIGNED(addr, eraser->size) && *len >= eraser->size)
			return eraser;
		fill = min(fill, spi_mram_room(addr, eraser->size));
	}
	*len = fill;

	return NULL;
}

static int spi_mram_erase_block(struct spi_mram_link *link, const struct spi_mram_eraser *eraser,
				u32 addr)
{
	int ret;

	ret = spi_mram_control(&link->chip, eraser->control, addr, NULL, 0);
	if (ret)
		return ret;

	return link->chip.family->write->wait_ready(&link->chip, eraser->busy_us);
}

/**
 * spi_mram_send_write() - write as much of a range as lies in one die
 * @link: the link, whose write latch is open
 * @addr: where to start
 * @len: how many bytes
 * @buf: the bytes, in any kind of kernel memory, or NULL for FFh
 * @done: receives the number of bytes sent, which the caller has yet to confirm
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_send_write(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf, u32 *done)
{
	struct spi_mram_step step = {};
	const u8 *from;
	int ret;

	len = min(len, spi_mram_room(addr, link->chip.family->die_size));

	for (*done = 0; *done < len; *done += ret) {
		from = buf ? buf + *done : NULL;
		ret = spi_mram_write_some(link, &step, addr + *done, len - *done, from);
		if (ret < 0)
			return ret;
	}

	return 0;
}

/* The same for the first piece of a range. Without @buf, an erase command may do the work. */
int spi_mram_send_paced(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf, u32 *done)
{
	const struct spi_mram_eraser *eraser = NULL;
	struct mtd_pace *pace = &link->write_pace;
	u64 start;
	int ret;

	if (!buf)
		eraser = spi_mram_find_eraser(link, addr, &len);
	if (eraser) {
		ret = spi_mram_erase_block(link, eraser, addr);
		*done = ret ? 0 : eraser->size;
		return ret;
	}

	len = mtd_pace_len(pace, spi_mram_wire_rate(&link->mode.write), len);
	start = mtd_pace_start(pace, len);
	ret = spi_mram_send_write(link, addr, len, buf, done);
	if (!ret)
		mtd_pace_note_data(pace, *done, start);

	return ret;
}
