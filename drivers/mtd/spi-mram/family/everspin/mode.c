// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: switching the interface and the dummy count. */

#include "everspin.h"

/*
 * Some controllers take an opcode's lanes from its data phase, and so send one without data on
 * one lane. The write disable that has just been sent has then left the latch open.
 */
static int everspin_check_lone_opcodes(struct spi_mram_chip *chip)
{
	int sr = everspin_read_reg(chip, EVERSPIN_READ_SR);

	if (sr < 0)
		return sr;

	return sr & EMXXLX_SR_WEL ? -EPROTO : 0;
}

/* Return what register 0 has to hold for an interface. */
u8 everspin_io_mode(struct spi_mram_chip *chip, const struct spi_mram_iface *iface)
{
	struct everspin *priv = chip->priv;

	return iface->id & (priv->vcr[EMXXLX_CR_IO_MODE] | ~EMXXLX_IO_STROBE);
}

/* A quad-only part stays in plain SPI when asked for eight lanes. */
static int everspin_check_dies_follow(struct spi_mram_chip *chip)
{
	unsigned int die;
	int ret;

	ret = everspin_check_id(chip);
	if (ret)
		return ret;

	ret = everspin_command_all_dies(chip, EVERSPIN_WRITE_DISABLE);
	if (ret)
		return ret;

	for (die = 1; die < spi_mram_nr_dies(chip); die++) {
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
 * One write is said to reach all dies (section 5.4). Plain SPI is the way back from any
 * failure, so there each gets its own as well; one that has switched makes nothing of that.
 */
static int everspin_send_io_mode(struct spi_mram_chip *chip, const struct spi_mram_iface *iface,
				 u8 value)
{
	bool to_spi = iface == spi_mram_plain_iface(chip) && chip->iface != iface;
	unsigned int die;
	int ret;

	ret = everspin_command_all_dies(chip, EVERSPIN_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = everspin_send_cr(chip, false, EMXXLX_CR_IO_MODE, value);
	if (ret)
		return ret;

	for (die = 1; to_spi && die < spi_mram_nr_dies(chip); die++) {
		ret = everspin_send_die_select(chip, die);
		if (ret)
			return ret;

		ret = everspin_send_cr(chip, false, EMXXLX_CR_IO_MODE, value);
		if (ret)
			return ret;
	}

	return 0;
}

/**
 * everspin_force_spi() - get the chip out of an interface that the controller garbles
 * @chip: the chip, whose write latches are still open from entering that interface
 *
 * Each of these commands needs something else of the controller, and is too short to
 * mean anything to a chip that is back in plain SPI. So their results do not matter.
 */
static void everspin_force_spi(struct spi_mram_chip *chip)
{
	struct spi_mram_cmd cmd = everspin_cmd(chip, EVERSPIN_WRITE_VCR);
	struct everspin *priv = chip->priv;
	u8 plain = EMXXLX_IO_SPI;

	/* A byte at single rate holds through both edges: to the chip, it is a pair. */
	if (cmd.proto.cmd == SPI_MRAM_8D) {
		struct spi_mram_cmd single = cmd;

		single.proto = (struct spi_mram_proto)SPI_MRAM_PROTO(8S, 8S, 8S);
		single.addr_len /= 2;
		spi_mram_bus_exec_small(chip->bus, &single, EMXXLX_CR_IO_MODE, &plain, 1);
	}
	spi_mram_bus_exec_small(chip->bus, &cmd, EMXXLX_CR_IO_MODE, &plain, 1);
	everspin_reset(chip);

	chip->iface = spi_mram_plain_iface(chip);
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
	if (iface->proto.cmd == SPI_MRAM_1S || spi_mram_bus_is_known(chip->bus))
		return ret;

	if (!ret)
		ret = everspin_check_lone_opcodes(chip);
	if (ret && !chip->keep_bootable)
		everspin_force_spi(chip);

	return ret;
}

int everspin_set_mode(struct spi_mram_chip *chip)
{
	const struct spi_mram_mode *mode = chip->mode;
	struct everspin *priv = chip->priv;
	u8 dummy = mode->read.dummy;
	int ret;

	if (chip->shut_down)
		return 0;

	/* 03h has no dummy cycles, but the OTP area would be read with the default of 16. */
	if (!dummy && !spi_mram_bus_can(chip->bus, SPI_MEM_LONG_DUMMY))
		dummy = BITS_PER_BYTE;

	if (dummy && chip->limits.dummy == SPI_MRAM_ANY_DUMMY &&
	    dummy != priv->vcr[EMXXLX_CR_DUMMY]) {
		priv->vcr[EMXXLX_CR_DUMMY] = dummy;
		ret = everspin_set_cr(chip, false, EMXXLX_CR_DUMMY, dummy);
		if (ret)
			return ret;
	}

	ret = everspin_set_iface(chip, mode->iface);
	if (ret)
		return ret;

	return everspin_choose_check(chip);
}
