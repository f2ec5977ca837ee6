// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: finding the chip, and switching its interface. */

#include <linux/delay.h>
#include <linux/string.h>

#include "everspin.h"

/* tSHSL3 */
#define EVERSPIN_RESET_NS	200

static bool everspin_is_family(const u8 *id)
{
	return id[0] == 0x6b && id[1] == 0xbb;
}

/* 9Fh is not decoded on two or four lanes, but other makers' chips answer it. */
static int everspin_read_id(struct spi_mram *mram, u8 *id)
{
	bool plain = mram->iface->proto.cmd == SPI_MRAM_1S;

	return spi_mram_control(mram, &everspin_controls[plain ? EVERSPIN_READ_ID :
							 EVERSPIN_READ_ID_MULTI],
				0, id, EVERSPIN_ID_LEN);
}

/* Talk in interface @index from now on, if wiring and controller allow it. */
static bool everspin_assume(struct spi_mram *mram, unsigned int index)
{
	struct spi_mram_limits limits = mram->limits;

	limits.max_lanes = U8_MAX;
	limits.max_dtr_lanes = U8_MAX;
	mram->iface = &everspin_protocols.ifaces[index];

	return spi_mram_iface_usable(&everspin_protocols, mram->iface, &limits);
}

/*
 * A chip in a wide interface reads a narrow command as something else, which
 * could be a write. So close its write latch first, widest interface first: to
 * a chip in a narrower one, those commands are too short to mean anything.
 */
static int everspin_disarm(struct spi_mram *mram)
{
	unsigned int i;
	int ret = 0;

	for (i = everspin_protocols.nr_ifaces - 1; !ret && i > 0; i--)
		if (everspin_assume(mram, i))
			ret = everspin_command(mram, EVERSPIN_WRITE_DISABLE);

	return ret;
}

/* Try plain SPI, which is likeliest, and then the rest from the widest down. */
static int everspin_search(struct spi_mram *mram)
{
	unsigned int count = everspin_protocols.nr_ifaces, i;
	u8 id[EVERSPIN_ID_LEN];
	int ret;

	for (i = count; i > 0; i--) {
		if (!everspin_assume(mram, i % count))
			continue;

		/* A controller may time out on a data strobe that never comes. */
		ret = everspin_read_id(mram, id);
		if (ret && i == count)
			return ret;
		if (ret)
			continue;

		if (everspin_is_family(id) || i == count)
			memcpy(mram->id, id, sizeof(id));
		if (everspin_is_family(id))
			return 0;
	}

	return -ENODEV;
}

int everspin_find(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int ret;

	chip->die = EVERSPIN_DIE_UNKNOWN;

	if (mram->iface && everspin_wait_ready(mram, EVERSPIN_BULK_ERASE_US) >= 0 &&
	    !everspin_read_id(mram, mram->id) && everspin_is_family(mram->id))
		return 0;

	ret = everspin_disarm(mram) ?: everspin_search(mram);
	if (ret != -ENODEV)
		return ret;

	/* A busy chip does not give its ID. */
	fsleep(EVERSPIN_BULK_ERASE_US);

	return everspin_disarm(mram) ?: everspin_search(mram);
}

/* Take the dummy count and wrap as they are, since the boot ROM relies on them. */
static int everspin_keep_read_settings(struct spi_mram *mram)
{
	int dummy = everspin_read_vcr(mram, EVERSPIN_CR_DUMMY);
	int wrap = everspin_read_vcr(mram, EVERSPIN_CR_WRAP);

	if (dummy < 0 || wrap < 0)
		return min(dummy, wrap);

	mram->limits.dummy = dummy && dummy <= SPI_MRAM_MAX_DUMMY ? dummy : EVERSPIN_DUMMY_DEFAULT;
	mram->wrap = 0;
	if (wrap >= EVERSPIN_WRAP_16 && wrap <= EVERSPIN_WRAP_64)
		mram->wrap = 16 << (wrap - EVERSPIN_WRAP_16);

	return 0;
}

int everspin_setup(struct spi_mram *mram)
{
	const u8 misc = EVERSPIN_MISC_NO_PAGES | EVERSPIN_MISC_ERASE_TO_1;
	unsigned int die = spi_mram_dies(mram);
	int fsr = 0, ret;

	while (die--) {
		fsr = everspin_select_die(mram, die) ?:
		      everspin_wait_ready(mram, EVERSPIN_BULK_ERASE_US);
		if (fsr < 0)
			return fsr;

		ret = everspin_command(mram, EVERSPIN_CLEAR_FSR) ?:
		      everspin_command(mram, EVERSPIN_WRITE_DISABLE);
		if (ret)
			return ret;
	}
	mram->limits.addr_len = fsr & EVERSPIN_FSR_ADDR4 ? 4 : 3;

	ret = everspin_update_vcr(mram, EVERSPIN_CR_XIP, U8_MAX, EVERSPIN_XIP_OFF) ?:
	      everspin_update_vcr(mram, EVERSPIN_CR_MISC, misc, misc);
	if (ret)
		return ret;

	if (mram->keep_bootable)
		return everspin_keep_read_settings(mram);

	return everspin_update_vcr(mram, EVERSPIN_CR_WRAP, U8_MAX, EVERSPIN_WRAP_OFF);
}

int everspin_set_mode(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	u8 id[EVERSPIN_ID_LEN];
	int ret;

	if (mode->read.dummy && mram->limits.dummy == SPI_MRAM_ANY_DUMMY) {
		ret = everspin_update_vcr(mram, EVERSPIN_CR_DUMMY, U8_MAX, mode->read.dummy);
		if (ret)
			return ret;
	}

	if (mram->iface == mode->iface)
		return 0;

	ret = everspin_send_vcr(mram, EVERSPIN_CR_IO_MODE, mode->iface->id);
	if (ret)
		return ret;
	mram->iface = mode->iface;

	/* A quad-only part stays in plain SPI when asked for eight lanes. */
	ret = everspin_read_id(mram, id);
	if (ret)
		return ret;
	if (memcmp(id, mram->part->id, sizeof(id)))
		return -EPROTO;

	return everspin_command_all_dies(mram, EVERSPIN_WRITE_DISABLE);
}

/* Reloads all volatile settings from the non-volatile ones (section 18.1). */
int everspin_reset(struct spi_mram *mram)
{
	int ret;

	ret = everspin_command(mram, EVERSPIN_RESET_ENABLE) ?:
	      everspin_command(mram, EVERSPIN_RESET);
	ndelay(EVERSPIN_RESET_NS);
	mram->iface = NULL;

	return ret;
}
