// SPDX-License-Identifier: GPL-2.0
/* A consumer in the kernel writes nvmem cells that a devicetree describes. */

#include <kunit/of.h>
#include <linux/mtd/partitions.h>
#include <linux/nvmem-consumer.h>
#include <linux/of.h>

#include "mram-test.h"
#include "overlay-test.h"

/* Boards 1 to 4 of the overlay. */
enum { EVERSPIN = 1, AVALANCHE, NOR_MRAM, NOR_FLASH, NR_BOARDS };

static const char *const parts[NR_BOARDS] = {
	[EVERSPIN] = "em004lx",
	[AVALANCHE] = "as3004204",
	[NOR_MRAM] = "em004lx",
	[NOR_FLASH] = "xm25lu64c",
};

static struct sim_board *create_board(struct kunit *test, int id)
{
	struct sim_board *board;

	occupy_boards_below(test, id);
	KUNIT_ASSERT_EQ(test, of_overlay_apply_kunit(test, nvmem_board), 0);
	board = add_board(test, parts[id]);
	KUNIT_ASSERT_EQ(test, board->id, id);

	return board;
}

static struct device *spi_device_of(struct kunit *test, struct sim_board *board)
{
	struct device *dev = device_find_any_child(&board->ctlr->dev);

	KUNIT_ASSERT_NOT_NULL(test, dev);
	/* It lasts as long as the board. */
	put_device(dev);

	return dev;
}

static void put_cell(void *cell)
{
	nvmem_cell_put(cell);
}

static struct nvmem_cell *get_cell(struct kunit *test, const char *name)
{
	struct device_node *consumer = of_find_node_by_path("/nvmem-test-consumer");
	struct nvmem_cell *cell = of_nvmem_cell_get(consumer, name);

	of_node_put(consumer);
	KUNIT_ASSERT_NOT_ERR_OR_NULL_MSG(test, cell, "%s", name);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_cell, cell), 0);

	return cell;
}

/* Write four bytes, from the stack as nvmem-reboot-mode does. */
static int write_cell(struct kunit *test, const char *name, const char *text)
{
	struct nvmem_cell *cell = get_cell(test, name);
	char value[4];
	int ret;

	memcpy(value, text, sizeof(value));
	ret = nvmem_cell_write(cell, value, sizeof(value));
	kunit_release_action(test, put_cell, cell);

	return ret;
}

static void expect_cell(struct kunit *test, const char *name, const char *expected)
{
	struct nvmem_cell *cell = get_cell(test, name);
	size_t len = 0;
	void *value;

	value = nvmem_cell_read(cell, &len);
	kunit_release_action(test, put_cell, cell);

	KUNIT_ASSERT_NOT_ERR_OR_NULL_MSG(test, value, "%s", name);
	KUNIT_EXPECT_EQ(test, len, strlen(expected));
	KUNIT_EXPECT_MEMEQ(test, value, expected, min(len, strlen(expected)));
	kfree(value);
}

static void expect_lasting_write(struct kunit *test, struct sim_board *board, const char *name,
				 u32 address)
{
	/* The second write has to turn zeros back into ones. */
	KUNIT_EXPECT_EQ_MSG(test, write_cell(test, name, "\0\0\0"), 4, "%s", name);
	KUNIT_EXPECT_EQ_MSG(test, write_cell(test, name, "cell"), 4, "%s", name);
	KUNIT_ASSERT_EQ(test, sim_board_power_cycle(board), 0);

	expect_cell(test, name, "cell");
	KUNIT_EXPECT_MEMEQ(test, board->chip->array + address - 1, "\377cell\377", 6);
	KUNIT_EXPECT_EQ(test, board->chip->violations.count, 0);
}

static void cells_outlast_a_power_cycle(struct kunit *test)
{
	struct sim_board *board = create_board(test, EVERSPIN);

	expect_lasting_write(test, board, "array", 0x40001);
	expect_lasting_write(test, board, "layout", 0x10011);
	expect_lasting_write(test, board, "nested", 0x28008);
}

static void children_of_the_chip_are_cells(struct kunit *test)
{
	expect_lasting_write(test, create_board(test, AVALANCHE), "child", 0x100);
}

static void mram_under_spi_nor(struct kunit *test)
{
	expect_lasting_write(test, create_board(test, NOR_MRAM), "nor-mram", 0x10004);
}

static void flash_stays_read_only(struct kunit *test)
{
	struct sim_board *board = create_board(test, NOR_FLASH);

	memcpy(board->chip->array + 0x10004, "kept", 4);
	KUNIT_EXPECT_EQ(test, write_cell(test, "nor-flash", "cell"), -EINVAL);
	expect_cell(test, "nor-flash", "kept");
}

static void bit_field_keeps_its_neighbours(struct kunit *test)
{
	struct sim_board *board = create_board(test, EVERSPIN);
	u8 value = 5;

	board->chip->array[0x10020] = 0xa9;
	KUNIT_EXPECT_EQ(test, nvmem_cell_write(get_cell(test, "bits"), &value, 1), 1);
	KUNIT_EXPECT_EQ(test, board->chip->array[0x10020], 0xb5);
	expect_cell(test, "bits", "\5");
}

