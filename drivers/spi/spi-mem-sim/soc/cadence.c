// SPDX-License-Identifier: GPL-2.0
/* Cadence's octal SPI controller, as in TI's AM64. */

#include <linux/bitfield.h>
#include <linux/jiffies.h>
#include <linux/sizes.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/string.h>

#include "cadence.h"
#include "sequence.h"

/* The hardware would poll for ever; the driver has given up long before this. */
#define POLL_LIMIT_MS		1000

#define STIG_MAX_LEN		8

/**
 * struct cadence_transfer - an indirect read or write
 * @active: it has started, and is neither done nor cancelled
 * @stalled: it will never be done
 * @begun: it has been on the wire
 * @addr: where it goes on in the chip
 * @left: bytes that have yet to cross the wire
 * @head: bytes that the processor has taken from @sram
 * @fill: bytes that have been put in @sram
 * @sram: its share of the SRAM
 */
struct cadence_transfer {
	bool active;
	bool stalled;
	bool begun;
	u32 addr;
	u32 left;
	unsigned int head;
	unsigned int fill;
	u8 sram[SRAM_WORDS * sizeof(u32)];
};

/**
 * struct cadence - the controller's state
 * @regs: the registers
 * @read: the indirect read
 * @write: the indirect write
 */
struct cadence {
	u32 regs[REGISTERS_LEN / 4];
	struct cadence_transfer read;
	struct cadence_transfer write;
};

static u32 cadence_reg(const struct sim_soc *soc, u32 reg)
{
	const struct cadence *ospi = soc->priv;

	return ospi->regs[reg / 4];
}

static void cadence_set_bits(struct sim_soc *soc, u32 reg, u32 bits)
{
	struct cadence *ospi = soc->priv;

	ospi->regs[reg / 4] |= bits;
	soc->irq = cadence_reg(soc, IRQ_STATUS) & cadence_reg(soc, IRQ_ENABLE);
}

static bool cadence_enabled(struct sim_soc *soc)
{
	if (cadence_reg(soc, CONFIG) & CONFIG_ENABLE)
		return true;
	sim_soc_misuse(soc, "a transfer while the controller is disabled");

	return false;
}

static u32 cadence_divider(const struct sim_soc *soc)
{
	return 2 * (FIELD_GET(CONFIG_DIVIDER, cadence_reg(soc, CONFIG)) + 1);
}

/* Between its own transactions: the programmed delay, a bus clock and a reference clock */
static u32 cadence_gap_ns(const struct sim_soc *soc)
{
	u32 cycles = FIELD_GET(DELAY_DESELECT, cadence_reg(soc, DELAY));

	return sim_cycles_ns(cycles + cadence_divider(soc) + 1, soc->port.clock_hz);
}

/* A phase has lanes of its own only while the opcode is on one lane. */
static struct sim_format cadence_format(const struct sim_soc *soc, u32 log2_lanes)
{
	u32 opcode_lanes = FIELD_GET(SETUP_OPCODE_LANES, cadence_reg(soc, READ_SETUP));

	return (struct sim_format) {
		.lanes = BIT(opcode_lanes ? opcode_lanes : log2_lanes),
		.dtr = cadence_reg(soc, CONFIG) & CONFIG_DTR,
	};
}

static struct sim_format cadence_address_format(const struct sim_soc *soc, u32 setup)
{
	return cadence_format(soc, FIELD_GET(SETUP_ADDRESS_LANES, cadence_reg(soc, setup)));
}

static struct sim_format cadence_data_format(const struct sim_soc *soc, u32 setup)
{
	return cadence_format(soc, FIELD_GET(SETUP_DATA_LANES, cadence_reg(soc, setup)));
}

