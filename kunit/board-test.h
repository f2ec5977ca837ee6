/* SPDX-License-Identifier: GPL-2.0 */
/* An emulated board for each test, in &kunit.priv. */
#ifndef BOARD_TEST_H
#define BOARD_TEST_H

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/sizes.h>

#include "../drivers/spi/spi-mem-sim/board.h"

/* Delete the board; a violation that the test has not cleared fails it. */
static inline void board_test_exit(struct kunit *test)
{
	struct sim_board *board = test->priv;

	if (!board)
		return;

	sim_device_remove(board);
	KUNIT_EXPECT_EQ_MSG(test, board->chip->violations.count, 0, "%s",
			    sim_log_line(&board->chip->violations, 0));
	sim_board_delete(board->id);
	test->priv = NULL;
}

static inline struct sim_board *board_test_create(struct kunit *test, const char *part,
						  const char *bus)
{
	struct sim_board *board;

	board_test_exit(test);
	board = sim_board_create(part, bus);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board);
	test->priv = board;

	/* Keep violations, which some tests provoke, out of the kernel's log. */
	board->chip->quiet = true;

	return board;
}

#endif /* BOARD_TEST_H */
