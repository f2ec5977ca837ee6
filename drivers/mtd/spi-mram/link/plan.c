// SPDX-License-Identifier: GPL-2.0
/* Which mode the evidence allows, and what holds a faster one back. Nothing here uses the bus. */

#include "internal.h"

static u32 spi_mram_iface_bit(const struct spi_mram_link *link, const struct spi_mram_iface *iface)
{
	return BIT(iface - link->chip.family->protocols->ifaces);
}

/* Start with nothing ruled out. */
void spi_mram_reset_plan(struct spi_mram_link *link)
{
	link->excluded = (struct spi_mram_exclusions) { .max_lanes = 8, .max_dtr_lanes = 8 };
}

void spi_mram_save_plan(const struct spi_mram_link *link, struct spi_mram_plan_backup *backup)
{
	backup->limits = link->chip.limits;
	backup->excluded = link->excluded;
}

void spi_mram_restore_plan(struct spi_mram_link *link, const struct spi_mram_plan_backup *backup)
{
	spi_mram_restore_limits(&link->chip, &backup->limits);
	link->excluded = backup->excluded;
}

/* Return the abilities that the controller is not trusted with. */
static u32 spi_mram_barred_abilities(const struct spi_mram_link *link)
{
	const struct spi_mram_iface *forced = link->chip.limits.iface;
	const struct spi_mem_quirks *quirks = &link->bus.quirks;
	u32 barred = SPI_MEM_ALL_ABILITIES & ~quirks->can;

	/* A chip that has to stay in a wide interface has answered there, and leaves no choice. */
	if (link->chip.keep_bootable && forced && forced->proto.cmd != SPI_MRAM_1S) {
		barred &= quirks->lacks | SPI_MEM_MODE_BYTE | SPI_MEM_LONG_WRITES;
		barred &= ~SPI_MEM_REPEATED_OPCODE;
	}

	return barred;
}

/* Return the chip's limits, narrowed to what the controller is trusted with and has not failed. */
struct spi_mram_limits spi_mram_usable_limits(const struct spi_mram_link *link)
{
	struct spi_mram_limits limits = link->chip.limits;
	const struct spi_mram_exclusions *excluded = &link->excluded;

	limits.max_lanes = min(limits.max_lanes, excluded->max_lanes);
	limits.max_dtr_lanes = min(limits.max_dtr_lanes, excluded->max_dtr_lanes);
	limits.max_hz = min_not_zero(limits.max_hz, excluded->max_hz);
	limits.max_dtr_hz = excluded->max_dtr_hz;
	limits.barred_ifaces |= excluded->barred_ifaces;
	limits.barred_writes |= excluded->barred_writes;

	limits.barred_abilities = spi_mram_barred_abilities(link);
	limits.whole_read = spi_mram_whole_read(link);
	if (link->bus.quirks.lacks & SPI_MEM_ALL_LANES)
		limits.barred_writes = SPI_MRAM_ANY_LANES;

	return limits;
}

static void spi_mram_note_failure(struct spi_mram_link *link, const struct spi_mram_cmd *cmd,
				  const char *why)
{
	struct spi_mram_exclusions *excluded = &link->excluded;
	char name[SPI_MRAM_PROTO_NAME_LEN];

	dev_warn(link->bus.dev, "not using %s: %s\n", spi_mram_proto_name(cmd->proto, name), why);

	if (!excluded->failure.mode.iface || !excluded->failure.why) {
		excluded->failure.mode = link->mode;
		excluded->failure.proto = cmd->proto;
		excluded->failure.why = why;
	}

	/* A protocol that the user has asked for is given up too. */
	if (!link->chip.keep_bootable)
		spi_mram_force_iface(&link->chip, NULL);
}

/* The read of the present mode has failed, for the reason @why. Rule it out, and log that. */
void spi_mram_rule_out_read(struct spi_mram_link *link, const char *why)
{
	struct spi_mram_limits limits = spi_mram_usable_limits(link);

	spi_mram_note_failure(link, &link->mode.read, why);
	spi_mram_rule_out(&limits, &link->mode);
	link->excluded.max_lanes = limits.max_lanes;
	link->excluded.max_dtr_lanes = limits.max_dtr_lanes;
}