static void cadence_put_opcode(const struct sim_soc *soc, struct sim_seq *seq, u8 opcode,
			       u8 extension)
{
	u32 config = cadence_reg(soc, CONFIG);
	u32 selects = FIELD_GET(CONFIG_SELECTS, config);

	/* Without a decoder, the lowest line that is 0 is the one that falls. */
	seq->cs = config & CONFIG_DECODER ? selects : ffz(selects);
	seq->hz = soc->port.clock_hz / cadence_divider(soc);
	seq->spare_high = SIM_IO2 | SIM_IO3;

	sim_seq_put(seq, cadence_format(soc, 0), opcode, 1);
	if (config & CONFIG_TWO_BYTE_OPCODE)
		sim_seq_put(seq, cadence_format(soc, 0), extension, 1);
}

/* Lay out all but the data of a read or write of the array. */
static void cadence_put_header(const struct sim_soc *soc, struct sim_seq *seq, u32 setup,
			       u8 extension, u32 addr)
{
	struct sim_format format = cadence_address_format(soc, setup);
	u32 len = FIELD_GET(SIZE_ADDRESS_LEN, cadence_reg(soc, SIZE)) + 1;
	u32 value = cadence_reg(soc, setup);

	cadence_put_opcode(soc, seq, FIELD_GET(SETUP_OPCODE, value), extension);
	for (; len > sizeof(addr); len--)
		sim_seq_put(seq, format, 0, 1);
	sim_seq_put(seq, format, addr, len);
	sim_seq_dummy(seq, cadence_data_format(soc, setup).lanes, FIELD_GET(SETUP_DUMMY, value));
}

static void cadence_lay_out_read(const struct sim_soc *soc, struct sim_seq *seq, u32 addr,
				 u8 *buf, size_t len)
{
	u8 extension = FIELD_GET(EXTENSION_READ, cadence_reg(soc, EXTENSIONS));

	cadence_put_header(soc, seq, READ_SETUP, extension, addr);
	sim_seq_read(seq, cadence_data_format(soc, READ_SETUP), buf, len);
}

/* A software-triggered instruction takes its lanes from the set-up for reads. */
static int cadence_run_stig(struct sim_soc *soc, u32 stig)
{
	struct sim_format format = cadence_data_format(soc, READ_SETUP);
	struct cadence *ospi = soc->priv;
	u8 data[STIG_MAX_LEN] = {};
	struct sim_seq seq = {};
	int ret;

	if (!cadence_enabled(soc))
		return -EIO;

	cadence_put_opcode(soc, &seq, FIELD_GET(STIG_OPCODE, stig),
			   FIELD_GET(EXTENSION_STIG, cadence_reg(soc, EXTENSIONS)));
	if (stig & STIG_HAS_ADDRESS)
		sim_seq_put(&seq, cadence_address_format(soc, READ_SETUP),
			    cadence_reg(soc, STIG_ADDRESS), FIELD_GET(STIG_ADDRESS_LEN, stig) + 1);
	sim_seq_dummy(&seq, format.lanes, FIELD_GET(STIG_DUMMY, stig));

	if (stig & STIG_WRITES) {
		put_unaligned_le32(cadence_reg(soc, STIG_TX_LOW), data);
		put_unaligned_le32(cadence_reg(soc, STIG_TX_HIGH), data + 4);
		sim_seq_write(&seq, format, data, FIELD_GET(STIG_WRITE_LEN, stig) + 1);
	} else if (stig & STIG_READS) {
		sim_seq_read(&seq, format, data, FIELD_GET(STIG_READ_LEN, stig) + 1);
	}

	ret = sim_seq_start(soc, &seq);
	ospi->regs[STIG_RX_LOW / 4] = get_unaligned_le32(data);
	ospi->regs[STIG_RX_HIGH / 4] = get_unaligned_le32(data + 4);

	return ret;
}

/* Only the first transaction of a transfer waits for the processor. */
static int cadence_play(struct sim_soc *soc, struct cadence_transfer *transfer,
			const struct sim_seq *seq)
{
	if (transfer->begun)
		return sim_seq_follow(soc, seq, cadence_gap_ns(soc));
	transfer->begun = true;

	return sim_seq_start(soc, seq);
}

