/* SPDX-License-Identifier: GPL-2.0 */
/* One of the drivers, bound to the chip of a test's board. */
#ifndef MRAM_TEST_H
#define MRAM_TEST_H

#include <linux/kmod.h>
#include <linux/mtd/mtd.h>
#include <linux/pm_runtime.h>
#include <linux/spi/spi.h>

#include "../board-test.h"

/* A request runs modprobe even for a module that is loaded, which takes longer than most tests. */
static inline int request_spi_driver(const char *name)
{
	return driver_find(name, &spi_bus_type) ? 0 : request_module("%s", name);
}

static inline int load_driver(struct kunit_suite *suite)
{
	int ret = request_spi_driver("spi-mram");

	if (ret)
		return ret;

	return request_spi_driver("spi-nor");
}

/* The device lasts as long as the board's, so the test holds no reference. */
static inline struct mtd_info *attach_as(struct kunit *test, const char *device,
					 const char *properties)
{
	struct sim_board *board = test->priv;
	struct mtd_info *mtd;
	char line[128];

	snprintf(line, sizeof(line), "%s %s", device, properties);
	KUNIT_ASSERT_EQ(test, sim_device_add(board, line), 0);
	mtd = get_mtd_device_nm(dev_name(&board->spi->dev));
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
	put_mtd_device(mtd);

	/* Dozing off at a random moment would disturb counts and registers. */
	pm_runtime_forbid(&board->spi->dev);

	return mtd;
}

/* The same with the part's own driver. */
static inline struct mtd_info *attach(struct kunit *test, const char *properties)
{
	const char *part = ((struct sim_board *)test->priv)->chip->part->name;

	if (strstarts(part, "xm"))
		return attach_as(test, "spi-nor", properties);

	return attach_as(test, strstarts(part, "as") ? "asxxxx204" : "emxxlx", properties);
}

static inline void set_register(struct kunit *test, const char *name, u32 value)
{
	struct sim_board *board = test->priv;

	KUNIT_ASSERT_EQ(test, board->chip->family->set(board->chip, name, value), 0);
}

static inline u32 get_register(struct kunit *test, const char *name)
{
	static char text[SIM_REGISTERS_LEN + 1] = "\n";
	char key[32], *line;
	u32 value = 0;

	sim_board_show_registers(test->priv, text + 1);
	snprintf(key, sizeof(key), "\n%s ", name);
	line = strstr(text, key);
	KUNIT_ASSERT_NOT_NULL(test, line);

	line += strlen(key);
	KUNIT_ASSERT_EQ(test, kstrtou32(strsep(&line, "\n"), 0, &value), 0);

	return value;
}

#endif /* MRAM_TEST_H */
