// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: the security registers (sections 7.2.33 to 7.2.35). */

#include "xmc.h"

/* Register 1 is at 1000h, and so on. */
#define XM_SECURITY_STRIDE	SZ_4K

/* Return the register at @op's address, counted from 0, or -1. */
static int xm_security_index(const struct xm_op *op)
{
	int number = op->addr / XM_SECURITY_STRIDE;

	if (number > XM_NR_SECURITY ||
	    op->addr % XM_SECURITY_STRIDE >= op->xm->knobs.security_size)
		return -1;

	return number - 1;
}

static void xm_run_read_security(struct xm_op *op)
{
	int index = xm_security_index(op);

	if (index < 0) {
		op->remark = "no such register";
		xm_send_blank(op);
		return;
	}

	sim_wire_send_ring(op->wire, op->data_format, op->nv->security[index],
			   op->xm->knobs.security_size, op->addr % XM_SECURITY_STRIDE);
}

const struct xm_action xm_read_security = { xm_run_read_security, XM_OUTPUT };

/* Return the register at @op's address; or NULL, if it cannot be changed. */
static u8 *xm_unlocked_security(struct xm_op *op)
{
	int index = xm_security_index(op);

	if (index < 0) {
		sim_violation(op->chip, "no such OTP address: %02x %s at 0x%x",
			      op->opcode, op->command->name, op->addr);
		op->remark = "ignored: no such register";
		return NULL;
	}
	if (op->xm->sr[XM_SR2] & XM_SR2_LB1 << index) {
		op->remark = "ignored: locked";
		return NULL;
	}

	return op->nv->security[index];
}

/* Note 3 of section 7.1 has pages here too, although section 7.2.34 allows 1024 bytes. */
static void xm_run_program_security(struct xm_op *op)
{
	u32 offset = round_down(op->addr % XM_SECURITY_STRIDE, XM_PAGE_SIZE);
	u8 *memory = xm_unlocked_security(op);

	if (memory)
		xm_start_program(op, memory + offset, false);
}

static void xm_run_erase_security(struct xm_op *op)
{
	u8 *memory = xm_unlocked_security(op);

	if (memory)
		xm_start_erase(op, memory, op->xm->knobs.security_size, XM_ERASE_4K_US, false);
}

const struct xm_action xm_program_security = { xm_run_program_security, XM_WRITES };
const struct xm_action xm_erase_security = { xm_run_erase_security, XM_WRITES };
