// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing a flash to rest in plain SPI, after it was left asleep, busy, in a continuous read or
 * in another protocol. Such a flash could be any maker's, so each step is harmless to all.
 */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include "bus.h"
#include "core.h"

/* The longest time from the end of deep power-down to the next command: the EMxxLX's */
#define SPI_NOR_WAKE_US		350

/* The longest wait for a status that may be just idle lanes: twice the EMxxLX's die erase */
#define SPI_NOR_DOUBTFUL_BUSY_MS	250

/* The longest dip in the supply that is sat out */
#define SPI_NOR_DIP_US		100000

/*
 * A maker's code has odd parity. A flash in a continuous read leaves the first bits undriven
 * and then sends data, so of the highest codes only known ones will do.
 */
bool spi_nor_is_manufacturer_code(u8 code)
{
	static const u8 known[] = {
		0xc2, 0xc4, 0xc8, 0xcd, 0xd5, 0xda, 0xe0, 0xe5, 0xe6, 0xef, 0xf8,
	};

	return hweight8(code) % 2 && (code < 0xc0 || memchr(known, code, sizeof(known)));
}

/*
 * In a continuous read, a flash takes each command as an address and a mode byte, and stops at
 * a mode byte of all ones. Send the fewest ones first, so as to stop before it drives data.
 */
int spi_nor_end_continuous_read(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { 0xff, SPI_MEM_DATA_OUT };
	u8 ones[] = { 0xff, 0xff, 0xff, 0xff };
	unsigned int len;
	int ret = 0;

	if (spi_nor_protocol_is_dtr(nor->reg_proto))
		return 0;

	for (len = 0; !ret && len <= sizeof(ones); len++)
		ret = spi_nor_exec(nor, cmd, 0, ones, len);

	return ret == -EOPNOTSUPP ? 0 : ret;
}

/* Wait for a flash that listens in &spi_nor.reg_proto, if there is one and it is busy. */
static int spi_nor_wait_if_busy(struct spi_nor *nor, unsigned int busy_ms)
{
	unsigned int lanes = spi_nor_get_protocol_width(nor->reg_proto);
	int status, ret;

	status = spi_nor_read_byte(nor, SPINOR_OP_RDSR);
	if (status < 0)
		return status;
	if (status == 0xff || !(status & SR_WIP) || (lanes > 1 && !(status & SR_WEL)))
		return 0;

	/* Idle lanes each keep one level. So they can spell any byte on eight, or equal halves. */
	if (lanes == 8 || (lanes > 1 && status >> 4 == (status & 0xf)))
		busy_ms = min(busy_ms, SPI_NOR_DOUBTFUL_BUSY_MS);

	ret = read_poll_timeout(spi_nor_read_byte, status, status < 0 || !(status & SR_WIP),
				USEC_PER_MSEC, busy_ms * USEC_PER_MSEC, false, nor, SPINOR_OP_RDSR);

	return status < 0 ? status : ret;
}

/* Bring a flash that listens in &spi_nor.reg_proto to rest in plain SPI. */
static int spi_nor_wake_up_in_proto(struct spi_nor *nor, unsigned int busy_ms)
{
	int ret;

	ret = spi_nor_end_continuous_read(nor);
	if (ret)
		return ret;

	/* A controller with a fixed list of opcodes has not put the flash to sleep either. */
	ret = spi_nor_send_opcode(nor, SPINOR_OP_RDP);
	if (ret == -EIO)
		return ret;
	/* pstore writes its record of a shutdown where it cannot sleep. */
	udelay(SPI_NOR_WAKE_US);

	/* A die that is not selected leaves its lanes idle, and those may look busy for ever. */
	ret = spi_nor_wait_if_busy(nor, busy_ms);
	if (ret && (ret != -ETIMEDOUT || nor->reg_proto == SNOR_PROTO_1_1_1))
		return ret;

	ret = spi_nor_send_opcode(nor, SPINOR_OP_WRDI);
	if (ret || nor->reg_proto == SNOR_PROTO_1_1_1)
		return ret;

	ret = spi_nor_leave_protocol(nor);
	if (ret || nor->reg_proto != SNOR_PROTO_4_4_4)
		return ret;

	return spi_nor_send_opcode(nor, SPINOR_OP_EXIT_QPI);
}

static bool spi_nor_supports_reg_proto(struct spi_nor *nor)
{
	struct spi_nor_cmd in = { SPINOR_OP_RDSR, SPI_MEM_DATA_IN };
	struct spi_nor_cmd out = { SPINOR_OP_WRSR, SPI_MEM_DATA_OUT };
	u32 needs = SPI_MEM_WIDE_OPCODES;

	if (spi_nor_protocol_is_dtr(nor->reg_proto))
		needs = SPI_MEM_OCTAL_DTR;

	return !(nor->params->bus->quirks.lacks & needs) && spi_nor_supports_cmd(nor, in) &&
	       spi_nor_supports_cmd(nor, out);
}

/**
 * spi_nor_wake_up() - bring a flash in any state to rest in plain SPI
 * @nor: the flash, on spi-mem
 * @busy_ms: the longest that it may stay busy
 *
 * A flash in a wide protocol reads a narrow command as something else, which could be a write.
 * So this goes from the widest protocol down; a flash in a narrower one ignores those commands.
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_wake_up(struct spi_nor *nor, unsigned int busy_ms)
{
	static const enum spi_nor_protocol wide[] = {
		SNOR_PROTO_8_8_8_DTR, SNOR_PROTO_8_8_8, SNOR_PROTO_4_4_4, SNOR_PROTO_2_2_2,
	};
	enum spi_nor_cmd_ext cmd_ext_type = nor->cmd_ext_type;
	unsigned int i;

	nor->cmd_ext_type = SPI_NOR_EXT_REPEAT;
	for (i = 0; i < ARRAY_SIZE(wide); i++) {
		nor->reg_proto = wide[i];
		if (!spi_nor_supports_reg_proto(nor))
			continue;

		/*
		 * Errors are expected here, as a controller may wait in vain for a data strobe.
		 * But one bus error must not leave the write latch open to narrower commands.
		 */
		if (spi_nor_wake_up_in_proto(nor, busy_ms) == -EIO)
			spi_nor_wake_up_in_proto(nor, busy_ms);
	}
	nor->cmd_ext_type = cmd_ext_type;
	nor->reg_proto = SNOR_PROTO_1_1_1;

	return spi_nor_wake_up_in_proto(nor, busy_ms);
}

static int spi_nor_find_once(struct spi_nor *nor, unsigned int busy_ms)
{
	int ret;

	ret = spi_nor_wake_up(nor, busy_ms);
	if (ret)
		return ret;

	return spi_nor_check_id(nor);
}

/**
 * spi_nor_find() - bring a flash that has been identified back to plain SPI
 * @nor: the flash, after spi_nor_bus_attach()
 * @busy_ms: the longest that it may stay busy
 *
 * Its supply may have dipped, so this keeps trying for a while.
 *
 * Return: 0, -EPROTO if it does not answer, or another negative error code.
 */
int spi_nor_find(struct spi_nor *nor, unsigned int busy_ms)
{
	int ret;

	ret = spi_mem_clock_set(&nor->params->bus->clock, SPI_MEM_SLOW_HZ);
	if (ret)
		return ret;

	read_poll_timeout(spi_nor_find_once, ret, ret != -EPROTO, USEC_PER_MSEC, SPI_NOR_DIP_US,
			  false, nor, busy_ms);

	return ret;
}