static void cadence_finish(struct sim_soc *soc, struct cadence_transfer *transfer, u32 control)
{
	transfer->active = false;
	cadence_set_bits(soc, control, INDIRECT_DONE);
	cadence_set_bits(soc, IRQ_STATUS, IRQ_INDIRECT_DONE);
}

/* A full SRAM ends the burst, and a new one goes on from the next address. */
static void cadence_fill_sram(struct sim_soc *soc)
{
	struct cadence *ospi = soc->priv;
	struct cadence_transfer *read = &ospi->read;
	u32 room = max(cadence_reg(soc, SRAM_READ_WORDS), 1U) * sizeof(u32);
	u32 len = min(read->left, room);
	struct sim_seq seq = {};

	read->head = 0;
	read->fill = 0;
	cadence_lay_out_read(soc, &seq, read->addr, read->sram, len);
	if (cadence_play(soc, read, &seq))
		return;

	read->fill = len;
	read->addr += len;
	read->left -= len;
	cadence_set_bits(soc, IRQ_STATUS, read->left ? IRQ_SRAM_FULL : IRQ_WATERMARK);
}

static void cadence_drain_sram(struct sim_soc *soc, u8 *buf, size_t len)
{
	struct cadence *ospi = soc->priv;
	struct cadence_transfer *read = &ospi->read;

	memset(buf, 0, len);
	if (read->head >= read->fill || len > sizeof(u32)) {
		sim_soc_misuse(soc, "a read of more than the SRAM has");
		return;
	}

	memcpy(buf, read->sram + read->head, len);
	read->head += sizeof(u32);
	if (read->head < read->fill)
		return;

	if (read->left)
		cadence_fill_sram(soc);
	else
		cadence_finish(soc, read, INDIRECT_READ);
}

static int cadence_write_enable(struct sim_soc *soc, struct cadence_transfer *write)
{
	u32 opcodes = cadence_reg(soc, WRITE_ENABLE);
	struct sim_seq seq = {};

	if (cadence_reg(soc, WRITE_SETUP) & SETUP_NO_WRITE_ENABLE)
		return 0;

	cadence_put_opcode(soc, &seq, FIELD_GET(WRITE_ENABLE_OPCODE, opcodes),
			   FIELD_GET(WRITE_ENABLE_EXTENSION, opcodes));

	return cadence_play(soc, write, &seq);
}

/* Unless told not to, the hardware reads the status until the chip is ready. */
static int cadence_poll(struct sim_soc *soc)
{
	unsigned long deadline = jiffies + msecs_to_jiffies(POLL_LIMIT_MS);
	struct sim_format format = cadence_format(soc, 0);
	u32 poll = cadence_reg(soc, POLL);
	unsigned int count, ready = 0;
	struct sim_seq seq = {};
	u8 status;
	int ret;

	if (poll & POLL_DISABLE)
		return 0;

	cadence_put_opcode(soc, &seq, FIELD_GET(POLL_OPCODE, poll),
			   FIELD_GET(EXTENSION_POLL, cadence_reg(soc, EXTENSIONS)));
	sim_seq_dummy(&seq, format.lanes, FIELD_GET(POLL_DUMMY, cadence_reg(soc, POLL_STATUS)));
	sim_seq_read(&seq, format, &status, 1);

	for (count = 0; time_before(jiffies, deadline); count++) {
		ret = sim_seq_poll(soc, &seq, cadence_gap_ns(soc), count);
		if (ret)
			return ret;

		if (!(status & BIT(FIELD_GET(POLL_BIT, poll))) == !(poll & POLL_READY_LEVEL))
			ready++;
		else
			ready = 0;
		if (ready && ready >= FIELD_GET(POLL_COUNT, poll))
			return 0;
	}

	return -ETIMEDOUT;
}

