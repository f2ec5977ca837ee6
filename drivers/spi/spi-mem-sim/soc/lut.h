/* SPDX-License-Identifier: GPL-2.0 */
/* What NXP's FlexSPI and QuadSPI share: a look-up table of sequences, and a read buffer. */
#ifndef SPI_MEM_SIM_LUT_H
#define SPI_MEM_SIM_LUT_H

#include <linux/sizes.h>

#include "sequence.h"

#define SIM_LUT_OPCODES		64
#define SIM_LUT_SEQ_WORDS	4
#define SIM_LUT_MAX_SEQS	32

enum sim_lut_action {
	SIM_LUT_INVALID,
	SIM_LUT_STOP,
	SIM_LUT_BYTE,		/* send the operand */
	SIM_LUT_ADDRESS,	/* send so many bits of the address */
	SIM_LUT_DUMMY,		/* so many cycles, or edges at double rate */
	SIM_LUT_READ,
	SIM_LUT_WRITE,
	SIM_LUT_OTHER,		/* valid, but no driver means to use it: one idle cycle */
};

/**
 * struct sim_lut_opcode - what an instruction does
 * @action: its kind
 * @ddr: it uses both edges
 */
struct sim_lut_opcode {
	enum sim_lut_action action;
	bool ddr;
};

/**
 * struct sim_lut - the table
 * @opcodes: the instruction set, of %SIM_LUT_OPCODES entries
 * @words: two instructions each
 * @keyed: the key has just been written
 * @locked: writes are ignored
 */
struct sim_lut {
	const struct sim_lut_opcode *opcodes;
	u32 words[SIM_LUT_MAX_SEQS * SIM_LUT_SEQ_WORDS];
	bool keyed;
	bool locked;
};

/**
 * struct sim_lut_command - one run of a sequence
 * @id: the sequence
 * @addr: the address in the chip
 * @rx: receives what is read
 * @tx: what is written
 * @len: the length of either
 */
struct sim_lut_command {
	unsigned int id;
	u32 addr;
	u8 *rx;
	const u8 *tx;
	size_t len;
};

/**
 * struct sim_lut_summary - what a sequence contains
 * @actions: a mask of &enum sim_lut_action, up to the first stop
 * @ddr: an instruction other than a dummy uses both edges
 * @sdr_dummy: there is a dummy that counts cycles
 * @ddr_dummy: there is one that counts edges
 * @octal_ddr_read: a clock reads two bytes
 */
struct sim_lut_summary {
	unsigned int actions;
	bool ddr;
	bool sdr_dummy;
	bool ddr_dummy;
	bool octal_ddr_read;
};

/**
 * struct sim_prefetch - the buffer behind the window
 * @start: the offset in the window that it holds
 * @len: how many bytes; 0 after a reset
 * @data: the bytes
 */
struct sim_prefetch {
	u32 start;
	u32 len;
	u8 data[SZ_2K];
};

void sim_lut_write_key(struct sim_lut *lut, u32 value);
void sim_lut_write_lock(struct sim_lut *lut, u32 value);
void sim_lut_write(struct sim_soc *soc, struct sim_lut *lut, unsigned int word, u32 value);
struct sim_lut_summary sim_lut_summarise(const struct sim_lut *lut, unsigned int id);
void sim_lut_lay_out(const struct sim_lut *lut, const struct sim_lut_command *command,
		     struct sim_seq *seq);
void sim_prefetch_read(struct sim_soc *soc, struct sim_prefetch *prefetch, u32 offset, u8 *buf,
		       size_t len, bool (*fetch)(struct sim_soc *soc, u32 offset));

#endif /* SPI_MEM_SIM_LUT_H */
