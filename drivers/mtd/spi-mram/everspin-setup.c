// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: choosing the volatile settings, and giving them and the mode to each die. */

#include "everspin.h"

/* What a boot ROM's reads depend on */
#define EVERSPIN_READ_SETTINGS	(BIT(EMXXLX_CR_IO_MODE) | BIT(EMXXLX_CR_DUMMY) | \
				 BIT(EMXXLX_CR_ADDRESS) | BIT(EMXXLX_CR_XIP) | BIT(EMXXLX_CR_WRAP))

/*
 * Read the volatile registers of die 0. With keep_bootable, read the stored values of those that
 * a boot ROM depends on. Return the stored address length, or 0 if the dies differ in it.
 */
static int everspin_read_settings(struct spi_mram_chip *chip, u8 *vcr)
{
	bool stored;
	int reg, ret;

	for (reg = 0; reg < EMXXLX_NR_VCRS; reg++) {
		stored = chip->keep_bootable && EVERSPIN_READ_SETTINGS & BIT(reg);
		ret = everspin_read_cr(chip, 0, stored ? EVERSPIN_NVCR : EVERSPIN_VCR, reg);
		if (ret < 0)
			return ret;
		vcr[reg] = ret | emxxlx_reserved_bits(reg);
	}

	ret = everspin_read_stored(chip, EMXXLX_CR_ADDRESS);
	if (ret < 0)
		return ret;

	return ret == EVERSPIN_DIES_DIFFER ? 0 : everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, ret);
}

/* There is no marker yet, so a reset shows only in answers that change. */
static int everspin_read_settings_twice(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	u8 again[EMXXLX_NR_VCRS];
	int ret;

	ret = everspin_read_settings(chip, priv->vcr);
	if (ret < 0)
		return ret;
	priv->stored_addr_len = ret;

	ret = everspin_read_settings(chip, again);
	if (ret < 0)
		return ret;
	if (ret != priv->stored_addr_len || memcmp(priv->vcr, again, sizeof(again)))
		return -EPROTO;

	ret = everspin_check_id(chip);
	if (ret)
		return ret;

	return everspin_check_addr_len(chip);
}

/* Give a setting that has a register to itself the listed value with the same effect. */
static void everspin_normalise(u8 *vcr, u32 id)
{
	u8 *reg = &vcr[everspin_fields[id].reg];

	*reg = everspin_encode(id, everspin_decode(id, *reg), 0);
}

/* Keep the board's electrical settings, and with keep_bootable those of reads. */
int everspin_init(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	u8 *vcr = priv->vcr;
	int ret;

	ret = everspin_quiesce(chip, EMXXLX_ERASE_DIE_US);
	if (ret < 0)
		return ret;
	chip->addr_len = ret & EMXXLX_FSR_ADDR4 ? 4 : 3;

	/* That is the address length of die 0. Soldering can leave the others with another. */
	ret = chip->nr_dies > 1 ? everspin_set_addr_len(chip, chip->addr_len) : 0;
	if (ret)
		return ret;

	ret = everspin_read_settings_twice(chip);
	if (ret)
		return ret;

	/* spi-mem cannot use a chip whose power-on state is XIP. */
	if (chip->shut_down && everspin_decode(SPI_MRAM_SET_XIP, vcr[EMXXLX_CR_XIP]))
		return -EOPNOTSUPP;

	if (chip->keep_bootable) {
		chip->limits.dummy = emxxlx_dummy_cycles(chip->part->size, vcr[EMXXLX_CR_DUMMY]);
		vcr[EMXXLX_CR_DUMMY] = everspin_encode(SPI_MRAM_SET_DUMMY_CYCLES,
						       chip->limits.dummy, 0);
	} else {
		vcr[EMXXLX_CR_ADDRESS] = everspin_encode(SPI_MRAM_SET_ADDRESS_BYTES,
							 chip->addr_len, 0);
		vcr[EMXXLX_CR_WRAP] = EMXXLX_WRAP_NONE;
	}

	vcr[EMXXLX_CR_IO_MODE] = everspin_normalise_io_mode(vcr[EMXXLX_CR_IO_MODE]);
	everspin_normalise(vcr, SPI_MRAM_SET_DRIVE_STRENGTH);
	everspin_normalise(vcr, SPI_MRAM_SET_ADDRESS_BYTES);
	everspin_normalise(vcr, SPI_MRAM_SET_WRAP);
	vcr[EMXXLX_CR_XIP] = U8_MAX;
	if (!chip->shut_down)
		vcr[EMXXLX_CR_MISC] |= EMXXLX_MISC_NO_PAGES | EMXXLX_MISC_OTP_LOCK |
				       EMXXLX_MISC_ERASE_TO_1;
	priv->io3_is_reset = false;

	return 0;
}

