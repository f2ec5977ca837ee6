/* SPDX-License-Identifier: GPL-2.0 */
/* A family's protocols as tables, and the choice among them. */
#ifndef SPI_MRAM_MODE_H
#define SPI_MRAM_MODE_H

#include "../bus/bus.h"

#define SPI_MRAM_ANY_DUMMY	(-1)

/**
 * struct spi_mram_control - a command that takes its protocol from the interface
 * @opcode: the opcode
 * @dir: direction of its data
 * @addressed: it has an address
 * @opcode_4b: if that address is in the array, the opcode for four address bytes
 * @dummy_bytes: dummy cycles beyond the interface's, in bytes
 * @mhz: a clock limit below the interface's, or 0
 * @wide_mhz: one that replaces it where opcodes go on several lanes, or 0
 */
struct spi_mram_control {
	u8 opcode;
	enum spi_mem_data_dir dir;
	bool addressed;
	u8 opcode_4b;
	u8 dummy_bytes;
	u8 mhz;
	u8 wide_mhz;
};

/**
 * struct spi_mram_protocols - all that a family can speak
 * @ifaces: its interfaces, from plain SPI to the widest
 * @nr_ifaces: how many
 * @controls: the control commands, all of which an interface must be able to run
 * @nr_controls: how many
 * @status_mhz: the clock limit of 05h, if that is below the limit of a write; or 0
 */
struct spi_mram_protocols {
	const struct spi_mram_iface *ifaces;
	unsigned int nr_ifaces;
	const struct spi_mram_control *controls;
	unsigned int nr_controls;
	u8 status_mhz;
};

/**
 * struct spi_mram_limits - what the choice has to respect
 * @size: bytes in the array
 * @addr_len: the chip's current address length
 * @addr_len_unsure: a write may meet it with another, so commands have to carry their own
 * @grade: its speed grade, as an index in &spi_mram_variant.mhz
 * @max_hz: the board's fastest clock
 * @max_dtr_hz: a lower one for commands at double rate, or 0
 * @max_write_hz: a lower one for commands that write to an address, or 0
 * @fixed_hz: the clock that every command has to allow, or 0
 * @per_cmd_clock: the controller can give each command its own clock
 * @max_lanes: the most lanes to use
 * @max_dtr_lanes: the most lanes to use at double rate
 * @iface: the only interface to consider, or NULL for all
 * @barred_ifaces: a mask, by index, of interfaces not to consider
 * @barred_reads: a mask of lane counts on which to read only in an interface's own protocol
 * @barred_writes: likewise for writes
 * @barred_abilities: what the controller is not trusted with, such as %SPI_MEM_MODE_BYTE
 * @whole_read: the longest read that it sends as one transaction, or 0 for any
 * @dtr_reads_only: consider no read at single rate
 * @spare_dummy: also consider reads whose dummy cycles do not make whole bytes
 * @dummy: the chip's dummy count if it cannot be changed, or %SPI_MRAM_ANY_DUMMY
 * @supports: asks wiring and controller, like spi_mram_bus_supports()
 * @bus: for @supports
 */
struct spi_mram_limits {
	u32 size;
	u8 addr_len;
	bool addr_len_unsure;
	u8 grade;
	u32 max_hz;
	u32 max_dtr_hz;
	u32 max_write_hz;
	u32 fixed_hz;
	bool per_cmd_clock;
	u8 max_lanes;
	u8 max_dtr_lanes;
	const struct spi_mram_iface *iface;
	u32 barred_ifaces;
	u8 barred_reads;
	u8 barred_writes;
	u32 barred_abilities;
	u32 whole_read;
	bool dtr_reads_only;
	bool spare_dummy;
	int dummy;
	bool (*supports)(const struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 addr);
	const struct spi_mram_bus *bus;
};

/**
 * struct spi_mram_mode - how the driver talks to a chip
 * @iface: the interface
 * @read: the command that reads the array
 * @write: the command that writes it
 * @hz: the device's clock, which control commands run at
 */
struct spi_mram_mode {
	const struct spi_mram_iface *iface;
	struct spi_mram_cmd read;
	struct spi_mram_cmd write;
	u32 hz;
};

struct spi_mram_cmd spi_mram_control_cmd(const struct spi_mram_control *control,
					 const struct spi_mram_iface *iface,
					 const struct spi_mram_limits *limits);
const struct spi_mram_control *spi_mram_missing_control(const struct spi_mram_protocols *protocols,
							const struct spi_mram_iface *iface,
							const struct spi_mram_limits *limits);
bool spi_mram_iface_usable(const struct spi_mram_protocols *protocols,
			   const struct spi_mram_iface *iface,
			   const struct spi_mram_limits *limits);
int spi_mram_choose_mode(const struct spi_mram_protocols *protocols,
			 const struct spi_mram_limits *limits,
			 struct spi_mram_mode *best);
unsigned int spi_mram_mode_lanes(const struct spi_mram_mode *mode);
u32 spi_mram_mode_abilities(const struct spi_mram_mode *mode);
bool spi_mram_same_mode(const struct spi_mram_mode *a, const struct spi_mram_mode *b);
void spi_mram_rule_out(struct spi_mram_limits *limits, const struct spi_mram_mode *mode);

#endif /* SPI_MRAM_MODE_H */
