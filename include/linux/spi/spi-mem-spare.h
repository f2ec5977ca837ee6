/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A spare chip select, for controllers that set their clock only when the chip select changes.
 *
 * After an operation on the spare, such a controller takes the clock of the memory's next one.
 * Only the board knows that a chip select leads nowhere, so it has to name one.
 */
#ifndef __LINUX_SPI_MEM_SPARE_H
#define __LINUX_SPI_MEM_SPARE_H

#include <linux/of.h>
#include <linux/property.h>
#include <linux/spi/spi-mem.h>

#define SPI_MEM_SPARE_PROPERTY	"controller-spare-chip-select"

/* Should a memory be there after all, a status read without data does nothing to it. */
#define SPI_MEM_SPARE_OPCODE	0x05

static inline int spi_mem_device_has_cs(struct device *dev, void *cs)
{
	return dev->bus == &spi_bus_type && spi_get_chipselect(to_spi_device(dev), 0) == *(u32 *)cs;
}

/* Return whether a chip select has a device or a node. A disabled node stands for a chip too. */
static inline bool spi_mem_cs_is_taken(struct spi_controller *ctlr, u32 cs)
{
	struct device_node *child;
	u32 reg;

	for_each_child_of_node(ctlr->dev.of_node, child) {
		if (!of_property_read_u32(child, "reg", &reg) && reg == cs) {
			of_node_put(child);
			return true;
		}
	}

	return device_for_each_child(&ctlr->dev, &cs, spi_mem_device_has_cs);
}

/* Return the chip select that a memory's node names, or -EINVAL, which has been logged. */
static inline int spi_mem_read_spare_cs(struct spi_device *spi)
{
	struct spi_controller *ctlr = spi->controller;
	struct device *dev = &spi->dev;
	u32 cs;

	if (device_property_read_u32(dev, SPI_MEM_SPARE_PROPERTY, &cs) ||
	    cs >= ctlr->num_chipselect)
		return dev_err_probe(dev, -EINVAL, "%s must be a number below %u\n",
				     SPI_MEM_SPARE_PROPERTY, ctlr->num_chipselect);

	/* A device that is being added is not yet among the controller's children. */
	if (cs == spi_get_chipselect(spi, 0) || spi_mem_cs_is_taken(ctlr, cs))
		return dev_err_probe(dev, -EINVAL,
				     "%s must be unused, and %u has a device or a node\n",
				     SPI_MEM_SPARE_PROPERTY, cs);

	return cs;
}

static inline void spi_mem_put_spare(void *spi)
{
	spi_dev_put(spi);
}

/**
 * devm_spi_mem_alloc_spare() - make a device for operations on a spare chip select
 * @mem: the memory, to whose binding it is tied
 * @cs: the chip select
 *
 * The device is never added to the bus. So no driver binds to it, and memories can share @cs.
 *
 * Return: the device, or NULL for want of memory.
 */
static inline struct spi_mem *devm_spi_mem_alloc_spare(struct spi_mem *mem, u8 cs)
{
	struct device *dev = &mem->spi->dev;
	struct spi_mem *spare;

	spare = devm_kzalloc(dev, sizeof(*spare), GFP_KERNEL);
	if (!spare)
		return NULL;

	spare->spi = spi_alloc_device(mem->spi->controller);
	if (!spare->spi)
		return NULL;
	if (devm_add_action_or_reset(dev, spi_mem_put_spare, spare->spi))
		return NULL;

	spi_set_chipselect(spare->spi, 0, cs);
	spare->name = mem->name;

	return spare;
}

/* Run one operation on @spare, at @hz. Return 0, or the controller's error. */
static inline int spi_mem_select_spare(struct spi_mem *spare, u32 hz)
{
	struct spi_mem_op op = {
		.cmd = { .opcode = SPI_MEM_SPARE_OPCODE, .nbytes = 1, .buswidth = 1 },
	};

	spare->spi->max_speed_hz = hz;

	return spi_mem_exec_op(spare, &op);
}

#endif /* __LINUX_SPI_MEM_SPARE_H */