/* Table 17 allows no clock with too few dummy cycles, so no boot ROM relies on such a count. */
static void everspin_check_boot_dummy(struct spi_mram_chip *chip)
{
	struct spi_mram_limits *limits = &chip->limits;
	u8 phase = limits->iface->proto.addr;

	if (limits->dummy == SPI_MRAM_ANY_DUMMY ||
	    emxxlx_fast_read_hz(chip->part->size, spi_mram_lanes(phase), spi_mram_is_dtr(phase),
				limits->dummy))
		return;

	dev_warn(chip->bus.dev, "the stored protocol cannot read with %d dummy cycles; using more\n",
		 limits->dummy);
	limits->dummy = SPI_MRAM_ANY_DUMMY;
}

/* This goes by what the registers should hold, and sends nothing. */
int everspin_read_config(struct spi_mram_chip *chip)
{
	struct spi_mram_limits *limits = &chip->limits;
	struct everspin *priv = chip->priv;
	u8 misc = priv->vcr[EMXXLX_CR_MISC];

	chip->read_wrap = everspin_decode(SPI_MRAM_SET_WRAP, priv->vcr[EMXXLX_CR_WRAP]);
	chip->write_wrap = everspin_decode(SPI_MRAM_SET_PAGE_SIZE, misc);
	chip->erases_to_zero = !(misc & EMXXLX_MISC_ERASE_TO_1);
	limits->addr_len = everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES,
					   priv->vcr[EMXXLX_CR_ADDRESS]);

	/* A large chip gets these rather than four-byte mode, which a boot ROM would not expect. */
	limits->opcodes_4b = chip->part->size > SZ_16M && limits->addr_len < 4;

	/*
	 * A controller that sends its own write enable gets a write through to a chip that has just
	 * been reset, and so has its stored address length.
	 */
	if (!(chip->bus.quirks.can & SPI_MEM_LONG_WRITES) &&
	    priv->stored_addr_len != limits->addr_len)
		limits->opcodes_4b = true;

	if (chip->keep_bootable && limits->iface && !chip->shut_down)
		everspin_check_boot_dummy(chip);

	return 0;
}

/*
 * On the DFN package IO3 is also RESET#, as long as opcodes go on one lane. Return whether the
 * mode's data could then reset the chip. A board with reset-gpios has a pin of its own for that.
 */
bool everspin_io3_is_exposed(const struct spi_mram_chip *chip)
{
	const struct spi_mram_mode *mode = &chip->mode;
	const struct everspin *priv = chip->priv;

	if (chip->pins.reset || !(priv->vcr[EMXXLX_CR_MISC] & EMXXLX_MISC_RESET_PIN))
		return false;

	return mode->iface->proto.cmd == SPI_MRAM_1S && spi_mram_mode_lanes(mode) == 4;
}

/* Return what register 8 has to hold. The reset pin is off only while the mode needs that. */
u8 everspin_misc(const struct spi_mram_chip *chip)
{
	const struct everspin *priv = chip->priv;

	if (priv->io3_is_reset && everspin_io3_is_exposed(chip))
		return priv->vcr[EMXXLX_CR_MISC] & ~EMXXLX_MISC_RESET_PIN;

	return priv->vcr[EMXXLX_CR_MISC];
}

