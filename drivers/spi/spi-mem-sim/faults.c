// SPDX-License-Identifier: GPL-2.0
/* What a board's faults do to a transaction. */

#include <linux/string.h>

#include "board.h"

/* A boot ROM's first read: 03h from address 0, on one lane */
#define SIM_ROM_HZ	20000000
#define SIM_ROM_LEN	64

/* Keep only the first @bytes of the board's transaction. */
static void sim_cut_short(struct sim_board *board, size_t bytes)
{
	struct sim_wire *wire = &board->wire;
	unsigned int nr_bursts = wire->nr_bursts, i;
	u8 header[sizeof(wire->header)];
	struct sim_burst burst;

	/* The bursts stay where they are, and may point into the header. */
	memcpy(header, wire->header, sizeof(header));
	sim_wire_init(wire, wire->pull);
	memcpy(wire->header, header, sizeof(header));

	for (i = 0; i < nr_bursts; i++) {
		burst = wire->bursts[i];
		burst.len = min(burst.len, bytes);
		bytes -= burst.len;
		sim_wire_add(wire, &burst);
	}
}

/* The host is not to blame for a command that the power cut has mutilated. */
static void sim_cut_power(struct sim_board *board, size_t bytes)
{
	struct sim_chip *chip = board->chip;

	sim_cut_short(board, bytes);
	chip->blameless = true;
	if (bytes)
		sim_chip_transact(chip, &board->wire);
	chip->blameless = false;

	sim_chip_power_off(chip);
	board->unpowered = true;
	board->cut = true;
}

/* Return the bits of a byte that the controller takes from some lanes. */
static u8 sim_bits_of(u8 mask, unsigned int lanes)
{
	u8 all = BIT(lanes) - 1;

	/* On one lane, it listens to IO1. */
	return (mask >> (lanes == 1) & all) * (0xff / all);
}

static void sim_stick_lanes(struct sim_board *board)
{
	const struct sim_wire *wire = &board->wire;
	const struct sim_burst *burst;
	u8 high, low;
	size_t i;

	for (burst = wire->bursts; burst < wire->bursts + wire->nr_bursts; burst++) {
		high = sim_bits_of(board->faults.stuck_high, burst->format.lanes);
		low = sim_bits_of(board->faults.stuck_low, burst->format.lanes);

		for (i = 0; burst->rx && i < burst->len; i++)
			burst->rx[i] = (burst->rx[i] | high) & ~low;
	}
}

/**
 * sim_faults_transact() - play the board's wire to its chip, as far as its faults allow
 * @board: the board, locked by the caller
 */
void sim_faults_transact(struct sim_board *board)
{
	struct sim_faults *faults = &board->faults;
	struct sim_wire *wire = &board->wire;
	const u8 *opcode = wire->bursts[0].tx;
	size_t bytes = 0;
	unsigned int i;

	if (board->unpowered || board->vcc_off || faults->absent ||
	    (faults->drop_opcode && opcode && *opcode == faults->drop_opcode))
		return;

	for (i = 0; faults->power_cut_byte && i < wire->nr_bursts; i++)
		bytes += wire->bursts[i].len;

	if (faults->power_cut_byte && faults->power_cut_byte <= bytes) {
		sim_cut_power(board, faults->power_cut_byte - 1);
		faults->power_cut_byte = 0;
		return;
	}
	faults->power_cut_byte -= bytes;

	sim_chip_transact(board->chip, wire);
	if (faults->stuck_high | faults->stuck_low)
		sim_stick_lanes(board);
}

/**
 * sim_boot_rom() - read the chip as a boot ROM would, and complain if that fails
 * @board: the board, locked by the caller
 */
void sim_boot_rom(struct sim_board *board)
{
	static const u8 command[4] = { 0x03 };
	struct sim_burst burst = { .format.lanes = 1, .hz = SIM_ROM_HZ, .idle = 0xff };
	u8 data[SIM_ROM_LEN];

	sim_wire_init(&board->wire, 0xff);
	burst.tx = command;
	burst.len = sizeof(command);
	sim_wire_add(&board->wire, &burst);
	burst.tx = NULL;
	burst.rx = data;
	burst.len = sizeof(data);
	sim_wire_add(&board->wire, &burst);

	sim_chip_transact(board->chip, &board->wire);
	sim_chip_idle(board->chip, SIM_OP_COST_NS);
	if (memcmp(data, board->chip->array, sizeof(data)))
		sim_violation(board->chip, "cannot boot: 03h does not read the array");
}
