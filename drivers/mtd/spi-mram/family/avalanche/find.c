// SPDX-License-Identifier: GPL-2.0
/*
 * Avalanche ASxxxx204: finding a chip in whatever state it was left. By default it writes
 * without a write enable, so no command here may spell a write, or carry data, to a chip that
 * is in another state than was thought.
 */

#include "avalanche.h"

/*
 * Return the first byte of an address for a chip in XIP, which does nothing as an opcode.
 * Some controllers skip 00h. A read without data is as harmless, and on several lanes 08h
 * is no command, and looks like 00h to a chip that listens on fewer.
 */
static u8 avalanche_idle_opcode(struct spi_mram_chip *chip)
{
	if (spi_mram_bus_can(chip->bus, SPI_MEM_OPCODE_ZERO))
		return 0x00;

	return chip->iface->proto.cmd == SPI_MRAM_1S ? 0x03 : 0x08;
}

/* Send @len bytes, the last of them on @last_lanes, if the controller can. */
static int avalanche_send_raw(struct spi_mram_chip *chip, u8 last_lanes, u8 last, unsigned int len)
{
	struct spi_mram_cmd cmd = {
		.opcode = len == 1 ? last : avalanche_idle_opcode(chip),
		.proto = chip->iface->proto,
		.addr_len = len > 2 ? len - 2 : 0,
		.dir = len == 1 ? SPI_MEM_NO_DATA : SPI_MEM_DATA_OUT,
		.hz = chip->bus->slow_hz,
	};

	cmd.proto.data = last_lanes;
	if (!spi_mram_bus_supports(chip->bus, &cmd, 0))
		return 0;

	return spi_mram_bus_exec_small(chip->bus, &cmd, 0, &last, len > 1);
}

/*
 * In XIP a transaction is an address, a mode byte, and data, which may be a
 * write. So send a low address and mode FFh, and stop there, for each length that
 * they can have: the shortest first, which is cut short for all the others. Out
 * of XIP, these are a command that does nothing, and a read with no address.
 */
static int avalanche_leave_xip(struct spi_mram_chip *chip)
{
	u8 lanes = chip->iface->proto.data;
	int ret;

	ret = avalanche_send_raw(chip, lanes, 0x03, 1);
	if (ret)
		return ret;

	ret = avalanche_send_raw(chip, lanes, 0x0f, 2);
	if (ret)
		return ret;

	/* The mode byte of 1-1-4 and 1-1-2 may be on the data's lanes. */
	if (lanes == SPI_MRAM_1S) {
		ret = avalanche_send_raw(chip, SPI_MRAM_4S, 0xff, 4);
		if (ret)
			return ret;

		ret = avalanche_send_raw(chip, SPI_MRAM_2S, 0xff, 4);
		if (ret)
			return ret;
	}

	return avalanche_send_raw(chip, lanes, 0xff, 4);
}

/* Bring the chip to plain SPI, from the widest interface down, and read its ID. */
int avalanche_find(struct spi_mram_chip *chip, u8 *id)
{
	unsigned int i = avalanche_protocols.nr_ifaces;
	struct avalanche *priv = chip->priv;
	bool awake = false;
	int ret;

	priv->latch_open = false;
	while (i--) {
		chip->iface = &avalanche_protocols.ifaces[i];
		if (i && !spi_mram_can_reach(chip, chip->iface))
			continue;

		if (!awake) {
			ret = avalanche_wake(chip);
			if (ret)
				return ret;
			awake = true;
		}

		ret = avalanche_leave_xip(chip);
		if (ret)
			return ret;

		ret = avalanche_command(chip, AVALANCHE_ENTER_SPI);
		if (ret)
			return ret;
	}

	ret = avalanche_load(chip, AVALANCHE_READ_ID, 0, id, AVALANCHE_ID_LEN);
	if (ret)
		return ret;
	if (id[0] != AVALANCHE_MANUFACTURER)
		return -ENODEV;

	return 0;
}
