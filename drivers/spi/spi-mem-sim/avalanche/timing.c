// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: latency, clock limits and CS# deselect times. */

#include <linux/log2.h>
#include <linux/units.h>

#include "avalanche.h"

#define AV_MIN_HZ		HZ_PER_MHZ	/* Table 36 */

/* Tables 22 and 24 */
#define AV_MIN_LATENCY		8
#define AV_MIN_QUAD_LATENCY	12

/* Table 24 has no row for it, but published drivers use no latency at slow clocks. */
#define AV_ASA_SHORT_LATENCY_HZ	(25 * HZ_PER_MHZ)

unsigned int av_latency(const struct av_op *op)
{
	switch (op->command->action->latency) {
	case AV_LATENCY_NONE:
		return 0;
	case AV_LATENCY_REGISTER:
		return 8 / op->data_format.lanes;
	default:
		return op->nv->cr2 & AV_CR2_MLATS;
	}
}

static u32 av_max_hz(const struct av_op *op)
{
	const struct av_action *action = op->command->action;
	const struct av_part *part = op->chip->part->data;
	unsigned int least = op->data_format.lanes == 4 ? AV_MIN_QUAD_LATENCY : AV_MIN_LATENCY;
	u32 hz = op->command->mhz[part->grade] * HZ_PER_MHZ;

	if (action->wide_mhz && op->av->mode != AV_SPI)
		return action->wide_mhz * HZ_PER_MHZ;
	if (action->latency == AV_LATENCY_FAST && op->dummy < least)
		return min(hz, op->av->knobs.short_latency_hz);
	if (action->latency == AV_LATENCY_ASA && op->dummy < least)
		return AV_ASA_SHORT_LATENCY_HZ;

	return hz;
}

/* Return false if the chip cannot keep up with the clock. */
bool av_check_clock(struct av_op *op)
{
	u32 max_hz = av_max_hz(op), hz = op->wire->hz;
	const char *name = op->command->name;

	/* The chip waits all the same, so the data comes that much later. */
	if (op->command->action->latency == AV_LATENCY_SLOW && op->dummy)
		sim_violation(op->chip, "wrong latency: %02x %s needs 0, and CR2 has %u",
			      op->opcode, name, op->dummy);

	if (hz < AV_MIN_HZ)
		sim_violation(op->chip, "clock too slow: %02x %s at %u Hz, and the least is 1 MHz",
			      op->opcode, name, hz);
	if (hz <= max_hz)
		return true;

	sim_violation(op->chip,
		      "clock too fast: %02x %s %s with %u dummy cycles at %u Hz, and the limit is %u Hz",
		      op->opcode, name, op->protocol, op->dummy, hz, max_hz);

	return false;
}

/* Table 36 has this for reads, and nothing for other commands that write nothing. */
void av_deselect(struct av_op *op)
{
	sim_hold_off(op->chip, 20, "tCS1");
}

void av_deselect_after_store(struct av_op *op)
{
	sim_hold_off(op->chip, 5 * NSEC_PER_USEC, "tCS2");
}

void av_deselect_after_write(struct av_op *op)
{
	enum av_mode mode = op->av->mode;

	if (op->av->knobs.gap_by_data_lanes)
		mode = ilog2(op->data_format.lanes);

	if (mode == AV_SPI)
		sim_hold_off(op->chip, 280, "tCS3");
	else if (mode == AV_DPI)
		sim_hold_off(op->chip, 350, "tCS4");
	else
		sim_hold_off(op->chip, op->len == 1 ? 280 : 490, "tCS5");
}