static int cadence_write_page(struct sim_soc *soc, struct cadence_transfer *write)
{
	u8 extension = FIELD_GET(EXTENSION_WRITE, cadence_reg(soc, EXTENSIONS));
	struct sim_seq seq = {};
	int ret;

	ret = cadence_write_enable(soc, write);
	if (ret)
		return ret;

	cadence_put_header(soc, &seq, WRITE_SETUP, extension, write->addr);
	sim_seq_write(&seq, cadence_data_format(soc, WRITE_SETUP), write->sram, write->fill);
	ret = cadence_play(soc, write, &seq);
	if (ret)
		return ret;

	return cadence_poll(soc);
}

/* A burst goes out once the SRAM has all that belongs in the current page. */
static void cadence_feed_sram(struct sim_soc *soc, const u8 *buf, size_t len)
{
	struct cadence *ospi = soc->priv;
	struct cadence_transfer *write = &ospi->write;
	u32 page = FIELD_GET(SIZE_PAGE, cadence_reg(soc, SIZE));
	u32 burst, part;

	page = clamp_t(u32, page, 1, sizeof(write->sram));
	while (len && write->active && !write->stalled) {
		burst = min(write->left, page - write->addr % page);
		part = min_t(u32, len, burst - write->fill);
		memcpy(write->sram + write->fill, buf, part);
		write->fill += part;
		buf += part;
		len -= part;
		if (write->fill < burst)
			return;

		write->stalled = cadence_write_page(soc, write);
		write->addr += burst;
		write->left -= burst;
		write->fill = 0;
		if (!write->left && !write->stalled)
			cadence_finish(soc, write, INDIRECT_WRITE);
	}
}

/* While an indirect transfer runs, the start of the window is its SRAM. */
static bool cadence_is_trigger(const struct sim_soc *soc, u32 offset)
{
	u32 len = BIT(FIELD_GET(TRIGGER_LOG2_LEN, cadence_reg(soc, TRIGGER_RANGE)));

	return offset - cadence_reg(soc, TRIGGER_ADDRESS) < len;
}

/* Consecutive loads make one burst, of whole words. */
static void cadence_window_read(struct sim_soc *soc, u32 offset, u8 *buf, size_t len)
{
	struct cadence *ospi = soc->priv;
	size_t burst = ALIGN(len, sizeof(u32));
	struct sim_seq seq = {};
	u8 *words;

	if (ospi->read.active && cadence_is_trigger(soc, offset)) {
		cadence_drain_sram(soc, buf, len);
		return;
	}

	memset(buf, 0, len);
	if (!(cadence_reg(soc, CONFIG) & CONFIG_DIRECT)) {
		sim_soc_misuse(soc, "a read of the window while direct access is off");
		return;
	}
	if (!cadence_enabled(soc))
		return;

	/* Short of memory, leave out the bytes that nobody wants. */
	words = burst == len ? NULL : sim_soc_buffer(soc, burst);
	if (words)
		cadence_lay_out_read(soc, &seq, offset, words, burst);
	else
		cadence_lay_out_read(soc, &seq, offset, buf, len);

	sim_seq_start_window(soc, &seq);
	if (words)
		memcpy(buf, words, len);
}

static void cadence_window_write(struct sim_soc *soc, u32 offset, const u8 *buf, size_t len)
{
	struct cadence *ospi = soc->priv;

	if (ospi->write.active && cadence_is_trigger(soc, offset))
		cadence_feed_sram(soc, buf, len);
	else
		sim_soc_misuse(soc, "a write to the window with no indirect write under way");
}

