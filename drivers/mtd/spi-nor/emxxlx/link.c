// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: giving the chip its volatile settings, and taking them back. */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/property.h>

#include "emxxlx.h"

#define EMXXLX_OP_READ_ID_MULTI	0xaf
#define EMXXLX_OP_READ_VCR	0x85
#define EMXXLX_OP_READ_NVCR	0xb5

/* In 8D the registers go in pairs, from an even address. */
static int emxxlx_read_cr(struct spi_nor *nor, u8 opcode, u8 addr_len, u8 reg)
{
	bool dtr = spi_nor_protocol_is_dtr(nor->reg_proto);
	struct mnor_cmd cmd = { opcode, SPI_MEM_DATA_IN, dtr ? 4 : addr_len };
	u8 pair[2], odd = dtr ? reg % 2 : 0;

	return mnor_exec(nor, cmd, reg - odd, pair, 1 + dtr) ?: pair[odd];
}

/* The write latch is open. In 8D, the value also goes to the next register. */
int emxxlx_send_cr(struct spi_nor *nor, u8 addr_len, u8 reg, u8 value)
{
	struct mnor_cmd cmd = { EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT,
				spi_nor_protocol_is_dtr(nor->reg_proto) ? 4 : addr_len };

	return mnor_exec(nor, cmd, reg, &value, 1);
}

int emxxlx_reset(struct spi_nor *nor)
{
	int ret = mnor_command(nor, SPINOR_OP_SRSTEN) ?: mnor_command(nor, SPINOR_OP_SRST);

	udelay(1);

	return ret;
}

bool emxxlx_is_id(const u8 *id)
{
	return id[0] == 0x6b && id[1] == 0xbb && id[2] >= 0x13 && id[2] <= 0x19;
}

/* Return the size of the EMxxLX that answers in &spi_nor.reg_proto, 0, or an error. */
int emxxlx_answers(struct spi_nor *nor)
{
	u8 id[MNOR_ID_LEN];

	return mnor_exec(nor, (struct mnor_cmd) { EMXXLX_OP_READ_ID_MULTI, SPI_MEM_DATA_IN }, 0,
			 id, sizeof(id)) ?: emxxlx_is_id(id) ? BIT(id[2]) : 0;
}

/* If an EMxxLX listens in &spi_nor.reg_proto, take it to plain SPI. */
int emxxlx_leave_protocol(struct spi_nor *nor)
{
	int fsr, size = emxxlx_answers(nor);

	if (size <= 0)
		return size;

	/* A boot ROM reads the power-on protocol; if that is not SPI, the chip is not for us. */
	if (device_property_read_bool(nor->dev, "broken-flash-reset"))
		return emxxlx_reset(nor);

	fsr = mnor_read_reg(nor, EMXXLX_OP_READ_FSR);
	if (fsr < 0)
		return fsr;

	/* At probe the core does not know the size yet, which tells of the dies. */
	nor->mtd.size = nor->mtd.size ?: size;

	return emxxlx_all_dies(nor, SPINOR_OP_WREN) ?:
	       emxxlx_send_cr(nor, fsr & EMXXLX_FSR_ADDR4 ? 4 : 3, EMXXLX_CR_IO_MODE,
			      EMXXLX_IO_SPI);
}

/*
 * Set the bits of @mask in a volatile register, in SPI. The first register that then
 * differs from its non-volatile twin becomes the witness of a reset.
 */
int emxxlx_configure(struct mnor *m, u8 reg, u8 mask, u8 value)
{
	u8 reserved = reg == EMXXLX_CR_MISC ? EMXXLX_MISC_RESERVED : 0;
	struct emxxlx *chip = m->priv;
	struct spi_nor *nor = &m->nor;
	int now, stored;

	now = emxxlx_read_cr(nor, EMXXLX_OP_READ_VCR, chip->addr_len, reg);
	if (now < 0)
		return now;
	value |= (now & ~mask) | reserved;

	/* After a JESD252 reset a register acts as FFh, whatever it reads (section 18.3). */
	if (mask && (now & value) != U8_MAX)
		now = emxxlx_all_dies(nor, SPINOR_OP_WREN) ?:
		      emxxlx_send_cr(nor, chip->addr_len, reg, value) ?:
		      min(emxxlx_settle(nor), 0) ?:
		      emxxlx_read_cr(nor, EMXXLX_OP_READ_VCR, chip->addr_len, reg);
	stored = now < 0 ? now : emxxlx_read_cr(nor, EMXXLX_OP_READ_NVCR, chip->addr_len, reg);
	if (stored < 0)
		return stored;
	if ((now | reserved) != value)
		return -EPROTO;

	if (chip->witness == EMXXLX_NO_WITNESS && (stored | reserved) != value) {
		chip->witness = reg;
		chip->witness_value = now;
	}

	return value;
}

