// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: finding a chip in whatever state it was left. */

#include <linux/delay.h>
#include <linux/string.h>

#include "everspin.h"

/* tRDP */
#define EVERSPIN_WAKE_US	350

static bool everspin_is_family(const u8 *id)
{
	return id[0] == 0x6b && id[1] == 0xbb;
}

/* 9Fh is not decoded on two or four lanes, but other makers' chips answer it. */
int everspin_read_id(struct spi_mram *mram, u8 *id)
{
	bool plain = mram->iface->proto.cmd == SPI_MRAM_1S;

	return spi_mram_control(mram, &everspin_controls[plain ? EVERSPIN_READ_ID :
							 EVERSPIN_READ_ID_MULTI],
				0, id, EVERSPIN_ID_LEN);
}

int everspin_wake(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int ret;

	ret = everspin_command(mram, EVERSPIN_WAKE);
	fsleep(EVERSPIN_WAKE_US);
	if (!ret)
		chip->asleep = false;

	return ret;
}

/* Talk in interface @index from now on, if wiring and controller allow it. */
static bool everspin_assume(struct spi_mram *mram, unsigned int index)
{
	mram->iface = &everspin_protocols.ifaces[index];

	return spi_mram_can_reach(mram, mram->iface);
}

/*
 * In XIP a transaction starts with an address, and a 1 after it ends XIP
 * (section 12). Send all ones, for each length that the address can take at
 * either rate; the shortest first, so as to stop before the chip drives data.
 */
static int everspin_leave_xip(struct spi_mram *mram)
{
	static const struct spi_mram_control ones = { EVERSPIN_OP_NONE, SPI_MEM_DATA_OUT };
	u8 data[] = { 0xff, 0xff, 0xff, 0xff };
	unsigned int len;
	int ret = 0;

	if (mram->iface->proto.data & SPI_MRAM_DTR)
		return 0;

	for (len = 1; !ret && len <= sizeof(data); len++)
		ret = spi_mram_control(mram, &ones, 0, data, len);

	return ret;
}

/*
 * Make the chip listen. One in a wide interface reads a narrow command as
 * something else, which could be a write. So go from the widest down, and close
 * the write latch at each step; narrower chips make nothing of those commands.
 */
