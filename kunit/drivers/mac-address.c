// SPDX-License-Identifier: GPL-2.0
/* The network core takes a MAC address from an nvmem cell, as Documentation/recipes.rst says. */

#include <kunit/of.h>
#include <linux/if_ether.h>
#include <linux/of.h>
#include <linux/of_net.h>

#include "mram-test.h"
#include "overlay-test.h"

static int get_mac_address(u8 *address)
{
	struct device_node *ethernet = of_find_node_by_path("/mram-test-ethernet");
	int ret = of_get_mac_address(ethernet, address);

	of_node_put(ethernet);

	return ret;
}

static void mac_address_from_a_cell(struct kunit *test)
{
	static const u8 stored[ETH_ALEN] = { 0x02, 0x00, 0x00, 0x12, 0x34, 0x56 };
	u8 address[ETH_ALEN];
	struct sim_board *board;
	struct mtd_info *mtd;
	size_t done;

	occupy_boards_below(test, 1);
	KUNIT_ASSERT_EQ(test, of_overlay_apply_kunit(test, mac_board), 0);
	KUNIT_EXPECT_EQ(test, get_mac_address(address), -EPROBE_DEFER);

	board = board_test_create(test, "em004lx", "quad");
	KUNIT_ASSERT_EQ(test, board->id, 1);
	/* A blank cell spells the broadcast address. */
	KUNIT_EXPECT_EQ(test, get_mac_address(address), -EINVAL);

	mtd = get_mtd_device_nm("factory");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 0x20, ETH_ALEN, &done, stored), 0);
	put_mtd_device(mtd);

	KUNIT_ASSERT_EQ(test, get_mac_address(address), 0);
	KUNIT_EXPECT_MEMEQ(test, address, stored, ETH_ALEN);
}

static struct kunit_case mac_tests[] = {
	KUNIT_CASE(mac_address_from_a_cell),
	{ }
};

static struct kunit_suite mac_suite = {
	.name = "spi-mram-mac-address",
	.suite_init = load_driver,
	.exit = board_test_exit,
	.test_cases = mac_tests,
};

kunit_test_suite(mac_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit test of a MAC address in an MRAM");
MODULE_LICENSE("GPL");
