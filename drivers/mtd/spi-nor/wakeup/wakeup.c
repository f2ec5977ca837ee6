// SPDX-License-Identifier: GPL-2.0
/* Bringing a flash to rest in plain SPI, from whatever state it was left in. */

#include <linux/delay.h>

#include "wakeup.h"

/* Release from deep power-down, as nearly all serial flashes have it */
#define SPI_NOR_OP_RELEASE	0xab

/* Return the next operations in the table of manufacturers from *@index on, or NULL. */
const struct spi_nor_wakeup_ops *spi_nor_next_wakeup_ops(unsigned int *index)
{
	const struct spi_nor_manufacturer *manufacturer;

	do {
		manufacturer = spi_nor_get_manufacturer((*index)++);
		if (!manufacturer)
			return NULL;
	} while (!manufacturer->wakeup);

	return manufacturer->wakeup;
}

/*
 * In a continuous read, a flash takes each command as an address and a mode byte, and stops
 * at a mode byte of all ones. Send ones, the fewest first, so as to stop before it drives data.
 */
int spi_nor_end_continuous_read(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { U8_MAX, SPI_MEM_DATA_OUT };
	u8 ones[] = { U8_MAX, U8_MAX, U8_MAX, U8_MAX };
	unsigned int len;
	int ret;

	if (spi_nor_protocol_is_dtr(nor->reg_proto))
		return 0;

	for (len = 0; len <= sizeof(ones); len++) {
		ret = spi_nor_exec(nor, cmd, 0, ones, len);
		if (ret == -EOPNOTSUPP)
			break;
		if (ret)
			return ret;
	}

	return 0;
}

static int spi_nor_is_busy_in_octal(struct spi_nor *nor)
{
	const struct spi_nor_wakeup_ops *ops;
	unsigned int i = 0;
	int ret;

	while ((ops = spi_nor_next_wakeup_ops(&i))) {
		if (!ops->is_busy_in_octal)
			continue;

		ret = ops->is_busy_in_octal(nor);
		if (ret)
			return ret;
	}

	return false;
}

/*
 * Return whether a flash that listens in &spi_nor.reg_proto is busy. Lanes that nobody drives
 * can spell any status, but each keeps one level, so a flash shows only in a change of level.
 */
static int spi_nor_answers_busy(struct spi_nor *nor)
{
	int status, other;

	status = spi_nor_read_byte(nor, SPINOR_OP_RDSR);
	if (status < 0)
		return status;
	if (status == U8_MAX || !(status & SR_WIP))
		return false;
	if (nor->reg_proto == SNOR_PROTO_1_1_1)
		return true;
	if (!(status & SR_WEL))
		return false;

	if (spi_nor_get_protocol_data_nbits(nor->reg_proto) == 8)
		return spi_nor_is_busy_in_octal(nor);

	/* On two or four lanes, idle ones give the same in both halves of a byte. */
	if (status >> 4 != (status & 0xf))
		return true;

	other = spi_nor_read_byte(nor, SPINOR_OP_RDCR);
	if (other < 0)
		return other;

	return other != status;
}

/* End deep power-down, and wait for any write or erase, as long as any flash may take. */
static int spi_nor_wait_for_any(struct spi_nor *nor)
{
	const struct spi_nor_wakeup_ops *ops;
	u32 wake_us = 0, busy_us = 0;
	unsigned int i = 0;
	int ret;

	while ((ops = spi_nor_next_wakeup_ops(&i))) {
		wake_us = max(wake_us, ops->wake_us);
		busy_us = max(busy_us, ops->busy_us);
	}

	/* A controller with a fixed list of opcodes has not put the flash to sleep either. */
	ret = spi_nor_send_opcode(nor, SPI_NOR_OP_RELEASE);
	if (ret && ret != -EOPNOTSUPP)
		return ret;
	fsleep(wake_us);

	ret = spi_nor_answers_busy(nor);
	if (ret <= 0)
		return ret;

	return spi_nor_poll_idle(nor, 0, USEC_PER_MSEC, busy_us);
}

/* Bring a flash that listens in &spi_nor.reg_proto to rest in plain SPI. */
static int spi_nor_wake_up_in_proto(struct spi_nor *nor)
{
	const struct spi_nor_wakeup_ops *ops;
	unsigned int i = 0;
	int ret;

	ret = spi_nor_end_continuous_read(nor);
	if (ret)
		return ret;

	ret = spi_nor_wait_for_any(nor);
	if (ret)
		return ret;

	ret = spi_nor_send_opcode(nor, SPINOR_OP_WRDI);
	if (ret || nor->reg_proto == SNOR_PROTO_1_1_1)
		return ret;

	while ((ops = spi_nor_next_wakeup_ops(&i))) {
		ret = ops->leave_protocol(nor);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * A flash in a wide protocol reads a narrow command as something else, which could be a
 * write. So go from the widest down; a flash in a narrower protocol ignores those commands.
 */
int spi_nor_wake_up(struct spi_nor *nor)
{
	static const enum spi_nor_protocol protos[] = {
		SNOR_PROTO_8_8_8_DTR, SNOR_PROTO_8_8_8, SNOR_PROTO_4_4_4, SNOR_PROTO_2_2_2,
		SNOR_PROTO_1_1_1,
	};
	enum spi_nor_cmd_ext cmd_ext = nor->cmd_ext_type;
	unsigned int i;
	int ret = 0;

	nor->cmd_ext_type = SPI_NOR_EXT_REPEAT;

	/* Only the last error counts: a controller may time out on a data strobe. */
	for (i = 0; i < ARRAY_SIZE(protos); i++) {
		nor->reg_proto = protos[i];
		if (!spi_nor_supports_proto(nor, protos[i]))
			continue;

		/* A passing bus error must not leave a latch open to the narrower commands. */
		ret = spi_nor_wake_up_in_proto(nor);
		if (ret == -EIO && protos[i] != SNOR_PROTO_1_1_1)
			ret = spi_nor_wake_up_in_proto(nor);
	}

	nor->reg_proto = SNOR_PROTO_1_1_1;
	nor->cmd_ext_type = cmd_ext;

	return ret;
}

/* Bring a flash that has been identified back to plain SPI. Return -EPROTO if it is not there. */
int spi_nor_find(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_RDID, SPI_MEM_DATA_IN };
	u8 id[SPI_NOR_SHORT_ID_LEN];
	int ret;

	ret = spi_nor_lower_clock(nor);
	if (ret)
		return ret;

	ret = spi_nor_wake_up(nor);
	if (ret)
		return ret;

	ret = spi_nor_exec(nor, cmd, 0, id, sizeof(id));
	if (ret)
		return ret;

	return memcmp(id, SPI_NOR_ID_BYTES(nor->info), sizeof(id)) ? -EPROTO : 0;
}
