/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SPI_MEM_SIM_BUS_H
#define SPI_MEM_SIM_BUS_H

#include <linux/spi/spi-mem.h>

/**
 * struct sim_bus - what one kind of SPI controller can do
 * @name: what users call it
 * @lanes: its data lanes
 * @mode_bits: the bus widths that it offers to the SPI core
 * @caps: the capabilities that it offers to spi-mem
 * @transfers: it runs plain transfers
 * @ops: it runs spi-mem operations by itself
 * @offload: it has direct mappings and polls status by itself
 * @unknown: the chip drivers do not recognise it, and it can be given traits
 * @octal_dtr_only: of the DTR protocols, it has only 8D-8D-8D
 * @linger: undriven lanes keep their last levels through the dummy phase
 * @no_write_dummy: it silently leaves out the dummy phase of a write
 *
 * For each of these limits, 0 means none:
 *
 * @max_transfer: bytes in a plain transfer
 * @max_write: data bytes in a write
 * @max_read: data bytes in a read
 * @max_odd_read: data bytes in a read, unless they are a multiple of 8
 * @max_unaddressed: data bytes in an operation that has no address
 * @max_addr_bytes: address bytes
 * @max_addr: address value
 * @max_dummy_clocks: dummy cycles
 * @max_instructions: address bytes, plus one each for a dummy and a data phase
 */
struct sim_bus {
	const char *name;
	u8 lanes;
	u32 mode_bits;
	struct spi_controller_mem_caps caps;
	bool transfers;
	bool ops;
	bool offload;
	bool unknown;
	bool octal_dtr_only;
	bool linger;
	bool no_write_dummy;
	u32 max_transfer;
	u32 max_write;
	u32 max_read;
	u32 max_odd_read;
	u32 max_unaddressed;
	u32 max_addr_bytes;
	u32 max_addr;
	u32 max_dummy_clocks;
	u32 max_instructions;
};

const struct sim_bus *sim_bus_get(unsigned int index);
const struct sim_bus *sim_bus_find(const char *name);
bool sim_bus_supports_op(const struct sim_bus *bus, const struct spi_mem_op *op);
void sim_bus_adjust_op_size(const struct sim_bus *bus, struct spi_mem_op *op);

#endif /* SPI_MEM_SIM_BUS_H */
