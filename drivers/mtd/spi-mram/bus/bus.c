// SPDX-License-Identifier: GPL-2.0
/* The only place that builds and runs a struct spi_mem_op. */

#include <linux/spi/spi-mem-compat.h>
#include <linux/spi/spi-mem-poll.h>
#include <linux/string.h>

#include "bus.h"

/* What a controller is taken to need for an operation; a write has a second, for the status. */
#define SPI_MRAM_OP_PS			2500000

#define spi_mram_set_phase(to, phase, len) do {		\
	typeof(to) __to = (to);				\
	u8 __phase = (phase);				\
							\
	__to->nbytes = (len);				\
	if (__to->nbytes) {				\
		__to->buswidth = spi_mram_lanes(__phase);	\
		__to->dtr = !!(__phase & SPI_MRAM_DTR);	\
	}						\
} while (0)

static void spi_mram_build_op(const struct spi_mram_bus *bus, struct spi_mem_op *op,
			      const struct spi_mram_cmd *cmd, u32 addr, void *buf,
			      u32 len)
{
	memset(op, 0, sizeof(*op));

	spi_mram_set_phase(&op->cmd, cmd->proto.cmd, spi_mram_granule(cmd->proto.cmd));
	spi_mram_set_phase(&op->addr, cmd->proto.addr, cmd->addr_len);
	spi_mram_set_phase(&op->dummy, cmd->proto.addr,
			   spi_mram_dummy_bits(cmd) / BITS_PER_BYTE);
	spi_mram_set_phase(&op->data, cmd->proto.data,
			   cmd->dir == SPI_MEM_NO_DATA ? 0 : len);

	/* Some controllers see 8D only if the empty phases say so too, as spi-nor's do. */
	if (op->cmd.dtr) {
		op->addr.dtr = true;
		op->dummy.dtr = true;
		op->data.dtr = true;
	}

	/* In 8D the opcode is repeated on the falling edge. */
	op->cmd.opcode = op->cmd.nbytes == 2 ? cmd->opcode << 8 | cmd->opcode : cmd->opcode;
	op->addr.val = cmd->addr_len ? addr : 0;
	op->data.dir = cmd->dir;
	op->data.buf.in = op->data.nbytes ? buf : NULL;

	/* Other controllers refuse an operation that is slower than the device. */
	if (spi_mram_bus_has_per_cmd_clock(bus))
		spi_mem_op_set_max_freq(op, spi_mem_clock_round(&bus->clock, cmd->hz));
}

/**
 * spi_mram_bus_init() - set up a bus, for as long as the driver is bound
 * @bus: the bus
 * @mem: the spi-mem device
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_bus_init(struct spi_mram_bus *bus, struct spi_mem *mem)
{
	struct device *dev = &mem->spi->dev;
	int ret;

	bus->mem = mem;
	bus->dev = dev;
	if (!mem->spi->max_speed_hz)
		return dev_err_probe(dev, -EINVAL, "no clock rate: set spi-max-frequency\n");

	ret = spi_mem_get_quirks(mem, &bus->quirks);
	if (ret)
		return ret;

	ret = spi_mem_clock_init(&bus->clock, mem, &bus->quirks);
	if (ret)
		return ret;

	bus->scratch = devm_kzalloc(dev, SPI_MRAM_SCRATCH_SIZE, GFP_KERNEL);
	if (!bus->scratch)
		return -ENOMEM;

	return 0;
}

/* Leave the device as it was before the probe. */
void spi_mram_bus_release(struct spi_mram_bus *bus)
{
	spi_mram_bus_unmap(bus);
	spi_mem_clock_release(&bus->clock);
}

/**
 * spi_mram_bus_supports() - ask whether wiring and controller allow a command
 * @bus: the bus
 * @cmd: the command
 * @addr: the highest address that it will have
 *
 * Return: true if they do.
 */
