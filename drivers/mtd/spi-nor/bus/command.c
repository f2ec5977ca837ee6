// SPDX-License-Identifier: GPL-2.0
/* Building and running commands, on controllers that may cut them short or refuse them. */

#include <linux/spi/spi-mem-poll.h>

#include "bus.h"

/* On eight lanes, the dummy cycles of a command that reads a register */
#define SPI_NOR_OCTAL_DUMMY	8

static struct spi_mem_op spi_nor_cmd_op(struct spi_nor *nor, enum spi_nor_protocol proto,
					struct spi_nor_cmd cmd, u32 addr, u32 len)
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
		op.dummy.nbytes += SPI_NOR_OCTAL_DUMMY;
	spi_nor_spimem_setup_op(nor, &op, proto);

	return op;
}

/* Ask whether wiring and controller allow a command, with a byte of data if it has any. */
bool spi_nor_supports_cmd(struct spi_nor *nor, enum spi_nor_protocol proto, struct spi_nor_cmd cmd)
{
	struct spi_mem_op op = spi_nor_cmd_op(nor, proto, cmd, 0, cmd.dir != SPI_MEM_NO_DATA);

	return spi_mem_supports_op(nor->spimem, &op);
}

/* Ask whether commands in a protocol are worth trying. */
bool spi_nor_supports_proto(struct spi_nor *nor, enum spi_nor_protocol proto)
{
	struct spi_nor_cmd in = { SPINOR_OP_RDSR, SPI_MEM_DATA_IN };
	struct spi_nor_cmd out = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	u32 needs = 0;

	if (proto == SNOR_PROTO_8_8_8_DTR)
		needs = SPI_MEM_OCTAL_DTR;
	else if (proto != SNOR_PROTO_1_1_1)
		needs = SPI_MEM_WIDE_OPCODES;
	if (needs & spi_nor_quirks(nor)->lacks)
		return false;

	return spi_nor_supports_cmd(nor, proto, in) && spi_nor_supports_cmd(nor, proto, out);
}

/**
 * spi_nor_supports_part() - ask whether a controller can drive a part beyond the core's commands
 * @nor: the flash, on spi-mem
 * @cmds: the commands that the part needs in plain SPI, up to an empty one
 * @why: receives the reason if it cannot, for the log
 * @size: the size of that, which may be 0
 *
 * Return: true if it sends all of those, at a clock that the part takes.
 */
bool spi_nor_supports_part(struct spi_nor *nor, const struct spi_nor_cmd *cmds, char *why,
			   size_t size)
{
	const struct spi_nor_cmd *cmd;

	for (cmd = cmds; cmd->opcode; cmd++) {
		if (spi_nor_supports_cmd(nor, SNOR_PROTO_1_1_1, *cmd))
			continue;

		snprintf(why, size, "the controller cannot send opcode %02Xh", cmd->opcode);
		return false;
	}

	if (spi_nor_hz(nor) > spi_nor_id_hz(nor)) {
		snprintf(why, size, "the controller keeps the clock at %u kHz, which is too fast",
			 spi_nor_hz(nor) / 1000);
		return false;
	}

	return true;
}

/**
 * spi_nor_array_op() - make a template for reading or writing the array
 * @nor: the flash
 * @dir: the direction
 * @opcode: the opcode
 * @proto: the protocol. Unlike the core, this sends a one-lane opcode at single rate.
 * @dummy: mode and dummy cycles, which make up whole bytes
 *
 * Return: the template.
 */
