// SPDX-License-Identifier: GPL-2.0
/* Protocol choice: pure functions over a family's tables. */

#include <kunit/visibility.h>
#include <linux/sizes.h>
#include <linux/units.h>

#include "mode.h"

/* Modes compete on the time to read and then write this many bytes. */
#define SPI_MRAM_TRIAL_LEN	SZ_4K

static u32 spi_mram_clock(const struct spi_mram_limits *limits, u8 mhz)
{
	u32 hz = min_t(u32, limits->max_hz, mhz * HZ_PER_MHZ);

	return min(hz, limits->fixed_hz ?: hz);
}

/*
 * Large chips get the four-byte opcodes rather than four-byte mode, which a
 * boot ROM would not expect after a crash.
 */
static void spi_mram_set_opcode(struct spi_mram_cmd *cmd, u8 opcode, u8 opcode_4b,
				const struct spi_mram_iface *iface,
				const struct spi_mram_limits *limits)
{
	cmd->opcode = opcode;
	cmd->addr_len = iface->addr_len ?: limits->addr_len;

	if (!opcode || (cmd->addr_len < 4 && limits->size > SZ_16M) ||
	    (!iface->addr_len && limits->addr_len_unsure)) {
		cmd->opcode = opcode_4b;
		cmd->addr_len = 4;
	}
}

/**
 * spi_mram_control_cmd() - give a control command its form in an interface
 * @control: the command
 * @iface: the interface
 * @limits: the chip's size and address length, and the board's clock
 *
 * Return: the command to run.
 */
struct spi_mram_cmd spi_mram_control_cmd(const struct spi_mram_control *control,
					 const struct spi_mram_iface *iface,
					 const struct spi_mram_limits *limits)
{
	struct spi_mram_cmd cmd = {
		.opcode = control->opcode,
		.proto = iface->proto,
		.dummy = control->dir == SPI_MEM_DATA_IN ? iface->dummy : 0,
		.dir = control->dir,
		.hz = spi_mram_clock(limits, control->mhz ?: iface->mhz),
	};

	if (control->wide_mhz && iface->proto.cmd != SPI_MRAM_1S)
		cmd.hz = spi_mram_clock(limits, control->wide_mhz);
	if (control->addressed && control->dir == SPI_MEM_DATA_OUT)
		cmd.hz = min_not_zero(cmd.hz, limits->max_write_hz);
	cmd.dummy += control->dummy_bytes * BITS_PER_BYTE / spi_mram_bits_per_clock(cmd.proto.addr);

	if (control->opcode_4b)
		spi_mram_set_opcode(&cmd, control->opcode, control->opcode_4b, iface, limits);
	else if (control->addressed)
		cmd.addr_len = iface->addr_len ?: limits->addr_len;

	return cmd;
}

/* Return what a controller has to be able to do to send @cmd, in some frame. */
static u32 spi_mram_cmd_abilities(const struct spi_mram_cmd *cmd)
{
	u32 abilities = 0;

	if (cmd->proto.cmd == SPI_MRAM_8D)
		abilities |= SPI_MEM_OCTAL_DTR | SPI_MEM_REPEATED_OPCODE;
	else if (cmd->proto.data & SPI_MRAM_DTR)
		abilities |= SPI_MEM_MIXED_RATES;
	if (cmd->proto.cmd != SPI_MRAM_1S && cmd->proto.cmd != SPI_MRAM_8D)
		abilities |= SPI_MEM_WIDE_OPCODES;

	if (cmd->mode_byte == SPI_MRAM_IN_ADDRESS)
		abilities |= SPI_MEM_MODE_BYTE;
	if (cmd->mode_byte == SPI_MRAM_IN_DATA)
		abilities |= SPI_MEM_LONG_WRITES;
	if (cmd->dummy > SPI_MEM_SHORT_DUMMY)
		abilities |= SPI_MEM_LONG_DUMMY;

	return abilities;
}

/*
 * Return whether a write is safe to try once the mode's read has worked. If the controller
 * sends its data on too few lanes, the chip stores past its end, which can be undone. If it
 * garbles the address, the write could land anywhere: so that goes on the opcode's lanes,
 * which every command of the interface has used.
 */
static bool spi_mram_read_proves_lanes(const struct spi_mram_mode *mode)
{
	struct spi_mram_proto write = mode->write.proto;

	return spi_mram_lanes(write.data) <= spi_mram_lanes(mode->read.proto.data) &&
	       spi_mram_lanes(write.addr) == spi_mram_lanes(write.cmd);
}

/* Return the abilities of a controller that @mode makes use of. */
u32 spi_mram_mode_abilities(const struct spi_mram_mode *mode)
{
	u32 abilities = spi_mram_cmd_abilities(&mode->read) | spi_mram_cmd_abilities(&mode->write);

	if (!spi_mram_read_proves_lanes(mode))
		abilities |= SPI_MEM_ALL_LANES;

	return abilities;
}

