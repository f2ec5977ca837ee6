// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: choosing the volatile settings, and giving them to each die. */

#include <linux/string.h>

#include "everspin.h"

/* What a boot ROM's reads depend on */
#define EVERSPIN_READ_SETTINGS	(BIT(EMXXLX_CR_IO_MODE) | BIT(EMXXLX_CR_DUMMY) | \
				 BIT(EMXXLX_CR_ADDRESS) | BIT(EMXXLX_CR_WRAP))

/* Read the registers of die 0. With keep_bootable, take those of reads as they are stored. */
static int everspin_read_settings(struct spi_mram_chip *chip, u8 *vcr)
{
	bool stored;
	int reg, ret;

	for (reg = 0; reg < EMXXLX_NR_VCRS; reg++) {
		stored = chip->keep_bootable && EVERSPIN_READ_SETTINGS & BIT(reg);
		ret = everspin_read_cr(chip, stored, reg);
		if (ret < 0)
			return ret;
		vcr[reg] = ret | emxxlx_reserved_bits(reg);
	}

	return 0;
}

/* There is no marker yet, so a reset shows only in answers that change. */
static int everspin_read_settings_twice(struct spi_mram_chip *chip, u8 *vcr)
{
	u8 again[EMXXLX_NR_VCRS];
	int ret;

	ret = everspin_read_settings(chip, vcr);
	if (ret)
		return ret;

	ret = everspin_read_settings(chip, again);
	if (ret)
		return ret;
	if (memcmp(vcr, again, sizeof(again)))
		return -EPROTO;

	ret = everspin_check_id(chip);
	if (ret)
		return ret;

	return everspin_check_addr_len(chip);
}

/* Keep the board's electrical settings, and with keep_bootable those of reads. */
int everspin_init_config(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	u8 *vcr = priv->vcr;
	int fsr, ret;
	u32 addr_len;

	fsr = everspin_quiesce(chip, EMXXLX_ERASE_DIE_US);
	if (fsr < 0)
		return fsr;
	addr_len = fsr & EMXXLX_FSR_ADDR4 ? 4 : 3;
	chip->limits.addr_len = addr_len;

	ret = everspin_read_settings_twice(chip, vcr);
	if (ret)
		return ret;

	if (chip->keep_bootable) {
		addr_len = everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, vcr[EMXXLX_CR_ADDRESS]);
		chip->limits.dummy = emxxlx_dummy_cycles(chip->part->size, vcr[EMXXLX_CR_DUMMY]);
		vcr[EMXXLX_CR_DUMMY] = everspin_encode(SPI_MRAM_SET_DUMMY_CYCLES,
						       chip->limits.dummy, 0);
	} else {
		vcr[EMXXLX_CR_DUMMY] = U8_MAX;
		vcr[EMXXLX_CR_WRAP] = U8_MAX;
	}

	vcr[EMXXLX_CR_ADDRESS] = everspin_encode(SPI_MRAM_SET_ADDRESS_BYTES, addr_len, 0);
	vcr[EMXXLX_CR_IO_MODE] = everspin_normalise_io_mode(vcr[EMXXLX_CR_IO_MODE]);
	vcr[EMXXLX_CR_DRIVE] = everspin_normalise(SPI_MRAM_SET_DRIVE_STRENGTH,
						  vcr[EMXXLX_CR_DRIVE]);
	vcr[EMXXLX_CR_WRAP] = everspin_normalise(SPI_MRAM_SET_WRAP, vcr[EMXXLX_CR_WRAP]);
	vcr[EMXXLX_CR_XIP] = U8_MAX;
	if (!chip->shut_down)
		vcr[EMXXLX_CR_MISC] |= EMXXLX_MISC_NO_PAGES | EMXXLX_MISC_OTP_LOCK |
				       EMXXLX_MISC_ERASE_TO_1;

	return 0;
}

/*
 * After a JESD252 reset, register 0 still names the protocol that the chip was taken out of,
 * and a write to any register may put all in force (section 5.4). So it has to go first.
 */
static int everspin_sync_io_mode(struct spi_mram_chip *chip, unsigned int die)
{
	int ret;

	ret = everspin_read_die_cr(chip, die, false, EMXXLX_CR_IO_MODE);
	if (ret < 0)
		return ret;
	if (everspin_decode(SPI_MRAM_SET_PROTOCOL, ret) == chip->iface->proto.data)
		return 0;

	ret = everspin_write_die_cr(chip, die, false, EMXXLX_CR_IO_MODE,
				    everspin_io_mode(chip, chip->iface));
	if (ret)
		return ret;

	return everspin_set_addr_len(chip, everspin_addr_len(chip));
}

