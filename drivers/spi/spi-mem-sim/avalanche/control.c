// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: power-on, reset, the interface mode and the write enable latch. */

#include <linux/random.h>
#include <linux/string.h>

#include "avalanche.h"

/* Tables 6, 7 and 42 */
static const struct sim_transition av_powering_up = {
	250 * NSEC_PER_USEC, "tPU", "the rest of tPU", "ignored: powering up"
};

static const struct sim_transition av_resetting = {
	50 * NSEC_PER_USEC, "tSRST", "the rest of tSRST", "ignored: resetting"
};

void av_deliver(struct sim_chip *chip)
{
	const struct av_part *part = chip->part->data;
	struct av_nv *nv = chip->nv;

	memset(nv, 0, sizeof(*nv));
	nv->cr3 = part->factory_cr3;
	nv->cr4 = AV_CR4_ONE | AV_WRENS_SRAM;
	get_random_bytes(nv->uid, sizeof(nv->uid));
	memset(nv->asa, 0xff, sizeof(nv->asa));
}

/* Power-on and both resets differ only in how long they take. */
static void av_load_defaults(struct av_state *av)
{
	if (!av->knobs.modes_persist)
		av->mode = AV_SPI;
	av->asleep = AV_AWAKE;
	av->xip = 0;
	av->wel = false;
	av->reset_enabled = false;
}

void av_reset(struct sim_chip *chip, u64 from_ns, const struct sim_transition *transition)
{
	struct av_state *av = chip->priv;

	av_load_defaults(av);
	sim_start_transition(chip, &av->readiness, from_ns, transition);
}

void av_power_on(struct sim_chip *chip)
{
	const struct av_part *part = chip->part->data;
	struct av_state *av = chip->priv;

	if (!av->knobs.ready)
		av->knobs = (struct av_knobs) { .ready = true, .id = part->id };

	memset(&av->wp, 0, sizeof(av->wp));
	memset(&av->signal, 0, sizeof(av->signal));
	av_load_defaults(av);
	sim_start_power_up(chip, &av->readiness, &av_powering_up);
}

static void av_run_reset_enable(struct av_op *op)
{
	op->av->reset_enabled = true;
}

static void av_run_software_reset(struct av_op *op)
{
	if (op->reset_enabled)
		av_reset(op->chip, av_end_ns(op), &av_resetting);
	else
		op->remark = "ignored: reset not enabled";
}

const struct av_action av_reset_enable = { .run = av_run_reset_enable };
const struct av_action av_software_reset = { .run = av_run_software_reset };

static void av_run_no_operation(struct av_op *op)
{
}

const struct av_action av_no_operation = { .run = av_run_no_operation };

static void av_run_write_enable(struct av_op *op)
{
	op->av->wel = true;
}

static void av_run_write_disable(struct av_op *op)
{
	op->av->wel = false;
}

const struct av_action av_write_enable = { .run = av_run_write_enable };
const struct av_action av_write_disable = { .run = av_run_write_disable };

static void av_run_enter_spi(struct av_op *op)
{
	op->av->mode = AV_SPI;
}

static void av_run_enter_dpi(struct av_op *op)
{
	op->av->mode = AV_DPI;
}

static void av_run_enter_qpi(struct av_op *op)
{
	op->av->mode = AV_QPI;
}

const struct av_action av_enter_spi = { .run = av_run_enter_spi };
const struct av_action av_enter_dpi = { .run = av_run_enter_dpi };
const struct av_action av_enter_qpi = { .run = av_run_enter_qpi };