static int everspin_rouse(struct spi_mram *mram)
{
	unsigned int i = everspin_protocols.nr_ifaces;
	int ret;

	while (i--) {
		if (!everspin_assume(mram, i))
			continue;

		ret = everspin_leave_xip(mram);
		if (ret)
			return ret;

		/* Nothing is narrower than plain SPI, and to a wider chip its 04h spells a read. */
		ret = everspin_wake(mram);
		if (!ret && i)
			ret = everspin_command(mram, EVERSPIN_WRITE_DISABLE);
		if (ret)
			return ret;
	}

	return 0;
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

/**
 * everspin_escape() - get the chip out of an interface that the controller garbles
 * @mram: the device, whose write latches are still open from entering that interface
 *
 * Each of these commands needs something else of the controller, and is too short to
 * mean anything to a chip that is back in plain SPI. So their results do not matter.
 */
void everspin_escape(struct spi_mram *mram)
{
	struct spi_mram_cmd cmd = everspin_cmd(mram, EVERSPIN_WRITE_VCR);
	struct everspin *chip = mram->priv;
	u8 plain = everspin_protocols.ifaces->id;

	/* A byte at single rate holds through both edges: to the chip, it is a pair. */
	if (cmd.proto.cmd == SPI_MRAM_8D) {
		struct spi_mram_cmd single = cmd;

		single.proto = (struct spi_mram_proto)SPI_MRAM_PROTO(8S, 8S, 8S);
		single.addr_len /= 2;
		spi_mram_bus_exec_small(&mram->bus, &single, EVERSPIN_CR_IO_MODE, &plain, 1);
	}
	spi_mram_bus_exec_small(&mram->bus, &cmd, EVERSPIN_CR_IO_MODE, &plain, 1);
	everspin_reset(mram);

	mram->iface = everspin_protocols.ifaces;
	chip->vcr[EVERSPIN_CR_IO_MODE] |= plain & ~EVERSPIN_IO_MODE_STROBE;
}

static bool everspin_is_where_it_was(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;

	if (!mram->iface || (chip->asleep && everspin_wake(mram)))
		return false;

	return everspin_wait_ready(mram, EVERSPIN_BULK_ERASE_US) >= 0 &&
	       !everspin_read_id(mram, mram->id) && everspin_is_family(mram->id);
}

static int everspin_find_one_die(struct spi_mram *mram)
{
	int ret;

	if (everspin_is_where_it_was(mram))
		return 0;

	ret = everspin_rouse(mram) ?: everspin_search(mram);
	if (ret == -ENODEV) {
		/* A busy chip does not give its ID. */
		fsleep(EVERSPIN_BULK_ERASE_US);
		ret = everspin_rouse(mram) ?: everspin_search(mram);
	}

	return ret;
}

/* The part may not have been identified yet. */
static unsigned int everspin_dies_by_id(const u8 *id)
{
	if (id[2] == 0x19)
		return 4;

	return id[2] == 0x18 ? 2 : 1;
}

/* Return -ENODEV unless all dies answer in the interface that one of them was found in. */
static int everspin_check_all_dies(struct spi_mram *mram)
{
	unsigned int die = everspin_dies_by_id(mram->id);
	u8 id[EVERSPIN_ID_LEN];
	int ret;

	if (die == 1)
		return 0;

	while (die--) {
		ret = everspin_ask_for_die(mram, die);
		if (ret)
			return ret;

		ret = everspin_wait_ready(mram, EVERSPIN_BULK_ERASE_US);
		if (ret < 0)
			return ret == -ETIMEDOUT ? -ENODEV : ret;

		ret = everspin_read_id(mram, id);
		if (ret)
			return ret;
		if (memcmp(id, mram->id, sizeof(id)))
			return -ENODEV;
	}

	return 0;
}

/* Send a die to plain SPI if it is in the present interface, without asking it anything. */
static int everspin_send_die_to_spi(struct spi_mram *mram, unsigned int die)
{
	u8 plain = everspin_protocols.ifaces->id;
	int ret;

	ret = everspin_ask_for_die(mram, die);
	if (ret)
		return ret;

	ret = everspin_command(mram, EVERSPIN_EXIT_ADDR4);
	if (ret)
		return ret;
	mram->limits.addr_len = 3;

	ret = everspin_command(mram, EVERSPIN_WRITE_ENABLE);
	if (ret)
		return ret;

	return spi_mram_control(mram, &everspin_controls[EVERSPIN_WRITE_VCR], EVERSPIN_CR_IO_MODE,
				&plain, 1);
}

/*
 * Soldering can leave the dies set to different protocols. Bring all to plain SPI, from the
 * widest down: to a narrower die, these commands are cut short or spell no opcode.
 */
static int everspin_gather_dies(struct spi_mram *mram)
{
	unsigned int dies = everspin_dies_by_id(mram->id), die;
	unsigned int i = everspin_protocols.nr_ifaces;
	int ret;

	ret = everspin_rouse(mram);
	while (!ret && --i)
		for (die = 0; !ret && die < dies && everspin_assume(mram, i); die++)
			ret = everspin_send_die_to_spi(mram, die);
	if (ret)
		return ret;

	mram->iface = everspin_protocols.ifaces;
	ret = everspin_check_all_dies(mram);
	if (ret == -ENODEV)
		dev_warn_ratelimited(mram->dev, "not all dies answer; one may be set to a protocol that needs more lanes\n");

	return ret;
}

int everspin_find(struct spi_mram *mram)
{
	struct everspin *chip = mram->priv;
	int ret;

	chip->die = EVERSPIN_DIE_UNKNOWN;
	ret = everspin_find_one_die(mram);
	if (!ret) {
		ret = everspin_check_all_dies(mram);
		if (ret == -ENODEV)
			ret = everspin_gather_dies(mram);
	}
	if (ret)
		mram->iface = NULL;

	return ret;
}
