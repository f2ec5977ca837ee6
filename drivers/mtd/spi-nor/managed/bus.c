// SPDX-License-Identifier: GPL-2.0
/* Managed parts: building and running commands. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/spi/spi-mem-poll.h>

#include "managed.h"

#define MNOR_OCTAL_DUMMY	8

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

/* Ask whether wiring and controller allow a command, with a byte of data if it has any. */
bool mnor_can_send(struct spi_nor *nor, enum spi_nor_protocol proto, struct mnor_cmd cmd)
{
	struct spi_mem_op op = mnor_op(nor, proto, cmd, 0, cmd.dir != SPI_MEM_NO_DATA);

	return spi_mem_supports_op(nor->spimem, &op);
}

/* Ask whether commands in a protocol are worth trying. */
bool mnor_can_speak(struct spi_nor *nor, enum spi_nor_protocol proto)
{
	struct mnor_cmd in = { SPINOR_OP_RDSR, SPI_MEM_DATA_IN };
	struct mnor_cmd out = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	u32 needs = 0;

	if (proto == SNOR_PROTO_8_8_8_DTR)
		needs = SPI_MEM_OCTAL_DTR;
	else if (proto != SNOR_PROTO_1_1_1)
		needs = SPI_MEM_WIDE_OPCODES;
	if (needs & to_mnor(nor)->quirks.lacks)
		return false;

	return mnor_can_send(nor, proto, in) && mnor_can_send(nor, proto, out);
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

/* Ask whether wiring and controller allow such a read or write. */
bool mnor_can_run(struct mnor *m, enum spi_mem_data_dir dir, u8 opcode,
		  enum spi_nor_protocol proto, u8 dummy)
{
	struct spi_mem_op op = mnor_array_op(&m->nor, dir, opcode, proto, dummy);

	return spi_mem_supports_op(m->nor.spimem, &op);
}

/* Read from the array in one operation. Return how much, or -EIO. */
int mnor_read_data(struct mnor *m, u32 addr, u32 len, u8 *buf)
{
	ssize_t ret = spi_nor_read_data(&m->nor, addr, len, buf);

	return ret > 0 ? ret : -EIO;
}

/* Send one write, of no more than the controller is trusted with. Return how much, or -EIO. */
int mnor_write_data(struct mnor *m, u32 addr, u32 len, const u8 *buf)
{
	ssize_t ret;

	len = spi_mem_trusted_write_len(&m->quirks, addr, len);
	ret = spi_nor_write_data(&m->nor, addr, round_down(len, m->granule), buf);

	return ret > 0 ? ret : -EIO;
}

/* Run @op, with its data cut to what the controller takes. Any bus error is -EIO. */
static int mnor_run(struct spi_nor *nor, struct spi_mem_op *op)
{
	if (op->data.nbytes && (spi_mem_adjust_op_size(nor->spimem, op) || !op->data.nbytes))
		return -EOPNOTSUPP;

	if (!spi_mem_exec_op(nor->spimem, op))
		return 0;

	return spi_mem_supports_op(nor->spimem, op) ? -EIO : -EOPNOTSUPP;
}

/* Read up to a page of memory with a template of mnor_array_op(), in as many pieces as it takes. */
int mnor_read_by_op(struct spi_nor *nor, struct spi_mem_op template, u32 addr, u8 *buf, u32 len)
{
	struct spi_mem_op op;
	u32 done;
	int ret;

	for (done = 0; done < len; done += op.data.nbytes) {
		op = template;
		op.addr.val = addr + done;
		op.data.nbytes = len - done;
		ret = mnor_run(nor, &op);
		if (ret)
			return ret;
		memcpy(buf + done, nor->bouncebuf, op.data.nbytes);
	}

	return 0;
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

	ret = mnor_run(nor, &op);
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
	struct spi_mem_poll poll = { mask, match, first_us, every_us, max_us };

	return spi_mem_poll_checked(nor->spimem, &to_mnor(nor)->quirks, &op, &poll);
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
