// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: clock limits, busy periods and CS# deselect times. */

#include <linux/log2.h>
#include <linux/units.h>

#include "everspin.h"

#define EM_MIN_HZ		HZ_PER_MHZ

/* Outside octal, revision 3.2 repeats this row of Table 17 to the end. */
#define EM_LAST_RISING_ROW	11

/* MHz by dummy cycles, then STR or DTR, then the 1, 2, 4 or 8 lanes of the address */
static const u8 em_read_mhz[][2][4] = {
	/*       Table 17a               Table 17b */
	[1]  = { {  83,   0,   0,   0 }, {  0,  0,  0,   0 } },
	[2]  = { { 100,  16,  16,   0 }, { 16, 16, 16,   0 } },
	[3]  = { { 116,  33,  33,  33 }, { 33, 33, 33,  33 } },
	[4]  = { { 133,  50,  50,  50 }, { 50, 50, 50,  50 } },
	[5]  = { { 133,  66,  66,  66 }, { 66, 66, 66,  66 } },
	[6]  = { { 133,  83,  83,  83 }, { 83, 83, 83,  83 } },
	[7]  = { { 133, 100, 100, 100 }, { 90, 90, 90, 100 } },
	[8]  = { { 133, 116, 116, 116 }, { 90, 90, 90, 116 } },
	[9]  = { { 133, 133, 133, 133 }, { 90, 90, 90, 133 } },
	[10] = { { 133, 133, 133, 150 }, { 90, 90, 90, 150 } },
	[11] = { { 133, 133, 133, 166 }, { 90, 90, 90, 166 } },
	[12] = { {  90,  90,  90, 183 }, { 90, 90, 90, 183 } },
	[13] = { {  90,  90,  90, 200 }, { 90, 90, 90, 200 } },
	[14] = { {  90,  90,  90, 200 }, { 90, 90, 90, 200 } },
	[15] = { {  90,  90,  90, 200 }, { 90, 90, 90, 200 } },
	[16] = { {  90,  90,  90, 200 }, { 90, 90, 90, 200 } },
};

/* fCK1 and fCK2 of the AC table, and the starred forms of Table 17 */
static u8 em_protocol_mhz(const struct em_op *op)
{
	if (op->mode >= EM_OCTAL)
		return 200;
	if (op->addr_format.lanes == 8)
		return 133;

	return op->addr_format.dtr || op->data_format.dtr ? 90 : 133;
}

static u8 em_max_mhz(const struct em_op *op)
{
	const struct em_command *command = op->command;
	size_t row = min_t(size_t, op->dummy, ARRAY_SIZE(em_read_mhz) - 1);
	bool revision_3_2 = em_is_revision_3_2(op->chip);
	struct sim_format format = op->addr_format;
	u8 mhz = em_protocol_mhz(op);

	/* fR in the AC table, which in revision 1.4 is below the 66 MHz of Table 17a */
	if (command->action->slow)
		return revision_3_2 ? 66 : 60;

	/* Table 17 is about the array's access time, so it spares register reads. */
	if (command->latency != EM_DUMMY_DCC && command->latency != EM_DUMMY_4)
		return mhz;

	if (revision_3_2 && format.lanes < 8)
		row = min_t(size_t, row, EM_LAST_RISING_ROW);

	return min(mhz, em_read_mhz[row][format.dtr][ilog2(format.lanes)]);
}

/* Return false if the chip cannot keep up with the clock. */
bool em_check_clock(struct em_op *op)
{
	u32 mhz = em_max_mhz(op), hz = op->wire->hz;

	if (hz < EM_MIN_HZ)
		sim_violation(op->chip, "clock too slow: %02x %s at %u Hz, and the least is 1 MHz",
			      op->opcode, op->command->name, hz);
	if (hz <= mhz * HZ_PER_MHZ)
		return true;

	sim_violation(op->chip,
		      "clock too fast: %02x %s %s with %u dummy cycles at %u Hz, and the limit is %u MHz",
		      op->opcode, op->command->name, op->protocol, op->dummy, hz, mhz);

	return false;
}

/* Return false, and refuse @op, if any of @dies was busy when CS# fell. */
bool em_check_idle(struct em_op *op, unsigned long dies)
{
	unsigned int i;

	for (i = 0; i < EM_MAX_DIES; i++) {
		u64 until_ns = op->em->dies[i].busy_until_ns;

		if (!(dies & BIT(i)) || until_ns <= op->chip->now_ns)
			continue;

		sim_violation(op->chip, "command while busy: %02x %s; die %u needs %llu ns more",
			      op->opcode, op->command->name, i, until_ns - op->chip->now_ns);
		op->remark = "ignored: busy";
		return false;
	}

	return true;
}

/* Return whether a strict chip takes @op while one of its dies is busy with @work. */
static bool em_goes_with(const struct em_op *op, enum em_work work)
{
	const struct em_action *action = op->command->action;

	/* Table 18 */
	if (action == &em_read_status || action == &em_read_flags)
		return true;
	if (work == EM_STORING_REGISTERS || work == EM_STORING_OTP)
		return false;

	/* Section 20 */
	if (action == &em_read_vcr)
		return work == EM_CHECKING && op->addr == EM_CR_INT_STATUS;
	if (action == &em_read_die || action == &em_write_die)
		return op->em->knobs.strict_busy != EM_BUSY_NO_DIE_SELECT;

	/* Section 18.1 has resets abort the work, and ABh does nothing to a chip that is awake. */
	return action->scope == EM_EVEN_IF_BUSY;
}

/* Return the dies that @op needs idle because of strict_busy, as a mask. */
unsigned long em_strict_dies(const struct em_op *op)
{
	unsigned long dies = 0;
	struct em_die *die;

	if (op->em->knobs.strict_busy == EM_BUSY_LENIENT)
		return 0;

	em_for_each_die(die, op->em, op->dies)
		if (!em_goes_with(op, die->job.work))
			dies |= em_die_bit(op->em, die);

	return dies;
}

/* The AC table and its note 7 */
void em_deselect(struct em_op *op, bool read)
{
	u32 ns = read ? 50 : 60;

	if (op->mode >= EM_OCTAL)
		ns = em_is_revision_3_2(op->chip) ? 75 : 70;

	sim_hold_off(op->chip, ns, read ? "tSHSL1" : "tSHSL2");
}