/* Bring the chip to rest, and learn its address length. */
static int emxxlx_rest(struct mnor *m)
{
	struct emxxlx *chip = m->priv;
	int fsr = emxxlx_settle(&m->nor);

	/* The boot ROM reads the power-on state, whatever a boot loader made of it. */
	if (fsr >= 0 && m->keep_bootable)
		fsr = emxxlx_reset(&m->nor) ?: mnor_find(m) ?: emxxlx_settle(&m->nor);
	chip->addr_len = fsr & EMXXLX_FSR_ADDR4 ? 4 : 3;

	return min(fsr, 0);
}

/* Learn the settings that a boot ROM expects, which must stay. */
static int emxxlx_learn_boot_settings(struct mnor *m)
{
	struct emxxlx *chip = m->priv;
	int dummy, wrap;

	dummy = emxxlx_configure(m, EMXXLX_CR_DUMMY, 0, 0);
	if (dummy < 0)
		return dummy;
	if (!dummy || dummy > EMXXLX_DUMMY_MAX)
		dummy = EMXXLX_DUMMY_DEFAULT;
	chip->fixed_dummy = dummy;

	wrap = emxxlx_configure(m, EMXXLX_CR_WRAP, 0, 0);
	if (wrap < 0)
		return wrap;
	if (wrap != U8_MAX)
		m->boundary = EMXXLX_WRAP_SMALLEST;

	return 0;
}

int emxxlx_setup(struct mnor *m, bool first)
{
	struct emxxlx *chip = m->priv;
	int ret;

	chip->witness = EMXXLX_NO_WITNESS;
	ret = emxxlx_rest(m);
	if (ret || !first)
		return ret;

	m->boundary = EMXXLX_DIE_SIZE;

	return m->keep_bootable ? emxxlx_learn_boot_settings(m) : 0;
}

static int emxxlx_configure_all(struct mnor *m)
{
	u8 dummy = m->nor.read_dummy;
	int ret;

	if (!m->keep_bootable && dummy) {
		ret = emxxlx_configure(m, EMXXLX_CR_DUMMY, U8_MAX, dummy);
		if (ret < 0)
			return ret;
	}

	if (!m->keep_bootable) {
		ret = emxxlx_configure(m, EMXXLX_CR_WRAP, U8_MAX, U8_MAX);
		if (ret < 0)
			return ret;
	}

	ret = emxxlx_configure(m, EMXXLX_CR_XIP, U8_MAX, U8_MAX);
	if (ret < 0)
		return ret;

	ret = emxxlx_configure(m, EMXXLX_CR_MISC, EMXXLX_MISC_PLAIN, EMXXLX_MISC_PLAIN);

	return min(ret, 0);
}

int emxxlx_enter(struct mnor *m)
{
	const struct mnor_mode *read = m->modes.read;
	struct emxxlx *chip = m->priv;
	int ret;

	chip->witness = EMXXLX_NO_WITNESS;
	ret = emxxlx_configure_all(m);
	if (ret)
		return ret;

	if (read == m->modes.plain && read->dummy > SPI_MEM_SHORT_DUMMY &&
	    !(m->quirks.can & SPI_MEM_LONG_DUMMY)) {
		ret = mnor_set_clock(m, read->hz);
		if (ret)
			return ret;

		ret = emxxlx_check_long_dummy(m);
		if (ret)
			return ret;
	}

	if (read->proto == SNOR_PROTO_8_8_8_DTR) {
		ret = emxxlx_enter_8d(m);
		if (ret)
			return ret;
	}

	return emxxlx_all_dies(&m->nor, SPINOR_OP_WRDI);
}

int emxxlx_check_witness(struct mnor *m)
{
	struct emxxlx *chip = m->priv;
	int ret;

	if (chip->witness == EMXXLX_NO_WITNESS)
		return 0;

	ret = emxxlx_read_cr(&m->nor, EMXXLX_OP_READ_VCR, chip->addr_len, chip->witness);

	return ret < 0 ? ret : ret == chip->witness_value ? 0 : -EPROTO;
}

/* A reset that changes the protocol shows in the ID; any other that matters, in the witness. */
int emxxlx_check(struct mnor *m, bool thorough)
{
	struct emxxlx *chip = m->priv;
	struct spi_nor *nor = &m->nor;
	int sr, ret;

	/* This comes first, so that the other two vouch for it. */
	sr = thorough ? mnor_read_reg(nor, SPINOR_OP_RDSR) : 0;
	ret = sr < 0 ? sr : emxxlx_answers(nor);
	if (ret <= 0)
		return ret ?: -EPROTO;

	ret = emxxlx_check_witness(m);
	if (ret || !thorough)
		return ret;
	if (sr & SR_WIP)
		return -EPROTO;

	chip->status = sr & (EMXXLX_SR_LEVEL | EMXXLX_SR_HARDWARE);
	m->protected = emxxlx_level_range(nor->mtd.size, FIELD_GET(EMXXLX_SR_LEVEL, sr));

	return 0;
}

int emxxlx_release(struct mnor *m)
{
	return min(emxxlx_settle(&m->nor), 0) ?: emxxlx_reset(&m->nor);
}
