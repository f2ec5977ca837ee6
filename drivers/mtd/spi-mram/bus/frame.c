// SPDX-License-Identifier: GPL-2.0
/*
 * Fitting a command into what spi-mem has phases for: pure arithmetic.
 *
 * A mode byte is best sent as a fourth address byte. A controller that maps
 * addresses into a window cannot do that. A write then puts it ahead of the data.
 * A read has only the dummy phase, in which the lanes are pulled up or keep the
 * last address bits: so it starts early, at an address that ends in ones.
 *
 * Dummy cycles that do not make up a byte are read as data, and dropped.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/spi/spi-mem-compat.h>

#include "bus.h"

/*
 * A controller with a window may fetch longer reads through it, in transactions
 * of its own choosing, each of which would have the spare dummy cycles.
 */
#define SPI_MRAM_UNMAPPED_LEN	256

/**
 * spi_mram_frame() - give a command the form in which it goes to spi-mem
 * @cmd: the command
 * @addr: the address of the first byte that is wanted
 * @wrap: the command wraps round in blocks of this size, at least 16, or 0
 *
 * Return: the frame.
 */
struct spi_mram_frame spi_mram_frame(const struct spi_mram_cmd *cmd, u32 addr, u32 wrap)
{
	struct spi_mram_frame frame = { .cmd = *cmd, .addr = addr, .max_len = U32_MAX };
	unsigned int per_clock = spi_mram_bits_per_clock(cmd->proto.addr);
	unsigned int spare = spi_mram_dummy_bits(cmd) % BITS_PER_BYTE / per_clock;
	u32 ones = BIT(spi_mram_lanes(cmd->proto.addr)) - 1, early;
	enum spi_mram_mode_byte place = cmd->mode_byte;

	frame.cmd.mode_byte = SPI_MRAM_NO_MODE_BYTE;
	frame.cmd.dummy -= spare;
	frame.lead_bits = spare * spi_mram_bits_per_clock(cmd->proto.data);

	frame.whole = spare && place != SPI_MRAM_IN_ADDRESS;

	/* A read cannot start before address 0. There, even a longer address fits any window. */
	if (place == SPI_MRAM_IN_DUMMY && addr < ones && !wrap) {
		place = SPI_MRAM_IN_ADDRESS;
		frame.max_len = ones - addr;
		frame.whole = true;
	}

	switch (place) {
	case SPI_MRAM_NO_MODE_BYTE:
		if (spare)
			frame.max_len = SPI_MRAM_UNMAPPED_LEN;
		break;
	case SPI_MRAM_IN_ADDRESS:
		frame.cmd.addr_len++;
		frame.addr = addr << BITS_PER_BYTE | SPI_MRAM_MODE_BYTE;
		break;
	case SPI_MRAM_IN_DUMMY:
		early = (addr + 1) & ones;
		frame.cmd.dummy += BITS_PER_BYTE / per_clock;
		frame.addr = addr - early;
		if (wrap)
			frame.addr = round_down(addr, wrap) | (frame.addr & (wrap - 1));
		frame.lead_bits += early * BITS_PER_BYTE;
		if (spare)
			frame.max_len = SPI_MRAM_UNMAPPED_LEN;
		break;
	case SPI_MRAM_IN_DATA:
		frame.lead_bits = BITS_PER_BYTE;
		break;
	}

	return frame;
}
EXPORT_SYMBOL_IF_KUNIT(spi_mram_frame);

/* Bring a read's dummy phase under 16 cycles, by reading its last bytes as data. */
void spi_mram_frame_shorten_dummy(struct spi_mram_frame *frame)
{
	struct spi_mram_cmd *cmd = &frame->cmd;
	unsigned int cycles = DIV_ROUND_UP(BITS_PER_BYTE, spi_mram_bits_per_clock(cmd->proto.addr));

	while (cmd->dummy > SPI_MEM_SHORT_DUMMY) {
		cmd->dummy -= cycles;
		frame->lead_bits += cycles * spi_mram_bits_per_clock(cmd->proto.data);
		frame->max_len = min_t(u32, frame->max_len, SPI_MRAM_UNMAPPED_LEN);
		frame->whole = true;
	}
}

/**
 * spi_mram_bus_frame() - the same as spi_mram_frame(), within what a controller is trusted with
 * @bus: the bus
 * @cmd: a read or a write of the array
 * @addr: the address of the first byte that is wanted
 * @wrap: as for spi_mram_frame()
 * @whole_read: the longest read that is taken to be one transaction, or 0 for any
 *
 * Return: the frame.
 */
struct spi_mram_frame spi_mram_bus_frame(const struct spi_mram_bus *bus,
					 const struct spi_mram_cmd *cmd, u32 addr, u32 wrap,
					 u32 whole_read)
{
	struct spi_mram_frame frame = spi_mram_frame(cmd, addr, wrap);
	u32 extra;

	if (cmd->dir == SPI_MEM_DATA_IN)
		frame.max_len = min_not_zero(frame.max_len, bus->quirks.max_read);
	if (cmd->mode_byte && !spi_mram_bus_can(bus, SPI_MEM_LONG_DUMMY))
		spi_mram_frame_shorten_dummy(&frame);
	if (!frame.whole)
		return frame;

	/* Data has proven long reads, but none with a mode byte in the address. */
	if (!whole_read && frame.cmd.addr_len == cmd->addr_len)
		return frame;

	extra = spi_mram_frame_extra(&frame);
	whole_read = max_t(u32, whole_read ?: SPI_MEM_WORD_SIZE, extra + 1);
	frame.max_len = min(frame.max_len, whole_read - extra);

	return frame;
}

/**
 * spi_mram_unframe() - drop the lead of what a frame has read
 * @frame: the frame
 * @buf: its data phase, which may be changed
 * @len: the bytes that are wanted
 *
 * Return: where in @buf they now are.
 */
u8 *spi_mram_unframe(const struct spi_mram_frame *frame, u8 *buf, u32 len)
{
	unsigned int shift = frame->lead_bits % BITS_PER_BYTE;
	u32 i;

	buf += frame->lead_bits / BITS_PER_BYTE;
	if (!shift)
		return buf;

	for (i = 0; i + sizeof(u64) <= len; i += sizeof(u64))
		put_unaligned_be64(get_unaligned_be64(buf + i) << shift |
				   buf[i + sizeof(u64)] >> (BITS_PER_BYTE - shift), buf + i);
	for (; i < len; i++)
		buf[i] = buf[i] << shift | buf[i + 1] >> (BITS_PER_BYTE - shift);

	return buf;
}
