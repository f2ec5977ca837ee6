/* SPDX-License-Identifier: GPL-2.0 */
/* Commands, and the layer that runs them on a spi-mem controller. */
#ifndef SPI_MRAM_BUS_H
#define SPI_MRAM_BUS_H

#include <linux/bits.h>
#include <linux/spi/spi-mem-clock.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/units.h>

/* A clock at which every command works, whatever the board's timing. */
#define SPI_MRAM_SLOW_HZ	(25 * HZ_PER_MHZ)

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

#define SPI_MRAM_PROTO_NAME_LEN	sizeof("8D-8D-8D")

/* spi-mem has no phase for a mode byte, so it has to go in another; see frame.c. */
enum spi_mram_mode_byte {
	SPI_MRAM_NO_MODE_BYTE,
	SPI_MRAM_IN_ADDRESS,
	SPI_MRAM_IN_DUMMY,
	SPI_MRAM_IN_DATA,
};

/**
 * struct spi_mram_cmd - all of a bus operation but its address and data
 * @opcode: the opcode
 * @proto: the protocol
 * @addr_len: address bytes
 * @mode_byte: how the mode byte that follows the address is sent, if there is one;
 *	an &enum spi_mram_mode_byte
 * @dummy: dummy cycles
 * @dir: direction of the data, an &enum spi_mem_data_dir
 * @hz: the clock to run at
 */
struct spi_mram_cmd {
	u8 opcode;
	struct spi_mram_proto proto;
	u8 addr_len;
	u8 mode_byte;
	u8 dummy;
	u8 dir;
	u32 hz;
};

static inline bool spi_mram_same_cmd(const struct spi_mram_cmd *a, const struct spi_mram_cmd *b)
{
	/* memcmp() is a call, and goes byte by byte on some architectures. */
	static_assert(offsetof(struct spi_mram_cmd, hz) == sizeof(u64));

	return get_unaligned((const u64 *)a) == get_unaligned((const u64 *)b) && a->hz == b->hz;
}

/* An operation, kept to be used again, and the command that it was built for */
struct spi_mram_built {
	struct spi_mram_cmd cmd;
	struct spi_mem_op op;
};

/**
 * struct spi_mram_bus - the way to one chip
 * @mem: the spi-mem device
 * @quirks: how far its controller can be trusted
 * @whole_read: the longest read that is taken to be one transaction, or 0 for any
 * @clock: its clock
 * @fixed_hz: the one clock of all commands, or 0 if the controller follows changes
 * @slow_hz: the clock for commands that gain from a slow one, but do not need it
 * @scratch: a DMA-safe buffer for register contents
 * @read_map: the controller's direct mapping for reading the array, or NULL
 * @write_map: and for writing it
 * @built: the last operation without an address, and the last with one
 * @moves: reads and writes of the array
 * @errors: operations that the controller failed
 * @refused: it failed the last of them as one that it does not support
 * @timeouts: polls that gave up
 */
struct spi_mram_bus {
	struct spi_mem *mem;
	struct spi_mem_quirks quirks;
	u32 whole_read;
	struct spi_mem_clock clock;
	u32 fixed_hz;
	u32 slow_hz;
	u8 *scratch;
	struct spi_mem_dirmap_desc *read_map;
	struct spi_mem_dirmap_desc *write_map;
	struct spi_mram_built built[2];
	u32 moves;
	u32 errors;
	bool refused;
	u32 timeouts;
};

#define SPI_MRAM_SCRATCH_SIZE	64

static inline bool spi_mram_bus_can(const struct spi_mram_bus *bus, u32 ability)
{
	return bus->quirks.can & ability;
}

static inline bool spi_mram_bus_is_known(const struct spi_mram_bus *bus)
{
	return bus->quirks.driver;
}

static inline bool spi_mram_same_proto(struct spi_mram_proto a, struct spi_mram_proto b)
{
	return a.cmd == b.cmd && a.addr == b.addr && a.data == b.data;
}