/* Take a write to the control register of a transfer, and return whether that has started. */
static bool cadence_control(struct sim_soc *soc, struct cadence_transfer *transfer, u32 control,
			    u32 value)
{
	struct cadence *ospi = soc->priv;

	ospi->regs[control / 4] &= ~(value & INDIRECT_DONE);
	if (value & INDIRECT_CANCEL) {
		transfer->active = false;
		transfer->fill = 0;
	}
	if (!(value & INDIRECT_START))
		return false;

	memset(transfer, 0, offsetof(struct cadence_transfer, sram));
	transfer->active = true;
	transfer->stalled = !cadence_enabled(soc);
	transfer->addr = cadence_reg(soc, INDIRECT_ADDRESS(control));
	transfer->left = cadence_reg(soc, INDIRECT_LEN(control));

	return !transfer->stalled;
}

static u32 cadence_read(struct sim_soc *soc, u32 reg, unsigned int size)
{
	struct cadence *ospi = soc->priv;
	struct cadence_transfer *read = &ospi->read;

	switch (reg) {
	case CONFIG:
		return cadence_reg(soc, CONFIG) | CONFIG_IDLE;
	case SRAM_LEVELS:
		return read->head < read->fill ? DIV_ROUND_UP(read->fill - read->head, 4) : 0;
	default:
		return cadence_reg(soc, reg);
	}
}

static void cadence_write(struct sim_soc *soc, u32 reg, u32 value, unsigned int size)
{
	struct cadence *ospi = soc->priv;

	switch (reg) {
	case SRAM_READ_WORDS:
		ospi->regs[reg / 4] = value % SRAM_WORDS;
		break;
	case IRQ_STATUS:
		ospi->regs[reg / 4] &= ~value;
		break;
	case INDIRECT_READ:
		if (cadence_control(soc, &ospi->read, reg, value))
			cadence_fill_sram(soc);
		break;
	case INDIRECT_WRITE:
		cadence_control(soc, &ospi->write, reg, value);
		break;
	case STIG:
		ospi->regs[reg / 4] = value & ~(STIG_START | STIG_BUSY);
		if (value & STIG_START && cadence_run_stig(soc, value))
			ospi->regs[reg / 4] |= STIG_BUSY;
		break;
	default:
		ospi->regs[reg / 4] = value;
		break;
	}

	soc->irq = cadence_reg(soc, IRQ_STATUS) & cadence_reg(soc, IRQ_ENABLE);
}

static void cadence_reset(struct sim_soc *soc)
{
	struct cadence *ospi = soc->priv;

	ospi->regs[CONFIG / 4] = CONFIG_ENABLE | CONFIG_DIRECT | CONFIG_DIVIDER;
	ospi->regs[READ_SETUP / 4] = 0x03;
	ospi->regs[WRITE_SETUP / 4] = 0x02;
	ospi->regs[SIZE / 4] = FIELD_PREP(SIZE_PAGE, 256) | FIELD_PREP(SIZE_ADDRESS_LEN, 2);
	ospi->regs[SRAM_READ_WORDS / 4] = SRAM_WORDS / 2;
	ospi->regs[POLL / 4] = FIELD_PREP(POLL_COUNT, 1) | FIELD_PREP(POLL_OPCODE, 0x05);
	ospi->regs[TRIGGER_RANGE / 4] = 4;
	ospi->regs[EXTENSIONS / 4] = 0x13edfa00;
	ospi->regs[WRITE_ENABLE / 4] = 0x06f90000;
}

const struct sim_soc_model sim_cadence_model = {
	.bus = { .name = "spi-cadence-quadspi", .lanes = 8 },
	.driver = "cadence-qspi",
	.module = "spi_mem_sim_cadence_quadspi",
	.compatibles = { "ti,am654-ospi", "cdns,qspi-nor" },
	.variant = "mobileye,eyeq5-ospi",
	.regions = {
		DEFINE_RES_MEM(0x0fc40000, REGISTERS_LEN),
		DEFINE_RES_MEM(0x500000000, SZ_4G),
	},
	.parent_hz = 166666666,
	.max_divider = 1,
	.priv_size = sizeof(struct cadence),
	.reset = cadence_reset,
	.read = cadence_read,
	.write = cadence_write,
	.window_read = cadence_window_read,
	.window_write = cadence_window_write,
};
