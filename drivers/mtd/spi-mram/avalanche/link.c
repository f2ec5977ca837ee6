// SPDX-License-Identifier: GPL-2.0
/*
 * Avalanche ASxxxx204: finding the chip, switching its interface, and sleep.
 * By default it writes without a write enable, so no command here may spell a
 * write, or carry data, to a chip that is in another state than was thought.
 */

#include <linux/delay.h>

#include "avalanche.h"

/* tSRST, and tEDPD or tENTHIB */
#define AVALANCHE_RESET_US	50
#define AVALANCHE_SLEEP_US	3

#define AVALANCHE_GEN3_INTERFACE	0x2

/* Any chip select of 50 ns ends either sleep state, in any interface. */
static int avalanche_wake(struct spi_mram *mram)
{
	int ret = avalanche_command(mram, AVALANCHE_WAKE);

	fsleep(AVALANCHE_WAKE_US);

	return ret;
}

/*
 * Return the first byte of an address for a chip in XIP, which does nothing as an opcode.
 * Some controllers skip 00h. A read without data is as harmless, and on several lanes 08h
 * is no command, and looks like 00h to a chip that listens on fewer.
 */
static u8 avalanche_idle_opcode(struct spi_mram *mram)
{
	if (spi_mram_bus_can(&mram->bus, SPI_MEM_OPCODE_ZERO))
		return 0x00;

	return mram->iface->proto.cmd == SPI_MRAM_1S ? 0x03 : 0x08;
}

/* Send @len bytes, the last of them on @last_lanes, if the controller can. */
static int avalanche_send_raw(struct spi_mram *mram, u8 last_lanes, u8 last, unsigned int len)
{
	struct spi_mram_cmd cmd = {
		.opcode = len == 1 ? last : avalanche_idle_opcode(mram),
		.proto = mram->iface->proto,
		.addr_len = len > 2 ? len - 2 : 0,
		.dir = len == 1 ? SPI_MEM_NO_DATA : SPI_MEM_DATA_OUT,
		.hz = mram->bus.slow_hz,
	};

	cmd.proto.data = last_lanes;
	if (!spi_mram_bus_supports(&mram->bus, &cmd, 0))
		return 0;

	return spi_mram_bus_exec_small(&mram->bus, &cmd, 0, &last, len > 1);
}

/*
 * In XIP a transaction is an address, a mode byte, and data, which may be a
 * write. So send a low address and mode FFh, and stop there, for each length that
 * they can have: the shortest first, which is cut short for all the others. Out
 * of XIP, these are a command that does nothing, and a read with no address.
 */
static int avalanche_leave_xip(struct spi_mram *mram)
{
	u8 lanes = mram->iface->proto.data;
	int ret;

	ret = avalanche_send_raw(mram, lanes, 0x03, 1) ?: avalanche_send_raw(mram, lanes, 0x0f, 2);

	/* The mode byte of 1-1-4 and 1-1-2 may be on the data's lanes. */
	if (!ret && lanes == SPI_MRAM_1S)
		ret = avalanche_send_raw(mram, SPI_MRAM_4S, 0xff, 4) ?:
		      avalanche_send_raw(mram, SPI_MRAM_2S, 0xff, 4);

	return ret ?: avalanche_send_raw(mram, lanes, 0xff, 4);
}

/* Bring the chip to plain SPI, from the widest interface down, and read its ID. */
static int avalanche_find(struct spi_mram *mram)
{
	unsigned int i = avalanche_protocols.nr_ifaces;
	struct avalanche *chip = mram->priv;
	bool awake = false;
	int ret;

	chip->latch_open = false;
	ret = spi_mram_bus_set_clock(&mram->bus, SPI_MRAM_SLOW_HZ);
	while (!ret && i--) {
		mram->iface = &avalanche_protocols.ifaces[i];
		if (i && !spi_mram_can_reach(mram, mram->iface))
			continue;

		ret = (awake ? 0 : avalanche_wake(mram)) ?: avalanche_leave_xip(mram) ?:
		      avalanche_command(mram, AVALANCHE_ENTER_SPI);
		awake = true;
	}

	ret = ret ?: avalanche_load(mram, AVALANCHE_READ_ID, 0, mram->id, AVALANCHE_ID_LEN);

	return ret ?: mram->id[0] == AVALANCHE_MANUFACTURER ? 0 : -ENODEV;
}