static void refused_writes_change_nothing(struct kunit *test)
{
	struct sim_board *board = create_board(test, EVERSPIN);
	struct mtd_info *mtd = get_mtd_device_nm("nvmem-state");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
	put_mtd_device(mtd);
	memcpy(board->chip->array + 0x10, "not the OTP area", 16);
	memcpy(board->chip->array + 0x20, "kept", 4);

	/* In a read-only partition, as its own cell and as one of the whole array */
	KUNIT_EXPECT_EQ(test, write_cell(test, "mac", "cell"), -EINVAL);
	KUNIT_EXPECT_EQ(test, write_cell(test, "boot", "cell"), -EROFS);
	expect_cell(test, "mac", "kept");

	KUNIT_EXPECT_EQ(test, write_cell(test, "otp", "cell"), -EINVAL);
	expect_cell(test, "otp", "\377\377\377\377");

	KUNIT_EXPECT_EQ(test, write_cell(test, "beyond", "cell"), -EINVAL);

	KUNIT_ASSERT_EQ(test, mtd_lock(mtd_get_master(mtd), 0, SZ_128K), 0);
	KUNIT_EXPECT_EQ(test, write_cell(test, "layout", "cell"), -EROFS);
	KUNIT_EXPECT_EQ(test, board->chip->stats.bytes_written, 0);
}

static int owns_partition_layout(struct device *dev, const void *prefix)
{
	struct device *child = device_find_any_child(dev);

	put_device(child);

	return child && of_node_name_eq(dev->of_node, "partition") &&
	       strstarts(dev_name(dev), prefix);
}

/* Where a layout is a device, its parent is the provider that shows the cells in sysfs. */
static void layouts_stay_with_the_mtd_core(struct kunit *test)
{
	struct nvmem_device *nvmem;

	create_board(test, EVERSPIN);

	nvmem = nvmem_device_find("spi", owns_partition_layout);
	KUNIT_EXPECT_TRUE(test, IS_ERR(nvmem));
	if (!IS_ERR(nvmem))
		nvmem_device_put(nvmem);
}

static void cell_outlasts_its_partition(struct kunit *test)
{
	struct sim_board *board = create_board(test, EVERSPIN);
	struct mtd_info *inner = get_mtd_device_nm("nvmem-inner");
	struct nvmem_cell *cell = get_cell(test, "nested");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, inner);
	put_mtd_device(inner);
	KUNIT_ASSERT_EQ(test, mtd_del_partition(inner->parent, inner->index), 0);

	KUNIT_EXPECT_EQ(test, nvmem_cell_write(cell, "cell", 4), 4);
	KUNIT_EXPECT_MEMEQ(test, board->chip->array + 0x28008, "cell", 4);
}

static void check_held_cell(struct kunit *test, struct sim_board *board, const char *name,
			    u32 address)
{
	struct device *dev = spi_device_of(test, board);
	struct nvmem_cell *cell = get_cell(test, name);

	device_release_driver(dev);
	KUNIT_EXPECT_EQ(test, nvmem_cell_write(cell, "gone", 4), -ENODEV);
	KUNIT_EXPECT_PTR_EQ(test, nvmem_cell_read(cell, NULL), ERR_PTR(-ENODEV));

	KUNIT_ASSERT_EQ(test, device_attach(dev), 1);
	KUNIT_EXPECT_EQ(test, nvmem_cell_write(cell, "back", 4), 4);
	KUNIT_EXPECT_MEMEQ(test, board->chip->array + address, "back", 4);

	/* The next consumer finds a provider that writes, too. */
	kunit_release_action(test, put_cell, cell);
	KUNIT_EXPECT_EQ(test, write_cell(test, name, "next"), 4);
	KUNIT_EXPECT_MEMEQ(test, board->chip->array + address, "next", 4);
}

static void cell_is_held_across_an_unbind(struct kunit *test)
{
	struct sim_board *board = create_board(test, EVERSPIN);

	check_held_cell(test, board, "array", 0x40001);
	check_held_cell(test, board, "layout", 0x10011);
}

static void cell_is_held_when_the_board_goes(struct kunit *test)
{
	struct sim_board *board = create_board(test, EVERSPIN);
	struct nvmem_cell *cell = get_cell(test, "array");

	kunit_release_action(test, delete_board, board);
	KUNIT_EXPECT_EQ(test, nvmem_cell_write(cell, "gone", 4), -ENODEV);
}

static struct kunit_case nvmem_tests[] = {
	KUNIT_CASE(cells_outlast_a_power_cycle),
	KUNIT_CASE(children_of_the_chip_are_cells),
	KUNIT_CASE(mram_under_spi_nor),
	KUNIT_CASE(flash_stays_read_only),
	KUNIT_CASE(bit_field_keeps_its_neighbours),
	KUNIT_CASE(refused_writes_change_nothing),
	KUNIT_CASE(layouts_stay_with_the_mtd_core),
	KUNIT_CASE(cell_outlasts_its_partition),
	KUNIT_CASE(cell_is_held_across_an_unbind),
	KUNIT_CASE(cell_is_held_when_the_board_goes),
	{ }
};

static struct kunit_suite nvmem_suite = {
	.name = "spi-mram-nvmem",
	.suite_init = load_driver,
	.test_cases = nvmem_tests,
};

kunit_test_suite(nvmem_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit test of writable nvmem cells");
MODULE_LICENSE("GPL");