/* Rule out only the clock of that read, and log that. Return false if none is slower. */
bool spi_mram_rule_out_clock(struct spi_mram_link *link)
{
	struct spi_mram_exclusions *excluded = &link->excluded;
	const struct spi_mram_cmd *read = &link->mode.read;
	u32 hz = spi_mem_clock_step_down(&link->bus.clock, read->hz);
	char name[SPI_MRAM_PROTO_NAME_LEN];

	if (!hz)
		return false;

	dev_warn(link->bus.dev, "%s fails at %u kHz, trying %u; check the wiring and spi-max-frequency\n",
		 spi_mram_proto_name(read->proto, name), read->hz / 1000, hz / 1000);

	if (read->proto.data & SPI_MRAM_DTR)
		excluded->max_dtr_hz = hz;
	else
		excluded->max_hz = hz;

	if (!excluded->failure.mode.iface) {
		excluded->failure.mode = link->mode;
		excluded->failure.why = NULL;
	}

	return true;
}

/* Rule out the write of the present mode, unless it is on one lane and so the last resort. */
void spi_mram_rule_out_write(struct spi_mram_link *link, const char *why)
{
	const struct spi_mram_mode *mode = &link->mode;
	struct spi_mram_exclusions *excluded = &link->excluded;
	u8 data = mode->write.proto.data;

	spi_mram_note_failure(link, &mode->write, why);
	if (spi_mram_same_proto(mode->write.proto, mode->iface->proto))
		excluded->barred_ifaces |= spi_mram_iface_bit(link, mode->iface);
	else if (data & SPI_MRAM_DTR)
		excluded->max_dtr_lanes = 0;
	else
		excluded->barred_writes |= spi_mram_lanes(data);
}

/* Stop reporting the mode that was given up. It stays ruled out. */
void spi_mram_clear_failure(struct spi_mram_link *link)
{
	link->excluded.failure.mode.iface = NULL;
}

/* Return whether reads are being kept to a word, for fear that the controller cuts them up. */
bool spi_mram_reads_are_cut(const struct spi_mram_link *link)
{
	struct spi_mram_frame frame;

	if (link->bus.quirks.whole_read || link->proof.long_reads == SPI_MRAM_READS_WHOLE)
		return false;

	frame = spi_mram_bus_frame(&link->bus, &link->mode.read, SPI_MRAM_SAMPLE_LEN, 0, 0);

	return frame.whole;
}

/* Return whether reads are kept short only because no data has proven long ones yet. */
bool spi_mram_long_reads_need_proof(const struct spi_mram_link *link)
{
	return link->proof.long_reads == SPI_MRAM_READS_UNTRIED && spi_mram_reads_are_cut(link);
}

static int spi_mram_best(const struct spi_mram_link *link, const struct spi_mram_limits *limits,
			 struct spi_mram_mode *mode)
{
	return spi_mram_choose_mode(link->chip.family->protocols, limits, mode);
}

/**
 * spi_mram_plain_mode() - find the mode that all others are compared with
 * @link: the link
 * @mode: receives one lane at a slow clock, or the protocol that the chip has to stay in
 *
 * Return: 0, or -EOPNOTSUPP if the limits allow no such mode.
 */
int spi_mram_plain_mode(const struct spi_mram_link *link, struct spi_mram_mode *mode)
{
	struct spi_mram_limits plain = spi_mram_usable_limits(link);

	if (!link->chip.keep_bootable)
		plain.iface = spi_mram_plain_iface(&link->chip);
	plain.barred_reads = SPI_MRAM_ANY_LANES;
	plain.barred_writes = SPI_MRAM_ANY_LANES;
	plain.max_lanes = max_t(u8, plain.max_lanes, 1);
	if (!plain.fixed_hz)
		plain.max_hz = min_t(u32, plain.max_hz, SPI_MRAM_SLOW_HZ);

	return spi_mram_best(link, &plain, mode);
}

/* A part without the upper lanes ignores writes that use them. Only an answer there shows them. */
static bool spi_mram_lanes_can_be_shown(const struct spi_mram_link *link,
					const struct spi_mram_mode *mode)
{
	unsigned int lanes = spi_mram_mode_lanes(mode);

	return lanes <= max(link->chip.family->min_lanes, link->proof.read.lanes) ||
	       lanes == spi_mram_lanes(mode->read.proto.data);
}

