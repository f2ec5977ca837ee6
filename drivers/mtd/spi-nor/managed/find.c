// SPDX-License-Identifier: GPL-2.0
/* Managed parts: getting an ID from a chip in whatever state it was left. */

#include <linux/bitops.h>
#include <linux/delay.h>

#include "managed.h"

#define MNOR_OP_READ_FLAGS	0x70

/* The longest that a managed part takes to wake, and stays busy */
#define MNOR_WAKE_US		350
#define MNOR_BUSY_US		(40 * USEC_PER_SEC)

/*
 * A read that continues without an opcode ends at a 1 after its address. Send all
 * ones, the fewest first, so as to stop before the chip drives data.
 */
int mnor_end_continuous_read(struct spi_nor *nor)
{
	u8 ones[] = { 0xff, 0xff, 0xff, 0xff };
	unsigned int len;
	int ret = 0;

	if (spi_nor_protocol_is_dtr(nor->reg_proto))
		return 0;

	for (len = 0; !ret && len <= sizeof(ones); len++)
		ret = mnor_exec(nor, (struct mnor_cmd) { 0xff, SPI_MEM_DATA_OUT }, 0, ones, len);

	return ret == -EOPNOTSUPP ? 0 : ret;
}

/*
 * Return whether a chip that listens in &spi_nor.reg_proto is busy. Lanes that nobody drives
 * can spell any status, but each keeps one level, so a chip shows only in a change of level.
 */
static int mnor_is_busy(struct spi_nor *nor)
{
	int status = mnor_read_reg(nor, SPINOR_OP_RDSR), other;

	if (status < 0)
		return status;
	if (status == U8_MAX || !(status & SR_WIP))
		return false;
	if (nor->reg_proto == SNOR_PROTO_1_1_1)
		return true;
	if (!(status & SR_WEL))
		return false;

	/* The lane that has shown the open latch is low in the flag status. */
	if (spi_nor_get_protocol_data_nbits(nor->reg_proto) == 8) {
		other = mnor_read_reg(nor, MNOR_OP_READ_FLAGS);
		if (other < 0)
			return other;

		return !(other & SR_WEL);
	}

	if (status >> 4 != (status & 0xf))
		return true;

	other = mnor_read_reg(nor, SPINOR_OP_RDCR);
	if (other < 0)
		return other;

	return other != status;
}

/* Bring a chip that listens in &spi_nor.reg_proto to rest in plain SPI. */
static int mnor_rouse_one(struct spi_nor *nor)
{
	int ret;

	ret = mnor_end_continuous_read(nor);
	if (ret)
		return ret;

	/* A controller with a fixed list of opcodes has not put the chip to sleep either. */
	ret = mnor_command(nor, MNOR_OP_WAKE);
	if (ret && ret != -EOPNOTSUPP)
		return ret;
	fsleep(MNOR_WAKE_US);

	ret = mnor_is_busy(nor);
	if (ret > 0)
		ret = mnor_poll(nor, SPINOR_OP_RDSR, SR_WIP, 0, 0, USEC_PER_MSEC, MNOR_BUSY_US);
	if (ret < 0)
		return ret;

	ret = mnor_command(nor, SPINOR_OP_WRDI);
	if (ret || nor->reg_proto == SNOR_PROTO_1_1_1)
		return ret;

	ret = emxxlx_leave_protocol(nor);
	if (ret)
		return ret;

	return xmc_leave_protocol(nor);
}

/*
 * A chip in a wide protocol reads a narrow command as something else, which could
 * be a write. So go from the widest down; narrower chips make nothing of those.
 */
static int mnor_rouse(struct spi_nor *nor)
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
		if (!mnor_can_speak(nor, protos[i]))
			continue;

		/* A passing bus error must not leave a latch open to the narrower commands. */
		ret = mnor_rouse_one(nor);
		if (ret == -EIO && protos[i] != SNOR_PROTO_1_1_1)
			ret = mnor_rouse_one(nor);
	}

	nor->reg_proto = SNOR_PROTO_1_1_1;
	nor->cmd_ext_type = cmd_ext;

	return ret;
}

/*
 * A maker's code has odd parity. A chip in a continuous read leaves the first bits
 * undriven and then sends data, so of the highest codes only known ones will do.
 */
