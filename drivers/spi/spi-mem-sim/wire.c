// SPDX-License-Identifier: GPL-2.0
/*
 * The lanes between controller and chip. Where both use the same format and
 * agree on byte boundaries, bytes are copied; elsewhere each edge is played out.
 */

#include <kunit/visibility.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/spi/spi-mem.h>
#include <linux/string.h>

#include "wire.h"

/* log2 of the clock edges that one byte takes */
static unsigned int sim_byte_shift(struct sim_format format)
{
	return 3 - ilog2(format.lanes) + !format.dtr;
}

static u8 sim_lane_mask(struct sim_format format)
{
	return GENMASK(format.lanes - 1, 0);
}

/* How far up the lanes the chip's output sits: one lane means IO1. */
static unsigned int sim_output_shift(struct sim_format format)
{
	return format.lanes == 1;
}

static u64 sim_burst_edges(const struct sim_burst *burst)
{
	return round_up((u64)burst->len << sim_byte_shift(burst->format), 2);
}

/* The position, in bits from the start of the burst, of what @edge carries. */
static u64 sim_burst_bit(const struct sim_burst *burst, u64 edge)
{
	return (edge >> !burst->format.dtr) * burst->format.lanes;
}

static u8 sim_burst_levels(const struct sim_burst *burst, u64 edge)
{
	unsigned int lanes = burst->format.lanes;
	u8 mask = sim_lane_mask(burst->format);
	u64 bit;

	if (!burst->tx)
		return burst->idle;

	/* An odd 8D burst holds its last byte through the closing edge. */
	bit = min(sim_burst_bit(burst, edge), (u64)burst->len * 8 - lanes);

	return (burst->idle & ~mask) |
	       ((burst->tx[bit / 8] >> (8 - lanes - bit % 8)) & mask);
}

/* The lanes that the controller drives */
static u8 sim_burst_driven(const struct sim_burst *burst)
{
	return burst->held | (burst->tx ? sim_lane_mask(burst->format) : 0);
}

static u8 sim_burst_last_levels(const struct sim_burst *burst)
{
	return sim_burst_levels(burst, sim_burst_edges(burst) - 1);
}

/* Have the controller sample idle lanes, from byte @offset on. */
static void sim_burst_sample_idle(const struct sim_burst *burst, size_t offset)
{
	u8 mask = sim_lane_mask(burst->format);
	u8 levels = (burst->idle >> sim_output_shift(burst->format)) & mask;

	if (offset < burst->len)
		memset(burst->rx + offset, levels * (0xff / mask), burst->len - offset);
}

/* Take @lanes from @levels, and the other lanes from @rest. */
static u8 sim_overlay(u8 rest, u8 lanes, u8 levels)
{
	return (rest & ~lanes) | (levels & lanes);
}

/**
 * sim_wire_init() - begin an empty transaction
 * @wire: the transaction
 * @pull: levels of undriven lanes
 */
void sim_wire_init(struct sim_wire *wire, u8 pull)
{
	memset_after(wire, 0, bursts);
	wire->pull = pull;
}
EXPORT_SYMBOL_IF_KUNIT(sim_wire_init);

/**
 * sim_wire_float() - take the resistors off some lanes of an empty transaction
 * @wire: the transaction
 * @lanes: which
 * @levels: what the transaction before it left on them
 */
void sim_wire_float(struct sim_wire *wire, u8 lanes, u8 levels)
{
	wire->floating = lanes;
	wire->pull = sim_overlay(wire->pull, lanes, levels);
}

/**
 * sim_wire_add() - append a burst
 * @wire: the transaction
 * @burst: copied, but its buffers must outlive @wire and not overlap
 *
 * Return: 0, or -EMSGSIZE if the transaction is full.
 */
