/* SPDX-License-Identifier: GPL-2.0 */
/* Waiting for a busy memory, on controllers whose own polling cannot be trusted. */
#ifndef __LINUX_SPI_MEM_POLL_H
#define __LINUX_SPI_MEM_POLL_H

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/spi/spi-mem-quirks.h>

/* Added to twice the datasheet's time before a memory counts as stuck. */
#define SPI_MEM_POLL_SLACK_MS	20

/**
 * struct spi_mem_poll - what to wait for in a status register
 * @mask: the bits
 * @match: their value
 * @first_us: the time before the first look
 * @every_us: the time between looks
 * @busy_us: the longest that this should take, by the datasheet; up to a minute
 */
struct spi_mem_poll {
	u8 mask;
	u8 match;
	u32 first_us;
	u32 every_us;
	u32 busy_us;
};

static inline u16 spi_mem_poll_timeout_ms(const struct spi_mem_poll *poll)
{
	return min_t(u32, 2 * poll->busy_us / USEC_PER_MSEC + SPI_MEM_POLL_SLACK_MS, U16_MAX);
}

static inline int spi_mem_poll_by_hand(struct spi_mem *mem, const struct spi_mem_op *op,
				       const struct spi_mem_poll *poll)
{
	u32 timeout_us = spi_mem_poll_timeout_ms(poll) * USEC_PER_MSEC;
	const u8 *status = op->data.buf.in;
	int ret, error;

	/* fsleep() may take twice the time, and so end long after the memory is done. */
	if (poll->first_us)
		usleep_range(poll->first_us / 2, poll->first_us);
	ret = read_poll_timeout(spi_mem_exec_op, error,
				error || (*status & poll->mask) == poll->match,
				poll->every_us, timeout_us, false, mem, op);

	return error ? -EIO : ret;
}

/**
 * spi_mem_poll_checked() - poll a status register, and check the controller's verdict
 * @mem: the memory
 * @quirks: its controller
 * @op: reads the register as its first byte, of one or two
 * @poll: what to wait for
 *
 * Some controllers that poll by themselves report a time-out as success.
 *
 * Return: the register's value; -ETIMEDOUT, which has been logged, if it never matched; or
 * -EIO for a bus error.
 */
static inline int spi_mem_poll_checked(struct spi_mem *mem, const struct spi_mem_quirks *quirks,
				       const struct spi_mem_op *op, const struct spi_mem_poll *poll)
{
	/* spi-mem takes the first of two bytes as the high one. */
	unsigned int shift = (op->data.nbytes - 1) * BITS_PER_BYTE;
	u8 *status = op->data.buf.in;
	int ret;

	*status = ~poll->match;
	if (quirks->hasty_poll)
		ret = spi_mem_poll_by_hand(mem, op, poll);
	else
		ret = spi_mem_poll_status(mem, op, poll->mask << shift, poll->match << shift,
					  poll->first_us, poll->every_us,
					  spi_mem_poll_timeout_ms(poll));
	if (ret && ret != -ETIMEDOUT)
		return -EIO;
	if (!ret && (*status & poll->mask) == poll->match)
		return *status;

	/* One more look also tells a busy memory from a controller that has timed out. */
	if (spi_mem_exec_op(mem, op))
		return -EIO;
	if ((*status & poll->mask) == poll->match)
		return *status;

	dev_err_ratelimited(&mem->spi->dev, "the chip stays busy; check its supply\n");

	return -ETIMEDOUT;
}

#endif /* __LINUX_SPI_MEM_POLL_H */