struct spi_mem_op spi_nor_array_op(struct spi_nor *nor, enum spi_mem_data_dir dir, u8 opcode,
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
bool spi_nor_supports_array_op(struct spi_nor *nor, enum spi_mem_data_dir dir, u8 opcode,
			       enum spi_nor_protocol proto, u8 dummy)
{
	struct spi_mem_op op = spi_nor_array_op(nor, dir, opcode, proto, dummy);

	return spi_mem_supports_op(nor->spimem, &op);
}

/* Read from the array in one operation. Return how much, or -EIO. */
int spi_nor_read_once(struct spi_nor *nor, u32 addr, u32 len, u8 *buf)
{
	ssize_t ret = spi_nor_read_data(nor, addr, len, buf);

	return ret > 0 ? ret : -EIO;
}

/* Send one write, of no more than the controller is trusted with. Return how much, or -EIO. */
int spi_nor_write_once(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	ssize_t ret;

	len = spi_mem_trusted_write_len(spi_nor_quirks(nor), addr, len);
	ret = spi_nor_write_data(nor, addr, round_down(len, spi_nor_granule(nor)), buf);

	return ret > 0 ? ret : -EIO;
}

/* Run @op, with its data cut to what the controller takes. Any bus error is -EIO. */
static int spi_nor_run_op(struct spi_nor *nor, struct spi_mem_op *op)
{
	int ret;

	if (op->data.nbytes > 1) {
		ret = spi_mem_adjust_op_size(nor->spimem, op);
		if (ret || !op->data.nbytes)
			return -EOPNOTSUPP;
	}

	ret = spi_mem_exec_op(nor->spimem, op);
	if (!ret)
		return 0;

	return spi_mem_supports_op(nor->spimem, op) ? -EIO : -EOPNOTSUPP;
}

/* Read up to a page of memory with a template of spi_nor_array_op(), in pieces if need be. */
int spi_nor_read_with_op(struct spi_nor *nor, struct spi_mem_op template, u32 addr, u8 *buf,
			 u32 len)
{
	struct spi_mem_op op;
	u32 done;
	int ret;

	for (done = 0; done < len; done += op.data.nbytes) {
		op = template;
		op.addr.val = addr + done;
		op.data.nbytes = len - done;
		ret = spi_nor_run_op(nor, &op);
		if (ret)
			return ret;
		memcpy(buf + done, nor->bouncebuf, op.data.nbytes);
	}

	return 0;
}

/**
 * spi_nor_exec_partial() - run a command, with as much data as the controller takes
 * @nor: the flash
 * @cmd: the command
 * @addr: its address, if it has one
 * @data: its data, in any kind of memory
 * @len: how many bytes, up to a page of memory. To fill the last clock cycle, a
 *	write repeats its last byte and a read discards one.
 *
 * Return: the number of bytes, or a negative error code.
 */
int spi_nor_exec_partial(struct spi_nor *nor, struct spi_nor_cmd cmd, u32 addr, void *data, u32 len)
{
	struct spi_mem_op op = spi_nor_cmd_op(nor, nor->reg_proto, cmd, addr, len);
	int ret;

	if (op.data.dir == SPI_MEM_DATA_OUT)
		memcpy_and_pad(nor->bouncebuf, op.data.nbytes, data, len, ((u8 *)data)[len - 1]);

	ret = spi_nor_run_op(nor, &op);
	if (ret)
		return ret;

	len = min(len, op.data.nbytes);
	if (op.data.dir == SPI_MEM_DATA_IN)
		memcpy(data, nor->bouncebuf, len);

	return len;
}

/* The same, all or nothing. Return 0 or a negative error code. */
int spi_nor_exec(struct spi_nor *nor, struct spi_nor_cmd cmd, u32 addr, void *data, u32 len)
{
	int ret;

	ret = spi_nor_exec_partial(nor, cmd, addr, data, len);
	if (ret < 0)
		return ret;

	return ret == len ? 0 : -EOPNOTSUPP;
}

int spi_nor_send_opcode(struct spi_nor *nor, u8 opcode)
{
	return spi_nor_exec(nor, (struct spi_nor_cmd) { opcode }, 0, NULL, 0);
}

/* Every short request checks a register, so this saves the copy that spi_nor_exec() makes. */
int spi_nor_read_byte(struct spi_nor *nor, u8 opcode)
{
	struct spi_nor_cmd cmd = { opcode, SPI_MEM_DATA_IN };
	struct spi_mem_op op = spi_nor_cmd_op(nor, nor->reg_proto, cmd, 0, 1);
	int ret;

	ret = spi_nor_run_op(nor, &op);
	if (ret)
		return ret;

	return nor->bouncebuf[0];
}

/**
 * spi_nor_poll() - read a status register until some bits have a value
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
int spi_nor_poll(struct spi_nor *nor, u8 opcode, u8 mask, u8 match, u32 first_us, u32 every_us,
		 u32 max_us)
{
	struct spi_nor_cmd cmd = { opcode, SPI_MEM_DATA_IN };
	struct spi_mem_op op = spi_nor_cmd_op(nor, nor->reg_proto, cmd, 0, 1);
	struct spi_mem_poll poll = { mask, match, first_us, every_us, max_us };

	return spi_mem_poll_checked(nor->spimem, spi_nor_quirks(nor), &op, &poll);
}

/* Wait in that way until the flash is not busy. Return 0, or a negative error code. */
int spi_nor_poll_idle(struct spi_nor *nor, u32 first_us, u32 every_us, u32 max_us)
{
	int ret;

	ret = spi_nor_poll(nor, SPINOR_OP_RDSR, SR_WIP, 0, first_us, every_us, max_us);
	if (ret < 0)
		return ret;

	return 0;
}

/* Return whether the status register says that the flash is busy, or a negative error code. */
int spi_nor_is_busy(struct spi_nor *nor)
{
	int status;

	status = spi_nor_read_byte(nor, SPINOR_OP_RDSR);
	if (status < 0)
		return status;

	return status & SR_WIP;
}