/* Return what register 0 has to hold for an interface. */
static u8 everspin_io_mode(struct spi_mram_chip *chip, const struct spi_mram_iface *iface)
{
	struct everspin *priv = chip->priv;

	return iface->id & (priv->vcr[EMXXLX_CR_IO_MODE] | ~EMXXLX_IO_STROBE);
}

/*
 * Set one of the two registers that decide how the chip decodes the commands for the others.
 * A write to any register may put all in force (section 5.4), and so change the address length.
 */
static int everspin_set_framing(struct spi_mram_chip *chip, u32 id, u8 value)
{
	u8 reg = everspin_fields[id].reg;
	unsigned int die;
	int ret;

	for (die = 0; die < chip->nr_dies; die++) {
		ret = everspin_read_cr(chip, die, EVERSPIN_VCR, reg);
		if (ret < 0)
			return ret;
		if (everspin_decode(id, ret) == everspin_decode(id, value))
			continue;

		ret = everspin_write_die_cr(chip, die, EVERSPIN_VCR, reg, value);
		if (!ret)
			ret = everspin_restore_addr_len(chip);
		if (ret)
			return ret;
	}

	return 0;
}

/* Give each die the marker and its volatile settings, in the interface that the chip is in. */
int everspin_write_settings(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	int reg, ret;

	priv->check = EVERSPIN_CHECK_ALL;
	ret = everspin_quiesce(chip, EMXXLX_ERASE_DIE_US);
	if (ret < 0)
		return ret;

	ret = everspin_restore_addr_len(chip);
	if (ret)
		return ret;

	/* After a JESD252 reset, register 0 still names the old protocol. So it goes first. */
	ret = everspin_set_framing(chip, SPI_MRAM_SET_PROTOCOL,
				   everspin_io_mode(chip, chip->iface));
	if (ret)
		return ret;

	ret = everspin_set_framing(chip, SPI_MRAM_SET_ADDRESS_BYTES, priv->vcr[EMXXLX_CR_ADDRESS]);
	if (ret)
		return ret;

	/* The marker comes before the rest, so that a reset amid those shows in the check. */
	ret = everspin_set_cr(chip, EVERSPIN_VCR, EMXXLX_CR_INT_MASK, everspin_marker(chip));

	for (reg = EMXXLX_CR_DUMMY; reg < EMXXLX_CR_MISC && !ret; reg++)
		if (reg != EMXXLX_CR_RESERVED)
			ret = everspin_set_cr(chip, EVERSPIN_VCR, reg, priv->vcr[reg]);
	if (!ret)
		ret = everspin_set_cr(chip, EVERSPIN_VCR, EMXXLX_CR_MISC, everspin_misc(chip));
	if (!ret)
		ret = everspin_clear_interrupts(chip, everspin_marker(chip));
	if (ret)
		return ret;

	return everspin_check_reset(chip);
}

