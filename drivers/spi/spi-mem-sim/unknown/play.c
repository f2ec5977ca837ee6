// SPDX-License-Identifier: GPL-2.0
/* The bus "unknown": what its traits put on the wire in place of an operation. */

#include <linux/log2.h>
#include <linux/sched.h>
#include <linux/units.h>

#include "../everspin/everspin.h"
#include "traits.h"

#define SIM_DUMMY_FIELD_MASK	GENMASK(3, 0)

/* What spi-mtk-nor's shift register holds of a read that its DMA cannot do */
#define SIM_SHIFT_BYTES		6

/* The Cadence controller's page, its own write enable, and the gap that it leaves */
#define SIM_PAGE_BYTES		256
#define SIM_WRITE_ENABLE	0x06
#define SIM_WRITE_ENABLE_8D	0x06f9
#define SIM_HARDWARE_GAP_NS	100

/* The data register of the Renesas RPC-IF */
#define SIM_REGISTER_BYTES	4

/* The fastest that spi-nxp-fspi runs an operation that it does not take for 8D */
#define SIM_SINGLE_RATE_HZ	(66 * HZ_PER_MHZ)

/* How long a driver holds chip select low when it finds nothing to send */
#define SIM_EMPTY_SELECT_NS	1000

/**
 * struct sim_run - the transactions that make up one operation
 * @board: the board
 * @hz: their clock
 * @delay_ns: the time before the next one
 */
struct sim_run {
	struct sim_board *board;
	u32 hz;
	u64 delay_ns;
};

/* Nobody drives the dummy phase, so only its length counts; in 8S a byte is a cycle. */
static void sim_set_dummy_cycles(struct spi_mem_op *op, unsigned int cycles)
{
	op->dummy.nbytes = cycles;
	op->dummy.buswidth = 8;
	op->dummy.dtr = false;
}

static unsigned int sim_dummy_cycles(const struct spi_mem_op *op)
{
	if (!op->dummy.nbytes)
		return 0;

	return DIV_ROUND_UP(op->dummy.nbytes * 8, op->dummy.buswidth << op->dummy.dtr);
}

/* The opcode has one byte, and dummy bytes take twice the cycles that were meant. */
static void sim_use_single_rate(struct spi_mem_op *op)
{
	op->cmd.nbytes = 1;
	op->cmd.opcode &= 0xff;
	op->cmd.dtr = false;
	op->addr.dtr = false;
	op->dummy.dtr = false;
	op->data.dtr = false;
}

static void sim_use_one_lane(struct spi_mem_op *op)
{
	op->cmd.buswidth = 1;
	op->addr.buswidth = 1;
	op->dummy.buswidth = 1;
	op->data.buswidth = 1;
}

/* The controller has one width, and a choice of the phase from which it applies. */
static void sim_use_data_lanes(struct spi_mem_op *op)
{
	u8 lanes = op->data.buswidth ?: 1;

	if (op->cmd.buswidth > 1 || op->addr.buswidth > 1)
		op->addr.buswidth = lanes;
	if (op->cmd.buswidth > 1)
		op->cmd.buswidth = lanes;
}

/* Turn the phases that were asked for into those that the controller sends. */
static void sim_distort(const struct sim_board *board, struct spi_mem_op *op)
{
	u32 window = sim_trait(board, SIM_WINDOW_ALIASES);

	if (window)
		op->addr.val &= window - 1;
	if (sim_trait(board, SIM_DTR_AS_STR))
		sim_use_single_rate(op);
	if (sim_trait(board, SIM_LANES_FROM_DATA))
		sim_use_data_lanes(op);
	if (sim_trait(board, SIM_ONE_LANE))
		sim_use_one_lane(op);
	if (sim_trait(board, SIM_ONE_LANE_WRITES) && op->data.dir == SPI_MEM_DATA_OUT)
		sim_use_one_lane(op);
	if (sim_trait(board, SIM_DUMMY_4BIT))
		sim_set_dummy_cycles(op, sim_dummy_cycles(op) & SIM_DUMMY_FIELD_MASK);
}

static bool sim_chip_is_there(const struct sim_board *board)
{
	return !board->unpowered && !board->vcc_off && !board->faults.absent;
}