static bool spi_mram_cmd_usable(const struct spi_mram_cmd *cmd, u32 addr,
				const struct spi_mram_limits *limits)
{
	/* No phase is wider or faster than the data. */
	unsigned int lanes = spi_mram_lanes(cmd->proto.data);
	struct spi_mram_frame frame = spi_mram_frame(cmd, addr, 0);

	if (!cmd->opcode || lanes > limits->max_lanes)
		return false;
	if (cmd->proto.data & SPI_MRAM_DTR && lanes > limits->max_dtr_lanes)
		return false;
	if (cmd->hz < limits->fixed_hz || spi_mram_cmd_abilities(cmd) & limits->barred_abilities)
		return false;

	if (limits->barred_abilities & SPI_MEM_LONG_DUMMY)
		spi_mram_frame_shorten_dummy(&frame);
	if (frame.whole && limits->whole_read && spi_mram_frame_extra(&frame) >= limits->whole_read)
		return false;

	return limits->supports(limits->bus, &frame.cmd, frame.addr);
}

/* Check a read or a write, and find a place for its mode byte. */
static bool spi_mram_array_cmd_usable(const struct spi_mram_variant *variant,
				      struct spi_mram_cmd *cmd,
				      const struct spi_mram_limits *limits)
{
	/* Reading dummy cycles as data cannot work at double rate, where a strobe marks it. */
	if (!(variant->flags & SPI_MRAM_HAS_MODE_BYTE)) {
		if (spi_mram_dummy_bits(cmd) % BITS_PER_BYTE &&
		    (!limits->spare_dummy || cmd->proto.data & SPI_MRAM_DTR))
			return false;

		return spi_mram_cmd_usable(cmd, limits->size - 1, limits);
	}

	/* A controller with a window cannot send this, and refuses the top address. */
	cmd->mode_byte = SPI_MRAM_IN_ADDRESS;
	if (spi_mram_cmd_usable(cmd, SZ_16M - 1, limits))
		return true;

	if (cmd->dir == SPI_MEM_DATA_OUT && cmd->proto.addr != cmd->proto.data)
		return false;
	cmd->mode_byte = cmd->dir == SPI_MEM_DATA_IN ? SPI_MRAM_IN_DUMMY : SPI_MRAM_IN_DATA;

	/* The first address has a frame of its own, and the last but one has the longest lead. */
	return spi_mram_cmd_usable(cmd, 0, limits) &&
	       spi_mram_cmd_usable(cmd, limits->size - 2, limits) &&
	       spi_mram_cmd_usable(cmd, limits->size - 1, limits);
}

/**
 * spi_mram_missing_control() - look for a control command that cannot run
 * @protocols: the family's tables
 * @iface: one of its interfaces
 * @limits: what has to be respected
 *
 * Return: the first such command, or NULL.
 */
const struct spi_mram_control *spi_mram_missing_control(const struct spi_mram_protocols *protocols,
							const struct spi_mram_iface *iface,
							const struct spi_mram_limits *limits)
{
	const struct spi_mram_control *control;
	struct spi_mram_cmd cmd;
	unsigned int i;

	for (i = 0; i < protocols->nr_controls; i++) {
		control = &protocols->controls[i];
		cmd = spi_mram_control_cmd(control, iface, limits);
		if (!spi_mram_cmd_usable(&cmd, control->opcode_4b ? limits->size - 1 : 0, limits))
			return control;
	}

	return NULL;
}

bool spi_mram_iface_usable(const struct spi_mram_protocols *protocols,
			   const struct spi_mram_iface *iface,
			   const struct spi_mram_limits *limits)
{
	return !spi_mram_missing_control(protocols, iface, limits);
}

static bool spi_mram_variant_barred(const struct spi_mram_variant *variant,
				    const struct spi_mram_iface *iface, u8 barred_lanes)
{
	return spi_mram_lanes(variant->proto.data) & barred_lanes &&
	       !spi_mram_same_proto(variant->proto, iface->proto);
}

/* Find the fewest dummy cycles that give @variant its fastest clock. */
static bool spi_mram_variant_cmd(const struct spi_mram_variant *variant,
				 enum spi_mem_data_dir dir, const struct spi_mram_iface *iface,
				 const struct spi_mram_limits *limits, struct spi_mram_cmd *best)
{
	struct spi_mram_cmd cmd = { .proto = variant->proto, .dir = dir };

	spi_mram_set_opcode(&cmd, variant->opcode, variant->opcode_4b, iface, limits);
	best->hz = 0;

	for (; cmd.dummy <= SPI_MRAM_MAX_DUMMY; cmd.dummy++) {
		if ((cmd.dummy || variant->flags & SPI_MRAM_ONLY_AT_ZERO) &&
		    limits->dummy != SPI_MRAM_ANY_DUMMY && cmd.dummy != limits->dummy)
			continue;

		cmd.hz = spi_mram_clock(limits,
					min(variant->mhz[limits->grade][cmd.dummy], iface->mhz));
		if (!cmd.hz)
			continue;
		if (cmd.proto.data & SPI_MRAM_DTR)
			cmd.hz = min_not_zero(cmd.hz, limits->max_dtr_hz);
		if (dir == SPI_MEM_DATA_OUT)
			cmd.hz = min_not_zero(cmd.hz, limits->max_write_hz);

		if (cmd.hz > best->hz && spi_mram_array_cmd_usable(variant, &cmd, limits))
			*best = cmd;
	}

	return best->hz;
}

