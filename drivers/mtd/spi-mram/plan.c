// SPDX-License-Identifier: GPL-2.0
/* Which mode the evidence allows, and what holds a faster one back. Nothing here uses the bus. */

#include <linux/spi/spi-mem-compat.h>

#include "core.h"

/* The trusted mode's clock, at which both families read without dummy cycles */
#define SPI_MRAM_PLAIN_HZ	(50 * HZ_PER_MHZ)

/* Return the longest read that is taken to be one transaction, or 0 for any. */
static u32 spi_mram_whole_read(struct spi_mram *mram)
{
	if (mram->bus.quirks.whole_read)
		return mram->bus.quirks.whole_read;

	return mram->proof.long_reads == SPI_MRAM_READS_WHOLE ? 0 : SPI_MEM_WORD_SIZE;
}

/* Return whether reads are being kept to a word, for fear that the controller cuts them up. */
bool spi_mram_reads_are_cut(struct spi_mram *mram)
{
	struct spi_mram_frame frame;

	if (mram->bus.quirks.whole_read || mram->proof.long_reads == SPI_MRAM_READS_WHOLE)
		return false;

	frame = spi_mram_bus_frame(&mram->bus, &mram->mode.read, SPI_MRAM_SAMPLE_LEN, 0);

	return frame.whole;
}

/* Take over how far the controller is trusted. */
void spi_mram_apply_quirks(struct spi_mram *mram)
{
	const struct spi_mem_quirks *quirks = &mram->bus.quirks;
	struct spi_mram_limits *limits = &mram->limits;

	limits->barred_abilities = SPI_MEM_ALL_ABILITIES & ~quirks->can;
	limits->whole_read = spi_mram_whole_read(mram);
	mram->bus.whole_read = limits->whole_read;
	if (quirks->lacks & SPI_MEM_ALL_LANES)
		limits->barred_writes = SPI_MRAM_ANY_LANES;

	/* A chip that has to stay in a wide interface has answered there, and leaves no choice. */
	if (mram->keep_bootable && limits->iface && limits->iface->proto.cmd != SPI_MRAM_1S) {
		limits->barred_abilities &= quirks->lacks | SPI_MEM_MODE_BYTE | SPI_MEM_LONG_WRITES;
		limits->barred_abilities &= ~SPI_MEM_REPEATED_OPCODE;
	}
}

/* Start from what the board allows, with nothing ruled out. */
void spi_mram_init_limits(struct spi_mram *mram)
{
	mram->limits = (struct spi_mram_limits) {
		.size = (mram->part ?: mram->family->parts)->size,
		.addr_len = 3,
		.max_hz = mram->bus.clock.board_hz,
		.fixed_hz = mram->bus.fixed_hz,
		.per_cmd_clock = spi_mem_has_per_op_freq(mram->bus.mem),
		/* WP# and IO2 are one pin, and it is WP# for sure only in plain SPI. */
		.max_lanes = mram->pins.wp ? 2 : 8,
		.barred_ifaces = mram->pins.wp ? ~1U : 0,
		.max_dtr_lanes = 8,
		.dummy = SPI_MRAM_ANY_DUMMY,
		.supports = spi_mram_bus_supports,
		.bus = &mram->bus,
	};
	spi_mram_apply_quirks(mram);
}

static int spi_mram_best(struct spi_mram *mram, const struct spi_mram_limits *limits,
			 struct spi_mram_mode *mode)
{
	return spi_mram_choose_mode(mram->family->protocols, limits, mode);
}

/**
 * spi_mram_plain_mode() - find the mode that all others are compared with
 * @mram: the device
 * @mode: receives one lane at a modest clock, or the protocol that the chip has to stay in
 *
 * Return: 0, or -EOPNOTSUPP if the limits allow no such mode.
 */
int spi_mram_plain_mode(struct spi_mram *mram, struct spi_mram_mode *mode)
{
	struct spi_mram_limits plain = mram->limits;

	if (!mram->keep_bootable)
		plain.iface = mram->family->protocols->ifaces;
	plain.barred_reads = SPI_MRAM_ANY_LANES;
	plain.barred_writes = SPI_MRAM_ANY_LANES;
	plain.max_lanes = max_t(u8, plain.max_lanes, 1);
	if (!plain.fixed_hz)
		plain.max_hz = min_t(u32, plain.max_hz, SPI_MRAM_PLAIN_HZ);

	return spi_mram_best(mram, &plain, mode);
}

