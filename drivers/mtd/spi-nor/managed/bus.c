// SPDX-License-Identifier: GPL-2.0
/* Managed parts: building and running commands. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "managed.h"

/* Added to twice the datasheet's time before a chip counts as stuck. */
#define MNOR_TIMEOUT_SLACK_MS	20
#define MNOR_OCTAL_DUMMY	8

/* Many controllers have one clock for all commands, so these parts make do with one. */
int mnor_set_clock(struct spi_nor *nor, u32 hz)
{
	struct spi_device *spi = nor->spimem->spi;
	u32 old_hz = spi->max_speed_hz;
	int ret;

	if (hz == old_hz)
		return 0;

	spi->max_speed_hz = hz;
	ret = spi_setup(spi);
	if (ret)
		spi->max_speed_hz = old_hz;

	return ret;
}

static struct spi_mem_op mnor_op(struct spi_nor *nor, enum spi_nor_protocol proto,
				 struct mnor_cmd cmd, u32 addr, u32 len)
{
	struct spi_mem_op op = {
		.cmd = { .opcode = cmd.opcode, .nbytes = 1 },
		.addr = { .val = addr, .nbytes = cmd.addr_len },
		.dummy.nbytes = cmd.dummy_len,
		.data.dir = len ? cmd.dir : SPI_MEM_NO_DATA,
		.data.nbytes = round_up(len, proto == SNOR_PROTO_8_8_8_DTR ? 2 : 1),
		.data.buf.in = len ? nor->bouncebuf : NULL,
	};

	if (cmd.dir == SPI_MEM_DATA_IN && spi_nor_get_protocol_inst_nbits(proto) == 8)
		op.dummy.nbytes += MNOR_OCTAL_DUMMY;
	spi_nor_spimem_setup_op(nor, &op, proto);

	return op;
}

/* Ask whether wiring and controller allow commands in a protocol. */
bool mnor_can_speak(struct spi_nor *nor, enum spi_nor_protocol proto)
{
	struct mnor_cmd in = { SPINOR_OP_RDSR, SPI_MEM_DATA_IN };
	struct mnor_cmd out = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	struct spi_mem_op read = mnor_op(nor, proto, in, 0, 1);
	struct spi_mem_op write = mnor_op(nor, proto, out, 0, 1);

	return spi_mem_supports_op(nor->spimem, &read) && spi_mem_supports_op(nor->spimem, &write);
}

/**
 * mnor_array_op() - make a template for reading or writing the array
 * @nor: the flash
 * @dir: the direction
 * @opcode: the opcode
 * @proto: the protocol. Unlike the core, this sends a one-lane opcode at single rate.
 * @dummy: mode and dummy cycles, which make up whole bytes
 *
 * Return: the template.
 */
struct spi_mem_op mnor_array_op(struct spi_nor *nor, enum spi_mem_data_dir dir, u8 opcode,
				enum spi_nor_protocol proto, u8 dummy)
{
	struct spi_mem_op op = {
		.cmd = { .opcode = opcode, .nbytes = 1 },
		.addr.nbytes = nor->addr_nbytes,
		.dummy.nbytes = dummy * spi_nor_get_protocol_addr_nbits(proto) / BITS_PER_BYTE,
		.data = { .dir = dir, .nbytes = 2, .buf.in = nor->bouncebuf },
	};

	spi_nor_spimem_setup_op(nor, &op, proto);
	if (op.cmd.buswidth == 1) {
		op.cmd.opcode = opcode;
		op.cmd.nbytes = 1;
		op.cmd.dtr = false;
	}

	return op;
}

/* Ask whether wiring and controller allow a read or a write. */
bool mnor_can_run(struct mnor *m, struct spi_mem_op op)
{
	/* /WP and IO2 are one pin. */
	return (!m->wp || op.data.buswidth <= 2) && spi_mem_supports_op(m->nor.spimem, &op);
}

/**
 * mnor_exec_some() - run a command, with as much data as the controller takes
 * @nor: the flash
 * @cmd: the command
 * @addr: its address, if it has one
 * @data: its data, in any kind of memory
 * @len: how many bytes, up to a page of memory. To fill the last clock cycle, a
 *	write repeats its last byte and a read discards one.
 *
 * Return: the number of bytes, or a negative error code.
 */
int mnor_exec_some(struct spi_nor *nor, struct mnor_cmd cmd, u32 addr, void *data, u32 len)
{
	struct spi_mem_op op = mnor_op(nor, nor->reg_proto, cmd, addr, len);
	int ret;

	if (op.data.dir == SPI_MEM_DATA_OUT)
		memcpy_and_pad(nor->bouncebuf, op.data.nbytes, data, len, ((u8 *)data)[len - 1]);

	ret = len ? spi_mem_adjust_op_size(nor->spimem, &op) : 0;
	if (!ret && len && !op.data.nbytes)
		ret = -EINVAL;
	ret = ret ?: spi_mem_exec_op(nor->spimem, &op);
	if (ret)
		return ret;

	len = min(len, op.data.nbytes);
	if (op.data.dir == SPI_MEM_DATA_IN)
		memcpy(data, nor->bouncebuf, len);

	return len;
}

/* The same, all or nothing. Return 0 or a negative error code. */
int mnor_exec(struct spi_nor *nor, struct mnor_cmd cmd, u32 addr, void *data, u32 len)
{
	int ret = mnor_exec_some(nor, cmd, addr, data, len);

	return ret < 0 ? ret : ret == len ? 0 : -EOPNOTSUPP;
}

int mnor_command(struct spi_nor *nor, u8 opcode)
{
	return mnor_exec(nor, (struct mnor_cmd) { opcode }, 0, NULL, 0);
}

int mnor_read_reg(struct spi_nor *nor, u8 opcode)
{
	u8 value;

	return mnor_exec(nor, (struct mnor_cmd) { opcode, SPI_MEM_DATA_IN }, 0, &value, 1) ?: value;
}

/**
 * mnor_poll() - read a status register until some bits have a value
 * @nor: the flash
 * @opcode: the command that reads it
 * @mask: the bits
 * @match: the value
 * @first_us: the time before the first look
 * @every_us: the time between looks
 * @max_us: the longest that this should take, by the datasheet; up to a minute
 *
 * Return: the register's last value, or a negative error code.
 */
int mnor_poll(struct spi_nor *nor, u8 opcode, u8 mask, u8 match, u32 first_us, u32 every_us,
	      u32 max_us)
{
	struct spi_mem_op op = mnor_op(nor, nor->reg_proto,
				       (struct mnor_cmd) { opcode, SPI_MEM_DATA_IN }, 0, 1);
	u16 timeout_ms = min_t(u32, 2 * max_us / USEC_PER_MSEC + MNOR_TIMEOUT_SLACK_MS, U16_MAX);
	unsigned int shift = (op.data.nbytes - 1) * BITS_PER_BYTE;
	int ret;

	/* spi-mem takes the first of two bytes as the high one. */
	ret = spi_mem_poll_status(nor->spimem, &op, mask << shift, match << shift, first_us,
				  every_us, timeout_ms);
	if (ret == -ETIMEDOUT)
		dev_err_ratelimited(nor->dev, "the chip stays busy; check its supply\n");

	return ret ?: nor->bouncebuf[0];
}

/* Let the status registers be written, or stop that. */
void mnor_release_wp(struct mnor *m, bool release)
{
	if (!m->wp)
		return;

	/* The pin's setup and hold times are well below this. */
	udelay(1);
	gpiod_set_value_cansleep(m->wp, !release);
	udelay(1);
}
