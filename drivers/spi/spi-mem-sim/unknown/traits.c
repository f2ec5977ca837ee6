// SPDX-License-Identifier: GPL-2.0
/* The bus "unknown": the names of its traits, their values, and their files. */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/log2.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#include "traits.h"

/**
 * struct sim_trait_info - a trait, as users see it
 * @name: its file
 * @min: its least value beside 0. Values are powers of two, so a switch has only 1.
 * @max: its greatest
 */
struct sim_trait_info {
	const char *name;
	u32 min;
	u32 max;
};

static const struct sim_trait_info sim_trait_infos[SIM_NR_TRAITS] = {
	[SIM_DTR_AS_STR]	 = { "dtr_as_str", 1, 1 },
	[SIM_ONE_LANE]		 = { "one_lane", 1, 1 },
	[SIM_ONE_LANE_WRITES]	 = { "one_lane_writes", 1, 1 },
	[SIM_LANES_FROM_DATA]	 = { "lanes_from_data", 1, 1 },
	[SIM_DUMMY_4BIT]	 = { "dummy_4bit", 1, 1 },
	[SIM_NEEDS_DQS]		 = { "needs_dqs", 1, 1 },
	[SIM_WINDOW_ALIASES]	 = { "window_aliases", SZ_64K, SZ_2G },
	[SIM_WINDOW_FAILS]	 = { "window_fails", SZ_64K, SZ_2G },
	[SIM_SHORT_TRANSFERS]	 = { "short_transfers", 1, 1 },
	[SIM_FRAME_LIMIT]	 = { "frame_limit", SZ_128, SZ_1M },
	[SIM_SPLIT_WRITES]	 = { "split_writes", 1, 1 },
	[SIM_SPLIT_READS]	 = { "split_reads", 1, 1 },
	[SIM_CS_PER_BYTE]	 = { "cs_per_byte", 1, 1 },
	[SIM_SKIP_OPCODE_00]	 = { "skip_opcode_00", 1, 1 },
	[SIM_OPCODE_LIST]	 = { "opcode_list", 1, 1 },
	[SIM_ONE_SETUP]		 = { "one_setup", 1, 1 },
	[SIM_FIXED_CLOCK]	 = { "fixed_clock", 1, 1 },
	[SIM_STICKY_CLOCK]	 = { "sticky_clock", 1, 1 },
	[SIM_CLOCK_ONLY_FALLS]	 = { "clock_only_falls", 1, 1 },
	[SIM_DTR_IN_ALL_PHASES]	 = { "dtr_in_all_phases", 1, 1 },
};

/**
 * sim_traits_create() - make a board's controller one that can have traits
 * @board: the board, whose controller is not yet registered
 *
 * Return: 0, or -ENOMEM.
 */
int sim_traits_create(struct sim_board *board)
{
	struct sim_traits *traits;

	traits = devm_kzalloc(&board->pdev->dev, sizeof(*traits), GFP_KERNEL);
	if (!traits)
		return -ENOMEM;

	traits->selected = -1;
	board->traits = traits;

	return 0;
}

/**
 * sim_trait_set() - give a controller a trait, or take it away
 * @board: a board on the bus "unknown", not locked by the caller
 * @trait: the trait
 * @value: its value, or 0
 *
 * Return: 0, or -EINVAL with the reason in the kernel log.
 */
int sim_trait_set(struct sim_board *board, enum sim_trait trait, u64 value)
{
	const struct sim_trait_info *info = &sim_trait_infos[trait];
	struct device *dev = &board->pdev->dev;

	if (value && (value < info->min || value > info->max || !is_power_of_2(value))) {
		if (info->max == 1)
			dev_err(dev, "%s is 0 or 1\n", info->name);
		else
			dev_err(dev, "%s is 0, or a power of two from %u to %u\n",
				info->name, info->min, info->max);
		return -EINVAL;
	}

	guard(mutex)(&board->ctlr->io_mutex);

	WRITE_ONCE(sim_traits_of(board)->values[trait], value);
	sim_traits_update_caps(board);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(sim_trait_set);

static int sim_trait_file_get(void *data, u64 *value)
{
	const struct sim_trait_file *file = data;

	*value = sim_trait(file->board, file->trait);

	return 0;
}

static int sim_trait_file_set(void *data, u64 value)
{
	const struct sim_trait_file *file = data;

	return sim_trait_set(file->board, file->trait, value);
}

DEFINE_DEBUGFS_ATTRIBUTE(sim_trait_fops, sim_trait_file_get, sim_trait_file_set, "%llu\n");

/**
 * sim_traits_debugfs_add() - add "traits" to a board's folder, if its bus has any
 * @board: the board; a second chip gets a link to the first one's folder
 */
void sim_traits_debugfs_add(struct sim_board *board)
{
	struct sim_trait_file *file;
	enum sim_trait trait;
	struct dentry *dir;
	char target[32];

	if (!sim_traits_of(board))
		return;

	if (board->host) {
		snprintf(target, sizeof(target), "../%d/traits", board->host->id);
		debugfs_create_symlink("traits", board->dir, target);
		return;
	}

	dir = debugfs_create_dir("traits", board->dir);
	for (trait = 0; trait < SIM_NR_TRAITS; trait++) {
		file = &board->traits->files[trait];
		file->board = board;
		file->trait = trait;
		debugfs_create_file_unsafe(sim_trait_infos[trait].name, 0600, dir, file,
					   &sim_trait_fops);
	}
}