/* Of the emulated chips, only the EMxxLX has a data strobe. */
static bool sim_chip_has_strobe(const struct sim_board *board)
{
	const struct sim_chip *chip = board->chip;
	const struct em_state *em = chip->priv;

	return sim_chip_is_there(board) && chip->family == &sim_everspin_family &&
	       em_has_strobe(em, &em->dies[em->die]);
}

/* Lower and raise chip select with no clock in between. */
static void sim_select_only(struct sim_run *run)
{
	struct sim_chip *chip = run->board->chip;

	if (!sim_chip_is_there(run->board))
		return;

	sim_chip_idle(chip, run->delay_ns);
	sim_chip_set_pin(chip, SIM_PIN_CS, false);
	sim_chip_idle(chip, SIM_EMPTY_SELECT_NS);
	sim_chip_set_pin(chip, SIM_PIN_CS, true);
}

static void sim_send_bursts(struct sim_run *run, const struct sim_burst *bursts,
			    unsigned int nr_bursts)
{
	struct sim_board *board = run->board;
	unsigned int i;

	sim_wire_begin(board);
	for (i = 0; i < nr_bursts; i++)
		sim_wire_add(&board->wire, &bursts[i]);
	sim_wire_play(board, run->delay_ns);

	run->delay_ns = SIM_OP_COST_NS;
	cond_resched();
}

/* To the chip, each byte is the start of a command. */
static void sim_send_bytewise(struct sim_run *run, const struct sim_burst *burst)
{
	struct sim_burst byte = *burst;
	size_t i;

	byte.len = 1;
	for (i = 0; i < burst->len; i++) {
		if (burst->tx)
			byte.tx = burst->tx + i;
		if (burst->rx)
			byte.rx = burst->rx + i;
		sim_send_bursts(run, &byte, 1);
	}
}

/* Send what the controller takes for one transaction. */
static int sim_send(struct sim_run *run, const struct spi_mem_op *op)
{
	struct sim_board *board = run->board;
	struct sim_wire *layout = &sim_traits_of(board)->layout;
	unsigned int first = 0, i;
	int ret;

	sim_wire_begin(board);
	sim_wire_init(layout, board->wire.pull);
	ret = sim_wire_add_op(layout, op, run->hz, false);
	if (ret)
		return ret;

	if (sim_trait(board, SIM_SKIP_OPCODE_00) && !op->cmd.opcode)
		first = 1;

	if (first == layout->nr_bursts) {
		sim_select_only(run);
	} else if (sim_trait(board, SIM_CS_PER_BYTE)) {
		for (i = first; i < layout->nr_bursts; i++)
			sim_send_bytewise(run, &layout->bursts[i]);
	} else {
		sim_send_bursts(run, layout->bursts + first, layout->nr_bursts - first);
	}

	return 0;
}

/* The hardware takes the address for a flash's, and does not wait between pages. */
static int sim_send_pages(struct sim_run *run, const struct spi_mem_op *op)
{
	struct spi_mem_op page = *op, enable = { .cmd = op->cmd };
	unsigned int done;
	int ret;

	enable.cmd.opcode = op->cmd.nbytes == 2 ? SIM_WRITE_ENABLE_8D : SIM_WRITE_ENABLE;

	for (done = 0; done < op->data.nbytes; done += page.data.nbytes) {
		page.addr.val = op->addr.val + done;
		page.data.buf.out = op->data.buf.out + done;
		page.data.nbytes = min_t(unsigned int, op->data.nbytes - done,
					 SIM_PAGE_BYTES - (page.addr.val & (SIM_PAGE_BYTES - 1)));

		ret = sim_send(run, &enable);
		if (ret)
			return ret;
		run->delay_ns = SIM_HARDWARE_GAP_NS;

		ret = sim_send(run, &page);
		if (ret)
			return ret;
		run->delay_ns = SIM_HARDWARE_GAP_NS;
	}

	return 0;
}