/* Until register 5 is right too, each write to a register may change the address length. */
static int everspin_sync_addr_mode(struct spi_mram_chip *chip, unsigned int die)
{
	struct everspin *priv = chip->priv;
	u8 wanted = priv->vcr[EMXXLX_CR_ADDRESS];
	int ret;

	ret = everspin_read_die_cr(chip, die, false, EMXXLX_CR_ADDRESS);
	if (ret < 0)
		return ret;
	if (ret == wanted)
		return 0;

	ret = everspin_write_die_cr(chip, die, false, EMXXLX_CR_ADDRESS, wanted);
	if (ret)
		return ret;

	return everspin_set_addr_len(chip, everspin_addr_len(chip));
}

/* Set the two registers that decide how the chip decodes the commands for the others. */
static int everspin_set_framing(struct spi_mram_chip *chip)
{
	unsigned int die;
	int ret;

	ret = everspin_set_addr_len(chip, everspin_addr_len(chip));
	if (ret)
		return ret;

	for (die = 0; die < spi_mram_nr_dies(chip); die++) {
		ret = everspin_sync_io_mode(chip, die);
		if (ret)
			return ret;
	}

	for (die = 0; die < spi_mram_nr_dies(chip); die++) {
		ret = everspin_sync_addr_mode(chip, die);
		if (ret)
			return ret;
	}

	return 0;
}

/* Table 17 allows no clock with too few dummy cycles, so no boot ROM relies on such a count. */
static void everspin_check_boot_dummy(struct spi_mram_chip *chip)
{
	struct spi_mram_limits *limits = &chip->limits;
	struct everspin *priv = chip->priv;

	if (!chip->keep_bootable || !limits->iface || limits->dummy == SPI_MRAM_ANY_DUMMY ||
	    everspin_fast_read_hz(chip, limits->iface, limits->dummy))
		return;

	dev_warn(chip->bus->dev, "the stored protocol cannot read with %d dummy cycles; using more\n",
		 limits->dummy);
	limits->dummy = SPI_MRAM_ANY_DUMMY;
	priv->vcr[EMXXLX_CR_DUMMY] = U8_MAX;
}

/*
 * A controller that sends its own write enable gets a write through to a chip that was reset,
 * and then has its stored address length. If that differs, use the four-byte opcodes.
 */
static int everspin_check_stored_addr_len(struct spi_mram_chip *chip)
{
	struct spi_mram_limits *limits = &chip->limits;
	int stored;

	limits->addr_len_unsure = false;
	if (spi_mram_bus_can(chip->bus, SPI_MEM_LONG_WRITES))
		return 0;

	stored = everspin_read_stored(chip, EMXXLX_CR_ADDRESS);
	if (stored < 0)
		return stored;

	limits->addr_len_unsure = stored == EVERSPIN_DIES_DIFFER ||
		everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, stored) != limits->addr_len;

	return 0;
}

/* The marker is set first, so that the closing check shows a reset amid the other registers. */
int everspin_apply_config(struct spi_mram_chip *chip)
{
	struct everspin *priv = chip->priv;
	int reg, ret;
	u8 misc;

	priv->check = EVERSPIN_CHECK_ALL;
	chip->limits.grade = emxxlx_revision(chip->part->size);

	misc = priv->vcr[EMXXLX_CR_MISC];
	chip->array.read_wrap = everspin_decode(SPI_MRAM_SET_WRAP, priv->vcr[EMXXLX_CR_WRAP]);
	chip->array.write_wrap = everspin_decode(SPI_MRAM_SET_PAGE_SIZE, misc);
	chip->array.erases_to_zero = !(misc & EMXXLX_MISC_ERASE_TO_1);

	ret = everspin_quiesce(chip, EMXXLX_ERASE_DIE_US);
	if (ret < 0)
		return ret;

	/* A chip in its power-on state has no marker, and no setting that a reset could undo. */
	if (chip->shut_down) {
		priv->check = EVERSPIN_CHECK_ID;
		return 0;
	}

	everspin_check_boot_dummy(chip);
	ret = everspin_set_framing(chip);
	if (ret)
		return ret;

	ret = everspin_set_cr(chip, false, EMXXLX_CR_INT_MASK, everspin_marker(chip));
	if (ret)
		return ret;

	for (reg = EMXXLX_CR_DUMMY; reg < EMXXLX_NR_VCRS; reg++) {
		if (reg == EMXXLX_CR_RESERVED)
			continue;

		ret = everspin_set_cr(chip, false, reg, priv->vcr[reg]);
		if (ret)
			return ret;
	}

	ret = everspin_clear_interrupts(chip, everspin_marker(chip));
	if (ret)
		return ret;

	ret = everspin_check_stored_addr_len(chip);
	if (ret)
		return ret;

	return everspin_check_reset(chip);
}
