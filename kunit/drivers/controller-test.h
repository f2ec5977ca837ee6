/* SPDX-License-Identifier: GPL-2.0 */
/* For tests of the rows of controllers that have no register model. */
#ifndef KUNIT_CONTROLLER_TEST_H
#define KUNIT_CONTROLLER_TEST_H

#include <linux/platform_device.h>

#include "../board-test.h"

struct saved_name {
	struct device_driver *driver;
	const char *name;
};

static inline void restore_driver_name(void *data)
{
	struct saved_name *saved = data;

	saved->driver->name = saved->name;
}

/* Until the test ends, the chip drivers take the emulator's controller for that of @name. */
static inline void pose_as(struct kunit *test, struct sim_board *board, const char *name)
{
	struct saved_name *saved = kunit_kzalloc(test, sizeof(*saved), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, saved);
	saved->driver = board->pdev->dev.driver;
	saved->name = saved->driver->name;
	KUNIT_ASSERT_EQ(test, kunit_add_action(test, restore_driver_name, saved), 0);
	saved->driver->name = name;
}

#endif /* KUNIT_CONTROLLER_TEST_H */
