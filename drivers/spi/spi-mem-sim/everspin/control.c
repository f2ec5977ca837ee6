// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: power-on, reset, the ID, die select and the address mode. */

#include <linux/string.h>

#include "everspin.h"

/* Section 9 gives no figure. */
#define EM_WRITE_BUSY_NS	1000

#define EM_ID_LEN		20

void em_deliver(struct sim_chip *chip)
{
	struct em_nv *nv = chip->nv;

	nv->status = 0;
	memset(nv->nvcr, 0xff, sizeof(nv->nvcr));
	memset(nv->otp, 0xff, sizeof(nv->otp));
	nv->otp_control = 0xff;
}

void em_reset(struct sim_chip *chip)
{
	const struct em_nv *nv = chip->nv;
	struct em_state *em = chip->priv;
	u8 int_status = em->int_status;
	unsigned int reg;

	memset_after(em, 0, readiness);
	for (reg = 0; reg < EM_NR_VCRS; reg++)
		em_set_vcr(em, reg, nv->nvcr[reg]);
	em_reset_tdp(em);
	em->xip = nv->nvcr[EM_CR_XIP] == EM_XIP_BOOT;

	/* Table 13 gives this bit no reset value: only writing 1 clears it. */
	em->int_status = int_status & EM_INT_POWER_ON_ERROR;
}

/* Section 18.3: the registers stay, and an operation in progress runs to its end. */
void em_signal_reset(struct sim_chip *chip)
{
	struct em_state *em = chip->priv;
	unsigned long crc_dies = em_crc_dies(em);
	unsigned int i;

	for (i = 0; i < EM_MAX_DIES; i++) {
		em->dies[i].wel = false;
		em->dies[i].errors = 0;
		if (!(crc_dies & BIT(i)))
			em->dies[i].gpr = 0;
	}

	em_override_config(em, EM_OVERRIDABLE);
	em->die = 0;
	em->xip = false;
	em->reset_enabled = false;

	if (em->asleep)
		em_start_wake_up(chip, chip->now_ns);
	sim_hold_off(chip, EM_RESET_NS, "tSHSL3");
}

void em_power_on(struct sim_chip *chip)
{
	const struct em_part *part = chip->part->data;
	struct em_state *em = chip->priv;

	if (!em->knobs.ready) {
		em->knobs.ready = true;
		em->knobs.write_busy_ns = EM_WRITE_BUSY_NS;
		em->knobs.id = part->id;
		em_crc_init(em);
	}

	memset(&em->pins, 0, sizeof(em->pins));
	em_reset(chip);
	em_start_power_up(chip);
	em_follow_reset_pin(chip);
}

/* Section 18.1: a reset may interrupt anything but a register being stored. */
static void em_run_reset_enable(struct em_op *op)
{
	if (!op->em->storing || em_check_idle(op, em_all_dies(op->chip)))
		op->em->reset_enabled = true;
}

static void em_run_reset_memory(struct em_op *op)
{
	if (!op->reset_enabled) {
		op->remark = "ignored: reset not enabled";
		return;
	}

	if (op->em->asleep)
		em_start_wake_up(op->chip, em_end_ns(op));
	em_reset(op->chip);
	sim_hold_off(op->chip, EM_RESET_NS, "tSHSL3");
}

const struct em_action em_reset_enable = {
	.run = em_run_reset_enable,
	.scope = EM_EVEN_IF_BUSY,
	.even_asleep = true,
};

const struct em_action em_reset_memory = {
	.run = em_run_reset_memory,
	.scope = EM_EVEN_IF_BUSY,
	.even_asleep = true,
};

static void em_run_read_id(struct em_op *op)
{
	u32 id = op->em->knobs.id;
	/* Table 22 reserves the later bytes, so nothing may count on their being blank. */
	u8 bytes[EM_ID_LEN] = { id >> 16, id >> 8, id, 0x10, 0x48, 0x5f };

	em_send(op, bytes, sizeof(bytes));
}

const struct em_action em_read_id = { .run = em_run_read_id, .output = true };

static void em_run_read_die(struct em_op *op)
{
	while (em_send(op, &op->em->die, 1))
		;
}

static void em_run_write_die(struct em_op *op)
{
	u8 die;

	em_recv(op, &die, 1);
	if (die < em_nr_dies(op->chip)) {
		op->em->die = die;
		return;
	}

	sim_violation(op->chip, "reserved register value: 0x%02x for the die select of %s",
		      die, op->chip->part->name);
	op->remark = "ignored: no such die";
}

/* Both work on a busy chip, or the die that was just written could not be polled. */
const struct em_action em_read_die = {
	.run = em_run_read_die,
	.scope = EM_EVEN_IF_BUSY,
	.output = true,
};

const struct em_action em_write_die = { .run = em_run_write_die, .scope = EM_EVEN_IF_BUSY };

static void em_run_enter_addr4(struct em_op *op)
{
	op->em->addr4 = true;
}

static void em_run_exit_addr4(struct em_op *op)
{
	op->em->addr4 = false;
}

const struct em_action em_enter_addr4 = { .run = em_run_enter_addr4 };
const struct em_action em_exit_addr4 = { .run = em_run_exit_addr4 };
