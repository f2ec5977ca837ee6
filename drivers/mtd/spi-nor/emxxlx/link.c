// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX as NOR: giving the chip its volatile settings, and taking them back. */

#include <linux/delay.h>

#include "emxxlx.h"

#define EMXXLX_OP_READ_ID_MULTI	0xaf

int emxxlx_reset(struct spi_nor *nor)
{
	int ret;

	/* Each command needs 200 ns after it. */
	ret = mnor_command(nor, SPINOR_OP_SRSTEN);
	udelay(1);
	if (ret)
		return ret;

	ret = mnor_command(nor, SPINOR_OP_SRST);
	udelay(1);

	return ret;
}

bool emxxlx_is_id(const u8 *id)
{
	return id[0] == 0x6b && id[1] == 0xbb && id[2] >= 0x13 && id[2] <= 0x19;
}

/* Return whether an EMxxLX answers in &spi_nor.reg_proto, or an error. */
int emxxlx_answers(struct spi_nor *nor)
{
	struct mnor_cmd cmd = { EMXXLX_OP_READ_ID_MULTI, SPI_MEM_DATA_IN };
	u8 id[MNOR_ID_LEN];
	int ret;

	ret = mnor_exec(nor, cmd, 0, id, sizeof(id));
	if (ret)
		return ret;

	return emxxlx_is_id(id);
}

/* Select a die without reading back; with @nr_dies of 1, do nothing. */
static int emxxlx_try_die(struct spi_nor *nor, u8 die, unsigned int nr_dies)
{
	return nr_dies > 1 ? emxxlx_send_die(nor, die) : 0;
}

/* Return whether any die listens in &spi_nor.reg_proto, or an error. */
static int emxxlx_any_die_answers(struct spi_nor *nor, unsigned int nr_dies)
{
	unsigned int die = nr_dies;
	int ret = 0;

	while (!ret && die--) {
		ret = emxxlx_try_die(nor, die, nr_dies);
		if (!ret)
			ret = emxxlx_answers(nor);
	}

	return ret;
}

/* Dies that all decode a register write have to agree on its address length. */
static int emxxlx_open_all_dies(struct spi_nor *nor, unsigned int nr_dies)
{
	unsigned int die = nr_dies;
	int ret;

	ret = mnor_command(nor, SPINOR_OP_EN4B);
	while (!ret && die--) {
		ret = emxxlx_try_die(nor, die, nr_dies);
		if (!ret)
			ret = mnor_command(nor, SPINOR_OP_WREN);
	}

	return ret;
}

/* With a die in SPI, a select on four lanes would leave IO3 low and so reset a DFN. */
static int emxxlx_send_next_die(struct spi_nor *nor, u8 die, bool one_is_in_spi)
{
	enum spi_nor_protocol proto = nor->reg_proto;
	int ret;

	if (one_is_in_spi && proto == SNOR_PROTO_4_4_4)
		nor->reg_proto = SNOR_PROTO_1_1_1;
	ret = emxxlx_send_die(nor, die);
	nor->reg_proto = proto;

	return ret;
}

/* If an EMxxLX, or some of its dies, listens in &spi_nor.reg_proto, take it to plain SPI. */
int emxxlx_leave_protocol(struct spi_nor *nor)
{
	struct mnor *m = to_mnor(nor);
	unsigned int die, nr_dies = 1;
	bool moved = false;
	int ret;

	/* To another chip, a die select could mean an erase. */
	if (m->ops && emxxlx_is_id(m->id))
		nr_dies = emxxlx_dies(nor);

	ret = emxxlx_any_die_answers(nor, nr_dies);
	if (ret <= 0)
		return ret;

	ret = emxxlx_open_all_dies(nor, nr_dies);
	for (die = 0; !ret && die < nr_dies; die++) {
		if (die)
			ret = emxxlx_send_next_die(nor, die, moved);
		if (!ret)
			ret = emxxlx_answers(nor);
		if (ret > 0) {
			ret = emxxlx_send_cr(nor, 4, EMXXLX_CR_IO_MODE, EMXXLX_IO_SPI);
			moved = true;
		}
	}

	return ret;
}

/* Read a mask of registers, each into its place in @values. */
static int emxxlx_read_crs(struct mnor *m, u8 opcode, unsigned long regs, u8 *values)
{
	unsigned int reg;
	int ret;

	for_each_set_bit(reg, &regs, EMXXLX_NR_CRS) {
		ret = emxxlx_read_cr(m, opcode, reg);
		if (ret < 0)
			return ret;
		values[reg] = ret;
	}

	return 0;
}

