// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: choosing the volatile settings, and giving them to each die. */

#include <linux/string.h>

#include "everspin.h"

/* What a boot ROM's reads depend on */
#define EVERSPIN_READ_SETTINGS	(BIT(EVERSPIN_CR_IO_MODE) | BIT(EVERSPIN_CR_DUMMY) | \
				 BIT(EVERSPIN_CR_ADDRESS) | BIT(EVERSPIN_CR_WRAP))

/* Read what is in force in die 0, or with keep_bootable what it comes up with for reads. */
static int everspin_read_settings(struct spi_mram *mram, u8 *vcr)
{
	bool stored;
	int reg, ret;

	for (reg = 0; reg < EVERSPIN_NR_VCRS; reg++) {
		stored = mram->keep_bootable && EVERSPIN_READ_SETTINGS & BIT(reg);
		ret = everspin_read_cr(mram, stored, reg);
		if (ret < 0)
			return ret;
		vcr[reg] = ret | everspin_reserved_bits(reg);
	}

	return 0;
}

/* There is no marker yet, so a reset shows only in answers that change. */
static int everspin_read_settings_twice(struct spi_mram *mram, u8 *vcr)
{
	u8 again[EVERSPIN_NR_VCRS];
	int ret;

	ret = everspin_read_settings(mram, vcr);
	if (ret)
		return ret;

	ret = everspin_read_settings(mram, again);
	if (ret)
		return ret;
	if (memcmp(vcr, again, sizeof(again)))
		return -EPROTO;

	ret = everspin_check_id(mram);
	if (ret)
		return ret;

	return everspin_check_addr_len(mram);
}

/* Keep the board's electrical settings, and with keep_bootable those of reads. */
int everspin_adopt(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	u8 *vcr = chip->vcr;
	int fsr, ret;
	u32 addr_len;

	fsr = everspin_settle(mram, EVERSPIN_BULK_ERASE_US);
	if (fsr < 0)
		return fsr;
	addr_len = fsr & EVERSPIN_FSR_ADDR4 ? 4 : 3;
	mram->limits.addr_len = addr_len;

	ret = everspin_read_settings_twice(mram, vcr);
	if (ret)
		return ret;

	if (mram->keep_bootable) {
		addr_len = everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, vcr[EVERSPIN_CR_ADDRESS]);
		mram->limits.dummy = everspin_dummy_cycles(mram, vcr[EVERSPIN_CR_DUMMY]);
		vcr[EVERSPIN_CR_DUMMY] = everspin_listed(SPI_MRAM_SET_DUMMY_CYCLES,
							 mram->limits.dummy);
	} else {
		vcr[EVERSPIN_CR_DUMMY] = U8_MAX;
		vcr[EVERSPIN_CR_WRAP] = U8_MAX;
	}

	vcr[EVERSPIN_CR_ADDRESS] = everspin_listed(SPI_MRAM_SET_ADDRESS_BYTES, addr_len);
	vcr[EVERSPIN_CR_IO_MODE] = everspin_listed_io_mode(vcr[EVERSPIN_CR_IO_MODE]);
	vcr[EVERSPIN_CR_DRIVE] = everspin_normalise(SPI_MRAM_SET_DRIVE_STRENGTH,
						    vcr[EVERSPIN_CR_DRIVE]);
	vcr[EVERSPIN_CR_WRAP] = everspin_normalise(SPI_MRAM_SET_WRAP, vcr[EVERSPIN_CR_WRAP]);
	vcr[EVERSPIN_CR_XIP] = U8_MAX;
	vcr[EVERSPIN_CR_MISC] |= EVERSPIN_MISC_NO_PAGES | EVERSPIN_MISC_OTP_LOCK |
				 EVERSPIN_MISC_ERASE_TO_1;

	return 0;
}

/* By command, since a register cannot be addressed until the length is known. */
static int everspin_set_addr_len(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	u8 len = everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, chip->vcr[EVERSPIN_CR_ADDRESS]);
	int ret;

	mram->limits.addr_len = len;
	ret = everspin_command_all_dies(mram, len == 4 ? EVERSPIN_ENTER_ADDR4 :
							 EVERSPIN_EXIT_ADDR4);
	if (ret)
		return ret;

	return everspin_check_addr_len(mram);
}

/*
 * After a JESD252 reset, register 0 still names the protocol that the chip was taken out of,
 * and a write to any register may put all in force (section 5.4). So it has to go first.
 */
