// SPDX-License-Identifier: GPL-2.0
/*
 * Everspin EMxxLX: recognising a reset.
 *
 * The interrupt mask is the marker: it has no non-volatile twin, so every reset clears it,
 * whatever is stored. The driver always keeps one bit of it set.
 */

#include <linux/string.h>

#include "everspin.h"

/* More resets in a row than a bad supply is taken to cause, and fewer than the core's tries */
#define EVERSPIN_IO3_RESETS	(SPI_MRAM_TRIES - 1)

/* The end of a CRC is the rarer interrupt, so that one serves where INT# is not used. */
u8 everspin_marker(struct spi_mram *mram)
{
	return mram->pins.irq ? EVERSPIN_INT_DONE : EVERSPIN_INT_CRC_DONE;
}

/* Return -EPROTO unless the chip gives its ID, which undriven lanes cannot spell. */
int everspin_check_id(struct spi_mram *mram)
{
	u8 id[EVERSPIN_ID_LEN];
	int ret;

	ret = everspin_read_id(mram, id);
	if (ret)
		return ret;

	return memcmp(id, mram->part_id, sizeof(id)) ? -EPROTO : 0;
}

static int everspin_check_marker(struct spi_mram *mram)
{
	int mask = everspin_read_cr(mram, false, EVERSPIN_CR_INT_MASK);

	if (mask < 0)
		return mask;

	return mask == everspin_marker(mram) ? 0 : -EPROTO;
}

static int everspin_check_no_reset(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int ret;

	if (chip->ping == EVERSPIN_PING_MARKER)
		return everspin_check_marker(mram);

	ret = everspin_check_id(mram);
	if (ret || chip->ping == EVERSPIN_PING_ID)
		return ret;

	/* A chip that expects three address bytes would answer with another register. */
	if (mram->limits.addr_len == 4 && !mram->iface->addr_len) {
		ret = everspin_check_addr_len(mram);
		if (ret)
			return ret;
	}

	return everspin_check_marker(mram);
}

/*
 * On the DFN package IO3 is also RESET#, as long as opcodes go on one lane. The ID does not
 * give the package, and turning the pin off would disable the real RESET# of a BGA.
 */
static bool everspin_io3_may_reset(struct spi_mram *mram)
{
	const struct spi_mram_mode *mode = &mram->mode;
	struct everspin *chip = mram->priv;

	if (mode->iface != everspin_protocols.ifaces || mram->iface != mode->iface)
		return false;
	if (!(chip->vcr[EVERSPIN_CR_MISC] & EVERSPIN_MISC_RESET_PIN))
		return false;

	return spi_mram_lanes(mode->read.proto.data) == 4 ||
	       spi_mram_lanes(mode->write.proto.data) == 4;
}

/* So the pin is turned off, at the next setup, only once four lanes keep resetting the chip. */
static void everspin_count_io3_reset(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;

	if (++chip->io3_resets < EVERSPIN_IO3_RESETS)
		return;

	dev_info(mram->dev, "IO3 resets the chip, as on the DFN package; turning reset-pin off\n");
	chip->vcr[EVERSPIN_CR_MISC] &= ~EVERSPIN_MISC_RESET_PIN;
	chip->io3_resets = 0;
}

int everspin_ping(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	bool moved = chip->moves != mram->bus.moves;
	int ret;

	chip->moves = mram->bus.moves;
	ret = everspin_check_no_reset(mram);
	if (!moved || !everspin_io3_may_reset(mram))
		return ret;

	if (ret == -EPROTO)
		everspin_count_io3_reset(mram);
	else if (!ret)
		chip->io3_resets = 0;

	return ret;
}

/**
 * everspin_try_io3() - find out whether the mode's writes would reset the chip
 * @mram: the device
 *
 * A read that does so is just repeated, but a write would be torn. So send zeros on four
 * lanes after an opcode that means nothing.
 *
 * Return: 0, -EPROTO if they would, or another negative error code.
 */
int everspin_try_io3(struct spi_mram *mram)
{
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_WRITE_SR);
	u8 zero = 0;
	int ret;

	cmd.opcode = EVERSPIN_OP_NONE;
	cmd.proto.data = SPI_MRAM_4S;
	if (!everspin_io3_may_reset(mram) || mram->mode.write.proto.data != SPI_MRAM_4S ||
	    !spi_mram_bus_supports(&mram->bus, &cmd, 0))
		return 0;

	ret = spi_mram_bus_exec_small(&mram->bus, &cmd, 0, &zero, 1);
	if (ret)
		return ret;

	ret = everspin_check_no_reset(mram);
	if (ret == -EPROTO)
		everspin_count_io3_reset(mram);

	return ret;
}

static enum everspin_ping everspin_shortest_ping(struct spi_mram *mram, int io_mode, int xip)
{
	const struct spi_mram_iface *iface = mram->iface;

	/* In XIP, the answer to any command is array data. */
	if (io_mode == EVERSPIN_DIES_DIFFER || xip == EVERSPIN_DIES_DIFFER ||
	    everspin_decode(SPI_MRAM_SET_XIP, xip))
		return EVERSPIN_PING_ALL;

	/* A quad-only part that is set to eight lanes comes up in plain SPI. */
	if (everspin_decode(SPI_MRAM_SET_PROTOCOL, io_mode) != iface->proto.data)
		return iface == everspin_protocols.ifaces ? EVERSPIN_PING_ALL : EVERSPIN_PING_ID;

	/* Eight undriven lanes can spell any one byte. */
	if (spi_mram_lanes(iface->proto.data) == 8 || mram->limits.addr_len == 4)
		return EVERSPIN_PING_ALL;

	return EVERSPIN_PING_MARKER;
}

/* Find the fewest commands that tell the chip as it is from the chip as it comes up. */
int everspin_choose_ping(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int io_mode, xip, ret;

	chip->ping = EVERSPIN_PING_ALL;

	io_mode = everspin_read_stored(mram, EVERSPIN_CR_IO_MODE);
	if (io_mode < 0)
		return io_mode;

	xip = everspin_read_stored(mram, EVERSPIN_CR_XIP);
	if (xip < 0)
		return xip;

	ret = everspin_ping(mram);
	if (!ret)
		chip->ping = everspin_shortest_ping(mram, io_mode, xip);

	return ret;
}
