/* SPDX-License-Identifier: GPL-2.0 */
/* A spi-mem controller for tests that need no chip. Each test has its own, in &kunit.priv. */
#ifndef FAKE_CONTROLLER_H
#define FAKE_CONTROLLER_H

#include <kunit/test.h>
#include <linux/property.h>

#include "../../drivers/mtd/spi-mram/bus.h"

/**
 * struct fake_controller - a controller with one device, to which no driver binds
 * @parent: the controller's parent
 * @ctlr: the controller, once it is registered
 * @node: the device's properties
 * @mem: the device
 */
struct fake_controller {
	struct device *parent;
	struct spi_controller *ctlr;
	struct software_node node;
	struct spi_mem mem;
};

/* This is the suite's &kunit_suite.exit. */
static inline void fake_controller_exit(struct kunit *test)
{
	struct fake_controller *fake = test->priv;

	if (!fake)
		return;

	if (fake->ctlr)
		spi_unregister_controller(fake->ctlr);
	root_device_unregister(fake->parent);
}

/**
 * fake_controller_create() - make a controller that is trusted with every kind of operation
 * @test: the test
 * @ops: what the controller does; each call finds @context with spi_mem_get_drvdata()
 * @context: the test's own state
 * @properties: the device's properties, or NULL
 *
 * Return: the bus, without its buffers. A failure ends the test.
 */
static inline struct spi_mram_bus fake_controller_create(struct kunit *test,
							 const struct spi_controller_mem_ops *ops,
							 void *context,
							 const struct property_entry *properties)
{
	struct fake_controller *fake = kunit_kzalloc(test, sizeof(*fake), GFP_KERNEL);
	struct spi_board_info info = { .modalias = "spi-mram-fake" };
	struct spi_controller *ctlr;

	KUNIT_ASSERT_NOT_NULL(test, fake);
	fake->parent = root_device_register("spi-mram-fake");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, fake->parent);
	test->priv = fake;

	ctlr = devm_spi_alloc_host(fake->parent, 0);
	KUNIT_ASSERT_NOT_NULL(test, ctlr);
	ctlr->mem_ops = ops;
	KUNIT_ASSERT_EQ(test, spi_register_controller(ctlr), 0);
	fake->ctlr = ctlr;

	fake->node.properties = properties;
	info.swnode = &fake->node;
	fake->mem.spi = spi_new_device(ctlr, &info);
	KUNIT_ASSERT_NOT_NULL(test, fake->mem.spi);
	spi_mem_set_drvdata(&fake->mem, context);

	return (struct spi_mram_bus) {
		.mem = &fake->mem,
		.dev = &fake->mem.spi->dev,
		.clock.spi = fake->mem.spi,
		.quirks = { .can = SPI_MEM_ALL_ABILITIES, .whole_write = U32_MAX },
	};
}

#endif /* FAKE_CONTROLLER_H */