static const char *avalanche_refuse(const u8 *id)
{
	if (id[1] >> 4 == AVALANCHE_GEN3_INTERFACE)
		return "this is an Avalanche Gen3 part, a different family that is not supported";

	return avalanche_grade(id).mhz ? NULL : "unknown speed grade; check the part number";
}

/* Some controllers take an opcode's lanes from its data phase, even if it has none. */
static int avalanche_check_lone_opcodes(struct spi_mram *mram)
{
	int ret, answer;

	ret = avalanche_set_latch(mram, true);
	if (ret)
		return ret;

	answer = avalanche_ping(mram);
	ret = avalanche_set_latch(mram, false);

	return answer ?: ret;
}

/* Switch the chip to an interface, and check that it answers there. */
int avalanche_set_iface(struct spi_mram *mram, const struct spi_mram_iface *iface)
{
	const struct spi_mram_control enter = { iface->id };
	struct avalanche *chip = mram->priv;
	int ret;

	if (mram->iface == iface)
		return 0;

	/* Whether the latch outlasts the switch is not stated: look before, and open it after. */
	if (chip->latch_open) {
		ret = avalanche_ping(mram);
		if (ret)
			return ret;
	}

	ret = spi_mram_control(mram, &enter, 0, NULL, 0);
	if (ret)
		return ret;
	mram->iface = iface;

	ret = avalanche_check_id(mram);
	if (ret || !chip->latch_open)
		return ret;

	return avalanche_set_latch(mram, true);
}

static int avalanche_set_mode(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	struct avalanche *chip = mram->priv;
	int ret;

	/* Only the user changes the latency, and the mode was chosen for it. */
	if (mode->read.dummy != mram->limits.dummy)
		return -EPROTO;

	/* The mode is not proven yet, and a garbled command must not find the latch open. */
	ret = avalanche_watch(mram, false);
	if (ret)
		return ret;
	chip->long_writes_checked = false;

	ret = avalanche_set_iface(mram, mode->iface);
	if (ret || mode->iface->proto.cmd == SPI_MRAM_1S || spi_mram_bus_is_known(&mram->bus))
		return ret;

	return avalanche_check_lone_opcodes(mram);
}

/* The augmented array needs this clock below a latency of 8, which can be set at any time. */
static u32 avalanche_safe_hz(struct spi_mram *mram)
{
	return SPI_MRAM_SLOW_HZ;
}

/* Whether a reset ends DPI and QPI is not stated, so end them first. */
static int avalanche_reset(struct spi_mram *mram)
{
	struct avalanche *chip = mram->priv;
	int ret;

	chip->latch_open = false;
	ret = avalanche_set_iface(mram, avalanche_protocols.ifaces) ?:
	      avalanche_command(mram, AVALANCHE_RESET_ENABLE) ?:
	      avalanche_command(mram, AVALANCHE_RESET);
	fsleep(AVALANCHE_RESET_US);

	return ret;
}

static int avalanche_sleep(struct spi_mram *mram, bool system)
{
	int ret = avalanche_command(mram, system ? AVALANCHE_HIBERNATE : AVALANCHE_POWER_DOWN);

	udelay(AVALANCHE_SLEEP_US);

	return ret;
}

const struct spi_mram_link_ops avalanche_link_ops = {
	.safe_hz = avalanche_safe_hz,
	.find = avalanche_find,
	.refuse = avalanche_refuse,
	.adopt = avalanche_adopt,
	.setup = avalanche_setup,
	.set_mode = avalanche_set_mode,
	.ping = avalanche_ping,
	.watch = avalanche_watch,
	.reset = avalanche_reset,
	.sleep = avalanche_sleep,
	.wake = avalanche_wake,
	.slow_setting = avalanche_slow_setting,
};