bool spi_mram_bus_supports(const struct spi_mram_bus *bus,
			   const struct spi_mram_cmd *cmd, u32 addr)
{
	unsigned int granule = spi_mram_granule(cmd->proto.data);
	struct spi_mem_op op;

	spi_mram_build_op(bus, &op, cmd, round_down(addr, granule), bus->scratch, granule);
	if (!spi_mem_supports_op(bus->mem, &op))
		return false;

	/* In 8D, a controller that moves single bytes would split a clock cycle. */
	return granule == 1 || !op.data.nbytes ||
	       spi_mram_bus_fit(bus, cmd, op.addr.val, granule) == granule;
}

/**
 * spi_mram_bus_fit() - ask how much the controller moves in one operation
 * @bus: the bus
 * @cmd: the command
 * @addr: its address
 * @len: the bytes wanted, in whole granules
 *
 * Return: a non-zero number of bytes in whole granules, or -EOPNOTSUPP.
 */
int spi_mram_bus_fit(const struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		     u32 addr, u32 len)
{
	struct spi_mem_op op;

	spi_mram_build_op(bus, &op, cmd, addr, bus->scratch, len);
	if (spi_mem_adjust_op_size(bus->mem, &op))
		return -EOPNOTSUPP;

	len = round_down(op.data.nbytes, spi_mram_granule(cmd->proto.data));
	if (!len)
		return -EOPNOTSUPP;

	return len;
}

/**
 * spi_mram_bus_fit_small() - ask how much of an area spi_mram_bus_exec_small() takes at once
 * @bus: the bus
 * @cmd: the command
 * @addr: its address
 * @len: the bytes wanted
 *
 * Return: from 1 to @len, or -EOPNOTSUPP.
 */
int spi_mram_bus_fit_small(const struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
			   u32 addr, u32 len)
{
	u32 padded = round_up(len, spi_mram_granule(cmd->proto.data));

	padded = min_t(u32, padded, SPI_MRAM_SCRATCH_SIZE);
	if (cmd->dir == SPI_MEM_DATA_OUT)
		padded = spi_mem_trusted_write_len(&bus->quirks, addr, padded);

	return min_t(int, spi_mram_bus_fit(bus, cmd, addr, padded), len);
}

/**
 * spi_mram_bus_ps() - estimate how long it takes to move some bytes
 * @bus: the bus
 * @cmd: any read or write of the array
 * @len: how many bytes, up to 1 MiB
 *
 * Return: the time in picoseconds, with that of the controller for each operation.
 */
u64 spi_mram_bus_ps(const struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 len)
{
	struct spi_mram_frame frame = spi_mram_frame(cmd, 0, 0);
	int fit = spi_mram_bus_fit(bus, &frame.cmd, frame.addr, len);
	u64 op_ps = SPI_MRAM_OP_PS;

	if (fit < 0)
		fit = len;
	if (cmd->dir == SPI_MEM_DATA_OUT) {
		fit = spi_mem_trusted_write_len(&bus->quirks, 0, fit);
		op_ps *= 2;
	}

	return DIV_ROUND_UP(len, fit) * (spi_mram_cmd_ps(cmd, fit) + op_ps);
}

/* Count a controller's error. It becomes -EIO, since other codes tell of the chip's state. */
static int spi_mram_bus_failed(struct spi_mram_bus *bus, int error)
{
	bus->errors++;
	bus->refused = spi_mem_error_is_refusal(error);

	return -EIO;
}

static inline int spi_mram_bus_exec(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
				    u32 addr, void *buf, u32 len)
{
	struct spi_mram_cached_op *cached = &bus->op_cache[!!cmd->addr_len];
	struct spi_mem_op *op = &cached->op;
	int ret;

	/* With a small FIFO, a write and a status read alternate: do not build each anew. */
	if (len && op->data.nbytes && spi_mram_same_cmd(&cached->cmd, cmd)) {
		op->addr.val = cmd->addr_len ? addr : 0;
		op->data.buf.in = buf;
		op->data.nbytes = len;
	} else {
		spi_mram_build_op(bus, op, cmd, addr, buf, len);
		cached->cmd = *cmd;
	}

	ret = spi_mem_exec_op(bus->mem, op);
	if (ret)
		return spi_mram_bus_failed(bus, ret);

	return 0;
}

/**
 * spi_mram_bus_map() - have the array moved through a direct mapping, if there are any
 * @bus: the bus
 * @cmd: the read or the write that will be used until spi_mram_bus_unmap()
 * @size: bytes in the array
 */