/* A quad-only part stays in plain SPI when asked for eight lanes. */
static int everspin_check_dies_follow(struct spi_mram_chip *chip)
{
	unsigned int die;
	int ret;

	ret = everspin_check_id(chip);
	if (ret)
		return ret;

	ret = everspin_send_to_all_dies(chip, EMXXLX_OP_WRITE_DISABLE);
	if (ret)
		return ret;

	for (die = 1; die < chip->nr_dies; die++) {
		ret = everspin_select_die(chip, die);
		if (ret)
			return ret;

		ret = everspin_check_id(chip);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * One write is said to reach all dies (section 5.4). The return to plain SPI must never fail, so
 * that write is also sent to each other die. A die that has already switched ignores it.
 */
static int everspin_send_io_mode(struct spi_mram_chip *chip, const struct spi_mram_iface *iface,
				 u8 value)
{
	bool to_spi = iface == chip->family->ifaces && chip->iface != iface;
	unsigned int die;
	int ret;

	ret = everspin_send_to_all_dies(chip, EMXXLX_OP_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = everspin_send_cr(chip, EVERSPIN_VCR, EMXXLX_CR_IO_MODE, value);
	if (ret)
		return ret;

	for (die = 1; to_spi && die < chip->nr_dies; die++) {
		ret = everspin_send_die_select(chip, die);
		if (ret)
			return ret;

		ret = everspin_send_cr(chip, EVERSPIN_VCR, EMXXLX_CR_IO_MODE, value);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Get the chip out of an interface that the controller garbles, while its write latches are still
 * open from entering it. Each of these commands needs something else of the controller, and is
 * too short to mean anything to a chip that is back in plain SPI. So their results do not matter.
 */
static void everspin_force_spi(struct spi_mram_chip *chip)
{
	struct spi_mram_cmd cmd = spi_mram_get_cmd(chip, EMXXLX_OP_WRITE_VCR);
	struct everspin *priv = chip->priv;
	u8 plain = EMXXLX_IO_SPI;

	/* A byte at single rate holds through both edges: to the chip, it is a pair. */
	if (cmd.proto.cmd == SPI_MRAM_8D) {
		struct spi_mram_cmd single = cmd;

		single.proto = (struct spi_mram_proto)SPI_MRAM_PROTO(8S, 8S, 8S);
		single.addr_len /= 2;
		spi_mram_exec_cmd(&chip->bus, &single, EMXXLX_CR_IO_MODE, &plain, 1);
	}
	spi_mram_exec_cmd(&chip->bus, &cmd, EMXXLX_CR_IO_MODE, &plain, 1);
	everspin_reset(chip);

	chip->iface = chip->family->ifaces;
	priv->vcr[EMXXLX_CR_IO_MODE] |= plain & ~EMXXLX_IO_STROBE;
}

/* Switch the chip to an interface, and check that it answers there. */
int everspin_set_iface(struct spi_mram_chip *chip, const struct spi_mram_iface *iface)
{
	u8 value = everspin_io_mode(chip, iface);
	struct everspin *priv = chip->priv;
	int ret;

	priv->check = EVERSPIN_CHECK_ALL;
	ret = everspin_send_io_mode(chip, iface, value);
	if (ret)
		return ret;

	chip->iface = iface;
	priv->vcr[EMXXLX_CR_IO_MODE] = value;
	ret = everspin_check_dies_follow(chip);
	if (!spi_mram_iface_is_doubtful(chip, iface))
		return ret;

	/* Some controllers send an opcode without data on one lane, such as the write disable. */
	if (!ret)
		ret = spi_mram_read_reg(chip, EMXXLX_OP_READ_SR, 0);
	if (ret >= 0 && !(ret & EMXXLX_SR_WEL))
		return 0;

	everspin_force_spi(chip);

	return ret < 0 ? ret : -EPROTO;
}

int everspin_configure(struct spi_mram_chip *chip)
{
	u8 idle_dummy = chip->bus.quirks.can & SPI_MEM_LONG_DUMMY ? U8_MAX : 8;
	struct everspin *priv = chip->priv;
	int ret;

	/* A chip in its power-on state has no marker, and no setting that a reset could undo. */
	if (chip->shut_down) {
		priv->check = EVERSPIN_CHECK_ID;
		chip->addr_len = chip->limits.addr_len;
		ret = everspin_quiesce(chip, EMXXLX_ERASE_DIE_US);
		return min(ret, 0);
	}

	/* 03h has no dummy cycles, but reads of the OTP area do. Any controller can send eight. */
	if (chip->limits.dummy == SPI_MRAM_ANY_DUMMY)
		priv->vcr[EMXXLX_CR_DUMMY] = chip->mode.read.dummy ?: idle_dummy;

	ret = everspin_write_settings(chip);
	if (ret)
		return ret;

	ret = everspin_set_iface(chip, chip->mode.iface);
	if (ret)
		return ret;

	return everspin_choose_check(chip);
}
