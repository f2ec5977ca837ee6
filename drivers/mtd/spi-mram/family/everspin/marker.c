// SPDX-License-Identifier: GPL-2.0
/*
 * Everspin EMxxLX: recognising a reset.
 *
 * The interrupt mask is the marker: it has no non-volatile twin, so every reset clears it,
 * whatever is stored. The driver always keeps one bit of it set.
 */

#include <linux/string.h>

#include "everspin.h"

/* More resets in a row than a bad supply is taken to cause, and fewer than a mode gets tries */
#define EVERSPIN_IO3_RESETS	(SPI_MRAM_TRIES - 1)

/* Where INT# is not used, unmask only the rarer interrupt: the end of a CRC. */
u8 everspin_marker(struct spi_mram_chip *chip)
{
	return chip->pins->irq ? EMXXLX_INT_DONE : EMXXLX_INT_CRC_DONE;
}

/* Return -EPROTO unless the chip gives its ID, which undriven lanes cannot spell. */
int everspin_check_id(struct spi_mram_chip *chip)
{
	u8 id[EMXXLX_ID_LEN];
	int ret;

	ret = everspin_read_id(chip, id);
	if (ret)
		return ret;

	return memcmp(id, chip->id, sizeof(id)) ? -EPROTO : 0;
}

static int everspin_check_marker(struct spi_mram_chip *chip)
{
	int mask = everspin_read_cr(chip, false, EMXXLX_CR_INT_MASK);

	if (mask < 0)
		return mask;

	return mask == everspin_marker(chip) ? 0 : -EPROTO;
}

static int everspin_run_check(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	int ret;

	if (priv->check == EVERSPIN_CHECK_MARKER)
		return everspin_check_marker(chip);

	ret = everspin_check_id(chip);
	if (ret || priv->check == EVERSPIN_CHECK_ID)
		return ret;

	/* A chip that expects three address bytes would answer with another register. */
	if (chip->limits.addr_len == 4 && !chip->iface->addr_len) {
		ret = everspin_check_addr_len(chip);
		if (ret)
			return ret;
	}

	return everspin_check_marker(chip);
}

/*
 * On the DFN package IO3 is also RESET#, as long as opcodes go on one lane. The ID does not
 * give the package, and turning the pin off would disable the real RESET# of a BGA.
 */
static bool everspin_io3_may_reset(struct spi_mram_chip *chip)
{
	const struct spi_mram_mode *mode = chip->mode;
	struct everspin *priv = chip->priv;

	if (mode->iface != spi_mram_plain_iface(chip) || chip->iface != mode->iface)
		return false;
	if (!(priv->vcr[EMXXLX_CR_MISC] & EMXXLX_MISC_RESET_PIN))
		return false;

	return spi_mram_lanes(mode->read.proto.data) == 4 ||
	       spi_mram_lanes(mode->write.proto.data) == 4;
}

/* Once four lanes keep resetting the chip, have the recovery turn the pin off. */
static void everspin_count_io3_reset(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;

	if (++priv->io3_resets < EVERSPIN_IO3_RESETS)
		return;

	dev_info(chip->bus->dev, "IO3 resets the chip, as on the DFN package; turning reset-pin off\n");
	priv->vcr[EMXXLX_CR_MISC] &= ~EMXXLX_MISC_RESET_PIN;
	priv->io3_resets = 0;
}

int everspin_check_reset(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	bool transferred = priv->transfers != chip->bus->transfers;
	int ret;

	priv->transfers = chip->bus->transfers;
	ret = everspin_run_check(chip);
	if (!transferred || !everspin_io3_may_reset(chip))
		return ret;

	if (ret == -EPROTO)
		everspin_count_io3_reset(chip);
	else if (!ret)
		priv->io3_resets = 0;

	return ret;
}

/**
 * everspin_try_io3() - find out whether the mode's writes would reset the chip
 * @chip: the chip
 *
 * A read that does so is just repeated, but a write would be torn. So send zeros on four
 * lanes after an opcode that means nothing.
 *
 * Return: 0, -EPROTO if they would, or another negative error code.
 */
int everspin_try_io3(struct spi_mram_chip *chip)
{
	struct spi_mram_cmd cmd = everspin_cmd(chip, EVERSPIN_WRITE_SR);
	u8 zero = 0;
	int ret;

	cmd.opcode = EMXXLX_OP_NONE;
	cmd.proto.data = SPI_MRAM_4S;
	if (!everspin_io3_may_reset(chip) || chip->mode->write.proto.data != SPI_MRAM_4S ||
	    !spi_mram_bus_supports(chip->bus, &cmd, 0))
		return 0;

	ret = spi_mram_bus_exec_small(chip->bus, &cmd, 0, &zero, 1);
	if (ret)
		return ret;

	ret = everspin_run_check(chip);
	if (ret == -EPROTO)
		everspin_count_io3_reset(chip);

	return ret;
}

static enum everspin_check everspin_shortest_check(struct spi_mram_chip *chip, int io_mode, int xip)
{
	const struct spi_mram_iface *iface = chip->iface;

	/* In XIP, the answer to any command is array data. */
	if (io_mode == EVERSPIN_DIES_DIFFER || xip == EVERSPIN_DIES_DIFFER ||
	    everspin_decode(SPI_MRAM_SET_XIP, xip))
		return EVERSPIN_CHECK_ALL;

	/* A quad-only part that is set to eight lanes comes up in plain SPI. */
	if (everspin_decode(SPI_MRAM_SET_PROTOCOL, io_mode) != iface->proto.data)
		return iface == spi_mram_plain_iface(chip) ? EVERSPIN_CHECK_ALL : EVERSPIN_CHECK_ID;

	/* Eight undriven lanes can spell any one byte. */
	if (spi_mram_lanes(iface->proto.data) == 8 || chip->limits.addr_len == 4)
		return EVERSPIN_CHECK_ALL;

	return EVERSPIN_CHECK_MARKER;
}

/* Find the fewest commands that tell the chip as it is from the chip as it comes up. */
int everspin_choose_check(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	int io_mode, xip, ret;

	priv->check = EVERSPIN_CHECK_ALL;

	io_mode = everspin_read_stored(chip, EMXXLX_CR_IO_MODE);
	if (io_mode < 0)
		return io_mode;

	xip = everspin_read_stored(chip, EMXXLX_CR_XIP);
	if (xip < 0)
		return xip;

	ret = everspin_check_reset(chip);
	if (!ret)
		priv->check = everspin_shortest_check(chip, io_mode, xip);

	return ret;
}
