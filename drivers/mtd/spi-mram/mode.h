/* SPDX-License-Identifier: GPL-2.0 */
/* A family's protocols as tables, and the choice among them. */
#ifndef SPI_MRAM_MODE_H
#define SPI_MRAM_MODE_H

#include "bus.h"

#define SPI_MRAM_MAX_DUMMY	31
#define SPI_MRAM_ANY_DUMMY	(-1)

/* A mode byte follows the address. */
#define SPI_MRAM_HAS_MODE_BYTE	BIT(0)
/* The datasheet leaves the form open, so only a read of real data can confirm it. */
#define SPI_MRAM_UNCERTAIN	BIT(1)
/* Though it has no dummy cycles, it works only if the chip's count is 0. */
#define SPI_MRAM_ONLY_AT_ZERO	BIT(2)

/**
 * struct spi_mram_variant - one way to read or write the array
 * @opcode: the opcode that takes the chip's current address length, or 0
 * @opcode_4b: the one that always takes four address bytes, or 0
 * @proto: the protocol
 * @mhz: the clock limit for each speed grade and dummy count; 0 where that count
 *	is not allowed
 * @flags: SPI_MRAM_HAS_MODE_BYTE and the like
 *
 * A list of these ends with an empty one.
 */
struct spi_mram_variant {
	u8 opcode;
	u8 opcode_4b;
	struct spi_mram_proto proto;
	const u8 (*mhz)[SPI_MRAM_MAX_DUMMY + 1];
	u8 flags;
};

#define SPI_MRAM_VARIANTS(...)	((const struct spi_mram_variant[]) { __VA_ARGS__, { } })

/**
 * struct spi_mram_iface - a state of the chip that decides how it takes commands
 * @id: the family's own name for it
 * @proto: the protocol of control commands
 * @dummy: the dummy cycles of those that read
 * @addr_len: the address length that it enforces, or 0
 * @mhz: the clock limit of all commands
 * @fragile: a chip that has dropped out of it could take a read or a write for a
 *	write elsewhere, so each is preceded by a check
 * @reads: ways to read the array
 * @writes: ways to write it
 */
struct spi_mram_iface {
	u8 id;
	struct spi_mram_proto proto;
	u8 dummy;
	u8 addr_len;
	u8 mhz;
	bool fragile;
	const struct spi_mram_variant *reads;
	const struct spi_mram_variant *writes;
};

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
 * @ifaces: its interfaces, from narrowest to widest
 * @nr_ifaces: how many
 * @controls: the control commands, all of which an interface must be able to run
 * @nr_controls: how many
 */
struct spi_mram_protocols {
	const struct spi_mram_iface *ifaces;
	unsigned int nr_ifaces;
	const struct spi_mram_control *controls;
	unsigned int nr_controls;
};

/**
 * struct spi_mram_limits - what the choice has to respect
 * @size: bytes in the array
 * @addr_len: the chip's current address length
 * @addr_len_unsure: a write may meet it with another, so commands have to carry their own
 * @grade: its speed grade, as an index in &spi_mram_variant.mhz
 * @max_hz: the board's fastest clock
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
	bool (*supports)(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 addr);
	struct spi_mram_bus *bus;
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
