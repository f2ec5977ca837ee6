// SPDX-License-Identifier: GPL-2.0
/* The steps by which any emulated controller puts a transaction on a board's wire. */

#include <linux/delay.h>

#include "board.h"

/* After a brown-out, the operation comes when the slowest chip has started up. */
#define SIM_BROWN_OUT_US	2000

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

	if (board->faults.brown_out_op && !--board->faults.brown_out_op) {
		sim_chip_power_cycle(board->chip);
		fsleep(SIM_BROWN_OUT_US);
		sim_board_catch_up(board);
	}

	if (board->cut)
		return -EIO;
	if (board->faults.fail_op && !--board->faults.fail_op)
		return -EIO;

	return 0;
}

/**
 * sim_wire_begin() - empty the board's wire, ready for sim_wire_add()
 * @board: the board, locked by the caller
 */
void sim_wire_begin(struct sim_board *board)
{
	sim_wire_init(&board->wire, board->faults.pull_down ? 0x00 : 0xff);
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
	sim_faults_transact(board);
	sim_pace_end(board);
	sim_pins_update_irq(board);
}