static inline unsigned int spi_mram_lanes(u8 phase)
{
	return phase & SPI_MRAM_LANES;
}

static inline unsigned int spi_mram_bits_per_clock(u8 phase)
{
	return spi_mram_lanes(phase) * (phase & SPI_MRAM_DTR ? 2 : 1);
}

/* A clock cycle is never split, so addresses and lengths are multiples of this. */
static inline unsigned int spi_mram_granule(u8 phase)
{
	return phase == SPI_MRAM_8D ? 2 : 1;
}

static inline unsigned int spi_mram_dummy_bits(const struct spi_mram_cmd *cmd)
{
	return cmd->dummy * spi_mram_bits_per_clock(cmd->proto.addr);
}

/**
 * struct spi_mram_frame - a read or a write, in a form that spi-mem can express
 * @cmd: has no mode byte, and a dummy phase of whole bytes
 * @addr: its address
 * @lead_bits: how much of its data phase comes before the data that is wanted
 * @max_len: the most data that it may carry
 * @whole: it reads wrong data if the controller cuts it into several transactions
 */
struct spi_mram_frame {
	struct spi_mram_cmd cmd;
	u32 addr;
	u32 lead_bits;
	u32 max_len;
	bool whole;
};

/* Any Fxh keeps a chip out of XIP. */
#define SPI_MRAM_MODE_BYTE	0xf0

/* The bytes that a frame's data phase has beyond those that are wanted. */
static inline u32 spi_mram_frame_extra(const struct spi_mram_frame *frame)
{
	return DIV_ROUND_UP(frame->lead_bits, BITS_PER_BYTE);
}

/* Return the length of a frame's data phase. Some controllers make two reads of three bytes. */
static inline u32 spi_mram_frame_len(const struct spi_mram_frame *frame, u32 wanted)
{
	u32 len = spi_mram_frame_extra(frame) + wanted;

	return frame->whole && len == SPI_MEM_WORD_SIZE - 1 ? SPI_MEM_WORD_SIZE : len;
}

/* frame.c */
struct spi_mram_frame spi_mram_frame(const struct spi_mram_cmd *cmd, u32 addr, u32 wrap);
void spi_mram_frame_shorten_dummy(struct spi_mram_frame *frame);
struct spi_mram_frame spi_mram_bus_frame(const struct spi_mram_bus *bus,
					 const struct spi_mram_cmd *cmd, u32 addr, u32 wrap);
u8 *spi_mram_unframe(const struct spi_mram_frame *frame, u8 *buf, u32 len);

/* clock.c */
void spi_mram_bus_start_clock(struct spi_mram_bus *bus, u32 safe_hz);
int spi_mram_bus_set_clock(struct spi_mram_bus *bus, u32 hz);

/* bus.c, whose calls with a bus take only commands that need no frame */
const char *spi_mram_proto_name(struct spi_mram_proto proto, char *name);
u64 spi_mram_cmd_ps(const struct spi_mram_cmd *cmd, u32 len);

int spi_mram_bus_init(struct spi_mram_bus *bus, struct spi_mem *mem);
bool spi_mram_bus_supports(struct spi_mram_bus *bus,
			   const struct spi_mram_cmd *cmd, u32 addr);
int spi_mram_bus_fit(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		     u32 addr, u32 len);
int spi_mram_bus_fit_small(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
			   u32 addr, u32 len);
u64 spi_mram_bus_ps(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 len);
void spi_mram_bus_map(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 size);
void spi_mram_bus_unmap(struct spi_mram_bus *bus);
int spi_mram_bus_move(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		      u32 addr, void *buf, u32 len);
int spi_mram_bus_exec_small(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
			    u32 addr, u8 *data, u32 len);
int spi_mram_bus_read(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		      u32 addr, u8 *data, u32 len);
int spi_mram_bus_poll(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		      u8 mask, u8 match, u32 busy_us);

#endif /* SPI_MRAM_BUS_H */
