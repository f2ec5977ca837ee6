// SPDX-License-Identifier: GPL-2.0
/* The kernel's spi-cadence-quadspi, on the emulator's model of its controller. */

#include <linux/firmware/xlnx-zynqmp.h>

#include "shim.h"

#define SIM_DEVICE	(&cqspi->pdev->dev)

/*
 * This driver reads its chips' nodes when it probes, before the board has any
 * device. It gets two, with the properties of the AM64 EVM's flash.
 */
static struct device_node sim_chip_nodes[2];

static unsigned int tshsl_ns = 60;
module_param(tshsl_ns, uint, 0644);
MODULE_PARM_DESC(tshsl_ns, "cdns,tshsl-ns of the boards that are made from now on");

static const struct {
	const char *name;
	u32 value;
} sim_properties[] = {
	{ "cdns,fifo-depth", 256 },
	{ "cdns,fifo-width", 4 },
	{ "cdns,trigger-address", 0 },
	{ "cdns,read-delay", 4 },
	{ "cdns,tsd2d-ns", 60 },
	{ "cdns,tchsh-ns", 60 },
	{ "cdns,tslch-ns", 60 },
	/* Required, but the clock comes from the SPI device. */
	{ "spi-max-frequency", 25000000 },
};

static int sim_read_property(const struct device_node *node, const char *name, u32 *value)
{
	unsigned int i;

	if (!strcmp(name, "reg")) {
		*value = node - sim_chip_nodes;
		return 0;
	}
	if (!strcmp(name, "cdns,tshsl-ns")) {
		*value = tshsl_ns;
		return 0;
	}

	for (i = 0; i < ARRAY_SIZE(sim_properties); i++) {
		if (!strcmp(name, sim_properties[i].name)) {
			*value = sim_properties[i].value;
			return 0;
		}
	}

	return -EINVAL;
}

static struct device_node *sim_next_child(const struct device_node *parent,
					  struct device_node *child)
{
	if (!child)
		return sim_chip_nodes;

	return child + 1 < sim_chip_nodes + ARRAY_SIZE(sim_chip_nodes) ? child + 1 : NULL;
}

#define of_get_next_available_child	sim_next_child
#define of_property_read_u32		sim_read_property

#include "kernel/spi-cadence-quadspi.c"