/* Settle the clocks of @mode, and return its time for the trial. */
static u64 spi_mram_mode_ps(struct spi_mram_mode *mode,
			    const struct spi_mram_limits *limits)
{
	if (limits->per_cmd_clock) {
		mode->hz = max(mode->read.hz, mode->write.hz);
	} else {
		mode->hz = min(mode->read.hz, mode->write.hz);
		mode->read.hz = mode->hz;
		mode->write.hz = mode->hz;
	}

	return spi_mram_cmd_ps(&mode->read, SPI_MRAM_TRIAL_LEN) +
	       spi_mram_cmd_ps(&mode->write, SPI_MRAM_TRIAL_LEN);
}

static void spi_mram_try_iface(const struct spi_mram_iface *iface,
			       const struct spi_mram_limits *limits,
			       struct spi_mram_mode *best, u64 *best_ps)
{
	const struct spi_mram_variant *read, *write;
	struct spi_mram_mode mode = { .iface = iface };
	struct spi_mram_cmd read_cmd;
	u64 ps;

	for (read = iface->reads; read->mhz; read++) {
		if (limits->dtr_reads_only && !(read->proto.data & SPI_MRAM_DTR))
			continue;
		if (spi_mram_variant_barred(read, iface, limits->barred_reads) ||
		    !spi_mram_variant_cmd(read, SPI_MEM_DATA_IN, iface, limits, &read_cmd))
			continue;

		for (write = iface->writes; write->mhz; write++) {
			/* An uncertain write needs a read of its form, which can be tried. */
			if (write->flags & SPI_MRAM_UNCERTAIN & ~read->flags)
				continue;
			if (spi_mram_variant_barred(write, iface, limits->barred_writes) ||
			    !spi_mram_variant_cmd(write, SPI_MEM_DATA_OUT, iface, limits,
						  &mode.write))
				continue;

			mode.read = read_cmd;
			if (spi_mram_mode_abilities(&mode) & limits->barred_abilities)
				continue;

			ps = spi_mram_mode_ps(&mode, limits);
			if (ps < *best_ps) {
				*best_ps = ps;
				*best = mode;
			}
		}
	}
}

static int spi_mram_try_ifaces(const struct spi_mram_protocols *protocols,
			       const struct spi_mram_limits *limits, struct spi_mram_mode *best)
{
	const struct spi_mram_iface *iface;
	u64 best_ps = U64_MAX;
	unsigned int i;

	for (i = 0; i < protocols->nr_ifaces; i++) {
		iface = &protocols->ifaces[i];
		if ((!limits->iface || limits->iface == iface) &&
		    !(limits->barred_ifaces & BIT(i)) &&
		    spi_mram_iface_usable(protocols, iface, limits))
			spi_mram_try_iface(iface, limits, best, &best_ps);
	}

	return best_ps == U64_MAX ? -EOPNOTSUPP : 0;
}

/**
 * spi_mram_choose_mode() - find the mode with the least bus time
 * @protocols: the family's tables; of two equals, the earlier wins
 * @limits: what has to be respected
 * @best: receives the mode
 *
 * Return: 0, or -EOPNOTSUPP if no mode fits.
 */
int spi_mram_choose_mode(const struct spi_mram_protocols *protocols,
			 const struct spi_mram_limits *limits,
			 struct spi_mram_mode *best)
{
	struct spi_mram_limits relaxed = *limits;

	if (!spi_mram_try_ifaces(protocols, limits, best))
		return 0;

	/* Reads with spare dummy cycles go in short operations, so they are the last resort. */
	relaxed.spare_dummy = limits->dummy != SPI_MRAM_ANY_DUMMY;

	return spi_mram_try_ifaces(protocols, &relaxed, best);
}
EXPORT_SYMBOL_IF_KUNIT(spi_mram_choose_mode);

/* The most lanes that any command of @mode uses. */
unsigned int spi_mram_mode_lanes(const struct spi_mram_mode *mode)
{
	return max(spi_mram_lanes(mode->read.proto.data),
		   spi_mram_lanes(mode->write.proto.data));
}

bool spi_mram_same_mode(const struct spi_mram_mode *a, const struct spi_mram_mode *b)
{
	return a->iface == b->iface && spi_mram_same_cmd(&a->read, &b->read) &&
	       spi_mram_same_cmd(&a->write, &b->write);
}

/**
 * spi_mram_rule_out() - tighten the limits after a mode has failed
 * @limits: the limits
 * @mode: the mode
 *
 * The blame goes first to the double rate, and then to the upper lanes.
 */
void spi_mram_rule_out(struct spi_mram_limits *limits, const struct spi_mram_mode *mode)
{
	if (mode->read.proto.data & SPI_MRAM_DTR)
		limits->max_dtr_lanes = spi_mram_lanes(mode->read.proto.data) / 2;
	else
		limits->max_lanes = spi_mram_mode_lanes(mode) / 2;
}
EXPORT_SYMBOL_IF_KUNIT(spi_mram_rule_out);