static int everspin_align_io_mode(struct spi_mram *mram, unsigned int die)
{
	int ret;

	ret = everspin_read_die_cr(mram, die, false, EVERSPIN_CR_IO_MODE);
	if (ret < 0)
		return ret;
	if (everspin_decode(SPI_MRAM_SET_PROTOCOL, ret) == mram->iface->proto.data)
		return 0;

	ret = everspin_write_die_cr(mram, die, false, EVERSPIN_CR_IO_MODE,
				    everspin_io_mode(mram, mram->iface));
	if (ret)
		return ret;

	return everspin_set_addr_len(mram);
}

/* Until register 5 is right too, each write to a register may change the address length. */
static int everspin_align_addr_mode(struct spi_mram *mram, unsigned int die)
{
	struct everspin *chip = mram->priv;
	u8 wanted = chip->vcr[EVERSPIN_CR_ADDRESS];
	int ret;

	ret = everspin_read_die_cr(mram, die, false, EVERSPIN_CR_ADDRESS);
	if (ret < 0 || ret == wanted)
		return min(ret, 0);

	ret = everspin_write_die_cr(mram, die, false, EVERSPIN_CR_ADDRESS, wanted);
	if (ret)
		return ret;

	return everspin_set_addr_len(mram);
}

static int everspin_set_framing(struct spi_mram *mram)
{
	unsigned int die;
	int ret;

	ret = everspin_set_addr_len(mram);
	for (die = 0; !ret && die < spi_mram_dies(mram); die++)
		ret = everspin_align_io_mode(mram, die);
	for (die = 0; !ret && die < spi_mram_dies(mram); die++)
		ret = everspin_align_addr_mode(mram, die);

	return ret;
}

/* Table 17 allows no clock with too few dummy cycles, so no boot ROM relies on such a count. */
static void everspin_check_boot_dummy(struct spi_mram *mram)
{
	struct spi_mram_limits *limits = &mram->limits;
	struct everspin *chip = mram->priv;

	if (!mram->keep_bootable || !limits->iface || limits->dummy == SPI_MRAM_ANY_DUMMY ||
	    everspin_fast_read_hz(mram, limits->iface, limits->dummy))
		return;

	dev_warn(mram->dev, "the stored protocol cannot read with %d dummy cycles; using more\n",
		 limits->dummy);
	limits->dummy = SPI_MRAM_ANY_DUMMY;
	chip->vcr[EVERSPIN_CR_DUMMY] = U8_MAX;
}

/* A controller that sends its own write enable gets a write through to a chip that was reset. */
static int everspin_check_stored_addr_len(struct spi_mram *mram)
{
	struct spi_mram_limits *limits = &mram->limits;
	int stored;

	limits->addr_len_unsure = false;
	if (spi_mram_bus_can(&mram->bus, SPI_MEM_LONG_WRITES))
		return 0;

	stored = everspin_read_stored(mram, EVERSPIN_CR_ADDRESS);
	if (stored < 0)
		return stored;

	limits->addr_len_unsure = stored == EVERSPIN_DIES_DIFFER ||
		everspin_decode(SPI_MRAM_SET_ADDRESS_BYTES, stored) != limits->addr_len;

	return 0;
}

/* The marker is set before the other registers, so that it vouches for them. */
int everspin_setup(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int reg, ret;
	u8 misc;

	chip->ping = EVERSPIN_PING_ALL;
	mram->limits.grade = everspin_revision(mram);
	everspin_check_boot_dummy(mram);

	misc = chip->vcr[EVERSPIN_CR_MISC];
	mram->read_wrap = everspin_decode(SPI_MRAM_SET_WRAP, chip->vcr[EVERSPIN_CR_WRAP]);
	mram->write_wrap = everspin_decode(SPI_MRAM_SET_PAGE_SIZE, misc);
	mram->erases_to_zero = !(misc & EVERSPIN_MISC_ERASE_TO_1);

	ret = everspin_settle(mram, EVERSPIN_BULK_ERASE_US);
	if (ret < 0)
		return ret;

	ret = everspin_set_framing(mram);
	if (ret)
		return ret;

	ret = everspin_set_cr(mram, false, EVERSPIN_CR_INT_MASK, everspin_marker(mram));
	for (reg = EVERSPIN_CR_DUMMY; !ret && reg < EVERSPIN_NR_VCRS; reg++)
		if (reg != EVERSPIN_CR_RESERVED)
			ret = everspin_set_cr(mram, false, reg, chip->vcr[reg]);
	if (ret)
		return ret;

	ret = everspin_clear_interrupts(mram, everspin_marker(mram));
	if (ret)
		return ret;

	ret = everspin_check_stored_addr_len(mram);
	if (ret)
		return ret;

	return everspin_ping(mram);
}