/* A part without the upper lanes ignores writes that use them. Only an answer there shows them. */
static bool spi_mram_lanes_can_be_shown(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	unsigned int lanes = spi_mram_mode_lanes(mode);

	return lanes <= max(mram->family->sure_lanes, mram->proof.lanes) ||
	       lanes == spi_mram_lanes(mode->read.proto.data);
}

/* A controller that does not send the lanes of an interface cannot get the chip out of it. */
static bool spi_mram_needs_lanes_proof(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	return spi_mram_lanes(mode->iface->proto.cmd) > max(mram->proof.addr_lanes, 1U) &&
	       !spi_mram_bus_can(&mram->bus, SPI_MEM_ALL_LANES) && !mram->keep_bootable;
}

static bool spi_mram_find_lanes_proof(struct spi_mram *mram, struct spi_mram_limits limits,
				      const struct spi_mram_mode *mode, struct spi_mram_mode *proof)
{
	limits.iface = mram->family->protocols->ifaces;
	limits.max_lanes = spi_mram_lanes(mode->iface->proto.cmd);
	limits.max_dtr_lanes = 0;
	if (spi_mram_best(mram, &limits, proof))
		return false;

	return spi_mram_lanes(proof->read.proto.addr) == limits.max_lanes;
}

static bool spi_mram_needs_dtr_proof(struct spi_mram *mram, const struct spi_mram_mode *mode)
{
	return mode->write.proto.data & ~mode->read.proto.data & SPI_MRAM_DTR && !mram->proof.dtr;
}

static bool spi_mram_find_dtr_proof(struct spi_mram *mram, struct spi_mram_limits limits,
				    const struct spi_mram_mode *mode, struct spi_mram_mode *proof)
{
	limits.iface = mode->iface;
	limits.dtr_reads_only = true;

	return !spi_mram_best(mram, &limits, proof);
}

/**
 * spi_mram_plan_mode() - find the fastest mode that can be proven
 * @mram: the device
 * @data_lanes: a mask of the lane counts at which there is known data to prove a read.
 *	An interface's own protocol needs none: the chip's ID and pattern prove it.
 * @mode: receives the mode
 * @next: receives the mode to try next: @mode, or one whose read has to work first
 *
 * Return: 0, or -EOPNOTSUPP if no mode fits.
 */
int spi_mram_plan_mode(struct spi_mram *mram, u8 data_lanes, struct spi_mram_mode *mode,
		       struct spi_mram_mode *next)
{
	struct spi_mram_limits limits = mram->limits;
	int ret;

	limits.barred_reads |= ~data_lanes;

	for (;;) {
		ret = spi_mram_best(mram, &limits, mode);
		if (ret)
			return ret;

		if (!spi_mram_lanes_can_be_shown(mram, mode)) {
			limits.max_lanes = spi_mram_mode_lanes(mode) / 2;
		} else if (spi_mram_needs_lanes_proof(mram, mode)) {
			if (spi_mram_find_lanes_proof(mram, limits, mode, next))
				return 0;
			limits.barred_ifaces |= BIT(mode->iface - mram->family->protocols->ifaces);
		} else if (spi_mram_needs_dtr_proof(mram, mode)) {
			if (spi_mram_find_dtr_proof(mram, limits, mode, next))
				return 0;
			limits.max_dtr_lanes = 0;
		} else {
			*next = *mode;
			return 0;
		}
	}
}

/* Return whether varied data would allow a faster mode than the present one, and which. */
bool spi_mram_data_would_help(struct spi_mram *mram, struct spi_mram_mode *faster)
{
	struct spi_mram_mode next;

	if (spi_mram_plan_mode(mram, SPI_MRAM_ANY_LANES, faster, &next))
		return false;

	return !spi_mram_same_mode(faster, &mram->mode);
}

/* Return the abilities that would make the chip faster, and the controller is not trusted with. */
u32 spi_mram_missing_abilities(struct spi_mram *mram)
{
	struct spi_mram_limits limits = mram->limits;
	u32 wanted = SPI_MEM_LONG_WRITES;
	struct spi_mram_mode ideal;

	limits.barred_abilities = 0;
	limits.fixed_hz = 0;
	limits.whole_read = 0;
	if (mram->bus.quirks.lacks & SPI_MEM_ALL_LANES)
		limits.barred_writes = 0;

	if (!spi_mram_best(mram, &limits, &ideal)) {
		wanted |= spi_mram_mode_abilities(&ideal);
		if (ideal.hz > mram->mode.hz && !mram->bus.clock.refused)
			wanted |= SPI_MEM_CLOCK_CHANGES;
	}

	return wanted & ~mram->bus.quirks.can;
}