void spi_mram_bus_map(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 size)
{
	struct spi_mem_dirmap_info info = { .length = size };
	struct spi_mem_dirmap_desc *desc;

	/* A mapping counts addresses up, and so cannot have a mode byte or spare dummy cycles. */
	if (cmd->mode_byte || spi_mram_dummy_bits(cmd) % BITS_PER_BYTE)
		return;

	spi_mram_build_op(bus, &info.primary_op_tmpl, cmd, 0, bus->scratch,
			  spi_mram_granule(cmd->proto.data));
	desc = spi_mem_dirmap_create(bus->mem, &info);
	if (IS_ERR(desc))
		return;

	if (desc->nodirmap)
		spi_mem_dirmap_destroy(desc);
	else if (cmd->dir == SPI_MEM_DATA_IN)
		bus->read_map = desc;
	else
		bus->write_map = desc;
}

void spi_mram_bus_unmap(struct spi_mram_bus *bus)
{
	if (bus->read_map)
		spi_mem_dirmap_destroy(bus->read_map);
	if (bus->write_map)
		spi_mem_dirmap_destroy(bus->write_map);
	bus->read_map = NULL;
	bus->write_map = NULL;
}

/**
 * spi_mram_bus_transfer() - read or write the array
 * @bus: the bus
 * @cmd: the command
 * @addr: its address
 * @buf: its data, DMA-safe; not changed by a write
 * @len: a length that spi_mram_bus_fit() allows
 *
 * Return: the number of bytes, which a mapping may cut short, or a negative error code.
 */
int spi_mram_bus_transfer(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
			  u32 addr, void *buf, u32 len)
{
	bool in = cmd->dir == SPI_MEM_DATA_IN;
	struct spi_mem_dirmap_desc *map = in ? bus->read_map : bus->write_map;
	ssize_t ret;

	bus->transfers++;
	if (!map) {
		ret = spi_mram_bus_exec(bus, cmd, addr, buf, len);
		if (ret)
			return ret;

		return len;
	}

	if (in)
		ret = spi_mem_dirmap_read(map, addr, len, buf);
	else
		ret = spi_mem_dirmap_write(map, addr, len, buf);
	if (ret <= 0 || !IS_ALIGNED(ret, spi_mram_granule(cmd->proto.data)))
		return spi_mram_bus_failed(bus, ret);

	return ret;
}

/* Run a command on the scratch buffer, with the device's clock lowered to the command's. */
static int spi_mram_bus_exec_slowly(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
				    u32 addr, u32 len)
{
	u32 hz = spi_mem_clock_hz(&bus->clock);
	int ret;

	ret = spi_mram_bus_set_clock(bus, cmd->hz);
	if (ret)
		return ret;

	ret = spi_mram_bus_exec(bus, cmd, addr, bus->scratch, len);
	if (spi_mram_bus_set_clock(bus, hz))
		return -EIO;

	return ret;
}

/**
 * spi_mram_bus_exec_small() - run a command that has a few bytes of data, or none
 * @bus: the bus
 * @cmd: the command
 * @addr: its address, if it has one
 * @data: its data, in any kind of memory
 * @len: how many bytes. To fill the last clock cycle, a write repeats its last
 *	byte and a read discards one.
 *
 * If the controller has one clock for all commands, that is lowered for this one
 * if need be.
 *
 * Return: 0, -EOPNOTSUPP if the clock is too fast for it or the controller would cut
 * it short, or -EIO.
 */
int spi_mram_bus_exec_small(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
			    u32 addr, u8 *data, u32 len)
{
	u32 padded = round_up(len, spi_mram_granule(cmd->proto.data));
	int ret;

	if (WARN_ON_ONCE(padded > SPI_MRAM_SCRATCH_SIZE))
		return -EINVAL;
	if (cmd->hz < bus->fixed_hz)
		return -EOPNOTSUPP;
	if (len > 1 && spi_mram_bus_fit(bus, cmd, addr, padded) != padded)
		return -EOPNOTSUPP;

	if (cmd->dir == SPI_MEM_DATA_OUT)
		memcpy_and_pad(bus->scratch, padded, data, len, data[len - 1]);

	if (cmd->hz < spi_mem_clock_hz(&bus->clock) && !spi_mram_bus_has_per_cmd_clock(bus))
		ret = spi_mram_bus_exec_slowly(bus, cmd, addr, padded);
	else
		ret = spi_mram_bus_exec(bus, cmd, addr, bus->scratch, padded);
	if (ret)
		return ret;

	if (cmd->dir == SPI_MEM_DATA_IN)
		memcpy(data, bus->scratch, len);

	return 0;
}

