// SPDX-License-Identifier: GPL-2.0
/*
 * How much of a request is done before the chip is checked for a reset and given up. Such a
 * piece is made of runs, which take about a millisecond. It ends after any of them if another
 * task wants the chip or the processor.
 */

#include <linux/sched/signal.h>
#include <linux/time64.h>

#include "../bus/split.h"
#include "internal.h"

/* With this many runs to a check, that costs under 0.3%, and a reset spoils 5 ms of work. */
#define SPI_MRAM_PIECE_RUNS	4

void spi_mram_init_pieces(struct spi_mram_link *link)
{
	link->read_pace.run_us = SPI_MRAM_RUN_US;
	link->write_pace.run_us = SPI_MRAM_RUN_US;
}

/* Estimate how much of @len bytes makes a run, with the controller's time for each operation. */
u32 spi_mram_run_len(const struct spi_mram_link *link, const struct spi_mram_cmd *cmd, u32 len)
{
	u64 most_ps = (u64)SPI_MRAM_RUN_US * NSEC_PER_USEC * PSEC_PER_NSEC;
	u32 run = spi_mram_max_run_len(cmd);

	while (len > run / 8 && run > SZ_4K && spi_mram_bus_ps(&link->bus, cmd, run) > most_ps)
		run /= 2;

	return min(len, run);
}

/* Return whether another run may follow the first @runs of a piece. */
static bool spi_mram_piece_goes_on(const struct mtd_chip_lock *lock, unsigned int runs)
{
	if (!lock || runs == SPI_MRAM_PIECE_RUNS)
		return false;

	return !mtd_chip_lock_needbreak(lock) && !fatal_signal_pending(current);
}

static int spi_mram_read_run(struct spi_mram_link *link, u32 addr, u32 len, u8 *buf, u32 *done)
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

/**
 * spi_mram_read_first_piece() - read the start of a range
 * @link: the link
 * @lock: the chip's lock
 * @range: the range
 * @buf: receives the bytes; any kind of kernel memory
 * @done: receives their number, also after an error
 *
 * spi_mram_confirm_read() has to follow.
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_read_first_piece(struct spi_mram_link *link, const struct mtd_chip_lock *lock,
			      struct mtd_range range, u8 *buf, u32 *done)
{
	unsigned int runs = 0;
	int ret;
	u32 n;

	*done = 0;
	do {
		ret = spi_mram_read_run(link, range.start + *done, range.len - *done, buf + *done,
					&n);
		*done += n;
		runs++;
	} while (!ret && *done < range.len && spi_mram_piece_goes_on(lock, runs));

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

/* Without @buf, an erase command may do the work. */
static int spi_mram_write_run(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf,
			      u32 *done)
{
	const struct spi_mram_eraser *eraser = NULL;
	struct mtd_pace *pace = &link->write_pace;
	u64 start;
	u32 most;
	int ret;

	if (!buf)
		eraser = spi_mram_find_eraser(link, addr, &len);
	if (eraser) {
		ret = spi_mram_erase_block(link, eraser, addr);
		*done = ret ? 0 : eraser->size;
		return ret;
	}

	most = mtd_pace_len(pace, spi_mram_wire_rate(&link->mode.write), len);
	start = mtd_pace_start(pace, most);
	ret = spi_mram_send_run(link, addr, len, most, buf, done);
	if (!ret)
		mtd_pace_note_data(pace, *done, start);

	return ret;
}

/* Return whether what has been written has to be confirmed before more is. */
static bool spi_mram_must_confirm(struct spi_mram_link *link)
{
	const struct spi_mram_write_ops *write = link->chip.family->write;

	/* A controller that sends its own write enable lets writes through after a reset. */
	if (!spi_mram_bus_can(&link->bus, SPI_MEM_LONG_WRITES))
		return true;

	/* Others have to wait for a read-back too. */
	return write->needs_read_back && write->needs_read_back(&link->chip);
}

/**
 * spi_mram_send_first_piece() - write or erase the start of a range, within one die
 * @link: the link, whose write latch is open
 * @lock: the chip's lock, or NULL to stop after one run
 * @range: the range
 * @buf: the bytes, in any kind of kernel memory, or NULL for FFh
 * @done: receives the number of bytes sent, which the caller has yet to confirm
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_send_first_piece(struct spi_mram_link *link, const struct mtd_chip_lock *lock,
			      struct mtd_range range, const u8 *buf, u32 *done)
{
	u32 len = min(range.len, spi_mram_room(range.start, link->chip.family->die_size));
	unsigned int runs = 0;
	const u8 *from;
	int ret;
	u32 n;

	*done = 0;
	do {
		from = buf ? buf + *done : NULL;
		ret = spi_mram_write_run(link, range.start + *done, len - *done, from, &n);
		if (ret)
			return ret;

		*done += n;
		runs++;
	} while (*done < len && !spi_mram_must_confirm(link) &&
		 spi_mram_piece_goes_on(lock, runs));

	return 0;
}
