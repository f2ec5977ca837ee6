// SPDX-License-Identifier: GPL-2.0
/* The traits of the bus "unknown". */

#include <linux/debugfs.h>
#include <linux/platform_device.h>

#include "traits.h"

int sim_traits_create(struct sim_board *board)
{
	board->traits = devm_kzalloc(&board->pdev->dev, sizeof(*board->traits), GFP_KERNEL);

	return board->traits ? 0 : -ENOMEM;
}

/* Return the rate of an operation that asks for @hz. */
u32 sim_traits_clock(struct sim_board *board, u32 hz)
{
	struct sim_traits *traits = (board->host ?: board)->traits;

	if (!traits->sticky_clock || traits->selected != board)
		traits->selected_hz = hz;
	traits->selected = board;

	return traits->selected_hz;
}

static int sim_traits_resume(struct device *dev)
{
	struct sim_board *board = dev_get_drvdata(dev);

	if (board && board->traits)
		board->traits->selected = NULL;

	return 0;
}

const struct dev_pm_ops sim_traits_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(NULL, sim_traits_resume)
};

void sim_traits_debugfs_add(struct sim_board *board)
{
	struct dentry *dir;

	if (!board->traits)
		return;

	dir = debugfs_create_dir("traits", board->dir);
	debugfs_create_bool("sticky_clock", 0600, dir, &board->traits->sticky_clock);
}