/* A controller that does not send the lanes of an interface cannot get the chip out of it. */
static bool spi_mram_needs_lanes_proof(const struct spi_mram_link *link,
				       const struct spi_mram_mode *mode)
{
	return spi_mram_lanes(mode->iface->proto.cmd) > max(link->proof.read.addr_lanes, 1U) &&
	       !spi_mram_bus_can(&link->bus, SPI_MEM_ALL_LANES) && !link->chip.keep_bootable;
}

static bool spi_mram_find_lanes_proof(const struct spi_mram_link *link,
				      struct spi_mram_limits limits,
				      const struct spi_mram_mode *mode, struct spi_mram_mode *proof)
{
	limits.iface = spi_mram_plain_iface(&link->chip);
	limits.max_lanes = spi_mram_lanes(mode->iface->proto.cmd);
	limits.max_dtr_lanes = 0;
	if (spi_mram_best(link, &limits, proof))
		return false;

	return spi_mram_lanes(proof->read.proto.addr) == limits.max_lanes;
}

static bool spi_mram_needs_dtr_proof(const struct spi_mram_link *link,
				     const struct spi_mram_mode *mode)
{
	return mode->write.proto.data & ~mode->read.proto.data & SPI_MRAM_DTR &&
	       !link->proof.read.dtr;
}

static bool spi_mram_find_dtr_proof(const struct spi_mram_link *link, struct spi_mram_limits limits,
				    const struct spi_mram_mode *mode, struct spi_mram_mode *proof)
{
	limits.iface = mode->iface;
	limits.dtr_reads_only = true;

	return !spi_mram_best(link, &limits, proof);
}

/**
 * spi_mram_plan_mode() - find the fastest mode that can be proven
 * @link: the link
 * @data_lanes: a mask of the lane counts at which there is known data to prove a read.
 *	An interface's own protocol needs none: the chip's ID and pattern prove it.
 * @mode: receives the mode
 * @next: receives the mode to try next: @mode, or one whose read has to work first
 *
 * Return: 0, or -EOPNOTSUPP if no mode fits.
 */
int spi_mram_plan_mode(const struct spi_mram_link *link, u8 data_lanes, struct spi_mram_mode *mode,
		       struct spi_mram_mode *next)
{
	struct spi_mram_limits limits = spi_mram_usable_limits(link);
	int ret;

	limits.barred_reads |= ~data_lanes;

	for (;;) {
		ret = spi_mram_best(link, &limits, mode);
		if (ret)
			return ret;

		if (!spi_mram_lanes_can_be_shown(link, mode)) {
			limits.max_lanes = spi_mram_mode_lanes(mode) / 2;
		} else if (spi_mram_needs_lanes_proof(link, mode)) {
			if (spi_mram_find_lanes_proof(link, limits, mode, next))
				return 0;
			limits.barred_ifaces |= spi_mram_iface_bit(link, mode->iface);
		} else if (spi_mram_needs_dtr_proof(link, mode)) {
			if (spi_mram_find_dtr_proof(link, limits, mode, next))
				return 0;
			limits.max_dtr_lanes = 0;
		} else {
			*next = *mode;
			return 0;
		}
	}
}

/* Return whether varied data would allow a faster mode than the present one, and which. */
bool spi_mram_data_would_help(const struct spi_mram_link *link, struct spi_mram_mode *faster)
{
	struct spi_mram_mode next;

	if (spi_mram_plan_mode(link, SPI_MRAM_ANY_LANES, faster, &next))
		return false;

	return !spi_mram_same_mode(faster, &link->mode);
}

/* Return the abilities that would make the chip faster, and the controller is not trusted with. */
u32 spi_mram_missing_abilities(const struct spi_mram_link *link)
{
	struct spi_mram_limits limits = spi_mram_usable_limits(link);
	u32 wanted = SPI_MEM_LONG_WRITES;
	struct spi_mram_mode ideal;

	limits.barred_abilities = 0;
	limits.fixed_hz = 0;
	limits.whole_read = 0;
	if (link->bus.quirks.lacks & SPI_MEM_ALL_LANES)
		limits.barred_writes = 0;

	if (!spi_mram_best(link, &limits, &ideal)) {
		wanted |= spi_mram_mode_abilities(&ideal);
		if (ideal.hz > link->mode.hz && !link->bus.clock.refused)
			wanted |= SPI_MEM_CLOCK_CHANGES;
	}

	return wanted & ~link->bus.quirks.can;
}