/**
 * spi_mram_bus_read() - read a small area, with as many commands as it takes
 * @bus: the bus
 * @cmd: the command, which has no mode byte but may have any dummy count
 * @addr: its first address, on a granule
 * @data: receives the bytes; any kind of memory
 * @len: how many
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_bus_read(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		      u32 addr, u8 *data, u32 len)
{
	struct spi_mram_frame frame = spi_mram_frame(cmd, addr, 0);
	u32 most = SPI_MRAM_SCRATCH_SIZE, done, n;
	u8 buf[SPI_MRAM_SCRATCH_SIZE];
	int extra, ret;

	/* At double rate a strobe marks the data, so dummy cycles cannot be read as such. */
	if (!spi_mram_bus_can(bus, SPI_MEM_LONG_DUMMY) && !(cmd->proto.data & SPI_MRAM_DTR))
		spi_mram_frame_shorten_dummy(&frame);

	extra = spi_mram_frame_extra(&frame);
	if (frame.whole)
		most = max_t(u32, bus->quirks.whole_read ?: SPI_MEM_WORD_SIZE, extra + 1);

	for (done = 0; done < len; done += n) {
		ret = spi_mram_bus_fit_small(bus, &frame.cmd, addr + done,
					     min(extra + len - done, most));
		if (ret <= extra)
			return -EOPNOTSUPP;

		n = ret - extra;
		ret = spi_mram_bus_exec_small(bus, &frame.cmd, addr + done, buf,
					      spi_mram_frame_len(&frame, n));
		if (ret)
			return ret;
		memcpy(data + done, spi_mram_unframe(&frame, buf, n), n);
	}

	return 0;
}

/* Not inlined, so that a poll that ends at its first look need not set these structures up. */
static noinline int spi_mram_bus_keep_polling(struct spi_mram_bus *bus,
					      const struct spi_mram_cmd *cmd, u8 mask, u8 match,
					      u32 busy_us)
{
	struct spi_mem_poll poll = {
		.mask = mask,
		.match = match,
		.every_us = busy_us < 256 ? 0 : busy_us / 64,
		.busy_us = busy_us,
	};
	struct spi_mem_op op;
	int ret;

	spi_mram_build_op(bus, &op, cmd, 0, bus->scratch, spi_mram_granule(cmd->proto.data));

	ret = spi_mem_poll_checked(bus->mem, &bus->quirks, &op, &poll);
	if (ret == -ETIMEDOUT)
		bus->timeouts++;
	else if (ret < 0)
		return spi_mram_bus_failed(bus, ret);

	return ret;
}

/**
 * spi_mram_bus_poll() - read a status register until some bits have a value
 * @bus: the bus
 * @cmd: the command that reads it
 * @mask: the bits
 * @match: the value
 * @busy_us: the longest that this should take, by the datasheet
 *
 * Return: the register's last value, or a negative error code.
 */
int spi_mram_bus_poll(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		      u8 mask, u8 match, u32 busy_us)
{
	const struct spi_controller_mem_ops *mem_ops = bus->mem->spi->controller->mem_ops;
	int ret;

	/* A write is nearly always over by now, and one look costs less than a software poll. */
	if (!busy_us && !(mem_ops && mem_ops->poll_status)) {
		ret = spi_mram_bus_exec(bus, cmd, 0, bus->scratch,
					spi_mram_granule(cmd->proto.data));
		if (ret)
			return ret;
		if ((bus->scratch[0] & mask) == match)
			return bus->scratch[0];
	}

	return spi_mram_bus_keep_polling(bus, cmd, mask, match, busy_us);
}
