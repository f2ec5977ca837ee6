/* SPDX-License-Identifier: GPL-2.0 */
/* The types in which a serial MRAM's protocols and array commands are written as tables. */
#ifndef __LINUX_MTD_SPI_MRAM_PROTO_H
#define __LINUX_MTD_SPI_MRAM_PROTO_H

#include <linux/bits.h>
#include <linux/types.h>

/* One phase of a command: its lanes, and whether both clock edges carry data. */
#define SPI_MRAM_LANES	GENMASK(3, 0)
#define SPI_MRAM_DTR	BIT(4)

enum spi_mram_phase {
	SPI_MRAM_1S = 1,
	SPI_MRAM_2S = 2,
	SPI_MRAM_4S = 4,
	SPI_MRAM_8S = 8,
	SPI_MRAM_1D = SPI_MRAM_DTR | 1,
	SPI_MRAM_2D = SPI_MRAM_DTR | 2,
	SPI_MRAM_4D = SPI_MRAM_DTR | 4,
	SPI_MRAM_8D = SPI_MRAM_DTR | 8,
};

/* Each member is an enum spi_mram_phase. Dummy cycles go like the address. */
struct spi_mram_proto {
	u8 cmd;
	u8 addr;
	u8 data;
};

#define SPI_MRAM_PROTO(cmd, addr, data) \
	{ SPI_MRAM_##cmd, SPI_MRAM_##addr, SPI_MRAM_##data }

static inline bool spi_mram_same_proto(struct spi_mram_proto a, struct spi_mram_proto b)
{
	return a.cmd == b.cmd && a.addr == b.addr && a.data == b.data;
}

static inline unsigned int spi_mram_lanes(u8 phase)
{
	return phase & SPI_MRAM_LANES;
}

#define SPI_MRAM_MAX_DUMMY	31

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

#endif /* __LINUX_MTD_SPI_MRAM_PROTO_H */