/* Each 4, 2 or 1 bytes are a command of their own, with the address counted up. */
static int sim_send_words(struct sim_run *run, const struct spi_mem_op *op)
{
	struct spi_mem_op word = *op;
	unsigned int done, left;
	int ret;

	for (done = 0; done < op->data.nbytes; done += word.data.nbytes) {
		left = min_t(unsigned int, op->data.nbytes - done, SIM_REGISTER_BYTES);
		word.addr.val = op->addr.val + done;
		word.data.buf.in = op->data.buf.in + done;
		word.data.nbytes = rounddown_pow_of_two(left);

		ret = sim_send(run, &word);
		if (ret)
			return ret;
	}

	return 0;
}

static int sim_send_in_pieces(struct sim_run *run, const struct spi_mem_op *op, bool mapped)
{
	if (!op->addr.nbytes || !op->data.nbytes)
		return sim_send(run, op);

	if (op->data.dir == SPI_MEM_DATA_OUT && sim_trait(run->board, SIM_SPLIT_WRITES))
		return sim_send_pages(run, op);
	if (op->data.dir == SPI_MEM_DATA_IN && sim_trait(run->board, SIM_SPLIT_READS) && !mapped)
		return sim_send_words(run, op);

	return sim_send(run, op);
}

/* Return the error of an operation that the controller claimed, but does not begin. */
static int sim_refuse_late(const struct sim_board *board, const struct spi_mem_op *op)
{
	u32 window = sim_trait(board, SIM_WINDOW_FAILS);

	/* This is what spi-mem returns once it has also tried plain transfers. */
	if (window && op->addr.val + op->data.nbytes > window)
		return -ENOTSUPP;

	if (sim_trait(board, SIM_SHORT_TRANSFERS) && op->data.dir == SPI_MEM_DATA_IN &&
	    op->data.nbytes > SIM_SHIFT_BYTES && op->data.nbytes != sim_traits_short_len(op))
		return -EINVAL;

	return 0;
}

/* Cut the data to what gets through. Return the error that follows, if one does. */
static int sim_cut_data(const struct sim_board *board, struct spi_mem_op *op)
{
	u32 frame = sim_trait(board, SIM_FRAME_LIMIT);

	if (sim_trait(board, SIM_NEEDS_DQS) && op->data.dir == SPI_MEM_DATA_IN &&
	    op->data.nbytes && op->data.dtr && !sim_chip_has_strobe(board)) {
		op->data.nbytes = 0;
		return -ETIMEDOUT;
	}

	if (sim_trait(board, SIM_SHORT_TRANSFERS) && op->data.dir == SPI_MEM_DATA_OUT)
		op->data.nbytes = sim_traits_short_len(op);

	/* spi-ti-qspi reports success, but spi-mem sees that the message fell short. */
	if (frame && op->data.nbytes > sim_traits_frame_room(op, frame)) {
		op->data.nbytes = sim_traits_frame_room(op, frame);
		return -EIO;
	}

	return 0;
}

/* Unless its empty phases say 8D too, an operation gets half the clock of single rate. */
static u32 sim_dtr_clock(const struct sim_board *board, const struct spi_mem_op *op, u32 hz)
{
	if (!sim_trait(board, SIM_DTR_IN_ALL_PHASES) || !op->cmd.dtr)
		return hz;
	if (op->addr.dtr && op->dummy.dtr && op->data.dtr)
		return hz;

	return min_t(u32, hz, SIM_SINGLE_RATE_HZ) / 2;
}

/**
 * sim_traits_play() - run an operation as a controller with the board's traits would
 * @board: a board on the bus "unknown", locked by the caller; this may sleep
 * @request: the operation
 * @hz: the clock that it asks for
 * @delay_ns: how long from now it begins
 * @mapped: it comes through a direct mapping
 *
 * Return: 0, which does not mean that the chip got @request, or a negative error code.
 */
int sim_traits_play(struct sim_board *board, const struct spi_mem_op *request, u32 hz,
		    u64 delay_ns, bool mapped)
{
	struct sim_run run = { .board = board, .delay_ns = delay_ns };
	struct spi_mem_op op = *request;
	int outcome, ret;

	ret = sim_refuse_late(board, &op);
	if (ret)
		return ret;

	run.hz = sim_traits_clock(board, hz);
	run.hz = sim_dtr_clock(board, &op, run.hz);
	outcome = sim_cut_data(board, &op);
	sim_distort(board, &op);

	ret = sim_send_in_pieces(&run, &op, mapped);
	if (ret)
		return ret;

	return outcome;
}