static bool emxxlx_is_spi(u8 io_mode)
{
	static const u8 others[] = { 0xfd, 0xfb, 0xeb, 0xe7, 0xb7 };

	return !memchr(others, io_mode | EMXXLX_IO_STROBE, sizeof(others));
}

/* A boot ROM expects the stored settings, whatever a boot loader has made of them. */
static int emxxlx_learn_boot_settings(struct mnor *m)
{
	unsigned int max_dummy = emxxlx_is_revision_3_2(m) ? 31 : 30;
	struct emxxlx *chip = m->priv;
	u8 stored[EMXXLX_NR_CRS];
	int ret;

	ret = emxxlx_read_crs(m, EMXXLX_OP_READ_NVCR,
			      BIT(EMXXLX_CR_IO_MODE) | BIT(EMXXLX_CR_DUMMY) |
			      BIT(EMXXLX_CR_ADDR_MODE) | BIT(EMXXLX_CR_WRAP), stored);
	if (ret)
		return ret;

	if (!emxxlx_is_spi(stored[EMXXLX_CR_IO_MODE])) {
		dev_err(m->nor.dev, "with broken-flash-reset the chip has to boot in plain SPI; use spi-mram\n");
		return -EOPNOTSUPP;
	}

	chip->fixed_dummy = EMXXLX_DUMMY_DEFAULT;
	if (stored[EMXXLX_CR_DUMMY] && stored[EMXXLX_CR_DUMMY] <= max_dummy) {
		chip->fixed_dummy = stored[EMXXLX_CR_DUMMY];
		chip->vcr[EMXXLX_CR_DUMMY] = chip->fixed_dummy;
	}

	if (stored[EMXXLX_CR_WRAP] >= EMXXLX_WRAP_16_BYTES && stored[EMXXLX_CR_WRAP] != U8_MAX) {
		chip->vcr[EMXXLX_CR_WRAP] = stored[EMXXLX_CR_WRAP];
		m->boundary = 16;
	}

	if (stored[EMXXLX_CR_ADDR_MODE] != EMXXLX_ADDR_4_BYTES)
		stored[EMXXLX_CR_ADDR_MODE] = U8_MAX;
	chip->vcr[EMXXLX_CR_ADDR_MODE] = stored[EMXXLX_CR_ADDR_MODE];

	return emxxlx_configure(m, BIT(EMXXLX_CR_ADDR_MODE));
}

/* Learn what a boot loader has set, and the driver has no use of its own for. */
static int emxxlx_learn(struct mnor *m)
{
	struct emxxlx *chip = m->priv;
	int ret;

	ret = emxxlx_read_crs(m, EMXXLX_OP_READ_VCR,
			      BIT(EMXXLX_CR_DRIVE) | BIT(EMXXLX_CR_STROBE_DELAY) |
			      BIT(EMXXLX_CR_MISC), chip->vcr);
	if (ret)
		return ret;
	chip->vcr[EMXXLX_CR_MISC] |= EMXXLX_MISC_PLAIN | EMXXLX_MISC_RESERVED;

	if (m->keep_bootable) {
		ret = emxxlx_learn_boot_settings(m);
		if (ret)
			return ret;
	}

	return emxxlx_check(m, false);
}

/* Learn enough to write registers: their address length, and whether the strobe is off. */
static int emxxlx_first_contact(struct mnor *m)
{
	struct emxxlx *chip = m->priv;
	int ret;

	memset(chip->vcr, U8_MAX, sizeof(chip->vcr));
	m->boundary = EMXXLX_DIE_SIZE;

	/* Only one die has given the ID, and the others may be in any protocol. */
	ret = emxxlx_all_dies(&m->nor, SPINOR_OP_WRDI);
	if (ret == -EPROTO)
		ret = mnor_find(m);
	if (ret)
		return ret;

	ret = emxxlx_settle(&m->nor);
	if (ret < 0)
		return ret;
	if (ret & EMXXLX_FSR_ADDR4)
		chip->vcr[EMXXLX_CR_ADDR_MODE] = EMXXLX_ADDR_4_BYTES;

	ret = emxxlx_read_cr(m, EMXXLX_OP_READ_VCR, EMXXLX_CR_IO_MODE);
	if (ret == (EMXXLX_IO_SPI & ~EMXXLX_IO_STROBE))
		chip->vcr[EMXXLX_CR_IO_MODE] = ret;

	return min(ret, 0);
}

