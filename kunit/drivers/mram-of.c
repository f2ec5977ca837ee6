// SPDX-License-Identifier: GPL-2.0
/* The drivers, probed from a devicetree: partitions, nvmem cells and the fallback compatible. */

#include <kunit/of.h>
#include <linux/mtd/partitions.h>
#include <linux/nvmem-consumer.h>
#include <linux/of.h>

#include "controller-test.h"
#include "mram-test.h"
#include "overlay-test.h"

/* Describe the boards, of which the next to be made has the number @id. */
static void apply_overlay(struct kunit *test, int id)
{
	occupy_boards_below(test, id);
	KUNIT_ASSERT_EQ(test, of_overlay_apply_kunit(test, mram_board), 0);
}

static void expect_cell(struct kunit *test, const char *name, const char *expected)
{
	struct device_node *consumer = of_find_node_by_path("/mram-test-consumer");
	struct nvmem_cell *cell = of_nvmem_cell_get(consumer, name);
	size_t len = 0;
	void *value;

	of_node_put(consumer);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, cell);
	value = nvmem_cell_read(cell, &len);
	nvmem_cell_put(cell);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, value);
	KUNIT_EXPECT_EQ(test, len, strlen(expected));
	KUNIT_EXPECT_MEMEQ(test, value, expected, strlen(expected));
	kfree(value);
}

static void partitions_and_cells(struct kunit *test)
{
	struct mtd_info *boot, *data;
	struct sim_board *board;
	size_t done;

	apply_overlay(test, 1);
	board = board_test_create(test, "em008lx", "octal");
	KUNIT_ASSERT_EQ(test, board->id, 1);

	boot = get_mtd_device_nm("of-boot0");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, boot);
	KUNIT_EXPECT_EQ(test, mtd_write(boot, 0, 4, &done, "boot"), -EROFS);
	put_mtd_device(boot);

	data = get_mtd_device_nm("of-data");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, data);
	KUNIT_EXPECT_EQ(test, data->erasesize, 4096);
	KUNIT_EXPECT_EQ(test, mtd_write(data, 1, 4, &done, "data"), 0);
	KUNIT_EXPECT_MEMEQ(test, board->chip->array + 0x10001, "data", 4);
	KUNIT_EXPECT_EQ(test, get_register(test, "vcr0"), 0xfb);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(data, 0x11, 6, &done, "SN0042"), 0);
	put_mtd_device(data);

	expect_cell(test, "serial", "SN0042");
}

/* Boards 1 to 3 of the overlay have a chip of each family, with a cell in a partition. */
static void every_family(struct kunit *test)
{
	static const char *const parts[] = { "em008lx", "as3008204", "xm25lu64c" };
	struct sim_board *boards[ARRAY_SIZE(parts)];
	struct mtd_info *mtd;
	char name[32];
	size_t done;
	int i;

	apply_overlay(test, 1);

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		boards[i] = sim_board_create(parts[i], "quad");
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, boards[i]);
		memcpy(boards[i]->chip->array + 0x20, parts[i], 6);

		snprintf(name, sizeof(name), "of-boot%d", i);
		mtd = get_mtd_device_nm(name);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
		KUNIT_EXPECT_EQ(test, mtd_write(mtd, 0, 4, &done, "boot"), -EROFS);
		KUNIT_EXPECT_EQ(test, boards[i]->chip->array[0], 0xff);
		put_mtd_device(mtd);

		strscpy(name, parts[i], 7);
		expect_cell(test, parts[i], name);
	}

	while (i--) {
		KUNIT_EXPECT_EQ(test, boards[i]->chip->violations.count, 0);
		sim_board_delete(boards[i]->id);
	}
}

static struct device *spi_device_of(struct kunit *test, struct sim_board *board)
{
	struct device *dev = device_find_any_child(&board->ctlr->dev);

	KUNIT_ASSERT_NOT_NULL(test, dev);
	/* It lasts as long as the board. */
	put_device(dev);

	return dev;
}

/* Give a board's chip to the driver of that name. Return the result of its probe. */
static int rebind(struct kunit *test, struct sim_board *board, const char *name)
{
	struct device_driver *driver = driver_find(name, &spi_bus_type);
	struct device *dev = spi_device_of(test, board);

	KUNIT_ASSERT_NOT_NULL(test, driver);
	device_release_driver(dev);

	return device_driver_attach(driver, dev);
}

static void expect_spi_mram(struct kunit *test, struct sim_board *board)
{
	struct device *dev = spi_device_of(test, board);
	struct sim_chip *chip = board->chip;

	KUNIT_ASSERT_NOT_NULL(test, dev->driver);
	KUNIT_EXPECT_STREQ(test, dev->driver->name, "spi-mram");
	KUNIT_EXPECT_NULL(test, memchr_inv(chip->array, chip->array[0], chip->part->size));
	KUNIT_EXPECT_EQ(test, chip->stats.bytes_written, 0);
	KUNIT_EXPECT_EQ(test, chip->stats.nonvolatile_register_writes, 0);
	KUNIT_EXPECT_EQ(test, chip->violations.count, 0);
}

static void expect_spi_nor_to_decline(struct kunit *test, struct sim_board *board)
{
	u64 ops;

	device_release_driver(spi_device_of(test, board));
	ops = board->ops;
	KUNIT_EXPECT_EQ(test, rebind(test, board, "spi-nor"), -ENODEV);
	KUNIT_EXPECT_EQ(test, board->ops, ops);
}

