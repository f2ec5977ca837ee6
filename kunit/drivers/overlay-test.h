/* SPDX-License-Identifier: GPL-2.0 */
/* For the suites that declare their boards in a devicetree overlay. */
#ifndef KUNIT_OVERLAY_TEST_H
#define KUNIT_OVERLAY_TEST_H

#include "mram-test.h"

static inline void delete_board(void *board)
{
	sim_board_delete(((struct sim_board *)board)->id);
}

/* Make the board with the lowest free number. It lasts until the test ends. */
static inline struct sim_board *add_board(struct kunit *test, const char *part)
{
	struct sim_board *board = sim_board_create(part, "quad");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, delete_board, board), 0);

	return board;
}

/*
 * A board's number decides which node of an overlay it gets. So take the numbers below @id.
 * Before the overlay is applied that is quick, since no driver probes those boards.
 */
static inline void occupy_boards_below(struct kunit *test, int id)
{
	struct sim_board *board;

	do {
		board = add_board(test, "em004lx");
	} while (board->id < id - 1);

	if (board->id >= id)
		kunit_release_action(test, delete_board, board);
}

#endif /* KUNIT_OVERLAY_TEST_H */
