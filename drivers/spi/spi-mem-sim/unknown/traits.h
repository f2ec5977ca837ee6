/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The faults of real controllers that the bus "unknown" can be given. Each is
 * described in Documentation/emulator.rst, with the driver that has it.
 */
#ifndef SPI_MEM_SIM_TRAITS_H
#define SPI_MEM_SIM_TRAITS_H

#include "../board.h"

enum sim_trait {
	SIM_DTR_AS_STR,
	SIM_ONE_LANE,
	SIM_ONE_LANE_WRITES,
	SIM_LANES_FROM_DATA,
	SIM_DUMMY_4BIT,
	SIM_NEEDS_DQS,
	SIM_WINDOW_ALIASES,
	SIM_WINDOW_FAILS,
	SIM_SHORT_TRANSFERS,
	SIM_FRAME_LIMIT,
	SIM_SPLIT_WRITES,
	SIM_SPLIT_READS,
	SIM_CS_PER_BYTE,
	SIM_SKIP_OPCODE_00,
	SIM_OPCODE_LIST,
	SIM_ONE_SETUP,
	SIM_FIXED_CLOCK,
	SIM_STICKY_CLOCK,
	SIM_CLOCK_ONLY_FALLS,
	SIM_DTR_IN_ALL_PHASES,
	SIM_NR_TRAITS
};

/**
 * struct sim_trait_file - what a trait's debugfs file points to
 * @board: the board that has the controller
 * @trait: which trait
 */
struct sim_trait_file {
	struct sim_board *board;
	enum sim_trait trait;
};

/**
 * struct sim_traits - a controller of the bus "unknown"
 * @values: each trait's value; 0 if the controller does not have it
 * @files: for debugfs
 * @selected: the chip select that it last used, or -1 after a reset
 * @hz: the clock of its last operation, or 0 before the first
 * @layout: the transaction that it is about to send
 *
 * The controller's I/O mutex, which spi-mem holds around each operation and the
 * SPI core around setup(), protects all of this. What a controller claims is
 * worked out from @values without it.
 */
struct sim_traits {
	u32 values[SIM_NR_TRAITS];
	struct sim_trait_file files[SIM_NR_TRAITS];
	int selected;
	u32 hz;
	struct sim_wire layout;
};

/* Both chips on a controller share its traits. Other buses have none: NULL. */
static inline struct sim_traits *sim_traits_of(const struct sim_board *board)
{
	return board->host ? board->host->traits : board->traits;
}

/* Return the value of @trait on any board. */
static inline u32 sim_trait(const struct sim_board *board, enum sim_trait trait)
{
	const struct sim_traits *traits = sim_traits_of(board);

	return traits ? READ_ONCE(traits->values[trait]) : 0;
}

/* traits.c */
int sim_traits_create(struct sim_board *board);
int sim_trait_set(struct sim_board *board, enum sim_trait trait, u64 value);

/* claims.c */
bool sim_traits_supports_op(const struct sim_board *board, const struct spi_mem_op *op);
unsigned int sim_traits_short_len(const struct spi_mem_op *op);
unsigned int sim_traits_frame_room(const struct spi_mem_op *op, u32 frame);
void sim_traits_adjust_op_size(const struct sim_board *board, struct spi_mem_op *op);

/* clock.c */
void sim_traits_update_caps(struct sim_board *board);
int sim_traits_setup(struct sim_board *board, struct spi_device *spi);
u32 sim_traits_clock(struct sim_board *board, u32 hz);

/* play.c */
int sim_traits_play(struct sim_board *board, const struct spi_mem_op *request, u32 hz,
		    u64 delay_ns, bool mapped);

#endif /* SPI_MEM_SIM_TRAITS_H */