/* Boards 4 to 6 of the overlay also list "jedec,spi-nor". */
static void check_fallbacks(struct kunit *test,
			    void (*check)(struct kunit *test, struct sim_board *board))
{
	static const char *const parts[] = { "em008lx", "as3008204", "as3004204" };
	struct sim_board *board;
	int i;

	apply_overlay(test, 4);

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		board = add_board(test, parts[i]);
		KUNIT_ASSERT_EQ(test, board->id, 4 + i);
		check(test, board);
	}
}

/* The drivers are offered a device in the order in which they were loaded. */
static void fallback_goes_to_spi_mram(struct kunit *test)
{
	check_fallbacks(test, expect_spi_mram);
}

static void spi_nor_declines_the_fallback(struct kunit *test)
{
	check_fallbacks(test, expect_spi_nor_to_decline);
}

/* Board 7 of the overlay names as its spare a chip select that has a disabled node. */
static void spare_with_a_node_is_refused(struct kunit *test)
{
	struct sim_board *board;
	struct device *dev;
	u64 ops;

	if (__is_defined(HAVE_FSL_QSPI_OP_CLOCK))
		kunit_skip(test, "this kernel's spi-fsl-qspi has no use for a spare");

	apply_overlay(test, 7);
	board = add_board(test, "as3004204");
	KUNIT_ASSERT_EQ(test, board->id, 7);
	dev = spi_device_of(test, board);

	/* The emulator's own controller has no use for a spare. */
	KUNIT_EXPECT_NOT_NULL(test, dev->driver);
	device_release_driver(dev);

	pose_as(test, board, "fsl-quadspi");
	ops = board->ops;
	KUNIT_EXPECT_LE(test, device_attach(dev), 0);
	KUNIT_EXPECT_NULL(test, dev->driver);
	KUNIT_EXPECT_EQ(test, board->ops, ops);
}

static void expect_flags(struct kunit *test, struct sim_board *board, u32 flags)
{
	struct mtd_info *mtd;
	char name[32];

	snprintf(name, sizeof(name), "of-part%d", board->id);
	mtd = get_mtd_device_nm(name);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
	KUNIT_EXPECT_EQ_MSG(test, mtd->flags, flags, "%s", name);
	KUNIT_EXPECT_EQ(test, mtd->erasesize, SZ_16K);
	KUNIT_EXPECT_EQ(test, mtd->writesize, 1);
	KUNIT_EXPECT_EQ(test, mtd->writebufsize, 256);
	put_mtd_device(mtd);
}

/* Boards 8 to 11 of the overlay name their parts. */
static void part_numbers(struct kunit *test)
{
	struct sim_board *board;

	apply_overlay(test, 8);

	/* The chip is read-only, and so its partition is too. */
	board = add_board(test, "em008lxq");
	expect_flags(test, board, MTD_BIT_WRITEABLE | MTD_NO_ERASE);

	/* With only the fallback, either driver takes the chip, and it looks the same. */
	board = add_board(test, "em008lxq");
	KUNIT_ASSERT_EQ(test, rebind(test, board, "spi-nor"), 0);
	expect_flags(test, board, MTD_CAP_NORFLASH);
	KUNIT_ASSERT_EQ(test, rebind(test, board, "spi-mram"), 0);
	expect_flags(test, board, MTD_CAP_NORFLASH);

	board = add_board(test, "em008lxq");
	expect_flags(test, board, MTD_CAP_NORFLASH | MTD_NO_ERASE);
	KUNIT_EXPECT_EQ(test, rebind(test, board, "spi-nor"), -ENODEV);

	board = add_board(test, "as3008204");
	expect_flags(test, board, MTD_CAP_NORFLASH | MTD_NO_ERASE);
	expect_spi_nor_to_decline(test, board);
}

/* A probe makes its MTD devices anew, so a partition that was added by hand is gone. */
static void power_cycle_probes_again(struct kunit *test)
{
	static const char *const parts[] = { "em008lx", "as3008204", "xm25lu64c" };
	struct sim_board *board;
	struct mtd_info *mtd;
	char name[32];
	size_t done;
	u8 byte;
	int i;

	apply_overlay(test, 1);

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		board = add_board(test, parts[i]);
		board->chip->array[0] = 0x5a;

		/* Without a supply a flash would read as busy, and its removal wait for seconds. */
		board->faults.pull_down = true;

		snprintf(name, sizeof(name), "of-boot%d", i);
		mtd = get_mtd_device_nm(name);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
		KUNIT_EXPECT_EQ(test, mtd_add_partition(mtd, "by-hand", 0, SZ_64K), 0);
		put_mtd_device(mtd);

		KUNIT_ASSERT_EQ(test, sim_board_power_cycle(board), 0);

		mtd = get_mtd_device_nm(name);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
		KUNIT_EXPECT_FALSE(test, mtd_has_partitions(mtd));
		KUNIT_EXPECT_EQ(test, mtd_read(mtd, 0, 1, &done, &byte), 0);
		KUNIT_EXPECT_EQ(test, byte, 0x5a);
		put_mtd_device(mtd);
		KUNIT_EXPECT_EQ(test, board->chip->violations.count, 0);
	}
}

static struct kunit_case of_tests[] = {
	KUNIT_CASE(partitions_and_cells),
	KUNIT_CASE(every_family),
	KUNIT_CASE(fallback_goes_to_spi_mram),
	KUNIT_CASE(spi_nor_declines_the_fallback),
	KUNIT_CASE(spare_with_a_node_is_refused),
	KUNIT_CASE(part_numbers),
	KUNIT_CASE(power_cycle_probes_again),
	{ }
};

static struct kunit_suite of_suite = {
	.name = "spi-mram-of",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = of_tests,
};

kunit_test_suite(of_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit test of spi-mram with a devicetree");
MODULE_LICENSE("GPL");
