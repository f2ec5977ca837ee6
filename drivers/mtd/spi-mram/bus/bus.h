/* SPDX-License-Identifier: GPL-2.0 */
/* The bus layer: commands, and running them on a spi-mem controller. */
#ifndef SPI_MRAM_BUS_H
#define SPI_MRAM_BUS_H

#include <linux/mtd/spi-mram-proto.h>
#include <linux/spi/spi-mem-clock.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/units.h>

/* A clock at which every command works, whatever the board's timing. */
#define SPI_MRAM_SLOW_HZ	(25 * HZ_PER_MHZ)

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
struct spi_mram_cached_op {
	struct spi_mram_cmd cmd;
	struct spi_mem_op op;
};

/**
 * struct spi_mram_bus - the way to one chip
 * @mem: the spi-mem device
 * @dev: its device, for messages and properties
 * @quirks: how far its controller can be trusted
 * @clock: its clock
 * @fixed_hz: the one clock of all commands, or 0 if the controller follows changes
 * @slow_hz: the clock for commands that gain from a slow one, but do not need it
 * @scratch: a DMA-safe buffer for register contents
 * @read_map: the controller's direct mapping for reading the array, or NULL
 * @write_map: and for writing it
 * @op_cache: the last operation without an address, and the last with one
 * @transfers: reads and writes of the array
 * @errors: operations that the controller failed
 * @refused: it failed the last of them as one that it does not support
 * @timeouts: polls that gave up
 *
 * Only the files in this folder change these.
 */
struct spi_mram_bus {
	struct spi_mem *mem;
	struct device *dev;
	struct spi_mem_quirks quirks;
	struct spi_mem_clock clock;
	u32 fixed_hz;
	u32 slow_hz;
	u8 *scratch;
	struct spi_mem_dirmap_desc *read_map;
	struct spi_mem_dirmap_desc *write_map;
	struct spi_mram_cached_op op_cache[2];
	u32 transfers;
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

/* A controller that needs a spare chip select may claim a clock for each operation. */
static inline bool spi_mram_bus_has_per_cmd_clock(const struct spi_mram_bus *bus)
{
	return spi_mem_has_per_op_freq(bus->mem) && !bus->clock.spare;
}

/* The board has declared four lanes or more towards the host. */
static inline bool spi_mram_bus_has_quad(const struct spi_mram_bus *bus)
{
	return bus->mem->spi->mode & (SPI_RX_QUAD | SPI_RX_OCTAL);
}

/* Change how far the controller is trusted, for a trial of what it can do. */
static inline void spi_mram_bus_set_quirks(struct spi_mram_bus *bus,
					   const struct spi_mem_quirks *quirks)
{
	bus->quirks = *quirks;
}

/* Take back errors that such a trial has provoked. */
static inline void spi_mram_bus_set_errors(struct spi_mram_bus *bus, u32 errors)
{
	bus->errors = errors;
}

static inline unsigned int spi_mram_bits_per_clock(u8 phase)
{
	return spi_mram_lanes(phase) * (phase & SPI_MRAM_DTR ? 2 : 1);
}

/* In 8D a clock cycle carries two bytes, so addresses and lengths have to be even. */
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
					 const struct spi_mram_cmd *cmd, u32 addr, u32 wrap,
					 u32 whole_read);
u8 *spi_mram_unframe(const struct spi_mram_frame *frame, u8 *buf, u32 len);

/* clock.c */
void spi_mram_bus_start_clock(struct spi_mram_bus *bus, u32 safe_hz);
int spi_mram_bus_set_clock(struct spi_mram_bus *bus, u32 hz);

/* command.c */
const char *spi_mram_proto_name(struct spi_mram_proto proto, char *name);
u64 spi_mram_cmd_ps(const struct spi_mram_cmd *cmd, u32 len);

/* bus.c. The commands have no mode byte or spare dummy cycles, unless a call says otherwise. */
int spi_mram_bus_init(struct spi_mram_bus *bus, struct spi_mem *mem);
void spi_mram_bus_release(struct spi_mram_bus *bus);
bool spi_mram_bus_supports(const struct spi_mram_bus *bus,
			   const struct spi_mram_cmd *cmd, u32 addr);
int spi_mram_bus_fit(const struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		     u32 addr, u32 len);
int spi_mram_bus_fit_small(const struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
			   u32 addr, u32 len);
u64 spi_mram_bus_ps(const struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 len);
void spi_mram_bus_map(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd, u32 size);
void spi_mram_bus_unmap(struct spi_mram_bus *bus);
int spi_mram_bus_transfer(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
			  u32 addr, void *buf, u32 len);
int spi_mram_bus_exec_small(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
			    u32 addr, u8 *data, u32 len);
int spi_mram_bus_read(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		      u32 addr, u8 *data, u32 len);
int spi_mram_bus_poll(struct spi_mram_bus *bus, const struct spi_mram_cmd *cmd,
		      u8 mask, u8 match, u32 busy_us);

#endif /* SPI_MRAM_BUS_H */