bool mnor_is_maker(u8 code)
{
	static const u8 known[] = {
		0xc2, 0xc4, 0xc8, 0xcd, 0xd5, 0xda, 0xe0, 0xe5, 0xe6, 0xef, 0xf8,
	};

	return hweight8(code) % 2 && (code < 0xc0 || memchr(known, code, sizeof(known)));
}

static bool mnor_has_sfdp(struct spi_nor *nor)
{
	struct mnor_cmd cmd = { SPINOR_OP_RDSFDP, SPI_MEM_DATA_IN, .addr_len = 3, .dummy_len = 1 };
	u8 signature[4];

	if (mnor_exec(nor, cmd, 0, signature, sizeof(signature)))
		return false;

	return !memcmp(signature, "SFDP", sizeof(signature));
}

/*
 * Array data from a chip in a continuous read can begin with a maker's code. So an
 * answer is an ID only if the core could use it: by its tables, or through SFDP.
 */
static bool mnor_is_id(struct spi_nor *nor, u8 *id, mnor_match_fn match)
{
	u8 answer[SPI_NOR_MAX_ID_LEN];
	bool has_sfdp;

	if (!mnor_is_maker(id[0]))
		return false;
	if (match(nor, id))
		return true;

	/* @id is the core's bounce buffer, which every command uses. */
	memcpy(answer, id, sizeof(answer));
	has_sfdp = mnor_has_sfdp(nor);
	memcpy(id, answer, sizeof(answer));

	return has_sfdp;
}

static int mnor_get_id(struct spi_nor *nor, u8 *id, mnor_match_fn match)
{
	bool named = nor->manufacturer == &spi_nor_xm25lu64c ||
		     nor->manufacturer == &spi_nor_emxxlx;
	int ret = 0;

	if (!named)
		ret = spi_nor_read_id(nor, 0, 0, id, nor->reg_proto);
	if (!ret && (named || !mnor_is_id(nor, id, match))) {
		ret = mnor_rouse(nor);
		if (!ret)
			ret = spi_nor_read_id(nor, 0, 0, id, nor->reg_proto);
	}
	if (ret)
		return dev_err_probe(nor->dev, ret, "cannot read the ID\n");

	return 0;
}

/**
 * mnor_read_id() - read the ID at probe, rousing a chip that does not give one
 * @nor: the flash
 * @id: a DMA-safe buffer for %SPI_NOR_MAX_ID_LEN bytes
 * @match: looks an ID up in the core's tables
 *
 * A chip that answers gets no command but the core's own, unless the board names
 * it as a managed part.
 *
 * Return: 0, or a negative error code.
 */
int mnor_read_id(struct spi_nor *nor, u8 *id, mnor_match_fn match)
{
	struct mnor *m;
	int ret;

	/* Without spi-mem no part is managed, and the core alone would ruin an EMxxLX. */
	if (!nor->spimem)
		return spi_nor_read_id(nor, 0, 0, id, nor->reg_proto) ?:
		       emxxlx_is_id(id) ? -ENODEV : 0;

	m = to_mnor(nor);
	mnor_clock_init(m);
	ret = mnor_get_id(nor, id, match);
	memcpy(m->id, id, MNOR_ID_LEN);
	m->has_id = !ret;

	/* A managed part keeps the lower clock, also while the core reads its SFDP. */
	if (!ret && (emxxlx_is_id(id) || xmc_is_id(id)))
		return devm_add_action_or_reset(nor->dev, mnor_restore_clock, m);

	mnor_restore_clock(m);

	return ret;
}

/* Return -EPROTO unless the chip that was identified answers in plain SPI. */
static int mnor_check_id(struct mnor *m)
{
	struct mnor_cmd cmd = { SPINOR_OP_RDID, SPI_MEM_DATA_IN };
	u8 id[MNOR_ID_LEN];
	int ret;

	ret = mnor_exec(&m->nor, cmd, 0, id, sizeof(id));
	if (ret)
		return ret;

	return memcmp(id, m->id, sizeof(id)) ? -EPROTO : 0;
}

/* Bring the chip that was identified back to plain SPI, whatever has happened to it. */
int mnor_find(struct mnor *m)
{
	int ret;

	ret = mnor_set_clock(m, min_t(u32, mnor_hz(m), MNOR_SPI_MAX_HZ));
	if (ret)
		return ret;

	ret = mnor_rouse(&m->nor);
	if (ret)
		return ret;

	return mnor_check_id(m);
}
