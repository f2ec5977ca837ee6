/* SPDX-License-Identifier: GPL-2.0 */
/* For the suites that declare their boards in a devicetree overlay. */
#ifndef KUNIT_OVERLAY_TEST_H
#define KUNIT_OVERLAY_TEST_H

#include "mram-test.h"

static inline void delete_board_0(void *unused)
{
	sim_board_delete(0);
}

/* The overlay is for boards from 1 on, so number 0 has to be taken. */
static inline void occupy_board_0(struct kunit *test)
{
	struct sim_board *board = sim_board_create("em004lx", "spi");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board);
	if (board->id)
		sim_board_delete(board->id);
	else
		KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, delete_board_0, NULL), 0);
}

#endif /* KUNIT_OVERLAY_TEST_H */
