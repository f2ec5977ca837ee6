// SPDX-License-Identifier: GPL-2.0
/* The steps by which any emulated controller puts a transaction on a board's wire. */

#include "board.h"

/* Two chips on one controller share the lanes, and it talks to one at a time. */
static u8 *sim_lane_levels(struct sim_board *board)
{
	return board->host ? &board->host->levels : &board->levels;
}

/**
 * sim_op_begin() - count a controller operation, and fail it if the board was told to
 * @board: the board, locked by the caller; this may sleep
 *
 * Return: 0, or -EIO.
 */
int sim_op_begin(struct sim_board *board)
{
	sim_board_catch_up(board);
	board->ops++;

	return sim_faults_begin_op(board);
}

/**
 * sim_wire_begin() - empty the board's wire, ready for sim_wire_add()
 * @board: the board, locked by the caller
 */
void sim_wire_begin(struct sim_board *board)
{
	const struct sim_faults *faults = &board->faults;

	sim_wire_init(&board->wire, faults->pull_down ? 0x00 : ~faults->pulled_low);
	sim_wire_float(&board->wire, faults->floating, *sim_lane_levels(board));
}

/**
 * sim_wire_play() - play the board's wire to its chip
 * @board: the board, locked by the caller; this may sleep
 * @delay_ns: how long from now chip select falls
 *
 * For the chip, time is what passes between transactions plus what they take on
 * the wire: what the emulator spends computing never hides a missing delay.
 */
void sim_wire_play(struct sim_board *board, u64 delay_ns)
{
	if (!board->wire.nr_bursts)
		return;

	sim_pace_begin(board, delay_ns);
	*sim_lane_levels(board) = sim_faults_transact(board);
	sim_pace_end(board);
	sim_pins_update_irq(board);
}