int sim_wire_add(struct sim_wire *wire, const struct sim_burst *burst)
{
	u8 floating = wire->floating & ~burst->held, idle = burst->idle;
	struct sim_burst *added;
	u64 edges;

	if (!burst->len)
		return 0;
	if (wire->nr_bursts == SIM_WIRE_MAX_BURSTS)
		return -EMSGSIZE;

	edges = sim_burst_edges(burst);
	if (floating)
		idle = sim_overlay(idle, floating, sim_wire_last_levels(wire));

	added = &wire->bursts[wire->nr_bursts++];
	*added = *burst;
	added->idle = idle;
	wire->hz = max(wire->hz, burst->hz);
	wire->clocks += edges / 2;
	wire->ns += DIV_ROUND_UP_ULL(edges / 2 * NSEC_PER_SEC, burst->hz);
	wire->edges_left += edges;

	if (added->rx)
		sim_burst_sample_idle(added, 0);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(sim_wire_add);

/**
 * sim_wire_last_levels() - look at the lanes as the controller's bursts so far leave them
 * @wire: the transaction
 *
 * Return: IO7 to IO0.
 */
u8 sim_wire_last_levels(const struct sim_wire *wire)
{
	if (!wire->nr_bursts)
		return wire->pull;

	return sim_burst_last_levels(&wire->bursts[wire->nr_bursts - 1]);
}

static void sim_put_be(u8 *buf, u64 value, unsigned int len)
{
	while (len--) {
		buf[len] = value;
		value >>= 8;
	}
}

static void sim_wire_add_phase(struct sim_wire *wire, struct sim_burst *burst, u8 lanes,
			       bool dtr, size_t len)
{
	burst->format = (struct sim_format) { lanes, dtr };
	burst->len = len;
	sim_wire_add(wire, burst);
}

/**
 * sim_wire_add_op() - lay out a spi-mem operation on an empty wire
 * @wire: the transaction
 * @op: the operation
 * @hz: clock rate
 * @linger: through the dummy phase, the lanes keep their last levels
 *
 * Return: 0, or -EINVAL if @op is malformed.
 */
int sim_wire_add_op(struct sim_wire *wire, const struct spi_mem_op *op, u32 hz,
		    bool linger)
{
	struct sim_burst burst = { .hz = hz, .idle = wire->pull };
	u8 *addr = wire->header + 2;

	if (wire->nr_bursts || !op->cmd.nbytes || op->cmd.nbytes > 2 ||
	    op->addr.nbytes > 8)
		return -EINVAL;

	sim_put_be(wire->header, op->cmd.opcode, op->cmd.nbytes);
	burst.tx = wire->header;
	sim_wire_add_phase(wire, &burst, op->cmd.buswidth, op->cmd.dtr, op->cmd.nbytes);

	sim_put_be(addr, op->addr.val, op->addr.nbytes);
	burst.tx = addr;
	sim_wire_add_phase(wire, &burst, op->addr.buswidth, op->addr.dtr, op->addr.nbytes);

	if (linger)
		burst.idle = sim_wire_last_levels(wire);
	burst.tx = NULL;
	sim_wire_add_phase(wire, &burst, op->dummy.buswidth, op->dummy.dtr, op->dummy.nbytes);

	burst.idle = wire->pull;
	if (op->data.dir == SPI_MEM_DATA_IN)
		burst.rx = op->data.buf.in;
	else
		burst.tx = op->data.buf.out;
	sim_wire_add_phase(wire, &burst, op->data.buswidth, op->data.dtr, op->data.nbytes);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(sim_wire_add_op);

static void sim_wire_advance(struct sim_wire *wire, u64 edges)
{
	edges = min(edges, wire->edges_left);
	wire->edges_left -= edges;
	wire->edge += edges;

	while (wire->burst < wire->nr_bursts &&
	       wire->edge >= sim_burst_edges(&wire->bursts[wire->burst]))
		wire->edge -= sim_burst_edges(&wire->bursts[wire->burst++]);
}

/* Anything at single rate starts on a rising edge. */
static void sim_wire_align(struct sim_wire *wire, struct sim_format format)
{
	if (!format.dtr && wire->edge % 2)
		sim_wire_advance(wire, 1);
}

/* How many of @len bytes line up with the controller's, from *@offset on. */
static size_t sim_wire_aligned(const struct sim_wire *wire,
			       struct sim_format format, size_t len,
			       size_t *offset)
{
	const struct sim_burst *burst = &wire->bursts[wire->burst];
	unsigned int shift = sim_byte_shift(format);

	if (burst->format.lanes != format.lanes || burst->format.dtr != format.dtr ||
	    wire->edge & (BIT(shift) - 1))
		return 0;

	*offset = wire->edge >> shift;

	return min(len, burst->len - *offset);
}

/**
 * sim_wire_levels() - look at the lanes without using up a clock
 * @wire: the transaction
 *
 * Return: IO7 to IO0 at the next edge.
 */
u8 sim_wire_levels(const struct sim_wire *wire)
{
	if (!wire->edges_left)
		return wire->pull;

	return sim_burst_levels(&wire->bursts[wire->burst], wire->edge);
}

/**
 * sim_wire_recv() - shift bytes into the chip
 * @wire: the transaction
 * @format: the format that the chip expects
 * @buf: receives whole bytes only, so it may be the memory array itself
 * @len: the most to take
 *
 * A byte that CS# cuts short is not taken, and its clocks are left.
 *
 * Return: the number of bytes stored in @buf.
 */
size_t sim_wire_recv(struct sim_wire *wire, struct sim_format format, u8 *buf,
		     size_t len)
{
	unsigned int shift = sim_byte_shift(format), bits;
	size_t done, offset, n;
	u8 byte = 0;

	sim_wire_align(wire, format);
	len = min_t(u64, len, wire->edges_left >> shift);

	for (done = 0; done < len; done += n) {
		const u8 *tx = wire->bursts[wire->burst].tx;

		n = tx ? sim_wire_aligned(wire, format, len - done, &offset) : 0;
		if (n) {
			memcpy(buf + done, tx + offset, n);
			sim_wire_advance(wire, (u64)n << shift);
			continue;
		}

		for (bits = 0; bits < 8; bits += format.lanes) {
			byte = byte << format.lanes |
			       (sim_wire_levels(wire) & sim_lane_mask(format));
			sim_wire_advance(wire, format.dtr ? 1 : 2);
		}
		buf[done] = byte;
		n = 1;
	}

	return len;
}

/* Let one edge pass with @levels on the lanes, which the controller may sample. */
static void sim_wire_present(struct sim_wire *wire, u8 levels)
{
	const struct sim_burst *burst = &wire->bursts[wire->burst];
	u8 mask = sim_lane_mask(burst->format);
	u64 bit = sim_burst_bit(burst, wire->edge);
	unsigned int shift;

	if (burst->rx && bit / 8 < burst->len &&
	    (burst->format.dtr || wire->edge % 2 == 0)) {
		levels = (levels >> sim_output_shift(burst->format)) & mask;
		shift = 8 - burst->format.lanes - bit % 8;
		burst->rx[bit / 8] &= ~(mask << shift);
		burst->rx[bit / 8] |= levels << shift;
	}

	sim_wire_advance(wire, 1);
}

/* The chip drives @value for one edge. */
static void sim_wire_drive(struct sim_wire *wire, struct sim_format format,
			   u8 value)
{
	const struct sim_burst *burst = &wire->bursts[wire->burst];

	if (burst->tx && (wire->out_lanes & sim_lane_mask(burst->format)))
		wire->contention = true;

	wire->out_levels = value << sim_output_shift(format);
	sim_wire_present(wire, sim_overlay(sim_wire_levels(wire), wire->out_lanes,
					   wire->out_levels));
}

/**
 * sim_wire_send() - shift bytes out of the chip
 * @wire: the transaction
 * @format: the format that the chip uses
 * @buf: the bytes
 * @len: how many
 *
 * Return: the number of bytes begun before CS# rose.
 */
size_t sim_wire_send(struct sim_wire *wire, struct sim_format format,
		     const u8 *buf, size_t len)
{
	unsigned int shift = sim_byte_shift(format), edge, bit;
	size_t done, offset, n;

	sim_wire_align(wire, format);
	if (!len || !wire->edges_left)
		return 0;

	wire->out_lanes = sim_lane_mask(format) << sim_output_shift(format);
	for (done = 0; done < len && wire->edges_left; done += n) {
		u8 *rx = wire->bursts[wire->burst].rx;

		n = rx ? sim_wire_aligned(wire, format, len - done, &offset) : 0;
		if (n) {
			memcpy(rx + offset, buf + done, n);
			wire->out_levels = buf[done + n - 1] << sim_output_shift(format);
			sim_wire_advance(wire, (u64)n << shift);
			continue;
		}

		for (edge = 0; edge < BIT(shift) && wire->edges_left; edge++) {
			bit = (edge >> !format.dtr) * format.lanes;
			sim_wire_drive(wire, format,
				       buf[done] >> (8 - format.lanes - bit));
		}
		n = 1;
	}
	wire->out_edges_left = wire->edges_left;

	return done;
}

/**
 * sim_wire_send_ring() - shift out the same bytes over and over, until CS# rises
 * @wire: the transaction
 * @format: the format that the chip uses
 * @ring: the bytes
 * @size: how many
 * @offset: which one goes first
 *
 * Return: the number of bytes begun.
 */
size_t sim_wire_send_ring(struct sim_wire *wire, struct sim_format format,
			  const u8 *ring, size_t size, size_t offset)
{
	size_t done = 0;

	while (sim_wire_clocks_left(wire)) {
		done += sim_wire_send(wire, format, ring + offset, size - offset);
		offset = 0;
	}

	return done;
}

/**
 * sim_wire_skip() - let clock cycles pass with the chip's outputs off
 * @wire: the transaction
 * @clocks: how many
 *
 * Return: false if CS# rose first.
 */
bool sim_wire_skip(struct sim_wire *wire, u64 clocks)
{
	bool enough = clocks <= sim_wire_clocks_left(wire);

	sim_wire_advance(wire, wire->edge % 2 + clocks * 2);

	return enough;
}

/**
 * sim_wire_rewind() - go back to where CS# fell, for another die to listen
 * @wire: the transaction
 */
void sim_wire_rewind(struct sim_wire *wire)
{
	wire->burst = 0;
	wire->edge = 0;
	wire->edges_left = 2 * wire->clocks;
}

/* Return the lanes that still have the chip's last levels when CS# rises. */
static u8 sim_wire_chip_lanes(const struct sim_wire *wire)
{
	const struct sim_burst *burst = wire->bursts + wire->nr_bursts;
	u8 lanes = wire->out_lanes & wire->floating;
	u64 edges;

	/* The chip has driven them in the last clock. */
	if (wire->out_edges_left < 2)
		return wire->out_lanes;

	for (edges = 0; lanes && edges < wire->out_edges_left; edges += sim_burst_edges(burst)) {
		burst--;
		lanes &= ~sim_burst_driven(burst);
	}

	return lanes;
}

/**
 * sim_wire_left_low() - find the lanes that were driven low, and are still so when CS# rises
 * @wire: the transaction, which the chip has answered
 *
 * Return: a mask. A lane that only a resistor or an earlier transaction has made low is not in it.
 */
u8 sim_wire_left_low(const struct sim_wire *wire)
{
	const struct sim_burst *burst;
	u8 levels = 0xff;

	for (burst = wire->bursts; burst < wire->bursts + wire->nr_bursts; burst++)
		levels = sim_overlay(levels, sim_burst_driven(burst), sim_burst_last_levels(burst));
	levels |= sim_wire_last_levels(wire);

	return ~sim_overlay(levels, sim_wire_chip_lanes(wire), wire->out_levels);
}

/**
 * sim_wire_cut() - make a transaction of what a chip hears before it loses its supply
 * @part: receives it
 * @whole: the transaction that the controller runs
 * @bytes: how many of its bytes come before the loss
 */
void sim_wire_cut(struct sim_wire *part, const struct sim_wire *whole, size_t bytes)
{
	struct sim_burst burst;
	unsigned int i;

	sim_wire_init(part, whole->pull);
	sim_wire_float(part, whole->floating, whole->pull);
	part->cut = true;

	for (i = 0; i < whole->nr_bursts; i++) {
		burst = whole->bursts[i];
		burst.len = min(burst.len, bytes);
		bytes -= burst.len;
		sim_wire_add(part, &burst);
	}
}

/**
 * sim_wire_rejoin() - carry the chip's answer over to the transaction that was cut
 * @whole: that transaction
 * @part: from sim_wire_cut(), and played to the chip
 */
void sim_wire_rejoin(struct sim_wire *whole, const struct sim_wire *part)
{
	whole->out_lanes = part->out_lanes;
	whole->out_levels = part->out_levels;
	whole->out_edges_left = part->out_edges_left + 2 * (whole->clocks - part->clocks);
}

/* From where the chip let go, floating @lanes keep its levels until the controller drives them. */
static void sim_wire_keep_levels(struct sim_wire *wire, u8 lanes)
{
	struct sim_burst *burst;
	unsigned int shift;

	sim_wire_rewind(wire);
	sim_wire_advance(wire, wire->edges_left - wire->out_edges_left);

	while (wire->edges_left) {
		burst = &wire->bursts[wire->burst];
		shift = sim_byte_shift(burst->format);
		lanes &= ~sim_burst_driven(burst);
		burst->idle = sim_overlay(burst->idle, lanes, wire->out_levels);

		if (wire->edge & (BIT(shift) - 1)) {
			sim_wire_present(wire, sim_wire_levels(wire));
			continue;
		}

		if (burst->rx)
			sim_burst_sample_idle(burst, wire->edge >> shift);
		sim_wire_advance(wire, sim_burst_edges(burst) - wire->edge);
	}
}

/**
 * sim_wire_finish() - run the clocks that follow the chip's answer, if it gave one
 * @wire: the transaction
 *
 * Return: IO7 to IO0 when CS# rises.
 */
u8 sim_wire_finish(struct sim_wire *wire)
{
	u8 floating = wire->out_lanes & wire->floating;

	if (floating && wire->out_edges_left)
		sim_wire_keep_levels(wire, floating);

	return sim_overlay(sim_wire_last_levels(wire), sim_wire_chip_lanes(wire), wire->out_levels);
}