/*
 * Open the latches and set the marker. Any write may put all registers in force (section 5.4),
 * so those that decide how a command is framed come before it.
 */
static int emxxlx_begin_setup(struct mnor *m)
{
	int ret;

	ret = emxxlx_all_dies(&m->nor, SPINOR_OP_WREN);
	if (ret)
		return ret;

	ret = emxxlx_configure(m, BIT(EMXXLX_CR_IO_MODE));
	if (ret)
		return ret;

	ret = emxxlx_configure(m, BIT(EMXXLX_CR_ADDR_MODE));
	if (ret)
		return ret;

	return emxxlx_set_marker(m);
}

/* Close the latches, and report what the chip has to say of its state. */
static int emxxlx_end_setup(struct mnor *m, bool first)
{
	struct emxxlx *chip = m->priv;
	int events, ret;

	ret = emxxlx_all_dies(&m->nor, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	events = emxxlx_read_cr(m, EMXXLX_OP_READ_VCR, EMXXLX_CR_INT_STATUS);
	if (events < 0)
		return events;

	ret = emxxlx_read_protection(m);
	if (ret)
		return ret;

	ret = emxxlx_check(m, false);
	if (ret)
		return ret;

	if (events & EMXXLX_INT_POWER_ON)
		dev_warn(m->nor.dev, "the chip flags a power-on error; check its contents\n");
	if (first && chip->dies_differ)
		dev_warn(m->nor.dev, "the dies differ in their protection; write protected_range\n");

	return 0;
}

static int emxxlx_set_registers(struct mnor *m, bool first)
{
	unsigned long regs = BIT(EMXXLX_CR_DRIVE) | BIT(EMXXLX_CR_STROBE_DELAY) |
			     BIT(EMXXLX_CR_XIP) | BIT(EMXXLX_CR_WRAP) | BIT(EMXXLX_CR_MISC);
	int ret;

	ret = first ? emxxlx_first_contact(m) : emxxlx_settle(&m->nor);
	if (ret < 0)
		return ret;

	ret = emxxlx_begin_setup(m);
	if (!ret && first)
		ret = emxxlx_learn(m);
	if (ret)
		return ret;

	/* Otherwise the dummy cycles come with the read. */
	if (m->keep_bootable)
		regs |= BIT(EMXXLX_CR_DUMMY);

	ret = emxxlx_configure(m, regs);
	if (ret)
		return ret;

	return emxxlx_end_setup(m, first);
}

int emxxlx_setup(struct mnor *m, bool first)
{
	int ret;

	ret = emxxlx_set_registers(m, first);
	if (ret || !first)
		return ret;

	ret = emxxlx_try_io3(m);
	if (ret <= 0)
		return ret;

	ret = mnor_find(m);
	if (ret)
		return ret;

	return emxxlx_set_registers(m, false);
}

int emxxlx_enter(struct mnor *m)
{
	const struct mnor_mode *read = m->modes.read;
	int ret;

	if (!m->keep_bootable && read->dummy) {
		ret = emxxlx_change_cr(m, EMXXLX_CR_DUMMY, read->dummy);
		if (ret)
			return ret;
	}

	if (read == m->modes.plain && read->dummy > SPI_MEM_SHORT_DUMMY &&
	    !(m->quirks.can & SPI_MEM_LONG_DUMMY)) {
		ret = mnor_set_clock(m, read->hz);
		if (ret)
			return ret;

		return emxxlx_check_long_dummy(m);
	}

	return read->proto == SNOR_PROTO_8_8_8_DTR ? emxxlx_enter_8d(m) : 0;
}

/* The marker shows a reset. The ID rules out that it came from a chip in XIP, as array data. */
int emxxlx_check(struct mnor *m, bool thorough)
{
	int ret;

	/* This comes first, so that the other two vouch for it. */
	if (thorough) {
		ret = emxxlx_read_protection(m);
		if (ret)
			return ret;
	}

	ret = emxxlx_answers(&m->nor);
	if (ret <= 0)
		return ret ?: -EPROTO;

	return emxxlx_check_marker(m);
}

int emxxlx_release(struct mnor *m)
{
	int ret;

	ret = emxxlx_settle(&m->nor);
	if (ret < 0)
		return ret;

	return emxxlx_reset(&m->nor);
}
